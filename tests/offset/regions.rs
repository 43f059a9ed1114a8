//! Grown and shrunk regions.

use std::f64::consts::{PI, TAU};

use deboor::offset::Join;
use deboor::region::FillRule;
use deboor::{Curve, Curve2, Error, Region};
use proptest::prelude::*;

use crate::common::*;
use crate::offset::level_set::*;

fn polygon(points: impl IntoIterator<Item = [f64; 2]>) -> Curve2 {
    Curve::closed(1, points).unwrap()
}

fn rectangle([x, y]: [f64; 2], [width, height]: [f64; 2]) -> Curve2 {
    polygon([[x, y], [x + width, y], [x + width, y + height], [x, y + height]])
}

fn star(count: u32, mut radius: impl FnMut(f64) -> f64) -> Curve2 {
    let angles = (0..count).map(|i| f64::from(i) * TAU / f64::from(count));
    polygon(angles.map(|a| {
        [a.cos(), a.sin()].map({
            let r = radius(a);
            move |x| r * x
        })
    }))
}

#[test]
fn lines_and_arcs_give_no_more_pieces_than_the_shape_has() {
    let hole = Curve::circle([5.0, 3.0], 1.0).unwrap().reverse().unwrap();
    let plate = filled(&[rectangle([0.0, 0.0], [10.0, 6.0]), hole]);
    let grown = offset(&plate, 0.5, 1e-3);
    assert_eq!(grown.contours().iter().map(|c| c.edges().len()).collect::<Vec<_>>(), [8, 1]);
    assert_close(grown.area(), 76.0, 1e-12);
    let back = offset(&grown, -0.5, 1e-3);
    assert_eq!((edges(&back).len(), spans(&back)), (5, 8));
    assert_close(back.area(), 60.0 - PI, 1e-12);
    for (by, contours) in [(1.0, 1), (5.0, 1), (-0.9, 2), (-1.5, 2), (-3.0, 0), (-1e3, 0)] {
        assert_eq!(offset(&plate, by, 1e-6).contours().len(), contours, "{by}");
    }
}

#[test]
fn a_miter_continues_an_arc_by_its_tangent() {
    let mut half = Curve::arc([0.0, 0.0], 5.0, 0.0, PI).unwrap();
    half = half.join(&Curve::line([-5.0, 0.0], [5.0, 0.0]).unwrap(), 1e-9).unwrap();
    let grown = filled(&[half]).offset_with(1.0, Join::Miter(4.0), 1e-6).unwrap();
    assert_close(grown.area(), 18.0 * PI + 12.0, 1e-12);
}

#[test]
fn a_smooth_row_of_cubics_is_one_edge() {
    let ellipse = filled(&[Curve::ellipse([0.0, 0.0], [4.0, 0.0], [0.0, 2.0]).unwrap()]);
    let grown = offset(&ellipse, 1.0, 1e-6);
    assert!(edges(&grown).len() <= 4 && spans(&grown) > 16, "{grown:?}");
}

#[test]
fn joins_are_round_mitered_or_beveled() {
    let ell = filled(&[polygon([
        [0.0, 0.0],
        [8.0, 0.0],
        [8.0, 4.0],
        [4.0, 4.0],
        [4.0, 8.0],
        [0.0, 8.0],
    ])]);
    for (join, corner) in [
        (Join::Round, PI / 4.0),
        (Join::Miter(1.5), 1.0),
        (Join::Miter(1.4), 0.5),
        (Join::Bevel, 0.5),
    ] {
        assert_close(ell.offset_with(1.0, join, 1e-6).unwrap().area(), 79.0 + 5.0 * corner, 1e-12);
        assert_close(ell.offset_with(-1.0, join, 1e-6).unwrap().area(), 21.0 - corner, 1e-12);
    }
    assert_eq!(spans(&ell.offset_with(1.0, Join::Miter(4.0), 1e-6).unwrap()), 6);
    assert!(matches!(
        ell.offset_with(1.0, Join::Miter(0.5), 0.1),
        Err(Error::InvalidArgument { .. })
    ));
    assert!(ell.offset(f64::INFINITY, 0.1).is_err() && ell.offset(1.0, -0.1).is_err());
    assert_eq!(ell.offset(0.0, 0.1).unwrap(), ell);
    assert!(Region::<f64>::default().offset(1.0, 0.1).unwrap().is_empty());
}

#[test]
fn a_small_hole_closes_with_any_join() {
    let wavy =
        Curve::closed(3, [[0.3, 0.0], [0.0, 0.5], [-0.4, 0.1], [0.0, 0.05], [0.0, -0.3]]).unwrap();
    for hole in [Curve::circle([0.0, 0.0], 0.3).unwrap(), star(5, |_| 0.3), star(90, |_| 0.3), wavy]
    {
        let plate = filled(&[rectangle([-5.0, -5.0], [10.0, 10.0]), hole.reverse().unwrap()]);
        for (join, by) in
            [Join::Round, Join::Bevel].into_iter().flat_map(|j| [(j, 0.3), (j, 0.45), (j, 3.0)])
        {
            assert_eq!(
                plate.offset_with(by, join, 1e-2).unwrap().contours().len(),
                1,
                "{join:?} {by}"
            );
        }
    }
}

