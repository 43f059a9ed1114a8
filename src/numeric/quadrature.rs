//! Gauss–Legendre quadrature on [0, 1], with an estimate of its error from the same samples.

use fearless_simd::{Simd, SimdBase, SimdFloat, f64x8};

use super::bernstein::binomials;
use crate::prelude::*;

const COUNT: usize = 16;

/// One number for each node: from 0 to the middle, and from 1 to the middle.
pub(crate) type Samples<S> = [f64x8<S>; 2];

/// The Legendre polynomials of degrees `n - 2`, `n - 1` and `n` at `x`.
const fn legendre(n: usize, x: f64) -> [f64; 3] {
    let (mut last, mut k) = ([0.0, 0.0, 1.0], 1.0);
    while k <= n as f64 {
        last = [last[1], last[2], ((2.0 * k - 1.0) * x * last[2] - (k - 1.0) * last[1]) / k];
        k += 1.0;
    }
    last
}

/// The node `index` on [-1, 1] of the rule with `count` nodes, and its weight on [0, 1].
const fn node(count: usize, index: usize) -> (f64, f64) {
    // The node is near -cos θ. Taylor's series gives that in a constant, where there is no `cos`.
    let angle = core::f64::consts::PI * (index as f64 + 0.75) / (count as f64 + 0.5);
    let (mut cos, mut k) = (1.0, 24.0);
    while k > 0.0 {
        cos = 1.0 - cos * angle * angle / (k * (k - 1.0));
        k -= 2.0;
    }
    let (mut x, mut slope, mut steps) = (-cos, 0.0, 0);
    while steps < 6 {
        let [_, below, value] = legendre(count, x);
        slope = count as f64 * (below - x * value) / (1.0 - x * x);
        x -= value / slope;
        steps += 1;
    }
    (x, 1.0 / ((1.0 - x * x) * slope * slope))
}

/// The `count` nodes and weights on [0, 1] that integrate every degree below `2 × count` exactly.
pub(crate) fn gauss_legendre(count: usize) -> Vec<(f64, f64)> {
    (0..count)
        .map(|index| node(count, index))
        .map(|(x, weight)| ((1.0 + x) / 2.0, weight))
        .collect()
}

/// The first half of the rule. The second is its mirror image.
struct Rule {
    /// The distances of each node from 0 and from 1.
    distances: [[f64; COUNT / 2]; 2],
    weights: [f64; COUNT / 2],
    /// The weights that give the integrand's last even and last odd Legendre coefficient.
    even: [f64; COUNT / 2],
    odd: [f64; COUNT / 2],
}

const RULE: Rule = {
    let zeros = [0.0; COUNT / 2];
    let mut rule = Rule { distances: [zeros; 2], weights: zeros, even: zeros, odd: zeros };
    let mut index = 0;
    while index < COUNT / 2 {
        let (x, weight) = node(COUNT, index);
        rule.distances[0][index] = (1.0 + x) / 2.0;
        rule.distances[1][index] = (1.0 - x) / 2.0;
        rule.weights[index] = weight;
        rule.even[index] = weight * legendre(COUNT, x)[0] * (2 * COUNT - 3) as f64;
        rule.odd[index] = weight * legendre(COUNT, x)[1] * (2 * COUNT - 1) as f64;
        index += 1;
    }
    rule
};

/// A node of the rule's first half, on [-1, 1], with its weights in [`integrate`].
pub(crate) struct Node {
    pub x: f64,
    pub weight: f64,
    pub even: f64,
    pub odd: f64,
}

/// From the end to the middle.
#[inline(always)]
pub(crate) fn nodes() -> impl Iterator<Item = Node> {
    (0..COUNT / 2).map(|i| Node {
        x: RULE.distances[0][i] - RULE.distances[1][i],
        weight: RULE.weights[i],
        even: RULE.even[i],
        odd: RULE.odd[i],
    })
}

/// On a convex integrand the rule errs by at most this times the rise of its slope: the most that it
/// errs on a unit ramp, which is on one that starts at a middle node (Peano's kernel).
pub(crate) const ERROR_PER_RISE: f64 = 7.5e-4;

/// A polynomial in Bernstein form at every node.
#[inline(always)]
pub(crate) fn sample<S: Simd>(
    simd: S,
    mut coefficients: impl ExactSizeIterator<Item = f64>,
) -> Samples<S> {
    let binomials = binomials(coefficients.len() - 1);
    let distances =
        [f64x8::load_array(simd, RULE.distances[0]), f64x8::load_array(simd, RULE.distances[1])];
    let (mut sums, mut powers) =
        ([f64x8::splat(simd, coefficients.next().unwrap_or(0.0)); 2], distances);
    for (coefficient, binomial) in coefficients.zip(&binomials[1..]) {
        for half in 0..2 {
            sums[half] =
                sums[half].mul_add(distances[1 - half], powers[half] * (coefficient * binomial));
            powers[half] *= distances[half];
        }
    }
    sums
}

/// The sample at each node's neighbour toward the middle.
#[inline(always)]
pub(crate) fn inward<S: Simd>([low, high]: Samples<S>) -> Samples<S> {
    [low.slide::<1>(high.reverse()), high.slide::<1>(low.reverse())]
}

/// The integral, and the size of the last two Legendre coefficients that the samples resolve.
///
/// The rule is exact to twice that degree, so for an analytic integrand its relative error is about
/// the square of theirs.
#[inline(always)]
pub(crate) fn integrate<S: Simd>([low, high]: Samples<S>) -> [f64; 2] {
    let (even, odd) = (
        (low + high) * f64x8::load_array(low.simd, RULE.even),
        (low - high) * f64x8::load_array(low.simd, RULE.odd),
    );
    [
        ((low + high) * f64x8::load_array(low.simd, RULE.weights)).reduce_sum(),
        even.reduce_sum().abs() + odd.reduce_sum().abs(),
    ]
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_ramp_has_more_than_the_stated_error() {
        let rule = super::gauss_legendre(super::COUNT);
        let error = |from: f64| {
            let sum: f64 = rule.iter().map(|(t, weight)| weight * (t - from).max(0.0)).sum();
            (sum - (1.0 - from).powi(2) / 2.0).abs()
        };
        let starts = (0..1000).map(|i| f64::from(i) / 1e3).chain(rule.iter().map(|node| node.0));
        let worst = starts.map(error).fold(0.0, f64::max);
        assert!((0.99..=1.0).contains(&(worst / super::ERROR_PER_RISE)), "{worst}");
    }

    #[test]
    fn every_rule_is_exact_to_twice_its_size() {
        for count in 1..=crate::limits::MAX_DEGREE + 1 {
            let rule = super::gauss_legendre(count);
            for power in [0, 2 * count as i32 - 1] {
                let integral: f64 = rule.iter().map(|(t, weight)| weight * t.powi(power)).sum();
                assert!((integral - 1.0 / f64::from(power + 1)).abs() < 1e-14, "{count} nodes");
            }
        }
    }
}
