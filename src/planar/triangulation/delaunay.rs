//! Putting points into a triangulation, and keeping it Delaunay.

use super::mesh::{Mesh, is_outer};

use crate::prelude::*;

impl Mesh {
    /// Puts in all points, and gives the vertex of each: itself, or an equal one.
    pub fn insert_all(&mut self) -> Vec<u32> {
        let count = self.points.len() - 3;
        let mut vertices = vec![0; count];
        if count > 0 {
            vertices[0] = self.insert(0, 0);
        }
        // Counting with the bits reversed halves the step in each round, and scatters a round's points.
        // In a row, each could undo most of what the last one did.
        let slots = count.next_power_of_two();
        for turn in 1..slots {
            let point = turn.reverse_bits() >> (usize::BITS - slots.ilog2());
            if point < count {
                let before = point & (point - 1);
                vertices[point] =
                    self.insert(point as u32, self.leaving[vertices[before] as usize]);
            }
        }
        vertices
    }

    fn insert(&mut self, point: u32, near: u32) -> u32 {
        let (sides, turns) = self.locate(point, near);
        let corners = self.corners(sides);
        // Only a point on a side can be on a corner.
        let is_equal =
            |&&corner: &&u32| self.points[corner as usize] == self.points[point as usize];
        if turns.contains(&0.0)
            && let Some(&equal) = corners.iter().find(is_equal)
        {
            return equal;
        }
        let spokes = [
            self.add_edge(point, corners[0]),
            self.add_edge(point, corners[1]),
            self.add_edge(point, corners[2]),
        ];
        self.leaving[point as usize] = spokes[0];
        for at in 0..3 {
            self.link([spokes[at], sides[at], spokes[(at + 1) % 3] ^ 1]);
        }
        // On a side, the point has made a flat triangle with it, which a flip removes.
        for (side, turn) in sides.into_iter().zip(turns) {
            if turn == 0.0 {
                self.flip_away(side);
            } else {
                self.suspects.push(side);
            }
        }
        while let Some(side) = self.suspects.pop() {
            let corners = [self.origin(side), self.origin(side ^ 1), point];
            if !is_outer(side) && self.circle_holds(corners, self.apex(side ^ 1)) {
                self.flip_away(side);
            }
        }
        point
    }

    /// Flips a half-edge that has the new point as its apex. Two others then have.
    #[inline(always)]
    fn flip_away(&mut self, half_edge: u32) {
        let [_, _, first, second] = self.quadrilateral(half_edge);
        self.flip(half_edge);
        self.suspects.push(first);
        self.suspects.push(second);
    }

    /// The sides of a triangle that holds a point, and the turn from each to the point.
    fn locate(&self, point: u32, near: u32) -> ([u32; 3], [f64; 3]) {
        let turn = |side: u32| self.turn(self.origin(side), self.origin(side ^ 1), point);
        let (mut entry, mut entry_turn) = (near, turn(near));
        if entry_turn < 0.0 {
            (entry, entry_turn) = (entry ^ 1, -entry_turn);
        }
        // In a Delaunay triangulation this walk never comes back to a triangle.
        loop {
            let sides = [entry, self.next(entry), self.next(self.next(entry))];
            let turns = [entry_turn, turn(sides[1]), turn(sides[2])];
            let Some(exit) = (1..3).find(|&exit| turns[exit] < 0.0) else {
                return (sides, turns);
            };
            (entry, entry_turn) = (sides[exit] ^ 1, -turns[exit]);
        }
    }

    /// Flips the suspects, and then their neighbours, until all are Delaunay.
    pub fn legalise(&mut self) {
        while let Some(half_edge) = self.suspects.pop() {
            if self.should_flip(half_edge) {
                self.suspects.extend(self.quadrilateral(half_edge));
                self.flip(half_edge);
            }
        }
    }

    /// Whether the apex on one side of an edge is within the circle of the triangle on its other.
    #[inline]
    fn should_flip(&self, half_edge: u32) -> bool {
        let corners = [self.origin(half_edge), self.origin(half_edge ^ 1), self.apex(half_edge)];
        !self.is_fixed(half_edge) && self.circle_holds(corners, self.apex(half_edge ^ 1))
    }
}
