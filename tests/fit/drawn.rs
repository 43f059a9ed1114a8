//! Data as people really have them: rounded, repeated and unevenly spaced.

use std::f64::consts::TAU;

use deboor::fit::{Interpolation, LeastSquares, Parameters};
use deboor::{Curve, Curve2};
use proptest::prelude::*;

use crate::common::*;

#[test]
fn a_last_point_that_nearly_repeats_the_first_is_ignored() {
    let square = [[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0]];
    let with = |gap: f64| square.into_iter().chain([[gap, gap]]);
    let (through, near) = (Interpolation::new(3).closed(), LeastSquares::new(2).closed());
    for gap in [0.0, 1e-13, -1e-9, 1e-5] {
        let found = through.fit(with(gap)).unwrap().curve;
        assert_close(found.bounds().max.x, 4.75, 1e-12);
        let [found, expected] = [near.fit(with(gap), 3), near.fit(square, 3)];
        assert_near(found.unwrap().curve.start(), expected.unwrap().curve.start(), 1e-12);
    }
    assert_eq!(through.fit(with(1e-2)).unwrap().curve.segments().count(), 5);
}

#[test]
fn a_circle_whose_angle_was_added_up_in_f32_does_not_run_backwards() {
    for count in [12, 36, 100, 360, 1000] {
        let angles = std::iter::successors(Some(0.0), |a| Some(a + TAU as f32 / count as f32));
        let points: Vec<_> = angles.take(count + 1).map(|a: f32| [a.cos(), a.sin()]).collect();
        let through = Interpolation::new(3).closed().fit(points.clone()).unwrap().curve;
        let local = Curve::closed_catmull_rom(Parameters::Uniform, points).unwrap();
        for curve in [through, local] {
            assert_eq!(curve.segments().count(), count);
            for u in parameters(&curve, 4) {
                assert!(curve.eval(u).unwrap().coords.perp(&curve.unit_tangent(u).unwrap()) > 0.99);
            }
        }
    }
}

#[test]
fn two_or_three_points_give_a_line_or_a_parabola() {
    let line = LeastSquares::new(3).fit_within([[0.0, 0.0], [3.0, 6.0]], 1e-9).unwrap().curve;
    assert_eq!(line.degree(), 3);
    assert_near(line.control_points()[1], [1.0, 2.0], 1e-12);
    let arch = LeastSquares::new(3).fit_within([[-1.0, 0.0], [0.0, 1.0], [1.0, 0.0]], 1e-9);
    assert_near(arch.unwrap().curve.eval(0.25).unwrap(), [-0.5, 0.75], 1e-12);
}

#[test]
fn a_flattened_glyph_keeps_its_straight_edges() {
    for letter in '!'..='~' {
        for (contour, tolerance) in
            glyphs::outline(letter).iter().flat_map(|c| [(c, 1.0), (c, 0.1)])
        {
            let (points, index) =
                (contour.flatten(tolerance).unwrap().points, contour.closest_point_index());
            for options in [LeastSquares::new(3), LeastSquares::new(3).closed()] {
                let fit = options.fit_within(points.clone(), tolerance).unwrap();
                assert!(fit.max_error <= tolerance);
                let away = |u| index.closest_point(&fit.curve.eval(u).unwrap()).unwrap().distance;
                let worst = parameters(&fit.curve, 8).into_iter().map(away).fold(0.0, f64::max);
                assert!(worst <= 5.0 * tolerance, "{letter}: {worst} at {tolerance}");
            }
        }
    }
}

fn stray_from_circle(curve: &Curve2) -> f64 {
    let stray = |u| (curve.eval(u).unwrap().coords.norm() - 1.0).abs();
    parameters(curve, 8).into_iter().map(stray).fold(0.0, f64::max)
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn sparse_and_uneven_samples_of_a_circle_give_a_round_curve(
        steps in proptest::collection::vec(prop_oneof![0.02..0.05, 0.3..1.0], 24), closed: bool,
    ) {
        let angles = steps.iter().scan(0.0_f64, |a, step| Some(std::mem::replace(a, *a + step)));
        let points = angles.take_while(|&a| a < TAU).map(|a| a.sin_cos().into()).collect::<Vec<[f64; 2]>>();
        let closed = closed && steps.iter().sum::<f64>() > TAU;
        let options = if closed { LeastSquares::new(3).closed() } else { LeastSquares::new(3) };
        let stray = stray_from_circle(&options.fit_within(points, 1e-3).unwrap().curve);
        assert!(stray <= 1e-2, "{stray}");
    }
}
