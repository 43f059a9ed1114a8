//! Two chains, and places on both.

use core::cmp::Ordering;

use super::chain::{Chain, Place};
use super::scales::Scales;
use crate::numeric::bezier::Bezier;

/// Two chains and the distances at which they meet. A chain against itself is `alone`.
#[derive(Clone, Copy)]
pub(crate) struct Pair<'a, const D: usize> {
    pub chains: [&'a Chain<D>; 2],
    pub scales: Scales,
    pub alone: bool,
}

/// A place on each chain, and the distance between their points.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Touch {
    pub places: [Place; 2],
    pub distance: f64,
}

impl Touch {
    /// The touch of `place` on the chain `side` and its `foot` on the other.
    pub fn on(side: usize, place: Place, (foot, distance): (Place, f64)) -> Self {
        Self { places: if side == 0 { [place, foot] } else { [foot, place] }, distance }
    }

    pub fn pieces(&self) -> [usize; 2] {
        self.places.map(|place| place.piece)
    }

    pub fn t(&self) -> [f64; 2] {
        self.places.map(|place| place.t)
    }

    pub fn order(&self, other: &Self) -> Ordering {
        self.places[0].order(&other.places[0]).then(self.places[1].order(&other.places[1]))
    }

    /// How many of the two places are at an end of their piece.
    pub fn ends(&self) -> usize {
        self.t().iter().filter(|&&t| t == 0.0 || t == 1.0).count()
    }

    /// Whether `other` is closer or, in a tie, names more ends exactly.
    pub fn yields_to(&self, other: &Self, tie: f64) -> bool {
        let tied = (self.distance - other.distance).abs() <= tie && self.ends() != other.ends();
        if tied { other.ends() > self.ends() } else { other.distance < self.distance }
    }
}

#[inline]
pub(super) fn places(pieces: [usize; 2], t: [f64; 2]) -> [Place; 2] {
    [Place { piece: pieces[0], t: t[0] }, Place { piece: pieces[1], t: t[1] }]
}

impl<const D: usize> Pair<'_, D> {
    /// The pair that is searched.
    #[inline]
    pub fn outlined(self) -> Self {
        Self { chains: self.chains.map(Chain::outlined), ..self }
    }

    /// The touch on these chains for one on their outlines.
    pub fn refine(&self, touch: Touch) -> Touch {
        if self.chains.iter().all(|chain| chain.outline.is_none()) {
            return touch;
        }
        self.touch([0, 1].map(|side| self.chains[side].refine(touch.places[side])))
    }

    pub fn touch(&self, places: [Place; 2]) -> Touch {
        let [a, b] = [0, 1].map(|side| self.chains[side].point(places[side]));
        Touch { places, distance: (a - b).norm() }
    }

    pub fn beziers(&self, pieces: [usize; 2]) -> [&Bezier<D>; 2] {
        [0, 1].map(|side| self.chains[side].bezier(pieces[side]))
    }

    /// The touch that represents a contact best.
    pub fn best(&self, first: Touch, others: impl IntoIterator<Item = Touch>) -> Touch {
        others.into_iter().fold(first, |best, touch| {
            if best.yields_to(&touch, self.scales.tie()) { touch } else { best }
        })
    }

    /// Whether two touches are at the same place on one of the chains.
    pub fn is_near_on(&self, side: usize, a: &Touch, b: &Touch) -> bool {
        self.chains[side].is_near(a.places[side], b.places[side], self.scales.radius())
    }

    pub fn is_near(&self, a: &Touch, b: &Touch) -> bool {
        self.is_near_on(0, a, b) && self.is_near_on(1, a, b)
    }

    /// Whether both chains go further than `distance` from one touch to the other: the first
    /// forwards, and the second too unless it is `reversed`.
    pub fn advances(&self, [from, to]: &[Touch; 2], reversed: bool, distance: f64) -> bool {
        (0..2).all(|side| {
            let (from, to) = (from.places[side], to.places[side]);
            (to < from) == (reversed && side == 1) && !self.chains[side].is_near(from, to, distance)
        })
    }
}
