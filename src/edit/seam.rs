//! Moving the seam of a closed curve.

use crate::Curve;
use crate::prelude::*;

impl<T: Real, const D: usize> Curve<T, D> {
    /// The same closed curve, starting and ending at `u`. A periodic one stays periodic.
    ///
    /// The parameters from `u` on stay, and those before it move on by the domain's length.
    ///
    /// ```
    /// let circle = deboor::Curve2::circle([0.0, 0.0], 1.0)?.with_start(0.25)?;
    /// assert_eq!((circle.start(), circle.domain().end()), ([0.0, 1.0].into(), 1.25));
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotClosed`], [`Error::OutsideDomain`], and [`Error::KnotsTooClose`] or
    /// [`Error::InvalidNumber`] for a shifted knot.
    pub fn with_start(&self, u: T) -> Result<Self> {
        let domain = self.domain();
        domain.check(None, u)?;
        self.check_closed()?;
        if !domain.surrounds(u) {
            return Ok(self.clone());
        }
        if self.is_clamped() || self.seam_multiplicity().is_none() {
            let mut after = self.part(domain.start(), u);
            after.shift::<T>(domain.end().wide())?;
            return self.spliced(self.part(u, domain.end()), after)?.into_curve();
        }
        let spline = self.insert_knot(u, usize::from(self.knots().multiplicity(u) == 0))?.spline();
        let unrolled = spline.unrolled(spline.period() + 1);
        let seam = unrolled.count_up_to(u.wide()) - 1;
        unrolled.rolled(seam, spline.period()).into_curve()?.periodic_like(self)
    }
}
