//! Cubics through points with a derivative at each, which need no system solved.

use super::outcome::assemble;
use super::parameters::{Parameters, rounded};
use super::placement::Placement;
use crate::bounds::Bounds;
use crate::curve::Curve;
use crate::limits::{check_coordinates, check_length, collect_points};
use crate::numeric::control::{Mix, Ratio};
use crate::numeric::frame::LocalFrame;
use crate::points::Points;
use crate::prelude::*;
use crate::real::{narrow, widen};

/// # Local interpolation
///
/// These cubics have a double knot at each point, so their first derivative is continuous. An open
/// one starts and ends at the first and last points bit for bit.
impl<T: Real, const D: usize> Curve<T, D> {
    /// The cubic that passes each point with the given derivative with respect to the parameter.
    ///
    /// ```
    /// let (points, velocities) = ([[0.0, 0.0], [6.0, 0.0]], [[0.0, 4.0], [0.0, -4.0]]);
    /// let jump = deboor::Curve::hermite([0.0, 3.0], points, velocities)?;
    /// assert_eq!(jump.eval(1.5)?, [3.0, 3.0].into());
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::CountMismatch`] unless there is a derivative for each point, and those of
    /// [`catmull_rom`](Self::catmull_rom).
    pub fn hermite<Kind>(
        parameters: impl Into<Parameters<T>>,
        points: impl Points<T, D, Kind>,
        derivatives: impl IntoIterator<Item = impl Into<SVector<T, D>>>,
    ) -> Result<Self> {
        let points = collect_points("point", points.into_points())?;
        let derivatives: Vec<SVector<T, D>> =
            derivatives.into_iter().take(points.len() + 1).map(Into::into).collect();
        check_length("derivatives", points.len(), derivatives.len())?;
        for (index, derivative) in derivatives.iter().enumerate() {
            check_coordinates("derivative", Some(index), derivative)?;
        }
        let sites = parameters.into().distinct_sites(&points, false)?;
        from_handles(&points, &sites, false, &|i, step| derivatives[i].map(T::wide) * step)
    }

    /// The Catmull–Rom spline through `points`: at each, it has the derivative of the parabola
    /// through that point and its neighbours. The ends take theirs from the nearest parabola.
    ///
    /// Moving a point changes two segments on each side of it. [`Parameters::Centripetal`] is the
    /// usual choice, since it makes no cusp or loop within an inner segment. End points that
    /// are doubled, as other libraries want them, count once unless parameters are uniform or given.
    /// For tension, pass scaled derivatives to [`hermite`](Self::hermite).
    ///
    /// ```
    /// use deboor::{Curve, fit::Parameters};
    ///
    /// let points = [[0.0, 0.0], [3.0, 3.0], [6.0, 3.0], [9.0, 0.0]];
    /// let curve = Curve::catmull_rom(Parameters::Centripetal, points)?;
    /// assert_eq!(curve.segments().count(), 3);
    /// assert_eq!(curve.end(), [9.0, 0.0].into());
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// - [`Error::TooFew`] for fewer than two points.
    /// - [`Error::RepeatedPoint`] for equal neighbours, if parameters come from distances.
    /// - [`Error::CountMismatch`], [`Error::UnorderedParameter`] or [`Error::EmptyDomain`] unless
    ///   given parameters are one for each point and rise strictly.
    /// - [`Error::InvalidNumber`], [`Error::KnotsTooClose`], [`Error::Overflow`] or
    ///   [`Error::LimitExceeded`] for numbers and sizes beyond the crate's limits.
    pub fn catmull_rom<Kind>(
        parameters: impl Into<Parameters<T>>,
        points: impl Points<T, D, Kind>,
    ) -> Result<Self> {
        catmull_rom(&parameters.into(), &collect_points("point", points.into_points())?, false)
    }

