//! Gauss–Legendre rules of any size.

use core::f64::consts::PI;

use crate::prelude::*;

/// The first guess at a node has two digits, and each of Newton's steps doubles them.
const NEWTON_STEPS: usize = 5;

/// The `count` nodes and weights on [0, 1] that integrate every degree below `2 × count` exactly.
pub(crate) fn gauss_legendre(count: usize) -> Vec<(f64, f64)> {
    let node = |index: usize| {
        let mut x = ComplexField::cos(PI * (index as f64 + 0.75) / (count as f64 + 0.5));
        for _ in 0..NEWTON_STEPS {
            let (value, slope) = legendre(count, x);
            x -= value / slope;
        }
        let (_, slope) = legendre(count, x);
        ((1.0 - x) / 2.0, 1.0 / ((1.0 - x * x) * slope * slope))
    };
    (0..count).map(node).collect()
}

/// A Legendre polynomial and its derivative, inside (-1, 1).
fn legendre(degree: usize, x: f64) -> (f64, f64) {
    let (mut lower, mut value) = (0.0, 1.0);
    for k in (0..degree).map(|k| k as f64) {
        (lower, value) = (value, ((2.0 * k + 1.0) * x * value - k * lower) / (k + 1.0));
    }
    (value, degree as f64 * (lower - x * value) / (1.0 - x * x))
}
