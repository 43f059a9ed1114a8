//! An axis-aligned box.

use crate::prelude::*;
use crate::real::larger;

/// An axis-aligned box, its faces included.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bounds<T: Real, const D: usize> {
    /// The corner with the smallest coordinates.
    pub min: Point<T, D>,
    /// The corner with the largest coordinates.
    pub max: Point<T, D>,
}

impl<T: Real, const D: usize> Bounds<T, D> {
    /// The box of one point.
    #[inline]
    pub(crate) fn at(point: Point<T, D>) -> Self {
        Self { min: point, max: point }
    }

    /// The box of some points, or of the origin if there are none.
    #[inline(always)]
    pub(crate) fn around(points: impl IntoIterator<Item = Point<T, D>>) -> Self {
        let mut points = points.into_iter();
        let mut bounds = Self::at(points.next().unwrap_or_else(Point::origin));
        for point in points {
            bounds = bounds.union(&Self::at(point));
        }
        bounds
    }

    /// The extent along each axis.
    #[inline]
    pub fn size(&self) -> SVector<T, D> {
        self.max - self.min
    }

    /// The middle of the box.
    #[inline]
    pub fn center(&self) -> Point<T, D> {
        self.min + self.size() * T::of(0.5)
    }

    /// Whether `point` lies in the box or on it.
    pub fn contains(&self, point: &Point<T, D>) -> bool {
        (0..D).all(|axis| self.min[axis] <= point[axis] && point[axis] <= self.max[axis])
    }

    /// The smallest box that holds both.
    #[inline]
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        let min = self.min.coords.zip_map(&other.min.coords, |a, b| if b < a { b } else { a });
        let max = self.max.coords.zip_map(&other.max.coords, |a, b| if b > a { b } else { a });
        Self { min: min.into(), max: max.into() }
    }

    /// The largest absolute coordinate in the box, which sets the size of rounding errors.
    #[inline]
    pub(crate) fn magnitude(&self) -> f64 {
        self.min.coords.amax().max(self.max.coords.amax()).wide()
    }
}

impl<const D: usize> Bounds<f64, D> {
    /// The squared distance from `point` to the nearest point of the box.
    #[inline]
    pub(crate) fn distance_squared(&self, point: &Vector<D>) -> f64 {
        let gap = |axis: usize| {
            larger(larger(self.min[axis] - point[axis], point[axis] - self.max[axis]), 0.0)
        };
        (0..D).map(|axis| gap(axis) * gap(axis)).sum()
    }

    /// Whether no axis has a gap of more than `margin` between the boxes.
    #[inline]
    pub(crate) fn is_near(&self, other: &Self, margin: f64) -> bool {
        let near = |axis: usize| {
            (self.min[axis] - other.max[axis] <= margin)
                & (other.min[axis] - self.max[axis] <= margin)
        };
        (0..D).fold(true, |all, axis| all & near(axis))
    }
}
