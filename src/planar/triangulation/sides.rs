//! Forcing the sides of an area into a triangulation, and finding what they enclose.

use alloc::collections::VecDeque;

use super::mesh::{Mesh, OUTSIDE};
use crate::prelude::*;

impl Mesh {
    /// Makes a row of fixed edges from one vertex to another, unless that would cross a fixed edge.
    pub fn force_side(&mut self, [mut from, to]: [u32; 2]) -> Option<()> {
        while from != to {
            let half_edge = match self.joining(from, to) {
                Some(half_edge) => half_edge,
                None => self.clear_way(from, to)?,
            };
            let edge = &mut self.edges[half_edge as usize / 2];
            edge.is_fixed = true;
            edge.step += if half_edge % 2 == 0 { 1 } else { -1 };
            from = self.origin(half_edge ^ 1);
            self.legalise();
        }
        Some(())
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
    fn clear_way(&mut self, from: u32, to: u32) -> Option<u32> {
        let (mut crossing, stop) = self.crossing(from, to)?;
        // Of the edges that cross a line, one is always the diagonal of a convex quadrilateral.
        while let Some(half_edge) = crossing.pop_front() {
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
            }
        }
        self.joining(from, stop)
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

    /// The triangles around which the sides wind once, unless they wind otherwise around any, or cancel.
    pub fn inside(&self) -> Option<Vec<[u32; 3]>> {
        if self.edges[OUTSIDE.len()..].iter().any(|edge| edge.is_fixed && edge.step == 0) {
            return None;
        }
        let mut windings = vec![None::<bool>; self.half_edges.len()];
        OUTSIDE.iter().for_each(|&half_edge| windings[half_edge as usize] = Some(false));
        let mut triangles = Vec::with_capacity(self.points.len());
        let mut border = vec![(OUTSIDE[0], false)];
        while let Some((half_edge, is_inside)) = border.pop() {
            let step = self.edges[half_edge as usize / 2].step;
            let beyond = match i32::from(is_inside) + if half_edge % 2 == 0 { -step } else { step }
            {
                0 => false,
                1 => true,
                _ => return None,
            };
            let entry = half_edge ^ 1;
            if let Some(known) = windings[entry as usize] {
                (known == beyond).then_some(())?;
                continue;
            }
            let sides = [entry, self.next(entry), self.next(self.next(entry))];
            sides.iter().for_each(|&side| windings[side as usize] = Some(beyond));
            border.extend([(sides[1], beyond), (sides[2], beyond)]);
            if beyond {
                triangles.push(sides.map(|side| self.origin(side)));
            }
        }
        Some(triangles)
    }
}
