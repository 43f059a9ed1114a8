//! Bad input, and the stored form.

use std::f64::consts::TAU;
use std::iter;

use deboor::nalgebra::Point3;
use deboor::surface::{Direction, LeastSquares, Surface3};
use deboor::{Curve, Error, Result};

use crate::surface::support::*;

const KNOTS: [f64; 4] = [0.0, 0.0, 1.0, 1.0];

#[track_caller]
fn assert_says<X: std::fmt::Debug>(outcome: Result<X>, words: &str) {
    let message = outcome.unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}

#[test]
fn nets_that_do_not_fit_are_refused() {
    let net = [[ORIGIN; 2]; 2];
    assert_says(
        Surface3::new([1, 1], KNOTS, KNOTS, [vec![ORIGIN; 2], vec![Z; 3]]),
        "row 1 has 3 control points",
    );
    assert_says(
        Surface3::new([1, 1], KNOTS, KNOTS, [[ORIGIN; 3]; 2]),
        "expected 5 knots in v, found 4",
    );
    assert_says(Surface3::new([2, 1], KNOTS, KNOTS, net), "too few rows");
    assert_says(
        Surface3::rational([1, 1], KNOTS, KNOTS, net, [[1.0; 2]]),
        "expected 2 rows of weights",
    );
    assert_says(
        Surface3::rational([1, 1], KNOTS, KNOTS, net, [[1.0; 3]; 2]),
        "row 0 has 3 weights",
    );
    assert_says(
        Surface3::rational([1, 1], KNOTS, KNOTS, net, [[1.0, 1.0], [1.0, 0.0]]),
        "weight 3",
    );
    assert_says(Surface3::bilinear([[Z, Z], [[f64::NAN; 3], Z]]), "control point 2 holds NaN");
    assert_says(Surface3::clamped([1, 1], iter::repeat([Z; 2])), "above the limit");
    assert_says(Surface3::clamped([1, 1], [iter::repeat(Z)]), "above the limit");
}

#[test]
fn a_profile_may_touch_the_axis_but_not_cross_it() {
    let revolved = |points: &[[f64; 3]]| {
        Surface3::revolve(&Curve::bezier(points.iter().copied())?, ORIGIN, Z, TAU)
    };
    assert_says(revolved(&[[1.0, 0.0, 0.0], [-1.0, 0.0, 1.0]]), "crosses the axis");
    assert_says(
        revolved(&[[1.0, 1.0, 0.0], [0.0, -1.0, 1.0], [-1.0, 1.0, 2.0]]),
        "crosses the axis",
    );
    assert_says(revolved(&[ORIGIN, Z]), "lies on the axis");
    assert!(revolved(&[[1.0, 0.0, 0.0], [-1.0, 0.0, 1.0], [1.0, 0.0, 2.0]]).is_ok());
    assert!(revolved(&[ORIGIN, [1.0, 0.0, 1.0], [1.0, 1.0, 2.0]]).is_ok());
    assert_says(Surface3::torus(ORIGIN, Z, 1.0, 2.0), "minor radius");
    assert_says(Surface3::cone(ORIGIN, Z, [0.0, 0.0]), "radius");
}

#[test]
fn curves_that_make_no_surface_are_refused() {
    let corners = [ORIGIN, [1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 0.5]];
    let borders = [0, 1, 2, 3].map(|i| Curve::line(corners[i], corners[i + 1]).unwrap());
    assert!(matches!(
        Surface3::coons(&borders, 0.1),
        Err(Error::OutOfTolerance { distance: 0.5, .. })
    ));
    assert_says(Surface3::sweep(&borders[3], &Curve::polyline(corners).unwrap(), 0.1), "corner");
    assert_says(Surface3::loft(&borders[..1], 3), "too few sections");
    assert!(matches!(
        Surface3::loft(&[0, 1, 1].map(|i| borders[i].clone()), 3),
        Err(Error::RepeatedPoint { index: 2, .. })
    ));
}

#[test]
fn bad_calls_change_nothing() {
    let ball = Surface3::sphere(ORIGIN, 1.0).unwrap();
    let mut out = [Point3::new(7.0, 7.0, 7.0); 2];
    assert_says(ball.eval_into(&[[0.5, 0.5], [0.5, 1.5]], &mut out), "parameter 1 is 1.5");
    assert_says(ball.eval_grid_into(&[0.0], &[0.0, f64::NAN], &mut out), "parameter 1 is NaN");
    assert_says(ball.eval_grid_into(&[0.0], &[0.0], &mut out), "expected 1 places");
    assert_eq!(out, [Point3::new(7.0, 7.0, 7.0); 2]);
    assert_says(ball.eval([0.5, 1.5]), "v is 1.5, outside");
    assert_says(ball.tessellate(1e-12), "number of vertices");
    assert_says(ball.tessellate(0.0), "tolerance");
    assert_says(ball.curvature([0.0, 0.0]), "no curvature");
    assert_says(ball.split(Direction::U, 1.0), "empty");
    let thread = Surface3::bilinear([[ORIGIN; 2], [Z; 2]]).unwrap();
    assert_says(thread.normal([0.5, 0.5]), "no normal");
    assert_says(thread.tessellate(0.1), "no area");
    let diagonal: Vec<_> = (0..50).map(|i| [f64::from(i); 2]).collect();
    let fit = LeastSquares::new([2, 2], [6, 6]).fit_scattered(&diagonal, iter::repeat_n([1.0], 50));
    assert!(matches!(fit, Err(Error::Undetermined { .. })));
}

#[cfg(feature = "serde")]
#[test]
fn the_stored_form_is_that_of_the_cases_and_is_checked() {
    for (_, surface, case) in cases() {
        assert_eq!(serde_json::to_value(&surface).unwrap(), case["surface"]);
        assert_eq!(serde_json::from_value::<Surface3>(case["surface"].clone()).unwrap(), surface);
        assert_eq!(
            postcard::from_bytes::<Surface3>(&postcard::to_allocvec(&surface).unwrap()).unwrap(),
            surface
        );
    }
    let json = serde_json::to_string(&Surface3::cylinder(ORIGIN, Z, 1.0).unwrap()).unwrap();
    for (from, to) in [("weights", "wieghts"), ("[2,1]", "[2,2]"), ("[[1.0,1.0]", "[[1.0]")] {
        assert!(serde_json::from_str::<Surface3>(&json.replace(from, to)).is_err(), "{to}");
    }
}
