//! Whole-curve edits at sizes ten times apart, whose times should be too.

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use deboor::nalgebra::{Isometry3, Vector3};
use deboor::{Curve, Curve3};

fn edits(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("edit");
    group.sample_size(10).warm_up_time(Duration::from_millis(200));
    group.measurement_time(Duration::from_secs(1));
    for count in [10_000, 100_000, 1_000_000] {
        let angles = (0..count).map(|i| f64::from(i) / 4.0);
        let helix: Curve3 =
            Curve::clamped(3, angles.map(|a| [a.cos(), a.sin(), a / 100.0])).unwrap();
        let middles: Vec<f64> = helix.segments().map(|segment| segment.at(0.5)).collect();
        let (refined, elevated) = (helix.insert_knots(&middles), helix.elevate_degree(1));
        let (refined, elevated) = (refined.unwrap(), elevated.unwrap());
        let (beziers, motion) =
            (helix.to_beziers().unwrap(), Isometry3::new(Vector3::x(), Vector3::z()));

        group.throughput(Throughput::Elements(count as u64));
        let mut bench = |name: &str, edit: &dyn Fn() -> Curve3| {
            group.bench_function(BenchmarkId::new(name, count), |bencher| bencher.iter(edit));
        };
        bench("insert_knots", &|| helix.insert_knots(&middles).unwrap());
        bench("remove_knots", &|| refined.remove_knots(1e-7).unwrap().curve);
        bench("elevate_degree", &|| helix.elevate_degree(1).unwrap());
        bench("reduce_degree", &|| elevated.reduce_degree(1, 1e-7).unwrap());
        bench("to_beziers", &|| helix.to_beziers().unwrap().swap_remove(0));
        bench("from_beziers", &|| Curve::from_beziers(&beziers, 1e-7).unwrap());
        bench("join_many", &|| Curve::join_many(&beziers, 1e-7).unwrap());
        bench("approximate", &|| helix.approximate(2, 1e-4).unwrap());
        bench("transform", &|| helix.transform(&motion).unwrap());
    }
    group.finish();
}

criterion_group!(benches, edits);
criterion_main!(benches);
