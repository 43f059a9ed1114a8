//! Curves from control points.

use super::Curve;
use crate::basis::Basis;
use crate::knots::KnotVector;
use crate::limits::{
    check_coordinates, check_degree, check_enough, check_length, check_weight, collect_points,
};
use crate::points::Points;
use crate::prelude::*;

const CONTROL_POINT: &str = "control point";

/// # Construction
///
/// [`Points`] are any list of points, vectors or arrays, borrowed or not.
/// `knots` and `weights` are a `Vec`, an array, a slice or a [`KnotVector`].
impl<T: Real, const D: usize> Curve<T, D> {
    /// The B-spline with the full knot vector `knots`, which has `degree + 1` more entries than
    /// there are points.
    ///
    /// ```
    /// use deboor::{Curve, nalgebra::Point2};
    ///
    /// let points = vec![Point2::new(0.0, 0.0), Point2::new(1.0, 2.0), Point2::new(3.0, 2.0)];
    /// let curve = Curve::new(1, [0.0, 0.0, 1.0, 3.0, 3.0], &points)?;
    /// assert_eq!(curve.eval(2.0)?, Point2::new(2.0, 2.0));
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidNumber`] for a coordinate, [`Error::TooFew`] unless there are more points
    /// than the degree, [`Error::CountMismatch`] for the knots, and those of [`Basis::new`].
    pub fn new<Kind>(
        degree: usize,
        knots: impl Into<Vec<T>>,
        points: impl Points<T, D, Kind>,
    ) -> Result<Self> {
        Self::from_parts(
            degree,
            knots.into(),
            collect_points(CONTROL_POINT, points.into_points())?,
            None,
        )
    }

    /// The NURBS curve with one positive weight for each Cartesian point.
    ///
    /// # Errors
    /// Those of [`new`](Self::new) and [`with_weights`](Self::with_weights).
    pub fn rational<Kind>(
        degree: usize,
        knots: impl Into<Vec<T>>,
        points: impl Points<T, D, Kind>,
        weights: impl Into<Vec<T>>,
    ) -> Result<Self> {
        Self::new(degree, knots, points)?.with_weights(weights)
    }

    /// The B-spline on [0, 1] with even knots that starts at the first point and ends at the last.
    ///
    /// # Errors
    /// [`Error::InvalidNumber`] for a coordinate, and those of [`KnotVector::clamped`].
    pub fn clamped<Kind>(degree: usize, points: impl Points<T, D, Kind>) -> Result<Self> {
        let points = collect_points(CONTROL_POINT, points.into_points())?;
        Self::on_knots(degree, KnotVector::clamped(degree, points.len())?, points)
    }

    /// The open B-spline on [0, 1] with even knots, which stops short of its end points.
    ///
    /// # Errors
    /// [`Error::InvalidNumber`] for a coordinate, and those of [`KnotVector::uniform`].
    pub fn uniform<Kind>(degree: usize, points: impl Points<T, D, Kind>) -> Result<Self> {
        let points = collect_points(CONTROL_POINT, points.into_points())?;
        Self::on_knots(degree, KnotVector::uniform(degree, points.len())?, points)
    }

    /// The periodic B-spline on [0, 1] around a loop of points, each given once.
    ///
    /// The first `degree` points are stored again at the end, which makes the seam as smooth as
    /// any other knot. At degree 0 that is a jump.
    ///
    /// ```
    /// let ring = deboor::Curve::closed(2, [[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0]])?;
    /// assert!(ring.is_periodic());
    /// assert_eq!(ring.start(), ring.end());
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidNumber`] for a coordinate, and those of [`KnotVector::closed`].
    pub fn closed<Kind>(degree: usize, points: impl Points<T, D, Kind>) -> Result<Self> {
        let points = collect_points(CONTROL_POINT, points.into_points())?;
        Self::on_knots(degree, KnotVector::closed(degree, points.len())?, wrapped(points, degree))
    }

    /// As [`closed`](Self::closed), with one weight for each point of the loop.
    ///
    /// # Errors
    /// Those of [`closed`](Self::closed) and [`with_weights`](Self::with_weights).
    pub fn closed_rational<Kind>(
        degree: usize,
        points: impl Points<T, D, Kind>,
        weights: impl Into<Vec<T>>,
    ) -> Result<Self> {
        let (curve, weights) = (Self::closed(degree, points)?, weights.into());
        check_length("weights", curve.points.len() - degree, weights.len())?;
        curve.with_weights(wrapped(weights, degree))
    }

    /// The Bézier curve on [0, 1], whose degree is one less than the number of points.
    ///
    /// # Errors
    /// [`Error::InvalidNumber`], [`Error::TooFew`] for no points, or [`Error::LimitExceeded`] for more than 65.
    pub fn bezier<Kind>(points: impl Points<T, D, Kind>) -> Result<Self> {
        let points = collect_points(CONTROL_POINT, points.into_points())?;
        Self::clamped(points.len().saturating_sub(1), points)
    }

    /// The straight segment from `start` to `end`, on [0, 1].
    ///
    /// # Errors
    /// [`Error::InvalidNumber`].
    pub fn line(start: impl Into<Point<T, D>>, end: impl Into<Point<T, D>>) -> Result<Self> {
        Self::polyline([start.into(), end.into()])
    }

    /// The polyline through `points`, on [0, 1] with an equal share for each segment.
    ///
    /// # Errors
    /// [`Error::InvalidNumber`], or [`Error::TooFew`] for fewer than two points.
    pub fn polyline<Kind>(points: impl Points<T, D, Kind>) -> Result<Self> {
        Self::clamped(1, points)
    }

    /// This curve with the given weights, one for each control point, in place of any it has.
    ///
    /// ```
    /// let corner = [[5.0, 0.0], [5.0, 5.0], [0.0, 5.0]];
    /// let arc = deboor::Curve::bezier(corner)?.with_weights([1.0, 1.0, 2.0])?;
    /// assert_eq!(arc.eval(0.5)?, [3.0, 4.0].into());
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::CountMismatch`] or [`Error::InvalidWeight`].
    pub fn with_weights(mut self, weights: impl Into<Vec<T>>) -> Result<Self> {
        let mut weights = weights.into();
        check_length("weights", self.points.len(), weights.len())?;
        for (index, &weight) in weights.iter().enumerate() {
            check_weight(index, weight)?;
        }
        weights.shrink_to_fit();
        self.weights = Some(weights);
        Ok(self)
    }

    /// Checks and assembles parts that are already owned.
    pub(crate) fn from_parts(
        degree: usize,
        knots: Vec<T>,
        points: Vec<Point<T, D>>,
        weights: Option<Vec<T>>,
    ) -> Result<Self> {
        check_degree(degree)?;
        check_enough("control points", degree + 1, points.len())?;
        check_length("knots", points.len() + degree + 1, knots.len())?;
        for (index, point) in points.iter().enumerate() {
            check_coordinates(CONTROL_POINT, Some(index), &point.coords)?;
        }
        let curve = Self::on_knots(degree, KnotVector::new(knots)?, points)?;
        match weights {
            Some(weights) => curve.with_weights(weights),
            None => Ok(curve),
        }
    }

    /// This curve with other control points, which `image` must keep within the limits.
    pub(crate) fn map_points<const E: usize>(
        &self,
        image: impl Fn(&Point<T, D>) -> Point<T, E>,
    ) -> Curve<T, E> {
        const { assert!(E >= 1, "a curve needs at least one dimension") };
        let points = self.points.iter().map(image).collect();
        Curve { basis: self.basis.clone(), points, weights: self.weights.clone() }
    }

    /// Assembles checked points and as many knots as they need.
    fn on_knots(degree: usize, knots: KnotVector<T>, mut points: Vec<Point<T, D>>) -> Result<Self> {
        const { assert!(D >= 1, "a curve needs at least one dimension") };
        points.shrink_to_fit();
        Ok(Self { basis: Basis::from_knots(degree, knots)?, points, weights: None })
    }
}

/// A non-empty loop with its first `degree` members again at the end.
pub(crate) fn wrapped<X: Copy>(mut members: Vec<X>, degree: usize) -> Vec<X> {
    members.reserve_exact(degree);
    for index in 0..degree {
        members.push(members[index]);
    }
    members
}
