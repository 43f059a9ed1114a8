//! Small drawings with known contours.

use std::f64::consts::{PI, TAU};

use deboor::contour::{Reason, chain};
use deboor::nalgebra::{Point2, Rotation3, Translation2};
use deboor::{Curve, Curve2, Error};

use crate::common::assert_close;
use crate::contour::support::*;

/// Checks the areas and the number of open contours, for many orders and directions.
#[track_caller]
fn expect(pieces: &[Curve2], tolerance: f64, areas: &[f64], open: usize) {
    for seed in 0..40 {
        let report = checked_chain(&scrambled(pieces, seed), tolerance);
        assert_areas(&report, areas, 10.0 * tolerance);
        assert_eq!(report.open_ends.len(), 2 * open, "seed {seed}");
    }
}

#[test]
fn contours_follow_their_earliest_curves() {
    let [a, b, c] = [[0.0, 0.0], [4.0, 0.0], [0.0, 3.0]];
    let pieces = [line([9.0, 9.0], [8.0, 8.0]), line(a, c), line(a, b), line(c, b)];
    let report = checked_chain(&pieces, 1e-9);
    let sources: Vec<_> = report.sources[1].iter().map(|s| (s.index, s.reversed)).collect();
    assert_eq!(sources, [(1, false), (3, false), (2, true)]);
    assert_eq!(report.contours[1].signed_area(), Ok(-6.0));
    assert_eq!(report.open_ends[0].point, Point2::new(9.0, 9.0));
    assert!(!report.open_ends[0].at_branch);
    assert_eq!(chain::<f64, 2>(&[], 1.0), Ok(Vec::new()));
}

#[test]
fn a_gap_closes_only_within_the_tolerance() {
    let gapped = |gap: f64| lines(&[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.6 * gap, 0.8 * gap]]);
    expect(&gapped(0.99e-3), 1e-3, &[0.5], 0);
    expect(&gapped(1.01e-3), 1e-3, &[], 1);
    for tolerance in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(chain(&gapped(0.0), tolerance), Err(Error::InvalidArgument { .. })));
    }
}

#[test]
fn tails_and_bridges_do_not_open_loops() {
    let tail = lines(&[[1.0, 1.0], [2.0, 2.0], [3.0, 2.0]]);
    let inward = vec![line([0.0, 0.0], [0.5, 0.4])];
    expect(&[square([0.0, 0.0], 1.0), tail.clone(), inward].concat(), 1e-6, &[1.0], 2);
    let bridged = [square([0.0, 0.0], 1.0), tail, square([3.0, 2.0], 2.0)].concat();
    expect(&bridged, 1e-6, &[1.0, 4.0], 1);
    assert!(checked_chain(&bridged, 1e-6).open_ends.iter().all(|end| end.at_branch));
}

#[test]
fn a_line_across_a_part_leaves_its_outline() {
    let diagonals = vec![line([0.0, 0.0], [2.0, 2.0]), line([2.0, 0.0], [0.0, 2.0])];
    expect(&[&square([0.0, 0.0], 2.0)[..], &diagonals[..1]].concat(), 1e-6, &[4.0], 1);
    let neighbours = [square([0.0, 0.0], 1.0), square([1.0, 0.0], 1.0)].concat();
    expect(&neighbours, 1e-6, &[2.0], 1);
    expect(&[square([0.0, 0.0], 2.0), diagonals].concat(), 1e-6, &[4.0], 2);
}

#[test]
fn loops_that_touch_stay_apart() {
    let inner = polygon(&[[0.0, 0.0], [1.0, 0.5], [0.5, 1.0]]);
    let pieces = [square([0.0, 0.0], 2.0), square([2.0, 2.0], 1.0), inner].concat();
    expect(&pieces, 1e-6, &[0.375, 1.0, 4.0], 0);
    let half = |x: f64, radius, start| Curve::arc([x, 0.0], radius, start, PI).unwrap();
    let tangent =
        [half(1.0, 1.0, 0.0), half(1.0, 1.0, PI), half(2.0, 2.0, 0.0), half(2.0, 2.0, PI)];
    expect(&tangent, 1e-6, &[PI, 4.0 * PI], 0);
}

#[test]
fn an_open_path_goes_straight_through_a_branch() {
    let stem = vec![line([1.0, 0.0], [1.0, 5.0])];
    let tee = [lines(&[[0.0, 0.0], [1.0, 0.0], [2.0, 0.0]]), stem].concat();
    for seed in 0..20 {
        let report = checked_chain(&scrambled(&tee, seed), 1e-6);
        let bar = report.contours.iter().find(|contour| contour.edges().len() == 2).unwrap();
        assert_eq!(bar.bounds().size().as_slice(), [2.0, 0.0]);
    }
}

