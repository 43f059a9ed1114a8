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

/// The frame and the tolerance that a set of curves shares.
pub(crate) struct Setting<const D: usize> {
    pub frame: LocalFrame<D>,
    pub scales: Scales,
    /// In the curves' own units.
    pub tolerance: f64,
}

impl<const D: usize> Setting<D> {
    /// The setting with the user's tolerance, or else with one chosen from the smallest curve.
    pub fn new<'a, T: Real>(
        curves: impl IntoIterator<Item = &'a Curve<T, D>>,
        tolerance: Option<T>,
    ) -> Result<Self> {
        let (mut all, mut smallest, mut degree) = (None::<Bounds<T, D>>, f64::INFINITY, 0);
        for curve in curves {
            let bounds = curve.control_bounds();
            all = Some(all.map_or(bounds, |all| all.union(&bounds)));
            smallest = smallest.min(safe_norm(&bounds.size().map(T::wide)));
            degree = degree.max(curve.degree());
        }
        let all = all.unwrap_or(Bounds::at(Point::origin()));
        let wanted = match tolerance {
            Some(tolerance) => check_positive("tolerance", tolerance)?,
            // Two thirds of the digits, ε^⅔, leave a third for the rounding of earlier steps.
            None => {
                smallest.min(T::MAX_MAGNITUDE)
                    * if T::PRECISION > f64::EPSILON { 2.4e-5 } else { 3.7e-11 }
            }
        };
        // The data must resolve the tolerance, and working precision must resolve the slack.
        let rounding = resolution::<T>(degree, all.magnitude());
        let tolerance =
            wanted.max(2.0 * rounding).max(32.0 * resolution::<f64>(degree, all.magnitude()));
        let frame = LocalFrame::around(&all);
        let scales = Scales {
            tolerance: frame.local_distance(tolerance),
            rounding: frame.local_distance(rounding),
        };
        Ok(Self { frame, scales, tolerance })
    }

    /// The setting of one curve beside a line or plane through `point`, which is known no better
    /// than that point is.
    pub fn beside<T: Real>(
        curve: &Curve<T, D>,
        point: &Point<T, D>,
        tolerance: Option<T>,
    ) -> Result<Self> {
        let mut setting = Self::new([curve], tolerance)?;
        let rounding = resolution::<T>(0, point.coords.amax().wide());
        setting.tolerance = setting.tolerance.max(2.0 * rounding);
        setting.scales.tolerance = setting.frame.local_distance(setting.tolerance);
        setting.scales.rounding =
            setting.scales.rounding.max(setting.frame.local_distance(rounding));
        Ok(setting)
    }
}
