//! From pieces to vertices, and to links between them.

use super::cells::{Cells, Cut};
use super::link::Link;
use super::vertices::gather;
use super::{Arrangement, box_of};
use crate::bounds::Bounds;
use crate::intersect::{MAX_PAIRS, Search};
use crate::limits::{check_count, check_limit};
use crate::numeric::tree::BoxTree;
use crate::prelude::*;

/// A place that may become a vertex, with a parameter on each of two pieces that meet there.
#[derive(Clone, Copy)]
struct Candidate {
    point: Vector<2>,
    on: [(usize, f64); 2],
}

impl Arrangement {
    /// The vertices from left to right, and the links.
    pub(super) fn node(&self) -> Result<(Vec<Vector<2>>, Vec<Link>)> {
        let mut vertices = self.vertices()?;
        vertices.sort_unstable_by(|a, b| {
            a.point.x.total_cmp(&b.point.x).then(a.point.y.total_cmp(&b.point.y))
        });
        // The slack takes in both pieces of a crossing that went to another's vertex.
        let radius = self.scales.tolerance + self.scales.slack();
        let cells = Cells::new(vertices.iter().map(|vertex| vertex.point).collect(), radius);
        let mut starts = vec![None; self.pieces.len()];
        for (index, vertex) in vertices.iter().enumerate() {
            if let [(piece, 0.0), _] = vertex.on {
                starts[piece] = Some(index);
            }
        }
        let start = |piece: usize| {
            starts[piece]
                .unwrap_or_else(|| cells.nearest(&self.pieces[piece].span.bezier.start()).0)
        };
        let starts: Vec<_> = (0..self.pieces.len()).map(start).collect();

        let (mut links, mut cuts) =
            (Vec::<Link>::with_capacity(self.pieces.len() + vertices.len()), Vec::new());
        let (mut last, mut u) = (None::<usize>, 0.0);
        for (index, (piece, origin)) in self.pieces.iter().zip(&self.origins).enumerate() {
            let (span, ends) = (&piece.span, [starts[index], starts[origin.next]]);
            if index == 0 || self.origins[index - 1].source != origin.source {
                (last, u) = (None, span.range.start());
            }
            // A piece within one cell leaves its parameters to a neighbour on its curve, so that what
            // is cut from that curve later has no holes.
            if ends[0] == ends[1] {
                if let Some(last) = last {
                    u = span.range.end();
                    links[last].extend(u);
                }
                continue;
            }
            let known =
                |vertex: usize| vertices[vertex].on.iter().find(|on| on.0 == index).map(|on| on.1);
            cells.follow(&span.bezier, ends, known, &mut cuts);
            for pair in cuts.windows(2) {
                let [from, to]: [Cut; 2] = [pair[0], pair[1]];
                let range = [core::mem::replace(&mut u, span.range.at(to.t)), u];
                links.push(Link::new(
                    &span.bezier,
                    index,
                    origin.operand,
                    [from.vertex, to.vertex],
                    [from.t, to.t],
                    range,
                ));
            }
            check_count("number of intersections", links.len())?;
            last = Some(links.len() - 1);
        }
        Ok((cells.into_vertices(), links))
    }

    /// Places that are apart, and near which lie all starts of pieces and all their meetings.
    fn vertices(&self) -> Result<Vec<Candidate>> {
        let bezier = |piece: usize| &self.pieces[piece].span.bezier;
        let start =
            |piece: usize| Candidate { point: bezier(piece).start(), on: [(piece, 0.0); 2] };
        let gathered = |candidates: &mut Vec<Candidate>| {
            let points: Vec<_> = candidates.iter().map(|candidate| candidate.point).collect();
            let leaders = gather(&points, self.scales.tolerance);
            let mut leads = leaders.iter().enumerate().map(|(index, &leader)| index == leader);
            candidates.retain(|_| leads.next() == Some(true));
            leaders
        };
        let mut candidates: Vec<_> = (0..self.pieces.len()).map(start).collect();
        let leaders = gathered(&mut candidates);

        // Whatever a piece meets that stays near one vertex is near that vertex too.
        let long: Vec<_> = (0..leaders.len())
            .filter(|&piece| leaders[piece] != leaders[self.origins[piece].next])
            .collect();
        let boxes: Vec<_> = long
            .iter()
            .map(|&piece| box_of([bezier(piece).start(), bezier(piece).end()]))
            .collect();
        let (mut search, mut searched, joints) = (Search::new(self.scales), 0, candidates.len());
        if !long.is_empty() {
            BoxTree::new(&boxes, 2).pairs(None, 0.0, |i, j| {
                searched += 1;
                check_limit("number of pairs of spans to intersect", searched, MAX_PAIRS)?;
                if !only_abut(&boxes[i], &boxes[j], self.scales.slack()) {
                    let [a, b] = [long[i.min(j)], long[i.max(j)]];
                    search.each_meeting([&self.pieces[a], &self.pieces[b]], &mut |[t, s]| {
                        candidates
                            .push(Candidate { point: bezier(a).eval(t), on: [(a, t), (b, s)] });
                    })?;
                }
                check_count("number of intersections", candidates.len())
            })?;
        }
        if candidates.len() > joints {
            gathered(&mut candidates);
        }
        Ok(candidates)
    }
}

/// Whether one box lies to one side of the other, but for `slack`. Monotone pieces in such boxes
/// meet only where one of them ends, as neighbours in a contour do, and there is a vertex already.
#[inline]
fn only_abut(a: &Bounds<f64, 2>, b: &Bounds<f64, 2>, slack: f64) -> bool {
    (0..2).any(|axis| a.max[axis] <= b.min[axis] + slack || b.max[axis] <= a.min[axis] + slack)
}
