//! Curves as lines and arcs.

use std::f64::consts::{PI, TAU};

use deboor::arcs::Segment;
use deboor::nalgebra::{Point2, Vector2};
use deboor::{Curve, Curve2, Error};
use proptest::prelude::*;

use crate::common::cases::awkward_curves;
use crate::common::{assert_close, assert_near, grain, parameters, random, rounding, seeded};
use crate::contour::support::line;

/// The segments, checked to be connected and within the tolerance in both directions.
fn checked(curve: &Curve2, tolerance: f64) -> Vec<Segment<f64>> {
    let segments = curve.to_arcs(tolerance).unwrap();
    assert_eq!(segments[0].start, curve.start());
    assert_near(segments[segments.len() - 1].end, curve.end(), 2.0 * rounding(curve));
    let arcs: Vec<_> = segments.iter().map(|segment| segment.to_curve().unwrap()).collect();
    let joined = Curve::from_beziers(&arcs, f64::MIN_POSITIVE).unwrap();
    for (from, to) in [(curve, &joined), (&joined, curve)] {
        let index = to.closest_point_index();
        for u in parameters(from, (2000 / from.segments().count()).max(5)) {
            let closest = index.closest_point(&from.eval(u).unwrap()).unwrap();
            let allowed = tolerance.max(4.0 * rounding(curve)) + grain(to, closest.u);
            assert!(closest.distance <= allowed, "{} > {allowed}", closest.distance);
        }
    }
    segments
}

/// The largest angle between the tangents at a joint, beyond the rounding of the ends.
fn sharpest_joint(segments: &[Segment<f64>]) -> f64 {
    let heading = |segment: &Segment<f64>, side: f64| {
        let chord = segment.end - segment.start;
        chord.y.atan2(chord.x) + side * 2.0 * segment.bulge.atan()
    };
    let angle = |pair: &[Segment<f64>]| {
        let turn = heading(&pair[1], -1.0) - heading(&pair[0], 1.0);
        let rounding = pair.iter().map(|segment| 1e-14 / (segment.end - segment.start).norm());
        ((turn + PI).rem_euclid(TAU) - PI).abs() - rounding.sum::<f64>()
    };
    segments.windows(2).map(angle).fold(0.0, f64::max)
}

fn regular_polygon(sides: u32) -> Curve2 {
    let angle = |corner: u32| TAU * f64::from(corner % sides) / f64::from(sides);
    Curve::polyline((0..=sides).map(|corner| [angle(corner).cos(), angle(corner).sin()])).unwrap()
}

#[test]
fn an_ellipse_takes_few_tangent_arcs() {
    let ellipse = Curve::ellipse([0.0, 0.0], [2.0, 0.0], [0.0, 0.7]).unwrap();
    for (tolerance, most) in [(1e-2, 20), (1e-5, 130), (1e-8, 1200)] {
        let segments = checked(&ellipse, tolerance);
        assert!(segments.len() <= most, "{}", segments.len());
        assert!(sharpest_joint(&[&segments[..], &segments[..1]].concat()) < 1e-9);
    }
}

#[test]
fn a_fine_polygon_becomes_arcs_and_a_coarse_one_stays() {
    assert_eq!(checked(&regular_polygon(2000), 1e-4).len(), 2);
    assert_eq!(checked(&regular_polygon(2000), 1e-6).len(), 2000);
    let hexagon = regular_polygon(6);
    let corners: Vec<_> = checked(&hexagon, 1e-2).iter().map(|side| side.end).collect();
    assert_eq!(corners, hexagon.control_points()[1..]);
}

#[test]
fn a_long_line_is_not_bent_into_the_flattened_arc_beside_it() {
    let bend = Curve::arc([0.0, 1.0], 1.0, -PI / 2.0, PI / 2.0).unwrap().flatten(1e-6).unwrap();
    let path = Curve::polyline([Point2::new(-9.0, 0.0)].into_iter().chain(bend.points)).unwrap();
    let segments = checked(&path, 1e-3);
    assert_eq!((segments.len(), segments[0].bulge), (2, 0.0));
    assert_close(segments[1].radius().unwrap(), 1.0, 1e-9);
}

