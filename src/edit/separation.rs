//! A proved bound on the distance between two Bézier curves at equal parameters.

use crate::numeric::bernstein::{product, split};
use crate::numeric::bezier::Bezier;
use crate::numeric::control::Control;
use crate::prelude::*;

/// An upper bound on `|a(t) - b(t)|`, for curves of about unit size; infinite if it overflows.
///
/// Over their common denominator the difference is a rational Bézier curve with positive weights,
/// so it lies in the hull of its control points. Each halving brings those four times nearer to it.
pub(super) fn separation<const D: usize>(a: &Bezier<D>, b: &Bezier<D>) -> f64 {
    let scaled =
        |a: &Bezier<D>, b: &Bezier<D>| product(&a.controls, &b.controls, |a, b| a * b.weight);
    let mut second = scaled(a, b);
    for (control, other) in second.iter_mut().zip(scaled(b, a)) {
        control.coords = (*control - other).coords;
    }
    let (mut first, mut quarter) = (second.clone(), second.clone());
    split(&mut first, &mut second, 0.5);
    let farther = |bound: f64, control: &Control<f64, D>| match control.point().norm_squared() {
        square if square.is_nan() => f64::INFINITY,
        square => bound.max(square),
    };
    let mut bound = 0.0;
    for half in [&mut first, &mut second] {
        split(&mut quarter, half, 0.5);
        bound = quarter.iter().chain(half.iter()).fold(bound, farther);
    }
    ComplexField::sqrt(bound)
}
