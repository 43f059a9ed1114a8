//! The input of an arrangement: curves, cut into pieces that are monotone in x and in y.
//!
//! Such a piece cannot meet itself, its box is that of its ends, and a vertical line meets it once.

use alloc::borrow::Cow;

use super::frame::{Frame, Snapping};
use crate::bounds::Bounds;
use crate::curve::{Curve, Span};
use crate::edit::polynomial;
use crate::intersect;
use crate::knots::Domain;
use crate::limits::check_count;
use crate::numeric::bernstein::Coefficients;
use crate::numeric::bezier::{Bezier, component};
use crate::numeric::roots::{each_root, solve};
use crate::prelude::*;

/// How often the closed paths of each operand run around a point.
pub(crate) type Windings = [i32; 2];

/// Which winding number a path counts towards.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Operand {
    First,
    Second,
    /// A path that may be open, and so winds around nothing.
    Neither,
}

impl Operand {
    /// The windings on the left of a path, less those on its right.
    pub(super) fn step(self) -> Windings {
        [Self::First, Self::Second].map(|operand| i32::from(self == operand))
    }
}

/// The pieces of all paths, each path's in order.
pub(crate) struct Pieces {
    pub frame: Frame,
    pub(super) snapping: Snapping,
    pub(super) all: Vec<Piece>,
    /// The geometry of those that are not lines. A polygon has none, and so stays small.
    curves: Vec<intersect::Piece<2>>,
    /// The first piece of the path that is being added.
    path_start: usize,
    paths: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub ends: [Vector<2>; 2],
    /// The input curve, and its parameters.
    pub source: u32,
    pub range: Domain<f64>,
    pub operand: Operand,
    /// The piece that starts where this one ends, unless its path ends there.
    pub next: Option<u32>,
    curve: Option<u32>,
}

impl Piece {
    #[inline]
    pub fn is_line(&self) -> bool {
        self.curve.is_none()
    }
}

impl Pieces {
    /// No pieces yet, and room for about `count`.
    pub fn new(frame: Frame, snapping: Snapping, count: usize) -> Self {
        let all = Vec::with_capacity(count);
        Self { frame, snapping, all, curves: Vec::new(), path_start: 0, paths: 0 }
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }

    /// Goes on along a curve without a jump, which will be known as `source`.
    pub fn push<T: Real>(
        &mut self,
        curve: &Curve<T, 2>,
        source: usize,
        operand: Operand,
    ) -> Result<()> {
        let (degree, knots, points) = (curve.degree(), curve.knots(), curve.control_points());
        let is_polyline = degree <= 1 && !curve.is_rational();
        if !is_polyline && self.curves.is_empty() {
            self.curves.reserve(self.all.capacity() - self.all.len());
        }
        for index in curve.basis().spans() {
            if is_polyline {
                let ends = [index - degree, index].map(|index| self.frame.local(&points[index]));
                let range = Domain::between(knots[index].wide(), knots[index + 1].wide());
                self.push_piece(ends, range, None, source, operand);
            } else {
                let mut span = curve.span(index, &self.frame.unscaled);
                self.frame.scale(&mut span.bezier);
                self.push_span(span, source, operand);
            }
            check_count("number of monotone pieces", self.all.len())?;
        }
        Ok(())
    }

    /// Ends the path, which has at least one curve. A `closed` one must be back at its start.
    pub fn end_path(&mut self, closed: bool) {
        let last = self.all.len() - 1;
        self.all[last].next = closed.then_some(self.path_start as u32);
        self.path_start = last + 1;
        self.paths += 1;
    }

    pub(super) fn is_one_path(&self) -> bool {
        self.paths == 1
    }

    fn push_span(&mut self, span: Span<2>, source: usize, operand: Operand) {
        let scales = self.snapping.scales();
        if span.bezier.outruns(scales.slack()) {
            let middle = span.bezier.middle();
            self.push_span(span.part(0.0, middle), source, operand);
            return self.push_span(span.part(middle, 1.0), source, operand);
        }
        let mut push = |span: Span<2>| {
            let ends = [span.bezier.start(), span.bezier.end()];
            self.push_piece(ends, span.range, Some(self.curves.len() as u32), source, operand);
            self.curves.push(intersect::Piece::new(span, scales));
        };
        let cuts = extrema(&span.bezier);
        let mut from = 0.0;
        for &to in &cuts {
            push(span.part(from, to));
            from = to;
        }
        push(if cuts.is_empty() { span } else { span.part(from, 1.0) });
    }

    #[inline]
    fn push_piece(
        &mut self,
        ends: [Vector<2>; 2],
        range: Domain<f64>,
        curve: Option<u32>,
        source: usize,
        operand: Operand,
    ) {
        let next = Some(self.all.len() as u32 + 1);
        self.all.push(Piece { ends, source: source as u32, range, operand, next, curve });
    }

    #[inline]
    pub(super) fn leads_to(&self, from: u32, to: u32) -> bool {
        self.all[from as usize].next == Some(to)
    }

    /// The start of each piece in turn, and then the end of each open path; and for each piece the
    /// index among those of its end.
    pub(super) fn joints(&self) -> (Vec<Vector<2>>, Vec<u32>) {
        let mut points: Vec<_> = self.all.iter().map(|piece| piece.ends[0]).collect();
        let mut ends = Vec::with_capacity(self.len());
        for piece in &self.all {
            ends.push(piece.next.unwrap_or(points.len() as u32));
            points.extend(piece.next.is_none().then_some(piece.ends[1]));
        }
        (points, ends)
    }

