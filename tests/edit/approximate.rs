//! Approximation by quadratic and cubic splines.

use deboor::nalgebra::Vector2;
use deboor::{Curve, Curve2, Curve3, Error};
use proptest::prelude::*;

use crate::common::*;
use crate::edit::shape::*;

fn check(name: &str, curve: &Curve3, degree: usize, tolerance: f64) -> Curve3 {
    let result = curve.approximate(degree, tolerance).unwrap();
    assert!(result.degree() == degree && result.is_clamped() && !result.is_rational());
    assert!(result.is_closed() || !curve.is_periodic(), "{name}");
    assert_within(name, &result, curve, tolerance.max(rounding(curve)));
    if curve.is_clamped() {
        assert_eq!([result.start(), result.end()], [curve.start(), curve.end()], "{name}");
    }
    result
}

#[test]
fn awkward_curves_keep_each_tolerance() {
    for (name, curve) in curves() {
        let size = curve.control_bounds().size().norm().max(rounding(&curve));
        for (degree, share) in [(2, 1e-2), (2, 1e-4), (3, 1e-3), (3, 1e-6)] {
            check(&name, &curve, degree, share * size);
        }
    }
}

#[test]
fn the_count_grows_with_the_root_of_the_tolerance_down_to_its_floor() {
    let arc = quarter_circle().with_dimension();
    for degree in [2, 3] {
        for tolerance in (0..14).map(|digits| 0.1_f64.powi(digits)) {
            let count = check("arc", &arc, degree, tolerance).segments().count() as f64;
            assert!(count <= 2.0 + 1.5 * tolerance.powf(-1.0 / (degree + 1) as f64), "{count}");
        }
        check("arc", &arc, degree, 1e-300);
    }
    let single = quarter_circle().cast::<f32>().unwrap();
    assert_within("f32", &single.approximate(2, 1e-30).unwrap(), &single, rounding(&single));
}

#[test]
fn an_outline_keeps_its_lines_corners_and_tangents() {
    let pieces: [&[[f64; 2]]; 4] = [
        &[[0.0, 0.0], [100.0, 0.0]],
        &[[100.0, 0.0], [100.0, 0.0], [300.0, 0.0], [300.0, 200.0]],
        &[[300.0, 200.0], [300.0, 260.0], [260.0, 300.0], [200.0, 300.0]],
        &[[200.0, 300.0], [0.0, 200.0], [0.0, 0.0]],
    ];
    let pieces = pieces.map(|points| Curve2::bezier(points.iter().copied()).unwrap());
    let outline = Curve::from_beziers(&pieces, 1e-9).unwrap();
    for tolerance in [10.0, 1.0, 0.01] {
        let result = outline.approximate(2, tolerance).unwrap();
        assert_within("outline", &result, &outline, tolerance);
        assert!(result.knot_points().take(2).eq(outline.knot_points().take(2)));
        assert_eq!(result.segments().next_back(), outline.segments().next_back());
        for (u, tangent) in [(1.0, Vector2::x()), (2.0, Vector2::y())] {
            assert_near(result.derivative(u, 1).unwrap().normalize(), tangent, 1e-9);
            assert_near(result.derivative_left(u, 1).unwrap().normalize(), tangent, 1e-9);
        }
        assert_eq!(result.eval(3.0).unwrap(), [200.0, 300.0].into());
    }
    assert_eq!(
        outline.approximate(2, 10.0).unwrap().piece(2.0, 3.0).unwrap().segments().count(),
        1
    );
}

#[test]
fn too_many_pieces_are_refused_at_once() {
    let error = Curve::clamped(3, scattered(20_000)).unwrap().approximate(2, 1e-300).unwrap_err();
    assert!(matches!(error, Error::LimitExceeded { .. }));
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn smooth_stays_smooth(curve in random::curve::<3>(), degree in 2..=3_usize, digits in 0..5) {
        let result = check("random", &curve, degree, 0.1_f64.powi(digits));
        for u in result.segments().skip(1).map(|segment| segment.start()) {
            assert!(result.continuity(u) >= Some(1) || curve.continuity(u) == Some(0));
        }
    }
}

fn quadratics(cubic: &Curve2, tolerance: f64) -> usize {
    cubic.approximate(2, tolerance).unwrap().segments().count()
}

#[test]
fn a_gentle_stroke_takes_no_more_quadratics_than_cu2qu() {
    let stroke =
        Curve::bezier([[300.0, 10.0], [180.0, 55.0], [66.0, 92.0], [-25.0, 123.0]]).unwrap();
    for (tolerance, most) in [(2.0, 2), (1.0, 2), (0.5, 2), (0.2, 3), (0.1, 4)] {
        assert!(quadratics(&stroke, tolerance) <= most, "{tolerance}");
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_finer_tolerance_gives_no_fewer_quadratics(mut points in random::points::<2>(4..6), stalls: bool) {
        if stalls {
            points[1] = points[0];
        }
        let cubic = Curve::bezier(points).unwrap();
        let counts: Vec<_> = (0..40).map(|step| quadratics(&cubic, 4.0 * 0.75_f64.powi(step))).collect();
        assert!(counts.is_sorted(), "{counts:?}");
    }
}
