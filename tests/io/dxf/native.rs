//! Writing lines, arcs, ellipses and polylines.

use std::f64::consts::TAU;

use deboor::contour::chain;
use deboor::io::{Color, Drawing, Shape, Style, dxf};
use deboor::nalgebra::{Isometry3, Vector3};
use deboor::{Curve, Curve2, Curve3};
use proptest::prelude::*;

use super::{LINE, curve, read};
use crate::common::{assert_close, random, seeded};
use crate::io::support::{assert_refused, assert_says, distance, length, real_files};

fn back(text: deboor::Result<String>) -> Drawing<3> {
    let drawing = dxf::read(text.unwrap().as_bytes()).unwrap();
    assert!(drawing.skipped.is_empty(), "{}", drawing.skipped);
    drawing
}

fn kinds(drawing: &Drawing<3>) -> String {
    Vec::from_iter(drawing.shapes.iter().map(|shape| shape.kind().unwrap())).join(" ")
}

/// The entity that a curve becomes, which must be exact.
#[track_caller]
fn native(curve: &Curve3) -> String {
    let again = back(dxf::write_native(&Drawing::from_iter([curve.clone()])));
    let (found, size) = (&again.shapes[0].curve, curve.control_bounds());
    if found == curve {
        return kinds(&again);
    }
    let within = 1e-12 * size.min.coords.amax().max(size.max.coords.amax());
    assert!(distance(curve, found) <= within, "{:e}", distance(curve, found) / within);
    assert_close(length(found), length(curve), 1e-9 * length(curve) + within);
    assert_eq!(found.is_closed(), curve.is_closed());
    kinds(&again)
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn conics_are_recognised_in_any_form_and_plane(
        (start, sweep) in (-7.0..7.0, prop_oneof![0.2..6.2, -6.2..-0.2, Just(TAU), Just(-TAU)]),
        ratio in prop_oneof![Just(1.0), 0.05..0.99],
        (cut, raise) in (0.1..0.9, 0..3_usize),
        place in random::points::<3>(2),
        tilted in any::<bool>(),
    ) {
        let arc = Curve3::elliptic_arc([0.0; 3], [3.0, 0.0, 0.0], [0.0, 3.0 * ratio, 0.0], start, sweep).unwrap();
        let turn = if tilted { Vector3::from(place[1]) } else { Vector3::z() * place[1][2] };
        let arc = arc.insert_knot(cut, 1).unwrap().elevate_degree(raise).unwrap();
        let arc = arc.transform(&Isometry3::new(place[0].into(), turn)).unwrap();
        let round = if arc.is_closed() { "CIRCLE" } else { "ARC" };
        prop_assert_eq!(native(&arc), if ratio == 1.0 { round } else { "ELLIPSE" });
    }

    #[test]
    fn rounded_lines_and_arcs_chain_into_one_polyline(
        bulges in prop::collection::vec((-1.0..1.0, prop_oneof![Just(0), 0..18]), 3..12),
        (offset, digits) in (0..7, 4..16_usize),
    ) {
        let corner = |index: usize, side: f64| {
            let (sin, cos) = (TAU * index as f64 / bulges.len() as f64).sin_cos();
            let [x, y] = [cos, sin].map(|unit| 10.0_f64.powi(offset) + 7.0 * unit + side * 0.1_f64.powi(digits as i32));
            format!("10 {x:.digits$} 20 {y:.digits$}")
        };
        let pieces = bulges.iter().enumerate().map(|(index, (bulge, power))| {
            let bulge = bulge * 0.1_f64.powi(*power);
            format!("0 LWPOLYLINE {} 42 {bulge} {} ", corner(index, 1.0), corner(index + 1, -1.0))
        });
        let chained = read(&pieces.collect::<String>()).chained(1e-3).unwrap();
        prop_assert!(chained.shapes.len() == 1 && chained.shapes[0].curve.is_closed());
        prop_assert_eq!(native(&chained.shapes[0].curve), "LWPOLYLINE");
    }

    #[test]
    fn any_curve_is_written_exactly(curve in random::curve::<2>()) {
        let kind = native(&curve.with_dimension());
        prop_assert!(curve.degree() > 1 || kind != "SPLINE");
    }

    #[test]
    fn any_level_curve_becomes_one_run_of_arcs(curve in random::curve::<2>(), digits in 1..5) {
        let tolerance = 0.1_f64.powi(digits);
        let again = back(dxf::write_arcs(&Drawing::from_iter([curve.clone()]), tolerance));
        prop_assert!(["LINE", "ARC", "POLYLINE"].contains(&&*kinds(&again)));
        prop_assert_eq!(again.shapes[0].curve.is_closed(), curve.is_closed());
        prop_assert!(distance(&curve.with_dimension(), &again.shapes[0].curve) <= tolerance);
    }
}

