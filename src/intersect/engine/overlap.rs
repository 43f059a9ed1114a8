//! Telling overlaps from flat contacts.
//!
//! A path is an overlap if it has a *stop* on each side, or goes all the way round. A stop is the
//! end of a curve, or a break at which a curve turns away. The laws in the documentation of
//! [`intersect`](crate::intersect) follow:
//!
//! 1. A copy stays in reach from end to end, so nothing is asked of its gap on the way.
//! 2. A shared stretch ends at stops.
//! 3. A gap that is one analytic function has no break, however flat it is. If the curves only
//!    approximate such a function, they have breaks in it, but turn away at none.
//! 4. Only shapes and breaks enter, and both curves and both directions in the same way.

use super::chain::Place;
use super::cluster::{Patch, Port};
use super::pair::{Pair, Touch};
use super::path::{Path, toward};
use crate::prelude::*;

/// A path, with its touch at each side at which it is cut off by an end, a jump or a seam.
pub(super) struct Leg<'a> {
    pub path: Path<'a>,
    cuts: [Option<Touch>; 2],
    /// Those, or else the outermost touches.
    ends: [Touch; 2],
}

impl<const D: usize> Pair<'_, D> {
    /// The overlaps within one cluster, each as its ends.
    pub(super) fn overlaps(&self, cluster: &[Patch]) -> Vec<[Touch; 2]> {
        let (outlined, mut overlaps) = (self.outlined(), Vec::new());
        let stays_put = |patch: &Patch| {
            let center = if patch.trivial { patch } else { &cluster[0] }.touches[0].places[0];
            let is_near = |touch: &Touch| {
                outlined.chains[0].is_near(touch.places[0], center, self.scales.tolerance)
            };
            patch.touches.iter().all(is_near)
        };
        if cluster.iter().all(stays_put) {
            return overlaps;
        }
        for reversed in [false, true] {
            let paths = outlined.paths(cluster, reversed).into_iter();
            let legs: Vec<_> = paths.filter_map(|path| self.leg(path)).collect();
            for (row, closed) in self.rows(&legs) {
                overlaps.extend(self.trimmed(&row, closed, &legs).unwrap_or_default());
            }
        }
        overlaps
    }

    /// A path with its cuts, unless it gets nowhere.
    fn leg<'a>(&self, path: Path<'a>) -> Option<Leg<'a>> {
        let outlined = self.outlined();
        let cuts = [0, 1].map(|end| {
            // A chain that retraces itself meets `u = v` at the tip, and its mirror image goes on.
            let at_tip = |patch: &Patch| path.reversed && patch.trivial;
            let ports = path
                .patches
                .iter()
                .flat_map(|patch| patch.ports.iter().map(move |port| (patch, port)));
            let cuts = ports.filter(|&(patch, port)| {
                port.end == toward(end, port.side, path.reversed)
                    && (outlined.chains[port.side].is_cut(port.place().piece, port.end)
                        || end == 1 && at_tip(patch))
            });
            let mut touches = cuts.map(|(_, port)| self.at_port(port));
            touches
                .next()
                .map(|first| self.named_exactly(self.best(first, touches), end, path.reversed))
        });
        // A path across a band, and not along it, is about as long as the band is wide.
        if cuts.iter().any(Option::is_none)
            && !outlined.advances(&path.ends, path.reversed, self.scales.radius())
        {
            return None;
        }
        let ends = [0, 1].map(|end| cuts[end].unwrap_or_else(|| self.refine(path.ends[end])));
        self.advances(&ends, path.reversed, self.scales.tolerance).then_some(Leg {
            path,
            cuts,
            ends,
        })
    }

    fn at_port(&self, port: &Port) -> Touch {
        self.facing(port.side, self.chains[port.side].refine(port.place()), &port.touch)
    }

    /// The touch of a place with its foot on the other chain, near `hint` on the outlines.
    pub(super) fn facing(&self, side: usize, place: Place, hint: &Touch) -> Touch {
        let other = self.chains[1 - side];
        let start = other.refine(hint.places[1 - side]);
        let foot = other.foot(&self.chains[side].point(place), start, self.scales.radius(), false);
        let at_ends = other.ends_near(foot.0, self.scales.tolerance).map(|end| {
            self.touch(Touch::on(side, place, (Place::at_end(foot.0.piece, end), 0.0)).places)
        });
        self.best(Touch::on(side, place, foot), at_ends)
    }

    /// Where both chains are cut within the tolerance of each other, the touch of both cuts.
    fn named_exactly(&self, touch: Touch, end: usize, reversed: bool) -> Touch {
        let cuts = [0, 1].map(|side| {
            let (chain, end) = (self.chains[side], toward(end, side, reversed));
            let place = touch.places[side];
            let way = chain.walk(place, end, self.scales.radius(), false);
            let cut = way.last().map(|(piece, _)| Place::at_end(piece, end));
            cut.filter(|&cut| {
                chain.is_cut(cut.piece, end) && chain.is_near(place, cut, self.scales.radius())
            })
            .unwrap_or(place)
        });
        Some(self.touch(cuts))
            .filter(|both| both.distance <= self.scales.tolerance)
            .unwrap_or(touch)
    }

    /// The rows of legs that follow each other over seams, and whether each is a loop.
    fn rows<'a, 'b>(&self, legs: &'b [Leg<'a>]) -> Vec<(Vec<&'b Leg<'a>>, bool)> {
        let follower = |leg: &Leg| {
            let finish = leg.cuts[1].filter(|cut| !self.is_end(cut))?;
            let starts =
                legs.iter().enumerate().filter_map(|(index, leg)| Some((index, leg.cuts[0]?)));
            let near = starts.filter(|(_, start)| {
                let is_near = |side: usize| {
                    self.chains[side].is_near_around(
                        finish.places[side],
                        start.places[side],
                        self.scales.radius(),
                    )
                };
                !self.is_end(start) && is_near(0) && is_near(1) && !self.is_near(&finish, start)
            });
            let gap = |start: &Touch| self.touch([finish.places[0], start.places[1]]).distance;
            near.min_by(|a, b| gap(&a.1).total_cmp(&gap(&b.1))).map(|(index, _)| index)
        };
        let followers: Vec<_> = legs.iter().map(follower).collect();
        let mut firsts: Vec<_> = (0..legs.len()).collect();
        firsts.sort_by_cached_key(|&leg| {
            legs[leg].cuts[0].is_some() && followers.contains(&Some(leg))
        });
        let (mut taken, mut rows) = (vec![false; legs.len()], Vec::new());
        for first in firsts {
            let (mut row, mut next) = (Vec::new(), Some(first));
            while let Some(leg) = next.filter(|&leg| !core::mem::replace(&mut taken[leg], true)) {
                row.push(&legs[leg]);
                next = followers[leg];
            }
            if !row.is_empty() {
                rows.push((row, next == Some(first)));
            }
        }
        rows
    }

    /// Whether the curves cannot go on together from a touch: one of them stops, or they are one.
    fn is_end(&self, touch: &Touch) -> bool {
        let [a, b] = touch.places;
        self.chains[0].stops_at(a)
            || self.chains[1].stops_at(b)
            || self.alone && self.chains[0].is_near_around(a, b, 2.0 * self.scales.radius())
    }

    /// Whether another leg goes on from a cut at the seam of a chain alone. Only `u < v` is searched,
    /// so that leg has its places swapped, and cannot be part of the same row.
    fn goes_on_mirrored(&self, cut: &Touch, legs: &[Leg]) -> bool {
        let is_mirror = |other: Touch| {
            let is_near = |side: usize| {
                self.chains[0].is_near_around(
                    cut.places[side],
                    other.places[1 - side],
                    self.scales.radius(),
                )
            };
            is_near(0) && is_near(1)
        };
        self.alone && legs.iter().flat_map(|leg| leg.cuts).flatten().any(is_mirror)
    }

    /// The overlaps of a row between its stops, one for each leg.
    fn trimmed(&self, row: &[&Leg], closed: bool, legs: &[Leg]) -> Option<Vec<[Touch; 2]>> {
        let (tolerance, reversed) = (self.scales.tolerance, row[0].path.reversed);
        let cuts = [0, 1].map(|end| {
            let leg = end * (row.len() - 1);
            let cut = row[leg].cuts[end];
            let ends = |cut: &Touch| self.is_end(cut) || self.goes_on_mirrored(cut, legs);
            cut.filter(|cut| closed || cut.distance <= tolerance && ends(cut)).map(|cut| (leg, cut))
        });
        let [first, last] = match cuts {
            [Some(first), Some(last)] if !closed && self.is_chance([first.1, last.1], reversed) => {
                return None;
            }
            [Some(first), Some(last)] => [first, last],
            _ => self.stops(row, cuts)?,
        };
        let ends = |leg: usize| {
            [(first, 0), (last, 1)]
                .map(|((at, stop), end)| if at == leg { stop } else { row[leg].ends[end] })
        };
        let overlaps: Vec<_> = (first.0..=last.0)
            .map(ends)
            .filter(|ends| self.advances(ends, reversed, tolerance))
            .collect();

        // Curves that merely cross are in reach for a few tolerances too; not so from end to end.
        let whole = |side: usize| {
            closed
                || [first, last]
                    .iter()
                    .all(|(_, stop)| self.chains[side].stops_at(stop.places[side]))
        };
        let follows = || self.stepped_in(first.1, 0, reversed).distance <= self.scales.reach();
        let least = match whole(0) && whole(1) && follows() {
            true if closed => self.scales.radius(),
            true => tolerance,
            false => 2.0 * self.scales.radius(),
        };
        let is_long = |side: usize| {
            let mut total = 0.0;
            overlaps.iter().any(|[from, to]| {
                let [from, to] = [from, to].map(|touch| touch.places[side]);
                let chain = self.chains[side];
                let chord = (chain.point(to) - chain.point(from)).norm();
                total += if chord > least { chord } else { chain.diameter(from, to) };
                total > least
            })
        };
        (is_long(0) && is_long(1)).then_some(overlaps)
    }
}
