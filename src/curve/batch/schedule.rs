//! Choosing the kernel for each stretch of parameters.

use fearless_simd::{Level, dispatch};

use super::lanes::MAX_LANES;
use super::quad::LOOKUPS;
use super::{run, scatter, table};
use crate::curve::Curve;
use crate::prelude::*;

/// This many parameters on one span repay its conversion to Bernstein form.
const MIN_RUN: usize = 8;

/// A coefficient times its binomial reaches 2ᵖ times the data; the scalar's limits allow this much.
const MAX_BERNSTEIN_DEGREE: usize = 30;

/// More control points than this do not stay in the processor's nearer caches.
const CACHED_POINTS: usize = 1 << 15;

/// Parameters are scheduled in independent blocks of this many, so that threads which share the
/// blocks out get the very same results.
pub(crate) const BLOCK: usize = 1 << 15;

impl<T: Real, const D: usize> Curve<T, D> {
    /// Evaluates checked parameters.
    #[inline]
    pub(crate) fn fill_points(&self, level: Level, us: &[T], out: &mut [Point<T, D>]) {
        if us.len() < MAX_LANES || self.degree() > MAX_BERNSTEIN_DEGREE {
            return self.fill_scattered(level, us, out);
        }
        us.chunks(BLOCK)
            .zip(out.chunks_mut(BLOCK))
            .for_each(|(us, out)| self.fill_block(level, us, out));
    }

    #[inline(never)]
    fn fill_block(&self, level: Level, us: &[T], out: &mut [Point<T, D>]) {
        let (mut done, mut next_span) = (0, 0);
        while done < us.len() {
            let (us, out) = (&us[done..], &mut out[done..]);
            done += match self.span_of_run(us, next_span) {
                Some(span) if us[0] == self.knots()[span] => {
                    out[0] = self.point_on(span, us[0]);
                    1
                }
                Some(span) => {
                    next_span = span + 1;
                    self.fill_run(level, span, us, out)
                }
                None => {
                    // Probing ever more sparsely costs a logarithm, and at most doubles the stretch.
                    let mut count = MIN_RUN;
                    while count < us.len() && self.span_of_run(&us[count..], 0).is_none() {
                        count *= 2;
                    }
                    let count = count.min(us.len());
                    self.fill_unordered(level, &us[..count], &mut out[..count]);
                    count
                }
            };
        }
    }

    /// The span of the first parameters, if enough of them seem to share it. A right `guess` lets
    /// the processor start on the span without waiting for a search.
    #[inline(always)]
    pub(super) fn span_of_run(&self, us: &[T], guess: usize) -> Option<usize> {
        let us = us.first_chunk::<MAX_LANES>()?;
        let holds_run = |span: usize| {
            let (start, end) = (self.knots()[span], self.knots()[span + 1]);
            let inside = |i: usize| (start <= us[i]) & (us[i] < end);
            inside(0) & inside(1) & inside(MIN_RUN / 2) & inside(MIN_RUN - 1)
        };
        if (self.degree()..self.points.len()).contains(&guess) && holds_run(guess) {
            return Some(guess);
        }
        Some(self.basis.span(us[0])).filter(|&span| holds_run(span))
    }

    #[inline]
    pub(super) fn fill_run(
        &self,
        level: Level,
        span: usize,
        us: &[T],
        out: &mut [Point<T, D>],
    ) -> usize {
        match self.weights {
            None => {
                dispatch!(level, simd => run::points::<T, _, D, false>(simd, self, span, us, out))
            }
            Some(_) => {
                dispatch!(level, simd => run::points::<T, _, D, true>(simd, self, span, us, out))
            }
        }
    }

    /// Whether to convert every span to Bernstein form for `count` parameters.
    pub(super) fn repays_a_table(&self, count: usize) -> bool {
        count >= 2 * MIN_RUN * self.points.len() && self.degree() <= MAX_BERNSTEIN_DEGREE
    }

    fn fill_unordered(&self, level: Level, us: &[T], out: &mut [Point<T, D>]) {
        if self.repays_a_table(us.len()) {
            self.fill_by_table(level, us, out);
        } else if self.points.len() <= CACHED_POINTS || us.is_sorted() {
            self.fill_scattered(level, us, out);
        } else {
            for (us, out) in us.chunks(LOOKUPS).zip(out.chunks_mut(LOOKUPS)) {
                scatter::prefetch(self, us);
                self.fill_scattered(level, us, out);
            }
        }
    }

    #[inline(never)]
    fn fill_by_table(&self, level: Level, us: &[T], out: &mut [Point<T, D>]) {
        match self.weights {
            None => dispatch!(level, simd => table::points::<T, _, D, false>(simd, self, us, out)),
            Some(_) => {
                dispatch!(level, simd => table::points::<T, _, D, true>(simd, self, us, out))
            }
        }
    }

    #[inline(never)]
    fn fill_scattered(&self, level: Level, us: &[T], out: &mut [Point<T, D>]) {
        dispatch!(level, simd => scatter::points(simd, self, us, out))
    }
}
