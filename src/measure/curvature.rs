//! How a curve bends and twists at one parameter.

use super::finite;
use crate::curve::Curve;
use crate::prelude::*;
use crate::real::{direction, safe_norm};

/// The first three derivatives with respect to length, in local units, with their parts along the
/// tangent left out of the second and left arbitrary in the third.
pub(super) struct Bend<const D: usize> {
    pub tangent: Vector<D>,
    /// The curvature times the principal normal.
    curvature: Vector<D>,
    third: Vector<D>,
    /// The curvature that rounding alone could cause.
    noise: f64,
    unit: f64,
}

impl<const D: usize> Bend<D> {
    pub fn principal_normal(&self) -> Result<Vector<D>> {
        let normal =
            direction(&self.curvature).filter(|normal| normal.dot(&self.curvature) > self.noise);
        normal.ok_or(Error::Degenerate {
            what: "the curve is straight there, to rounding, so it has no principal normal",
        })
    }
}

/// The curvature times the principal normal, from the first two derivatives.
pub(crate) fn curvature_vector<const D: usize>(first: &Vector<D>, second: &Vector<D>) -> Vector<D> {
    let speed = safe_norm(first);
    let (tangent, second) = (first / speed, second / speed / speed);
    second - tangent * tangent.dot(&second)
}

/// # Curvature
impl<T: Real, const D: usize> Curve<T, D> {
    /// The curvature at `u`: one over the radius of the circle that fits best, never negative.
    ///
    /// ```
    /// let circle = deboor::Curve2::circle([0.0, 0.0], 4.0)?;
    /// assert!((circle.curvature(0.3)? - 0.25).abs() < 1e-15);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutsideDomain`], [`Error::Overflow`], or [`Error::Degenerate`] where the derivative
    /// vanishes, since the curvature is then unbounded as a rule.
    pub fn curvature(&self, u: T) -> Result<T> {
        let bend = self.bend(u)?;
        finite("curvature", safe_norm(&bend.curvature) / bend.unit)
    }

    /// The unit vector from the point at `u` toward its centre of curvature.
    ///
    /// # Errors
    /// As [`curvature`](Self::curvature), and [`Error::Degenerate`] where the curve is straight.
    pub fn principal_normal(&self, u: T) -> Result<SVector<T, D>> {
        Ok(self.bend(u)?.principal_normal()?.map(T::of))
    }

    pub(super) fn bend(&self, u: T) -> Result<Bend<D>> {
        self.domain().check(None, u)?;
        let index = self.basis().span(u);
        let local = self.isolated(index);
        let [_, first, second, third] = local.span.bezier.jet(local.span.fraction(u));
        let (speed, degree) = (safe_norm(&first), self.degree() as f64);
        if speed <= 2.0 * degree * local.rounding {
            return Err(Error::Degenerate {
                what: "the derivative vanishes there, so there is no curvature",
            });
        }
        let (tangent, across) = (first / speed, curvature_vector(&first, &second));
        let second = second / speed / speed;
        // Uneven weights can make the speed so great that only the projection's own rounding is left.
        let turn = 2.0 * degree * local.rounding / speed;
        let of_turn = turn.max(4.0 * f64::EPSILON) * safe_norm(&second);
        let mut noise = turn * 2.0 * degree / speed + of_turn;
        if across.amax() <= noise && degree >= 2.0 && !self.is_rational() {
            // That is the bound for a Bézier, whose second derivatives of the basis add up to
            // 4p (p - 1) at most. Between simple knots they add up to far less.
            let shares = self.basis().span_derivatives(index, local.span.fraction(u), 2);
            let gain =
                shares.iter().map(|share| share.abs()).sum::<f64>() * degree / (degree - 1.0);
            let conversion = 8.0 * degree * degree * degree * f64::EPSILON;
            noise = noise.min((gain * local.rounding + conversion) / speed / speed + of_turn);
        }
        let bend = Bend {
            tangent,
            curvature: across - tangent * tangent.dot(&across),
            third: third / speed / speed / speed,
            noise,
            unit: local.frame.unit,
        };
        let finite = bend.curvature.iter().all(|value| value.is_finite());
        finite.then_some(bend).ok_or(Error::Overflow { what: "curvature" })
    }
}

/// # Curvature in the plane
impl<T: Real> Curve<T, 2> {
    /// The [`unit_tangent`](Self::unit_tangent) turned a quarter turn counterclockwise.
    ///
    /// # Errors
    /// As [`unit_tangent`](Self::unit_tangent).
    pub fn unit_normal(&self, u: T) -> Result<SVector<T, 2>> {
        self.unit_tangent(u).map(|tangent| [-tangent.y, tangent.x].into())
    }

    /// The [`curvature`](Self::curvature), positive where the curve turns counterclockwise.
    ///
    /// # Errors
    /// As [`curvature`](Self::curvature).
    pub fn signed_curvature(&self, u: T) -> Result<T> {
        let bend = self.bend(u)?;
        finite("curvature", bend.tangent.perp(&bend.curvature) / bend.unit)
    }
}

/// # Torsion
impl<T: Real> Curve<T, 3> {
    /// The rate at which the plane of curvature turns with length; positive on a right-handed helix.
    ///
    /// # Errors
    /// As [`principal_normal`](Self::principal_normal).
    pub fn torsion(&self, u: T) -> Result<T> {
        let bend = self.bend(u)?;
        let binormal = bend.tangent.cross(&bend.principal_normal()?);
        finite("torsion", binormal.dot(&bend.third) / safe_norm(&bend.curvature) / bend.unit)
    }
}
