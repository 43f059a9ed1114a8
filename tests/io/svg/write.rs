use deboor::Curve;
use deboor::io::svg::{self, read_path, write_path};
use deboor::io::{Drawing, Shape};
use proptest::prelude::*;

use crate::common::{assert_close, quarter_circle, random, seeded};
use crate::io::support::{assert_refused, distance};

fn letters(data: &str) -> String {
    data.chars().filter(char::is_ascii_uppercase).collect()
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn any_curve_comes_back_within_the_tolerance(curve in random::curve::<2>(), digits in 1..6) {
        let tolerance = 0.1_f64.powi(digits);
        let again = read_path(&write_path(&curve, tolerance).unwrap()).unwrap();
        prop_assert_eq!((again.len(), again[0].is_closed()), (1, curve.is_closed()));
        let exact = curve.degree() == 1 || curve.degree() <= 3 && !curve.is_rational();
        let allowed = if exact { 1e-12 } else { tolerance };
        prop_assert!(distance(&curve, &again[0]) <= allowed);
    }

    #[test]
    fn elliptic_arcs_are_exact(points in random::points::<2>(3), weight in 0.01..0.999) {
        let conic = Curve::conic(points[0], points[1], points[2], weight).unwrap();
        for curve in [conic.elevate_degree(1).unwrap(), conic] {
            let data = write_path(&curve, 1e-9).unwrap();
            prop_assert!(["MA", "MAA"].contains(&letters(&data).as_str()), "{}", data);
            prop_assert!(distance(&curve, &read_path(&data).unwrap()[0]) <= 1e-9);
        }
    }
}

#[test]
fn each_segment_gets_its_own_command_back() {
    let data = write_path(
        &read_path("M0 0H3Q4 1 5 0C6 1 7 1 8 3A3 2 30 0 1 7 4L.1 .7Z").unwrap()[0],
        1e-3,
    )
    .unwrap();
    assert_eq!(letters(&data), "MLQCALLZ");
    assert_eq!(letters(&write_path(&quarter_circle(), 1.0).unwrap()), "MA");
    let hyperbola = Curve::conic([0.0, 0.0], [1.0, 1.0], [2.0, 0.0], 2.0).unwrap();
    assert!(letters(&write_path(&hyperbola, 1e-3).unwrap()).starts_with("MCC"));
    let folded = Curve::conic([0.0, 0.0], [5.0, 0.0], [1.0, 0.0], 0.7).unwrap();
    assert!(distance(&folded, &read_path(&write_path(&folded, 1e-3).unwrap()).unwrap()[0]) <= 1e-3);
}

#[test]
fn a_jump_starts_a_subpath() {
    let points = [[0.0, 0.0], [1.0, 0.0], [2.0, 1.0], [0.0, 0.0]];
    let broken = Curve::new(1, [0.0, 0.0, 1.0, 1.0, 2.0, 2.0], points).unwrap();
    assert_eq!(write_path(&broken, 1.0).unwrap(), "M0 0L1 0M2 1L0 0");
    let steps = Curve::new(0, [0.0, 1.0, 2.0], [[1.0, 2.0], [3.0, 4.0]]).unwrap();
    assert_eq!(write_path(&steps, 1.0).unwrap(), "M1 2L1 2M3 4L3 4");
}

#[test]
fn layers_stay_text_and_the_unit_is_kept() {
    let name = "\"/><script>&amp;\n'图";
    let mut drawing =
        Drawing::from_iter([name, "\0"].map(|name| Shape::from(quarter_circle()).with_layer(name)));
    drawing.unit = Some(0.0254);
    let again = svg::read(svg::write(&drawing, 1e-6).unwrap().as_bytes()).unwrap();
    assert_eq!([0, 1].map(|i| again.shapes[i].layer()), [Some(name), Some("\u{fffd}")]);
    assert_close(again.unit.unwrap(), 0.0254, 1e-16);
    assert!(
        svg::read(svg::write(&Drawing::default(), 1.0).unwrap().as_bytes())
            .unwrap()
            .skipped
            .is_empty()
    );

    assert_refused(svg::write(&drawing, 0.0), "tolerance");
    assert_refused(write_path(&quarter_circle(), f64::NAN), "tolerance");
    drawing.unit = Some(-1.0);
    assert_refused(svg::write(&drawing, 1.0), "unit");
}
