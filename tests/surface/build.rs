//! Surfaces from curves.

use std::f64::consts::{PI, TAU};

use deboor::nalgebra::{Point3, Translation3, Vector3};
use deboor::surface::Direction::{U, V};
use deboor::surface::Surface3;
use deboor::{Curve, Curve3};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::common::random::{self, Ends};
use crate::common::{assert_close, assert_near, parameters, seeded};
use crate::surface::support::*;

/// Checks that two curves have the same points, at whatever parameters.
#[track_caller]
fn assert_same_shape(found: &Curve3, expected: &Curve3, within: f64) {
    for (from, to) in [(found, expected), (expected, found)] {
        for u in parameters(from, 3) {
            assert_close(to.closest_point(&from.eval(u).unwrap()).unwrap().distance, 0.0, within);
        }
    }
}

#[test]
fn named_shapes_have_their_areas_and_face_outward() {
    let (center, axis) = (Point3::new(1.0, 2.0, 3.0), Vector3::new(2.4, 0.0, 3.2));
    let shapes = [
        (Surface3::sphere(center, 2.0), 16.0 * PI),
        (Surface3::cylinder(center, axis, 3.0), 24.0 * PI),
        (Surface3::cone(center, axis, [3.0, 0.0]), 15.0 * PI),
        (Surface3::torus(center, axis, 3.0, 0.5), 6.0 * PI * PI),
    ];
    for (shape, area) in shapes.map(|(shape, area)| (shape.unwrap(), area)) {
        assert_close(shape.area(1e-11).unwrap(), area, 1e-10);
        assert!(shape.is_closed(U));
        assert!(
            shape.normal([0.3, 0.1]).unwrap().dot(&(shape.eval([0.3, 0.1]).unwrap() - center))
                > 0.0
        );
    }
}

#[test]
fn a_circle_swept_along_a_circle_is_a_torus() {
    let rail = Curve::circle_about(ORIGIN, Z, 3.0).unwrap();
    let profile = Curve::circle_about([3.0, 0.0, 0.0], [0.0, 1.0, 0.0], 1.0).unwrap();
    for tolerance in [1e-2, 1e-4, 1e-6] {
        for point in samples(&Surface3::sweep(&profile, &rail, tolerance).unwrap(), 37) {
            assert_close((point.x.hypot(point.y) - 3.0).hypot(point.z), 1.0, tolerance);
        }
    }
}

#[test]
fn a_sweep_follows_the_frames_of_its_rail() {
    let turn =
        |i: i32| [f64::from(i).cos(), f64::from(i).sin(), 0.3 * f64::from(i)].map(|x| 4.0 * x);
    let rail = Curve::clamped(3, [0, 0, 1, 2, 3, 4, 5, 6].map(turn)).unwrap();
    let vs = parameters(&rail, 11);
    let frames = rail.rotation_minimizing_frames(&vs, Z).unwrap();
    let profile = Curve::line(rail.start(), rail.start() + frames[0].normal).unwrap();
    let band = Surface3::sweep(&profile, &rail, 1e-5).unwrap();
    for (&v, frame) in vs.iter().zip(&frames) {
        assert_near(band.eval([1.0, v]).unwrap(), frame.point + frame.normal, 1e-5);
    }
}

#[test]
fn a_coons_patch_follows_its_formula() {
    let [a, b, c, d] = [ORIGIN, [3.0, 0.0, 1.0], [3.0, 2.0, 0.0], [0.0, 2.0, 2.0]];
    let bottom = Curve::clamped(2, [a, [1.0, -1.0, 2.0], [2.0, 0.5, 0.0], b]).unwrap();
    let (top, left) =
        (Curve::line(d, c).unwrap(), Curve::polyline([a, [-1.0, 1.0, 0.0], d]).unwrap());
    let right = Curve::bezier([b, [4.0, 1.0, 0.0], [2.0, 1.0, 3.0], c]).unwrap();
    let patch = Surface3::coons(&[&bottom, &top, &left, &right].map(Clone::clone), 1e-9).unwrap();
    let corners = Surface3::bilinear([[a, d], [b, c]]).unwrap();
    for [u, v] in grid(&patch, 7) {
        let across =
            |a: &Curve3, b: &Curve3, at, t| a.eval(at).unwrap().lerp(&b.eval(at).unwrap(), t);
        let sum = across(&bottom, &top, u, v) + across(&left, &right, v, u).coords;
        assert_near(patch.eval([u, v]).unwrap(), sum - corners.eval([u, v]).unwrap(), 1e-14);
    }
}

