//! From what pairs of patches share to what the surfaces do: each curve and each point once.

use super::pair::{Place, on, place};
use super::span::{Span, Track};
use super::trace::{Shared, Spot};
use crate::bounds::Bounds;
use crate::numeric::groups::Groups;
use crate::numeric::lobatto::ORDER;
use crate::numeric::patch::Cell;
use crate::numeric::tree::BoxTree;
use crate::prelude::*;

/// Ends are joined if that moves them by at most this share of the tolerance.
const JOINT: f64 = 1.0 / 8.0;

/// Where a patch lies on its surface.
#[derive(Clone, Copy)]
pub(super) struct Chart {
    pub index: usize,
    /// The surface's parameters.
    pub cell: Cell,
    /// About its length along each.
    pub lengths: [f64; 2],
}

/// The findings of all pairs, with the parameters of the surfaces.
#[derive(Default)]
pub(super) struct Findings {
    tracks: Vec<(Track, [Chart; 2])>,
    spots: Vec<(Spot, [Chart; 2])>,
    /// On each surface, the patches that share an area.
    covered: [Vec<usize>; 2],
}

impl Findings {
    pub fn add(&mut self, mut shared: Shared, charts: [Chart; 2]) {
        let to_surfaces = |own: &mut Place| {
            *own = place(
                &own.xyz(),
                [0, 1].map(|side| charts[side].cell.at(on(own, side).into()).into()),
            );
        };
        shared
            .tracks
            .iter_mut()
            .flat_map(|track| &mut track.spans)
            .flat_map(|span| &mut span.controls)
            .for_each(to_surfaces);
        shared.spots.iter_mut().for_each(|spot| to_surfaces(&mut spot.place));
        self.tracks.extend(shared.tracks.into_iter().map(|track| (track, charts)));
        self.spots.extend(shared.spots.into_iter().map(|spot| (spot, charts)));
        for (covered, chart) in self.covered.iter_mut().zip(charts).filter(|_| shared.is_area) {
            covered.push(chart.index);
        }
    }

    pub fn shares_area(&self) -> bool {
        !self.covered[0].is_empty()
    }

    /// The branches and the isolated places.
    pub fn stitch(mut self, tolerance: f64) -> (Vec<Vec<Span>>, Vec<Place>) {
        self.covered.iter_mut().for_each(|covered| covered.sort_unstable());
        let is_covered = |charts: &[Chart; 2]| {
            (0..2).all(|side| self.covered[side].binary_search(&charts[side].index).is_ok())
        };
        self.tracks.retain(|(track, charts)| !(track.is_tangent && is_covered(charts)));
        self.spots.retain(|(_, charts)| !is_covered(charts));

        let boxes: Vec<_> = self.tracks.iter().map(|(track, _)| bounds(track)).collect();
        let tree = (!boxes.is_empty()).then(|| BoxTree::new(&boxes, 1));
        let passing = |point: &Vector<3>, reach: f64, test: &dyn Fn(usize) -> bool| {
            let misses = |index: usize| !(test(index) && self.tracks[index].0.passes(point, reach));
            tree.as_ref()
                .is_some_and(|tree| !tree.near_while(&Bounds::at((*point).into()), reach, misses))
        };
        let widest = self
            .tracks
            .iter()
            .filter(|(track, _)| track.is_tangent)
            .fold(0.0, |most, (track, _)| track.blur.max(most));
        let is_isolated = |spot: &Spot| {
            let is_blurred = |index: usize| {
                self.tracks[index]
                    .0
                    .passes(&spot.place.xyz(), spot.radius + self.tracks[index].0.blur)
            };
            !passing(&spot.place.xyz(), spot.radius + widest, &is_blurred)
        };
        let places = isolated(&self.spots, is_isolated);

        // Neighbouring pairs both find what runs along the border between them.
        let mut is_kept = vec![true; self.tracks.len()];
        for (index, (track, _)) in
            self.tracks.iter().enumerate().filter(|(_, (track, _))| track.is_on_border)
        {
            let is_other = |other: usize| {
                other != index
                    && is_kept[other]
                    && (other < index || !self.tracks[other].0.is_on_border)
            };
            let span = track.spans[track.spans.len() / 2];
            is_kept[index] = ![0.3, 0.7]
                .iter()
                .all(|&t| passing(&span.eval(t).xyz(), 2.0 * tolerance, &is_other));
        }
        let mut is_kept = is_kept.into_iter();
        self.tracks.retain(|_| is_kept.next() == Some(true));
        (join(&self.tracks, tolerance), places)
    }
}

