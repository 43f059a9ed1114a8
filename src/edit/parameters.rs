//! The same points at other parameters.

use crate::Curve;
use crate::knots::{Domain, KnotVector};
use crate::prelude::*;

/// # Changing the parameters
///
/// The knots are rounded anew, which may move the curve by ε × knot × speed. A periodic curve stays
/// periodic.
impl<T: Real, const D: usize> Curve<T, D> {
    /// The curve run backwards, on the same domain.
    ///
    /// ```
    /// let hook = deboor::Curve::bezier([[0.0, 0.0], [1.0, 2.0], [4.0, 0.0]])?;
    /// assert_eq!(hook.reverse()?.eval(0.25)?, hook.eval(0.75)?);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::KnotsTooClose`] if rounding would merge distinct knots, or [`Error::InvalidNumber`]
    /// if one outside the domain would grow too large.
    pub fn reverse(&self) -> Result<Self> {
        let [start, end] = [self.domain().start(), self.domain().end()].map(T::wide);
        let negated = KnotVector::new(self.knots().iter().rev().map(|&u| -u).collect::<Vec<T>>())?;
        // Measuring from the nearer end makes both ends exact.
        let knots = negated.map(|negated| {
            let (behind, ahead) = (-negated.wide() - start, end + negated.wide());
            T::of(if behind < ahead { end - behind } else { start + ahead })
        })?;
        let points = self.control_points().iter().rev().copied().collect();
        let weights = self.weights().map(|weights| weights.iter().rev().copied().collect());
        Self::from_parts(self.degree(), knots.into(), points, weights)?.periodic_like(self)
    }

    /// The curve with its parameters shifted and scaled to fill `domain`.
    ///
    /// ```
    /// use deboor::{Curve, Domain};
    ///
    /// let timed = Curve::line([0.0], [8.0])?.with_domain(Domain::new(10.0, 14.0)?)?;
    /// assert_eq!(timed.eval(11.0)?.x, 2.0);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`KnotVector::remap`].
    pub fn with_domain(&self, domain: Domain<T>) -> Result<Self> {
        let knots = self.knots().remap(self.domain(), domain)?;
        let (points, weights) = (self.control_points().to_vec(), self.weights().map(Vec::from));
        Self::from_parts(self.degree(), knots.into(), points, weights)?.periodic_like(self)
    }
}
