//! What kind of curve this is, read from its data.

use core::iter;

use super::Curve;
use crate::bounds::Bounds;
use crate::knots::Domain;
use crate::limits::check_positive;
use crate::prelude::*;
use crate::real::{safe_norm, widen};

/// # Structure
impl<T: Real, const D: usize> Curve<T, D> {
    /// The point at the start of the domain.
    pub fn start(&self) -> Point<T, D> {
        self.point_at(self.domain().start())
    }

    /// The point at the end of the domain.
    pub fn end(&self) -> Point<T, D> {
        self.point_at(self.domain().end())
    }

    /// The ranges between consecutive distinct knots: on each, the curve is one smooth piece.
    pub fn segments(&self) -> impl DoubleEndedIterator<Item = Domain<T>> + '_ {
        let knots = self.knots();
        self.basis.spans().map(|span| Domain::between(knots[span], knots[span + 1]))
    }

    /// The points at which the segments start, and then the curve's end.
    pub fn knot_points(&self) -> impl Iterator<Item = Point<T, D>> + '_ {
        let starts = self.basis.spans().map(|span| self.point_on(span, self.knots()[span]));
        starts.chain(iter::once_with(|| self.end()))
    }

    /// How many derivatives the knots guarantee to be continuous at `u`: degree − multiplicity.
    ///
    /// 0 allows a corner and −1 a jump. It is `None` unless `u` is a knot of the domain.
    pub fn continuity(&self, u: T) -> Option<isize> {
        let multiplicity = self.knots().multiplicity(u);
        (multiplicity > 0 && self.domain().contains(u))
            .then(|| self.degree() as isize - multiplicity as isize)
    }

    /// Whether the curve has weights.
    pub fn is_rational(&self) -> bool {
        self.weights.is_some()
    }

    /// Whether the first and the last knot each stand `degree + 1` times, so that the curve starts
    /// and ends at its end control points.
    pub fn is_clamped(&self) -> bool {
        let (knots, domain) = (self.knots(), self.domain());
        knots[0] == domain.start() && knots[knots.len() - 1] == domain.end()
    }

    /// Whether the ends meet, to rounding.
    pub fn is_closed(&self) -> bool {
        // Around a smooth seam the ends meet by construction, however the knots were rounded.
        self.ends_meet() || self.wraps() && self.continuity(self.domain().start()) >= Some(0)
    }

    /// Whether the curve is closed by repetition: its first `degree` points and weights come again
    /// at the end, and its knot gaps repeat, to the knots' rounding.
    pub fn is_periodic(&self) -> bool {
        self.wraps() && self.is_closed()
    }

    /// The box of the control points. It holds the curve and is cheap, but seldom tight.
    pub fn control_bounds(&self) -> Bounds<T, D> {
        Bounds::around(self.points.iter().copied())
    }

    pub(crate) fn check_closed(&self) -> Result<()> {
        let gap = || safe_norm(&(widen(&self.start()) - widen(&self.end())));
        if self.is_closed() { Ok(()) } else { Err(Error::NotClosed { gap: gap() }) }
    }

    fn ends_meet(&self) -> bool {
        // Each end is shaped by the points of one span, but was rounded at the curve's magnitude.
        let gap = (widen(&self.start()) - widen(&self.end())).amax();
        gap == 0.0 || gap <= 2.0 * self.resolution()
    }

    fn wraps(&self) -> bool {
        let (degree, knots) = (self.degree(), self.knots());
        let period = self.points.len() - degree;
        let largest = knots[0].abs().max(knots[knots.len() - 1].abs());
        // Four knots, each rounded a few times, make up a difference of two lengths.
        let slack = T::of(8.0 * T::PRECISION) * largest;
        let repeats =
            |i: usize| (knots[i + period] - knots[i] - self.domain().length()).abs() <= slack;
        (0..degree).all(|i| {
            self.points[i] == self.points[i + period] && self.weight(i) == self.weight(i + period)
        }) && (0..=2 * degree).all(repeats)
    }

    /// The bound on the rounding error of a coordinate of any point: `8 (degree + 1) ε M`.
    pub(crate) fn resolution(&self) -> f64 {
        resolution::<T>(self.degree(), self.control_bounds().magnitude())
    }

    /// Checks a user's tolerance, and raises it to what the coordinates can resolve.
    pub(crate) fn tolerance(&self, tolerance: T) -> Result<f64> {
        Ok(check_positive("tolerance", tolerance)?.max(self.resolution()))
    }
}

/// The bound on the rounding error of a point of a curve whose largest coordinate is `magnitude`.
#[inline]
pub(crate) fn resolution<T: Real>(degree: usize, magnitude: f64) -> f64 {
    8.0 * (degree + 1) as f64 * T::PRECISION * magnitude.max(T::MIN_NORMAL)
}
