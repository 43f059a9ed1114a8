//! The textbook formulas, slow and independent of the crate's algorithms.

use deboor::nalgebra::{Point, SVector};
use deboor::{Curve, Real};

use super::wide;

/// The Cox–de Boor recursion, given the span that holds `u`.
pub fn basis(knots: &[f64], degree: usize, index: usize, span: usize, u: f64) -> f64 {
    if !(index..=index + degree).contains(&span) {
        return 0.0;
    }
    if degree == 0 {
        return 1.0;
    }
    let term = |index: usize, rise: f64| match knots[index + degree] - knots[index] {
        0.0 => 0.0,
        width => rise / width * basis(knots, degree - 1, index, span, u),
    };
    term(index, u - knots[index]) + term(index + 1, knots[index + degree + 1] - u)
}

/// The weighted mean of the control points. The time is exponential in the degree.
pub fn eval<T: Real, const D: usize>(curve: &Curve<T, D>, u: T) -> Point<f64, D> {
    let knots: Vec<f64> = curve.knots().iter().copied().map(wide).collect();
    let (u, end) = (wide(u), wide(curve.domain().end()));
    let span = knots.iter().rposition(|&knot| knot <= u && knot < end).unwrap();
    let (mut sum, mut total) = (SVector::zeros(), 0.0);
    for (index, point) in curve.control_points().iter().enumerate() {
        let weight = curve.weights().map_or(1.0, |weights| wide(weights[index]));
        let share = weight * basis(&knots, curve.degree(), index, span, u);
        sum += point.coords.map(wide) * share;
        total += share;
    }
    (sum / total).into()
}

/// The distance from `point` to the segment from `a` to `b`.
pub fn segment_distance<const D: usize>(
    point: &Point<f64, D>,
    a: &Point<f64, D>,
    b: &Point<f64, D>,
) -> f64 {
    let (chord, offset) = (b - a, point - a);
    let along = offset.dot(&chord) / chord.norm_squared();
    (offset - chord * if along.is_nan() { 0.0 } else { along.clamp(0.0, 1.0) }).norm()
}
