//! The frame of one offset, and how its tolerance is shared out.

use crate::bounds::Bounds;
use crate::curve::{Curve, resolution};
use crate::fit::follow::Precision;
use crate::limits::{check_magnitude, check_positive};
use crate::numeric::frame::LocalFrame;
use crate::prelude::*;
use crate::real::widen;

/// Lines and arcs are kept true to this share of the size, whatever the tolerance.
const EXACT: f64 = 1e-10;

/// The tolerance of an area is at most this share of the distance, so that a thin stroke keeps its width.
const COARSEST: f64 = 1.0 / 16.0;

/// Parts of a path that are too small to follow are passed over, up to this share of the tolerance.
const LONGEST_SKIP: f64 = 1.0 / 16.0;

/// All lengths are in the local frame, which holds the curves and their offsets.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    pub frame: LocalFrame<2>,
    /// It is not negative.
    pub distance: f64,
    pub tolerance: f64,
    /// The least tolerance that rounding allows.
    pub floor: f64,
    /// A leg no longer than this is passed over, since its direction means nothing.
    pub shortest_leg: f64,
    pub precision: Precision,
}

impl Scale {
    /// The scale for some curves, after a check of the user's numbers.
    pub fn new<'a, T: Real>(
        curves: impl Iterator<Item = &'a Curve<T, 2>>,
        distance: T,
        tolerance: T,
    ) -> Result<Self> {
        let tolerance = check_positive("tolerance", tolerance)?;
        check_magnitude("the distance", None, distance)?;
        let (distance, mut degree) = (distance.wide().abs(), 3);
        let boxes =
            curves.inspect(|curve| degree = degree.max(curve.degree())).map(Curve::control_bounds);
        let inner = boxes.reduce(|a, b| a.union(&b)).unwrap_or_else(|| Bounds::at(Point::origin()));
        let corners =
            [widen(&inner.min).add_scalar(-distance), widen(&inner.max).add_scalar(distance)];
        let bounds = Bounds::around(corners.map(Point::from));
        let (frame, magnitude) = (LocalFrame::around(&bounds), bounds.magnitude());
        let floor = frame.local_distance(4.0 * resolution::<T>(degree, magnitude));
        let (distance, tolerance) =
            (frame.local_distance(distance), frame.local_distance(tolerance));
        let precision = Precision::new::<T, 2>(&frame, degree, magnitude);
        let shortest_leg = 4.0 * precision.rounding;
        Ok(Self { frame, distance, tolerance, floor, shortest_leg, precision }.within(tolerance))
    }

    /// The scale with another tolerance.
    fn within(mut self, tolerance: f64) -> Self {
        self.tolerance = tolerance.max(self.floor);
        let narrowest = 64.0 * f64::EPSILON * (self.distance / self.tolerance).max(1.0);
        self.precision.narrowest = narrowest.min(1e-4);
        self
    }

    /// The scale for an area, on which a hook far smaller than the tolerance leaves no mark.
    pub fn for_area<T: Real>(mut self) -> Self {
        // The arrangement has a floor of its own, which must stay within the tolerance.
        self.floor *= if T::PRECISION > f64::EPSILON { 4.0 } else { 64.0 };
        self.at_most(COARSEST * self.distance)
    }

    /// The scale for the contours of a region. Within its tolerance they may make a small loop, which
    /// would turn their raw offset inside out, so legs of that size are passed over.
    pub fn for_contours_within(mut self, tolerance: f64) -> Self {
        let loops = self.frame.local_distance(tolerance).min(LONGEST_SKIP * self.tolerance);
        self.shortest_leg = loops.max(self.floor / 2.0);
        self
    }

    /// How much of a path may be passed over before a line stands for it.
    pub fn longest_skip(&self) -> f64 {
        (LONGEST_SKIP * self.tolerance).max(self.shortest_leg)
    }

    /// The scale of an area with no larger a tolerance than this, unless the floor is.
    pub fn at_most(mut self, tolerance: f64) -> Self {
        self = self.within(self.tolerance.min(tolerance));
        self.precision.speck = self.tolerance / 64.0;
        self
    }

    /// The share of the fitted cubics.
    pub fn fitting(&self) -> f64 {
        0.7 * self.tolerance
    }

    /// The share of closing a gap by moving an end, and as much for the arrangement.
    pub fn welding(&self) -> f64 {
        self.tolerance / 8.0
    }

    /// How far a line or an arc may be from its true place.
    pub fn exactness(&self) -> f64 {
        EXACT.max(self.floor / 8.0).min(self.welding())
    }
}
