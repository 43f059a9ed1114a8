//! The polynomial through values at Chebyshev's extrema, in Bernstein form.
//!
//! On a smooth function it is nearly the best of its degree, and its highest divided differences
//! tell how good (Trefethen, *Approximation Theory and Approximation Practice*, chapters 7 and 8).

use core::ops::{Add, Mul, Sub};

/// The number of values, one more than the degree.
pub(crate) const ORDER: usize = 8;

/// `(1 - cos(π i / 7)) / 2`.
pub(crate) const NODES: [f64; ORDER] = [
    0.0,
    0.049_515_566_048_790_434,
    0.188_255_099_070_633_23,
    0.388_739_533_021_842_8,
    0.611_260_466_978_157_2,
    0.811_744_900_929_366_8,
    0.950_484_433_951_209_6,
    1.0,
];

/// The nodes in an order in which each is far from those before it, which keeps Newton's form stable.
const SCATTERED: [usize; ORDER] = [0, 7, 3, 5, 1, 4, 6, 2];

/// What can be interpolated.
pub(crate) trait Value:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<f64, Output = Self>
{
}

impl<V: Copy + Add<Output = V> + Sub<Output = V> + Mul<f64, Output = V>> Value for V {}

pub(crate) struct Interpolant<V> {
    pub coefficients: [V; ORDER],
    /// About the size of the last term of its Chebyshev series, and a share of the one before. The
    /// terms that are missing are smaller still.
    pub tails: [V; 2],
}

/// The polynomial through values at the [`NODES`].
pub(crate) fn interpolate<V: Value>(values: &[V; ORDER]) -> Interpolant<V> {
    let nodes = SCATTERED.map(|at| NODES[at]);
    let mut differences = SCATTERED.map(|at| values[at]);
    for level in 1..ORDER {
        for at in (level..ORDER).rev() {
            differences[at] =
                (differences[at] - differences[at - 1]) * (1.0 / (nodes[at] - nodes[at - level]));
        }
    }
    // Horner's scheme: each factor `t - node` raises the degree by one.
    let mut coefficients = [differences[ORDER - 1]; ORDER];
    for degree in 1..ORDER {
        let (node, difference) = (nodes[ORDER - 1 - degree], differences[ORDER - 1 - degree]);
        for at in (0..=degree).rev() {
            let share = at as f64 / degree as f64;
            let (own, before) = (coefficients[at], coefficients[at.saturating_sub(1)]);
            coefficients[at] =
                difference + before * (share * (1.0 - node)) - own * ((1.0 - share) * node);
        }
    }
    coefficients[0] = values[0];
    coefficients[ORDER - 1] = values[ORDER - 1];
    // Chebyshev's polynomial of degree n on [0, 1] has the leading coefficient 2²ⁿ⁻¹.
    let last = differences[ORDER - 1];
    let before = differences[ORDER - 2] + last * (nodes[ORDER - 1] - 0.5);
    Interpolant { coefficients, tails: [last * (1.0 / 8192.0), before * (1.0 / (16.0 * 2048.0))] }
}

/// The value at the last node of the polynomial through those at the others.
pub(crate) fn extrapolate<V: Value>(values: &[V; ORDER]) -> V {
    // The barycentric weights of these nodes alternate, and are halved at the ends.
    let inner =
        (1..ORDER - 1).map(|at| (values[at] - values[0]) * if at % 2 == 0 { 2.0 } else { -2.0 });
    inner.fold(values[0], |sum, term| sum + term)
}
