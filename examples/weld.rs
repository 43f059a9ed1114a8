//! Welds tightly set text into one outline, as a sign that is cut in one piece needs it.

#[path = "outlines/font.rs"]
mod font;
#[path = "outlines/text.rs"]
mod text;

use std::error::Error;
use std::process::ExitCode;
use std::{env, fs};

use deboor::io::{Color, Drawing, Style, dxf, svg};
use deboor::region::FillRule;
use deboor::{Curve2, Region};

const USAGE: &str = "usage: weld [TEXT] [FONT.ttf]
Writes weld.svg and weld.dxf, 50 mm to the em. The default font is DejaVu Sans.";

/// The share of its usual advance that each glyph gets.
const TIGHTNESS: f64 = 0.7;

/// The size of the font in metres.
const EM: f64 = 0.05;

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    if arguments.iter().any(|argument| argument == "--help" || argument == "-h") {
        println!("{USAGE}");
    } else if let Err(error) = run(&arguments) {
        eprintln!("weld: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn run(arguments: &[String]) -> Result<(), Box<dyn Error>> {
    if arguments.len() > 2 {
        return Err(format!("too many arguments; quote the text\n{USAGE}").into());
    }
    let bytes = text::load(arguments.get(1))?;
    let face = text::parse(&bytes)?;
    let glyphs = text::set(&face, arguments.first().map_or("deBoor", String::as_str), TIGHTNESS)?;

    let glyph = |contours: &Vec<Curve2>| Region::new(contours, FillRule::NonZero);
    let sign = Region::union_all(&glyphs.iter().map(glyph).collect::<Result<Vec<_>, _>>()?)?;
    if sign.is_empty() {
        return Err("the text has no outlines".into());
    }

    let mut drawing = Drawing::<3>::default();
    drawing.push_region(&sign, Style::filled(Color::BLUE), Some("sign"))?;
    drawing.unit = Some(EM / f64::from(face.units_per_em()));
    let drawing = drawing.to_unit(0.001)?;
    let picture = svg::write(&drawing.to_page()?, 1e-3)?;
    for (name, text) in [("weld.svg", picture), ("weld.dxf", dxf::write_arcs(&drawing, 0.01)?)] {
        fs::write(name, text).map_err(|error| format!("cannot write {name}: {error}"))?;
    }
    let (before, pieces) = (glyphs.iter().flatten().count(), sign.faces().count());
    println!(
        "contours: {before}; welded, pieces: {pieces}, holes: {}",
        sign.contours().len() - pieces
    );
    println!("wrote weld.svg and weld.dxf");
    Ok(())
}
