//! Runs the G-code as a machine would, and measures its path against the part.

mod machine;

use std::f64::consts::PI;
use std::ffi::OsString;
use std::path::PathBuf;
use std::{env, fs};

use deboor::Curve2;
use deboor::io::dxf;
use deboor::nalgebra::Point2;
use deboor::region::Location;

use super::bracket::bracket;
use super::drawing::Format;
use super::gcode::Settings;
use super::*;

fn program(job: &Job) -> String {
    job.gcode(Settings::default())
}

/// Points along each run between M3 and M5, at most `step` apart. The controllers must take it.
fn simulate(job: &Job, step: f64) -> Vec<Vec<Point2<f64>>> {
    machine::run(&program(job), step, job.tolerance * job.controller().scale)
}

fn area(run: &[Point2<f64>]) -> f64 {
    run.windows(2).map(|pair| (pair[0] - run[0]).perp(&(pair[1] - run[0])) / 2.0).sum()
}

/// The runs of a job, after checking that they are closed and stay half a kerf from the parts.
fn measured(job: &Job, step: f64) -> Vec<Vec<Point2<f64>>> {
    let (runs, region) = (simulate(job, step), &job.parts.region);
    let edges = region.contours().iter().map(|contour| contour.to_curve().unwrap());
    let edges: Vec<_> = edges.map(|curve| (curve.bounds(), curve.closest_point_index())).collect();
    for run in &runs {
        assert!((run[0] - run[run.len() - 1]).norm() < 1e-6 * job.tolerance);
        for point in run {
            let near = edges.iter().filter(|(bounds, _)| {
                (bounds.min - point).max().max((point - bounds.max).max()) <= job.kerf
            });
            let distances = near.map(|(_, edge)| edge.closest_point(point).unwrap().distance);
            let excess = distances.fold(f64::MAX, f64::min) - job.kerf / 2.0;
            assert!(excess <= job.tolerance, "{excess} too far at {point}");
            if job.plan.crowded.is_empty() {
                assert!(-excess <= job.tolerance, "{excess} too near at {point}");
                assert_eq!(region.locate(point), Ok(Location::Outside));
            }
        }
    }
    runs
}

