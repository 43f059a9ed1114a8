//! Finding the span of a parameter.

use alloc::boxed::Box;

use super::KnotVector;
use crate::prelude::*;

/// How many knots are compared with a parameter at once, without a branch.
const WINDOW: usize = 4;

/// A vector this short is searched as quickly as it is indexed.
const MIN_INDEXED: usize = 13;

/// Equal slices of the knots' range, as many as there are knots, so that a search starts beside
/// its answer. Where knots crowd into one slice, bisection keeps the time logarithmic.
#[derive(Clone, Default)]
pub(super) struct Buckets {
    origin: f64,
    per_unit: f64,
    /// For each bucket, the number of knots in the buckets before it. Empty on short vectors.
    knots_before: Box<[u32]>,
}

impl Buckets {
    pub(super) fn new<T: Real>(knots: &[T]) -> Self {
        let (origin, last) = (knots[0].wide(), knots[knots.len() - 1].wide());
        if knots.len() < MIN_INDEXED {
            return Self::default();
        }
        let per_unit = knots.len() as f64 / (last - origin);
        let mut buckets = Self { origin, per_unit, ..Self::default() };
        let mut knots_before = vec![0; knots.len() + 2];
        for knot in knots {
            knots_before[buckets.of(knot.wide()) + 1] += 1;
        }
        for bucket in 1..knots_before.len() {
            knots_before[bucket] += knots_before[bucket - 1];
        }
        buckets.knots_before = knots_before.into();
        buckets
    }

    /// Rounding is monotone, so a knot in an earlier bucket is below `u` and one in a later is above.
    #[inline(always)]
    fn of(&self, u: f64) -> usize {
        ((u - self.origin) * self.per_unit) as u32 as usize
    }
}

/// # Span lookup
impl<T: Real> KnotVector<T> {
    /// The index `i` with `knots[i] <= u < knots[i + 1]`, in logarithmic time at worst.
    ///
    /// There is none at the last knot, outside the knots, or for NaN.
    ///
    /// ```
    /// let knots = deboor::KnotVector::new([0.0, 1.0, 2.0, 3.0, 3.0, 4.0])?;
    /// assert_eq!(knots.span(2.8), Some(2));
    /// assert_eq!(knots.span(3.0), Some(4));
    /// assert_eq!(knots.span(4.0), None);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    #[inline]
    pub fn span(&self, u: T) -> Option<usize> {
        self.has_span(u).then(|| self.count_up_to(u) - 1)
    }

    /// As [`span`](Self::span), searching outwards from the span `near`.
    ///
    /// Passing each answer to the next call takes amortised constant time for parameters in
    /// sequence, rising or falling. Any `near` gives the same answer.
    pub fn span_near(&self, u: T, near: usize) -> Option<usize> {
        if !self.has_span(u) {
            return None;
        }
        let last = self.len() - 1;
        let mut low = near.min(last - 1);
        let (mut high, mut step) = (low + 1, 1);
        while u < self[low] {
            (high, low, step) = (low, low.saturating_sub(step), 2 * step);
        }
        while u >= self[high] {
            (low, high, step) = (high, last.min(high + step), 2 * step);
        }
        Some(low + self[low + 1..high].partition_point(|&knot| knot <= u))
    }

    #[inline]
    fn has_span(&self, u: T) -> bool {
        self[0] <= u && u < self[self.len() - 1]
    }

    /// The number of knots at or below `u`, which lies between the first knot and the last.
    #[inline(always)]
    pub(crate) fn count_up_to(&self, u: T) -> usize {
        let bucket = self.buckets.of(u.wide());
        let Some(&before) = self.buckets.knots_before.get(bucket) else {
            return self.partition_point(|&knot| knot <= u);
        };
        let before = before as usize;
        match self.get(before..before + WINDOW) {
            Some(&[a, b, c, d]) if u < d => {
                before + usize::from(a <= u) + usize::from(b <= u) + usize::from(c <= u)
            }
            _ => self.count_in_crowd(bucket, u),
        }
    }

    #[inline(never)]
    fn count_in_crowd(&self, bucket: usize, u: T) -> usize {
        let [from, to] = [bucket, bucket + 1].map(|b| self.buckets.knots_before[b] as usize);
        from + self[from..to].partition_point(|&knot| knot <= u)
    }

    /// The number of knots below `u`.
    #[inline]
    pub(crate) fn count_below(&self, u: T) -> usize {
        self.partition_point(|&knot| knot < u)
    }
}
