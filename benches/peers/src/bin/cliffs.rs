//! Batches against a loop of single calls, where a vectorised path might fall off a cliff.

use std::hint::black_box;

use deboor::nalgebra::{Point, SVector};
use deboor::{Curve, Real};
use deboor_peers::{parameters, race, random_curve};

/// Nanoseconds a parameter for a batch and for a loop, over 10,000 parameters taken `size` at a time.
fn times<T: Real, const D: usize>(
    curve: &Curve<T, D>,
    size: usize,
    sorted: bool,
    order: usize,
) -> String {
    let mut us = parameters::<T>(10_000, false);
    if sorted {
        us.chunks_mut(size).for_each(|batch| batch.sort_by(|a, b| a.partial_cmp(b).unwrap()));
    }
    let (mut points, mut vectors) = (vec![Point::origin(); size], vec![SVector::zeros(); size]);
    let mut singles = points.clone();
    let batch = || {
        for us in black_box(&us).chunks_exact(size) {
            match order {
                0 => curve.eval_into(us, black_box(&mut points)).unwrap(),
                _ => curve.derivative_into(us, order, black_box(&mut vectors)).unwrap(),
            }
        }
    };
    let single = || {
        for us in black_box(&us).chunks_exact(size) {
            for (&u, out) in us.iter().zip(black_box(&mut singles)) {
                *out = if order == 0 {
                    curve.eval(u).unwrap()
                } else {
                    curve.derivative(u, order).unwrap().into()
                };
            }
        }
    };
    let times = race(&mut [Box::new(batch), Box::new(single)]);
    format!("{:.1} | {:.2}×", times[0] / 1e4, times[1] / times[0])
}

fn row<T: Real, const D: usize>(load: &str, curve: Curve<T, D>, size: usize, order: usize) {
    println!(
        "| {load} | {} | {} |",
        times(&curve, size, true, order),
        times(&curve, size, false, order)
    );
}

fn main() {
    println!(
        "Nanoseconds a parameter with {}, and the speed beside a loop of single calls.\n",
        deboor::curve::instruction_set()
    );
    println!("| load | sorted | | shuffled | |\n{}|", "|---".repeat(5));
    let curve = |degree, rational| random_curve::<f64, 3>(degree, 100, rational, 1);
    for size in [4, 5, 8, 16, 100, 1000] {
        row(&format!("batches of {size}"), curve(3, false), size, 0);
    }
    for degree in 1..=9 {
        row(&format!("degree {degree}"), curve(degree, false), 10_000, 0);
    }
    row("2D", random_curve::<f64, 2>(3, 100, false, 1), 10_000, 0);
    row("`f32`", random_curve::<f32, 3>(3, 100, false, 1), 10_000, 0);
    row("rational", curve(3, true), 10_000, 0);
    row("rational, batches of 16", curve(3, true), 16, 0);
    row("quintic, batches of 4", curve(5, false), 4, 0);
    row("degree 7, batches of 4", curve(7, false), 4, 0);
    row("first derivative, batches of 4", curve(3, false), 4, 1);
    row("first derivative, batches of 16", curve(3, false), 16, 1);
    row("first derivative", curve(3, false), 10_000, 1);
    row("first derivative, rational", curve(3, true), 10_000, 1);
}
