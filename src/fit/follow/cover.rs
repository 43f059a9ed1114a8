//! The search for long pieces, one after the other.
//!
//! A piece's error grows as a known power of its length, so each attempt predicts the length that
//! would just fit. Attempts that passed and failed bracket it, in case the law does not hold.

use crate::limits::{MAX_COUNT, check_limit};
use crate::prelude::*;

/// The most pieces of one shape.
const MAX_PIECES: usize = MAX_COUNT / 8;

/// After each time this many pieces, their pace tells whether the rest would be too many.
const WINDOW: usize = 1 << 14;

/// What matters more.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Effort {
    /// Time: the first piece that fits is taken.
    Quick,
    /// Few pieces: each is within about 2% of the longest that fits.
    Thorough,
}

/// A way to make pieces of a shape, which follow each other.
pub(super) trait Pieces {
    type Piece;

    /// The piece between two places, and its error in tolerances. A piece that is short enough
    /// must fit, or be refused by [`stop`](Self::stop).
    fn attempt(&mut self, from: f64, to: f64) -> Result<(Self::Piece, f64)>;

    /// A place near `place` at which a piece can end, after `from`.
    fn stop(&self, from: f64, place: f64) -> Result<f64>;

    fn take(&mut self, piece: Self::Piece);
}

/// Covers a range with pieces whose errors go as the length to the power `order`.
pub(super) fn cover(
    pieces: &mut impl Pieces,
    [mut from, end]: [f64; 2],
    order: f64,
    effort: Effort,
) -> Result<()> {
    let (aim, slack) = if effort == Effort::Quick { (0.92, f64::INFINITY) } else { (0.99, 0.02) };
    let (mut length, mut count, mut window) = (end - from, 0, from);
    while from < end {
        let (mut passed, mut failed) = (None, f64::INFINITY);
        let (to, piece) = loop {
            let mut place = from + length;
            if effort == Effort::Quick || 1.1 * length > end - from && failed > end {
                // Equal shares of what is left spare a short last piece.
                let shares = ((end - from) / length - 0.1).ceil().max(1.0);
                let even = if shares == 1.0 { end } else { from + (end - from) / shares };
                place = if even < failed { even } else { place };
            }
            let to = pieces.stop(from, place.min(end))?.min(end);
            let (piece, excess) = pieces.attempt(from, to)?;
            let room = if excess.is_nan() { 0.0 } else { excess.powf(-1.0 / order) };
            length = (to - from) * (aim * room).clamp(0.125, 4.0);
            let known = passed.as_ref().map_or(from, |&(known, _)| known);
            let stuck = to <= known || to >= failed;
            if excess <= 1.0 {
                passed = Some((to, piece));
            } else {
                failed = to;
            }
            if let Some(found) = passed.take_if(|&mut (reached, _)| {
                let near = failed - reached <= slack * (reached - from);
                stuck || near || reached == end || excess <= 1.0 && room <= 1.0 + slack
            }) {
                break found;
            }
            if let Some((reached, _)) = passed {
                let (least, bracket) = (reached - from, failed.min(2.0 * end - from) - reached);
                length = length.max(least * (1.0 + slack / 2.0)).min(least + 0.75 * bracket);
                length = length.max(if failed <= end { least + 0.25 * bracket } else { 0.0 });
            } else {
                // Rounding to a stop can undo a small cut.
                length = length.min(if stuck { 0.25 } else { 0.95 } * (to - from));
            }
        };
        pieces.take(piece);
        (from, count) = (to, count + 1);
        if count % WINDOW == 0 {
            let rest = (end - from) / (from - core::mem::replace(&mut window, from));
            let expected = count.saturating_add((rest * WINDOW as f64) as usize);
            check_limit("number of spans", expected, MAX_PIECES)?;
        }
    }
    Ok(())
}
