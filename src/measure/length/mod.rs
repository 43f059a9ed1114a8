//! Arc length, by adaptive Gauss quadrature of the speed.
//!
//! A rule's own error estimate is fooled by the kink in the speed at a cusp and by the narrow peaks
//! of uneven weights, so it is believed only on a piece whose speed and weights vary little. The
//! rest is halved until a proved bound is met: that of the rule on any polynomial curve, or that
//! the length lies between the chord and the control polygon.

mod cubic;

use fearless_simd::{Simd, SimdBase, SimdFloat, SimdMask, dispatch, f64x8};

use self::cubic::{cubics_length, powers};
use super::finite;
use crate::bounds::Bounds;
use crate::curve::{Curve, Span, best_level};
use crate::limits::check_positive;
use crate::numeric::bezier::Bezier;
use crate::numeric::frame::LocalFrame;
use crate::numeric::quadrature::{ERROR_PER_RISE, integrate, inward, sample};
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
        let (mut spans, domain) = (self.basis().spans(), self.domain());
        let first = spans.next().unwrap_or(self.degree());
        let last = spans.next_back().unwrap_or(first);
        let tolerance = check_positive("tolerance", tolerance)?;
        self.length_on([first, last], [domain.start(), domain.end()], tolerance)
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
        if from == to {
            return Ok(T::zero());
        }
        self.length_on([self.basis().span(from), self.basis().span_left(to)], [from, to], tolerance)
    }

    /// The length between two parameters in order, whose spans are known.
    #[inline(never)]
    fn length_on(
        &self,
        [first, last]: [usize; 2],
        [from, to]: [T; 2],
        tolerance: f64,
    ) -> Result<T> {
        let points = &self.control_points()[first - self.degree()..=last];
        let frame = LocalFrame::around(&Bounds::around(points.iter().copied()));
        let budget = frame.local_distance(tolerance) / (last + 1 - first) as f64;
        let mut total = Sum::default();
        let spans = (first..=last).filter(|&index| self.knots()[index] < self.knots()[index + 1]);
        if self.is_cubic() {
            let (mut cubics, mut count) = ([[Vector::zeros(); 3]; 4], 0);
            for index in spans {
                cubics[count] = powers(&between(self.span_in(index, &frame), [from, to]));
                count += 1;
                if count == cubics.len() || index == last {
                    total.add(cubics_length(&cubics[..core::mem::take(&mut count)], budget));
                }
            }
        } else {
            for index in spans {
                total.add(bezier_length(&between(self.span(index, &frame), [from, to]), budget));
            }
        }
        finite("length", total.value * frame.unit)
    }
}

