use std::f64::consts::{PI, TAU};

use deboor::nalgebra::{Vector2, Vector3};
use deboor::{Curve, Curve2, Curve3, Error};
use proptest::prelude::*;

use crate::common::random::Ends;
use crate::common::*;
use crate::measure::{cusped, distant, jumping};

/// The twisted cubic (t, t², t³).
fn twisted() -> Curve3 {
    Curve3::bezier([[0.0; 3], [1.0 / 3.0, 0.0, 0.0], [2.0 / 3.0, 1.0 / 3.0, 0.0], [1.0; 3]])
        .unwrap()
}

#[test]
fn tangents_where_the_derivative_vanishes() {
    let stopped =
        Curve2::bezier([[1.0, 1.0], [1.0, 1.0], [4.0, 5.0], [9.0, 1.0], [9.0, 1.0]]).unwrap();
    for curve in [stopped.clone(), stopped.with_weights([0.3, 0.7, 1.1, 1.3, 0.9]).unwrap()] {
        assert_near(curve.unit_tangent(0.0).unwrap(), [0.6, 0.8], 1e-14);
        assert_near(curve.unit_tangent(1.0).unwrap(), Vector2::new(5.0, -4.0).normalize(), 1e-14);
        assert!(matches!(curve.curvature(0.0), Err(Error::Degenerate { .. })));
    }
    assert_near(cusped().unit_tangent(0.5).unwrap(), [0.0, -1.0], 1e-15);
    let pausing = Curve2::polyline([[0.0, 0.0], [0.0, 0.0], [0.0, 2.0], [0.0, 2.0]]).unwrap();
    assert_eq!([0.1, 1.0].map(|u| pausing.unit_normal(u).unwrap()), [-Vector2::x(); 2]);
    assert!(Curve2::line([1.0, 1.0], [1.0, 1.0]).unwrap().unit_tangent(0.5).is_err());
}

#[test]
fn a_curve_that_pauses_keeps_its_direction() {
    let pausing = Curve2::bezier([[2.0, 0.0], [2.0, 4.0], [2.0, 0.0], [2.0, 4.0]]).unwrap();
    for u in (0..50).flat_map(|power| [-1.0, 1.0].map(|side| 0.5 + side * 0.5_f64.powi(power + 2)))
    {
        assert_near(pausing.unit_tangent(u).unwrap(), [0.0, 1.0], 1e-15);
    }
}

#[test]
fn curvature_and_torsion_of_known_curves() {
    assert_close(
        Curve2::arc([0.0, 0.0], 2.0, 0.0, -1.0).unwrap().signed_curvature(0.4).unwrap(),
        -0.5,
        1e-14,
    );
    assert_close(distant().curvature(0.5).unwrap(), 20.0, 1e-4);
    for t in [0.0, 0.3, 1.0_f64] {
        let cross = 9.0 * t.powi(4) + 9.0 * t * t + 1.0;
        assert_close(twisted().torsion(t).unwrap(), 3.0 / cross, 1e-13);
        let speed = Vector3::new(1.0, 2.0 * t, 3.0 * t * t).norm();
        assert_close(twisted().curvature(t).unwrap(), 2.0 * cross.sqrt() / speed.powi(3), 1e-13);
    }
    let frame = twisted().frenet_frame(0.0).unwrap();
    assert_near(frame.normal, Vector3::y(), 1e-15);
    assert_near(frame.binormal, Vector3::z(), 1e-15);
    let straight = Curve3::bezier([[0.1; 3], [0.2; 3], [0.7; 3]]).unwrap();
    assert!(straight.curvature(0.3).unwrap() < 1e-14 && straight.frenet_frame(0.3).is_err());
}

#[test]
fn a_carried_normal_lags_the_frenet_one_by_the_total_torsion() {
    let curve = twisted();
    let rate = |t: f64| curve.torsion(t).unwrap() * curve.derivative(t, 1).unwrap().norm();
    let simpson = (0..500)
        .map(|i| f64::from(i) / 500.0)
        .map(|t| rate(t) + 4.0 * rate(t + 0.001) + rate((t + 0.002).min(1.0)));
    let (sin, cos) = (simpson.sum::<f64>() / 3000.0).sin_cos();
    let frenet = curve.frenet_frame(1.0).unwrap();
    for us in [&[0.0, 1.0][..], &[0.0, 0.7, 0.2, 0.2, 1.0]] {
        let frames = curve.rotation_minimizing_frames(us, [1.0, 1.0, 0.0]).unwrap();
        assert_near(frames[us.len() - 1].normal, frenet.normal * cos - frenet.binormal * sin, 1e-8);
    }
    assert!(curve.rotation_minimizing_frames(&[0.0], [1.0, 0.0, 0.0]).is_err());
}

