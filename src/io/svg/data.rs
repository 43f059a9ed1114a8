//! Writing path data.

use alloc::format;
use alloc::string::String;

use crate::arcs::outline::{Leg, Outline};
use crate::arcs::trace::trace;
use crate::curve::Curve2;
use crate::prelude::*;

/// Path data for a curve, with every digit of its numbers.
///
/// Lines, quadratics, cubics and arcs of ellipses are exact to rounding. Any other segment becomes
/// cubics that are proved to be within `tolerance`, and so does an arc of an ellipse so thin that
/// its radii might not fix it that well. A jump starts a new subpath, and a closed curve ends in `Z`.
///
/// ```
/// let arch = deboor::Curve2::bezier([[0.0, 0.0], [1.0, 2.5], [2.0, 0.0]])?;
/// assert_eq!(deboor::io::svg::write_path(&arch, 1e-6)?, "M0 0Q1 2.5 2 0");
/// # Ok::<(), deboor::Error>(())
/// ```
///
/// # Errors
/// Those of [`Curve::approximate`](crate::Curve::approximate).
pub fn write_path(curve: &Curve2, tolerance: f64) -> Result<String> {
    Ok(path_data(&trace(curve, true, tolerance)?, exact))
}

/// How closely path data follow their curves.
#[derive(Clone, Copy)]
pub(super) struct Accuracy {
    pub tolerance: f64,
    /// How many there are after the decimal point, unless all are kept.
    pub digits: Option<usize>,
}

impl Accuracy {
    /// No `f64` has a digit that matters beyond this place.
    const LAST_DIGIT: usize = 324;

    /// The accuracy for curves that will be magnified by up to `factor`.
    pub fn magnified(self, factor: f64) -> Self {
        let more = factor.log10().ceil() as usize;
        let digits = self.digits.map(|digits| digits.saturating_add(more));
        Self { tolerance: self.tolerance / factor, digits }
    }

    /// The data of a curve. If it is `open`, they have no `Z`.
    pub fn data(self, curve: &Curve2, open: bool) -> Result<String> {
        let mut outlines = trace(curve, true, self.tolerance)?;
        // Rounding the ends and the angle of an ellipse moves it by more, the thinner it is.
        if self.digits.is_some() && outlines.iter().any(has_ellipse) {
            outlines = trace(curve, false, self.tolerance)?;
        }
        outlines.iter_mut().for_each(|outline| outline.closed &= !open);
        Ok(path_data(&outlines, |value| self.number(value)))
    }

    fn number(self, value: f64) -> String {
        let Some(digits) = self.digits else { return exact(value) };
        let digits = digits.min(Self::LAST_DIGIT);
        exact(format!("{value:.digits$}").parse().unwrap_or(value))
    }
}

/// Whether an outline has an arc whose radii differ by more than the rounding of far coordinates.
fn has_ellipse(outline: &Outline) -> bool {
    let starts = [outline.start].into_iter().chain(outline.segments.iter().map(|&(_, end)| end));
    starts.zip(&outline.segments).any(|(from, &(segment, to))| {
        let Leg::Arc { rise, .. } = segment else { return false };
        let [major, minor, _] = principal_axes((to - from) / 2.0, rise);
        major - minor.abs() > f64::EPSILON.sqrt() * major
    })
}

pub(super) fn list(numbers: &[f64]) -> String {
    numbers.iter().copied().map(exact).collect::<Vec<_>>().join(" ")
}

/// The shortest digits that give the same number again.
pub(super) fn exact(value: f64) -> String {
    let digits = format!("{:?}", value + 0.0);
    digits.strip_suffix(".0").map_or_else(|| digits.clone(), String::from)
}

pub(super) fn path_data(outlines: &[Outline], digits: impl Fn(f64) -> String) -> String {
    let mut data = String::new();
    let mut command = |letter: char, numbers: &[f64]| {
        data.push(letter);
        data += &numbers.iter().copied().map(&digits).collect::<Vec<_>>().join(" ");
    };
    for outline in outlines {
        let mut from = outline.start;
        command('M', &[from.x, from.y]);
        for &(segment, to) in &outline.segments {
            match segment {
                Leg::Line => command('L', &[to.x, to.y]),
                Leg::Quadratic(a) => command('Q', &[a.x, a.y, to.x, to.y]),
                Leg::Cubic(a, b) => command('C', &[a.x, a.y, b.x, b.y, to.x, to.y]),
                Leg::Arc { rise, half_sweep: [cos, sin] } => {
                    let half_chord = (to - from) / 2.0;
                    let [major, minor, degrees] = principal_axes(half_chord, rise);
                    let [large, positive] = [cos < 0.0, minor < 0.0].map(f64::from);
                    command(
                        'A',
                        &[major / sin, minor.abs() / sin, degrees, large, positive, to.x, to.y],
                    );
                }
            }
            from = to;
        }
        if outline.closed {
            command('Z', &[]);
        }
    }
    data
}

/// The radii and the angle of the ellipse `a cos θ + b sin θ`. The minor radius has the sign of `a × b`.
fn principal_axes(a: Vector<2>, b: Vector<2>) -> [f64; 3] {
    // The matrix with the columns a and b is the sum of a scaled rotation and a scaled reflection.
    let (turn, mirror) =
        ([(a.x + b.y) / 2.0, (a.y - b.x) / 2.0], [(a.x - b.y) / 2.0, (a.y + b.x) / 2.0]);
    let [turned, mirrored] = [turn, mirror].map(|[x, y]| x.hypot(y));
    let major = turned + mirrored;
    if turned.min(mirrored) <= 2.0 * f64::EPSILON * major {
        return [major, major.copysign(turned - mirrored), 0.0];
    }
    let angle = (turn[1].atan2(turn[0]) + mirror[1].atan2(mirror[0])) / 2.0;
    [major, (a / major).perp(&b), angle.to_degrees()]
}
