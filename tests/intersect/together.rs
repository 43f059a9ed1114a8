//! The four laws of running together, on curves as they are drawn. All are about 1 across.

use std::f64::consts::{FRAC_PI_2, TAU};

use deboor::Curve2;
use deboor::intersect::{Contact, Intersections, all_pairs};
use deboor::nalgebra::{Isometry2, Similarity2, Translation2};
use fastrand::Rng;
use proptest::prelude::*;

use crate::common::*;

fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * rng.f64()
}

fn rounded_rectangle(left: f64, radius: f64) -> Curve2 {
    let (low, high) = ([left + radius, radius], [left + 1.0 - radius, 0.6 - radius]);
    let centers = [high, [low[0], high[1]], low, [high[0], low[1]]];
    let corner = |i: usize| {
        Curve2::arc(centers[i % 4], radius, (i % 4) as f64 * FRAC_PI_2, FRAC_PI_2).unwrap()
    };
    let side = |i: usize| Curve2::line(corner(i).end(), corner(i + 1).start()).unwrap();
    Curve2::join_many(&(0..4).flat_map(|i| [corner(i), side(i)]).collect::<Vec<_>>(), 1e-12)
        .unwrap()
}

/// A curve that stays clear of itself.
fn shape(rng: &mut Rng) -> Curve2 {
    let count = rng.usize(5..10);
    let mut star = |i: usize| {
        let (angle, radius) = (TAU * i as f64 / count as f64, between(rng, 0.3, 0.5));
        [radius * angle.cos(), radius * angle.sin()]
    };
    let points: Vec<_> = (0..count).map(&mut star).collect();
    match rng.u8(..6) {
        0 => Curve2::circle([0.1, 0.2], 0.5),
        1 => Curve2::circle([0.0, 0.0], 0.5)
            .unwrap()
            .transform(&deboor::nalgebra::Scale2::new(1.0, 0.4)),
        2 => Ok(rounded_rectangle(-0.5, between(rng, 0.05, 0.2))),
        3 => Curve2::closed(1, points),
        4 => Curve2::closed(rng.usize(2..5), points),
        _ => Curve2::clamped(3, points),
    }
    .unwrap()
}

fn with_knots(curve: &Curve2, count: usize, rng: &mut Rng) -> Curve2 {
    let knot = |i: usize| curve.domain().at((i as f64 + between(rng, 0.01, 0.99)) / count as f64);
    curve.insert_knots(&(0..count).map(knot).collect::<Vec<_>>()).unwrap()
}

pub fn rounded(curve: &Curve2, grid: f64) -> Curve2 {
    let points =
        curve.control_points().iter().map(|point| point.map(|x| (x / grid).round() * grid));
    let copy = Curve2::new(curve.degree(), curve.knots().to_vec(), points).unwrap();
    curve.weights().map_or(copy.clone(), |weights| copy.with_weights(weights).unwrap())
}

/// A copy that stays within `distance`.
fn copy(curve: &Curve2, distance: f64, rng: &mut Rng) -> Curve2 {
    let far = curve.control_points().iter().map(|point| point.coords.norm()).fold(0.0, f64::max);
    let (signed, angle) = (if rng.bool() { distance } else { -distance }, TAU * rng.f64());
    match rng.u8(..8) {
        0 => curve.transform(&Translation2::new(distance * angle.cos(), distance * angle.sin())),
        1 => curve.transform(&Isometry2::rotation(signed / far)),
        2 => curve.transform(&Similarity2::from_scaling(1.0 + signed / far)),
        3 => curve.approximate(if distance > 1e-7 { 2 } else { 3 }, distance),
        4 if distance > 1e-7 => Curve2::polyline(curve.flatten(distance).unwrap().points),
        5 if distance > 1e-4 => Ok(rounded(&with_knots(curve, 2000, rng), distance * 1.4)),
        6 if distance > 1e-4 => Curve2::polyline(curve.flatten(distance / 300.0).unwrap().points),
        _ => Ok(rounded(curve, distance * 1.4)),
    }
    .unwrap()
}

/// What two curves share, with the first's parameters as `u`, in each of the forms of the fourth law.
fn in_every_form(
    a: &Curve2,
    b: &Curve2,
    tolerance: f64,
    rng: &mut Rng,
) -> Vec<Intersections<f64, 2>> {
    let meet = |a: &Curve2, b: &Curve2| a.intersect_within(b, tolerance).unwrap();
    let mut swapped = meet(b, a);
    for overlap in &mut swapped.overlaps {
        if overlap.is_reversed() {
            overlap.u.reverse();
            overlap.v.reverse();
        }
        std::mem::swap(&mut overlap.u, &mut overlap.v);
    }
    for hit in &mut swapped.points {
        std::mem::swap(&mut hit.u, &mut hit.v);
        std::mem::swap(&mut hit.u_range, &mut hit.v_range);
    }
    let counts = [(); 2].map(|()| [1, 7, 60, 1500][rng.usize(..4)]);
    let refined = meet(&with_knots(a, counts[0], rng), &with_knots(b, counts[1], rng));
    vec![meet(a, b), swapped, meet(a, &b.reverse().unwrap()), refined]
}