#[test]
fn duplicates_are_found_in_any_form() {
    let sides = square([0.0, 0.0], 1.0);
    let raised = sides[1].elevate_degree(2).unwrap().insert_knot(0.3, 1).unwrap();
    let moved = sides[2].transform(&Translation2::new(3e-7, 4e-7)).unwrap();
    let whole = Curve::join_many(&sides, 1e-9).unwrap();
    let rings = [0.0, 1.0].map(|start| Curve::arc([5.0, 0.0], 1.0, start, TAU).unwrap());
    let pieces = [&sides[..], &[raised, moved, whole], &rings].concat();
    expect(&pieces, 1e-6, &[1.0, PI], 0);
    let original = |reason| if let Reason::Duplicate { of, .. } = reason { of } else { 99 };
    let omitted = checked_chain(&pieces, 1e-6).omitted;
    let omitted: Vec<_> = omitted.iter().map(|o| (o.source.index, original(o.reason))).collect();
    assert_eq!(omitted, [(4, 1), (5, 2), (6, 0), (8, 7)]);
}

#[test]
fn curves_with_the_same_ends_and_box_may_differ() {
    let wave = |y: f64| Curve::bezier([[0.0, 0.0], [1.0, y], [2.0, -y], [3.0, 0.0]]).unwrap();
    assert_eq!(checked_chain(&[wave(1.0), wave(-1.0)], 1e-3).omitted, []);
}

#[test]
fn specks_are_left_out() {
    let open = lines(&[[5e-4, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 0.0]]);
    let specks = vec![
        line([0.0, 0.0], [5e-4, 0.0]),
        line([1.0, 1.0], [1.0, 1.0]),
        line([7.0, 7.0], [7.0, 7.0009]),
        Curve::circle([3.0, 3.0], 1e-4).unwrap(),
        Curve::bezier([[4.0, 4.0]]).unwrap(),
    ];
    let report = checked_chain(&[open, specks].concat(), 1e-3);
    assert_areas(&report, &[0.5], 1e-3);
    assert_eq!(report.omitted.iter().filter(|o| o.reason == Reason::Short).count(), 5);
}

#[test]
fn a_row_of_tiny_pieces_stays_connected() {
    for (length, drawn) in [(0.03, 1.0), (0.3, 1.0), (0.9, 1.0), (0.8, 0.7), (1.1, 0.3)] {
        let step = length * 1e-3;
        let dash = |i: i32| line([f64::from(i) * step, 0.0], [(f64::from(i) + drawn) * step, 0.0]);
        let rest = lines(&[[100.0 * step, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 0.0]]);
        expect(&[(0..100).map(dash).collect(), rest].concat(), 1e-3, &[0.5], 0);
    }
}

#[test]
fn a_curve_is_cut_at_its_jumps() {
    let points = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [0.0, 0.0]];
    let jumping = Curve::new(1, [0.0, 0.0, 1.0, 1.0, 2.0, 2.0], points).unwrap();
    let report = checked_chain(&[jumping, line([1.0, 0.0], [0.0, 1.0])], 1e-9);
    assert_eq!(report.sources[0][2].range.start(), 1.0);
    assert_areas(&report, &[0.5], 0.0);
}

#[test]
fn closing_a_gap_keeps_arcs_circular_and_directions_alone() {
    let arcs = [(0.0, 2.0), (2.0003, 4.2829)];
    let arcs = arcs.map(|(start, sweep)| Curve::arc([0.0, 0.0], 1.0, start, sweep).unwrap());
    let wider = arcs[1].transform(&Translation2::new(2e-4, 1e-4)).unwrap();
    for edge in checked_chain(&[arcs[0].clone(), wider], 1e-3).contours[0].edges() {
        for u in [0.1, 0.5, 0.9] {
            assert_close(edge.curvature(u).unwrap(), edge.curvature(0.0).unwrap(), 1e-12);
        }
    }
    let hook = Curve::bezier([[1.0, 0.0], [2.0, 1.0], [1e-4, 1.0], [1e-4, 1e-4], [1e-4, 1e-4]]);
    let arc = Curve::arc([0.5, 0.0], 0.5, PI, PI).unwrap();
    let edges = chain(&[arc.clone(), hook.unwrap()], 1e-3).unwrap().remove(0).into_edges();
    assert_eq!(edges[0], arc);
    assert_close(edges[1].unit_tangent(1.0).unwrap().y, -1.0, 1e-8);
}

thorough! {
    #[test]
    fn chaining_works_in_space_in_single_precision_and_at_any_scale() {
        let flat = [square([0.0, 0.0], 1.0), square([1.0, 0.0], 1.0)].concat();
        let tilt = Rotation3::from_euler_angles(PI / 2.0, 0.0, PI / 4.0);
        let lift = |piece: &Curve2| piece.with_dimension::<3>().transform(&tilt).unwrap();
        let tilted: Vec<_> = flat.iter().map(lift).collect();
        assert_eq!(checked_chain(&tilted, 1e-9).contours[0].edges().len(), 6);
        let single: Vec<_> = tilted.iter().map(|piece| piece.cast::<f32>().unwrap()).collect();
        assert_eq!(chain(&single, 1e-30).unwrap()[0].edges().len(), 6);
        for side in [1e-100, 1e100] {
            let report = checked_chain(&scrambled(&square([side, side], side), 1), 1e-6 * side);
            assert_areas(&report, &[side * side], 1e-12 * side * side);
        }
    }
}
