//! What must hold of a graph, checked on every call. Each check is linear in its size.
//!
//! The first three ask whether it is a plane graph, rightly labelled. The last two ask whether it is
//! that of the curves: where a crossing was missed, two edges are in the wrong order at one end of
//! the range of x that they share. The sweep has then led one through a distant vertex, unless both
//! end at that vertex. Two crossings of one pair of pieces, both missed, leave no such trace: that
//! they are found rests on the search, which drops only what it proves to be out of reach.

use super::fragment::Fragment;
use super::graph::{FaceId, Graph, HalfEdgeId};
use super::pieces::Pieces;
use crate::numeric::groups::Groups;
use crate::prelude::*;

/// Two edges that may have crossed are probed at a half, a quarter and so on, this many times.
const PROBES: i32 = 24;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    OpenFace,
    Euler,
    Windings,
    DistantVertex,
    Rotation,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Fault {
    pub kind: Kind,
    pub place: Vector<2>,
    /// A piece that is to be noded again.
    pub piece: u32,
}

impl Kind {
    pub fn describe(self) -> &'static str {
        match self {
            Self::OpenFace => "a face of the arrangement does not close",
            Self::Euler => "the arrangement fails Euler's formula",
            Self::Windings => "the winding numbers on the two sides of an edge disagree",
            Self::DistantVertex => {
                "a vertex is further than the tolerance from a curve that it joins"
            }
            Self::Rotation => "two edges cross where there is no vertex",
        }
    }
}

pub(super) fn faults(graph: &Graph, pieces: &Pieces) -> Vec<Fault> {
    let mut faults = Vec::new();
    let mut report = |kind: Kind, half_edge: HalfEdgeId| {
        let place = graph.position(graph.origin(half_edge));
        faults.extend(graph.fragments(half_edge).map(|own| Fault {
            kind,
            place,
            piece: own.piece,
        }));
    };
    let farthest = pieces.snapping.tolerance + pieces.snapping.rounding;
    for half_edge in graph.half_edges() {
        if !goes_on(graph, half_edge) {
            report(Kind::OpenFace, half_edge);
        }
        if half_edge.end() == 0 && !steps_rightly(graph, half_edge) {
            report(Kind::Windings, half_edge);
        }
        let vertex = graph.position(graph.origin(half_edge));
        let is_distant = |own: &Fragment| {
            (own.points[half_edge.end()] - vertex).norm_squared() > farthest * farthest
        };
        if graph.fragments(half_edge).any(is_distant) {
            report(Kind::DistantVertex, half_edge);
        }
        if crosses_its_neighbour(graph, pieces, half_edge) {
            report(Kind::Rotation, half_edge);
        }
    }
    match count_cycles(graph) {
        Err(half_edge) => report(Kind::OpenFace, half_edge),
        // The formula is of the whole graph, so its fault has no better place than the first edge.
        Ok(cycles) if cycles > 0 && !is_plane(graph, cycles) => report(Kind::Euler, HalfEdgeId(0)),
        Ok(_) => {}
    }
    faults
}

/// Whether the next half-edge starts where this one ends, and has the same face.
#[inline]
fn goes_on(graph: &Graph, half_edge: HalfEdgeId) -> bool {
    let next = graph.next(half_edge);
    graph.origin(next) == graph.origin(half_edge.twin())
        && graph.face(next) == graph.face(half_edge)
}

#[inline]
fn steps_rightly(graph: &Graph, rightwards: HalfEdgeId) -> bool {
    let above = graph.windings(graph.face(rightwards));
    let below = graph.windings(graph.face(rightwards.twin()));
    [above[0] - below[0], above[1] - below[1]] == graph.edges[rightwards.edge()].step
}

/// The number of cycles, or a half-edge from which the walk does not come back.
fn count_cycles(graph: &Graph) -> core::result::Result<usize, HalfEdgeId> {
    let mut seen = vec![false; graph.half_edges.len()];
    let mut cycles = 0;
    for first in graph.half_edges() {
        if seen[first.index()] {
            continue;
        }
        let mut half_edge = first;
        while !core::mem::replace(&mut seen[half_edge.index()], true) {
            half_edge = graph.next(half_edge);
        }
        if half_edge != first {
            return Err(first);
        }
        cycles += 1;
    }
    Ok(cycles)
}

/// Euler's formula, `V - E + F = 1 + C` for `C` components. Each bounded face has one outer cycle,
/// and each component one around it.
fn is_plane(graph: &Graph, cycles: usize) -> bool {
    let mut components = Groups::new(graph.vertex_count());
    for pair in graph.half_edges.chunks_exact(2) {
        components.join(pair[0].origin.index(), pair[1].origin.index());
    }
    // A vertex without edges is a component too, and adds one to both sides.
    let mut has_edges = vec![false; graph.vertex_count()];
    graph.half_edges.iter().for_each(|half_edge| has_edges[half_edge.origin.index()] = true);
    let lone = has_edges.iter().filter(|&&has_edges| !has_edges).count();
    let count =
        (0..graph.vertex_count()).filter(|&vertex| components.find(vertex) == vertex).count();
    let faces = graph.windings.len();
    graph.vertex_count() + faces == 1 + count + graph.edges.len()
        && cycles + lone + 1 == faces + count
        && graph.windings(FaceId::OUTSIDE) == [0; 2]
}

/// Whether a half-edge runs, by more than the tolerance, on the wrong side of the one that leaves
/// its vertex clockwise of it.
#[inline]
fn crosses_its_neighbour(graph: &Graph, pieces: &Pieces, half_edge: HalfEdgeId) -> bool {
    // Edges that leave to the left and to the right cannot cross, nor the last and the first of those
    // that all leave to one side. Two lines meet only once.
    let neighbour = graph.clockwise(half_edge);
    let end = half_edge.end();
    if neighbour.end() != end || graph.half_edges[half_edge.index()].is_first {
        return false;
    }
    let (own, other) = (graph.fragment(half_edge), graph.fragment(neighbour));
    if own.shape(pieces).bezier.is_none() && other.shape(pieces).bezier.is_none() {
        return false;
    }
    // Clockwise is downwards on the right of a vertex, and upwards on its left.
    let (upper, lower) = if end == 0 { (own, other) } else { (other, own) };
    let rise = |fragment: &Fragment| fragment.points[1 - end].y - fragment.points[end].y;
    if rise(upper) >= 0.0 && rise(lower) <= 0.0 {
        return false;
    }
    let heading = |fragment: &Fragment| {
        fragment.shape(pieces).derivative(fragment.t[end]) * (fragment.t[1 - end] - fragment.t[end])
    };
    heading(other).perp(&heading(own)) <= 0.0
        && (strays(upper, lower, true, end, pieces) || strays(lower, upper, false, end, pieces))
}

/// Whether a fragment that should be `above` another, or below it, is well on its other side
/// somewhere near their common `end`.
fn strays(own: &Fragment, other: &Fragment, above: bool, end: usize, pieces: &Pieces) -> bool {
    let (shape, others) = (own.shape(pieces), other.shape(pieces));
    (1..=PROBES).any(|halvings| {
        let point = shape.eval(own.t[end] + (own.t[1 - end] - own.t[end]) * 0.5_f64.powi(halvings));
        other.points[0].x < point.x
            && point.x < other.points[1].x
            && (point.y > others.height_at(point.x)) != above
            && others.passing(&point, 2.0 * pieces.snapping.tolerance).is_none()
    })
}
