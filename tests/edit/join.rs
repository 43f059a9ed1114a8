//! Joining curves, and telling how they meet.

use deboor::{Curve, Curve2, Error};
use proptest::prelude::*;

use crate::common::*;
use crate::edit::shape::*;

fn line(start: [f64; 2], end: [f64; 2]) -> Curve2 {
    Curve::line(start, end).unwrap()
}

#[test]
fn ends_are_the_curves_and_not_its_control_points() {
    let path = unclamped().join(&line([12.0, 10.0], [13.0, 0.0]), 1e-9).unwrap();
    assert_same("first part", &unclamped(), &path);
    assert_near(path.eval(14.5).unwrap(), [12.5, 5.0], 1e-14);
    let error = unclamped().join(&line([18.0, 0.0], [19.0, 0.0]), 1e-9).unwrap_err();
    assert!(matches!(error, Error::OutOfTolerance { index: 1, .. }));
}

#[test]
fn the_gap_counts_against_the_tolerance() {
    let (first, second) = (line([0.0, 0.0], [1.0, 0.0]), line([1.0, 0.06], [2.0, -0.12]));
    assert_eq!(first.join(&second, 0.1).unwrap().control_points().len(), 3);
    assert_eq!(first.join(&second, 0.13).unwrap().control_points().len(), 2);
    assert!(first.join(&second, 0.05).is_err());
}

#[test]
fn mixed_pieces_are_chained_on_integer_knots() {
    let cubic = Curve::bezier([[0.0, 5.0], [-1.0, 5.0], [-2.0, 3.0], [0.0, 0.0]]).unwrap();
    let pieces = [line([0.0, 0.0], [5.0, 0.0]), quarter_circle(), cubic, arch()];
    let path = Curve::from_beziers(&pieces, 1e-9).unwrap();
    let knots: Vec<_> = path.knots().multiplicities().collect();
    assert_eq!(knots, [(0.0, 4), (1.0, 3), (2.0, 3), (3.0, 3), (4.0, 3), (5.0, 4)]);
    let segments = pieces.iter().flat_map(|piece| piece.segments().map(move |s| (piece, s)));
    for (start, (piece, segment)) in (0..).map(f64::from).zip(segments) {
        assert_eq!(path.eval(start).unwrap(), piece.eval(segment.start()).unwrap());
        assert_near(path.eval(start + 0.3).unwrap(), piece.eval(segment.at(0.3)).unwrap(), 1e-14);
    }
}

#[test]
fn weights_that_would_drift_past_their_limits_start_afresh() {
    let piece = |i| line([f64::from(i), 0.0], [f64::from(i + 1), 0.0]).with_weights([1.0, 3.0]);
    let pieces: Vec<Curve2> = (0..300).map(|i| piece(i).unwrap()).collect();
    for path in [Curve::from_beziers(&pieces, 1e-9), Curve::join_many(&pieces, 1e-9)] {
        let path = path.unwrap();
        for start in (0..300).map(f64::from) {
            assert_near(path.eval(start + 0.5).unwrap(), [start + 0.75, 0.0], 1e-9);
        }
    }
}

#[test]
fn awkward_curves_are_joined_again() {
    for (name, curve) in curves() {
        let tolerance = 1e-9 * magnitude(&curve);
        match Curve::join_many(&curve.to_beziers().unwrap(), tolerance) {
            Ok(joined) => assert_within(&name, &joined, &curve, tolerance),
            Err(_) => assert!(curve.segments().any(|s| curve.continuity(s.start()) == Some(-1))),
        }
    }
}

