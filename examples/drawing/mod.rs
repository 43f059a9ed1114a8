//! What the examples that take a drawing share: its format, its file and their output.

use std::error::Error;
use std::ffi::OsString;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;
use std::{fs, process::ExitCode};

use deboor::io::{Drawing, dxf, svg};
use deboor::nalgebra::Matrix3x2;

pub type Outcome<X> = Result<X, Box<dyn Error>>;

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Dxf,
    Svg,
}

impl Format {
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "dxf" => Some(Self::Dxf),
            "svg" => Some(Self::Svg),
            _ => None,
        }
    }
}

/// A drawing of either format in space, with its coordinates as the file has them.
pub struct Input {
    pub drawing: Drawing<3>,
    pub format: Format,
}

impl Input {
    pub fn read(path: &Path) -> Outcome<Self> {
        Self::read_with(path, dxf::Reader::new())
    }

    pub fn read_with(path: &Path, reader: dxf::Reader) -> Outcome<Self> {
        let bytes = fs::read(path).map_err(|error| about(path, error))?;
        // Before the first tag or code there may be a byte-order mark, spaces and the zeros of UTF-16.
        let is_xml = bytes.iter().find(|byte| byte.is_ascii_graphic()) == Some(&b'<');
        let format = Format::of(path).unwrap_or(if is_xml { Format::Svg } else { Format::Dxf });
        let input = match format {
            Format::Dxf => reader.read(&bytes).map(|drawing| Self { drawing, format }),
            Format::Svg => Self::parse(&bytes, format),
        };
        Ok(input.map_err(|error| about(path, error))?)
    }

    pub fn parse(bytes: &[u8], format: Format) -> deboor::Result<Self> {
        let drawing = match format {
            Format::Dxf => dxf::read(bytes)?,
            Format::Svg => svg::read(bytes)?.transform_affine(&Matrix3x2::identity(), [0.0; 3])?,
        };
        Ok(Self { drawing, format })
    }

    /// The drawing with y pointing up. One from SVG is in millimetres, if it has a unit.
    pub fn model(&self) -> deboor::Result<Drawing<3>> {
        match self.format {
            Format::Dxf => Ok(self.drawing.clone()),
            Format::Svg => {
                let page = self.drawing.to_plane(f64::MAX)?;
                page.unit.map_or(Ok(page.clone()), |_| page.to_unit(0.001))?.to_model()
            }
        }
    }
}

/// A `share` of the size of a drawing, as a tolerance.
pub fn share_of_size<const D: usize>(drawing: &Drawing<D>, share: f64) -> f64 {
    let bounds = drawing.shapes.iter().map(|shape| shape.curve.bounds()).reduce(|a, b| a.union(&b));
    bounds.map_or(1.0, |bounds| (share * bounds.size().max()).max(f64::MIN_POSITIVE))
}

/// The number after the option `name`.
pub fn distance(name: &str, argument: Option<OsString>) -> Outcome<f64> {
    let text = argument.ok_or(format!("{name} needs a number"))?;
    let value = text.to_str().and_then(|text| text.parse::<f64>().ok());
    let value = value.filter(|value| value.is_finite() && *value > 0.0);
    Ok(value.ok_or(format!("{name} needs a positive number such as 0.01, not {text:?}"))?)
}

/// Refuses to write over a file that is read, or that is written already.
pub fn check_distinct<'a>(paths: impl IntoIterator<Item = &'a Path>) -> Outcome<()> {
    let real = |path: &Path| fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let paths: Vec<_> = paths.into_iter().map(real).collect();
    match (0..paths.len()).find(|&index| paths[..index].contains(&paths[index])) {
        Some(index) => {
            Err(format!("{} is named twice and would be overwritten", paths[index].display())
                .into())
        }
        None => Ok(()),
    }
}

pub fn save(path: &Path, text: &str) -> Outcome<()> {
    Ok(fs::write(path, text).map_err(|error| about(path, error))?)
}

fn about(path: &Path, error: impl Error) -> String {
    format!("{}: {error}", path.display())
}

/// A reader that leaves early, as `head` does, is no error.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

pub fn list_skipped<const D: usize>(out: &mut dyn Write, drawing: &Drawing<D>) -> io::Result<()> {
    if !drawing.skipped.is_empty() {
        writeln!(out, "skipped:")?;
    }
    drawing.skipped.to_string().lines().try_for_each(|line| writeln!(out, "  {line}"))
}

pub fn exit_code(program: &str, outcome: Outcome<()>) -> ExitCode {
    outcome.map(|()| ExitCode::SUCCESS).unwrap_or_else(|error| {
        eprintln!("{program}: {error}");
        ExitCode::FAILURE
    })
}