fn description(job: &Job) -> String {
    let mut text = Vec::new();
    job.describe(&mut text).unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn the_bracket_is_cut_to_size_from_the_inside_out() {
    for tolerance in [1e-2, 1e-3, 1e-4] {
        let job = Job::new(&bracket().unwrap(), 0.5, tolerance).unwrap();
        let runs = measured(&job, 0.05);
        // By Steiner's formula, with the ellipse's perimeter of 63.46176.
        let ellipse = 96.0 * PI - 0.25 * 63.46176 + PI / 16.0;
        let mut areas: Vec<_> = runs.iter().map(|run| area(run)).collect();
        areas[1..3].sort_by(f64::total_cmp);
        for (found, expected) in areas.iter().zip([PI * 4.25 * 4.25, -ellipse, -PI * 4.75 * 4.75]) {
            assert!((found - expected).abs() < 2e-3 + 64.0 * tolerance, "{found} for {expected}");
        }
        assert!(areas.len() == 4 && areas[3] > 1000.0);

        let text = description(&job);
        assert!(text.contains("open contour from (44, 12) to (44, 20)"), "{text}");
        assert!(
            text.contains("closes the hole around (44, 6) in part 1") && !text.contains("warning")
        );
        let written =
            dxf::read(job.dxf().unwrap().as_bytes()).unwrap().to_plane(tolerance).unwrap();
        for (shape, run) in written.shapes.iter().zip(&runs) {
            let mut gaps = run.iter().step_by(20).map(|at| shape.curve.closest_point(at).unwrap());
            assert!(gaps.all(|closest| closest.distance < 0.2 * tolerance));
        }
        assert_eq!(written.shapes.len(), 4);
    }
}

#[test]
fn the_program_is_in_the_units_of_the_file() {
    for (unit, command, reach) in
        [(0.0254, "G20", 72.25 / 25.4), (0.001, "G21", 72.25), (1.0, "G21", 72.25)]
    {
        let scale = 0.001 / unit;
        let job = Job::new(&bracket().unwrap().to_unit(unit).unwrap(), 0.5 * scale, 0.01 * scale);
        let job = job.unwrap();
        let program = program(&job);
        let right = simulate(&job, reach / 1e3).concat().iter().map(|at| at.x).fold(0.0, f64::max);
        assert!(program.starts_with(command) && (right / reach - 1.0).abs() < 1e-5, "{right}");
    }
}

#[test]
fn parts_that_are_too_close_are_named() {
    let discs = [0.0, 2.1].map(|x| Curve2::circle([x, 0.0], 1.0).unwrap().with_dimension());
    let job = |kerf| Job::new(&Drawing::from_iter(discs.clone()), kerf, 1e-3).unwrap();
    let text = description(&job(0.11));
    assert!(text.contains("less than a kerf apart") && text.contains("(2.1, 0)"), "{text}");
    assert!(job(0.09).plan.crowded.is_empty());
}

fn job_of(path: &str, kerf: f64) -> Job {
    let curves = deboor::io::svg::read_path(path).unwrap();
    Job::new(&curves.iter().map(Curve2::with_dimension).collect(), kerf, 1e-3).unwrap()
}

/// Nine closed squares of side 10 that share their sides.
fn nine_squares() -> String {
    (0..9).map(|i| format!("M{} {}h10v10h-10z", i % 3 * 10, i / 3 * 10)).collect()
}

fn length(run: &[Point2<f64>]) -> f64 {
    run.windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum()
}

#[test]
fn without_a_kerf_each_line_is_cut_once() {
    let overrun: String = (0..4).map(|i| format!("M-1 {0}H31M{0} -1V31", 10 * i)).collect();
    for grid in [nine_squares(), overrun] {
        // The middle square has a hole, in which two parts share a side.
        let job = job_of(&(grid + "M11 11h8v8h-8z M13 13h2v2h-2z M15 13h2v2h-2z"), 0.0);
        let runs = simulate(&job, 0.1);
        let lengths: Vec<_> = runs.iter().map(|run| length(run)).collect();
        assert!((lengths.iter().sum::<f64>() - (240.0 + 32.0 + 14.0)).abs() < 1e-3, "{lengths:?}");
        for (found, expected) in lengths.iter().zip([2.0, 12.0, 32.0]) {
            assert!((found - expected).abs() < 1e-3, "{lengths:?}");
        }
        assert!((area(&runs[runs.len() - 1]) - 900.0).abs() < 1e-2);
        let drawn: Vec<_> = job.sheet.shapes.iter().map(|shape| &shape.curve).collect();
        for point in runs.concat() {
            assert!(drawn.iter().any(|line| line.closest_point(&point).unwrap().distance < 1e-3));
        }

        let text = description(&job);
        assert!(text.contains("parts: 11,"), "{text}");
        assert!(!text.contains("warning") && !text.contains("open contour"), "{text}");
        assert!(job.dxf().is_ok() && job.picture().is_ok());
    }
}

#[test]
fn with_a_kerf_parts_that_touch_are_named() {
    let job = job_of(&(nine_squares() + "M40 0h4v4h-4z"), 0.2);
    assert_eq!(measured(&job, 0.5).len(), 2);
    let text = description(&job);
    let warnings: Vec<_> = text.lines().filter(|line| line.starts_with("warning")).collect();
    assert!(warnings.len() == 1 && warnings[0].contains("touch"), "{text}");
    assert!(warnings[0].matches('(').count() == 9 && warnings[0].contains("(15, 15)"), "{text}");
}

#[test]
fn ends_that_bound_a_part_are_not_loose() {
    for path in ["M5 0H10V10H0V0H5.2", "M0 0H10V10H0V-0.1", "M0 0H6M4 0H10M10 0V10H0V0"] {
        let job = job_of(&format!("{path}M3 3V6"), 0.2);
        assert_eq!(measured(&job, 0.5).len(), 1);
        let text = description(&job);
        assert_eq!(text.matches("open contour").count(), 1, "{text}");
        assert!(text.contains("from (3, 3) to (3, 6)"), "{text}");
    }
}

fn options(line: &str) -> Outcome<Options> {
    Options::parse(line.split_whitespace().map(OsString::from))
}

#[test]
fn the_kerf_may_be_zero_but_not_negative() {
    assert_eq!(options("file 0").unwrap().kerf, Some(0.0));
    for kerf in ["-1", "inf", "NaN", "wide"] {
        assert!(options(&format!("file {kerf}")).is_err());
    }
}

#[test]
fn the_power_and_the_feed_can_be_set() {
    let written = |unit, line| {
        let options = options(line).unwrap();
        job(&bracket().unwrap().to_unit(unit).unwrap(), &options).unwrap().gcode(options.settings)
    };
    for (unit, line, words) in [
        (0.001, "", ["\nM3 S1000\n", "\nF600\n"]),
        (0.001, "--power 0.5 file --feed 0.04", ["\nM3 S0.5\n", "\nF0.04\n"]),
        (0.0254, "--feed 254 --power 255", ["\nM3 S255\n", "\nF10\n"]),
    ] {
        assert!(words.iter().all(|word| written(unit, line).contains(word)), "{line}");
    }
    for line in ["--power", "--power -1", "--feed 0", "--feed fast", "--layer", "--speed 1"] {
        assert!(options(line).is_err(), "{line}");
    }
}

/// A drawing in millimetres, from codes and values that are separated by spaces.
fn entities(groups: &str) -> Drawing<3> {
    let header = "0 SECTION 2 HEADER 9 $INSUNITS 70 4 0 ENDSEC";
    let file = format!("{header} 0 SECTION 2 ENTITIES {groups} 0 ENDSEC 0 EOF");
    dxf::read(file.replace(' ', "\n").as_bytes()).unwrap()
}

#[test]
fn an_arc_too_large_for_f32_becomes_lines() {
    // The radii run from 18 km to 600 mm.
    for (bulge, stays) in [(1e-5, false), (7e-4, false), (0.02, false), (0.3, true)] {
        let model =
            entities(&format!("0 LWPOLYLINE 70 1 10 0 20 0 42 {bulge} 10 700 20 100 10 0 20 100"));
        for (unit, scale) in [(0.001, 1.0), (0.0254, 1.0 / 25.4)] {
            let job = Job::new(&model.to_unit(unit).unwrap(), 0.2 * scale, 0.01 * scale).unwrap();
            measured(&job, 5.0 * scale);
            // Three arcs go round the corners.
            assert_eq!(program(&job).matches("G3").count(), 3 + usize::from(stays), "{bulge}");
        }
    }
}

#[test]
fn an_arc_too_small_for_linuxcnc_becomes_lines_or_a_pierce() {
    let pin = |radius: f64, kerf, tolerance| {
        let model = entities(&format!("0 CIRCLE 10 0 20 0 40 10 0 CIRCLE 10 0 20 0 40 {radius}"));
        Job::new(&model, kerf, tolerance).unwrap()
    };
    for job in [pin(0.101, 0.2, 0.01), pin(0.101, 0.2, 1e-4), pin(0.001, 0.0, 1e-4)] {
        assert_eq!(simulate(&job, 0.5).len(), 2);
        assert!(!program(&job).contains("G2 "));
    }
    measured(&pin(0.101, 0.2, 1e-4), 0.5);

    let mut job = pin(0.101, 0.2, 0.01);
    for segment in &mut job.plan.cuts[0].segments {
        segment.start *= 0.01;
        segment.end *= 0.01;
    }
    assert!(program(&job).contains("M3 S1000\nG1 X0.0000 Y0.0000\nG4 P0.1\nM5"));
}

#[test]
fn far_from_the_origin_the_radii_agree_or_there_is_a_warning() {
    for (x, is_held) in [(3e3, true), (1.4e5, false), (1e7, false)] {
        let model = entities(&format!("0 ELLIPSE 10 {x} 20 {x} 11 3 21 1 40 0.4"));
        let job = Job::new(&model, 0.2, 0.01).unwrap();
        simulate(&job, 0.5);
        assert_eq!(description(&job).contains("f32"), !is_held);
    }
}

#[test]
fn a_distant_shape_leaves_the_other_arcs_guarded() {
    let near = "0 LWPOLYLINE 70 1 10 0 20 0 42 7e-4 10 700 20 100 10 0 20 100";
    let job = Job::new(&entities(&format!("{near} 0 CIRCLE 10 1e6 20 0 40 5")), 0.2, 0.01).unwrap();
    simulate(&job, 5.0);
    assert!(program(&job).matches("G1 ").count() > 4 && description(&job).contains("f32"));
}

#[test]
fn lines_without_a_width_are_counted_and_not_cut_around() {
    let job = job(&entities("0 CIRCLE 10 0 20 0 40 50"), &options("--painted").unwrap()).unwrap();
    assert!(job.plan.cuts.is_empty() && description(&job).contains("without a width: 1"));
}

#[test]
fn layers_are_named_as_the_reader_names_them() {
    for (layer, name, is_same) in [("τομής", "ΤΟΜΉΣ", true), ("ΟΣ", "οσ", true), ("ẞ", "ß", false)]
    {
        let model = entities(&format!("0 CIRCLE 8 {layer} 10 0 20 0 40 1"));
        assert_eq!(pick::on_layers(&model, &[name.into()]).is_ok(), is_same, "{name}");
    }
}

fn page(elements: &str) -> Drawing<3> {
    let page = format!(r#"<svg width="99mm" viewBox="0 0 99 99">{elements}</svg>"#);
    Input::parse(page.as_bytes(), Format::Svg).unwrap().model().unwrap()
}

/// The area of the parts that some options cut, or their message.
fn cut_area(model: &Drawing<3>, line: &str) -> Result<f64, String> {
    let job = job(model, &options(line).unwrap()).map_err(|error| error.to_string())?;
    Ok((job.parts.region.area() * 10.0).round() / 10.0)
}

#[test]
fn lines_are_picked_by_layer_and_colour() {
    let model = page(
        r#"<g id="Cut" fill="none"><path stroke="red" d="M0 0h9v9H0z"/>
           <path stroke="blue" d="M1 1h2v2H1z"/></g><g id="mark"><path d="M5 5h1v1H5z"/></g>"#,
    );
    for (line, area) in [
        ("", 76.0),
        ("--layer cut", 77.0),
        ("--layer cut --layer mark", 76.0),
        ("--color red", 81.0),
        ("--colour #00f", 4.0),
        ("--color FF0000 --color 000000", 80.0),
        ("--layer Cut --color blue", 4.0),
    ] {
        assert_eq!(cut_area(&model, line), Ok(area), "{line}");
    }
    for (line, says) in [
        ("--layer cut --layer edge", r#""edge"; layers: "Cut", "mark""#),
        ("--color lime", "colours: #000000, #0000ff, #ff0000"),
        ("--color \"<", "colours: #000000"),
        ("--layer mark --color red", "colours: #000000"),
    ] {
        assert!(cut_area(&model, line).unwrap_err().contains(says), "{line}");
    }

    let numbered = entities("0 CIRCLE 62 1 10 0 20 0 40 2 0 CIRCLE 10 0 20 0 40 1");
    assert_eq!(cut_area(&numbered, "--color 1"), Ok(12.6));
    assert_eq!(cut_area(&numbered, "--color 7"), Ok(3.1));
    assert!(cut_area(&numbered, "--color 2").unwrap_err().contains("#ff0000 (number 1)"));
}

#[test]
fn later_paint_covers_earlier() {
    let model = page(
        r#"<g id="art"><path fill="red" d="M0 0h20v20H0z"/><path fill="white" d="M5 5h10v10H5z"/>
           <path fill="red" d="M8 8h2v2H8z"/></g>
           <g id="bar"><path stroke="blue" stroke-width="2" d="M18 10H30"/></g>"#,
    );
    for (line, area) in [
        ("", 420.0),
        ("--color red", 300.0),
        ("--color white", 96.0),
        ("--color red --color blue", 324.0),
        ("--color red --layer art", 304.0),
    ] {
        assert_eq!(cut_area(&model, &format!("--painted {line}")), Ok(area), "{line}");
    }
    let job = job(&model, &options("--painted --color red").unwrap()).unwrap();
    assert_eq!(measured(&job, 0.5).len(), 3);
}

#[test]
fn a_stroke_is_cut_around_within_its_clip_and_a_mask_is_named() {
    let stroke = r#"stroke="red" stroke-width="2" stroke-linecap="round" d="M10 10H20""#;
    let effects = r#"<clipPath id="c"><path d="M0 0H15V50H0z"/></clipPath><mask id="m"/>"#;
    for (effect, area, warns) in
        [("", 23.1, false), ("clip-path='url(#c)'", 11.6, false), ("mask='url(#m)'", 23.1, true)]
    {
        let model = page(&format!("{effects}<path {stroke} {effect}/>"));
        assert_eq!(cut_area(&model, "--painted"), Ok(area), "{effect}");
        let job = job(&model, &options("--painted").unwrap()).unwrap();
        assert_eq!(measured(&job, 0.1).len(), 1);
        assert_eq!(description(&job).contains("mask is not applied"), warns);
    }
}

#[test]
#[ignore = "needs the drawings in DEBOOR_TEST_DATA"]
fn real_drawings_are_cut_to_size() {
    let root = PathBuf::from(env::var_os("DEBOOR_TEST_DATA").expect("DEBOOR_TEST_DATA is not set"));
    let files = ["dxf", "svg"].map(|format| fs::read_dir(root.join("files").join(format)).unwrap());
    for path in files.into_iter().flatten().map(|file| file.unwrap().path()) {
        if Format::of(&path).is_some() {
            println!("{}", path.display());
            let mut model = Input::read(&path).unwrap().model().unwrap();
            model.unit = None;
            let kerf = share_of_size(&model, 2e-3);
            measured(&Job::new(&model, kerf, kerf / 20.0).unwrap(), 5.0 * kerf);
        }
    }
}
