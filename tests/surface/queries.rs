//! Bounds, area, closest points and hits of lines.

use std::f64::consts::PI;

use deboor::intersect::Line;
use deboor::nalgebra::{Point3, Rotation3, Vector3};
use deboor::surface::{Crossings, Direction, Surface3};
use proptest::prelude::*;

use crate::common::cases::point;
use crate::common::{assert_close, assert_near, random, seeded};
use crate::surface::support::*;

#[test]
fn stored_boxes_and_areas() {
    for (name, surface, case) in cases() {
        let [min, max] = ["min", "max"].map(|key| point::<f64, 3>(&case[key]));
        let diagonal = (max - min).norm();
        for share in [1e-2, 1e-6, 1e-10] {
            let tolerance = (share * diagonal).max(4.0 * rounding(&surface));
            let bounds = surface.bounds(tolerance).unwrap();
            for excess in (min - bounds.min).iter().chain(&(bounds.max - max)) {
                assert!(
                    (-rounding(&surface) / 8.0..=tolerance).contains(excess),
                    "{name}: {excess}"
                );
            }
            let miss = surface.area(tolerance).unwrap() - case["area"].as_f64().unwrap();
            assert!(miss.abs() <= tolerance * diagonal, "{name}: {miss}");
        }
    }
}

#[test]
fn an_area_is_the_same_in_any_form() {
    for (name, surface, map, case) in variants() {
        let miss = surface.area(1e-7 * size(&surface)).unwrap()
            - case["area"].as_f64().unwrap() * map.scaling().powi(2);
        assert!(
            miss.abs() <= (1e-7 * size(&surface)).max(4.0 * rounding(&surface)) * size(&surface),
            "{name}: {miss}"
        );
    }
}

#[test]
fn stored_closest_points() {
    for (name, surface, map, case) in variants() {
        let index = surface.closest_point_index().unwrap();
        for query in list(&case["closest"]) {
            let (to, distance) =
                (map * point(&query["to"]), map.scaling() * query["distance"].as_f64().unwrap());
            for found in [surface.closest_point(&to).unwrap(), index.closest_point(&to).unwrap()] {
                let grain = |side: usize, orders| {
                    surface.derivative(found.uv, orders).unwrap().norm()
                        * found.uv[side].abs()
                        * f64::EPSILON
                };
                let allowed =
                    1e-13 * distance + rounding(&surface) + grain(0, [1, 0]) + grain(1, [0, 1]);
                // A stored distance near zero is good to 1e-12 of the size, and may be beaten.
                assert_close(
                    (found.point - to).norm(),
                    found.distance,
                    1e-15 * distance + rounding(&surface),
                );
                assert!(
                    (-allowed - 1e-12 * size(&surface)..=allowed)
                        .contains(&(found.distance - distance)),
                    "{name}: {found:?}, not {distance}"
                );
                assert_near(surface.eval(found.uv).unwrap(), found.point, 2.0 * rounding(&surface));
            }
        }
    }
}

#[test]
fn stored_hits_of_lines() {
    for (name, surface, map, case) in variants() {
        for stored in list(&case["lines"]) {
            let [origin, direction] =
                ["origin", "direction"].map(|key| point::<f64, 3>(&stored[key]));
            let (origin, direction) = (map * origin, map * direction.coords);
            let found = surface.intersect_line(&Line::new(origin, direction).unwrap()).unwrap();
            assert_eq!(
                (found.points.len(), found.overlaps.len()),
                (list(&stored["hits"]).count(), 0),
                "{name}"
            );
            for (hit, exact) in found.points.iter().zip(list(&stored["hits"])) {
                let miss = (hit.t - exact["t"].as_f64().unwrap()) * direction.norm();
                let allowed = 1e-9 * size(&surface) + 100.0 * rounding(&surface);
                assert!(miss.abs() <= allowed, "{name}: {miss}");
                assert_near(hit.point, origin + direction * hit.t, allowed);
            }
        }
    }
}

