//! Regions as polygons and as triangles.

use std::collections::HashMap;
use std::fmt::Write;

use deboor::nalgebra::{Matrix3, Point2};
use deboor::region::{FillRule, Location, Triangles};
use deboor::{Curve2, Error, Region};
use proptest::prelude::*;
use serde_json::json;

use super::laws::Operands;
use super::{OPERATIONS, circle, edges, fill, rectangle};
use crate::common::*;

fn perimeter(region: &Region, tolerance: f64) -> f64 {
    edges(region).map(|edge| edge.length(tolerance).unwrap()).sum()
}

/// The polygons of a region, checked.
#[track_caller]
fn polygons(region: &Region, tolerance: f64) -> Region {
    let polygons = region.flatten(tolerance).unwrap();
    assert!(edges(&polygons).all(|edge| edge.degree() == 1));
    assert_close(polygons.area(), region.area(), tolerance * perimeter(region, tolerance));
    assert_eq!(crossing(&polygons), None);
    polygons
}

/// The triangles of a region, checked to be Delaunay and to tile an area like its own.
#[track_caller]
fn triangles(region: &Region, tolerance: f64) -> Triangles {
    let mesh = region.triangulate(tolerance).unwrap();
    let point = |index: u32| mesh.points[index as usize];
    let mut apexes = HashMap::new();
    let mut area = 0.0;
    for &[a, b, c] in &mesh.triangles {
        let doubled = (point(b) - point(a)).perp(&(point(c) - point(a)));
        assert!(doubled > 0.0, "a triangle at {} has the area {doubled}", point(a));
        area += doubled / 2.0;
        for (edge, apex) in [([a, b], c), ([b, c], a), ([c, a], b)] {
            assert_eq!(apexes.insert(edge, apex), None, "two triangles overlap");
        }
    }
    assert_close(area, region.area(), tolerance * perimeter(region, tolerance));
    for (&[a, b], &c) in &apexes {
        // The two angles that face a Delaunay edge make at most a half turn.
        let Some(&d) = apexes.get(&[b, a]) else { continue };
        let angle = |apex: u32| {
            let [first, second] = [a, b].map(|end| point(end) - point(apex));
            first.perp(&second).abs().atan2(first.dot(&second))
        };
        assert!(
            angle(c) + angle(d) <= std::f64::consts::PI + 1e-6,
            "at {:?}",
            [a, b, c, d].map(point)
        );
    }
    mesh
}

/// Leaves the polygons in a file, for shapely to call them valid.
#[test]
fn the_results_of_the_stored_booleans_become_polygons_and_triangles() {
    let mut results = String::new();
    for (index, (name, case)) in cases::load("boolean").into_iter().enumerate() {
        let rule = if case["rule"] == "evenodd" { FillRule::EvenOdd } else { FillRule::NonZero };
        let [a, b] = ["a", "b"].map(|key| {
            let curves =
                case[key].as_array().unwrap().iter().map(|curve| cases::curve(curve).unwrap());
            Region::new_within(
                &curves.collect::<Vec<_>>(),
                rule,
                case["tolerance"].as_f64().unwrap(),
            )
            .unwrap()
        });
        for (turn, (_, operation, _)) in OPERATIONS.into_iter().enumerate() {
            let region = operation(&a, &b).unwrap();
            let Some(bounds) = region.bounds() else { continue };
            let tolerance = bounds.size().norm() * [3e-2, 3e-3, 1e-4][(index + turn) % 3];
            triangles(&region, tolerance);
            let polygons = polygons(&region, tolerance);
            let ring = |contour: &deboor::Contour<f64, 2>| {
                Vec::from_iter(
                    contour.edges()[0].control_points().iter().map(|point| [point.x, point.y]),
                )
            };
            let faces = polygons
                .faces()
                .map(|face| Vec::from_iter([face.outer].into_iter().chain(face.holes).map(ring)));
            writeln!(results, "{}", json!({"name": name, "polygons": Vec::from_iter(faces)}))
                .unwrap();
        }
    }
    std::fs::write(concat!(env!("CARGO_TARGET_TMPDIR"), "/polygons.jsonl"), results).unwrap();
}

