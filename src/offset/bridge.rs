//! Closing the gaps that [pruning](super::prune) leaves in a raw loop.

use super::edge::Edge;
use super::prune::Pruner;
use super::rim::Piece;
use crate::prelude::*;

impl Pruner {
    /// The pieces of a loop that are not hidden, with a bridge over each gap.
    pub fn bridged(&self, pieces: &[Piece]) -> Vec<Piece> {
        let mut bridged = Vec::with_capacity(pieces.len());
        let line = |ends: &[Vector<2>]| Piece::new(Edge::line(ends[0], ends[1]), [ends[0]; 2]);
        let Some(last) = pieces.iter().rposition(|piece| !piece.hidden) else {
            // The path may still wind around others.
            let trail = pieces.iter().chain(pieces.first()).flat_map(|piece| piece.source);
            let mut way = self.anchors(&trail.take(2 * pieces.len() + 1).collect::<Vec<_>>());
            way.dedup();
            return way.windows(2).map(line).collect();
        };
        let mut trail = Vec::new();
        bridged.push(pieces[last]);
        for (index, &(mut piece)) in
            pieces.iter().enumerate().cycle().skip(last + 1).take(pieces.len())
        {
            if piece.hidden {
                trail.extend(piece.source);
                continue;
            }
            // The loop ends with the piece that it began with, which may have been cut since.
            piece = if index == last { bridged[0] } else { piece };
            let end = bridged.len() - 1;
            let before = bridged[end];
            let ends = [before.edge.ends[1], piece.edge.ends[0]];
            if !trail.is_empty() || ends[0] != ends[1] {
                trail.splice(..0, [before.feet[1], before.source[1]]);
                trail.extend([piece.source[0], piece.feet[0]]);
                trail.dedup();
                let direct = (index != last || end > 0) && self.is_narrow(&trail);
                match direct.then(|| self.rejoined([before, piece])).flatten() {
                    Some(pair) => [bridged[end], piece] = pair,
                    None => bridged
                        .extend(self.bridge(ends, &self.anchors(&trail)).windows(2).map(line)),
                }
                trail.clear();
                piece.smooth = false;
            }
            if index == last { bridged[0] = piece } else { bridged.push(piece) }
        }
        bridged
    }

    /// Whether the band fills the pocket that a trail makes. It does if two points can run from the
    /// ends to each other and stay within twice the distance.
    fn is_narrow(&self, mut trail: &[Vector<2>]) -> bool {
        let width = |trail: &[Vector<2>]| (trail[trail.len() - 1] - trail[0]).norm_squared();
        while trail.len() > 1 && width(trail) <= 4.0 * self.distance * self.distance {
            let [later, earlier] = [&trail[1..], &trail[..trail.len() - 1]];
            trail = if width(later) < width(earlier) { later } else { earlier };
        }
        trail.len() == 1
    }

    /// Two lines or arcs cut back to where they cross beside a gap, if all that they lose is inside.
    fn rejoined(&self, pair: [Piece; 2]) -> Option<[Piece; 2]> {
        let [before, after] = pair.map(|piece| piece.edge);
        let circular = before.degree().max(after.degree()) < 3;
        let found = circular.then(|| before.crossing(&after, [1.0, 0.0], self.slack))??;
        let cut = Piece::crossed(pair, found, self.distance);
        // Each enters the disc about the other's foot there, and a circle would leave it only once.
        let inside = |end: Vector<2>, foot: Vector<2>| (end - foot).norm() <= self.distance;
        (inside(before.ends[1], cut[1].feet[0]) && inside(after.ends[0], cut[0].feet[1]))
            .then_some(cut)
    }

    /// The polyline between two points of the rim, whose feet the `anchors` link along the path.
    fn bridge(&self, [start, end]: [Vector<2>; 2], anchors: &[Vector<2>]) -> Vec<Vector<2>> {
        let (first, last) = (anchors[0], anchors[anchors.len() - 1]);
        let (middle, room) = ((first + last) / 2.0, self.distance - (last - first).norm() / 2.0);
        if anchors.len() > 2 || room < self.distance / 2.0 {
            return [&[start], anchors, &[end]].concat();
        }
        // A notch, whose tip lies in the discs about both feet, and as deep as the gap is wide.
        let depth = ((end - start).norm() / 2.0).max(8.0 * self.error);
        let tip = middle + ((start + end) / 2.0 - middle).cap_magnitude((room - depth).max(0.0));
        vec![start, tip, end]
    }

    /// Few points of a trail, its ends among them. All between two lie in the disc about the first.
    fn anchors(&self, trail: &[Vector<2>]) -> Vec<Vector<2>> {
        let mut anchors = vec![trail[0]];
        for pair in trail.windows(2) {
            let anchor = anchors[anchors.len() - 1];
            let far = pair.iter().any(|point| (point - anchor).norm() > 0.9 * self.distance);
            if far && pair[0] != anchor {
                anchors.push(pair[0]);
            }
        }
        anchors.push(trail[trail.len() - 1]);
        anchors
    }
}
