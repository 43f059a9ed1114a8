//! Forcing the sides of an area into a triangulation, and finding what they enclose.

use alloc::collections::VecDeque;

use super::mesh::{Mesh, OUTSIDE};
use crate::numeric::work::Work;
use crate::prelude::*;

/// Trying to flip one edge, in the units of [`Work`].
const TRIAL: usize = 8;

impl Mesh {
    /// Makes a row of fixed edges from one vertex to another, and tells whether none was in its way.
    pub fn force_side(&mut self, [mut from, to]: [u32; 2], work: &mut Work) -> Result<bool> {
        while from != to {
            let half_edge = match self.joining(from, to) {
                None => self.clear_way(from, to, work)?,
                joining => joining,
            };
            let Some(half_edge) = half_edge else { return Ok(false) };
            let edge = &mut self.edges[half_edge as usize / 2];
            edge.is_fixed = true;
            edge.step += if half_edge % 2 == 0 { 1 } else { -1 };
            from = self.origin(half_edge ^ 1);
            self.legalise();
        }
        Ok(true)
    }

    /// The half-edges that leave a vertex, clockwise.
    #[inline]
    fn fan(&self, vertex: u32) -> impl Iterator<Item = u32> {
        let first = self.leaving[vertex as usize];
        core::iter::successors(Some(first), move |&at| {
            Some(self.next(at ^ 1)).filter(|&at| at != first)
        })
    }

    #[inline]
    fn joining(&self, from: u32, to: u32) -> Option<u32> {
        self.fan(from).find(|&half_edge| self.origin(half_edge ^ 1) == to)
    }

    /// Flips what crosses the line from one vertex towards another, up to the first vertex on it, and
    /// gives the half-edge to that.
    fn clear_way(&mut self, from: u32, to: u32, work: &mut Work) -> Result<Option<u32>> {
        let Some((mut crossing, stop)) = self.crossing(from, to) else { return Ok(None) };
        // Of the edges that cross a line, one is always the diagonal of a convex quadrilateral.
        while let Some(half_edge) = crossing.pop_front() {
            work.spend(TRIAL)?;
            let [left, right] = [half_edge, half_edge ^ 1].map(|side| self.apex(side));
            let [start, end] = [half_edge, half_edge ^ 1].map(|side| self.origin(side));
            if self.turn(right, left, start) <= 0.0 || self.turn(right, left, end) >= 0.0 {
                crossing.push_back(half_edge);
                continue;
            }
            self.suspects.extend(self.quadrilateral(half_edge));
            self.flip(half_edge);
            let [left, right] = [left, right].map(|apex| self.turn(from, stop, apex));
            if left.min(right) < 0.0 && left.max(right) > 0.0 {
                crossing.push_back(half_edge);
            } else {
                self.suspects.push(half_edge);
                // The edge before it has a new quadrilateral, and need not wait a whole round.
                crossing.rotate_right(crossing.len().min(1));
            }
        }
        Ok(self.joining(from, stop))
    }

    /// The edges that such a line crosses and the vertex at which it stops, unless one is fixed.
    fn crossing(&self, from: u32, to: u32) -> Option<(VecDeque<u32>, u32)> {
        let side = |vertex: u32| self.turn(from, to, vertex);
        // The line leaves along this half-edge, or through the triangle on its left.
        let first = self
            .fan(from)
            .find(|&at| side(self.origin(at ^ 1)) <= 0.0 && side(self.apex(at)) > 0.0)?;
        let mut crossing = VecDeque::new();
        if side(self.origin(first ^ 1)) == 0.0 {
            return Some((crossing, self.origin(first ^ 1)));
        }
        // Each runs from the right of the line to its left.
        let mut half_edge = self.next(first);
        while !self.is_fixed(half_edge) {
            crossing.push_back(half_edge);
            let (apex, onward) = (self.apex(half_edge ^ 1), self.next(half_edge ^ 1));
            half_edge = match side(apex) {
                0.0 => return Some((crossing, apex)),
                turn if turn > 0.0 => onward,
                _ => self.next(onward),
            };
        }
        None
    }

    /// The triangles on the left of the sides, unless those wind around any other than once, or cancel.
    pub fn inside(&self) -> Option<Vec<[u32; 3]>> {
        let step = |half_edge: u32| {
            self.edges[half_edge as usize / 2].step
                * if half_edge.is_multiple_of(2) { 1 } else { -1 }
        };
        let mut entries = Vec::with_capacity(self.points.len());
        for half_edge in (2 * OUTSIDE.len() as u32..self.half_edges.len() as u32).step_by(2) {
            match step(half_edge) {
                1 => entries.push(half_edge),
                -1 => entries.push(half_edge ^ 1),
                _ if self.is_fixed(half_edge) => return None,
                _ => {}
            }
        }
        // What is reached from the left of a side must have all its own sides facing it.
        let mut is_reached = vec![false; self.half_edges.len()];
        let mut triangles = Vec::with_capacity(self.points.len());
        while let Some(entry) = entries.pop() {
            if is_reached[entry as usize] {
                continue;
            }
            let sides = [entry, self.next(entry), self.next(self.next(entry))];
            for side in sides {
                is_reached[side as usize] = true;
                if !self.is_fixed(side) {
                    entries.extend((!is_reached[side as usize ^ 1]).then_some(side ^ 1));
                } else if step(side) != 1 {
                    return None;
                }
            }
            triangles.push(self.corners(sides));
        }
        Some(triangles)
    }
}
