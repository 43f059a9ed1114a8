//! G-code for a laser or a torch, which M3 turns on and M5 off.

use deboor::arcs::Segment;
use deboor::nalgebra::{Point2, Vector2};

use crate::controller::{Controller, Units};
use crate::plan::{Cut, Kind};

/// How long the tool stays on a cut that is too small to move along, in seconds.
const PIERCE: f64 = 0.1;

/// The bulge of an arc of 225°. One that is nearly full might be taken for a sliver.
const MAX_BULGE: f64 = 1.5;

/// What depends on the machine and the material.
#[derive(Clone, Copy)]
pub struct Settings {
    /// The S word.
    pub power: f64,
    /// In millimetres a minute.
    pub feed: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Self { power: 1000.0, feed: 600.0 }
    }
}

pub fn program(cuts: &[Cut], controller: &Controller, settings: Settings) -> String {
    let units = match controller.units {
        Units::Inches => "G20",
        Units::Millimetres => "G21",
        Units::Unknown => "(The drawing has no unit. Choose G20 or G21.)",
    };
    let feed = settings.feed / controller.units.millimetres();
    let lines = vec![units.into(), "G17 G90".into(), format!("F{}", feed as f32)];
    let mut pen = Pen { controller, lines, at: Point2::origin() };
    for cut in cuts {
        pen.cut(cut, settings.power);
    }
    pen.lines.join("\n") + "\nM2\n"
}

struct Pen<'a> {
    controller: &'a Controller,
    lines: Vec<String>,
    /// Where the machine is, after rounding.
    at: Point2<f64>,
}

impl Pen<'_> {
    fn cut(&mut self, cut: &Cut, power: f64) {
        let what = match cut.kind {
            Kind::Hole => "hole",
            Kind::Shared => "shared line",
            Kind::Outline => "outline",
        };
        let scale = self.controller.scale;
        self.lines.push(format!("(part {}: {what})", cut.part));
        self.go("G0", cut.segments[0].start * scale, "");
        self.lines.push(format!("M3 S{power}"));
        let before = self.lines.len();
        for &Segment { start, end, bulge } in &cut.segments {
            self.follow(Segment { start: start * scale, end: end * scale, bulge });
        }
        if self.lines.len() == before {
            // Grbl keeps a laser off for as long as the last move was a G0.
            self.go("G1", self.at, "");
            self.lines.push(format!("G4 P{PIERCE}"));
        }
        self.lines.push("M5".into());
    }

    fn rounded(&self, vector: Vector2<f64>) -> Vector2<f64> {
        let step = self.controller.step();
        vector.map(|value| (value / step).round() * step + 0.0)
    }

    fn words(&self, [x, y]: [char; 2], vector: Vector2<f64>) -> String {
        let vector = self.rounded(vector);
        let decimals = self.controller.decimals;
        format!(" {x}{:.decimals$} {y}{:.decimals$}", vector.x, vector.y)
    }

    fn go(&mut self, command: &str, to: Point2<f64>, rest: &str) {
        self.lines.push(format!("{command}{}{rest}", self.words(['X', 'Y'], to.coords)));
        self.at = self.rounded(to.coords).into();
    }

    /// An arc that the controller does not take is halved until it does, or a line is near enough.
    fn follow(&mut self, segment: Segment<f64>) {
        let Segment { start, end, bulge } = segment;
        let rise = Vector2::new(end.y - start.y, start.x - end.x) * (bulge / 2.0);
        // An arc whose ends round to one point would be a full circle to the machine.
        let is_flat = rise.norm() <= 2.0 * self.controller.step();
        let is_arc = !is_flat && bulge.abs() <= MAX_BULGE && self.controller.takes(&segment);
        if let Some(center) = segment.center().filter(|_| is_arc) {
            let command = if bulge > 0.0 { "G3" } else { "G2" };
            self.go(command, end, &self.words(['I', 'J'], center - self.at));
        } else if !is_flat && rise.norm() > self.controller.stray(&segment) {
            let middle = start.lerp(&end, 0.5) + rise;
            let bulge = (bulge.atan() / 2.0).tan();
            self.follow(Segment { start, end: middle, bulge });
            self.follow(Segment { start: middle, end, bulge });
        } else if self.rounded(end.coords) != self.at.coords {
            self.go("G1", end, "");
        }
    }
}
