//! Tensor-product B-spline and NURBS surfaces.
//!
//! Nearly everything is a method of [`Surface`]; this module also holds its options and results.
//!
//! ```
//! use deboor::Surface3;
//!
//! let ball = Surface3::sphere([0.0, 0.0, 0.0], 2.0)?;
//! assert!((ball.area(1e-9)? - 16.0 * std::f64::consts::PI).abs() < 1e-8);
//! assert!((ball.closest_point(&[3.0, 4.0, 0.0].into())?.distance - 3.0).abs() < 1e-14);
//! assert!(!ball.tessellate(0.01)?.triangles.is_empty());
//! # Ok::<(), deboor::Error>(())
//! ```

mod area;
mod batch;
mod build;
mod closest;
mod construct;
mod curvature;
mod derivative;
mod edit;
mod eval;
mod extent;
mod fit;
mod height;
mod index;
mod line;
mod meet;
mod mesh;
mod normal;
mod patches;
mod remove;
mod sections;

pub use closest::Closest;
pub use curvature::Curvature;
pub use fit::{Fit, LeastSquares};
pub use height::HeightField;
pub use index::{ClosestPointIndex, Index};
pub use line::{Crossings, Hit, Overlap};
pub use meet::{Branch, Intersection, Piercing, Piercings, Touch};
pub use mesh::Mesh;
pub use remove::Removal;

use crate::basis::Basis;
use crate::bounds::Bounds;
use crate::curve::resolution;
use crate::knots::{Domain, KnotVector};
use crate::limits::check_positive;
use crate::prelude::*;

/// A B-spline or NURBS surface in `D` dimensions, with the parameters `[u, v]`.
///
/// It is a degree and knots for each direction, a net of Cartesian control points and, if rational,
/// a weight for each. Constructors check all of these, and nothing can make it invalid afterwards.
/// In each direction, the domain, knots and jumps are as on a [`Curve`](crate::Curve).
///
/// With `M` the largest absolute control coordinate and `p`, `q` the degrees, each point is within
/// `8 (p + q + 2) ε M` of the exact one.
///
/// ```
/// use deboor::Surface;
///
/// let knots = [0.0, 0.0, 1.0, 1.0];
/// let rows = [[[0.0, 0.0, 0.0], [0.0, 2.0, 0.0]], [[2.0, 0.0, 0.0], [2.0, 2.0, 4.0]]];
/// let saddle = Surface::new([1, 1], knots, knots, rows)?;
/// assert_eq!(saddle.eval([0.5, 0.5])?, [1.0, 1.0, 1.0].into());
/// # Ok::<(), deboor::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Surface<T: Real, const D: usize> {
    bases: [Basis<T>; 2],
    /// Row after row; a row runs along v.
    points: Vec<Point<T, D>>,
    weights: Option<Vec<T>>,
}

/// A surface in space, in double precision.
pub type Surface3 = Surface<f64, 3>;

/// One of the two parameters of a surface.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// The first, which goes from row to row.
    U,
    /// The second, which goes along a row.
    V,
}

/// # Parts
impl<T: Real, const D: usize> Surface<T, D> {
    /// The degrees in u and in v.
    pub fn degrees(&self) -> [usize; 2] {
        self.bases.each_ref().map(Basis::degree)
    }

    /// The knots in u and in v.
    pub fn knots(&self) -> [&KnotVector<T>; 2] {
        self.bases.each_ref().map(Basis::knots)
    }

    /// The basis functions in u and in v.
    pub fn bases(&self) -> &[Basis<T>; 2] {
        &self.bases
    }

    /// The number of rows, and the number of control points in each.
    pub fn counts(&self) -> [usize; 2] {
        self.bases.each_ref().map(Basis::count)
    }

    /// The Cartesian control points, row after row: `[i][j]` stands at `i * counts()[1] + j`.
    pub fn control_points(&self) -> &[Point<T, D>] {
        &self.points
    }

    /// The weight of each control point, if the surface is rational.
    pub fn weights(&self) -> Option<&[T]> {
        self.weights.as_deref()
    }

    /// Whether the surface has weights.
    pub fn is_rational(&self) -> bool {
        self.weights.is_some()
    }

    /// The ranges of u and of v.
    #[inline]
    pub fn domain(&self) -> [Domain<T>; 2] {
        [self.bases[0].domain(), self.bases[1].domain()]
    }

    /// The box of the control points. It holds the surface and is cheap, but seldom tight.
    pub fn control_bounds(&self) -> Bounds<T, D> {
        Bounds::around(self.points.iter().copied())
    }

    #[inline]
    fn weight(&self, index: usize) -> T {
        self.weights().map_or(T::one(), |weights| weights[index])
    }

    /// The bound on the rounding error of a coordinate of any point.
    fn resolution(&self) -> f64 {
        let [p, q] = self.degrees();
        resolution::<T>(p + q + 1, self.control_bounds().magnitude())
    }

    /// Checks a user's tolerance, and raises it to leave room for a few roundings.
    fn tolerance(&self, tolerance: T) -> Result<f64> {
        Ok(check_positive("tolerance", tolerance)?.max(4.0 * self.resolution()))
    }
}
