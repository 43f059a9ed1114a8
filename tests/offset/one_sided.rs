//! The offsets of contours to one side.

use std::f64::consts::PI;

use deboor::nalgebra::{Isometry2, Point2, Vector2};
use deboor::{Contour, Curve, Curve2, Error};
use proptest::prelude::*;

use crate::common::*;
use crate::offset::level_set::*;

fn contour(curve: Curve2) -> Contour<f64, 2> {
    Contour::new(&[curve], 1e-12).unwrap()
}

/// The length of the only path.
fn length(paths: &[Contour<f64, 2>]) -> f64 {
    assert_eq!(paths.len(), 1);
    paths[0].length(1e-10).unwrap()
}

/// Points of a contour with a unit normal on its left: along its edges, and around its corners.
fn feet(contour: &Contour<f64, 2>) -> Vec<(Point2<f64>, Vector2<f64>)> {
    let whole = contour.to_curve().unwrap();
    let mut feet = Vec::new();
    for range in whole.segments() {
        for u in (0..9).map(|i| range.at((f64::from(i) + 0.5) / 9.0)) {
            feet.extend(whole.unit_normal(u).map(|normal| (whole.eval(u).unwrap(), normal)));
        }
    }
    for corner in whole.corners().into_iter().filter(|&u| u > whole.domain().start()) {
        let tangents = [whole.derivative_left(corner, 1), whole.derivative(corner, 1)];
        let [before, after] = tangents.map(|tangent| tangent.unwrap().normalize());
        let middle = Vector2::new(-before.y - after.y, before.x + after.x).try_normalize(0.2);
        feet.extend(
            middle
                .filter(|normal| normal.x.is_finite())
                .map(|normal| (whole.eval(corner).unwrap(), normal)),
        );
    }
    feet
}

/// The offset, checked to be at the distance and on its side, and to miss nothing that is.
#[track_caller]
fn offset(contour: &Contour<f64, 2>, by: f64, tolerance: f64) -> Vec<Contour<f64, 2>> {
    let paths = contour.offset(by, tolerance).unwrap();
    let found: Vec<Curve2> = paths.iter().flat_map(Contour::edges).cloned().collect();
    let parallel = [contour.to_curve().unwrap().offset(by, tolerance).unwrap()];
    for point in found.iter().flat_map(|edge| edge.sample(5).unwrap()) {
        assert_close(distance(contour.edges(), &point), by.abs(), tolerance);
        assert!(distance(&parallel, &point) <= 2.0 * tolerance, "{point} is on the wrong side");
    }
    for (foot, normal) in feet(contour) {
        // Were the ball there a little larger, it would still be clear of the contour.
        let reach = by + 4.0 * tolerance * by.signum();
        let is_clear =
            distance(contour.edges(), &(foot + normal * reach)) >= reach.abs() * (1.0 - 1e-9);
        let point = foot + normal * by;
        assert!(!is_clear || distance(&found, &point) <= 2.0 * tolerance, "{point} is missing");
    }
    paths
}

#[test]
fn a_closed_contour_has_its_inside_on_one_side_and_its_outside_on_the_other() {
    let square =
        contour(Curve::closed(1, [[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0]]).unwrap());
    let ([inner], [outer]) = (&offset(&square, 1.0, 1e-6)[..], &offset(&square, -1.0, 1e-6)[..])
    else {
        panic!()
    };
    assert_close(inner.signed_area().unwrap(), 4.0, 1e-12);
    assert_close(outer.signed_area().unwrap(), 32.0 + PI, 1e-12);
    assert_eq!([inner, outer].map(|path| path.edges().len()), [4, 8]);
    assert_eq!(offset(&square, 2.5, 1e-6), []);
    assert_eq!(square.offset(0.0, 1e-6).unwrap(), [square]);
}

#[test]
fn a_neck_parts_the_path() {
    let corners = [[0, 0], [5, 0], [5, 2], [3, 2], [3, 8], [9, 8], [9, 2], [6, 2], [6, 0], [11, 0]];
    let keyhole = contour(Curve::polyline(corners.map(|point| point.map(f64::from))).unwrap());
    let paths = offset(&keyhole, -1.0, 1e-6);
    assert_eq!(Vec::from_iter(paths.iter().map(Contour::is_closed)), [false, true]);
    assert_near(paths[0].start().coords, [0.0, -1.0], 1e-12);
}

#[test]
fn a_cutter_runs_down_a_slot_of_its_own_width_and_back() {
    let corners = [[0.0, 0.0], [4.0, 0.0], [4.0, -5.0], [6.0, -5.0], [6.0, 0.0], [10.0, 0.0]];
    for turn in [0.0, 0.3, 2.0] {
        let slot = Curve::polyline(corners).unwrap().transform(&Isometry2::rotation(turn)).unwrap();
        assert_close(length(&offset(&contour(slot), 1.0, 1e-6)), 16.0 + PI, 1e-9);
    }
}

#[test]
fn what_has_no_room_or_no_direction_gives_no_path() {
    let ring = contour(Curve::circle([0.0, 0.0], 1.0).unwrap());
    assert_close(length(&offset(&ring, 0.5, 1e-6)), PI, 1e-9);
    assert!([1.0, 1.5, 3.0].iter().all(|&by| ring.offset(by, 1e-6).unwrap().is_empty()));
    assert_eq!(
        contour(Curve::line([1.0, 1.0], [1.0, 1.0]).unwrap()).offset(1.0, 0.1),
        Ok(Vec::new())
    );
    assert!(matches!(ring.offset(1.0, 0.0), Err(Error::InvalidArgument { .. })));
    assert!(matches!(ring.offset(f64::NAN, 1.0), Err(Error::InvalidNumber { .. })));
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_side_of_any_curve_is_at_the_distance_and_complete(curve in random::curve::<2>(), by in -4.0..4.0, digits in 2.0..5.0) {
        offset(&contour(curve), by, 0.1_f64.powf(digits));
    }

    #[test]
    fn so_is_a_side_of_a_path_on_a_grid(
        points in proptest::collection::vec([0..5_u8, 0..5], 2..9), by in prop_oneof![Just(0.5), Just(-1.0), -2.0..2.0],
    ) {
        let mut points: Vec<_> = points.into_iter().map(|point| point.map(f64::from)).collect();
        points.dedup();
        prop_assume!(points.len() > 1);
        offset(&contour(Curve::polyline(points).unwrap()), by, 1e-4);
    }
}
