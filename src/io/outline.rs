//! Paths as drawing programs hold them: a start, and segments that each go on from the last.

use core::iter;

use crate::curve::{Curve, Curve2};
use crate::prelude::*;

/// The way from one point of an [`Outline`] to the next.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(
    not(any(feature = "kurbo013", feature = "svg")),
    expect(dead_code, reason = "DXF polylines have no Bézier segments")
)]
pub(super) enum Segment {
    Line,
    Quadratic(Vector<2>),
    Cubic(Vector<2>, Vector<2>),
    /// The arguments of [`Curve::arc_on_chord`].
    Arc {
        rise: Vector<2>,
        half_sweep: [f64; 2],
    },
}

/// One connected path in the plane.
#[derive(Clone, Debug)]
pub(super) struct Outline {
    pub start: Vector<2>,
    /// Each segment with the point at which it ends.
    pub segments: Vec<(Segment, Vector<2>)>,
    /// Whether it has been closed. The segments then lead all the way back to the start.
    pub closed: bool,
}

impl Outline {
    pub fn new(start: Vector<2>) -> Self {
        Self { start, segments: Vec::new(), closed: false }
    }

    #[cfg(feature = "svg")]
    pub fn end(&self) -> Vector<2> {
        self.segments.last().map_or(self.start, |&(_, end)| end)
    }

    pub fn push(&mut self, segment: Segment, end: Vector<2>) {
        self.segments.push((segment, end));
    }

    /// Returns to the start by `segment`, unless the path is there already.
    pub fn close(&mut self, segment: Segment) {
        // Each relative step of a path rounds its end once. A gap that small is no segment.
        let ends = self.segments.iter().map(|(_, end)| end.amax());
        let rounding = f64::EPSILON * (self.start.amax() + ends.sum::<f64>());
        match self.segments.last_mut() {
            Some((_, end)) if (*end - self.start).amax() <= rounding => *end = self.start,
            _ => self.push(segment, self.start),
        }
        self.closed = true;
    }

    /// The curve with one unit of parameter for each segment, or for each span of an arc.
    pub fn to_curve(&self) -> Result<Curve2> {
        let (mut pieces, mut from) = (Vec::new(), self.start);
        for run in self.segments.chunk_by(|a, b| a.0 == Segment::Line && b.0 == Segment::Line) {
            let (segment, to) = run[run.len() - 1];
            let piece = match segment {
                Segment::Line => polyline(iter::once(from).chain(run.iter().map(|step| step.1))),
                Segment::Quadratic(a) => Curve::bezier([from, a, to]),
                Segment::Cubic(a, b) => Curve::bezier([from, a, b, to]),
                Segment::Arc { rise, half_sweep } => {
                    Curve::arc_on_chord(from, to, rise, half_sweep)
                }
            }?;
            if run.len() == self.segments.len() && !piece.is_rational() {
                return Ok(piece);
            }
            pieces.push(piece);
            from = to;
        }
        // The pieces share their ends bit for bit, so any tolerance will do.
        Curve::from_beziers(&pieces, f64::MIN_POSITIVE)
    }
}

/// The polyline that is at its `i`-th point at the parameter `i`.
pub(super) fn polyline<const D: usize>(
    points: impl Iterator<Item = Vector<D>>,
) -> Result<Curve<f64, D>> {
    let points: Vec<_> = points.map(Point::from).collect();
    let knots = (0..points.len() + 2).map(|i| (i.min(points.len()).max(1) - 1) as f64).collect();
    Curve::from_parts(1, knots, points, None)
}
