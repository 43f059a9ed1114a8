//! An index that lets a search among sorted knots start beside its answer.

use alloc::boxed::Box;

use crate::prelude::*;

/// Equal slices of the knots' range. Where knots crowd into one, bisection keeps the time
/// logarithmic; the default has no slices, and always bisects.
#[derive(Clone, Debug, Default)]
pub(crate) struct Buckets {
    origin: f64,
    per_unit: f64,
    /// For each bucket, the number of knots in the buckets before it.
    knots_before: Box<[u32]>,
}

impl Buckets {
    /// About `count` buckets over knots that are not all equal.
    pub fn new<T: Real>(knots: &[T], count: usize) -> Self {
        let (origin, last) = (knots[0].wide(), knots[knots.len() - 1].wide());
        let mut buckets =
            Self { origin, per_unit: count as f64 / (last - origin), ..Self::default() };
        let mut knots_before = vec![0; count + 2];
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
        // Adding 2⁵² leaves the nearest integer in the low bits, without a cast's tests for range.
        ((u - self.origin) * self.per_unit + 1.0 / f64::EPSILON).to_bits() as u32 as usize
    }

    /// The number of `knots` at or below `u`, which lies between the first and the last.
    ///
    /// The first `WINDOW` knots from the bucket's start on are compared without a branch.
    #[inline(always)]
    pub fn count_up_to<T: Real, const WINDOW: usize>(&self, knots: &[T], u: T) -> usize {
        self.count_by(
            knots,
            u,
            #[inline(always)]
            |window: &[T; WINDOW]| {
                let passed = |count, &knot| count + usize::from(knot <= u);
                (u < window[WINDOW - 1]).then(|| window[..WINDOW - 1].iter().fold(0, passed))
            },
        )
    }

    /// The same, where `in_window` counts among some knots, unless `u` is beyond them all.
    #[inline(always)]
    pub fn count_by<T: Real, const WINDOW: usize>(
        &self,
        knots: &[T],
        u: T,
        in_window: impl Fn(&[T; WINDOW]) -> Option<usize>,
    ) -> usize {
        let bucket = self.of(u.wide());
        let Some(&before) = self.knots_before.get(bucket) else {
            return knots.partition_point(|&knot| knot <= u);
        };
        let before = before as usize;
        if let Some(window) = knots.get(before..before + WINDOW).and_then(<[T]>::first_chunk)
            && let Some(count) = in_window(window)
        {
            return before + count;
        }
        self.count_in_crowd(knots, bucket, u)
    }

    #[cold]
    #[inline(never)]
    fn count_in_crowd<T: Real>(&self, knots: &[T], bucket: usize, u: T) -> usize {
        let [from, to] = [bucket, bucket + 1].map(|b| self.knots_before[b] as usize);
        from + knots[from..to].partition_point(|&knot| knot <= u)
    }
}
