//! Any curve as pairs of tangent arcs.
//!
//! Two points with tangents are joined by a family of such *biarcs*. That with equal chords strays
//! by about `κ′ s³ / 324` from a curve of length `s`, which is nearly the least. From each point,
//! a search finds the longest that is proved to stay within the tolerance. None passes a corner.

use core::ops::Range;

use super::circle::Circle;
use super::runs::{Precision, Step};
use super::segment::left;
use crate::limits::check_count;
use crate::measure::{Side, Tangent, Tangents};
use crate::numeric::bezier::Bezier;
use crate::numeric::roots::roots;
use crate::prelude::*;
use crate::real::direction;

/// A biarc may round off a joint that turns by less than this, about a degree. Such joints were
/// meant to be smooth, and a row of short spans should not cost two arcs each.
const SLIGHT: f64 = 0.02;

/// The most by which the tangents at the ends of a biarc may leave its chord.
const MAX_ANGLE: f64 = 2.0;

/// The search for a biarc's end stops when it knows the length to this share.
const PRECISE_ENOUGH: f64 = 1.0 / 64.0;

/// A piece of a curve on which the parameter is about even, and the direction does not break.
struct Piece {
    bezier: Bezier<2>,
    /// The angle by which the direction breaks at its start, beyond rounding.
    kink: f64,
}

pub(super) struct Fitter<'a> {
    precision: &'a Precision,
}

impl<'a> Fitter<'a> {
    pub fn new(precision: &'a Precision) -> Self {
        Self { precision }
    }

    /// Appends the steps for a range of spans that has no jump.
    pub fn fit(
        &self,
        spans: &[Bezier<2>],
        range: Range<usize>,
        steps: &mut Vec<Step>,
    ) -> Result<()> {
        let (last, mut pieces) = (range.end - 1, Vec::new());
        for span in &spans[range] {
            self.cut(span, &mut pieces);
        }
        let before = steps.len();
        for smooth in pieces.chunk_by(|_, piece| piece.kink < SLIGHT) {
            Path { pieces: smooth, precision: self.precision }.cover(steps)?;
        }
        if steps.len() == before {
            steps.push(Step::new(spans[last].end(), 0.0));
        }
        let count = steps.len();
        steps[count - 1].span = Some(last);
        Ok(())
    }

    /// Cuts a span until its weights are even, and at its cusps. What stands still is left out.
    fn cut(&self, span: &Bezier<2>, pieces: &mut Vec<Piece>) {
        if span.polygon_length() <= 8.0 * f64::EPSILON {
            return;
        }
        if span.weight_spread() > 4.0 {
            return span.split(span.middle()).iter().for_each(|half| self.cut(half, pieces));
        }
        let mut from = 0.0;
        for to in tangents(span, self.precision).reversals().into_iter().chain([1.0]) {
            let bezier = span.part(core::mem::replace(&mut from, to), to);
            let arriving =
                pieces.last().and_then(|last| tangent(&last.bezier, 1.0, self.precision));
            let kink = match (arriving, tangent(&bezier, 0.0, self.precision)) {
                (Some(a), Some(b)) if a.agrees_with(&b) && a.direction.dot(&b.direction) > 0.0 => {
                    0.0
                }
                (Some(a), Some(b)) => (a.direction - b.direction).norm(),
                _ => SLIGHT,
            };
            pieces.push(Piece { bezier, kink });
        }
    }
}

fn tangents<'a>(bezier: &'a Bezier<2>, precision: &Precision) -> Tangents<'a, 2> {
    // The bound on rounding is generous; a coordinate itself is off by a small part of it.
    Tangents::new(bezier, precision.rounding / 8.0)
}

fn tangent(bezier: &Bezier<2>, t: f64, precision: &Precision) -> Option<Tangent<2>> {
    tangents(bezier, precision).at(t, if t < 1.0 { Side::Right } else { Side::Left })
}

/// Pieces without a corner. The *place* `i + t` is the parameter `t` of the piece `i`.
struct Path<'a> {
    pieces: &'a [Piece],
    precision: &'a Precision,
}

