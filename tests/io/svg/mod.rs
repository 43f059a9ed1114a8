mod document;
mod forms;
mod meaning;
mod painted;
mod path;
mod plot;
mod root;
mod write;

use deboor::Bounds;
use deboor::io::{Drawing, svg};

use crate::common::{assert_close, assert_near, cases::point};
use crate::io::support::{length, own_file, real_files};

fn page(body: &str) -> String {
    let names = "xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink'";
    format!("<svg {names} viewBox='0 0 200 100'>\n{body}</svg>\n")
}

fn read(body: &str) -> Drawing<2> {
    svg::read(page(body).as_bytes()).unwrap()
}

fn own(name: &str) -> Drawing<2> {
    svg::read(&own_file(&format!("{name}.svg"))).unwrap()
}

/// The left, top, right and bottom of each shape.
fn boxes(drawing: &Drawing<2>) -> Vec<[f64; 4]> {
    drawing.shapes.iter().map(|shape| sides(shape.curve.bounds())).collect()
}

fn sides(Bounds { min, max, .. }: Bounds<f64, 2>) -> [f64; 4] {
    [min.x, min.y, max.x, max.y]
}

#[test]
#[ignore = "needs the drawings in DEBOOR_TEST_DATA"]
fn real_drawings_read_to_their_expected_values() {
    for (name, bytes, expected) in real_files("svg") {
        println!("{name}");
        let drawing = svg::read(&bytes).unwrap();
        assert_eq!(drawing.skipped.faults, []);
        assert_eq!(drawing.shapes.len(), expected["subpaths"]);
        let again = svg::read(svg::write(&drawing, 1e-9).unwrap().as_bytes()).unwrap();
        for drawing in [drawing, again] {
            let curves = || drawing.shapes.iter().map(|shape| &shape.curve);
            let bounds = curves().map(|curve| curve.bounds()).reduce(|a, b| a.union(&b)).unwrap();
            let total = expected["length"].as_f64().unwrap();
            assert_close(curves().map(length).sum(), total, 1e-7 * total);
            assert_near(bounds.min, point::<f64, 2>(&expected["min"]), 1e-7 * bounds.size().norm());
            assert_near(bounds.max, point::<f64, 2>(&expected["max"]), 1e-7 * bounds.size().norm());
        }
    }
}
