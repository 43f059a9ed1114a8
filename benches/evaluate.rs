//! The layers of evaluation, by degree and size: span lookup, basis, de Boor's loop and batches.

use std::hint::black_box;
use std::time::Duration;

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use deboor::Curve3;

const COUNT: usize = 10_000;

fn curve(degree: usize, count: usize) -> Curve3 {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut knots: Vec<f64> = (0..=count + degree).map(|_| rng.f64()).collect();
    knots.sort_by(f64::total_cmp);
    Curve3::new(degree, knots, (0..count).map(|_| [rng.f64(), rng.f64(), rng.f64()])).unwrap()
}

fn evaluation(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("evaluate");
    group.sample_size(20).warm_up_time(Duration::from_millis(100));
    group
        .measurement_time(Duration::from_millis(500))
        .throughput(Throughput::Elements(COUNT as u64));
    for (degree, count) in [(1, 100), (2, 100), (3, 100), (5, 100), (9, 100), (3, 100_000)] {
        let (curve, size) = (curve(degree, count), format!("degree {degree}, {count} points"));
        let rational = curve
            .clone()
            .with_weights((0..count).map(|i| [1.0, 1.5][i % 2]).collect::<Vec<_>>())
            .unwrap();
        let sorted: Vec<f64> =
            (0..COUNT).map(|i| curve.domain().at(i as f64 / COUNT as f64)).collect();
        let mut shuffled = sorted.clone();
        fastrand::Rng::with_seed(2).shuffle(&mut shuffled);
        let (knots, mut out) = (curve.knots(), curve.eval_many(&sorted).unwrap());

        let mut bench = |name: &str, work: &mut dyn FnMut()| {
            group.bench_function(BenchmarkId::new(name, &size), |bencher| bencher.iter(&mut *work));
        };
        bench("span", &mut || shuffled.iter().for_each(|&u| _ = black_box(knots.span(u))));
        bench("span_near", &mut || {
            _ = black_box(sorted.iter().try_fold(0, |near, &u| knots.span_near(u, near)))
        });
        bench("basis", &mut || shuffled.iter().for_each(|&u| _ = black_box(curve.basis().eval(u))));
        bench("hot eval", &mut || shuffled.iter().for_each(|&u| _ = black_box(curve.eval(u))));
        bench("hot batch sorted", &mut || curve.eval_into(&sorted, black_box(&mut out)).unwrap());
        bench("hot batch shuffled", &mut || {
            curve.eval_into(&shuffled, black_box(&mut out)).unwrap()
        });
        bench("hot batch rational", &mut || {
            rational.eval_into(&sorted, black_box(&mut out)).unwrap()
        });
        bench("batch derivative", &mut || _ = black_box(curve.derivative_many(&sorted, 1)));
    }
    group.finish();
}

criterion_group!(benches, evaluation);
criterion_main!(benches);
