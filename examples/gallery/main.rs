//! Draws the figures of the manual: `cargo run --example gallery --features svg -- docs/figures`.

mod offsets;
mod tasks;

use std::{env, error::Error, fs, path::PathBuf, process::ExitCode};

use deboor::basis::Basis;
use deboor::io::svg::{Color, Plot};
use deboor::nalgebra::Scale2;
use deboor::{Curve, Curve2, Result, intersect};

type Figure = fn() -> Result<String>;

const FIGURES: [(&str, Figure); 19] = [
    ("basis", basis),
    ("multiplicity", multiplicity),
    ("ends", ends),
    ("local-modification", local_modification),
    ("weights", weights),
    ("conics", conics),
    ("knot-insertion", knot_insertion),
    ("vase", vase),
    ("intersections", intersections),
    ("points", tasks::points),
    ("drawing", tasks::drawing),
    ("functions", tasks::functions),
    ("booleans", tasks::booleans),
    ("triangles", tasks::triangles),
    ("hatching", tasks::hatching),
    ("offsets", offsets::offsets),
    ("strokes", offsets::strokes),
    ("fillets", offsets::fillets),
    ("overview", tasks::overview),
];

fn main() -> ExitCode {
    run().map(|()| ExitCode::SUCCESS).unwrap_or_else(|error| {
        eprintln!("gallery: {error}");
        ExitCode::FAILURE
    })
}

fn run() -> std::result::Result<(), Box<dyn Error>> {
    let folder = env::args_os().nth(1).map(PathBuf::from);
    if folder.as_ref().is_none_or(|folder| folder.to_string_lossy().starts_with('-')) {
        println!("Usage: gallery FOLDER, to write these figures there:");
        for (name, figure) in FIGURES {
            println!("  {name}.svg, {} bytes", figure()?.len());
        }
    } else if let Some(folder) = folder {
        fs::create_dir_all(&folder).map_err(|error| format!("{}: {error}", folder.display()))?;
        for (name, figure) in FIGURES {
            let path = folder.join(name).with_extension("svg");
            fs::write(&path, figure()?).map_err(|error| format!("{}: {error}", path.display()))?;
            println!("{}", path.display());
        }
    }
    Ok(())
}

/// A small picture of a curve with its control polygon and knot points.
fn panel(title: &str, curve: &Curve2, width: u32) -> Plot {
    let mut plot = Plot::new();
    plot.size(width, 200).title(title).color(Color::GRAY).control_polygon(curve);
    plot.color(Color::BLUE).curve(curve).color(Color::ORANGE).knot_points(curve);
    plot
}

/// `count` points that go up and down.
fn zigzag(count: usize) -> impl Iterator<Item = [f64; 2]> {
    (0..count).map(|i| [i as f64, [0.0, 2.4, 2.8, 0.4][i % 4]])
}

fn basis() -> Result<String> {
    let knots = [0.0, 0.0, 0.0, 0.0, 1.0, 2.0, 3.0, 4.0, 4.0, 5.0, 6.0, 6.0, 6.0, 6.0];
    let mut plot = Plot::new();
    plot.size(620, 190).title("The cubic basis functions of a knot vector");
    plot.basis(&Basis::new(3, knots)?).to_svg()
}

fn multiplicity() -> Result<String> {
    let effects = ["once: C²", "twice: C¹", "three times: a corner", "four times: a jump"];
    let heights = [0.0, 2.5, 0.0, 0.5, 3.5, 1.0, 0.0, 2.5, 3.0, 0.0];
    let plot = |(times, effect): (usize, &str)| {
        let knots = (0..14).map(|i: usize| (i.min(5) + i.saturating_sub(4 + times)) as f64);
        let points = (0..).zip(heights).map(|(x, y)| [f64::from(x), y]);
        let curve = Curve::new(3, knots.collect::<Vec<_>>(), points)?;
        let mut plot = panel(&format!("The knot stands {effect}"), &curve, 300);
        plot.color(Color::RED).points([curve.eval_left(5.0)?, curve.eval(5.0)?]);
        Ok(plot)
    };
    Plot::grid(&(1..).zip(effects).map(plot).collect::<Result<Vec<_>>>()?, 2)
}

fn ends() -> Result<String> {
    let points =
        [[1.2, 0.0], [0.0, 1.6], [0.8, 4.0], [2.5, 2.6], [4.4, 4.0], [5.0, 1.4], [3.6, 0.0]];
    let kinds = [
        ("Open", Curve::uniform(3, points)?),
        ("Clamped", Curve::clamped(3, points)?),
        ("Closed", Curve::closed(3, points)?),
    ];
    Plot::grid(&kinds.map(|(title, curve)| panel(title, &curve, 195)), 3)
}

fn local_modification() -> Result<String> {
    let before = Curve::clamped(3, zigzag(12))?;
    let (mut after, target) = (before.clone(), [5.0, 4.6]);
    after.set_control_point(5, target)?;
    let mut plot = Plot::new();
    plot.size(620, 260).title("Moving one control point of a cubic changes four segments");
    plot.color(Color::GRAY).control_polygon(&before).color(Color::RED);
    plot.control_polygon(&Curve::polyline(after.control_points()[4..7].iter().copied())?);
    for range in after.influence(5)? {
        plot.curve(&after.piece(range.start(), range.end())?);
    }
    plot.color(Color::BLUE).curve(&before).color(Color::ORANGE).knot_points(&before).to_svg()
}

