use deboor::intersect::{Contact, Intersections};
use deboor::{Curve, Curve2, Error};

use crate::common::*;

fn line(from: [f64; 2], to: [f64; 2]) -> Curve2 {
    Curve2::line(from, to).unwrap()
}

/// The points as `(u, v, contact)`, and the overlaps as `[u0, u1, v0, v1]`.
#[track_caller]
pub fn assert_found<const D: usize>(
    found: deboor::Result<Intersections<f64, D>>,
    points: &[(f64, f64, Contact)],
    overlaps: &[[f64; 4]],
) {
    let found = found.unwrap();
    assert_eq!(
        (found.points.len(), found.overlaps.len()),
        (points.len(), overlaps.len()),
        "{found:?}"
    );
    for (hit, &(u, v, contact)) in found.points.iter().zip(points) {
        assert_near([hit.u, hit.v], [u, v], 1e-12);
        assert_eq!(hit.contact, contact);
    }
    for (overlap, &expected) in found.overlaps.iter().zip(overlaps) {
        assert_near([overlap.u[0], overlap.u[1], overlap.v[0], overlap.v[1]], expected, 1e-7);
        assert_eq!(overlap.is_reversed(), expected[3] < expected[2]);
    }
}

#[test]
fn touching_is_counted_once() {
    assert_found(
        arch().intersect(&line([0.0, 2.0], [4.0, 2.0])),
        &[(1.0, 5.0 / 12.0, Contact::Tangent)],
        &[],
    );
    let hit = arch().intersect(&line([4.0, -1.0], [6.0, 0.0])).unwrap().points;
    assert_eq!((hit.len(), hit[0].u, hit[0].v, hit[0].point), (1, 3.0, 0.0, [4.0, -1.0].into()));
}

#[test]
fn a_contact_that_dips_through_is_placed_where_the_tangents_are_parallel() {
    let dip = 4e-9;
    let bowl = Curve2::bezier([[-1.0, 1.0 - dip], [0.5, -2.0 - dip], [2.0, 4.0 - dip]]).unwrap();
    let dome = Curve2::bezier([[3.0, -9.0], [1.0, 3.0], [-1.0, -1.0]]).unwrap();
    for (other, v) in [(dome, 0.75), (line([-1.0, 0.0], [4.0, 0.0]), 0.2)] {
        assert_found(bowl.intersect_within(&other, 1e-8), &[(1.0 / 3.0, v, Contact::Tangent)], &[]);
        assert_found(other.intersect_within(&bowl, 1e-8), &[(v, 1.0 / 3.0, Contact::Tangent)], &[]);
    }
}

#[test]
fn a_contact_at_an_end_is_that_end_bit_for_bit() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let mut point = |x: f64| [x + rng.f64(), 7.0 * rng.f64()];
        let points = [-0.5, 1.0, 2.0, 3.0].map(&mut point);
        let curve = Curve2::bezier(points).unwrap();
        for (end, u) in [(points[0], 0.0), (points[3], 1.0)] {
            let post = line([end[0], -1.0], [end[0], 9.0]);
            let hits = curve.intersect(&post).unwrap().points;
            assert_eq!((hits.len(), hits[0].u, hits[0].point), (1, u, end.into()));
        }
    }
}

#[test]
fn a_small_jump_is_no_corner() {
    let points = [[-1.0, 0.0], [0.0, 0.0], [1e-6, 0.0], [1.0, 1.0]];
    let broken = Curve2::new(1, [0.0, 0.0, 1.0, 1.0, 2.0, 2.0], points).unwrap();
    let post = line([0.0, -1.0], [0.0, 1.0]);
    assert_found(broken.intersect_within(&post, 1e-9), &[(1.0, 0.5, Contact::Transversal)], &[]);
    assert_found(broken.intersect_within(&post, 1e-4), &[(1.0, 0.5, Contact::Singular)], &[]);
}

