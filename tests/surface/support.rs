//! Stored and random surfaces.

use deboor::nalgebra::{Point3, Similarity3, Vector3};
use deboor::surface::Direction::{U, V};
use deboor::{Real, Surface, Surface3};
use proptest::prelude::*;
use serde_json::Value;

use crate::common::cases::{load, numbers, point};
use crate::common::{random, wide};

pub const Z: [f64; 3] = [0.0, 0.0, 1.0];
pub const ORIGIN: [f64; 3] = [0.0; 3];

pub fn list(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().unwrap().iter()
}

pub fn pair(value: &Value) -> [f64; 2] {
    numbers(value).try_into().unwrap()
}

/// Every stored case: its name, its surface and its answers.
pub fn cases() -> impl Iterator<Item = (String, Surface3, Value)> {
    load("surface").into_iter().map(|(name, case)| {
        let stored = &case["surface"];
        let rows = list(&stored["points"]).map(|row| list(row).map(point::<f64, 3>));
        let [us, vs] = [0, 1].map(|side| numbers(&stored["knots"][side]));
        let mut surface =
            Surface::new(pair(&stored["degrees"]).map(|d| d as usize), us, vs, rows).unwrap();
        if !stored["weights"].is_null() {
            surface = surface.with_weights(list(&stored["weights"]).map(numbers)).unwrap();
        }
        (name, surface, case)
    })
}

/// Every stored case as it is and in other forms, each with the map that takes the answers along.
pub fn variants() -> impl Iterator<Item = (String, Surface3, Similarity3<f64>, Value)> {
    cases().flat_map(|(name, surface, case)| {
        let [u, v] = surface.domain();
        let refined =
            surface.insert_knot(U, u.at(0.37), 1).and_then(|s| s.insert_knot(V, v.at(0.81), 1));
        let moved = |scale: f64, turn: [f64; 3]| {
            let map = Similarity3::new(
                Vector3::new(3.0, -1.0, 2.0) * scale * size(&surface),
                turn.into(),
                scale,
            );
            (surface.transform(&map), map)
        };
        let forms = [
            ("", (Ok(surface.clone()), Similarity3::identity())),
            (", swapped", (Ok(surface.swap_directions()), Similarity3::identity())),
            (
                ", reversed",
                (surface.reverse(U).and_then(|s| s.reverse(V)), Similarity3::identity()),
            ),
            (", refined", (refined, Similarity3::identity())),
            (", shrunk", moved(1e-9, [0.3, 0.7, 1.9])),
            (", enlarged", moved(1e9, [-2.0, 0.1, 0.4])),
        ];
        forms.map(|(form, (surface, map))| {
            (format!("{name}{form}"), surface.unwrap(), map, case.clone())
        })
    })
}

/// The promised bound on the error of each coordinate of a point.
pub fn rounding<T: Real, const D: usize>(surface: &Surface<T, D>) -> f64 {
    let sizes = surface.control_points().iter().map(|point| wide(point.coords.amax()));
    let [p, q] = surface.degrees();
    8.0 * (p + q + 2) as f64 * wide(T::default_epsilon()) * sizes.fold(0.0, f64::max)
}

pub fn size(surface: &Surface3) -> f64 {
    surface.control_bounds().size().norm()
}

/// `count` even steps and their end, in each direction.
pub fn steps<T: Real, const D: usize>(surface: &Surface<T, D>, count: u32) -> [Vec<T>; 2] {
    let fraction = |i| T::from_f64(f64::from(i) / f64::from(count)).unwrap();
    surface.domain().map(|domain| (0..=count).map(|i| domain.at(fraction(i))).collect())
}

pub fn grid<T: Real, const D: usize>(surface: &Surface<T, D>, count: u32) -> Vec<[T; 2]> {
    let [us, vs] = steps(surface, count);
    us.iter().flat_map(|&u| vs.iter().map(move |&v| [u, v])).collect()
}

pub fn samples(surface: &Surface3, count: u32) -> Vec<Point3<f64>> {
    grid(surface, count).into_iter().map(|uv| surface.eval(uv).unwrap()).collect()
}

/// Surfaces on the knots of two random curves: their sum, with a bump on each control point. It is
/// periodic where they are, and rational in neither, one or both directions.
pub fn surface() -> impl Strategy<Value = Surface3> {
    (random::curve::<3>(), random::curve::<3>()).prop_map(|(a, b)| {
        let rows = a.control_points().iter().map(|&p| {
            b.control_points()
                .iter()
                .map(move |q| p + q.coords + p.coords.cross(&q.coords).map(f64::sin))
        });
        let surface = Surface::new([a.degree(), b.degree()], a.knots(), b.knots(), rows).unwrap();
        let Some(first) = a.weights() else { return surface };
        let second = b.weights().map_or(vec![0.0; b.control_points().len()], Vec::from);
        surface
            .with_weights(first.iter().map(|x| second.iter().map(|y| x + y).collect::<Vec<_>>()))
            .unwrap()
    })
}
