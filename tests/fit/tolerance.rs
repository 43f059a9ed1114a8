use std::f64::consts::TAU;

use deboor::fit::{LeastSquares, Parameters};
use proptest::prelude::*;

use crate::common::*;
use crate::fit::data::*;

#[test]
fn each_tolerance_is_kept_with_no_more_points_than_even_knots_need() {
    let (points, cubic) = (spiral(1000), LeastSquares::new(3).parameters(Parameters::Uniform));
    for tolerance in (1..=8).map(|digits| 0.1_f64.powi(digits)) {
        let fit = cubic.fit_within(points.clone(), tolerance).unwrap();
        assert!(largest_miss(&fit, &points) <= tolerance);
        let misses =
            |&count: &usize| cubic.fit(points.clone(), count).unwrap().max_error > tolerance;
        let even = 4 + (4..1000).collect::<Vec<_>>().partition_point(misses);
        let count = fit.curve.control_points().len();
        assert!(count <= even + even / 10 + 1, "{count} against {even} at {tolerance:e}");
    }
}

#[test]
fn knots_gather_at_a_corner() {
    let vee: Vec<_> = steps(2001).iter().map(|t| [*t, (t - 0.3).abs()]).collect();
    let fit = LeastSquares::new(3).fit_within(vee.clone(), 1e-4).unwrap();
    assert!(largest_miss(&fit, &vee) <= 1e-4);
    assert!(fit.curve.control_points().len() <= 20);
}

#[test]
fn noise_within_the_tolerance_is_not_followed() {
    let mut random = fastrand::Rng::with_seed(1);
    let wave = steps(5000).into_iter().map(|t| [(TAU * t).sin() + 0.02 * (random.f64() - 0.5)]);
    let fit = LeastSquares::new(3).parameters(Parameters::Uniform).fit_within(wave, 0.015).unwrap();
    assert!(fit.max_error <= 0.015 && fit.curve.control_points().len() <= 10);
}

#[test]
fn a_tolerance_below_rounding_is_raised() {
    let far = spiral(100).into_iter().map(|[x, y]| [4e7 + x, 6e7 + y]);
    let fit = LeastSquares::new(3).fit_within(far, 1e-300).unwrap();
    assert!(fit.max_error <= 2.0 * rounding(&fit.curve));
    let narrow = spiral(100).into_iter().map(|point| point.map(|x| x as f32));
    let fit = LeastSquares::new(3).closed().fit_within(narrow, 1e-30).unwrap();
    assert!(wide(fit.max_error) <= 2.0 * rounding(&fit.curve));
}

#[test]
fn samples_of_awkward_curves_are_kept_within_each_tolerance() {
    for (name, curve) in cases::awkward_curves::<f64>() {
        let us = parameters(&curve, 5);
        let points: Vec<[f64; 3]> = us.iter().map(|&u| curve.eval(u).unwrap().into()).collect();
        for share in [1e-2, 1e-4, 1e-6] {
            let tolerance = (share * curve.control_bounds().size().norm()).max(1e-300);
            let fit = LeastSquares::new(3).parameters(&us).fit_within(points.clone(), tolerance);
            let fit = fit.expect(&name);
            assert!(
                largest_miss(&fit, &points) <= tolerance + 2.0 * rounding(&fit.curve),
                "{name}"
            );
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn rough_and_repeated_points_are_kept_within_the_tolerance(
        degree in 1..=5_usize, mut points in random::points::<2>(7..40), spacing in spacing(),
        digits in -1.0..6.0_f64, ends in 0..3,
    ) {
        points.insert(3, points[3]);
        let tolerance = 0.1_f64.powf(digits);
        let free = LeastSquares::new(degree).parameters(spacing);
        let options = [free.clone(), free.clone().fixed_ends(), free.closed()];
        let fit = options[ends as usize].fit_within(points.clone(), tolerance).unwrap();
        assert!(fit.max_error <= tolerance);
        assert!(largest_miss(&fit, &points) <= tolerance + rounding(&fit.curve));
        assert_eq!(fit.curve.is_periodic(), ends == 2);
    }
}
