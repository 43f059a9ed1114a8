//! What a release stored still opens. The files were written by that release, and never change.

#![cfg(feature = "serde")]

use crate::common::{arch, quarter_circle, unclamped};
use deboor::{Curve, Curve2, Domain, KnotVector};

type Version1 = (Vec<Curve2>, Curve<f32, 3>, Curve<f64, 1>, KnotVector<f64>, Domain<f64>);

#[test]
fn version_1_opens_whole() {
    let expected: Version1 = (
        vec![arch(), quarter_circle(), unclamped()],
        Curve::line([0.1, -2.0, 3e10], [1e-20, 0.0, 7.0]).unwrap(),
        Curve::new(0, [0.0, 0.1, 1.0], [[1.0], [-1e100]]).unwrap(),
        KnotVector::new([-1.0, 0.0, 0.0, 0.3]).unwrap(),
        Domain::new(-0.5, 2.0).unwrap(),
    );
    assert_eq!(serde_json::from_str::<Version1>(include_str!("v1.json")).unwrap(), expected);
    assert_eq!(postcard::from_bytes::<Version1>(include_bytes!("v1.postcard")).unwrap(), expected);
}
