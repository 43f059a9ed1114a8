//! Runs the G-code as a machine would, and measures its path against the part.

use std::f64::consts::{PI, TAU};
use std::{env, fs};

use deboor::nalgebra::{Rotation2, Vector2};
use deboor::region::Location;

use super::*;

/// Points along each run between M3 and M5, at most `step` apart.
fn simulate(program: &str, step: f64) -> Vec<Vec<Point2<f64>>> {
    let (mut runs, mut at) = (Vec::<Vec<Point2<f64>>>::new(), Point2::origin());
    for line in program.lines().filter(|line| !line.starts_with('(')) {
        let pair = |letters: [char; 2]| {
            let word = |letter| line.split(' ').find_map(|word| word.strip_prefix(letter));
            Vector2::from(letters.map(|letter| word(letter).unwrap().parse::<f64>().unwrap()))
        };
        let mut trace = |length: f64, point: &dyn Fn(f64) -> Point2<f64>| {
            let steps = (length / step).ceil().max(4.0);
            runs.last_mut()
                .unwrap()
                .extend((1..=steps as u32).map(|i| point(f64::from(i) / steps)));
        };
        match line.split(' ').next().unwrap() {
            "G0" => {}
            "G1" => {
                let way = pair(['X', 'Y']) - at.coords;
                trace(way.norm(), &|t| at + way * t);
            }
            command @ ("G2" | "G3") => {
                let (center, side) =
                    (at + pair(['I', 'J']), if command == "G3" { 1.0 } else { -1.0 });
                let (from, to) = (at - center, pair(['X', 'Y']) - center.coords);
                // Ends that coincide mean a full circle.
                let sweep = TAU - (-side * from.perp(&to).atan2(from.dot(&to))).rem_euclid(TAU);
                trace(sweep * from.norm(), &|t| {
                    let growth = 1.0 + t * (to.norm() / from.norm() - 1.0);
                    center + Rotation2::new(side * sweep * t) * from * growth
                });
            }
            "M3" => {
                runs.push(vec![at]);
                continue;
            }
            "G17" | "G20" | "G21" | "M5" | "M2" => continue,
            feed => {
                assert!(feed.starts_with('F'), "{line}");
                continue;
            }
        }
        at = pair(['X', 'Y']).into();
    }
    runs
}

fn area(run: &[Point2<f64>]) -> f64 {
    run.windows(2).map(|pair| (pair[0] - run[0]).perp(&(pair[1] - run[0])) / 2.0).sum()
}

/// The runs of a job, after checking that they are closed and stay half a kerf from the parts.
fn measured(job: &Job, step: f64) -> Vec<Vec<Point2<f64>>> {
    let (runs, region) = (simulate(&job.gcode(), step), &job.parts.region);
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
        let program = job.unwrap().gcode();
        let right =
            simulate(&program, reach / 1e3).concat().iter().map(|at| at.x).fold(0.0, f64::max);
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
        let runs = simulate(&job.gcode(), 0.1);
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

#[test]
fn the_kerf_may_be_zero_but_not_negative() {
    assert_eq!(parse_kerf("0".into()).unwrap(), 0.0);
    assert!(["-1", "inf", "NaN", "wide"].iter().all(|text| parse_kerf(text.into()).is_err()));
}

#[test]
#[ignore = "needs the drawings in DEBOOR_TEST_DATA"]
fn real_drawings_are_cut_to_size() {
    let root = PathBuf::from(env::var_os("DEBOOR_TEST_DATA").expect("DEBOOR_TEST_DATA is not set"));
    let files = ["dxf", "svg"].map(|format| fs::read_dir(root.join("files").join(format)).unwrap());
    for path in files.into_iter().flatten().map(|file| file.unwrap().path()) {
        if drawing::Format::of(&path).is_some() {
            println!("{}", path.display());
            let mut model = Input::read(&path).unwrap().model().unwrap();
            model.unit = None;
            let kerf = share_of_size(&model, 2e-3);
            measured(&Job::new(&model, kerf, kerf / 20.0).unwrap(), 5.0 * kerf);
        }
    }
}
