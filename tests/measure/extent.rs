use std::f64::consts::PI;

use deboor::{Curve, Curve2, Error};
use proptest::prelude::*;

use crate::common::random::Ends;
use crate::common::*;

/// The box holds every sample, and the curve reaches each face.
fn check_bounds(curve: &Curve<f64, 3>) {
    let (bounds, slack) = (curve.bounds(), rounding(curve));
    assert_eq!(curve.control_bounds().union(&bounds), curve.control_bounds());
    let mut us = parameters(curve, 30);
    us.extend((0..3).flat_map(|axis| curve.extrema(axis).unwrap()));
    let points: Vec<_> =
        us.iter().flat_map(|&u| [curve.eval(u).unwrap(), curve.eval_left(u).unwrap()]).collect();
    for axis in 0..3 {
        let values = points.iter().map(|point| point[axis]);
        let (min, max) = (
            values.clone().fold(f64::INFINITY, f64::min),
            values.fold(f64::NEG_INFINITY, f64::max),
        );
        assert!(bounds.min[axis] - slack <= min && max <= bounds.max[axis] + slack);
        assert_close(max - min, bounds.size()[axis], 1e-9 * (max - min) + 10.0 * slack);
    }
}

#[test]
fn bounds_of_awkward_curves() {
    cases::awkward_curves().iter().for_each(|(_, curve)| check_bounds(curve));
}

#[test]
fn a_cubic_that_is_a_parabola() {
    let bounds = Curve2::bezier([[0.0, 0.0], [2.0, 4.0], [4.0, 4.0], [6.0, 0.0]]).unwrap().bounds();
    assert_eq!(
        (bounds.min, bounds.max, bounds.center()),
        ([0.0, 0.0].into(), [6.0, 3.0].into(), [3.0, 1.5].into())
    );
    assert!(bounds.contains(&[6.0, 3.0].into()) && !bounds.contains(&[1.0, 3.1].into()));
}

#[test]
fn areas_of_known_shapes() {
    let ellipse = Curve2::ellipse([1e6, 0.0], [3.0, 0.0], [1.0, -2.0]).unwrap();
    assert_close(ellipse.signed_area().unwrap(), -6.0 * PI, 1e-13);
    let triangle = Curve2::polyline([[0.0, 0.0], [4.0, 0.0], [4.0, 3.0], [0.0, 0.0]]).unwrap();
    assert_close(triangle.signed_area().unwrap(), 6.0, 1e-15);
    assert_close(
        triangle.with_weights([1e-40, 1e40, 1.0, 1e9]).unwrap().signed_area().unwrap(),
        6.0,
        1e-12,
    );
    assert!(matches!(crate::measure::distant().signed_area(), Err(Error::NotClosed { .. })));
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn bounds_are_tight(curve in random::curve::<3>()) {
        check_bounds(&curve);
    }

    #[test]
    fn area_is_the_limit_of_polygons(curve in random::curve_with::<2>(1..=6, Ends::Periodic)) {
        let polygon = |per_span| -> f64 {
            let points: Vec<_> = parameters(&curve, per_span).iter().map(|&u| curve.eval(u).unwrap().coords).collect();
            points.windows(2).map(|pair| pair[0].perp(&pair[1]) / 2.0).sum()
        };
        assert_close(curve.signed_area().unwrap(), (4.0 * polygon(1000) - polygon(500)) / 3.0, 1e-7);
    }
}
