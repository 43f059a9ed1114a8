//! Many derivatives at one end, points of no weight, and doubled ends.

use deboor::fit::{Interpolation, LeastSquares, Parameters};
use deboor::nalgebra::Vector2;
use deboor::{Curve2, KnotVector};

use crate::common::*;

fn wave(count: u32) -> (Vec<f64>, Vec<[f64; 2]>) {
    (0..count).map(f64::from).map(|x| (x, [x.cos(), (0.7 * x).sin()])).unzip()
}

#[test]
fn an_end_takes_a_derivative_of_each_order() {
    for (degree, count) in [(1, 2), (2, 2), (2, 9), (3, 2), (3, 3), (3, 60), (4, 9), (5, 9)] {
        let (times, points) = wave(count);
        for [at_start, at_end] in (0..=degree).flat_map(|a| (0..=degree).map(move |b| [a, b])) {
            let value = |order: usize| Vector2::new(0.5, 1.0 / order as f64);
            let mut options = Interpolation::new(degree).parameters(&times);
            options = (1..=at_start)
                .fold(options, |options, order| options.start_derivative(order, value(order)));
            options = (1..=at_end)
                .fold(options, |options, order| options.end_derivative(order, value(order)));
            if points.len() + at_start + at_end > degree {
                let fit = options.fit(&points).unwrap();
                let end = fit.curve.domain().end();
                (1..=at_start).for_each(|order| {
                    assert_near(fit.curve.derivative(0.0, order).unwrap(), value(order), 1e-7)
                });
                (1..=at_end).for_each(|order| {
                    assert_near(fit.curve.derivative(end, order).unwrap(), value(order), 1e-7)
                });
                // What an end asks for does not grow along the curve.
                assert!(
                    fit.max_error < 1e-10 && magnitude(&fit.curve) < 20.0,
                    "{degree} {count} {at_start} {at_end}"
                );
            }
        }
    }
}

#[test]
fn a_point_of_no_weight_has_no_say() {
    let (times, clean) = wave(30);
    let (mut points, mut weights) = (clean.clone(), vec![1.0; 30]);
    for index in [0, 11, 29] {
        (points[index], weights[index]) = ([1e9, -1e9], 0.0);
    }
    let counted = |index: &usize| weights[*index] > 0.0;
    let (some_times, some): (Vec<_>, Vec<_>) =
        (0..30).filter(counted).map(|index| (times[index], clean[index])).unzip();
    let (masked, without) = (
        LeastSquares::new(3).parameters(&times).weights(&weights[..]),
        LeastSquares::new(3).parameters(some_times),
    );
    let knots = KnotVector::clamped(3, 12)
        .unwrap()
        .remap(deboor::Domain::new(0.0, 1.0).unwrap(), deboor::Domain::new(0.0, 29.0).unwrap())
        .unwrap();
    for (found, expected) in [
        (masked.fit(points.clone(), 12), without.fit(some.clone(), 12)),
        (masked.fit_on_knots(points.clone(), &knots), without.fit_on_knots(some.clone(), &knots)),
        (masked.fit_within(points.clone(), 0.01), without.fit_within(some.clone(), 0.01)),
    ] {
        let (found, expected) = (found.unwrap(), expected.unwrap());
        assert_eq!(
            (&found.parameters, found.curve.domain().length(), found.max_error),
            (&times, 29.0, expected.max_error)
        );
        assert_near(found.curve.eval(11.0).unwrap(), expected.curve.eval(11.0).unwrap(), 1e-12);
    }
    let mut ring: Vec<_> =
        (0..30).map(|i| f64::from(12 * i).to_radians().sin_cos()).map(|(y, x)| [x, y]).collect();
    ring[0] = [9.0, 9.0];
    let fit = LeastSquares::new(3)
        .closed()
        .parameters(Parameters::Uniform)
        .weights(&weights[..])
        .fit(ring, 12)
        .unwrap();
    assert_near(fit.curve.eval(fit.parameters[0]).unwrap(), [1.0, 0.0], 2e-3);
    assert!(LeastSquares::new(1).weights([0.0; 30]).fit(points, 2).is_err());
}

#[test]
fn doubled_ends_count_once() {
    let (_, points) = wave(4);
    let doubled = [&points[..1], &points, &points[3..]].concat();
    let spline =
        |points: &[[f64; 2]]| Curve2::catmull_rom(Parameters::Centripetal, points).unwrap();
    assert_eq!(spline(&doubled), spline(&points));
}