#[test]
fn a_line_in_space_is_met_from_every_side() {
    for axis in 0..3 {
        for side in [1, 2] {
            let place = |[along, across]: [f64; 2]| {
                let mut point = [0.0; 3];
                (point[axis], point[(axis + side) % 3]) = (along, across);
                point
            };
            let bowl = Curve::bezier([[-1.0, 1.0], [0.5, -2.0], [2.0, 4.0]].map(place)).unwrap();
            let rod = Curve::line(place([-4.0, 0.0]), place([12.0, 0.0])).unwrap();
            assert_found(bowl.intersect(&rod), &[(1.0 / 3.0, 0.25, Contact::Tangent)], &[]);
        }
    }
}

#[test]
fn a_short_overlap_that_is_off_by_less_than_the_tolerance_is_one() {
    let shift = deboor::nalgebra::Translation2::new(3e-9, 4e-9);
    let first = quarter_circle().piece(0.0, 0.51).unwrap();
    let second = quarter_circle().piece(0.49, 1.0).unwrap().transform(&shift).unwrap();
    assert_found(first.intersect_within(&second, 1e-8), &[], &[[0.49, 0.51, 0.49, 0.51]]);
}

#[test]
fn coinciding_pieces_give_one_overlap() {
    let found = arch().piece(0.0, 2.0).unwrap().intersect(&arch().piece(0.5, 3.0).unwrap());
    assert_found(found, &[], &[[0.5, 2.0, 0.5, 2.0]]);
    assert_found(arch().intersect(&arch()), &[], &[[0.0, 3.0, 0.0, 3.0]]);
}

#[test]
fn a_retraced_stretch_is_an_overlap() {
    let there_and_back = Curve2::bezier([[0.0, 0.0], [6.0, 0.0], [2.0, 0.0]]).unwrap();
    assert_found(there_and_back.self_intersect(), &[], &[[0.2, 0.6, 1.0, 0.6]]);
    let cubic = there_and_back.elevate_degree(1).unwrap();
    assert_found(
        cubic.intersect(&there_and_back.piece(0.0, 0.4).unwrap()),
        &[],
        &[[0.0, 0.4, 0.0, 0.4], [0.8, 1.0, 0.4, 0.2]],
    );
    let found = there_and_back.intersect(&line([3.2, 0.0], [5.2, 0.0]));
    assert_found(found, &[], &[[0.4, 0.6, 0.0, 0.2], [0.6, 0.8, 0.2, 0.0]]);
    // The parabola (s, s²) with s = (2t - 1)² runs to its vertex and back.
    let curved =
        Curve2::bezier([[1.0, 1.0], [0.0, -1.0], [-1.0 / 3.0, 1.0], [0.0, -1.0], [1.0, 1.0]])
            .unwrap();
    assert_found(curved.self_intersect(), &[], &[[0.0, 0.5, 1.0, 0.5]]);
    let parabola = Curve2::bezier([[0.0, 0.0], [0.5, 0.0], [1.0, 1.0]]).unwrap();
    assert_found(curved.intersect(&parabola), &[], &[[0.0, 0.5, 1.0, 0.0], [0.5, 1.0, 0.0, 1.0]]);
    let circle = Curve2::circle([0.0, 0.0], 1.0).unwrap();
    let twice = Curve::from_beziers(&[circle.clone(), circle], 1e-9).unwrap();
    let end = twice.domain().end();
    assert_found(twice.self_intersect(), &[], &[[0.0, end / 2.0, end / 2.0, end]]);
}

