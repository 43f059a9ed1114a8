//! Points, derivatives, normals and curvature, singly and in batches.

use std::f64::consts::TAU;

use deboor::Real;
use deboor::nalgebra::{Point, Rotation3, Vector3};
use deboor::surface::{Direction, Surface, Surface3};
use proptest::prelude::*;

use crate::common::cases::point;
use crate::common::{assert_close, assert_near, seeded, wide};
use crate::surface::support::*;

#[test]
fn stored_points_derivatives_and_normals() {
    let orders =
        [("du", [1, 0]), ("dv", [0, 1]), ("duu", [2, 0]), ("duv", [1, 1]), ("dvv", [0, 2])];
    for (name, surface, case) in cases() {
        for sample in list(&case["samples"]) {
            let uv = pair(&sample["uv"]);
            let miss = (surface.eval(uv).unwrap() - point(&sample["point"])).amax();
            assert!(miss <= rounding(&surface), "{name} at {uv:?}: {miss}");
            for (key, orders) in orders {
                let exact = point::<f64, 3>(&sample[key]).coords;
                let unit = |side: usize| surface.domain()[side].length().powi(orders[side] as i32);
                let allowed = 1e-12 * (exact.norm() + 100.0 * size(&surface) / unit(0) / unit(1));
                let miss = (surface.derivative(uv, orders).unwrap() - exact).norm();
                assert!(miss <= allowed, "{name}, {key} at {uv:?}: {miss}");
            }
            let normal = surface.normal(uv).unwrap();
            if !sample["normal"].is_null() {
                let miss = (normal - point::<f64, 3>(&sample["normal"]).coords).norm();
                assert!(miss <= 1e-9, "{name}, normal at {uv:?}: {miss}");
            }
        }
        let closed = [Direction::U, Direction::V].map(|way| surface.is_closed(way));
        assert!(list(&case["closed"]).eq(closed.iter()), "{name}");
    }
}

/// Checks grids, long batches and short ones against single points.
fn check_batches<T: Real, const D: usize>(surface: &Surface<T, D>) {
    let ([us, mut vs], uvs) = (steps(surface, 30), grid(surface, 30));
    let mut on_grid = vec![Point::origin(); uvs.len()];
    surface.eval_grid_into(&us, &vs, &mut on_grid).unwrap();
    let short: Vec<_> = uvs.chunks(7).flat_map(|part| surface.eval_many(part).unwrap()).collect();
    let mut sparse = [Point::origin(); 2];
    vs = vec![vs[30], vs[0]];
    surface.eval_grid_into(&us[..1], &vs, &mut sparse).unwrap();
    assert_eq!(sparse, [on_grid[30], on_grid[0]]);
    for points in [on_grid, short, surface.eval_many(&uvs).unwrap()] {
        for (point, &uv) in points.iter().zip(&uvs) {
            assert!(
                wide((point - surface.eval(uv).unwrap()).amax()) <= rounding(surface),
                "{uv:?}"
            );
        }
    }
}

#[test]
fn batches_agree_with_single_points() {
    for (name, surface, _) in cases() {
        check_batches(&surface);
        surface.cast::<f32>().iter().for_each(check_batches);
        let ([us, vs], mut normals) = (steps(&surface, 12), vec![Vector3::zeros(); 169]);
        surface.normal_grid_into(&us, &vs, &mut normals).unwrap();
        for (normal, uv) in normals.iter().zip(grid(&surface, 12)) {
            assert!((normal - surface.normal(uv).unwrap()).norm() < 1e-8, "{name} at {uv:?}");
        }
    }
    let rows = (0..5)
        .map(|i| (0..4).map(move |j| [1, 2, 3, 4, 5].map(|k| f64::from((i + k) * (j + k) % 7))));
    for degrees in [[3, 3], [0, 2], [4, 0]] {
        check_batches(&Surface::<f64, 5>::clamped(degrees, rows.clone()).unwrap());
    }
}

#[test]
fn normals_hold_at_and_beside_poles_that_are_rounded() {
    let ball = Surface3::sphere([1.0, 2.0, 3.0], 2.0).unwrap();
    let turn = Rotation3::from_euler_angles(0.3, 0.7, 1.9);
    let mut random = fastrand::Rng::with_seed(1);
    let turned = ball.transform(&turn).unwrap();
    let rows = turned.control_points().chunks(5).map(|row| {
        row.iter().map(|point| point.map(|x| x + 4e-16 * (random.f64() - 0.5))).collect::<Vec<_>>()
    });
    let [us, vs] = ball.knots();
    let rough = Surface::rational([2, 2], us, vs, rows, ball.weights().unwrap().chunks(5)).unwrap();
    for u in [0.0, 0.1, 0.5, 0.8] {
        for v in [0.0, 1e-300, 1e-17, 1e-12] {
            assert_near(ball.normal([u, v]).unwrap(), [0.0, 0.0, -1.0], 1e-11);
        }
        assert_near(rough.normal([u, 1.0]).unwrap(), turn * Vector3::z(), 1e-13);
        assert_close(
            ball.cast::<f32>().unwrap().normal([u as f32, 1.0]).unwrap().z.into(),
            1.0,
            1e-6,
        );
    }
}

#[test]
fn a_torus_has_its_textbook_curvatures() {
    let torus = Surface3::torus([1.0, 2.0, 0.0], Z, 3.0, 1.0).unwrap();
    for uv in grid(&torus, 7) {
        let (point, found) = (torus.eval(uv).unwrap(), torus.curvature(uv).unwrap());
        let radius = (point.x - 1.0).hypot(point.y - 2.0);
        let around = -(radius - 3.0) / radius;
        assert_near(found.principal, [-1.0, around], 1e-13);
        assert_near([found.mean, found.gaussian], [(around - 1.0) / 2.0, -around], 1e-13);
        assert_close(found.directions[1].z, 0.0, 1e-13);
        assert_near(
            found.directions[0].cross(&found.directions[1]),
            torus.normal(uv).unwrap(),
            1e-13,
        );
    }
    // z = x y on slanted parameters bends by ±1 along the diagonals, at the origin.
    let point = |u: f64, v: f64| [u + 2.0 * v, v, (u + 2.0 * v) * v];
    let sites = [-1.0, 0.0, 1.0];
    let saddle =
        Surface3::interpolate_at([2, 2], &sites, &sites, sites.map(|u| sites.map(|v| point(u, v))));
    let found = saddle.unwrap().curvature([0.0, 0.0]).unwrap();
    assert_near(found.principal, [-1.0, 1.0], 1e-14);
    assert_close(
        found.directions[1].y.atan2(found.directions[1].x).rem_euclid(TAU / 2.0),
        TAU / 8.0,
        1e-14,
    );
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn curves_on_a_surface_have_its_points_and_derivatives(surface in surface(), s in 0.0..1.0, t in 0.0..1.0) {
        let uv = [surface.domain()[0].at(s), surface.domain()[1].at(t)];
        let along_u = surface.iso_curve(Direction::U, uv[1]).unwrap();
        let along_v = surface.iso_curve(Direction::V, uv[0]).unwrap();
        for order in 0..5 {
            for (curve, at, orders) in [(&along_u, uv[0], [order, 0]), (&along_v, uv[1], [0, order])] {
                let expected = curve.derivative(at, order).unwrap();
                assert_near(surface.derivative(uv, orders).unwrap(), expected, 1e-8 * (1.0 + expected.norm()));
            }
        }
    }
}
