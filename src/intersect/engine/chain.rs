//! A curve prepared for the search: Bézier pieces, none of which turns straight back.

use alloc::boxed::Box;
use core::cmp::Ordering;

use smallvec::SmallVec;

use super::hull::Hull;
use super::outline::Outline;
use super::scales::Scales;
use crate::bounds::Bounds;
use crate::curve::{Curve, Span};
use crate::knots::Domain;
use crate::measure::Tangents;
use crate::numeric::bezier::Bezier;
use crate::numeric::frame::LocalFrame;
use crate::numeric::storage::{Cubic, Storage};
use crate::prelude::*;

/// A span, or a part of one.
#[derive(Clone)]
pub(crate) struct Piece<const D: usize> {
    pub span: Span<D>,
    pub hull: Hull<D>,
    /// Whether it starts within the tolerance of where the piece before it ends; for the first, of
    /// where the last ends.
    pub linked: bool,
}

impl<const D: usize> Piece<D> {
    #[inline]
    pub fn new(span: Span<D>, scales: Scales) -> Self {
        Self { hull: Hull::new(&span.bezier, scales), span, linked: true }
    }
}

/// A parameter on one piece of a chain.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Place {
    pub piece: usize,
    pub t: f64,
}

impl Place {
    /// The start (`end` 0) or the end (`end` 1) of a piece.
    pub fn at_end(piece: usize, end: usize) -> Self {
        Self { piece, t: end as f64 }
    }

    pub fn order(&self, other: &Self) -> Ordering {
        self.piece.cmp(&other.piece).then(self.t.total_cmp(&other.t))
    }
}

#[derive(Default)]
pub(crate) struct Chain<const D: usize> {
    pub pieces: SmallVec<[Piece<D>; 1]>,
    pub boxes: SmallVec<[Bounds<f64, D>; 1]>,
    /// What is searched in this chain's stead, if it has rows of pieces as short as the tolerance.
    pub outline: Option<Box<Outline<D>>>,
}

impl<const D: usize> Chain<D> {
    /// The chain of a whole curve. With `injective`, pieces are also cut until none can meet itself.
    pub fn new<T: Real>(
        curve: &Curve<T, D>,
        frame: &LocalFrame<D>,
        scales: Scales,
        injective: bool,
    ) -> Self {
        let mut chain = Self::default();
        chain.build(curve, frame, scales, injective);
        chain
    }

    /// As [`new`](Self::new), in place.
    pub fn build<T: Real>(
        &mut self,
        curve: &Curve<T, D>,
        frame: &LocalFrame<D>,
        scales: Scales,
        injective: bool,
    ) {
        let count = curve.control_points().len() - curve.degree();
        self.pieces.reserve_exact(count);
        self.boxes.reserve_exact(count);
        self.rebuild(curve, curve.basis().spans(), frame, scales, injective);
    }

    /// Makes this the chain of some of a curve's spans, at least one, in rising order.
    pub fn rebuild<T: Real>(
        &mut self,
        curve: &Curve<T, D>,
        spans: impl Iterator<Item = usize>,
        frame: &LocalFrame<D>,
        scales: Scales,
        injective: bool,
    ) {
        self.pieces.clear();
        self.boxes.clear();
        // While the curve stands still, its first span there stands for the others.
        let mut standing_at = None;
        for index in spans {
            if curve.is_cubic() {
                let span = curve.span_in::<Cubic<D>>(index, frame);
                self.push_span(&span, &mut standing_at, scales, injective);
            } else {
                self.push_span(&curve.span(index, frame), &mut standing_at, scales, injective);
            }
        }
        self.link(scales);
    }

    /// The chain of one straight span.
    pub fn straight(span: &Span<D>, scales: Scales) -> Self {
        let mut chain = Self::default();
        chain.push(span, Hull::new(&span.bezier, scales));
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
        self.outline = Outline::new(self, scales);
    }

    /// Links the end to the start wherever they lie, as on a cylinder.
    pub fn wrap(&mut self) {
        self.pieces[0].linked = true;
        if let Some(outline) = &mut self.outline {
            outline.chain.wrap();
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
            span.bezier.points().rev().all(|point| (point - place).amax() <= scales.tie() / 2.0)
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
            return self.push(span, hull);
        }
        let (span, mut from) = (span.to_general(), 0.0);
        // A copy of a curve that turns back may miss standing still by as much as it is off.
        let turns = Tangents::new(&span.bezier, scales.tolerance / 2.0).reversals();
        for to in turns.into_iter().chain([1.0]) {
            self.push_part(&span.part(core::mem::replace(&mut from, to), to), scales, injective);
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
            self.push_span(&span.part(from, to), standing_at, scales, injective);
        }
    }

    fn push_part(&mut self, span: &Span<D>, scales: Scales, injective: bool) {
        let hull = Hull::new(&span.bezier, scales);
        if hull.advances || !injective {
            return self.push(span, hull);
        }
        let middle = span.bezier.middle();
        self.push_part(&span.part(0.0, middle), scales, injective);
        self.push_part(&span.part(middle, 1.0), scales, injective);
    }

    #[inline(always)]
    pub(super) fn push(&mut self, span: &Span<D, impl Storage<D>>, hull: Hull<D>) {
        self.boxes.push(span.bezier.bounds());
        self.pieces.push(Piece { span: span.to_general(), hull, linked: true });
    }

    #[inline]
    pub fn bezier(&self, piece: usize) -> &Bezier<D> {
        &self.pieces[piece].span.bezier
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

    /// Whether the chain stops at that end of `piece`, or starts anew: at its seam.
    pub fn is_cut(&self, piece: usize, end: usize) -> bool {
        let joint = (piece + end) % self.pieces.len();
        joint == 0 || !self.pieces[joint].linked
    }

    /// Whether a place is one of the chain's ends, or a side of a jump.
    pub fn stops_at(&self, place: Place) -> bool {
        (0..2).any(|end| place.t == end as f64 && self.neighbour(place.piece, end).is_none())
    }

    #[inline]
    pub fn point(&self, place: Place) -> Vector<D> {
        let bezier = self.bezier(place.piece);
        match place.t {
            0.0 => bezier.start(),
            1.0 => bezier.end(),
            t => bezier.eval(t),
        }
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

impl<const D: usize> Span<D> {
    /// The part between two parameters of its Bézier curve.
    pub(crate) fn part(&self, from: f64, to: f64) -> Self {
        let range = Domain::between(self.range.at(from), self.range.at(to));
        Self { index: self.index, range, bezier: self.bezier.part(from, to) }
    }
}