#[test]
fn both_sides_of_a_jump_count_and_the_gap_does_not() {
    let points = [[0.0, 0.0], [1.0, 0.0], [5.0, 0.0], [6.0, 0.0]];
    let jumping = Curve2::new(1, [0.0, 0.0, 1.0, 1.0, 2.0, 2.0], points).unwrap();
    assert_found(jumping.intersect(&line([3.0, -1.0], [3.0, 1.0])), &[], &[]);
    assert_found(jumping.self_intersect(), &[], &[]);
    assert_found(
        jumping.intersect(&line([0.0, 0.0], [8.0, 0.0])),
        &[],
        &[[0.0, 1.0, 0.0, 0.125], [1.0, 2.0, 0.625, 0.75]],
    );
    let hits = jumping.intersect(&Curve2::circle([3.0, 0.0], 2.0).unwrap()).unwrap().points;
    assert_eq!(
        hits.iter().map(|hit| (hit.u, hit.point.x)).collect::<Vec<_>>(),
        [(1.0, 1.0), (1.0, 5.0)]
    );
}

#[test]
fn collapsed_curves() {
    let dot = |point: [f64; 2]| Curve2::clamped(3, vec![point; 50_000]).unwrap();
    let found = dot([3.0, 4.0]).intersect(&quarter_circle()).unwrap();
    assert_eq!((found.points.len(), found.points[0].contact), (1, Contact::Singular));
    assert_close(found.points[0].v, 0.5, 1e-14);
    assert_eq!(dot([0.0, 0.0]).intersect(&dot([0.0, 0.0])).unwrap().points.len(), 1);
    assert!(dot([1.0, 0.0]).intersect(&dot([0.0, 0.0])).unwrap().is_empty());
    assert!(dot([1.0, 0.0]).self_intersect().unwrap().is_empty());
}

#[test]
fn concentric_arcs_are_told_apart_at_any_gap() {
    let circle = Curve2::circle([0.0, 0.0], 1.0).unwrap();
    for gap in [1e-3, 1e-7, 1e-10] {
        let other = Curve2::arc([0.0, 0.0], 1.0 + gap, 0.3, 5.0).unwrap();
        assert!(circle.intersect_within(&other, gap / 10.0).unwrap().is_empty());
        let found = circle.intersect_within(&other, gap * 10.0).unwrap();
        assert_eq!(
            (found.points.len(), found.overlaps.len(), found.overlaps[0].v),
            (0, 1, [0.0, 1.0])
        );
    }
}

#[test]
fn knots_inside_a_flat_contact_make_no_overlap() {
    let dense: Vec<f64> = (-40..40).map(|i| 0.5 + f64::from(i) * 1.1e-5).collect();
    let parabola = Curve2::bezier([[-1.0, 1.0], [0.0, -1.0], [1.0, 1.0]])
        .unwrap()
        .insert_knots(&dense)
        .unwrap();
    let axis = line([-1.0, 0.0], [1.0, 0.0]);
    assert_found(parabola.intersect_within(&axis, 1e-7), &[(0.5, 0.5, Contact::Tangent)], &[]);
}

#[test]
fn ends_inside_a_flat_contact_make_no_overlap() {
    let (arc, tangent) =
        (Curve2::arc([0.0, 0.0], 1.0, 0.0, 1.0).unwrap(), line([1.0, -1.0], [1.0, 1e-5]));
    assert_found(
        arc.intersect_within(&tangent, 1e-9),
        &[(0.0, 1.0 / 1.00001, Contact::Tangent)],
        &[],
    );
}

#[test]
fn a_span_that_returns_to_its_start_is_cut_where_it_turns() {
    let hairpin = Curve2::conic([0.3, 0.3], [-1.1, -1.1], [0.3, 0.3_f64.next_up()], 3.0).unwrap();
    assert_found(hairpin.self_intersect(), &[], &[[0.0, 0.5, 1.0, 0.5]]);
}

#[test]
fn a_tolerance_wider_than_the_spans_still_gives_one_overlap() {
    let wave = |phase: f64| {
        Curve2::polyline((0..=2000).map(|i| (f64::from(i) + phase) / 1000.0).map(|x| [x, x.sin()]))
            .unwrap()
    };
    let found = wave(0.0).intersect_within(&wave(0.4), 3e-3).unwrap();
    assert_eq!((found.points.len(), found.overlaps.len()), (0, 1));
    assert_near(found.overlaps[0].u, [0.0, 1.0], 1e-2);
    assert!(wave(0.0).self_intersect_within(3e-3).unwrap().is_empty());
}