    /// The periodic Catmull–Rom spline around a loop of points, starting at the first.
    ///
    /// That point may be listed again at the end; see [`Parameters`].
    ///
    /// ```
    /// use deboor::{Curve, fit::Parameters};
    ///
    /// let corners = [[0.0, 0.0], [4.0, 0.0], [4.0, 3.0], [0.0, 3.0]];
    /// assert!(Curve::closed_catmull_rom(Parameters::Centripetal, corners)?.is_periodic());
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`catmull_rom`](Self::catmull_rom).
    pub fn closed_catmull_rom<Kind>(
        parameters: impl Into<Parameters<T>>,
        points: impl Points<T, D, Kind>,
    ) -> Result<Self> {
        catmull_rom(&parameters.into(), &collect_points("point", points.into_points())?, true)
    }
}

fn catmull_rom<T: Real, const D: usize>(
    parameters: &Parameters<T>,
    points: &[Point<T, D>],
    closed: bool,
) -> Result<Curve<T, D>> {
    let by_distance =
        !closed && matches!(parameters, Parameters::ChordLength | Parameters::Centripetal);
    let is_doubled = |pair: Option<&[Point<T, D>; 2]>| {
        by_distance && points.len() > 3 && pair.is_some_and(|[a, b]| a == b)
    };
    let [before, after] =
        [points.first_chunk(), points.last_chunk()].map(|pair| usize::from(is_doubled(pair)));
    let points = &points[before..points.len() - after];
    let sites = parameters.distinct_sites(points, closed).map_err(|error| match error {
        Error::RepeatedPoint { index } => Error::RepeatedPoint { index: index + before },
        other => other,
    })?;
    let segments = sites.len() - 1;
    let points = &points[..segments + usize::from(!closed)];
    let unit = LocalFrame::around(&Bounds::around(points.iter().copied())).unit;
    let width = |k: usize| sites[k + 1] - sites[k];
    let slope =
        |k: usize| (widen(&points[(k + 1) % points.len()]) - widen(&points[k])) / unit / width(k);
    // A parabola's derivative is linear, and is the slope of each chord at that chord's middle.
    let parabola = |before: usize, after: usize, offset: f64| {
        let ratio = Ratio::new(-width(before) / 2.0, offset, width(after) / 2.0);
        slope(before).zip_map(&slope(after), |a, b| a.mix(b, ratio))
    };
    let derivative = |i: usize| match i {
        0 if closed => parabola(segments - 1, 0, 0.0),
        _ if segments == 1 => slope(0),
        0 => parabola(0, 1, -width(0)),
        _ if i == segments => parabola(i - 2, i - 1, width(i - 1)),
        _ => parabola(i - 1, i, 0.0),
    };
    from_handles(points, &sites, closed, &|i, step| derivative(i) * step * unit)
}

/// The cubic with a double knot at each site. Its control points are the Bézier handles, which lie a
/// third of a segment along each tangent; `along(i, step)` is the derivative at point `i` × `step`.
fn from_handles<T: Real, const D: usize>(
    points: &[Point<T, D>],
    sites: &[f64],
    closed: bool,
    along: &dyn Fn(usize, f64) -> Vector<D>,
) -> Result<Curve<T, D>> {
    let segments = sites.len() - 1;
    let doubled: Vec<f64> = sites.iter().flat_map(|&site| [site; 2]).collect();
    let breaks = &doubled[1..doubled.len() - usize::from(!closed)];
    let basis = Placement { degree: 3, closed, round: rounded::<T> }.basis(breaks)?;

    let third = |k: usize| (sites[k + 1] - sites[k]) / 3.0;
    let mut controls = Vec::with_capacity(basis.count());
    for (i, point) in points.iter().enumerate() {
        let handle = |step: f64| narrow(&(widen(point) + along(i, step)));
        let before = i.checked_sub(1).or(closed.then_some(segments - 1));
        controls.push(before.map_or(*point, |k| handle(-third(k))));
        controls.push(if i < segments { handle(third(i)) } else { *point });
    }
    assemble(&basis, controls)
}
