//! A curve against a line, a ray or a segment.

use super::engine::{Chain, Pair, Scales};
use super::results::Intersections;
use crate::curve::{Curve, Span};
use crate::knots::Domain;
use crate::limits::check_coordinates;
use crate::numeric::bezier::Bezier;
use crate::numeric::control::Control;
use crate::numeric::frame::LocalFrame;
use crate::prelude::*;
use crate::real::{direction, safe_norm, widen};

/// The points `origin + v × direction`, for all `v` or for a range of them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Line<T: Real, const D: usize> {
    pub(crate) origin: Point<T, D>,
    /// The direction as a unit vector and a length.
    pub(crate) heading: Vector<D>,
    pub(crate) speed: f64,
    pub(crate) range: [f64; 2],
}

impl<T: Real, const D: usize> Line<T, D> {
    /// The whole line.
    ///
    /// # Errors
    /// [`Error::InvalidNumber`], or [`Error::Degenerate`] for a zero direction.
    pub fn new(
        origin: impl Into<Point<T, D>>,
        direction: impl Into<SVector<T, D>>,
    ) -> Result<Self> {
        let direction = direction.into();
        check_coordinates("the line's direction", None, &direction)?;
        Self::with_range(origin.into(), direction.map(T::wide), [f64::NEG_INFINITY, f64::INFINITY])
    }

    /// The ray with `v >= 0`.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn ray(
        origin: impl Into<Point<T, D>>,
        direction: impl Into<SVector<T, D>>,
    ) -> Result<Self> {
        Ok(Self { range: [0.0, f64::INFINITY], ..Self::new(origin, direction)? })
    }

    /// The segment from `start`, at `v = 0`, to `end`, at `v = 1`.
    ///
    /// # Errors
    /// [`Error::InvalidNumber`], or [`Error::Degenerate`] if the ends are the same.
    pub fn segment(start: impl Into<Point<T, D>>, end: impl Into<Point<T, D>>) -> Result<Self> {
        let (start, end) = (start.into(), end.into());
        check_coordinates("the segment's end", None, &end.coords)?;
        Self::with_range(start, widen(&end) - widen(&start), [0.0, 1.0])
    }

    fn with_range(origin: Point<T, D>, step: Vector<D>, range: [f64; 2]) -> Result<Self> {
        check_coordinates("the line's origin", None, &origin.coords)?;
        let heading =
            direction(&step).ok_or(Error::Degenerate { what: "the line has no direction" })?;
        Ok(Self { origin, heading, speed: safe_norm(&step), range })
    }
}

/// # Intersections with a line
impl<T: Real, const D: usize> Curve<T, D> {
    /// Where the curve crosses, touches or runs along a line, a ray or a segment, whose parameter is `v`.
    ///
    /// ```
    /// use deboor::{Curve2, intersect::Line};
    ///
    /// let circle = Curve2::circle([0.0, 0.0], 5.0)?;
    /// let found = circle.intersect_line(&Line::ray([0.0, 3.0], [2.0, 0.0])?)?;
    /// assert_eq!(found.points.len(), 1);
    /// assert!((found.points[0].v - 2.0).abs() < 1e-14);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`intersect`](Self::intersect), or [`Error::Overflow`] if the direction is too short for `v`.
    pub fn intersect_line(&self, line: &Line<T, D>) -> Result<Intersections<T, D>> {
        self.line_intersections(line, None, false)
    }

    /// As [`intersect_line`](Self::intersect_line), counting whatever comes within `tolerance`.
    ///
    /// # Errors
    /// As [`intersect_line`](Self::intersect_line), and [`Error::InvalidArgument`] for the tolerance.
    pub fn intersect_line_within(
        &self,
        line: &Line<T, D>,
        tolerance: T,
    ) -> Result<Intersections<T, D>> {
        self.line_intersections(line, Some(tolerance), false)
    }

    /// With `wrap`, the curve and the segment are each closed, as on a cylinder.
    pub(super) fn line_intersections(
        &self,
        line: &Line<T, D>,
        tolerance: Option<T>,
        wrap: bool,
    ) -> Result<Intersections<T, D>> {
        let (frame, scales) = Scales::beside(self, &line.origin, tolerance)?;
        // Only the part of the line beside the curve matters. It is measured from the foot of the
        // frame's origin, and as a straight piece it is met by roots in one variable.
        let (unit, origin) = (frame.unit, frame.offset(&line.origin));
        let to_foot = -origin.dot(&line.heading);
        let foot = (origin + line.heading * to_foot) / unit;
        let radius = LocalFrame::<D>::radius() + scales.radius();
        let [start, end] = line.range.map(|v| (v * line.speed - to_foot) / unit);
        if foot.amax() > radius || start > radius || end < -radius {
            return Ok(Intersections {
                points: Vec::new(),
                overlaps: Vec::new(),
                tolerance: T::of(scales.reported),
            });
        }
        let kept = [start.max(-2.0 * radius), end.min(2.0 * radius)];
        let [v0, v1] = [0, 1].map(|i| {
            if kept[i] == [start, end][i] {
                line.range[i]
            } else {
                (kept[i] * unit + to_foot) / line.speed
            }
        });
        if !(T::of(v1 - v0).is_finite() && T::of(v0).is_finite() && T::of(v1).is_finite()) {
            return Err(Error::Overflow { what: "line's parameter" });
        }
        let controls = kept
            .iter()
            .map(|&along| Control::new((foot + line.heading * along).into(), 1.0))
            .collect();
        let span = Span {
            index: 0,
            range: Domain::between(v0, v1),
            bezier: Bezier { controls, rational: false },
        };
        let mut chains = [Chain::new(self, &frame, scales, false), Chain::straight(&span, scales)];
        if wrap {
            chains.iter_mut().for_each(Chain::wrap);
        }
        self.meet(Pair { chains: chains.each_ref(), scales, alone: false }, &frame)
    }
}