/// The part of a span that lies between two of the curve's parameters.
#[inline(always)]
fn between<T: Real, const D: usize, S: Storage<D>>(
    span: Span<D, S>,
    [from, to]: [T; 2],
) -> Bezier<D, S> {
    if span.range.start() < from.wide() || to.wide() < span.range.end() {
        span.bezier.part(span.fraction(from), span.fraction(to))
    } else {
        span.bezier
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

pub(super) fn bezier_length<const D: usize>(
    bezier: &Bezier<D, impl Storage<D>>,
    budget: f64,
) -> f64 {
    let mut total = 0.0;
    measure_pieces(bezier, [0.0, 1.0], budget, &mut |_, length| total += length);
    total
}

/// Cuts a Bézier into pieces that can be measured, and reports the range and length of each.
pub(super) fn measure_pieces<const D: usize>(
    bezier: &Bezier<D, impl Storage<D>>,
    [start, end]: [f64; 2],
    budget: f64,
    report: &mut impl FnMut([f64; 2], f64),
) {
    let allowed = allowance(budget, bezier.degree());
    let length = if bezier.degree() > 1 {
        dispatch!(best_level(), simd => by_quadrature(simd, bezier, allowed))
    } else {
        None
    };
    if let Some(length) = length.or_else(|| by_polygon(bezier, allowed)) {
        return report([start, end], length);
    }
    let t = bezier.middle();
    let (middle, [before, after]) = (start + t * (end - start), bezier.split(t));
    measure_pieces(&before, [start, middle], budget / 2.0, report);
    measure_pieces(&after, [middle, end], budget / 2.0, report);
}

/// The budget, but no less than the rounding that the control points carry, in local units.
#[inline(always)]
fn allowance(budget: f64, degree: usize) -> f64 {
    larger(budget, 2.0 * f64::EPSILON * degree as f64)
}

/// A zero of the speed that makes it vary more than this is too near for the rule.
const MAX_SPEED_SPREAD: f64 = 16.0;

/// Likewise a zero of the denominator.
const MAX_WEIGHT_SPREAD: f64 = 8.0;

/// How much Legendre coefficients shrink, at least, between the last ones seen and the first that
/// the rule misses, given the `spread` of the speed.
///
/// A nearly straight curve has a weak singularity at each zero of its speed, so small coefficients
/// need not shrink fast. For a quadratic hodograph the worst place for the zeros is beside the
/// middle, and gives this formula. A higher degree can hide zeros better, so it gets the worst case.
#[inline(always)]
fn least_decay(spread: f64) -> f64 {
    let root = ComplexField::sqrt(spread);
    let per_two_degrees = (root - 1.0) / (root + 1.0);
    let per_four = per_two_degrees * per_two_degrees;
    (per_four * per_four) * (per_four * per_four)
}

/// The margin on the estimate that the relative error is the square of the last coefficients.
const CAUTION: f64 = 32.0;

/// Whether the speed comes too near zero, given its least and greatest square. A `sharp` turn between
/// two nodes is a zero that the samples missed.
#[inline(always)]
fn is_kinked(sharp: bool, [least, most]: [f64; 2]) -> bool {
    sharp | (most >= least * (MAX_SPEED_SPREAD * MAX_SPEED_SPREAD))
}

/// Whether the `tail` of a smooth speed puts its `length` within what is `allowed`. The least and
/// greatest `squares` of the speed tell more if the hodograph is a quadratic.
#[inline(always)]
fn is_resolved([length, tail]: [f64; 2], squares: Option<[f64; 2]>, allowed: f64) -> bool {
    let passes = |decay: f64| tail * larger(decay * length, CAUTION * tail) <= allowed * length;
    // The worst case settles most pieces, without waiting for the roots of their own spread.
    passes(least_decay(MAX_SPEED_SPREAD))
        || squares
            .is_some_and(|[least, most]| passes(least_decay(ComplexField::sqrt(most / least))))
}

#[inline(always)]
fn by_quadrature<S: Simd, const D: usize>(
    simd: S,
    bezier: &Bezier<D, impl Storage<D>>,
    allowed: f64,
) -> Option<f64> {
    if bezier.is_rational() && bezier.weight_spread() > MAX_WEIGHT_SPREAD {
        return None;
    }
    scratch!(hodograph = [Vector::<D>::zeros(); bezier.hodograph_len()]);
    bezier.add_hodograph(hodograph);
    let zeros = [f64x8::splat(simd, 0.0); 2];
    let (mut squares, mut onward) = (zeros, zeros);
    for axis in 0..D {
        let samples = sample(simd, hodograph.iter().map(|vector| vector[axis]));
        let neighbours = inward(samples);
        for half in 0..2 {
            squares[half] = samples[half].mul_add(samples[half], squares[half]);
            onward[half] = samples[half].mul_add(neighbours[half], onward[half]);
        }
    }
    let (first, last) =
        (hodograph[0].norm_squared(), hodograph[hodograph.len() - 1].norm_squared());
    let least = smaller(squares[0].min(squares[1]).reduce_min(), smaller(first, last));
    let most = larger(squares[0].max(squares[1]).reduce_max(), larger(first, last));
    let sharp = onward[0].min(onward[1]).simd_lt(0.0).any_true();
    let kinked = is_kinked(sharp, [least, most]);
    if kinked && (bezier.is_rational() || worst_error_squared(hodograph) > allowed * allowed) {
        return None;
    }
    let mut speeds = [squares[0].sqrt(), squares[1].sqrt()];
    if bezier.is_rational() {
        let weights = sample(simd, bezier.controls.iter().map(|control| control.weight));
        for half in 0..2 {
            speeds[half] /= weights[half] * weights[half];
        }
    }
    let (estimate, squares) = (integrate(speeds), (hodograph.len() <= 3).then_some([least, most]));
    (kinked || is_resolved(estimate, squares, allowed)).then_some(estimate[0])
}

/// The square of a bound on the rule's error for a polynomial `hodograph` h, whatever kinks |h| has.
///
/// The second derivative of |h| is at least -|h″|, so adding max |h″| t² / 2, which the rule gets
/// right, makes it convex. Its slope then rises by at most |h′(0)| + |h′(1)| + max |h″|, and the
/// square of a sum of three is at most three times the sum of their squares.
#[inline(always)]
fn worst_error_squared<const D: usize>(hodograph: &[Vector<D>]) -> f64 {
    let last = hodograph.len() - 1;
    let slope = |from: usize| (hodograph[from + 1] - hodograph[from]).norm_squared();
    let bends = hodograph.windows(3).map(|row| (row[0] + row[2] - row[1] * 2.0).norm_squared());
    let bend = bends.fold(0.0, larger) * ((last - 1) * (last - 1)) as f64;
    let factor = ERROR_PER_RISE * last as f64;
    3.0 * factor * factor * (slope(0) + slope(last - 1) + bend)
}

fn by_polygon<const D: usize>(bezier: &Bezier<D, impl Storage<D>>, allowed: f64) -> Option<f64> {
    let chord = (bezier.end() - bezier.start()).norm();
    let polygon = bezier.polygon_length();
    (polygon - chord <= 2.0 * allowed).then_some((chord + polygon) / 2.0)
}
