//! Offsets, strokes and simplification.
//!
//! - `offsets` races the peers on built-in shapes, and `offsets FILE...` on the cases of some files.
//! - `offsets --solve CRATE FILE...` prints each case's result as a line of JSON.
//! - `offsets --pens FILE` prints the outline of each stroke of `resvg_strokes.py` as SVG path data.

mod races;
mod solvers;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

use deboor::io::svg::{read_path, write_path};
use deboor::offset::{Cap, Join, Stroke};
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

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|a| a != "--test").collect();
    match arguments.first().map(String::as_str) {
        Some("--solve") => lines(&arguments[2..])
            .iter()
            .for_each(|case| println!("{}", solve(&arguments[1], case))),
        Some("--pens") => lines(&arguments[1..]).iter().for_each(|case| println!("{}", pen(case))),
        Some(_) => {
            races::begin_kurbo_table();
            for case in lines(&arguments) {
                races::beside_kurbo(case["name"].as_str().unwrap(), &[job(&case)]);
            }
        }
        None => {
            races::glyphs();
            races::parts();
            races::growth();
            races::simplify();
        }
    }
}
