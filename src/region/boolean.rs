//! Union, intersection, difference and xor.

use super::Region;
use super::overlay::Overlay;
use crate::planar::Operand;
use crate::prelude::*;

/// # Booleans
///
/// A result has the larger of the operands' tolerances. Its edges are pieces of theirs, with the
/// same degrees and weights, whose ends move by at most the tolerance.
impl<T: Real> Region<T> {
    /// What is in either.
    ///
    /// ```
    /// use deboor::{Curve2, Region, region::FillRule};
    ///
    /// let square = |x: f64| Curve2::closed(1, [[x, 0.0], [x + 2.0, 0.0], [x + 2.0, 2.0], [x, 2.0]]);
    /// let left = Region::new(&[square(0.0)?], FillRule::NonZero)?;
    /// let right = Region::new(&[square(1.0)?], FillRule::NonZero)?;
    /// assert_eq!((left.union(&right)?.area(), left.xor(&right)?.area()), (6.0, 4.0));
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::LimitExceeded`], which takes many millions of crossings, [`Error::Overflow`] for the
    /// area, or [`Error::Unresolved`] if the result fails its own check.
    pub fn union(&self, other: &Self) -> Result<Self> {
        self.combined(other, |a, b| a || b)
    }

    /// What is in both.
    ///
    /// # Errors
    /// As [`union`](Self::union).
    pub fn intersection(&self, other: &Self) -> Result<Self> {
        self.combined(other, |a, b| a && b)
    }

    /// What is in this one and not in `other`.
    ///
    /// # Errors
    /// As [`union`](Self::union).
    pub fn difference(&self, other: &Self) -> Result<Self> {
        self.combined(other, |a, b| a && !b)
    }

    /// What is in just one of the two.
    ///
    /// # Errors
    /// As [`union`](Self::union).
    pub fn xor(&self, other: &Self) -> Result<Self> {
        self.combined(other, |a, b| a != b)
    }

    /// What is in any of many regions. Where they crowd each other they are united in groups, so the
    /// time follows the size of the outlines and not the number of their crossings.
    ///
    /// # Errors
    /// As [`union`](Self::union).
    pub fn union_all(regions: &[Self]) -> Result<Self> {
        let tolerance = regions.iter().fold(0.0, |most, region| region.tolerance.wide().max(most));
        Self::united(regions, tolerance)
    }

    fn combined(&self, other: &Self, inside: fn(bool, bool) -> bool) -> Result<Self> {
        let tolerance = self.tolerance.wide().max(other.tolerance.wide());
        self.combined_within(other, inside, tolerance)
    }

    pub(crate) fn combined_within(
        &self,
        other: &Self,
        inside: fn(bool, bool) -> bool,
        tolerance: f64,
    ) -> Result<Self> {
        let first = self.contours.iter().map(|contour| (contour, Operand::First));
        let second = other.contours.iter().map(|contour| (contour, Operand::Second));
        Overlay::new(first.chain(second), tolerance)?.region(&|[a, b]| inside(a > 0, b > 0))
    }
}
