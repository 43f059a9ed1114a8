//! From a drawing to the path of a cutter: R12 DXF, G-code and a picture.

mod bracket;
mod controller;
#[path = "../drawing/mod.rs"]
mod drawing;
mod gcode;
mod job;
mod lines;
mod options;
mod paint;
mod pick;
mod plan;
mod report;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::process::ExitCode;

use deboor::io::{Drawing, dxf};
use drawing::{Input, Outcome, print, save, share_of_size};
use job::Job;
use options::{HELP, Options};
use paint::Painted;

const OUTPUTS: [&str; 3] = ["toolpath.dxf", "toolpath.nc", "toolpath.svg"];

/// The default kerf in metres, and as a share of a drawing that has no unit.
const USUAL_KERF: f64 = 2e-4;
const USUAL_SHARE: f64 = 2e-3;

fn main() -> ExitCode {
    drawing::exit_code("toolpath", run())
}

fn run() -> Outcome<()> {
    if std::env::args_os().any(|argument| argument == "-h" || argument == "--help") {
        return print(|out| out.write_all(HELP.as_bytes()));
    }
    let options = Options::parse(std::env::args_os().skip(1))?;
    drawing::check_distinct(options.path.as_deref().into_iter().chain(OUTPUTS.map(Path::new)))?;
    let model = match &options.path {
        // A hatch is paint, but no line to cut.
        Some(path) if options.painted => {
            Input::read_with(path, dxf::Reader::new().hatches())?.model()?
        }
        Some(path) => Input::read(path)?.model()?,
        None => bracket::bracket()?,
    };
    let job = job(&model, &options)?;
    let texts = [job.dxf()?, job.gcode(options.settings), job.picture()?];
    for (name, text) in OUTPUTS.into_iter().zip(texts) {
        save(Path::new(name), &text)?;
    }
    print(|out| {
        job.describe(out)?;
        writeln!(out, "wrote {}", OUTPUTS.join(", "))
    })
}

fn job(model: &Drawing<3>, options: &Options) -> Outcome<Job> {
    let model = pick::on_layers(model, &options.layers)?;
    let colors = pick::colors(&model, &options.colors)?;
    let picked = pick::in_colors(&model, &colors);
    let usual_kerf =
        model.unit.map_or_else(|| share_of_size(&picked, USUAL_SHARE), |unit| USUAL_KERF / unit);
    let kerf = options.kerf.unwrap_or(usual_kerf);
    let tolerance = options.tolerance.unwrap_or(if kerf > 0.0 { kerf } else { usual_kerf } / 20.0);
    if options.painted {
        let Painted { model, masked, thin } = Painted::new(&model, &colors, tolerance)?;
        return Ok(Job { masked, thin, ..Job::new(&model, kerf, tolerance)? });
    }
    Ok(Job::new(&picked, kerf, tolerance)?)
}
