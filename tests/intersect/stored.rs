use deboor::intersect::Contact;
use serde_json::Value;

use crate::common::cases;
use crate::intersect::judge::{Expected, Judge};

/// Judges a case at its own tolerance times `factor`, or at the default tolerance.
fn fault<const D: usize>(case: &Value, factor: Option<f64>) -> Option<String> {
    let curve =
        |key: &str| (!case[key].is_null()).then(|| cases::curve::<f64, D>(&case[key]).unwrap());
    let (a, b, tolerance) = (curve("a").unwrap(), curve("b"), case["tolerance"].as_f64().unwrap());
    let found = match (&b, factor) {
        (Some(b), Some(factor)) => a.intersect_within(b, tolerance * factor),
        (Some(b), None) => a.intersect(b),
        (None, Some(factor)) => a.self_intersect_within(tolerance * factor),
        (None, None) => a.self_intersect(),
    };
    let expected = |point: &Value| Expected {
        parameters: ["u", "v"].map(|key| point[key].as_f64().unwrap()),
        point: cases::point(&point["point"]),
        contact: point["kind"]
            .as_str()
            .map(|kind| if kind == "tangent" { Contact::Tangent } else { Contact::Transversal }),
        radius: point["radius"].as_f64().unwrap(),
    };
    let points: Vec<_> = case["points"].as_array().unwrap().iter().map(expected).collect();
    let ranges =
        |overlap: &Value| ["u", "v"].map(|key| cases::numbers(&overlap[key]).try_into().unwrap());
    let overlaps: Vec<_> = case["overlaps"].as_array().unwrap().iter().map(ranges).collect();
    let judge = Judge { curves: [&a, b.as_ref().unwrap_or(&a)], alone: b.is_none(), tolerance };
    found.map_or_else(
        |error| Some(error.to_string()),
        |found| judge.fault(&found, &points, &overlaps),
    )
}

fn check_all(factor: Option<f64>, in_space: bool) {
    let faults: Vec<String> = cases::load("intersect")
        .iter()
        .filter_map(|(name, case)| {
            let plane = !in_space && cases::dimension(&case["a"]) == 2;
            Some(format!(
                "{name}: {}",
                if plane { fault::<2>(case, factor) } else { fault::<3>(case, factor) }?
            ))
        })
        .collect();
    assert!(faults.is_empty(), "{} wrong:\n{}", faults.len(), faults.join("\n"));
}

#[test]
fn stored_cases_are_right() {
    check_all(Some(1.0), false);
}

#[test]
fn stored_cases_are_right_at_the_default_tolerance() {
    check_all(None, false);
}

#[test]
fn stored_cases_are_right_in_space_and_at_other_tolerances() {
    check_all(Some(1.0), true);
    check_all(Some(0.1), false);
    check_all(Some(2.0), false);
}
