//! Where a line meets a surface.

mod search;

use nalgebra::Matrix3;

use self::search::{Contact, Search};
use super::{Index, Surface};
use crate::bounds::Bounds;
use crate::intersect::Line;
use crate::numeric::frame::LocalFrame;
use crate::numeric::work::Work;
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

impl<T: Real> Crossings<T> {
    fn none() -> Self {
        Self { points: Vec::new(), overlaps: Vec::new() }
    }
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
    /// The time is linear in the size of the net. For many lines, build an [`index`](Self::index).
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
    /// [`Error::Overflow`] for a parameter of the line, or [`Error::LimitExceeded`] if the search
    /// runs out of work, as it may where the line runs along a fold of the surface.
    pub fn intersect_line(&self, line: &Line<T, 3>) -> Result<Crossings<T>> {
        let frame = self.local_frame();
        let Some(sight) = Sight::new(line, &frame, self.resolution()) else {
            return Ok(Crossings::none());
        };
        let Sight { axes, foot, range, tolerance, .. } = sight;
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
        self.crossings(line, &frame, &sight, near)
    }

    /// What the line has in common with the patches that are `near` it.
    fn crossings(
        &self,
        line: &Line<T, 3>,
        frame: &LocalFrame<3>,
        &Sight { axes, foot, to_foot, range, tolerance }: &Sight,
        near: Vec<[usize; 2]>,
    ) -> Result<Crossings<T>> {
        let (mut search, mut work) =
            (Search::new(tolerance), Work::new("work to intersect the line"));
        for spans in near {
            let patch =
                self.patch(spans, frame).map(|coords, weight| axes * (coords - foot * weight));
            search.visit(spans, patch, &mut work)?;
        }

        let mut crossings = Crossings::none();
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

impl<T: Real> Index<T, 3> {
    /// As [`Surface::intersect_line`].
    ///
    /// ```
    /// use deboor::{Surface3, intersect::Line};
    ///
    /// let index = Surface3::sphere([0.0, 0.0, 0.0], 5.0)?.index()?;
    /// let found = index.intersect_line(&Line::ray([0.0, 3.0, 0.0], [1.0, 0.0, 0.0])?)?;
    /// assert!((found.points[0].t - 4.0).abs() < 1e-14);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Surface::intersect_line`].
    pub fn intersect_line(&self, line: &Line<T, 3>) -> Result<Crossings<T>> {
        let Some(sight) = Sight::new(line, &self.frame, self.resolution) else {
            return Ok(Crossings::none());
        };
        let mut near = Vec::new();
        self.tree.meeting_while(
            |bounds| sight.meets(bounds),
            |item| {
                near.push(self.spans[item]);
                true
            },
        );
        // In the surface's own order, a hit on a seam gets the same parameters as without an index.
        near.sort_unstable();
        self.surface.crossings(line, &self.frame, &sight, near)
    }
}

/// A line in the local frame of a surface.
struct Sight {
    /// The turn that takes its direction to the z axis.
    axes: Matrix3<f64>,
    /// Its point nearest to the frame's origin, and the world's length to there from its own origin.
    foot: Vector<3>,
    to_foot: f64,
    /// Its ends, as lengths from the foot.
    range: [f64; 2],
    tolerance: f64,
}

impl Sight {
    /// There is none if the line passes far from the surface.
    fn new<T: Real>(line: &Line<T, 3>, frame: &LocalFrame<3>, resolution: f64) -> Option<Self> {
        let (origin, heading) = (frame.offset(&line.origin), line.heading);
        let to_foot = -origin.dot(&heading);
        let foot = origin + heading * to_foot;
        let given = resolution / 4.0 + 4.0 * f64::EPSILON * origin.amax();
        if foot.amax() > 4.0 * frame.unit + given {
            return None;
        }
        let x = heading.cross(&Vector::<3>::ith(heading.iamin(), 1.0)).normalize();
        Some(Self {
            axes: Matrix3::from_columns(&[x, heading.cross(&x), heading]).transpose(),
            foot: foot.map(|x| frame.local_distance(x.abs()).copysign(x)),
            to_foot,
            range: line.range.map(|t| (t * line.speed - to_foot) / frame.unit),
            tolerance: frame.local_distance(given).max(32.0 * f64::EPSILON),
        })
    }

    /// Whether the line is within all three slabs of a box at once, with room for what the search
    /// accepts and for rounding.
    #[inline]
    fn meets(&self, bounds: &Bounds<f64, 3>) -> bool {
        let ([mut from, mut to], margin) = (self.range, 4.0 * self.tolerance);
        for axis in 0..3 {
            let low = bounds.min[axis] - margin - self.foot[axis];
            let high = bounds.max[axis] + margin - self.foot[axis];
            let rate = self.axes[(2, axis)];
            if rate != 0.0 {
                let [a, b] = [low / rate, high / rate];
                (from, to) = (from.max(a.min(b)), to.min(a.max(b)));
            } else if low > 0.0 || high < 0.0 {
                return false;
            }
        }
        from <= to
    }
}
