//! Surfaces from data. `make_fixtures.py` writes scipy's answers.

use std::f64::consts::TAU;

use deboor::surface::{HeightField, LeastSquares, Surface, Surface3};
use serde_json::Value;

use crate::common::cases::numbers;
use crate::common::{assert_close, assert_near};
use crate::surface::support::*;

#[test]
fn fits_have_the_coefficients_of_scipy() {
    let scipy: Value = serde_json::from_str(include_str!("scipy.json")).unwrap();
    let height = |[x, y]: [f64; 2]| [(3.0 * x).sin() * (2.0 * y).cos() + x * y];
    let [xs, ys] = ["xs", "ys"].map(|key| numbers::<f64>(&scipy[key]));
    let rows = || xs.iter().map(|&x| ys.iter().map(move |&y| height([x, y])));
    let sites: Vec<_> = list(&scipy["sites"]).map(pair).collect();
    let heights = || sites.iter().copied().map(height);
    let options =
        LeastSquares::on_knots([3, 2], numbers(&scipy["knots"][0]), numbers(&scipy["knots"][1]));
    let fits: [(_, Surface<f64, 1>); 4] = [
        ("interpolation", Surface::interpolate_at([3, 5], &xs, &ys, rows()).unwrap()),
        ("grid", options.fit_grid(&xs, &ys, rows()).unwrap().surface),
        ("scattered", options.fit_scattered(&sites, heights()).unwrap().surface),
        ("thin plate", options.smoothing(0.4).fit_scattered(&sites, heights()).unwrap().surface),
    ];
    for (key, surface) in fits {
        let expected = numbers::<f64>(&scipy[key]);
        assert_eq!(surface.control_points().len(), expected.len(), "{key}");
        for (found, expected) in surface.control_points().iter().zip(expected) {
            assert_close(found.x, expected, 1e-11);
        }
    }
}

#[test]
fn smoothing_halves_a_wave_of_its_length() {
    let steps: Vec<f64> = (0..=160).map(|i| f64::from(i) / 160.0).collect();
    let few: [f64; 41] = std::array::from_fn(|i| steps[4 * i]);
    let wave = |v: f64| [(10.0 * TAU * v).cos()];
    let options = LeastSquares::new([2, 3], [3, 90]).smoothing(0.1);
    let on_grid =
        options.fit_grid(&few, &steps, few.map(|_| steps.iter().copied().map(wave))).unwrap();
    let sites: Vec<_> = few.iter().flat_map(|&u| steps.iter().map(move |&v| [u, v])).collect();
    let scattered = options.fit_scattered(&sites, sites.iter().map(|site| wave(site[1]))).unwrap();
    for fit in [on_grid, scattered] {
        assert_close(fit.surface.eval([0.5, 0.5]).unwrap().x, 0.5, 0.03);
        assert_close(fit.max_error, 0.55, 0.1);
    }
}

#[test]
fn smoothing_bridges_a_gap_at_any_strength_and_a_function_has_a_graph() {
    let sites: Vec<[f64; 2]> =
        (0..200).map(|i| f64::from(i) / 200.0 * TAU).map(|a| [a.cos(), a.sin()]).collect();
    for wavelength in [0.02, 1.0, 100.0] {
        let heights = sites.iter().map(|[x, y]| 1e6 + 2.0 * x - y).collect::<Vec<_>>();
        let options = LeastSquares::new([3, 3], [12, 12]).smoothing(wavelength);
        let graph =
            HeightField::fit_scattered(&options, &sites, &heights).unwrap().graph().unwrap();
        assert_near(graph.eval([0.2, 0.1]).unwrap(), [0.2, 0.1, 1e6 + 0.3], 1e-6);
    }
}

#[test]
fn a_grid_with_poles_is_interpolated() {
    let ball = Surface3::sphere(ORIGIN, 1.0).unwrap();
    let points = samples(&ball, 8);
    let through =
        Surface3::interpolate([3, 2], points.chunks(9).map(|row| row.iter().copied())).unwrap();
    for point in points {
        assert_close(through.closest_point(&point).unwrap().distance, 0.0, 1e-13);
    }
}

#[test]
fn a_height_field_reproduces_a_polynomial() {
    let (xs, ys) = ([0.0, 1.0, 1.5, 2.0, 4.0], [-1.0, 0.0, 1.0, 3.0]);
    let zs = xs.map(|x| ys.map(|y| x * x * x - x * y * y));
    let options = LeastSquares::new([3, 2], [4, 3]);
    for f in [
        HeightField::interpolate([3, 2], &xs, &ys, &zs),
        HeightField::fit_grid(&options, &xs, &ys, &zs),
    ] {
        let f = f.unwrap();
        assert_near(
            [f.eval(3.0, 2.0).unwrap(), f.derivative(3.0, 2.0, [1, 1]).unwrap()],
            [15.0, -4.0],
            1e-12,
        );
        assert_near(
            f.eval_grid(&xs, &ys).unwrap().try_into().unwrap_or([0.0; 20]),
            <[f64; 20]>::try_from(zs.as_flattened()).unwrap(),
            1e-12,
        );
        assert!(f.eval(5.0, 0.0).is_err());
    }
}
