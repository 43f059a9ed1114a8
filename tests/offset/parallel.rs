//! The parallel curve.

use std::f64::consts::PI;

use deboor::{Curve, Curve2, Error};
use proptest::prelude::*;

use crate::common::*;

/// Where a function with one dip is least.
fn least(range: [f64; 2], value: impl Fn(f64) -> f64) -> f64 {
    let narrow = |[low, high]: [f64; 2], _| {
        let [a, b] = [low + (high - low) / 3.0, high - (high - low) / 3.0];
        if value(a) < value(b) { [low, b] } else { [a, high] }
    };
    (0..40).fold(range, narrow)[0]
}

/// Checks that the offset passes each true point, and that each of its own has a foot on the curve.
#[track_caller]
fn offset(curve: &Curve2, distance: f64, tolerance: f64) -> Curve2 {
    let found = curve.offset(distance, tolerance).unwrap();
    let index = found.closest_point_index();
    for u in parameters(curve, 97) {
        let point = curve.eval(u).unwrap() + curve.unit_normal(u).unwrap() * distance;
        let miss = index.closest_point(&point).unwrap().distance;
        assert!(miss <= tolerance, "{} tolerances at {u}", miss / tolerance);
    }
    // The distance from a point of the offset is stationary at its foot, or has a kink there.
    let (us, corners) = (parameters(curve, 400), [curve.corners(), curve.cusps()].concat());
    let points = curve.eval_many(&us).unwrap();
    for v in parameters(&found, 3) {
        let point = found.eval(v).unwrap();
        let away = |u: f64| (curve.eval(u).unwrap() - point).norm() - distance.abs();
        let all: Vec<_> = points.iter().map(|p| (p - point).norm()).collect();
        let around = |i: usize| [i.saturating_sub(1), (i + 1).min(us.len() - 1)];
        let turns = (0..us.len())
            .filter(|&i| around(i).map(|k| all[k] - all[i]).iter().product::<f64>() >= 0.0);
        let refined = turns.flat_map(|i| {
            [1.0, -1.0].map(|sign| least(around(i).map(|k| us[k]), |u| sign * away(u)))
        });
        let mut feet = refined.chain(corners.iter().chain(&us).copied());
        assert!(feet.any(|u| away(u).abs() <= tolerance), "{point} has no foot");
    }
    assert!(found.is_closed() || !curve.is_closed());
    found
}

#[test]
fn lines_and_arcs_stay_exact() {
    let line = offset(&Curve::line([0.0, 0.0], [3.0, 4.0]).unwrap(), 5.0, 1e-3);
    assert_eq!(line, Curve::line([-4.0, 3.0], [-1.0, 7.0]).unwrap());
    let arc = Curve::arc([1.0, 2.0], 3.0, 0.3, 4.0).unwrap().elevate_degree(2).unwrap();
    for (distance, radius) in [(-2.0, 5.0), (1.0, 2.0), (3.0, 0.0), (7.0, 4.0)] {
        let found = offset(&arc, distance, 0.1);
        assert!(found.degree() <= 2 && found.segments().count() <= 3);
        for u in parameters(&found, 7) {
            assert_close(
                (found.eval(u).unwrap().coords - deboor::nalgebra::Vector2::new(1.0, 2.0)).norm(),
                radius,
                1e-13,
            );
        }
    }
}

#[test]
fn corners_are_gone_around_on_both_sides() {
    let square =
        Curve::polyline([[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0], [0.0, 0.0]]).unwrap();
    for distance in [1.0, -1.0] {
        let found = offset(&square, distance, 1e-9);
        assert_eq!(found.start(), [0.0, distance].into());
        assert_close(found.length(1e-12).unwrap(), 16.0 + 2.0 * PI, 1e-11);
    }
}

#[test]
fn cusps_inflections_and_stalled_handles_are_passed() {
    let cubics = [
        [[0.0, 0.0], [2.0, 2.0], [0.0, 2.0], [2.0, 0.0]],
        [[0.0, 0.0], [2.0, 2.0], [1e-5, 2.0], [2.0, 0.0]],
        [[0.0, 0.0], [1.0, 2.0], [2.0, -2.0], [3.0, 0.0]],
        [[0.0, 0.0], [0.0, 0.0], [2.0, 2.0], [3.0, 0.0]],
        [[0.0, 0.0], [0.0, 1e-9], [3.0, 1.0], [3.0, 1.0]],
        [[0.0, 0.0], [3.0, 0.0], [-1.0, 0.0], [2.0, 0.0]],
    ];
    for cubic in cubics.map(|points| Curve::bezier(points).unwrap()) {
        for (distance, tolerance, most) in [(0.3, 1e-3, 16), (-0.3, 1e-7, 60), (4.0, 1e-5, 50)] {
            let count = offset(&cubic, distance, tolerance).segments().count();
            assert!(count <= most, "{count} spans for {cubic:?}");
        }
    }
}

#[test]
fn a_point_and_bad_numbers_are_refused() {
    let point = Curve::bezier([[1.0, 1.0]; 3]).unwrap();
    assert!(matches!(point.offset(1.0, 0.1), Err(Error::Degenerate { .. })));
    assert!(matches!(arch().offset(f64::NAN, 0.1), Err(Error::InvalidNumber { .. })));
    assert!(matches!(arch().offset(1.0, 0.0), Err(Error::InvalidArgument { .. })));
    assert_eq!(arch().offset(0.0, 0.1).unwrap(), arch());
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_random_curve_is_followed(curve in random::curve::<2>(), distance in -5.0..5.0, digits in 1.0..6.0) {
        offset(&curve, distance, 0.1_f64.powf(digits));
    }
}
