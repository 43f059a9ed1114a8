//! Choosing the kernel for each stretch of parameters.

use fearless_simd::{Level, dispatch};

use super::{run, scatter};
use crate::curve::Curve;
use crate::prelude::*;

/// Fewer parameters than this do not repay setting the vectors up.
pub(super) const MIN_BATCH: usize = 8;

/// This many parameters on one span repay its conversion, and fill a vector at any level.
const MIN_RUN: usize = 8;

/// Parameters out of order are sorted by span in blocks of this many, which stay in the cache.
const SORT_BLOCK: usize = 4096;

impl<T: Real, const D: usize> Curve<T, D> {
    /// Evaluates checked parameters.
    pub(super) fn fill_points(&self, level: Level, us: &[T], out: &mut [Point<T, D>]) {
        let mut sorter = Sorter::default();
        self.fill_runs(level, us, out, &mut |us, out| {
            let repays_sorting =
                us.len() >= 2 * MIN_RUN * (self.points.len() - self.degree()).max(4);
            if repays_sorting && self.degree() <= run::MAX_DEGREE {
                sorter.fill(self, level, us, out);
            } else {
                self.fill_scattered(level, us, out);
            }
        });
    }

    /// Evaluates the runs among `us`, and hands each stretch between them to `others`.
    #[expect(clippy::type_complexity, reason = "a callback on parameters and their output")]
    fn fill_runs(
        &self,
        level: Level,
        us: &[T],
        out: &mut [Point<T, D>],
        others: &mut dyn FnMut(&[T], &mut [Point<T, D>]),
    ) {
        let mut done = 0;
        while done < us.len() {
            let (us, out) = (&us[done..], &mut out[done..]);
            done += if let Some(span) = self.span_of_run(us) {
                if us[0] == self.knots()[span] {
                    out[0] = self.point_on(span, us[0]);
                    1
                } else {
                    self.fill_run(level, span, us, out)
                }
            } else {
                // Probing ever more sparsely costs a logarithm, and at most doubles the stretch.
                let mut count = MIN_RUN;
                while count < us.len().min(SORT_BLOCK) && self.span_of_run(&us[count..]).is_none() {
                    count *= 2;
                }
                let count = count.min(us.len());
                others(&us[..count], &mut out[..count]);
                count
            };
        }
    }

    /// The span of the first parameters, if enough of them seem to share it.
    #[inline]
    fn span_of_run(&self, us: &[T]) -> Option<usize> {
        if us.len() < super::lanes::MAX_LANES || self.degree() > run::MAX_DEGREE {
            return None;
        }
        let span = self.basis.span(us[0]);
        let (start, end) = (self.knots()[span], self.knots()[span + 1]);
        let inside = |i: usize| (start <= us[i]) & (us[i] < end);
        (inside(0) & inside(1) & inside(MIN_RUN / 2) & inside(MIN_RUN - 1)).then_some(span)
    }

    #[inline]
    fn fill_run(&self, level: Level, span: usize, us: &[T], out: &mut [Point<T, D>]) -> usize {
        match self.weights {
            None => {
                dispatch!(level, simd => run::points::<T, _, D, false>(simd, self, span, us, out))
            }
            Some(_) => {
                dispatch!(level, simd => run::points::<T, _, D, true>(simd, self, span, us, out))
            }
        }
    }

    fn fill_scattered(&self, level: Level, us: &[T], out: &mut [Point<T, D>]) {
        if us.len() < MIN_BATCH {
            return us.iter().zip(out).for_each(|(&u, out)| *out = self.point_at(u));
        }
        match self.weights {
            None => {
                dispatch!(level, simd => scatter::points::<T, _, D, false>(simd, self, us, out))
            }
            Some(_) => {
                dispatch!(level, simd => scatter::points::<T, _, D, true>(simd, self, us, out))
            }
        }
    }
}

/// A counting sort by span, which turns many parameters on a short curve into runs.
#[derive(Default)]
struct Sorter<T: Real, const D: usize> {
    /// For each parameter, its span and then its place in the order.
    places: Vec<u32>,
    next_place: Vec<u32>,
    us: Vec<T>,
    points: Vec<Point<T, D>>,
}

impl<T: Real, const D: usize> Sorter<T, D> {
    fn fill(&mut self, curve: &Curve<T, D>, level: Level, us: &[T], out: &mut [Point<T, D>]) {
        self.places.resize(us.len(), 0);
        self.us.resize(us.len(), T::zero());
        self.points.resize(us.len(), Point::origin());
        self.next_place.clear();
        self.next_place.resize(curve.points.len(), 0);
        let (places, next_place, sorted) =
            (&mut self.places[..], &mut self.next_place[..], &mut self.us[..]);
        for (place, &u) in places.iter_mut().zip(us) {
            let span = curve.basis.span(u);
            *place = span as u32;
            next_place[span] += 1;
        }
        next_place.iter_mut().fold(0, |total, count| total + core::mem::replace(count, total));
        for (place, &u) in places.iter_mut().zip(us) {
            let next = &mut next_place[*place as usize];
            (*place, *next) = (*next, *next + 1);
            sorted[*place as usize] = u;
        }
        curve.fill_runs(level, sorted, &mut self.points, &mut |us, out| {
            curve.fill_scattered(level, us, out)
        });
        for (out, &place) in out.iter_mut().zip(&self.places) {
            *out = self.points[place as usize];
        }
    }
}
