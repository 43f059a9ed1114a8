//! Raw loops that touch neither themselves nor each other, as most do once their corners are
//! trimmed. They are the contours already, and need no arrangement.
//!
//! Two edges are apart if a line separates the hulls of their control points, or of their halves'.
//! Wherever that proves nothing, the arrangement decides.

use super::edge::{Edge, right};
use super::rim::Piece;
use crate::bounds::Bounds;
use crate::numeric::tree::BoxTree;
use crate::prelude::*;
use crate::real::{larger, smaller};

/// Hulls that this many halvings do not separate are left to the arrangement.
const HALVINGS: u32 = 4;

/// A point that is apart from an edge is outside the hulls of its parts long before this many.
const RAY_HALVINGS: u32 = 60;

#[derive(Clone, Copy)]
struct Hull {
    edge: Edge,
    points: [Vector<2>; 4],
}

/// For each loop the others around it, each with its winding there; or nothing unless all edges
/// are further apart than `margin`, but for the ends that neighbours share.
pub(super) fn nesting(loops: &[Vec<Piece>], margin: f64) -> Option<Vec<Vec<(usize, isize)>>> {
    let count = loops.iter().map(Vec::len).sum();
    let (mut hulls, mut links) = (Vec::with_capacity(count), Vec::with_capacity(count));
    for (owner, pieces) in loops.iter().enumerate() {
        let first = hulls.len();
        hulls.extend(pieces.iter().map(|piece| Hull::new(piece.edge)));
        links.extend((first + 1..hulls.len()).chain([first]).map(|next| (owner, next)));
    }
    if count == 0
        || loops.iter().any(|pieces| pieces.len() < 3)
        || !hulls.iter().all(|hull| hull.advances(margin))
    {
        return None;
    }
    let boxes: Vec<_> = hulls.iter().map(Hull::bounds).collect();
    let tree = BoxTree::new(&boxes, 4);
    let apart = |i: usize, j: usize| match (links[i].1 == j, links[j].1 == i) {
        (true, _) => hulls[i].only_meets(&hulls[j], margin, HALVINGS),
        (_, true) => hulls[j].only_meets(&hulls[i], margin, HALVINGS),
        _ => hulls[i].is_apart(&hulls[j], margin, HALVINGS),
    };
    let near = || Error::Degenerate { what: "two edges may touch" };
    tree.pairs(None, margin, |i, j| apart(i, j).then_some(()).ok_or_else(near)).ok()?;

    let around = |(index, pieces): (usize, &Vec<Piece>)| {
        let (point, mut crossings) = (pieces[0].edge.ends[0], Vec::new());
        let ray = Bounds::around([[f64::MIN, point.y].into(), point.into()]);
        tree.near(&ray, 0.0, |edge| {
            let owner = links[edge].0;
            crossings.extend(
                (owner != index).then(|| (owner, hulls[edge].crossings(&point, RAY_HALVINGS))),
            );
        });
        crossings.sort_unstable();
        let windings = crossings
            .chunk_by(|a, b| a.0 == b.0)
            .map(|all| (all[0].0, all.iter().map(|c| c.1).sum()));
        windings.filter(|&(_, winding)| winding != 0).collect()
    };
    Some(loops.iter().enumerate().map(around).collect())
}

impl Hull {
    fn new(edge: Edge) -> Self {
        Self { edge, points: edge.hull() }
    }

    fn halves(&self) -> [Self; 2] {
        [[0.0, 0.5], [0.5, 1.0]].map(|range| Self::new(self.edge.part(range)))
    }

    fn bounds(&self) -> Bounds<f64, 2> {
        Bounds::around(self.points.map(Point::from))
    }

    /// The least and the greatest coordinate along an axis.
    fn shadow(&self, axis: &Vector<2>) -> [f64; 2] {
        let [a, b, c, d] = self.points.map(|point| point.dot(axis));
        [smaller(smaller(a, b), smaller(c, d)), larger(larger(a, b), larger(c, d))]
    }

    /// Whether the edge is longer than `margin` and never runs back along its chord, so that it
    /// cannot cross itself.
    fn advances(&self, margin: f64) -> bool {
        let ([a, b, c, d], chord) = (self.points, self.edge.chord());
        // These are the coefficients of its speed along the chord, up to a factor.
        let [first, middle, last] = [b - a, c - b, d - c].map(|leg| leg.dot(&chord));
        let onward = middle >= 0.0 || middle * middle < first * last;
        chord.amax() > margin && first >= 0.0 && last >= 0.0 && onward
    }

    fn is_apart(&self, other: &Self, margin: f64, halvings: u32) -> bool {
        let separates = |axis: Vector<2>| {
            let ([low, high], [other_low, other_high]) = (self.shadow(&axis), other.shadow(&axis));
            larger(other_low - high, low - other_high) > margin * axis.abs().sum()
        };
        let chords = [self.edge.chord(), other.edge.chord()];
        chords.into_iter().any(|chord| separates(chord) || separates(right(&chord)))
            || halvings > 0 && {
                let others = other.halves();
                self.halves()
                    .iter()
                    .all(|a| others.iter().all(|b| a.is_apart(b, margin, halvings - 1)))
            }
    }

    /// Whether this edge and the `next` have nothing in common but their joint.
    fn only_meets(&self, next: &Self, margin: f64, halvings: u32) -> bool {
        let (joint, chords) = (next.points[0], [self.edge.chord(), next.edge.chord()]);
        let axis = chords[0] * chords[1].norm() + chords[1] * chords[0].norm();
        let (ahead, least) =
            (|point: &Vector<2>| (point - joint).dot(&axis), margin * axis.abs().sum());
        let behind =
            self.points[1..3].iter().all(|p| ahead(p) <= 0.0) && ahead(&self.points[0]) < -least;
        behind
            && next.points[1..3].iter().all(|p| ahead(p) >= 0.0)
            && ahead(&next.points[3]) > least
            || halvings > 0 && {
                let ([far, near], [onward, rest]) = (self.halves(), next.halves());
                near.only_meets(&onward, margin, halvings - 1)
                    && far.is_apart(next, margin, halvings - 1)
                    && near.is_apart(&rest, margin, halvings - 1)
            }
    }

    /// How often the edge passes downward on the left of a point, less how often upward.
    fn crossings(&self, point: &Vector<2>, halvings: u32) -> isize {
        let bounds = self.bounds();
        if halvings > 0 && bounds.contains(&Point::from(*point)) {
            return self.halves().iter().map(|half| half.crossings(point, halvings - 1)).sum();
        }
        let [start, end] = self.edge.ends.map(|end| isize::from(end.y > point.y));
        if bounds.min.x < point.x { start - end } else { 0 }
    }
}
