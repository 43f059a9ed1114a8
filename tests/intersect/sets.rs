use deboor::Curve2;
use deboor::intersect::{all_pairs, all_pairs_within, split_all};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::common::*;

#[test]
fn curves_through_one_point_are_each_cut_once() {
    let spokes: Vec<_> = (0..5)
        .map(|i| f64::from(i).sin_cos())
        .map(|(s, c)| Curve2::line([0.1 + c, s], [0.1 - 2.0 * c, -2.0 * s]).unwrap())
        .collect();
    let meetings = all_pairs(&spokes).unwrap();
    assert_eq!(meetings.len(), 10);
    for pieces in split_all(&spokes, &meetings).unwrap() {
        assert_eq!(pieces.len(), 2);
        assert_near(pieces[0].end(), [0.1, 0.0], 1e-14);
    }
    assert!(split_all(&spokes[..2], &meetings).is_err());
    assert_eq!(all_pairs::<f64, 2>(&[]), Ok(vec![]));
}

#[test]
fn long_curves_meet_as_often_as_they_swap_sides() {
    let wave = |phase: u32| {
        Curve2::clamped(3, (0..5000).map(|i| [f64::from(i), f64::from((i / 2 + phase) % 2)]))
            .unwrap()
    };
    assert_eq!(wave(0).intersect(&wave(1)).unwrap().points.len(), 2499);
    assert!(wave(0).self_intersect().unwrap().is_empty());
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn a_set_meets_as_its_pairs_do(curves in vec(random::curve::<2>(), 0..8)) {
        let mut meetings = all_pairs_within(&curves, 1e-9).unwrap().into_iter();
        for (first, second) in (0..curves.len()).flat_map(|i| (i + 1..curves.len()).map(move |j| (i, j))) {
            let expected = curves[first].intersect_within(&curves[second], 1e-9).unwrap();
            if !expected.is_empty() {
                let meeting = meetings.next().unwrap();
                prop_assert_eq!((meeting.first, meeting.second, meeting.intersections.points.len()), (first, second, expected.points.len()));
                meeting.intersections.v_parameters().iter().zip(&expected.points).for_each(|(&v, hit)| assert_close(v, hit.v, 1e-9));
            }
        }
        prop_assert!(meetings.next().is_none());
    }

    #[test]
    fn a_curve_meets_itself_where_its_pieces_meet(points in random::points::<2>(12..40)) {
        let curve = Curve2::clamped(2, points).unwrap();
        let meetings = all_pairs(&curve.to_beziers().unwrap()).unwrap();
        let joints = curve.segments().count() - 1;
        let hits: usize = meetings.iter().map(|meeting| meeting.intersections.points.len()).sum();
        prop_assert_eq!(curve.self_intersect().unwrap().points.len(), hits - joints);
    }
}