    #[inline]
    pub(super) fn shape(&self, index: usize) -> Monotone<'_> {
        let piece = &self.all[index];
        let bezier = piece.curve.map(|curve| &self.curves[curve as usize].span.bezier);
        Monotone { ends: &piece.ends, bezier }
    }

    /// A piece in the form that the search for meetings takes.
    pub(super) fn searchable(&self, index: usize) -> Cow<'_, intersect::Piece<2>> {
        let Piece { ends, range, curve, .. } = self.all[index];
        match curve {
            Some(curve) => Cow::Borrowed(&self.curves[curve as usize]),
            None => {
                let span = Span { index, range, bezier: polynomial(ends) };
                Cow::Owned(intersect::Piece::new(span, self.snapping.scales()))
            }
        }
    }
}

/// The parameters at which x or y turns back, in order.
fn extrema(bezier: &Bezier<2>) -> Coefficients {
    let mut cuts = Coefficients::new();
    for axis in 0..2 {
        // A curve turns back no oftener than its control polygon does.
        let legs = bezier.points().zip(bezier.points().skip(1)).map(|(a, b)| b[axis] - a[axis]);
        if legs.clone().any(|leg| leg < 0.0) && legs.clone().any(|leg| leg > 0.0) {
            each_root(&component(&bezier.hodograph(), axis), &mut |t| cuts.push(t));
        }
    }
    cuts.sort_unstable_by(f64::total_cmp);
    cuts
}

/// The geometry of a piece, on [0, 1].
#[derive(Clone, Copy)]
pub(super) struct Monotone<'a> {
    pub ends: &'a [Vector<2>; 2],
    /// Nothing for a line.
    pub bezier: Option<&'a Bezier<2>>,
}

impl Monotone<'_> {
    #[inline]
    pub fn bounds(&self) -> Bounds<f64, 2> {
        box_of(*self.ends)
    }

    #[inline]
    pub fn eval(&self, t: f64) -> Vector<2> {
        match (t, self.bezier) {
            (0.0, _) => self.ends[0],
            (1.0, _) => self.ends[1],
            (_, Some(bezier)) => bezier.eval(t),
            (_, None) => self.ends[0] + (self.ends[1] - self.ends[0]) * t,
        }
    }

    pub fn derivative(&self, t: f64) -> Vector<2> {
        self.bezier.map_or(self.ends[1] - self.ends[0], |bezier| bezier.quick_jet::<2>(t)[1])
    }

    /// The part between two parameters, which may fall.
    pub fn part(&self, [from, to]: [f64; 2]) -> Bezier<2> {
        match self.bezier {
            Some(bezier) => bezier.part(from, to),
            None => polynomial([self.eval(from), self.eval(to)]),
        }
    }

    /// The y at an x, or at the nearer end.
    pub fn height_at(&self, x: f64) -> f64 {
        let [start, end] = *self.ends;
        let share = (x - start.x) / (end.x - start.x);
        let t = match self.bezier {
            _ if share >= 1.0 => 1.0,
            Some(bezier) if share > 0.0 => {
                let sign = (end.x - start.x).signum();
                let miss = |t: f64| {
                    let [point, derivative] = bezier.quick_jet(t);
                    [sign * (point.x - x), sign * derivative.x]
                };
                solve(miss, [0.0, 1.0], share, 0.0)
            }
            _ => share.max(0.0),
        };
        self.eval(t).y
    }

    /// The parameter of the point nearest to `point`, if that is within `reach`.
    #[inline]
    pub fn passing(&self, point: &Vector<2>, reach: f64) -> Option<f64> {
        if self.bounds().distance_squared(point) > reach * reach {
            return None;
        }
        let (t, squared) = match self.bezier {
            Some(bezier) if self.may_pass(point, reach, [0.0, 1.0], *self.ends) => {
                bezier.nearest(point)
            }
            Some(_) => return None,
            None => {
                let (chord, arm) = (self.ends[1] - self.ends[0], point - self.ends[0]);
                let along = arm.dot(&chord) / chord.norm_squared().max(f64::MIN_POSITIVE);
                let t = along.clamp(0.0, 1.0);
                (t, (arm - chord * t).norm_squared())
            }
        };
        (squared <= reach * reach).then_some(t)
    }

    /// A few halvings rule out nearly every point more cheaply than the search for its foot.
    fn may_pass(&self, point: &Vector<2>, reach: f64, t: [f64; 2], ends: [Vector<2>; 2]) -> bool {
        const NARROWEST: f64 = 1.0 / 128.0;
        if box_of(ends).distance_squared(point) > reach * reach {
            return false;
        }
        t[1] - t[0] <= NARROWEST || {
            let middle = t[0].midpoint(t[1]);
            let place = self.eval(middle);
            self.may_pass(point, reach, [t[0], middle], [ends[0], place])
                || self.may_pass(point, reach, [middle, t[1]], [place, ends[1]])
        }
    }
}

/// The box of a monotone curve is that of its ends.
#[inline]
pub(super) fn box_of([a, b]: [Vector<2>; 2]) -> Bounds<f64, 2> {
    Bounds::at(a.into()).union(&Bounds::at(b.into()))
}