#[test]
fn a_shallow_crossing_is_located_to_rounding_over_its_angle() {
    let arch = Curve2::bezier([[0.0, 0.0], [1.0, 1.0], [2.0, 0.0]]).unwrap();
    let tilted = Curve2::bezier([[0.0, -3e-5], [1.0, 1.0 + 2e-5], [2.0, 7e-5]]).unwrap();
    let hits = arch.intersect_within(&tilted, 1e-7).unwrap().points;
    assert_eq!(hits.len(), 1);
    assert_close(hits[0].u, 0.3, 1e-10);
}

thorough! {
    #[test]
    fn single_precision() {
        let circle = |center: [f32; 2], radius| Curve::<f32, 2>::circle(center, radius).unwrap();
        let contacts = |other| {
            circle([0.1, 0.2], 5.0)
                .intersect(&other)
                .unwrap()
                .points
                .iter()
                .map(|hit| hit.contact)
                .collect::<Vec<_>>()
        };
        assert_eq!(contacts(circle([6.1, 8.2], 5.0)), [Contact::Tangent]);
        assert_eq!(contacts(circle([6.1, 8.2], 5.01)), [Contact::Transversal; 2]);
        assert_eq!(contacts(circle([6.1, 8.2], 4.99)), []);
        let arc = Curve::<f32, 2>::arc([0.1, 0.2], 5.0, 0.4, 3.0).unwrap();
        let found = circle([0.1, 0.2], 5.0).intersect(&arc).unwrap();
        assert_eq!((found.points.len(), found.overlaps.len(), found.overlaps[0].v), (0, 1, [0.0, 1.0]));
    }
}

#[test]
fn the_tolerance_is_checked_and_has_a_floor() {
    for tolerance in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(
            arch().intersect_within(&arch(), tolerance),
            Err(Error::InvalidArgument { .. })
        ));
        assert!(arch().self_intersect_within(tolerance).is_err());
    }
    assert_eq!(
        arch().self_intersect_within(1e-300).unwrap().tolerance,
        256.0 * 3.0 * f64::EPSILON * 4.0
    );
    assert_close(arch().intersect(&quarter_circle()).unwrap().tolerance, 5.0 * 3.7e-11, 1e-20);
    assert_eq!(arch().intersect_within(&quarter_circle(), 1e300).unwrap().points.len(), 1);
}

#[test]
fn three_passes_over_one_stretch_overlap_in_three_pairs() {
    let points = [[0.0, 0.0], [-4.0, 0.0], [-4.0, -2.0], [-4.0, 0.0], [-4.0, -2.0]];
    let found = Curve2::uniform(1, points).unwrap().self_intersect().unwrap();
    let ranges: Vec<_> = found.overlaps.iter().map(|overlap| [overlap.u, overlap.v]).collect();
    assert_eq!(
        ranges,
        [[[0.25, 0.5], [0.75, 0.5]], [[0.25, 0.5], [0.75, 1.0]], [[0.5, 0.75], [1.0, 0.75]]]
    );
}

#[test]
fn a_closed_curve_retraces_itself_over_its_seam() {
    let [a, b] = [[2.0, -2.0], [-4.0, 0.0]];
    let curve = Curve2::uniform(2, [a, b, b, a, [0.0, 0.0], a, b]).unwrap();
    let found = curve.insert_knots(&[0.586]).unwrap().self_intersect_within(1e-8).unwrap();
    assert_eq!(found.overlaps.len(), 2, "{found:?}");
    assert_close(found.overlaps[1].u[0], 0.4, 1e-7);
    assert_close(found.overlaps[1].u[1], 0.7, 1e-7);
}
