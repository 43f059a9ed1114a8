//! Any curve as pairs of tangent arcs.
//!
//! Two points with tangents are joined by a family of such *biarcs*. That with equal chords strays
//! by about `κ′ s³ / 324` from a curve of length `s`, which is nearly the least. From each point,
//! a search finds the longest that is proved to stay within the tolerance. None passes a corner.
//!
//! Biarcs are from K. M. Bolton, "Biarc curves", Computer-Aided Design 7 (1975). On their error, see
//! D. S. Meek and D. J. Walton, "Approximating smooth planar curves by arc splines", Journal of
//! Computational and Applied Mathematics 59 (1995).

use core::ops::Range;

use super::circle::{Band, Circle};
use super::runs::{Precision, Step};
use super::search::{Bracket, Search};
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

/// A stretch that bows by less than this share of its chord is nearly straight: an arc that does
/// leaves its chord by a slight angle.
const FLAT: f64 = SLIGHT / 4.0;

/// One biarc is much like the last, so the search for its end starts with a step of this share.
const FIRST_STEP: f64 = 1.0 / 16.0;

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
        for span in &spans[range.clone()] {
            self.cut(span, &mut pieces);
        }
        let before = steps.len();
        let paths: Vec<_> = pieces.chunk_by(|_, piece| piece.kink < SLIGHT).collect();
        for (index, &pieces) in paths.iter().enumerate() {
            let corners = [
                index > 0 || self.breaks_before(spans, range.start),
                index + 1 < paths.len() || self.breaks_before(spans, range.end),
            ];
            Path { pieces, corners, precision: self.precision }.cover(steps)?;
        }
        if steps.len() == before {
            steps.push(Step::new(spans[last].end(), 0.0));
        }
        let count = steps.len();
        steps[count - 1].span = Some(last);
        Ok(())
    }

    /// Whether there is no tangent to share before a span: at a corner, a jump or an open end. The
    /// last span comes before the first, in case the curve is closed.
    fn breaks_before(&self, spans: &[Bezier<2>], span: usize) -> bool {
        let before = &spans[(span + spans.len() - 1) % spans.len()];
        let after = &spans[span % spans.len()];
        (before.end() - after.start()).norm() > self.precision.rounding
            || self.kink(before, after) > self.precision.angle()
    }

    /// The angle by which the direction breaks between two curves, beyond rounding.
    fn kink(&self, before: &Bezier<2>, after: &Bezier<2>) -> f64 {
        match (tangent(before, 1.0, self.precision), tangent(after, 0.0, self.precision)) {
            (Some(a), Some(b)) if a.agrees_with(&b) && a.direction.dot(&b.direction) > 0.0 => 0.0,
            (Some(a), Some(b)) => (a.direction - b.direction).norm(),
            _ => SLIGHT,
        }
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
            let kink = pieces.last().map_or(SLIGHT, |last| self.kink(&last.bezier, &bezier));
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
    /// Whether its start and its end have no tangent to share with what is beyond.
    corners: [bool; 2],
    precision: &'a Precision,
}

impl Path<'_> {
    fn cover(&self, steps: &mut Vec<Step>) -> Result<()> {
        if let Some(line) = self.line(0.0, self.pieces.len() as f64) {
            steps.push(line);
            return Ok(());
        }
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
        let guess = (from + stride).max(from.next_up()).min(end);
        let search = Search { from, end, guess, step: FIRST_STEP, is_whole: false };
        let is_enough = |bracket: &Bracket<_>| match bracket.best {
            Some((good, _)) => bracket.bad - good <= PRECISE_ENOUGH * (good - from),
            None => self.is_lost_in_rounding(from, bracket.bad),
        };
        let Bracket { best, bad } = search.run(|to| self.biarc(from, to), is_enough);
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
    fn is_lost_in_rounding(&self, from: f64, to: f64) -> bool {
        let size = self.precision.tolerance.min(64.0 * self.precision.rounding);
        self.parts(from, to).map(|part| part.polygon_length()).sum::<f64>() <= size
    }

    fn parts(&self, from: f64, to: f64) -> impl Iterator<Item = Bezier<2>> {
        (from as usize..to.ceil() as usize).map(move |piece| {
            let [from, to] = [from, to].map(|place| (place - piece as f64).clamp(0.0, 1.0));
            self.pieces[piece].bezier.part(from, to)
        })
    }

    /// Whether the direction breaks at a place, however slightly.
    fn is_corner(&self, place: f64) -> bool {
        match place as usize {
            _ if place.fract() != 0.0 => false,
            0 => self.corners[0],
            joint if joint == self.pieces.len() => self.corners[1],
            joint => self.pieces[joint].kink > self.precision.angle(),
        }
    }

    /// The chord between two corners, if the curve is nearly straight there. Arcs would be huge, and
    /// keep tangents that nothing shares.
    fn line(&self, from: f64, to: f64) -> Option<Step> {
        if !(self.is_corner(from) && self.is_corner(to)) {
            return None;
        }
        let parts: Vec<_> = self.parts(from, to).collect();
        let (start, end) = (parts[0].start(), parts[parts.len() - 1].end());
        let width = self.precision.tolerance.min(FLAT * (end - start).norm());
        Circle::line(start, end).follow(&parts, Band { width, ..self.precision.band() })?;
        Some(Step::new(end, 0.0))
    }

    /// The biarc between two places, if it is within the tolerance. It may be a single arc or line.
    fn biarc(&self, from: f64, to: f64) -> Option<[Option<Step>; 2]> {
        if let Some(line) = self.line(from, to) {
            return Some([Some(line), None]);
        }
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
