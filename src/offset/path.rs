//! What is offset: lines, arcs and other spans, end to end in a local frame.

use super::edge::Edge;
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

/// The parts of a curve between its jumps, each with whether it is closed.
pub(super) fn between_jumps<T: Real>(curve: &Curve<T, 2>) -> Result<Vec<(Curve<T, 2>, bool)>> {
    let jumps = curve.basis().spans().filter(|&span| curve.jumps_before(span));
    let jumps: Vec<T> = jumps.map(|span| curve.knots()[span]).collect();
    let parts = if jumps.is_empty() { vec![curve.clone()] } else { curve.split_many(&jumps)? };
    Ok(parts
        .into_iter()
        .map(|part| (part.is_closed(), part))
        .map(|(closed, part)| (part, closed))
        .collect())
}
