use std::f64::consts::TAU;

use deboor::fit::{Interpolation, Parameters};
use deboor::{Curve, Error};
use proptest::prelude::*;

use crate::common::*;
use crate::fit::data::*;

#[test]
fn parameters_follow_the_chords() {
    let points = [[0.0], [1.0], [10.0]];
    let middle = |spacing: Parameters<f64>| {
        Interpolation::new(2).parameters(spacing).fit(points).unwrap().parameters[1]
    };
    let spacings = [Parameters::Uniform, Parameters::ChordLength, Parameters::Centripetal];
    assert_eq!(spacings.map(middle), [0.5, 0.1, 0.25]);
}

#[test]
fn the_loop_around_a_rectangle_is_the_same_from_each_corner() {
    for first in 0..4 {
        let fit = Interpolation::new(3).closed().fit((0..4).map(|i| RECTANGLE[(first + i) % 4]));
        let fit = fit.unwrap();
        let u = fit.parameters[(4 - first) % 4] + 2.0 / 14.0;
        assert_near(fit.curve.eval(u).unwrap(), [2.0, -0.8], 1e-14);
        assert_smooth_seam(&fit.curve, 2);
    }
}

#[test]
fn listing_the_first_point_again_changes_nothing() {
    let circle: Vec<_> = steps(9).iter().map(|t| [(TAU * t).cos(), (TAU * t).sin()]).collect();
    assert_ne!(circle[0], circle[8]);
    for spacing in [Parameters::Uniform, Parameters::ChordLength, steps(9).into()] {
        let closed = Interpolation::new(4).parameters(spacing).closed();
        let [once, twice] = [8, 9].map(|n| closed.fit(circle[..n].iter().copied()).unwrap());
        assert_same(&once.curve, &twice.curve, 1e-14);
        assert_eq!(twice.parameters[8], 1.0);
    }
}

#[test]
fn each_end_of_a_cubic_is_natural_or_given_on_its_own() {
    for (count, start, end) in (2..=4).flat_map(|n| (0..4).map(move |k| (n, k % 2 == 1, k > 1))) {
        let us = &[0.0, 4.0, 7.0, 11.0][..count];
        let mut cubic = Interpolation::new(3).parameters(us).natural();
        if start {
            cubic = cubic.start_derivative(1, [0.6, 0.8]);
        }
        if end {
            cubic = cubic.end_derivative(1, [0.6, 0.8]);
        }
        let fit = cubic.fit(RECTANGLE[..count].iter().copied()).unwrap();
        assert!(largest_miss(&fit, &RECTANGLE[..count]) < 1e-14);
        assert!(fit.curve.knots().multiplicities().map(|(knot, _)| knot).eq(us.iter().copied()));
        for (given, u) in [(start, 0.0), (end, us[count - 1])] {
            let (order, expected) = if given { (1, [0.6, 0.8]) } else { (2, [0.0, 0.0]) };
            assert_near(fit.curve.derivative(u, order).unwrap(), expected, 1e-14);
        }
    }
}

#[test]
fn derivatives_make_a_loop_of_coinciding_points() {
    let hop = Interpolation::new(3).parameters(Parameters::Uniform);
    let hop = hop.start_derivative(1, [3e9, 3e9]).end_derivative(1, [3e9, -3e9]);
    let curve = hop.fit([[0.0, 0.0]; 2]).unwrap().curve;
    assert_near(curve.eval(0.5).unwrap(), [0.0, 0.75e9], 1e-6);
}

#[test]
fn smooth_data_bear_high_degrees() {
    for degree in [10, 25, 36] {
        let open = Interpolation::new(degree).fit(spiral(200)).unwrap();
        let circle = (0..80).map(|i| f64::from(i) * TAU / 80.0).map(|a| [a.cos(), a.sin()]);
        let closed = Interpolation::new(degree).closed().fit(circle).unwrap();
        assert!(open.max_error < 1e-12 && closed.max_error < 1e-13 && closed.curve.is_periodic());
        assert_close(closed.curve.eval(0.003).unwrap().coords.norm(), 1.0, 1e-11);
    }
}

