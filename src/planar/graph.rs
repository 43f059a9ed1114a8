//! The half-edge graph of an arrangement.
//!
//! Each edge has two half-edges, one for each direction. A half-edge has its face on its left, and
//! knows the next one around that face. A face with holes has several such cycles.

use core::cmp::Ordering;

use super::fragment::Fragment;
use super::pieces::Windings;
use crate::prelude::*;

/// Vertices are numbered from left to right.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct VertexId(pub(super) u32);

/// Those of edge `e` are `2e`, which runs to the right, and `2e + 1`. Edges are numbered in the order
/// of their left vertices, and at each of those from bottom to top.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct HalfEdgeId(pub(super) u32);

/// Faces are numbered in the order of their leftmost vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct FaceId(pub(super) u32);

impl VertexId {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl HalfEdgeId {
    #[inline]
    pub(super) fn rightwards(edge: u32) -> Self {
        Self(2 * edge)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn twin(self) -> Self {
        Self(self.0 ^ 1)
    }

    #[inline]
    pub(super) fn edge(self) -> usize {
        self.index() / 2
    }

    /// The end of its edge at which it starts: 0 for the left one.
    #[inline]
    pub(super) fn end(self) -> usize {
        self.index() % 2
    }
}

impl FaceId {
    /// The face that has no bounds.
    pub const OUTSIDE: Self = Self(0);

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy)]
pub(super) struct HalfEdge {
    pub origin: VertexId,
    pub next: HalfEdgeId,
    pub face: FaceId,
    /// Whether it is the first around its vertex, counterclockwise from straight down.
    pub is_first: bool,
}

/// A stretch of the plane between two vertices, however many curves run along it.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    /// That of the earliest piece, which stands for all. The others are linked from it.
    pub fragment: u32,
    /// The windings above it, less those below.
    pub step: Windings,
}

#[derive(Clone)]
pub(crate) struct Graph {
    pub(super) vertices: Vec<Vector<2>>,
    pub(super) edges: Vec<Edge>,
    pub(super) half_edges: Vec<HalfEdge>,
    /// Those of each face.
    pub(super) windings: Vec<Windings>,
    pub(super) fragments: Vec<Fragment>,
}

/// A part of an input curve, between two of its parameters, which fall if it is run backwards.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stretch {
    pub source: usize,
    pub range: [f64; 2],
}

impl Stretch {
    pub fn is_reversed(&self) -> bool {
        self.range[1] < self.range[0]
    }

    pub fn rising(&self) -> [f64; 2] {
        [self.range[0].min(self.range[1]), self.range[0].max(self.range[1])]
    }

    /// In the order of the input curves, and along each.
    pub fn order(&self, other: &Self) -> Ordering {
        self.source.cmp(&other.source).then(self.range[0].total_cmp(&other.range[0]))
    }

    /// Whether `next` goes on from this stretch's end along the same curve.
    pub fn leads_to(&self, next: &Self) -> bool {
        (self.source, self.range[1], self.is_reversed())
            == (next.source, next.range[0], next.is_reversed())
    }
}

impl Graph {
    pub fn vertex_count(&self) -> usize {
        self.vertices.len()
    }

    pub fn faces(&self) -> impl ExactSizeIterator<Item = FaceId> + use<> {
        (0..self.windings.len() as u32).map(FaceId)
    }

    pub fn half_edges(&self) -> impl ExactSizeIterator<Item = HalfEdgeId> + use<> {
        (0..self.half_edges.len() as u32).map(HalfEdgeId)
    }

    #[inline]
    pub fn position(&self, vertex: VertexId) -> Vector<2> {
        self.vertices[vertex.index()]
    }

    #[inline]
    pub fn windings(&self, face: FaceId) -> Windings {
        self.windings[face.index()]
    }

    #[inline]
    pub fn origin(&self, half_edge: HalfEdgeId) -> VertexId {
        self.half_edges[half_edge.index()].origin
    }

    /// The face on its left.
    #[inline]
    pub fn face(&self, half_edge: HalfEdgeId) -> FaceId {
        self.half_edges[half_edge.index()].face
    }

    /// The one that follows it around its face.
    #[inline]
    pub fn next(&self, half_edge: HalfEdgeId) -> HalfEdgeId {
        self.half_edges[half_edge.index()].next
    }

    /// The one that leaves the same vertex, next in clockwise order.
    #[inline]
    pub fn clockwise(&self, half_edge: HalfEdgeId) -> HalfEdgeId {
        self.next(half_edge.twin())
    }

    /// Whether its curve starts further than `distance` from its vertex.
    #[inline]
    pub fn is_snapped_by(&self, half_edge: HalfEdgeId, distance: f64) -> bool {
        let start = self.fragment(half_edge).points[half_edge.end()];
        (start - self.position(self.origin(half_edge))).norm_squared() > distance * distance
    }

    /// What it stands for of the earliest curve that runs along it.
    #[inline]
    pub fn stretch(&self, half_edge: HalfEdgeId) -> Stretch {
        stretch(self.fragment(half_edge), half_edge)
    }

    /// The same of every such curve, that one first.
    pub fn stretches(&self, half_edge: HalfEdgeId) -> impl Iterator<Item = Stretch> + '_ {
        self.fragments(half_edge).map(move |fragment| stretch(fragment, half_edge))
    }

    /// Those of them whose curves run as it does.
    pub fn forward_stretches(&self, half_edge: HalfEdgeId) -> impl Iterator<Item = Stretch> + '_ {
        let forward =
            self.fragments(half_edge).filter(move |own| own.rightwards == (half_edge.end() == 0));
        forward.map(move |fragment| stretch(fragment, half_edge))
    }

    #[inline]
    pub(super) fn fragments(&self, half_edge: HalfEdgeId) -> impl Iterator<Item = &Fragment> {
        let following = |fragment: &&Fragment| Some(&self.fragments[fragment.coincident? as usize]);
        core::iter::successors(Some(self.fragment(half_edge)), following)
    }

    #[inline]
    pub(super) fn fragment(&self, half_edge: HalfEdgeId) -> &Fragment {
        &self.fragments[self.edges[half_edge.edge()].fragment as usize]
    }
}

#[inline]
fn stretch(fragment: &Fragment, half_edge: HalfEdgeId) -> Stretch {
    let range = [fragment.range[half_edge.end()], fragment.range[half_edge.twin().end()]];
    Stretch { source: fragment.source as usize, range }
}
