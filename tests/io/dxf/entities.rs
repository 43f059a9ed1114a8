use std::f64::consts::{PI, TAU};

use super::{LINE, curve, read, repaired, spline};
use crate::common::{assert_close, assert_near};
use crate::io::support::{assert_says, length};

#[test]
fn the_closed_flag_does_not_wrap_a_spline() {
    let entity = spline("70 3 71 3", &[0, 0, 0, 0, 1, 1, 1, 1], &[[0, 0], [4, 0], [4, 4], [0, 0]]);
    assert_near(curve(&entity).eval(0.5).unwrap(), [3.0, 1.5, 0.0], 1e-15);
}

#[test]
fn knots_may_stand_too_often() {
    let points = [[0, 0], [1, 1], [2, 0], [2, 0], [3, 2], [4, 0]];
    let clean = curve(&spline("71 2", &[0, 0, 0, 1, 1, 1, 2, 2, 2], &points));
    assert_near(clean.eval(1.0).unwrap(), [2.0, 0.0, 0.0], 0.0);
    assert_near(clean.eval(1.5).unwrap(), [3.0, 1.0, 0.0], 1e-15);
    let idle = [[9, 9], [0, 0], [1, 1], [2, 0], [9, 9], [2, 0], [3, 2], [4, 0], [9, 9]];
    let surplus = spline("71 2", &[0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2], &idle);
    assert_eq!(repaired(read(&surplus), "surplus"), clean);
}

#[test]
fn weights_count_without_their_flag() {
    let entity = spline("71 2 41 1 41 1 41 2", &[0, 0, 0, 1, 1, 1], &[[5, 0], [5, 5], [0, 5]]);
    assert_near(curve(&entity).eval(0.5).unwrap(), [3.0, 4.0, 0.0], 1e-15);
}

#[test]
fn fit_points_give_a_chord_length_cubic() {
    let points = "11 0 21 0 11 4 21 0 11 4 21 0 11 4 21 3 11 0 21 3";
    let ring = curve(&format!("0 SPLINE 70 1 71 3 {points}"));
    assert!(ring.is_periodic());
    assert_near(ring.eval(2.0).unwrap(), [2.0, -0.8, 0.0], 1e-14);
    assert_eq!(curve(&format!("0 SPLINE 70 1 {points} 11 0 21 0")), ring);

    let open = curve(&format!("0 SPLINE 12 0 22 0 32 5 {points}"));
    assert_near(open.eval(7.0).unwrap(), [4.0, 3.0, 0.0], 1e-14);
    assert_near(open.derivative(0.0, 1).unwrap(), [0.0, 0.0, 1.0], 1e-14);
    assert_near(open.derivative(11.0, 2).unwrap(), [0.0; 3], 1e-14);
    assert_close(length(&curve("0 SPLINE 11 0 21 0 11 3 21 4")), 5.0, 1e-14);
}

#[test]
fn arcs_turn_counterclockwise_about_their_extrusion() {
    let arc = curve("0 ARC 10 1 20 0 30 2 40 2 50 270 51 90 230 -1");
    assert_near(arc.start(), [-1.0, -2.0, -2.0], 0.0);
    assert_near(arc.eval(0.5).unwrap(), [-3.0, 0.0, -2.0], 0.0);
    let upright = curve("0 CIRCLE 10 0 20 0 30 5 40 1 210 3 220 0 230 0");
    assert_near(upright.start(), [5.0, 1.0, 0.0], 0.0);
    assert_near(upright.eval(0.25).unwrap(), [5.0, 0.0, 1.0], 0.0);
    assert_near(curve("0 LINE 10 1 20 0 11 2 21 0 230 -1").start(), [1.0, 0.0, 0.0], 0.0);
}

#[test]
fn full_and_empty_sweeps_are_told_apart() {
    for (angles, turns) in [
        ("50 0 51 360", 1.0),
        ("50 30 51 30", 0.0),
        ("50 360 51 90", 0.25),
        ("50 -90 51 -180", 0.75),
    ] {
        assert_close(length(&curve(&format!("0 ARC 10 0 20 0 40 1 {angles}"))), turns * TAU, 1e-11);
    }
    for end in ["0", "6.283185307179586", "6.2831853072", "6.28319", "6.2832", "6.284"] {
        let ellipse = curve(&format!("0 ELLIPSE 10 1 20 1 11 0 21 4 40 0.5 41 0 42 {end}"));
        assert!(ellipse.is_closed());
        assert_near(ellipse.eval(0.25).unwrap(), [-1.0, 1.0, 0.0], 1e-15);
    }
    assert_eq!(length(&curve("0 CIRCLE 10 1 20 1 40 0")), 0.0);
}

