//! Reading path data.

use alloc::format;
use core::mem;

use svgtypes::{PathParser, PathSegment};

use super::values::comma_hint;
use crate::arcs::outline::{Leg, Outline};
use crate::io::file::{Affine, Parsed};
use crate::prelude::*;
use crate::real::safe_norm;

/// The subpaths that draw something, up to the first error, and that error.
pub(super) fn parse(data: &str) -> (Vec<Outline>, Parsed<()>) {
    let (mut outlines, mut outcome) = (Vec::new(), Ok(()));
    let mut current = Outline::new(Vector::zeros());
    // The segment just drawn, whose last handle a smooth one reflects.
    let mut previous = Leg::Line;
    for (index, command) in PathParser::from(data).enumerate() {
        let command = match command {
            Ok(command) => command,
            Err(error) => {
                let (number, hint) = (index + 1, comma_hint(data));
                outcome =
                    Err(format!("command {number} of the path data fails: {error}{hint}").into());
                break;
            }
        };
        let from = current.end();
        let origin = if command.is_abs() { Vector::zeros() } else { from };
        let at = |x: f64, y: f64| origin + Vector::<2>::new(x, y);
        let mut begin = |start| outlines.push(mem::replace(&mut current, Outline::new(start)));
        let (segment, to) = match (command, mem::replace(&mut previous, Leg::Line)) {
            (PathSegment::MoveTo { x, y, .. }, _) => {
                begin(at(x, y));
                continue;
            }
            (PathSegment::ClosePath { .. }, _) => {
                if !current.closed {
                    current.close(Leg::Line);
                }
                continue;
            }
            (PathSegment::LineTo { x, y, .. }, _) => (Leg::Line, at(x, y)),
            (PathSegment::HorizontalLineTo { x, .. }, _) => {
                (Leg::Line, [origin.x + x, from.y].into())
            }
            (PathSegment::VerticalLineTo { y, .. }, _) => {
                (Leg::Line, [from.x, origin.y + y].into())
            }
            (PathSegment::CurveTo { x1, y1, x2, y2, x, y, .. }, _) => {
                (Leg::Cubic(at(x1, y1), at(x2, y2)), at(x, y))
            }
            (PathSegment::SmoothCurveTo { x2, y2, x, y, .. }, previous) => {
                let handle = if let Leg::Cubic(_, handle) = previous { handle } else { from };
                (Leg::Cubic(from + (from - handle), at(x2, y2)), at(x, y))
            }
            (PathSegment::Quadratic { x1, y1, x, y, .. }, _) => {
                (Leg::Quadratic(at(x1, y1)), at(x, y))
            }
            (PathSegment::SmoothQuadratic { x, y, .. }, previous) => {
                let handle = if let Leg::Quadratic(handle) = previous { handle } else { from };
                (Leg::Quadratic(from + (from - handle)), at(x, y))
            }
            (PathSegment::EllipticalArc { x, y, .. }, _) if at(x, y) == from => continue,
            (
                PathSegment::EllipticalArc {
                    rx, ry, x_axis_rotation, large_arc, sweep, x, y, ..
                },
                _,
            ) => (arc([from, at(x, y)], [rx, ry], x_axis_rotation, large_arc, sweep), at(x, y)),
        };
        if current.closed {
            outlines.push(mem::replace(&mut current, Outline::new(from)));
        }
        current.push(segment, to);
        previous = segment;
    }
    outlines.push(current);
    outlines.retain(|outline| !outline.segments.is_empty());
    (outlines, outcome)
}

/// The arc between distinct ends. It is `positive` if it turns from the x axis toward the y axis.
fn arc(
    [from, to]: [Vector<2>; 2],
    radii: [f64; 2],
    degrees: f64,
    large: bool,
    positive: bool,
) -> Leg {
    let [rx, ry] = radii.map(f64::abs);
    if rx == 0.0 || ry == 0.0 {
        return Leg::Line;
    }
    let turn = Affine::<2>::rotation(if rx == ry { 0.0 } else { degrees }).linear;
    let half_chord = turn.transpose() * (to - from) / 2.0;
    // On the unit circle that the ellipse is an image of, half the chord is the sine of half the sweep.
    let sin = half_chord.x.hypot(half_chord.y * (rx / ry)) / rx;
    // Radii that are too small grow until the arc is half a turn. The cosine would take the square
    // root of the ends' rounding, so radii within that of half the chord count as too small.
    let rounding = 2.0 * f64::EPSILON * (1.0 + from.amax().max(to.amax()) / safe_norm(&half_chord));
    let sin = if sin >= 1.0 - rounding.min(f64::EPSILON.sqrt()) { 1.0 } else { sin };
    if sin <= f64::EPSILON && !large {
        return Leg::Line;
    }
    let cos = ((1.0 - sin) * (1.0 + sin)).sqrt();
    let rise = turn * Vector::<2>::new(half_chord.y * (rx / ry), -half_chord.x * (ry / rx));
    let half_sweep = [if large { -cos } else { cos }, sin];
    Leg::Arc { rise: if positive { rise } else { -rise }, half_sweep }
}
