use std::iter;

use deboor::fit::{Interpolation, LeastSquares, Parameters};
use deboor::{Curve, Curve2, Error, KnotVector, Real};

use crate::common::*;
use crate::fit::data::*;

macro_rules! assert_error {
    ($result:expr, $variant:ident $(, $field:ident: $value:pat)*) => {{
        let result = $result;
        assert!(matches!(result, Err(Error::$variant { $($field: $value,)* .. })), "{result:?}");
    }};
}

#[test]
fn a_repeated_point_is_named_where_it_has_no_parameter() {
    let points = [[0.0, 0.0], [1.0, 2.0], [1.0, 2.0], [3.0, 3.0], [5.0, 0.0], [6.0, 1.0]];
    assert_error!(Curve::interpolate(3, points), RepeatedPoint, index: 2);
    assert_error!(Curve::catmull_rom(Parameters::Centripetal, points), RepeatedPoint, index: 2);
    assert_error!(Curve::interpolate(3, [[1.0, 2.0]; 5]), RepeatedPoint, index: 1);
    assert_error!(LeastSquares::new(1).fit([[1.0, 2.0]; 5], 2), RepeatedPoint, index: 1);
    let dwell = Interpolation::new(3).parameters(Parameters::Uniform).fit(points).unwrap();
    assert!(dwell.max_error < 1e-14);
}

#[test]
fn counts_and_numbers_are_checked() {
    assert_error!(Curve::interpolate(4, RECTANGLE), TooFew, needed: 5, found: 4);
    assert_error!(Curve::interpolate(usize::MAX, RECTANGLE), LimitExceeded);
    assert_error!(Curve2::interpolate(1, iter::repeat([0.0; 2])), LimitExceeded);
    assert_error!(Curve::interpolate(1, [[0.0], [f64::NAN]]), InvalidNumber, index: Some(1));
    assert_error!(Curve::hermite(steps(4), RECTANGLE, iter::repeat([0.0; 2])), CountMismatch);
    let at = |us: &[f64]| Interpolation::new(1).parameters(us).fit(RECTANGLE);
    assert_error!(at(&[0.0, 1.0]), CountMismatch, expected: 4, found: 2);
    assert_error!(at(&[0.0, 2.0, 1.0, 3.0]), UnorderedParameter, index: 2);
    assert_error!(at(&[0.0, 1.0, 1.0, 3.0]), UnorderedParameter, index: 2);
    let no_return = Interpolation::new(3).closed().parameters(steps(4)).fit(RECTANGLE);
    assert_error!(no_return, CountMismatch, expected: 5);

    let line = || LeastSquares::new(1);
    assert_error!(line().fit(RECTANGLE, 5), TooFew, needed: 5, found: 4);
    assert_error!(line().fit(RECTANGLE, usize::MAX), LimitExceeded);
    assert_error!(line().weights([1.0; 3]).fit(RECTANGLE, 2), CountMismatch);
    assert_error!(line().weights([1.0, -1.0, 1.0, 1.0]).fit(RECTANGLE, 2), InvalidWeight, index: 1);
    let beyond = line().parameters(steps(4)).fit_on_knots(RECTANGLE, [0.0, 0.0, 0.9, 0.9]);
    assert_error!(beyond, OutsideDomain, index: Some(3));
    for bad in [-1.0, f64::NAN, f64::INFINITY] {
        assert_error!(line().fit_within(RECTANGLE, bad), InvalidArgument);
        assert_error!(LeastSquares::new(2).smoothing(bad).fit(RECTANGLE, 3), InvalidArgument);
    }
    assert_error!(line().fit_within(RECTANGLE, 0.0), InvalidArgument);
}

