use deboor::Curve;
use deboor::fit::Parameters;
use deboor::nalgebra::Vector2;
use proptest::prelude::*;

use crate::common::*;
use crate::fit::data::*;

/// Barry and Goldman's pyramid of linear interpolations, for the middle segment of four points.
fn pyramid(points: [[f64; 2]; 4], us: [f64; 4], u: f64) -> Vector2<f64> {
    let mix = |a: Vector2<f64>, b, i: usize, j: usize| a.lerp(&b, (u - us[i]) / (us[j] - us[i]));
    let lines = [0, 1, 2].map(|i| mix(points[i].into(), points[i + 1].into(), i, i + 1));
    let parabolas = [0, 1].map(|i| mix(lines[i], lines[i + 1], i, i + 2));
    mix(parabolas[0], parabolas[1], 1, 2)
}

#[test]
fn catmull_rom_keeps_parabolas_and_lines_to_their_ends() {
    let parabola = Curve::bezier([[0.0, 0.0], [1.0, 4.0], [5.0, 1.0]]).unwrap();
    let us = [0.0, 0.1, 0.5, 0.7, 1.0];
    let curve = Curve::catmull_rom(us, us.map(|u| parabola.eval(u).unwrap())).unwrap();
    assert_same(&curve, &parabola, 1e-14);
    let line = Curve::catmull_rom(Parameters::Centripetal, [[0.0, 1.0], [3.0, 7.0]]).unwrap();
    assert_same(&line, &Curve::line([0.0, 1.0], [3.0, 7.0]).unwrap(), 1e-14);
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn hermite_meets_points_and_derivatives(
        points in random::points::<2>(2..8), derivatives in random::points::<2>(8),
    ) {
        let us: Vec<f64> = (0..points.len()).map(|i| 1.7e9 + (i * i) as f64 / 10.0).collect();
        let given = derivatives[..us.len()].iter().copied();
        let curve = Curve::hermite(&us, points.clone(), given).unwrap();
        for (i, &u) in us.iter().enumerate() {
            assert_near(curve.eval(u).unwrap(), points[i], rounding(&curve));
            assert_near(curve.derivative(u, 1).unwrap(), derivatives[i], 1e-12);
            assert_near(curve.derivative_left(u, 1).unwrap(), derivatives[i], 1e-12);
        }
        assert_eq!((curve.start(), curve.end()), (points[0].into(), points[us.len() - 1].into()));
    }

    #[test]
    fn catmull_rom_is_the_pyramid(
        points in random::points::<2>(2..9), spacing in spacing(), closed: bool,
    ) {
        let make = if closed { Curve::closed_catmull_rom } else { Curve::catmull_rom };
        let (curve, count) = (make(spacing, points.clone()).unwrap(), points.len());
        assert_eq!(curve.is_periodic(), closed);
        let segments: Vec<_> = curve.segments().collect();
        assert_eq!(segments.len(), count - usize::from(!closed));
        for k in if closed { 0..count } else { 1..count - 2 } {
            let (before, here) = ((k + count - 1) % count, segments[k]);
            let [left, right] = [before, (k + 1) % count].map(|j| segments[j].length());
            let us = [here.start() - left, here.start(), here.end(), here.end() + right];
            let around = [0, 1, 2, 3].map(|j| points[(before + j) % count]);
            for u in [0.0, 0.3, 0.8, 1.0].map(|fraction| here.at(fraction)) {
                assert_near(curve.eval(u).unwrap(), pyramid(around, us, u), 1e-11);
            }
        }
    }
}