/// Checks the hits and the ends of the overlaps, with the scene as it is and turned askew.
#[track_caller]
fn expect(surface: &Surface3, [origin, direction]: [[f64; 3]; 2], hits: &[f64], overlaps: &[f64]) {
    for angle in [0.0, 0.4, 1.1, 2.9] {
        let turn = Rotation3::from_euler_angles(angle, 2.0 * angle, 0.7 * angle);
        let line = Line::new(turn * Point3::from(origin), turn * Vector3::from(direction)).unwrap();
        let Crossings { points, overlaps: stretches, .. } =
            surface.transform(&turn).unwrap().intersect_line(&line).unwrap();
        let found: [Vec<f64>; 2] = [
            points.iter().map(|hit| hit.t).collect(),
            stretches.iter().flat_map(|o| o.t).collect(),
        ];
        for (found, expected) in found.iter().zip([hits, overlaps]) {
            let same = found.len() == expected.len()
                && found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-6);
            assert!(same, "at {angle}: {points:?} {stretches:?}");
        }
    }
}

#[test]
fn a_line_that_touches_or_meets_a_pole_or_a_seam_hits_once() {
    let ball = Surface3::sphere(ORIGIN, 1.0).unwrap();
    expect(&ball, [[0.0, 0.0, -3.0], Z], &[2.0, 4.0], &[]);
    expect(&ball, [[-3.0, 0.0, 0.0], [1.0, 0.0, 0.0]], &[2.0, 4.0], &[]);
    expect(&ball, [[-3.0, -1.0, 1.0], [3.0, 1.0, 0.0]], &[1.0], &[]);
    expect(&ball, [[0.6 - 0.8, 0.8 + 0.6, -0.7], [0.8, -0.6, 0.7]], &[1.0], &[]);
    expect(&ball, [[1.0, 0.0, -3.0], Z], &[3.0], &[]);
    expect(&ball, [[1.0 + 1e-11, 0.0, -3.0], Z], &[], &[]);
    expect(&ball, [[1.0 - 5e-11, 0.0, -3.0], Z], &[3.0 - 1e-5, 3.0 + 1e-5], &[]);
    let torus = Surface3::torus(ORIGIN, Z, 3.0, 1.0).unwrap();
    expect(&torus, [Z, [0.6, 0.8, 0.0]], &[-3.0, 3.0], &[]);
    expect(&torus, [[2.0, 0.0, 0.0], [0.0, 1.0, 0.0]], &[-12_f64.sqrt(), 0.0, 12_f64.sqrt()], &[]);
    expect(&Surface3::cone(ORIGIN, Z, [1.0, 0.0]).unwrap(), [Z, [1.0, 0.3, 0.1]], &[0.0], &[]);
}

#[test]
fn a_line_in_the_surface_is_an_overlap() {
    let pipe = Surface3::cylinder(ORIGIN, Z, 1.0).unwrap();
    expect(&pipe, [[0.6, 0.8, -1.0], Z], &[], &[1.0, 2.0]);
    expect(&pipe, [[1.0, 0.0, -1.0], Z], &[], &[1.0, 2.0]);
    expect(
        &Surface3::cone(ORIGIN, Z, [1.0, 0.0]).unwrap(),
        [Z, [0.6, 0.8, -1.0]],
        &[],
        &[0.0, 1.0],
    );
    let spoke = deboor::Curve::line([1.0, 0.0, 0.0], [2.0, 0.0, 0.0]).unwrap();
    let washer = Surface3::revolve(&spoke, ORIGIN, Z, 2.0 * PI).unwrap();
    expect(&washer, [ORIGIN, [0.6, 0.8, 0.0]], &[], &[-2.0, -1.0, 1.0, 2.0]);
    expect(&washer, [[1.2, 0.0, 0.0], [0.0, 1.0, 0.0]], &[], &[-1.6, 1.6]);
    expect(&washer, [[1.2, 1.6, 0.0], [0.8, -0.6, 0.0]], &[0.0], &[]);
    // The rulings of z = x² - y² are askew to its parameters.
    let sites = [-1.0, 0.0, 1.0];
    let saddle = Surface3::interpolate_at(
        [2, 2],
        &sites,
        &sites,
        sites.map(|x| sites.map(|y| [x, y, x * x - y * y])),
    );
    expect(&saddle.unwrap(), [[0.5, 0.0, 0.25], [1.0, 1.0, 1.0]], &[], &[-1.0, 0.5]);
}

