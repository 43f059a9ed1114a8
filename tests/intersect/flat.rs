//! Lines, planes and values.

use deboor::intersect::Contact::{Singular, Tangent, Transversal};
use deboor::intersect::{Line, Plane};
use deboor::nalgebra::{Point3, Vector2, Vector3};
use deboor::{Curve, Curve2, Curve3, Domain, Error};
use proptest::prelude::*;

use crate::common::*;
use crate::intersect::special::assert_found;

#[test]
fn lines_rays_and_segments() {
    let circle = Curve2::circle([0.0, 0.0], 5.0).unwrap();
    let meet = |line: deboor::Result<Line<f64, 2>>| circle.intersect_line(&line.unwrap());
    assert_found(
        meet(Line::new([0.0, 1.0], [0.0, 2.0])),
        &[(0.25, 2.0, Transversal), (0.75, -3.0, Transversal)],
        &[],
    );
    assert_found(meet(Line::ray([0.0, 1.0], [0.0, -2.0])), &[(0.75, 3.0, Transversal)], &[]);
    assert_found(meet(Line::ray([0.0, 5.0], [0.0, 1.0])), &[(0.25, 0.0, Transversal)], &[]);
    assert_found(meet(Line::segment([0.0, 0.0], [0.0, 5.0])), &[(0.25, 1.0, Transversal)], &[]);
    assert_found(meet(Line::segment([0.0, 3.0], [0.0, 11.0])), &[(0.25, 0.25, Transversal)], &[]);
    assert_found(meet(Line::new([100.0, 5.0], [1.0, 0.0])), &[(0.25, -100.0, Tangent)], &[]);
    for miss in [
        Line::segment([0.0, 0.0], [0.0, 4.9]),
        Line::ray([1e3, 0.0], [1.0, 0.0]),
        Line::new([0.0, 1e9], [1.0, 0.0]),
    ] {
        assert_found(meet(miss), &[], &[]);
    }
    let steps =
        Curve2::polyline([[0.0, 0.0], [1.0, 1.0], [3.0, 1.0], [4.0, 0.0], [5.0, 1.0]]).unwrap();
    assert_found(
        steps.intersect_line(&Line::new([0.0, 1.0], [-1.0, 0.0]).unwrap()),
        &[(1.0, -5.0, Transversal)],
        &[[0.25, 0.5, -1.0, -3.0]],
    );
    assert!(
        Line::new([0.0, 0.0], [0.0, 0.0]).is_err()
            && Line::segment([0.0, 0.0], [f64::NAN, 0.0]).is_err()
    );
    assert!(meet(Line::new([0.0, 0.0], [1e-320, 0.0])).is_err());
}

#[test]
fn planes() {
    let ring = Curve3::circle_about([0.0; 3], [0.0, 0.0, 1.0], 5.0).unwrap();
    let cut = |curve: &Curve3, point: [f64; 3], normal: [f64; 3]| {
        let section = curve.intersect_plane(&Plane::new(point, normal).unwrap()).unwrap();
        (
            section.points.iter().map(|root| (root.u, root.contact)).collect::<Vec<_>>(),
            section.overlaps,
        )
    };
    assert_eq!(
        cut(&ring, [0.0; 3], [0.0, 3.0, 0.0]),
        (vec![(0.0, Transversal), (0.5, Transversal)], vec![])
    );
    assert_eq!(cut(&ring, [5.0, 1.0, 0.0], [1.0, 0.0, 0.0]), (vec![(0.0, Tangent)], vec![]));
    assert_eq!(cut(&ring, [0.0; 3], [0.0, 0.0, 1.0]), (vec![], vec![ring.domain()]));
    assert_eq!(cut(&ring, [0.0, 0.0, 1e-6], [0.0, 0.0, 1.0]), (vec![], vec![]));
    let frame =
        Curve3::polyline([[0.0; 3], [1.0, 0.0, 0.0], [1.0, 0.0, 1.0], [0.0, 1.0, 1.0], [0.0; 3]])
            .unwrap();
    assert_eq!(
        cut(&frame, [0.0; 3], [0.0, 0.0, 1.0]),
        (vec![], vec![Domain::new(0.0, 0.25).unwrap()])
    );
    assert_eq!(cut(&frame, [0.0; 3], [1.0, 1.0, 1.0]), (vec![(0.0, Singular)], vec![]));
    assert!(Plane::new([0.0; 3], [0.0; 3]).is_err());
}

thorough! {
    #[test]
    fn a_parameter_beyond_the_scalar_is_an_error() {
        let circle = Curve::<f32, 2>::circle([0.0, 0.0], 1.0).unwrap();
        for line in [Line::ray([0.0, 0.0], [1e-40, 0.0]), Line::new([-1e3, 0.0], [1e-36, 0.0])] {
            assert!(matches!(circle.intersect_line(&line.unwrap()), Err(Error::Overflow { .. })));
        }
    }
}

/// The parameters of the points and the number of overlaps, where a polyline meets the x axis.
fn on_axis(points: &[[f64; 2]]) -> (Vec<f64>, usize) {
    let (polyline, axis) = (Curve2::polyline(points.to_vec()), Plane::new([0.0; 2], [0.0, 1.0]));
    let section = polyline.unwrap().intersect_plane_within(&axis.unwrap(), 1e-6).unwrap();
    (section.points.iter().map(|root| root.u).collect(), section.overlaps.len())
}

