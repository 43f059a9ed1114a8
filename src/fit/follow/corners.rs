//! Which breaks in the direction are corners of the shape, and which are only its grain.
//!
//! A polyline has a kink at each vertex. One is a corner if it cannot be rounded off within the
//! tolerance: if the arc that turns as much, over the way to the next kink of its own order, would
//! bulge by more.

use super::track::{Precision, Track, angle};
use crate::measure::Side;
use crate::prelude::*;

/// A kink is of the order of another if it turns by at least this share of it.
const LIKE: f64 = 1.0 / 3.0;

/// A kink that turns by more than this, about 143°, counts as if it did not.
const MAX_TURN: f64 = 2.5;

struct Kink {
    /// The index of the mark at which it lies.
    mark: usize,
    turn: f64,
}

/// The indices of the marks at which a track has corners, in order. On a `closed` one, the first
/// mark stands for the seam.
pub(super) fn corners<const D: usize>(
    track: &Track<D>,
    closed: bool,
    precision: Precision,
    tolerance: f64,
) -> Vec<usize> {
    let (kinks, length) = (kinks(track, closed, precision, tolerance), track.length());
    let is_corner = |&index: &usize| {
        let (place, turn) = (track.marks[kinks[index].mark], kinks[index].turn);
        let needed = 4.0 * tolerance / (turn.min(MAX_TURN) / 2.0).tan();
        let crowded = |forwards: bool| {
            let others = (1..kinks.len()).map_while(|step| {
                let other = (if forwards { index + step } else { index + kinks.len() - step })
                    % kinks.len();
                let (wraps, apart) =
                    ((other > index) != forwards, (track.marks[kinks[other].mark] - place).abs());
                let apart = if wraps { length - apart } else { apart };
                (apart < needed && (closed || !wraps)).then_some(&kinks[other])
            });
            others.into_iter().any(|other| other.turn >= LIKE * turn)
        };
        let room = if closed { length / 2.0 } else { place.min(length - place) };
        room >= needed && !crowded(true) && !crowded(false)
    };
    (0..kinks.len()).filter(is_corner).map(|index| kinks[index].mark).collect()
}

/// The kinks that could be corners on a track of this length.
fn kinks<const D: usize>(
    track: &Track<D>,
    closed: bool,
    precision: Precision,
    tolerance: f64,
) -> Vec<Kink> {
    let heading = |index: usize, end: usize, side: Side| {
        let part = track.parts[index];
        precision.heading(&track.spans[part.span], part.range[end], side)[1]
    };
    let tame = (0..track.parts.len()).filter(|&index| track.parts[index].tame);
    let mut before = tame.clone().next_back().filter(|_| closed);
    let kink = |after: usize| {
        let before = before.replace(after)?;
        // Among the specks between the two, a knot is where the corner was drawn.
        let at_knot = (before + 1..after).find(|&index| track.parts[index].range[0] == 0.0);
        let mark = if before < after { at_knot.unwrap_or(after) } else { 0 };
        Some(Kink {
            mark,
            turn: angle(&heading(before, 1, Side::Left), &heading(after, 0, Side::Right)),
        })
    };
    tame.filter_map(kink).filter(|kink| kink.turn * track.length() > tolerance).collect()
}
