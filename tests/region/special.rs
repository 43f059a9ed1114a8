use std::f64::consts::PI;

use deboor::nalgebra::Scale2;
use deboor::region::FillRule;
use deboor::{Contour, Curve, Curve2, Error, Region};

use crate::common::*;
use crate::region::{circle, edges, fill, rectangle};

/// The number of holes of each face.
fn holes(region: &Region) -> Vec<usize> {
    region.faces().map(|face| face.holes.len()).collect()
}

#[test]
fn edges_are_whole_pieces_of_the_input() {
    let (disc, square) =
        (fill(&[circle([0.0, 0.0], 1.0)]), fill(&[rectangle([-2.0, -2.0], [0.0, 0.0])]));
    assert_eq!(disc.contours()[0].edges(), [circle([0.0, 0.0], 1.0)]);
    let pie = disc.difference(&square).unwrap();
    let mut degrees: Vec<_> =
        edges(&pie).map(|edge| (edge.degree(), edge.segments().count())).collect();
    degrees.sort_unstable();
    // The arc passes the circle's seam, and the two radii a corner of the square.
    assert_eq!(degrees, [(1, 2), (2, 3)]);
    let arc = edges(&pie).find(|edge| edge.degree() == 2).unwrap();
    arc.sample(20).unwrap().iter().for_each(|point| assert_close(point.coords.norm(), 1.0, 1e-15));
    assert_close(pie.area(), 0.75 * PI, 1e-14);
}

#[test]
fn crossings_beside_ends_are_exact() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let (apart, angle) = (0.1 + 1.8 * rng.f64(), PI / 2.0 * f64::from(rng.u8(..4)));
        let angle = angle + (apart / 2.0).acos() + 10_f64.powf(-7.0 * rng.f64());
        let [a, b] = [0.0, apart]
            .map(|distance| fill(&[circle([distance * angle.cos(), distance * angle.sin()], 1.0)]));
        let lens = 2.0 * (apart / 2.0).acos() - apart / 2.0 * (4.0 - apart * apart).sqrt();
        assert_close(a.intersection(&b).unwrap().area(), lens, 1e-13);
    }
}

#[test]
fn faces_hold_their_holes() {
    let rings = [4.0, 3.0, 2.0, 1.0].map(|radius| circle([0.0, 0.0], radius));
    let target = Region::new(
        &[&rings[..], &[circle([3.5, 0.0], 0.25), circle([9.0, 0.0], 1.0)]].concat(),
        FillRule::EvenOdd,
    )
    .unwrap();
    assert_eq!(holes(&target), [2, 1, 0]);
    let outer: Vec<_> =
        target.faces().map(|face| (face.outer.signed_area().unwrap() / PI).round()).collect();
    assert_eq!(outer, [16.0, 4.0, 1.0]);
    assert_eq!(holes(&fill(&rings)), [0]);
}

#[test]
fn what_touches_at_a_point_stays_apart() {
    assert_eq!(
        holes(&fill(&[rectangle([0.0, 0.0], [1.0, 1.0]), rectangle([1.0, 1.0], [2.0, 2.0])])),
        [0, 0]
    );
    let disc = fill(&[circle([0.0, 0.0], 5.0)]);
    for center in [[-4.0, 0.0], [2.4, 3.2]] {
        let pierced = disc.difference(&fill(&[circle(center, 1.0)])).unwrap();
        assert_eq!((holes(&pierced), edges(&pierced).count()), (vec![1], 2));
    }
}

#[test]
fn gaps_within_the_tolerance_close_and_wider_ones_stay() {
    let pair = |gap: f64| {
        let boxes = [rectangle([0.0, 0.0], [1.0, 1.0]), rectangle([1.0 + gap, 0.3], [2.0, 1.5])];
        Region::new_within(&boxes, FillRule::NonZero, 1e-3).unwrap()
    };
    assert_eq!([-1e-4, 0.0, 1e-4, 1.1e-3].map(|gap| pair(gap).contours().len()), [1, 1, 1, 2]);
    assert_close(pair(1e-4).contours()[0].length(1e-9).unwrap(), 7.0, 1e-3);
}

#[test]
fn spans_may_be_shorter_than_the_tolerance() {
    let polygon = |x: f64| {
        Curve2::closed(
            1,
            (0..20_000).map(|i| (PI * f64::from(i) / 1e4).sin_cos()).map(|(s, c)| [x + c, s]),
        )
        .unwrap()
    };
    let [a, b] =
        [0.0, 1.0].map(|x| Region::new_within(&[polygon(x)], FillRule::NonZero, 0.02).unwrap());
    let moon = a.difference(&b).unwrap();
    assert_eq!(edges(&moon).count(), 2);
    assert_close(moon.area(), PI / 3.0 + 0.75_f64.sqrt(), 1e-3);
}

#[test]
fn a_jump_is_a_straight_edge() {
    let corners = [[0.0, 0.0], [2.0, 0.0], [2.0, 1.0], [0.0, 1.0], [0.0, 0.0]];
    assert_eq!(fill(&[Curve2::clamped(0, corners).unwrap()]).area(), 2.0);
}

