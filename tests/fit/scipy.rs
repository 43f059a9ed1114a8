//! Values from scipy, written by `make_fixtures.py`.

use deboor::fit::{Interpolation, LeastSquares};
use deboor::{Curve2, Result};
use serde_json::Value;

use crate::common::cases::{curve, numbers, point};
use crate::fit::data::assert_same;

fn solve(case: &Value, expected: &Curve2) -> Result<Curve2> {
    let list = |name: &str| case[name].as_array().unwrap().iter();
    let (points, us) = (list("points").map(point::<f64, 2>), numbers::<f64>(&case["parameters"]));
    let through = Interpolation::new(expected.degree()).parameters(&us);
    let fit = match case["kind"].as_str().unwrap() {
        "closed" => through.closed().fit(points),
        "open" => {
            let condition = |c: &Value| (c[0].as_u64().unwrap() as usize, point(&c[1]).coords);
            let starts = list("start").map(condition);
            let through = starts.fold(through, |fit, (k, value)| fit.start_derivative(k, value));
            let ends = list("end").map(condition);
            ends.fold(through, |fit, (k, value)| fit.end_derivative(k, value)).fit(points)
        }
        _ => LeastSquares::new(expected.degree())
            .parameters(us)
            .weights(numbers(&case["weights"]))
            .smoothing(case["smoothing"].as_f64().unwrap())
            .fit_on_knots(points, expected.knots()),
    };
    Ok(fit?.curve)
}

#[test]
fn fits_agree_with_scipy() {
    let lines = include_str!("scipy.jsonl").lines();
    assert_eq!(lines.clone().count(), 27);
    for line in lines {
        let case: Value = serde_json::from_str(line).unwrap();
        let expected = curve(&case["curve"]).unwrap();
        let found = solve(&case, &expected).unwrap();
        assert_eq!(found.knots().len(), expected.knots().len());
        assert_same(&found, &expected, 1e-12);
    }
}
