//! Batches against a loop of single calls, where a vectorised path might fall off a cliff.

use std::hint::black_box;

use deboor::nalgebra::{Point, SVector};
use deboor::{Curve, Real};
use deboor_peers::{parameters, race, random_curve, runner};

/// Sizes that fill vectors, and sizes that leave the most over.
const SHORT: [usize; 6] = [4, 5, 7, 16, 17, 100];

/// Nanoseconds a parameter for a batch, and its speed beside a loop, over 10,000 parameters taken
/// `size` at a time.
fn times<T: Real, const D: usize>(
    curve: &Curve<T, D>,
    size: usize,
    sorted: bool,
    order: usize,
) -> [f64; 2] {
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
    [times[0] / 1e4, times[1] / times[0]]
}

fn row<T: Real, const D: usize>(load: &str, curve: Curve<T, D>, size: usize, order: usize) {
    let cells = [true, false].map(|sorted| times(&curve, size, sorted, order));
    let cells = cells.map(|[time, speed]| format!("{time:.1} | {speed:.2}×"));
    println!("| {load} | {} |", cells.join(" | "));
}

fn short_row<T: Real, const D: usize>(load: &str, rational: bool, order: usize) {
    let cell = |degree| {
        let curve = random_curve::<T, D>(degree, 100, rational, 1);
        let speeds = SHORT.map(|size| times(&curve, size, false, order)[1]);
        format!("{:.2}×", speeds.into_iter().fold(f64::INFINITY, f64::min))
    };
    println!("| {load} | {} |", (1..=9).map(cell).collect::<Vec<_>>().join(" | "));
}

/// Nanoseconds for one point and for one first derivative, at sorted parameters, by degree.
fn single_calls() {
    const DEGREES: [usize; 9] = [1, 2, 3, 5, 7, 8, 9, 10, 16];
    let header = DEGREES.map(|degree| degree.to_string()).join(" | ");
    println!("Nanoseconds a single call.\n\n| degree | {header} |\n{}|", "|---".repeat(10));
    let us = &parameters::<f64>(10_000, true);
    for (load, rational) in [("", false), (", rational", true)] {
        let curves = DEGREES.map(|degree| random_curve::<f64, 3>(degree, 100, rational, 1));
        let runners = curves.iter().flat_map(|curve| {
            [
                runner(move || us.iter().for_each(|&u| _ = black_box(curve.eval(u).unwrap()))),
                runner(move || {
                    us.iter().for_each(|&u| _ = black_box(curve.derivative(u, 1).unwrap()))
                }),
            ]
        });
        let times = race(&mut runners.collect::<Vec<_>>());
        for (first, call) in ["`eval`", "`derivative`"].into_iter().enumerate() {
            let cells =
                times[first..].iter().step_by(2).map(|time| format!(" {:.0} |", time / 1e4));
            println!("| {call}{load} |{}", cells.collect::<String>());
        }
    }
    println!();
}

fn main() {
    single_calls();
    println!(
        "Nanoseconds a parameter with {}, and the speed beside a loop of single calls.\n",
        deboor::curve::instruction_set()
    );
    println!("| load | sorted | | shuffled | |\n{}|", "|---".repeat(5));
    let curve = |degree, rational| random_curve::<f64, 3>(degree, 100, rational, 1);
    for size in [4, 16, 100, 1000] {
        row(&format!("batches of {size}"), curve(3, false), size, 0);
    }
    for degree in 1..=9 {
        row(&format!("degree {degree}"), curve(degree, false), 10_000, 0);
    }
    row("2D", random_curve::<f64, 2>(3, 100, false, 1), 10_000, 0);
    row("`f32`", random_curve::<f32, 3>(3, 100, false, 1), 10_000, 0);
    row("rational", curve(3, true), 10_000, 0);
    row("first derivative", curve(3, false), 10_000, 1);
    row("first derivative, rational", curve(3, true), 10_000, 1);

    println!("\nThe least speed of batches of {SHORT:?} parameters, beside a loop.\n");
    println!("| degree | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 |\n{}|", "|---".repeat(10));
    short_row::<f64, 3>("points", false, 0);
    short_row::<f64, 3>("rational", true, 0);
    short_row::<f32, 2>("2D, `f32`", false, 0);
    short_row::<f64, 3>("first derivative", false, 1);
    short_row::<f64, 3>("first derivative, rational", true, 1);
}
