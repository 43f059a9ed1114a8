//! Gauss–Legendre quadrature on [0, 1], with an estimate of its error from the same samples.

use super::bernstein::binomials;

const COUNT: usize = 16;

/// One number for each node.
pub(crate) type Samples = [f64; COUNT];

/// The Legendre polynomials of degrees `COUNT - 2`, `COUNT - 1` and `COUNT` at `x`.
const fn legendre(x: f64) -> [f64; 3] {
    let (mut last, mut n) = ([0.0, 1.0, x], 2.0);
    while n <= COUNT as f64 {
        last = [last[1], last[2], ((2.0 * n - 1.0) * x * last[2] - (n - 1.0) * last[1]) / n];
        n += 1.0;
    }
    last
}

/// The nodes, the weights, and the rules for the integrand's last two Legendre coefficients.
const RULE: [Samples; 4] = {
    let (mut rule, mut node, mut x) = ([[0.0; COUNT]; 4], 0, -1.0);
    const STEP: f64 = 1.0 / 64.0; // finer than the closest nodes
    while node < COUNT {
        if legendre(x)[2] * legendre(x + STEP)[2] < 0.0 {
            let (mut root, mut slope, mut steps) = (x + STEP / 2.0, 0.0, 0);
            while steps < 8 {
                let [_, below, value] = legendre(root);
                slope = COUNT as f64 * (below - root * value) / (1.0 - root * root);
                root -= value / slope;
                steps += 1;
            }
            let weight = 1.0 / ((1.0 - root * root) * slope * slope);
            rule[0][node] = (1.0 + root) / 2.0;
            rule[1][node] = weight;
            rule[2][node] = weight * legendre(root)[0] * (2 * COUNT - 3) as f64;
            rule[3][node] = weight * legendre(root)[1] * (2 * COUNT - 1) as f64;
            node += 1;
        }
        x += STEP;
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
