//! Edits leave the shape alone.

use deboor::Domain;
use deboor::nalgebra::{Matrix4, Projective3};
use deboor::surface::Direction::{U, V};
use deboor::surface::{Surface, Surface3};
use proptest::prelude::*;

use crate::common::{assert_near, seeded};
use crate::surface::support::*;

/// Checks that `edited` is, at each of its parameters, where `surface` is at `source` of that.
#[track_caller]
fn assert_same(
    edited: &Surface3,
    surface: &Surface3,
    source: impl Fn([f64; 2]) -> [f64; 2],
    within: f64,
) {
    for uv in grid(edited, 7) {
        let [u, v] = source(uv);
        let there = [surface.domain()[0].clamp(u), surface.domain()[1].clamp(v)];
        assert_near(edited.eval(uv).unwrap(), surface.eval(there).unwrap(), within);
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn exact_edits_keep_every_point(surface in surface(), in_v: bool, fraction in 0.05..0.95) {
        let (way, domain) = ([U, V][usize::from(in_v)], surface.domain()[usize::from(in_v)]);
        let at = domain.at(fraction);
        let (before, after) = surface.split(way, at).unwrap();
        let (refined, raised) = (surface.insert_knot(way, at, 1).unwrap(), surface.elevate_degree(way, 2).unwrap());
        prop_assert_eq!(raised.degrees()[way as usize], surface.degrees()[way as usize] + 2);
        prop_assert!(raised.is_closed(way) || !surface.is_closed(way));
        let removal = refined.remove_knot(way, at, 3, 1e-7).unwrap();
        prop_assert_eq!((removal.removed, removal.surface.counts()), (1, surface.counts()));
        assert_same(&removal.surface, &surface, |uv| uv, 1e-7);
        let patches = surface.to_beziers().unwrap().concat();
        for edited in [before, after, refined, raised].iter().chain(&patches) {
            assert_same(edited, &surface, |uv| uv, 2e-11);
        }
    }

    #[test]
    fn changes_of_parameter_keep_the_shape(surface in surface()) {
        let [u, v] = surface.domain();
        assert_same(&surface.swap_directions(), &surface, |[u, v]| [v, u], 1e-12);
        assert_same(&surface.reverse(U).unwrap(), &surface, |[s, t]| [u.start() + u.end() - s, t], 1e-10);
        let moved = surface.with_domain(V, Domain::new(0.0, 1.0).unwrap()).unwrap();
        assert_same(&moved, &surface, |[s, t]| [s, v.at(t)], 1e-10);
    }

    #[test]
    fn removal_stays_within_the_tolerance(surface in surface(), tolerance in 0.1..30.0) {
        let at = surface.knots()[0][surface.degrees()[0] + 1];
        let thinned = surface.remove_knot(U, at, 2, tolerance).unwrap().surface;
        assert_same(&thinned, &surface, |uv| uv, tolerance);
    }

    #[test]
    fn a_perspective_maps_every_point(surface in surface()) {
        let mut matrix = Matrix4::new_rotation([0.1, 0.2, 0.3].into());
        (matrix[(3, 0)], matrix[(1, 3)]) = (0.02, 5.0);
        let map = Projective3::from_matrix_unchecked(matrix);
        let image = surface.transform(&map).unwrap();
        for uv in grid(&surface, 5) {
            assert_near(image.eval(uv).unwrap(), map * surface.eval(uv).unwrap(), 1e-11);
        }
    }
}

#[test]
fn a_line_of_the_net_may_be_periodic_alone() {
    let knots = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0];
    let rows = [0.0, 1.0, 2.0, 3.0].map(|x| [[0.0, 0.0, 5.0], [x, x * x, 0.0]]);
    let fan = Surface::new([2, 1], knots, [0.0, 0.0, 1.0, 1.0], rows).unwrap();
    for edited in [fan.elevate_degree(U, 1), fan.insert_knot(U, 2.5, 1)] {
        assert_same(&edited.unwrap(), &fan, |uv| uv, 1e-14);
    }
}

#[test]
fn weights_that_no_line_feels_still_hold_a_knot() {
    // Each line along u is a point, but the weights move the surface between them.
    let rows = [[[0.0, 0.0, 0.0], [0.0, 1.0, 0.0]]; 3];
    let weights = [[1.0, 1.0], [1.0, 9.0], [1.0, 1.0]];
    let surface = Surface3::clamped([1, 1], rows).unwrap().with_weights(weights).unwrap();
    assert_eq!(surface.remove_knot(U, 0.5, 1, 0.1).unwrap().removed, 0);
}
