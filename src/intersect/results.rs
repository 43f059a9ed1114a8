//! What an intersection returns.

use crate::prelude::*;

/// Everything that two curves share. `u` is a parameter of the first, and `v` of the second.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Intersections<T: Real, const D: usize> {
    /// The isolated contacts, sorted by `u`. The ends of overlaps are not among them.
    pub points: Vec<Hit<T, D>>,
    /// The stretches along which the curves coincide, sorted by `u`.
    pub overlaps: Vec<Overlap<T>>,
    /// The tolerance that was used, after any raising to the floor.
    pub tolerance: T,
}

/// One isolated contact.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hit<T: Real, const D: usize> {
    /// The parameter on the first curve.
    pub u: T,
    /// The parameter on the second. In a self-intersection it is the larger of the two.
    pub v: T,
    /// The place, on the first curve. At a jump it may be the limit from the left of `u`.
    pub point: Point<T, D>,
    /// How the curves meet there.
    pub contact: Contact,
    /// From where to where the first curve is within the tolerance of the second, to about a
    /// percent of that distance. Over the seam of a closed curve, the end comes before the start.
    pub u_range: [T; 2],
    /// Likewise on the second curve.
    pub v_range: [T; 2],
    /// Whether each curve leaves on the other side of the other than it came from. There is no answer
    /// outside the plane, or if a curve ends within its range.
    pub crosses: Option<bool>,
}

/// How two curves meet at a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Contact {
    /// Their tangents differ.
    Transversal,
    /// Their tangents are parallel, or would be after a move within the tolerance.
    Tangent,
    /// One of them has no single tangent there: it has a corner or a cusp, or is a point.
    Singular,
}

/// A stretch along which two curves coincide.
///
/// It ends where one of them ends, turns back or turns away at a knot, and is cut at seams and jumps.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Overlap<T> {
    /// The range on the first curve, rising.
    pub u: [T; 2],
    /// The matching parameters on the second; falling if the curves run against each other.
    pub v: [T; 2],
}

impl<T: Real> Overlap<T> {
    /// Whether the curves run against each other.
    pub fn is_reversed(&self) -> bool {
        self.v[1] < self.v[0]
    }
}

impl<T: Real, const D: usize> Intersections<T, D> {
    /// Whether the curves do not meet at all.
    pub fn is_empty(&self) -> bool {
        self.points.is_empty() && self.overlaps.is_empty()
    }

    /// The `u` of each point and of each end of an overlap, for
    /// [`split_many`](crate::Curve::split_many) on the first curve.
    pub fn u_parameters(&self) -> Vec<T> {
        self.points
            .iter()
            .map(|hit| hit.u)
            .chain(self.overlaps.iter().flat_map(|overlap| overlap.u))
            .collect()
    }

    /// Likewise each `v`, for the second curve.
    pub fn v_parameters(&self) -> Vec<T> {
        self.points
            .iter()
            .map(|hit| hit.v)
            .chain(self.overlaps.iter().flat_map(|overlap| overlap.v))
            .collect()
    }
}
