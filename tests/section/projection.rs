//! Curves projected into a surface's parameters.

use deboor::{Curve3, Error, Surface3};
use proptest::prelude::*;

use super::{place, shape};
use crate::common::*;

/// Checks that the pieces cover the curve and follow its closest points, and counts them.
fn checked(surface: &Surface3, curve: &Curve3, tolerance: f64) -> usize {
    let pieces = surface.project(curve, tolerance).unwrap();
    let mut reached = curve.domain().start();
    for piece in &pieces {
        assert_eq!(std::mem::replace(&mut reached, piece.domain().end()), piece.domain().start());
        for u in parameters(piece, 13) {
            let (uv, point) = (piece.eval(u).unwrap(), curve.eval(u).unwrap());
            let own = surface.eval([0, 1].map(|axis| surface.domain()[axis].clamp(uv[axis])));
            let least = surface.closest_point(&point).unwrap().distance;
            assert_close((own.unwrap() - point).norm(), least, tolerance);
        }
    }
    assert_eq!(reached, curve.domain().end());
    pieces.len()
}

#[test]
fn a_sphere_takes_each_point_along_its_radius() {
    let ball = Surface3::sphere([0.0; 3], 1.0).unwrap();
    let wire = Curve3::line([-2.0, -1.0, -1.5], [-0.5, 2.0, 3.0]).unwrap();
    let [piece] = &ball.project(&wire, 1e-10).unwrap()[..] else { panic!("no seam is crossed") };
    for u in parameters(piece, 20) {
        let expected = wire.eval(u).unwrap().coords.normalize();
        assert!(
            (ball.eval(piece.eval(u).unwrap().into()).unwrap().coords - expected).norm() < 1e-10
        );
    }
}

#[test]
fn pieces_end_at_seams_and_poles_alone() {
    let ball = Surface3::sphere([0.0; 3], 1.0).unwrap();
    for tolerance in [1e-3, 1e-6, 1e-9] {
        let count = |from: [f64; 3], to: [f64; 3]| {
            checked(&ball, &Curve3::line(from, to).unwrap(), tolerance)
        };
        assert_eq!(count([2.0, 0.0, -1.0], [2.0, 0.0, 3.0]), 1, "along the seam");
        assert_eq!(count([2.0, -1.0, 1.0], [2.0, 3.0, 0.0]), 2, "across the seam");
        assert_eq!(count([-1.0, -1.0, 2.0], [0.0, 0.0, 2.0]), 1, "to a pole");
        assert_eq!(count([-1.0, -1.0, 2.0], [2.0, 2.0, 2.0]), 2, "over a pole");
        assert_eq!(count([-1.0, -1.0, 0.5], [2.0, 2.0, -1.0]), 2, "through the centre");
        let equator = Curve3::circle_about([0.0; 3], [0.0, 0.0, 1.0], 1.0).unwrap();
        assert!(checked(&ball, &equator, tolerance) <= 2);
    }
}

#[test]
fn a_tolerance_is_positive() {
    let (ball, wire) = (Surface3::sphere([0.0; 3], 1.0), Curve3::line([2.0; 3], [3.0; 3]));
    let refused = ball.unwrap().project(&wire.unwrap(), 0.0);
    assert!(matches!(refused, Err(Error::InvalidArgument { .. })));
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn pieces_follow_the_closest_points(
        surface in shape(), points in prop::array::uniform3(place()), tolerance in prop_oneof![Just(1e-4), Just(1e-8)],
    ) {
        // Along an axis of revolution the closest points are circles.
        prop_assume!(points.iter().any(|point| point.xy().norm() > 0.0));
        checked(&surface, &Curve3::bezier(points.map(deboor::nalgebra::Point3::from)).unwrap(), tolerance);
    }
}
