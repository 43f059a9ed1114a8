//! Chords in place of pieces that are shorter than the tolerance.
//!
//! Such a piece is in reach of many on the other chain, and the number of pairs would grow with the
//! tolerance. Chords a few tolerances long, within the slack of the pieces, have the same clusters
//! and few neighbours. Whatever is reported is located on the pieces again.

use alloc::boxed::Box;
use core::ops::Range;

use super::chain::{Chain, Piece, Place};
use super::hull::Hull;
use super::scales::Scales;
use crate::curve::Span;
use crate::numeric::bezier::{Bezier, segment_distance_squared};
use crate::numeric::control::Control;
use crate::numeric::storage::Controls;
use crate::prelude::*;

pub(crate) struct Outline<const D: usize> {
    pub chain: Chain<D>,
    /// The first of the pieces that each of these stands for, and then the number of all.
    starts: Vec<usize>,
}

impl<const D: usize> Outline<D> {
    /// Nothing unless two short pieces follow each other.
    #[inline]
    pub fn new(chain: &Chain<D>, scales: Scales) -> Option<Box<Self>> {
        let short = |a: &Piece<D>, b: &Piece<D>| {
            a.hull.size <= scales.reach() && b.hull.size <= scales.reach() && b.linked
        };
        chain.pieces.windows(2).any(|pair| short(&pair[0], &pair[1])).then(|| {
            let mut outline = Box::new(Self { chain: Chain::default(), starts: vec![0] });
            chain.pieces.chunk_by(short).for_each(|row| outline.add(row, scales));
            outline
        })
    }

    fn add(&mut self, row: &[Piece<D>], scales: Scales) {
        let first = &row[0];
        let ends = [first.span.bezier.start(), row[row.len() - 1].span.bezier.end()];
        let (chord, slack) = (ends[1] - ends[0], scales.slack());
        let mut points = row.iter().flat_map(|piece| piece.span.bezier.points());
        if row.len() == 1 {
            self.chain.push(&first.span, first.hull);
        } else if chord.norm() <= 2.0 * scales.radius()
            && points
                .all(|point| segment_distance_squared(&(point - ends[0]), &chord) <= slack * slack)
        {
            let controls: Controls<D> =
                ends.iter().map(|&end| Control::new(end.into(), 1.0)).collect();
            let bezier = Bezier { controls, rational: false };
            let hull = Hull::new(&bezier, scales);
            self.chain
                .push(&Span { index: first.span.index, range: first.span.range, bezier }, hull);
        } else {
            let (before, after) = row.split_at(row.len() / 2);
            self.add(before, scales);
            return self.add(after, scales);
        }
        let index = self.starts.len() - 1;
        self.chain.pieces[index].linked = first.linked;
        self.starts.push(self.starts[index] + row.len());
    }
}

impl<const D: usize> Chain<D> {
    /// The chain that is searched: the outline, or else this one.
    #[inline]
    pub fn outlined(&self) -> &Self {
        self.outline.as_ref().map_or(self, |outline| &outline.chain)
    }

    /// The pieces that one of the outline stands for.
    pub fn under(&self, piece: usize) -> Range<usize> {
        match &self.outline {
            Some(outline) => outline.starts[piece]..outline.starts[piece + 1],
            None => piece..piece + 1,
        }
    }

    /// The place on this chain for one on the outline.
    pub fn refine(&self, place: Place) -> Place {
        let pieces = self.under(place.piece);
        if pieces.len() == 1 || place.t == 0.0 {
            return Place { piece: pieces.start, ..place };
        } else if place.t == 1.0 {
            return Place { piece: pieces.end - 1, ..place };
        }
        let point = self.outlined().point(place);
        let mut best = (Place::at_end(pieces.start, 0), f64::INFINITY);
        let guess = pieces.start + (place.t * pieces.len() as f64) as usize;
        for piece in (guess..pieces.end).chain((pieces.start..guess).rev()) {
            self.improve(&mut best, &point, piece, [0.0, 1.0]);
        }
        best.0
    }
}
