//! Finding the span of a parameter.

use fearless_simd::{Simd, SimdBase, SimdMask};

use super::{Buckets, KnotVector};
use crate::prelude::*;

/// A vector shorter than this is searched as quickly as it is indexed.
const MIN_INDEXED: usize = 13;

/// With a bucket for each knot, this many seldom share one.
const WINDOW: usize = 4;

pub(super) fn index<T: Real>(knots: &[T]) -> Buckets {
    if knots.len() < MIN_INDEXED { Buckets::default() } else { Buckets::new(knots, knots.len()) }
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
        self.buckets.count_up_to::<T, WINDOW>(self, u)
    }

    /// As [`count_up_to`](Self::count_up_to), with one vector comparison.
    #[inline(always)]
    pub(crate) fn count_up_to_with<S: Simd>(&self, simd: S, u: T) -> usize {
        self.buckets.count_by(
            self,
            u,
            #[inline(always)]
            |window: &[T; WINDOW]| {
                let passed = T::Quad::<S>::from_slice(simd, window).simd_le(u).to_bitmask();
                Some(passed.count_ones() as usize).filter(|&count| count < WINDOW)
            },
        )
    }

    /// The number of knots below `u`.
    #[inline]
    pub(crate) fn count_below(&self, u: T) -> usize {
        self.partition_point(|&knot| knot < u)
    }
}
