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
pub(crate) enum Leg {
    Line,
    Quadratic(Vector<2>),
    Cubic(Vector<2>, Vector<2>),
    /// The arguments of [`Curve::arc_on_chord`].
    Arc {
        rise: Vector<2>,
        half_sweep: [f64; 2],
    },
}

impl Leg {
    /// Moves the handles that lie on the end along with it, so that the direction there stays.
    fn follow_end(&mut self, from: Vector<2>, to: Vector<2>, rounding: f64) {
        let handles = match self {
            Self::Quadratic(handle) => [Some(handle), None],
            Self::Cubic(first, second) => [Some(second), Some(first)],
            Self::Line | Self::Arc { .. } => return,
        };
        let on_end = |handle: &&mut Vector<2>| (**handle - from).amax() <= rounding;
        handles.into_iter().flatten().take_while(on_end).for_each(|handle| *handle = to);
    }
}

/// One connected path in the plane.
#[derive(Clone, Debug)]
pub(crate) struct Outline {
    pub start: Vector<2>,
    /// Each segment with the point at which it ends.
    pub segments: Vec<(Leg, Vector<2>)>,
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

    /// Marks a path as closed that ends within `rounding` of its start.
    pub fn snap_shut(&mut self, rounding: f64) {
        if let Some((leg, end)) = self.segments.last_mut() {
            leg.follow_end(*end, self.start, rounding);
            *end = self.start;
        }
        self.closed = true;
    }

    pub fn push(&mut self, segment: Leg, end: Vector<2>) {
        self.segments.push((segment, end));
    }

    /// Returns to the start by `segment`, unless the path is there already.
    pub fn close(&mut self, segment: Leg) {
        // Each relative step of a path rounds its end once. A gap that small is no segment.
        let ends = self.segments.iter().map(|(_, end)| end.amax());
        let rounding = f64::EPSILON * (self.start.amax() + ends.sum::<f64>());
        if self.segments.last().is_none_or(|(_, end)| (end - self.start).amax() > rounding) {
            self.push(segment, self.start);
        }
        self.snap_shut(rounding);
    }

    /// The curve with one unit of parameter for each segment, or for each span of an arc.
    pub fn to_curve(&self) -> Result<Curve2> {
        let (mut pieces, mut from) = (Vec::new(), self.start);
        for run in self.segments.chunk_by(|a, b| a.0 == Leg::Line && b.0 == Leg::Line) {
            let (segment, to) = run[run.len() - 1];
            let piece = match segment {
                Leg::Line => polyline(iter::once(from).chain(run.iter().map(|step| step.1))),
                Leg::Quadratic(a) => Curve::bezier([from, a, to]),
                Leg::Cubic(a, b) => Curve::bezier([from, a, b, to]),
                Leg::Arc { rise, half_sweep } => Curve::arc_on_chord(from, to, rise, half_sweep),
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
pub(crate) fn polyline<const D: usize>(
    points: impl Iterator<Item = Vector<D>>,
) -> Result<Curve<f64, D>> {
    let points: Vec<_> = points.map(Point::from).collect();
    let knots = (0..points.len() + 2).map(|i| (i.min(points.len()).max(1) - 1) as f64).collect();
    Curve::from_parts(1, knots, points, None)
}
