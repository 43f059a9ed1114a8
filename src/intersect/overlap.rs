//! Telling overlaps from flat contacts.
//!
//! Two analytic pieces that coincide anywhere do so until one of them ends. So an overlap is a row
//! of *stretches*, each of which runs from the end of a piece to the end of a piece. A flat contact
//! can hold stretches too, where knots happen to lie in it; but there the gap widens outwards.

use super::newton::Parting;
use super::pair::{Pair, Spot};
use crate::prelude::*;

/// Two spots between which the chains stay in reach, the first chain running forward.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch(pub [Spot; 2]);

/// A gap below this share of the tolerance is taken for the error of earlier operations.
const NEGLIGIBLE: f64 = 1e-3;

/// Pieces that stay within the tolerance of each other can differ in slope and bend by this many
/// times as much, by Markov's inequality up to degree 10 or so.
const WIGGLE: f64 = 1e4;

impl Stretch {
    /// The stretch of a site, given its spots in order along the first piece.
    pub fn between_ends<const D: usize>(
        pair: Pair<D>,
        spots: impl DoubleEndedIterator<Item = Spot> + Clone,
    ) -> Option<Self> {
        let at_ends = spots.filter(|spot| spot.touch.ends() > 0);
        let extremes = [at_ends.clone().next()?, at_ends.clone().next_back()?];
        let middle = (extremes[0].touch.t[0] + extremes[1].touch.t[0]) / 2.0;
        let [from, to] = extremes.map(|extreme| {
            let same_half =
                |spot: &Spot| (spot.touch.t[0] <= middle) == (extreme.touch.t[0] <= middle);
            pair.best(
                extreme,
                at_ends.clone().filter(|spot| same_half(spot) && pair.is_near(spot, &extreme)),
            )
        });
        let moves = |side: usize| {
            !pair.chains[side].is_near(from.place(side), to.place(side), pair.scales.slack() / 2.0)
        };
        (moves(0) && moves(1)).then_some(Self([from, to]))
    }

    fn is_reversed(&self) -> bool {
        self.0[1].place(1) < self.0[0].place(1)
    }
}

impl<const D: usize> Pair<'_, D> {
    /// The overlaps that the stretches of one connected set make up.
    pub fn overlaps(&self, mut stretches: Vec<Stretch>) -> Vec<Stretch> {
        stretches.sort_unstable_by(|a, b| a.0[0].place(0).order(&b.0[0].place(0)));
        let (mut open, mut rows) = (Vec::<Vec<Stretch>>::new(), Vec::new());
        for stretch in stretches {
            let start = &stretch.0[0];
            let last = |row: &Vec<Stretch>| row[row.len() - 1];
            let passed =
                |end: &Spot| end.place(0) < start.place(0) && !self.is_near_on(0, end, start);
            rows.extend(open.extract_if(.., |row| passed(&last(row).0[1])));
            let leads_here = |last: Stretch| {
                last.is_reversed() == stretch.is_reversed() && self.is_near(&last.0[1], start)
            };
            match open.iter_mut().find(|row| leads_here(last(row))) {
                Some(row) if last(row).0[1].place(0) < stretch.0[1].place(0) => row.push(stretch),
                Some(_) => {}
                None => open.push(vec![stretch]),
            }
        }
        rows.iter().chain(&open).filter_map(|row| self.coincident_part(row)).collect()
    }

    /// What remains of a row without the stretches at each end on which the curves are parting.
    fn coincident_part(&self, mut row: &[Stretch]) -> Option<Stretch> {
        for end in [0, 1] {
            let mut ignored = self.scales.rounding.max(NEGLIGIBLE * self.scales.tolerance);
            loop {
                let (outer, rest) = if end == 0 { row.split_first()? } else { row.split_last()? };
                if !self.is_parting(outer, end, ignored) && !self.is_chance(outer) {
                    break;
                }
                (row, ignored) = (rest, self.scales.rounding);
            }
        }
        let [from, to] = [row[0].0[0], row[row.len() - 1].0[1]];
        let long = |side: usize| {
            !self.chains[side].is_near(from.place(side), to.place(side), 2.0 * self.scales.radius())
        };
        (long(0) && long(1)).then_some(Stretch([from, to]))
    }

    /// Whether the curves drift apart toward one end of a stretch, by more than `ignored`, rather
    /// than being parted there by an end or a corner.
    fn is_parting(&self, stretch: &Stretch, end: usize, ignored: f64) -> bool {
        let (outer, inner) = (stretch.0[end], stretch.0[1 - end]);
        let at_knot = |side: usize| {
            let (chain, place) = (self.chains[side], outer.place(side));
            let is_knot =
                |joint: usize| chain.pieces.get(joint).is_none_or(|piece| !piece.starts_at_cut);
            chain.ends_near(place, self.scales.radius()).any(|end| is_knot(place.piece + end))
        };
        if !at_knot(0) && !at_knot(1) {
            return true;
        }
        if outer.touch.distance <= ignored
            || (0..2).any(|side| !self.headings(side, outer.place(side)).runs_through())
        {
            return false;
        }
        let [a, b] = self.beziers(outer.pieces);
        let gap = |t: f64| b.nearest(&a.eval(t)).1.sqrt();
        let (outer, inner) = (outer.touch.t[0], inner.touch.t[0]);
        gap(outer) > ignored.max(gap(outer + (inner - outer) / 4.0))
    }

    /// Whether a stretch is short and lies between pieces that, continued, would clearly differ.
    fn is_chance(&self, &Stretch([from, to]): &Stretch) -> bool {
        if from.touch.distance.max(to.touch.distance) <= self.scales.rounding {
            return false;
        }
        let (pieces @ [a, b], t) =
            (self.beziers(from.pieces), (from.touch.t[0] + to.touch.t[0]) / 2.0);
        let size = self.sizes(from.pieces).into_iter().fold(f64::INFINITY, f64::min);
        let short = 8.0 * (a.eval(to.touch.t[0]) - a.eval(from.touch.t[0])).norm() < size;
        short
            && Parting::new(pieces, [t, b.nearest(&a.eval(t)).0]).is_some_and(|parting| {
                (parting.angle.norm() + parting.bend.norm() * size) * size
                    > WIGGLE * self.scales.tolerance
            })
    }
}