#[test]
fn bulges_are_exact_arcs() {
    let light = curve("0 LWPOLYLINE 70 1 38 7 10 0 20 0 10 4 20 0 42 1 10 4 20 2 10 0 20 2 42 1");
    assert_close(length(&light), 8.0 + TAU, 1e-11);
    assert_near(light.bounds().min, [-1.0, 0.0, 7.0], 1e-14);
    let vertices = "0 VERTEX 10 0 20 0 0 VERTEX 10 9 20 9 70 16 0 VERTEX 10 4 20 0 42 1 \
                    0 VERTEX 10 4 20 2 0 VERTEX 10 0 20 2 42 1 0 SEQEND";
    assert_eq!(curve(&format!("0 POLYLINE 70 1 30 7 {vertices}")), light);

    let major =
        curve(&format!("0 LWPOLYLINE 10 1 20 0 42 -{} 10 0 20 1 42 5", (3.0 * PI / 8.0).tan()));
    assert_close(length(&major), 1.5 * PI, 1e-11);
    assert_near(major.bounds().min, [-1.0, -1.0, 0.0], 1e-14);
    let flat = curve("0 LWPOLYLINE 10 0 20 0 42 1e-12 10 2 20 0");
    assert_close(flat.bounds().min.y, -1e-12, 1e-24);
}

#[test]
fn polylines_in_space_ignore_bulges_and_extrusion() {
    let vertices = "0 VERTEX 10 0 20 0 42 1 0 VERTEX 10 3 20 0 0 VERTEX 10 3 20 0 30 4 0 SEQEND";
    let triangle = curve(&format!("0 POLYLINE 70 9 230 -1 {vertices}"));
    assert_close(length(&triangle), 12.0, 1e-14);
    assert_near(triangle.eval(2.0).unwrap(), [3.0, 0.0, 4.0], 0.0);
}

#[test]
fn what_is_no_curve_is_counted() {
    let mesh = "0 POLYLINE 70 64 0 VERTEX 71 1 0 SEQEND";
    let drawing =
        read(&format!("0 TEXT 1 a 0 text 0 HATCH {mesh} {LINE} 67 1 0 ATTRIB 0 SEQEND {LINE}"));
    assert_eq!(drawing.shapes.len(), 1);
    let lines = "not a curve: 1 × HATCH\nnot a curve: 1 × POLYLINE\nnot a curve: 2 × TEXT\n\
                 excluded: 1 × ATTRIB\nexcluded: 1 × paper space\n";
    assert_eq!(drawing.skipped.to_string(), lines);
}

#[test]
fn attached_data_is_not_geometry() {
    let noisy = "0 LINE 102 {APP 10 9 102 } 10 0 20 0 11 1 21 0 1010 5 101 Embedded 11 9";
    assert_eq!(curve(noisy), curve(LINE));
}

#[test]
fn a_malformed_entity_is_listed_and_the_rest_is_read() {
    let two = [[0, 0], [1, 1]];
    for (entity, cause) in [
        (spline("", &[0, 1], &two), "no degree"),
        (spline("71 1", &[0, 1, 1], &two), "expected 4 knots, found 3"),
        (spline("71 1 72 2000000000", &[0, 0, 1, 1], &two), "announces 2000000000 knots"),
        (spline("71 2000000000", &[0, 0, 1, 1], &two), "above the limit"),
        (spline("71 1 41 1 41 0", &[0, 0, 1, 1], &two), "weight 1"),
        (spline("71 1", &[0, 2, 1, 1], &two), "must not decrease"),
        ("0 SPLINE 71 3".into(), "neither control points nor fit points"),
        ("0 CIRCLE 10 0 20 0 40 1,000.5".into(), "not a finite number"),
        ("0 CIRCLE 10 0 20 0 40 nan".into(), "not a finite number"),
        ("0 LINE 10 0 20 0 11 1".into(), "no end"),
        ("0 LINE 10 0 20 0 11 1 21 1 10 5".into(), "given twice"),
        ("0 LINE 10 20 0.5 11 1.5 21 1.5".into(), "out of step"),
        ("0 LWPOLYLINE 10 0 20 0 10 1".into(), "not in pairs"),
        ("0 POLYLINE 70 0 0 VERTEX 10 x 20 0 0 VERTEX 10 1 20 1 0 SEQEND".into(), "\"x\""),
        ("0 INSERT 2 nowhere".into(), "\"nowhere\" is not defined"),
    ] {
        let (kind, rest) = entity[2..].split_once(' ').unwrap();
        let drawing = read(&format!("{LINE} 0 {kind} 5 2F {rest} {LINE}"));
        assert_eq!((drawing.shapes.len(), drawing.skipped.faults.len()), (2, 1), "{entity}");
        assert_says(&drawing.skipped, &format!("line 15: {kind} \"2F\": "));
        assert_says(&drawing.skipped, cause);
        assert!(!drawing.skipped.faults[0].repaired);
    }
    let short = read("0 LWPOLYLINE 90 2000000000 10 0 20 0 10 1 20 0");
    assert_eq!(short.shapes.len(), 1);
    assert_says(short.skipped, "announces 2000000000 vertices but has 2");
}

#[test]
fn a_polyline_without_an_elevation_has_that_of_its_first_vertex() {
    let vertices = "0 VERTEX 10 0 20 0 30 5 0 VERTEX 10 1 20 0 30 5 0 SEQEND";
    for (head, z) in [("", 5.0), ("230 -1", -5.0), ("30 2", 2.0), ("38 3", 3.0)] {
        assert_eq!(curve(&format!("0 POLYLINE 70 0 {head} {vertices}")).end().z, z);
    }
}
