//! A curve against a plane, and a scalar spline against a value.
//!
//! The height above the plane is a scalar spline. Its graph is a plane curve, which meets the axis
//! where the curve meets the plane, and in the same way. That of a closed curve lies on a cylinder.

use nalgebra::{Isometry3, UnitQuaternion};

use super::engine::Scales;
use super::line::Line;
use super::results::{Contact, Intersections};
use crate::curve::{Curve, Curve2};
use crate::knots::Domain;
use crate::limits::{check_coordinates, check_magnitude, check_normal};
use crate::numeric::frame::LocalFrame;
use crate::prelude::*;
use crate::real::{direction, widen};

/// The points `p` with `normal · (p - point) = 0`: a plane in space, a line in 2D.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plane<T: Real, const D: usize> {
    point: Point<T, D>,
    normal: Vector<D>,
}

impl<T: Real, const D: usize> Plane<T, D> {
    /// The plane through `point` at right angles to `normal`, which may have any length.
    ///
    /// # Errors
    /// [`Error::InvalidNumber`], or [`Error::Degenerate`] for a zero normal.
    pub fn new(point: impl Into<Point<T, D>>, normal: impl Into<SVector<T, D>>) -> Result<Self> {
        let point = point.into();
        check_coordinates("the plane's point", None, &point.coords)?;
        Ok(Self { point, normal: check_normal(normal.into())? })
    }

    /// The point that it was made with.
    pub fn point(&self) -> Point<T, D> {
        self.point
    }

    /// The unit normal.
    pub fn normal(&self) -> SVector<T, D> {
        self.normal.map(T::of)
    }
}

impl<T: Real> Plane<T, 3> {
    /// The rigid move that takes `(x, y, 0)` into the plane, and z to its normal.
    ///
    /// Its origin is the plane's point that is nearest to the origin of space. Its x is level, and its
    /// y points as far up as it can. A level plane keeps x, and y too if its normal points up.
    ///
    /// ```
    /// use deboor::{intersect::Plane, nalgebra::Point3};
    ///
    /// let floor = Plane::new([7.0, 8.0, 2.0], [0.0, 0.0, 1.0])?;
    /// assert_eq!(floor.isometry() * Point3::new(1.0, 2.0, 0.0), Point3::new(1.0, 2.0, 2.0));
    /// # Ok::<(), deboor::Error>(())
    /// ```
    pub fn isometry(&self) -> Isometry3<T> {
        let (origin, axes) = self.axes();
        let rotation = UnitQuaternion::from_basis_unchecked(&axes.map(|axis| axis.map(T::of)));
        Isometry3::from_parts(origin.map(T::of).into(), rotation)
    }

    /// The origin and the three axes of its [`isometry`](Self::isometry).
    pub(crate) fn axes(&self) -> (Vector<3>, [Vector<3>; 3]) {
        let x = direction(&Vector::<3>::z().cross(&self.normal)).unwrap_or_else(Vector::x);
        (
            self.normal * self.normal.dot(&widen(&self.point)),
            [x, self.normal.cross(&x), self.normal],
        )
    }
}

/// Where a curve lies in a plane, or a scalar spline takes a value.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Section<T: Real, const D: usize> {
    /// The isolated contacts, sorted by `u`.
    pub points: Vec<Root<T, D>>,
    /// The ranges over which the curve stays there, in order.
    pub overlaps: Vec<Domain<T>>,
    /// The tolerance that was used, after any raising to the floor.
    pub tolerance: T,
}

/// One isolated contact with a plane or a value.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Root<T: Real, const D: usize> {
    /// The curve's parameter.
    pub u: T,
    /// The curve's point. At a jump it may be the limit from the left of `u`.
    pub point: Point<T, D>,
    /// Whether the height passes zero with a slope, with none, or at a corner.
    pub contact: Contact,
}

/// # Intersections with a plane
impl<T: Real, const D: usize> Curve<T, D> {
    /// Where the curve crosses, touches or lies in a plane.
    ///
    /// ```
    /// use deboor::{Curve3, intersect::Plane};
    ///
    /// let ring = Curve3::circle_about([0.0; 3], [0.0, 1.0, 0.0], 5.0)?;
    /// let section = ring.intersect_plane(&Plane::new([0.0, 0.0, 3.0], [0.0, 0.0, 1.0])?)?;
    /// assert_eq!(section.points.len(), 2);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`intersect`](Self::intersect).
    pub fn intersect_plane(&self, plane: &Plane<T, D>) -> Result<Section<T, D>> {
        self.section(plane, self.polygon_positions(), None)
    }

    /// As [`intersect_plane`](Self::intersect_plane), counting whatever comes within `tolerance`.
    ///
    /// # Errors
    /// As [`intersect_within`](Self::intersect_within).
    pub fn intersect_plane_within(
        &self,
        plane: &Plane<T, D>,
        tolerance: T,
    ) -> Result<Section<T, D>> {
        self.section(plane, self.polygon_positions(), Some(tolerance))
    }

