//! The figures of the guide, and of the page on regions.

use deboor::fit::LeastSquares;
use deboor::io::svg::{Color, Plot};
use deboor::nalgebra::Similarity2;
use deboor::offset::Stroke;
use deboor::region::{FillRule, Location};
use deboor::surface::Direction;
use deboor::{Curve2, Function, Region, Result, Surface3};

pub fn panel(title: &str) -> Plot {
    let mut plot = Plot::new();
    plot.size(205, 190).title(title);
    plot
}

pub fn fill(outlines: &[Curve2]) -> Result<Region> {
    Region::new(outlines, FillRule::EvenOdd)
}

pub fn outline(plot: &mut Plot, region: &Region) {
    for edge in region.contours().iter().flat_map(|contour| contour.edges()) {
        plot.curve(edge);
    }
}

fn blob() -> Result<Region> {
    fill(&[Curve2::closed(3, [[-3.0, -2.0], [1.0, -2.5], [0.0, 0.0], [2.5, 2.5], [-3.0, 2.5]])?])
}

fn washer() -> Result<Region> {
    fill(&[Curve2::circle([0.6, 0.0], 1.5)?, Curve2::circle([0.6, 0.0], 0.7)?])
}

/// A plate with a notch and two holes.
fn bracket() -> Result<Region> {
    let plate = Curve2::closed(
        1,
        [[0.0, 0.0], [8.0, 0.0], [8.0, 2.5], [3.0, 2.5], [3.0, 6.0], [0.0, 6.0]],
    )?;
    let cuts = [([1.5, 4.5], 0.8), ([6.5, 1.25], 0.7), ([3.0, 2.5], 0.9)]
        .map(|(center, radius)| Curve2::circle(center, radius));
    fill(&[plate])?.difference(&fill(&cuts.into_iter().collect::<Result<Vec<_>>>()?)?)
}

pub fn points() -> Result<String> {
    let few = [[0.0, 0.0], [1.0, 2.0], [3.0, 2.2], [3.5, 0.4], [2.0, -0.8]];
    let noisy: Vec<_> = (0..60)
        .map(|i| f64::from(i) / 10.0)
        .map(|x| [x, 2.0 * x.sin() + 0.15 * (x * x * 90.0).sin()])
        .collect();
    let mut plots = ["interpolate", "closed_catmull_rom", "LeastSquares"].map(panel);
    plots[0].curve(&Curve2::interpolate(3, few)?).color(Color::ORANGE).points(few);
    let centripetal = deboor::fit::Parameters::Centripetal;
    plots[1].curve(&Curve2::closed_catmull_rom(centripetal, few)?).color(Color::ORANGE).points(few);
    plots[2]
        .color(Color::ORANGE)
        .points(noisy.clone())
        .color(Color::BLUE)
        .curve(&LeastSquares::new(3).fit(noisy, 7)?.curve);
    Plot::grid(&plots, 3)
}

pub fn drawing() -> Result<String> {
    let (part, mut plots) =
        (bracket()?, ["loose pieces", "the part", "the cutter's path"].map(panel));
    let edges = part.contours().iter().flat_map(|contour| contour.edges());
    for (edge, color) in edges.zip([Color::BLUE, Color::ORANGE].into_iter().cycle()) {
        for piece in edge.to_beziers()? {
            plots[0]
                .color(color)
                .curve(&piece.piece(piece.domain().at(0.05), piece.domain().at(0.95))?);
        }
    }
    plots[1].region(&part);
    plots[2].color(Color::GRAY).region(&part).color(Color::ORANGE);
    outline(&mut plots[2], &part.offset(0.3, 1e-4)?);
    Plot::grid(&plots, 3)
}

pub fn functions() -> Result<String> {
    let (xs, ys) = ([0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0], [0.0, 0.0, 0.2, 3.0, 3.0, 3.0, 1.5]);
    let functions = [
        ("interpolate", Function::interpolate(3, &xs, &ys)?),
        ("pchip", Function::pchip(&xs, &ys)?),
        ("smooth", Function::smooth(&xs, &ys, 1.0)?),
    ];
    let plot = |(name, function): (&str, Function)| {
        let mut plot = panel(name);
        plot.curve(function.curve())
            .color(Color::ORANGE)
            .points(xs.into_iter().zip(ys).map(|(x, y)| [x, y]));
        plot
    };
    Plot::grid(&functions.map(plot), 3)
}

