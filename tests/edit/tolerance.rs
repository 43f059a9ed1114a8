//! Knot removal and degree reduction.

use deboor::approx::assert_abs_diff_eq;
use deboor::{Curve, Curve3, Error};
use proptest::prelude::*;

use crate::common::*;
use crate::edit::shape::*;

/// A smooth curve with far more control points than it needs.
fn dense(degree: usize, closed: bool, rational: bool) -> Curve3 {
    let angles = (0..400).map(|i| f64::from(i) * std::f64::consts::TAU / 400.0);
    let points = angles.clone().map(|a| [a.cos(), a.sin(), (2.0 * a).sin()]);
    let weights: Vec<f64> = angles.map(|a| 2.0 + a.cos()).collect();
    match (closed, rational) {
        (true, true) => Curve::closed_rational(degree, points, weights),
        (true, false) => Curve::closed(degree, points),
        (false, true) => Curve::uniform(degree, points).unwrap().with_weights(weights),
        (false, false) => Curve::clamped(degree, points),
    }
    .unwrap()
}

fn check_removal(name: &str, curve: &Curve3, tolerance: f64) -> usize {
    let removal = curve.remove_knots(tolerance).unwrap();
    assert_eq!(removal.curve.knots().len() + removal.removed, curve.knots().len());
    assert_eq!(removal.curve.domain(), curve.domain());
    assert!(removal.curve.is_periodic() || !curve.is_periodic(), "{name}");
    assert_within(name, &removal.curve, curve, tolerance + rounding(curve));
    removal.curve.control_points().len()
}

#[test]
fn an_inserted_knot_goes_and_a_needed_one_stays() {
    let removal = arch().insert_knot(2.0, 3).unwrap().remove_knot(2.0, 9, 1e-12).unwrap();
    assert_eq!(removal.removed, 3);
    assert_abs_diff_eq!(removal.curve, arch(), epsilon = 1e-14);
    assert_eq!(arch().insert_knot(2.0, 3).unwrap().remove_knot(2.0, 2, 1.0).unwrap().removed, 2);
    for u in [0.0, 1.0, 1.5, 3.0] {
        let refusal = arch().remove_knot(u, 1, 1e-6).unwrap();
        assert_eq!((refusal.removed, refusal.curve), (0, arch()));
    }
}

#[test]
fn errors_of_many_removals_add_up_within_the_tolerance() {
    for (degree, closed, rational) in
        [(1, true, false), (2, false, true), (3, true, true), (5, false, false)]
    {
        let curve = dense(degree, closed, rational);
        let counts = (1..9).map(|digits| check_removal("dense", &curve, 0.1_f64.powi(digits)));
        let counts: Vec<usize> = counts.collect();
        assert!(counts.is_sorted() && counts[0] < 40, "degree {degree}: {counts:?}");
    }
}

#[test]
fn awkward_curves_keep_each_tolerance() {
    for (name, curve) in curves() {
        let elevated = curve.elevate_degree(2).unwrap();
        for tolerance in [1.0, 1e-1, 1e-3, 1e-6, 1e-9].map(|share| share * magnitude(&curve)) {
            check_removal(&name, &curve, tolerance);
            let restored = elevated.reduce_degree(2, tolerance).unwrap();
            assert_within(&name, &restored, &elevated, tolerance);
            if let Ok(reduced) = curve.reduce_degree(1, tolerance) {
                assert_within(&name, &reduced, &curve, tolerance + rounding(&curve));
            }
        }
    }
}

#[test]
fn short_loops_lose_what_was_inserted() {
    for (name, ring) in curves().into_iter().filter(|(name, _)| name == "short loop") {
        let finer = ring.insert_knots(&[0.0, 0.1, 0.9]).unwrap();
        assert_eq!(finer.remove_knot(0.0, 5, 1e-9).unwrap().removed, 1, "{name}");
        assert_abs_diff_eq!(finer.remove_knots(1e-9).unwrap().curve, ring, epsilon = 1e-9);
    }
}

