//! Two chains, and places on both.

use core::cmp::Ordering;

use super::chain::{Chain, Place};
use super::newton::Touch;
use super::scales::Scales;
use crate::numeric::bezier::Bezier;

/// Two chains and the distances at which they meet. A chain against itself is `alone`.
#[derive(Clone, Copy)]
pub(super) struct Pair<'a, const D: usize> {
    pub chains: [&'a Chain<D>; 2],
    pub scales: Scales,
    pub alone: bool,
}

/// A touch, with the pieces that it is on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spot {
    pub pieces: [usize; 2],
    pub touch: Touch,
}

impl Spot {
    pub fn place(&self, side: usize) -> Place {
        Place { piece: self.pieces[side], t: self.touch.t[side] }
    }

    pub fn order(&self, other: &Self) -> Ordering {
        self.place(0).order(&other.place(0)).then(self.place(1).order(&other.place(1)))
    }
}

impl<const D: usize> Pair<'_, D> {
    pub fn beziers(&self, pieces: [usize; 2]) -> [&Bezier<D>; 2] {
        [0, 1].map(|side| &self.chains[side].pieces[pieces[side]].span.bezier)
    }

    pub fn sizes(&self, pieces: [usize; 2]) -> [f64; 2] {
        [0, 1].map(|side| self.chains[side].pieces[pieces[side]].hull.size)
    }

    /// The spot that represents a contact best.
    pub fn best(&self, first: Spot, others: impl Iterator<Item = Spot>) -> Spot {
        others.fold(first, |best, spot| {
            if best.touch.yields_to(&spot.touch, self.scales.tie()) { spot } else { best }
        })
    }

    /// Whether two spots are the same place on one of the chains.
    pub fn is_near_on(&self, side: usize, a: &Spot, b: &Spot) -> bool {
        self.chains[side].is_near(a.place(side), b.place(side), self.scales.radius())
    }

    pub fn is_near(&self, a: &Spot, b: &Spot) -> bool {
        self.is_near_on(0, a, b) && self.is_near_on(1, a, b)
    }
}