#[test]
fn a_carried_normal_turns_least_at_corners() {
    let stairs =
        Curve3::polyline([[0.0; 3], [1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [1.0; 3], [1.0, 1.0, 0.5]])
            .unwrap();
    let frames = stairs.rotation_minimizing_frames(&[0.0, 0.3, 0.6, 1.0], Vector3::z()).unwrap();
    for (frame, normal) in
        frames.iter().zip([Vector3::z(), Vector3::z(), -Vector3::y(), -Vector3::y()])
    {
        assert_near(frame.normal, normal, 1e-15);
    }
}

#[test]
fn special_points() {
    let circle = Curve2::circle([0.3, 0.1], 0.7).unwrap();
    assert_eq!(
        (circle.extrema(0).unwrap(), circle.extrema(1).unwrap()),
        (vec![0.0, 0.5], vec![0.25, 0.75])
    );
    assert!(
        circle.inflections().is_empty() && circle.corners().is_empty() && circle.cusps().is_empty()
    );
    assert!(circle.extrema(2).is_err());
    let wave = Curve2::bezier([[0.0, 0.0], [2.0, 5.0], [6.0, -5.0], [8.0, 0.0]]).unwrap();
    assert_eq!(wave.inflections(), [0.5]);
    assert_eq!(
        (cusped().cusps(), cusped().corners(), cusped().inflections()),
        (vec![0.5], vec![], vec![])
    );
    let spike =
        [[0.0, 0.0], [2.0, 0.0], [2.0, 0.0], [2.0, 3.0], [2.0, 2.0], [1.0, 1.0], [0.0, 0.0]];
    let spike = Curve2::new(1, [0.0, 0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 6.0], spike).unwrap();
    assert_eq!((spike.corners(), spike.cusps()), (vec![0.0, 2.0, 4.0], vec![3.0]));
    assert!(jumping().corners().is_empty() && jumping().cusps().is_empty());
    let straight = Curve2::clamped(3, [0.1, 0.2, 0.7, 1.3, 1.9].map(|x| [x, 0.3 * x])).unwrap();
    assert!(straight.inflections().is_empty());
}

/// The single-precision cubic whose `count` control points follow `path` from 0 to 1.
fn dense<const D: usize>(count: u32, path: impl Fn(f64) -> [f64; D]) -> Curve<f32, D> {
    let points = (0..count).map(|i| path(f64::from(i) / f64::from(count - 1)).map(|x| x as f32));
    Curve::uniform(3, points).unwrap()
}

thorough! {
    #[test]
    fn turns_show_on_spans_too_short_to_have_a_clear_slope() {
        for (count, within) in [(300, 0.05), (1000, 0.1), (5000, 0.25), (20_000, 0.5)] {
            let sine = dense(count, |f| [10.0 * f, (10.0 * f).sin()]);
            let xs = |us: Vec<f32>| us.iter().map(|&u| sine.eval(u).unwrap().x).collect::<Vec<_>>();
            for (found, phase) in [(xs(sine.inflections()), 1.0), (xs(sine.extrema(1).unwrap()), 0.5)] {
                assert_eq!(found.len(), 3, "{count} points");
                for (x, turn) in found.into_iter().zip(0..) {
                    assert_close(x.into(), (f64::from(turn) + phase) * PI, within);
                }
            }
            let ripple = dense(count, |f| [1000.0 * f, 1000.0 + 0.1 * (10.0 * f).sin()]);
            assert_eq!(ripple.extrema(1).unwrap().len(), 3, "{count} points");
            let line = dense(count, |f| [3.0 * f * f - 1.0, 0.7 * f * f + 5.0]);
            assert!(line.inflections().is_empty() && line.extrema(1).unwrap().is_empty());
        }
    }
}

#[test]
fn short_spans_have_a_normal_only_if_they_bend() {
    let helix = dense(500, |f| [100.0 + (TAU * f).cos(), (TAU * f).sin(), PI * f]);
    let line = dense(500, |f| [100.0 + f, 90.0 - 3.0 * f, 7.0 * f]);
    for u in parameters(&helix, 2) {
        let inward = Vector2::new(100.0, 0.0) - helix.eval(u).unwrap().coords.xy();
        assert!(helix.principal_normal(u).unwrap().xy().dot(&inward) > 0.98);
        assert!(line.principal_normal(u).is_err());
    }
}

#[test]
fn awkward_curves_have_tangents_and_frames() {
    for (name, curve) in
        cases::awkward_curves::<f64>().iter().filter(|(_, curve)| curve.degree() > 0)
    {
        let us = parameters(curve, 3);
        for frame in curve.rotation_minimizing_frames(&us, [0.3, 0.5, 0.7]).expect(name) {
            assert_near(frame.normal.cross(&frame.binormal), frame.tangent, 1e-12);
        }
        assert!(curve.corners().iter().all(|&u| curve.continuity(u).is_some()), "{name}");
        assert!(curve.cusps().is_sorted());
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn curvature_follows_from_the_derivatives(curve in random::curve::<2>(), f in 0.0..=1.0) {
        let u = curve.domain().at(f);
        let (_, [first, second]) = curve.eval_with_derivatives(u).unwrap();
        let expected = first.perp(&second) / first.norm().powi(3);
        assert_near(curve.unit_tangent(u).unwrap(), first.normalize(), 1e-11);
        assert_close(curve.signed_curvature(u).unwrap(), expected, 1e-9 * (1.0 + expected.abs()));
    }

    #[test]
    fn inflections_separate_the_signs_of_curvature(curve in random::curve_with::<2>(2..=6, Ends::Open)) {
        let inflections = curve.inflections();
        let parity = |u: f64| (curve.signed_curvature(u).unwrap() > 0.0) ^ (inflections.partition_point(|&i| i < u) % 2 == 0);
        let mut us = curve.segments().flat_map(|span| (1..20).map(move |i| span.at(f64::from(i) / 20.0)));
        let first = parity(us.next().unwrap());
        prop_assert!(us.all(|u| parity(u) == first));
    }

    #[test]
    fn a_cusp_is_found_wherever_it_lies(from in 0.0..0.45, to in 0.55..1.0, offset in -100.0..100.0) {
        let piece = cusped().piece(from, to).unwrap();
        let moved = Curve2::new(3, piece.knots(), piece.control_points().iter().map(|p| [p.x + p.y + offset, p.y - p.x]));
        let cusps = moved.unwrap().cusps();
        prop_assert!(cusps.len() == 1 && (cusps[0] - 0.5).abs() < 1e-9, "{:?}", cusps);
    }
}
