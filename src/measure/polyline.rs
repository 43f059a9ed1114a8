//! Points of a curve with their parameters.

use crate::numeric::bezier::segment_distance_squared;
use crate::prelude::*;
use crate::real::widen;

/// Points along a curve, in order, each with its parameter.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Polyline<T: Real, const D: usize> {
    /// The parameter of each point. From [`flatten`](crate::Curve::flatten), that of a jump stands
    /// twice, once for each side, and the segment between those two is no part of the curve.
    pub parameters: Vec<T>,
    /// The points.
    pub points: Vec<Point<T, D>>,
}

impl<T: Real, const D: usize> Polyline<T, D> {
    pub(super) fn with_capacity(capacity: usize) -> Self {
        Self { parameters: Vec::with_capacity(capacity), points: Vec::with_capacity(capacity) }
    }

    #[inline]
    pub(super) fn push(&mut self, u: T, point: Point<T, D>) {
        // Doubling a long polyline could leave half of a large allocation unused.
        if self.points.len() == self.points.capacity() && self.points.len() >= 1 << 12 {
            self.parameters.reserve_exact(self.points.len() / 4);
            self.points.reserve_exact(self.points.len() / 4);
        }
        self.parameters.push(u);
        self.points.push(point);
    }

    /// Joins segments from the point `first` on, where the result stays within `tolerance` of the
    /// curve. The curve is within `deviations[i]` of segment `first + i`; all are in units of `unit`.
    pub(super) fn join_segments(
        &mut self,
        first: usize,
        deviations: &[f64],
        tolerance: f64,
        unit: f64,
    ) {
        let (mut from, mut kept) = (0, first);
        while from < deviations.len() {
            let points = &self.points[first + from..];
            let local = |i: usize| (widen(&points[i]) - widen(&points[0])) / unit;
            let fits = |count: usize| {
                let (chord, mut before) = (local(count), 0.0);
                (1..=count).all(|i| {
                    let distance = ComplexField::sqrt(segment_distance_squared(&local(i), &chord));
                    distance.max(core::mem::replace(&mut before, distance))
                        + deviations[from + i - 1]
                        <= tolerance
                })
            };
            // Double the count while it fits, then bisect to an eighth: a fixed cost for each segment.
            let (mut good, mut bad) = (1, deviations.len() - from + 1);
            while bad - good > 1 + good / 8 || bad > deviations.len() - from && bad - good > 1 {
                let count = if bad > deviations.len() - from {
                    (2 * good).min(bad - 1)
                } else {
                    (good + bad) / 2
                };
                *(if fits(count) { &mut good } else { &mut bad }) = count;
            }
            (from, kept) = (from + good, kept + 1);
            self.parameters[kept] = self.parameters[first + from];
            self.points[kept] = self.points[first + from];
        }
        let joined = kept + 1..=first + deviations.len();
        self.parameters.drain(joined.clone());
        self.points.drain(joined);
    }
}
