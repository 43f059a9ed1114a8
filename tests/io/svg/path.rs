use std::f64::consts::PI;

use deboor::Curve2;
use deboor::io::svg::read_path;

use crate::common::{assert_close, assert_near, parameters};
use crate::io::support::{assert_refused, length};

#[track_caller]
fn one(data: &str) -> Curve2 {
    let [curve] = read_path(data).unwrap().try_into().unwrap();
    curve
}

#[test]
fn closing_moves_a_handle_with_the_end_that_it_lies_on() {
    let curve = &read_path("m0.1 0 v1 h10.2 v-2 h-9.8 c-0.4 0 -0.4 1 -0.4 1 z").unwrap()[0];
    assert_near(curve.unit_tangent(curve.domain().end()).unwrap(), [0.0, 1.0], 1e-12);
}

#[test]
fn arc_flags_need_no_separator() {
    let arc = one("M1 1a5 5 0 016 0");
    assert_near(arc.eval(0.5).unwrap(), [4.0, 0.0], 1e-14);
    assert_near(arc.end(), [7.0, 1.0], 0.0);
}

#[test]
fn smooth_commands_reflect_only_their_own_kind() {
    assert_eq!(one("M0 0Q2 4 4 0S8-4 9 0"), one("M0 0Q2 4 4 0C4 0 8-4 9 0"));
    assert_eq!(one("M0 0Q1 2 2 0T4 0T6 0"), one("M0 0Q1 2 2 0Q3-2 4 0Q5 2 6 0"));
    assert_eq!(one("M0 0C0 1 1 2 2 2s1 1 2 0t1 1"), one("M0 0C0 1 1 2 2 2C3 2 3 3 4 2Q4 2 5 3"));
}

#[test]
fn odd_arcs_are_drawn_as_the_standard_says() {
    assert_eq!(one("M2 3A0 4 0 0 1 8 3"), one("M2 3H8"));
    assert_eq!(read_path("M2 3A4 4 0 1 1 2 3").unwrap(), []);
    assert_near(one("M0 0A1 1 0 0 1 6 0").eval(1.0).unwrap(), [3.0, -3.0], 1e-15);
    assert_eq!(one("M0 0A-5 -5 0 0 1 6 0"), one("M0 0A5 5 0 0 1 6 0"));
    let flat = one("M0 0A1e9 1e9 0 0 1 5 0");
    assert_near(flat.end(), [5.0, 0.0], 0.0);
    assert_close(flat.bounds().min.y, -3.125e-9, 1e-22);
    assert_close(length(&one("M100.1 7.3a.35 .35 0 1 0 .7 0")), 0.35 * PI, 1e-12);
}

#[test]
fn the_flags_choose_among_four_arcs_of_a_turned_ellipse() {
    // The ends of both half-axes of an ellipse that is turned by 90°.
    for (flags, center, quarters) in [
        ("0 1", [0.0, 0.0], 1.0),
        ("1 0", [0.0, 0.0], 3.0),
        ("0 0", [-1.0, 2.0], 1.0),
        ("1 1", [-1.0, 2.0], 3.0),
    ] {
        let arc = one(&format!("M0 2A2 1 90 {flags} -1 0"));
        assert_eq!(arc.domain().end(), quarters);
        for point in parameters(&arc, 5).into_iter().map(|u| arc.eval(u).unwrap()) {
            assert_close((point.x - center[0]).hypot((point.y - center[1]) / 2.0), 1.0, 1e-14);
        }
    }
}

#[test]
fn subpaths_start_at_moves_and_after_closing() {
    let curves = read_path("m1 1 2 0 0 2z l5 0 M9 9 M7 7zz m1 1").unwrap();
    assert_eq!(curves, [one("M1 1H3V3L1 1"), one("M1 1H6"), one("M7 7H7")]);
}

#[test]
fn rounding_leaves_no_sliver_at_the_close() {
    let triangle = one("m.1 .1 .2 0 0 .7 -.2-.7z");
    assert_eq!((triangle.segments().count(), triangle.start()), (3, triangle.end()));
}

#[test]
fn errors_say_where() {
    assert_refused(read_path("M0 0L1 1L2 x"), "command 3");
    assert_refused(read_path("L1 1"), "command 1");
    assert_refused(read_path("M0,5 1,5 L2,5 3"), "decimal comma");
    assert_refused(read_path("M0 0L1e200 0"), "must be finite and within");
}