#[test]
fn distances_at_a_radius_of_curvature_or_half_a_neck_give_valid_regions() {
    let ellipse = filled(&[Curve::ellipse([0.0, 0.0], [4.0, 0.0], [0.0, 2.0]).unwrap()]);
    let parts = [
        rectangle([0.0, 0.0], [4.0, 4.0]),
        rectangle([3.0, 1.0], [5.0, 2.0]),
        rectangle([7.0, 0.0], [4.0, 4.0]),
    ];
    let (dumbbell, disc) = (filled(&parts), filled(&[Curve::circle([0.0, 0.0], 1.0).unwrap()]));
    for nudge in [0.0, 1e-15, 1e-12, 1e-9, 1e-6, 1e-4].into_iter().flat_map(|by| [by, -by]) {
        assert_eq!(offset(&ellipse, nudge - 1.0, 1e-5).contours().len(), 1);
        let shrunk = offset(&dumbbell, nudge - 1.0, 1e-5);
        assert!(nudge.abs() < 1e-5 || shrunk.contours().len() == 1 + usize::from(nudge < 0.0));
        offset(&dumbbell, nudge + 1.5, 1e-5);
        assert!(offset(&disc, nudge - 1.0, 1e-5).area() <= 4.0 * nudge * nudge);
        assert!(offset(&ellipse, nudge - 2.0, 1e-5).area() <= 1e-4);
    }
}

#[test]
fn a_dense_rough_outline_is_offset_by_many_edges() {
    let mut random = fastrand::Rng::with_seed(5);
    for noise in [0.0, 1e-3, 0.05] {
        let shape = filled(&[star(600, |a| 10.0 + 2.0 * (5.0 * a).sin() + noise * random.f64())]);
        for by in [4.0, -3.0] {
            assert_eq!(offset(&shape, by, 1e-4).contours().len(), 1);
        }
    }
}

#[test]
fn a_spline_that_is_rough_at_the_tolerance_is_offset_by_many_spans() {
    let mut random = fastrand::Rng::with_seed(6);
    let rough = star(1500, |_| 10.0 + 0.05 * random.f64());
    let shape = filled(&[Curve::closed(3, rough.knot_points().skip(1)).unwrap()]);
    for by in [5.0, -3.0] {
        assert_eq!(offset(&shape, by, 0.02).contours().len(), 1);
    }
}

#[test]
fn glyphs_are_offset_in_both_precisions() {
    for letter in "aegB&@8".chars() {
        let outlines = glyphs::outline(letter);
        let single: Vec<_> = outlines.iter().map(|curve| curve.cast::<f32>().unwrap()).collect();
        for by in [60.0, -40.0, -90.0] {
            let found = offset(&filled(&outlines), by, 0.05);
            let rough =
                Region::new(&single, FillRule::NonZero).unwrap().offset(by as f32, 0.05).unwrap();
            assert_close(rough.area().into(), found.area(), 0.25 * perimeter(&found));
        }
    }
}

/// Closed curves of any degree, half of them on a grid, where edges meet and distances tie.
fn shape() -> impl Strategy<Value = Region> {
    let outline = (1..=3_usize, random::points::<2>(3..8), any::<bool>()).prop_map(
        |(degree, points, snap)| {
            let point =
                |point: [f64; 2]| point.map(|x| if snap { (x / 2.0).round() * 2.0 } else { x });
            Curve::closed(degree, points.into_iter().map(point)).unwrap()
        },
    );
    proptest::collection::vec(outline, 1..3).prop_map(|outlines| filled(&outlines))
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn each_point_of_the_outline_is_at_the_distance(
        shape in shape(), by in prop_oneof![-3.0..6.0, Just(1.0), Just(-1.0)], digits in 1.0..6.0,
    ) {
        offset(&shape, by, 0.1_f64.powf(digits));
    }

    #[test]
    fn growing_twice_is_growing_by_the_sum(shape in shape(), a in 0.1..3.0, b in 0.1..3.0) {
        let twice = shape.offset(a, 1e-4).unwrap().offset(b, 1e-4).unwrap();
        assert_alike(&twice, &shape.offset(a + b, 1e-4).unwrap(), 3e-4);
    }

    #[test]
    fn shrinking_undoes_growing_on_a_convex_shape(
        degree in 1..=3_usize, mut angles in proptest::collection::vec(0.0..TAU, 4..9), by in 0.1..8.0,
    ) {
        angles.sort_by(f64::total_cmp);
        let convex = filled(&[Curve::closed(degree, angles.iter().map(|a| [5.0 * a.cos(), 3.0 * a.sin()])).unwrap()]);
        assert_alike(&convex.offset(by, 1e-4).unwrap().offset(-by, 1e-4).unwrap(), &convex, 2e-4);
    }
}

#[test]
fn a_corner_that_is_drawn_twice_keeps_its_join() {
    let mut random = fastrand::Rng::with_seed(7);
    let corners = [[0.0, 5.0], [4.0, 4.0], [0.0, 0.0]];
    let expected = filled(&[polygon(corners)]).offset(1.0, 1e-3).unwrap().area();
    for gap in (5..16).flat_map(|digits| [0.1_f64.powi(digits); 24]) {
        let (sin, cos) = (TAU * random.f64()).sin_cos();
        let outline = polygon(corners.into_iter().chain([[gap * cos, gap * sin]]));
        assert_close(
            filled(std::slice::from_ref(&outline)).offset(1.0, 1e-3).unwrap().area(),
            expected,
            1e-3,
        );
        let single = Region::new(&[outline.cast::<f32>().unwrap()], FillRule::NonZero).unwrap();
        assert_close(single.offset(1.0, 1e-3).unwrap().area().into(), expected, 1e-3);
    }
}
