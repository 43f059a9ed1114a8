//! The boundaries of chosen faces.

use super::graph::{FaceId, Graph, HalfEdgeId};
use crate::numeric::groups::Groups;
use crate::prelude::*;

/// A boundary of a connected area, which it has on its left. It passes no vertex twice.
pub(crate) struct Ring {
    pub half_edges: Vec<HalfEdgeId>,
    /// The label of the area.
    pub area: usize,
    pub is_hole: bool,
}

impl Graph {
    /// The rings around all faces that are `chosen`, with no edge between two of them: each outer
    /// ring, and then its holes. Faces that only touch at vertices have rings of their own.
    pub fn boundary(&self, chosen: impl Fn(FaceId) -> bool) -> Vec<Ring> {
        let chosen: Vec<bool> = self.faces().map(chosen).collect();
        let mut areas = Groups::new(chosen.len());
        for pair in self.half_edges.chunks_exact(2) {
            let [above, below] = [pair[0].face.index(), pair[1].face.index()];
            if chosen[above] && chosen[below] {
                areas.join(above, below);
            }
        }
        let label = |face: usize| chosen[face].then(|| areas.find(face));
        self.rings(&Vec::from_iter((0..chosen.len()).map(label)))
    }

    /// The rings of each area, in the order of the areas' labels. Each face has that of its area,
    /// which is connected and bounded, or none.
    pub fn rings(&self, labels: &[Option<usize>]) -> Vec<Ring> {
        let label = |half_edge: HalfEdgeId| labels[self.face(half_edge).index()];
        let is_boundary = |half_edge: HalfEdgeId| label(half_edge) != label(half_edge.twin());
        let mut taken = vec![false; self.half_edges.len()];
        // Where the path leaves each vertex that is on it.
        let mut depths = vec![None::<u32>; self.vertex_count()];
        let (mut path, mut rings) = (Vec::new(), Vec::new());
        for first in self.half_edges() {
            let Some(area) = label(first).filter(|_| is_boundary(first)) else { continue };
            let mut half_edge = first;
            while !core::mem::replace(&mut taken[half_edge.index()], true) {
                depths[self.origin(half_edge).index()] = Some(path.len() as u32);
                path.push(half_edge);
                half_edge = self.next(half_edge);
                while !is_boundary(half_edge) {
                    half_edge = self.clockwise(half_edge);
                }
                // Back at a vertex, the way since then is a ring: a hole, or what a hole touches.
                if let Some(depth) = depths[self.origin(half_edge).index()] {
                    let half_edges: Vec<_> = path.drain(depth as usize..).collect();
                    half_edges
                        .iter()
                        .for_each(|&passed| depths[self.origin(passed).index()] = None);
                    rings.push(Ring { half_edges, area, is_hole: true });
                }
            }
        }
        // The sweep meets an area's outer ring before any other.
        rings.sort_by_cached_key(|ring| (ring.area, ring.half_edges.iter().copied().min()));
        for own in rings.chunk_by_mut(|a, b| a.area == b.area) {
            own[0].is_hole = false;
        }
        rings
    }
}
