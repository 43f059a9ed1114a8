//! The stored cases; see `tests/cases/README.md`.

use std::path::{Path, PathBuf};
use std::{collections::BTreeMap, env, fs};

use deboor::nalgebra::Point;
use deboor::{Curve, Real, Region};
use serde_json::{Value, json};

/// The folder of other people's test data, if one is given.
fn external_data() -> Option<PathBuf> {
    env::var_os("DEBOOR_TEST_DATA").map(PathBuf::from)
}

/// The folder of other people's drawings in one format. A test that calls this is `#[ignore]`d.
pub fn external_drawings(format: &str) -> PathBuf {
    external_data().expect("DEBOOR_TEST_DATA is not set").join("files").join(format)
}

/// Every case of one kind, by name.
pub fn load(kind: &str) -> BTreeMap<String, Value> {
    let own = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests");
    let mut cases = BTreeMap::new();
    for root in [Some(own), external_data()].into_iter().flatten() {
        let files =
            fs::read_dir(root.join("cases").join(kind)).unwrap().map(|file| file.unwrap().path());
        for file in files.filter(|file| file.extension().is_some_and(|kind| kind == "jsonl")) {
            for line in fs::read_to_string(file).unwrap().lines() {
                let case: Value = serde_json::from_str(line).unwrap();
                cases.insert(case["name"].as_str().unwrap().to_owned(), case);
            }
        }
    }
    assert!(!cases.is_empty());
    cases
}

pub fn numbers<T: Real>(list: &Value) -> Vec<T> {
    list.as_array().unwrap().iter().map(|x| T::from_f64(x.as_f64().unwrap()).unwrap()).collect()
}

/// A stored point, padded with zeros to `D` coordinates.
pub fn point<T: Real, const D: usize>(stored: &Value) -> Point<T, D> {
    let mut coords = numbers(stored);
    assert!(coords.len() <= D);
    coords.resize(D, T::zero());
    Point::from_slice(&coords)
}

pub fn dimension(stored: &Value) -> usize {
    stored["points"][0].as_array().unwrap().len()
}

/// A stored curve, padded to `D` dimensions. In `f32` it may not survive the cast.
pub fn curve<T: Real, const D: usize>(stored: &Value) -> deboor::Result<Curve<T, D>> {
    let points = stored["points"].as_array().unwrap().iter().map(point::<T, D>);
    let degree = stored["degree"].as_u64().unwrap() as usize;
    let curve = Curve::new(degree, numbers(&stored["knots"]), points)?;
    match &stored["weights"] {
        Value::Null => Ok(curve),
        weights => curve.with_weights(numbers(weights)),
    }
}

/// The edges of each contour, in the stored form.
pub fn stored(region: &Region) -> Value {
    let edge = |edge: &deboor::Curve2| {
        let points: Vec<_> = edge.control_points().iter().map(|point| [point.x, point.y]).collect();
        json!({"degree": edge.degree(), "knots": edge.knots().to_vec(), "points": points, "weights": edge.weights()})
    };
    region
        .contours()
        .iter()
        .map(|contour| contour.edges().iter().map(edge).collect::<Value>())
        .collect()
}

/// The curves of the evaluation cases, in 3D: degrees 0 to 25, spans 1e9 apart, weights 1e6 apart,
/// far from the origin. In `f32`, those that survive the cast.
pub fn awkward_curves<T: Real>() -> Vec<(String, Curve<T, 3>)> {
    let cases = load("evaluate").into_iter().filter(|(_, case)| dimension(&case["curve"]) <= 3);
    cases.filter_map(|(name, case)| Some((name, curve(&case["curve"]).ok()?))).collect()
}
