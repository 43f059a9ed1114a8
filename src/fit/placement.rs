//! Knots that suit the sites.
//!
//! *Breaks* are the knots of the domain, with each end once. They follow the sites by index, so that
//! each basis function has a site near its peak however uneven the sites are. A function of odd
//! degree peaks near a knot, and one of even degree between two.

use core::iter;

use crate::basis::Basis;
use crate::prelude::*;

/// Places the knots of a curve of one degree.
#[derive(Clone, Copy)]
pub(super) struct Placement {
    pub degree: usize,
    pub closed: bool,
    /// Rounds to the curve's scalar.
    pub round: fn(f64) -> f64,
}

impl Placement {
    /// The breaks of the interpolant with so many derivatives given at its start and its end.
    ///
    /// They are the sites, or at even degrees their midpoints. An open curve does without those
    /// nearest an end, one for each condition that it lacks there ("not a knot"). Conditions beyond those
    /// get knots in the gap at their end; taken from the other end, they would grow from gap to gap.
    pub fn interpolating(self, sites: &[f64], [at_start, at_end]: [usize; 2]) -> Vec<f64> {
        let (first, inner) = match (self.closed, self.degree % 2) {
            (true, 0) => (0.5, sites.len() - 1),
            (true, _) => (1.0, sites.len() - 2),
            _ => (self.peak() - at_start as f64, sites.len() + at_start + at_end - self.degree - 1),
        };
        let (last, nearest) = ((sites.len() - 1) as f64, 1.0 - first.abs().fract());
        // The positions up to 0, from `outermost` on, move in order into the first half of the room.
        let squeezed = |position: f64, outermost: f64| {
            let count = (1.0 - outermost).floor();
            nearest * (position - outermost + 1.0) / (2.0 * count + 1.0)
        };
        let inside = |position: f64| match position {
            _ if position <= 0.0 => squeezed(position, first),
            _ if position >= last => {
                last - squeezed(last - position, last - (first + (inner - 1) as f64))
            }
            _ => position,
        };
        self.breaks(sites, (0..inner).map(|j| inside(first + j as f64)))
    }

    /// The breaks for `count` free control points, which share the distinct `sites` evenly.
    pub fn approximating(self, sites: &[f64], count: usize) -> Vec<f64> {
        let gaps = (sites.len() - 1) as f64;
        if !self.closed {
            let position = |j| (j as f64 + self.peak()) * gaps / (count - 1) as f64;
            return self.breaks(sites, (0..count - self.degree - 1).map(position));
        }
        // With sites at the knots and nowhere else, a loop of even degree could wave unseen.
        let shift =
            if self.degree.is_multiple_of(2) && count == sites.len() - 1 { 0.5 } else { 0.0 };
        self.breaks(sites, (1..count).map(|j| j as f64 * gaps / count as f64 - shift))
    }

    /// The clamped or periodic knots with the given breaks.
    pub fn knots(self, breaks: &[f64]) -> Vec<f64> {
        let spans = breaks.len() - 1;
        let (start, end) = (breaks[0], breaks[spans]);
        let laps = |steps: usize| (steps / spans) as f64 * (end - start);
        let before = |steps: usize| start - (laps(steps) + (end - breaks[spans - steps % spans]));
        let after = |steps: usize| end + (laps(steps) + (breaks[steps % spans] - start));
        let outer = (1..=self.degree).map(|steps| if self.closed { steps } else { 0 });
        (outer.clone().rev().map(before).map(self.round))
            .chain(breaks.iter().copied())
            .chain(outer.map(after).map(self.round))
            .collect()
    }

    /// The basis on those [`knots`](Self::knots).
    pub fn basis(self, breaks: &[f64]) -> Result<Basis<f64>> {
        Basis::new(self.degree, self.knots(breaks))
    }

    /// How many spans lie between the start of a basis function and its middle.
    fn peak(self) -> f64 {
        (self.degree + 1) as f64 / 2.0
    }

    /// The first site, the parameters at fractional indices of the sites, and the last site.
    fn breaks(self, sites: &[f64], positions: impl Iterator<Item = f64>) -> Vec<f64> {
        let last = sites.len() - 1;
        let inner = positions.map(|position| {
            let index = position as usize;
            let gap = sites[last.min(index + 1)] - sites[index];
            (self.round)(sites[index] + gap * (position - index as f64))
        });
        iter::once(sites[0]).chain(inner).chain([sites[last]]).collect()
    }
}
