//! The area that a pen covers.

use super::dashes::Dashes;
use super::path::{Path, between_jumps};
use super::pen::{Pen, Sides};
use super::scale::Scale;
use super::style::{Cap, Join};
use crate::curve::Curve;
use crate::limits::check_positive;
use crate::prelude::*;
use crate::region::Region;

/// A pen, as SVG defines it: a width, joins, caps and dashes.
///
/// ```
/// use deboor::{Curve2, offset::{Cap, Join, Stroke}};
///
/// let path = Curve2::polyline([[0.0, 0.0], [10.0, 0.0], [10.0, 10.0]])?;
/// let pen = Stroke::new(2.0).join(Join::Miter(4.0)).cap(Cap::Butt);
/// assert_eq!(pen.outline(&[path.clone()], 1e-6)?.area(), 40.0);
/// assert_eq!(pen.dashes([3.0, 1.0], 0.0).outline(&[path], 1e-6)?.contours().len(), 5);
/// # Ok::<(), deboor::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Stroke<T: Real = f64> {
    width: T,
    join: Join<T>,
    cap: Cap,
    pattern: Vec<T>,
    phase: T,
}

impl<T: Real> Stroke<T> {
    /// A solid pen with round joins and caps, which covers all within half its width of a curve.
    pub fn new(width: T) -> Self {
        Self { width, join: Join::Round, cap: Cap::Round, pattern: Vec::new(), phase: T::zero() }
    }

    /// Sets the shape of corners. A cusp inside a span is always round.
    pub fn join(self, join: Join<T>) -> Self {
        Self { join, ..self }
    }

    /// Sets the shape of the ends of open curves and of dashes. A curve or a dash of no length has
    /// its two caps, so it is a disc, a square or nothing.
    pub fn cap(self, cap: Cap) -> Self {
        Self { cap, ..self }
    }

    /// Sets the lengths of dashes and gaps in turn, and how far into that pattern each curve
    /// starts: SVG's `stroke-dasharray` and `stroke-dashoffset`.
    ///
    /// A pattern of odd length is taken twice, and one that is empty or all zero is solid. A dash
    /// runs on over the seam of a closed curve.
    pub fn dashes(self, pattern: impl Into<Vec<T>>, phase: T) -> Self {
        Self { pattern: pattern.into(), phase, ..self }
    }

    /// The area that the pen covers along all the curves, without inner loops.
    ///
    /// A closed curve has a join at its seam, and no caps. At a jump the pen is lifted. The outline
    /// is as accurate as that of [`Region::offset`].
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for the width, the tolerance, a miter limit or the dashes,
    /// [`Error::InvalidNumber`] for a result beyond the limits, and those of [`Region::union`].
    pub fn outline(&self, curves: &[Curve<T, 2>], tolerance: T) -> Result<Region<T>> {
        self.outline_with_open(curves, &|_| false, tolerance)
    }

    /// As [`outline`](Self::outline), but a curve whose index `is_open` has caps even if its ends meet.
    pub(crate) fn outline_with_open(
        &self,
        curves: &[Curve<T, 2>],
        is_open: &dyn Fn(usize) -> bool,
        tolerance: T,
    ) -> Result<Region<T>> {
        let distance = T::of(check_positive("width", self.width)? / 2.0);
        let scale = Scale::new(curves.iter(), distance, tolerance)?.for_area::<T>();
        let (join, dashes) = (self.join.checked()?, Dashes::new(&self.pattern, self.phase)?);
        let mut paths = Vec::new();
        let is_wide = scale.distance > scale.precision.rounding;
        for (index, curve) in curves.iter().enumerate().filter(|_| is_wide) {
            for part in between_jumps(curve)? {
                let closed = part.is_closed() && !is_open(index);
                match &dashes {
                    Some(dashes) => dashes.cut(&part, closed, &scale, &mut paths)?,
                    None => paths.push(Path::new(&[part], closed, &scale.frame)),
                }
            }
        }
        let mut pen = Pen::new(scale, join, self.cap, &paths);
        let outline = match pen.region_unless_crowded(&mut paths, Sides::Both)? {
            Some(outline) => outline,
            None => pen.swept_in_stretches(&paths, Sides::Both)?,
        };
        Ok(outline.coarsened(scale.tolerance * scale.frame.unit))
    }
}
