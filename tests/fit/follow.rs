//! `simplify` and `from_fn`.

use std::f64::consts::TAU;

use deboor::{Curve, Curve2, Curve3, Domain, Error};
use proptest::prelude::*;

use crate::common::*;

fn spans<const D: usize>(curve: &Curve<f64, D>) -> usize {
    curve.segments().count()
}

#[track_caller]
fn simplified<const D: usize>(
    curve: &Curve<f64, D>,
    degree: usize,
    tolerance: f64,
) -> Curve<f64, D> {
    let simple = curve.simplify(degree, tolerance).unwrap();
    assert!(simple.degree() == degree && !simple.is_rational());
    for (from, to) in [(curve, &simple), (&simple, curve)] {
        let index = to.closest_point_index();
        for u in parameters(from, (2000 / spans(from)).clamp(3, 100)) {
            let distance = index.closest_point(&from.eval(u).unwrap()).unwrap().distance;
            assert!(distance <= tolerance, "{} tolerances at {u}", distance / tolerance);
        }
    }
    assert_eq!(simple.start(), curve.start());
    assert_eq!(simple.end(), if curve.is_closed() { curve.start() } else { curve.end() });
    simple
}

fn polygon(sides: u32) -> Curve2 {
    let angles = (0..=sides).map(|i| f64::from(i % sides) * TAU / f64::from(sides));
    Curve::polyline(angles.map(|a| [a.cos(), a.sin()])).unwrap()
}

#[test]
fn a_fine_polygon_becomes_few_lines_or_a_smooth_loop() {
    assert!(spans(&simplified(&polygon(2000), 1, 5e-3)) <= 36);
    for (degree, most) in [(2, 12), (3, 5), (5, 3), (9, 2)] {
        let smooth = simplified(&polygon(2000), degree, 1e-3);
        assert!(spans(&smooth) <= most, "{} at degree {degree}", spans(&smooth));
        assert!(smooth.corners().is_empty() || degree > 3);
    }
    assert_eq!(simplified(&polygon(6), 3, 1e-3).corners().len(), 6);
}

#[test]
fn a_cubic_that_was_cut_up_is_found_again() {
    for points in [
        [[0.0, 0.0], [1.0, 3.0], [2.0, -3.0], [5.0, 1.0]],
        [[0.0, 0.0], [0.2, 0.5], [4.0, 3.0], [5.0, 0.0]],
    ] {
        let cubic = Curve::bezier(points).unwrap();
        let cut = Curve::from_beziers(&cubic.split_many(&[0.1, 0.15, 0.6, 0.9]).unwrap(), 1e-9);
        assert_eq!(spans(&simplified(&cut.unwrap(), 3, 1e-6)), 1);
    }
}

#[test]
fn flattened_glyphs_get_their_corners_and_about_their_size_back() {
    let (mut drawn, mut found) = (0, 0);
    for contour in "abegsBGKQRS&@25".chars().flat_map(glyphs::outline) {
        let flat = Curve::polyline(contour.flatten(0.02).unwrap().points).unwrap();
        let simple = simplified(&flat, 3, 1.0);
        for u in contour.corners().into_iter().filter(|&u| u > 0.0) {
            let [before, after] = [contour.derivative_left(u, 1), contour.derivative(u, 1)];
            if before.unwrap().angle(&after.unwrap()) > 0.5 {
                assert!(simple.knot_points().any(|point| point == contour.eval(u).unwrap()));
            }
        }
        assert!(spans(&simplified(&contour, 2, 0.01)) <= spans(&contour));
        (drawn, found) = (drawn + spans(&contour), found + spans(&simple));
    }
    assert!(found <= drawn, "{found} spans for {drawn}");
}

#[test]
fn noise_is_smoothed_and_a_spike_is_not() {
    let mut random = fastrand::Rng::with_seed(3);
    let mut points: Vec<_> = (0..4000)
        .map(|i| f64::from(i) / 500.0)
        .map(|x| [x, x.sin() + 4e-3 * (random.f64() - 0.5)])
        .collect();
    let smooth = simplified(&Curve::polyline(points.clone()).unwrap(), 3, 1e-2);
    assert!(spans(&smooth) <= 6, "{}", spans(&smooth));
    points[1234][1] += 0.1;
    assert!(spans(&simplified(&Curve::polyline(points).unwrap(), 3, 1e-2)) <= 14);
}

