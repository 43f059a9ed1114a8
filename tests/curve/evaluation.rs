use deboor::basis::Basis;
use deboor::nalgebra::{Point, Vector2};
use deboor::{Curve, Curve2, Real};
use serde_json::Value;

use crate::common::*;

fn check_case<const D: usize>(name: &str, case: &Value) {
    let curve = cases::curve::<f64, D>(&case["curve"]).unwrap();
    let samples = case["samples"].as_array().unwrap();
    let us: Vec<f64> = samples.iter().map(|sample| sample["u"].as_f64().unwrap()).collect();
    // Once as stored, and once with each parameter repeated into a run.
    let repeated: Vec<f64> = us.iter().flat_map(|&u| [u; 40]).collect();
    let (scattered, runs) = (curve.eval_many(&us).unwrap(), curve.eval_many(&repeated).unwrap());
    for (i, (sample, &u)) in samples.iter().zip(&us).enumerate() {
        let exact = cases::point::<f64, D>(&sample["point"]);
        let (point, both) = curve.eval_with_derivatives::<2>(u).unwrap();
        for found in [curve.eval(u).unwrap(), point, scattered[i], runs[40 * i], runs[40 * i + 20]]
        {
            assert!(
                (found - exact).norm() <= rounding(&curve),
                "{name} at {u}: {found}, not {exact}"
            );
        }
        for (order, key) in [(1, "d1"), (2, "d2")] {
            let exact = cases::point::<f64, D>(&sample[key]).coords;
            let largest = |sample: &Value| cases::point::<f64, D>(&sample[key]).coords.norm();
            let within = 1e-11 * samples.iter().map(largest).fold(0.0, f64::max);
            let short = curve.derivative_many(&[u], order).unwrap()[0];
            let long = curve.derivative_many(&[u; 300], order).unwrap()[0];
            for found in [curve.derivative(u, order).unwrap(), both[order - 1], short, long] {
                assert!(
                    (found - exact).norm() <= within,
                    "{name} {key} at {u}: {found}, not {exact}"
                );
            }
        }
    }
}

thorough! {
    #[test]
    fn stored_cases_meet_the_accuracy_rule() {
        for (name, case) in cases::load("evaluate") {
            match cases::dimension(&case["curve"]) {
                1 => check_case::<1>(&name, &case),
                _ => check_case::<4>(&name, &case),
            }
        }
    }
}

thorough! {
    #[test]
    fn single_precision_meets_the_accuracy_rule() {
        let curves = cases::awkward_curves::<f32>();
        assert!(curves.len() > 100);
        for (name, narrow) in curves {
            let widened = |values: &[f32]| values.iter().copied().map(f64::from).collect::<Vec<_>>();
            let points = narrow.control_points().iter().map(|point| point.cast::<f64>());
            let mut exact = Curve::new(narrow.degree(), widened(narrow.knots()), points).unwrap();
            if let Some(weights) = narrow.weights() {
                exact = exact.with_weights(widened(weights)).unwrap();
            }
            for us in [parameters(&narrow, 2), parameters(&narrow, 40)] {
                for (&u, batch) in us.iter().zip(narrow.eval_many(&us).unwrap()) {
                    for found in [batch, narrow.eval(u).unwrap()] {
                        let error = (found.cast::<f64>() - exact.eval(u.into()).unwrap()).norm();
                        assert!(error <= rounding(&narrow), "{name} at {u}: {error}");
                    }
                }
            }
        }
    }
}

#[test]
fn a_long_curve_is_evaluated_in_any_order() {
    // Control values at the Greville abscissae make each coordinate a multiple of the parameter.
    let knots = deboor::KnotVector::<f64>::clamped(3, 10_000).unwrap();
    let points = knots.greville(3).unwrap().into_iter().map(|u| [u, -2.0 * u]);
    let curve = Curve2::new(3, knots, points).unwrap();
    let us: Vec<f64> = (0..=1000).map(|i| f64::from(i * 37 % 1001) / 1000.0).collect();
    for (&u, point) in us.iter().zip(curve.eval_many(&us).unwrap()) {
        assert_near(point, [u, -2.0 * u], rounding(&curve));
    }
}