    /// The distance of each control point along the polygon, which stands still where the curve does.
    fn polygon_positions(&self) -> Vec<f64> {
        let (frame, mut total) = (self.local_frame(), 0.0);
        let legs = self
            .control_points()
            .windows(2)
            .map(|pair| (frame.local(&pair[1]) - frame.local(&pair[0])).norm());
        core::iter::once(0.0)
            .chain(legs)
            .map(|leg| {
                total += leg;
                total
            })
            .collect()
    }

    /// `positions` rise, and place the control points along the graph.
    fn section(
        &self,
        plane: &Plane<T, D>,
        positions: Vec<f64>,
        tolerance: Option<T>,
    ) -> Result<Section<T, D>> {
        let (frame, scales) = Scales::beside(self, &plane.point, tolerance)?;
        let mut section =
            Section { points: Vec::new(), overlaps: Vec::new(), tolerance: T::of(scales.reported) };
        let level = frame.offset(&plane.point).dot(&plane.normal) / frame.unit;
        if level.abs() > LocalFrame::<D>::radius() + scales.reach() {
            return Ok(section);
        }
        let height = |point: &Point<T, D>| frame.local(point).dot(&plane.normal) - level;
        let graph = self.graph(&positions, height, scales)?;
        // A scalar spline that merely ends at the value at which it starts has no seam.
        let gap = (frame.local(&self.end()) - frame.local(&self.start())).norm();
        let closed = if D == 1 { self.is_periodic() } else { gap <= scales.tolerance };
        let girth =
            Line::segment([graph.start().x, 0.0], [graph.end().x, 0.0]).ok().filter(|_| closed);
        let axis = girth.unwrap_or(Line::new([0.0; 2], [1.0, 0.0])?);
        let Intersections { points, overlaps, .. } =
            graph.line_intersections(&axis, Some(scales.tolerance), girth.is_some())?;
        let root = |u: T, contact: Contact| {
            let [left, right] = [self.basis().span_left(u), self.basis().span(u)]
                .map(|span| self.point_on(span, u));
            let point = if height(&left).abs() + scales.tie() < height(&right).abs() {
                left
            } else {
                right
            };
            Root { u, point, contact }
        };
        section.points.extend(points.iter().map(|hit| root(T::of(hit.u), hit.contact)));
        for [from, to] in overlaps.iter().map(|overlap| overlap.u.map(T::of)) {
            match Domain::new(from, to) {
                Ok(range) => section.overlaps.push(range),
                // An overlap that the curve passes within one parameter is still a contact.
                Err(_) => section.points.push(root(from, Contact::Tangent)),
            }
        }
        section.points.sort_by(|a, b| a.u.wide().total_cmp(&b.u.wide()));
        Ok(section)
    }

    /// The graph of `height`: about as wide as the curve is large, and never narrow beside the tolerance.
    fn graph(
        &self,
        positions: &[f64],
        height: impl Fn(&Point<T, D>) -> f64,
        scales: Scales,
    ) -> Result<Curve2> {
        let length = positions[positions.len() - 1] - positions[0];
        let stretch =
            if length > 0.0 { (GRAPH_WIDTH * scales.tolerance).max(1.0) / length } else { 0.0 };
        let place = |(x, point): (&f64, _)| [(x - positions[0]) * stretch, height(point)].into();
        self.with_points(positions.iter().zip(self.control_points()).map(place).collect())
    }
}

/// The least width of the graph, in tolerances.
const GRAPH_WIDTH: f64 = 1e6;

/// # Values of a scalar spline
impl<T: Real> Curve<T, 1> {
    /// The parameters at which the spline takes `value`, and the ranges over which it keeps it.
    ///
    /// ```
    /// let parabola = deboor::Curve::bezier([[1.0], [-1.0], [1.0]])?;
    /// let section = parabola.parameters_at(0.25)?;
    /// assert_eq!([section.points[0].u, section.points[1].u], [0.25, 0.75]);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidNumber`] for the value, or as [`intersect`](Self::intersect).
    pub fn parameters_at(&self, value: T) -> Result<Section<T, 1>> {
        self.level_set(value, None)
    }

    /// As [`parameters_at`](Self::parameters_at), counting values within `tolerance`.
    ///
    /// # Errors
    /// [`Error::InvalidNumber`] for the value, or as [`intersect_within`](Self::intersect_within).
    pub fn parameters_at_within(&self, value: T, tolerance: T) -> Result<Section<T, 1>> {
        self.level_set(value, Some(tolerance))
    }

    fn level_set(&self, value: T, tolerance: Option<T>) -> Result<Section<T, 1>> {
        check_magnitude("the value", None, value)?;
        if self.degree() == 0 {
            // The graph of a step is a segment, which takes degree 1.
            return self.elevate_degree(1)?.level_set(value, tolerance);
        }
        let knots = self.knots().map(T::wide)?;
        self.section(&Plane::new([value], [T::one()])?, knots.greville(self.degree())?, tolerance)
    }
}
