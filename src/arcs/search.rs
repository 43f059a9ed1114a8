//! The search for the longest piece that fits: gallop until an attempt fails, then bisect.

use core::ops::Range;

use crate::prelude::*;

/// The most by which one attempt is longer than the last. An attempt costs as much as it is long.
const MAX_STRETCH: f64 = 2.0;

/// The most by which one attempt is shorter than the last, while none has succeeded.
const MAX_SHRINK: f64 = 4.0;

/// Each step away from the guess is this many times the last, as a share of the length.
const ACCELERATION: f64 = 4.0;

/// Where the end of a piece is looked for.
pub(super) struct Search {
    pub from: f64,
    /// The furthest that it may be.
    pub end: f64,
    /// The first attempt.
    pub guess: f64,
    /// The first step away from the guess, as a share of the length.
    pub step: f64,
    /// Whether it must be a whole number.
    pub is_whole: bool,
}

/// What the attempts have shown.
pub(super) struct Bracket<X> {
    /// The furthest end that fits, and its piece.
    pub best: Option<(f64, X)>,
    /// The nearest end that does not, or infinity.
    pub bad: f64,
}

impl Search {
    /// Narrows the bracket until it `is_enough`, or has no place left inside.
    pub fn run<X>(
        &self,
        attempt: impl Fn(f64) -> Option<X>,
        is_enough: impl Fn(&Bracket<X>) -> bool,
    ) -> Bracket<X> {
        let Self { from, end, guess: mut to, mut step, is_whole } = *self;
        let mut bracket = Bracket { best: None, bad: f64::INFINITY };
        loop {
            match attempt(to) {
                Some(piece) => bracket.best = Some((to, piece)),
                None => bracket.bad = to,
            }
            let good = bracket.best.as_ref().map_or(from, |best| best.0);
            let next = if bracket.bad > end {
                let stretch = (1.0 + step).min(MAX_STRETCH);
                (from + (good - from) * stretch).max(good.next_up()).min(end)
            } else if bracket.best.is_none() {
                from + (bracket.bad - from) / (1.0 + step).min(MAX_SHRINK)
            } else {
                (good + bracket.bad) / 2.0
            };
            to = if is_whole { ComplexField::floor(next) } else { next };
            if to <= good || to >= bracket.bad || is_enough(&bracket) {
                return bracket;
            }
            step *= ACCELERATION;
        }
    }
}

/// The greatest of some positive counts for which `attempt` succeeds, if it does for the least.
pub(super) fn longest<X>(
    counts: Range<usize>,
    attempt: impl Fn(usize) -> Option<X>,
) -> Option<(usize, X)> {
    let guess = counts.clone().next()? as f64;
    let end = (counts.end - 1) as f64;
    let search = Search { from: 0.0, end, guess, step: 1.0, is_whole: true };
    let bracket = search.run(|count| attempt(count as usize), |bracket| bracket.best.is_none());
    bracket.best.map(|(count, piece)| (count as usize, piece))
}
