//! From a solution in working precision to a curve, and how well that meets the data.

use crate::basis::Basis;
use crate::bounds::Bounds;
use crate::curve::{Curve, resolution, wrapped};
use crate::numeric::frame::LocalFrame;
use crate::prelude::*;
use crate::real::{safe_norm, widen};

/// A curve that was made from points, and how well it meets them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fit<T: Real, const D: usize> {
    /// The curve.
    pub curve: Curve<T, D>,
    /// For each point, the parameter at which the curve stands for it.
    pub parameters: Vec<T>,
    /// The largest distance from a point to the curve's point at its parameter, as
    /// [`Curve::eval`] gives it. The curve may pass nearer at another parameter.
    pub max_error: T,
}

impl<T: Real, const D: usize> Fit<T, D> {
    pub(super) fn measure(curve: Curve<T, D>, points: &[Point<T, D>], sites: &[f64]) -> Self {
        let max_error = T::of(misses(&curve, points, sites).fold(0.0, f64::max));
        let parameters = sites[..points.len()].iter().map(|&site| T::of(site)).collect();
        Self { curve, parameters, max_error }
    }

    /// Checks a curve that would meet the points but for rounding and `allowance`.
    ///
    /// A nearly singular system has huge control points, whose rounding moves the curve. It is
    /// refused once that costs half the digits of the data, whose extent is `frame`'s.
    pub(super) fn check_meets(
        &self,
        points: &[Point<T, D>],
        frame: &LocalFrame<D>,
        allowance: f64,
    ) -> Result<()> {
        let limit = allowance
            + rounding_distance(self.curve.degree(), points)
            + ComplexField::sqrt(T::PRECISION) * frame.unit;
        let meets = |(point, &u)| miss(&self.curve, point, u) <= limit;
        // The ends are exact on an open curve. On a loop the last differs by the knots' rounding.
        let inner = self.parameters.iter().take_while(|&&u| u < self.curve.domain().end());
        if self.max_error.wide() <= limit || points.iter().zip(inner).all(meets) {
            return Ok(());
        }
        let sizes = self.curve.control_points().iter().map(|point| frame.local(point).amax());
        let largest = sizes.enumerate().max_by(|a, b| a.1.total_cmp(&b.1));
        Err(Error::Undetermined { index: largest.map_or(0, |(index, _)| index) })
    }
}

/// The distance by which rounding may move a point of a curve of the data's magnitude.
pub(super) fn rounding_distance<T: Real, const D: usize>(
    degree: usize,
    points: &[Point<T, D>],
) -> f64 {
    let magnitude = Bounds::around(points.iter().copied()).magnitude();
    resolution::<T>(degree, magnitude) * ComplexField::sqrt(D as f64)
}

/// The distance from each point to the curve at its site.
pub(super) fn misses<T: Real, const D: usize>(
    curve: &Curve<T, D>,
    points: &[Point<T, D>],
    sites: &[f64],
) -> impl Iterator<Item = f64> {
    points.iter().zip(sites).map(|(point, &site)| miss(curve, point, T::of(site)))
}

fn miss<T: Real, const D: usize>(curve: &Curve<T, D>, point: &Point<T, D>, u: T) -> f64 {
    safe_norm(&(widen(&curve.point_at(u)) - widen(point)))
}

/// The curve on `basis` with the given control points, which come round again if they are a loop's.
pub(super) fn assemble<T: Real, const D: usize>(
    basis: &Basis<f64>,
    controls: Vec<Point<T, D>>,
) -> Result<Curve<T, D>> {
    if !controls.iter().flat_map(|point| point.iter()).all(|x| x.wide().abs() <= T::MAX_MAGNITUDE) {
        return Err(Error::Overflow { what: "fitted curve" });
    }
    let repeated = basis.count() - controls.len();
    let knots = basis.knots().iter().map(|&knot| T::of(knot)).collect();
    Curve::from_parts(basis.degree(), knots, wrapped(controls, repeated), None)
}
