//! Data to fit, and checks on the result.

use deboor::fit::{Fit, Parameters};
use deboor::nalgebra::Point;
use deboor::{Curve, Real};
use proptest::prelude::*;

use crate::common::*;

pub const RECTANGLE: [[f64; 2]; 4] = [[0.0, 0.0], [4.0, 0.0], [4.0, 3.0], [0.0, 3.0]];

/// `count` even steps from 0 to 1, both included.
pub fn steps(count: usize) -> Vec<f64> {
    (0..count).map(|i| i as f64 / (count - 1) as f64).collect()
}

pub fn spiral(count: usize) -> Vec<[f64; 2]> {
    let point = |t: f64| [(0.2 + t) * (12.0 * t).cos(), (0.2 + t) * (12.0 * t).sin()];
    steps(count).into_iter().map(point).collect()
}

pub fn spacing() -> impl Strategy<Value = Parameters<f64>> {
    let all = vec![Parameters::Uniform, Parameters::ChordLength, Parameters::Centripetal];
    proptest::sample::select(all)
}

/// The largest miss of a fit, by the textbook formula.
pub fn largest_miss<T: Real, const D: usize>(fit: &Fit<T, D>, points: &[[T; D]]) -> f64 {
    assert_eq!(fit.parameters.len(), points.len());
    let miss = |(&u, point): (&T, &[T; D])| {
        (oracle::eval(&fit.curve, u) - Point::from(point.map(wide))).norm()
    };
    fit.parameters.iter().zip(points).map(miss).fold(0.0, f64::max)
}

#[track_caller]
pub fn assert_same<const D: usize>(found: &Curve<f64, D>, expected: &Curve<f64, D>, within: f64) {
    assert_eq!(found.domain(), expected.domain());
    for u in parameters(expected, 5) {
        assert_near(found.eval(u).unwrap(), expected.eval(u).unwrap(), within);
    }
}

/// Checks that a loop's derivatives up to `order` agree at its two ends.
#[track_caller]
pub fn assert_smooth_seam<const D: usize>(curve: &Curve<f64, D>, order: usize) {
    assert!(curve.is_periodic());
    let ends = [curve.domain().start(), curve.domain().end()];
    for order in 0..=order {
        let [start, end] = ends.map(|u| curve.derivative(u, order).unwrap());
        assert_near(start, end, 1e-7 * (magnitude(curve) + start.norm()));
    }
}
