//! The search for few knots that keep a tolerance.
//!
//! Breaks are picked from a *grid*, the breaks of the interpolant. Every spline that is tried thus
//! lies in the interpolant's space, so the data determine it, and adding breaks ends at the latest
//! with the whole grid, where the error is rounding. The search has three stages:
//!
//! 1. *Refine*: halve the spans that miss, until none does. That can take twice the breaks needed.
//! 2. *Balance*: move the breaks so that all spans would have the same error, and refine again.
//! 3. *Prune*: leave out scattered breaks, and put back those that are missed.

use super::placement::Placement;
use crate::prelude::*;

/// Halving reaches any cell of the largest grid in 25 rounds. After twice that, every span is halved
/// in each round, which bounds the number of fits.
const SELECTIVE_ROUNDS: usize = 50;

/// The errors at which the rounds of balancing aim, as fractions of the tolerance. The lower the
/// aim, the more breaks, but the fewer spans miss and must be halved.
const AIMS: [f64; 5] = [0.9, 0.9, 0.8, 0.7, 0.6];

/// One round of balancing changes the density of the breaks by at most this factor, since the law by
/// which it predicts errors fails where they are nearly zero or the data are rough.
const MAX_DENSITY_CHANGE: f64 = 4.0;

/// The miss at each site of the best spline with the given breaks.
type Errors<'a> = &'a dyn Fn(&[f64]) -> Result<Vec<f64>>;

/// Breaks from `grid`, making at least `fewest_spans`, with which all `errors` are within
/// `tolerance`; or else the whole grid.
pub(super) fn select_breaks(
    placement: Placement,
    grid: &[f64],
    fewest_spans: usize,
    sites: &[f64],
    errors: Errors,
    tolerance: f64,
) -> Result<Vec<f64>> {
    let search = Search { placement, grid, fewest_spans, sites, errors, tolerance };
    let coarsest = (0..=fewest_spans).map(|k| k * (grid.len() - 1) / fewest_spans).collect();
    let refined = search.refine(search.attempt(coarsest)?, grid.len())?;
    if !refined.passes() {
        return Ok(grid.to_vec());
    }
    let mut breaks = search.breaks(&search.balance(refined));
    // Breaks this far apart share no basis function, so each is judged nearly on its own.
    let stride = placement.degree + 2;
    for phase in 0..stride {
        if let Some(fewer) = (Search { grid: &breaks, ..search }).prune(phase, stride) {
            breaks = fewer;
        }
    }
    Ok(breaks)
}

/// The most breaks that improve on `count`. A smaller gain is not worth further fits, whose number
/// would then grow with the data.
fn worth_having(count: usize) -> usize {
    count - count.div_ceil(256)
}

#[derive(Clone, Copy)]
struct Search<'a> {
    placement: Placement,
    grid: &'a [f64],
    fewest_spans: usize,
    sites: &'a [f64],
    errors: Errors<'a>,
    tolerance: f64,
}

#[derive(Clone)]
struct Attempt {
    /// Rising indices into the grid, from its first to its last.
    picks: Vec<usize>,
    /// For each span, its largest error divided by the tolerance.
    excess: Vec<f64>,
}

impl Attempt {
    fn passes(&self) -> bool {
        self.excess.iter().all(|&excess| excess <= 1.0)
    }
}

