use std::f64::consts::{FRAC_1_SQRT_2, PI, TAU};

use deboor::nalgebra::{Matrix2, Point2, Point3, Rotation3, Unit, Vector2, Vector3};
use deboor::{Curve, Curve2, Curve3};
use proptest::prelude::*;

use crate::common::*;

#[test]
fn the_half_circle_is_the_textbook_one() {
    let arc = Curve2::arc([0.0, 0.0], 1.0, 0.0, PI).unwrap();
    let points = [[1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [-1.0, 1.0], [-1.0, 0.0]];
    assert_eq!(arc.control_points(), points.map(Point2::from));
    assert_eq!(arc.knots().as_slice(), [0.0, 0.0, 0.0, 0.5, 0.5, 1.0, 1.0, 1.0]);
    for (found, expected) in arc.weights().unwrap().iter().zip([1.0, FRAC_1_SQRT_2].iter().cycle())
    {
        assert_close(*found, *expected, 2e-16);
    }
    assert_close(
        Curve2::arc([0.0, 0.0], 1.0, 2.0, 1.0).unwrap().weights().unwrap()[1],
        0.5_f64.cos(),
        2e-16,
    );
}

#[test]
fn a_negative_sweep_runs_clockwise() {
    let arc = Curve2::arc([0.0, 0.0], 2.0, 30_f64.to_radians(), -240_f64.to_radians()).unwrap();
    assert_near(arc.eval(0.5).unwrap(), [0.0, -2.0], 1e-14);
    assert_near(arc.end(), [-3_f64.sqrt(), 1.0], 1e-14);
}

#[test]
fn a_full_turn_closes_exactly() {
    let turn = Curve2::arc([0.3, 0.7], 1.1, 0.9, -TAU).unwrap();
    assert_eq!((turn.start(), turn.control_points().len()), (turn.end(), 9));
    let circle = Curve::<f32, 2>::circle([0.3, 0.7], 1.1).unwrap();
    assert_eq!((circle.start(), circle.control_points().len()), (circle.end(), 9));
}

#[test]
fn the_weight_chooses_the_conic() {
    let parabola = Curve2::conic([-1.0, 1.0], [0.0, -1.0], [1.0, 1.0], 1.0).unwrap();
    // On x y = 1 the tangents at x = 1/4 and x = 4 meet at 8/17, and the weight is cosh(ln 4).
    let hyperbola = Curve2::conic([0.25, 4.0], [8.0 / 17.0; 2], [4.0, 0.25], 17.0 / 8.0).unwrap();
    for (p, h) in parabola.sample(20).unwrap().iter().zip(hyperbola.sample(20).unwrap()) {
        assert_close(p.y, p.x * p.x, 1e-15);
        assert_close(h.x * h.y, 1.0, 1e-14);
    }
}

#[test]
fn a_nearly_straight_arc_keeps_its_digits() {
    let arc = Curve2::arc_through([0.0, 0.0], [1.0, 1e-9], [2.0, 0.0]).unwrap();
    assert_close(arc.eval(0.5).unwrap().y, 1e-9, 1e-23);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn elliptic_arcs_satisfy_their_equation(p in random::points::<2>(3), start in -7.0..7.0_f64, sweep in -TAU..TAU) {
        let (center, axes) = (Point2::from(p[0]), Matrix2::<f64>::from([p[1], p[2]]));
        prop_assume!(axes.determinant().abs() > 1.0);
        let arc = Curve2::elliptic_arc(center, p[1], p[2], start, sweep).unwrap();
        let to_circle = |point: &Point2<f64>| axes.try_inverse().unwrap() * (point - center);
        let spokes: Vec<_> = arc.sample(50).unwrap().iter().map(to_circle).collect();
        spokes.iter().for_each(|spoke| assert_close(spoke.norm(), 1.0, 1e-12));
        assert_near(spokes[0], Vector2::new(start.cos(), start.sin()), 1e-12);
        assert_close(spokes.windows(2).map(|s| s[0].perp(&s[1]).atan2(s[0].dot(&s[1]))).sum(), sweep, 1e-11);
    }

    #[test]
    fn arcs_in_space_turn_about_their_axis(p in random::points::<3>(3), sweep in -TAU..TAU) {
        let (center, normal, start) = (Point3::from(p[0]), Unit::new_normalize(Vector3::from(p[1])), Point3::from(p[2]));
        let turned = |angle| center + Rotation3::from_axis_angle(&normal, angle) * (start - center);
        let arc = Curve3::arc_about(center, p[1], start, sweep).unwrap();
        for f in [0.0, 0.5, 1.0] {
            assert_near(arc.eval(f).unwrap(), turned(f * sweep), 1e-12);
        }
        let circle = Curve3::circle_about(center, p[1], 2.0).unwrap();
        for u in parameters(&circle, 5) {
            let (point, [velocity]) = circle.eval_with_derivatives(u).unwrap();
            assert_near((point - center).cross(&velocity.normalize()), *normal * 2.0, 1e-12);
            assert_close((point - center).norm(), 2.0, 1e-13);
        }
    }

    #[test]
    fn the_arc_through_three_points_is_their_circle(start in 0.0..TAU, sweep in 0.1..6.2_f64, via in 0.1..0.9, sign in prop::sample::select(vec![-1.0_f64, 1.0])) {
        let at = |f: f64| {
            let (sin, cos) = (start + sign * sweep * f).sin_cos();
            Point3::new(3.0 * cos, 4.0 * cos, 5.0 * sin)
        };
        let arc = Curve3::arc_through(at(0.0), at(via), at(1.0)).unwrap();
        prop_assert_eq!((arc.start(), arc.end()), (at(0.0), at(1.0)));
        assert_near(arc.eval(0.5).unwrap(), at(0.5), 1e-11);
        arc.sample(30).unwrap().iter().for_each(|point| assert_close(point.coords.norm(), 5.0, 1e-11));
    }
}
