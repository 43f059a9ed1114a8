//! A proved bound on the distance between two Bézier curves at equal parameters.

use crate::numeric::bernstein::{product, split};
use crate::numeric::bezier::Bezier;
use crate::numeric::control::Control;
use crate::numeric::storage::scratch;
use crate::prelude::*;

/// After this many halvings the bound is within a few percent of the distance.
const LEAST_HALVINGS: u32 = 2;

/// After this many it is within about a millionth.
const MOST_HALVINGS: u32 = 10;

/// An upper bound on `|a(t) - b(t)|`, for curves of about unit size; infinite if it overflows.
/// It is sharpened until it is within `goal`, or is seen never to be.
///
/// Over their common denominator the difference is a rational Bézier curve with positive weights,
/// so it lies in the hull of its control points. Each halving brings those four times nearer to it.
pub(super) fn separation<const D: usize>(a: &Bezier<D>, b: &Bezier<D>, goal: f64) -> f64 {
    let scaled =
        |a: &Bezier<D>, b: &Bezier<D>| product(&a.controls, &b.controls, |a, b| a * b.weight);
    let mut difference = scaled(a, b);
    for (control, other) in difference.iter_mut().zip(scaled(b, a)) {
        control.coords = (*control - other).coords;
    }
    ComplexField::sqrt(squared_reach(&mut difference, 0, &mut (goal * goal)))
}

/// A bound on the squared distance from the origin. Once `goal` is out of reach it becomes
/// infinite, which spares the rest of the curve the search.
fn squared_reach<const D: usize>(
    controls: &mut [Control<f64, D>],
    halvings: u32,
    goal: &mut f64,
) -> f64 {
    let square = |control: &Control<f64, D>| match control.point().norm_squared() {
        square if square.is_nan() => f64::INFINITY,
        square => square,
    };
    if halvings >= LEAST_HALVINGS {
        let bound = controls.iter().map(square).fold(0.0, f64::max);
        let reached = square(&controls[0]).max(square(&controls[controls.len() - 1]));
        if reached > *goal || bound > *goal && halvings == MOST_HALVINGS {
            *goal = f64::INFINITY;
        }
        if bound <= *goal {
            return bound;
        }
    }
    scratch!(before = [controls[0]; controls.len()]);
    split(before, controls, 0.5);
    squared_reach(before, halvings + 1, goal).max(squared_reach(controls, halvings + 1, goal))
}