#[test]
fn rays_and_segments_keep_to_their_range() {
    let ball = Surface3::sphere(ORIGIN, 5.0).unwrap();
    let ts = |line: deboor::Result<_>| -> Vec<f64> {
        ball.intersect_line(&line.unwrap())
            .unwrap()
            .points
            .iter()
            .map(|hit| (hit.t * 1e9).round() / 1e9)
            .collect()
    };
    assert_eq!(ts(Line::ray([0.0, 3.0, 0.0], [2.0, 0.0, 0.0])), [2.0]);
    assert_eq!(ts(Line::segment([0.0, 3.0, 4.0], [3.0, 4.0, 0.0])), [0.0, 1.0]);
    assert_eq!(ts(Line::segment(ORIGIN, [3.0, 3.0, 0.0])), [0.0; 0]);
}

#[test]
fn whole_curves_and_surfaces_of_closest_points_end_the_search() {
    let torus = Surface3::torus(ORIGIN, Z, 3.0, 1.0).unwrap();
    let ball = Surface3::sphere(ORIGIN, 2.0).unwrap().elevate_degree(Direction::V, 3).unwrap();
    let queries = [
        (&ball, ORIGIN, 2.0),
        (&ball, Z, 1.0),
        (&ball, [1e-9, 0.0, 0.0], 2.0 - 1e-9),
        (&torus, [0.0, 0.0, 4.0], 4.0),
        (&torus, [1.8, 2.4, 0.0], 1.0),
    ];
    for (surface, to, distance) in queries {
        assert_close(surface.closest_point(&to.into()).unwrap().distance, distance, 1e-13);
    }
    let single = torus.cast::<f32>().unwrap();
    assert_close(single.closest_point(&[0.0, 0.0, 4.0].into()).unwrap().distance.into(), 4.0, 1e-5);
    assert_eq!(
        single.intersect_line(&Line::new([0.0; 3], [0.6, 0.8, 0.0]).unwrap()).unwrap().points.len(),
        4
    );
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn no_sample_is_closer_or_outside_the_box(surface in surface(), queries in random::points::<3>(5)) {
        let (samples, bounds) = (samples(&surface, 60), surface.bounds(1e-9).unwrap());
        prop_assert!(samples.iter().all(|point| bounds.contains(point)));
        for to in queries.into_iter().map(|to| Point3::from(to) * 2.0) {
            let nearest = samples.iter().map(|point| (point - to).norm()).fold(f64::INFINITY, f64::min);
            prop_assert!(surface.closest_point(&to).unwrap().distance <= nearest + 1e-12);
        }
    }

    #[test]
    fn a_point_of_the_surface_is_found_again(surface in surface(), direction in random::points::<3>(1)) {
        let index = surface.closest_point_index().unwrap();
        for point in samples(&surface, 3) {
            assert_close(index.closest_point(&point).unwrap().distance, 0.0, 1e-11);
            let found = surface.intersect_line(&Line::new(point, direction[0]).unwrap()).unwrap();
            prop_assert_eq!(found.points.iter().filter(|hit| hit.t.abs() < 1e-8).count(), 1);
        }
    }

    #[test]
    fn a_line_crosses_a_closed_surface_an_even_number_of_times(line in random::points::<3>(2)) {
        let torus = Surface3::torus(ORIGIN, [1.0, 2.0, 3.0], 7.0, 4.0).unwrap();
        let found = torus.intersect_line(&Line::new(line[0], line[1]).unwrap()).unwrap();
        prop_assert!(found.points.len().is_multiple_of(2) && found.points.is_sorted_by_key(|hit| hit.t));
    }
}
