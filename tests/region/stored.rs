use std::fmt::Write;

use deboor::Region;
use deboor::region::FillRule;
use serde_json::{Value, json};

use crate::common::cases;
use crate::region::OPERATIONS;

/// Checks areas and counts, and leaves the results in a file for a judge to look at more closely.
fn check_all(file: &str, takes_part: fn(&Value) -> bool, at_own_tolerance: bool) {
    let (mut results, mut faults) = (String::new(), Vec::new());
    for (name, case) in cases::load("boolean").into_iter().filter(|(_, case)| takes_part(case)) {
        let rule = if case["rule"] == "nonzero" { FillRule::NonZero } else { FillRule::EvenOdd };
        let (tolerance, mut length) = (case["tolerance"].as_f64().unwrap(), 0.0);
        let [a, b] = ["a", "b"].map(|key| {
            let curves: Vec<_> = case[key]
                .as_array()
                .unwrap()
                .iter()
                .map(|curve| cases::curve(curve).unwrap())
                .collect();
            length += curves.iter().map(|curve| curve.length(tolerance).unwrap()).sum::<f64>();
            if at_own_tolerance {
                Region::new_within(&curves, rule, tolerance)
            } else {
                Region::new(&curves, rule)
            }
            .expect(&name)
        });
        for (op, operation, _) in OPERATIONS {
            let Some(expected) = case["expected"].get(op) else { continue };
            let result = operation(&a, &b).expect(&name);
            let count = result.contours().len();
            if (result.area() - expected["area"].as_f64().unwrap()).abs() > tolerance * length
                || expected["contours"].as_u64().is_some_and(|expected| expected != count as u64)
            {
                faults.push(format!(
                    "{name} {op}: area {} in {count}, not {expected}",
                    result.area()
                ));
            }
            writeln!(
                results,
                "{}",
                json!({"name": name, "op": op, "contours": cases::stored(&result)})
            )
            .unwrap();
        }
    }
    std::fs::write(format!("{}/{file}", env!("CARGO_TARGET_TMPDIR")), results).unwrap();
    assert!(faults.is_empty(), "{} wrong:\n{}", faults.len(), faults.join("\n"));
}

#[test]
fn stored_cases_are_right() {
    check_all("boolean.jsonl", |_| true, true);
}

#[test]
fn stored_cases_that_are_not_drawn_are_right_at_the_default_tolerance() {
    check_all("boolean-default.jsonl", |case| case["family"] != "drawn", false);
}
