//! A curve as lines, quadratics, cubics and elliptic arcs.
//!
//! Each span is taken at its true degree, so that a line which was raised to a cubic to join a path
//! is a line again. What no segment can say exactly is approximated by cubics.

use super::outline::{Leg, Outline};
use crate::curve::Curve2;
use crate::knots::Domain;
use crate::limits::check_count;
use crate::prelude::*;
use crate::real::safe_norm;

/// The outlines of a curve: one, and another after each jump. Without `arcs`, conics are approximated.
pub(crate) fn trace(curve: &Curve2, arcs: bool, tolerance: f64) -> Result<Vec<Outline>> {
    let tolerance = curve.tolerance(tolerance)?;
    let tracer = Tracer { arcs, rounding: curve.resolution(), tolerance };
    let (mut outlines, mut outline) = (Vec::new(), Outline::new(curve.start().coords));
    for (span, bezier) in curve.basis().spans().zip(curve.to_beziers()?) {
        if curve.jumps_before(span) {
            outlines.push(core::mem::replace(&mut outline, Outline::new(bezier.start().coords)));
        }
        tracer.append(&bezier, &mut outline)?;
        check_count("number of segments", outline.segments.len())?;
    }
    if outlines.is_empty() && curve.is_closed() {
        outline.snap_shut(0.0);
    }
    outlines.push(outline);
    Ok(outlines)
}

struct Tracer {
    arcs: bool,
    /// How far a span may move and still count as exact.
    rounding: f64,
    tolerance: f64,
}

impl Tracer {
    fn append(&self, bezier: &Curve2, outline: &mut Outline) -> Result<()> {
        let lowest = (1..bezier.degree().min(4))
            .find_map(|degree| bezier.reduce_degree(bezier.degree() - degree, self.rounding).ok());
        let lowest = lowest.as_ref().unwrap_or(bezier);
        let (points, end) = (lowest.control_points(), bezier.end().coords);
        // Weights in a geometric row change only the speed along a polynomial curve.
        let ratio = |i: usize| lowest.weight(i + 1) / lowest.weight(i);
        let polynomial =
            (1..lowest.degree()).all(|i| (ratio(i) / ratio(0) - 1.0).abs() <= 8.0 * f64::EPSILON);
        match points {
            [_] | [_, _] => outline.push(Leg::Line, end),
            [_, a, _] if polynomial => outline.push(Leg::Quadratic(a.coords), end),
            [_, a, b, _] if polynomial => outline.push(Leg::Cubic(a.coords, b.coords), end),
            [start, apex, _] if self.arcs => {
                let weight = (ratio(0) / ratio(1)).sqrt();
                match self.conic([start.coords, apex.coords, end], weight) {
                    Some(arcs) => outline.segments.extend(arcs),
                    None => self.approximate(bezier, outline)?,
                }
            }
            _ => self.approximate(bezier, outline)?,
        }
        Ok(())
    }

    /// The conic with the weights 1, `cos`, 1 as arcs, if it lies on an ellipse that is not too thin
    /// for its radii and its angle to fix it within the tolerance.
    fn conic(&self, points: [Vector<2>; 3], cos: f64) -> Option<Vec<(Leg, Vector<2>)>> {
        let [start, apex, end] = points;
        // Toward half a turn, the ends and radii fix an arc ever more weakly.
        if cos < 0.5 {
            let [before, after] = [start, end].map(|point| (point + apex * cos) / (1.0 + cos));
            let (middle, cos) = ((before + after) / 2.0, ((1.0 + cos) / 2.0).sqrt());
            let halves = [[start, before, middle], [middle, after, end]];
            return Some([self.conic(halves[0], cos)?, self.conic(halves[1], cos)?].concat());
        }
        let sin = (cos < 1.0).then(|| ((1.0 - cos) * (1.0 + cos)).sqrt())?;
        let (half_chord, height) = ((end - start) / 2.0, apex - (start + end) / 2.0);
        let rise = height * (cos / sin);
        let longer = safe_norm(&half_chord).max(safe_norm(&rise));
        // Within a factor of 2, this is the ratio of the ellipse's axes.
        let thinness = 1.0 / (half_chord / longer).perp(&(rise / longer)).abs();
        let error = 4.0 * f64::EPSILON * thinness * (safe_norm(&half_chord) + safe_norm(&height));
        (error <= self.tolerance).then(|| vec![(Leg::Arc { rise, half_sweep: [cos, sin] }, end)])
    }

    fn approximate(&self, bezier: &Curve2, outline: &mut Outline) -> Result<()> {
        // A path has no parameters, so a narrow span must not limit how finely it is followed.
        let bezier = bezier.with_domain(Domain::between(0.0, 1.0))?;
        for cubic in bezier.approximate(3, self.tolerance)?.to_beziers()? {
            let [a, b, end] = [1, 2, 3].map(|i| cubic.control_points()[i].coords);
            outline.push(Leg::Cubic(a, b), end);
        }
        Ok(())
    }
}
