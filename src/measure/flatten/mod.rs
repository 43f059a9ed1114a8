//! A polyline within a proved distance of the curve.
//!
//! Two bounds do the work. The control points bound how far a piece strays from its own chord,
//! which also estimates the fewest segments that it needs. The second derivative bounds the
//! deviation of every even step at once. A piece is halved until the count that the second proves is
//! near the count that the first estimates. Polynomial [`cubic`]s have a sharper bound.

mod cubic;

use super::polyline::Polyline;
use crate::curve::{Curve, Span, resolution};
use crate::limits::{MAX_COUNT, check_count, check_positive};
use crate::numeric::bezier::{Bezier, segment_distance_squared};
use crate::numeric::frame::LocalFrame;
use crate::prelude::*;
use crate::real::direction;

/// How many more segments than the estimated fewest a piece may take, rather than be halved.
const EXCESS: f64 = 1.25;

/// Beyond about this many segments a cubic takes even steps too: a fifth more, each three times cheaper.
const MAX_MARCH: f64 = 64.0;

/// # Flattening
impl<T: Real, const D: usize> Curve<T, D> {
    /// A polyline through points of the curve, proved to be within `tolerance` of it both ways.
    ///
    /// It keeps the ends and the corners at knots, and on circles has at most twice the fewest
    /// segments possible. A tolerance below four times the rounding error of a point is raised to that,
    /// and no step is shorter than the scalar can resolve in the parameter.
    ///
    /// ```
    /// let circle = deboor::Curve2::circle([0.0, 0.0], 100.0)?;
    /// let polyline = circle.flatten(0.1)?;
    /// assert!(polyline.points.len() < 100);
    /// assert_eq!(polyline.points[9], circle.eval(polyline.parameters[9])?);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless the tolerance is finite and positive, or
    /// [`Error::LimitExceeded`] if it would take too many points.
    pub fn flatten(&self, tolerance: T) -> Result<Polyline<T, D>> {
        let bounds = self.control_bounds();
        let (frame, rounding) =
            (LocalFrame::around(&bounds), resolution::<T>(self.degree(), bounds.magnitude()));
        let tolerance = frame
            .local_distance(check_positive("tolerance", tolerance)?.max(4.0 * rounding) - rounding);
        // No span of the unit frame needs much more than this, so most curves are spared the count.
        if self.control_points().len() as f64 * (8.0 / tolerance).sqrt() > MAX_COUNT as f64 {
            let estimates =
                self.spans(&frame).map(|span| (deviation(&span.bezier) / tolerance).sqrt());
            check_count("number of points", estimates.sum::<f64>() as usize)?;
        }

        let mut flattener = Flattener {
            curve: self,
            frame,
            tolerance,
            polyline: Polyline::with_capacity(32),
            flat: Vec::new(),
        };
        let mut heading = None;
        flattener.polyline.push(self.domain().start(), self.start());
        for span in self.spans(&frame) {
            let (start, end) = (self.knots()[span.index], self.knots()[span.index + 1]);
            let deviation = deviation(&span.bezier);
            if deviation > tolerance || !self.continues(&span, heading) {
                flattener.join_flat_spans();
            }
            if self.jumps_before(span.index) {
                flattener.polyline.push(start, self.point_on(span.index, start));
            }
            if deviation > tolerance
                && deviation < MAX_MARCH * MAX_MARCH * tolerance
                && let Some(cubic) = span.bezier.as_cubic()
            {
                flattener.march(&cubic, [start, end], deviation);
                check_count("number of points", flattener.polyline.points.len())?;
            } else if deviation > tolerance {
                flattener.fill(&span, &span.bezier, [start, end], deviation)?;
            } else if self.degree() > 1 {
                flattener.flat.push(deviation);
                heading = span
                    .bezier
                    .points()
                    .rev()
                    .find_map(|point| direction(&(span.bezier.end() - point)));
            }
            flattener.polyline.push(end, self.point_on(span.index, end));
        }
        flattener.join_flat_spans();
        Ok(flattener.polyline)
    }

    /// Whether a span sets out in the `heading` in which the one before it arrived.
    fn continues(&self, span: &Span<D>, heading: Option<Vector<D>>) -> bool {
        let onward =
            span.bezier.points().find_map(|point| direction(&(point - span.bezier.start())));
        !self.jumps_before(span.index)
            && heading.zip(onward).is_some_and(|(a, b)| (a - b).norm_squared() <= T::PRECISION)
    }
}

struct Flattener<'a, T: Real, const D: usize> {
    curve: &'a Curve<T, D>,
    frame: LocalFrame<D>,
    tolerance: f64,
    polyline: Polyline<T, D>,
    /// The deviations of the last spans, if each is one segment and they join smoothly.
    flat: Vec<f64>,
}

