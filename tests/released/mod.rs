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

/// `drawing.svg` and two styles, each followed by a byte that a longer form would swallow.
#[cfg(feature = "svg")]
#[test]
fn a_drawing_of_version_1_opens_inside_another_type() {
    use deboor::io::{Color, Drawing, Shape, Style, svg};

    type Stored = (Style, u8, Style, u8, Shape<2>, u8, Drawing<2>, String);

    let drawing = svg::read(include_bytes!("drawing.svg")).unwrap();
    let mut dotted = Style::stroked(Color::RED);
    (dotted.width, dotted.dashes, dotted.color_number) = (Some(2.0), vec![0.0, 3.0], Some(1));
    dotted.line_type = Some("DOT".into());
    let mut filled = Style::filled(Color::BLUE);
    filled.fill_rule = deboor::region::FillRule::EvenOdd;
    let shape = drawing.shapes[1].clone();
    let mut expected: Stored = (dotted, 2, filled, 2, shape, 2, drawing, "end".into());

    let (json, bytes) = (include_str!("drawing-v1.json"), include_bytes!("drawing-v1.postcard"));
    assert_eq!(serde_json::from_str::<Stored>(json).unwrap(), expected);
    assert_eq!(postcard::from_bytes::<Stored>(bytes).unwrap(), expected);
    // What uses nothing new is stored as it was.
    assert_eq!(serde_json::to_string(&expected).unwrap(), json.trim_end());
    assert_eq!(postcard::to_allocvec(&expected).unwrap(), bytes);

    (expected.0.cap, expected.0.dash_offset) = (Some(deboor::offset::Cap::Square), -1.0);
    let bytes = postcard::to_allocvec(&expected).unwrap();
    assert_eq!(postcard::from_bytes::<Stored>(&bytes).unwrap(), expected);
}
