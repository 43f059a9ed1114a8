//! The parts of the search, each alone. In the whole, halving makes up for most of their faults.

use approx::assert_abs_diff_eq;

use super::chain::{Chain, may_stop};
use super::cluster::{Collector, MAX_PAIRS};
use super::gap::{side_by_side, steepest_slope};
use super::hull::{Hull, clip};
use super::newton::{crossing, meet_lines};
use super::pair::{Pair, Touch, places};
use super::scales::{Scales, Size};
use super::search::{MAX_STEPS, Search};
use crate::curve::Curve2;
use crate::numeric::bezier::Bezier;
use crate::numeric::control::Control;
use crate::prelude::*;

const SCALES: Scales = Scales { tolerance: 1e-9, rounding: 1e-15, reported: 1e-9 };

fn bezier<const D: usize>(points: impl IntoIterator<Item = [f64; D]>) -> Bezier<D> {
    let controls = points.into_iter().map(|point| Control::new(point, 1.0)).collect();
    Bezier { controls, rational: false }
}

fn chains(curves: [Result<Curve2>; 2], tolerance: f64) -> ([Chain<2>; 2], Scales) {
    let curves = curves.map(Result::unwrap);
    let (frame, scales) = Scales::choose(curves.each_ref().map(Size::of), Some(tolerance)).unwrap();
    (curves.map(|curve| Chain::new(&curve, &frame, scales, false)), scales)
}

/// The search between two curves of one span each.
fn search(curves: [Result<Curve2>; 2], tolerance: f64) -> Search {
    let (chains, scales) = chains(curves, tolerance);
    let mut search = Search::new(scales);
    search.run(chains.each_ref().map(|chain| &chain.pieces[0])).unwrap();
    search
}

#[test]
fn only_a_cubic_with_a_cusp_may_stop() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..100 {
        let [a, b, c, d, x, y] = [(); 6].map(|()| 0.5 * rng.f64());
        let map = |[p, q]: [f64; 2]| [(a + 0.6) * p + b * q + x, c * p + (d + 0.6) * q + y];
        let stops = |reach: f64| {
            let cubic = bezier([[0.0, 0.0], [reach, 1.0], [1.0 - reach, 1.0], [1.0, 0.0]].map(map));
            may_stop(&cubic.part(0.1, 0.7), SCALES)
        };
        assert_eq!([0.5, 1.0, 1.0 + 1e-7, 2.0].map(stops), [false, true, true, false]);
    }
}

#[test]
fn the_least_angle_is_that_between_the_cones() {
    let cone = |angle: f64, half_width: f64| {
        let (axis, spread) = ([angle.cos(), angle.sin()].into(), half_width.tan());
        Hull::<2> { axis, size: 1.0, spread, advances: true, straight: false }
    };
    for (angle, between) in [(1.3, 1.2), (2.1, core::f64::consts::PI - 2.0)] {
        let sin = cone(0.1, 0.2).least_angle(&cone(angle, 0.5)).unwrap();
        assert_abs_diff_eq!(sin, (between - 0.7).sin(), epsilon = 1e-15);
    }
    assert_eq!(cone(0.1, 0.2).least_angle(&cone(0.79, 0.5)), None);
    assert_eq!(cone(0.0, 0.0).least_angle(&cone(0.0, 0.0)), None);
}

#[test]
fn a_straight_piece_is_clipped_exactly_to_the_slab() {
    let (rod, up) = (bezier([0.0, 2.0, 4.0, 6.0].map(|y| [0.0, y])), Vector::y());
    let slab = |low: f64, high: f64| clip(&rod, &bezier([[0.0, low], [1.0, high]]), &up, 0.5);
    assert_eq!(slab(2.0, 4.0), Some([0.25, 0.75]));
    assert_eq!(slab(-3.0, 1.0), Some([0.0, 0.25]));
    assert_eq!([slab(7.0, 8.0), slab(-2.0, -1.0)], [None; 2]);
}

#[test]
fn skew_lines_meet_at_their_closest_points() {
    let (a, b) = (Vector::from([2.0, 0.0, 0.0]), Vector::from([1.0, 4.0, 0.0]));
    assert_eq!(meet_lines(b * 0.75 - a * 0.25 + Vector::z(), a, b), Some([0.25, 0.75]));
    assert_eq!(meet_lines(b, a, a * 3.0), None);
}

#[test]
fn newtons_method_finds_a_crossing_or_gives_up() {
    let bowl = bezier([[0.0, 0.0, 0.0], [0.5, 0.0, 0.0], [1.0, 1.0, 0.0]]);
    let rod = |y: f64, z: f64| bezier([[0.0, y, z], [2.0, y, z]]);
    // From the second start, the first step leaves the pieces.
    for (z, start) in [(0.0, [0.9, 0.9]), (0.1, [0.9, 0.9]), (0.0, [0.05, 0.5])] {
        let (t, distance) = crossing([&bowl, &rod(0.36, z)], start).unwrap();
        let found = [t[0], t[1], distance];
        assert_abs_diff_eq!(found[..], [0.6, 0.3, z][..], epsilon = 1e-15);
    }
    assert!(crossing([&bowl, &rod(1.21, 0.0)], [0.5; 2]).is_none());
}

