//! Turns the strokes and clips of SVG files into plain fills, as a cutter or a font editor needs them.

use std::error::Error;
use std::fs;
use std::process::ExitCode;

use deboor::io::{Drawing, Style, svg};

const HELP: &str = "\
Writes what an SVG file paints as plain fills, without strokes or clip paths.

Usage: expand IN OUT [IN OUT]...
";

/// The tolerance as a share of the page: far less than a pixel on any screen.
const SHARE: f64 = 1e-5;

fn main() -> ExitCode {
    let paths = Vec::from_iter(std::env::args().skip(1));
    let (pairs @ [_, ..], []) = paths.as_chunks() else {
        eprint!("{HELP}");
        return ExitCode::FAILURE;
    };
    let mut code = ExitCode::SUCCESS;
    for [input, output] in pairs {
        if let Err(error) = expand(input, output) {
            eprintln!("expand: {input}: {error}");
            code = ExitCode::FAILURE;
        }
    }
    code
}

fn expand(input: &str, output: &str) -> Result<(), Box<dyn Error>> {
    let drawing = svg::read(&fs::read(input)?)?;
    let tolerance = SHARE * size(&drawing);
    // It keeps the page and the unit.
    let mut fills = drawing.filter(|_| false);
    for paint in drawing.painted(tolerance)? {
        if paint.is_masked {
            eprintln!("expand: {input}: a mask was not applied");
        }
        fills.push_region(&paint.region, Style::filled(paint.color), paint.shapes[0].layer())?;
    }
    let digits = (-tolerance.log10()).ceil() as usize;
    Ok(fs::write(output, svg::Writer::new().digits(digits).write(&fills, tolerance)?)?)
}

/// The longer side of the page, or else of the curves' box, or else 1.
fn size(drawing: &Drawing<2>) -> f64 {
    let boxes = drawing.shapes.iter().map(|shape| shape.curve.bounds());
    let bounds = drawing.page.or_else(|| boxes.reduce(|a, b| a.union(&b)));
    bounds.map(|bounds| bounds.size().max()).filter(|&size| size > 0.0).unwrap_or(1.0)
}
