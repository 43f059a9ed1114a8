use std::f64::consts::TAU;

use deboor::fit::{Interpolation, LeastSquares, Parameters};
use deboor::nalgebra::{Point2, Vector2};
use deboor::{Curve, Error, KnotVector};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::common::*;
use crate::fit::data::*;

#[test]
fn symmetric_data_give_a_symmetric_curve() {
    let vee = (-4..=4).map(f64::from).map(|x| [x, x.abs()]);
    let curve = LeastSquares::new(3).fit(vee, 6).unwrap().curve;
    for (left, right) in curve.control_points().iter().zip(curve.control_points().iter().rev()) {
        assert_near(*left, [-right.x, right.y], 1e-14);
    }
}

#[test]
fn a_gap_in_the_data_names_its_control_point_unless_smoothing_bridges_it() {
    let knots = [0.0, 0.0, 0.0, 0.0, 0.4, 0.45, 0.5, 0.55, 0.6, 1.0, 1.0, 1.0, 1.0];
    let us: Vec<f64> = steps(41).into_iter().filter(|u| (u - 0.5).abs() >= 0.2).collect();
    let line: Vec<_> = us.iter().map(|&u| [u, 2.0 * u]).collect();
    let cubic = LeastSquares::new(3).parameters(us);
    let bare = cubic.fit_on_knots(line.clone(), knots);
    assert!(matches!(bare, Err(Error::Undetermined { index: 4, .. })));
    let bridged = cubic.smoothing(0.01).fit_on_knots(line, knots).unwrap();
    assert_near(bridged.curve.eval(0.5).unwrap(), [0.5, 1.0], 1e-12);
}

#[test]
fn a_site_at_which_a_function_vanishes_or_that_repeats_determines_nothing() {
    let fit = |us: [f64; 5]| {
        let knots = [0.0, 0.0, 1.0, 2.0, 3.0, 3.0];
        LeastSquares::new(1).parameters(us).fit_on_knots(us.map(|u| [u]), knots)
    };
    assert!(fit([0.0, 0.5, 1.0, 1.1, 3.0]).is_ok());
    assert!(matches!(fit([0.0, 0.2, 0.5, 1.0, 3.0]), Err(Error::Undetermined { index: 2, .. })));
    assert!(matches!(fit([0.0, 0.5, 1.0, 2.5, 2.5]), Err(Error::Undetermined { index: 3, .. })));
}

#[test]
fn a_loop_that_could_wave_unseen_is_refused() {
    let fit = |degree, us: Vec<f64>, count| {
        let points = spiral(us.len());
        let closed = LeastSquares::new(degree).closed().parameters(us);
        closed.fit_on_knots(points, KnotVector::closed(degree, count).unwrap())
    };
    let at_knots = |count: usize| steps(count + 1)[..count].to_vec();
    assert!(fit(2, at_knots(7), 7).unwrap().max_error < 1e-14);
    for count in [8, 1000, 30_000] {
        assert!(matches!(fit(2, at_knots(count), count), Err(Error::Undetermined { .. })));
    }
    let off_the_seam = fit(1, vec![0.25, 0.3, 0.5, 0.6, 0.75], 4);
    assert!(matches!(off_the_seam, Err(Error::Undetermined { index: 0, .. })));
}

#[test]
fn smoothing_scales_a_wave_as_promised_in_any_units() {
    for (degree, count, scale) in [(2, 900, 1.0), (3, 400, 1e9), (5, 2000, 1e-9), (8, 500, 1.0)] {
        for (wavelength, gain) in [(0.1, 16.0 / 17.0), (0.2, 0.5), (0.4, 1.0 / 17.0)] {
            let wave = (0..count).map(|i| [scale * (5.0 * TAU * i as f64 / count as f64).cos()]);
            let times: Vec<f64> = steps(count + 1).iter().map(|t| t / scale).collect();
            let smooth = LeastSquares::new(degree).parameters(times).closed().smoothing(wavelength);
            assert_close(smooth.fit(wave, 300).unwrap().curve.start().x / scale, gain, 1e-3);
        }
    }
}