#[test]
fn the_closer_touch_wins_unless_an_end_ties_with_it() {
    let yields = |(t, distance), (s, other)| {
        let touch = |t, distance| Touch { places: places([0; 2], t), distance };
        touch(t, distance).yields_to(&touch(s, other), 0.1)
    };
    let (inside, at_end) = ([0.5, 0.5], [0.5, 1.0]);
    assert!(yields((inside, 1.0), (inside, 0.95)) && !yields((inside, 1.0), (inside, 1.05)));
    assert!(yields((inside, 1.0), (at_end, 1.05)) && !yields((at_end, 1.05), (inside, 1.0)));
    assert!(yields((at_end, 1.5), (inside, 1.0)) && !yields((inside, 1.0), (at_end, 1.5)));
}

#[test]
fn a_plain_crossing_takes_one_step_and_on_cubics_none() {
    let along = Curve2::bezier([[0.0, 0.0], [1.0, 0.2], [2.0, -0.2], [3.0, 0.0]]);
    let across = Curve2::bezier([[1.0, -1.0], [1.2, 0.0], [0.9, 1.0], [1.0, 2.0]]);
    for steps in [0, 1] {
        let curves = [along.clone(), across.clone()].map(|curve| curve?.elevate_degree(steps));
        let search = search(curves, 1e-9);
        assert_eq!((search.steps, search.crossings.len(), search.rows), (steps, 1, 0));
    }
}

#[test]
fn concentric_arcs_take_one_step_however_near() {
    for (gap, patches) in [(0.0, 1), (5e-13, 1), (1e-11, 0)] {
        let inner = Curve2::arc([0.0; 2], 1.0, 0.0, 0.4);
        let outer = Curve2::arc([0.0; 2], 1.0 + gap, 0.05, 0.4);
        let faster = outer.and_then(|arc| arc.with_weights([1.0, 1.5 * 0.2_f64.cos(), 2.25]));
        let search = search([inner, faster], 1e-12);
        assert_eq!((search.steps, search.rows), (1, patches), "at a gap of {gap}");
    }
}

#[test]
fn the_steepest_slope_is_that_of_the_tilted_cone() {
    let cone = |angle: f64, half_width: f64| {
        let (axis, spread) = ([angle.cos(), angle.sin()].into(), half_width.tan());
        Hull::<2> { axis, size: 1.0, spread, advances: true, straight: false }
    };
    for turn in [0.2, -0.2, core::f64::consts::PI + 0.2] {
        let slope = steepest_slope(&cone(1.0, 0.1), &cone(1.0 + turn, 0.15));
        assert_abs_diff_eq!(slope, 0.35_f64.tan(), epsilon = 1e-14);
    }
    assert_eq!(steepest_slope(&cone(1.0, 0.4), &cone(1.1, 0.1)), 0.4_f64.tan());
    assert_eq!(steepest_slope(&cone(0.0, 0.1), &cone(1.0, 1.0)), f64::INFINITY);
}

#[test]
fn pieces_run_side_by_side_up_to_a_slope_of_a_half() {
    let is_followed = |slope: f64| {
        let arch = bezier([[0.0, 0.0], [0.5, slope / 2.0], [1.0, 0.0]]);
        let hull = Hull::new(&arch, SCALES);
        side_by_side([&arch, &arch], [&hull, &hull], SCALES).is_some()
    };
    assert_eq!([0.49, 0.51].map(is_followed), [true, false]);
}

#[test]
fn work_ends_at_its_limits() {
    let (chains, scales) = chains([0.0, 1.0].map(|y| Curve2::line([0.0, y], [1.0, 1.0 - y])), 1e-9);
    let is_over = |result: Result<()>| matches!(result, Err(Error::LimitExceeded { .. }));
    let mut collector = Collector::new(Pair { chains: chains.each_ref(), scales, alone: false });
    collector.searched = (1 << 27) - 1;
    assert_eq!([(); 2].map(|()| is_over(collector.add([0, 0]))), [false, true]);
    assert_eq!(collector.searched, MAX_PAIRS + 1);

    let mut search = Search::new(scales);
    search.steps = (1 << 22) - 1;
    let pieces = chains.each_ref().map(|chain| &chain.pieces[0]);
    assert_eq!([(); 2].map(|()| is_over(search.resume(pieces))), [false, true]);
    assert_eq!(search.steps, MAX_STEPS + 1);
}
