//! Interpolation and least squares of cubics in space, from a thousand points to a million.

use std::hint::black_box;
use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput};
use deboor::fit::{Interpolation, LeastSquares, Parameters};
use deboor::{Curve, Curve3};

type Points<'a> = std::iter::Copied<std::slice::Iter<'a, [f64; 3]>>;

/// A winding path with about 60 points to a turn, so that its detail grows with its size.
fn path(count: usize) -> Vec<[f64; 3]> {
    let point = |t: f64| [t.cos() + 0.1 * t, t.sin(), (0.37 * t).sin()];
    (0..count).map(|i| point(i as f64 / 10.0)).collect()
}

fn family(criterion: &mut Criterion, name: &str, make: impl Fn(Points) -> deboor::Result<Curve3>) {
    let mut group = criterion.benchmark_group(name);
    group.sampling_mode(SamplingMode::Flat);
    for count in [1000, 100_000, 1_000_000] {
        let points = path(count);
        group.throughput(Throughput::Elements(count as u64));
        group.bench_function(BenchmarkId::from_parameter(count), |bencher| {
            bencher.iter(|| make(black_box(&points).iter().copied()).unwrap());
        });
    }
    group.finish();
}

fn main() {
    let criterion = &mut Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(500))
        .configure_from_args();
    let (closed, near) = (Interpolation::new(3).closed(), LeastSquares::new(3));
    let smooth = near.clone().smoothing(1e-4);
    let tenth = |near: &LeastSquares<f64>, points: Points| {
        let count = points.len() / 10;
        Ok(near.fit(points, count)?.curve)
    };
    family(criterion, "interpolate", |points| Curve::interpolate(3, points));
    family(criterion, "interpolate_closed", |points| Ok(closed.fit(points)?.curve));
    family(criterion, "catmull_rom", |points| Curve::catmull_rom(Parameters::Centripetal, points));
    family(criterion, "least_squares", |points| tenth(&near, points));
    family(criterion, "smoothing", |points| tenth(&smooth, points));
    family(criterion, "fit_within", |points| Ok(near.fit_within(points, 1e-3)?.curve));
    criterion.final_summary();
}
