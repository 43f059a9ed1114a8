//! What is offset: lines, arcs and other spans, end to end in a local frame.

use alloc::borrow::Cow;

use super::edge::Edge;
use super::scale::Scale;
use crate::bounds::Bounds;
use crate::curve::Curve;
use crate::numeric::bezier::Bezier;
use crate::numeric::frame::LocalFrame;
use crate::prelude::*;

#[derive(Clone)]
pub(super) enum Leg {
    /// A true line or arc, and its curvature.
    Circular(Edge, f64),
    /// Spans that are neither.
    Curved(Vec<Bezier<2>>),
}

impl Leg {
    /// Whether it is too short to have a direction.
    pub fn stands_still(&self, scale: &Scale) -> bool {
        let most = scale.shortest_leg;
        match self {
            Self::Circular(edge, _) => edge.extent() <= most,
            Self::Curved(spans) => spans.iter().all(|span| span.bounds().size().amax() <= most),
        }
    }

    fn ends(&self) -> [Vector<2>; 2] {
        match self {
            Self::Circular(edge, _) => edge.ends,
            Self::Curved(spans) => [spans[0].start(), spans[spans.len() - 1].end()],
        }
    }

    fn spans(&self) -> Cow<'_, [Bezier<2>]> {
        match self {
            Self::Circular(edge, _) => Cow::Owned(vec![edge.bezier()]),
            Self::Curved(spans) => Cow::Borrowed(spans),
        }
    }
}

#[derive(Clone)]
pub(super) struct Path {
    pub legs: Vec<Leg>,
    pub ends: [Vector<2>; 2],
    pub closed: bool,
    /// The direction that it has if it has no length.
    pub direction: Vector<2>,
}

impl Path {
    /// The path that only stands at a point.
    pub fn dot(point: Vector<2>, direction: Vector<2>) -> Self {
        Self { legs: Vec::new(), ends: [point; 2], closed: false, direction }
    }

    /// The path of one or more curves that meet end to start, and have no jump.
    pub fn new<T: Real>(curves: &[Curve<T, 2>], closed: bool, frame: &LocalFrame<2>) -> Self {
        let mut legs = Vec::with_capacity(curves.len());
        for curve in curves {
            let (known, rounding) = (legs.len(), frame.local_distance(curve.resolution()));
            if curve.degree() <= 2
                && curve.spans(frame).all(|span| push_plain(&span.bezier, rounding, &mut legs))
            {
                continue;
            }
            legs.truncate(known);
            let mut spans = curve.basis().spans().peekable();
            for stretch in curve.stretches() {
                let within = |&span: &usize| curve.knots()[span] < stretch.range.end();
                let indices = core::iter::from_fn(|| spans.next_if(within));
                if stretch.segments.is_empty() {
                    let spans = indices.map(|index| curve.span(index, frame).bezier);
                    match legs.last_mut() {
                        Some(Leg::Curved(before)) => before.extend(spans),
                        _ => legs.push(Leg::Curved(spans.collect())),
                    }
                    continue;
                }
                indices.for_each(drop);
                for segment in stretch.segments {
                    let ends = [segment.start, segment.end].map(|end| frame.local(&end));
                    let (sweep, chord) = (4.0 * segment.bulge.atan(), (ends[1] - ends[0]).norm());
                    let curvature = 2.0 * (sweep / 2.0).sin() / chord.max(f64::MIN_POSITIVE);
                    legs.extend(
                        Edge::arcs(ends, curvature, sweep).map(|arc| Leg::Circular(arc, curvature)),
                    );
                }
            }
        }
        let ends = [curves[0].start(), curves[curves.len() - 1].end()].map(|end| frame.local(&end));
        Self { legs, ends, closed, direction: Vector::x() }
    }

    pub fn is_dot(&self, scale: &Scale) -> bool {
        self.legs.iter().all(|leg| leg.stands_still(scale))
    }

    /// The box of its control points.
    pub fn bounds(&self) -> Bounds<f64, 2> {
        let mut bounds = Bounds::at(self.ends[0].into());
        for leg in &self.legs {
            bounds = match leg {
                Leg::Circular(edge, _) => {
                    bounds.union(&Bounds::around(edge.hull().map(Point::from)))
                }
                Leg::Curved(spans) => {
                    spans.iter().fold(bounds, |all, span| all.union(&span.bounds()))
                }
            };
        }
        bounds
    }