#[test]
fn the_last_parameter_is_not_lost() {
    let curve = arch();
    assert_eq!(curve.basis().eval(3.0).unwrap().values(), [0.0, 0.0, 1.0]);
    assert_eq!(curve.eval(3.0).unwrap(), [4.0, -1.0].into());
    assert_eq!(curve.derivative(3.0, 1).unwrap(), Vector2::new(1.0, -3.0));
}

#[test]
fn an_unclamped_curve_lives_between_its_inner_knots() {
    let curve = unclamped();
    assert_eq!((curve.domain().start(), curve.domain().end()), (13.0, 14.0));
    assert_near(curve.start(), [6.0, 10.0], 1e-14);
    assert_near(curve.end(), [12.0, 10.0], 1e-14);
    assert!(curve.eval(12.99999).is_err() && curve.eval(f64::NAN).is_err());
    assert!(!curve.is_clamped() && !curve.is_closed() && !curve.is_rational());
}

#[test]
fn tiny_knots_stay_distinct() {
    let parts = arch().into_parts();
    let knots: Vec<f64> = parts.knots.iter().map(|knot| knot * 1e-9).collect();
    let curve = Curve2::new(parts.degree, knots, parts.points).unwrap();
    assert_near(curve.eval(2e-9).unwrap(), [35.0 / 12.0, 1.25], 1e-14);
}

#[test]
fn rational_derivatives_follow_the_quotient_rule() {
    let curve = quarter_circle();
    assert_near(curve.eval(0.5).unwrap(), [3.0, 4.0], 1e-15);
    assert_near(curve.derivative(0.5, 1).unwrap(), [-6.4, 4.8], 1e-14);
    assert_near(curve.derivative(0.0, 3).unwrap(), [0.0, -60.0], 1e-13);
    // y = 10 u / (1 + u²) = 10 (u - u³ + u⁵ - …)
    assert_near(curve.derivative_many(&[0.0; 20], 5).unwrap()[19], [0.0, 1200.0], 1e-11);
    assert_eq!(arch().derivative(1.0, usize::MAX).unwrap(), Vector2::zeros());
}

#[test]
fn multiplicity_sets_segments_and_continuity() {
    for (times, segments) in [(1, 7), (2, 6), (3, 5), (4, 4)] {
        let knots: Vec<f64> = (0..14).map(|i| f64::from(i.min(5).max(i + 1 - times))).collect();
        let curve =
            Curve2::new(3, knots, (0..10).map(|i| [f64::from(i), f64::from(i * i % 7)])).unwrap();
        assert_eq!(
            (curve.segments().count(), curve.knot_points().count()),
            (segments, segments + 1)
        );
        assert_eq!(curve.continuity(5.0), Some(3 - times as isize));
        assert_eq!((curve.continuity(4.5), curve.continuity(1.0)), (None, None));
        let (left, right) = (curve.eval_left(5.0).unwrap(), curve.eval(5.0).unwrap());
        match times {
            3 => assert_eq!([left, right], [curve.control_points()[4]; 2]),
            4 => assert_eq!([left, right], curve.control_points()[4..6]),
            _ => assert_near(left, right, 1e-14),
        }
    }
}

#[test]
fn a_knot_that_stands_degree_times_is_at_a_control_point_bit_for_bit() {
    let knots = [0.0, 0.0, 0.0, 49.0, 49.0, 98.0, 98.0, 98.0];
    for weight in (1..50).map(f64::from) {
        let points = [[0.0], [1.0], [0.1], [3.0], [0.0]];
        let curve = Curve::rational(2, knots, points, [1.0, 1.0, weight, 1.0, 1.0]).unwrap();
        assert_eq!(curve.knot_points().nth(1), Some([0.1].into()));
        assert_eq!(curve.eval_left(49.0), Ok([0.1].into()));
    }
}

#[cfg(target_arch = "x86_64")]
#[test]
fn the_instruction_set_is_one_that_the_processor_has() {
    let has = match deboor::curve::instruction_set() {
        "AVX-512" => is_x86_feature_detected!("avx512f"),
        "AVX2" => is_x86_feature_detected!("avx2"),
        "SSE4.2" | "SSE2" => !is_x86_feature_detected!("avx2"),
        _ => false,
    };
    assert!(has);
}

