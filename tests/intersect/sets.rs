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

#[cfg(feature = "rayon")]
#[test]
fn any_number_of_threads_gives_the_serial_result() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut tangle =
        |count| Curve2::clamped(3, (0..count).map(|_| [rng.f64(), rng.f64()])).unwrap();
    let curves: Vec<_> = (5..25).map(&mut tangle).collect();
    let mut us: Vec<f64> = (0..100_003).map(|i| f64::from(i) / 100_002.0).collect();
    rng.shuffle(&mut us[50_000..]);
    for threads in [1, 2, 5] {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            assert_eq!(deboor::parallel::all_pairs(&curves), all_pairs(&curves));
            assert_eq!(
                deboor::parallel::all_pairs_within(&curves, 1e-3),
                all_pairs_within(&curves, 1e-3)
            );
            assert!(curves[9].par_eval_many(&us) == curves[9].eval_many(&us));
        });
    }
    (us[70_000], us[99_000]) = (2.0, 3.0);
    assert_eq!(curves[0].par_eval_many(&us).unwrap_err(), curves[0].eval_many(&us).unwrap_err());
}

#[cfg(feature = "rayon")]
#[test]
fn threads_pass_over_no_curve_of_a_large_set() {
    let link = |i: u32| Curve2::circle([1.5 * f64::from(i), 0.0], 1.0).unwrap();
    let meetings = deboor::parallel::all_pairs(&(0..2100).map(link).collect::<Vec<_>>()).unwrap();
    let pairs = meetings.iter().map(|meeting| (meeting.first, meeting.second));
    assert!(pairs.eq((1..2100).map(|i| (i - 1, i))));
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
