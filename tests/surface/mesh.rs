//! Meshes, and their files.

use std::collections::HashMap;
use std::f64::consts::{PI, TAU};

use deboor::io::mesh::{write_obj, write_stl};
use deboor::nalgebra::{Point3, Rotation3};
use deboor::surface::{Direction, Mesh, Surface3};
use deboor::{Curve, Error};
use proptest::prelude::*;

use crate::common::{assert_close, assert_near, seeded};
use crate::surface::support::*;

fn corners(mesh: &Mesh<f64>) -> impl ExactSizeIterator<Item = [Point3<f64>; 3]> + Clone {
    mesh.triangles.iter().map(|triangle| triangle.map(|index| mesh.points[index as usize]))
}

fn distance_to_triangle(point: Point3<f64>, [a, b, c]: [Point3<f64>; 3]) -> f64 {
    let (normal, sides) = ((b - a).cross(&(c - a)).normalize(), [(a, b), (b, c), (c, a)]);
    if sides.iter().all(|(from, to)| (to - from).cross(&(point - from)).dot(&normal) >= 0.0) {
        return (point - a).dot(&normal).abs();
    }
    let to_side = |(from, to): (Point3<f64>, Point3<f64>)| {
        let along = (point - from).dot(&(to - from)) / (to - from).norm_squared();
        (point - from - (to - from) * along.clamp(0.0, 1.0)).norm()
    };
    sides.map(to_side).into_iter().fold(f64::INFINITY, f64::min)
}

/// The mesh, checked to be within the tolerance in both directions.
fn checked(surface: &Surface3, tolerance: f64) -> Mesh<f64> {
    let (mesh, index) =
        (surface.tessellate(tolerance).unwrap(), surface.closest_point_index().unwrap());
    for [a, b, c] in corners(&mesh) {
        assert!((b - a).cross(&(c - a)).norm() > 0.0);
    }
    for [a, b, c] in corners(&mesh).step_by(1 + mesh.triangles.len() / 150) {
        for point in
            [a.lerp(&b, 0.5), b.lerp(&c, 0.5), c.lerp(&a, 0.5), a.lerp(&b, 0.5).lerp(&c, 0.3)]
        {
            assert!(index.closest_point(&point).unwrap().distance <= tolerance);
        }
    }
    for point in samples(surface, 7) {
        assert!(corners(&mesh).any(|triangle| distance_to_triangle(point, triangle) <= tolerance));
    }
    for (&uv, &point) in mesh.parameters.iter().zip(&mesh.points).step_by(7) {
        assert_near(surface.eval(uv).unwrap(), point, 4.0 * rounding(surface));
    }
    mesh
}

/// The sides that no triangle runs back along, with vertices told apart by their places alone.
fn open_sides(mesh: &Mesh<f64>) -> usize {
    let mut balance = HashMap::<_, i32>::new();
    for triangle in corners(mesh) {
        let keys = triangle.map(|point| [point.x, point.y, point.z].map(|x| (x + 0.0).to_bits()));
        for (from, to) in [0, 1, 2].map(|i| (keys[i], keys[(i + 1) % 3])) {
            *balance.entry((from.min(to), from.max(to))).or_default() +=
                if from < to { 1 } else { -1 };
        }
    }
    balance.values().filter(|&&sum| sum != 0).count()
}

fn facing_away(mesh: &Mesh<f64>) -> usize {
    let away = |(triangle, [a, b, c]): &(&[u32; 3], [Point3<f64>; 3])| {
        triangle.iter().any(|&i| mesh.normals[i as usize].dot(&(b - a).cross(&(c - a))) <= 0.0)
    };
    mesh.triangles.iter().zip(corners(mesh)).filter(away).count()
}

fn can() -> Surface3 {
    let profile =
        Curve::polyline([ORIGIN, [1.0, 0.0, 0.0], [1.0, 0.0, 3.0], [0.0, 0.0, 3.0]]).unwrap();
    Surface3::revolve(&profile, ORIGIN, Z, TAU).unwrap()
}

#[test]
fn stored_surfaces_are_met_within_the_tolerance() {
    for (index, (name, surface, _, case)) in variants().enumerate() {
        let mesh = checked(&surface, [3e-2, 1e-3, 3e-3, 0.1, 1e-2][index % 5] * size(&surface));
        assert!(
            case["closed"] != serde_json::json!([true, true]) || open_sides(&mesh) == 0,
            "{name}"
        );
        // The normal turns over where a tangle pinches itself, and at the blunt tip of a screw's thread.
        let pinched = name.contains("tangle") || name.contains("screw");
        assert!(
            facing_away(&mesh) <= if pinched { 2 + mesh.triangles.len() / 50 } else { 0 },
            "{name}"
        );
    }
}

#[test]
fn closed_shapes_are_watertight_and_face_outward() {
    let ball = Surface3::sphere([5.0, 1.0, 0.0], 1.0).unwrap();
    let torus = Surface3::torus(ORIGIN, [1.0, 2.0, 3.0], 2.0, 0.5).unwrap();
    let turn = Rotation3::from_euler_angles(0.3, 0.7, 1.9);
    let swapped = ball.swap_directions().reverse(Direction::U).unwrap();
    for (shape, volume) in
        [(ball, 4.0 * PI / 3.0), (swapped, 4.0 * PI / 3.0), (torus, PI * PI), (can(), 3.0 * PI)]
    {
        for tolerance in [1e9, 0.3, 1e-2, 1e-4] {
            let mesh = checked(&shape.transform(&turn).unwrap(), tolerance);
            assert_eq!((open_sides(&mesh), facing_away(&mesh)), (0, 0), "{volume} at {tolerance}");
            let found: f64 = corners(&mesh)
                .map(|[a, b, c]| a.coords.cross(&b.coords).dot(&c.coords) / 6.0)
                .sum();
            assert!(found > 0.0);
            assert_close(found, volume, tolerance * shape.area(1e-3).unwrap());
        }
    }
}

