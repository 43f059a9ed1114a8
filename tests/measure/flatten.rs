use std::f64::consts::{PI, TAU};

use deboor::{Curve, Curve2, Error, Real};
use proptest::prelude::*;

use crate::common::*;
use crate::measure::{distant, jumping};

fn check<T: Real, const D: usize>(name: &str, curve: &Curve<T, D>, tolerance: f64) {
    let polyline = curve.flatten(T::from_f64(tolerance).unwrap()).unwrap();
    let (us, points) = (&polyline.parameters, &polyline.points);
    assert_eq!((points[0], points[points.len() - 1]), (curve.start(), curve.end()));
    assert!(us.is_sorted() && us.len() == points.len());
    for (us, ends) in us.windows(2).zip(points.windows(2)).filter(|(us, _)| us[0] < us[1]) {
        assert!(
            wide((curve.eval(us[0]).unwrap() - ends[0]).amax()) <= 2.0 * rounding(curve),
            "{name}"
        );
        for u in (1..12)
            .map(|i| us[0] + (us[1] - us[0]) * T::from_f64(f64::from(i) / 12.0).unwrap())
            .filter(|&u| u < us[1])
        {
            let distance = oracle::segment_distance(
                &curve.eval(u).unwrap().map(wide),
                &ends[0].map(wide),
                &ends[1].map(wide),
            );
            assert!(
                distance <= tolerance.max(5.0 * rounding(curve)).max(grain(curve, u)),
                "{name} at {u}: {distance} > {tolerance}"
            );
        }
    }
}

fn check_awkward<T: Real>() {
    for (name, curve) in cases::awkward_curves::<T>() {
        let size = wide(curve.control_bounds().size().amax()).max(1e-20);
        (0..6).for_each(|power| check(&name, &curve, size / 10_f64.powi(power)));
    }
}

thorough! {
    #[test]
    fn awkward_curves_keep_each_tolerance() {
        check_awkward::<f64>();
        check_awkward::<f32>();
    }
}

#[test]
fn flatness_tests_are_not_fooled() {
    let reach = |curve: Curve2, axis: usize| {
        curve.flatten(1e-6).unwrap().points.iter().fold(0.0, |max, p| p[axis].max(max))
    };
    assert_close(
        reach(Curve2::bezier([[0.0, 0.0], [6.0, 0.0], [2.0, 0.0]]).unwrap(), 0),
        3.6,
        1e-6,
    );
    assert_close(
        reach(Curve2::bezier([[0.0, 0.0], [2.0, 5.0], [6.0, -5.0], [8.0, 0.0]]).unwrap(), 1),
        1.4433757,
        2e-6,
    );
}

#[test]
fn circles_take_at_most_twice_the_fewest_segments() {
    let circle = Curve2::circle([0.0, 0.0], 5.0).unwrap();
    let uneven = quarter_circle().with_weights([1.0, 30.0, 1800.0]).unwrap();
    let refined =
        circle.insert_knots(&(1..300).map(|i| f64::from(i) / 300.5).collect::<Vec<_>>()).unwrap();
    for (curve, sweep) in
        [(circle, TAU), (quarter_circle(), PI / 2.0), (uneven, PI / 2.0), (refined, TAU)]
    {
        for tolerance in (0..300).map(|i| 4.9 * 0.95_f64.powi(i)) {
            let fewest = (sweep / (2.0 * (1.0 - tolerance / 5.0).acos())).ceil() as usize;
            let segments = curve.flatten(tolerance).unwrap().points.len() - 1;
            assert!(segments <= 2 * fewest, "{segments} for {fewest} at {tolerance}");
        }
    }
}

#[test]
fn straight_curves_need_no_inner_points() {
    let line = Curve2::clamped(3, [0.0, 0.1, 5.0, 5.5, 9.0, 20.0].map(|x| [x, 2.0 * x])).unwrap();
    assert_eq!(line.flatten(1e-9).unwrap().parameters, [0.0, 1.0]);
    let zigzag = Curve2::polyline([[0.0, 0.0], [1.0, 0.1], [2.0, 0.0]]).unwrap();
    assert_eq!(zigzag.flatten(10.0).unwrap().points, zigzag.control_points());
}

#[test]
fn a_jump_gives_its_parameter_twice() {
    let polyline = jumping().flatten(10.0).unwrap();
    assert_eq!(
        (polyline.parameters, &polyline.points[..]),
        (vec![0.0, 1.0, 1.0, 2.0], jumping().control_points())
    );
}

#[test]
fn a_tolerance_below_rounding_stops() {
    assert!((50..1000).contains(&distant().flatten(1e-12).unwrap().points.len()));
    let tangle =
        Curve2::clamped(3, (0..500).map(|i| [f64::from(i * i % 7), f64::from(i * i % 11)]))
            .unwrap();
    assert!(matches!(tangle.flatten(1e-300), Err(Error::LimitExceeded { .. })));
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn random_curves_keep_each_tolerance(plane in random::curve::<2>(), space in random::curve::<3>()) {
        for tolerance in (-1..5).map(|power| 10_f64.powi(-power)) {
            check("plane", &plane, tolerance);
            check("space", &space, tolerance);
        }
    }
}
