//! Turns a line of text into closed B-splines, evaluates them with vector instructions, finds where
//! the tightly set glyphs meet, and draws it all.

mod font;
mod picture;
mod text;

use std::error::Error;
use std::hint::black_box;
use std::process::ExitCode;
use std::time::{Duration, Instant};
use std::{env, fs};

use deboor::nalgebra::Point2;
use deboor::{Curve2, intersect};
use picture::Picture;

const USAGE: &str = "usage: outlines [TEXT] [FONT.ttf]
Writes outlines.svg. The default font is DejaVu Sans.";

/// The share of its usual advance that each glyph gets.
const TIGHTNESS: f64 = 0.78;

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    if arguments.iter().any(|argument| argument == "--help" || argument == "-h") {
        println!("{USAGE}");
    } else if let Err(error) = run(&arguments) {
        eprintln!("outlines: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn run(arguments: &[String]) -> Result<(), Box<dyn Error>> {
    let text = arguments.first().map_or("de Boor", String::as_str);
    if arguments.len() > 2 {
        return Err(format!("too many arguments; quote the text\n{USAGE}").into());
    }
    let bytes = text::load(arguments.get(1))?;

    // Each curve, and the place in the text of the glyph that it belongs to.
    let (mut curves, mut glyph_of) = (Vec::new(), Vec::new());
    for (place, glyph) in text::set(&text::parse(&bytes)?, text, TIGHTNESS)?.into_iter().enumerate()
    {
        curves.extend(glyph);
        glyph_of.resize(curves.len(), place);
    }
    let bounds = curves.iter().map(Curve2::control_bounds).reduce(|a, b| a.union(&b));
    let mut picture = Picture::new(bounds.ok_or("the text has no outlines")?);
    for curve in &curves {
        picture.line(curve.control_points(), "#9aa0a6", 0.7);
        picture.dots(curve.control_points().iter().copied(), "#9aa0a6", 1.8);
        picture.line(&curve.eval_many(&parameters(curve, 16))?, "#2f7ed8", 1.6);
        picture.dots(curve.knot_points(), "#e8890c", 2.4);
    }

    let mut meetings = intersect::all_pairs(&curves)?;
    meetings.retain(|meeting| glyph_of[meeting.first] != glyph_of[meeting.second]);
    let (mut points, mut overlaps) = (0, 0);
    for intersect::Meeting { first, intersections, .. } in &meetings {
        for overlap in &intersections.overlaps {
            picture.line(
                &curves[*first].piece(overlap.u[0], overlap.u[1])?.flatten(0.5)?.points,
                "#a04fd6",
                5.0,
            );
        }
        picture.dots(intersections.points.iter().map(|hit| hit.point), "#e0393e", 5.0);
        points += intersections.points.len();
        overlaps += intersections.overlaps.len();
    }
    fs::write("outlines.svg", picture.to_svg())
        .map_err(|error| format!("cannot write outlines.svg: {error}"))?;

    let controls: usize = curves.iter().map(|curve| curve.control_points().len()).sum();
    let segments: usize = curves.iter().map(|curve| curve.segments().count()).sum();
    println!(
        "{} characters, {} closed curves, {segments} segments, {controls} control points",
        text.chars().count(),
        curves.len()
    );
    println!("the glyphs meet in {points} points and {overlaps} overlaps");
    println!(
        "{}: {:.0} million points a second",
        deboor::curve::instruction_set(),
        points_per_second(&curves)? / 1e6
    );
    println!("wrote outlines.svg");
    Ok(())
}

/// Even steps over each segment, and the end.
fn parameters(curve: &Curve2, steps: u32) -> Vec<f64> {
    let inner = curve
        .segments()
        .flat_map(|segment| (0..steps).map(move |i| segment.at(f64::from(i) / f64::from(steps))));
    inner.chain([curve.domain().end()]).collect()
}

fn points_per_second(curves: &[Curve2]) -> deboor::Result<f64> {
    let batches: Vec<_> = curves.iter().map(|curve| parameters(curve, 256)).collect();
    let mut out = vec![Point2::origin(); batches.iter().map(Vec::len).max().unwrap_or(0)];
    let (start, mut count) = (Instant::now(), 0);
    while start.elapsed() < Duration::from_millis(200) {
        for (curve, us) in curves.iter().zip(&batches) {
            curve.eval_into(us, black_box(&mut out[..us.len()]))?;
            count += us.len();
        }
    }
    Ok(count as f64 / start.elapsed().as_secs_f64())
}
