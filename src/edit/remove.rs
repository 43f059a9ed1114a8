//! Knot removal.

use super::thinning::{Capacity, EXACT, Thinning};
use crate::Curve;
use crate::prelude::*;

/// The share of the tolerance within which knots go before the whole of it is offered.
const CHEAP: f64 = 1.0 / 16.0;

/// The outcome of [`Curve::remove_knot`] or [`Curve::remove_knots`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Removal<T: Real, const D: usize> {
    /// The curve without those knots.
    pub curve: Curve<T, D>,
    /// How many knots went, and so how many control points. If none, the curve is unchanged.
    pub removed: usize,
}

/// # Knot removal
///
/// At every parameter the result is within `tolerance` of this curve. The bound is proved, also for
/// rational curves and over many removals; being a bound, it may keep a knot that could just go.
///
/// The domain stays, and so do the ends of a clamped curve. A periodic curve stays periodic, and
/// keeps one knot at its seam. The end knots of any other curve are not removed. A knot that stands
/// `degree + 1` times goes only if the weights on its two sides agree, as well as the points.
impl<T: Real, const D: usize> Curve<T, D> {
    /// Removes the knot `u` up to `times` times. If `u` is no knot, nothing is removed.
    ///
    /// ```
    /// let arch = deboor::Curve::clamped(2, [[0.0, 0.0], [1.0, 2.0], [3.0, 2.0], [4.0, -1.0]])?;
    /// let removal = arch.insert_knot(0.5, 1)?.remove_knot(0.5, 2, 1e-9)?;
    /// assert_eq!(removal.removed, 1); // the other copy shapes the curve
    /// assert_eq!(removal.curve, arch);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutsideDomain`], or [`Error::InvalidArgument`] for the tolerance.
    pub fn remove_knot(&self, u: T, times: usize, tolerance: T) -> Result<Removal<T, D>> {
        let domain = self.domain();
        domain.check(None, u)?;
        let (u, standing) = match self.seam_multiplicity() {
            Some(seam) if u == domain.start() || u == domain.end() => (domain.end(), seam),
            _ => (u, self.knots().multiplicity(u)),
        };
        let keep =
            |knot| if knot == u.wide() { standing.saturating_sub(times) } else { usize::MAX };
        self.thinned(&keep, &[self.tolerance(tolerance)?])
    }

    /// Removes as many knots as it can, beginning with those that change the curve least.
    ///
    /// The choice is greedy: another one may leave fewer knots.
    ///
    /// ```
    /// let path = deboor::Curve::polyline([[0.0, 0.0], [1.0, 0.01], [2.0, 0.0], [2.0, 1.0]])?;
    /// assert_eq!(path.remove_knots(0.001)?.removed, 0);
    /// assert_eq!(path.remove_knots(0.1)?.removed, 1);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for the tolerance.
    pub fn remove_knots(&self, tolerance: T) -> Result<Removal<T, D>> {
        let tolerance = self.tolerance(tolerance)?;
        let exact = tolerance.min(EXACT * self.resolution());
        let mut stages = vec![exact, exact.max(CHEAP * tolerance), tolerance];
        stages.dedup();
        self.thinned(&|_| 0, &stages)
    }

    fn thinned(&self, keep: &dyn Fn(f64) -> usize, stages: &[f64]) -> Result<Removal<T, D>> {
        // At degree 0 nothing is stored twice, and the ends stay.
        let periodic = self.degree() > 0 && self.seam_multiplicity().is_some();
        let spline = if periodic { self.spline().unrolled(0) } else { self.spline() };
        let mut thinning = Thinning::new(spline, Vec::new(), self.capacity(), periodic);
        let removed = stages.iter().map(|&tolerance| thinning.run(keep, tolerance)).sum();
        let curve = if removed == 0 { self.clone() } else { thinning.spline.into_curve()? };
        Ok(Removal { curve, removed })
    }

    pub(super) fn capacity(&self) -> Capacity {
        Capacity::new::<T>(self.control_bounds().magnitude())
    }
}
