//! The coordinates of an arrangement, and the distances that it works with.

use crate::bounds::Bounds;
use crate::intersect::Scales;
use crate::numeric::bezier::Bezier;
use crate::numeric::frame::LocalFrame;
use crate::prelude::*;
use crate::real::power_of_two;

/// Coordinates in which the curves have about unit size, and a length is the same along both axes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    pub(super) unscaled: LocalFrame<2>,
    axis_scale: Vector<2>,
    /// The length of one unit of this frame, in units of the unscaled one.
    unit: f64,
}

impl Frame {
    /// The frame of curves within `bounds`, where one unit along each axis has the length that
    /// `scale` gives. That differs between the axes in the parameters of a surface.
    pub fn new<T: Real>(bounds: &Bounds<T, 2>, scale: [f64; 2]) -> Self {
        let (unscaled, scale) = (LocalFrame::around(bounds), Vector::from(scale));
        let corner = unscaled.local(&bounds.max).component_mul(&scale).amax();
        let unit = power_of_two(if corner > 0.0 { corner } else { scale.amax() });
        Self { unscaled, axis_scale: scale / unit, unit }
    }

    #[inline]
    pub fn local<T: Real>(&self, point: &Point<T, 2>) -> Vector<2> {
        self.unscaled.local(point).component_mul(&self.axis_scale)
    }

    pub fn global<T: Real>(&self, local: &Vector<2>) -> Point<T, 2> {
        self.unscaled.global(&local.component_div(&self.axis_scale))
    }

    pub fn local_distance(&self, distance: f64) -> f64 {
        self.unscaled.local_distance(distance / self.unit)
    }

    /// Brings a curve here from the unscaled frame.
    #[inline]
    pub(super) fn scale(&self, bezier: &mut Bezier<2>) {
        for control in &mut bezier.controls {
            control.coords[0] *= self.axis_scale.x;
            control.coords[1] *= self.axis_scale.y;
        }
    }
}

/// How far an arrangement may move things, in its frame.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Snapping {
    /// The radius of a hot pixel.
    pub(super) radius: f64,
    /// The radius that may be tried instead, where that has failed.
    pub(super) least_radius: f64,
    /// Fragments between the same two vertices are one edge if they stay this near.
    pub(super) coincidence: f64,
    /// No vertex may be further than this from a curve that it joins.
    pub(super) tolerance: f64,
    /// What the rounding of the curves can account for.
    pub(super) rounding: f64,
}

impl Snapping {
    /// For closed outlines, which have no gaps to close. Two ends in one hot pixel are then little
    /// more than half the tolerance apart, so either may be moved to the other.
    pub fn of_outlines(tolerance: f64, rounding: f64) -> Self {
        let radius = tolerance * (9.0 / 32.0);
        Self {
            radius,
            least_radius: 0.75 * radius,
            coincidence: tolerance / 2.0,
            tolerance,
            rounding,
        }
    }

    /// For loose lines, whose ends are to be joined over gaps as wide as the tolerance.
    pub fn of_lines(tolerance: f64, rounding: f64) -> Self {
        Self {
            radius: tolerance,
            least_radius: tolerance,
            coincidence: tolerance,
            tolerance,
            rounding,
        }
    }

    /// Those of the search for meetings, whose tolerance and slack together make the radius.
    pub(super) fn scales(&self) -> Scales {
        Scales {
            tolerance: self.radius * (8.0 / 9.0),
            rounding: self.rounding,
            reported: self.tolerance,
        }
    }
}
