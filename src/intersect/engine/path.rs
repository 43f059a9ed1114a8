//! The ways through a cluster on which neither chain turns back.
//!
//! Where pieces are about as short as the tolerance, a cluster is a band several patches wide. The
//! longest monotone path through it crosses every gate of that band, so any other that meets one of
//! those gates is the same contact again.

use super::chain::Place;
use super::cluster::{Patch, Port};
use super::pair::{Pair, Touch};
use crate::prelude::*;

/// Patches in order. The first chain runs forwards, and is cut at its seam, as is the second.
pub(super) struct Path<'a> {
    pub patches: Vec<Patch<'a>>,
    /// Whether the second chain runs backwards.
    pub reversed: bool,
    /// Its first and last touch, on the outlines.
    pub ends: [Touch; 2],
}

/// The end of a piece of the chain `side` that lies toward the path's start (0) or finish (1).
pub(super) fn toward(end: usize, side: usize, reversed: bool) -> usize {
    if reversed && side == 1 { 1 - end } else { end }
}

/// A patch, as the last of the longest path that leads to it.
struct Step<'a> {
    patch: Patch<'a>,
    /// The pieces, numbered in the direction of travel.
    cell: [usize; 2],
    ends: [Touch; 2],
    before: Option<usize>,
    length: f64,
    /// How far the path has come on each chain.
    front: [Place; 2],
}

impl<const D: usize> Pair<'_, D> {
    /// The paths through a cluster in one relative direction. This pair is that of the outlines.
    pub(super) fn paths<'a>(&self, cluster: &[Patch<'a>], reversed: bool) -> Vec<Path<'a>> {
        let mut steps: Vec<_> =
            cluster.iter().filter_map(|&patch| self.step(patch, reversed)).collect();
        steps.sort_unstable_by_key(|step| step.cell);
        for index in 0..steps.len() {
            let (earlier, later) = steps.split_at_mut(index);
            self.attach(&mut later[0], earlier, reversed);
        }

        let inner_gates = |patch: Patch<'a>| {
            let is_cut = |port: &Port| self.chains[port.side].is_cut(port.place().piece, port.end);
            patch.ports.iter().filter(move |port| !is_cut(port)).map(|port| port.gate)
        };
        // Running forwards beside itself is no contact of a chain alone. A patch in which it plainly
        // runs back is no step here, and its far gate may start a third pass.
        let beside_itself =
            steps.iter().map(|step| &step.patch).filter(|patch| patch.trivial && !reversed);
        let gates = cluster.iter().flat_map(|patch| patch.ports).map(|port| port.gate);
        let mut crossed = vec![false; gates.max().map_or(0, |last| last + 1)];
        beside_itself.copied().flat_map(inner_gates).for_each(|gate| crossed[gate] = true);
        let mut lasts: Vec<_> = (0..steps.len()).collect();
        lasts.sort_by(|&a, &b| steps[b].length.total_cmp(&steps[a].length));
        let (mut taken, mut paths) = (vec![false; steps.len()], Vec::new());
        for last in lasts {
            let (mut patches, mut next) = (Vec::new(), Some(last));
            let mut ends = steps[last].ends;
            while let Some(index) = next
                && !core::mem::replace(&mut taken[index], true)
                && !inner_gates(steps[index].patch).any(|gate| crossed[gate])
            {
                patches.push(steps[index].patch);
                (ends[0], next) = (steps[index].ends[0], steps[index].before);
            }
            // A path within one touch gets nowhere, and has nothing to cross.
            if next.is_none() && (patches.len() > 1 || patches[0].touches.len() > 1) {
                patches.iter().copied().flat_map(inner_gates).for_each(|gate| crossed[gate] = true);
                patches.reverse();
                paths.push(Path { patches, reversed, ends });
            }
        }
        paths
    }

    /// A patch as a path by itself, unless it plainly runs the other way.
    fn step<'a>(&self, patch: Patch<'a>, reversed: bool) -> Option<Step<'a>> {
        let extremes = |sign: f64| {
            let progress = |at: &&Touch| at.places[0].t + sign * at.places[1].t;
            let order = |a: &&Touch, b: &&Touch| progress(a).total_cmp(&progress(b));
            Some([*patch.touches.iter().min_by(order)?, *patch.touches.iter().max_by(order)?])
        };
        let (sign, radius) = (if reversed { -1.0 } else { 1.0 }, self.scales.radius());
        let ends = extremes(sign)?;
        if patch.touches.len() > 1
            && !self.advances(&ends, reversed, radius)
            && self.advances(&extremes(-sign)?, !reversed, radius)
        {
            return None;
        }
        let [i, j] = patch.pieces();
        let cell = [i, if reversed { self.chains[1].pieces.len() - 1 - j } else { j }];
        // Every patch counts for something, so that the longest path reaches the cluster's ends.
        let range = [ends[0].t()[0], ends[1].t()[0]];
        let length =
            self.chains[0].pieces[i].hull.size * (range[1] - range[0]).abs() + self.scales.slack();
        Some(Step { patch, cell, ends, before: None, length, front: ends[0].places })
    }

    /// Puts `step` after the longest of the `earlier` ones that lead to it.
    fn attach(&self, step: &mut Step, earlier: &[Step], reversed: bool) {
        let is_behind =
            |side: usize, a: Place, b: Place| if reversed && side == 1 { a > b } else { a < b };
        let leads_here = |before: &Step| {
            let onward = |port: &Port, end: usize| port.end == toward(end, port.side, reversed);
            let mut exits =
                before.patch.ports.iter().filter(|exit| {
                    onward(exit, 1) && before.cell[exit.side] != step.cell[exit.side]
                });
            let enters = |exit: &Port| {
                let same = |port: &Port| (port.side, port.gate) == (exit.side, exit.gate);
                step.patch.ports.iter().any(|port| same(port) && onward(port, 0))
            };
            // One chain may have turned back among many short pieces, within one piece of the other.
            let keeps_up = |side: usize| {
                let (place, front) = (step.ends[1].places[side], before.front[side]);
                !is_behind(side, place, front)
                    || self.chains[side].is_near(place, front, self.scales.radius())
            };
            exits.any(enters) && keeps_up(0) && keeps_up(1)
        };
        let [i, j] = step.cell;
        let cells = [[1, 1], [1, 0], [0, 1]]
            .into_iter()
            .filter_map(|[back_i, back_j]| Some([i.checked_sub(back_i)?, j.checked_sub(back_j)?]));
        let candidates = cells.flat_map(|cell| {
            // A band is narrow, so the cell is among the last few.
            let recent = earlier.len().saturating_sub(8);
            let from =
                if earlier.get(recent).is_some_and(|step| step.cell < cell) { recent } else { 0 };
            let first = from + earlier[from..].partition_point(|step| step.cell < cell);
            (first..earlier.len()).take_while(move |&index| earlier[index].cell == cell)
        });
        step.before = candidates
            .filter(|&index| leads_here(&earlier[index]))
            .max_by(|&a, &b| earlier[a].length.total_cmp(&earlier[b].length));
        if let Some(before) = step.before.map(|index| &earlier[index]) {
            step.length += before.length;
            for side in 0..2 {
                if is_behind(side, step.front[side], before.front[side]) {
                    step.front[side] = before.front[side];
                }
            }
        }
    }
}
