//! What the races share: the clock and the loads.

mod growth;

use std::hint::black_box;
use std::time::{Duration, Instant};

use deboor::Curve;
use deboor::nalgebra::{Point3, Point4};

pub use growth::{cost, growth_table};

/// One piece of work to time.
pub type Runner<'a> = Box<dyn FnMut() + 'a>;

/// Boxes `work` so that the compiler cannot discard its result.
pub fn runner<'a, R>(mut work: impl FnMut() -> R + 'a) -> Runner<'a> {
    Box::new(move || drop(black_box(work())))
}

/// The median time of each runner, in nanoseconds a call. They take turns, so that a noisy moment
/// hurts all alike. With `--test` among the arguments there is only one turn.
pub fn race(runners: &mut [Runner]) -> Vec<f64> {
    const SHORTEST_LAP: Duration = Duration::from_micros(300);
    let budget = Duration::from_millis(if is_test() { 0 } else { 150 * runners.len() as u64 });
    let (mut laps, mut calls) = (vec![Vec::new(); runners.len()], vec![1; runners.len()]);
    let (began, mut turns) = (Instant::now(), 0);
    while turns < if is_test() { 1 } else { 5 } || began.elapsed() < budget {
        for ((runner, laps), calls) in runners.iter_mut().zip(&mut laps).zip(&mut calls) {
            // A short call is run once untimed, so that none pays for the caches of the one before.
            if laps.last().is_some_and(|&lap| lap < 2e7) {
                runner();
            }
            let start = Instant::now();
            (0..*calls).for_each(|_| runner());
            let lap = start.elapsed();
            laps.push(lap.as_secs_f64() * 1e9 / f64::from(*calls));
            *calls *= if lap < SHORTEST_LAP { 2 } else { 1 };
        }
        turns += 1;
    }
    laps.iter_mut().for_each(|laps| laps.sort_by(f64::total_cmp));
    laps.iter().map(|laps| laps[laps.len() / 2]).collect()
}

/// Whether this run only checks that everything works.
pub fn is_test() -> bool {
    std::env::args().any(|argument| argument == "--test")
}

/// A clamped curve on [0, 1] with uneven knots and control points in the unit cube.
pub fn random_curve<T: deboor::Real, const D: usize>(
    degree: usize,
    count: usize,
    rational: bool,
    seed: u64,
) -> Curve<T, D> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut breaks = vec![0.0];
    (degree..count).for_each(|_| breaks.push(breaks[breaks.len() - 1] + 0.1 + rng.f64()));
    let scalar = |value: f64| T::from_f64(value).unwrap();
    let knot = |i: usize| scalar(breaks[i.clamp(degree, count) - degree] / breaks[count - degree]);
    let knots: Vec<T> = (0..=count + degree).map(knot).collect();
    let points: Vec<_> = (0..count).map(|_| [(); D].map(|()| scalar(rng.f64()))).collect();
    let curve = Curve::new(degree, knots, points).unwrap();
    let weights: Vec<T> = (0..count).map(|_| scalar(0.5 + 1.5 * rng.f64())).collect();
    if rational { curve.with_weights(weights).unwrap() } else { curve }
}

/// `count` parameters spread over [0, 1), in order or shuffled.
pub fn parameters<T: deboor::Real>(count: usize, sorted: bool) -> Vec<T> {
    let mut us: Vec<T> =
        (0..count).map(|i| T::from_f64(i as f64 / count as f64).unwrap()).collect();
    if !sorted {
        fastrand::Rng::with_seed(7).shuffle(&mut us);
    }
    us
}

/// The control points times their weights, with the weights.
pub fn homogeneous<const D: usize>(curve: &Curve<f64, D>) -> impl Iterator<Item = ([f64; D], f64)> {
    curve.control_points().iter().enumerate().map(|(index, point)| {
        let weight = curve.weights().map_or(1.0, |weights| weights[index]);
        ((point * weight).into(), weight)
    })
}

pub fn to_curvo2(curve: &Curve<f64, 2>) -> curvo::prelude::NurbsCurve2D<f64> {
    let points = homogeneous(curve).map(|([x, y], w)| Point3::new(x, y, w)).collect();
    curvo::prelude::NurbsCurve::try_new(curve.degree(), points, curve.knots().to_vec()).unwrap()
}

pub fn to_curvo3(curve: &Curve<f64, 3>) -> curvo::prelude::NurbsCurve3D<f64> {
    let points = homogeneous(curve).map(|([x, y, z], w)| Point4::new(x, y, z, w)).collect();
    curvo::prelude::NurbsCurve::try_new(curve.degree(), points, curve.knots().to_vec()).unwrap()
}

/// A single cubic.
pub fn to_kurbo(curve: &Curve<f64, 2>) -> kurbo::CubicBez {
    let point = |i: usize| (curve.control_points()[i].x, curve.control_points()[i].y);
    kurbo::CubicBez::new(point(0), point(1), point(2), point(3))
}

/// A cubic that moves along x and waves at random in y.
pub fn wavy_curve(count: usize, seed: u64) -> Curve<f64, 2> {
    let mut rng = fastrand::Rng::with_seed(seed);
    Curve::clamped(3, (0..count).map(|i| [i as f64, 2.0 * rng.f64() - 1.0])).unwrap()
}