pub fn booleans() -> Result<String> {
    let (a, b) = (blob()?, washer()?);
    let results = [
        ("union", a.union(&b)?),
        ("intersection", a.intersection(&b)?),
        ("difference", a.difference(&b)?),
        ("xor", a.xor(&b)?),
    ];
    let plot = |(name, result): (&str, Region)| {
        let mut plot = panel(name);
        plot.size(155, 170).color(Color::GRAY);
        outline(&mut plot, &a);
        outline(&mut plot, &b);
        plot.color(Color::BLUE).region(&result);
        plot
    };
    Plot::grid(&results.map(plot), 4)
}

pub fn triangles() -> Result<String> {
    let blob = Curve2::closed(
        3,
        [[0.0, 0.0], [9.0, -1.0], [10.0, 5.0], [5.0, 2.0], [4.0, 8.0], [-1.0, 6.0]],
    )?;
    let region = fill(&[blob, Curve2::circle([2.4, 3.2], 1.3)?])?;
    let mut plots = ["a region", "flatten", "triangulate"].map(panel);
    plots[0].region(&region);
    plots[1].region(&region.flatten(0.1)?);
    let mesh = region.triangulate(0.1)?;
    for corners in &mesh.triangles {
        plots[2].curve(&Curve2::closed(1, corners.map(|corner| mesh.points[corner as usize]))?);
    }
    Plot::grid(&plots, 3)
}

pub fn hatching() -> Result<String> {
    let (part, mut plot) = (bracket()?, Plot::new());
    plot.size(300, 220).color(Color::GRAY).region(&part).color(Color::BLUE);
    for x in (-15..20).map(|i| 0.4 * f64::from(i)) {
        for stroke in
            part.clip(&Curve2::line([x - 1.0, -1.0], [x + 7.0, 7.0])?, Location::Inside)?
        {
            plot.curve(&stroke);
        }
    }
    plot.to_svg()
}

/// The picture of the README. Its panels share one scale.
pub fn overview() -> Result<String> {
    let mut plots = ["intersections", "Booleans", "offsets", "strokes", "surfaces"].map(panel);
    let wave = [[-1.0, 0.0], [1.4, 6.4], [7.8, 3.2], [4.1, -2.4], [1.9, 2.4], [8.6, 5.6]];
    let (wave, circle) = (Curve2::clamped(3, wave)?, Curve2::circle([3.8, 3.4], 2.7)?);
    plots[0].color(Color::GRAY).curve(&circle).color(Color::BLUE).curve(&wave);
    plots[0].color(Color::ORANGE);
    for found in [wave.intersect(&circle)?, wave.self_intersect()?] {
        plots[0].points(found.points.iter().map(|hit| hit.point));
    }
    let enlarged = Similarity2::new([4.6, 3.0].into(), 0.0, 1.7);
    plots[1].region(&blob()?.xor(&washer()?)?.transform(&enlarged)?);
    let part = bracket()?;
    plots[2].region(&part).color(Color::ORANGE);
    for distance in [0.45, 0.9] {
        outline(&mut plots[2], &part.offset(distance, 1e-4)?);
    }
    plots[3]
        .region(&Stroke::new(1.0).outline(std::slice::from_ref(&wave), 1e-3)?)
        .color(Color::ORANGE)
        .curve(&wave);
    let torus = Surface3::torus([4.0, 3.0, 0.0], [0.3, 0.7, 0.7], 3.2, 1.2)?;
    for (along, across, count) in [(Direction::U, 1, 8), (Direction::V, 0, 16)] {
        for at in (0..count).map(|i| torus.domain()[across].at(f64::from(i) / f64::from(count))) {
            let line = torus.iso_curve(along, at)?;
            let seen = line.control_points().iter().map(|point| point.xy());
            let weights = line.weights().unwrap_or_default();
            plots[4].curve(&Curve2::rational(line.degree(), line.knots(), seen, weights)?);
        }
    }
    Plot::grid(&plots, 5)
}
