//! Where a line meets a surface.

mod search;

use self::search::{Contact, Search};
use super::Surface;
use crate::intersect::Line;
use crate::prelude::*;

/// What a line and a surface have in common, from [`Surface::intersect_line`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Crossings<T: Real> {
    /// The places at which the line crosses or touches the surface, sorted by `t`.
    pub points: Vec<Hit<T>>,
    /// The stretches along which it lies in the surface, sorted by `t`. They hold none of the points.
    pub overlaps: Vec<Overlap<T>>,
}

/// A point of both a line and a surface.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hit<T: Real> {
    /// Its parameters on the surface. On a seam or a pole, any that name it.
    pub uv: [T; 2],
    /// Its parameter on the line.
    pub t: T,
    /// The point of the surface at `uv`.
    pub point: Point<T, 3>,
}

/// A stretch of a line that lies in a surface, to rounding.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Overlap<T: Real> {
    /// The parameters of its start and its end on the line.
    pub t: [T; 2],
}

/// A line that touches a surface stays within `δ` of it for about `√(8 δ radius)`. In local units,
/// a contact of more than this many times `√δ` is an overlap.
const LONGEST_TOUCH: f64 = 16.0;

/// # Intersections with a line
impl<T: Real> Surface<T, 3> {
    /// Every place at which a line, a ray or a segment comes within rounding of the surface. Each is
    /// listed once, also on a seam, at a pole and where the line only touches.
    ///
    /// ```
    /// use deboor::{Surface3, intersect::Line};
    ///
    /// let ball = Surface3::sphere([0.0, 0.0, 0.0], 2.0)?;
    /// let through_poles = ball.intersect_line(&Line::new([0.0, 0.0, -5.0], [0.0, 0.0, 1.0])?)?;
    /// let ts: Vec<f64> = through_poles.points.iter().map(|hit| hit.t).collect();
    /// assert_eq!(ts, [3.0, 7.0]);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Overflow`] for a parameter of the line, or [`Error::LimitExceeded`].
    pub fn intersect_line(&self, line: &Line<T, 3>) -> Result<Crossings<T>> {
        let frame = self.local_frame();
        let (origin, heading) = (frame.offset(&line.origin), line.heading);
        // Lengths along the line are measured from the foot of the frame's origin.
        let to_foot = -origin.dot(&heading);
        let foot = origin + heading * to_foot;
        let given = self.resolution() / 4.0 + 4.0 * f64::EPSILON * origin.amax();
        let tolerance = frame.local_distance(given).max(32.0 * f64::EPSILON);
        let mut crossings = Crossings { points: Vec::new(), overlaps: Vec::new() };
        if foot.amax() > 4.0 * frame.unit + given {
            return Ok(crossings);
        }
        let x = heading.cross(&Vector::<3>::ith(heading.iamin(), 1.0)).normalize();
        let axes = nalgebra::Matrix3::from_columns(&[x, heading.cross(&x), heading]).transpose();
        let foot = foot.map(|x| frame.local_distance(x.abs()).copysign(x));
        let range = line.range.map(|t| (t * line.speed - to_foot) / frame.unit);

        let mut near = Vec::new();
        self.each_hull(
            |point| axes * (frame.local(point) - foot),
            |spans, hull| {
                let nearest =
                    Vector::<3>::z() * hull.center().z.clamp(range[0].min(8.0), range[1].max(-8.0));
                near.extend(
                    (hull.distance_squared(&nearest) <= 4.0 * tolerance * tolerance)
                        .then_some(spans),
                );
            },
        );
        let mut search = Search::new(tolerance);
        for spans in near {
            search.visit(
                spans,
                &self.patch(spans, &frame).map(|coords, weight| axes * (coords - foot * weight)),
            )?;
        }

        let parameter = |length: f64| {
            let t =
                ((length * frame.unit + to_foot) / line.speed).clamp(line.range[0], line.range[1]);
            Some(T::of(t)).filter(T::is_finite).ok_or(Error::Overflow { what: "line's parameter" })
        };
        for Contact { stretch: [start, end], blur, spans, at, length, .. } in search.merged() {
            if start - blur > range[1] || end + blur < range[0] {
                continue;
            }
            if end - start > LONGEST_TOUCH * tolerance.sqrt() {
                crossings.overlaps.push(Overlap { t: [parameter(start)?, parameter(end)?] });
            } else {
                let places = self.places_in(spans, at);
                let (uv, point) = (places.map(|place| T::of(place.at)), self.point_in(places));
                crossings.points.push(Hit { uv, t: parameter(length)?, point });
            }
        }
        Ok(crossings)
    }
}
