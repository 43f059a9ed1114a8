//! The kernels at every instruction level that this machine can run.

use fearless_simd::Level;

use super::check_parameters;
use crate::curve::Curve;
use crate::prelude::*;

fn levels() -> Vec<Level> {
    let best = super::best_level();
    let mut levels = vec![Level::fallback(), best];
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    levels.extend(
        [
            best.as_sse2().map(Level::Sse2),
            best.as_sse4_2().map(Level::Sse4_2),
            best.as_avx2().map(Level::Avx2),
        ]
        .into_iter()
        .flatten(),
    );
    levels
}

fn check_every_level<T: Real, const D: usize>() {
    let mut rng = fastrand::Rng::with_seed(1);
    for (degree, rational) in (0..=11).flat_map(|degree| [(degree, false), (degree, true)]) {
        let count = degree + 6;
        let points: Vec<_> = (0..count).map(|_| [(); D].map(|()| T::of(rng.f64() - 0.5))).collect();
        let mut curve = Curve::<T, D>::clamped(degree, points).unwrap();
        if rational {
            curve = curve
                .with_weights((0..count).map(|_| T::of(0.5 + rng.f64())).collect::<Vec<_>>())
                .unwrap();
        }
        let sorted: Vec<T> = (0..=300).map(|i| T::of(f64::from(i) / 300.0)).collect();
        let (mut shuffled, mut reversed) = (sorted.clone(), sorted.clone());
        rng.shuffle(&mut shuffled);
        reversed.reverse();
        let ends = [1.0, 0.3, 0.0, 0.6, 0.9, 0.0, 1.0].map(T::of);
        let many = shuffled.repeat(2);
        for level in levels() {
            for us in [
                &sorted[..],
                &reversed,
                &shuffled,
                &many,
                &shuffled[..5],
                &shuffled[..35],
                &ends,
                &sorted[..19],
            ] {
                for order in 0..3 {
                    let mut batch = vec![Point::origin(); us.len()];
                    curve.batch_derivatives(level, us, order, &mut batch).unwrap();
                    let within = curve.resolution() * [1.0, 1e2, 1e4][order];
                    for (&u, found) in us.iter().zip(batch) {
                        let error =
                            (found.coords - curve.derivative(u, order).unwrap()).norm().wide();
                        assert!(
                            error <= within,
                            "{level:?}, degree {degree}, order {order}, at {u}: {error}"
                        );
                    }
                }
            }
            let mut bad = sorted.clone();
            bad[rng.usize(..sorted.len())] = T::of(f64::NAN);
            assert!(check_parameters(level, curve.domain(), &bad).is_err());
        }
    }
}

#[test]
fn every_level_agrees_with_single_calls_in_double_precision() {
    check_every_level::<f64, 3>();
}

#[test]
fn every_level_agrees_with_single_calls_in_single_precision() {
    check_every_level::<f32, 2>();
}

#[test]
fn a_curve_beyond_the_caches_agrees_with_single_calls() {
    let mut rng = fastrand::Rng::with_seed(2);
    let curve = Curve::<f64, 3>::clamped(3, (0..40_000).map(|_| [(); 3].map(|()| rng.f64())));
    let curve = curve.unwrap();
    let us: Vec<f64> = (0..101).map(|_| rng.f64()).chain([1.0, 0.0]).collect();
    for (&u, found) in us.iter().zip(curve.eval_many(&us).unwrap()) {
        assert!((found - curve.eval(u).unwrap()).norm() <= curve.resolution(), "at {u}");
    }
}

#[test]
fn sorted_parameters_are_taken_a_span_at_a_time() {
    let curve = Curve::<f64, 3>::clamped(3, (0..7).map(|i| [f64::from(i); 3])).unwrap();
    let us: Vec<f64> = (0..400).map(|i| (f64::from(i) + 0.5) / 400.0).collect();
    let spans = [0, 92, 93, 100, 390].map(|from| curve.span_of_run(&us[from..], 4));
    assert_eq!(spans, [Some(3), Some(3), None, Some(4), None]);
    for level in levels() {
        assert_eq!(curve.fill_run(level, 4, &us[103..], &mut [Point::origin(); 297]), 97);
    }
}
