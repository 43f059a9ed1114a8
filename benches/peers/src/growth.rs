//! How time and memory grow with the size of a load.

use std::time::Instant;

use peak_alloc::PeakAlloc;

use crate::{Runner, is_test};

/// The best of three times in milliseconds, and the peak memory in megabytes.
pub fn cost(memory: &PeakAlloc, work: &mut Runner) -> [f64; 2] {
    let before = memory.current_usage();
    memory.reset_peak_usage();
    let time = |_| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64() * 1e3
    };
    [(0..3).map(time).fold(f64::INFINITY, f64::min), (memory.peak_usage() - before) as f64 / 1e6]
}

/// Prints the cost of some loads of `count` units, and how it compares with that of a tenth.
pub fn growth_table(
    memory: &PeakAlloc,
    unit: &str,
    count: usize,
    loads: impl Fn(usize) -> Vec<(&'static str, Runner<'static>)>,
) {
    let count = if is_test() { 1000 } else { count };
    let rule = "|---".repeat(6);
    println!(
        "| operation | {unit} | ms | MB | time beside a tenth | memory beside a tenth |\n{rule}|"
    );
    for ((_, mut small), (name, mut large)) in loads(count / 10).into_iter().zip(loads(count)) {
        let (small, [time, peak]) = (cost(memory, &mut small), cost(memory, &mut large));
        let growth = [time / small[0], if peak == small[1] { 1.0 } else { peak / small[1] }];
        println!(
            "| {name} | {count} | {time:.1} | {peak:.1} | {:.1}× | {:.1}× |",
            growth[0], growth[1]
        );
    }
}