#[test]
fn nothing_is_a_region_too() {
    let (empty, disc) = (Region::default(), fill(&[circle([0.0, 0.0], 1.0)]));
    assert_eq!((empty.area(), empty.bounds(), empty.centroid()), (0.0, None, None));
    assert!(fill(&[]).is_empty() && empty.intersection(&disc).unwrap().is_empty());
    assert_eq!(empty.union(&disc), Ok(disc));
}

#[test]
fn bad_input_is_named() {
    let outlines =
        [circle([0.0, 0.0], 1.0), Curve2::polyline([[0.0, 0.0], [1.0, 1.0], [0.5, 0.0]]).unwrap()];
    let error = Region::new_within(&outlines, FillRule::NonZero, 0.25).unwrap_err();
    assert_eq!(
        error.to_string(),
        "the gap between the ends of outline 1 is 0.5, above the tolerance of 0.25; `close` it, or find \
         the outlines among loose curves with `contour::chain`"
    );
    assert!(Region::new_within(&outlines, FillRule::NonZero, 0.5).is_ok());
    let open = [Contour::new(&outlines[1..], 1e-9).unwrap()];
    assert!(matches!(
        Region::from_contours(&open, FillRule::NonZero, 0.1),
        Err(Error::OutOfTolerance { index: 0, .. })
    ));
    for tolerance in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(
            Region::new_within(&outlines[..1], FillRule::NonZero, tolerance),
            Err(Error::InvalidArgument { .. })
        ));
    }
    let vast = Curve::<f32, 2>::circle([0.0, 0.0], 5e19).unwrap();
    assert!(matches!(Region::new(&[vast], FillRule::NonZero), Err(Error::Overflow { .. })));
}

#[test]
fn maps_and_casts_keep_a_region_valid() {
    let washer = Region::new_within(
        &[2.0, 1.0].map(|radius| circle([1.0, 0.0], radius)),
        FillRule::EvenOdd,
        1e-9,
    )
    .unwrap();
    let mirrored = washer.transform(&Scale2::new(-2.0, 8.0)).unwrap();
    assert_close(mirrored.area(), 48.0 * PI, 1e-12);
    assert_close(mirrored.tolerance(), 4e-9, 1e-20);
    assert_eq!(holes(&mirrored), [1]);
    assert!(washer.transform(&Scale2::new(1.0, 0.0)).unwrap().is_empty());

    let narrow = washer.cast::<f32>().unwrap();
    assert_eq!(narrow.tolerance(), 64.0 * 3.0 * f32::EPSILON * 3.0);
    let half =
        Region::new(&[rectangle([1.0, -3.0], [4.0, 3.0]).cast().unwrap()], FillRule::NonZero)
            .unwrap();
    assert_close(narrow.difference(&half).unwrap().area().into(), 1.5 * PI, 1e-5);
}

#[cfg(feature = "serde")]
#[test]
fn a_stored_region_is_checked() {
    let washer = Region::new(
        &[circle([0.0, 0.0], 2.0), circle([0.0, 0.0], 1.0), circle([9.0, 0.0], 3.0)],
        FillRule::EvenOdd,
    )
    .unwrap();
    let bytes = postcard::to_allocvec(&washer).unwrap();
    assert_eq!(postcard::from_bytes::<Region>(&bytes).unwrap(), washer);
    let opens = |order: &[usize]| {
        let contours: Vec<_> = order.iter().map(|&index| &washer.contours()[index]).collect();
        serde_json::from_value::<Region>(
            serde_json::json!({"contours": contours, "tolerance": 1e-9}),
        )
        .is_ok()
    };
    assert_eq!(
        [&[2, 0, 1][..], &[1, 0], &[0, 2, 1], &[0, 0], &[0, 1, 1]].map(opens),
        [true, false, false, false, false]
    );
}

#[test]
fn discs_that_touch_stay_whole_at_any_tolerance() {
    for (turn, tolerance) in
        [0.0, 0.3, 0.7, 0.9].into_iter().flat_map(|turn| [1e-2, 1e-6, 1e-9].map(|t| (turn, t)))
    {
        let center = |i: i32| (f64::from(i) * PI / 3.0 + turn).sin_cos();
        let discs: Vec<_> =
            (0..6).map(center).map(|(y, x)| circle([10.0 * x, 10.0 * y], 5.0)).collect();
        let ring = Region::new_within(&discs, FillRule::NonZero, tolerance).unwrap();
        assert_eq!((holes(&ring), edges(&ring).count()), (vec![0; 6], 6), "{turn} {tolerance}");
        assert_close(ring.area(), 150.0 * PI, 1e-11);
    }
}

#[test]
fn an_edge_with_end_spans_as_short_as_rounding_can_be_cast() {
    let points = [[0.0, 0.0], [1e-6, 0.0], [4.0, 0.0], [0.0, 3.0], [0.0, 1e-6], [0.0, 0.0]];
    let knots = [0.0, 0.0, 1e-7, 0.4, 0.7, 1.0 - 1e-7, 1.0, 1.0];
    let outline = Contour::new(&[Curve::<f32, 2>::new(1, knots, points).unwrap()], 1e-6).unwrap();
    assert_eq!(outline.cast::<f64>().unwrap().signed_area(), Ok(6.0));
}
