//! The pairs of pieces that may meet, where boxes tell nothing: nested rings, or long slanted lines.
//!
//! The plane is halved into vertical strips. Pieces that span a strip and keep clear of each other
//! make a *staircase*. Any other piece is placed between two steps by bisection, and then tried
//! against the steps above and below until one keeps clear of it, for that shields it from the rest.
//! So `n` pieces that meet `k` times take about `(n + k) log n` trials.
//!
//! This is the simple form of Balaban, *An optimal algorithm for finding segments intersections*, 1995.

use alloc::collections::BTreeMap;

use super::pieces::Pieces;
use crate::prelude::*;

/// Among this many pieces, trying every pair is quicker than halving on.
const FEW: usize = 8;

/// Tries two pieces, and tells whether they are near each other.
type Trial<'a> = dyn FnMut(u32, u32) -> Result<bool> + 'a;

/// Calls `trial` once for each pair of the pieces at `indices` that is near, and for few others.
pub(super) fn search(pieces: &Pieces, indices: Vec<u32>, trial: &mut Trial) -> Result<()> {
    let ends = indices.iter().flat_map(|&index| pieces.all[index as usize].ends);
    let mut walls: Vec<f64> = ends.map(|end| end.x).collect();
    walls.sort_unstable_by(f64::total_cmp);
    walls.dedup();
    Strips { pieces, trial, outcomes: BTreeMap::new() }.search(&walls, indices)
}

struct Strips<'a, 'b> {
    pieces: &'a Pieces,
    trial: &'a mut Trial<'b>,
    /// A pair may share many strips.
    outcomes: BTreeMap<[u32; 2], bool>,
}

impl Strips<'_, '_> {
    /// Searches the strip from the first of the `walls` to the last, which these pieces enter.
    fn search(&mut self, walls: &[f64], indices: Vec<u32>) -> Result<()> {
        if indices.len() <= FEW || walls.len() < 2 {
            return self.try_all(&indices, &[]);
        }
        let strip = [walls[0], walls[walls.len() - 1]];
        let (mut spanning, rest): (Vec<u32>, Vec<u32>) = indices.into_iter().partition(|&index| {
            let [left, right] = self.extent(index);
            left <= strip[0] && strip[1] <= right
        });
        self.sort_at(strip[0].midpoint(strip[1]), &mut spanning);
        while !spanning.is_empty() {
            let steps = self.take_staircase(&mut spanning)?;
            for &index in spanning.iter().chain(&rest) {
                self.place(index, &steps, strip)?;
            }
            // With so few steps, those that are left nearly all meet.
            if steps.len() * FEW < spanning.len() {
                self.try_all(&spanning, &rest)?;
                break;
            }
        }
        // Between two neighbouring walls, what does not span is vertical, and meets only at its ends.
        if walls.len() > 2 {
            let middle = walls.len() / 2;
            for half in [&walls[..=middle], &walls[middle..]] {
                let strip = [half[0], half[half.len() - 1]];
                let inside = rest.iter().copied().filter(|&index| self.enters(index, strip));
                self.search(half, inside.collect())?;
            }
        }
        Ok(())
    }

    fn extent(&self, index: u32) -> [f64; 2] {
        let bounds = self.pieces.shape(index as usize).bounds();
        [bounds.min.x, bounds.max.x]
    }

    fn enters(&self, index: u32, [from, to]: [f64; 2]) -> bool {
        let [left, right] = self.extent(index);
        if left == right { from <= left && left <= to } else { left < to && from < right }
    }

    fn height(&self, index: u32, x: f64) -> f64 {
        self.pieces.shape(index as usize).height_at(x)
    }

    fn sort_at(&self, x: f64, indices: &mut Vec<u32>) {
        let mut heights: Vec<_> =
            indices.iter().map(|&index| (self.height(index, x), index)).collect();
        heights.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        *indices = heights.into_iter().map(|(_, index)| index).collect();
    }

    /// Takes from the bottom up each piece that keeps clear of the last one taken.
    fn take_staircase(&mut self, spanning: &mut Vec<u32>) -> Result<Vec<u32>> {
        let mut steps = Vec::new();
        for index in core::mem::take(spanning) {
            match steps.last() {
                Some(&top) if self.are_near(top, index)? => spanning.push(index),
                _ => steps.push(index),
            }
        }
        Ok(steps)
    }

    fn place(&mut self, index: u32, steps: &[u32], [from, to]: [f64; 2]) -> Result<()> {
        let [left, right] = self.extent(index);
        let x = left.max(from).midpoint(right.min(to));
        let y = self.height(index, x);
        let (below, above) =
            steps.split_at(steps.partition_point(|&step| self.height(step, x) < y));
        self.climb(index, above.iter())?;
        self.climb(index, below.iter().rev())
    }

    fn climb<'s>(&mut self, index: u32, steps: impl Iterator<Item = &'s u32>) -> Result<()> {
        for &step in steps {
            if !self.are_near(index, step)? {
                break;
            }
        }
        Ok(())
    }

    /// Tries each of `some` against the later ones, and against all `others`.
    fn try_all(&mut self, some: &[u32], others: &[u32]) -> Result<()> {
        for (at, &a) in some.iter().enumerate() {
            for &b in some[at + 1..].iter().chain(others) {
                self.are_near(a, b)?;
            }
        }
        Ok(())
    }

    fn are_near(&mut self, a: u32, b: u32) -> Result<bool> {
        let [first, second] = [a, b].map(|index| self.pieces.shape(index as usize).bounds());
        if !first.is_near(&second, self.pieces.snapping.radius) {
            return Ok(false);
        }
        // Neighbours on a path shield nothing from each other's side, though they share only a joint.
        let are_neighbours = self.pieces.leads_to(a, b) || self.pieces.leads_to(b, a);
        let pair = [a.min(b), a.max(b)];
        if let Some(&near) = self.outcomes.get(&pair) {
            return Ok(near || are_neighbours);
        }
        let near = (self.trial)(a, b)?;
        // Two lines that are apart are quicker to try again than to look up.
        if near || pair.iter().any(|&index| self.pieces.shape(index as usize).bezier.is_some()) {
            self.outcomes.insert(pair, near);
        }
        Ok(near || are_neighbours)
    }
}
