//! Files that other programs open although they are malformed.

use std::f64::consts::{PI, TAU};

use deboor::io::{Drawing, dxf};

use super::{LINE, curve, read, repaired, spline, with_blocks};
use crate::common::{assert_close, assert_near};
use crate::io::support::{assert_says, length, own_file};

const NO_KNOTS: &[i32] = &[];
const SQUARE: [[i32; 2]; 4] = [[0, 0], [4, 0], [4, 4], [0, 4]];

fn own(name: &str) -> Drawing<3> {
    dxf::read(&own_file(&format!("{name}.dxf"))).unwrap()
}

fn area(curve: &deboor::Curve3) -> f64 {
    curve.with_dimension::<2>().signed_area().unwrap()
}

#[test]
fn decimal_commas_are_points() {
    let drawing = own("decimal-commas");
    assert_near(drawing.shapes[0].curve.start(), [0.5, 1.25, 0.0], 0.0);
    assert_close(length(&drawing.shapes[1].curve), 5.0 * PI, 1e-11);
    assert_eq!(drawing.skipped.faults.len(), 2);
    let vertices = "0 POLYLINE 0 VERTEX 10 0 20 0 42 1,0 0 VERTEX 10 -2,5E-1 20 0 0 SEQEND";
    assert_eq!(repaired(read(vertices), "decimal commas"), curve(&vertices.replace(',', ".")));
}

#[test]
fn the_last_records_may_be_missing() {
    assert_eq!(length(&repaired(own("no-eof"), "missing")), 5.0);
    let open = super::file(&format!("0 SECTION 2 ENTITIES {LINE}"));
    repaired(dxf::read(open.as_bytes()).unwrap(), "no ENDSEC");
}

#[test]
fn a_radius_has_no_sign() {
    assert_near(repaired(own("negative-radius"), "negative").start(), [3.0, 1.0, 0.0], 0.0);
    let arc = "0 ARC 10 0 20 0 40 -2 50 0 51 90";
    assert_eq!(repaired(read(arc), "negative"), curve(&arc.replace('-', "")));
}

#[test]
fn a_bulge_or_a_z_that_is_no_number_is_zero() {
    assert_eq!(area(&repaired(own("nan-bulge"), "bulge")), 12.0);
    for (entity, what) in [
        ("0 POLYLINE 0 VERTEX 10 0 20 0 42 -1.#IND 0 VERTEX 10 1 20 0 0 SEQEND", "a bulge"),
        ("0 LWPOLYLINE 10 0 20 0 42 inf 10 1 20 0", "a bulge"),
        ("0 LINE 10 0 20 0 30 NaN 11 1 21 0", "a z"),
    ] {
        assert_eq!(repaired(read(entity), what), curve(LINE));
    }
}

#[test]
fn an_ellipse_is_whole_to_the_digits_that_were_written() {
    assert_close(area(&repaired(own("ellipse-rounded-turn"), "full turn")), 8.0 * PI, 1e-12);
    let ellipse = |(start, end)| format!("0 ELLIPSE 10 0 20 0 11 1 21 0 40 1 41 {start} 42 {end}");
    for ends in [
        ("0", "6.28"),
        ("0.0", "6.283"),
        ("-3.14", "3.14"),
        ("0.785398", "7.06858"),
        ("6.283185", "0"),
        ("0", "6.28318"),
        ("-3.1415", "3.1415"),
    ] {
        assert!(repaired(read(&ellipse(ends)), "full turn").is_closed());
    }
    for end in ["6.2", "6.27", "6.280000", "6.28317"] {
        assert_close(length(&curve(&ellipse(("0", end)))), end.parse().unwrap(), 1e-10);
    }
    assert_close(length(&curve("0 ARC 10 0 20 0 40 1 50 0 51 359.9")), TAU * 359.9 / 360.0, 1e-10);
}

