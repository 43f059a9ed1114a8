//! What an offset region must be, told from distances alone.

use deboor::nalgebra::Point2;
use deboor::region::{FillRule, Location};
use deboor::{Curve2, Region};

use crate::common::*;

pub fn filled(outlines: &[Curve2]) -> Region {
    Region::new(outlines, FillRule::NonZero).unwrap()
}

pub fn edges(region: &Region) -> Vec<Curve2> {
    region.contours().iter().flat_map(|contour| contour.edges()).cloned().collect()
}

pub fn spans(region: &Region) -> usize {
    edges(region).iter().map(|edge| edge.segments().count()).sum()
}

pub fn perimeter(region: &Region) -> f64 {
    region.contours().iter().map(|contour| contour.length(1e-6).unwrap()).sum()
}

pub fn distance(curves: &[Curve2], point: &Point2<f64>) -> f64 {
    curves.iter().map(|curve| curve.closest_point(point).unwrap().distance).fold(f64::MAX, f64::min)
}

/// Checks that `found` is where `excess` is negative: on its outline, on a grid, and beside `curves`.
#[track_caller]
pub fn assert_level_set(
    found: &Region,
    curves: &[Curve2],
    reach: f64,
    tolerance: f64,
    excess: impl Fn(&Point2<f64>) -> f64,
) {
    assert_eq!(crossing(found), None);
    for edge in edges(found) {
        for point in edge.eval_many(&parameters(&edge, 3)).unwrap() {
            assert!(
                excess(&point).abs() <= tolerance,
                "{point} is {} tolerances off",
                excess(&point) / tolerance
            );
        }
    }
    let Some(bounds) = curves.iter().map(Curve2::bounds).reduce(|a, b| a.union(&b)) else { return };
    let (corner, size) =
        (bounds.min.coords.add_scalar(-reach), bounds.size().add_scalar(2.0 * reach));
    let grid = (0..400).map(|i| {
        Point2::new(
            corner.x + size.x * f64::from(i % 20) / 19.0,
            corner.y + size.y * f64::from(i / 20) / 19.0,
        )
    });
    let beside = curves.iter().flat_map(|curve| {
        let steps = [-1.0, 1.0]
            .into_iter()
            .flat_map(|side| [-3.0, 3.0].map(|by| side * (reach + by * tolerance)));
        let at = move |u, step| Some(curve.eval(u).ok()? + curve.unit_normal(u).ok()? * step);
        steps
            .flat_map(move |step| parameters(curve, 2).into_iter().filter_map(move |u| at(u, step)))
    });
    for point in grid.chain(beside).filter(|point| excess(point).abs() > 2.0 * tolerance) {
        let expected = if excess(&point) < 0.0 { Location::Inside } else { Location::Outside };
        assert_eq!(found.locate(&point).unwrap(), expected, "at {point}");
    }
}

/// The offset of a region, checked.
#[track_caller]
pub fn offset(region: &Region, by: f64, tolerance: f64) -> Region {
    let (found, outline) = (region.offset(by, tolerance).unwrap(), edges(region));
    assert_level_set(&found, &outline, by.abs(), tolerance, |point| {
        let sign = if region.locate(point).unwrap() == Location::Inside { -1.0 } else { 1.0 };
        sign * distance(&outline, point) - by
    });
    found
}

/// Checks that two regions differ by no more than a strip along their outlines.
#[track_caller]
pub fn assert_alike(a: &Region, b: &Region, width: f64) {
    let apart = a.xor(b).unwrap().area();
    assert!(apart <= width * perimeter(a).max(perimeter(b)), "an area of {apart} differs");
}