#[test]
fn a_long_row_of_needless_knots_goes() {
    let knots: Vec<f64> = (1..5000).map(|i| f64::from(i) / 5000.0).collect();
    let removal = quarter_circle().insert_knots(&knots).unwrap().remove_knots(1e-12).unwrap();
    assert_abs_diff_eq!(removal.curve, quarter_circle(), epsilon = 1e-12);
}

#[test]
fn a_refused_reduction_names_the_segment_and_a_near_bound() {
    // The best quadratic with these ends misses by √3 / 36 of the third difference, which is 36.
    let cubic = Curve::bezier([[0.0, 0.0], [1.0, 6.0], [2.0, -6.0], [3.0, 0.0]]).unwrap();
    let Err(Error::OutOfTolerance { index: 0, distance, .. }) = cubic.reduce_degree(1, 1.7) else {
        panic!("the cubic is no parabola");
    };
    assert!((3.0_f64.sqrt()..1.9).contains(&distance), "{distance}");
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn removal_undoes_insertion(curve in random::curve::<3>(), fraction in 0.01..0.99, times in 1..7_usize) {
        let (u, times) = (curve.domain().at(fraction), times.min(curve.degree() + 1));
        let removal = curve.insert_knot(u, times).unwrap().remove_knot(u, times, 1e-9).unwrap();
        assert_eq!(removal.removed, times);
        assert_eq!(removal.curve.is_periodic(), curve.is_periodic());
        assert_same("removal", &removal.curve, &curve);
    }

    #[test]
    fn removal_keeps_a_loose_tolerance(curve in random::curve::<3>(), tolerance in 0.01..8.0) {
        check_removal("random", &curve, tolerance);
    }

    #[test]
    fn reduction_undoes_elevation(curve in random::curve::<3>(), by in 1..4_usize) {
        let restored = curve.elevate_degree(by).unwrap().reduce_degree(by, 1e-7).unwrap();
        assert_eq!(restored.control_points().len(), curve.control_points().len());
        assert_eq!(restored.is_periodic(), curve.is_periodic());
        assert_within("reduction", &restored, &curve, 1e-7);
    }
}

#[test]
fn a_reduction_finds_nearly_the_best_curve() {
    let (xs, ys) =
        ([0.0, 1.0, 2.0, 3.0, 5.0, 6.0, 8.0, 9.0], [0.0, 2.0, 2.3, 0.4, 0.8, 2.1, 2.7, 0.3]);
    let curve = Curve::bezier(xs.into_iter().zip(ys).map(<[f64; 2]>::from)).unwrap();
    assert_within("wave", &curve.reduce_degree(1, 0.01).unwrap(), &curve, 0.01);
    // Chebyshev's polynomial shows that none is nearer than 0.00504.
    assert!(curve.reduce_degree(1, 0.005).is_err());
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_reduction_succeeds_wherever_half_its_tolerance_is_possible(
        points in random::points::<2>(1..10), shifts in random::points::<2>(13), by in 1..4_usize,
        weights in proptest::option::of(proptest::collection::vec(0.5..2.0, 10)),
    ) {
        let mut low = Curve::bezier(points.clone()).unwrap();
        if let Some(weights) = weights {
            low = low.with_weights(&weights[..points.len()]).unwrap();
        }
        let mut high = low.elevate_degree(by).unwrap();
        for (index, point) in high.control_points().to_vec().into_iter().enumerate() {
            let shift = deboor::nalgebra::Vector2::from(shifts[index]) * 1e-3;
            high.set_control_point(index, point + shift).unwrap();
        }
        let apart = |u| (high.eval(u).unwrap() - low.eval(u).unwrap()).norm();
        let tolerance = 2.001 * parameters(&high, 500).into_iter().map(apart).fold(0.0, f64::max);
        assert_within("shifted", &high.reduce_degree(by, tolerance).unwrap(), &high, tolerance);
    }
}
