//! The methods of a contour.

use std::f64::consts::PI;

use deboor::contour::{Contour, chain};
use deboor::nalgebra::Scale2;
use deboor::{Curve, Error};
use proptest::prelude::*;

use crate::common::random::{Ends, curve_with};
use crate::common::{assert_close, seeded};
use crate::contour::support::*;

fn half_disk() -> Contour<f64, 2> {
    let edges = [line([-2.0, 0.0], [2.0, 0.0]), Curve::arc([0.0, 0.0], 2.0, 0.0, PI).unwrap()];
    Contour::new(&edges, 1e-9).unwrap()
}

#[test]
fn measures_are_those_of_the_shape() {
    let contour = half_disk();
    assert_close(contour.length(1e-12).unwrap(), 4.0 + 2.0 * PI, 1e-12);
    assert_close(contour.signed_area().unwrap(), 2.0 * PI, 1e-14);
    assert_close(contour.reverse().unwrap().signed_area().unwrap(), -2.0 * PI, 1e-14);
    assert_eq!(contour.bounds().size().as_slice(), [4.0, 2.0]);
    let stretched = contour.transform(&Scale2::new(-3.0, 1.0)).unwrap().cast::<f32>().unwrap();
    assert_close(stretched.signed_area().unwrap().into(), -6.0 * PI, 1e-5);
}

#[test]
fn the_start_moves_along_a_closed_contour() {
    for (edge, u, start, count) in [(1, 0.5, [0.0, 2.0], 3), (0, 1.0, [2.0, 0.0], 2)] {
        let moved = half_disk().with_start(edge, u).unwrap();
        assert_eq!((moved.start(), moved.edges().len()), (start.into(), count));
        assert_close(moved.signed_area().unwrap(), 2.0 * PI, 1e-14);
    }
    assert!(matches!(half_disk().with_start(2, 0.0), Err(Error::IndexOutOfRange { .. })));
    assert!(matches!(half_disk().with_start(0, 2.0), Err(Error::OutsideDomain { .. })));
}

#[test]
fn gaps_and_open_contours_are_errors_where_they_matter() {
    let apart = [line([0.0, 0.0], [1.0, 0.0]), line([1.0, 0.5], [3.0, 4.0])];
    let refused = Contour::new(&apart, 0.1);
    assert!(matches!(refused, Err(Error::OutOfTolerance { index: 1, distance: 0.5, .. })));
    assert!(matches!(Contour::<f64, 2>::new(&[], 0.1), Err(Error::TooFew { .. })));
    let open = Contour::new(&apart, 0.5).unwrap();
    assert!(matches!(open.signed_area(), Err(Error::NotClosed { gap: 5.0, .. })));
    assert!(matches!(open.with_start(0, 0.5), Err(Error::NotClosed { .. })));
}

#[cfg(feature = "serde")]
#[test]
fn the_stored_form_is_checked() {
    let json = serde_json::to_string(&half_disk()).unwrap();
    assert_eq!(serde_json::from_str::<Contour<f64, 2>>(&json).unwrap(), half_disk());
    let bytes = postcard::to_allocvec(&half_disk()).unwrap();
    assert_eq!(postcard::from_bytes::<Contour<f64, 2>>(&bytes).unwrap(), half_disk());
    let unclamped = serde_json::to_string(&[crate::common::unclamped()]).unwrap();
    for broken in ["[]".to_owned(), unclamped, json.replacen("[2.0,0.0]", "[2.5,0.0]", 1)] {
        assert!(serde_json::from_str::<Contour<f64, 2>>(&broken).is_err(), "{broken}");
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_loop_cut_up_chains_to_itself(curve in curve_with::<2>(2..=5, Ends::Periodic), seed: u64) {
        let cuts = [0.1, 0.45, 0.8].map(|fraction| curve.domain().at(fraction));
        let contours = chain(&scrambled(&curve.split_many(&cuts).unwrap(), seed), 1e-9).unwrap();
        prop_assert_eq!(contours.len(), 1);
        let (contour, joined) = (&contours[0], contours[0].to_curve().unwrap());
        assert_close(contour.signed_area().unwrap().abs(), curve.signed_area().unwrap().abs(), 1e-9);
        assert_close(contour.length(1e-9).unwrap(), curve.length(1e-9).unwrap(), 1e-8);
        assert_close(joined.length(1e-9).unwrap(), curve.length(1e-9).unwrap(), 1e-8);
    }
}
