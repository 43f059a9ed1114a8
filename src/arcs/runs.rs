//! A curve's spans, parted into runs that are one true line or arc, and runs that are none.

use core::f64::consts::{PI, TAU};
use core::ops::Range;

use super::Segment;
use super::circle::{Band, Circle};
use super::search::longest;
use crate::curve::Curve;
use crate::numeric::bezier::Bezier;
use crate::numeric::frame::LocalFrame;
use crate::prelude::*;
use crate::real::widen;

/// The distances that decide, in local units.
#[derive(Clone, Copy, Debug)]
pub(super) struct Precision {
    /// How far rounding may have moved the curve.
    pub rounding: f64,
    /// How far an approximation may stray, or 0 if there is to be none.
    pub tolerance: f64,
    /// The scalar's own ε.
    pub epsilon: f64,
}

impl Precision {
    /// The precision for a user's tolerance, less what rounding the result takes of it.
    pub fn within(self, tolerance: f64, frame: &LocalFrame<2>) -> Self {
        let tolerance = frame.local_distance(tolerance).max(4.0 * self.rounding) - self.rounding;
        Self { tolerance, ..self }
    }

    pub fn band(&self) -> Band {
        Band { width: self.tolerance, rounding: self.rounding }
    }

    /// The angle by which tangents may differ unnoticed: files round to about half the digits.
    pub fn angle(&self) -> f64 {
        self.epsilon.sqrt() / 64.0
    }

    /// The band in which a curve of this size is a true line or arc.
    fn exact_band(&self, size: f64) -> Band {
        let width = (size * self.angle() / 4.0).min(self.tolerance / 4.0).max(self.rounding);
        Band { width, rounding: self.rounding }
    }
}

/// A segment in local coordinates, which starts where the last one ends.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub end: Vector<2>,
    pub bulge: f64,
    /// The span at whose end it is known to end.
    pub span: Option<usize>,
}

impl Step {
    pub fn new(end: Vector<2>, bulge: f64) -> Self {
        Self { end, bulge, span: None }
    }
}

/// Spans in a row, counted from the first that is not empty.
pub(super) struct Run {
    pub spans: Range<usize>,
    /// The line or the parts of the arc that they are, or nothing if none of them is either.
    pub steps: Vec<Step>,
}

impl Run {
    pub fn is_line(&self) -> bool {
        matches!(self.steps[..], [Step { bulge: 0.0, .. }])
    }
}

pub(super) struct Spans<'a, T: Real> {
    curve: &'a Curve<T, 2>,
    pub frame: LocalFrame<2>,
    pub precision: Precision,
    /// The index of the knot at which each starts.
    pub indices: Vec<usize>,
    /// Their shapes, with parameters that leave the weights as even as they can be.
    pub beziers: Vec<Bezier<2>>,
}

impl<'a, T: Real> Spans<'a, T> {
    pub fn of(curve: &'a Curve<T, 2>) -> Self {
        let frame = curve.local_frame();
        let rounding = frame.local_distance(curve.resolution()).max(32.0 * f64::EPSILON);
        let precision = Precision { rounding, tolerance: 0.0, epsilon: T::PRECISION };
        let (indices, beziers) =
            curve.spans(&frame).map(|span| (span.index, without_drift(span.bezier))).unzip();
        Self { curve, frame, precision, indices, beziers }
    }

    pub fn jumps_before(&self, span: usize) -> bool {
        self.curve.jumps_before(self.indices[span])
    }

    /// The runs, each as long as it can be without passing a jump.
    pub fn runs(&self, precision: &Precision) -> Vec<Run> {
        let (mut runs, count) = (Vec::<Run>::new(), self.beziers.len());
        let (mut start, mut jump) = (0, 0);
        while start < count {
            if start == jump {
                jump = (start + 1..count).find(|&span| self.jumps_before(span)).unwrap_or(count);
            }
            let shape = |length| true_shape(&self.beziers[start..start + length], precision);
            let (length, mut steps) =
                longest(1..jump - start + 1, shape).unwrap_or((1, Vec::new()));
            let spans = start..start + length;
            if precision.tolerance > 0.0 && self.is_too_short_to_tell(&spans) {
                steps.clear();
            }
            if let Some(last) = steps.last_mut() {
                last.span = Some(spans.end - 1);
            }
            let goes_on = steps.is_empty() && !self.jumps_before(start);
            match runs.last_mut() {
                Some(last) if goes_on && last.steps.is_empty() => last.spans.end = spans.end,
                _ => runs.push(Run { spans, steps }),
            }
            start += length;
        }
        runs
    }