    /// One or more open paths that cover this one, each of at most `count` lines, arcs and spans, of
    /// which it shares `overlap` with the next.
    pub fn stretches(&self, count: usize, overlap: usize, scale: &Scale) -> Vec<Self> {
        let mut legs = Vec::with_capacity(self.legs.len());
        for leg in &self.legs {
            match leg {
                Leg::Circular(..) => legs.push(leg.clone()),
                Leg::Curved(spans) => {
                    legs.extend(spans.iter().map(|span| Leg::Curved(vec![span.clone()])))
                }
            }
        }
        legs.retain(|leg| !leg.stands_still(scale));
        if legs.is_empty() {
            return vec![Self::dot(self.ends[0], self.direction)];
        }
        if self.closed {
            legs.extend_from_within(..overlap);
        }
        let stretch = |first: usize| {
            let own = &legs[first..legs.len().min(first + count)];
            let ends = [own[0].ends()[0], own[own.len() - 1].ends()[1]];
            Self { legs: own.to_vec(), ends, closed: false, direction: self.direction }
        };
        (0..(legs.len() - overlap).max(1)).step_by(count - overlap).map(stretch).collect()
    }

    /// A polyline for each row of lines, and a Bézier curve for each arc and span.
    pub fn to_curves<T: Real>(&self, frame: &LocalFrame<2>) -> Result<Vec<Curve<T, 2>>> {
        let mut curves = Vec::with_capacity(self.legs.len());
        let is_line = |leg: &Leg| matches!(leg, Leg::Circular(_, 0.0));
        for legs in self.legs.chunk_by(|a, b| is_line(a) && is_line(b)) {
            if is_line(&legs[0]) {
                let points =
                    legs.iter().map(|leg| leg.ends()[0]).chain([legs[legs.len() - 1].ends()[1]]);
                curves.push(Curve::polyline(points.map(|point| frame.global::<T>(&point)))?);
                continue;
            }
            for span in legs[0].spans().iter() {
                let curve = Curve::bezier(span.points().map(|point| frame.global::<T>(&point)))?;
                // Centered on 1, weights stay within the limits however far apart they are.
                let mean =
                    span.weight_spread().sqrt() / span.weights().into_iter().fold(0.0, f64::max);
                let weights: Vec<T> =
                    span.weights().iter().map(|weight| T::of(weight * mean)).collect();
                curves.push(if span.rational { curve.with_weights(weights)? } else { curve });
            }
        }
        Ok(curves)
    }

    pub fn reverse(&mut self) {
        self.legs.reverse();
        self.ends.reverse();
        self.direction = -self.direction;
        for leg in &mut self.legs {
            match leg {
                Leg::Circular(edge, curvature) => {
                    (*edge, *curvature) = (edge.reversed(), -*curvature)
                }
                Leg::Curved(spans) => {
                    spans.reverse();
                    spans.iter_mut().for_each(|span| span.controls.reverse());
                }
            }
        }
    }
}

/// Appends a span of degree 1 or 2 if it is a line or an arc, which then takes no search to tell.
fn push_plain(span: &Bezier<2>, rounding: f64, legs: &mut Vec<Leg>) -> bool {
    let ends = [span.start(), span.end()];
    let mut curvature_and_sweep = [0.0; 2];
    if let [first, middle, last] = span.controls[..] {
        let (half_chord, rise) =
            ((ends[1] - ends[0]) / 2.0, middle.point() - (ends[0] + ends[1]) / 2.0);
        let (half, along) = (half_chord.norm(), rise.dot(&half_chord).abs());
        let height = rise.perp(&half_chord) / half;
        if !(height.abs() <= rounding && along <= half * half) {
            // The apex of an arc lies on the bisector of the chord, and weighs the cosine of half the sweep.
            let (weight, leg) = (
                middle.weight / (first.weight * last.weight).sqrt(),
                (half * half + height * height).sqrt(),
            );
            if !(span.rational
                && along <= rounding * half
                && (weight * leg - half).abs() <= rounding)
            {
                return false;
            }
            curvature_and_sweep = [height / (half * leg), 2.0 * (height / half).atan()];
        }
    }
    let [curvature, sweep] = curvature_and_sweep;
    legs.extend(Edge::arcs(ends, curvature, sweep).map(|arc| Leg::Circular(arc, curvature)));
    true
}

/// The parts of a curve between its jumps.
pub(super) fn between_jumps<T: Real>(curve: &Curve<T, 2>) -> Result<Vec<Curve<T, 2>>> {
    let jumps = curve.basis().spans().filter(|&span| curve.jumps_before(span));
    let jumps: Vec<T> = jumps.map(|span| curve.knots()[span]).collect();
    if jumps.is_empty() { Ok(vec![curve.clone()]) } else { curve.split_many(&jumps) }
}
