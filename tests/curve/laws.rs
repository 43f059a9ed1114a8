use deboor::approx::{assert_abs_diff_eq, assert_relative_ne, assert_ulps_eq};
use deboor::nalgebra::{Matrix3, Point3, Vector3};
use deboor::{Curve, Curve3};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::common::random::{self, Ends};
use crate::common::*;

fn with_points(curve: &Curve3, points: impl Iterator<Item = Point3<f64>>) -> Curve3 {
    let moved = Curve::new(curve.degree(), curve.knots(), points).unwrap();
    curve.weights().map_or(moved.clone(), |weights| moved.with_weights(weights).unwrap())
}

#[test]
fn approximate_equality_compares_every_part() {
    let mut other = quarter_circle();
    other.set_control_point(1, [5.0, 5.0_f64.next_up()]).unwrap();
    assert_ne!(other, quarter_circle());
    assert_ulps_eq!(other, quarter_circle());
    assert_abs_diff_eq!(arch(), arch().with_weights([1.0; 4]).unwrap());
    other.set_weight(2, 2.1).unwrap();
    assert_relative_ne!(other, quarter_circle());
    assert_relative_ne!(arch(), unclamped());
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn points_are_the_weighted_sum(curve in random::curve::<3>()) {
        for u in parameters(&curve, 3) {
            assert_near(curve.eval(u).unwrap(), oracle::eval(&curve, u), rounding(&curve));
        }
    }

    #[test]
    fn batches_agree_with_single_calls(curve in random::curve::<3>(), mut fractions in vec(0.0..=1.0, 0..300), sorted: bool) {
        if sorted {
            fractions.sort_by(f64::total_cmp);
        }
        let us: Vec<f64> = fractions.iter().map(|&f| curve.domain().at(f)).collect();
        let mut velocities = vec![Vector3::zeros(); us.len()];
        curve.derivative_into(&us, 1, &mut velocities).unwrap();
        for ((&u, point), velocity) in us.iter().zip(curve.eval_many(&us).unwrap()).zip(velocities) {
            assert_near(point, curve.eval(u).unwrap(), rounding(&curve));
            assert_near(velocity, curve.derivative(u, 1).unwrap(), 1e-10);
        }
    }

    #[test]
    fn runs_on_the_wildest_low_degree_spans_keep_their_accuracy(controls in vec((any::<bool>(), any::<bool>()), 2..8), heavy in 1.0..3.0) {
        let curve = Curve::bezier(controls.iter().map(|&(up, _)| [if up { 0.7 } else { -0.7 }; 3])).unwrap();
        let weights: Vec<f64> = controls.iter().map(|&(_, is_heavy)| if is_heavy { heavy } else { 1.0 }).collect();
        for curve in [curve.clone(), curve.with_weights(weights).unwrap()] {
            let us = parameters(&curve, 99);
            for (&u, point) in us.iter().zip(curve.eval_many(&us).unwrap()) {
                assert_near(point, oracle::eval(&curve, u), rounding(&curve) / 2.0);
            }
        }
    }

    #[test]
    fn a_change_is_local(curve in random::curve::<3>(), index: prop::sample::Index, weight: bool) {
        let (index, mut changed) = (index.index(curve.control_points().len()), curve.clone());
        if weight {
            changed.set_weight(index, 9.0).unwrap();
        } else {
            changed.set_control_point(index, [20.0, 20.0, 20.0]).unwrap();
        }
        prop_assert_eq!(changed.is_periodic(), curve.is_periodic());
        let influence = curve.influence(index).unwrap();
        for u in curve.segments().map(|span| span.at(0.5)) {
            let moved = (changed.eval(u).unwrap() - curve.eval(u).unwrap()).amax();
            if influence.iter().any(|range| range.contains(u)) {
                prop_assert!(moved > 0.0);
            } else {
                prop_assert!(moved <= rounding(&curve));
            }
        }
    }

    #[test]
    fn a_span_lies_in_the_hull_of_its_points(curve in random::curve::<3>(), normal in random::points::<3>(1), f in 0.0..1.0) {
        let (normal, u) = (Vector3::from(normal[0]), curve.domain().at(f));
        let span = curve.knots().span(u).unwrap();
        let height = curve.eval(u).unwrap().coords.dot(&normal);
        let points = &curve.control_points()[span - curve.degree()..=span];
        prop_assert!(points.iter().any(|point| point.coords.dot(&normal) >= height - 1e-12));
    }

    #[test]
    fn affine_maps_commute_with_evaluation(curve in random::curve::<3>(), rows in random::points::<3>(4), f in 0.0..=1.0) {
        let map = |point: &Point3<f64>| Matrix3::from([rows[0], rows[1], rows[2]]) * point + Vector3::from(rows[3]);
        let (mapped, u) = (with_points(&curve, curve.control_points().iter().map(map)), curve.domain().at(f));
        assert_near(mapped.eval(u).unwrap(), map(&curve.eval(u).unwrap()), 1e-12);
    }

    #[test]
    fn continuity_is_degree_less_multiplicity(curve in random::curve::<3>()) {
        for u in curve.segments().skip(1).map(|span| span.start()) {
            let smooth = curve.continuity(u).unwrap() as usize;
            for order in 0..=smooth + 1 {
                let (left, right) = (curve.derivative_left(u, order).unwrap(), curve.derivative(u, order).unwrap());
                prop_assert_eq!((left - right).norm() <= 1e-10 * (1.0 + left.norm()), order <= smooth);
            }
        }
    }

    #[test]
    fn clamped_ends_are_exact_and_follow_the_polygon(curve in random::curve_with::<3>(1..=9, Ends::Clamped), count in 2..500_usize) {
        let (points, domain) = (curve.control_points(), curve.domain());
        let (last, samples) = (points.len() - 1, curve.sample(count).unwrap());
        prop_assert!(curve.is_clamped());
        prop_assert_eq!([curve.start(), samples[0], curve.eval_many(&[domain.start(); 40]).unwrap()[9]], [points[0]; 3]);
        prop_assert_eq!([curve.end(), samples[count - 1], curve.eval_left(domain.end()).unwrap()], [points[last]; 3]);
        for (u, leg) in [(domain.start(), points[1] - points[0]), (domain.end(), points[last] - points[last - 1])] {
            assert_near(curve.derivative(u, 1).unwrap().normalize(), leg.normalize(), 1e-12);
        }
    }

    #[test]
    fn a_closed_seam_is_smooth(degree in 1..7_usize, points in random::points::<3>(2..9), weights in vec(0.5..2.0, 9)) {
        let rational = Curve::closed_rational(degree, points.clone(), &weights[..points.len()]);
        for curve in [Curve::closed(degree, points).unwrap(), rational.unwrap()] {
            prop_assert!(curve.is_periodic());
            for order in 0..degree {
                let start = curve.derivative(0.0, order).unwrap();
                assert_near(curve.derivative(1.0, order).unwrap(), start, 1e-9 * (1.0 + start.norm()));
            }
        }
    }

    #[test]
    fn a_bezier_is_its_bernstein_sum(points in random::points::<3>(1..38), t in 0.0..1.0_f64) {
        let (degree, mut binomial, mut sum) = (points.len() - 1, 1.0, Vector3::zeros());
        for (i, &point) in points.iter().enumerate() {
            sum += Vector3::from(point) * binomial * t.powi(i as i32) * (1.0 - t).powi((degree - i) as i32);
            binomial *= (degree - i) as f64 / (i + 1) as f64;
        }
        let curve = Curve::bezier(points).unwrap();
        assert_near(curve.eval(t).unwrap(), sum, rounding(&curve));
    }

    #[test]
    fn equal_weights_are_no_weights(curve in random::curve::<3>(), weight in 1e-3..1e3, f in 0.0..=1.0) {
        let plain = Curve::new(curve.degree(), curve.knots(), curve.control_points().iter().copied()).unwrap();
        let weighted = curve.with_weights(vec![weight; plain.control_points().len()]).unwrap();
        let u = plain.domain().at(f);
        assert_near(weighted.eval(u).unwrap(), plain.eval(u).unwrap(), rounding(&plain));
        assert_near(weighted.derivative(u, 2).unwrap(), plain.derivative(u, 2).unwrap(), 1e-8);
    }

    #[test]
    fn a_larger_weight_pulls_toward_its_point(curve in random::curve::<3>(), f in 0.0..1.0) {
        let span = curve.knots().span(curve.domain().at(f)).unwrap();
        let (index, u) = (span - curve.degree() / 2, curve.knots()[span].midpoint(curve.knots()[span + 1]));
        let mut heavier = curve.clone();
        heavier.set_weight(index, 8.0).unwrap();
        let (target, before, after) = (curve.control_points()[index], curve.eval(u).unwrap(), heavier.eval(u).unwrap());
        prop_assert!((after - target).norm() < (before - target).norm());
        prop_assert!(oracle::segment_distance(&after, &before, &target) < 1e-12);
    }
}