#[test]
fn a_quadratic_is_c1_and_not_c2_at_simple_knots() {
    let knots = [0.0, 0.0, 0.0, 1.0, 2.0, 3.0, 4.0, 4.0, 4.0];
    let curve = Curve::new(2, knots, [0.0, 3.0, -1.0, 4.0, 0.0, 2.0].map(|y| [y])).unwrap();
    for u in [1.0, 2.0, 3.0] {
        assert_eq!(curve.derivative_left(u, 1), curve.derivative(u, 1));
        assert_ne!(curve.derivative_left(u, 2), curve.derivative(u, 2));
    }
}

#[test]
fn degrees_0_and_1_are_steps_and_the_polygon() {
    let points = [[1.0], [5.0], [2.0]];
    let values = |degree| Curve::clamped(degree, points).unwrap().sample(5).unwrap();
    assert_eq!(values(0), [[1.0], [1.0], [5.0], [2.0], [2.0]].map(Point::from));
    assert_eq!(values(1), [[1.0], [3.0], [5.0], [3.5], [2.0]].map(Point::from));
    assert_eq!(Curve::rational(0, [0.0, 1.0], [[0.1]], [3.0]).unwrap().start().x, 0.1);
    let line = Curve2::line([0.0, 1.0], [2.0, 1.0]).unwrap();
    assert_eq!((line.sample(0).unwrap(), line.sample(1).unwrap()), (vec![], vec![line.start()]));
}

#[test]
fn empty_first_and_last_spans_are_passed_over() {
    let knots = [0.0, 1.0, 2.0, 2.0, 3.0, 3.0, 4.0, 5.0];
    let curve = Curve::new(2, knots, [[9.0], [1.0], [2.0], [3.0], [9.0]]).unwrap();
    assert_eq!(curve.sample(3).unwrap(), [[1.0], [2.0], [3.0]].map(Point::from));
    assert_eq!(curve.derivative_left(2.0, 1), curve.derivative(3.0, 1));
    assert!(curve.influence(0).unwrap().is_empty());
    assert_eq!(Basis::new(2, knots).unwrap().eval(3.0).unwrap().first_index(), 1);
}

#[test]
fn closure_is_read_from_the_data() {
    let points = [[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0], [0.0, 0.0], [2.0, 0.0]];
    let mut knots: Vec<f64> = (0..=8).map(f64::from).collect();
    let ring = Curve2::new(2, knots.clone(), points).unwrap();
    assert!(ring.is_periodic() && ring.start() == [1.0, 0.0].into());
    knots[1] = 0.5;
    assert!(!Curve2::new(2, knots, points).unwrap().is_closed());
    let circle = Curve2::circle([1e7, 0.0], 1.0).unwrap();
    assert!(circle.is_closed() && circle.is_clamped() && !circle.is_periodic());
    assert!(!Curve2::arc([1e7, 0.0], 1.0, 0.0, 6.2).unwrap().is_closed());
    let long = Curve2::closed(3, (0..30_000).map(|i| [f64::from(i % 7), f64::from(i % 11)]));
    assert!(long.unwrap().is_periodic());
}

fn check_extremes<T: Real>(coordinate: T, weights: [T; 2]) {
    for degree in [1, 3, 5, 9, 64] {
        let curve = Curve::<T, 3>::bezier(
            (0..=degree).map(|i| [[coordinate, -coordinate][i % 2], coordinate, T::zero()]),
        )
        .unwrap();
        let weights: Vec<T> = (0..=degree).map(|i| weights[i % 2]).collect();
        for curve in [curve.clone(), curve.with_weights(weights).unwrap()] {
            for point in curve.sample(50).unwrap() {
                assert_close(wide(point.y), wide(coordinate), rounding(&curve));
            }
        }
    }
}

thorough! {
    #[test]
    fn the_largest_magnitudes_do_not_overflow() {
        check_extremes(1e150_f64, [1e50, 1e-50]);
        check_extremes(1e20_f32, [1e9, 1e8]);
    }
}
