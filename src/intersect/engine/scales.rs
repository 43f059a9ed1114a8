//! The tolerance, and the distances that follow from it.

use crate::bounds::Bounds;
use crate::curve::{Curve, resolution};
use crate::limits::check_positive;
use crate::numeric::frame::LocalFrame;
use crate::prelude::*;
use crate::real::safe_norm;

/// The distances of one search, in its local frame.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scales {
    /// Curves meet where they come this near.
    pub tolerance: f64,
    /// What the rounding of the data can account for.
    pub rounding: f64,
    /// The tolerance in the curves' own units.
    pub reported: f64,
}

impl Scales {
    /// The search follows a contact until the gap is this wide. The margin over the tolerance takes
    /// up its approximations: a fragment that they detach from the rim never comes within tolerance.
    #[inline]
    pub fn reach(self) -> f64 {
        2.0 * self.tolerance
    }

    /// Two findings this near along both curves are the same contact.
    #[inline]
    pub fn radius(self) -> f64 {
        4.0 * self.tolerance
    }

    /// The error allowed to any one approximation.
    #[inline]
    pub fn slack(self) -> f64 {
        self.tolerance / 8.0
    }

    /// Distances that differ by less than this are equally good.
    #[inline]
    pub fn tie(self) -> f64 {
        (self.rounding / 4.0).min(self.slack())
    }
}

/// All that a curve's tolerance and frame depend on.
#[derive(Clone, Copy)]
pub(crate) struct Size<T: Real, const D: usize> {
    pub bounds: Bounds<T, D>,
    pub degree: usize,
}

impl<T: Real, const D: usize> Size<T, D> {
    pub fn of(curve: &Curve<T, D>) -> Self {
        Self { bounds: curve.control_bounds(), degree: curve.degree() }
    }
}

impl Scales {
    /// The frame of two curves, with the user's tolerance or else one chosen from the smaller.
    #[inline]
    pub fn choose<T: Real, const D: usize>(
        [a, b]: [Size<T, D>; 2],
        tolerance: Option<T>,
    ) -> Result<(LocalFrame<D>, Self)> {
        let wanted = match tolerance {
            Some(tolerance) => check_positive("tolerance", tolerance)?,
            // Two thirds of the digits, ε^⅔, leave a third for the rounding of earlier steps.
            None => {
                let [a, b] = [a, b].map(|size| safe_norm(&size.bounds.size().map(T::wide)));
                a.min(b).min(T::MAX_MAGNITUDE)
                    * if T::PRECISION > f64::EPSILON { 2.4e-5 } else { 3.7e-11 }
            }
        };
        let (both, degree) = (a.bounds.union(&b.bounds), a.degree.max(b.degree));
        // The data must resolve the tolerance, and working precision must resolve the slack.
        let rounding = resolution::<T>(degree, both.magnitude());
        let reported =
            wanted.max(2.0 * rounding).max(32.0 * resolution::<f64>(degree, both.magnitude()));
        let frame = LocalFrame::around(&both);
        let [tolerance, rounding] = [reported, rounding].map(|length| frame.local_distance(length));
        Ok((frame, Self { tolerance, rounding, reported }))
    }

    /// Those of one curve beside a line or plane through `point`, which is known no better than
    /// that point is.
    pub fn beside<T: Real, const D: usize>(
        curve: &Curve<T, D>,
        point: &Point<T, D>,
        tolerance: Option<T>,
    ) -> Result<(LocalFrame<D>, Self)> {
        let (frame, own) = Self::choose([Size::of(curve); 2], tolerance)?;
        let rounding = resolution::<T>(0, point.coords.amax().wide());
        let reported = own.reported.max(2.0 * rounding);
        let rounding = own.rounding.max(frame.local_distance(rounding));
        Ok((frame, Self { tolerance: frame.local_distance(reported), rounding, reported }))
    }
}
