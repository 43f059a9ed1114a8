//! Every edit answers any argument with a valid curve or an error.

use deboor::nalgebra::{Matrix3, Scale3};
use deboor::{Curve, Curve2, Curve3, Domain, Error, KnotVector, Result};

use crate::common::*;
use crate::edit::shape::*;

const ODD: [f64; 9] = [f64::NAN, f64::INFINITY, -1e308, 1e150, 5e-324, 0.0, -1.0, 1e-17, 0.5];

#[test]
fn a_tolerance_must_be_finite_and_positive() {
    for tolerance in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        let errors = [
            arch().remove_knot(1.0, 1, tolerance).err(),
            arch().remove_knots(tolerance).err(),
            arch().reduce_degree(0, tolerance).err(),
            arch().approximate(2, tolerance).err(),
            arch().join(&arch(), tolerance).err(),
            arch().joint(&arch(), tolerance).err(),
            Curve::from_beziers(&[arch()], tolerance).err(),
        ];
        for error in errors {
            assert!(matches!(error, Some(Error::InvalidArgument { what: "tolerance", .. })));
        }
    }
}

#[test]
fn errors_name_the_fault() {
    macro_rules! refused {
        ($call:expr, $error:pat) => {
            assert!(matches!($call, Err($error)), "{:?}", $call)
        };
    }
    let curve = arch();
    refused!(curve.insert_knot(1.0, 3), Error::KnotMultiplicity { index: 3, multiplicity: 4, .. });
    refused!(curve.insert_knot(0.5, usize::MAX), Error::KnotMultiplicity { .. });
    refused!(curve.insert_knots(&[1.0, 4.0]), Error::OutsideDomain { index: Some(1), .. });
    refused!(curve.split_many(&[f64::NAN]), Error::OutsideDomain { index: Some(0), .. });
    refused!(curve.split(0.0), Error::EmptyDomain { .. });
    refused!(curve.split(3.0), Error::EmptyDomain { .. });
    refused!(curve.piece(2.0, 1.0), Error::EmptyDomain { .. });
    refused!(curve.elevate_degree(usize::MAX), Error::LimitExceeded { .. });
    refused!(curve.reduce_degree(3, 1.0), Error::InvalidArgument { .. });
    refused!(curve.approximate(4, 1.0), Error::InvalidArgument { what: "degree", .. });
    refused!(curve.joint_at(2.0, 1.0), Error::InvalidArgument { .. });
    refused!(curve.insert_knot(1e-20, 1).unwrap().reverse(), Error::KnotsTooClose { .. });
    refused!(quarter_circle().derivative_curve(), Error::Degenerate { .. });
    refused!(Curve2::join_many(&[], 1.0), Error::TooFew { .. });
    refused!(Curve2::from_beziers(&[], 1.0), Error::TooFew { .. });
    assert_eq!(Curve2::make_compatible(&[]), Ok(vec![]));
}

/// Small curves of every layout, whose knots, points and weights reach the limits.
fn extreme(random: &mut fastrand::Rng) -> Result<Curve3> {
    let mut pick = |values: &[f64]| values[random.usize(..values.len())];
    let degree = pick(&[0.0, 1.0, 2.0, 3.0, 5.0]) as usize;
    let period = pick(&[1.0, 2.0, 3.0, 7.0]) as usize;
    let turn = if pick(&[0.0, 1.0]) == 0.0 { period } else { period + 2 * degree };
    let (unit, size) = (pick(&[1e-130, 1.0, 1.0, 1e140]), pick(&[0.0, 1e-320, 1.0, 1.0, 1e150]));
    let gaps: Vec<f64> = (0..turn).map(|_| pick(&[0.0, 1e-15, 1.0, 1.0, 2.0]) * unit).collect();
    let mut knots = vec![pick(&[0.0, -3.0, 1e16]) * unit];
    (0..period + 2 * degree).for_each(|i| knots.push(knots[i] + gaps[i % turn]));
    let points: Vec<_> =
        (0..turn).map(|_| [(); 3].map(|()| pick(&[-1.0, 0.0, 1.0]) * size)).collect();
    let spread = pick(&[1.0, 1.0, 3.0, 1e50]);
    let weights: Vec<f64> = (0..turn).map(|_| pick(&[1.0 / spread, 1.0, spread])).collect();
    let weights: Vec<f64> = weights.into_iter().cycle().take(period + degree).collect();
    let points = points.into_iter().cycle().take(period + degree);
    Curve::rational(degree, KnotVector::new(knots)?, points, weights)
}

#[test]
fn no_edit_panics_or_gives_nan() {
    let mut random = fastrand::Rng::with_seed(7);
    let mut curves: Vec<Curve3> = (0..1500).filter_map(|_| extreme(&mut random).ok()).collect();
    curves.extend(self::curves().into_iter().map(|case| case.1).filter(|curve| curve.degree() < 4));
    for (curve, other) in curves.iter().zip(&curves[1..]) {
        let (domain, loose) = (curve.domain(), (0.1 * magnitude(curve)).max(1e-300));
        let knot = curve.segments().next_back().unwrap().start();
        let mut results = vec![
            curve.reverse(),
            curve.derivative_curve(),
            curve.elevate_degree(2),
            curve.approximate(2, loose),
            curve.approximate(3, loose),
            Ok(curve.clamp().unwrap()),
            Curve::make_compatible(&[curve.clone(), other.clone()]).map(|mut both| both.remove(1)),
        ];
        for tolerance in [5e-324, loose, 1e308] {
            results.extend([
                curve.remove_knots(tolerance).map(|removal| removal.curve),
                curve.reduce_degree(1, tolerance),
                curve.join(other, tolerance),
                Curve::from_beziers(&[curve.clone(), other.clone()], tolerance),
            ]);
            let joints = [curve.joint(other, tolerance), curve.joint_at(knot, tolerance)];
            assert!(joints.iter().flatten().all(|joint| joint.gap.is_finite()));
        }
        for x in ODD.into_iter().chain([domain.start(), domain.at(0.4), domain.end(), knot]) {
            results.extend([
                curve.insert_knot(x, 1),
                curve.remove_knot(x, usize::MAX, loose).map(|removal| removal.curve),
                curve.piece(x, knot),
                curve.piece(knot, x),
                curve.extend_to(x),
                curve.transform(&Scale3::new(x, 1.0, 1.0)),
                curve.transform_affine(&Matrix3::repeat(x), [x; 3]),
                Domain::new(-2.0, x).and_then(|domain| curve.with_domain(domain)),
            ]);
        }
        for result in results.into_iter().flatten() {
            assert!(result.knot_points().all(|point| point.iter().all(|x| x.is_finite())));
        }
    }
}
