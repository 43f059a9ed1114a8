//! Where surfaces meet planes, curves and each other.

mod laws;
mod projection;
mod stored;

use deboor::Surface3;
use deboor::nalgebra::{Isometry3, Vector3};
use proptest::prelude::*;

/// A sphere, a pipe, a cone, a torus or a wavy sheet, about the origin and of about unit size.
fn shape() -> impl Strategy<Value = Surface3> {
    let wavy = prop::collection::vec(-0.4..0.4, 25).prop_map(|heights| {
        let point =
            |i: usize, j: usize| [i as f64 / 2.0 - 1.0, j as f64 / 2.0 - 1.0, heights[5 * i + j]];
        let rows = (0..5).map(|i| Vec::from_iter((0..5).map(|j| point(i, j))));
        Surface3::clamped([3, 2], Vec::from_iter(rows)).unwrap()
    });
    let (below, up) = ([0.0, 0.0, -1.0], [0.0, 0.0, 2.0]);
    prop_oneof![
        closed_shape(),
        Just(Surface3::cylinder(below, up, 0.75).unwrap()),
        Just(Surface3::cone(below, up, [1.0, 0.0]).unwrap()),
        wavy,
    ]
}

fn closed_shape() -> impl Strategy<Value = Surface3> {
    prop_oneof![
        Just(Surface3::sphere([0.0; 3], 1.0).unwrap()),
        Just(Surface3::torus([0.0; 3], [0.0, 0.0, 1.0], 0.75, 0.25).unwrap()),
    ]
}

/// A point anywhere, or on a grid that puts it on seams, poles and tangent planes.
fn place() -> impl Strategy<Value = Vector3<f64>> {
    let snapped = (-4..=4).prop_map(|quarters| f64::from(quarters) / 4.0);
    prop_oneof![prop::array::uniform3(-1.0..1.0), prop::array::uniform3(snapped)]
        .prop_map(Vector3::from)
}

/// Any rigid motion, or a step on the grid with a quarter turn about an axis.
fn motion() -> impl Strategy<Value = Isometry3<f64>> {
    let quarter = (0..3_usize).prop_map(|axis| Vector3::ith(axis, std::f64::consts::FRAC_PI_2));
    (place(), prop_oneof![place(), quarter]).prop_map(|(step, turn)| Isometry3::new(step, turn))
}
