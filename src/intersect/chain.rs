//! A curve prepared for the search: Bézier pieces, none of which turns straight back.

use core::cmp::Ordering;

use smallvec::SmallVec;

use super::hull::Hull;
use super::scales::{Scales, Setting};
use crate::bounds::Bounds;
use crate::curve::{Curve, Span};
use crate::knots::Domain;
use crate::measure::Tangents;
use crate::numeric::bezier::Bezier;
use crate::numeric::storage::{Cubic, Storage};
use crate::prelude::*;

/// A span, or a part of one.
pub(crate) struct Piece<const D: usize> {
    pub span: Span<D>,
    pub hull: Hull<D>,
    /// Whether it starts at a cut of our own making, and not at a knot or a turning point.
    pub starts_at_cut: bool,
    /// Whether it starts within the tolerance of where the piece before it ends; for the first, of
    /// where the last ends.
    pub linked: bool,
}

/// A parameter on one piece of a chain.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Place {
    pub piece: usize,
    pub t: f64,
}

impl Place {
    pub fn order(&self, other: &Self) -> Ordering {
        self.piece.cmp(&other.piece).then(self.t.total_cmp(&other.t))
    }
}

pub(crate) struct Chain<const D: usize> {
    pub pieces: SmallVec<[Piece<D>; 1]>,
    pub boxes: SmallVec<[Bounds<f64, D>; 1]>,
}

impl<const D: usize> Chain<D> {
    /// With `injective`, pieces are also cut until none can meet itself.
    pub fn new<T: Real>(curve: &Curve<T, D>, setting: &Setting<D>, injective: bool) -> Self {
        let count = curve.control_points().len() - curve.degree();
        let mut chain =
            Self { pieces: SmallVec::with_capacity(count), boxes: SmallVec::with_capacity(count) };
        let (frame, scales) = (&setting.frame, setting.scales);
        // While the curve stands still, its first span there stands for the others.
        let mut standing_at = None;
        for index in curve.basis().spans() {
            if curve.is_cubic() {
                chain.push_span(
                    &curve.span_in::<Cubic<D>>(index, frame),
                    &mut standing_at,
                    scales,
                    injective,
                );
            } else {
                chain.push_span(&curve.span(index, frame), &mut standing_at, scales, injective);
            }
        }
        chain.link(scales);
        chain
    }

    /// The chain of one straight span.
    pub fn straight(span: &Span<D>, scales: Scales) -> Self {
        let mut chain = Self { pieces: SmallVec::new(), boxes: SmallVec::new() };
        chain.push(span, Hull::new(&span.bezier, scales), false);
        chain.link(scales);
        chain
    }

    fn link(&mut self, scales: Scales) {
        let mut before = self.pieces[self.pieces.len() - 1].span.bezier.end();
        for piece in &mut self.pieces {
            piece.linked = (piece.span.bezier.start() - before).norm_squared()
                <= scales.tolerance * scales.tolerance;
            before = piece.span.bezier.end();
        }
    }

    #[inline]
    fn push_span(
        &mut self,
        span: &Span<D, impl Storage<D>>,
        standing_at: &mut Option<Vector<D>>,
        scales: Scales,
        injective: bool,
    ) {
        let stays_near = |place: Vector<D>| {
            span.bezier.points().rev().all(|point| (point - place).amax() <= scales.slack() / 2.0)
        };
        if standing_at.is_some_and(stays_near) {
            return;
        }
        if span.bezier.outruns(scales.tolerance) {
            return self.push_halves(&span.to_general(), standing_at, scales, injective);
        }
        let hull = Hull::new(&span.bezier, scales);
        *standing_at =
            Some(span.bezier.start()).filter(|&start| hull.straight && stays_near(start));
        if hull.advances || !injective && !may_stop(&span.bezier, scales) {
            return self.push(span, hull, false);
        }
        let (span, mut from) = (span.to_general(), 0.0);
        for to in Tangents::new(&span.bezier, scales.slack()).reversals().into_iter().chain([1.0]) {
            self.push_part(
                &part(&span, core::mem::replace(&mut from, to), to),
                false,
                scales,
                injective,
            );
        }
    }