fn covered(curve: &Curve2, found: &Intersections<f64, 2>) -> f64 {
    found.overlaps.iter().map(|o| curve.length_between(o.u[0], o.u[1], 1e-12).unwrap()).sum()
}

fn tolerances() -> impl Strategy<Value = f64> {
    prop_oneof![-9.0..-2.0, -3.5..-2.0].prop_map(|power: f64| 10_f64.powf(power)).no_shrink()
}

fn seeds() -> impl Strategy<Value = Rng> {
    any::<u64>().no_shrink().prop_map(Rng::with_seed)
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_copy_overlaps_whole(mut rng in seeds(), tolerance in tolerances(), move_seam: bool) {
        let a = shape(&mut rng);
        let seam = a.domain().at([rng.f64(), tolerance * rng.f64()][rng.usize(..2)].max(1e-9));
        let start = if move_seam && a.is_closed() {
            let (before, after) = a.split(seam).unwrap();
            after.join(&before, 1e-12).unwrap()
        } else {
            a.clone()
        };
        let b = copy(&start, tolerance / 3.0 * rng.f64().max(0.3), &mut rng);
        for found in in_every_form(&a, &b, tolerance, &mut rng) {
            prop_assert!(found.points.is_empty() && found.overlaps.len() <= 1 + usize::from(move_seam), "{found:?}");
            let missing = a.length(1e-12).unwrap() - covered(&a, &found);
            prop_assert!(missing.abs() <= if move_seam { 2.0 * tolerance } else { 1e-11 }, "{missing} of {found:?}");
        }
    }

    #[test]
    fn a_shared_edge_overlaps_up_to_its_corners(mut rng in seeds(), tolerance in tolerances()) {
        let radius = between(&mut rng, 0.02, 0.1);
        let a = rounded_rectangle(-1.0, radius);
        let b = copy(&rounded_rectangle(0.0, radius), tolerance / 3.0 * rng.f64().max(0.3), &mut rng);
        // Where the corner has many knots, any of them is right at which the gap is within the tolerance.
        let rim = (tolerance * radius).sqrt() * 1.3 + 2.0 * tolerance;
        for found in in_every_form(&a, &b, tolerance, &mut rng) {
            prop_assert!(found.points.is_empty() && !found.overlaps.is_empty(), "{found:?}");
            let excess = covered(&a, &found) - (0.6 - 2.0 * radius);
            prop_assert!(excess.abs() <= (2.0 * rim).min(100.0 * tolerance), "{excess} too much of {found:?}");
        }
    }

    #[test]
    fn a_shared_stretch_overlaps_up_to_a_knot_or_an_end(mut rng in seeds(), tolerance in tolerances(), degree in 1..=3_usize) {
        let mut points: Vec<_> = (0..12).map(|i| [f64::from(i) / 11.0, between(&mut rng, 0.0, 0.02)]).collect();
        let a = Curve2::clamped(degree, points.clone()).unwrap();
        points[9..].iter_mut().for_each(|point| point[1] += 0.4);
        let (start, knot) = (between(&mut rng, 0.0, 0.1), a.knots()[9]);
        let b = Curve2::clamped(degree, points).unwrap().piece(start, 1.0).unwrap();
        let b = b.transform(&Translation2::new(0.0, tolerance / 3.0 * between(&mut rng, -1.0, 1.0))).unwrap();
        for found in in_every_form(&a, &b, tolerance, &mut rng) {
            prop_assert!(found.points.is_empty() && found.overlaps.len() == 1, "{found:?}");
            assert_near(found.overlaps[0].u, [start, knot], 10.0 * tolerance + 1e-4);
        }
    }

    #[test]
    fn a_flat_contact_is_a_point(mut rng in seeds(), tolerance in tolerances(), half_order in 1..=4_i32, refit: bool) {
        // The graph of (2t - 1)ⁿ has the ordinates ±1.
        let order = 2 * half_order;
        let lift = tolerance * between(&mut rng, -0.5, 0.5);
        let point = |i: i32| [f64::from(i) / f64::from(order), lift + 0.5 * f64::from(1 - 2 * (i % 2))];
        let mut a = Curve2::bezier((0..=order).map(point)).unwrap();
        if refit && order <= 6 {
            a = a.approximate(3, tolerance * 10_f64.powf(between(&mut rng, -3.0, -2.0))).unwrap();
        }
        let turn = Isometry2::rotation(TAU * rng.f64());
        let [a, b] = [a, Curve2::line([-0.1, 0.0], [1.2, 0.0]).unwrap()].map(|curve| curve.transform(&turn).unwrap());
        let half_width = (2.0 * (tolerance - lift)).powf(1.0 / f64::from(order)) / 2.0;
        for found in in_every_form(&a, &b, tolerance, &mut rng) {
            prop_assert!(found.points.len() == 1 && found.overlaps.is_empty(), "{found:?}");
            prop_assert_eq!((found.points[0].contact, found.points[0].crosses), (Contact::Tangent, Some(false)));
            assert_near(found.points[0].u_range, [0.5 - half_width, 0.5 + half_width], half_width / 50.0);
        }
    }

    #[test]
    fn closed_curves_change_sides_an_even_number_of_times(mut rng in seeds(), tolerance in tolerances()) {
        let a = shape(&mut rng);
        let b = if rng.bool() { shape(&mut rng) } else { copy(&a, 30.0 * tolerance.min(1e-3), &mut rng) };
        let found = a.intersect_within(&b, tolerance).unwrap();
        if a.is_closed() && b.is_closed() && found.overlaps.is_empty() && found.points.len() > 1 {
            let changes = found.points.iter().filter(|hit| hit.crosses == Some(true)).count();
            prop_assert!(changes.is_multiple_of(2), "{found:?}");
        }
        for hit in found.points.iter().filter(|hit| hit.crosses.is_some()) {
            for u in hit.u_range {
                let gap = b.closest_point(&a.eval(u).unwrap()).unwrap().distance / tolerance;
                prop_assert!((0.5..1.5).contains(&gap), "{gap} at {hit:?}");
            }
        }
    }
}

