use deboor::io::{Drawing, Shape, dxf};
use deboor::{Curve, Curve3};
use proptest::prelude::*;

use super::{LINE, read};
use crate::common::cases::awkward_curves;
use crate::common::{assert_near, quarter_circle, random, seeded};
use crate::io::support::assert_refused;

fn round_trip(drawing: &Drawing<3>) -> Drawing<3> {
    let again = dxf::read(dxf::write(drawing).unwrap().as_bytes()).unwrap();
    assert!(again.skipped.is_empty(), "{}", again.skipped);
    again
}

fn on_layer(name: &str) -> Drawing<3> {
    Drawing::from_iter([Shape::from(Curve::line([0.0; 3], [1.0; 3]).unwrap()).with_layer(name)])
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn curves_come_back_bit_for_bit(curve in random::curve::<3>()) {
        prop_assert_eq!(round_trip(&Drawing::from_iter([curve.clone()])).curves(), [curve]);
    }

    #[test]
    fn any_layer_name_stays_one_name(name in "(?s).{0,20}") {
        let again = round_trip(&on_layer(&name));
        prop_assert_eq!(again.shapes.len(), 1);
        prop_assert_eq!(&round_trip(&again), &again);
    }
}

#[test]
fn awkward_numbers_come_back_bit_for_bit() {
    let extreme =
        Curve::line([-0.0, 5e-324, 1e150], [0.1, -1e-7, 1e21]).unwrap().with_weights([1.0; 2]);
    let mut all: Vec<Curve3> =
        awkward_curves().into_iter().map(|case| case.1).filter(|c| c.degree() > 0).collect();
    all.push(extreme.unwrap());
    let again = round_trip(&all.iter().cloned().collect()).curves();
    assert_eq!(format!("{again:?}"), format!("{all:?}"));
}

#[test]
fn weights_are_flagged_and_stand_beside_their_points() {
    let drawing = Drawing::from_iter([quarter_circle().with_dimension()]);
    let text = dxf::write(&drawing).unwrap();
    assert!(text.contains(" 70\n12\n 71\n2\n") && text.contains(" 41\n1.0\n 41\n1.0\n 41\n2.0\n"));
    assert_near(round_trip(&drawing).shapes[0].curve.eval(0.5).unwrap(), [3.0, 4.0, 0.0], 1e-15);
}

#[test]
fn layers_units_and_visibility_are_kept() {
    for (name, kept) in [
        ("Träger 图😀", "Träger 图😀"),
        ("a\n0\nEOF", "a%0A0%0AEOF"),
        (r" \U+41/", "%20%5CU+41%2F"),
        ("", "0"),
    ] {
        assert_eq!(round_trip(&on_layer(name)).shapes[0].layer(), Some(kept));
    }
    let mut drawing = read(&format!("{LINE} 60 1"));
    for (unit, kept) in
        [(0.3048, Some(0.3048)), (1e-3, Some(1e-3)), (0.123, None), (f64::NAN, None)]
    {
        drawing.unit = Some(unit);
        assert_eq!(round_trip(&drawing).unit, kept);
    }
    assert!(!round_trip(&drawing).shapes[0].is_visible());
    assert!(round_trip(&Drawing::default()).shapes.is_empty());
}

#[test]
fn what_dxf_cannot_hold_is_refused() {
    assert_refused(dxf::write(&Drawing::from_iter([Curve::bezier([[0.0; 3]]).unwrap()])), "degree");
    assert_refused(dxf::write(&on_layer(&"x".repeat(256))), "layer name");
}
