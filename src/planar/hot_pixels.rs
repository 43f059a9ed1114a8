//! The hot pixel of a vertex: the points within a radius of it, to which no other vertex is nearer.
//!
//! Hot pixels are convex and do not overlap, and all crossings lie in them. Shrinking each to its
//! vertex deforms the plane without tearing it, so what is left of the pieces does not cross.

use core::cell::OnceCell;

use super::pieces::{Monotone, box_of};
use crate::bounds::Bounds;
use crate::numeric::tree::BoxTree;
use crate::prelude::*;

/// Up to this many pixels in a piece's range of x, looking at each is quicker than the tree.
const FEW_IN_COLUMN: usize = 64;

/// A part of a piece whose box holds more pixels than this is halved, to leave out those far from it.
const FEW_IN_BOX: usize = 16;

/// A piece is in a pixel at its parameter `t`.
#[derive(Clone, Copy)]
pub(super) struct Cut {
    pub t: f64,
    pub pixel: usize,
}

pub(super) struct HotPixels {
    /// From left to right.
    centers: Vec<Vector<2>>,
    tree: OnceCell<BoxTree<2>>,
    radius: f64,
}

/// A parameter, and the pixel in which the piece is there, if any.
type Sample = (f64, Option<usize>);

impl HotPixels {
    pub fn new(centers: Vec<Vector<2>>, radius: f64) -> Self {
        Self { centers, tree: OnceCell::new(), radius }
    }

    fn tree(&self) -> &BoxTree<2> {
        self.tree.get_or_init(|| {
            let boxes = self.centers.iter().map(|&center| Bounds::at(center.into()));
            BoxTree::new(&boxes.collect::<Vec<_>>(), 1)
        })
    }

    /// The pixel whose center is nearest to `point`, and its squared distance.
    pub fn nearest(&self, point: &Vector<2>) -> (usize, f64) {
        let mut best = (0, f64::INFINITY);
        self.tree().nearest(point, |pixel| {
            best = (pixel, (self.centers[pixel] - point).norm_squared());
            best.1
        });
        best
    }

    /// Puts into `cuts` the pixels through which a piece passes, from that of its start to that of
    /// its end. Its parameter at some is `known`.
    pub fn follow(
        &self,
        piece: Monotone,
        ends: [usize; 2],
        known: impl Fn(usize) -> Option<f64>,
        cuts: &mut Vec<Cut>,
    ) {
        cuts.clear();
        cuts.push(Cut { t: 0.0, pixel: ends[0] });
        self.near(piece, ends, |pixel| {
            if !ends.contains(&pixel) {
                let t = known(pixel).or_else(|| piece.passing(&self.centers[pixel], self.radius));
                cuts.extend(t.map(|t| Cut { t, pixel }));
            }
        });
        cuts[1..].sort_unstable_by(|a, b| a.t.total_cmp(&b.t));
        cuts.push(Cut { t: 1.0, pixel: ends[1] });
        let overlap = |pair: &[Cut]| {
            (self.centers[pair[0].pixel] - self.centers[pair[1].pixel]).amax() <= 2.0 * self.radius
        };
        if cuts.len() > 2 && cuts.windows(2).any(overlap) {
            self.disentangle(piece, cuts);
        }
    }

    /// Visits once each pixel that a piece may pass, as it does those of its `ends`.
    fn near(&self, piece: Monotone, ends: [usize; 2], visit: impl FnMut(usize)) {
        let bounds = piece.bounds();
        let (first, last) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
        let before = self.centers[..first].iter().rev().take(FEW_IN_COLUMN);
        let before = before.take_while(|center| center.x >= bounds.min.x - self.radius).count();
        let after = self.centers[last + 1..].iter().take(FEW_IN_COLUMN);
        let after = after.take_while(|center| center.x <= bounds.max.x + self.radius).count();
        let column = first - before..last + 1 + after;
        if column.len() <= FEW_IN_COLUMN {
            let heights = bounds.min.y - self.radius..=bounds.max.y + self.radius;
            return column
                .filter(|&pixel| heights.contains(&self.centers[pixel].y))
                .for_each(visit);
        }
        let mut found = Vec::new();
        self.along(piece, [0.0, 1.0], &mut found);
        found.sort_unstable();
        found.dedup();
        found.into_iter().for_each(visit);
    }

    /// Adds the pixels near the boxes of some parts of a piece, which cover a range of it.
    fn along(&self, piece: Monotone, [from, to]: [f64; 2], found: &mut Vec<usize>) {
        let bounds = box_of([piece.eval(from), piece.eval(to)]);
        let (middle, known) = (from.midpoint(to), found.len());
        let is_tight = bounds.size().min() <= self.radius || middle == from || middle == to;
        let complete = self.tree().near_while(&bounds, self.radius, |pixel| {
            found.push(pixel);
            is_tight || found.len() - known <= FEW_IN_BOX
        });
        if !complete {
            found.truncate(known);
            self.along(piece, [from, middle], found);
            self.along(piece, [middle, to], found);
        }
    }

    /// Where discs overlap, a piece's foot for one vertex may lie in the pixel of another.
    #[cold]
    fn disentangle(&self, piece: Monotone, cuts: &mut Vec<Cut>) {
        let last = cuts[cuts.len() - 1];
        let mut behind = (0.0, Some(cuts[0].pixel));
        let mut samples = Vec::new();
        let inner = cuts[1..cuts.len() - 1].iter().map(|cut| self.sample(piece, cut.t));
        for ahead in inner.chain([(1.0, Some(last.pixel))]) {
            self.bisect(piece, behind, ahead, &mut samples);
            samples.push(ahead);
            behind = ahead;
        }
        cuts.truncate(1);
        for (t, pixel) in samples.into_iter().filter_map(|(t, pixel)| Some((t, pixel?))) {
            let distance = |t: f64| (piece.eval(t) - self.centers[pixel]).norm_squared();
            match &mut cuts[..] {
                [.., own] if own.pixel != pixel => cuts.push(Cut { t, pixel }),
                [_, .., own] if distance(t) < distance(own.t) => own.t = t,
                _ => {}
            }
        }
        cuts.pop();
        cuts.push(last);
    }

    fn sample(&self, piece: Monotone, t: f64) -> Sample {
        let (pixel, squared) = self.nearest(&piece.eval(t));
        (t, (squared <= self.radius * self.radius).then_some(pixel))
    }

    /// Adds samples between two, in order, until each change of pixel is located to rounding.
    fn bisect(&self, piece: Monotone, from: Sample, to: Sample, samples: &mut Vec<Sample>) {
        if from.1 != to.1 && to.0 - from.0 > f64::EPSILON {
            let middle = self.sample(piece, from.0.midpoint(to.0));
            self.bisect(piece, from, middle, samples);
            samples.push(middle);
            self.bisect(piece, middle, to, samples);
        }
    }
}
