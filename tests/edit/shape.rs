//! Comparing shapes by evaluation alone, and the curves to compare them on.

use deboor::nalgebra::Point;
use deboor::{Curve, Curve3, Real};

use crate::common::*;

fn point<T: Real, const D: usize>(found: deboor::Result<Point<T, D>>) -> Point<f64, D> {
    found.unwrap().map(wide)
}

/// The largest distance at equal parameters over the domain of `part`, on both sides of each knot.
pub fn deviation<T: Real, const D: usize>(part: &Curve<T, D>, whole: &Curve<T, D>) -> f64 {
    let domain = part.domain();
    let us = [parameters(part, 7), parameters(whole, 7)].concat();
    let at = |u: T| {
        let right = (point(part.eval(u)) - point(whole.eval(u))).norm();
        let left = (point(part.eval_left(u)) - point(whole.eval_left(u))).norm();
        let sides = [(right, u < domain.end()), (left, u > domain.start())];
        sides.into_iter().filter(|side| side.1).map(|side| side.0)
    };
    us.into_iter().filter(|&u| domain.contains(u)).flat_map(at).max_by(f64::total_cmp).unwrap()
}

/// How far an exact edit may move a curve: `1e-12 M`, scaled by the scalar's precision.
pub fn exact<T: Real, const D: usize>(curve: &Curve<T, D>) -> f64 {
    1e-12 * wide(T::default_epsilon()) / f64::EPSILON * magnitude(curve)
}

#[track_caller]
pub fn assert_within<T: Real, const D: usize>(
    name: &str,
    part: &Curve<T, D>,
    whole: &Curve<T, D>,
    within: f64,
) {
    let found = deviation(part, whole);
    assert!(found <= within, "{name}: moved by {found:e}, more than {within:e}");
}

#[track_caller]
pub fn assert_same<T: Real, const D: usize>(name: &str, part: &Curve<T, D>, whole: &Curve<T, D>) {
    assert_within(name, part, whole, exact(whole));
}

/// Points that follow no pattern.
pub fn scattered(count: usize) -> Vec<[f64; 3]> {
    let mut random = fastrand::Rng::with_seed(count as u64);
    (0..count).map(|_| [(); 3].map(|()| 20.0 * random.f64() - 10.0)).collect()
}

/// The stored awkward curves, and kinds that they lack.
pub fn curves() -> Vec<(String, Curve3)> {
    let mut curves = cases::awkward_curves();
    let mut add = |name: &str, curve: deboor::Result<Curve3>| {
        curves.push((name.to_owned(), curve.unwrap()));
    };
    for (degree, count) in [(1, 2), (2, 2), (3, 2), (5, 3), (7, 2)] {
        let weights = &[1.0, 3.0, 0.5][..count];
        add("short loop", Curve::closed_rational(degree, scattered(count), weights));
    }
    let around = |degree: usize, turn: &[f64]| {
        let (period, points) = (turn.len(), scattered(turn.len()));
        let knot = |i: usize| {
            turn[(i + period - degree) % period] + ((i + period - degree) / period) as f64
        };
        let knots: Vec<f64> = (0..=period + 2 * degree).map(knot).collect();
        Curve::new(degree, knots, points.into_iter().cycle().take(period + degree))
    };
    add("double seam, empty first span", around(3, &[0.0, 0.0, 0.25, 0.5, 0.75]));
    add("triple seam, empty last spans", around(3, &[0.0, 0.25, 0.5, 1.0, 1.0]));
    add("jump in a loop", around(2, &[0.0, 0.25, 0.25, 0.25, 0.5]));
    add(
        "empty end spans",
        Curve::new(2, [0.0, 1.0, 2.0, 2.0, 3.0, 4.0, 4.0, 5.0, 6.0], scattered(6)),
    );
    add("degree 36", Curve::clamped(36, scattered(41)));
    add("degree 36, open", Curve::uniform(36, scattered(39)));
    add("collapsed", Curve::clamped(3, [[1.0, 2.0, 3.0]; 6]));
    curves
}
