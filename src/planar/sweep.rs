//! The sweep from left to right, which orders the fragments and builds the graph.
//!
//! The *status* lists from bottom to top the edges that the sweep line crosses, and the faces lie
//! between them (de Berg and others, *Computational Geometry*, chapter 2). The only question asked is
//! on which side of a fragment a vertex lies. Should an edge be on the wrong side of a vertex, it is
//! led through that vertex. So the answers cannot contradict each other and the graph is always a
//! plane one; whether it is still that of the curves is for the [checks](super::check).

use core::cmp::Ordering;
use core::ops::Range;

use super::fragment::Fragment;
use super::graph::{Edge, FaceId, Graph, HalfEdge, HalfEdgeId, VertexId};
use super::noding::Noded;
use super::pieces::{Pieces, Windings};
use super::status::Status;
use crate::numeric::groups::Groups;
use crate::prelude::*;

/// An edge is looked for this far to each side of where it entered the status, before bisecting.
const DRIFT: usize = 8;

/// The edges in the status that end at a vertex.
#[derive(Clone, Copy, Default)]
struct Arrivals {
    count: u32,
    /// The place at which the last of them entered the status.
    hint: u32,
}

/// An edge in the status.
#[derive(Clone, Copy)]
struct Active {
    edge: u32,
    right_vertex: u32,
}

struct Sweep<'a> {
    pieces: &'a Pieces,
    graph: Graph,
    status: Status<Active>,
    arrivals: Vec<Arrivals>,
    /// Faces that began apart are one if the sweep finds that they merge.
    faces: Groups,
    /// The edges that leave the current vertex to the right, from bottom to top.
    leaving: Vec<Edge>,
}

pub(super) fn sweep(pieces: &Pieces, Noded { vertices, fragments }: Noded) -> Graph {
    // The fragments that start at each vertex, as linked lists.
    let mut first = vec![None; vertices.len()];
    let mut later = vec![None; fragments.len()];
    for (index, fragment) in fragments.iter().enumerate().rev() {
        later[index] = first[fragment.vertices[0] as usize].replace(index as u32);
    }
    let mut sweep = Sweep {
        pieces,
        status: Status::new(),
        arrivals: vec![Arrivals::default(); vertices.len()],
        faces: Groups::new(1),
        leaving: Vec::new(),
        graph: Graph {
            edges: Vec::with_capacity(fragments.len()),
            half_edges: Vec::with_capacity(2 * fragments.len()),
            windings: vec![[0; 2]],
            vertices,
            fragments,
        },
    };
    for (vertex, first) in first.into_iter().enumerate() {
        sweep.leaving.clear();
        for fragment in core::iter::successors(first, |&fragment| later[fragment as usize]) {
            sweep.add_leaving(fragment);
        }
        if !sweep.leaving.is_empty() || sweep.arrivals[vertex].count > 0 {
            sweep.pass(vertex as u32);
        }
    }
    sweep.finish()
}

