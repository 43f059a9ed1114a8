//! Where curves that run together turn away from each other.

use core::cell::OnceCell;

use super::chain::Place;
use super::cluster::Patch;
use super::newton::Parting;
use super::overlap::Leg;
use super::pair::{Pair, Touch};
use super::path::toward;
use super::scales::Scales;
use super::walk::between;
use crate::numeric::frame::LocalFrame;
use crate::prelude::*;

/// Curves turn away at a break if, without it, they would keep together this many times as long as
/// they take to part after it. A smooth gap `sⁿ - ½` is within half a tolerance for
/// `2 / (2.5^(1/n) - 1)` times as long as it takes from there to two, and Taylor's series adds about 1.
/// So this is more than a contact of up to the sixth order reaches, wherever its breaks lie.
const ABRUPT: f64 = 14.0;

/// Taylor's series is trusted for this many times the length on which it was seen to hold, unless
/// the break is the last one and so alone parts the curves. Near its dip, a flat gap has a tiny series.
const TRUSTED: f64 = 11.0;

/// By Markov's inequality, polynomials of degree 10 or so that are within the tolerance along some
/// length could not part within a hundredth of it.
const MARKOV: f64 = 100.0;

/// A break that a row of legs passes.
struct Break {
    leg: usize,
    side: usize,
    place: Place,
    /// The piece of the outline that it belongs to.
    outlined: Place,
    /// Its distances from the row's start and finish.
    from: [f64; 2],
    touch: OnceCell<Touch>,
}

