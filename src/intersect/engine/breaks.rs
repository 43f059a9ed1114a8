//! Telling the knots that shape a curve from those that could be removed.
//!
//! Only the first kind may enter a decision, or inserting a knot would change a result.

use core::f64::consts::PI;
use core::ops::Range;

use super::chain::Chain;
use super::scales::Scales;
use crate::numeric::bernstein::eval;
use crate::numeric::control::Control;
use crate::prelude::*;

impl<const D: usize> Chain<D> {
    /// For each of `pieces`, and the one after them, whether it starts at a break: a seam, a jump, a
    /// turning point, or a knot at which the polynomial changes.
    pub(super) fn breaks(&self, pieces: Range<usize>, scales: Scales) -> Vec<bool> {
        let first = pieces.start.saturating_sub(1);
        // The pieces from `smooth` on are one polynomial, and these factors put their weights on one scale.
        let (mut smooth, mut factors) = (first, vec![1.0]);
        let (mut heading, mut breaks) = (self.leg(first, 1, scales), Vec::new());
        for piece in pieces.start..=pieces.end {
            let is_break = piece == self.pieces.len() || self.is_cut(piece, 0) || {
                let turns = heading.zip(self.leg(piece, 0, scales));
                let weight = self.bezier(piece - 1).weight_at(1.0) * factors[factors.len() - 1];
                factors.push(weight / self.bezier(piece).weight_at(0.0));
                turns.is_some_and(|(back, onward)| back.dot(&onward) > 0.0)
                    || !self.is_one_polynomial(smooth, &factors, scales)
            };
            if is_break {
                (smooth, factors) = (piece, vec![1.0]);
            }
            if piece < self.pieces.len() {
                heading = self.leg(piece, 1, scales).or(heading);
            }
            breaks.push(is_break);
        }
        breaks
    }

    /// The way from one end of a piece to its first control point that lies elsewhere.
    fn leg(&self, piece: usize, end: usize, scales: Scales) -> Option<Vector<D>> {
        let bezier = self.bezier(piece);
        let from = if end == 0 { bezier.start() } else { bezier.end() };
        let mut legs =
            bezier.points().map(|point| point - from).filter(|leg| leg.amax() > scales.tie());
        if end == 0 { legs.next() } else { legs.next_back() }
    }

    /// Whether the pieces from `first` on, one for each factor, are one polynomial to rounding.
    ///
    /// The alternating sum of `n + 1` values at Chebyshev's points vanishes for degrees below `n`,
    /// and is otherwise the least error of such a fit. Symmetry can hide a knot from one `n`, not two.
    fn is_one_polynomial(&self, first: usize, factors: &[f64], scales: Scales) -> bool {
        let pieces = &self.pieces[first..first + factors.len()];
        let (start, end) =
            (pieces[0].span.range.start(), pieces[pieces.len() - 1].span.range.end());
        let degree = pieces[0].span.bezier.degree();
        let value = |offset: f64| {
            let index =
                pieces[1..].partition_point(|piece| piece.span.range.start() - start <= offset);
            let span = &pieces[index].span;
            let t = (offset - (span.range.start() - start)) / span.range.length();
            let control = eval(&span.bezier.controls, t.clamp(0.0, 1.0));
            Control { weight: span.bezier.weight_at(t.clamp(0.0, 1.0)), ..control } * factors[index]
        };
        (degree + 1..degree + 3).all(|n| {
            let (mut sum, mut weight) = (Control::<f64, D>::filled(0.0), 0.0);
            for i in 0..=n {
                let value = value((end - start) * (1.0 - (PI * i as f64 / n as f64).cos()) / 2.0);
                let share = if i == 0 || i == n { 0.5 } else { 1.0 };
                sum = sum + value * if i % 2 == 0 { share } else { -share };
                weight += value.weight * share;
            }
            let error = Vector::from(sum.coords).amax().max(sum.weight.abs());
            error <= weight * scales.rounding / 8.0
        })
    }

    /// Whether the pieces around `piece`, up to the next break on each side, are larger than `size`.
    pub(super) fn is_unbroken_beyond(&self, piece: usize, size: f64, scales: Scales) -> bool {
        let mut reach = 1;
        loop {
            let pieces = piece.saturating_sub(reach)..(piece + 1 + reach).min(self.pieces.len());
            let (breaks, own) = (self.breaks(pieces.clone(), scales), piece - pieces.start);
            let from = breaks[..=own].iter().rposition(|&is_break| is_break);
            let to = breaks[own + 1..].iter().position(|&is_break| is_break);
            let unbroken =
                pieces.start + from.unwrap_or(0)..to.map_or(pieces.end, |to| piece + 1 + to);
            let larger =
                self.pieces[unbroken].iter().map(|piece| piece.hull.size).sum::<f64>() > size;
            if larger || from.is_some() && to.is_some() {
                return larger;
            }
            reach *= 4;
        }
    }
}