impl Sweep<'_> {
    fn pass(&mut self, vertex: u32) {
        let block = self.block(vertex);
        for at in block.clone() {
            if self.status[at].right_vertex != vertex {
                self.lead_through(self.status[at], vertex);
            }
        }
        let edges = self.add_edges(vertex, &block);
        self.link(&block, edges.clone());
        for (edge, at) in edges.clone().zip(block.start..) {
            let arrivals = &mut self.arrivals[self.graph.origin(leftwards(edge)).index()];
            *arrivals = Arrivals { count: arrivals.count + 1, hint: at as u32 };
        }
        let active =
            |edge: u32| Active { edge, right_vertex: self.graph.origin(leftwards(edge)).0 };
        self.status.splice(block, edges.map(active));
    }

    #[inline]
    fn is_below(&self, fragment: &Fragment, vertex: u32) -> bool {
        fragment.is_below(self.pieces, &self.graph.vertices, &self.graph.vertices[vertex as usize])
    }

    /// The places of the edges that end at `vertex`, with any that lie among them or on its wrong side.
    fn block(&self, vertex: u32) -> Range<usize> {
        let status = &self.status;
        let Arrivals { count, hint } = self.arrivals[vertex as usize];
        let arrives = |active: &Active| active.right_vertex == vertex;
        let is_below = |active: &Active| {
            !arrives(active) && self.is_below(self.graph.fragment(leftwards(active.edge)), vertex)
        };
        let nearby =
            (hint as usize).saturating_sub(DRIFT)..(hint as usize + DRIFT).min(status.len());
        let found = nearby.into_iter().take_while(|_| count > 0).find(|&at| arrives(&status[at]));
        let mut start = found.unwrap_or_else(|| status.partition_point(is_below));
        let arrives_at = |at: &usize| arrives(&status[*at]);
        let mut end = start + (start..status.len()).take_while(arrives_at).count();
        start -= (0..start).rev().take_while(arrives_at).count();
        if end - start != count as usize {
            start = (0..status.len()).find(arrives_at).unwrap_or(start);
            end = (0..status.len()).rfind(arrives_at).map_or(start, |last| last + 1);
        }
        start -= (0..start).rev().take_while(|&at| !is_below(&status[at])).count();
        end += (end..status.len()).take_while(|&at| is_below(&status[at])).count();
        start..end
    }

    /// Ends at `vertex` an edge that was to go further. Its rest leaves from there.
    #[cold]
    fn lead_through(&mut self, active: Active, vertex: u32) {
        self.arrivals[active.right_vertex as usize].count -= 1;
        self.graph.half_edges[leftwards(active.edge).index()].origin = VertexId(vertex);
        let point = self.graph.vertices[vertex as usize];
        let mut next = Some(self.graph.edges[active.edge as usize].fragment);
        while let Some(index) = next {
            let fragment = &mut self.graph.fragments[index as usize];
            next = fragment.coincident;
            let rest = fragment.split(self.pieces, vertex, &point);
            self.graph.fragments.push(rest);
            self.add_leaving(self.graph.fragments.len() as u32 - 1);
        }
    }

    /// Puts a fragment among the edges that leave its left vertex, or adds it to one of them.
    #[inline]
    fn add_leaving(&mut self, index: u32) {
        let new = &self.graph.fragments[index as usize];
        let step = new.step(self.pieces);
        let (mut low, mut high) = (0, self.leaving.len());
        while low < high {
            let middle = low.midpoint(high);
            match self.order(&self.graph.fragments[self.leaving[middle].fragment as usize], new) {
                Ordering::Less => low = middle + 1,
                Ordering::Greater => high = middle,
                Ordering::Equal => return self.merge(middle, index, step),
            }
        }
        self.leaving.insert(low, Edge { fragment: index, step });
    }

    /// The order of two fragments that leave one vertex. Their directions there may be equal, or be
    /// rounding. But they do not cross, so they are in the order that they have where the first ends.
    fn order(&self, a: &Fragment, b: &Fragment) -> Ordering {
        match a.vertices[1].cmp(&b.vertices[1]) {
            Ordering::Less if self.is_below(b, a.vertices[1]) => Ordering::Greater,
            Ordering::Greater if !self.is_below(a, b.vertices[1]) => Ordering::Greater,
            Ordering::Less | Ordering::Greater => Ordering::Less,
            Ordering::Equal => a.compare(b, self.pieces),
        }
    }

    /// Adds a fragment to a leaving edge. The earlier piece stands for both, so that the same one
    /// does all along the stretch that they share.
    fn merge(&mut self, at: usize, new: u32, step: Windings) {
        let (edge, fragments) = (&mut self.leaving[at], &mut self.graph.fragments);
        edge.step = [edge.step[0] + step[0], edge.step[1] + step[1]];
        let old = edge.fragment as usize;
        if fragments[new as usize].piece < fragments[old].piece {
            fragments[new as usize].coincident = Some(edge.fragment);
            edge.fragment = new;
        } else {
            fragments[new as usize].coincident = fragments[old].coincident.replace(new);
        }
    }

    /// Numbers the leaving edges, which take the place of `block`. A face begins between each two.
    fn add_edges(&mut self, vertex: u32, block: &Range<usize>) -> Range<u32> {
        let face_before = |at: usize| match at.checked_sub(1) {
            Some(below) => self.graph.face(HalfEdgeId::rightwards(self.status[below].edge)),
            None => FaceId::OUTSIDE,
        };
        let (mut below, top) = (face_before(block.start), face_before(block.end));
        if self.leaving.is_empty() {
            self.faces.join(below.index(), top.index());
        }
        let first = self.graph.edges.len() as u32;
        for (at, &edge) in self.leaving.iter().enumerate() {
            let mut above = top;
            if at + 1 < self.leaving.len() {
                let windings = self.graph.windings(below);
                self.graph.windings.push([windings[0] + edge.step[0], windings[1] + edge.step[1]]);
                above = FaceId(self.faces.add() as u32);
            }
            let right_vertex = self.graph.fragments[edge.fragment as usize].vertices[1];
            let unlinked = HalfEdgeId(0);
            self.graph.edges.push(edge);
            self.graph.half_edges.extend([
                HalfEdge { origin: VertexId(vertex), next: unlinked, face: above, is_first: false },
                HalfEdge {
                    origin: VertexId(right_vertex),
                    next: unlinked,
                    face: below,
                    is_first: false,
                },
            ]);
            below = above;
        }
        first..self.graph.edges.len() as u32
    }

    /// Each half-edge that arrives at the vertex goes on with the one that leaves clockwise of it.
    fn link(&mut self, block: &Range<usize>, leaving: Range<u32>) {
        let arriving = block.clone().rev().map(|at| leftwards(self.status[at].edge));
        let counterclockwise = leaving.map(HalfEdgeId::rightwards).chain(arriving);
        let Some(mut last) = counterclockwise.clone().next_back() else { return };
        for (at, half_edge) in counterclockwise.enumerate() {
            self.graph.half_edges[half_edge.index()].is_first = at == 0;
            self.graph.half_edges[half_edge.twin().index()].next = last;
            last = half_edge;
        }
    }

    /// Gives the faces that merged one number.
    fn finish(mut self) -> Graph {
        let mut numbers = Vec::with_capacity(self.graph.windings.len());
        let mut windings = Vec::new();
        for (face, &own) in self.graph.windings.iter().enumerate() {
            let earliest = self.faces.find(face);
            if earliest == face {
                numbers.push(FaceId(windings.len() as u32));
                windings.push(own);
            } else {
                numbers.push(numbers[earliest]);
            }
        }
        for half_edge in &mut self.graph.half_edges {
            half_edge.face = numbers[half_edge.face.index()];
        }
        Graph { windings, ..self.graph }
    }
}

#[inline]
fn leftwards(edge: u32) -> HalfEdgeId {
    HalfEdgeId::rightwards(edge).twin()
}