fn bounds(track: &Track) -> Bounds<f64, 3> {
    track.spans.iter().fold(track.spans[0].bounds(), |all, span| all.union(&span.bounds()))
}

/// The best place of each group of spots that reach each other, if all of the group are isolated.
fn isolated(spots: &[(Spot, [Chart; 2])], is_isolated: impl Fn(&Spot) -> bool) -> Vec<Place> {
    if spots.is_empty() {
        return Vec::new();
    }
    let reach = |(spot, _): &(Spot, _)| {
        let [min, max] =
            [-spot.radius, spot.radius].map(|by| spot.place.xyz().add_scalar(by).into());
        Bounds { min, max }
    };
    let mut groups = Groups::new(spots.len());
    BoxTree::new(&Vec::from_iter(spots.iter().map(reach)), 1).pairs_while(None, 0.0, |a, b| {
        if (spots[a].0.place - spots[b].0.place).xyz().norm()
            <= spots[a].0.radius + spots[b].0.radius
        {
            groups.join(a, b);
        }
        true
    });
    let mut best: Vec<_> = spots.iter().map(|(spot, _)| Some(*spot)).collect();
    for (index, (spot, _)) in spots.iter().enumerate() {
        let leader = groups.find(index);
        let own = best[index].take();
        let known = if leader == index { own } else { best[leader] };
        best[leader] = known
            .filter(|_| is_isolated(spot))
            .map(|known| if spot.rank < known.rank { *spot } else { known });
    }
    best.into_iter().flatten().map(|spot| spot.place).collect()
}

/// Joins tracks wherever just two of them end, at the same parameters.
fn join(tracks: &[(Track, [Chart; 2])], tolerance: f64) -> Vec<Vec<Span>> {
    if tracks.is_empty() {
        return Vec::new();
    }
    // Track `i` has the ends `2i` and `2i + 1`.
    let end = |end: usize| {
        let spans = &tracks[end / 2].0.spans;
        if end.is_multiple_of(2) { spans[0].start() } else { spans[spans.len() - 1].end() }
    };
    let boxes: Vec<_> = (0..2 * tracks.len()).map(|at| Bounds::at(end(at).xyz().into())).collect();
    let mut neighbours = vec![Vec::new(); boxes.len()];
    BoxTree::new(&boxes, 1).pairs_while(None, JOINT * tolerance / 2.0, |a, b| {
        neighbours[a].push(b);
        neighbours[b].push(a);
        true
    });
    let is_joint = |a: usize, b: usize| {
        let moves = |side: usize, charts: &[Chart; 2]| {
            let Chart { cell, lengths, .. } = charts[side];
            let way = on(&end(a), side) - on(&end(b), side);
            (0..2)
                .map(|axis| way[axis].abs() * lengths[axis] / (cell.0[axis][1] - cell.0[axis][0]))
                .sum::<f64>()
        };
        [a, b]
            .iter()
            .all(|&at| (0..2).all(|side| moves(side, &tracks[at / 2].1) <= JOINT * tolerance))
    };
    let partner = |at: usize| match neighbours[at][..] {
        [other] if neighbours[other].len() == 1 && is_joint(at, other) => Some(other),
        _ => None,
    };

    let mut is_used = vec![false; tracks.len()];
    let mut branches = Vec::new();
    let loose = (0..boxes.len()).filter(|&at| partner(at).is_none());
    for first in loose.chain((0..boxes.len()).step_by(2)) {
        let (mut spans, mut entry) = (Vec::new(), Some(first));
        while let Some(at) = entry.filter(|at| !core::mem::replace(&mut is_used[at / 2], true)) {
            let own = tracks[at / 2].0.spans.iter().copied();
            if at % 2 == 0 {
                spans.extend(own)
            } else {
                spans.extend(own.rev().map(Span::reversed))
            }
            entry = partner(at ^ 1);
        }
        if entry == Some(first) && !spans.is_empty() {
            let last = spans.len() - 1;
            spans[last].controls[ORDER - 1] = spans[0].start();
        }
        branches.extend((!spans.is_empty()).then_some(spans));
    }
    branches
}