#[test]
fn lines_and_arcs_in_one_curve_come_back_as_they_were() {
    let corners = [[0.0, 0.0], [4.0, 0.0], [4.0, 2.0], [0.0, 2.0], [0.0, 0.0]].map(Point2::from);
    let given = corners.windows(2).zip([0.0, 1.0, 0.0, -0.3]);
    let given: Vec<_> = given.map(|(e, bulge)| Segment { start: e[0], end: e[1], bulge }).collect();
    let edges: Vec<_> = given.iter().map(|segment| segment.to_curve().unwrap()).collect();
    let found =
        checked(&Curve::from_beziers(&edges, 1e-9).unwrap().elevate_degree(1).unwrap(), 0.1);
    assert_eq!(found.len(), 4);
    for (found, given) in found.iter().zip(&given) {
        assert_eq!((found.end, found.center().is_some()), (given.end, given.bulge != 0.0));
        assert_close(found.bulge, given.bulge, 1e-14);
    }
}

fn nearly_straight() -> Curve2 {
    Curve::bezier([[0.0, 0.0], [10.0, 3.333], [20.0, 6.667], [30.0, 10.0]]).unwrap()
}

#[test]
fn a_nearly_straight_curve_is_a_line() {
    let bulges = |curve: &Curve2| Vec::from_iter(checked(curve, 0.01).iter().map(|arc| arc.bulge));
    let cubic = nearly_straight();
    assert_eq!(bulges(&cubic), [0.0]);
    assert_eq!(bulges(&cubic.insert_knots(&[0.1, 0.5, 0.7]).unwrap()), [0.0]);
    for bow in [1e-2, 1e-5, 1e-7, 1e-9] {
        assert_eq!(bulges(&Curve::bezier([[0.0, 0.0], [15.0, bow], [30.0, 0.0]]).unwrap()), [0.0]);
    }
    let sides = [cubic.clone(), line([30.0, 10.0], [0.0, 10.0]), line([0.0, 10.0], [0.0, 0.0])];
    assert_eq!(bulges(&Curve::from_beziers(&sides, 1e-9).unwrap()), [0.0; 3]);
    assert!(checked(&cubic, 1e-5).len() > 1);
}

#[test]
fn a_nearly_straight_curve_keeps_a_tangent_that_it_shares() {
    let pieces = [line([-10.0, -3.333], [0.0, 0.0]), nearly_straight()];
    assert!(sharpest_joint(&checked(&Curve::from_beziers(&pieces, 1e-9).unwrap(), 0.01)) < 1e-9);
}

#[test]
fn a_full_circle_is_two_halves() {
    // The whole circle as one span: the square of a half circle, raised to make its weights positive.
    let points = [[1.0, 0.0], [1.0, 4.0], [-3.0, 2.0], [-3.0, -2.0], [1.0, -4.0], [1.0, 0.0]];
    let quintic = Curve::bezier(points).unwrap().with_weights([5.0, 1.0, 1.0, 1.0, 1.0, 5.0]);
    for circle in [quintic.unwrap(), Curve::circle([0.0, 0.0], 1.0).unwrap()] {
        let halves = checked(&circle, 1e-9);
        assert_eq!((halves.len(), halves[1].end), (2, halves[0].start));
        halves.iter().for_each(|half| assert_near(half.center().unwrap(), [0.0, 0.0], 1e-14));
    }
}

