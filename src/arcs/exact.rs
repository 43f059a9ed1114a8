//! The true lines and arcs of a curve, for the layers above.

use super::Segment;
use super::runs::{Run, Spans};
use crate::curve::Curve;
use crate::knots::Domain;
use crate::prelude::*;

/// A part of a curve without a jump: one true line or arc, or spans of which none is either.
#[derive(Clone, Debug)]
pub(crate) struct Stretch<T: Real> {
    /// Its parameters, from knot to knot.
    pub range: Domain<T>,
    /// The line or the arc; equal parts of the arc if it is full or nearly so; or nothing.
    pub segments: Vec<Segment<f64>>,
}

impl<T: Real> Curve<T, 2> {
    /// The whole curve in order, with each true line or arc, to rounding, as long as it can be.
    pub(crate) fn stretches(&self) -> Vec<Stretch<T>> {
        let spans = Spans::of(self);
        let stretch = |Run { spans: range, steps }: Run| {
            let (first, last) = (spans.indices[range.start], spans.indices[range.end - 1]);
            let segments = (!steps.is_empty()).then(|| spans.segments(range.start, &steps));
            let range = Domain::between(self.knots()[first], self.knots()[last + 1]);
            Stretch { range, segments: segments.unwrap_or_default() }
        };
        spans.runs(&spans.precision).into_iter().map(stretch).collect()
    }

    /// The segments of the [`stretches`](Self::stretches), if there is nothing else.
    #[cfg(feature = "dxf")]
    pub(crate) fn exact_segments(&self) -> Option<Vec<Segment<f64>>> {
        let stretches = self.stretches();
        let exact = stretches.iter().all(|stretch| !stretch.segments.is_empty());
        exact.then(|| stretches.into_iter().flat_map(|stretch| stretch.segments).collect())
    }
}
