//! The areas that pens cover.

use std::f64::consts::PI;

use deboor::offset::{Cap, Join, Stroke};
use deboor::region::Location;
use deboor::{Curve, Curve2, Error, Region};
use proptest::prelude::*;

use crate::common::*;
use crate::offset::level_set::*;

fn outline(pen: &Stroke, curve: &Curve2) -> Region {
    pen.outline(std::slice::from_ref(curve), 1e-6).unwrap()
}

#[test]
fn caps_end_lines_and_points() {
    for (cap, area) in [(Cap::Butt, 0.0), (Cap::Round, PI), (Cap::Square, 4.0)] {
        let pen = Stroke::new(2.0).cap(cap);
        assert_close(
            outline(&pen, &Curve::line([0.0, 0.0], [3.0, 4.0]).unwrap()).area(),
            10.0 + area,
            1e-12,
        );
        assert_close(outline(&pen, &Curve::bezier([[1.0, 1.0]; 4]).unwrap()).area(), area, 1e-12);
    }
    assert!(Stroke::new(1.0).outline(&[], 0.1).unwrap().is_empty());
}

#[test]
fn a_closed_curve_has_a_join_at_its_seam_and_a_jump_has_caps() {
    let square =
        Curve::polyline([[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0], [0.0, 0.0]]).unwrap();
    let pen = Stroke::new(2.0).cap(Cap::Butt).join(Join::Miter(4.0));
    assert_eq!((outline(&pen, &square).area(), spans(&outline(&pen, &square))), (32.0, 8));
    let apart = [[0.0, 0.0], [1.0, 0.0], [5.0, 0.0], [7.0, 0.0]];
    let apart = Curve::new(1, [0.0, 0.0, 1.0, 1.0, 2.0, 2.0], apart).unwrap();
    assert_eq!(outline(&pen, &apart).area(), 6.0);
    // One dash lies around each corner, the seam too.
    let dashed = outline(&pen.dashes([3.0, 1.0], 1.5), &square);
    assert_eq!(dashed.contours().len(), 4);
    assert_close(dashed.area(), 24.0, 1e-9);
}

#[test]
fn a_wide_pen_with_butt_caps_sweeps_past_the_center() {
    let arc = Curve::arc([0.0, 0.0], 1.0, 0.0, 1.0).unwrap();
    let pen = Stroke::new(6.0).cap(Cap::Butt);
    assert_close(outline(&pen, &arc).area(), (16.0 + 4.0) / 2.0, 1e-12);
    assert_close(outline(&pen, &arc.approximate(3, 1e-9).unwrap()).area(), 10.0, 1e-3);
}

#[test]
fn dashes_follow_their_pattern_and_phase() {
    let line = Curve::line([0.0, 0.0], [10.0, 0.0]).unwrap();
    let ranges = |cap: Cap, pattern: &[f64], phase: f64| {
        let found = outline(&Stroke::new(0.5).cap(cap).dashes(pattern, phase), &line);
        let boxes = found.contours().iter().map(|contour| contour.bounds());
        let mut ranges: Vec<_> =
            boxes.map(|b| [b.min.x, b.max.x].map(|x| (x * 4.0).round() / 4.0)).collect();
        ranges.sort_by(|a, b| a[0].total_cmp(&b[0]));
        ranges
    };
    assert_eq!(ranges(Cap::Butt, &[3.0], 0.0), [[0.0, 3.0], [6.0, 9.0]]);
    assert_eq!(ranges(Cap::Butt, &[3.0, 2.0], -1.0), [[1.0, 4.0], [6.0, 9.0]]);
    assert_eq!(ranges(Cap::Butt, &[3.0, 1.0, 2.0], 14.0), [[0.0, 1.0], [2.0, 4.0], [7.0, 8.0]]);
    assert_eq!(ranges(Cap::Butt, &[0.0, 0.0], 1.0), [[0.0, 10.0]]);
    assert_eq!(ranges(Cap::Square, &[0.0, 6.0], 0.0), [[-0.25, 0.25], [5.75, 6.25]]);
    // A dash that only touches an end gets no caps there.
    assert_eq!(ranges(Cap::Square, &[3.0, 2.0], 0.0), [[-0.25, 3.25], [4.75, 8.25]]);
    assert_eq!(ranges(Cap::Square, &[3.0, 2.0], 3.0), [[1.75, 5.25], [6.75, 10.25]]);

    let refused = |pen: Stroke| pen.outline(std::slice::from_ref(&line), 0.1).unwrap_err();
    assert!(matches!(
        refused(Stroke::new(1.0).dashes([1.0, -1.0], 0.0)),
        Error::InvalidArgument { .. }
    ));
    assert!(matches!(refused(Stroke::new(1.0).dashes([1e-12], 0.0)), Error::LimitExceeded { .. }));
    assert!(matches!(refused(Stroke::new(0.0)), Error::InvalidArgument { .. }));
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_round_pen_covers_all_within_its_radius(curve in random::curve::<2>(), radius in 0.01..6.0, digits in 1.0..6.0) {
        let (curves, tolerance) = ([curve], 0.1_f64.powf(digits));
        let found = Stroke::new(2.0 * radius).outline(&curves, tolerance).unwrap();
        assert_level_set(&found, &curves, radius, tolerance, |point| distance(&curves, point) - radius);
    }

    #[test]
    fn any_pen_covers_its_normals_and_with_round_ends_is_round(curve in random::curve::<2>(), radius in 0.05..6.0) {
        let curves = [curve];
        let [round, flat] = [Stroke::new(2.0 * radius), Stroke::new(2.0 * radius).cap(Cap::Butt)]
            .map(|pen| pen.outline(&curves, 1e-4).unwrap());
        let cut = Stroke::new(2.0 * radius).cap(Cap::Butt).join(Join::Bevel).outline(&curves, 1e-4).unwrap();
        let rim = edges(&cut);
        for u in parameters(&curves[0], 7) {
            for share in [-0.99, -0.5, 0.1, 0.7, 0.99] {
                let point = curves[0].eval(u).unwrap() + curves[0].unit_normal(u).unwrap() * (share * radius);
                let covered = cut.locate(&point).unwrap() != Location::Outside;
                assert!(covered || distance(&rim, &point) <= 2e-4, "{point} at {u}");
            }
        }
        let ends = [curves[0].start(), curves[0].end()].map(|end| Curve::circle(end, radius).unwrap());
        assert_alike(&flat.union(&filled(&ends)).unwrap(), &round, 2e-4);
    }
}