#[test]
fn units_and_origins_do_not_matter() {
    // These steps are exact beside 1.7e9, so that the time stamps pose the same problem.
    let us: Vec<f64> = (0..13).map(|i| f64::from(i * i + 4 * i) / 1024.0).collect();
    for (degree, closed) in (2..=5).flat_map(|degree| [(degree, false), (degree, true)]) {
        let curve = |scale: f64, shift: f64, pace: f64, epoch: f64| {
            let times = us[..12 + usize::from(closed)].iter().map(|u| u * pace + epoch);
            let fit = Interpolation::new(degree).parameters(times.collect::<Vec<_>>());
            let fit =
                if closed { fit.closed() } else { fit.start_derivative(1, [scale / pace, 0.0]) };
            fit.fit(spiral(12).into_iter().map(|p| p.map(|x| x * scale + shift))).unwrap().curve
        };
        let plain = curve(1.0, 0.0, 1.0, 0.0);
        let changes = [(1e9, 0.0, 1e-9, 0.0), (1e-9, 0.0, 1e9, 0.0), (1.0, 6e7, 1.0, 1.7e9)];
        for (scale, shift, pace, epoch) in changes {
            let changed = curve(scale, shift, pace, epoch);
            assert_eq!(changed.is_periodic(), closed);
            for (found, expected) in changed.control_points().iter().zip(plain.control_points()) {
                assert_near(found.map(|x| (x - shift) / scale), *expected, 1e-12 + 1e-14 * shift);
            }
        }
    }
}

#[test]
fn long_loops_are_met_in_both_precisions() {
    let points = spiral(50_000);
    for degree in [2, 3] {
        let fit = Interpolation::new(degree).closed().fit(points.iter().copied()).unwrap();
        assert!(fit.max_error <= rounding(&fit.curve) && fit.curve.is_periodic());
        let narrow = points.iter().map(|point| point.map(|x| x as f32));
        let fit = Interpolation::new(degree).closed().fit(narrow).unwrap();
        assert!(wide(fit.max_error) <= rounding(&fit.curve) && fit.curve.is_periodic());
    }
}

#[test]
fn samples_of_awkward_curves_are_met() {
    for (name, curve) in cases::awkward_curves::<f64>() {
        let us = parameters(&curve, 3);
        let points = us.iter().map(|&u| curve.eval(u).unwrap());
        let fit = match Interpolation::new(3).natural().parameters(&us).fit(points) {
            Ok(fit) => fit,
            Err(error) => {
                // A step within a tiny gap throws a cubic as far out as the gaps are uneven.
                let widths = || curve.segments().map(|segment| segment.length());
                let ratio = widths().fold(0.0, f64::max) / widths().fold(f64::MAX, f64::min);
                assert!(matches!(error, Error::Undetermined { .. }) && ratio > 1e7, "{name}");
                continue;
            }
        };
        assert!(fit.max_error <= rounding(&fit.curve), "{name}");
        assert_eq!((fit.curve.start(), fit.curve.end()), (curve.start(), curve.end()));
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn open_splines_meet_their_points(
        degree in 0..=6_usize, points in random::points::<3>(7..20), spacing in spacing(),
    ) {
        let fit = Interpolation::new(degree).parameters(spacing).fit(points.clone()).unwrap();
        assert!(largest_miss(&fit, &points) <= rounding(&fit.curve));
        assert_eq!(fit.curve.start(), points[0].into());
        assert_eq!(fit.curve.end(), points[points.len() - 1].into());
        assert_eq!(fit.curve.control_points().len(), points.len());
    }

    #[test]
    fn polynomials_are_reproduced_under_any_end_conditions(
        controls in random::points::<2>(3..8), at_start in 0..=3_usize, at_end in 0..=3_usize,
        spare in 0..5_usize,
    ) {
        let polynomial = Curve::bezier(controls).unwrap();
        let degree = polynomial.degree();
        let (at_start, at_end) = (at_start.min(degree / 2), at_end.min(degree / 2));
        let count = 2.max(degree + 1 - at_start - at_end) + spare;
        let us: Vec<f64> = steps(count).iter().map(|t| t * (1.0 + t) / 2.0).collect();
        let mut fit = Interpolation::new(degree).parameters(&us);
        for order in 1..=at_start {
            fit = fit.start_derivative(order, polynomial.derivative(0.0, order).unwrap());
        }
        for order in (1..=at_end).rev() {
            fit = fit.end_derivative(order, polynomial.derivative(1.0, order).unwrap());
        }
        let fit = fit.fit(us.iter().map(|&u| polynomial.eval(u).unwrap())).unwrap();
        assert_same(&fit.curve, &polynomial, 1e-11);
    }

    #[test]
    fn loops_do_not_depend_on_their_first_point(
        degree in 0..=6_usize, points in random::points::<2>(2..12), spacing in spacing(),
    ) {
        let closed = Interpolation::new(degree).parameters(spacing).closed();
        let fit = closed.fit(points.clone()).unwrap();
        assert!(largest_miss(&fit, &points) <= rounding(&fit.curve));
        assert_smooth_seam(&fit.curve, degree.saturating_sub(1));
        let turned = closed.fit(points[1..].iter().chain(&points[..1]).copied()).unwrap().curve;
        for u in (0..20).map(|i| f64::from(i) / 19.3) {
            let same = fit.curve.eval(fit.curve.domain().wrap(u + fit.parameters[1])).unwrap();
            assert_near(turned.eval(u).unwrap(), same, 1e-10 * magnitude(&turned));
        }
    }
}