fn weights() -> Result<String> {
    let mut curve =
        Curve::clamped(3, [[0.0, 0.0], [1.5, 0.3], [4.0, 4.0], [6.5, 0.3], [8.0, 0.0]])?;
    let mut plot = Plot::new();
    plot.size(520, 260).title("A greater weight pulls the curve toward its point");
    plot.color(Color::GRAY).control_polygon(&curve);
    let colors = [Color::GREEN, Color::BLUE, Color::ORANGE, Color::RED];
    for (weight, color) in [0.25, 1.0, 3.0, 10.0].into_iter().zip(colors) {
        curve.set_weight(2, weight)?;
        let top = curve.eval(0.5)?;
        plot.color(color).curve(&curve).label([7.0, top.y - 0.15], &format!("weight {weight}"));
    }
    plot.to_svg()
}

fn conics() -> Result<String> {
    let mut family = Plot::new();
    let kinds = [
        (0.4, "ellipse", Color::GREEN),
        (1.0, "parabola", Color::BLUE),
        (3.0, "hyperbola", Color::RED),
    ];
    for (weight, name, color) in kinds {
        let conic = Curve::conic([-1.0, -1.0], [0.0, 1.0], [1.0, -1.0], weight)?;
        family
            .color(color)
            .curve(&conic)
            .label([0.75, conic.eval(0.5)?.y], &format!("{weight}: {name}"));
    }
    let corner = Curve::polyline([[-1.0, -1.0], [0.0, 1.0], [1.0, -1.0]])?;
    family.size(200, 200).title("By the middle weight").color(Color::GRAY).control_polygon(&corner);
    let mut circle = panel("An exact circle", &Curve::circle([0.0, 0.0], 1.0)?, 200);
    circle.color(Color::GRAY).label([1.0, 0.0], "weight 1").label([1.0, -1.0], "weight 1/√2");
    Plot::grid(&[family, circle], 2)
}

fn knot_insertion() -> Result<String> {
    let coarse = Curve::clamped(3, [[0.0, 0.0], [0.5, 3.0], [3.0, 3.5], [3.0, 0.0], [5.0, 1.5]])?;
    let (once, often) = (
        coarse.insert_knot(0.25, 1)?,
        coarse.insert_knots(&[0.125, 0.25, 0.375, 0.625, 0.75, 0.875])?,
    );
    let steps = [("A cubic", coarse), ("One more knot", once), ("Six more: the same curve", often)];
    Plot::grid(&steps.map(|(title, curve)| panel(title, &curve, 195)), 3)
}

fn vase() -> Result<String> {
    let points =
        [[1.3, 0.0], [1.1, 0.6], [2.9, 2.2], [2.7, 4.4], [0.6, 5.2], [0.6, 6.8], [1.4, 7.4]];
    let profile = Curve::clamped(3, points)?;
    let mut design = panel("A profile", &profile, 260);
    let mut bending = Plot::new();
    bending.size(260, 280).title("Its curvature").color(Color::ORANGE).curvature_comb(&profile);
    bending.color(Color::BLUE).curve(&profile);
    let mut turned = Plot::new();
    turned.size(260, 280).title("Turned about its axis").color(Color::TEAL);
    for point in profile.knot_points() {
        turned.curve(&Curve::ellipse([0.0, point.y], [point.x, 0.0], [0.0, 0.18 * point.x])?);
    }
    turned.color(Color::BLUE).curve(&profile).curve(&profile.transform(&Scale2::new(-1.0, 1.0))?);
    for plot in [&mut design, &mut bending] {
        plot.color(Color::GRAY).curve(&Curve::line([0.0, 0.0], [0.0, 7.4])?);
    }
    Plot::grid(&[design, bending, turned], 3)
}

fn intersections() -> Result<String> {
    let points = [
        [0.0, 1.0],
        [1.5, 5.0],
        [5.5, 3.0],
        [3.2, -0.5],
        [1.8, 2.5],
        [6.0, 4.5],
        [8.0, 0.0],
        [11.0, 2.5],
    ];
    let wave = Curve::clamped(3, points)?;
    // The circle touches the wave, and the detour follows it for a stretch.
    let touch = wave.eval(0.8)?;
    let circle = Curve::circle(touch + wave.unit_normal(0.8)? * 0.9, 0.9)?;
    let shared = wave.piece(0.88, 0.97)?;
    let (down, up) =
        (Curve::line([7.2, 0.0], shared.start())?, Curve::line(shared.end(), [9.4, 4.0])?);
    let detour = Curve::from_beziers(&[down, shared, up], 1e-9)?;
    let path = Curve::polyline([
        [0.0, 3.6].into(),
        wave.eval(0.07)?,
        [0.6, 0.2].into(),
        [6.5, 1.2].into(),
        [4.5, 4.0].into(),
    ])?;
    let curves = [wave, circle, path, detour];

    let mut plot = Plot::new();
    plot.size(620, 300).color(Color::GRAY).curve(&curves[1]).curve(&curves[2]).curve(&curves[3]);
    plot.color(Color::BLUE)
        .curve(&curves[0])
        .intersections(&curves[0], &curves[0].self_intersect()?);
    for meeting in intersect::all_pairs(&curves)? {
        plot.intersections(&curves[meeting.first], &meeting.intersections);
    }
    plot.to_svg()
}
