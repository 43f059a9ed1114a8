//! Dragging a point, moving a seam, and approximating font masters.

use deboor::nalgebra::Vector2;
use deboor::{Curve2, Error};
use proptest::prelude::*;

use crate::common::random::Ends;
use crate::common::*;

#[test]
fn a_drag_moves_each_control_point_by_its_share() {
    let mut curve = Curve2::bezier([[0.0, 0.0], [1.0, 0.0], [2.0, 0.0]]).unwrap();
    curve.move_point(0.5, [1.0, 3.0]).unwrap();
    assert_eq!(curve.control_points(), [[0.0, 2.0].into(), [1.0, 4.0].into(), [2.0, 2.0].into()]);
    let before = curve.clone();
    assert!(
        curve.move_point(0.5, [1.0, 1e150]).is_err() && curve.move_point(2.0, [0.0; 2]).is_err()
    );
    assert_eq!(curve, before);
}

#[test]
fn a_closed_outline_follows_its_dragged_start() {
    for (u, to) in [(0.0, [-1.1, 0.3]), (1.0, [0.7, 0.1]), (0.05, [2.0, 0.3])] {
        let mut circle = Curve2::circle([0.1, 0.0], 1.0).unwrap();
        circle.move_point(u, to).unwrap();
        assert_eq!(circle.start(), circle.end());
        assert_near(circle.eval(u).unwrap(), to, if u == 0.05 { 1e-15 } else { 0.0 });
    }
}

#[test]
fn masters_get_the_same_even_knots() {
    let masters = [3.0, 6.0].map(|k| {
        Curve2::bezier([[0.0, 0.0], [0.0, 55.0 * k], [45.0 * k, 100.0 * k], [100.0 * k; 2]])
            .unwrap()
    });
    let found = Curve2::approximate_all(&masters, 2, 0.5).unwrap();
    assert_eq!(found[0].knots(), found[1].knots());
    assert_eq!(found[1].knots(), masters[1].approximate(2, 0.5).unwrap().knots());
    assert!(found[0].segments().count() <= 6);
    assert_eq!(Curve2::approximate_all(&[], 2, 0.5), Ok(vec![]));
    assert_eq!(
        masters[0].approximate(5, 1.0).unwrap_err().to_string(),
        "the degree is 5; it must be 2 or 3"
    );
}

#[test]
fn only_a_closed_curve_has_a_seam() {
    assert!(matches!(arch().with_start(1.0), Err(Error::NotClosed { .. })));
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_dragged_point_arrives(mut curve in random::curve::<2>(), fraction in 0.0..1.0) {
        let (u, was_periodic) = (curve.domain().at(fraction), curve.is_periodic());
        let to = curve.eval(u).unwrap() + Vector2::new(1.0, -2.0);
        curve.move_point(u, to).unwrap();
        assert_near(curve.eval(u).unwrap(), to, 1e-12);
        prop_assert_eq!(curve.is_periodic(), was_periodic);
    }

    #[test]
    fn a_moved_seam_keeps_the_shape(curve in random::curve_with::<2>(1..=6, Ends::Periodic), clamp: bool, at_knot: bool, fraction in 0.0..1.0) {
        let (curve, domain) = (if clamp { curve.clamp().unwrap() } else { curve.clone() }, curve.domain());
        let u = if at_knot { curve.segments().last().unwrap().start() } else { domain.at(fraction) };
        let moved = curve.with_start(u).unwrap();
        prop_assert!(moved.domain().start() == u && moved.is_closed() && (moved.is_periodic() || clamp));
        for v in parameters(&moved, 5) {
            assert_near(moved.eval(v).unwrap(), curve.eval(domain.wrap(v)).unwrap(), 1e-9);
        }
    }

    #[test]
    fn masters_are_each_within_the_tolerance(a in random::curve::<2>(), b in random::curve::<2>(), degree in 2..=3_usize) {
        let masters = Curve2::make_compatible(&[a, b]).unwrap();
        let found = Curve2::approximate_all(&masters, degree, 1e-2).unwrap();
        prop_assert_eq!(found[0].knots(), found[1].knots());
        for (found, master) in found.iter().zip(&masters) {
            prop_assert!(parameters(found, 4).iter().all(|&u| (found.eval(u).unwrap() - master.eval(u).unwrap()).norm() <= 1e-2));
        }
    }
}
