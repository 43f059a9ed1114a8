//! What became of each curve that was chained.

use super::Contour;
use crate::knots::Domain;
use crate::prelude::*;

/// The result of [`chain_with_report`](super::chain_with_report). Each part of each curve stands
/// exactly once in `sources` or in `omitted`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report<T: Real, const D: usize> {
    /// The contours, as [`chain`](super::chain()) returns them.
    pub contours: Vec<Contour<T, D>>,
    /// Where each edge came from: `sources[c][e]` belongs to `contours[c].edges()[e]`.
    pub sources: Vec<Vec<Source<T>>>,
    /// What was left out, in the order of the input.
    pub omitted: Vec<Omission<T>>,
    /// The start and the end of each open contour, in order.
    pub open_ends: Vec<OpenEnd<T, D>>,
}

/// A part of one of the given curves.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Source<T: Real> {
    /// The index of the curve.
    pub index: usize,
    /// Its parameters: the whole domain, unless it was cut at a jump.
    pub range: Domain<T>,
    /// Whether the edge runs against the curve.
    pub reversed: bool,
}

/// A part of a curve that is in no contour.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Omission<T: Real> {
    /// The part.
    pub source: Source<T>,
    /// Why it was left out.
    pub reason: Reason,
}

/// Why a curve was left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// It is so short that it vanishes in a joint.
    Short,
    /// It repeats an earlier curve, or is part of a loop that repeats an earlier loop.
    #[non_exhaustive]
    Duplicate {
        /// The index of that curve, or of the first curve of that loop.
        of: usize,
    },
}

/// An end of an open contour.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct OpenEnd<T: Real, const D: usize> {
    /// The index of the contour.
    pub contour: usize,
    /// Where the end is.
    pub point: Point<T, D>,
    /// Whether other curves end here, but went to other contours. If not, the end is loose.
    pub at_branch: bool,
}
