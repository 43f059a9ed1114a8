//! Lists the curves of a DXF or SVG file and where they meet, and draws or converts it.

mod options;
mod progress;

use std::error::Error;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::{fs, path::Path, process::ExitCode};

use deboor::intersect::{self, Intersections};
use deboor::io::svg::{Color, Plot};
use deboor::io::{Drawing, dxf, svg};
use deboor::nalgebra::{Matrix2x3, Matrix3, Matrix3x2, Point3};
use deboor::{Bounds, Curve3};
use options::{Format, HELP, Options};
use progress::with_progress;

type Outcome<X> = Result<X, Box<dyn Error>>;

/// Two curves, or one twice, and what they share.
type Meeting = (usize, usize, Intersections<f64, 3>);

fn main() -> ExitCode {
    let outcome = Options::parse(std::env::args_os().skip(1)).and_then(|options| match options {
        Some(options) => run(&options),
        None => print(|out| out.write_all(HELP.as_bytes())),
    });
    outcome.map(|()| ExitCode::SUCCESS).unwrap_or_else(|error| {
        eprintln!("inspect: {error}");
        ExitCode::FAILURE
    })
}

fn run(options: &Options) -> Outcome<()> {
    let (drawing, format) = match &options.input {
        Some(path) => {
            with_progress("reading", || read(path)).map_err(|error| about(path, error))?
        }
        None => parse(include_bytes!("bracket.svg"), Format::Svg)?,
    };
    let curves: Vec<Curve3> = drawing.shapes.iter().map(|shape| shape.curve.clone()).collect();
    let measure = |curve: &Curve3| {
        Ok((curve.length(tolerance(&curve.control_bounds(), 1e-10))?, curve.bounds()))
    };
    let measures: Vec<_> =
        with_progress("measuring", || curves.iter().map(measure).collect::<deboor::Result<_>>())?;
    print(|out| list_curves(out, &drawing, &measures))?;

    if let Some((path, target)) = &options.output {
        let whole = measures.iter().map(|measure| measure.1).reduce(|a, b| a.union(&b));
        let tolerance = whole.map_or(1.0, |whole| tolerance(&whole, 1e-6));
        let text = with_progress("converting", || convert(&drawing, format, *target, tolerance))?;
        fs::write(path, text).map_err(|error| about(path, error.into()))?;
    }
    let meetings = if options.intersect {
        let meetings = with_progress("intersecting", || meet(&curves))?;
        print(|out| list_meetings(out, &meetings))?;
        meetings
    } else {
        Vec::new()
    };
    if let Some(path) = &options.picture {
        let text = with_progress("drawing", || picture(&drawing, format, &meetings))?;
        fs::write(path, text).map_err(|error| about(path, error.into()))?;
    }
    Ok(())
}

fn about(path: &Path, error: Box<dyn Error>) -> String {
    format!("{}: {error}", path.display())
}

fn tolerance(bounds: &Bounds<f64, 3>, share: f64) -> f64 {
    (share * bounds.size().max()).max(f64::MIN_POSITIVE)
}

fn read(path: &Path) -> Outcome<(Drawing<3>, Format)> {
    let bytes = fs::read(path)?;
    // Before the first tag or code there may be a byte-order mark, spaces and the zeros of UTF-16.
    let is_xml = bytes.iter().find(|byte| byte.is_ascii_graphic()) == Some(&b'<');
    parse(&bytes, Format::of(path).unwrap_or(if is_xml { Format::Svg } else { Format::Dxf }))
}

fn parse(bytes: &[u8], format: Format) -> Outcome<(Drawing<3>, Format)> {
    let drawing = match format {
        Format::Dxf => dxf::read(bytes)?,
        Format::Svg => svg::read(bytes)?.transform_affine(&Matrix3x2::identity(), [0.0; 3])?,
    };
    Ok((drawing, format))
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

/// A reader that leaves early, as `head` does, is no error.
fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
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
    writeln!(out, "curves: {}, unit: {unit}", drawing.shapes.len())?;
    for (index, (shape, (length, bounds))) in drawing.shapes.iter().zip(measures).enumerate() {
        write!(out, "  {index}: {}", shape.kind().unwrap_or_default())?;
        shape.id().iter().try_for_each(|id| write!(out, " {id:?}"))?;
        shape.layer().iter().try_for_each(|layer| write!(out, " on {layer:?}"))?;
        let hidden = if shape.is_visible() { "" } else { " (hidden)" };
        let (degree, min, max) = (shape.curve.degree(), point(&bounds.min), point(&bounds.max));
        writeln!(out, "{hidden}, degree {degree}, length {}, box {min} to {max}", number(*length))?;
    }
    if !drawing.skipped.is_empty() {
        writeln!(out, "skipped:")?;
    }
    drawing.skipped.to_string().lines().try_for_each(|line| writeln!(out, "  {line}"))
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

/// y points down in SVG and up in DXF, so a change of format mirrors it.
fn convert(
    drawing: &Drawing<3>,
    from: Format,
    to: Format,
    tolerance: f64,
) -> deboor::Result<String> {
    let y = if from == to { 1.0 } else { -1.0 };
    match (from, to) {
        (Format::Dxf, Format::Dxf) => dxf::write(drawing),
        (Format::Svg, Format::Dxf) => {
            // DXF has no code for pixels, so the drawing goes into millimetres.
            let scale = drawing.unit.map_or(1.0, |metres| metres * 1000.0);
            let map = Matrix3::from_diagonal(&[scale, y * scale, scale].into());
            let mut model = drawing.transform_affine(&map, [0.0; 3])?;
            model.unit = drawing.unit.and(Some(0.001));
            dxf::write(&model)
        }
        (_, Format::Svg) => {
            let from_above = Matrix2x3::new(1.0, 0.0, 0.0, 0.0, y, 0.0);
            svg::write(&drawing.transform_affine(&from_above, [0.0; 2])?, tolerance)
        }
    }
}

fn picture(drawing: &Drawing<3>, format: Format, meetings: &[Meeting]) -> deboor::Result<String> {
    let mut plot = Plot::new();
    plot.size(1000, 800);
    if format == Format::Svg {
        plot.y_down();
    }
    for shape in &drawing.shapes {
        plot.color(if shape.is_visible() { Color::BLUE } else { Color::GRAY }).curve(&shape.curve);
    }
    for (first, _, found) in meetings {
        plot.intersections(&drawing.shapes[*first].curve, found);
    }
    plot.to_svg()
}
