//! Converts a drawing between DXF and SVG, to lines and arcs if asked.

mod drawing;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use deboor::io::{Drawing, dxf, svg};
use drawing::{Format, Input, Outcome, distance, print, share_of_size};

const HELP: &str = "\
Converts a DXF or SVG drawing to DXF or SVG, by the ending of OUT.

Usage: convert [OPTIONS] IN OUT

DXF gets lines, arcs, circles, ellipses and polylines wherever those are exact,
and splines for the rest. SVG is seen from above. From SVG, DXF is in millimetres.

Options:
  --arcs         Write nothing but lines and arcs. DXF is then R12
  --loose        As --arcs, with each line and arc by itself, as OpenSCAD needs them
  --chain GAP    First join pieces into contours, closing gaps up to GAP
  --tolerance T  How far a curve may move. Default: a millionth of the size
  -h, --help     Show this text

GAP and T are in the units of a DXF file, and in millimetres for an SVG file.
";

#[derive(Default)]
struct Options {
    paths: Vec<PathBuf>,
    arcs: bool,
    loose: bool,
    gap: Option<f64>,
    tolerance: Option<f64>,
}

fn main() -> ExitCode {
    drawing::exit_code("convert", run())
}

fn run() -> Outcome<()> {
    let (mut options, mut arguments) = (Options::default(), std::env::args_os().skip(1));
    while let Some(argument) = arguments.next() {
        match &*argument.to_string_lossy() {
            "-h" | "--help" => return print(|out| out.write_all(HELP.as_bytes())),
            "--arcs" => options.arcs = true,
            "--loose" => (options.arcs, options.loose) = (true, true),
            "--chain" => options.gap = Some(distance("--chain", arguments.next())?),
            "--tolerance" => options.tolerance = Some(distance("--tolerance", arguments.next())?),
            name if name.starts_with('-') => {
                return Err(format!("unknown option {name}; try --help").into());
            }
            _ => options.paths.push(argument.clone().into()),
        }
    }
    match &options.paths[..] {
        [input, output] => convert(input, output, &options),
        _ => Err("give the file to read and the file to write; try --help".into()),
    }
}

fn convert(input: &Path, output: &Path, options: &Options) -> Outcome<()> {
    let format = Format::of(output).ok_or("the file to write must end in .dxf or .svg")?;
    drawing::check_distinct([input, output])?;
    let mut model = Input::read(input)?.model()?;
    let tolerance = options.tolerance.unwrap_or_else(|| share_of_size(&model, 1e-6));
    if let Some(gap) = options.gap {
        model = model.chained(gap)?;
    }
    if options.loose || options.arcs && format == Format::Svg {
        model = as_arcs(&model, tolerance, options.loose)?;
    }
    let text = match format {
        Format::Svg => svg::write(&model.to_page()?, tolerance)?,
        Format::Dxf if options.arcs => dxf::write_arcs(&model, tolerance)?,
        Format::Dxf => dxf::write_native(&model)?,
    };
    drawing::save(output, &text)?;
    print(|out| {
        writeln!(out, "wrote {} curves to {}", model.shapes.len(), output.display())?;
        drawing::list_skipped(out, &model)
    })
}

/// The drawing in lines and arcs at z = 0, each a shape of its own if they are to be `loose`.
fn as_arcs(model: &Drawing<3>, tolerance: f64, loose: bool) -> deboor::Result<Drawing<3>> {
    let mut result = model.filter(|_| false);
    for shape in model.to_plane(tolerance)?.shapes {
        for run in shape.curve.to_arcs(tolerance)?.chunk_by(|a, b| !loose && a.end == b.start) {
            let pieces =
                run.iter().map(|segment| segment.to_curve()).collect::<Result<Vec<_>, _>>()?;
            let curve = deboor::Curve::from_beziers(&pieces, tolerance)?;
            result.shapes.push(shape.with_curve(curve.with_dimension()));
        }
    }
    Ok(result)
}