#[test]
fn cusps_returns_jumps_and_points_are_kept() {
    let cusp = Curve::bezier([[0.0, 0.0], [2.0, 2.0], [0.0, 2.0], [2.0, 0.0]]).unwrap();
    assert!(checked(&cusp, 1e-4).iter().any(|arc| (arc.end - Point2::new(1.0, 1.5)).norm() < 1e-9));
    let returning = checked(&Curve::bezier([[0.0, 0.0], [6.0, 0.0], [2.0, 0.0]]).unwrap(), 1e-6);
    assert_eq!(returning.iter().map(|line| line.bulge).collect::<Vec<_>>(), [0.0, 0.0]);
    assert_near(returning[0].end, [3.6, 0.0], 1e-14);
    let points = [[0.0, 0.0], [1.0, 0.0], [2.0, 0.0], [3.0, 0.0]];
    let dashes =
        Curve::new(1, [0.0, 0.0, 1.0, 1.0, 2.0, 2.0], points).unwrap().to_arcs(9.0).unwrap();
    assert_eq!(dashes.iter().map(|dash| dash.start.x).collect::<Vec<_>>(), [0.0, 2.0]);
    assert_eq!(checked(&line([1.0, 2.0], [1.0, 2.0]), 1e-6).len(), 1);
    assert!(matches!(cusp.to_arcs(0.0), Err(Error::InvalidArgument { .. })));
}

thorough! {
    #[test]
    fn many_short_spans_cost_no_more_than_their_shape() {
        let wave = |i: u32| [f64::from(i) / 1e3, (f64::from(i) / 1e3).sin()];
        let dense = Curve::clamped(3, (0..6000).map(wave)).unwrap();
        assert!(checked(&dense, 1e-3).len() <= 20);
        let single = dense.cast::<f32>().unwrap().to_arcs(1e-3).unwrap();
        assert!(single.len() <= 30, "{}", single.len());
    }
}

thorough! {
    #[test]
    fn awkward_curves_stay_within_the_tolerance() {
        for (_, curve) in awkward_curves::<f64>() {
            let curve = curve.with_dimension::<2>();
            let jumps = curve.segments().skip(1).any(|span| curve.continuity(span.start()) < Some(0));
            if !jumps {
                checked(&curve, (1e-4 * curve.bounds().size().norm()).max(1e-300));
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn any_curve_stays_within_the_tolerance(curve in random::curve::<2>(), digits in 0.0..6.0_f64) {
        let segments = checked(&curve, 10_f64.powf(-digits));
        if curve.corners().is_empty() && curve.cusps().is_empty() {
            prop_assert!(sharpest_joint(&segments) < 1e-9, "{}", sharpest_joint(&segments));
        }
    }

    #[test]
    fn a_true_arc_is_one_segment_in_any_form(
        center in [-100.0..100.0, -100.0..100.0],
        (radius, start, sweep) in (0.1..50.0, 0.0..TAU, prop_oneof![0.01..6.27, -6.27..-0.01]),
        (raise, cuts, speed) in (0..6_usize, [0.0..1.0, 0.0..1e-6], 0.01..100.0_f64),
    ) {
        let arc = Curve2::arc(center, radius, start, sweep).unwrap();
        // Weights in a geometric row change the speed along each span.
        let weights = arc.weights().unwrap().iter().zip(0..).map(|(w, i)| w * speed.powi(i));
        let arc = arc.clone().with_weights(weights.collect::<Vec<_>>()).unwrap();
        let segments = checked(&arc.elevate_degree(raise).unwrap().insert_knots(&cuts).unwrap(), 1e-6);
        prop_assert_eq!(segments.len(), 1);
        assert_near(segments[0].center().unwrap(), center, 1e-7);
        assert_close(segments[0].radius().unwrap(), radius, 1e-7);
    }

    #[test]
    fn a_true_line_is_one_segment_at_any_speed(ends in random::points::<2>(2), seed: u64) {
        let (start, along) = (Point2::from(ends[0]), Vector2::from(ends[1]));
        let mut random = fastrand::Rng::with_seed(seed);
        let mut shares: Vec<f64> = (0..9).map(|_| f64::from(random.u8(..7)) / 7.0).collect();
        shares.sort_by(f64::total_cmp);
        let straight = Curve::clamped(3, shares.iter().map(|&share| start + along * share)).unwrap();
        let weights: Vec<f64> = (0..9).map(|_| 0.1 + random.f64()).collect();
        let segments = checked(&straight.with_weights(weights).unwrap(), 1e-9);
        prop_assert_eq!((segments.len(), segments[0].bulge), (1, 0.0));
    }
}
