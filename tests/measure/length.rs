use std::f64::consts::TAU;

use deboor::{Curve, Curve2, Error};
use proptest::prelude::*;

use crate::common::*;
use crate::measure::{cusped, distant, jumping, looped};

/// Chords, halved until two levels agree, with Richardson's extrapolation. It shares nothing with
/// the quadrature under test.
fn by_chords<const D: usize>(curve: &Curve<f64, D>) -> f64 {
    fn refine<const D: usize>(curve: &Curve<f64, D>, a: f64, b: f64, depth: u32) -> f64 {
        let at = |i: usize| {
            if i == 8 { curve.eval_left(b) } else { curve.eval(a + (b - a) * i as f64 / 8.0) }
        };
        let points: [_; 9] = std::array::from_fn(|i| at(i).unwrap());
        let chords = |step: usize| -> f64 {
            (0..8).step_by(step).map(|i| (points[i + step] - points[i]).norm()).sum()
        };
        let [coarse, middle, fine] = [4, 2, 1].map(chords);
        let estimate = fine + (fine - middle) / 3.0;
        let settled = (estimate - (middle + (middle - coarse) / 3.0)).abs()
            <= 1e-11 * fine + rounding(curve) / 2.0;
        let even = (points[1] - points[0]).norm().max((points[8] - points[7]).norm())
            <= fine / 7.0 + rounding(curve);
        if depth > 40 || depth > 3 && settled && even {
            return estimate;
        }
        refine(curve, a, a.midpoint(b), depth + 1) + refine(curve, a.midpoint(b), b, depth + 1)
    }
    curve.segments().map(|span| refine(curve, span.start(), span.end(), 0)).sum()
}

fn check_tolerances<const D: usize>(name: &str, curve: &Curve<f64, D>) {
    let (exact, size) = (by_chords(curve), curve.control_bounds().size().norm().max(1e-300));
    for power in 0..=10 {
        let tolerance = size / 10_f64.powi(power);
        let error = (curve.length(tolerance).unwrap() - exact).abs();
        assert!(error <= tolerance + 1e3 * rounding(curve), "{name} at {tolerance:e}: {error:e}");
    }
}

#[test]
fn awkward_curves_keep_each_tolerance() {
    cases::awkward_curves().iter().for_each(|(name, curve)| check_tolerances(name, curve));
}

#[test]
fn known_lengths() {
    let length = |curve: Curve2| curve.length(1e-13).unwrap();
    assert_close(length(looped()), 13.1559840372, 1e-10);
    assert_close(length(cusped()), 4.0 * 2_f64.sqrt() - 2.0, 1e-13);
    assert_close(length(Curve2::bezier([[0.1, 0.1], [0.4, 0.5], [0.7, 0.9]]).unwrap()), 1.0, 1e-15);
    assert_close(length(Curve2::bezier([[0.0, 0.0], [6.0, 0.0], [2.0, 0.0]]).unwrap()), 5.2, 1e-13);
    assert_close(
        length(Curve2::arc([0.0, 0.0], 2.0, TAU / 12.0, -TAU / 1.5).unwrap()),
        8.3775804,
        1e-7,
    );
    assert_close(length(distant()), 0.0785398, 1e-7);
    assert_close(
        length(quarter_circle().with_weights([1e-40, 1.0, 2e40]).unwrap()),
        1.25 * TAU,
        1e-12,
    );
    assert_eq!(length(jumping()), 2.0);
    assert_eq!(length(Curve2::bezier([[1.0, 2.0]; 4]).unwrap()), 0.0);
    assert_eq!(
        Curve::<f32, 2>::circle([0.0, 0.0], 1.0).unwrap().length(1e-30).unwrap(),
        TAU as f32
    );
}

#[test]
fn even_spacing_on_a_circle() {
    let polyline = Curve2::circle([0.0, 0.0], 1.0).unwrap().sample_by_length(8, 1e-12).unwrap();
    for (i, point) in polyline.points.iter().enumerate() {
        let (sin, cos) = (TAU * i as f64 / 7.0).sin_cos();
        assert_near(*point, [cos, sin], 1e-12);
    }
    assert_eq!((polyline.parameters[0], polyline.parameters[7]), (0.0, 1.0));
    assert_eq!(jumping().parameter_at_length(1.5, 1e-12), Ok(1.5));
}

#[test]
fn bad_arguments() {
    for tolerance in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(
            arch().length(tolerance),
            Err(Error::InvalidArgument { what: "tolerance", .. })
        ));
        assert!(arch().length_table(tolerance).is_err() && arch().flatten(tolerance).is_err());
    }
    for length in [-1e-3, 99.0, f64::NAN] {
        assert!(matches!(
            arch().parameter_at_length(length, 1e-6),
            Err(Error::InvalidArgument { what: "length", .. })
        ));
    }
    assert!(matches!(arch().sample_by_length(usize::MAX, 1.0), Err(Error::LimitExceeded { .. })));
}

#[test]
fn a_length_beyond_the_curve_is_told_the_limit() {
    let table = Curve2::line([0.0, 0.0], [3.0, 4.0]).unwrap().length_table(1e-9).unwrap();
    assert_eq!(
        table.parameter_at(6.0).unwrap_err().to_string(),
        "the length is 6.0; it must be between 0 and the curve's length, 5.0"
    );
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn random_curves_keep_each_tolerance(curve in random::curve::<2>()) {
        check_tolerances("random", &curve);
    }

    #[test]
    fn a_near_cusp_anywhere_keeps_each_tolerance(at in 0.0..1.2_f64, power in 0..8_i32, stretch in 0.0..1.0_f64) {
        // The speed is √((t - at)² + gap²), which has a closed integral.
        let gap = stretch * 10_f64.powi(-power) + 1e-12;
        let curve = Curve2::bezier([[0.0, 0.0], [-at / 2.0, gap / 2.0], [0.5 - at, gap]]).unwrap();
        let integral = |x: f64| (x * x.hypot(gap) + gap * gap * (x / gap).asinh()) / 2.0;
        for tolerance in (1..15).map(|power| 10_f64.powi(-power)) {
            assert_close(curve.length(tolerance).unwrap(), integral(1.0 - at) - integral(-at), tolerance);
        }
    }

    #[test]
    fn nearly_straight_curves_keep_each_tolerance(steps in proptest::collection::vec((-0.7..1.5, -1.0..1.0), 3..9), power in 1..5_i32) {
        let mut x = 0.0;
        let inner = steps.iter().map(|(step, y): &(f64, f64)| {
            x += step;
            [x, y * 10_f64.powi(-power)]
        });
        check_tolerances("nearly straight", &Curve2::bezier([[0.0; 2]].into_iter().chain(inner)).unwrap());
    }

    #[test]
    fn the_table_inverts_the_length(curve in random::curve::<3>(), f in 0.0..=1.0, power in 2..11_i32) {
        let tolerance = 10_f64.powi(-power);
        let table = curve.length_table(tolerance).unwrap();
        let u = table.parameter_at(f * table.length()).unwrap();
        let exact = curve.length_between(u, curve.domain().start(), 1e-13).unwrap();
        assert_close(exact, f * table.length(), tolerance);
        assert_close(table.length_at(u).unwrap(), exact, tolerance);
    }
}
