//! Surfaces of revolution: each control point of a profile traces an exact arc.

use crate::curve::{Curve, Curve2};
use crate::limits::{check_coordinates, check_magnitude, check_positive};
use crate::prelude::*;
use crate::real::{direction, narrow, widen};
use crate::surface::Surface;
use crate::surface::construct::check_net;

/// A point on an axis, and the axis's unit direction.
struct Axis {
    origin: Vector<3>,
    along: Vector<3>,
}

impl Axis {
    fn new<T: Real>(origin: Point<T, 3>, along: SVector<T, 3>) -> Result<Self> {
        check_coordinates("the axis's origin", None, &origin.coords)?;
        check_coordinates("the axis", None, &along)?;
        let along =
            direction(&along.map(T::wide)).ok_or(Error::Degenerate { what: "the axis is zero" })?;
        Ok(Self { origin: widen(&origin), along })
    }

    /// The unit vector across it at which a circle about it starts; see [`Curve::circle_about`].
    #[inline]
    fn across(&self) -> Vector<3> {
        let toward = if self.along.x * self.along.x < 0.75 { Vector::x() } else { Vector::y() };
        (toward - self.along * self.along.dot(&toward)).normalize()
    }
}

/// # Surfaces of revolution
///
/// Each is exact. u runs on [0, 1], counterclockwise about the axis, and v along the profile. The
/// normals point outward if the profile runs the axis's way, as it does on those that have a name.
impl<T: Real> Surface<T, 3> {
    /// The surface that `profile` traces as it turns by a signed `sweep`, in radians, about the axis
    /// through `origin`. Where it is on the axis to rounding, it makes a pole.
    ///
    /// ```
    /// use deboor::{Curve3, Surface3};
    ///
    /// let spoke = Curve3::line([2.0, 0.0, 0.0], [0.0, 0.0, 0.0])?;
    /// let disk = Surface3::revolve(&spoke, [0.0, 0.0, 0.0], [0.0, 0.0, 1.0], std::f64::consts::TAU)?;
    /// assert_eq!(disk.eval([0.25, 0.5])?, [0.0, 1.0, 0.0].into());
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Degenerate`] if the axis is zero or the profile crosses it or lies on it,
    /// [`Error::InvalidArgument`] for a sweep of zero or of more than a full turn, and
    /// [`Error::InvalidNumber`], [`Error::InvalidWeight`] or [`Error::LimitExceeded`] beyond the limits.
    pub fn revolve(
        profile: &Curve<T, 3>,
        origin: impl Into<Point<T, 3>>,
        axis: impl Into<SVector<T, 3>>,
        sweep: T,
    ) -> Result<Self> {
        let axis = Axis::new(origin.into(), axis.into())?;
        let rounding = profile.resolution() + 8.0 * T::PRECISION * axis.origin.amax();
        let spoke = |point: &Point<T, 3>| {
            let offset = widen(point) - axis.origin;
            let spoke = offset - axis.along * axis.along.dot(&offset);
            if spoke.amax() > rounding { spoke } else { Vector::zeros() }
        };
        let spokes: Vec<_> = profile.control_points().iter().map(spoke).collect();
        check_beside(
            &profile.with_points(spokes.iter().copied().map(Point::from).collect())?,
            rounding,
        )?;
        let starts = profile.control_points().iter().map(widen);
        Self::turned(profile, starts.zip(spokes).collect(), axis.along, sweep)
    }

    /// The sphere whose poles lie along z: v runs from the lower to the upper.
    ///
    /// # Errors
    /// [`Error::InvalidNumber`], or [`Error::InvalidArgument`] unless the radius is positive.
    pub fn sphere(center: impl Into<Point<T, 3>>, radius: T) -> Result<Self> {
        let meridian = Curve::arc(Point::origin(), radius, -T::frac_pi_2(), T::pi())?;
        Self::lathed(&meridian, &Axis::new(center.into(), SVector::z())?)
    }

    /// The side of the cylinder from `base` to `base + axis`.
    ///
    /// # Errors
    /// As [`cone`](Self::cone).
    pub fn cylinder(
        base: impl Into<Point<T, 3>>,
        axis: impl Into<SVector<T, 3>>,
        radius: T,
    ) -> Result<Self> {
        Self::cone(base, axis, [radius; 2])
    }

    /// The side of the cone from `base` to `base + axis`, with a radius at each. One may be 0.
    ///
    /// # Errors
    /// [`Error::InvalidNumber`], [`Error::Degenerate`] for a zero axis, or
    /// [`Error::InvalidArgument`] if a radius is negative or both are 0.
    pub fn cone(
        base: impl Into<Point<T, 3>>,
        axis: impl Into<SVector<T, 3>>,
        radii: [T; 2],
    ) -> Result<Self> {
        for (radius, other) in [(radii[0], radii[1]), (radii[1], radii[0])] {
            check_positive("radius", if radius == T::zero() { other } else { radius })?;
            check_magnitude("the radius", None, radius)?;
        }
        let height = axis.into();
        let axis = Axis::new(base.into(), height)?;
        let ends = [(axis.origin, radii[0]), (axis.origin + height.map(T::wide), radii[1])];
        let ends = ends.map(|(center, radius)| {
            (center + axis.across() * radius.wide(), axis.across() * radius.wide())
        });
        Self::turned(&Curve::line([T::zero()], [T::one()])?, ends.into(), axis.along, T::two_pi())
    }

    /// The torus about `axis`: a tube of the `minor` radius around a circle of the `major` one. v
    /// starts on the outer equator.
    ///
    /// # Errors
    /// [`Error::InvalidNumber`], [`Error::Degenerate`] for a zero axis, or
    /// [`Error::InvalidArgument`] unless `0 < minor <= major`.
    pub fn torus(
        center: impl Into<Point<T, 3>>,
        axis: impl Into<SVector<T, 3>>,
        major: T,
        minor: T,
    ) -> Result<Self> {
        if check_positive("minor radius", minor)? > check_positive("major radius", major)? {
            let expected = "at most the major one, or the tube would cross the axis";
            return Err(Error::argument("minor radius", minor.wide(), expected));
        }
        Self::lathed(
            &Curve::circle([major, T::zero()], minor)?,
            &Axis::new(center.into(), axis.into())?,
        )
    }

    /// The full turn of a profile whose coordinates are a radius and a height.
    fn lathed(profile: &Curve<T, 2>, axis: &Axis) -> Result<Self> {
        let node = |point: &Point<T, 2>| {
            let spoke = axis.across() * point.x.wide();
            (axis.origin + (axis.along * point.y.wide() + spoke), spoke)
        };
        Self::turned(
            profile,
            profile.control_points().iter().map(node).collect(),
            axis.along,
            T::two_pi(),
        )
    }

    /// Turns points, each at the end of its spoke from the axis, on the basis and weights of `profile`.
    fn turned<const E: usize>(
        profile: &Curve<T, E>,
        nodes: Vec<(Vector<3>, Vector<3>)>,
        axis: Vector<3>,
        sweep: T,
    ) -> Result<Self> {
        let arc = Curve::<T, 2>::arc(Point::origin(), T::one(), T::zero(), sweep)?;
        check_net([arc.control_points().len(), nodes.len()])?;
        let (mut points, mut weights) = (Vec::new(), Vec::new());
        for (i, turn) in arc.control_points().iter().map(widen).enumerate() {
            for (j, (start, spoke)) in nodes.iter().enumerate() {
                points
                    .push(narrow(&(start + (spoke * (turn.x - 1.0) + axis.cross(spoke) * turn.y))));
                weights.push(arc.weight(i) * profile.weight(j));
            }
        }
        Self::from_parts([arc.basis().clone(), profile.basis().clone()], points, Some(weights))
    }
}

/// Checks that a curve of spokes does not pass through zero. It may touch it.
#[inline]
fn check_beside(spokes: &Curve<f64, 3>, rounding: f64) -> Result<()> {
    let points = spokes.control_points();
    let longest =
        points.iter().map(|point| point.coords).max_by(|a, b| a.amax().total_cmp(&b.amax()));
    let outward = longest.and_then(|longest| direction(&longest));
    let outward = outward.ok_or(Error::Degenerate { what: "the profile lies on the axis" })?;
    let parts = |point: &Point<f64, 3>| {
        [point.coords.dot(&outward), point.coords.cross(&outward).amax()].into()
    };
    let seen: Curve2 = spokes.with_points(points.iter().map(parts).collect())?;
    let crosses = if seen.control_bounds().max.y <= 4.0 * rounding {
        let reach = seen.bounds();
        reach.min.x < -4.0 * rounding && reach.max.x > 4.0 * rounding
    } else {
        // Out of a plane, the spokes on the two sides of a crossing point apart.
        let crossing = |span: &Curve<f64, 3>| -> Result<bool> {
            let (nearest, domain) = (span.closest_point(&Point::origin())?, spokes.domain());
            let beside = |step: f64| {
                spokes.point_at(domain.clamp(nearest.u + step * span.domain().length())).coords
            };
            let [before, after] =
                [-1e-3, 1e-3].map(|step| Some(beside(step)).filter(|s| s.amax() > rounding));
            let apart = before.zip(after).is_some_and(|(a, b)| (a / a.amax()).dot(&b) < 0.0);
            Ok(nearest.distance <= 4.0 * rounding && apart)
        };
        spokes.to_beziers()?.iter().map(crossing).collect::<Result<Vec<_>>>()?.contains(&true)
    };
    if crosses { Err(Error::Degenerate { what: "the profile crosses the axis" }) } else { Ok(()) }
}