#[test]
fn cusps_jumps_and_points_stay() {
    let cusp = Curve::bezier([[0.0, 0.0], [2.0, 2.0], [0.0, 2.0], [2.0, 0.0]]).unwrap();
    assert!(simplified(&cusp, 2, 1e-3).knot_points().any(|point| point == [1.0, 1.5].into()));
    let steps =
        Curve::new(1, [0.0, 0.0, 1.0, 1.0, 2.0, 2.0], [[0.0], [1.0], [5.0], [6.0]]).unwrap();
    assert_eq!(simplified(&steps, 3, 0.1).continuity(1.0), Some(-1));
    assert_eq!(spans(&simplified(&Curve::polyline([[2.0, 3.0]; 5]).unwrap(), 3, 0.1)), 1);
    assert!(matches!(cusp.simplify(0, 0.1), Err(Error::InvalidArgument { .. })));
}

#[track_caller]
fn followed<const D: usize>(
    end: f64,
    function: impl Fn(f64) -> [f64; D],
    tolerance: f64,
) -> Curve<f64, D> {
    let curve = Curve::from_fn(Domain::new(0.0, end).unwrap(), &function, tolerance).unwrap();
    for u in parameters(&curve, 37) {
        let miss = (curve.eval(u).unwrap() - deboor::nalgebra::Point::from(function(u))).norm();
        assert!(miss <= tolerance, "{} tolerances at {u}", miss / tolerance);
    }
    assert_eq!(curve.end(), function(end).into());
    curve
}

#[test]
fn functions_are_followed_at_equal_parameters() {
    for tolerance in [1e-1, 1e-3, 1e-6, 1e-10] {
        let helix = followed(16.0 * TAU, |u| [u.cos(), u.sin(), 0.1 * u], tolerance);
        // Hermite's cubic misses a unit circle by h⁴ / 384.
        assert!(spans(&helix) as f64 <= 1.25 * 16.0 * TAU / (384.0 * tolerance).powf(0.25));
        followed(5.0, |u| [u.cos() + u * u.sin(), u.sin() - u * u.cos()], tolerance);
        followed(1.0, |u| [u, u.sqrt()], tolerance);
        followed(1.0, |u| [(u - 0.3).abs()], tolerance);
        followed(1.0, |u| [(-((u - 0.7) * 200.0).powi(2)).exp()], tolerance);
    }
    assert_eq!(spans(&followed(2.0, |u| [u, u * u * u], 1e-9)), 1);
    let single =
        Curve::from_fn(Domain::new(0.0, 50.0).unwrap(), |u: f32| [u.cos(), u.sin()], 1e-30);
    assert!((single.unwrap().eval(33.0).unwrap().x - 33.0_f32.cos()).abs() < 1e-4);
}

#[test]
fn a_function_that_fails_or_never_settles_is_refused_with_its_parameter() {
    let follow = |f: &mut dyn FnMut(f64) -> f64| {
        Curve::from_fn(Domain::new(0.0, 1.0).unwrap(), |u| [f(u)], 1e-3)
    };
    let refused = |f: &mut dyn FnMut(f64) -> f64| match follow(f) {
        Err(Error::InvalidArgument { value, .. }) => value,
        other => panic!("{other:?}"),
    };
    assert!(refused(&mut |u| (0.5 - u).sqrt()) > 0.5);
    assert_close(refused(&mut |u| f64::from(u > 0.3)), 0.3, 1e-9);
    let mut random = fastrand::Rng::with_seed(1);
    assert!(follow(&mut |_| random.f64()).is_err());
    assert!(follow(&mut |u| (1.0 / (u - 0.3)).sin()).is_err());
    assert!(follow(&mut |u| 1.0 / (u - 0.3)).is_err());
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_plane_curve_keeps_its_shape_both_ways(curve in random::curve::<2>(), degree in 1..=5_usize, digits in 0.0..4.0) {
        simplified(&curve, degree, 0.1_f64.powf(digits));
    }

    #[test]
    fn a_space_curve_keeps_its_shape_both_ways(curve in random::curve::<3>(), degree in 1..=4_usize, digits in 0.0..4.0) {
        let _: Curve3 = simplified(&curve, degree, 0.1_f64.powf(digits));
    }
}