#[test]
fn a_plane_takes_two_triangles() {
    let kite = Surface3::bilinear([[ORIGIN, [0.0, 1.0, 1.0]], [[3.0, 0.0, 0.0], [5.0, 4.0, 4.0]]])
        .unwrap();
    let refined = kite
        .insert_knots(Direction::U, &[0.2, 0.7])
        .unwrap()
        .elevate_degree(Direction::V, 2)
        .unwrap();
    let point = |i: i32, j: i32| {
        [f64::from(i * 9 + i * (3 - i) * j), f64::from(j * 9 + j * (3 - j) * i), 0.0]
    };
    let wandering =
        Surface3::clamped([3, 2], (0..4).map(|i| (0..4).map(move |j| point(i, j)))).unwrap();
    let weighted = kite.clone().with_weights([[1.0, 5.0], [2.0, 1.0]]).unwrap();
    for plane in [kite, refined, wandering, weighted] {
        assert_eq!(checked(&plane, 1e-6).triangles.len(), 2);
    }
}

#[test]
fn a_straight_direction_takes_one_row() {
    let uneven = Curve::clamped(3, [0.0, 0.1, 0.2, 5.0, 9.0].map(|z| [1.0, 0.0, z])).unwrap();
    let shapes = [
        (Surface3::cylinder(ORIGIN, [0.0, 0.0, 50.0], 1.0).unwrap(), 2.0),
        (Surface3::revolve(&uneven, ORIGIN, Z, TAU).unwrap(), 2.0),
        (Surface3::cone(ORIGIN, Z, [1.0, 0.0]).unwrap(), 1.0),
        (can(), 4.0),
    ];
    // The fewest sides of a polygon within 1e-4 of the unit circle.
    let fewest = PI / (1.0_f64 - 1e-4).acos();
    for (shape, per_side) in shapes {
        let count = checked(&shape, 1e-4).triangles.len() as f64;
        assert!(count <= 1.1 * per_side * fewest, "{count}");
    }
}

#[test]
fn each_side_of_a_crease_has_its_own_normals_and_a_jump_stays_open() {
    let mesh = checked(&can(), 1e-2);
    let rim = mesh
        .points
        .iter()
        .zip(&mesh.normals)
        .filter(|(point, _)| **point == Point3::new(0.0, 1.0, 3.0));
    assert_eq!(rim.map(|(_, normal)| normal.z.round()).collect::<Vec<_>>(), [0.0, 1.0]);
    let rows = [0.0, 1.0, 2.0, 3.0].map(|x| [[x, 0.0, 0.0], [x, 1.0, 0.0]]);
    let parted =
        Surface3::new([1, 1], [0.0, 0.0, 1.0, 1.0, 2.0, 2.0], [0.0, 0.0, 1.0, 1.0], rows).unwrap();
    let mesh = parted.tessellate(0.1).unwrap();
    assert_eq!(
        (mesh.triangles.len(), open_sides(&mesh), parted.area(1e-9).map(f64::round)),
        (4, 8, Ok(2.0))
    );
}

#[test]
fn single_precision_is_watertight_too() {
    let mesh = Surface3::sphere([3.0, 1.0, 2.0], 1.0)
        .unwrap()
        .cast::<f32>()
        .unwrap()
        .tessellate(1e-3)
        .unwrap();
    let mut wide = can().tessellate(1.0).unwrap();
    (wide.points, wide.triangles) =
        (mesh.points.iter().map(|point| point.cast()).collect(), mesh.triangles);
    assert_eq!(open_sides(&wide), 0);
}

#[test]
fn files_hold_every_triangle() {
    let square =
        Surface3::bilinear([[ORIGIN, [0.0, 1.0, 0.0]], [[2.0, 0.0, 0.0], [2.0, 1.0, 0.0]]])
            .unwrap();
    let mut meshes = vec![square.tessellate(0.1).unwrap(); 2];
    let obj = write_obj(&meshes).unwrap();
    assert!(
        obj.contains("v 2 1 0\n") && obj.contains("vt 1 0\n") && obj.contains("o mesh2\n"),
        "{obj}"
    );
    let [a, b, c] = meshes[1].triangles[1].map(|index| index + 5);
    assert!(obj.ends_with(&format!("f {a}/{a}/{a} {b}/{b}/{b} {c}/{c}/{c}\n")));
    let stl = write_stl(&meshes).unwrap();
    let number = |at: usize| f32::from_le_bytes(stl[84 + 4 * at..][..4].try_into().unwrap());
    assert_eq!((stl.len(), stl[80], [0, 1, 2].map(number)), (284, 4, [0.0, 0.0, 1.0]));
    assert_near(
        [3, 4, 5].map(|at| f64::from(number(at))),
        corners(&meshes[0]).next().unwrap()[0],
        0.0,
    );
    meshes[0].points[0].x = 1e60;
    assert!(matches!(write_stl(&meshes), Err(Error::InvalidNumber { index: Some(0), .. })));
    meshes[0].triangles[0][0] = 4;
    assert!(matches!(write_obj(&meshes), Err(Error::IndexOutOfRange { index: 4, .. })));
}

proptest! {
    #![proptest_config(seeded(25))]

    #[test]
    fn any_surface_is_met_within_the_tolerance(surface in surface(), tolerance in 0.05..3.0) {
        let mesh = checked(&surface, tolerance);
        let closed = surface.is_closed(Direction::U) && surface.is_closed(Direction::V);
        prop_assert!(!closed || open_sides(&mesh) == 0);
    }
}
