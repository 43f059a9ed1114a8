use std::f64::consts::TAU;

use deboor::intersect::{FillRule, Location, locate};
use deboor::{Curve2, Error};
use proptest::prelude::*;

use crate::common::random::Ends;
use crate::common::*;

#[test]
fn rays_through_knots_and_tangencies() {
    let circle = Curve2::circle([0.0, 0.0], 5.0).unwrap();
    let diamond =
        Curve2::polyline([[5.0, 0.0], [0.0, 5.0], [-5.0, 0.0], [0.0, -5.0], [5.0, 0.0]]).unwrap();
    for curve in [circle, diamond] {
        let turns = |x: f64, y: f64| curve.winding_number(&[x, y].into()).unwrap();
        assert_eq!(
            [turns(0.0, 0.0), turns(5.0 - 1e-12, 0.0), turns(5.0, 0.0)],
            [Some(1), Some(1), None]
        );
        assert_eq!(
            [turns(-9.0, 0.0), turns(-1.0, 5.0), turns(-1e-5, -5.0), turns(1e100, 0.0)],
            [Some(0); 4]
        );
        assert_eq!(curve.reverse().unwrap().winding_number(&[1.0, 0.0].into()), Ok(Some(-1)));
    }
    assert!(matches!(arch().winding_number(&[0.0, 0.0].into()), Err(Error::NotClosed { .. })));
}

#[test]
fn fill_rules() {
    let rings = [5.0, 1.0].map(|radius| Curve2::circle([0.0, 0.0], radius).unwrap());
    let at = |point: [f64; 2]| {
        [FillRule::NonZero, FillRule::EvenOdd]
            .map(|rule| locate(&rings, &point.into(), rule).unwrap())
    };
    assert_eq!(at([0.0, 0.0]), [Location::Inside, Location::Outside]);
    assert_eq!(
        [at([2.0, 0.0]), at([3.0, 4.0]), at([4.0, 4.0])],
        [Location::Inside, Location::Boundary, Location::Outside].map(|l| [l; 2])
    );
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_winding_number_is_the_total_angle(curve in random::curve_with::<2>(1..=6, Ends::Periodic), x in -6.0..6.0, f in 0.0..1.0) {
        // The point is level with a knot.
        let knot = curve.knots()[curve.knots().span(curve.domain().at(f)).unwrap()];
        let point = [x, curve.eval(knot).unwrap().y].into();
        prop_assume!(curve.closest_point(&point).unwrap().distance > 1e-2);
        let spokes: Vec<_> = parameters(&curve, 300).iter().map(|&u| curve.eval(u).unwrap() - point).collect();
        let angle: f64 = spokes.windows(2).map(|s| s[0].perp(&s[1]).atan2(s[0].dot(&s[1]))).sum();
        prop_assert_eq!(curve.winding_number(&point).unwrap(), Some((angle / TAU).round() as isize));
    }
}