    /// Whether some spans inside a smooth curve are so short that any bend would be lost in rounding.
    fn is_too_short_to_tell(&self, spans: &Range<usize>) -> bool {
        let knot = |span: usize| self.indices.get(span).map(|&index| self.curve.knots()[index]);
        let smooth = |span| knot(span).and_then(|u| self.curve.continuity(u)) > Some(0);
        let length: f64 = self.beziers[spans.clone()].iter().map(Bezier::polygon_length).sum();
        length.powi(3) < 64.0 * self.precision.rounding
            && (smooth(spans.start) || smooth(spans.end))
    }

    /// The segments of the steps that start with the span `first`. Where they end with a span, they
    /// do so on the curve's own point, and on its start if that closes it.
    pub fn segments(&self, first: usize, steps: &[Step]) -> Vec<Segment<f64>> {
        let (curve, knots) = (self.curve, self.curve.knots());
        let end_of = |span: usize| match self.indices[span] {
            _ if span + 1 == self.indices.len() && curve.is_closed() => curve.start(),
            index => curve.point_on(index, knots[index + 1]),
        };
        let start = match self.indices[first] {
            _ if first > 0 && !self.jumps_before(first) => end_of(first - 1),
            index => curve.point_on(index, knots[index]),
        };
        let (mut start, mut segments) = (Point::from(widen(&start)), Vec::new());
        for step in steps {
            let end = step.span.map_or_else(|| self.frame.global(&step.end), end_of);
            let end = Point::from(widen(&end));
            segments.extend((start != end).then_some(Segment { start, end, bulge: step.bulge }));
            start = end;
        }
        if segments.is_empty() {
            segments.push(Segment { start, end: start, bulge: 0.0 });
        }
        segments
    }
}

/// The same shape with equal weights at its ends.
fn without_drift(mut bezier: Bezier<2>) -> Bezier<2> {
    if bezier.rational {
        let (drift, mut level) = (bezier.weight_drift(), bezier.controls[0].weight);
        for control in &mut bezier.controls {
            *control = *control * (1.0 / level);
            level *= drift;
        }
    }
    bezier
}

/// The one line or arc that some spans are.
fn true_shape(spans: &[Bezier<2>], precision: &Precision) -> Option<Vec<Step>> {
    let (start, end) = (spans[0].start(), spans[spans.len() - 1].end());
    if Circle::line(start, end).follow(spans, precision.exact_band((end - start).norm())).is_some()
    {
        return Some(vec![Step::new(end, 0.0)]);
    }
    // No polynomial is a circle, but on a very flat arc the weights round to 1.
    if !spans.iter().any(|span| span.rational) {
        let width = (end - start).norm() * precision.epsilon.sqrt();
        Circle::line(start, end).follow(spans, Band { width, ..precision.band() })?;
        // It may as well be a line whose points were rounded, so the tolerance decides.
        if width <= precision.tolerance {
            return None;
        }
    }
    // Three points that are far apart fix the circle well, also if the ends are close.
    let samples = spans.iter().flat_map(|span| [0.25, 0.5, 0.75, 1.0].map(|t| span.eval(t)));
    let samples: Vec<_> = samples.collect();
    let best = |merit: &dyn Fn(&Vector<2>) -> f64| {
        (0..samples.len()).max_by(|&a, &b| merit(&samples[a]).total_cmp(&merit(&samples[b])))
    };
    let far = best(&|point| (point - start).norm_squared())?;
    let third =
        best(&|point| (point - start).norm_squared() * (point - samples[far]).norm_squared())?;
    let circle = Circle::through(start, samples[far.min(third)], samples[far.max(third)])?;
    let sweep = circle.follow(spans, precision.exact_band((samples[far] - start).norm()))?;

    // An error in the ends moves the arc by about that times its bulge.
    let error = circle.miss(&end) + precision.rounding / 8.0;
    let allowed = if precision.tolerance > 0.0 { precision.tolerance / 4.0 } else { f64::INFINITY };
    let bulge = (allowed / error).min(precision.epsilon.powf(-0.25));
    let parts = match sweep.abs() {
        sweep if sweep < TAU && (sweep / 4.0).tan() <= bulge => 1,
        sweep => ((sweep / PI - 1e-3).ceil() as usize).max(1),
    };
    let part = sweep / parts as f64;
    let joint = |i: usize| if i == parts { end } else { circle.at(part * i as f64) };
    Some((1..=parts).map(|i| Step::new(joint(i), (part / 4.0).tan())).collect())
}