    /// Evens out weights as a new knot would, so that a parameter can name every contact.
    #[cold]
    fn push_halves(
        &mut self,
        span: &Span<D>,
        standing_at: &mut Option<Vector<D>>,
        scales: Scales,
        injective: bool,
    ) {
        let middle = span.bezier.middle();
        for [from, to] in [[0.0, middle], [middle, 1.0]] {
            self.push_span(&part(span, from, to), standing_at, scales, injective);
        }
    }

    fn push_part(&mut self, span: &Span<D>, starts_at_cut: bool, scales: Scales, injective: bool) {
        let hull = Hull::new(&span.bezier, scales);
        if hull.advances || !injective {
            return self.push(span, hull, starts_at_cut);
        }
        let middle = span.bezier.middle();
        self.push_part(&part(span, 0.0, middle), starts_at_cut, scales, injective);
        self.push_part(&part(span, middle, 1.0), true, scales, injective);
    }

    #[inline(always)]
    fn push(&mut self, span: &Span<D, impl Storage<D>>, hull: Hull<D>, starts_at_cut: bool) {
        self.boxes.push(span.bezier.bounds());
        self.pieces.push(Piece { span: span.to_general(), hull, starts_at_cut, linked: true });
    }

    /// The piece that continues `piece` at its start (`end` 0) or its end (`end` 1), over a seam too.
    pub fn neighbour(&self, piece: usize, end: usize) -> Option<usize> {
        let count = self.pieces.len();
        let joint = (piece + end) % count;
        self.pieces[joint].linked.then_some(if end == 1 {
            joint
        } else {
            (piece + count - 1) % count
        })
    }

    /// Whether the way from one place to another, not over the seam, is no longer than `radius`.
    pub fn is_near(&self, a: Place, b: Place, radius: f64) -> bool {
        let (from, to) = if a <= b { (a, b) } else { (b, a) };
        let mut left = radius;
        (from.piece..=to.piece).all(|index| {
            let piece = &self.pieces[index];
            let (t0, t1) = (
                if index == from.piece { from.t } else { 0.0 },
                if index == to.piece { to.t } else { 1.0 },
            );
            if t0 < t1 {
                // The chord is the cheaper bound, and settles most questions.
                let bezier = &piece.span.bezier;
                let far = (bezier.eval(t1) - bezier.eval(t0)).norm_squared() > left * left;
                left -= if far { f64::INFINITY } else { bezier.part(t0, t1).polygon_length() };
            }
            left >= 0.0 && (piece.linked || index == from.piece)
        })
    }

    /// The ends of its piece, 0 and 1, that are within `radius` of a place.
    pub fn ends_near(&self, place: Place, radius: f64) -> impl Iterator<Item = usize> {
        (0..2).filter(move |&end| self.is_near(place, Place { t: end as f64, ..place }, radius))
    }

    pub fn point(&self, place: Place) -> Vector<D> {
        self.pieces[place.piece].span.bezier.eval(place.t)
    }

    pub fn parameter<T: Real>(&self, place: Place) -> T {
        self.pieces[place.piece].span.parameter(place.t)
    }
}

/// Whether the derivative may come near zero. For a plane polynomial cubic that is a common root of
/// two quadratics, which their resultant rules out at a glance.
#[inline]
pub(super) fn may_stop<const D: usize>(
    bezier: &Bezier<D, impl Storage<D>>,
    scales: Scales,
) -> bool {
    let (&[p, q, r, s], false, 2) = (&bezier.controls[..], bezier.is_rational(), D) else {
        return true;
    };
    let (a, b, c) = ((q - p).coords, (r - q).coords, (s - r).coords);
    let cross = |a: [f64; D], b: [f64; D]| a[0] * b[1 % D] - a[1 % D] * b[0];
    let resultant = cross(a, c) * cross(a, c) - 4.0 * cross(a, b) * cross(b, c);
    // It is of the fourth degree in legs shorter than 6, so a shift of them changes it by less than this.
    resultant.abs() <= 1e4 * scales.tolerance
}

fn part<const D: usize>(span: &Span<D>, from: f64, to: f64) -> Span<D> {
    let range = Domain::between(span.range.at(from), span.range.at(to));
    Span { index: span.index, range, bezier: span.bezier.part(from, to) }
}