#[test]
fn a_polygon_keeps_its_points_bit_for_bit() {
    let corners = [[0.1, 0.7], [9.3, 0.2], [5.9, 3.3], [8.1, 7.7]].map(Point2::from);
    let flat = polygons(&fill(&[Curve2::closed(1, corners).unwrap()]), 1.0);
    let ring = flat.contours()[0].edges()[0].control_points();
    assert!(ring.len() == 5 && corners.iter().all(|corner| ring.contains(corner)));
}

#[test]
fn a_hole_that_touches_a_side_shares_a_point_with_it() {
    let hole = Curve2::closed(1, [[1.0, 0.0], [0.5, 1.0], [1.5, 1.0]]).unwrap();
    let outlines = [rectangle([0.0, 0.0], [3.0, 2.0]), hole];
    let turn = deboor::nalgebra::Transform2::from_matrix_unchecked(Matrix3::new_rotation(0.3));
    let plate = Region::new(&outlines, FillRule::EvenOdd).unwrap().transform(&turn).unwrap();
    let flat = polygons(&plate, 1e-3);
    assert_eq!(Vec::from_iter(edges(&flat).map(|ring| ring.control_points().len())), [6, 4]);
    let mesh = triangles(&plate, 1e-3);
    assert_eq!((mesh.points.len(), mesh.triangles.len()), (7, 6));
}

#[test]
fn a_ring_thinner_than_the_tolerance_gives_valid_polygons() {
    let inner = Curve2::arc([0.0, 0.0], 0.999, 0.3, std::f64::consts::TAU).unwrap();
    let ring = Region::new(&[circle([0.0, 0.0], 1.0), inner], FillRule::EvenOdd).unwrap();
    for tolerance in [0.1, 0.01, 1e-5] {
        let flat = polygons(&ring, tolerance);
        assert_eq!(flat.contours().len() == 2, tolerance < 1e-3);
        triangles(&ring, tolerance);
    }
}

#[test]
fn triangles_of_glyphs_lie_inside_them_in_both_precisions() {
    for letter in "aegB&@8".chars() {
        let glyph = fill(&glyphs::outline(letter));
        let Triangles { points, triangles, .. } = triangles(&glyph, 0.5);
        let flat = polygons(&glyph, 0.5);
        for [a, b, c] in
            triangles.iter().map(|corners| corners.map(|at| points[at as usize].coords))
        {
            assert_eq!(flat.locate(&((a + b + c) / 3.0).into()), Ok(Location::Inside));
        }
        let single = glyph.cast::<f32>().unwrap().triangulate(0.5).unwrap();
        assert!(single.triangles.len().abs_diff(triangles.len()) < triangles.len() / 4);
    }
}

#[test]
fn nothing_has_no_triangles_and_a_bad_tolerance_is_refused() {
    let empty = Region::<f64>::default();
    assert!(
        empty.flatten(1.0).unwrap().is_empty() && empty.triangulate(1.0).unwrap().points.is_empty()
    );
    assert!(matches!(empty.flatten(0.0), Err(Error::InvalidArgument { .. })));
    assert!(matches!(empty.triangulate(f64::NAN), Err(Error::InvalidArgument { .. })));
}

#[test]
fn a_closed_curve_is_clipped_over_its_seam() {
    let (disc, ring) = (fill(&[circle([1.0, 0.0], 1.0)]), circle([0.0, 0.0], 1.0));
    let [inside] = &disc.clip_joined(&ring, Location::Inside).unwrap()[..] else { panic!() };
    assert_close(inside.length(1e-12).unwrap(), std::f64::consts::TAU / 3.0, 1e-11);
    assert_eq!(disc.clip_joined(&ring, Location::Outside), disc.clip(&ring, Location::Outside));
    let open = Curve2::arc([0.0, 0.0], 1.0, 0.1, 6.0).unwrap();
    assert_eq!(disc.clip_joined(&open, Location::Inside).unwrap().len(), 2);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn outlines_that_nearly_coincide_give_valid_polygons_and_triangles(
        seed in any::<u64>().no_shrink(), which in 0..4_usize, digits in 0.5..4.0,
    ) {
        let [a, b] = Operands::new(seed).regions();
        let region = OPERATIONS[which].1(&a, &b).unwrap();
        polygons(&region, 0.1_f64.powf(digits));
        triangles(&region, 0.1_f64.powf(digits));
    }
}
