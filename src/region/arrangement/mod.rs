//! The one place that decides topology, for Booleans and offsets alike. The documentation of
//! [`region`](crate::region) gives the method and its words. Everything here is in a local frame.

mod cells;
mod link;
mod loops;
mod noding;
mod sweep;
mod vertices;

pub(super) use loops::{Loop, Run};

use crate::bounds::Bounds;
use crate::curve::Span;
use crate::intersect::{Piece, Scales};
use crate::limits::check_count;
use crate::numeric::bernstein::Coefficients;
use crate::numeric::bezier::component;
use crate::numeric::roots::each_root;
use crate::prelude::*;

/// How often the contours of each operand run around a point.
pub(super) type Windings = [i32; 2];

/// Closed rows of monotone pieces.
pub(super) struct Arrangement {
    /// Its tolerance is the distance between vertices.
    scales: Scales,
    pieces: Vec<Piece<2>>,
    origins: Vec<Origin>,
    /// The first piece of the row that is being added.
    open: usize,
}

#[derive(Clone, Copy)]
struct Origin {
    /// The input curve, whose parameters the piece's range holds.
    source: usize,
    operand: usize,
    /// The piece that starts where this one ends.
    next: usize,
}

impl Arrangement {
    pub fn new(tolerance: f64, rounding: f64, spans: usize) -> Self {
        // Two ends that meet at a vertex are then at most half the tolerance apart.
        let scales = Scales { tolerance: tolerance / 4.0, rounding, reported: tolerance };
        Self {
            scales,
            pieces: Vec::with_capacity(2 * spans),
            origins: Vec::with_capacity(2 * spans),
            open: 0,
        }
    }

    /// Adds the next span of a closed row.
    pub fn add(&mut self, span: Span<2>, source: usize, operand: usize) -> Result<()> {
        let mut cuts = Coefficients::new();
        if span.bezier.outruns(self.scales.slack()) {
            let middle = span.bezier.middle();
            self.add(span.part(0.0, middle), source, operand)?;
            return self.add(span.part(middle, 1.0), source, operand);
        } else if span.bezier.degree() > 1 {
            let hodograph = span.bezier.hodograph();
            (0..2).for_each(|axis| each_root(&component(&hodograph, axis), &mut |t| cuts.push(t)));
            cuts.sort_unstable_by(f64::total_cmp);
        }
        let mut push = |span: Span<2>| {
            self.pieces.push(Piece::new(span, self.scales));
            self.origins.push(Origin { source, operand, next: self.pieces.len() });
        };
        let mut from = 0.0;
        cuts.iter().for_each(|&to| push(span.part(core::mem::replace(&mut from, to), to)));
        push(if cuts.is_empty() { span } else { span.part(from, 1.0) });
        check_count("number of monotone pieces", self.pieces.len())
    }

    /// Ends the row, which has at least one span.
    pub fn close(&mut self) {
        let last = self.origins.len() - 1;
        self.origins[last].next = core::mem::replace(&mut self.open, last + 1);
    }

    /// The loops around the area whose windings `inside` accepts: each outer one, then its holes.
    pub fn boundary(&self, inside: &dyn Fn(Windings) -> bool) -> Result<Vec<Loop>> {
        let (vertices, links) = self.node()?;
        Ok(self
            .loops(&vertices, &sweep::sweep(&self.pieces, self.scales, &vertices, links, inside)))
    }
}

/// The box of a monotone curve is that of its ends.
#[inline]
fn box_of([a, b]: [Vector<2>; 2]) -> Bounds<f64, 2> {
    Bounds::at(a.into()).union(&Bounds::at(b.into()))
}
