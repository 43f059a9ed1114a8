//! The parallel forms against the serial ones.

use std::hint::black_box;
use std::time::{Duration, Instant};

use deboor::nalgebra::Translation2;
use deboor::{Curve2, Curve3, intersect, parallel};
use deboor_peers::{Runner, is_test, parameters, race, random_curve, runner};

/// The median time of each runner when it is called again and again. Cores that are kept busy stay
/// awake, and keep the threads that were moved to them.
fn sustained(runners: &mut [Runner; 2]) -> [f64; 2] {
    let spell = Duration::from_millis(if is_test() { 0 } else { 700 });
    let mut laps = [Vec::new(), Vec::new()];
    for side in [0, 1].repeat(3) {
        let began = Instant::now();
        while laps[side].is_empty() || began.elapsed() < spell {
            let start = Instant::now();
            runners[side]();
            laps[side].push(start.elapsed().as_secs_f64() * 1e3);
        }
    }
    laps.map(|mut laps| {
        laps.sort_by(f64::total_cmp);
        laps[laps.len() / 2]
    })
}

fn row(load: &str, mut runners: [Runner; 2]) {
    let ([serial, parallel], in_turns) = (sustained(&mut runners), race(&mut runners));
    let (speed, from_idle) = (serial / parallel, in_turns[0] / in_turns[1]);
    println!("| {load} | {serial:.1} | {parallel:.1} | {speed:.2}× | {from_idle:.2}× |");
}

/// What the machine allows: a straight line, on one thread and on two.
fn floor(us: &[f64]) {
    let line = |us: &[f64], out: &mut [[f64; 3]]| {
        us.iter().zip(black_box(out)).for_each(|(&u, out)| *out = [u, 2.0 * u, 1.0 - u]);
    };
    let ([mut one, mut two], half) = ([(); 2].map(|()| vec![[1.0; 3]; us.len()]), us.len() / 2);
    let in_halves = || {
        let (first, second) = two.split_at_mut(half);
        std::thread::scope(|scope| {
            scope.spawn(|| line(&us[..half], first));
            line(&us[half..], second);
        });
    };
    row(
        "the floor: a line at ten million parameters",
        [runner(|| line(us, &mut one)), runner(in_halves)],
    );
}

fn main() {
    println!(
        "Milliseconds, with {} cores.\n",
        std::thread::available_parallelism().map_or(1, usize::from)
    );
    println!("| load | serial | parallel | speed | from idle |\n{}|", "|---".repeat(5));
    let count = if is_test() { 100_000 } else { 10_000_000 };
    floor(&parameters(count, true));
    let curve: Curve3 = random_curve(3, 100, false, 1);
    for (load, sorted) in
        [("ten million parameters, sorted", true), ("ten million parameters, shuffled", false)]
    {
        let us = parameters(count, sorted);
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
