//! A drawing in other units and in the other format.

use deboor::io::{Drawing, Shape, dxf, svg};
use deboor::nalgebra::{Matrix2, Matrix3};
use deboor::{Curve2, Curve3};

use crate::io::support::{assert_refused, own_file};

fn inches() -> Drawing<3> {
    let mut drawing = dxf::read(&own_file("colours.dxf")).unwrap();
    drawing.unit = Some(0.0254);
    dxf::read(dxf::write(&drawing).unwrap().as_bytes()).unwrap()
}

#[test]
fn the_unit_survives_filtering_but_not_mixing_or_scaling() {
    let collected = |drawings: &[&Drawing<3>]| {
        drawings
            .iter()
            .flat_map(|drawing| drawing.shapes[1..].to_vec())
            .collect::<Drawing<3>>()
            .unit
    };
    let (inches, millimetres) = (inches(), inches().to_unit(1e-3).unwrap());
    assert_eq!(millimetres.shapes[0].curve.end().x, 25.4);
    assert_eq!([collected(&[&inches]), collected(&[&millimetres])], [Some(0.0254), Some(1e-3)]);
    let larger = inches.transform_affine(&(Matrix3::identity() * 25.4), [0.0; 3]).unwrap();
    assert_eq!([collected(&[&inches, &millimetres]), collected(&[&larger])], [None; 2]);

    let mut corrected = inches.clone();
    corrected.unit = Some(0.01);
    let blue = corrected.filter(|shape| shape.style().color_number == Some(5));
    assert_eq!((blue.shapes.len(), blue.unit), (1, Some(0.01)));
    assert_refused(inches.to_unit(0.0), "unit");
    assert_refused(Drawing::<2>::default().to_unit(1.0), "no unit");
}

#[test]
fn dxf_goes_to_svg_and_back() {
    let model = inches();
    let page = svg::read(svg::write(&model.to_page().unwrap(), 1e-9).unwrap().as_bytes()).unwrap();
    assert_eq!(page.shapes[2].curve.end(), [1.0, -2.0].into());
    let back = dxf::read(dxf::write(&page.to_model().unwrap()).unwrap().as_bytes()).unwrap();
    assert_eq!((back.curves(), back.unit, back.metric), (model.curves(), model.unit, Some(true)));
    for (back, shape) in back.shapes.iter().zip(&model.shapes) {
        assert_eq!((back.style().stroke, back.layer()), (shape.style().stroke, shape.layer()));
    }
}

#[test]
fn svg_goes_to_dxf_and_back() {
    let meaning = |drawing: &Drawing<2>| {
        let look = |shapes: &[Shape<2>]| {
            let (shape, style) = (&shapes[0], shapes[0].style());
            let paint = (style.fill, style.stroke, style.fill_rule, style.width);
            (shapes.len(), paint, shape.is_clipped(), shape.is_layer_off(), shape.curve.bounds())
        };
        let looks = Vec::from_iter(drawing.elements().map(look));
        (looks, drawing.unit, drawing.unit_is_assumed, drawing.page)
    };
    for name in ["paint", "clipped", "copies-share-an-id", "page", "hidden-layer", "illustrator-72"]
    {
        let page =
            svg::Reader::new().hidden_layers().read(&own_file(&format!("{name}.svg"))).unwrap();
        let model = dxf::read(dxf::write(&page.to_model().unwrap()).unwrap().as_bytes()).unwrap();
        assert_eq!(
            meaning(&model.to_page().unwrap()),
            meaning(&page.to_unit(1e-3).unwrap()),
            "{name}"
        );
    }
}

#[test]
fn the_page_follows_a_transform() {
    let page = svg::read(&own_file("page.svg")).unwrap();
    let turned = page.transform_affine(&Matrix2::new(0.0, -2.0, 2.0, 0.0), [297.0, 210.0]).unwrap();
    assert_eq!(turned.page, Some(Curve2::line([0.0, 0.0], [594.0, 420.0]).unwrap().bounds()));
}

#[test]
fn only_level_curves_go_into_the_plane() {
    let line = |z| Curve3::line([0.0, 0.0, 5.0], [1.0, 2.0, z]).unwrap();
    let drawing = Drawing::from_iter([line(5.0), line(5.01)]);
    assert_eq!(drawing.to_plane(0.1).unwrap().shapes[1].curve.end(), [1.0, 2.0].into());
    assert_refused(drawing.to_plane(1e-3), "out of the xy plane: the extent in z of shape 1");
    assert_refused(drawing.to_plane(-1.0), "tolerance");
}

#[cfg(feature = "serde")]
#[test]
fn a_drawing_is_stored_whole() {
    let page = svg::read(&own_file("invalid-value-ignored.svg")).unwrap();
    for drawing in [page.to_model().unwrap(), inches()] {
        let json = serde_json::to_string(&drawing).unwrap();
        assert_eq!(serde_json::from_str::<Drawing<3>>(&json).unwrap(), drawing);
        let bytes = postcard::to_allocvec(&drawing).unwrap();
        assert_eq!(postcard::from_bytes::<Drawing<3>>(&bytes).unwrap(), drawing);
    }
    let json = serde_json::to_string(&page).unwrap();
    for (from, to) in [
        ("rect", "blob"),
        ("0.001", "0.0"),
        ("\"dashes\":[]", "\"dashes\":[-1]"),
        ("[100.0,100.0]]", "[-1.0,100.0]]"),
    ] {
        assert!(serde_json::from_str::<Drawing<2>>(&json.replace(from, to)).is_err(), "{from}");
    }
}
