//! What a controller can follow: its units, its digits, and the arcs that Grbl and LinuxCNC take.
//!
//! A program has a fifth of the tolerance: a twentieth for rounding, and the rest for an arc's
//! error, or for the lines that stand in for it. Up to half of that rest may go to `f32`.

use std::f64::consts::FRAC_1_SQRT_2;

use deboor::arcs::Segment;

use crate::plan::Cut;

/// Rounding an arc's ends and centre moves it by up to two steps of the last digit.
const STEPS_IN_TOLERANCE: f64 = 40.0;

/// The share of the tolerance by which a move may stray from its arc.
const STRAY: f64 = 0.15;

/// The share of the tolerance that rounding coordinates to `f32` may take out of `STRAY`.
const ROUNDING: f64 = STRAY / 2.0;

/// Grbl computes in `f32`.
const EPSILON: f64 = f32::EPSILON as f64;

/// Grbl turns an arc's radius twelve times between corrections, and each turn rounds it by up to
/// 3/4 of an epsilon. Reading the radius takes one more.
const DRIFT: f64 = 10.0 * EPSILON;

/// In millimetres. LinuxCNC refuses a radius under 0.00127, and rounding takes some of the rest.
const MIN_RADIUS: f64 = 0.002;

/// In millimetres. Beyond 100 m, `f32` parts an arc's two radii by enough to matter at any tolerance.
const MAX_RADIUS: f64 = 1e5;

/// Grbl stops with error 33 if an arc's two radii differ by both 0.005 mm and this share.
const MISMATCH: f64 = 0.005;
const MISMATCH_SHARE: f64 = 1e-3;

#[derive(Clone, Copy, PartialEq)]
pub enum Units {
    Inches,
    Millimetres,
    /// The limits are applied as if it were millimetres.
    Unknown,
}

impl Units {
    pub fn millimetres(self) -> f64 {
        if self == Self::Inches { 25.4 } else { 1.0 }
    }
}

pub struct Controller {
    pub units: Units,
    /// From the drawing's unit to the program's.
    pub scale: f64,
    pub decimals: usize,
    /// In the program's unit.
    pub tolerance: f64,
    /// Whether `f32` holds all coordinates within its share of the tolerance.
    pub fits_f32: bool,
}

impl Controller {
    /// The `unit` is in metres. G-code has only inches and millimetres, so any other is converted.
    pub fn new(cuts: &[Cut], unit: Option<f64>, tolerance: f64) -> Self {
        let (units, scale) = match unit {
            Some(0.0254) => (Units::Inches, 1.0),
            Some(metres) => (Units::Millimetres, metres * 1000.0),
            None => (Units::Unknown, 1.0),
        };
        // With four decimals of an inch, rounding alone can cause error 33.
        let fewest = if units == Units::Millimetres { 4.0 } else { 5.0 };
        let needed = (STEPS_IN_TOLERANCE / (tolerance * scale)).log10().ceil();
        let reach = cuts.iter().flat_map(|cut| &cut.segments).map(reach).fold(0.0, f64::max);
        Self {
            units,
            scale,
            decimals: needed.clamp(fewest, f64::DIGITS.into()) as usize,
            tolerance: tolerance * scale,
            fits_f32: rounding(reach) <= ROUNDING * tolerance,
        }
    }

    /// One unit in the last digit.
    pub fn step(&self) -> f64 {
        0.1_f64.powi(self.decimals as i32)
    }

    /// How far a move may stray from an arc, both in the program's unit.
    pub fn stray(&self, arc: &Segment<f64>) -> f64 {
        STRAY * self.tolerance - rounding(reach(arc)).min(ROUNDING * self.tolerance)
    }

    /// Whether an arc in the program's unit is accepted, and followed closely enough.
    pub fn takes(&self, arc: &Segment<f64>) -> bool {
        let Some(radius) = arc.radius() else { return false };
        let millimetres = self.units.millimetres();
        if !(MIN_RADIUS..=MAX_RADIUS).contains(&(radius * millimetres)) {
            return false;
        }
        // Where `f32` misses a coordinate by the whole tolerance, lines would be no better, so the
        // arc is written for a controller with `f64`.
        if EPSILON / 2.0 * reach(arc) > self.tolerance {
            return true;
        }
        // Each end is rounded in both coordinates, when it is read and when it is converted.
        let noise = 4.0 * EPSILON * reach(arc);
        let radii_agree = noise <= (MISMATCH / millimetres).max(MISMATCH_SHARE * radius);
        // Ends that run together, or change places, mean a full circle.
        let ends_differ = (arc.end - arc.start).norm() > 2.0 * noise;
        DRIFT * radius <= self.stray(arc) && radii_agree && ends_differ
    }
}

/// How far `f32` may move a point whose coordinates are up to `reach`.
fn rounding(reach: f64) -> f64 {
    FRAC_1_SQRT_2 * EPSILON * reach
}

/// The largest coordinate of a segment's ends.
fn reach(segment: &Segment<f64>) -> f64 {
    segment.start.coords.amax().max(segment.end.coords.amax())
}
