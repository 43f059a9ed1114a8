//! A surface against a curve.

use super::foot::Foot;
use super::pierce::{self, contacts};
use super::sheet::Sheet;
use super::{Piercing, Piercings, local_tolerance};
use crate::bounds::Bounds;
use crate::curve::{Curve, Span};
use crate::intersect::Contact;
use crate::knots::Domain;
use crate::numeric::frame::LocalFrame;
use crate::numeric::work::Work;
use crate::prelude::*;
use crate::surface::Surface;

/// # Where surfaces meet
impl<T: Real> Surface<T, 3> {
    /// The points at which a curve crosses or touches the surface, and the stretches along which it
    /// lies in it, within `tolerance`. Each is listed once, also on a seam or a pole.
    ///
    /// ```
    /// use deboor::{Curve3, Surface3, intersect::Contact};
    ///
    /// let ball = Surface3::sphere([0.0, 0.0, 0.0], 2.0)?;
    /// let ring = Curve3::circle_about([3.0, 0.0, 0.0], [0.0, 0.0, 1.0], 1.0)?;
    /// let found = ball.intersect_curve(&ring, 1e-9)?;
    /// assert_eq!(Vec::from_iter(found.points.iter().map(|point| point.contact)), [Contact::Tangent]);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless the tolerance is finite and positive, or [`Error::LimitExceeded`].
    pub fn intersect_curve(&self, curve: &Curve<T, 3>, tolerance: T) -> Result<Piercings<T>> {
        let frame = LocalFrame::around(&self.control_bounds().union(&curve.control_bounds()));
        let tolerance =
            local_tolerance(&frame, tolerance, self.resolution().max(curve.resolution()))?;
        let spans: Vec<Span<3>> = curve.spans(&frame).collect();
        let reach =
            Bounds::around(spans.iter().flat_map(|span| span.bezier.points()).map(Point::from));
        let sheet = Sheet::of(self, frame, &|hull| hull.is_near(&reach, tolerance));
        let mut found = Piercings { points: Vec::new(), overlaps: Vec::new() };
        for run in runs(&sheet, &spans, tolerance, curve.is_closed())? {
            if let Some([from, to]) =
                run.lying.map(|range| range.map(T::of)).filter(|[from, to]| from < to)
            {
                found.overlaps.push(Domain::between(from, to));
            } else {
                let u = T::of(run.best.t);
                let (point, uv) = (frame.global(&run.point), run.best.at.map(T::of).into());
                let contact = match run.best.is_tangent {
                    _ if run.is_singular => Contact::Singular,
                    true => Contact::Tangent,
                    false => Contact::Transversal,
                };
                found.points.push(Piercing { u, uv, point, contact });
            }
        }
        Ok(found)
    }
}

/// A connected range of the curve that is within the tolerance of the surface.
#[derive(Clone, Copy)]
struct Run {
    /// With the parameters of the curve and of the surface.
    best: pierce::Contact,
    point: Vector<3>,
    ends: [Vector<3>; 2],
    /// The range along which the curve lies in the surface, if any.
    lying: Option<[f64; 2]>,
    /// The curve's tangent and the surface's normal at its best point.
    directions: [Vector<3>; 2],
    is_singular: bool,
}

impl Run {
    fn absorb(&mut self, next: &Self, tolerance: f64) {
        // Two spans or patches that hold one point disagree at a corner, a crease or an apex.
        let is_same_point = (self.point - next.point).norm() <= 4.0 * tolerance;
        let differs = |side: usize| {
            self.directions[side].cross(&next.directions[side]).norm() > tolerance.sqrt().sqrt()
        };
        self.is_singular |= next.is_singular || is_same_point && (differs(0) || differs(1));
        if next.best.range[1] > self.best.range[1] {
            self.ends[1] = next.ends[1];
        }
        if next.best.is_better_than(&self.best) {
            (self.point, self.directions) = (next.point, next.directions);
        }
        self.best.absorb(&next.best);
        self.lying = match (self.lying, next.lying) {
            (Some(own), Some(other)) => Some([own[0].min(other[0]), own[1].max(other[1])]),
            (own, other) => own.or(other),
        };
    }
}

fn runs(sheet: &Sheet, spans: &[Span<3>], tolerance: f64, is_closed: bool) -> Result<Vec<Run>> {
    let boxes: Vec<_> = spans.iter().map(|span| span.bezier.bounds()).collect();
    let mut runs = Vec::new();
    for [patch, span] in sheet.near(&boxes, tolerance)? {
        let (Span { bezier, range, .. }, part) = (&spans[span], sheet.part(patch));
        for found in contacts(
            bezier,
            part,
            tolerance,
            &mut Work::new("work to intersect a span and a patch"),
        )? {
            let [point, velocity] = bezier.jet(found.t);
            let normal =
                Foot::beside(&part.patch, found.at).map_or(Vector::zeros(), |foot| foot.normal);
            let at = sheet.chart(patch).cell.at(found.at.into()).into();
            let best = pierce::Contact {
                range: found.range.map(|t| range.at(t)),
                t: range.at(found.t),
                at,
                ..found
            };
            runs.push(Run {
                best,
                point,
                ends: found.range.map(|t| bezier.eval(t)),
                lying: found.is_lying(bezier, part, tolerance).then_some(best.range),
                directions: [velocity.try_normalize(0.0).unwrap_or_default(), normal],
                is_singular: false,
            });
        }
    }
    runs.sort_by(|a, b| a.best.range[0].total_cmp(&b.best.range[0]));
    // Whether the curve stays near one point from one parameter to another.
    let stays = |[from, to]: [f64; 2], point: &Vector<3>| {
        let first = spans.partition_point(|span| span.range.end() < from);
        spans[first..].iter().take_while(|span| span.range.start() <= to).all(|span| {
            let part = span.bezier.part(span.fraction(from), span.fraction(to));
            part.points().all(|own| (own - point).norm() <= 4.0 * tolerance)
        })
    };
    runs.dedup_by(|next, last| {
        let (end, start) = (last.best.range[1], next.best.range[0]);
        let meets = start < end || stays([end, start], &last.ends[1]);
        if meets {
            last.absorb(next, tolerance);
        }
        meets
    });
    // The two ends of a closed curve are one place.
    if let [first, .., last] = &runs[..]
        && is_closed
        && stays([spans[0].range.start(), first.best.range[0]], &first.ends[0])
        && stays([last.best.range[1], spans[spans.len() - 1].range.end()], &last.ends[1])
    {
        match (first.lying, last.lying) {
            (Some(_), Some(_)) => {}
            (None, None) if last.best.gap + tolerance / 64.0 < first.best.gap => _ = runs.remove(0),
            (None, Some(_)) => _ = runs.remove(0),
            _ => _ = runs.pop(),
        }
    }
    Ok(runs)
}