#[test]
fn four_arcs_bound_a_disk() {
    let quarters: [_; 4] =
        Curve::circle_about(ORIGIN, Z, 1.0).unwrap().to_beziers().unwrap().try_into().unwrap();
    assert_close(Surface3::coons(&quarters, 1e-9).unwrap().area(1e-10).unwrap(), PI, 1e-9);
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_revolved_point_keeps_its_height_and_its_distance_from_the_axis(
        profile in random::curve::<3>(), axis in random::points::<3>(2), sweep in prop_oneof![0.1..TAU, Just(-TAU)],
    ) {
        let (origin, along) = (Point3::from(axis[0]), Vector3::from(axis[1]).normalize());
        let surface = Surface3::revolve(&profile, origin, axis[1], sweep).unwrap();
        let polar = |point: Point3<f64>| [(point - origin).dot(&along), (point - origin).cross(&along).norm()];
        for [u, v] in grid(&surface, 6) {
            assert_near(polar(surface.eval([u, v]).unwrap()), polar(profile.eval(v).unwrap()), 1e-12);
        }
        let end = deboor::nalgebra::Rotation3::new(along * sweep) * (profile.end() - origin);
        assert_near(surface.eval([1.0, profile.domain().end()]).unwrap(), origin + end, 1e-12);
    }

    #[test]
    fn a_loft_passes_through_its_sections(sections in vec(random::curve::<3>(), 2..6), degree in 1..5_usize) {
        let vs: Vec<f64> = (0..sections.len()).map(|i| i as f64).collect();
        let loft = Surface3::loft_at(&sections, &vs, degree).unwrap();
        for (section, v) in sections.iter().zip(vs) {
            for s in [0.0, 0.3, 0.7, 1.0] {
                let expected = section.eval(section.domain().at(s)).unwrap();
                assert_near(loft.eval([loft.domain()[0].at(s), v]).unwrap(), expected, 1e-10);
            }
        }
    }

    #[test]
    fn ruled_and_extruded_surfaces_are_straight_across(a in random::curve::<3>(), b in random::curve::<3>()) {
        let (ruled, extruded) = (Surface3::ruled(&a, &b).unwrap(), Surface3::extrude(&a, Z).unwrap());
        assert_same_shape(&ruled.iso_curve(U, 1.0).unwrap(), &b, 1e-9);
        let u = a.domain().at(0.4);
        let ruling = Curve::line(a.eval(u).unwrap(), b.eval(b.domain().at(0.4)).unwrap()).unwrap();
        assert_same_shape(&ruled.iso_curve(V, u).unwrap(), &ruling, 1e-9);
        let lifted = a.transform(&Translation3::new(0.0, 0.0, 0.25)).unwrap();
        assert_near(extruded.eval([u, 0.25]).unwrap(), lifted.eval(u).unwrap(), 1e-13);
    }

    #[test]
    fn a_coons_patch_has_its_borders_in_any_order(
        sides in vec(random::curve_with::<3>(1..=4, Ends::Clamped), 4), seed: u64,
    ) {
        let (mut random, mut borders) = (fastrand::Rng::with_seed(seed), sides.clone());
        for (i, border) in borders.iter_mut().enumerate() {
            border.set_control_point(0, sides[(i + 3) % 4].end()).unwrap();
        }
        let mut given: [_; 4] = borders.clone().try_into().unwrap();
        given[1..].iter_mut().filter(|_| random.bool()).for_each(|side| *side = side.reverse().unwrap());
        random.shuffle(&mut given[1..]);
        let found = Surface3::coons(&given, 1e-9).unwrap().borders().unwrap();
        for (found, i) in found.iter().zip([0, 2, 3, 1]) {
            assert_same_shape(found, &borders[i], 1e-9);
        }
    }
}
