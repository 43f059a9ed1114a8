use deboor::nalgebra::Point3;
use deboor::{Curve, Curve2, Real};
use proptest::prelude::*;

use crate::common::*;
use crate::measure::{cusped, jumping, looped};

fn check_against_sampling<T: Real>(name: &str, curve: &Curve<T, 3>, to: Point3<T>) {
    let distance = |point: Point3<T>| (point.map(wide) - to.map(wide)).norm();
    let sampled = parameters(curve, 60)
        .iter()
        .map(|&u| distance(curve.eval(u).unwrap()))
        .fold(f64::INFINITY, f64::min);
    for found in
        [curve.closest_point(&to).unwrap(), curve.closest_point_index().closest_point(&to).unwrap()]
    {
        let slack = 4.0 * rounding(curve) + 4.0 * wide(T::default_epsilon()) * sampled;
        assert!(
            wide(found.distance) <= sampled + slack + grain(curve, found.u),
            "{name}: {found:?} loses to {sampled}"
        );
        assert_close(wide(found.distance), distance(found.point), slack);
        let sides = [curve.eval(found.u).unwrap(), curve.eval_left(found.u).unwrap()];
        assert!(sides.iter().any(|side| wide((side - found.point).norm()) <= slack));
    }
}

fn check_awkward<T: Real>() {
    for (name, curve) in cases::awkward_curves::<T>() {
        for &to in curve.control_points().iter().take(6).chain([&curve.control_bounds().center()]) {
            check_against_sampling(&name, &curve, to);
        }
    }
}

thorough! {
    #[test]
    fn awkward_curves_beat_dense_sampling() {
        check_awkward::<f64>();
        check_awkward::<f32>();
    }
}

#[test]
fn the_minimum_is_global() {
    let closest = looped().closest_point(&[2.1, 1.5].into()).unwrap();
    assert_near([closest.distance, closest.u], [0.0219592, 0.9093337], 1e-7);
}

#[test]
fn there_may_be_no_single_perpendicular_foot() {
    let end = quarter_circle().closest_point(&[8.0, -4.0].into()).unwrap();
    assert_eq!((end.u, end.distance), (0.0, 5.0));
    assert_close(quarter_circle().closest_point(&[0.0, 0.0].into()).unwrap().distance, 5.0, 1e-14);
    assert_near(cusped().closest_point(&[1.0, 3.0].into()).unwrap().point, [1.0, 1.5], 1e-14);
}

#[test]
fn the_gap_of_a_jump_is_not_on_the_curve() {
    let closest = jumping().closest_point(&[2.0, 0.0].into()).unwrap();
    assert_eq!((closest.u, closest.point, closest.distance), (1.0, [1.0, 0.0].into(), 1.0));
}

#[test]
fn extreme_scales() {
    let speck = Curve2::line([0.0, 0.0], [1e-300, 0.0]).unwrap();
    assert_eq!(speck.closest_point(&[1e150, 0.0].into()).unwrap().distance, 1e150);
    assert_close(speck.closest_point(&[0.25e-300, 1e-300].into()).unwrap().u, 0.25, 1e-15);
    assert!(speck.closest_point(&[f64::NAN, 0.0].into()).is_err());
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn random_curves_beat_dense_sampling(curve in random::curve::<3>(), to in random::points::<3>(1)) {
        check_against_sampling("random", &curve, to[0].into());
    }

    #[test]
    fn the_index_agrees_on_long_curves(points in random::points::<2>(5..300), to in random::points::<2>(5)) {
        let curve = Curve2::clamped(3, points).unwrap();
        let index = curve.closest_point_index();
        for to in to.into_iter().map(Into::into) {
            assert_close(index.closest_point(&to).unwrap().distance, curve.closest_point(&to).unwrap().distance, 1e-13);
        }
    }

    #[test]
    fn a_point_of_the_curve_is_found_again(curve in random::curve::<3>(), f in 0.0..=1.0) {
        let point = curve.eval(curve.domain().at(f)).unwrap();
        prop_assert!(curve.closest_point(&point).unwrap().distance < 1e-11);
    }
}
