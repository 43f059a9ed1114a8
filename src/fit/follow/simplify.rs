//! The same shape in fewer spans.

use super::corners::corners;
use super::cover::Effort;
use super::piece::Fitter;
use super::row::Row;
use super::search::MAX_DEGREE;
use super::track::{Part, Precision, Track};
use crate::curve::{Curve, resolution};
use crate::edit::polynomial;
use crate::limits::{check_degree, check_positive};
use crate::measure::Side;
use crate::numeric::bezier::{Bezier, segment_distance_squared};
use crate::prelude::*;

/// A span of a curve that is shorter than this many tolerances may be noise, and its tangent too.
const GRAIN: f64 = 8.0;

/// # Simplification
impl<T: Real, const D: usize> Curve<T, D> {
    /// A polynomial spline of the given `degree` with the same shape, in as few spans as can be found.
    ///
    /// Each is within `tolerance` of the other, by a close estimate. The ends, jumps and corners
    /// stay, and between them the spans meet with one tangent from degree 2 on (in space, from 3).
    /// The parameters do not stay: the span from `i` to `i + 1` is the `i`-th. To keep them, use
    /// [`approximate`](Self::approximate).
    ///
    /// A kink counts as a corner if rounding it off, over the way to the next kink of its order,
    /// would cost more than the tolerance. So a finely flattened or slightly noisy polyline becomes
    /// a smooth curve, and keeps its true corners.
    ///
    /// ```
    /// let angles = (0..=2000).map(|i| f64::from(i) * std::f64::consts::TAU / 2000.0);
    /// let polygon = deboor::Curve2::polyline(angles.map(|a| [a.cos(), a.sin()]))?;
    /// assert!(polygon.simplify(1, 5e-3)?.segments().count() <= 36);
    /// assert!(polygon.simplify(3, 5e-3)?.segments().count() <= 3);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for the tolerance or a degree of 0, [`Error::LimitExceeded`], or
    /// [`Error::InvalidNumber`] if a control point would lie beyond the limits.
    pub fn simplify(&self, degree: usize, tolerance: T) -> Result<Self> {
        let tolerance = check_positive("tolerance", tolerance)?;
        check_degree(degree)?;
        if degree == 0 {
            return Err(Error::argument("degree", 0.0, "at least 1"));
        }
        let (frame, magnitude) = (self.local_frame(), self.control_bounds().magnitude());
        let floor = resolution::<T>(self.degree().max(degree), magnitude);
        let tolerance = frame.local_distance(tolerance.max(4.0 * floor) - floor / 4.0);
        let precision = Precision::new::<T, D>(&frame, self.degree(), magnitude);

        let indices: Vec<usize> = self.basis().spans().collect();
        let (count, mut row) = (indices.len(), Row::new(&frame, degree, 0));
        for indices in indices.chunk_by(|_, &next| !self.jumps_before(next)) {
            let spans: Vec<_> =
                indices.iter().map(|&index| self.span(index, &frame).bezier).collect();
            let mut parts = Vec::new();
            spans.iter().enumerate().for_each(|(i, span)| precision.divide(i, span, &mut parts));
            let track = Track::new(&spans, &parts, 0.0);
            let whole = indices.len() == count;
            let shape = Shape::new(&track, whole && self.is_closed(), precision, tolerance);
            let exact = |part: usize, end: usize| {
                let index = indices[parts[part].span];
                let [from, to] = [index, index + 1].map(|knot| self.knots()[knot]);
                match parts[part].range[end] {
                    0.0 => self.point_on(index, from),
                    1.0 => self.point_on(index, to),
                    t => frame.global(&spans[parts[part].span].eval(t)),
                }
            };
            row.move_to(exact(0, 0));
            for marks in shape.breaks.windows(2) {
                shape.run([marks[0], marks[1]], degree)?.iter().for_each(|piece| row.push(piece));
                let closes = shape.closed && marks[1] == parts.len();
                row.pin(if closes { exact(0, 0) } else { exact(marks[1] - 1, 1) });
            }
        }
        row.into_curve()
    }
}

