//! Roots of a polynomial in Bernstein form.
//!
//! There are no more roots than sign changes among the coefficients, and halving never adds a
//! change, even in floating point. So halving isolates the roots in bounded work, and Newton's
//! method, kept inside its bracket, polishes each.

use super::bernstein::{Coefficients, binomials, split};
use super::order::{Order, with_order};
use crate::prelude::*;

/// Roots that this many halvings have not parted are reported as one.
const MAX_HALVINGS: u32 = 400;

/// The roots strictly between 0 and 1, in order. Every change of sign is among them; a root at
/// which the polynomial only touches zero may be missing.
#[inline]
pub(crate) fn roots(coefficients: &[f64]) -> Coefficients {
    let mut found = Coefficients::new();
    each_root(coefficients, &mut |t| found.push(t));
    found
}

/// As [`roots`], handing each to `found`.
#[inline]
pub(crate) fn each_root(coefficients: &[f64], found: &mut dyn FnMut(f64)) {
    if let &[a, b, c] = coefficients {
        // In the odds t / (1 - t) this is a + 2b r + c r², whose roots are a / q and q / c.
        let discriminant = b * b - a * c;
        if discriminant.is_normal() {
            let q = -b - ComplexField::sqrt(discriminant).copysign(b);
            let (t, s) = (a / (a + q), q / (q + c));
            let both = if s < t { [s, t] } else { [t, s] };
            return both.into_iter().filter(|&t| 0.0 < t && t < 1.0).for_each(found);
        }
    }
    with_order!(coefficients.len() - 1, [3, 5], order => isolate(order, coefficients, [0.0, 1.0], MAX_HALVINGS, found));
}

fn isolate(
    order: impl Order,
    coefficients: &[f64],
    [start, end]: [f64; 2],
    halvings: u32,
    found: &mut dyn FnMut(f64),
) {
    let coefficients = &coefficients[..order.degree() + 1];
    let (mut changes, mut last) = (0, 0.0);
    for &value in coefficients {
        changes += u32::from((value < 0.0) & (last > 0.0) | (value > 0.0) & (last < 0.0));
        last = if value == 0.0 { last } else { value };
    }
    let middle = (start + end) / 2.0;
    if changes == 1 {
        // The control polygon crosses zero near the root.
        let sign = if last < 0.0 { -1.0 } else { 1.0 };
        let leg = coefficients
            .iter()
            .filter(|&&value| value * sign <= 0.0)
            .count()
            .clamp(1, order.degree())
            - 1;
        let guess = (leg as f64 + coefficients[leg] / (coefficients[leg] - coefficients[leg + 1]))
            / order.degree() as f64;
        let rising = |t| {
            let [value, slope] = value_and_slope(coefficients, t);
            [value * sign, slope * sign]
        };
        found(start + solve(rising, [0.0, 1.0], guess, 0.0) * (end - start));
    } else if changes > 1 && (halvings == 0 || middle == start || middle == end) {
        found(middle);
    } else if changes > 1 {
        let (mut before, mut after) = (order.buffer(0.0), order.buffer(0.0));
        let (before, after) = (before.as_mut(), after.as_mut());
        after.copy_from_slice(coefficients);
        split(before, after, 0.5);
        isolate(order, before, [start, middle], halvings - 1, found);
        if after[0] == 0.0 {
            found(middle);
        }
        isolate(order, after, [middle, end], halvings - 1, found);
    }
}

/// The last two points of de Casteljau's triangle give both, and Horner's scheme gives those.
#[inline(always)]
fn value_and_slope(coefficients: &[f64], t: f64) -> [f64; 2] {
    let degree = coefficients.len() - 1;
    let (mut low, mut high, mut power) = (coefficients[0], coefficients[1], 1.0);
    for (pair, binomial) in coefficients[1..].windows(2).zip(&binomials(degree - 1)[1..]) {
        power *= t;
        low = low * (1.0 - t) + pair[0] * (power * binomial);
        high = high * (1.0 - t) + pair[1] * (power * binomial);
    }
    [low * (1.0 - t) + high * t, (high - low) * degree as f64]
}

/// Where a function that is negative at `low` and positive at `high` comes within `enough` of
/// zero, or as near as the parameter allows. It returns its value and slope.
///
/// Newton's steps are taken while they stay in the bracket and shrink; otherwise it is halved.
#[inline]
pub(crate) fn solve(
    mut function: impl FnMut(f64) -> [f64; 2],
    [mut low, mut high]: [f64; 2],
    guess: f64,
    enough: f64,
) -> f64 {
    let mut t = if low < guess && guess < high { guess } else { (low + high) / 2.0 };
    let mut last_step = f64::INFINITY;
    for _ in 0..MAX_HALVINGS {
        let [value, slope] = function(t);
        if value.abs() <= enough {
            break;
        }
        *(if value < 0.0 { &mut low } else { &mut high }) = t;
        let step = value / slope;
        let next = t - step;
        // Each step doubles the digits, so after one this small and this much smaller all are right.
        if step.abs() <= (1e-9 * t.min(1.0 - t)).min(1e-3 * last_step) || next == t {
            return next.clamp(low, high);
        }
        let trusted = low < next && next < high && step.abs() <= 0.5 * last_step;
        let next = if trusted { next } else { (low + high) / 2.0 };
        if next == low || next == high {
            break;
        }
        (last_step, t) = ((next - t).abs(), next);
    }
    t
}
