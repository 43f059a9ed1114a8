//! Functions of two variables.

use super::{LeastSquares, Surface};
use crate::knots::Domain;
use crate::limits::check_count;
use crate::prelude::*;

/// A piecewise polynomial `z = f(x, y)`.
///
/// It is a [`Surface`] in one dimension whose parameters are `x` and `y`, as a
/// [`Function`](crate::Function) is such a curve. Heights on a grid come in rows: `zs[i][j]` is that
/// at `xs[i]` and `ys[j]`.
///
/// ```
/// use deboor::surface::HeightField;
///
/// let (xs, ys) = ([0.0, 1.0, 2.0, 4.0], [0.0, 1.0, 3.0]);
/// let f = HeightField::interpolate([3, 2], &xs, &ys, &xs.map(|x| ys.map(|y| x * x * y)))?;
/// assert!((f.eval(3.0, 2.0)? - 18.0_f64).abs() < 1e-13);
/// # Ok::<(), deboor::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct HeightField<T: Real = f64> {
    surface: Surface<T, 1>,
}

impl<T: Real> HeightField<T> {
    /// The function that gives the coordinate of `surface` at the parameters `[x, y]`.
    pub fn new(surface: Surface<T, 1>) -> Self {
        Self { surface }
    }

    /// The spline through heights on a grid whose `xs` and `ys` rise strictly.
    ///
    /// # Errors
    /// As [`Surface::interpolate_at`].
    pub fn interpolate(
        degrees: [usize; 2],
        xs: &[T],
        ys: &[T],
        zs: &[impl AsRef<[T]>],
    ) -> Result<Self> {
        Surface::interpolate_at(degrees, xs, ys, zs.iter().map(as_points)).map(Self::new)
    }

    /// The spline that passes nearest to heights on a grid.
    ///
    /// # Errors
    /// As [`LeastSquares::fit_grid`].
    pub fn fit_grid(
        options: &LeastSquares<T>,
        xs: &[T],
        ys: &[T],
        zs: &[impl AsRef<[T]>],
    ) -> Result<Self> {
        Ok(Self::new(options.fit_grid(xs, ys, zs.iter().map(as_points))?.surface))
    }

    /// The spline that passes nearest to the height `zs[i]` at `xys[i]`.
    ///
    /// # Errors
    /// As [`LeastSquares::fit_scattered`].
    pub fn fit_scattered(options: &LeastSquares<T>, xys: &[[T; 2]], zs: &[T]) -> Result<Self> {
        Ok(Self::new(options.fit_scattered(xys, as_points(&zs))?.surface))
    }

    /// The function as a surface in one dimension.
    pub fn surface(&self) -> &Surface<T, 1> {
        &self.surface
    }

    /// The ranges of `x` and of `y`.
    pub fn domain(&self) -> [Domain<T>; 2] {
        self.surface.domain()
    }

    /// The height at `x` and `y`.
    ///
    /// # Errors
    /// [`Error::OutsideDomain`].
    pub fn eval(&self, x: T, y: T) -> Result<T> {
        self.check([x, y])?;
        Ok(self.surface.eval([x, y])?.x)
    }

    fn check(&self, at: [T; 2]) -> Result<()> {
        let mut axes = self.domain().into_iter().zip(at).zip(["x", "y"]);
        axes.try_for_each(|((domain, at), name)| domain.check(None, at).map_err(|e| e.naming(name)))
    }

    /// The heights on a grid: that at `xs[i]` and `ys[j]` stands at `i * ys.len() + j`.
    ///
    /// # Errors
    /// [`Error::OutsideDomain`] or [`Error::LimitExceeded`].
    pub fn eval_grid(&self, xs: &[T], ys: &[T]) -> Result<Vec<T>> {
        check_count("number of heights", xs.len().saturating_mul(ys.len()))?;
        let mut heights = vec![Point::origin(); xs.len() * ys.len()];
        self.surface.eval_grid_into(xs, ys, &mut heights)?;
        Ok(heights.into_iter().map(|height| height.x).collect())
    }

    /// The partial derivative of the given orders in `x` and in `y`.
    ///
    /// # Errors
    /// As [`Surface::derivative`].
    pub fn derivative(&self, x: T, y: T, orders: [usize; 2]) -> Result<T> {
        self.check([x, y])?;
        Ok(self.surface.derivative([x, y], orders)?.x)
    }

    /// The surface of the points `(x, y, f(x, y))`, to mesh or to measure.
    ///
    /// # Errors
    /// [`Error::Conflict`] if the function is rational or of degree 0.
    pub fn graph(&self) -> Result<Surface<T, 3>> {
        let Surface { bases, points, weights } = &self.surface;
        if weights.is_some() || self.surface.degrees().contains(&0) {
            let what = "a graph needs degrees of at least 1 and no weights";
            return Err(Error::Conflict { what });
        }
        // The identity's control points are the Greville abscissae.
        let [xs, ys] = bases.each_ref().map(|basis| basis.knots().greville(basis.degree()));
        let (xs, ys) = (xs?, ys?);
        let places = xs.iter().flat_map(|&x| ys.iter().map(move |&y| (x, y)));
        let points = places.zip(points).map(|((x, y), z)| [x, y, z.x].into()).collect();
        Surface::from_parts(bases.clone(), points, None)
    }
}

fn as_points<T: Real>(heights: &impl AsRef<[T]>) -> impl Iterator<Item = [T; 1]> {
    heights.as_ref().iter().map(|&z| [z])
}
