//! G-code for a laser or a torch, which M3 turns on and M5 off.

use deboor::arcs::Segment;
use deboor::nalgebra::{Point2, Vector2};

use crate::plan::{Cut, Kind};

/// In millimetres a minute. Set it for your machine and material.
const FEED: f64 = 600.0;

/// The program for some cuts, whose `unit` is in metres. Rounding takes a tenth of the tolerance.
///
/// G-code has only inches and millimetres, so any other unit is converted to millimetres.
pub fn program(cuts: &[Cut], unit: Option<f64>, tolerance: f64) -> String {
    let (units, scale, feed) = match unit {
        Some(0.0254) => ("G20", 1.0, FEED / 25.4),
        Some(metres) => ("G21", metres * 1000.0, FEED),
        None => ("(The drawing has no unit. Choose G20 or G21.)", 1.0, FEED),
    };
    let decimals = (40.0 / (tolerance * scale)).log10().ceil().clamp(4.0, 15.0) as usize;
    let mut pen = Pen { lines: Vec::new(), at: Point2::origin(), decimals };
    pen.lines.extend([units.into(), "G17 G90".into(), format!("F{feed:.1}")]);
    for cut in cuts {
        let what = match cut.kind {
            Kind::Hole => "hole",
            Kind::Shared => "shared line",
            Kind::Outline => "outline",
        };
        pen.lines.push(format!("(part {}: {what})", cut.part));
        pen.go("G0", cut.segments[0].start * scale, String::new());
        pen.lines.push("M3".into());
        for &Segment { start, end, bulge } in &cut.segments {
            pen.follow(Segment { start: start * scale, end: end * scale, bulge });
        }
        pen.lines.push("M5".into());
    }
    pen.lines.join("\n") + "\nM2\n"
}

struct Pen {
    lines: Vec<String>,
    /// Where the machine is, after rounding.
    at: Point2<f64>,
    decimals: usize,
}

impl Pen {
    fn step(&self) -> f64 {
        0.1_f64.powi(self.decimals as i32)
    }

    fn rounded(&self, vector: Vector2<f64>) -> Vector2<f64> {
        vector.map(|value| (value / self.step()).round() * self.step() + 0.0)
    }

    fn words(&self, [x, y]: [char; 2], vector: Vector2<f64>) -> String {
        let (vector, decimals) = (self.rounded(vector), self.decimals);
        format!(" {x}{:.decimals$} {y}{:.decimals$}", vector.x, vector.y)
    }

    fn go(&mut self, command: &str, to: Point2<f64>, rest: String) {
        self.lines.push(format!("{command}{}{rest}", self.words(['X', 'Y'], to.coords)));
        self.at = self.rounded(to.coords).into();
    }

    /// An arc whose ends round to one point would be a full circle to the machine, and one that is
    /// nearly full might be a sliver. So flat arcs become lines, and long ones are halved.
    fn follow(&mut self, segment: Segment<f64>) {
        let Segment { start, end, bulge } = segment;
        let rise = Vector2::new(end.y - start.y, start.x - end.x) * (bulge / 2.0);
        match segment.center().filter(|_| rise.norm() > 2.0 * self.step()) {
            Some(_) if bulge.abs() > 1.5 => {
                let (middle, bulge) = (start.lerp(&end, 0.5) + rise, (bulge.atan() / 2.0).tan());
                self.follow(Segment { start, end: middle, bulge });
                self.follow(Segment { start: middle, end, bulge });
            }
            Some(center) => {
                let command = if bulge > 0.0 { "G3" } else { "G2" };
                self.go(command, end, self.words(['I', 'J'], center - self.at));
            }
            None if self.rounded(end.coords) == self.at.coords => {}
            None => self.go("G1", end, String::new()),
        }
    }
}