#[test]
fn a_spline_gets_the_degree_and_the_knots_that_it_lacks() {
    for (name, says) in [
        ("spline-knot-noise", "rounding"),
        ("spline-without-degree", "no degree"),
        ("spline-without-knots", "no knots"),
    ] {
        let curve = repaired(own(name), says);
        assert_near(curve.eval(curve.domain().at(0.5)).unwrap(), [2.75, 1.5, 0.0], 1e-14);
        assert!(curve.is_clamped());
    }
    let bezier = curve(&spline("71 3", &[0, 0, 0, 0, 1, 1, 1, 1], &SQUARE));
    for entity in [
        spline("", NO_KNOTS, &SQUARE),
        spline("71 5 72 10", NO_KNOTS, &SQUARE),
        spline("71 0", &[0, 0, 0, 0, 1, 1, 1, 1], &SQUARE),
        spline("71 3", &[0, 0, 0, 1, 1, 1], &SQUARE),
        spline("71 3", &[0.0, 1e-17, 0.0, 0.0, 1.0, 1.0, 1.0, 0.9999999], &SQUARE),
    ] {
        assert_eq!(repaired(read(&entity), ""), bezier, "{entity}");
    }
}

#[test]
fn a_closed_spline_is_wrapped_where_its_knots_are_missing() {
    let wrapped = [&SQUARE[..], &SQUARE[..3]].concat();
    for drawing in [
        own("spline-one-period-of-knots"),
        read(&spline("70 1 71 3", NO_KNOTS, &SQUARE)),
        read(&spline("70 2 71 3", NO_KNOTS, &wrapped)),
    ] {
        let curve = repaired(drawing, "knots");
        assert!(curve.is_periodic());
        assert_close(area(&curve), 976.0 / 90.0, 1e-12);
    }
    let uneven = spline("70 7 71 2 41 1 41 2 41 3 41 4", &[0, 1, 3, 4, 8], &SQUARE);
    let uneven = repaired(read(&uneven), "one period");
    assert_eq!(uneven.knots().as_slice(), [-5.0, -4.0, 0.0, 1.0, 3.0, 4.0, 8.0, 9.0, 11.0]);
    assert!(uneven.is_periodic());
}

#[test]
fn flags_choose_the_parameters_of_fit_points() {
    let points = "11 0 21 0 11 9 21 0 11 9 21 4 11 8 21 4";
    for (flags, steps) in [(1064, [9.0, 13.0]), (1096, [3.0, 5.0]), (1160, [1.0, 2.0])] {
        let curve = curve(&format!("0 SPLINE 70 {flags} 71 3 {points}"));
        assert_near(curve.eval(steps[0]).unwrap(), [9.0, 0.0, 0.0], 1e-14);
        assert_near(curve.eval(steps[1]).unwrap(), [9.0, 4.0, 0.0], 1e-14);
    }
    let aimed = repaired(read(&format!("0 SPLINE 70 128 12 0 22 2 {points}")), "guessed");
    assert_near(aimed.derivative(0.0, 1).unwrap(), [0.0, 14.0 / 3.0, 0.0], 1e-13);
}

#[test]
fn a_repair_in_a_block_is_listed_once_and_only_if_placed() {
    let block = |name| format!("0 BLOCK 2 {name} 0 CIRCLE 10 0 20 0 40 -1 0 ENDBLK ");
    let text = with_blocks(&(block("a") + &block("b")), "0 INSERT 2 b 70 3 44 0,5");
    let drawing = dxf::read(text.as_bytes()).unwrap();
    let kinds: Vec<_> = drawing.skipped.faults.iter().map(|fault| &fault.kind).collect();
    assert!(drawing.shapes.len() == 3 && kinds == ["CIRCLE", "INSERT"], "{}", drawing.skipped);
}

#[test]
fn a_code_page_that_is_not_known_is_named() {
    let text = b"0\nSECTION\n2\nHEADER\n9\n$DWGCODEPAGE\n3\nJOHAB\n999\n\xe4\n0\nENDSEC\n0\nEOF";
    assert_says(dxf::read(text).unwrap().skipped, "\"JOHAB\" is not known");
}
