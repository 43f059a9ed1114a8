//! What the test suites share: reference curves, stored cases, random curves and a slow oracle.

#![allow(dead_code, reason = "some of it serves only the tests of a feature")]

pub mod cases;
pub mod glyphs;
pub mod oracle;
pub mod random;

use deboor::nalgebra::Point;
use deboor::{Curve, Curve2, Real};
use proptest::test_runner::{Config, RngSeed};

/// A seeded run of `cases` cases, or of a share of them in `all.rs`.
/// `PROPTEST_CASES` and `PROPTEST_RNG_SEED` override the count and the seed.
pub fn seeded(cases: u32) -> Config {
    let (mut config, set) = (Config::default(), |name| std::env::var_os(name).is_some());
    if !set("PROPTEST_CASES") {
        config.cases = cases.div_ceil(crate::THINNING);
    }
    if !set("PROPTEST_RNG_SEED") {
        config.rng_seed = RngSeed::Fixed(1972);
    }
    Config { failure_persistence: None, max_global_rejects: config.cases.max(1024), ..config }
}

/// A clamped quadratic with one inner knot, on [0, 3].
pub fn arch() -> Curve2 {
    let knots = [0.0, 0.0, 0.0, 1.0, 3.0, 3.0, 3.0];
    Curve::new(2, knots, [[0.0, 0.0], [1.0, 2.0], [3.0, 2.0], [4.0, -1.0]]).unwrap()
}

/// An unclamped cubic on [13, 14], from (6, 10) to (12, 10).
pub fn unclamped() -> Curve2 {
    let knots: Vec<f64> = (10..=17).map(f64::from).collect();
    Curve::new(3, knots, [[0.0, 0.0], [6.0, 12.0], [12.0, 12.0], [18.0, 0.0]]).unwrap()
}

/// A quarter of the circle of radius 5 about the origin.
pub fn quarter_circle() -> Curve2 {
    let corner = Curve::bezier([[5.0, 0.0], [5.0, 5.0], [0.0, 5.0]]).unwrap();
    corner.with_weights([1.0, 1.0, 2.0]).unwrap()
}

pub fn wide<T: Real>(value: T) -> f64 {
    value.to_subset().unwrap()
}

/// The largest absolute control coordinate.
pub fn magnitude<T: Real, const D: usize>(curve: &Curve<T, D>) -> f64 {
    curve.control_points().iter().map(|point| wide(point.coords.amax())).fold(0.0, f64::max)
}

/// The promised bound on the error of each coordinate of a point.
pub fn rounding<T: Real, const D: usize>(curve: &Curve<T, D>) -> f64 {
    8.0 * (curve.degree() + 1) as f64 * wide(T::default_epsilon()) * magnitude(curve)
}

/// How far the curve moves as `u` changes by its last digit.
pub fn grain<T: Real, const D: usize>(curve: &Curve<T, D>, u: T) -> f64 {
    let step = (u.abs() * T::default_epsilon()).max(T::from_f64(1e-40).unwrap());
    let [before, after] = [u - step, u + step].map(|u| curve.domain().clamp(u));
    let moved = |from, to| wide((curve.eval_left(to).unwrap() - curve.eval(from).unwrap()).norm());
    moved(before, u).max(moved(u, after))
}

/// `per_span` parameters on each span, its start included, and then the domain's end.
pub fn parameters<T: Real, const D: usize>(curve: &Curve<T, D>, per_span: usize) -> Vec<T> {
    let fraction = |i| T::from_f64(i as f64 / per_span as f64).unwrap();
    let inner = curve.segments().flat_map(|span| (0..per_span).map(move |i| span.at(fraction(i))));
    inner.chain([curve.domain().end()]).collect()
}

#[track_caller]
pub fn assert_near<const D: usize>(
    found: impl Into<Point<f64, D>>,
    expected: impl Into<Point<f64, D>>,
    within: f64,
) {
    let (found, expected) = (found.into(), expected.into());
    let close = (found - expected).iter().all(|gap| gap.abs() <= within);
    assert!(close, "found {found}, expected {expected} within {within:e}");
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, within: f64) {
    assert!(
        (found - expected).abs() <= within,
        "found {found}, expected {expected} within {within:e}"
    );
}

/// A point at which two edges of a region cross, judged to rounding and not to its tolerance.
pub fn crossing(region: &deboor::Region) -> Option<deboor::nalgebra::Point2<f64>> {
    let edges: Vec<_> =
        region.contours().iter().flat_map(|contour| contour.edges()).cloned().collect();
    let meetings = deboor::intersect::all_pairs(&edges).unwrap();
    let hits = meetings.iter().flat_map(|meeting| &meeting.intersections.points);
    hits.into_iter().find(|hit| hit.crosses == Some(true)).map(|hit| hit.point)
}
