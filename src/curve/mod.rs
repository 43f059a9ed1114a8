//! The curve type, its constructors and its evaluation.

mod approx_eq;
mod batch;
mod conics;
mod construct;
mod derivative;
mod eval;
mod modify;
mod spans;
mod structure;

pub use batch::instruction_set;
pub(crate) use batch::{best_level, lanes, quad};
#[cfg(feature = "rayon")]
pub(crate) use batch::{check_parameters, schedule::BLOCK};
#[cfg(any(feature = "dxf", feature = "svg"))]
pub(crate) use conics::unit_circle;
pub(crate) use construct::wrapped;
pub(crate) use spans::Span;
pub(crate) use structure::resolution;

use crate::basis::Basis;
use crate::knots::{Domain, KnotVector};
use crate::prelude::*;

/// A B-spline or NURBS curve in `D` dimensions. Béziers, polylines and conics are special cases.
///
/// It is a degree, knots, Cartesian control points and, if rational, a weight for each point.
/// Constructors check all of these, and nothing can make a curve invalid afterwards.
///
/// It lives on its [`domain`](Self::domain). At a knot, values come from the span on the right; at
/// the domain's end, from that on the left. Outside the domain, calls return an error.
///
/// ```
/// use deboor::Curve;
///
/// // A quarter of the circle of radius 5.
/// let knots = [0.0, 0.0, 0.0, 1.0, 1.0, 1.0];
/// let arc = Curve::rational(2, knots, [[5.0, 0.0], [5.0, 5.0], [0.0, 5.0]], [1.0, 1.0, 2.0])?;
/// assert_eq!(arc.eval(0.5)?, [3.0, 4.0].into());
/// assert!(arc.eval(1.5).is_err());
/// # Ok::<(), deboor::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Curve<T: Real, const D: usize> {
    basis: Basis<T>,
    points: Vec<Point<T, D>>,
    weights: Option<Vec<T>>,
}

/// A plane curve in double precision.
pub type Curve2 = Curve<f64, 2>;

/// A space curve in double precision.
pub type Curve3 = Curve<f64, 3>;

/// A plane curve in single precision.
pub type Curve2f = Curve<f32, 2>;

/// A space curve in single precision.
pub type Curve3f = Curve<f32, 3>;

/// What a curve is made of, from [`Curve::into_parts`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parts<T: Real, const D: usize> {
    /// The degree.
    pub degree: usize,
    /// The full knot vector.
    pub knots: KnotVector<T>,
    /// The Cartesian control points.
    pub points: Vec<Point<T, D>>,
    /// The weights, if the curve is rational.
    pub weights: Option<Vec<T>>,
}

/// # Parts
impl<T: Real, const D: usize> Curve<T, D> {
    /// The degree of the polynomial pieces: 1 for a polyline, 3 for a cubic.
    #[inline]
    pub fn degree(&self) -> usize {
        self.basis.degree()
    }

    /// The knots: `degree + 1` more than there are control points.
    #[inline]
    pub fn knots(&self) -> &KnotVector<T> {
        self.basis.knots()
    }

    /// The basis functions, one for each control point.
    #[inline]
    pub fn basis(&self) -> &Basis<T> {
        &self.basis
    }

    /// The control points. They are Cartesian, never multiplied by their weights.
    #[inline]
    pub fn control_points(&self) -> &[Point<T, D>] {
        &self.points
    }

    /// The weight of each control point, if the curve is rational.
    #[inline]
    pub fn weights(&self) -> Option<&[T]> {
        self.weights.as_deref()
    }

    /// The parameters of the curve, from `knots[degree]` to `knots[control_points.len()]`.
    #[inline]
    pub fn domain(&self) -> Domain<T> {
        self.basis.domain()
    }

    /// Takes the curve apart without copying.
    pub fn into_parts(self) -> Parts<T, D> {
        let Self { basis, points, weights } = self;
        Parts { degree: basis.degree(), knots: basis.into_knots(), points, weights }
    }

    /// The weight of a control point: 1 on a polynomial curve.
    #[inline]
    pub(crate) fn weight(&self, index: usize) -> T {
        self.weights().map_or(T::one(), |weights| weights[index])
    }
}
