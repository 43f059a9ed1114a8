//! From lengths to parameters and back.

use super::length::{Sum, bezier_length, measure_pieces};
use super::polyline::Polyline;
use crate::curve::{Curve, Span};
use crate::knots::Buckets;
use crate::limits::{check_count, check_positive};
use crate::numeric::frame::LocalFrame;
use crate::numeric::roots::solve;
use crate::prelude::*;

/// A copy of a curve with its running length, from [`Curve::length_table`].
///
/// Each query takes logarithmic time at worst, and keeps to the tolerance of the table.
///
/// ```
/// let table = deboor::Curve2::circle([0.0, 0.0], 1.0)?.length_table(1e-9)?;
/// let u = table.parameter_at(1.0)?;
/// assert!((table.length_at(u)? - 1.0).abs() < 2e-9);
/// # Ok::<(), deboor::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct LengthTable<T: Real, const D: usize> {
    curve: Curve<T, D>,
    frame: LocalFrame<D>,
    pieces: Vec<Piece>,
    /// The length before each piece and then the whole, and an index of them.
    lengths: Vec<f64>,
    index: Buckets,
    /// The length and a third of the tolerance, in local units. The table, the part of a piece
    /// and the search for a parameter each have such a third.
    total: f64,
    budget: f64,
}

/// A part of a span that one quadrature rule measures.
#[derive(Clone, Copy, Debug)]
struct Piece {
    span: usize,
    range: [f64; 2],
}

/// # Travelling by length
impl<T: Real, const D: usize> Curve<T, D> {
    /// A table for repeated conversions between parameters and lengths, each within `tolerance`.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless the tolerance is finite and positive.
    pub fn length_table(&self, tolerance: T) -> Result<LengthTable<T, D>> {
        let frame = self.local_frame();
        let budget = frame.local_distance(check_positive("tolerance", tolerance)?) / 3.0;
        let per_span = budget / self.basis().spans().count() as f64;
        let (mut pieces, mut lengths, mut total) = (Vec::new(), vec![0.0], Sum::default());
        for span in self.spans(&frame) {
            measure_pieces(&span.bezier, [0.0, 1.0], per_span, &mut |range, length| {
                pieces.push(Piece { span: span.index, range });
                total.add(length);
                lengths.push(total.value.max(lengths[lengths.len() - 1]));
            });
        }
        let total = lengths[pieces.len()];
        let index = if total > f64::EPSILON {
            Buckets::new(&lengths, pieces.len())
        } else {
            Buckets::default()
        };
        Ok(LengthTable { curve: self.clone(), frame, pieces, lengths, index, total, budget })
    }

    /// The parameter at a `length` from the start; see [`LengthTable::parameter_at`].
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for the length or the tolerance.
    pub fn parameter_at_length(&self, length: T, tolerance: T) -> Result<T> {
        self.length_table(tolerance)?.parameter_at(length)
    }

    /// `count` points evenly spaced along the curve; see [`LengthTable::sample`].
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for the tolerance, or [`Error::LimitExceeded`].
    pub fn sample_by_length(&self, count: usize, tolerance: T) -> Result<Polyline<T, D>> {
        self.length_table(tolerance)?.sample(count)
    }
}

impl<T: Real, const D: usize> LengthTable<T, D> {
    /// The length of the whole curve.
    pub fn length(&self) -> T {
        T::of(self.total * self.frame.unit)
    }

    /// The length from the curve's start to `u`.
    ///
    /// # Errors
    /// [`Error::OutsideDomain`].
    pub fn length_at(&self, u: T) -> Result<T> {
        self.curve.domain().check(None, u)?;
        if u == self.curve.domain().end() {
            return Ok(self.length());
        }
        let span = self.curve.span(self.curve.basis().span(u), &self.frame);
        let t = span.fraction(u);
        let begun =
            self.pieces.partition_point(|piece| (piece.span, piece.range[0]) <= (span.index, t));
        let length = self.length_within(&span, begun - 1, t);
        Ok(T::of(length.min(self.total) * self.frame.unit))
    }

    /// The parameter at a `length` from the curve's start.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for a length that is negative, or beyond the curve's by more than
    /// the tolerance.
    pub fn parameter_at(&self, length: T) -> Result<T> {
        let local = length.wide() / self.frame.unit;
        // The caller's own measure of the length may be off by the tolerance too.
        if !(local >= 0.0 && local <= self.total * (1.0 + 16.0 * T::PRECISION) + 4.0 * self.budget)
        {
            return Err(Error::InvalidArgument {
                what: "length",
                value: length.wide(),
                expected: "between 0 and the curve's length",
                limit: Some(self.length().wide()),
            });
        }
        Ok(self
            .locate(if length >= self.length() && local > 0.0 { f64::INFINITY } else { local })
            .1)
    }

    /// The point at a `length` from the curve's start.
    ///
    /// # Errors
    /// As [`parameter_at`](Self::parameter_at).
    pub fn point_at(&self, length: T) -> Result<Point<T, D>> {
        Ok(self.curve.point_at(self.parameter_at(length)?))
    }

    pub(super) fn curve(&self) -> &Curve<T, D> {
        &self.curve
    }

    /// `count` points evenly spaced along the curve, both ends included. One point is the start.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`].
    pub fn sample(&self, count: usize) -> Result<Polyline<T, D>> {
        check_count("number of points", count)?;
        let (mut polyline, steps) = (Polyline::with_capacity(count), count.max(2) - 1);
        let mut last = (self.pieces[0].span, self.curve.domain().start());
        for i in 0..count {
            let found = self.locate(if i == steps {
                f64::INFINITY
            } else {
                self.total * i as f64 / steps as f64
            });
            // Steps below the tolerance must still not go backwards.
            last = if found.1 < last.1 { last } else { found };
            polyline.push(last.1, self.curve.point_on(last.0, last.1));
        }
        Ok(polyline)
    }

    /// The span and the parameter at a local length.
    fn locate(&self, length: f64) -> (usize, T) {
        if length <= 0.0 {
            return (self.pieces[0].span, self.curve.domain().start());
        } else if length >= self.total {
            return (self.pieces[self.pieces.len() - 1].span, self.curve.domain().end());
        }
        let index = self.index.count_up_to::<f64, 2>(&self.lengths, length) - 1;
        let (piece, [before, after]) =
            (&self.pieces[index], [self.lengths[index], self.lengths[index + 1]]);
        let span = self.curve.span(piece.span, &self.frame);
        let [start, end] = piece.range;
        let guess = start + (end - start) * (length - before) / (after - before);
        let excess =
            |t| [self.length_within(&span, index, t) - length, span.bezier.jet::<2>(t)[1].norm()];
        let t = if guess == start { start } else { solve(excess, piece.range, guess, self.budget) };
        (piece.span, span.parameter(t))
    }

    /// The local length from the curve's start to a `t` on the piece `index`.
    fn length_within(&self, span: &Span<D>, index: usize, t: f64) -> f64 {
        let piece = &self.pieces[index];
        let rest = (t > piece.range[0])
            .then(|| bezier_length(&span.bezier.part(piece.range[0], t), self.budget));
        self.lengths[index] + rest.unwrap_or(0.0)
    }
}
