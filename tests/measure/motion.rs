//! Integrals, greatest values, nearby closest points and tables of frames.

use std::f64::consts::{PI, TAU};

use deboor::fit::{Interpolation, Parameters};
use deboor::measure::Normal;
use deboor::nalgebra::{Point3, Vector3};
use deboor::{Curve, Curve2, Curve3, Error};
use proptest::prelude::*;

use crate::common::*;

#[test]
fn a_quarter_circle_has_the_integral_of_its_formula() {
    // It is 5 (1 - t², 2 t) / (1 + t²).
    let integral = quarter_circle().integral(1.0, 0.0).unwrap();
    assert_near(-integral, [5.0 * (PI / 2.0 - 1.0), 5.0 * 2_f64.ln()], 1e-14);
    assert_eq!(arch().integral(1.0, 1.0).unwrap().norm(), 0.0);
    assert!(arch().integral(0.0, 3.5).is_err());
}

#[test]
fn a_sharp_turn_between_samples_is_found() {
    let points = [[0.0, 0.0], [5.0, 0.0], [9.0, 0.2], [4.0, 0.5], [0.0, 3.0]];
    let path = Interpolation::new(3)
        .parameters([0.0, 1.0, 2.0, 3.0, 4.0])
        .natural()
        .fit(points)
        .unwrap()
        .curve;
    assert_close(path.max_curvature().unwrap().value, 8610.0, 5.0);
    // The parabola (s, s² / k) has the curvature 2 / k at its vertex.
    for k in [1e-2, 1e-5, 1e-9] {
        let hairpin = Curve2::bezier(
            [[-k, k], [0.5 * k, -2.0 * k], [2.0 * k, 4.0 * k]].map(|[x, y]| [x, y / k]),
        )
        .unwrap();
        let peak = hairpin.max_curvature().unwrap();
        assert_near([peak.u, peak.value * k * k], [1.0 / 3.0, 2.0], 1e-6);
    }
    assert_close(
        Curve2::circle([1.0, 2.0], 4.0).unwrap().max_curvature().unwrap().value,
        0.25,
        1e-14,
    );
}

#[test]
fn a_stop_has_a_greatest_curvature_only_on_a_line() {
    let straight = Curve2::bezier([[0.0, 0.0], [0.0, 0.0], [0.1, 0.3], [0.3, 0.9]]).unwrap();
    assert_eq!(straight.max_curvature().unwrap().value, 0.0);
    let cusp = Curve2::bezier([[0.0, 0.0], [2.0, 2.0], [0.0, 2.0], [2.0, 0.0]])
        .unwrap()
        .piece(0.0, 0.7)
        .unwrap();
    assert!(matches!(cusp.max_curvature(), Err(Error::Degenerate { .. })));
    let dot = Curve::bezier([[1.0]]).unwrap();
    assert_eq!(
        [dot.max_speed(), dot.max_acceleration(), dot.max_curvature()]
            .map(|peak| peak.unwrap().value),
        [0.0; 3]
    );
}

#[test]
fn a_followed_point_stays_on_its_branch() {
    let points =
        (0..16).map(|i| f64::from(i) * TAU / 16.0).map(|a| [a.cos(), (2.0 * a).sin() / 2.0]);
    let eight = Interpolation::new(3).closed().fit(points).unwrap().curve;
    let mut u = 0.9;
    for step in 0..400 {
        let truth = eight.domain().wrap(0.9 + f64::from(step) / 200.0);
        let beside = eight.eval(truth).unwrap() + 0.02 * eight.unit_normal(truth).unwrap();
        u = eight.closest_point_near(&beside, u).unwrap().u;
        assert_close((u - truth + 1.5) % 1.0, 0.5, 1e-12);
    }
    let broken = Curve2::new(
        1,
        [0.0, 0.0, 1.0, 1.0, 2.0, 2.0],
        [[0.0, 0.0], [1.0, 0.0], [2.0, 0.0], [3.0, 0.0]],
    )
    .unwrap();
    let stops =
        [0.5, 1.5].map(|u| broken.closest_point_near(&[9.0, 1.0].into(), u).unwrap().point.x);
    assert_eq!(stops, [1.0, 3.0]);
}

fn rail() -> Curve3 {
    let points = [[0, 0, 0], [40, 5, 0], [60, 20, 30], [30, 2, 60], [-10, 25, 50], [-30, 3, 20]];
    Curve::closed_catmull_rom(Parameters::Centripetal, points.map(|point| point.map(f64::from)))
        .unwrap()
}

