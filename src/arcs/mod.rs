//! Plane curves as lines and circular arcs, which is what cutters and plotters follow.
//!
//! [`Curve::to_arcs`] does the work; this module holds its result.

mod biarcs;
mod circle;
#[cfg(feature = "dxf")]
pub(crate) mod ellipse;
mod exact;
#[cfg(any(feature = "dxf", feature = "kurbo013", feature = "svg"))]
pub(crate) mod outline;
mod polygon;
mod runs;
mod search;
mod segment;
#[cfg(any(feature = "kurbo013", feature = "svg"))]
pub(crate) mod trace;

pub use segment::Segment;

use self::biarcs::Fitter;
use self::runs::Spans;
use crate::curve::Curve;
use crate::limits::{check_count, check_positive};
use crate::prelude::*;

/// # Lines and arcs
impl<T: Real> Curve<T, 2> {
    /// The curve as lines and circular arcs. Each is within `tolerance` of the curve and the curve
    /// within that of them, which is proved apart from rounding.
    ///
    /// - A true line or arc is one segment, however it was split, elevated or parameterised. A full
    ///   circle is two halves, and so is an arc so nearly full that its ends would not fix it.
    /// - Three or more lines in a row that follow one arc or line within the tolerance become that.
    /// - A free-form stretch between corners or ends becomes a line, if it is within the tolerance of
    ///   its chord and bows by less than 1/200 of that.
    /// - The rest becomes pairs of arcs, which share their tangents wherever the curve is smooth.
    ///
    /// Each segment starts where the last one ends, bit for bit, except after a jump. A curve that
    /// is a point gives one line of no length.
    ///
    /// ```
    /// use deboor::Curve2;
    ///
    /// let arc = Curve2::arc([1.0, 1.0], 2.0, 0.0, 4.0)?.elevate_degree(2)?;
    /// let segments = arc.to_arcs(1e-6)?;
    /// assert_eq!(segments.len(), 1);
    /// assert!((segments[0].radius().unwrap() - 2.0).abs() < 1e-14);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless the tolerance is finite and positive, or
    /// [`Error::LimitExceeded`].
    pub fn to_arcs(&self, tolerance: T) -> Result<Vec<Segment<T>>> {
        let spans = Spans::of(self);
        let precision =
            spans.precision.within(check_positive("tolerance", tolerance)?, &spans.frame);
        let runs = spans.runs(&precision);
        let (mut segments, fitter) = (Vec::new(), Fitter::new(&precision));
        for part in runs.chunk_by(|_, run| !spans.jumps_before(run.spans.start)) {
            let mut steps = Vec::new();
            for alike in part.chunk_by(|a, b| a.is_line() && b.is_line()) {
                match alike {
                    [run] if run.steps.is_empty() => {
                        fitter.fit(&spans.beziers, run.spans.clone(), &mut steps)?
                    }
                    [run] => steps.extend(&run.steps),
                    lines => polygon::merge(&spans.beziers, lines, &precision, &mut steps),
                }
            }
            segments.extend(
                spans.segments(part[0].spans.start, &steps).into_iter().map(Segment::narrow),
            );
            check_count("number of segments", segments.len())?;
        }
        Ok(segments)
    }
}
