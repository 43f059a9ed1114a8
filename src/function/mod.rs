//! Functions `y = f(x)`: splines with one number for a value.
//!
//! ```
//! use deboor::{Function, function::Outside};
//!
//! let (xs, ys) = ([0.0, 1.0, 2.0, 3.0], [0.0, 1.0, 1.0, 2.0]);
//! let f = Function::pchip(&xs, &ys)?.with_outside(Outside::Hold);
//! assert_eq!(f.eval(1.5)?, 1.0); // flat where the data are
//! assert_eq!(f.eval(9.0)?, 2.0);
//! assert!((f.integral(0.0, 3.0)? - 3.0_f64).abs() < 1e-15);
//! # Ok::<(), deboor::Error>(())
//! ```

mod calculus;
mod construct;
mod slopes;

use crate::curve::Curve;
use crate::knots::Domain;
use crate::limits::check_magnitude;
use crate::measure::finite;
use crate::prelude::*;

/// A piecewise polynomial `y = f(x)`, and what it is outside its domain.
///
/// It is a [`Curve`] in one dimension whose parameter is `x`. So [`new`](Self::new) takes any
/// such curve from [`fit`](crate::fit), and [`curve`](Self::curve) gives all the calls of one.
#[derive(Clone, Debug, PartialEq)]
pub struct Function<T: Real = f64> {
    curve: Curve<T, 1>,
    outside: Outside,
}

/// What a function is before and after its domain.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Outside {
    /// Nothing: asking is an error.
    #[default]
    Error,
    /// Zero.
    Zero,
    /// The value at the nearer end.
    Hold,
    /// The tangent at the nearer end.
    Linear,
    /// The polynomial of the nearer end's segment.
    Extend,
    /// The function again, shifted by whole lengths of its domain.
    Repeat,
}

impl<T: Real> Function<T> {
    /// The function that gives the coordinate of `curve` at the parameter `x`.
    ///
    /// ```
    /// use deboor::{Function, fit::Interpolation};
    ///
    /// let at_rest = Interpolation::new(3).parameters([0.0, 2.0]).start_derivative(1, [0.0]).end_derivative(1, [0.0]);
    /// let ease = Function::new(at_rest.fit([[0.0], [8.0]])?.curve)?;
    /// assert_eq!(ease.eval(1.0)?, 4.0);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Degenerate`] if the curve has weights.
    pub fn new(curve: Curve<T, 1>) -> Result<Self> {
        if curve.is_rational() {
            return Err(Error::Degenerate {
                what: "a function takes no weights; `approximate` the curve first",
            });
        }
        Ok(Self { curve, outside: Outside::Error })
    }

    /// The same function, continued in another way.
    #[must_use]
    pub fn with_outside(self, outside: Outside) -> Self {
        Self { outside, ..self }
    }

    /// How it is continued.
    pub fn outside(&self) -> Outside {
        self.outside
    }

    /// The spline, with its degree, knots and coefficients. `Plot::curve` draws its graph.
    pub fn curve(&self) -> &Curve<T, 1> {
        &self.curve
    }

    /// The range of `x` that the spline covers.
    pub fn domain(&self) -> Domain<T> {
        self.curve.domain()
    }

    /// The value at `x`.
    ///
    /// # Errors
    /// [`Error::OutsideDomain`] unless the function is continued, and then [`Error::InvalidNumber`]
    /// or [`Error::Overflow`].
    pub fn eval(&self, x: T) -> Result<T> {
        if self.domain().contains(x) { Ok(self.curve.point_at(x).x) } else { self.derivative(x, 0) }
    }

    /// The value at each of `xs`, in a batch.
    ///
    /// # Errors
    /// As [`eval`](Self::eval), with the index at fault.
    pub fn eval_many(&self, xs: &[T]) -> Result<Vec<T>> {
        let domain = self.domain();
        if self.outside == Outside::Error || xs.iter().all(|&x| domain.contains(x)) {
            let points = self.curve.eval_many(xs).map_err(|error| error.naming("x"))?;
            return Ok(points.iter().map(|point| point.x).collect());
        }
        let value = |(index, &x): (usize, &T)| {
            check_magnitude("x", Some(index), x).and_then(|()| self.eval(x))
        };
        xs.iter().enumerate().map(value).collect()
    }

    /// The derivative of any order at `x`: 1 for the slope.
    ///
    /// # Errors
    /// As [`eval`](Self::eval).
    pub fn derivative(&self, x: T, order: usize) -> Result<T> {
        let domain = self.domain();
        if self.outside == Outside::Error || domain.contains(x) {
            return Ok(self.curve.derivative(x, order).map_err(|error| error.naming("x"))?.x);
        }
        check_magnitude("x", None, x)?;
        if self.outside == Outside::Repeat {
            return Ok(self.curve.derivative(domain.wrap(x), order)?.x);
        }
        finite("value", self.series(x, order, 0)?)
    }

    /// Taylor's series of a derivative about the end nearer to `x`, integrated `integrals` times from
    /// there. Each way of continuing but repetition is that series cut short.
    fn series(&self, x: T, order: usize, integrals: usize) -> Result<f64> {
        let terms = match self.outside {
            Outside::Error | Outside::Zero | Outside::Repeat => 0,
            Outside::Hold => 1,
            Outside::Linear => 2,
            Outside::Extend => self.curve.degree() + 1,
        };
        let end = self.domain().clamp(x);
        let (offset, mut sum) = (x.wide() - end.wide(), 0.0);
        for k in (order..terms).rev() {
            sum = sum * offset / (k - order + integrals + 1) as f64
                + self.curve.derivative(end, k)?.x.wide();
        }
        Ok((1..=integrals).fold(sum, |sum, k| sum * offset / k as f64))
    }
}
