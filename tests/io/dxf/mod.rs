mod blocks;
mod entities;
mod forms;
mod meaning;
mod native;
mod repairs;
mod write;

use std::fmt::Display;

use deboor::Curve3;
use deboor::io::{Drawing, dxf};

use crate::common::{assert_close, assert_near, cases::point};
use crate::io::support::{assert_says, length, real_files};

/// A file from codes and values that are separated by spaces.
fn file(groups: &str) -> String {
    groups.split_whitespace().chain(["0", "EOF", ""]).collect::<Vec<_>>().join("\n")
}

fn with_blocks(blocks: &str, entities: &str) -> String {
    file(&format!("0 SECTION 2 BLOCKS {blocks} 0 ENDSEC 0 SECTION 2 ENTITIES {entities} 0 ENDSEC"))
}

fn read(entities: &str) -> Drawing<3> {
    dxf::read(file(&format!("0 SECTION 2 ENTITIES {entities} 0 ENDSEC")).as_bytes()).unwrap()
}

#[track_caller]
fn curve(entity: &str) -> Curve3 {
    let mut drawing = read(entity);
    assert!(drawing.skipped.is_empty() && drawing.shapes.len() == 1, "{}", drawing.skipped);
    drawing.shapes.remove(0).curve
}

/// The one curve of a drawing whose one fault is a repair that `says` something.
#[track_caller]
fn repaired(mut drawing: Drawing<3>, says: &str) -> Curve3 {
    let faults = &drawing.skipped.faults;
    assert!(drawing.shapes.len() == 1 && faults.len() == 1, "{}", drawing.skipped);
    assert!(faults[0].repaired);
    assert_says(&faults[0], says);
    drawing.shapes.remove(0).curve
}

fn spline(head: &str, knots: &[impl Display], points: &[[i32; 2]]) -> String {
    let knots: String = knots.iter().map(|knot| format!(" 40 {knot}")).collect();
    let points: String = points.iter().map(|[x, y]| format!(" 10 {x} 20 {y}")).collect();
    format!("0 SPLINE {head}{knots}{points}")
}

const LINE: &str = "0 LINE 10 0 20 0 11 1 21 0";

/// The handle of FreeCAD's ellipse that ends at 6.28318, whose repair is the only fault of any
/// real drawing.
#[track_caller]
fn cut_off_ellipse(name: &str, drawing: &Drawing<3>) -> Option<&'static str> {
    let handle = name.ends_with("freecad-sketch.dxf").then_some("A08");
    let faults = drawing.skipped.faults.iter().map(|fault| (fault.id.as_deref(), fault.repaired));
    assert!(faults.eq(handle.map(|_| (handle, true))), "{name}: {}", drawing.skipped);
    handle
}

#[test]
#[ignore = "needs the drawings in DEBOOR_TEST_DATA"]
fn real_drawings_read_to_their_expected_values() {
    for (name, bytes, expected) in real_files("dxf") {
        println!("{name}");
        let (drawing, curves) =
            (dxf::read(&bytes).unwrap(), expected["curves"].as_array().unwrap());
        let closed = cut_off_ellipse(&name, &drawing);
        assert_eq!(serde_json::json!(drawing.skipped.kinds), expected["skipped"]);
        assert_eq!(drawing.shapes.len(), curves.len());
        for (shape, expected) in drawing.shapes.iter().zip(curves) {
            assert_eq!(shape.kind(), expected["type"].as_str());
            assert_eq!(shape.id(), expected["handle"].as_str());
            assert_eq!(shape.layer(), expected["shown_on"].as_str().or(expected["layer"].as_str()));
            let (curve, bounds) = (&shape.curve, shape.curve.bounds());
            let within = 1e-9 * bounds.size().norm() + crate::common::rounding(curve);
            let mut expected = expected.clone();
            // The expected values leave that ellipse open.
            if closed.is_some() && shape.id() == closed {
                let gap = point::<f64, 3>(&expected["end"]) - point::<f64, 3>(&expected["start"]);
                expected["length"] = (expected["length"].as_f64().unwrap() + gap.norm()).into();
                expected["end"] = expected["start"].clone();
            }
            assert_close(length(curve), expected["length"].as_f64().unwrap(), within);
            let found = [curve.start(), curve.end(), bounds.min, bounds.max];
            for (found, key) in found.into_iter().zip(["start", "end", "min", "max"]) {
                assert_near(found, point::<f64, 3>(&expected[key]), within);
            }
        }
    }
}

#[test]
#[ignore = "needs the drawings in DEBOOR_TEST_DATA"]
fn real_fit_points_give_the_stored_curves() {
    let has_both =
        |name: &str| name.ends_with("fit-points.dxf") || name.ends_with("start-tangent.dxf");
    for (_, bytes, _) in real_files("dxf").into_iter().filter(|file| has_both(&file.0)) {
        let text = String::from_utf8_lossy(&bytes);
        let (lines, mut in_spline) = (text.lines().map(str::trim).collect::<Vec<_>>(), false);
        let kept = lines.chunks(2).filter(|pair| {
            in_spline = if pair[0] == "0" { pair[1] == "SPLINE" } else { in_spline };
            !(in_spline && ["10", "20", "30", "40"].contains(&pair[0]))
        });
        let fitted =
            dxf::read(kept.flatten().copied().collect::<Vec<_>>().join("\n").as_bytes()).unwrap();
        let stored = dxf::read(&bytes).unwrap();
        let splines: Vec<_> =
            fitted.shapes.iter().filter(|shape| shape.kind() == Some("SPLINE")).collect();
        assert!(!splines.is_empty());
        for shape in splines {
            let stored =
                &stored.shapes.iter().find(|other| other.id() == shape.id()).unwrap().curve;
            for fraction in (0..=40).map(|step| f64::from(step) / 40.0) {
                let [a, b] = [&shape.curve, stored]
                    .map(|curve| curve.eval(curve.domain().at(fraction)).unwrap());
                assert_near(a, b, 1e-9 * stored.bounds().size().norm());
            }
        }
    }
}
