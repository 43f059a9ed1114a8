//! Leaving out what lies inside a band that is all within the distance of some paths.
//!
//! A piece inside the disc about any point of a path is no part of the outline. Cutting such pieces
//! away spares the arrangement their crossings, whose number would grow with the square of the
//! distance. Each gap is then bridged by a way that could slide onto the path without leaving the
//! band, as the missing pieces could. So outside the band the winding numbers stay as they were,
//! and across its outline they still change by one. Deep inside they may drop to zero, which makes
//! *false* contours; those are nearer to the paths than the distance, and are told by that.

use core::iter;

use super::edge::Edge;
use super::path::{Leg, Path};
use super::rim::Piece;
use super::scale::Scale;
use crate::bounds::Bounds;
use crate::numeric::bernstein::product;
use crate::numeric::bezier::{Bezier, Vectors};
use crate::numeric::roots::roots;
use crate::numeric::tree::BoxTree;
use crate::prelude::*;

/// One end of a piece is cut back by at most this many discs.
const MAX_CUTS: usize = 12;

/// All paths are searched only for a disc that holds a point within this share of the distance. To
/// prove that none holds it at all takes ever longer as the distance grows, and a piece that is
/// wrongly kept only costs time.
const DEEP: f64 = 15.0 / 16.0;

pub(super) struct Pruner {
    spans: Vec<Bezier<2>>,
    tree: BoxTree<2>,
    pub distance: f64,
    /// How nearly two pieces must meet to cross.
    pub slack: f64,
    /// How far a piece of the outline may be from its true place.
    pub error: f64,
    /// The center of the last disc that hid something. It often hides much.
    recent: Vector<2>,
    /// The piece near whose source such a center was last found.
    lead: usize,
}

impl Pruner {
    /// The pruner for one or more paths.
    pub fn new(paths: &[Path], scale: &Scale, error: f64) -> Self {
        let (distance, slack) = (scale.distance, scale.exactness() / 64.0);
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
        Self {
            tree: BoxTree::new(&boxes, 1),
            spans,
            distance,
            slack,
            error,
            recent: paths[0].ends[0],
            lead: 0,
        }
    }

    /// Whether a point of a contour shows that to be false.
    pub fn is_deep(&self, point: &Vector<2>) -> bool {
        let radius = self.distance - 1.5 * self.error;
        self.search(point, radius, |span| span.nearest(point).0).is_some()
    }

    /// A point of the paths within `radius` of `point`, among those at the `foot` of each span.
    fn search(
        &self,
        point: &Vector<2>,
        radius: f64,
        foot: impl Fn(&Bezier<2>) -> f64,
    ) -> Option<Vector<2>> {
        let (limit, mut found) = (radius * radius.max(0.0), None);
        self.tree.nearest(point, |index| {
            let center = self.spans[index].eval(foot(&self.spans[index]));
            found = found.or(((center - point).norm_squared() < limit).then_some(center));
            if found.is_some() { 0.0 } else { limit }
        });
        found
    }

    /// A point of the paths within `radius` of a `point` of the piece `index`, if one is readily found.
    /// The `sources` of the pieces beside it are tried at growing steps, and then those beside the best.
    fn center(
        &mut self,
        point: &Vector<2>,
        radius: f64,
        sources: &[[Vector<2>; 2]],
        mut index: usize,
    ) -> Option<Vector<2>> {
        let (count, square) = (sources.len(), |center: &Vector<2>| (center - point).norm_squared());
        let within = |center: &Vector<2>| square(center) < radius * radius.max(0.0);
        if within(&self.recent) {
            return Some(self.recent);
        }
        let (mut least, mut stride) = (f64::INFINITY, count / 2);
        for _ in 0..2 {
            let (from, reach) = (index, stride);
            for forwards in [true, false] {
                let steps = iter::successors(Some(1), |step| Some(step + 1 + step / 3));
                for step in steps.take_while(|&step| step <= reach) {
                    let other = from + if forwards { step } else { count - step };
                    let other = if other < count { other } else { other - count };
                    let found = square(&sources[other][1]);
                    if found < least {
                        (least, index, stride) = (found, other, step / 3);
                    } else if found > 9.0 * radius * radius {
                        break;
                    }
                }
            }
        }
        let over = |[start, end]: [Vector<2>; 2]| {
            let chord = end - start;
            ((point - start).dot(&chord) / chord.norm_squared().max(f64::MIN_POSITIVE))
                .clamp(0.0, 1.0)
        };
        let beside = |index: usize| {
            let others = (index + 2 * count - 2..index + 2 * count + 3).map(|other| other % count);
            let feet = others.map(|i| (sources[i][0].lerp(&sources[i][1], over(sources[i])), i));
            feet.filter(|foot| within(&foot.0)).min_by(|a, b| square(&a.0).total_cmp(&square(&b.0)))
        };
        if let Some((center, lead)) = beside(index).or_else(|| beside(self.lead)) {
            self.lead = lead;
            return Some(center);
        }
        // Any point of a span will do, and that over the foot on its chord is a near one.
        self.search(point, DEEP * radius, |span| over([span.start(), span.end()]))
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
        // Stretches of the path: all of a straight one, and the end of any other.
        let source = |piece: &Piece| {
            if piece.edge.is_line() && !piece.hidden { piece.source } else { [piece.source[1]; 2] }
        };
        let sources: Vec<_> = pieces.iter().map(source).collect();
        while let Some((index, end)) = pending.pop() {
            let piece = &mut pieces[index];
            if piece.direct && !piece.hidden && !self.cut_back(piece, end, &sources, index) {
                piece.hidden = true;
                pending.push((neighbour(index, 1 - end), end));
            }
        }
    }

    /// Trims one end of a piece until it is near the outline, and tells whether any of it is left.
    fn cut_back(
        &mut self,
        piece: &mut Piece,
        end: usize,
        sources: &[[Vector<2>; 2]],
        index: usize,
    ) -> bool {
        // What stays reaches into the band by more than its error, and so crosses the outline.
        let radius = self.distance - 2.0 * self.error;
        for _ in 0..MAX_CUTS {
            let Some(center) =
                self.center(&piece.edge.ends[end], radius - self.error, sources, index)
            else {
                break;
            };
            self.recent = center;
            if piece
                .edge
                .hull()
                .iter()
                .all(|point| (point - center).norm_squared() <= radius * radius)
            {
                return false;
            }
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
}
