//! A curve prepared for the search: Bézier pieces, none of which turns straight back.

use core::cmp::Ordering;

use smallvec::SmallVec;

use super::hull::Hull;
use super::scales::{Scales, Setting};
use crate::bounds::Bounds;
use crate::curve::{Curve, Span};
use crate::knots::Domain;
use crate::measure::Tangents;
use crate::prelude::*;

/// A span, or a part of one.
pub(super) struct Piece<const D: usize> {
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
pub(super) struct Place {
    pub piece: usize,
    pub t: f64,
}

impl Place {
    pub fn order(&self, other: &Self) -> Ordering {
        self.piece.cmp(&other.piece).then(self.t.total_cmp(&other.t))
    }
}

pub(super) struct Chain<const D: usize> {
    pub pieces: SmallVec<[Piece<D>; 1]>,
    pub boxes: SmallVec<[Bounds<f64, D>; 1]>,
}

impl<const D: usize> Chain<D> {
    /// With `injective`, pieces are also cut until none can meet itself.
    pub fn new<T: Real>(curve: &Curve<T, D>, setting: &Setting<D>, injective: bool) -> Self {
        Self::from_spans(
            curve.control_points().len() - curve.degree(),
            &mut curve.spans(&setting.frame),
            setting.scales,
            injective,
        )
    }

    pub fn from_spans(
        count: usize,
        spans: &mut dyn Iterator<Item = Span<D>>,
        scales: Scales,
        injective: bool,
    ) -> Self {
        let mut chain =
            Self { pieces: SmallVec::with_capacity(count), boxes: SmallVec::with_capacity(count) };
        // While the curve stands still, its first span there stands for the others.
        let mut standing_at = None::<Vector<D>>;
        for span in spans {
            let stays_near = |place: Vector<D>| {
                span.bezier.points().all(|point| (point - place).amax() <= scales.slack() / 2.0)
            };
            if !standing_at.is_some_and(stays_near) {
                standing_at = Some(span.bezier.start()).filter(|&start| stays_near(start));
                chain.push_span(span, scales, injective);
            }
        }
        let mut before = chain.pieces[chain.pieces.len() - 1].span.bezier.end();
        for piece in &mut chain.pieces {
            piece.linked = (piece.span.bezier.start() - before).norm_squared()
                <= scales.tolerance * scales.tolerance;
            before = piece.span.bezier.end();
        }
        chain
    }

    fn push_span(&mut self, span: Span<D>, scales: Scales, injective: bool) {
        let hull = span
            .bezier
            .as_cubic()
            .map_or_else(|| Hull::new(&span.bezier, scales), |cubic| Hull::new(&cubic, scales));
        let turns = if hull.advances {
            SmallVec::new()
        } else {
            Tangents::new(&span.bezier, scales.slack()).reversals()
        };
        if turns.is_empty() {
            return self.push(span, hull, false, injective.then_some(scales));
        }
        let mut from = 0.0;
        for to in turns.into_iter().chain([1.0]) {
            let part = part(&span, core::mem::replace(&mut from, to), to);
            let hull = Hull::new(&part.bezier, scales);
            self.push(part, hull, false, injective.then_some(scales));
        }
    }

    fn push(
        &mut self,
        span: Span<D>,
        hull: Hull<D>,
        starts_at_cut: bool,
        injective: Option<Scales>,
    ) {
        if let Some(scales) = injective.filter(|_| !hull.advances) {
            let middle = span.bezier.middle();
            for (part, starts_at_cut) in
                [(part(&span, 0.0, middle), starts_at_cut), (part(&span, middle, 1.0), true)]
            {
                let hull = Hull::new(&part.bezier, scales);
                self.push(part, hull, starts_at_cut, injective);
            }
        } else {
            self.boxes.push(span.bezier.bounds());
            self.pieces.push(Piece { span, hull, starts_at_cut, linked: true });
        }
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

fn part<const D: usize>(span: &Span<D>, from: f64, to: f64) -> Span<D> {
    let range = Domain::between(span.range.at(from), span.range.at(to));
    Span { index: span.index, range, bezier: span.bezier.part(from, to) }
}
