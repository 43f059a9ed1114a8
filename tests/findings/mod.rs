//! One small case of each kind of fault that absurd input has shown, and endless input.

use deboor::intersect::{Line, Plane};
use deboor::{Curve, Curve2, Curve3, Domain, Error, KnotVector};

use crate::common::{assert_close, assert_near};

/// Two straight legs through (1, 2). The second is run within the last digit of the parameter.
fn sudden_turn() -> Curve2 {
    let corner = Curve::bezier([[0.0, 0.0], [1.0, 2.0], [2.0, 0.0]]).unwrap();
    corner.with_weights([1e20, 1e40, 1e-30]).unwrap()
}

#[test]
fn bounds_hold_a_turn_that_no_parameter_names() {
    assert_near(sudden_turn().bounds().max, [2.0, 2.0], 1e-14);
}

#[test]
fn contacts_are_found_where_no_parameter_names_them() {
    let found = sudden_turn().intersect_line(&Line::new([0.0, 1.0], [1.0, 0.0]).unwrap()).unwrap();
    assert_eq!(found.points.len(), 2);
    assert_near(found.points[0].point, [0.5, 1.0], found.tolerance);
    assert_near(found.points[1].point, [1.5, 1.0], found.tolerance);
}

#[test]
fn an_overlap_within_one_parameter_is_a_contact() {
    let trough = Curve::bezier([[0.0, 1.0], [1.0, 0.0], [2.0, 0.0], [3.0, 1.0]]).unwrap();
    let sudden = trough.with_weights([1e50, 1e32, 1e-2, 1e-50]).unwrap();
    let found = sudden.intersect_plane(&Plane::new([0.0, 0.0], [0.0, 1.0]).unwrap()).unwrap();
    assert_eq!(found.points.len() + found.overlaps.len(), 1);
}

#[test]
fn an_area_does_not_depend_on_the_position() {
    let area = |x: f32| {
        let points = [[0.0, 0.0], [3.0, 1.0], [4.0, 5.0], [1.0, 3.0], [-2.0, 2.0]];
        let curve = Curve::closed(3, points.map(|[a, b]| [x + a, b])).unwrap();
        f64::from(curve.signed_area().unwrap())
    };
    assert_close(area(4e6), area(0.0), 1e-5);
}

#[test]
fn rounding_along_the_tangent_is_no_principal_normal() {
    for step in 1..50 {
        let end = [0.1 * f64::from(step), 0.7, -0.3];
        let line = Curve3::line([0.0; 3], end).unwrap().with_weights([1e50, 1e-10]).unwrap();
        assert!(matches!(line.principal_normal(1.0), Err(Error::Degenerate { .. })));
    }
}

#[test]
fn an_approximation_that_has_no_room_for_knots_is_refused() {
    let narrow = crate::common::quarter_circle().with_domain(Domain::new(0.0, 3e-150).unwrap());
    assert!(matches!(narrow.unwrap().approximate(3, 1e-6), Err(Error::KnotsTooClose { .. })));
}

#[cfg(feature = "svg")]
#[test]
fn a_written_path_does_not_depend_on_the_domain() {
    let wave =
        Curve2::bezier([[0.0, 0.0], [1.0, 4.0], [2.0, -4.0], [3.0, 4.0], [4.0, 0.0]]).unwrap();
    let narrow = wave.with_domain(Domain::new(1.0, 1.0 + f64::EPSILON).unwrap()).unwrap();
    let path = |curve| deboor::io::svg::write_path(curve, 1e-3).unwrap();
    assert_eq!(path(&narrow), path(&wave));
}

#[test]
fn endless_iterators_are_refused() {
    use std::iter::repeat;

    assert!(Curve2::polyline(repeat([0.0; 2])).is_err());
    assert!(Curve2::interpolate(3, repeat([0.0; 2])).is_err());
    assert!(Curve2::hermite([0.0, 1.0], [[0.0; 2], [1.0; 2]], repeat([0.0; 2])).is_err());
    assert!(KnotVector::from_multiplicities(repeat((0.0, 0))).is_err());
}
