//! Maps of space, and changes of dimension and scalar.

use deboor::edit::Transformation;
use deboor::nalgebra::*;
use deboor::{Curve, Error};
use proptest::prelude::*;

use crate::common::*;

fn check<const D: usize>(
    curve: &Curve<f64, D>,
    map: &impl Transformation<f64, D>,
    image: impl Fn(Point<f64, D>) -> Point<f64, D>,
) {
    let mapped = curve.transform(map).unwrap();
    assert_eq!(mapped.is_periodic(), curve.is_periodic());
    for u in parameters(curve, 3) {
        assert_near(mapped.eval(u).unwrap(), image(curve.eval(u).unwrap()), 1e-11);
    }
}

macro_rules! check_each {
    ($curve:expr, $($map:expr),*) => { $(check($curve, &$map, |point| $map * point);)* };
}

fn perspective(row: [f64; 3]) -> Projective2<f64> {
    Projective2::from_matrix_unchecked(Matrix3::new(
        1.0, 0.5, 2.0, 0.0, 2.0, 1.0, row[0], row[1], row[2],
    ))
}

#[test]
fn only_a_perspective_brings_weights() {
    assert!(!arch().transform(&perspective([0.0, 0.0, 2.0])).unwrap().is_rational());
    assert!(arch().transform(&perspective([1e60, 0.0, 1e60])).unwrap().is_rational());
    let error = arch().transform(&perspective([1.0, 0.0, -2.0])).unwrap_err();
    assert!(matches!(error, Error::Degenerate { .. }));
}

#[test]
fn dimensions_and_scalars_change() {
    let raised = quarter_circle().with_dimension::<4>();
    assert_eq!(raised.eval(0.5).unwrap(), [3.0, 4.0, 0.0, 0.0].into());
    assert_eq!(raised.with_dimension(), quarter_circle());
    let sum = quarter_circle().transform_affine(&Matrix1x2::new(1.0, 1.0), [1.0]).unwrap();
    assert_eq!(sum.eval(0.5).unwrap().x, 8.0);
    assert_eq!(quarter_circle().cast::<f32>().unwrap().cast().unwrap(), quarter_circle());
    let crowded = arch().insert_knot(1.0 + 1e-12, 1).unwrap();
    assert!(matches!(crowded.cast::<f32>(), Err(Error::KnotsTooClose { index: 4, .. })));
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn plane_curves_follow_their_points(curve in random::curve::<2>()) {
        let shear = Affine2::from_matrix_unchecked(*perspective([0.0, 0.0, 1.0]).matrix());
        let shift = Vector2::new(1.0, -2.0);
        check_each!(&curve, Translation2::from(shift), Scale2::new(2.0, -3.0), Rotation2::new(0.7));
        check_each!(&curve, UnitComplex::new(0.7), Isometry2::new(shift, 0.7), shear);
        check_each!(&curve, Similarity2::new(shift, 0.7, 3.0));
        check_each!(&curve, perspective([0.02, 0.03, 1.0]), perspective([0.02, 0.03, -1.0]));
    }

    #[test]
    fn space_curves_follow_their_points(curve in random::curve::<3>()) {
        let (shift, turn) = (Vector3::new(1.0, -2.0, 3.0), Vector3::new(0.3, 0.5, -0.2));
        check_each!(&curve, UnitQuaternion::new(turn), IsometryMatrix3::new(shift, turn));
        check_each!(&curve, Similarity3::new(shift, turn, 0.5));
    }
}
