//! Knot removal.

use super::{Direction, Surface};
use crate::numeric::frame::LocalFrame;
use crate::prelude::*;

/// The outcome of [`Surface::remove_knot`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Removal<T: Real, const D: usize> {
    /// The surface without those knots.
    pub surface: Surface<T, D>,
    /// How many knots went. If none, the surface is unchanged.
    pub removed: usize,
}

/// # Knot removal
impl<T: Real, const D: usize> Surface<T, D> {
    /// Removes the knot `at` of one direction up to `times` times. At every parameter the result is
    /// within `tolerance` of this surface, which is proved.
    ///
    /// # Errors
    /// [`Error::OutsideDomain`], or [`Error::InvalidArgument`] for the tolerance.
    pub fn remove_knot(
        &self,
        direction: Direction,
        at: T,
        mut times: usize,
        tolerance: T,
    ) -> Result<Removal<T, D>> {
        let tolerance = self.tolerance(tolerance)?;
        let each = T::of(tolerance.min(T::MAX_MAGNITUDE));
        for line in self.lines(direction) {
            times = line?.remove_knot(at, times, each)?.removed;
        }
        for removed in (1..=times).rev() {
            let thinned =
                self.edited(direction, |line| Ok(line.remove_knot(at, removed, each)?.curve));
            let Ok(surface) = thinned else { continue };
            // Without weights, the surface moves by a mean of what its lines do.
            if !self.is_rational() || self.separation(&surface, direction, at, removed) <= tolerance
            {
                return Ok(Removal { surface, removed });
            }
        }
        Ok(Removal { surface: self.clone(), removed: 0 })
    }

    /// A bound on the distance from a copy that lacks a knot. New weights also change how much each
    /// line counts: with `S = A / w`, the copy is `S + (ΔA - S Δw) / (w + Δw)`.
    fn separation(&self, thinned: &Self, direction: Direction, at: T, removed: usize) -> f64 {
        let clamped = |surface: &Self| surface.edited(direction, |line| line.clamp());
        let restored = thinned.insert_knot(direction, at, removed).and_then(|copy| clamped(&copy));
        let (Ok(before), Ok(after)) = (clamped(self), restored) else { return f64::INFINITY };
        if before.bases != after.bases {
            return f64::INFINITY;
        }
        let frame = LocalFrame::around(&before.control_bounds());
        let reach = before.points.iter().map(|point| frame.local(point).norm()).fold(0.0, f64::max);
        let change = |i: usize| {
            let [old, new] = [&before, &after].map(|surface| frame.local(&surface.points[i]));
            let share = before.weight(i).wide() / after.weight(i).wide();
            (new - old * share).norm() + reach * (1.0 - share).abs()
        };
        (0..before.points.len()).map(change).fold(0.0, f64::max) * frame.unit
    }
}