#[test]
fn joints_are_told_apart_at_any_scale() {
    let orders = |first: &[[f64; 2]], second: &[[f64; 2]]| {
        let found = [1e-9, 1.0, 1e9].map(|scale| {
            let curve = |points: &[[f64; 2]]| {
                Curve::bezier(points.iter().map(|point| point.map(|x| x * scale))).unwrap()
            };
            let joint = curve(first).joint(&curve(second), 1e-6 * scale).unwrap();
            (joint.parametric, joint.geometric)
        });
        assert_eq!(found, [found[0]; 3]);
        found[0]
    };
    let straight = [[-1.0, 0.0], [0.0, 0.0]];
    assert_eq!(orders(&straight, &[[0.0, 0.1], [1.0, 0.0]]), (-1, -1));
    assert_eq!(orders(&straight, &[[0.0, 0.0], [1.0, 0.1]]), (0, 0));
    assert_eq!(orders(&straight, &[[0.0, 0.0], [-1.0, 0.0]]), (0, 0));
    assert_eq!(orders(&straight, &[[0.0, 0.0], [0.0, 0.0]]), (0, 0));
    assert_eq!(orders(&straight, &[[0.0, 0.0], [2.0, 0.0]]), (0, 2));
    assert_eq!(orders(&straight, &[[0.0, 0.0], [0.5, 0.0], [1.0, 1.0]]), (1, 1));
    assert_eq!(orders(&straight, &[[0.0, 0.0], [0.0, 0.0], [1.0, 0.0], [2.0, 1.0]]), (0, 1));
    // The parabola y = x², at one speed and then at two.
    let parabola = [[-1.0, 1.0], [-0.5, 0.0], [0.0, 0.0]];
    assert_eq!(orders(&parabola, &[[0.0, 0.0], [0.5, 0.0], [1.0, 1.0]]), (2, 2));
    assert_eq!(orders(&parabola, &[[0.0, 0.0], [1.0, 0.0], [2.0, 4.0]]), (0, 2));
    assert_eq!(orders(&parabola, &[[0.0, 0.0], [0.5, 0.0], [1.0, -1.0]]), (1, 1));
    assert_eq!(arch().joint(&arch(), 1.0).unwrap().gap, 17.0_f64.sqrt());
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn joining_undoes_splitting(curve in random::curve::<3>(), fraction in 0.01..0.99) {
        let (before, after) = curve.split(curve.domain().at(fraction)).unwrap();
        let joined = before.join(&after, 1e-8).unwrap();
        assert_eq!(joined.knots(), curve.clamp().unwrap().knots());
        assert_within("joined", &joined, &curve, 1e-8);
        assert_eq!(before.joint(&after, 1e-8).unwrap().parametric, curve.degree() as isize);
    }

    #[test]
    fn unlike_curves_are_joined_within_the_tolerance(
        first in random::curve::<3>(),
        second in random::curve::<3>(),
        tolerance in 0.001..5.0,
    ) {
        let offset = first.end() - second.start() + deboor::nalgebra::Vector3::x() * (0.6 * tolerance);
        let second = second.transform(&deboor::nalgebra::Translation3::from(offset)).unwrap();
        let path = first.join(&second, tolerance).unwrap();
        let rest = deboor::Domain::new(first.domain().end(), path.domain().end()).unwrap();
        assert_within("first", &first, &path, tolerance);
        assert_within("second", &second.with_domain(rest).unwrap(), &path, tolerance);
    }

    #[test]
    fn closing_moves_a_curve_by_no_more_than_its_gap(curve in random::curve::<3>()) {
        let gap = (curve.end() - curve.start()).norm();
        let closed = curve.close(1.001 * gap + 1e-12).unwrap();
        assert!(closed.is_closed() && closed.domain() == curve.domain());
        assert_within("closed", &closed, &curve, gap + 1e-12);
        if curve.is_closed() {
            assert_eq!(closed, curve);
        } else {
            assert!(matches!(curve.close(0.999 * gap), Err(deboor::Error::NotClosed { .. })));
        }
    }

    #[test]
    fn a_knot_is_as_smooth_as_its_multiplicity_says(curve in random::curve::<3>()) {
        for u in curve.segments().skip(1).map(|segment| segment.start()) {
            let (joint, least) = (curve.joint_at(u, 1e-9).unwrap(), curve.continuity(u).unwrap());
            assert!(joint.parametric >= least && joint.geometric >= least.min(2), "{joint:?}");
        }
    }
}

#[test]
fn a_handle_on_a_moved_end_moves_with_it() {
    for handle in [0.0, 1e-16, 1e-7] {
        let hook = [[0.0, 0.0], [3.0, 1.0], [1e-4, -2.0], [1e-4, -handle], [1e-4, 0.0]];
        let hook = Curve2::bezier(hook).unwrap();
        let closed = hook.close(1e-3).unwrap();
        assert_eq!(closed.end(), closed.start());
        assert_near(closed.unit_tangent(1.0).unwrap(), [0.0, 1.0], 1e-3);

        let pieces = [Curve2::line([0.0, 1.0], [0.0, 0.0]).unwrap(), hook.reverse().unwrap()];
        for path in [Curve::join_many(&pieces, 1.1e-4), Curve::from_beziers(&pieces, 1e-3)] {
            assert_near(path.unwrap().unit_tangent(1.0).unwrap(), [0.0, -1.0], 1e-3);
        }
    }
    let repeated = Curve2::polyline([[0.0, 0.0], [4.0, 0.0], [0.0, 3.0], [1e-6, 0.0], [1e-6, 0.0]]);
    assert_eq!(repeated.unwrap().close(1e-3).unwrap().corners().len(), 3);
}