#[test]
fn a_seam_is_one_contact() {
    let mut frame = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [0.0, 0.0]];
    assert_eq!(on_axis(&frame), (vec![], 1));
    frame.reverse();
    assert_eq!(on_axis(&frame), (vec![], 1));
    let kite = |start: f64, end: f64| [[0.0, start], [1.0, 1.0], [-1.0, 1.0], [0.0, end]];
    assert_eq!(on_axis(&kite(0.0, 5e-7)), (vec![0.0], 0));
    assert_eq!(on_axis(&kite(5e-7, 0.0)), (vec![1.0], 0));
    assert_eq!(on_axis(&kite(0.0, 0.0)), (vec![0.0], 0));
    // A point at the seam, and an overlap elsewhere.
    let boot = [[0.0, 0.0], [1.0, 1.0], [2.0, 0.0], [3.0, 0.0], [2.0, 4.0], [0.0, 0.0]];
    assert_eq!(on_axis(&boot), (vec![0.0], 1));
    // A seam off the axis, and ends on it that are apart.
    assert_eq!(on_axis(&[[0.0, 1.0], [1.0, -1.0], [0.0, 1.0]]), (vec![0.25, 0.75], 0));
    assert_eq!(on_axis(&[[0.0, 0.0], [1.0, 1.0], [2.0, 0.0]]), (vec![0.0, 1.0], 0));
}

#[test]
fn a_corner_at_the_seam_marks_no_other_contact() {
    let kite = Curve2::polyline([[0.0, 1.0], [1.0, -1.0], [-1.0, -1.0], [0.0, 1.0]]).unwrap();
    let roots = kite.intersect_plane(&Plane::new([0.0; 2], [0.0, 1.0]).unwrap()).unwrap().points;
    assert_eq!(roots.iter().map(|root| root.contact).collect::<Vec<_>>(), [Transversal; 2]);
}

#[test]
fn a_wide_tolerance_reaches_a_distant_line_or_plane() {
    let line = Line::new([0.0, 90.0], [1.0, 0.0]).unwrap();
    let plane = Plane::new([0.0, 90.0], [0.0, 1.0]).unwrap();
    for (tolerance, count) in [(30.0, 0), (100.0, 1)] {
        assert_eq!(arch().intersect_line_within(&line, tolerance).unwrap().points.len(), count);
        let section = arch().intersect_plane_within(&plane, tolerance).unwrap();
        assert_eq!(section.points.len() + section.overlaps.len(), count);
    }
}

#[test]
fn values_are_told_apart_on_a_distant_domain() {
    let parabola = Curve::bezier([[1.0], [-1.0], [1.0]]).unwrap();
    let late = parabola.with_domain(Domain::new(1e12, 1e12 + 4.0).unwrap()).unwrap();
    let count = |value| late.parameters_at(value).unwrap().points.len();
    assert_eq!([-1e-6, 0.0, 1e-6].map(count), [0, 1, 2]);
}

#[test]
fn a_root_at_a_jump_is_the_side_that_has_the_value() {
    let saw = Curve::new(1, [0.0, 0.0, 1.0, 1.0, 2.0, 2.0], [[0.0], [1.0], [3.0], [4.0]]).unwrap();
    for value in [1.0, 3.0] {
        let roots = saw.parameters_at(value).unwrap().points;
        assert_eq!((roots.len(), roots[0].u, roots[0].point.x), (1, 1.0, value));
    }
}

#[test]
fn values_of_a_scalar_spline() {
    let spline = Curve::clamped(2, [0.0, 2.0, 2.0, 2.0, 0.0].map(|y| [y])).unwrap();
    let section = spline.parameters_at(2.0).unwrap();
    assert_eq!(
        (section.points, section.overlaps),
        (vec![], vec![Domain::new(1.0 / 3.0, 2.0 / 3.0).unwrap()])
    );
    assert_eq!(
        spline.parameters_at(0.0).unwrap().points.iter().map(|root| root.u).collect::<Vec<_>>(),
        [0.0, 1.0]
    );
    assert!(spline.parameters_at_within(2.1, 0.01).unwrap().points.is_empty());
    let stairs = Curve::clamped(0, [[1.0], [3.0]]).unwrap();
    assert_eq!(stairs.parameters_at(3.0).unwrap().overlaps, [Domain::new(0.5, 1.0).unwrap()]);
    assert!(stairs.parameters_at(2.0).unwrap().points.is_empty());
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_plane_is_met_between_any_two_sides(curve in random::curve::<3>(), p in random::points::<3>(2)) {
        let (point, normal) = (Point3::from(p[0]) / 3.0, Vector3::from(p[1]).normalize());
        let roots = curve.intersect_plane(&Plane::new(point, normal).unwrap()).unwrap().points;
        let height = |u: f64| (curve.eval(u).unwrap() - point).dot(&normal);
        prop_assert!(roots.iter().all(|root| height(root.u).abs() < 1e-11 && root.point == curve.eval(root.u).unwrap()));
        for us in parameters(&curve, 30).windows(2) {
            let count = roots.iter().filter(|root| us[0] < root.u && root.u <= us[1]).count();
            prop_assert_eq!(count % 2 == 1, height(us[0]) * height(us[1]) < 0.0);
        }
    }

    #[test]
    fn a_line_is_met_as_a_long_segment_is(curve in random::curve::<2>(), p in random::points::<2>(2)) {
        let (origin, direction) = (Vector2::from(p[0]), Vector2::from(p[1]).normalize());
        let segment = Curve2::new(1, [-50.0, -50.0, 50.0, 50.0], [origin - direction * 50.0, origin + direction * 50.0]).unwrap();
        let expected: Vec<_> = curve.intersect(&segment).unwrap().points.iter().map(|hit| [hit.u, hit.v]).collect();
        let found = curve.intersect_line(&Line::new(origin, direction).unwrap()).unwrap().points;
        prop_assert_eq!(found.len(), expected.len());
        found.iter().zip(expected).for_each(|(hit, expected)| assert_near([hit.u, hit.v], expected, 1e-9));
    }
}
