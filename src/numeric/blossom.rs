//! One span of a spline, through its blossom.
//!
//! A span of degree `p` depends on `p + 1` control points and on the `2p` knots around it, of which
//! `knots[p - 1]` and `knots[p]` are its ends. Control point `j` is the blossom at
//! `knots[j..j + p]`, and each step below exchanges one argument by linear interpolation. Every
//! divisor covers the span itself, so none is zero.

use core::ops::Mul;

use super::control::{Control, Mix, Number, Ratio};
use crate::prelude::*;

/// De Boor's algorithm: the value at `u`. It uses `controls` up.
#[inline(always)]
pub(crate) fn de_boor<N: Number, C: Mix<N>>(knots: &[N], controls: &mut [C], u: N) -> C {
    for level in 0..controls.len() - 1 {
        exchange(knots, controls, level, u);
    }
    controls[0]
}

/// One level of de Boor's triangle: gives each remaining control point the argument `u`.
///
/// With another `u` at each level from 0 to `p - 1`, `controls[0]` ends as the blossom at those.
#[inline(always)]
pub(crate) fn exchange<N: Number, C: Mix<N>>(knots: &[N], controls: &mut [C], level: usize, u: N) {
    let degree = controls.len() - 1;
    let (lows, highs) = (&knots[level..degree], &knots[degree..2 * degree - level]);
    let controls = &mut controls[..=degree - level];
    let mut left = controls[0];
    for j in 0..degree - level {
        let right = controls[j + 1];
        controls[j] = left.mix(right, Ratio::new(lows[j], u, highs[j]));
        left = right;
    }
}

/// Turns the span's control points into its Bernstein coefficients, in place.
///
/// An end at which the knots are already full keeps its control points exactly.
#[inline(always)]
pub(crate) fn to_bernstein<N: Number, C: Mix<N>>(knots: &[N], controls: &mut [C]) {
    let degree = controls.len() - 1;
    if degree < 2 {
        return;
    }
    let knots = &knots[..2 * degree];
    let (start, end) = (knots[degree - 1], knots[degree]);
    for level in 1..degree {
        for j in 0..degree - level {
            let ratio = Ratio::new(knots[j + level - 1], start, knots[j + degree]);
            controls[j] = controls[j].mix(controls[j + 1], ratio);
        }
    }
    for outer in (1..degree).rev() {
        let ratio = Ratio::new(knots[degree + outer], end, start);
        for j in outer + 1..degree + 1 {
            controls[j] = controls[j].mix(controls[j - 1], ratio);
        }
    }
}

/// Replaces the first `p` control points by those of the derivative, which has the knots
/// `knots[1..2p - 1]`.
#[inline(always)]
pub(crate) fn differentiate<T: Real, N, const D: usize, const WEIGHTED: bool>(
    knots: &[N],
    controls: &mut [Control<N, D, WEIGHTED>],
    one: N,
) where
    N: Number + Mul<T, Output = N>,
{
    let degree = controls.len() - 1;
    let numerator = one * T::of(degree as f64);
    for j in 0..degree {
        controls[j] =
            (controls[j + 1] - controls[j]) * (numerator / (knots[j + degree] - knots[j]));
    }
}

/// Turns the derivatives of a homogeneous point, from order 0 up, into those of the Cartesian one.
///
/// Leibniz's rule on `A = w C` gives `C⁽ᵏ⁾ = (A⁽ᵏ⁾ - Σ (k choose i) w⁽ⁱ⁾ C⁽ᵏ⁻ⁱ⁾) / w`, in which the
/// derivatives of `w` above `degree` vanish.
#[inline(always)]
pub(crate) fn quotient_rule<T: Real, N, const D: usize, const WEIGHTED: bool>(
    degree: usize,
    derivatives: &mut [Control<N, D, WEIGHTED>],
) where
    N: Number + Mul<T, Output = N>,
{
    for order in 0..derivatives.len() {
        let mut rest = Control { weight: derivatives[0].weight, ..derivatives[order] };
        let mut binomial = 1.0;
        for i in 1..order.min(degree) + 1 {
            binomial = binomial * (order + 1 - i) as f64 / i as f64;
            let factor = derivatives[i].weight * T::of(binomial);
            for axis in 0..D {
                rest.coords[axis] =
                    rest.coords[axis] - derivatives[order - i].coords[axis] * factor;
            }
        }
        derivatives[order].coords = rest.project();
    }
}