impl<T: Real, const D: usize> Flattener<'_, T, D> {
    fn join_flat_spans(&mut self) {
        if self.flat.len() > 1 {
            let first = self.polyline.points.len() - 1 - self.flat.len();
            self.polyline.join_segments(first, &self.flat, self.tolerance, self.frame.unit);
        }
        self.flat.clear();
    }

    /// Adds the points strictly between `start` and `end`, where the span is `piece`.
    fn fill(
        &mut self,
        span: &Span<D>,
        piece: &Bezier<D>,
        [start, end]: [T; 2],
        strays: f64,
    ) -> Result<()> {
        if strays <= self.tolerance {
            return Ok(());
        }
        let (origin, width) = (start.wide(), end.wide() - start.wide());
        // Rounding its ends to the scalar can lengthen a step by this fraction of the piece.
        let grain = T::PRECISION * origin.abs().max(end.wide().abs()) / width;
        let step = (8.0 * self.tolerance / bending(piece)).sqrt();
        let count = 1.0 / (step - grain).max(grain);
        if count <= EXCESS * (strays / self.tolerance).sqrt() || count <= 2.0 {
            let count = count as usize + 1;
            check_count("number of points", self.polyline.points.len().saturating_add(count))?;
            self.fill_evenly(span, piece, [start, end], count);
            return Ok(());
        }
        let middle = T::of(origin + piece.middle() * width);
        let middle =
            if start < middle && middle < end { middle } else { T::of(origin + width / 2.0) };
        if start < middle && middle < end {
            let [before, after] = piece.split((middle.wide() - origin) / width);
            self.fill(span, &before, [start, middle], deviation(&before))?;
            self.polyline.push(middle, self.vertex(span, middle, || after.start()));
            self.fill(span, &after, [middle, end], deviation(&after))?;
        }
        Ok(())
    }

    fn fill_evenly(
        &mut self,
        span: &Span<D>,
        piece: &Bezier<D>,
        [start, end]: [T; 2],
        count: usize,
    ) {
        let (origin, width) = (start.wide(), end.wide() - start.wide());
        let (step, per_width, mut last) = (width / count as f64, 1.0 / width, start);
        for i in 1..count as u32 {
            let u = T::of(origin + f64::from(i) * step);
            if last < u && u < end {
                self.polyline
                    .push(u, self.vertex(span, u, || piece.eval((u.wide() - origin) * per_width)));
                last = u;
            }
        }
    }

    /// The point at `u`. Uneven weights would magnify the rounding of a piece's own parameter.
    #[inline(always)]
    fn vertex(&self, span: &Span<D>, u: T, on_piece: impl FnOnce() -> Vector<D>) -> Point<T, D> {
        if span.bezier.rational {
            self.curve.point_on(span.index, u)
        } else {
            self.frame.global(&on_piece())
        }
    }
}

/// A bound on the distance from the piece to its chord; exact on a symmetric conic.
///
/// Distance from a segment is convex, and the inner points share at most 1 - 2¹⁻ᵖ of the basis.
fn deviation<const D: usize>(piece: &Bezier<D>) -> f64 {
    let (degree, start) = (piece.degree(), piece.start());
    if degree < 2 {
        return 0.0;
    }
    let chord = piece.end() - start;
    let inner = piece.points().take(degree).skip(1);
    let furthest =
        inner.fold(0.0, |max, point| segment_distance_squared(&(point - start), &chord).max(max));
    let outer_share = 1.0 / (1_u64 << (degree - 1)) as f64;
    let mut inner_share = 1.0 - outer_share;
    if piece.rational {
        let (drift, mut level, mut heaviest) =
            (piece.weight_drift(), piece.controls[0].weight, 0.0);
        for control in &piece.controls[1..degree] {
            level *= drift;
            heaviest = (control.weight / level).max(heaviest);
        }
        inner_share = 1.0 / (1.0 + outer_share / (inner_share * heaviest));
    }
    inner_share * furthest.sqrt()
}

/// A number `b` such that any step of `h` along the piece strays at most `b h² / 8` from its chord.
///
/// With `q` on that chord, `A - q w` has the second derivative `A″ - q w″`. If the piece runs
/// steadily forward, only its part across the chord counts.
fn bending<const D: usize>(piece: &Bezier<D>) -> f64 {
    let (center, degree) = ((piece.start() + piece.end()) / 2.0, piece.degree());
    let axis = (piece.end() - piece.start()).try_normalize(0.0).unwrap_or_else(Vector::zeros);
    // The largest squares of the parts of some vectors along the axis and across it.
    let widen = |[along, across]: [f64; 2], vector: Vector<D>| {
        let part = vector.dot(&axis);
        [along.max(part * part), across.max((vector - axis * part).norm_squared())]
    };
    let (mut second, mut second_weight) = ([0.0; 2], 0.0);
    for triple in piece.controls.windows(3) {
        let difference = (triple[2] - triple[1]) - (triple[1] - triple[0]);
        second = widen(second, Vector::from(difference.coords) - center * difference.weight);
        second_weight = difference.weight.abs().max(second_weight);
    }
    // The squared sine of the largest angle between the axis and a leg, and so any chord.
    let mut tilt = 0.0;
    for (from, to) in piece.points().zip(piece.points().skip(1)) {
        let (leg, [along, across]) = (to - from, widen([0.0; 2], to - from));
        tilt = if leg.dot(&axis) < 0.0 || axis.norm_squared() == 0.0 {
            1.0
        } else {
            (across / (along + across)).max(tilt)
        };
    }
    let across_any_chord = |[along, across]: [f64; 2]| {
        let whole = (along + across).sqrt();
        if tilt < 0.5 { whole.min(across.sqrt() + (along * tilt).sqrt()) } else { whole }
    };
    let mut bound = across_any_chord(second);
    if piece.rational {
        bound += second_weight
            * across_any_chord(piece.points().map(|point| point - center).fold([0.0; 2], widen));
        bound /=
            piece.controls.iter().fold(f64::INFINITY, |least, control| control.weight.min(least));
    }
    bound * (degree * (degree - 1)) as f64
}
