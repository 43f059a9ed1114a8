//! Lists the curves of a DXF or SVG file, their contours and where they meet, and draws or converts it.

mod contours;
#[path = "../drawing/mod.rs"]
mod drawing;
mod options;
mod progress;

use std::io::{self, Write};
use std::process::ExitCode;

use contours::Contours;
use deboor::intersect::{self, Intersections};
use deboor::io::svg::{Color, Plot};
use deboor::io::{Drawing, dxf, svg};
use deboor::nalgebra::Point3;
use deboor::{Bounds, Curve3};
use drawing::{Format, Input, Outcome, print, save, share_of_size};
use options::{HELP, Options};
use progress::with_progress;

/// Two curves, or one twice, and what they share.
type Meeting = (usize, usize, Intersections<f64, 3>);

fn main() -> ExitCode {
    let outcome = Options::parse(std::env::args_os().skip(1)).and_then(|options| match options {
        Some(options) => run(&options),
        None => print(|out| out.write_all(HELP.as_bytes())),
    });
    drawing::exit_code("inspect", outcome)
}

fn run(options: &Options) -> Outcome<()> {
    let input = match &options.input {
        Some(path) => with_progress("reading", || Input::read(path))?,
        None => Input::parse(include_bytes!("bracket.svg"), Format::Svg)?,
    };
    let curves = input.drawing.curves();
    let measure = |curve: &Curve3| {
        let tolerance = (1e-10 * curve.control_bounds().size().max()).max(f64::MIN_POSITIVE);
        Ok((curve.length(tolerance)?, curve.bounds()))
    };
    let measures: Vec<_> =
        with_progress("measuring", || curves.iter().map(measure).collect::<deboor::Result<_>>())?;
    print(|out| list_curves(out, &input.drawing, &measures))?;

    if let Some((path, target)) = &options.output {
        save(path, &with_progress("converting", || convert(&input, *target))?)?;
    }
    let gap = options.gap.unwrap_or_else(|| share_of_size(&input.drawing, 1e-5));
    let contours = with_progress("chaining", || Contours::find(&curves, gap))?;
    print(|out| contours.list(out))?;
    let meetings = if options.intersect {
        let meetings = with_progress("intersecting", || meet(&curves))?;
        print(|out| list_meetings(out, &meetings))?;
        meetings
    } else {
        Vec::new()
    };
    if let Some(path) = &options.picture {
        save(path, &with_progress("drawing", || picture(&input, &contours, &meetings))?)?;
    }
    Ok(())
}

fn meet(curves: &[Curve3]) -> deboor::Result<Vec<Meeting>> {
    let pairs = intersect::all_pairs(curves)?.into_iter();
    let mut meetings: Vec<_> =
        pairs.map(|pair| (pair.first, pair.second, pair.intersections)).collect();
    for (index, curve) in curves.iter().enumerate() {
        let found = curve.self_intersect()?;
        meetings.extend((!found.is_empty()).then_some((index, index, found)));
    }
    meetings.sort_by_key(|&(first, second, _)| (first, second));
    Ok(meetings)
}

/// Seven significant digits.
fn number(value: f64) -> String {
    format!("{:?}", format!("{value:.6e}").parse().unwrap_or(value) + 0.0)
}

fn point(point: &Point3<f64>) -> String {
    let coordinates = point.iter().take(if point.z == 0.0 { 2 } else { 3 });
    format!("({})", coordinates.copied().map(number).collect::<Vec<_>>().join(", "))
}

fn list_curves(
    out: &mut dyn Write,
    drawing: &Drawing<3>,
    measures: &[(f64, Bounds<f64, 3>)],
) -> io::Result<()> {
    let unit = drawing.unit.map_or("unknown".into(), |metres| number(metres * 1000.0) + " mm");
    let assumed = if drawing.unit_is_assumed { " (assumed)" } else { "" };
    writeln!(out, "curves: {}, unit: {unit}{assumed}", drawing.shapes.len())?;
    for (index, (shape, (length, bounds))) in drawing.shapes.iter().zip(measures).enumerate() {
        write!(out, "  {index}: {}", shape.kind().unwrap_or_default())?;
        shape.id().iter().try_for_each(|id| write!(out, " {id:?}"))?;
        shape.layer().iter().try_for_each(|layer| write!(out, " on {layer:?}"))?;
        let states = [(!shape.is_visible(), "hidden"), (shape.is_clipped(), "clipped")];
        states
            .iter()
            .filter(|state| state.0)
            .try_for_each(|state| write!(out, " ({})", state.1))?;
        let (degree, min, max) = (shape.curve.degree(), point(&bounds.min), point(&bounds.max));
        write!(out, ", degree {degree}, length {}, box {min} to {max}", number(*length))?;
        let style = shape.style();
        style.stroke.iter().try_for_each(|color| write!(out, ", stroke {color}"))?;
        style.line_type.iter().try_for_each(|name| write!(out, " {name:?}"))?;
        style.fill.iter().try_for_each(|color| write!(out, ", fill {color}"))?;
        writeln!(out)?;
    }
    drawing::list_skipped(out, drawing)
}

fn list_meetings(out: &mut dyn Write, meetings: &[Meeting]) -> io::Result<()> {
    let counts = meetings.iter().map(|(_, _, found)| found.points.len() + found.overlaps.len());
    writeln!(out, "intersections: {}", counts.sum::<usize>())?;
    for (first, second, found) in meetings {
        let pair = if first == second {
            format!("{first} with itself")
        } else {
            format!("{first} with {second}")
        };
        for hit in &found.points {
            let (at, u, v) = (point(&hit.point), number(hit.u), number(hit.v));
            writeln!(out, "  {pair}: {:?} at {at}, u {u}, v {v}", hit.contact)?;
        }
        for overlap in &found.overlaps {
            let [u, v] = [overlap.u, overlap.v].map(|range| range.map(number).join(" to "));
            writeln!(out, "  {pair}: Overlap, u {u}, v {v}")?;
        }
    }
    Ok(())
}

fn convert(input: &Input, to: Format) -> deboor::Result<String> {
    let (drawing, tolerance) = (&input.drawing, share_of_size(&input.drawing, 1e-6));
    match (input.format, to) {
        (_, Format::Dxf) => dxf::write(&input.model()?),
        (Format::Dxf, Format::Svg) => svg::write(&drawing.to_page()?, tolerance),
        (Format::Svg, Format::Svg) => svg::write(&drawing.to_plane(tolerance)?, tolerance),
    }
}

fn picture(input: &Input, contours: &Contours, meetings: &[Meeting]) -> deboor::Result<String> {
    let (mut plot, shapes, report) = (Plot::new(), &input.drawing.shapes, &contours.report);
    plot.size(1000, 800);
    if input.format == Format::Svg {
        plot.y_down();
    }
    let mut colors = vec![Color::BLUE; shapes.len()];
    for end in &report.open_ends {
        report.sources[end.contour].iter().for_each(|piece| colors[piece.index] = Color::TEAL);
    }
    for (shape, color) in shapes.iter().zip(colors) {
        plot.color(if shape.is_visible() { color } else { Color::GRAY }).curve(&shape.curve);
    }
    for (first, _, found) in meetings {
        plot.intersections(&shapes[*first].curve, found);
    }
    if !report.open_ends.is_empty() {
        plot.title("open contours are teal, with a red dot at each end");
        plot.color(Color::RED).points(report.open_ends.iter().map(|end| end.point));
    }
    plot.to_svg()
}