impl Search<'_> {
    fn breaks(&self, picks: &[usize]) -> Vec<f64> {
        picks.iter().map(|&pick| self.grid[pick]).collect()
    }

    fn attempt(&self, picks: Vec<usize>) -> Result<Attempt> {
        let breaks = self.breaks(&picks);
        let (mut excess, mut span) = (vec![0.0_f64; picks.len() - 1], 0);
        for (&site, error) in self.sites.iter().zip((self.errors)(&breaks)?) {
            while span + 1 < excess.len() && breaks[span + 1] <= site {
                span += 1;
            }
            excess[span] = excess[span].max(error / self.tolerance);
        }
        Ok(Attempt { picks, excess })
    }

    /// Adds breaks until the attempt passes, or would have more than `most`, or has them all.
    fn refine(&self, mut attempt: Attempt, most: usize) -> Result<Attempt> {
        for round in 0.. {
            let picks = self.halved(&attempt, round >= SELECTIVE_ROUNDS);
            if attempt.passes() || picks.len() == attempt.picks.len() || picks.len() > most {
                break;
            }
            attempt = self.attempt(picks)?;
        }
        Ok(attempt)
    }

    /// The picks with the middle of each span that misses, or of `all`. A span that the grid cannot
    /// divide passes its miss on to the nearest on each side that it can.
    fn halved(&self, Attempt { picks, excess }: &Attempt, all: bool) -> Vec<usize> {
        let spans = excess.len();
        let divisible = |span: usize| picks[span + 1] - picks[span] > 1;
        let mut halve = vec![all; spans];
        let steps = if self.placement.closed { 2 * spans } else { spans };
        for backwards in [false, true] {
            let mut pending = false;
            for step in 0..steps {
                let span = if backwards { steps - 1 - step } else { step } % spans;
                pending |= excess[span] > 1.0;
                if divisible(span) {
                    halve[span] |= core::mem::take(&mut pending);
                }
            }
        }
        let mut halved = vec![0];
        for span in 0..spans {
            if halve[span] && divisible(span) {
                halved.push(picks[span].midpoint(picks[span + 1]));
            }
            halved.push(picks[span + 1]);
        }
        halved
    }

    /// The fewest picks that pass, among those of `passed` and of its balanced successors.
    fn balance(&self, passed: Attempt) -> Vec<usize> {
        let (mut best, mut current) = (passed.picks.clone(), passed);
        for aim in AIMS {
            let picks = self.balanced(&current, aim);
            if picks.len() <= self.fewest_spans {
                break;
            }
            // There is an answer already, so an attempt that fails is no error.
            let Ok(next) = self.attempt(picks) else { break };
            current = next;
            if let Ok(refined) = self.refine(current.clone(), worth_having(best.len()))
                && refined.passes()
                && refined.picks.len() < best.len()
            {
                best = refined.picks;
            }
        }
        best
    }

    /// Picks at which each span should have the excess `aim`, if errors go as the width to the
    /// power `degree + 1`, as they do on smooth data.
    fn balanced(&self, Attempt { picks, excess }: &Attempt, aim: f64) -> Vec<usize> {
        let exponent = 1.0 / (self.placement.degree + 1) as f64;
        let cells = |span: usize| (picks[span + 1] - picks[span]) as f64;
        let need = |span: usize| {
            let pieces = ComplexField::powf(excess[span] / aim, exponent);
            pieces.clamp(1.0 / MAX_DENSITY_CHANGE, MAX_DENSITY_CHANGE).min(cells(span))
        };
        let needs: Vec<f64> = (0..excess.len()).map(need).collect();
        let total: f64 = needs.iter().sum();
        let share = total / ComplexField::ceil(total);
        // `ahead` is the need that must still pass before the next break.
        let (mut balanced, mut ahead) = (vec![0], share);
        for (span, &need) in needs.iter().enumerate() {
            while ahead < need {
                balanced.push(picks[span] + (ahead / need * cells(span) + 0.5) as usize);
                ahead += share;
            }
            ahead -= need;
        }
        balanced.push(self.grid.len() - 1);
        balanced.dedup();
        balanced
    }

    /// A part of a grid that passes, without some of every `stride`-th break, if there is one.
    fn prune(&self, phase: usize, stride: usize) -> Option<Vec<f64>> {
        let last = self.grid.len() - 1;
        let kept = |&pick: &usize| pick == 0 || pick == last || pick % stride != phase;
        let picks: Vec<usize> = (0..=last).filter(kept).collect();
        if picks.len() > last || picks.len() <= self.fewest_spans {
            return None;
        }
        let pruned = self.refine(self.attempt(picks).ok()?, worth_having(last + 1)).ok()?;
        pruned.passes().then(|| self.breaks(&pruned.picks))
    }
}
