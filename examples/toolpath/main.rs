//! From a drawing to the path of a cutter: R12 DXF, G-code and a picture.

#[path = "../drawing/mod.rs"]
mod drawing;
mod gcode;
mod lines;
mod plan;
#[cfg(test)]
mod tests;

use std::f64::consts::{FRAC_PI_2, PI};
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use deboor::io::svg::Plot;
use deboor::io::{Color, Drawing, Parts, Shape, dxf};
use deboor::nalgebra::Point2;
use deboor::{Curve2, Result};
use drawing::{Input, Outcome, distance, print, save, share_of_size};
use lines::Lines;
use plan::{Cut, Kind, Plan};

const HELP: &str = "\
Finds the parts in a DXF or SVG drawing, and the path that cuts them out to size:
half a kerf outside each outline, and half a kerf inside each hole.

Usage: toolpath [FILE [KERF [TOLERANCE]]]

  FILE       Without one, it cuts a part of its own
  KERF       The width of the cut. Default: 0.2 mm, or 1/500 of a drawing without a unit.
             At 0 the path follows the lines, and one that parts share is cut once
  TOLERANCE  How far the path may stray, and the widest gap that is closed.
             Default: a twentieth of the kerf, or of the default kerf if that is 0

Both are in the units of a DXF file, and in millimetres for an SVG file.
Writes toolpath.dxf (R12), toolpath.nc (G-code) and toolpath.svg.
";

const OUTPUTS: [&str; 3] = ["toolpath.dxf", "toolpath.nc", "toolpath.svg"];

fn main() -> ExitCode {
    drawing::exit_code("toolpath", run())
}

fn run() -> Outcome<()> {
    if std::env::args_os().any(|argument| argument == "-h" || argument == "--help") {
        return print(|out| out.write_all(HELP.as_bytes()));
    }
    let mut arguments = std::env::args_os().skip(1);
    let path = arguments.next().map(PathBuf::from);
    let kerf = arguments.next().map(parse_kerf).transpose()?;
    let tolerance =
        arguments.next().map(|text| distance("the tolerance", Some(text))).transpose()?;
    if arguments.next().is_some() {
        return Err("too many arguments; try --help".into());
    }
    drawing::check_distinct(path.as_deref().into_iter().chain(OUTPUTS.map(Path::new)))?;
    let model = match &path {
        Some(path) => Input::read(path)?.model()?,
        None => bracket()?,
    };
    let usual_kerf = model.unit.map_or_else(|| share_of_size(&model, 2e-3), |metres| 2e-4 / metres);
    let kerf = kerf.unwrap_or(usual_kerf);
    let tolerance = tolerance.unwrap_or(if kerf > 0.0 { kerf } else { usual_kerf } / 20.0);
    let job = Job::new(&model, kerf, tolerance)?;
    for (name, text) in OUTPUTS.into_iter().zip([job.dxf()?, job.gcode(), job.picture()?]) {
        save(Path::new(name), &text)?;
    }
    print(|out| job.describe(out))
}

fn parse_kerf(text: OsString) -> Outcome<f64> {
    match text.to_str().and_then(|text| text.parse::<f64>().ok()) {
        Some(kerf) if kerf.is_finite() && kerf >= 0.0 => Ok(kerf.abs()),
        _ => Err(format!("the kerf needs 0 or a positive number such as 0.2, not {text:?}").into()),
    }
}

/// A plate of loose pieces in millimetres, with a hole that is too small to cut and an open line.
fn bracket() -> Result<Drawing<3>> {
    let curves = [
        Curve2::polyline([[0.0, 40.0], [0.0, 0.0], [60.0, 0.0]])?,
        Curve2::arc([60.0, 12.0], 12.0, -FRAC_PI_2, PI)?,
        Curve2::bezier([[60.0, 24.0], [35.0, 24.0], [35.0, 40.0], [16.0, 40.0]])?,
        Curve2::polyline([
            [0.0, 40.0],
            [6.0, 40.0],
            [6.0, 32.0],
            [10.0, 32.0],
            [10.0, 40.0],
            [16.0, 40.0],
        ])?,
        Curve2::circle([60.0, 12.0], 5.0)?,
        Curve2::ellipse([22.0, 15.0], [12.0, 0.0], [0.0, 8.0])?,
        Curve2::circle([22.0, 15.0], 4.0)?,
        Curve2::circle([44.0, 6.0], 0.05)?,
        Curve2::line([44.0, 12.0], [44.0, 20.0])?,
    ];
    let mut drawing = Drawing::from_iter(curves.map(|curve| curve.with_dimension()));
    drawing.unit = Some(0.001);
    Ok(drawing)
}

struct Job {
    sheet: Drawing<2>,
    /// How many curves were left out because they are not level.
    tilted: usize,
    parts: Parts,
    lines: Lines,
    plan: Plan,
    kerf: f64,
    tolerance: f64,
}

