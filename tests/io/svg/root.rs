//! The unit and the page.

use deboor::io::{Drawing, svg};

use super::{boxes, own, sides};
use crate::io::support::assert_says;

const PIXEL: f64 = 0.0254 / 96.0;

fn with_root(attributes: &str) -> Drawing<2> {
    svg::read(format!("<svg {attributes}><rect width='10' height='10'/></svg>").as_bytes()).unwrap()
}

#[test]
fn the_root_gives_the_unit_and_the_page_and_writing_keeps_them() {
    for (root, unit, assumed, page) in [
        ("width='21cm' height='297mm' viewBox='0 0 210 297'", Some(1e-3), false, [0, 0, 210, 297]),
        ("width='7in' viewBox='0 0 7 11' height='auto'", Some(0.0254), false, [0, 0, 7, 11]),
        (
            "width='2in' height='1in' viewBox='5 5 100 100'",
            Some(0.000254),
            false,
            [-45, 5, 155, 105],
        ),
        ("height='40Q' viewBox='0 0 20 10'", Some(1e-3), false, [0, 0, 20, 10]),
        ("width='1in' height='48'", Some(PIXEL), true, [0, 0, 96, 48]),
        ("width='20' height='20' viewBox='0 0 20 20'", Some(PIXEL), true, [0, 0, 20, 20]),
        (
            "width='9' height='1' style='width:8mm;height:auto' viewBox='0 0 8 4'",
            Some(1e-3),
            false,
            [0, 0, 8, 4],
        ),
        ("width='8mm' style='width:100%' viewBox='0 0 8 4'", Some(1e-3), false, [0, 0, 8, 4]),
        ("width='100%' viewBox='0 0 1 2'", None, false, [0, 0, 1, 2]),
    ] {
        let page = page.map(f64::from);
        let drawing = with_root(root);
        for drawing in [svg::read(svg::write(&drawing, 1.0).unwrap().as_bytes()).unwrap(), drawing]
        {
            let found = (drawing.unit, drawing.unit_is_assumed, drawing.page.map(sides));
            assert_eq!(found, (unit, assumed, Some(page)), "{root}");
            assert!(drawing.skipped.is_empty());
        }
    }
    assert_eq!((with_root("width='3cm'").unit, with_root("").page), (Some(PIXEL), None));
    let broken = with_root("width='1,5mm'");
    assert_eq!(broken.unit, None);
    assert_says(broken.skipped, "without a unit");
}

#[test]
fn odd_roots_are_read_as_a_browser_shows_them() {
    for (name, unit, assumed, square) in [
        ("unit-exact", 1e-3, false, [0.0, 0.0, 10.0, 10.0]),
        ("root-bad-alignment", 1e-3, false, [0.0, 0.0, 10.0, 10.0]),
        ("root-css-size", 1e-3, false, [0.0, 0.0, 10.0, 10.0]),
        ("root-stretched", 1e-3, false, [0.0, 0.0, 20.0, 10.0]),
        ("page", 1e-3, false, [-10.0, -10.0, 10.0, 10.0]),
        ("root-font-size", PIXEL, true, [0.0, 0.0, 48.0, 48.0]),
        ("root-transform", 2.0 * PIXEL, true, [10.0, 0.0, 20.0, 10.0]),
        ("illustrator-72", PIXEL, true, [0.0, 0.0, 72.0, 72.0]),
        ("inkscape-90", PIXEL, true, [0.0, 0.0, 354.3307, 354.3307]),
    ] {
        let drawing = own(name);
        let found = (drawing.unit, drawing.unit_is_assumed, boxes(&drawing));
        assert_eq!(found, (Some(unit), assumed, vec![square]), "{name}");
    }
    assert_eq!(own("page").page.map(sides), Some([-105.0, -148.5, 105.0, 148.5]));
    assert_eq!(own("root-stretched").page.map(sides), Some([0.0, 0.0, 200.0, 100.0]));
    let turned = with_root("width='80' height='40' viewBox='0 0 40 20' transform='rotate(180)'");
    assert_eq!(boxes(&turned), [[30.0, 10.0, 40.0, 20.0]]);
}