impl<const D: usize> Pair<'_, D> {
    /// The leg and the touch at which a row stops on each side, where that is not `known`.
    pub(super) fn stops(
        &self,
        row: &[&Leg],
        known: [Option<(usize, Touch)>; 2],
    ) -> Option<[(usize, Touch); 2]> {
        let breaks = self.breaks_along(row);
        let inward = [0, 1].map(|end| {
            let mut breaks: Vec<_> = breaks.iter().filter(|_| known[end].is_none()).collect();
            breaks.sort_by(|a, b| a.from[end].total_cmp(&b.from[end]));
            breaks
        });
        if (0..2).any(|end| known[end].is_none() && inward[end].is_empty()) {
            return None;
        }
        // How far beyond the row the curves get out of reach.
        let rims = [0, 1].map(|end| {
            let path = &row[end * (row.len() - 1)].path;
            let exit = |side| {
                self.leave(
                    side,
                    self.refine(path.ends[end]),
                    toward(end, side, path.reversed),
                    self.scales.reach(),
                )
            };
            if known[end].is_some() { 0.0 } else { exit(0).length.min(exit(1).length) }
        });
        // Each stop that moves inward leaves less for the other to be judged by.
        let (mut ranks, mut margins) = ([0; 2], [0.0; 2]);
        loop {
            let before = margins;
            for end in (0..2).filter(|&end| known[end].is_none()) {
                ranks[end] =
                    self.turn(row, end, &inward[end], ranks[end], rims[end], margins[1 - end])?;
                margins[end] = inward[end][ranks[end]].from[end];
            }
            if margins == before {
                let at = |end: usize| inward[end][ranks[end]];
                return Some([0, 1].map(|end| {
                    known[end].unwrap_or_else(|| (at(end).leg, self.touch_at(row, at(end))))
                }));
            }
        }
    }

    /// Among breaks in order from one side, and from the rank `first` on, that at which the curves
    /// turn away. The row counts up to `margin` from its other side.
    fn turn(
        &self,
        row: &[&Leg],
        end: usize,
        inward: &[&Break],
        first: usize,
        rim: f64,
        margin: f64,
    ) -> Option<usize> {
        let Scales { tolerance, .. } = self.scales;
        let (mut best, mut least, mut least_gap) = (None, ABRUPT, f64::INFINITY);
        for (rank, at) in inward.iter().enumerate().skip(first) {
            let (together, parting) =
                (at.from[1 - end] - margin, (at.from[end] + rim).max(tolerance));
            let is_last = at.from[end] <= inward[0].from[end] + tolerance;
            let trusted = if is_last { f64::INFINITY } else { TRUSTED * together };
            if together <= 0.0 || together + trusted <= least * parting {
                break;
            }
            let touch = self.touch_at(row, at);
            if touch.distance > least_gap {
                // From here on the curves are no longer on their way apart.
                break;
            } else if touch.distance <= tolerance {
                let onward = self.continuation(touch, end, row[0].path.reversed).min(trusted);
                // From a gap above half the tolerance the curves have less far to go.
                let handicap = (2.0 * touch.distance / tolerance).max(1.0).powi(2);
                let ratio = (together + onward) / (parting * handicap);
                if ratio > least {
                    (best, least, least_gap) =
                        (Some(rank), ratio, touch.distance + self.scales.tie());
                }
            }
        }
        best
    }

    /// Whether the curves merely happen to end within a contact: both are unbroken for so much
    /// longer than they could keep together that neither is a copy of the other.
    pub(super) fn is_chance(&self, ends: [Touch; 2], reversed: bool) -> bool {
        let [from, to] = ends.map(|touch| self.chains[0].point(touch.places[0]));
        (0..2).all(|end| {
            let size = MARKOV * (to - from).norm().max(self.continuation(ends[end], end, reversed));
            let is_larger = |side: usize| {
                self.chains[side].is_unbroken_beyond(
                    ends[end].places[side].piece,
                    size,
                    self.scales,
                )
            };
            ends[0].distance.max(ends[1].distance) > self.scales.rounding
                && size < 2.0 * LocalFrame::<D>::radius()
                && is_larger(0)
                && is_larger(1)
        })
    }

    /// How far the curves would stay in reach toward one side, had they gone on as they arrive.
    fn continuation(&self, touch: Touch, end: usize, reversed: bool) -> f64 {
        // The other curve may have its own break within the tolerance, so step back from both.
        let inside = self.stepped_in(touch, end, reversed);
        let parting = Parting::new(self.beziers(inside.pieces()), inside.t());
        parting.map_or(0.0, |parting| parting.distance_to(self.scales.reach() - touch.distance))
    }

    /// The touch that lies about two tolerances further from one side, on both chains.
    pub(super) fn stepped_in(&self, touch: Touch, end: usize, reversed: bool) -> Touch {
        self.touch([0, 1].map(|side| {
            let back = toward(1 - end, side, reversed);
            let way = self.chains[side].walk(touch.places[side], back, self.scales.reach(), true);
            way.last().map_or(touch.places[side], |(piece, [_, t])| Place { piece, t })
        }))
    }

    /// The breaks of both chains along a row.
    fn breaks_along(&self, row: &[&Leg]) -> Vec<Break> {
        let mut breaks = Vec::new();
        for side in 0..2 {
            let (chain, first, mut passed) = (self.chains[side], breaks.len(), 0.0);
            for (leg, Leg { path, .. }) in row.iter().enumerate() {
                let backwards = path.reversed && side == 1;
                let ends =
                    [0, 1].map(|end| path.ends[toward(end, side, path.reversed)].places[side]);
                let outer = [0, 1].map(|end| {
                    path.patches[toward(end, side, path.reversed) * (path.patches.len() - 1)]
                });
                let pieces = chain.under(ends[0].piece).start..chain.under(ends[1].piece).end;
                let [from, to] = ends.map(|end| chain.refine(end));
                let mut lengths = vec![0.0; pieces.len() + 1];
                for (piece, range) in between(from, to) {
                    lengths[piece + 1 - pieces.start] = chain.length((piece, range));
                }
                (1..lengths.len()).for_each(|index| lengths[index] += lengths[index - 1]);
                let (total, is_break) =
                    (lengths[pieces.len()], chain.breaks(pieces.clone(), self.scales));
                for outlined in ends[0].piece..=ends[1].piece {
                    let under = chain.under(outlined);
                    for joint in under.start..under.end + usize::from(outlined == ends[1].piece) {
                        let reached = |end: usize| {
                            outer[end].ports.iter().any(|port| (port.side, port.end) == (side, end))
                        };
                        if !is_break[joint - pieces.start]
                            || joint == pieces.start && !reached(0)
                            || joint == pieces.end && !reached(1)
                        {
                            continue;
                        }
                        let place = if joint < pieces.end {
                            Place::at_end(joint, 0)
                        } else {
                            Place::at_end(joint - 1, 1)
                        };
                        let t = (joint - under.start) as f64 / under.len() as f64;
                        let along = lengths[joint - pieces.start];
                        let from = [passed + if backwards { total - along } else { along }, 0.0];
                        breaks.push(Break {
                            leg,
                            side,
                            place,
                            outlined: Place { piece: outlined, t },
                            from,
                            touch: OnceCell::new(),
                        });
                    }
                }
                passed += total;
            }
            breaks[first..].iter_mut().for_each(|at| at.from[1] = passed - at.from[0]);
        }
        breaks
    }

    fn touch_at(&self, row: &[&Leg], at: &Break) -> Touch {
        *at.touch.get_or_init(|| self.at_break(row[at.leg], at))
    }

    /// The touch at a break, found from the nearest touch of its leg.
    fn at_break(&self, leg: &Leg, at: &Break) -> Touch {
        let (patches, backwards) = (&leg.path.patches, leg.path.reversed && at.side == 1);
        let piece = |patch: &Patch| patch.pieces()[at.side];
        let first = patches.partition_point(|patch| {
            if backwards {
                piece(patch) > at.outlined.piece
            } else {
                piece(patch) < at.outlined.piece
            }
        });
        let own = patches[first..].iter().take_while(|patch| piece(patch) == at.outlined.piece);
        let offset = |touch: &&Touch| (touch.t()[at.side] - at.outlined.t).abs();
        let hint =
            own.flat_map(|patch| patch.touches).min_by(|a, b| offset(a).total_cmp(&offset(b)));
        self.facing(at.side, at.place, hint.unwrap_or(&leg.path.ends[0]))
    }
}
