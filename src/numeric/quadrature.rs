//! Gauss–Legendre quadrature on [0, 1], with an estimate of its error from the same samples.

use super::bernstein::binomials;
use crate::prelude::*;

const COUNT: usize = 16;

/// One number for each node.
pub(crate) type Samples = [f64; COUNT];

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

/// The nodes, the weights, and the rules for the integrand's last two Legendre coefficients.
const RULE: [Samples; 4] = {
    let (mut rule, mut index) = ([[0.0; COUNT]; 4], 0);
    while index < COUNT {
        let (x, weight) = node(COUNT, index);
        rule[0][index] = (1.0 + x) / 2.0;
        rule[1][index] = weight;
        rule[2][index] = weight * legendre(COUNT, x)[0] * (2 * COUNT - 3) as f64;
        rule[3][index] = weight * legendre(COUNT, x)[1] * (2 * COUNT - 1) as f64;
        index += 1;
    }
    rule
};

/// A polynomial in Bernstein form at every node.
#[inline(always)]
pub(crate) fn sample(mut coefficients: impl ExactSizeIterator<Item = f64>) -> Samples {
    let binomials = binomials(coefficients.len() - 1);
    let (mut sums, mut powers) = ([coefficients.next().unwrap_or(0.0); COUNT], [1.0; COUNT]);
    for (coefficient, binomial) in coefficients.zip(&binomials[1..]) {
        for i in 0..COUNT {
            powers[i] *= RULE[0][i];
            sums[i] = sums[i] * (1.0 - RULE[0][i]) + powers[i] * (coefficient * binomial);
        }
    }
    sums
}

/// The integral, and the size of the last two Legendre coefficients that the samples resolve.
///
/// The rule is exact to twice that degree, so for an analytic integrand its relative error is about
/// the square of theirs.
#[inline(always)]
pub(crate) fn integrate(samples: &Samples) -> [f64; 2] {
    let mut sums = [[0.0; 2]; 3];
    for i in 0..COUNT / 2 {
        // The rules are symmetric about the middle, but for the last, which is antisymmetric.
        let (low, high) = (samples[i], samples[COUNT - 1 - i]);
        sums[0][i % 2] += RULE[1][i] * (low + high);
        sums[1][i % 2] += RULE[2][i] * (low + high);
        sums[2][i % 2] += RULE[3][i] * (low - high);
    }
    let (integral, even, odd) =
        (sums[0][0] + sums[0][1], sums[1][0] + sums[1][1], sums[2][0] + sums[2][1]);
    [integral, even.abs() + odd.abs()]
}

#[cfg(test)]
mod tests {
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
