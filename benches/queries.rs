//! Measuring and intersecting, at sizes ten times apart.

use std::hint::black_box;
use std::time::Duration;

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use deboor::Curve2;
use deboor::intersect::Line;

fn wave(count: usize, seed: u64) -> Curve2 {
    let mut rng = fastrand::Rng::with_seed(seed);
    Curve2::clamped(3, (0..count).map(|i| [i as f64, rng.f64()])).unwrap()
}

fn queries(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("queries");
    group.sample_size(10).warm_up_time(Duration::from_millis(200));
    group.measurement_time(Duration::from_secs(1));
    for count in [1_000, 10_000, 100_000] {
        let (curve, other) = (wave(count, 1), wave(count, 2));
        let (index, table) = (curve.closest_point_index(), curve.length_table(1e-6).unwrap());
        let (point, line) =
            ([count as f64 / 3.0, 2.0].into(), Line::new([0.0, 0.5], [1.0, 0.0]).unwrap());
        let mut bench = |name: &str, work: &dyn Fn()| {
            group.bench_function(BenchmarkId::new(name, count), |bencher| bencher.iter(work));
        };
        bench("bounds", &|| _ = black_box(curve.bounds()));
        bench("length", &|| _ = black_box(curve.length(1e-6)));
        bench("parameter at a length, by table", &|| {
            _ = black_box(table.parameter_at(black_box(321.0)))
        });
        bench("closest point", &|| _ = black_box(curve.closest_point(&point)));
        bench("closest point, by index", &|| _ = black_box(index.closest_point(black_box(&point))));
        bench("flatten", &|| _ = black_box(curve.flatten(1e-3)));
        bench("inflections", &|| _ = black_box(curve.inflections()));
        bench("intersect", &|| _ = black_box(curve.intersect(&other)));
        bench("intersect a copy", &|| _ = black_box(curve.intersect(&curve)));
        bench("intersect a line", &|| _ = black_box(curve.intersect_line(&line)));
        bench("self_intersect", &|| _ = black_box(curve.self_intersect()));
    }
    group.finish();
}

criterion_group!(benches, queries);
criterion_main!(benches);
