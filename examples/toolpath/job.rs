//! The cutting of one sheet, and the three files that show it.

use deboor::io::svg::Plot;
use deboor::io::{Color, Drawing, Parts, Shape, dxf};
use deboor::{Curve2, Result};

use crate::controller::Controller;
use crate::gcode::{self, Settings};
use crate::lines::Lines;
use crate::pick;
use crate::plan::{Cut, Kind, Plan};

pub struct Job {
    pub sheet: Drawing<2>,
    /// How many curves were left out because they are not level.
    pub tilted: usize,
    /// How many paints were taken without their masks.
    pub masked: usize,
    /// How many lines were left out of the paint because they have no width.
    pub thin: usize,
    pub parts: Parts,
    pub lines: Lines,
    pub plan: Plan,
    pub kerf: f64,
    pub tolerance: f64,
}

impl Job {
    pub fn new(model: &Drawing<3>, kerf: f64, tolerance: f64) -> Result<Self> {
        let sheet = pick::level(model, tolerance)?;
        let tilted = model.shapes.len() - sheet.shapes.len();
        let parts = sheet.parts(tolerance)?;
        let lines = Lines::new(&parts, tolerance)?;
        let plan = Plan::new(&parts, &lines.shared, kerf, tolerance)?;
        Ok(Self { sheet, tilted, masked: 0, thin: 0, parts, lines, plan, kerf, tolerance })
    }

    pub fn controller(&self) -> Controller {
        Controller::new(&self.plan.cuts, self.sheet.unit, self.tolerance)
    }

    pub fn gcode(&self, settings: Settings) -> String {
        gcode::program(&self.plan.cuts, &self.controller(), settings)
    }

    fn curve(&self, cut: &Cut) -> Result<Curve2> {
        let pieces = cut.segments.iter().map(|segment| segment.to_curve());
        Curve2::from_beziers(&pieces.collect::<Result<Vec<_>>>()?, self.tolerance)
    }

    pub fn dxf(&self) -> Result<String> {
        let shape = |cut: &Cut| {
            let layer = if cut.kind == Kind::Hole { "HOLES" } else { "OUTLINES" };
            Ok(Shape::from(self.curve(cut)?).with_layer(layer))
        };
        let mut paths = self.plan.cuts.iter().map(shape).collect::<Result<Drawing<2>>>()?;
        paths.unit = self.sheet.unit;
        dxf::write_arcs(&paths, 0.1 * self.tolerance)
    }

    pub fn picture(&self) -> Result<String> {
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
}
