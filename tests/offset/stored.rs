//! The stored cases.

use std::fmt::Write;

use deboor::offset::Stroke;
use serde_json::json;

use crate::common::cases;
use crate::offset::level_set::*;

/// Checks areas and counts, and leaves the results in a file for a judge to look at more closely.
#[test]
fn stored_cases_are_right() {
    let (mut results, mut faults) = (String::new(), Vec::new());
    for (name, case) in cases::load("offset") {
        let [distance, tolerance, area, most] =
            ["distance", "tolerance", "area", "max_spans"].map(|key| case[key].as_f64().unwrap());
        let curves = case["curves"].as_array().unwrap().iter();
        let curves: Vec<_> = curves.map(|curve| cases::curve(curve).unwrap()).collect();
        let found = if case["op"] == "stroke" {
            Stroke::new(2.0 * distance).outline(&curves, tolerance)
        } else {
            filled(&curves).offset(distance, tolerance)
        };
        let found = found.expect(&name);
        let [given, outline] = [curves, edges(&found)]
            .map(|all| all.iter().map(|curve| curve.length(tolerance).unwrap()).sum::<f64>());
        let (count, spans) = (found.contours().len(), spans(&found));
        if (found.area() - area).abs() > tolerance * given.max(outline)
            || case["contours"].as_u64().is_some_and(|expected| expected != count as u64)
            || spans as f64 > most
        {
            faults.push(format!("{name}: area {}, {count} contours, {spans} spans", found.area()));
        }
        writeln!(results, "{}", json!({"name": name, "contours": cases::stored(&found)})).unwrap();
    }
    std::fs::write(concat!(env!("CARGO_TARGET_TMPDIR"), "/offset.jsonl"), results).unwrap();
    assert!(faults.is_empty(), "{} wrong:\n{}", faults.len(), faults.join("\n"));
}
