use deboor::{Curve, Curve2, Curve3, Domain, KnotVector};
use proptest::prelude::*;
use serde_json::{from_str, json, to_string};

use crate::common::{arch, cases, quarter_circle, random, seeded};

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn curves_come_back_bit_for_bit(curve in random::curve::<3>()) {
        prop_assert_eq!(&from_str::<Curve3>(&to_string(&curve).unwrap()).unwrap(), &curve);
        prop_assert_eq!(&postcard::from_bytes::<Curve3>(&postcard::to_allocvec(&curve).unwrap()).unwrap(), &curve);
        let single = curve.cast::<f32>().unwrap();
        prop_assert_eq!(from_str::<Curve<f32, 3>>(&to_string(&single).unwrap()).unwrap(), single);
    }
}

#[test]
fn version_1_stays_readable() {
    assert_eq!(
        from_str::<Vec<Curve2>>(include_str!("curves-v1.json")).unwrap(),
        [arch(), quarter_circle()]
    );
    let bytes =
        [&[0, 2][..], &0_f32.to_le_bytes(), &1_f32.to_le_bytes(), &[1], &5_f32.to_le_bytes(), &[0]]
            .concat();
    let point = Curve::bezier([[5_f32]]).unwrap();
    assert_eq!(postcard::to_allocvec(&point).unwrap(), bytes);
    assert_eq!(postcard::from_bytes(&bytes), Ok(point));
}

#[test]
fn the_cases_are_in_the_stored_form() {
    for case in
        cases::load("evaluate").values().filter(|case| cases::dimension(&case["curve"]) == 3)
    {
        let curve: Curve3 = serde_json::from_value(case["curve"].clone()).unwrap();
        assert_eq!(Ok(curve), cases::curve(&case["curve"]));
    }
}

#[test]
fn reading_checks_everything() {
    for (field, value, cause) in [
        ("degree", json!(3), "expected 8 knots"),
        ("degree", json!(u32::MAX), "above the limit"),
        ("degree", json!(2.5), "a whole number"),
        ("degree", json!(-1), "a whole number"),
        ("knots", json!([0, 0, 0, 3, 1, 3, 3]), "must not decrease"),
        ("points", json!([[0, 0], [1]]), "length 1, expected a point of 2 coordinates"),
        ("points", json!([[0, 0, 0]]), "length 3, expected a point of 2 coordinates"),
        ("points", json!([[0, 0], [1, 2], [3, 2], [4, 1e300]]), "control point 3"),
        ("weights", json!([1, 1, 0, 1]), "weight 2"),
        ("weights", json!([]), "expected 4 weights"),
        ("weight", json!([1, 1, 2, 1]), "unknown field `weight`"),
        ("version", json!(2), "format version 1"),
    ] {
        let mut stored = json!(arch());
        stored[field] = value;
        let message = from_str::<Curve2>(&stored.to_string()).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    let two_billion_knots = [3, 0x80, 0xa8, 0xd6, 0xb9, 0x07];
    assert!(postcard::from_bytes::<Curve2>(&two_billion_knots).is_err());
}

#[test]
fn knots_and_domains_are_checked_lists() {
    assert_eq!(
        to_string(&(arch().knots(), arch().domain())).unwrap(),
        "[[0.0,0.0,0.0,1.0,3.0,3.0,3.0],[0.0,3.0]]"
    );
    assert_eq!(from_str::<KnotVector<f64>>("[0, 1, 1]").unwrap().as_slice(), [0.0, 1.0, 1.0]);
    assert_eq!(from_str::<Domain<f64>>("[0, 3]").unwrap(), arch().domain());
    assert!(
        from_str::<KnotVector<f64>>("[1, 0]").is_err()
            && from_str::<Domain<f64>>("[1, 1]").is_err()
    );
}

#[test]
fn a_polyline_is_stored_with_its_parameters() {
    type Flat = deboor::measure::Polyline<f64, 2>;
    let polyline = arch().flatten(0.01).unwrap();
    assert_eq!(from_str::<Flat>(&to_string(&polyline).unwrap()).unwrap(), polyline);
    let bytes = postcard::to_allocvec(&polyline).unwrap();
    assert_eq!(postcard::from_bytes::<Flat>(&bytes).unwrap(), polyline);
    for (parameters, x, says) in [
        (json!([0]), 1.0, "expected 2 parameters"),
        (json!([1, 0]), 1.0, "must rise"),
        (json!([0, 1]), 1e200, "point 1"),
    ] {
        let text = json!({"parameters": parameters, "points": [[0, 0], [x, 0]]}).to_string();
        assert!(from_str::<Flat>(&text).unwrap_err().to_string().contains(says), "{text}");
    }
}