#[test]
fn the_most_smoothing_gives_the_regression_line() {
    let stiff = LeastSquares::new(3).parameters(Parameters::Uniform).smoothing(100.0);
    let curve = stiff.fit([[0.0], [3.0], [0.0], [3.0]], 200).unwrap().curve;
    assert_same(&curve, &Curve::line([0.6], [2.4]).unwrap(), 1e-6);
}

#[test]
fn as_many_control_points_as_points_interpolate() {
    for degree in 0..=5 {
        let near = LeastSquares::new(degree).fit(spiral(12), 12).unwrap();
        assert_same(&near.curve, &Interpolation::new(degree).fit(spiral(12)).unwrap().curve, 1e-13);
        let closed = LeastSquares::new(degree + 1).closed().parameters(Parameters::Uniform);
        assert!(closed.fit(spiral(12), 12).unwrap().max_error < 1e-13);
    }
}

#[test]
fn nearly_as_many_control_points_as_points_stay_tame() {
    for (degree, count) in (2..=5).flat_map(|p| [250, 290, 298, 299].map(|count| (p, count))) {
        let rough = || (0..300).map(|i| [f64::from(i * i % 7) / 6.0]);
        let open = LeastSquares::new(degree).parameters(Parameters::Uniform);
        for fit in [open.fit(rough(), count), open.clone().closed().fit(rough(), count)] {
            assert!(magnitude(&fit.unwrap().curve) < 100.0, "degree {degree}, {count} points");
        }
    }
}

#[test]
fn awkward_splines_are_recovered_from_their_samples() {
    for (name, curve) in cases::awkward_curves::<f64>().iter().filter(|(_, c)| !c.is_rational()) {
        let us = parameters(curve, 2 * curve.degree() + 2);
        let points = us.iter().map(|&u| curve.eval(u).unwrap());
        let (knots, degree, domain) = (curve.knots(), curve.degree(), curve.domain());
        let last = curve.control_points().len() - 1;
        let idle = knots[degree + 1] == domain.start() || knots[last] == domain.end();
        match LeastSquares::new(degree).parameters(&us).fit_on_knots(points, knots) {
            Ok(fit) => assert!(fit.max_error <= 4.0 * rounding(curve), "{name}"),
            Err(error) => assert!(idle && matches!(error, Error::Undetermined { .. }), "{name}"),
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    /// That is what makes the sum of squares least.
    #[test]
    fn residuals_are_orthogonal_to_every_free_function(
        degree in 1..=5_usize, spare in 1..8_usize, points in random::points::<2>(14..40),
        weights in vec(0.01..100.0, 40), spacing in spacing(), ends in 0..3,
    ) {
        let (fixed, closed) = (ends == 1, ends == 2);
        let options = LeastSquares::new(degree).parameters(spacing).weights(&weights[..points.len()]);
        let options = if fixed { options.fixed_ends() } else { options };
        let count = if closed { 1 + spare } else { degree + spare };
        let fit = if closed { options.closed() } else { options }.fit(points.clone(), count).unwrap();
        assert_close(fit.max_error, largest_miss(&fit, &points), 2.0 * rounding(&fit.curve));
        assert_eq!(fit.curve.is_periodic(), closed);

        let mut gradient = vec![Vector2::zeros(); count];
        for ((&u, &point), weight) in fit.parameters.iter().zip(&points).zip(weights) {
            let residual = oracle::eval(&fit.curve, u) - Point2::from(point);
            let active = fit.curve.basis().eval(u).unwrap();
            for (index, value) in (active.first_index()..).zip(active.values()) {
                gradient[index % count] += residual * weight * *value;
            }
        }
        for &slope in &gradient[usize::from(fixed)..count - usize::from(fixed)] {
            assert_near(slope, [0.0, 0.0], 1e-11 * magnitude(&fit.curve));
        }
        if fixed {
            assert_eq!(fit.curve.start(), points[0].into());
            assert_eq!(fit.curve.end(), points[points.len() - 1].into());
        }
    }
}
