//! Fits.

use deboor::fit::{Fit, Interpolation, LeastSquares, Parameters};
use deboor::nalgebra::Point;
use deboor::{Curve, Real};

use super::Calls;
use super::input::Input;
use super::sound::{Sound, finite, inside};

pub fn all() -> Calls {
    for_each_type!(fits)
}

impl<T: Real, const D: usize> Sound for Fit<T, D> {
    fn check(&self) {
        self.curve.check();
        inside(&self.curve, &self.parameters);
        finite(self.max_error);
    }
}

/// Points, and parameters that mostly suit them.
fn data<T: Real, const D: usize>(i: &mut Input) -> (Parameters<T>, Vec<Point<T, D>>) {
    let count = if i.one_in(32) { 70 } else { i.below(12) };
    let points = if i.one_in(8) { i.list(count, Input::point) } else { i.points(count) };
    let parameters = match i.below(8) {
        0 | 1 => Parameters::Uniform,
        2 => Parameters::ChordLength,
        3 => Parameters::Centripetal,
        4 | 5 => i.knots(count, 1, 1).into(),
        6 => i.knots(count + 1, 2, 1).into(),
        _ => i.list(count, Input::number).into(),
    };
    (parameters, points)
}

/// `option` applied to a builder, one time in four.
fn maybe<B>(i: &mut Input, builder: B, option: impl FnOnce(B, &mut Input) -> B) -> B {
    if i.one_in(4) { option(builder, i) } else { builder }
}

fn least_squares<T: Real, const D: usize>(
    i: &mut Input,
    degree: usize,
) -> (LeastSquares<T>, Vec<Point<T, D>>) {
    let (parameters, points) = data(i);
    let fit = LeastSquares::new(degree).parameters(parameters);
    let fit = maybe(i, fit, |fit, i| match i.one_in(4) {
        true => fit.weights(i.list(points.len(), Input::number)),
        false => fit.weights(i.weights(points.len())),
    });
    let fit = maybe(i, fit, |fit, i| fit.smoothing(i.number()));
    let fit = maybe(i, fit, |fit, _| fit.fixed_ends());
    (maybe(i, fit, |fit, _| fit.closed()), points)
}

fn fits<T: Real, const D: usize>() -> Calls {
    calls![i;
        hermite => {
            let (parameters, points) = data::<T, D>(i);
            let derivatives = i.points::<T, D>(points.len()).into_iter().map(|point| point.coords);
            Curve::hermite(parameters, points, derivatives)
        },
        catmull_rom => {
            let (parameters, points) = data::<T, D>(i);
            let open = Curve::catmull_rom(parameters.clone(), points.clone());
            [open, Curve::closed_catmull_rom(parameters, points)]
        },
        interpolate => Curve::interpolate(i.count(), data::<T, D>(i).1),
        interpolation => {
            let (parameters, points) = data::<T, D>(i);
            let fit = Interpolation::new(i.count()).parameters(parameters);
            let fit = maybe(i, fit, |fit, i| fit.start_derivative(i.count(), i.vector()));
            let fit = maybe(i, fit, |fit, i| fit.end_derivative(1, i.vector()));
            let fit = maybe(i, fit, |fit, _| fit.natural());
            maybe(i, fit, |fit, _| fit.closed()).fit(points)
        },
        fit => {
            let degree = i.count();
            let (fit, points) = least_squares::<T, D>(i, degree);
            fit.fit(points, degree.saturating_add(i.count()))
        },
        fit_on_knots => {
            let model = i.curve::<T, D>();
            let (fit, points) = least_squares::<T, D>(i, model.degree());
            fit.fit_on_knots(points, model.knots())
        },
        fit_within => {
            let degree = i.count();
            let (fit, points) = least_squares::<T, D>(i, degree);
            fit.fit_within(points, i.number())
        },
    ]
}