#[test]
fn contradictory_options_are_refused() {
    let cubic = || Interpolation::new(3);
    let moving = || cubic().end_derivative(1, [1.0, 0.0]);
    assert_error!(cubic().closed().natural().fit(RECTANGLE), Conflict);
    assert_error!(moving().closed().fit(RECTANGLE), Conflict);
    assert_error!(moving().end_derivative(1, [0.0; 2]).fit(RECTANGLE), Conflict);
    assert_error!(cubic().start_derivative(0, [0.0; 2]).fit(RECTANGLE), InvalidArgument);
    assert_error!(Interpolation::new(2).natural().fit(RECTANGLE), Conflict);

    let near = LeastSquares::<f64>::new;
    assert_error!(near(2).closed().fixed_ends().fit(RECTANGLE, 3), Conflict);
    assert_error!(near(1).smoothing(0.1).fit(RECTANGLE, 3), Conflict);
    assert_error!(near(2).smoothing(0.1).fit_within(RECTANGLE, 1.0), Conflict);
    let (open, clamped) = (KnotVector::uniform(2, 5).unwrap(), KnotVector::clamped(2, 5).unwrap());
    assert_error!(near(2).fixed_ends().fit_on_knots(spiral(20), open), Conflict);
    assert_error!(near(2).closed().fit_on_knots(spiral(20), clamped), Conflict);
}

#[test]
fn a_spline_that_rounding_would_move_is_refused() {
    let zigzag = (0..41).map(|i| [f64::from(i), f64::from(i % 2)]);
    assert_error!(Curve::interpolate(40, zigzag), Undetermined);
}

/// Every entry point on mixtures of ordinary and extreme numbers.
fn extremes_give_errors_or_sound_curves<T: Real>() {
    let extremes = [0.0, 5e-324, 1e-300, 1e-149, 1e-19, 1e19, 1e149, 1e308, f64::NAN];
    let mut random = fastrand::Rng::with_seed(7);
    let mut successes = 0;
    for _ in 0..20_000 {
        let (degree, count, size) = (random.usize(0..7), random.usize(0..10), random.usize(0..9));
        let mut numbers = |count: usize| -> Vec<T> {
            let scale = if random.bool() { 1.0 } else { random.choice(extremes).unwrap() };
            let number = |_| match random.u8(0..12) {
                0 => random.choice(extremes).unwrap(),
                1 => scale,
                _ => scale * random.f64(),
            };
            let mut numbers: Vec<f64> = (0..count).map(number).collect();
            numbers.sort_by(f64::total_cmp);
            numbers.into_iter().map(|x| T::from_f64(x).unwrap()).collect()
        };
        let points: Vec<[T; 2]> =
            numbers(count).into_iter().zip(numbers(count)).map(|(x, y)| [x, -y]).collect();
        let [us, weights, knots, few] = [count, count, size + degree + 1, 2].map(numbers);
        let all = [Parameters::Uniform, Parameters::ChordLength, us[..].into(), us.into()];
        let spacing = random.choice(all).unwrap();

        let through = Interpolation::new(degree).parameters(spacing.clone());
        let through = match random.u8(0..4) {
            0 => through.closed(),
            1 => through.start_derivative(random.usize(1..3), [few[0], few[1]]),
            _ => through,
        };
        let mut near = LeastSquares::new(degree).parameters(spacing.clone());
        for _ in 0..2 {
            near = match random.u8(0..6) {
                0 => near.closed(),
                1 => near.fixed_ends(),
                2 => near.weights(&weights[..]),
                3 => near.smoothing(few[0]),
                _ => near,
            };
        }
        let points = || points.iter().copied();
        let fits = [
            through.fit(points()),
            near.fit(points(), size),
            near.fit_on_knots(points(), knots),
            near.fit_within(points(), few[1]),
        ];
        for fit in fits.into_iter().flatten() {
            assert!(fit.max_error.is_finite());
            assert!(fit.parameters.iter().all(|&u| fit.curve.eval(u).is_ok()));
            successes += 1;
        }
        let local = [
            Curve::hermite(spacing.clone(), points(), points()),
            Curve::catmull_rom(spacing.clone(), points()),
            Curve::closed_catmull_rom(spacing, points()),
        ];
        for curve in local.into_iter().flatten() {
            let first = points().next().unwrap().map(wide);
            assert_near(curve.start().map(wide), first, rounding(&curve).max(1e-40));
        }
    }
    assert!(successes > 4000, "{successes}");
}

#[test]
fn extremes_are_survived_in_both_precisions() {
    extremes_give_errors_or_sound_curves::<f32>();
    extremes_give_errors_or_sound_curves::<f64>();
}