#[test]
fn frames_around_a_loop_meet_and_twist_evenly() {
    let (rail, up) = (rail(), Vector3::y());
    let table = rail.frame_table(Normal::Carried(up), 1e-9).unwrap();
    let us = rail.sample_by_length(21, 1e-9).unwrap().parameters;
    let carried = rail.rotation_minimizing_frames(&us, up).unwrap();
    let snap = carried[20].normal.angle(&carried[0].normal);
    assert_close(snap.to_degrees(), 17.7, 0.05);
    for (step, carried) in (0..).zip(carried) {
        let frame = table.frame_at_length(table.length() * f64::from(step) / 20.0).unwrap();
        assert_close(
            frame.normal.cross(&carried.normal).norm().asin(),
            snap * f64::from(step) / 20.0,
            1e-4,
        );
        assert_near(
            frame.isometry() * Point3::new(1.0, 2.0, 3.0),
            frame.point + frame.tangent + 2.0 * frame.normal + 3.0 * frame.binormal,
            1e-12,
        );
    }
    assert_near(table.frame_at(1.0).unwrap().normal, table.frame_at(0.0).unwrap().normal, 1e-7);
}

#[test]
fn upright_frames_never_roll() {
    let table = rail().frame_table(Normal::Up(Vector3::y()), 1e-6).unwrap();
    for frame in (0..=50).map(|i| table.frame_at(f64::from(i) / 50.0).unwrap()) {
        assert!(frame.binormal.y.abs() < 1e-15 && frame.normal.y > 0.0);
    }
    let lift = Curve3::line([0.0; 3], [0.0, 1.0, 0.0]).unwrap();
    assert!(lift.frame_table(Normal::Up(Vector3::y()), 1e-6).unwrap().frame_at(0.5).is_err());
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn the_integral_is_that_of_simpsons_rule(curve in random::curve::<2>(), a in 0.0..1.0, b in 0.0..1.0) {
        let [from, to] = [f64::min(a, b), f64::max(a, b)].map(|fraction| curve.domain().at(fraction));
        let us = parameters(&curve.piece(from, to).unwrap(), 2000);
        let point = |u: f64| curve.eval(u).unwrap().coords;
        let steps = us.windows(2).map(|u| (point(u[0]) + 4.0 * point((u[0] + u[1]) / 2.0) + point(u[1])) * ((u[1] - u[0]) / 6.0));
        assert_near(curve.integral(from, to).unwrap(), steps.sum::<deboor::nalgebra::Vector2<f64>>(), 1e-7 * (to - from));
    }

    #[test]
    fn a_peak_is_reached_and_no_sample_exceeds_it(curve in random::curve::<3>()) {
        let derivatives = |u: f64, left: bool| [1, 2].map(|order| if left { curve.derivative_left(u, order) } else { curve.derivative(u, order) }.unwrap());
        let values = |[v, a]: [Vector3<f64>; 2]| [v.norm(), a.norm(), v.cross(&a).norm() / v.norm().powi(3)];
        let peaks = [curve.max_speed(), curve.max_acceleration(), curve.max_curvature()];
        for (kind, peak) in peaks.into_iter().enumerate().take(if curve.degree() > 1 { 3 } else { 2 }) {
            let peak = peak.unwrap();
            let there = [true, false].map(|left| values(derivatives(peak.u, left))[kind]);
            assert_close(there[0].max(there[1]), peak.value, 1e-7 * peak.value);
            prop_assert!(parameters(&curve, 200).iter().all(|&u| values(derivatives(u, false))[kind] <= peak.value * (1.0 + 1e-9)));
        }
    }

    #[test]
    fn the_way_to_a_nearby_closest_point_is_all_downhill(curve in random::curve_with::<2>(1..=6, random::Ends::Open), to in random::points::<2>(1), start in 0.0..1.0) {
        let (to, start) = (to[0].into(), curve.domain().at(start));
        let found = curve.closest_point_near(&to, start).unwrap();
        let distance = |u: f64| (curve.eval(curve.domain().clamp(u)).unwrap() - to).norm();
        let way: Vec<_> = (0..=100).map(|i| distance(start + (found.u - start) * f64::from(i) / 100.0)).collect();
        prop_assert!(way.windows(2).all(|pair| pair[1] <= pair[0] + 1e-12));
        let step = 1e-7 * curve.domain().length();
        prop_assert!(distance(found.u - step).min(distance(found.u + step)) >= found.distance - 1e-12);
    }

    #[test]
    fn a_table_has_the_carried_frames(curve in random::curve_with::<3>(1..=5, random::Ends::Open), fraction in 0.0..1.0) {
        let (u, normal) = (curve.domain().at(fraction), Vector3::new(0.3, -0.2, 1.0));
        let expected = curve.rotation_minimizing_frames(&[curve.domain().start(), u], normal).unwrap()[1];
        let found = curve.frame_table(Normal::Carried(normal), 1e-3).unwrap().frame_at(u).unwrap();
        assert_near(found.normal, expected.normal, 1e-6);
    }
}
