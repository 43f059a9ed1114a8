//! Spans as a row of parts that are each easy to sample.

use crate::measure::{Side, Tangents};
use crate::numeric::bernstein::split;
use crate::numeric::bezier::{Bezier, Vectors};
use crate::numeric::frame::LocalFrame;
use crate::prelude::*;

/// The hodograph of a tame part turns by no more than this in all: about 30°.
const MAX_TURN: f64 = 0.53;

/// Its coefficients that stand out from rounding, and its weights, differ by at most this factor.
/// Otherwise most of its turn or its way could lie between two samples.
const MAX_UNEVENNESS: f64 = 4.0;

/// What can be told of spans in a local frame.
#[derive(Clone, Copy)]
pub(crate) struct Precision {
    /// How far rounding may have moved a control point.
    pub rounding: f64,
    /// A part this short is not halved again.
    pub speck: f64,
    /// Nor is one whose range is this narrow. Beside a cusp, tangents are wrong by ε over that.
    pub narrowest: f64,
}

/// A range of one span.
#[derive(Clone, Copy)]
pub(crate) struct Part {
    pub span: usize,
    pub range: [f64; 2],
    /// About its length and its turn, and rather more.
    pub length: f64,
    pub turn: f64,
    /// If not, it holds a cusp or stands still, and its tangents mean nothing.
    pub tame: bool,
}

impl Precision {
    /// That of spans of up to `degree`, whose largest coordinate was `magnitude` before `frame`.
    pub fn new<T: Real, const D: usize>(
        frame: &LocalFrame<D>,
        degree: usize,
        magnitude: f64,
    ) -> Self {
        let share = T::PRECISION + 2.0 * f64::EPSILON * degree as f64;
        let rounding = frame.local_distance(share * magnitude.max(T::MIN_NORMAL));
        Self { rounding, speck: 0.0, narrowest: 64.0 * f64::EPSILON }
    }

    /// Appends the parts of the span with the index `span`.
    pub fn divide<const D: usize>(self, span: usize, bezier: &Bezier<D>, parts: &mut Vec<Part>) {
        self.halve(span, bezier, bezier.hodograph(), [0.0, 1.0], parts);
    }

    /// As [`divide`](Self::divide), for a range with its part of the span's hodograph.
    fn halve<const D: usize>(
        self,
        span: usize,
        bezier: &Bezier<D>,
        mut hodograph: Vectors<D>,
        range: [f64; 2],
        parts: &mut Vec<Part>,
    ) {
        let (width, half) = (range[1] - range[0], range[0].midpoint(range[1]));
        let weights = [range[0], half, range[1]].map(|t| bezier.weight_at(t));
        let [light, heavy] =
            [f64::min, f64::max].map(|pick| pick(pick(weights[0], weights[1]), weights[2]));
        let noise = 2.0 * bezier.degree() as f64 * self.rounding * light * light;
        let (mut turn, mut sum, mut least, mut most, mut last) =
            (0.0, 0.0, f64::MAX, 0.0_f64, None);
        for vector in &hodograph {
            let size = vector.norm();
            sum += size;
            if size > noise {
                turn += last.replace(vector).map_or(0.0, |last| angle(last, vector));
                (least, most) = (least.min(size), most.max(size));
            }
        }
        let length =
            (sum / hodograph.len() as f64 / (light * light) * width).min(bezier.polygon_length());
        let even =
            most <= MAX_UNEVENNESS * least && heavy * heavy <= MAX_UNEVENNESS * light * light;
        let tame = last.is_some() && turn <= MAX_TURN && even;
        if tame || last.is_none() || length <= self.speck || width <= self.narrowest {
            return parts.push(Part { span, range, length, turn, tame });
        }
        let mut before = hodograph.clone();
        split(&mut before, &mut hodograph, 0.5);
        self.halve(span, bezier, before, [range[0], half], parts);
        self.halve(span, bezier, hodograph, [half, range[1]], parts);
    }

    /// The point at `t` and the unit tangent on one side of it, which is zero if there is none.
    #[inline]
    pub fn heading<const D: usize>(self, bezier: &Bezier<D>, t: f64, side: Side) -> [Vector<D>; 2] {
        let [point, velocity] = bezier.quick_jet(t);
        let speed = velocity.norm();
        if speed > 2.0 * bezier.degree() as f64 * self.rounding && speed.is_finite() {
            return [point, velocity / speed];
        }
        let limit = Tangents::new(bezier, self.rounding).at(t, side).map(|limit| limit.direction);
        let chord = || (bezier.end() - bezier.start()).try_normalize(0.0);
        [point, limit.or_else(chord).unwrap_or_else(Vector::zeros)]
    }
}

/// Parts end to end. A *place* on them is the way from the start, roughly.
pub(crate) struct Track<'a, const D: usize> {
    pub spans: &'a [Bezier<D>],
    pub parts: &'a [Part],
    /// The place at which each part starts, and then that of the end.
    pub marks: Vec<f64>,
}

impl<'a, const D: usize> Track<'a, D> {
    /// The track of one or more parts, on which the way is that of a point `reach` to their outside.
    pub fn new(spans: &'a [Bezier<D>], parts: &'a [Part], reach: f64) -> Self {
        let mut marks = Vec::with_capacity(parts.len() + 1);
        marks.push(0.0);
        parts.iter().for_each(|p| marks.push(marks[marks.len() - 1] + p.length + reach * p.turn));
        Self { spans, parts, marks }
    }

    pub fn length(&self) -> f64 {
        self.marks[self.parts.len()]
    }

    /// The part on one side of a place.
    #[inline]
    pub fn part_at(&self, place: f64, side: Side) -> usize {
        let inner = &self.marks[1..self.parts.len()];
        inner.partition_point(|&mark| mark < place || mark == place && side == Side::Right)
    }

    /// The span of a part, and its parameter at a place.
    #[inline]
    pub fn on_part(&self, index: usize, place: f64) -> (&'a Bezier<D>, f64) {
        let Part { span, range: [from, to], .. } = self.parts[index];
        let (start, end) = (self.marks[index], self.marks[index + 1]);
        let share = if place < end { (place - start).max(0.0) / (end - start) } else { 1.0 };
        (&self.spans[span], from + (to - from) * share.min(1.0))
    }

    #[inline]
    pub fn locate(&self, place: f64, side: Side) -> (&'a Bezier<D>, f64) {
        self.on_part(self.part_at(place, side), place)
    }
}

/// The angle between two vectors, with all its digits near 0 and π.
pub(crate) fn angle<const D: usize>(a: &Vector<D>, b: &Vector<D>) -> f64 {
    let (a, b) = (a * b.norm(), b * a.norm());
    2.0 * (a - b).norm().atan2((a + b).norm())
}
