//! The stored cases.

use std::fmt::Write;
use std::time::Instant;

use deboor::intersect::{Contact, Plane};
use deboor::surface::{Intersection, Piercings};
use deboor::{Curve, Result, Surface3};
use serde_json::{Value, json};

use crate::common::cases;

pub fn surface(stored: &Value) -> Surface3 {
    let rows = |key: &str| stored[key].as_array().into_iter().flatten();
    let points = rows("points")
        .map(|row| Vec::from_iter(row.as_array().unwrap().iter().map(cases::point::<f64, 3>)));
    let degrees = [0, 1].map(|side| stored["degrees"][side].as_u64().unwrap() as usize);
    let [u, v] = [0, 1].map(|side| cases::numbers(&stored["knots"][side]));
    let surface = Surface3::new(degrees, u, v, Vec::from_iter(points)).unwrap();
    let weights: Vec<Vec<f64>> = rows("weights").map(cases::numbers).collect();
    if weights.is_empty() { surface } else { surface.with_weights(weights).unwrap() }
}

fn curve<const D: usize>(curve: &Curve<f64, D>) -> Value {
    let points: Vec<_> =
        curve.control_points().iter().map(|point| point.coords.as_slice().to_vec()).collect();
    json!({"degree": curve.degree(), "knots": curve.knots().to_vec(), "points": points, "weights": curve.weights()})
}

fn of_surfaces(found: &Intersection<f64>) -> Value {
    let branches = found.branches.iter().map(|own| json!({"curve": curve(&own.curve), "on_a": curve(&own.on[0]), "on_b": curve(&own.on[1])}));
    let points = found.points.iter().map(|touch| json!({"point": touch.point.coords.as_slice()}));
    json!({"branches": Value::from_iter(branches), "points": Value::from_iter(points), "overlap": found.shares_area})
}

fn of_curve(found: &Piercings<f64>) -> Value {
    let points = found.points.iter().map(|own| {
        let kind = if own.contact == Contact::Tangent { "tangent" } else { "transversal" };
        json!({"point": own.point.coords.as_slice(), "u": own.u, "kind": kind})
    });
    let stretches = found.overlaps.iter().map(|range| json!([range.start(), range.end()]));
    json!({"points": Value::from_iter(points), "stretches": Value::from_iter(stretches)})
}

/// The result as the judge reads it, and the length of its branches.
fn solve(case: &Value) -> Result<(Value, f64)> {
    let (a, b, tolerance) = (surface(&case["a"]), &case["b"], case["tolerance"].as_f64().unwrap());
    let (other, given) =
        (b.get("surface").map(surface), b.get("curve").map(cases::curve::<f64, 3>));
    let began = Instant::now();
    let timed = |mut result: Value, took: std::time::Duration| {
        result["ms"] = json!(took.as_secs_f64() * 1e3);
        result
    };
    if let Some(given) = given {
        let found = a.intersect_curve(&given?, tolerance)?;
        let took = began.elapsed();
        return Ok((timed(of_curve(&found), took), 0.0));
    }
    let found = match other {
        Some(other) => a.intersect(&other, tolerance)?,
        None => {
            let [origin, normal] =
                ["origin", "normal"].map(|key| cases::point::<f64, 3>(&b["plane"][key]));
            a.intersect_plane(&Plane::new(origin, normal.coords)?, tolerance)?
        }
    };
    let took = began.elapsed();
    let length =
        found.branches.iter().map(|branch| branch.curve.length(tolerance)).sum::<Result<f64>>()?;
    Ok((timed(of_surfaces(&found), took), length))
}

/// Checks lengths and counts, and leaves the results in a file for a judge to look at more closely.
#[test]
fn stored_cases_are_right() {
    let (mut results, mut faults) = (String::new(), Vec::new());
    for (name, case) in cases::load("section") {
        let (mut result, length) =
            solve(&case).unwrap_or_else(|error| (json!({"error": error.to_string()}), f64::NAN));
        let count = |of: &Value, key: &str| of[key].as_array().map_or(0, Vec::len);
        let expected = case["length"].as_f64().unwrap_or(0.0);
        let slack = 2e-5 * expected
            + 8.0 * case["radius"].as_f64().unwrap() * case["components"].as_f64().unwrap_or(0.0);
        let is_right = match case["overlap"] == true {
            true => result["overlap"] == true,
            false => {
                result["overlap"] != true
                    && (length - expected).abs() <= slack
                    && ["points", "stretches"]
                        .iter()
                        .all(|key| count(&result, key) == count(&case, key))
            }
        };
        faults.extend(
            (!is_right).then(|| {
                format!("{name}: length {length}, {} {}", result["points"], result["error"])
            }),
        );
        result["name"] = json!(name);
        writeln!(results, "{result}").unwrap();
    }
    std::fs::write(concat!(env!("CARGO_TARGET_TMPDIR"), "/section.jsonl"), results).unwrap();
    assert!(faults.is_empty(), "{} wrong:\n{}", faults.len(), faults.join("\n"));
}
