//! Leaving out what lies inside a band that is all within the distance of some paths.
//!
//! A piece inside the disc about any point of a path is no part of the outline. Cutting such pieces
//! away spares the arrangement their crossings, whose number would grow with the square of the
//! distance. Each gap is then bridged by a way that could slide onto the path without leaving the
//! band, as the missing pieces could. So outside the band the winding numbers stay as they were,
//! and across its outline they still change by one. Deep inside they may drop to zero, which makes
//! *false* contours; those are nearer to the paths than the distance, and are told by that.

use smallvec::SmallVec;

use super::edge::Edge;
use super::path::{Leg, Path};
use super::rim::Piece;
use crate::bounds::Bounds;
use crate::numeric::bernstein::product;
use crate::numeric::bezier::{Bezier, Vectors};
use crate::numeric::roots::roots;
use crate::numeric::tree::BoxTree;
use crate::prelude::*;

/// One end of a piece is cut back by at most this many discs.
const MAX_CUTS: usize = 12;

/// The points of the paths that last hid something are tried first, since they hide much.
const REMEMBERED: usize = 4;

pub(super) struct Pruner {
    spans: Vec<Bezier<2>>,
    tree: BoxTree<2>,
    distance: f64,
    /// How far a piece of the outline may be from its true place.
    error: f64,
    recent: SmallVec<[Vector<2>; REMEMBERED]>,
}

impl Pruner {
    /// The pruner for one or more paths.
    pub fn new(paths: &[Path], distance: f64, error: f64) -> Self {
        let mut spans = Vec::new();
        for path in paths {
            for leg in &path.legs {
                match leg {
                    Leg::Circular(edge, _) => spans.push(edge.bezier()),
                    Leg::Curved(curved) => spans.extend_from_slice(curved),
                }
            }
            if path.legs.is_empty() {
                spans.push(Edge::line(path.ends[0], path.ends[1]).bezier());
            }
        }
        let boxes: Vec<Bounds<f64, 2>> = spans.iter().map(Bezier::bounds).collect();
        Self { tree: BoxTree::new(&boxes, 1), spans, distance, error, recent: SmallVec::new() }
    }

    /// Whether a point of a contour shows that to be false.
    pub fn is_deep(&mut self, point: &Vector<2>) -> bool {
        self.center_within(point, self.distance - 1.5 * self.error).is_some()
    }

    /// A point of the paths that is nearer to `point` than `radius`, if there is one.
    fn center_within(&mut self, point: &Vector<2>, radius: f64) -> Option<Vector<2>> {
        let (mut least, mut found) = (radius * radius.max(0.0), None);
        if let Some(index) =
            self.recent.iter().position(|center| (center - point).norm_squared() < least)
        {
            self.recent[..=index].rotate_right(1);
            return Some(self.recent[0]);
        }
        self.tree.nearest(point, |index| {
            let span = &self.spans[index];
            let (t, square) = span.nearest(point);
            if square < least {
                (least, found) = (square, Some(span.eval(t)));
            }
            least
        });
        self.recent.truncate(REMEMBERED - usize::from(found.is_some()));
        self.recent.insert_many(0, found);
        found
    }

    /// Hides and trims pieces, outward from each gap of a loop for as long as they are inside.
    pub fn prune(&mut self, pieces: &mut [Piece]) {
        let count = pieces.len();
        let neighbour = |index: usize, end: usize| (index + count - 1 + 2 * end) % count;
        let mut pending = Vec::new();
        for index in (0..count).rev() {
            for end in [1, 0] {
                let other = &pieces[neighbour(index, end)];
                if other.hidden || other.edge.ends[1 - end] != pieces[index].edge.ends[end] {
                    pending.push((index, end));
                }
            }
        }
        while let Some((index, end)) = pending.pop() {
            let piece = &mut pieces[index];
            if piece.direct && !piece.hidden && !self.cut_back(piece, end) {
                piece.hidden = true;
                pending.push((neighbour(index, 1 - end), end));
            }
        }
    }

    /// Trims one end of a piece until it is near the outline, and tells whether any of it is left.
    fn cut_back(&mut self, piece: &mut Piece, end: usize) -> bool {
        // What stays reaches into the band by more than its error, and so crosses the outline.
        let radius = self.distance - 2.0 * self.error;
        for _ in 0..MAX_CUTS {
            let Some(center) = self.center_within(&piece.edge.ends[end], radius - self.error)
            else {
                break;
            };
            let bezier = piece.edge.bezier();
            let offsets: Vectors<2> = bezier
                .controls
                .iter()
                .map(|c| Vector::from(c.coords) - center * c.weight)
                .collect();
            let (mut outside, weights) =
                (product(&offsets, &offsets, |a, b| a.dot(&b)), bezier.weights());
            let squares = product(&weights, &weights, |a, b| a * b);
            outside
                .iter_mut()
                .zip(squares)
                .for_each(|(value, square)| *value -= radius * radius * square);
            match (&roots(&outside)[..], end) {
                ([], _) => return false,
                (&[first, ..], 0) => piece.trim([first, 1.0], self.distance),
                (&[.., last], _) => piece.trim([0.0, last], self.distance),
            }
        }
        true
    }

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
        let (mut before, mut trail) = (&pieces[last], Vec::new());
        for piece in pieces[last + 1..].iter().chain(&pieces[..=last]) {
            if piece.hidden {
                trail.extend(piece.source);
                continue;
            }
            let ends = [before.edge.ends[1], piece.edge.ends[0]];
            let whole = trail.is_empty() && ends[0] == ends[1];
            if !whole {
                trail.splice(..0, [before.feet[1], before.source[1]]);
                trail.extend([piece.source[0], piece.feet[0]]);
                bridged.extend(self.bridge(ends, &trail).windows(2).map(line));
                trail.clear();
            }
            bridged.push(Piece { smooth: piece.smooth && whole, ..*piece });
            before = piece;
        }
        bridged
    }

    /// The polyline between two points of the rim, whose feet the `trail` links along the path.
    fn bridge(&self, [start, end]: [Vector<2>; 2], trail: &[Vector<2>]) -> Vec<Vector<2>> {
        let anchors = self.anchors(trail);
        let (first, last) = (anchors[0], anchors[anchors.len() - 1]);
        let (middle, room) = ((first + last) / 2.0, self.distance - (last - first).norm() / 2.0);
        if anchors.len() > 2 || room < self.distance / 2.0 {
            return [&[start], &anchors[..], &[end]].concat();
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
