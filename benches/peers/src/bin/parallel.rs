//! The parallel forms against the serial ones.

use std::hint::black_box;

use deboor::nalgebra::Translation2;
use deboor::{Curve2, Curve3, intersect, parallel};
use deboor_peers::{Runner, is_test, parameters, race, random_curve, runner};

fn row(load: &str, mut runners: [Runner; 2]) {
    let times = race(&mut runners);
    println!(
        "| {load} | {:.2} | {:.2} | {:.2}× |",
        times[0] / 1e6,
        times[1] / 1e6,
        times[0] / times[1]
    );
}

fn main() {
    println!(
        "Milliseconds, with {} cores.\n",
        std::thread::available_parallelism().map_or(1, usize::from)
    );
    println!("| load | serial | parallel | speed |\n{}|", "|---".repeat(4));
    let curve: Curve3 = random_curve(3, 100, false, 1);
    for (load, sorted) in
        [("ten million parameters, sorted", true), ("ten million parameters, shuffled", false)]
    {
        let us = parameters(if is_test() { 100_000 } else { 10_000_000 }, sorted);
        let [mut one, mut many] = [(); 2].map(|()| curve.eval_many(&us).unwrap());
        row(
            load,
            [
                runner(|| curve.eval_into(&us, black_box(&mut one))),
                runner(|| curve.par_eval_into(&us, black_box(&mut many))),
            ],
        );
    }
    let mut rng = fastrand::Rng::with_seed(1);
    let mut scattered = |seed| {
        random_curve(3, 10, false, seed)
            .transform(&Translation2::new(15.0 * rng.f64(), 15.0 * rng.f64()))
    };
    let curves: Vec<Curve2> = (0..2000).map(|seed| scattered(seed).unwrap()).collect();
    row(
        "all pairs of 2,000 curves",
        [runner(|| intersect::all_pairs(&curves)), runner(|| parallel::all_pairs(&curves))],
    );
}
