//! Union, intersection, difference and xor.

use super::Region;
use crate::prelude::*;

/// # Booleans
///
/// A result has the larger of the operands' tolerances. Its edges are pieces of theirs, with the
/// same degrees and weights, whose ends move by at most the tolerance.
impl<T: Real> Region<T> {
    /// What is in either.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`], which takes many millions of crossings, or [`Error::Overflow`] for the area.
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

    /// What is in any of many regions, in one pass.
    ///
    /// # Errors
    /// As [`union`](Self::union).
    pub fn union_all(regions: &[Self]) -> Result<Self> {
        let tolerance = regions.iter().fold(0.0, |most, region| region.tolerance.wide().max(most));
        let contours = regions.iter().flat_map(|region| &region.contours);
        Self::arranged(contours.map(|contour| (contour, 0)), &|[turns, _]| turns > 0, tolerance)
    }

    fn combined(&self, other: &Self, inside: fn(bool, bool) -> bool) -> Result<Self> {
        let [a, b] = [(self, 0), (other, 1)]
            .map(|(region, operand)| region.contours.iter().map(move |contour| (contour, operand)));
        let tolerance = self.tolerance.wide().max(other.tolerance.wide());
        Self::arranged(a.chain(b), &|[a, b]| inside(a > 0, b > 0), tolerance)
    }
}
