use std::fmt::Debug;

use deboor::basis::cox_de_boor;
use deboor::nalgebra::{Point2, Vector2};
use deboor::{Curve2, Curve3, Domain, Error, KnotVector, Result};

use crate::common::{arch, quarter_circle};

#[track_caller]
fn says(result: Result<impl Debug>, message: &str) {
    assert_eq!(result.unwrap_err().to_string(), message);
}

#[test]
fn bad_knots() {
    let with = |knots: &[f64]| Curve2::new(2, knots, arch().into_parts().points);
    says(
        with(&[0., 0., 0., 3., 1., 3., 3.]),
        "knot 4 is 1.0, less than the 3.0 before it; knots must not decrease",
    );
    says(with(&[0., 0., 0., 3., 3., 3.]), "expected 7 knots, found 6");
    says(with(&[0., 0., 0., 0., 3., 3., 3.]), "knot 0 (0.0) stands 4 times; the degree allows 3");
    says(
        with(&[0., 1., 2., 2., 2., 3., 4.]),
        "the domain from 2.0 to 2.0 is empty; it must end after it starts",
    );
    says(
        with(&[0., 0., 0., f64::NAN, 3., 3., 3.]),
        "knot 3 holds NaN; it must be finite and within ±1e150",
    );
    says(
        with(&[0., 0., 0., 1e-200, 3., 3., 3.]),
        "knot 3 (1e-200) is too close to the one before it for this precision",
    );
    says(KnotVector::<f64>::new([]), "too few knots: found 0, need at least 2");
    says(
        KnotVector::from_multiplicities([(0.0, 0)]),
        "too few copies of a knot: found 0, need at least 1",
    );
    says(Domain::new(1.0, 0.0), "the domain from 1.0 to 0.0 is empty; it must end after it starts");
}

#[test]
fn bad_points_and_weights() {
    says(
        Curve2::line([0.0, 0.0], [1e308, 0.0]),
        "control point 1 holds 1e308; it must be finite and within ±1e150",
    );
    says(Curve2::clamped(3, [[0.0, 0.0]; 3]), "too few control points: found 3, need at least 4");
    says(arch().with_weights([1.0; 3]), "expected 4 weights, found 3");
    says(
        arch().with_weights([1.0, 0.0, 1.0, 1.0]),
        "weight 1 is 0.0; it must be positive, from 1e-50 to 1e50",
    );
    let mut curve = arch();
    says(curve.set_control_point(4, [0.0, 0.0]), "there is no control point 4; there are 4");
    assert!(
        curve.set_control_point(1, [f64::NAN, 0.0]).is_err() && curve.set_weight(1, -1.0).is_err()
    );
    assert_eq!(curve, arch());
}

#[test]
fn bad_parameters_leave_the_output_alone() {
    says(arch().eval(3.5), "parameter is 3.5, outside the domain [0.0, 3.0]");
    says(arch().eval_into(&[0.0], &mut []), "expected 1 places for the output, found 0");
    for count in [1, 7, 16, 67] {
        for (bad, value) in (0..count).zip([f64::NAN, -1e-300, 3.1].into_iter().cycle()) {
            let mut us = vec![1.5; count];
            us[bad] = value;
            let (mut points, mut vectors) =
                (vec![Point2::origin(); count], vec![Vector2::zeros(); count]);
            for result in
                [arch().eval_into(&us, &mut points), arch().derivative_into(&us, 1, &mut vectors)]
            {
                assert!(
                    matches!(result, Err(Error::OutsideDomain { index, .. }) if index == Some(bad))
                );
            }
            assert_eq!(
                (points, vectors),
                (vec![Point2::origin(); count], vec![Vector2::zeros(); count])
            );
        }
    }
    says(cox_de_boor(arch().knots(), 2, 4, 0.0), "there is no basis function 4; there are 4");
    says(
        arch().basis().span_matrix(1),
        "the span is 1; it must be the index of a non-empty span of the domain",
    );
}

#[test]
fn bad_conics() {
    says(Curve2::circle([0.0, 0.0], 0.0), "the radius is 0.0; it must be finite and positive");
    says(
        Curve2::arc([0.0, 0.0], 1.0, 0.0, 7.0),
        "the sweep is 7.0; it must be non-zero and at most a full turn, in radians",
    );
    says(
        Curve2::ellipse([0.0, 0.0], [1.0, 1.0], [2.0, 2.0]),
        "the axes of the ellipse are zero or parallel",
    );
    says(Curve3::circle_about([0.0; 3], [0.0; 3], 1.0), "the normal is zero");
    for via in [[100.4, 0.5], [100.1, 0.1], [101.0, 1.3]] {
        says(
            Curve2::arc_through([100.1, 0.1], via, [100.7, 0.9]),
            "the three points of the arc lie on one line",
        );
    }
}

#[test]
fn only_a_rational_curve_limits_the_order_of_derivatives() {
    let level = Curve2::line([0.0, 0.0], [1.0, 0.0]).unwrap().with_weights([2.0; 2]).unwrap();
    let refusal = "the order of the derivative would be 1001, above the limit of 1000";
    assert_eq!(level.derivative(0.5, 1000), Ok(Vector2::zeros()));
    assert!(level.eval_with_derivatives::<1000>(0.5).is_ok());
    says(level.derivative(0.5, 1001), refusal);
    says(level.eval_with_derivatives::<1001>(0.5), refusal);
    let step = Curve2::rational(0, [0.0, 1.0], [[1.0, 2.0]], [3.0]).unwrap();
    assert_eq!(step.derivative(0.5, usize::MAX), Ok(Vector2::zeros()));
}

#[test]
fn excess_is_refused() {
    says(Curve2::bezier([[0.0, 0.0]; 66]), "the degree would be 65, above the limit of 64");
    says(quarter_circle().derivative(0.5, 900), "the derivative overflows");
    says(quarter_circle().derivative_many(&[0.5], 900), "the derivative overflows");
    for result in [
        arch().sample(usize::MAX).map(drop),
        quarter_circle().derivative(0.5, usize::MAX).map(drop),
        KnotVector::<f64>::closed(3, usize::MAX).map(drop),
        KnotVector::from_multiplicities([(0.0, 1), (1.0, usize::MAX)]).map(drop),
        Curve2::polyline(std::iter::repeat([0.0, 0.0])).map(drop),
    ] {
        assert!(matches!(result, Err(Error::LimitExceeded { .. })));
    }
}
