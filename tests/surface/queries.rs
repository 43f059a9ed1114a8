//! Bounds, area, closest points and hits of lines.

use std::f64::consts::PI;

use deboor::Curve;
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
        let index = surface.index().unwrap();
        for stored in list(&case["lines"]) {
            let [origin, direction] =
                ["origin", "direction"].map(|key| point::<f64, 3>(&stored[key]));
            let (origin, direction) = (map * origin, map * direction.coords);
            let line = Line::new(origin, direction).unwrap();
            let found = surface.intersect_line(&line).unwrap();
            assert_eq!(index.intersect_line(&line).unwrap(), found, "{name}");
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
    for (angle, indexed) in [0.0, 0.4, 1.1, 2.9].into_iter().flat_map(|a| [(a, false), (a, true)]) {
        let turn = Rotation3::from_euler_angles(angle, 2.0 * angle, 0.7 * angle);
        let line = Line::new(turn * Point3::from(origin), turn * Vector3::from(direction)).unwrap();
        let turned = surface.transform(&turn).unwrap();
        let found = if indexed {
            turned.index().unwrap().intersect_line(&line)
        } else {
            turned.intersect_line(&line)
        };
        let Crossings { points, overlaps: stretches, .. } = found.unwrap();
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
    let spoke = Curve::line([1.0, 0.0, 0.0], [2.0, 0.0, 0.0]).unwrap();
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
fn a_patch_that_is_seen_edge_on_holds_a_whole_overlap() {
    let cone = Surface3::cone(ORIGIN, [0.0, 0.0, 3.0], [1.0, 0.0]).unwrap();
    expect(&cone, [[1.0, 0.0, 0.0], [-1.0, 0.0, 3.0]], &[], &[0.0, 1.0]);
    let plate = Surface3::bilinear([[ORIGIN, [1.0, 1.0, 0.0]], [[3.0, 2.0, 1.0], [4.0, 3.0, 1.0]]]);
    expect(&plate.unwrap(), [[1.0, 0.8, 0.2], [-0.2, -0.2, 0.0]], &[], &[-3.0, 2.0]);
}

#[test]
fn an_overlap_reaches_to_a_fold() {
    // The curve turns back at x = 9 / 5.
    let back = Curve::bezier([ORIGIN, [3.0, 0.0, 0.0], [1.0, 0.0, 0.0]]).unwrap();
    let folded = Surface3::extrude(&back, Z).unwrap();
    expect(&folded, [[0.0, 0.0, 0.3], [1.0, 0.0, 0.0]], &[], &[0.0, 1.8]);
}

#[test]
fn a_chord_of_a_border_hits_at_both_ends() {
    let arch = Curve::bezier([[4.0, 0.0, 4.0], [2.0, 1.0, 0.0], [0.0, 3.0, 1.0]]).unwrap();
    let vault = Surface3::extrude(&arch, [3.0, 1.0, 0.0]).unwrap();
    expect(&vault, [[4.0, 0.0, 4.0], [-4.0, 3.0, -3.0]], &[0.0, 1.0], &[]);
}

#[test]
fn a_net_that_folds_has_its_closest_point_beyond_a_valley() {
    let rows = [
        [[1.0, 1.0, 0.0], [-2.0, -2.0, 2.0], ORIGIN],
        [[-2.0, -2.0, 2.0], [0.0, 2.0, 0.0], [2.0, 1.0, 0.0]],
    ];
    let surface = Surface3::clamped([1, 2], rows).unwrap();
    let found = surface.closest_point(&[0.82, 0.82, 0.12].into()).unwrap();
    assert_close(found.distance, 0.0, 1e-14);
    assert_near(found.uv, [0.06, 0.0], 1e-12);
}

#[test]
fn a_level_or_nearly_level_valley_is_searched_to_rounding() {
    let (xs, ys) = ([-1.0, 0.1, 1.2], [-1.1, 0.0, 0.9]);
    let rows = xs.map(|x| ys.map(|y| [x, y, x * x + y * y]));
    let bowl = Surface3::interpolate_at([2, 2], &xs, &ys, rows).unwrap();
    // Weights that grow by a constant factor change only the parameters.
    let weights = [1.0, 2.0, 4.0].map(|a| [1.0, 0.7, 0.49].map(|b| a * b));
    for surface in [bowl.clone().with_weights(weights).unwrap(), bowl] {
        for beside in [0.0, 1e-13, 1e-11, 1e-9, 1e-6] {
            for angle in [0.0, 0.7, 2.0, 3.5, 5.0_f64] {
                let to = Point3::new(beside * angle.cos(), beside * angle.sin(), 1.0);
                let radius = 0.5_f64.sqrt() + beside / 2.0;
                let distance = (radius - beside).hypot(radius * radius - 1.0);
                assert_close(surface.closest_point(&to).unwrap().distance, distance, 2e-14);
            }
        }
        // The center of curvature of the vertex.
        assert_close(surface.closest_point(&[0.0, 0.0, 0.5].into()).unwrap().distance, 0.5, 2e-14);
    }
}

/// A surface that is the parabola y = x² for x from -0.7 to 1.3, with each point on a skew line.
fn collapsed_parabola() -> Surface3 {
    let sites = [0.0, 0.5, 1.0];
    let rows = sites.map(|u| sites.map(|v| u + v - 0.7).map(|x| [x, x * x, 0.0]));
    Surface3::interpolate_at([2, 2], &sites, &sites, rows).unwrap()
}

#[test]
fn a_skew_valley_with_a_flat_floor_has_an_answer() {
    for (y, distance) in [(-1.0, 1.0), (0.5, 0.5)] {
        let found = collapsed_parabola().closest_point(&[0.0, y, 0.0].into()).unwrap();
        assert_close(found.distance, distance, 2e-14);
    }
}

thorough! {
    #[test]
    fn a_line_along_a_skew_fold_is_right_or_refused() {
        let sites = [0.0, 0.5, 1.0];
        let rows = sites.map(|u| sites.map(|v: f64| [u - v, (u + v - 0.7).powi(2), 0.0]));
        let folded = Surface3::interpolate_at([2, 2], &sites, &sites, rows).unwrap();
        match folded.intersect_line(&Line::new(ORIGIN, [1.0, 0.0, 0.0]).unwrap()) {
            Ok(found) => assert!(is_one_overlap(&found, [-0.7, 0.7], 1e-6), "{found:?}"),
            Err(error) => assert!(matches!(error, deboor::Error::LimitExceeded { .. })),
        }
    }
}

fn is_one_overlap(found: &Crossings<f64>, ends: [f64; 2], allowed: f64) -> bool {
    let is_near = |t: [f64; 2]| (t[0] - ends[0]).abs().max((t[1] - ends[1]).abs()) <= allowed;
    found.points.is_empty() && matches!(found.overlaps[..], [only] if is_near(only.t))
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
    fn a_ruling_is_one_overlap(points in random::points::<3>(4), radius in 0.1..5.0, share in 0.0..1.0) {
        let [a, b, c, d] = [0, 1, 2, 3].map(|i| points[i]);
        let surfaces = [
            Surface3::cone(a, b, [radius, 0.0]),
            Surface3::cone(a, b, [radius, 1.0]),
            Surface3::cylinder(a, b, radius),
            Surface3::bilinear([[a, b], [c, d]]),
            Surface3::extrude(&Curve::line(a, b).unwrap(), d),
            Surface3::extrude(&Curve::bezier([a, b, c]).unwrap(), d),
            Surface3::extrude(&Curve::bezier([a, b, c, d]).unwrap(), [radius, 1.0, -2.0]),
        ];
        for (kind, surface) in surfaces.into_iter().enumerate() {
            let surface = surface.unwrap();
            let straight = usize::from(surface.degrees()[1] == 1);
            for share in [share, 0.0, 0.25, 1.0] {
                let [start, end] = [0.0, 1.0].map(|end| {
                    let at = |side: usize| surface.domain()[side].at(if side == straight { end } else { share });
                    surface.eval([at(0), at(1)]).unwrap()
                });
                let found = surface.intersect_line(&Line::new(start, end - start).unwrap()).unwrap();
                prop_assert!(is_one_overlap(&found, [0.0, 1.0], 1e-9), "{kind} at {share}: {found:?}");
            }
        }
    }

    #[test]
    fn a_chord_of_an_extruded_curve_hits_at_both_ends(points in random::points::<3>(4)) {
        let vault = Surface3::extrude(&Curve::bezier(&points[..3]).unwrap(), points[3]).unwrap();
        for [from, to] in [[[0.0, 0.0], [1.0, 0.0]], [[0.0, 1.0], [1.0, 0.0]], [[0.0, 0.0], [0.5, 1.0]]] {
            let [start, end] = [from, to].map(|uv| vault.eval(uv).unwrap());
            let found = vault.intersect_line(&Line::new(start, end - start).unwrap()).unwrap();
            let ts: Vec<f64> = found.points.iter().map(|hit| (hit.t * 1e8).round() / 1e8).collect();
            prop_assert_eq!((ts, found.overlaps.len()), (vec![0.0, 1.0], 0));
        }
    }

    #[test]
    fn a_line_crosses_a_closed_surface_an_even_number_of_times(line in random::points::<3>(2)) {
        let torus = Surface3::torus(ORIGIN, [1.0, 2.0, 3.0], 7.0, 4.0).unwrap();
        let found = torus.intersect_line(&Line::new(line[0], line[1]).unwrap()).unwrap();
        prop_assert!(found.points.len().is_multiple_of(2) && found.points.is_sorted_by_key(|hit| hit.t));
    }
}
