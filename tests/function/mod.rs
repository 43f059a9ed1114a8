//! Functions `y = f(x)`.

use crate::common::{assert_close, cases, seeded};
use deboor::function::Outside;
use deboor::{Curve, Function};
use proptest::collection::vec;
use proptest::prelude::*;
use serde_json::Value;

#[test]
fn values_agree_with_scipy() {
    for line in include_str!("scipy.jsonl").lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let [xs, ys, at, integrals, solutions] = ["xs", "ys", "at", "integrals", "solutions"]
            .map(|key| cases::numbers::<f64>(&case[key]));
        let argument = case["argument"].as_f64().unwrap();
        let f = match case["kind"].as_str().unwrap() {
            "interpolate" => Function::interpolate(argument as usize, &xs, &ys),
            "natural" => Function::natural(&xs, &ys),
            "periodic" => Function::periodic(argument as usize, &xs, &ys),
            "pchip" => Function::pchip(&xs, &ys),
            "akima" => Function::akima(&xs, &ys),
            _ => Function::smooth(&xs, &ys, argument),
        }
        .unwrap();
        let f = if f.outside() == Outside::Error { f.with_outside(Outside::Extend) } else { f };
        let agree = |what: &str, found: Vec<f64>, expected: &[f64]| {
            let size = expected.iter().fold(f64::MIN_POSITIVE, |size, value| value.abs().max(size));
            let close = found.len() == expected.len()
                && found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= 1e-10 * size);
            assert!(close, "{what} of {} {argument}: {found:?}, not {expected:?}", case["kind"]);
        };
        let each = |value: &dyn Fn(f64) -> deboor::Result<f64>| {
            at.iter().map(|&x| value(x).unwrap()).collect()
        };
        let derivatives = [0, 1, 2].map(|order| cases::numbers::<f64>(&case["derivatives"][order]));
        agree("values", f.eval_many(&at).unwrap(), &derivatives[0]);
        agree("slopes", f.derivative_function().unwrap().eval_many(&at).unwrap(), &derivatives[1]);
        (0..3).for_each(|order| {
            agree("derivatives", each(&|x| f.derivative(x, order)), &derivatives[order])
        });
        agree("integrals", each(&|x| f.integral(xs[0], x)), &integrals);
        agree(
            "the antiderivative",
            f.antiderivative().unwrap().eval_many(&at[1..7]).unwrap(),
            &integrals[1..7],
        );
        agree("solutions", f.solve(case["level"].as_f64().unwrap()).unwrap(), &solutions);
    }
}

#[test]
fn each_continuation_has_its_values_and_integrals() {
    let square = Function::interpolate(2, &[1.0, 2.0, 3.0], &[1.0, 4.0, 9.0]).unwrap();
    assert_eq!(
        square.eval(3.5).unwrap_err().to_string(),
        "x is 3.5, outside the domain [1.0, 3.0]"
    );
    for (outside, value, slope, integral) in [
        (Outside::Zero, 0.0, 0.0, 0.0),
        (Outside::Hold, 9.0, 0.0, 27.0),
        (Outside::Linear, 27.0, 6.0, 54.0),
        (Outside::Extend, 36.0, 12.0, 63.0),
        (Outside::Repeat, 4.0, 4.0, 11.0),
    ] {
        let f = square.clone().with_outside(outside);
        assert_close(f.eval(6.0).unwrap(), value, 1e-13);
        assert_close(f.derivative(6.0, 1).unwrap(), slope, 1e-13);
        assert_close(f.derivative_function().unwrap().eval(6.0).unwrap(), slope, 1e-13);
        assert_close(f.integral(6.0, 3.0).unwrap(), -integral, 1e-13);
        match f.antiderivative().unwrap().eval(6.0) {
            Ok(total) => assert_close(total, 26.0 / 3.0 + integral, 1e-12),
            Err(_) => assert!([Outside::Linear, Outside::Repeat].contains(&outside)),
        }
        assert!(f.eval(f64::NAN).is_err() && f.integral(0.0, f64::INFINITY).is_err());
        #[cfg(feature = "serde")]
        assert_eq!(postcard::from_bytes(&postcard::to_allocvec(&f).unwrap()), Ok(f));
    }
}

#[test]
fn roots_include_touches_and_stretches() {
    let f = Function::pchip(
        &[0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0],
        &[1.0, 0.0, 1.0, 0.0, 0.0, -1.0, -2.0],
    )
    .unwrap();
    assert_eq!(f.roots().unwrap(), [1.0, 3.0, 4.0]);
}

#[test]
fn smoothing_runs_from_the_natural_cubic_to_the_best_line() {
    let (xs, ys) = ([0.0, 1.0, 2.0, 3.0], [0.0, 2.0, 1.0, 3.0]);
    let at = |penalty: f64| Function::smooth(&xs, &ys, penalty).unwrap().eval(0.5).unwrap();
    let natural = Function::natural(&xs, &ys).unwrap().eval(0.5).unwrap();
    [0.0, 1e-300, 1e-16, 1e-13]
        .into_iter()
        .for_each(|penalty| assert_close(at(penalty), natural, 1e-9));
    [1e9, 1e300].into_iter().for_each(|penalty| assert_close(at(penalty), 0.7, 1e-6));
}

#[test]
fn errors_name_the_cause() {
    let says = |result: deboor::Result<Function<f32>>, text: &str| {
        assert_eq!(result.unwrap_err().to_string(), text)
    };
    says(Function::akima(&[0.0, 1.0], &[1.0]), "expected 2 values, one for each x, found 1");
    says(
        Function::pchip(&[0.0, 1.1, 1.1], &[1.0; 3]),
        "parameter 2 is 1.1, after 1.1; parameters must rise",
    );
    says(
        Function::natural(&[0.0, 1.0], &[1.0, f32::NAN]),
        "y 1 holds NaN; it must be finite and within ±1e20",
    );
    says(
        Function::periodic(3, &[0.0, 1.0, 2.0], &[0.0, 1.0, 0.1]),
        "the last value is 0.1; it must be the first again, for the function to be periodic",
    );
    says(
        Function::interpolate(3, &[0.0, 1.0, 2.0], &[0.0; 3]),
        "too few points for this degree (lower it, or give `natural` ends or derivatives): found 3, need at least 4",
    );
    assert!(Function::smooth(&[0.0, 1.0], &[0.0, 1.0], -1.0).is_err());
    assert!(
        Function::new(Curve::line([0.0], [1.0]).unwrap().with_weights([1.0, 2.0]).unwrap())
            .is_err()
    );
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn pchip_never_overshoots(steps in vec((0.01..3.0, -3..4_i32), 2..12)) {
        let xs: Vec<f64> = steps.iter().scan(0.0, |x, step| { *x += step.0; Some(*x) }).collect();
        let ys: Vec<f64> = steps.iter().map(|step| f64::from(step.1.pow(3))).collect();
        let f = Function::pchip(&xs, &ys).unwrap();
        for (x, y) in xs.windows(2).zip(ys.windows(2)) {
            let values: Vec<_> = (0..=10).map(|i| f.eval((x[0] + (x[1] - x[0]) * f64::from(i) / 10.0).min(x[1])).unwrap()).collect();
            assert_close(values[0], y[0], 1e-12);
            prop_assert!(values.windows(2).all(|pair| (pair[1] - pair[0]) * (y[1] - y[0]).signum() >= -1e-12));
        }
    }
}