#[test]
fn each_entity_comes_back_as_itself() {
    for entity in [
        "0 LINE 10 0.1 20 0.2 30 0.3 11 4 21 5 31 -6",
        "0 LINE 10 1 20 1 11 1 21 1",
        "0 CIRCLE 10 1e6 20 0.3 30 2 40 0.1",
        "0 ARC 10 1 20 2 40 3 50 350 51 349.9 230 -1",
        "0 ARC 10 0 20 0 40 500 50 10 51 10.5",
        "0 ELLIPSE 10 1 20 1 11 3 21 4 40 0.01",
        "0 ELLIPSE 10 1 20 1 11 3 21 4 40 0.5 41 6 42 0.1",
        "0 LWPOLYLINE 70 1 38 2 10 0 20 0 42 0.4 10 4 20 0 10 4 20 3 42 -2 210 1 220 2 230 3",
        "0 LWPOLYLINE 70 1 10 0 20 0 42 1 10 4 20 0 42 0.9",
        "0 LWPOLYLINE 10 0 20 0 42 1e-9 10 4 20 0",
        "0 SPLINE 11 0 21 0 11 4 21 0 11 4 21 3",
    ] {
        assert_eq!(native(&curve(entity)), entity.split(' ').nth(1).unwrap());
    }
    let written = dxf::write_native(&read("0 ARC 10 0.1 20 0.7 40 0.3 50 30 51 200")).unwrap();
    assert_says(
        written,
        " 10\n0.1\n 20\n0.7\n 30\n0.0\n 40\n0.3\n100\nAcDbArc\n 50\n30.0\n 51\n200.0\n",
    );
}

