//! The box, by branch and bound.
//!
//! Corners of patches lie on the surface, and their control points hold it. For each face of the
//! box, the patch that reaches furthest is halved until it passes the furthest corner by no more
//! than the tolerance.

use alloc::collections::BinaryHeap;

use super::Surface;
use crate::bounds::Bounds;
use crate::numeric::patch::{Lines, Patch};
use crate::numeric::ranked::Ranked;
use crate::numeric::work::Work;
use crate::prelude::*;

/// # Extent
impl<T: Real, const D: usize> Surface<T, D> {
    /// A box that holds the surface, each face of which is within `tolerance` of it. Both are proved.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for the tolerance, or [`Error::LimitExceeded`] if it is too fine
    /// for a long ridge that is askew to the parameters.
    pub fn bounds(&self, tolerance: T) -> Result<Bounds<T, D>> {
        let (frame, rounding, hull) =
            (self.local_frame(), self.resolution(), self.control_bounds());
        let tolerance = frame.local_distance(self.tolerance(tolerance)? - 2.0 * rounding);
        let mut reached = [[f64::NEG_INFINITY; 2]; D];
        let faces = || (0..D).flat_map(|axis| [(axis, 0, -1.0), (axis, 1, 1.0)]);
        for spans in self.span_pairs() {
            let corner = frame.local(&self.point_in(self.places_in(spans, [0.0; 2])));
            for (axis, face, sign) in faces() {
                let height = sign * corner[axis] - frame.local_distance(rounding / 4.0);
                reached[axis][face] = reached[axis][face].max(height);
            }
        }
        let (mut held, mut work) = (reached, Work::new("work to bound the surface"));
        for spans in self.span_pairs() {
            let patch = self.patch(spans, &frame);
            for (axis, face, sign) in faces() {
                let mut top =
                    patch.points().map(|point| sign * point[axis]).fold(f64::MIN, f64::max);
                if top > reached[axis][face] + tolerance {
                    let heights = patch.map(|coords, _| [sign * coords[axis]].into());
                    top = summit(heights, &mut reached[axis][face], tolerance, &mut work)?;
                }
                held[axis][face] = held[axis][face].max(top);
            }
        }
        let corner = |face: usize, sign: f64| {
            let margin = frame.local_distance(rounding / 2.0);
            frame.global::<T>(&Vector::from(held.map(|faces| sign * (faces[face] + margin))))
        };
        Ok(Bounds { min: corner(0, -1.0).sup(&hull.min), max: corner(1, 1.0).inf(&hull.max) })
    }
}

/// A bound on a patch's heights that is within the tolerance of `reached`, which it raises.
#[inline]
fn summit(patch: Patch<1>, reached: &mut f64, tolerance: f64, work: &mut Work) -> Result<f64> {
    let ranked = |patch: Patch<1>| Ranked(patch.bounds().max.x, patch);
    let mut heap = BinaryHeap::from([ranked(patch)]);
    while let Some(Ranked(top, patch)) = heap.pop() {
        *reached =
            patch.corners().iter().map(|corner| patch.point(corner.0).x).fold(*reached, f64::max);
        if top <= *reached + tolerance {
            return Ok(top);
        }
        work.spend_on(&patch)?;
        let side = usize::from(overshoot(&patch, 1) > overshoot(&patch, 0));
        let halves = patch.split(side, patch.middle(side)).map(ranked);
        heap.extend(halves.into_iter().filter(|half| half.0 > *reached));
    }
    Ok(*reached)
}

/// How far a line of control points along one side rises above both of its ends.
#[inline]
fn overshoot(patch: &Patch<1>, side: usize) -> f64 {
    let lines = Lines::new(patch.orders, side);
    let of_line = |line: usize| {
        let height = |step: usize| patch.point(lines.at(line, step)).x;
        (0..lines.length).map(height).fold(f64::MIN, f64::max)
            - height(0).max(height(lines.length - 1))
    };
    (0..lines.count).map(of_line).fold(0.0, f64::max)
}