impl Path<'_> {
    fn cover(&self, steps: &mut Vec<Step>) -> Result<()> {
        let (mut from, mut stride) = (0.0, 1.0);
        while from < self.pieces.len() as f64 {
            let (to, found) = self.furthest(from, stride);
            steps.extend(found.into_iter().flatten());
            check_count("number of segments", steps.len())?;
            (from, stride) = (to, to - from);
        }
        Ok(())
    }

    /// The place at which the next biarc ends, and its steps. `stride` is a guess at its length.
    fn furthest(&self, from: f64, stride: f64) -> (f64, [Option<Step>; 2]) {
        let end = self.pieces.len() as f64;
        let (mut best, mut bad) = (None::<(f64, _)>, f64::INFINITY);
        let (mut to, mut growth) = ((from + stride).max(from.next_up()).min(end), 1.0 / 16.0);
        loop {
            match self.biarc(from, to) {
                Some(steps) => best = Some((to, steps)),
                None => bad = to,
            }
            let good = best.map_or(from, |best| best.0);
            let next = match best {
                _ if bad > end => (good + (good - from) * growth).max(good.next_up()).min(end),
                None => from + (bad - from) / (1.0 + growth).min(4.0),
                Some(_) => (good + bad) / 2.0,
            };
            let settled =
                bad - good <= PRECISE_ENOUGH * (good - from) || next <= good || next >= bad;
            if settled || best.is_none() && self.is_speck(from, bad) {
                break;
            }
            (to, growth) = (next, 4.0 * growth);
        }
        let Some(best) = best else {
            let last = self.parts(from, bad).last().map(|part| Step::new(part.end(), 0.0));
            return (bad, [last, None]);
        };
        // A slight corner within reach is a better place to stop, and so is one that leaves no sliver.
        let mut joints =
            (from as usize + 1..=(bad.min(end) as usize).min(self.pieces.len() - 1)).rev();
        let kink = joints.find(|&joint| self.pieces[joint].kink > self.precision.angle());
        let halfway = (end - best.0 < (best.0 - from) / 4.0).then_some((from + end) / 2.0);
        let better = kink.map(|joint| joint as f64).or(halfway).filter(|_| best.0 < end);
        better
            .filter(|&to| to > from)
            .and_then(|to| Some((to, self.biarc(from, to)?)))
            .unwrap_or(best)
    }

    /// Whether a part is within the tolerance of its chord, and so small that rounding hides its shape.
    fn is_speck(&self, from: f64, to: f64) -> bool {
        let size = self.precision.tolerance.min(64.0 * self.precision.rounding);
        self.parts(from, to).map(|part| part.polygon_length()).sum::<f64>() <= size
    }

    fn parts(&self, from: f64, to: f64) -> impl Iterator<Item = Bezier<2>> {
        (from as usize..to.ceil() as usize).map(move |piece| {
            let [from, to] = [from, to].map(|place| (place - piece as f64).clamp(0.0, 1.0));
            self.pieces[piece].bezier.part(from, to)
        })
    }

    /// The biarc between two places, if it is within the tolerance. It may be a single arc.
    fn biarc(&self, from: f64, to: f64) -> Option<[Option<Step>; 2]> {
        let heading = |piece: usize, place: f64| {
            Some(
                tangent(&self.pieces[piece].bezier, place - piece as f64, self.precision)?
                    .direction,
            )
        };
        let (leaving, arriving) =
            (heading(from as usize, from)?, heading(to.ceil() as usize - 1, to)?);
        let parts: Vec<_> = self.parts(from, to).collect();
        let (start, end) = (parts[0].start(), parts[parts.len() - 1].end());
        let chord = direction(&(end - start))?;
        let [first, last] = [leaving, arriving].map(|t| chord.perp(&t).atan2(chord.dot(&t)));
        if first.abs().max(last.abs()) > MAX_ANGLE {
            return None;
        }
        let middle = -(first + last) / 2.0;
        if middle.abs() <= self.precision.angle() / 2.0 {
            return Some([Some(self.arc(&parts, [start, end], last - first)?), None]);
        }
        let joint = (start + end + left(&(end - start)) * ((first - last) / 4.0).tan()) / 2.0;
        // The curve is parted where it crosses the arcs' common normal.
        let onward = chord * middle.cos() + left(&chord) * middle.sin();
        let crossing = parts.iter().position(|part| onward.dot(&(part.end() - joint)) >= 0.0)?;
        let heights = parts[crossing].height(&onward, onward.dot(&joint));
        let at_end = heights[0].abs() > heights[heights.len() - 1].abs();
        let t = roots(&heights).first().copied().unwrap_or(f64::from(at_end));
        let [before, after] = parts[crossing].split(t);
        let (before, after) = (
            parts[..crossing].iter().chain([&before]),
            [&after].into_iter().chain(&parts[crossing + 1..]),
        );
        Some([
            Some(self.arc(before, [start, joint], middle - first)?),
            Some(self.arc(after, [joint, end], last - middle)?),
        ])
    }

    /// The arc of a given sweep between two points, if the parts follow it.
    fn arc<'a>(
        &self,
        parts: impl IntoIterator<Item = &'a Bezier<2>>,
        [start, end]: [Vector<2>; 2],
        sweep: f64,
    ) -> Option<Step> {
        let (chord, (sin, cos)) = (direction(&(end - start))?, (sweep / 2.0).sin_cos());
        let circle = Circle::leaving(start, chord * cos - left(&chord) * sin, end)?;
        // The parts start and end on the arc's normals, so they can only miss by half turns.
        let swept = circle.follow(parts, self.precision.band())?;
        let straight = sweep.abs() <= 16.0 * self.precision.epsilon;
        ((swept - sweep).abs() < 1.0)
            .then(|| Step::new(end, if straight { 0.0 } else { (sweep / 4.0).tan() }))
    }
}
