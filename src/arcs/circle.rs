//! The proof that a curve follows a circle or a line.
//!
//! A circle is held by a point `A`, the tangent `t` there and the curvature `k`, so that a line is
//! no special case. With `n` the normal, `f(P) = k |P - A|² / 2 - n · (P - A)` is `k d² / 2 - d` at
//! the distance `d` on its left. Along a Bézier curve `f` is rational, and its Bernstein
//! coefficients bound it. If the curve also never runs backwards, then it passes every normal of
//! the arc between its ends, and the bound on the distance holds in both directions.

use super::segment::left;
use crate::numeric::bernstein::{Coefficients, product};
use crate::numeric::bezier::{Bezier, Vectors};
use crate::prelude::*;
use crate::real::direction;

/// After this many halvings the coefficients exceed the values by a thousandth of what they did.
const MAX_HALVINGS: u32 = 5;

#[derive(Clone, Copy, Debug)]
pub(super) struct Circle {
    pub origin: Vector<2>,
    pub tangent: Vector<2>,
    pub curvature: f64,
}

/// How far a curve may stray from a circle, and how far rounding may make it seem to run backwards.
#[derive(Clone, Copy, Debug)]
pub(super) struct Band {
    pub width: f64,
    pub rounding: f64,
}

impl Circle {
    /// The line from one point toward another; along x if they are one.
    pub fn line(origin: Vector<2>, toward: Vector<2>) -> Self {
        let tangent = direction(&(toward - origin)).unwrap_or_else(Vector::x);
        Self { origin, tangent, curvature: 0.0 }
    }

    /// The circle that leaves `origin` along the unit `tangent`, and passes another point.
    pub fn leaving(origin: Vector<2>, tangent: Vector<2>, through: Vector<2>) -> Option<Self> {
        let chord = through - origin;
        let curvature = 2.0 * tangent.perp(&chord) / chord.norm_squared();
        curvature.is_finite().then_some(Self { origin, tangent, curvature })
    }

    /// The circle that passes three distinct points in this order.
    pub fn through(origin: Vector<2>, first: Vector<2>, second: Vector<2>) -> Option<Self> {
        // Inversion about the origin makes it a line, parallel to its tangent there.
        let (a, b) = (first - origin, second - origin);
        let tangent = direction(&(a * b.norm_squared() - b * a.norm_squared()))?;
        Self::leaving(
            origin,
            tangent,
            if a.norm_squared() > b.norm_squared() { first } else { second },
        )
    }

    /// The direction of travel beside `point`. On the circle it has unit length.
    fn heading(&self, point: &Vector<2>) -> Vector<2> {
        self.tangent + left(&(point - self.origin)) * self.curvature
    }

    /// About the distance of a point near the circle.
    pub fn miss(&self, point: &Vector<2>) -> f64 {
        let offset = point - self.origin;
        (self.curvature / 2.0 * offset.norm_squared() - self.tangent.perp(&offset)).abs()
    }

    /// The point at a signed sweep from the origin, if this is no line.
    pub fn at(&self, sweep: f64) -> Vector<2> {
        let (sin, cos) = (sweep / 2.0).sin_cos();
        self.origin
            + (self.tangent * cos + left(&self.tangent) * sin) * (2.0 * sin / self.curvature)
    }

    /// The signed angle that the curves sweep, if they run onward within the band.
    pub fn follow<'a>(
        &self,
        curves: impl IntoIterator<Item = &'a Bezier<2>>,
        band: Band,
    ) -> Option<f64> {
        let width = band.width.min(0.5 / self.curvature.abs());
        let band = Band { width: width * (1.0 - self.curvature.abs() * width / 2.0), ..band };
        curves.into_iter().map(|curve| self.follow_one(curve, band, MAX_HALVINGS)).sum()
    }

    fn follow_one(&self, curve: &Bezier<2>, band: Band, halvings: u32) -> Option<f64> {
        let (start, end) = (curve.start(), curve.end());
        if self.miss(&start).max(self.miss(&end)) > band.width {
            return None;
        }
        let (from, to) = (self.heading(&start), self.heading(&end));
        if from.dot(&to) > 0.0 && self.holds(curve, band.width) && self.leads(curve, band.rounding)
        {
            // This is `from.perp(&to)`, without the cancellation.
            return Some((self.curvature * from.dot(&(end - start))).atan2(from.dot(&to)));
        }
        let halves = curve.split(curve.middle());
        halves.iter().map(|half| self.follow_one(half, band, halvings.checked_sub(1)?)).sum()
    }

    /// Whether the coefficients of `f` along a curve are within `limit`.
    fn holds(&self, curve: &Bezier<2>, limit: f64) -> bool {
        if self.curvature == 0.0 {
            return curve.points().all(|point| self.miss(&point) <= limit);
        }
        let (offsets, weights): (Vectors<2>, Coefficients) = (curve.controls.iter())
            .map(|control| {
                (Vector::from(control.coords) - self.origin * control.weight, control.weight)
            })
            .unzip();
        let normal = left(&self.tangent);
        let factors: Vectors<2> = (offsets.iter().zip(&weights))
            .map(|(offset, &weight)| offset * (self.curvature / 2.0) - normal * weight)
            .collect();
        let values = product(&offsets, &factors, |a, b| a.dot(&b));
        let squares = product(&weights, &weights, |a, b| a * b);
        values.iter().zip(&squares).all(|(value, square)| value.abs() <= limit * square)
    }

    /// Whether every leg of a curve points onward, as seen from every control point.
    fn leads(&self, curve: &Bezier<2>, rounding: f64) -> bool {
        let mut legs = curve.points().zip(curve.points().skip(1)).map(|(from, to)| to - from);
        legs.all(|leg| curve.points().all(|point| leg.dot(&self.heading(&point)) >= -rounding))
    }
}