/// A curve from one jump to the next.
struct Shape<'a, const D: usize> {
    track: &'a Track<'a, D>,
    closed: bool,
    /// The indices of the marks at its ends and corners.
    breaks: Vec<usize>,
    smooth_seam: bool,
    precision: Precision,
    tolerance: f64,
}

impl<'a, const D: usize> Shape<'a, D> {
    fn new(track: &'a Track<'a, D>, closed: bool, precision: Precision, tolerance: f64) -> Self {
        let corners = corners(track, closed, precision, tolerance);
        let smooth_seam = closed && corners.first() != Some(&0);
        let mut breaks = [&[0], &corners[..], &[track.parts.len()]].concat();
        breaks.dedup();
        Self { track, closed, breaks, smooth_seam, precision, tolerance }
    }

    /// The pieces between two neighbouring breaks. They are never more than it has spans, if those
    /// are of a kind that can stay.
    fn run(&self, marks: [usize; 2], degree: usize) -> Result<Vec<Bezier<D>>> {
        let (track, range) = (self.track, marks.map(|mark| self.track.marks[mark]));
        if range[0] == range[1] {
            return Ok(vec![polynomial([self.point(range[0]); 2])]);
        }
        let tangent = |place: f64, side: Side| {
            let seam = self.smooth_seam && (place == 0.0 || place == track.length());
            self.tangent(
                if seam { 0.0 } else { place },
                if seam { Side::Right } else { side },
                !seam && range.contains(&place),
            )
        };
        let fitter = Fitter {
            track,
            point: &|span, t, _| span.eval(t),
            tangent: &tangent,
            degree: degree.min(MAX_DEGREE),
            tolerance: self.tolerance,
            effort: Effort::Thorough,
        };
        let fitted = fitter.follow(range);
        let own = track.parts[marks[0]..marks[1]].chunk_by(|a, b| a.span == b.span);
        let stays = |span: &Bezier<D>| !span.rational && span.degree() <= degree;
        let fewer = |pieces: &Vec<_>| pieces.len() < own.clone().count();
        let alike = own.clone().map(|parts| &track.spans[parts[0].span]).all(stays);
        if alike && !fitted.as_ref().is_ok_and(fewer) {
            let span = |parts: &[Part]| {
                track.spans[parts[0].span].part(parts[0].range[0], parts[parts.len() - 1].range[1])
            };
            return Ok(own.map(span).collect());
        }
        Ok(fitted?.into_iter().map(|(_, points)| polynomial(points)).collect())
    }

    fn point(&self, place: f64) -> Vector<D> {
        let length = self.track.length();
        let laps = if self.closed && length > 0.0 { (place / length).floor() } else { 0.0 };
        let (span, t) = self.track.locate(place - laps * length, Side::Right);
        span.eval(t)
    }

    /// The direction of the shape at a place. Where it is made of lines or grains, that is the trend
    /// over as much of it as is straight to the tolerance; at a `corner` it is then left free.
    fn tangent(&self, place: f64, side: Side, corner: bool) -> Option<Vector<D>> {
        let (span, t) = self.track.locate(place, side);
        if span.degree() > 1 && span.polygon_length() > GRAIN * self.tolerance {
            return self.precision.heading(span, t, side)[1].try_normalize(0.0);
        }
        if corner {
            return None;
        }
        let (length, middle) = (self.track.length(), self.point(place));
        let room = if self.closed { length / 4.0 } else { place.min(length - place) };
        let straight = |reach: f64| {
            let (before, after) = (self.point(place - reach), self.point(place + reach));
            let bulge = segment_distance_squared(&(middle - before), &(after - before));
            bulge <= 4.0 * self.tolerance * self.tolerance
        };
        let mut reach = self.tolerance.min(room);
        while 0.0 < reach && 2.0 * reach <= room && straight(2.0 * reach) {
            reach *= 2.0;
        }
        let chord = |share: f64| {
            (self.point(place + share * reach) - self.point(place - share * reach)) * share
        };
        [0.25, 0.5, 0.75, 1.0].map(chord).iter().sum::<Vector<D>>().try_normalize(0.0)
    }
}
