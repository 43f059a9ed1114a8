//! Generated drawings with everything wrong at once.

use std::f64::consts::TAU;

use deboor::Curve2;
use proptest::prelude::*;

use crate::common::seeded;
use crate::contour::support::*;

const TOLERANCE: f64 = 1e-4;

/// The piece with each end moved by less than half the tolerance.
fn shaken(piece: &Curve2, random: &mut fastrand::Rng) -> Curve2 {
    let mut shake = |point: [f64; 2]| point.map(|x| x + (random.f64() - 0.5) * 0.7 * TOLERANCE);
    line(shake(piece.start().into()), shake(piece.end().into()))
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn outlines_survive_gaps_copies_specks_and_tails(seed: u64, corners in 3..12_u32) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let (mut pieces, mut expected) = (Vec::new(), Vec::new());
        for part in 1..4 {
            let (radius, center) = (f64::from(part), f64::from(20 * part));
            let at = |corner: u32, radius: f64| {
                let (sin, cos) = (TAU * f64::from(corner) / f64::from(corners)).sin_cos();
                [center + radius * cos, radius * sin]
            };
            expected.push(radius * radius * f64::from(corners) * (TAU / f64::from(corners)).sin() / 2.0);
            for corner in 0..corners {
                let (start, side) = (at(corner, radius), line(at(corner, radius), at(corner + 1, radius)));
                let extra = match random.u8(..6) {
                    0 => side.clone(),
                    1 => line(start, start),
                    2 => line(start, at(corner, 2.0 * radius)),
                    3 => line(start, [center, 0.0]),
                    _ => line([center, 50.0], [center, 50.0]),
                };
                pieces.extend([shaken(&side, random), shaken(&extra, random)]);
            }
        }
        let report = checked_chain(&scrambled(&pieces, seed), TOLERANCE);
        assert_areas(&report, &expected, 20.0 * TOLERANCE);
    }

    #[test]
    fn no_loop_is_left_among_the_open_contours(seed: u64, count in 1..60_usize) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let mut place = || [0; 2].map(|_| f64::from(random.u8(..5)));
        let pieces: Vec<_> = (0..count).map(|_| line(place(), place())).collect();
        let report = checked_chain(&pieces, TOLERANCE);
        let mut trees: Vec<usize> = (0..25).collect();
        for edge in report.contours.iter().filter(|c| !c.is_closed()).flat_map(|c| c.edges()) {
            let [a, b] = [edge.start(), edge.end()].map(|end| trees[(5.0 * end.x + end.y) as usize]);
            prop_assert_ne!(a, b);
            trees.iter_mut().filter(|tree| **tree == a).for_each(|tree| *tree = b);
        }
    }

    #[test]
    fn crowded_ends_move_no_further_than_the_tolerance(seed: u64, size in 0.5..20.0) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let mut place = || [0; 2].map(|_| random.f64() * size * TOLERANCE);
        let piece = |i: usize| match i % 3 {
            0 => line(place(), place()),
            1 => Curve2::arc_through(place(), place(), place()).unwrap(),
            _ => Curve2::bezier([place(), place(), place(), place()]).unwrap(),
        };
        checked_chain(&(0..40).map(piece).collect::<Vec<_>>(), TOLERANCE);
    }
}

#[test]
fn a_grid_peels_into_nested_squares() {
    let cells = (0..36).flat_map(|i| square([f64::from(i / 6), f64::from(i % 6)], 1.0));
    let report = checked_chain(&scrambled(&cells.collect::<Vec<_>>(), 3), TOLERANCE);
    assert_areas(&report, &[4.0, 16.0, 36.0], 0.0);
}
