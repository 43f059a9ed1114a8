//! The centroid, by Green's theorem: the triangle from the origin to `C` and `C + dC` has the area
//! `C × dC / 2`, and its centroid at `2 C / 3`.

use super::Region;
use super::assemble::Extent;
use crate::contour::Contour;
use crate::numeric::bezier::Bezier;
use crate::numeric::quadrature::gauss_legendre;
use crate::prelude::*;

/// With weights this even, the poles of a rational span are so far off that a dozen more nodes than
/// its numerator needs leave an error below rounding.
const EVEN_WEIGHTS: f64 = 1.25;
const SPARE_NODES: usize = 12;

/// Enough halvings to even out the most uneven weights.
const MAX_DEPTH: u32 = 400;

impl<T: Real> Region<T> {
    /// The centre of the area, to rounding, unless the region is empty.
    pub fn centroid(&self) -> Option<Point<T, 2>> {
        let edges = self.contours.iter().flat_map(Contour::edges);
        let degree = edges.clone().map(|edge| edge.degree()).max()?;
        let (frame, rule) =
            (Extent::of(edges.clone()).frame(), gauss_legendre(3 * degree / 2 + SPARE_NODES));
        let spans = edges.flat_map(|edge| edge.spans(&frame));
        let total: Vector<3> = spans.map(|span| moments(&span.bezier, &rule, MAX_DEPTH)).sum();
        let center = total.xy() * (2.0 / 3.0 / total.z);
        Some(frame.global(&center.map(|x| if x.is_finite() { x.clamp(-2.0, 2.0) } else { 0.0 })))
    }
}

/// The integrals of `x`, `y` and 1, each times `C × C′`.
fn moments(bezier: &Bezier<2>, rule: &[(f64, f64)], depth: u32) -> Vector<3> {
    if bezier.rational && bezier.weight_spread() > EVEN_WEIGHTS && depth > 0 {
        return bezier
            .split(bezier.middle())
            .iter()
            .map(|half| moments(half, rule, depth - 1))
            .sum();
    }
    let term = |&(t, weight): &(f64, f64)| {
        let [point, derivative] = bezier.jet(t);
        point.push(1.0) * (point.perp(&derivative) * weight)
    };
    rule.iter().map(term).sum()
}
