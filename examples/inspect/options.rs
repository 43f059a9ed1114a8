//! The command line.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use crate::drawing::{Format, Outcome, check_distinct, distance};

pub const HELP: &str = "\
Lists the curves of a DXF or SVG file, each with its degree, length and box,
then whatever was skipped, the contours with their areas, and all intersections.

Usage: inspect [OPTIONS] [FILE]

Without FILE it takes a small drawing of its own.

Options:
  --picture OUT.svg   Draw the curves, open ends and intersections, seen from above
  --gap DISTANCE      Close gaps up to this. Default: 1e-5 of the size
  --convert OUT       Write the curves as DXF or SVG, by the ending of OUT.
                      SVG is seen from above, within a millionth of the size
  --no-intersections  Do not look for intersections
  -h, --help          Show this text
";

#[derive(Default)]
pub struct Options {
    pub input: Option<PathBuf>,
    pub picture: Option<PathBuf>,
    pub output: Option<(PathBuf, Format)>,
    pub gap: Option<f64>,
    pub intersect: bool,
}

impl Options {
    /// There are none if help was asked for.
    pub fn parse(mut arguments: impl Iterator<Item = OsString>) -> Outcome<Option<Self>> {
        let mut options = Self { intersect: true, ..Self::default() };
        while let Some(argument) = arguments.next() {
            let name = argument.to_string_lossy();
            let mut target = || -> Outcome<_> {
                let path =
                    PathBuf::from(arguments.next().ok_or(format!("{name} needs a file name"))?);
                let format = Format::of(&path)
                    .filter(|&format| name == "--convert" || format == Format::Svg);
                let endings = if name == "--convert" { ".dxf or .svg" } else { ".svg" };
                Ok((path, format.ok_or(format!("the file after {name} must end in {endings}"))?))
            };
            match &*name {
                "-h" | "--help" => return Ok(None),
                "--picture" => options.picture = Some(target()?.0),
                "--convert" => options.output = Some(target()?),
                "--gap" => options.gap = Some(distance("--gap", arguments.next())?),
                "--no-intersections" => options.intersect = false,
                _ if name.starts_with('-') => {
                    return Err(format!("unknown option {name}; try --help").into());
                }
                _ if options.input.is_some() => {
                    return Err("give one file at a time; try --help".into());
                }
                _ => options.input = Some(PathBuf::from(&argument)),
            }
        }
        let output = options.output.as_ref().map(|(path, _)| path);
        check_distinct(options.input.iter().chain(&options.picture).chain(output).map(Path::new))?;
        Ok(Some(options))
    }
}