/// The numbers of points and of overlaps, and the first overlap's range on the first curve.
fn summary(a: &Curve2, b: &Curve2, tolerance: f64) -> (usize, usize, Option<[f64; 2]>) {
    let found = a.intersect_within(b, tolerance).unwrap();
    (found.points.len(), found.overlaps.len(), found.overlaps.first().map(|overlap| overlap.u))
}

const WHOLE: (usize, usize, Option<[f64; 2]>) = (0, 1, Some([0.0, 1.0]));

#[test]
fn nearly_equal_circles_overlap_all_the_way_round() {
    let circle = |center, radius| Curve2::circle(center, radius).unwrap();
    assert_eq!(summary(&circle([0.0; 2], 1.0), &circle([0.0; 2], 0.99999), 1e-3), WHOLE);
    assert_eq!(summary(&circle([0.0; 2], 1.0), &circle([1e-5, 0.0], 1.0), 1e-3), WHOLE);
    assert_eq!(summary(&circle([0.0; 2], 2e-3), &circle([1e-4, 0.0], 2e-3), 1e-3), WHOLE);
}

#[test]
fn turned_rectangles_overlap_along_their_common_edge() {
    for angle in [1e-5, -1e-5] {
        let a = rounded_rectangle(0.0, 0.1);
        let b = rounded_rectangle(1.0, 0.1).transform(&Isometry2::rotation(angle)).unwrap();
        let (points, overlaps, range) = summary(&a, &b, 1e-3);
        assert_eq!((points, overlaps), (0, 1));
        assert_near(range.unwrap().map(|u| a.eval(u).unwrap().y), [0.1, 0.5], 2e-5);
    }
}

#[test]
fn spans_may_be_shorter_than_the_tolerance() {
    let line = Curve2::polyline((0..=400).map(|i| [f64::from(i) / 400.0, 0.0])).unwrap();
    assert_eq!(summary(&line, &line, 0.0425), WHOLE);
    let corner = |i: u32| (TAU * f64::from(i % 10_000) / 1e4).sin_cos().into();
    let polygon = Curve2::polyline((0..=10_000).map(corner).collect::<Vec<[f64; 2]>>()).unwrap();
    for tolerance in [1e-9, 1e-3, 0.02, 0.3] {
        assert_eq!(summary(&polygon, &polygon, tolerance), WHOLE);
        assert!(polygon.self_intersect_within(tolerance).unwrap().is_empty());
    }
    let post = Curve2::line([0.3001, -0.5], [0.3001, 0.5]).unwrap();
    let hits = line
        .intersect_within(&with_knots(&post, 999, &mut Rng::with_seed(1)), 0.04)
        .unwrap()
        .points;
    assert_eq!(
        (hits.len(), hits[0].contact, hits[0].crosses),
        (1, Contact::Transversal, Some(true))
    );
    assert_near([hits[0].u, hits[0].v], [0.3001, 0.5], 1e-12);
    assert_near(hits[0].v_range, [0.46, 0.54], 1e-4);
}

