//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

use crate::drawing::{Outcome, distance};
use crate::gcode::Settings;

pub const HELP: &str = "\
Finds the parts in a DXF or SVG drawing, and the path that cuts them out to size:
half a kerf outside each outline, and half a kerf inside each hole.

Usage: toolpath [OPTIONS] [FILE [KERF [TOLERANCE]]]

  FILE       Without one, it cuts a part of its own
  KERF       The width of the cut. Default: 0.2 mm, or 1/500 of a drawing without a unit.
             At 0 the path follows the lines, and one that parts share is cut once
  TOLERANCE  How far the path may stray, and the widest gap that is closed.
             Default: a twentieth of the kerf, or of the default kerf if that is 0

Both are in the units of a DXF file, and in millimetres for an SVG file.

  --layer NAME    Takes only this layer. May be repeated
  --color COLOR   Takes only what is stroked or filled in this colour: a name of CSS,
                  ff0000, '#f00', or a number of DXF from 1 to 255. May be repeated
  --painted       Cuts around what a viewer shows, not along the lines: fills, hatches and
                  the width of strokes. With --color, only where that colour is on top
  --power S       The S word. Default: 1000, which is full power on Grbl as it comes
  --feed F        In millimetres a minute, also for a drawing in inches. Default: 600

Writes toolpath.dxf (R12), toolpath.nc (G-code) and toolpath.svg.
";

#[derive(Default)]
pub struct Options {
    pub path: Option<PathBuf>,
    pub kerf: Option<f64>,
    pub tolerance: Option<f64>,
    pub layers: Vec<String>,
    pub colors: Vec<String>,
    pub painted: bool,
    pub settings: Settings,
}

impl Options {
    pub fn parse(mut arguments: impl Iterator<Item = OsString>) -> Outcome<Self> {
        let mut options = Self::default();
        let mut positional = Vec::new();
        while let Some(argument) = arguments.next() {
            match argument.to_str() {
                Some(flag @ "--layer") => options.layers.push(name(flag, arguments.next())?),
                Some(flag @ ("--color" | "--colour")) => {
                    options.colors.push(name(flag, arguments.next())?);
                }
                Some("--painted") => options.painted = true,
                Some(flag @ "--power") => {
                    options.settings.power = not_negative(flag, "500", arguments.next())?;
                }
                Some(flag @ "--feed") => options.settings.feed = distance(flag, arguments.next())?,
                Some(flag) if flag.starts_with("--") => {
                    return Err(format!("there is no option {flag}; try --help").into());
                }
                _ => positional.push(argument),
            }
        }
        let mut positional = positional.into_iter();
        options.path = positional.next().map(PathBuf::from);
        if let Some(text) = positional.next() {
            options.kerf = Some(not_negative("the kerf", "0.2", Some(text))?);
        }
        if let Some(text) = positional.next() {
            options.tolerance = Some(distance("the tolerance", Some(text))?);
        }
        match positional.next() {
            Some(_) => Err("too many arguments; try --help".into()),
            None => Ok(options),
        }
    }
}

fn name(flag: &str, argument: Option<OsString>) -> Outcome<String> {
    Ok(argument.ok_or(format!("{flag} needs a name"))?.to_string_lossy().into_owned())
}

fn not_negative(what: &str, example: &str, argument: Option<OsString>) -> Outcome<f64> {
    let text = argument.ok_or(format!("{what} needs a number"))?;
    match text.to_str().and_then(|text| text.parse::<f64>().ok()) {
        Some(value) if value.is_finite() && value >= 0.0 => Ok(value.abs()),
        _ => {
            Err(format!("{what} needs 0 or a positive number such as {example}, not {text:?}")
                .into())
        }
    }
}
