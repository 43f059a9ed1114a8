//! Rotation-minimising frames where the curve stops and turns back.

use deboor::nalgebra::{Rotation3, Vector3};
use deboor::{Curve, Curve3};
use proptest::prelude::*;

use crate::common::*;

#[track_caller]
fn assert_stays(curve: &Curve3, normal: Vector3<f64>, us: &[f64]) {
    for frame in curve.rotation_minimizing_frames(us, normal).unwrap() {
        assert_near(frame.normal, normal.normalize(), 1e-6);
    }
}

#[test]
fn the_normal_stays_through_a_cusp_and_a_turning_point() {
    let cusp = [[0.0, 0.0, 0.0], [-2.0, 6.0, -2.0], [0.0, 2.0, -4.0], [0.0, -6.0, 12.0]];
    let cusp = Curve::bezier(cusp).unwrap();
    let back = Curve::bezier([[0.0, 0.0, 0.0], [9.0, 12.0, 0.0], [3.0, 4.0, 0.0]]).unwrap();
    for us in [parameters(&cusp, 100), vec![0.0, 0.3, 1.0], vec![1.0, 0.0]] {
        assert_stays(&cusp, Vector3::new(5.0, 2.0, 1.0), &us);
        assert_stays(&back, Vector3::new(4.0, -3.0, 0.0), &us);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn frames_past_a_cusp_do_not_depend_on_the_parameters(
        axis in random::points::<3>(2), cusp in 0.1..0.9_f64, lift in prop_oneof![Just(0.0), 0.1..2.0],
        width in prop_oneof![Just(0.0), 0.1..2.0], knots in 0..4_usize, beside in -17.0..-2.0_f64,
    ) {
        // (s², width s³, lift s⁴) with s = u - cusp, turned and moved.
        let (a, b) = (-cusp, 1.0 - cusp);
        let blossom = |i: usize| {
            let s = [0, 1, 2, 3].map(|k| if k < i { b } else { a });
            let pairs = s[0] * (s[1] + s[2] + s[3]) + s[1] * (s[2] + s[3]) + s[2] * s[3];
            let triples = s[0] * s[1] * (s[2] + s[3]) + (s[0] + s[1]) * s[2] * s[3];
            Vector3::new(pairs / 6.0, width * triples / 4.0, lift * s.iter().product::<f64>())
        };
        let turn = Rotation3::new(Vector3::from(axis[0]));
        let curve = Curve::bezier((0..5).map(|i| turn * blossom(i) + Vector3::from(axis[1]))).unwrap();
        let curve = (0..knots).fold(curve, |curve, _| curve.insert_knot(cusp, 1).unwrap());
        let normal = turn * Vector3::new(0.0, 1.0, 1.0);
        let last = |us: &[f64]| curve.rotation_minimizing_frames(us, normal).unwrap().pop().unwrap().normal;
        let step = 10.0_f64.powf(beside);
        assert_near(last(&[0.0, cusp - step, cusp, cusp + step, 1.0]), last(&[0.0, 1.0]), 1e-6);
        assert_near(last(&[0.0, cusp + 1e-5]), last(&[0.0, cusp - 1e-5]), 1e-3);
        if lift == 0.0 {
            assert_stays(&curve, turn * Vector3::z(), &[0.0, cusp + 1e-4, 1.0, 0.0]);
        }
    }
}
