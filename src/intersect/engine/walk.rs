//! Distances along a chain, and the place on it that faces a point.

use super::chain::{Chain, Place};
use crate::bounds::Bounds;
use crate::prelude::*;

/// A piece, and a range of its parameter, which falls on a walk backwards.
pub(super) type Portion = (usize, [f64; 2]);

/// The portions between two places, not over the seam, in rising order.
pub(super) fn between(a: Place, b: Place) -> impl Iterator<Item = Portion> {
    let (from, to) = if a <= b { (a, b) } else { (b, a) };
    (from.piece..=to.piece).map(move |piece| {
        let start = if piece == from.piece { from.t } else { 0.0 };
        (piece, [start, if piece == to.piece { to.t } else { 1.0 }])
    })
}

impl<const D: usize> Chain<D> {
    /// Whether the way from one place to another, not over the seam, is no longer than `radius`.
    #[inline]
    pub fn is_near(&self, a: Place, b: Place, radius: f64) -> bool {
        // Within a piece, the chord settles most questions.
        a == b
            || (a.piece != b.piece
                || (self.point(a) - self.point(b)).norm_squared() <= radius * radius)
                && self.is_short(a, b, radius)
    }

    fn is_short(&self, a: Place, b: Place, radius: f64) -> bool {
        let (mut left, first) = (radius, a.piece.min(b.piece));
        between(a, b).all(|(piece, [from, to])| {
            if from < to {
                let far = self.chord((piece, [from, to])).norm_squared() > left * left;
                left -= if far {
                    f64::INFINITY
                } else {
                    self.bezier(piece).part(from, to).polygon_length()
                };
            }
            left >= 0.0 && (self.pieces[piece].linked || piece == first)
        })
    }

    #[inline]
    fn chord(&self, (piece, [from, to]): Portion) -> Vector<D> {
        self.point(Place { piece, t: to }) - self.point(Place { piece, t: from })
    }

    /// Whether a portion is so short that it is its chord, to rounding.
    fn is_minute(&self, (piece, [from, to]): Portion) -> bool {
        let bezier = self.bezier(piece);
        let pace = if bezier.rational { bezier.weight_spread() } else { 1.0 };
        ((to - from) * pace).powi(2) <= f64::EPSILON
    }

    /// As [`is_near`](Self::is_near), over the seam too.
    pub fn is_near_around(&self, a: Place, b: Place, radius: f64) -> bool {
        let (low, high) = if a <= b { (a, b) } else { (b, a) };
        self.is_near(a, b, radius)
            || self.pieces[0].linked
                && self.is_near(Place::at_end(0, 0), low, radius)
                && self.is_near(high, Place::at_end(self.pieces.len() - 1, 1), radius)
    }

    /// The ends of its piece, 0 and 1, that are within `radius` of a place.
    pub fn ends_near(&self, place: Place, radius: f64) -> impl Iterator<Item = usize> {
        (0..2).filter(move |&end| self.is_near(place, Place::at_end(place.piece, end), radius))
    }

    /// The length of a portion, to a few percent.
    pub fn length(&self, (piece, [from, to]): Portion) -> f64 {
        if self.is_minute((piece, [from, to])) {
            return self.chord((piece, [from, to])).norm();
        }
        let part = self.bezier(piece).part(from, to);
        let chords = (0..4).map(|i| [i, i + 1].map(|i| part.eval(f64::from(i) / 4.0)));
        chords.map(|[start, end]| (end - start).norm()).sum()
    }

    /// The diagonal of a box around the way from one place to another.
    pub fn diameter(&self, a: Place, b: Place) -> f64 {
        let boxes =
            between(a, b).map(|(piece, [from, to])| self.bezier(piece).part(from, to).bounds());
        let start = Bounds::at(self.point(a).into());
        boxes.fold(start, |all, next| all.union(&next)).size().norm()
    }

    /// The portions from `start` toward one end, as far as `distance` would be if each piece had
    /// an even speed. They stop where the chain does, and at its seam unless it is `around`.
    pub fn walk(
        &self,
        start: Place,
        end: usize,
        distance: f64,
        around: bool,
    ) -> impl Iterator<Item = Portion> {
        let (mut next, mut left) = (Some(start), distance);
        let step = move || {
            let Place { piece, t } = next.take()?;
            let (size, room) = (self.pieces[piece].hull.size, end as f64 - t);
            if left < size * room.abs() {
                return Some((piece, [t, t + (left / size).copysign(room)]));
            }
            left -= size * room.abs();
            let onward = self.neighbour(piece, end).filter(|_| around || !self.is_cut(piece, end));
            next = onward.map(|piece| Place::at_end(piece, 1 - end));
            Some((piece, [t, end as f64]))
        };
        core::iter::from_fn(step).take(self.pieces.len() + 1)
    }

    /// The place nearest to `point` that is reached downhill from `start`, and its distance. Hills
    /// narrower than `window` are overlooked.
    pub fn foot(&self, point: &Vector<D>, start: Place, window: f64, around: bool) -> (Place, f64) {
        let (mut best, mut window) = ((start, (self.point(start) - point).norm_squared()), window);
        loop {
            let (center, mut at_edge) = (best.0, false);
            for end in 0..2 {
                for (piece, range) in self.walk(center, end, window, around) {
                    if self.improve(&mut best, point, piece, range) {
                        at_edge = best.0.t == range[1];
                    }
                }
            }
            if !at_edge {
                return (best.0, best.1.sqrt());
            }
            window *= 2.0;
        }
    }

    /// Replaces `best`, a place and its squared distance from `point`, if a portion has a nearer one.
    pub(super) fn improve(
        &self,
        best: &mut (Place, f64),
        point: &Vector<D>,
        piece: usize,
        [from, to]: [f64; 2],
    ) -> bool {
        if from == to || self.boxes[piece].distance_squared(point) >= best.1 {
            return false;
        }
        let (share, distance) = if self.is_minute((piece, [from, to])) {
            let (chord, offset) =
                (self.chord((piece, [from, to])), point - self.point(Place { piece, t: from }));
            let share =
                (offset.dot(&chord) / chord.norm_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
            (share, (offset - chord * share).norm_squared())
        } else {
            self.bezier(piece).part(from, to).nearest(point)
        };
        let nearer = distance < best.1;
        if nearer {
            let t = if share == 1.0 { to } else { from + share * (to - from) };
            *best = (Place { piece, t }, distance);
        }
        nearer
    }
}
