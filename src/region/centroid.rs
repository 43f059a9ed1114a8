//! The centroid, by Green's theorem: the triangle from the origin to `C` and `C + dC` has the area
//! `C × dC / 2`, and its centroid at `2 C / 3`.

use super::Region;
use super::extent::Extent;
use crate::contour::Contour;
use crate::measure::Rule;
use crate::numeric::bezier::Bezier;
use crate::prelude::*;

impl<T: Real> Region<T> {
    /// The centre of the area, to rounding, unless the region is empty.
    pub fn centroid(&self) -> Option<Point<T, 2>> {
        let edges = self.contours.iter().flat_map(Contour::edges);
        let degree = edges.clone().map(|edge| edge.degree()).max()?;
        let (frame, rule) = (Extent::of(edges.clone()).frame(), Rule::new(3 * degree));
        let spans = edges.flat_map(|edge| edge.spans(&frame));
        let total: Vector<3> = spans.map(|span| rule.integrate(&span.bezier, &moments)).sum();
        let center = total.xy() * (2.0 / 3.0 / total.z);
        Some(frame.global(&center.map(|x| if x.is_finite() { x.clamp(-2.0, 2.0) } else { 0.0 })))
    }
}

/// `x`, `y` and 1, each times `C × C′`, whose integrals do not depend on the pace of the parameter.
fn moments(bezier: &Bezier<2>, t: f64, _: f64) -> Vector<3> {
    let [point, derivative] = bezier.jet(t);
    point.push(1.0) * point.perp(&derivative)
}
