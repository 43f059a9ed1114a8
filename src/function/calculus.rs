//! Integrals, derivatives as functions, and roots.

use super::{Function, Outside};
use crate::curve::Curve;
use crate::limits::{check_degree, check_magnitude};
use crate::measure::finite;
use crate::prelude::*;

/// # Calculus
impl<T: Real> Function<T> {
    /// The integral from `from` to `to`, to rounding, also where the function is continued.
    ///
    /// # Errors
    /// As [`eval`](Self::eval).
    pub fn integral(&self, from: T, to: T) -> Result<T> {
        let domain = self.domain();
        if self.outside == Outside::Error {
            return Ok(self.curve.integral(from, to)?.x);
        }
        // The parameter that stands for a bound, and the integral from there to the bound.
        let inward = |x: T| -> Result<(T, f64)> {
            check_magnitude("the bound", None, x)?;
            if self.outside != Outside::Repeat || domain.contains(x) {
                return Ok((domain.clamp(x), self.series(x, 0, 1)?));
            }
            let laps = ((x.wide() - domain.wrap(x).wide()) / domain.length().wide()).round();
            Ok((domain.wrap(x), laps * self.curve.integral(domain.start(), domain.end())?.x.wide()))
        };
        let ((from, before), (to, after)) = (inward(from)?, inward(to)?);
        finite("integral", self.curve.integral(from, to)?.x.wide() + (after - before))
    }

    /// The function whose derivative this is, and which is 0 at the domain's start.
    ///
    /// It is continued as the integral of this one's continuation. [`Outside`] has no name for that of
    /// `Linear` or `Repeat`, so it then ends with the domain; [`integral`](Self::integral) does not.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`] for the degree, or [`Error::Overflow`].
    pub fn antiderivative(&self) -> Result<Self> {
        let (curve, degree) = (self.curve.clamp()?, self.curve.degree() + 1);
        check_degree(degree)?;
        // A B-spline's integral is the width of its support over its order.
        let (knots, mut sum) = (curve.knots(), 0.0);
        let mut points = vec![Point::origin()];
        for (point, support) in curve.control_points().iter().zip(knots.windows(degree + 1)) {
            sum += point.x.wide() * (support[degree].wide() - support[0].wide()) / degree as f64;
            check_magnitude("", None, T::of(sum))
                .map_err(|_| Error::Overflow { what: "antiderivative" })?;
            points.push([T::of(sum)].into());
        }
        let knots = [&knots[..1], knots, &knots[knots.len() - 1..]].concat();
        let outside = match self.outside {
            Outside::Zero => Outside::Hold,
            Outside::Hold => Outside::Linear,
            Outside::Extend => Outside::Extend,
            _ => Outside::Error,
        };
        Ok(Self { curve: Curve::from_parts(degree, knots, points, None)?, outside })
    }

    /// The first derivative as a function, continued as the derivative of this one's continuation.
    /// Its [`roots`](Self::roots) are this one's extrema.
    ///
    /// # Errors
    /// [`Error::Overflow`].
    pub fn derivative_function(&self) -> Result<Self> {
        let outside = match self.outside {
            Outside::Hold => Outside::Zero,
            Outside::Linear => Outside::Hold,
            other => other,
        };
        Ok(Self { curve: self.curve.derivative_curve()?, outside })
    }

    /// The `x` of the domain at which the function is 0; see [`solve`](Self::solve).
    ///
    /// # Errors
    /// As [`solve`](Self::solve).
    pub fn roots(&self) -> Result<Vec<T>> {
        self.solve(T::zero())
    }

    /// The `x` of the domain at which the function takes or touches the value `y`, in order. A
    /// stretch on which it keeps that value gives both its ends.
    ///
    /// # Errors
    /// Those of [`Curve::parameters_at`].
    pub fn solve(&self, y: T) -> Result<Vec<T>> {
        let section = self.curve.parameters_at(y)?;
        let stretches = section.overlaps.iter().flat_map(|range| [range.start(), range.end()]);
        let mut xs: Vec<_> = section.points.iter().map(|root| root.u).chain(stretches).collect();
        xs.sort_by(|a, b| a.wide().total_cmp(&b.wide()));
        Ok(xs)
    }
}