#[test]
fn what_only_resembles_a_conic_stays_as_it_is() {
    let ellipse = Curve3::ellipse([0.0; 3], [2.0, 0.0, 0.0], [0.0, 1.0, 0.0]).unwrap();
    let mut dented = ellipse.clone();
    dented.set_control_point(5, [-2.0, -1.0 - 1e-9, 0.0]).unwrap();
    let hyperbola = Curve::conic([0.0; 3], [1.0, 1.0, 0.0], [2.0, 0.0, 0.0], 2.0).unwrap();
    let there_and_back = Curve3::bezier([[0.0; 3], [6.0, 0.0, 0.0], [2.0, 0.0, 0.0]]).unwrap();
    let skew = Curve3::polyline([[0.0; 3], [1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [1.0; 3]]).unwrap();
    for curve in [dented, hyperbola, there_and_back, skew, ellipse.join(&ellipse, 1e-9).unwrap()] {
        assert_eq!(native(&curve), "SPLINE");
    }
    let circle = curve("0 CIRCLE 10 0 20 0 40 1");
    assert_eq!(native(&circle.join(&circle, 1e-9).unwrap()), "LWPOLYLINE");
}

#[test]
fn a_contour_of_lines_and_arcs_is_one_closed_polyline() {
    let slot = read(
        "0 LINE 10 0 20 1 11 4 21 1 0 ARC 10 0 20 0 40 1 50 90 51 270 0 LINE 10 0 20 -1 11 4 21 -1 \
         0 ARC 10 4 20 0 40 1 50 270 51 90 0 LINE 10 4 20 1 11 0 21 1 0 LINE 62 1 10 0 20 1 11 0 21 -1",
    );
    let slot = slot.chained(1e-6).unwrap();
    assert_eq!(slot.skipped.excluded["duplicate"], 1);
    let (native, arcs) = (dxf::write_native(&slot), dxf::write_arcs(&slot, 1e-3));
    assert_says(native.as_ref().unwrap(), " 90\n4\n 70\n1\n");
    for (again, expected) in [(back(native), "LWPOLYLINE LINE"), (back(arcs), "POLYLINE LINE")] {
        assert_eq!(kinds(&again), expected);
        let area = again.shapes[0].curve.with_dimension::<2>().signed_area().unwrap();
        assert_close(area, -8.0 - TAU / 2.0, 1e-13);
    }
}

#[test]
fn a_jump_starts_another_entity() {
    let points = [[0.0, 0.0], [1.0, 0.0], [2.0, 1.0], [3.0, 0.0]];
    let broken =
        Drawing::from_iter([Curve2::new(1, [0.0, 0.0, 1.0, 1.0, 2.0, 2.0], points).unwrap()]);
    assert_eq!(kinds(&back(dxf::write_native(&broken))), "LINE LINE");
    assert_eq!(kinds(&back(dxf::write_arcs(&broken, 0.1))), "LINE LINE");
}

#[test]
fn r12_keeps_heights_layers_and_the_nearest_colours() {
    let mut style = Style::stroked(Color::rgb(250, 0, 0));
    style.dashes = vec![2.0, 1.0];
    let raised = curve("0 LWPOLYLINE 38 7 10 0 20 0 42 1 10 1 20 0 10 1 20 5");
    let mut drawing =
        Drawing::from_iter([Shape::from(raised.clone()).with_layer("cut").with_style(style)]);
    drawing.unit = Some(0.001);
    let text = dxf::write_arcs(&drawing, 1e-6).unwrap();
    assert!(text.contains("AC1009") && !text.contains("AcDb") && !text.contains("420"));
    let again = back(Ok(text));
    let (shape, style) = (&again.shapes[0], again.shapes[0].style());
    assert!(distance(&shape.curve, &raised) < 1e-14);
    assert_eq!((shape.layer(), again.unit), (Some("cut"), Some(0.001)));
    assert_eq!((style.color_number, &style.dashes[..]), (Some(1), &[2.0, 1.0][..]));
}

#[test]
fn a_bad_tolerance_or_a_curve_out_of_plane_is_refused() {
    for tolerance in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert_refused(dxf::write_arcs(&Drawing::<2>::default(), tolerance), "tolerance");
        assert_refused(Drawing::<2>::default().chained(tolerance), "tolerance");
    }
    let tilted = read(&format!("{LINE} 0 CIRCLE 10 0 20 0 40 1 210 0.1 230 1"));
    assert_refused(
        dxf::write_arcs(&tilted, 1e-3),
        "out of the xy plane: the extent in z of shape 1",
    );
}

#[test]
#[ignore = "needs the drawings in DEBOOR_TEST_DATA"]
fn real_drawings_keep_their_loops() {
    let areas = |drawing: &Drawing<3>, gap: f64| {
        let contours =
            chain(&Vec::from_iter(drawing.curves().iter().map(Curve::with_dimension)), gap);
        let areas = contours.unwrap().into_iter().filter_map(|contour| contour.signed_area().ok());
        let mut areas = Vec::from_iter(areas.map(f64::abs));
        areas.sort_by(f64::total_cmp);
        areas
    };
    for (name, bytes, _) in real_files("dxf") {
        let drawing = dxf::read(&bytes).unwrap();
        for shape in drawing.shapes.iter().filter(|shape| shape.kind() != Some("SPLINE")) {
            assert_ne!(native(&shape.curve), "SPLINE", "{name} {:?}", shape.id());
        }
        let bounds = drawing.curves().iter().map(Curve::bounds).reduce(|a, b| a.union(&b));
        let size = bounds.unwrap().size().max();
        let (gap, expected) = (1e-5 * size, areas(&drawing, 1e-5 * size));
        let chained = drawing.chained(gap).unwrap();
        if !["SPLINE", "ELLIPSE"].iter().any(|kind| kinds(&drawing).contains(kind)) {
            assert!(!kinds(&back(dxf::write_native(&chained))).contains("SPLINE"), "{name}");
        }
        let mut files = vec![dxf::write_native(&chained)];
        files.extend(chained.to_plane(gap).map(|flat| dxf::write_arcs(&flat, 1e-6 * size)));
        for found in files.into_iter().map(|file| areas(&back(file), gap)) {
            assert_eq!(found.len(), expected.len(), "{name}");
            found.iter().zip(&expected).for_each(|(&a, &b)| assert_close(a, b, 1e-5 * size * size));
        }
    }
}
