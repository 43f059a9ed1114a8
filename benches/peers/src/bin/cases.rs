//! Runs files of intersection cases (see `tests/cases/README.md`). It prints each result as a line
//! of JSON, and on the error stream how the dearest case compares with the median.

use std::time::Instant;

use deboor::Curve;
use serde_json::{Value, json};

fn run<const D: usize>(case: &Value) -> Value {
    let curve =
        |key: &str| serde_json::from_value::<Option<Curve<f64, D>>>(case[key].clone()).unwrap();
    let (a, b, tolerance) = (curve("a").unwrap(), curve("b"), case["tolerance"].as_f64().unwrap());
    let meet = || {
        b.as_ref()
            .map_or_else(
                || a.self_intersect_within(tolerance),
                |b| a.intersect_within(b, tolerance),
            )
            .unwrap()
    };
    let time = |_| {
        let start = Instant::now();
        std::hint::black_box(meet());
        start.elapsed().as_secs_f64()
    };
    let (found, seconds) = (meet(), (0..5).map(time).fold(f64::INFINITY, f64::min));
    let points: Vec<_> = found
        .points
        .iter()
        .map(|hit| {
            let kind = format!("{:?}", hit.contact).to_lowercase();
            json!({"u": hit.u, "v": hit.v, "point": hit.point.coords.as_slice(), "kind": kind})
        })
        .collect();
    let overlaps: Vec<_> =
        found.overlaps.iter().map(|overlap| json!({"u": overlap.u, "v": overlap.v})).collect();
    json!({"name": case["name"], "points": points, "overlaps": overlaps, "seconds": seconds})
}

fn main() {
    let mut times = Vec::new();
    for path in std::env::args().skip(1) {
        for line in std::fs::read_to_string(path).unwrap().lines() {
            let case: Value = serde_json::from_str(line).unwrap();
            let result =
                if case["a"]["points"][0][2].is_null() { run::<2>(&case) } else { run::<3>(&case) };
            times.push((result["seconds"].as_f64().unwrap() * 1e6, case["name"].to_string()));
            println!("{result}");
        }
    }
    times.sort_by(|a, b| a.0.total_cmp(&b.0));
    if let (Some((median, _)), Some((dearest, name))) = (times.get(times.len() / 2), times.last()) {
        eprintln!(
            "{} cases: the median takes {median:.1} µs, and {name} {:.0} times that",
            times.len(),
            dearest / median
        );
    }
}
