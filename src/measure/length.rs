//! Arc length, by adaptive Gauss quadrature of the speed.
//!
//! A rule's own error estimate is fooled by the kink in the speed at a cusp and by the narrow peaks
//! of uneven weights, so it is believed only on a piece whose speed and weights vary little. The
//! rest is halved until its chord and its control polygon, which enclose the length, agree.

use super::finite;
use crate::bounds::Bounds;
use crate::curve::Curve;
use crate::limits::check_positive;
use crate::numeric::bezier::Bezier;
use crate::numeric::frame::LocalFrame;
use crate::numeric::quadrature::{Samples, integrate, sample};
use crate::numeric::storage::{Storage, scratch};
use crate::prelude::*;
use crate::real::{larger, smaller};

/// # Length
impl<T: Real, const D: usize> Curve<T, D> {
    /// The length of the curve, within `tolerance`.
    ///
    /// The bound is a cautious estimate, not a proof. It holds at cusps and with uneven weights.
    ///
    /// ```
    /// let circle = deboor::Curve2::circle([0.0, 0.0], 1.0)?;
    /// assert!((circle.length(1e-12)? - std::f64::consts::TAU).abs() < 1e-12);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless the tolerance is finite and positive.
    pub fn length(&self, tolerance: T) -> Result<T> {
        self.length_between(self.domain().start(), self.domain().end(), tolerance)
    }

    /// The [`length`](Self::length) of the part between two parameters, in either order.
    ///
    /// # Errors
    /// [`Error::OutsideDomain`], or [`Error::InvalidArgument`] for the tolerance.
    pub fn length_between(&self, from: T, to: T, tolerance: T) -> Result<T> {
        self.domain().check(None, from)?;
        self.domain().check(None, to)?;
        let tolerance = check_positive("tolerance", tolerance)?;
        let (from, to) = (from.min(to), from.max(to));
        let (first, last) = (self.basis().span(from), self.basis().span_left(to));
        if from == to {
            return Ok(T::zero());
        }
        let points = &self.control_points()[first - self.degree()..=last];
        let frame = LocalFrame::around(&Bounds::around(points.iter().copied()));
        let budget = frame.local_distance(tolerance) / (last + 1 - first) as f64;
        let mut total = Sum::default();
        for index in (first..=last).filter(|&index| self.knots()[index] < self.knots()[index + 1]) {
            let mut span = self.span(index, &frame);
            if span.range.start() < from.wide() || to.wide() < span.range.end() {
                span.bezier = span.bezier.part(span.fraction(from), span.fraction(to));
            }
            total.add(bezier_length(&span.bezier, budget));
        }
        finite("length", total.value * frame.unit)
    }
}

/// Kahan's sum, whose error does not grow with the number of spans.
#[derive(Default)]
pub(super) struct Sum {
    pub value: f64,
    excess: f64,
}

impl Sum {
    pub fn add(&mut self, term: f64) {
        let (term, before) = (term - self.excess, self.value);
        self.value += term;
        self.excess = (self.value - before) - term;
    }
}

pub(super) fn bezier_length<const D: usize>(bezier: &Bezier<D>, budget: f64) -> f64 {
    let mut total = 0.0;
    measure_pieces(bezier, budget, &mut |_, length| total += length);
    total
}

/// Cuts a Bézier into pieces that can be measured, and reports the range and length of each.
pub(super) fn measure_pieces<const D: usize>(
    bezier: &Bezier<D>,
    budget: f64,
    report: &mut dyn FnMut([f64; 2], f64),
) {
    match bezier.as_cubic() {
        Some(cubic) => subdivide(&cubic, [0.0, 1.0], budget, report),
        None => subdivide(bezier, [0.0, 1.0], budget, report),
    }
}

fn subdivide<const D: usize>(
    bezier: &Bezier<D, impl Storage<D>>,
    [start, end]: [f64; 2],
    budget: f64,
    report: &mut dyn FnMut([f64; 2], f64),
) {
    // The control points carry rounding errors of this size, in local units.
    let allowed = budget.max(2.0 * f64::EPSILON * bezier.degree() as f64);
    let length = if bezier.degree() > 1 { by_quadrature(bezier, allowed) } else { None };
    if let Some(length) = length.or_else(|| by_polygon(bezier, allowed)) {
        return report([start, end], length);
    }
    let t = bezier.middle();
    let (middle, [before, after]) = (start + t * (end - start), bezier.split(t));
    subdivide(&before, [start, middle], budget / 2.0, report);
    subdivide(&after, [middle, end], budget / 2.0, report);
}

/// A zero of the speed that makes it vary more than this is too near for the rule.
const MAX_SPEED_SPREAD: f64 = 16.0;

/// Likewise a zero of the denominator.
const MAX_WEIGHT_SPREAD: f64 = 8.0;

/// With zeros no nearer than those allow, Legendre coefficients shrink by more than this between
/// the last ones seen and the first that the rule misses.
const LEAST_DECAY: f64 = 2e-4;

/// The margin on the estimate that the relative error is the square of the last coefficients.
const CAUTION: f64 = 8.0;

#[inline]
fn by_quadrature<const D: usize>(bezier: &Bezier<D, impl Storage<D>>, allowed: f64) -> Option<f64> {
    if bezier.is_rational() && bezier.weight_spread() > MAX_WEIGHT_SPREAD {
        return None;
    }
    scratch!(hodograph = [Vector::<D>::zeros(); bezier.hodograph_len()]);
    bezier.add_hodograph(hodograph);
    let mut speeds = Samples::default();
    for axis in 0..D {
        let samples = sample(hodograph.iter().map(|vector| vector[axis]));
        speeds.iter_mut().zip(samples).for_each(|(sum, value)| *sum += value * value);
    }
    let ends = [hodograph[0].norm_squared(), hodograph[hodograph.len() - 1].norm_squared()];
    let (mut least, mut most) = (ends, ends);
    for (i, &square) in speeds.iter().enumerate() {
        least[i % 2] = smaller(square, least[i % 2]);
        most[i % 2] = larger(square, most[i % 2]);
    }
    if larger(most[0], most[1]) >= MAX_SPEED_SPREAD * MAX_SPEED_SPREAD * smaller(least[0], least[1])
    {
        return None;
    }
    speeds.iter_mut().for_each(|speed| *speed = ComplexField::sqrt(*speed));
    if bezier.is_rational() {
        let weights = sample(bezier.controls.iter().map(|control| control.weight));
        speeds.iter_mut().zip(weights).for_each(|(speed, weight)| *speed /= weight * weight);
    }
    let [length, tail] = integrate(&speeds);
    (tail * larger(LEAST_DECAY * length, CAUTION * tail) <= allowed * length).then_some(length)
}

fn by_polygon<const D: usize>(bezier: &Bezier<D, impl Storage<D>>, allowed: f64) -> Option<f64> {
    let chord = (bezier.end() - bezier.start()).norm();
    let polygon = bezier.polygon_length();
    (polygon - chord <= 2.0 * allowed).then_some((chord + polygon) / 2.0)
}