#[test]
fn a_hit_tells_its_extent_and_whether_the_sides_change() {
    let axis = Curve2::line([-2.0, 0.0], [2.0, 0.0]).unwrap();
    let hit = |points: &[[f64; 2]]| {
        let hits = axis
            .intersect_within(&Curve2::polyline(points.to_vec()).unwrap(), 1e-3)
            .unwrap()
            .points;
        assert_eq!(hits.len(), 1);
        (hits[0].u_range.map(|u| axis.eval(u).unwrap().x), hits[0].crosses)
    };
    let (range, crosses) = hit(&[[-1.0, 0.1], [-0.2, -0.0005], [1.0, 0.003], [1.5, 1.0]]);
    assert_near(range, [-0.2 - 0.8 * 1.5 / 100.5, -0.2 + 1.2 * 1.5 / 3.5], 1e-3);
    assert_eq!(crosses, Some(false));
    let (range, crosses) = hit(&[[-0.8, -0.6], [0.8, 0.6]]);
    assert_near(range, [-1e-3 / 0.6, 1e-3 / 0.6], 1e-12);
    assert_eq!(crosses, Some(true));
    assert_eq!(hit(&[[-1.0, -1.0], [0.0, 0.0], [-1.0, 1.0]]).1, Some(true));
    assert_eq!(hit(&[[-1.0, 1.0], [0.0, 0.0], [-0.5, 1.0]]).1, Some(false));
    assert_eq!(hit(&[[-1.0, 1.0], [0.0, 0.0]]).1, None);

    let circle = Curve2::circle([0.0, 0.0], 1.0).unwrap();
    let at_seam =
        circle.intersect_within(&Curve2::circle([2.0, 0.0], 1.0).unwrap(), 1e-4).unwrap().points[0];
    assert_near(at_seam.u_range.map(|u| circle.eval(u).unwrap().y), [-0.01, 0.01], 1e-4);
    assert_eq!(at_seam.crosses, Some(false));
}

#[test]
fn a_contact_is_tangent_if_a_move_within_the_tolerance_makes_it_so() {
    let axis = Curve2::line([-1.0, 0.0], [0.0, 0.0]).unwrap();
    let contact = |other: Curve2, tolerance| {
        axis.intersect_within(&other, tolerance).unwrap().points[0].contact
    };
    let (tangent, transversal) = (Contact::Tangent, Contact::Transversal);
    // Turning a unit length by two tolerances is the limit, whatever knots it has.
    for knots in [1, 50] {
        let onward = |rise| {
            with_knots(
                &Curve2::line([0.0, 0.0], [1.0, rise]).unwrap(),
                knots,
                &mut Rng::with_seed(1),
            )
        };
        assert_eq!(
            [1.9e-6, 2.1e-6].map(|rise| contact(onward(rise), 1e-6)),
            [tangent, transversal]
        );
    }
    // A unit circle that leaves at the angle θ would be parallel at a gap of θ² / 2.
    let leaving = |angle: f64, radius: f64| {
        let arc = Curve2::arc([0.0, radius], radius, -FRAC_PI_2, 1.0).unwrap();
        arc.transform(&Isometry2::rotation(angle)).unwrap()
    };
    assert_eq!(
        [1.9e-3, 2.1e-3].map(|angle| contact(leaving(angle, 1.0), 1e-6)),
        [tangent, transversal]
    );
    assert_eq!(
        [0.24, 0.26].map(|angle| contact(leaving(angle, 2e-5), 1e-6)),
        [tangent, transversal]
    );
}

#[test]
fn a_bystander_changes_nothing() {
    let line = |from: [f64; 2], to: [f64; 2]| Curve2::line(from, to).unwrap();
    let pair = [line([0.0, 0.0], [1.0, 0.0]), line([0.5, 1e-11], [0.5, 1.0])];
    let alone = all_pairs(&pair).unwrap();
    assert_eq!(alone[0].intersections, pair[0].intersect(&pair[1]).unwrap());
    for bystander in [line([5.0, 5.0], [5.0, 5.0]), line([1e15, 0.0], [2e15, 1.0])] {
        assert_eq!(all_pairs(&[&pair[..], &[bystander]].concat()).unwrap(), alone);
    }
}