impl Job {
    fn new(model: &Drawing<3>, kerf: f64, tolerance: f64) -> Result<Self> {
        let sheet =
            model.filter(|shape| shape.curve.bounds().size().z <= tolerance).to_plane(tolerance)?;
        let tilted = model.shapes.len() - sheet.shapes.len();
        let parts = sheet.parts(tolerance)?;
        let lines = Lines::new(&parts, tolerance)?;
        let plan = Plan::new(&parts, &lines.shared, kerf, tolerance)?;
        Ok(Self { sheet, tilted, parts, lines, plan, kerf, tolerance })
    }

    fn gcode(&self) -> String {
        gcode::program(&self.plan.cuts, self.sheet.unit, self.tolerance)
    }

    fn curve(&self, cut: &Cut) -> Result<Curve2> {
        let pieces = cut.segments.iter().map(|segment| segment.to_curve());
        Curve2::from_beziers(&pieces.collect::<Result<Vec<_>>>()?, self.tolerance)
    }

    fn dxf(&self) -> Result<String> {
        let shape = |cut: &Cut| {
            let layer = if cut.kind == Kind::Hole { "HOLES" } else { "OUTLINES" };
            Ok(Shape::from(self.curve(cut)?).with_layer(layer))
        };
        let mut paths = self.plan.cuts.iter().map(shape).collect::<Result<Drawing<2>>>()?;
        paths.unit = self.sheet.unit;
        dxf::write_arcs(&paths, 0.1 * self.tolerance)
    }

    fn picture(&self) -> Result<String> {
        let mut plot = Plot::new();
        plot.size(1000, 800).title("blue: outlines, green: holes, red: not cut");
        plot.color(Color::GRAY).region(&self.parts.region);
        for cut in &self.plan.cuts {
            plot.color(if cut.kind == Kind::Hole { Color::GREEN } else { Color::BLUE })
                .curve(&self.curve(cut)?);
        }
        plot.color(Color::RED);
        plot.points(self.plan.closed_holes.iter().map(|(_, hole)| hole.bounds().center()));
        for &index in &self.lines.loose {
            let contour = &self.parts.report.contours[index];
            plot.points([contour.start(), contour.end()]).curve(&contour.to_curve()?);
        }
        plot.to_svg()
    }

    fn describe(&self, out: &mut dyn Write) -> io::Result<()> {
        let (report, plan) = (&self.parts.report, &self.plan);
        let at = |point: Point2<f64>| format!("({}, {})", point.x as f32, point.y as f32);
        let (kerf, tolerance) = (self.kerf as f32, self.tolerance as f32);
        let moves: usize = plan.cuts.iter().map(|cut| cut.segments.len()).sum();
        let parts = self.parts.pieces.len();
        let cuts = plan.cuts.len();
        writeln!(out, "kerf: {kerf}, tolerance: {tolerance}")?;
        writeln!(out, "parts: {parts}, cuts: {cuts}, lines and arcs: {moves}")?;
        for &index in &self.lines.loose {
            let contour = &report.contours[index];
            let [start, end] = [contour.start(), contour.end()].map(at);
            let first = &self.sheet.shapes[report.sources[index][0].index];
            let id = first.id().map(|id| format!(", at {id:?}")).unwrap_or_default();
            writeln!(out, "not cut: an open contour from {start} to {end}{id}")?;
        }
        for (part, hole) in &plan.closed_holes {
            let center = at(hole.bounds().center());
            writeln!(out, "not cut: the kerf closes the hole around {center} in part {part}")?;
        }
        let left_out = [
            (self.tilted, "out of the plane"),
            (self.parts.unseen.len(), "hidden or without paint"),
            (report.omitted.len(), "drawn twice or shorter than the tolerance"),
        ];
        for (count, reason) in left_out.into_iter().filter(|&(count, _)| count > 0) {
            writeln!(out, "not cut: curves that are {reason}: {count}")?;
        }
        let list =
            |centers: &[Point2<f64>]| Vec::from_iter(centers.iter().copied().map(at)).join(", ");
        for parts in self.lines.touching.iter().filter(|_| self.kerf > 0.0) {
            writeln!(
                out,
                "warning: the parts around {} touch, and are cut out as one; a kerf of 0 parts them",
                list(parts)
            )?;
        }
        for parts in &plan.crowded {
            writeln!(
                out,
                "warning: the parts around {} are less than a kerf apart, and will cut into each other",
                list(parts)
            )?;
        }
        if self.sheet.unit_is_assumed {
            writeln!(out, "warning: the file is in pixels; 96 to the inch were assumed")?;
        }
        drawing::list_skipped(out, &self.sheet)?;
        writeln!(out, "wrote {}", OUTPUTS.join(", "))
    }
}
