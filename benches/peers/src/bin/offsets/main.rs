//! Offsets, strokes and simplification.
//!
//! - `offsets` races the peers on built-in shapes, and `offsets FILE...` on the cases of some files.
//! - `offsets --solve CRATE FILE...` prints each case's result as a line of JSON.
//! - `offsets --pens FILE` prints the outline of each stroke of `resvg_strokes.py` as SVG path data.

mod solvers;

use std::f64::consts::TAU;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

use deboor::arcs::Segment;
use deboor::io::svg::{read_path, write_path};
use deboor::offset::{Cap, Join, Stroke};
use deboor::{Curve2, Domain};
use deboor_peers::{is_test, race, random_curve, runner, to_kurbo};
use kurbo::simplify::{SimplifyOptLevel, SimplifyOptions, simplify_bezpath};
use serde_json::{Value, json};
use solvers::Job;

fn lines(paths: &[String]) -> Vec<Value> {
    let texts: Vec<_> = paths.iter().map(|path| std::fs::read_to_string(path).unwrap()).collect();
    texts
        .iter()
        .flat_map(|text| text.lines())
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

fn job(case: &Value) -> Job {
    let [distance, tolerance] = ["distance", "tolerance"].map(|key| case[key].as_f64().unwrap());
    let curves = serde_json::from_value(case["curves"].clone()).unwrap();
    Job { curves, stroke: case["op"] == "stroke", distance, tolerance }
}

fn solve(name: &str, case: &Value) -> Value {
    let job = job(case);
    let Ok((mut work, Some(contours))) = catch_unwind(AssertUnwindSafe(|| job.solver(name))) else {
        return json!({"name": case["name"], "error": "no result"});
    };
    let start = Instant::now();
    work();
    let seconds = start.elapsed().as_secs_f64();
    json!({"name": case["name"], "contours": contours, "seconds": seconds, "raw": name == "curvo"})
}

fn pen(case: &Value) -> String {
    let number = |key: &str| case[key].as_f64().unwrap();
    let join = match case["join"].as_str() {
        Some("miter") => Join::Miter(number("limit")),
        Some("bevel") => Join::Bevel,
        _ => Join::Round,
    };
    let cap = match case["cap"].as_str() {
        Some("butt") => Cap::Butt,
        Some("square") => Cap::Square,
        _ => Cap::Round,
    };
    let pattern: Vec<f64> = serde_json::from_value(case["dashes"].clone()).unwrap();
    let pen = Stroke::new(number("width")).join(join).cap(cap).dashes(pattern, number("phase"));
    let region = pen.outline(&read_path(case["path"].as_str().unwrap()).unwrap(), 1e-2).unwrap();
    region.contours().iter().map(|c| write_path(&c.to_curve().unwrap(), 1e-3).unwrap()).collect()
}

/// A closed outline of `count` lines and arcs, from the radius and the bulge at each index and angle.
fn outline(count: usize, distance: f64, mut at: impl FnMut(usize, f64) -> (f64, f64)) -> Job {
    let angles = (0..count).map(|i| (i, i as f64 * TAU / count as f64));
    let vertices: Vec<_> = angles
        .map(|(i, a)| (a, at(i, a)))
        .map(|(a, (r, bulge))| ([r * a.cos(), r * a.sin()], bulge))
        .collect();
    let segment = |i: usize| Segment {
        start: vertices[i].0.into(),
        end: vertices[(i + 1) % count].0.into(),
        bulge: vertices[i].1,
    };
    let edges: Vec<_> = (0..count).map(|i| segment(i).to_curve().unwrap()).collect();
    Job {
        curves: vec![Curve2::from_beziers(&edges, 1e-9).unwrap()],
        stroke: false,
        distance,
        tolerance: 1e-3,
    }
}

fn shapes(count: usize) -> [(&'static str, Job); 5] {
    let (step, mut random) = (TAU * 100.0 / count as f64, fastrand::Rng::with_seed(1));
    let tooth =
        |i: usize, _| (100.0 + [0.0, 2.0, 2.0, 0.0][i % 4] * step, [0.0, 0.3, 0.0, -0.2][i % 4]);
    let flower = |a: f64| 100.0 + 20.0 * (7.0 * a).sin();
    [
        ("gear, by a third of an edge", outline(count, step / 3.0, tooth)),
        ("gear, by a tenth of its radius", outline(count, 10.0, tooth)),
        ("flattened flower, grown by a tenth", outline(count, 10.0, |_, a| (flower(a), 0.0))),
        ("flattened flower, shrunk by a fifth", outline(count, -20.0, |_, a| (flower(a), 0.0))),
        (
            "rough flower, grown by a tenth",
            outline(count, 10.0, |_, a| (flower(a) + step * random.f64(), 0.0)),
        ),
    ]
}

/// The time in milliseconds and the number of spans of each solver.
fn contest<const N: usize>(job: &Job, names: [&str; N]) -> [(f64, usize); N] {
    let (mut runners, results): (Vec<_>, Vec<_>) =
        names.iter().map(|name| job.solver(name)).unzip();
    let times = race(&mut runners);
    let spans =
        |i: usize| results[i].iter().flatten().flatten().map(|edge| edge.segments().count()).sum();
    std::array::from_fn(|i| (times[i] / 1e6, spans(i)))
}

fn race_parts() {
    println!(
        "| shape | edges | ms | spans | cavalier ms | spans | over cavalier | over a tenth as many |\n|---|---|---|---|---|---|---|---|"
    );
    let counts: &[usize] = if is_test() { &[100] } else { &[100, 1000, 10_000] };
    for index in 0..5 {
        let mut before = f64::NAN;
        for &count in counts {
            let (name, job) = &shapes(count)[index];
            let [(ours, spans), (theirs, their_spans)] = contest(job, ["offset alone", "cavalier"]);
            let growth = ours / std::mem::replace(&mut before, ours);
            let growth = if growth.is_nan() { String::new() } else { format!("{growth:.1}×") };
            println!(
                "| {name} | {count} | {ours:.3} | {spans} | {theirs:.3} | {their_spans} | {:.2}× | {growth} |",
                ours / theirs
            );
        }
    }
}

fn race_cases(cases: &[Value]) {
    println!(
        "\n| case | ms | spans | kurbo and linesweeper ms | spans | ahead by |\n|---|---|---|---|---|---|"
    );
    for case in cases {
        let [(ours, spans), (theirs, their_spans)] = contest(&job(case), ["deboor", "kurbo"]);
        println!(
            "| {} | {ours:.3} | {spans} | {theirs:.3} | {their_spans} | {:.2}× |",
            case["name"].as_str().unwrap(),
            theirs / ours
        );
    }
}

fn race_simplify() {
    println!(
        "\n| `simplify` | tolerance | spans | ms | kurbo | ms | kurbo, optimising | ms |\n|---|---|---|---|---|---|---|---|"
    );
    let spiral = Curve2::from_fn(
        Domain::new(0.0, 30.0).unwrap(),
        |u| [u * u.cos() / 30.0, u * u.sin() / 30.0],
        1e-8,
    );
    let scribble = random_curve::<f64, 2>(5, 30, false, 1).approximate(3, 1e-7);
    for (name, curve) in [("spiral", spiral.unwrap()), ("scribble", scribble.unwrap())] {
        let spans = curve.to_beziers().unwrap();
        let path =
            kurbo::BezPath::from_path_segments(spans.iter().map(|span| to_kurbo(span).into()));
        for tolerance in [1e-3, 1e-5].into_iter().take(if is_test() { 1 } else { 2 }) {
            let ours = || curve.simplify(3, tolerance).unwrap().segments().count();
            let theirs = |level| {
                simplify_bezpath(&path, tolerance, &SimplifyOptions::default().opt_level(level))
                    .segments()
                    .count()
            };
            let (quick, best) =
                (|| theirs(SimplifyOptLevel::Subdivide), || theirs(SimplifyOptLevel::Optimize));
            let times = race(&mut [runner(ours), runner(quick), runner(best)]);
            let cells = [ours(), quick(), best()]
                .into_iter()
                .zip(times)
                .map(|(count, time)| format!(" {count} | {:.1} |", time / 1e6));
            println!(
                "| {name} of {} spans | {tolerance:e} |{}",
                spans.len(),
                cells.collect::<String>()
            );
        }
    }
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|a| a != "--test").collect();
    match arguments.first().map(String::as_str) {
        Some("--solve") => lines(&arguments[2..])
            .iter()
            .for_each(|case| println!("{}", solve(&arguments[1], case))),
        Some("--pens") => lines(&arguments[1..]).iter().for_each(|case| println!("{}", pen(case))),
        Some(_) => race_cases(&lines(&arguments)),
        None => {
            race_parts();
            race_simplify();
        }
    }
}
