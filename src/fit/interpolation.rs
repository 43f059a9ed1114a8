//! Splines through points.

use super::equations::{Equation, Equations};
use super::outcome::{Fit, assemble};
use super::parameters::{Parameters, rounded};
use super::placement::Placement;
use crate::basis::Basis;
use crate::bounds::Bounds;
use crate::curve::Curve;
use crate::limits::{check_coordinates, check_degree, check_enough, collect_points};
use crate::numeric::frame::LocalFrame;
use crate::points::Points;
use crate::prelude::*;
use crate::real::widen;

/// # Interpolation
impl<T: Real, const D: usize> Curve<T, D> {
    /// The spline on [0, 1] through `points`, at parameters spaced as the distances between them.
    ///
    /// [`Interpolation`] tells those parameters, and offers others, end conditions and loops.
    ///
    /// ```
    /// let curve = deboor::Curve::interpolate(2, [[0.0, 0.0], [3.0, 4.0], [6.0, 0.0]])?;
    /// assert!((curve.eval(0.5)? - deboor::nalgebra::Point2::new(3.0, 4.0)).norm() < 1e-14);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Interpolation::fit`]: above all [`Error::TooFew`] unless there are more points
    /// than the degree, and [`Error::RepeatedPoint`].
    pub fn interpolate<Kind>(degree: usize, points: impl Points<T, D, Kind>) -> Result<Self> {
        Ok(Interpolation::new(degree).fit(points)?.curve)
    }
}

/// The options of a spline through points.
///
/// The spline has `degree - 1` continuous derivatives. Its knots are at the points, or for even
/// degrees midway between them. An open one is clamped, and starts and ends at the first and last
/// points bit for bit. An end with fewer than `degree / 2` conditions does without as many of the
/// nearest knots: the "not-a-knot" condition. One with more gains knots in its first gap.
///
/// ```
/// use deboor::fit::Interpolation;
///
/// // Three waypoints at given times, starting at rest and ending without acceleration.
/// let path = Interpolation::new(3)
///     .parameters([0.0, 2.0, 3.0])
///     .start_derivative(1, [0.0, 0.0])
///     .natural()
///     .fit([[0.0, 0.0], [4.0, 1.0], [5.0, 3.0]])?
///     .curve;
/// assert_eq!(path.eval(3.0)?, [5.0, 3.0].into());
/// assert_eq!(path.derivative(0.0, 1)?.norm(), 0.0);
/// assert!(path.derivative(3.0, 2)?.norm() < 1e-13);
/// # Ok::<(), deboor::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Interpolation<T: Real, const D: usize> {
    degree: usize,
    parameters: Parameters<T>,
    /// The orders and values of the derivatives at the start and at the end.
    derivatives: [Vec<(usize, SVector<T, D>)>; 2],
    natural: bool,
    closed: bool,
}

/// The orders and values of the derivatives at one end, in rising order.
type Conditions<const D: usize> = Vec<(usize, Vector<D>)>;

impl<T: Real, const D: usize> Interpolation<T, D> {
    /// An open spline of the given degree, with chord-length parameters and no end conditions.
    pub fn new(degree: usize) -> Self {
        let (parameters, derivatives) = Default::default();
        Self { degree, parameters, derivatives, natural: false, closed: false }
    }

    /// Sets how the points get their parameters, or gives them.
    pub fn parameters(self, parameters: impl Into<Parameters<T>>) -> Self {
        Self { parameters: parameters.into(), ..self }
    }

    /// Prescribes the derivative of one order at the start: 1 for velocity, 2 for acceleration.
    ///
    /// An end takes one of each order up to the degree. They are with
    /// respect to the parameter, so on the default domain [0, 1] a fitting first derivative is about
    /// as long as the whole curve.
    pub fn start_derivative(mut self, order: usize, value: impl Into<SVector<T, D>>) -> Self {
        self.derivatives[0].push((order, value.into()));
        self
    }

    /// As [`start_derivative`](Self::start_derivative), at the end.
    pub fn end_derivative(mut self, order: usize, value: impl Into<SVector<T, D>>) -> Self {
        self.derivatives[1].push((order, value.into()));
        self
    }

    /// Gives a cubic a second derivative of zero at each end that has no derivative prescribed.
    ///
    /// It then has a knot at every point, and two points are enough.
    pub fn natural(self) -> Self {
        Self { natural: true, ..self }
    }

    /// Makes the spline periodic. It starts at the first point, to rounding, and its shape is the
    /// same whichever point that is. Two points are enough at any degree.
    ///
    /// The first point may be listed again at the end; see [`Parameters`].
    pub fn closed(self) -> Self {
        Self { closed: true, ..self }
    }

    /// The spline through `points`.
    ///
    /// # Errors
    /// - [`Error::TooFew`] unless there are two points and, if the spline is open, more points and
    ///   end conditions than the degree.
    /// - [`Error::RepeatedPoint`] for equal neighbours, if parameters come from distances.
    /// - [`Error::CountMismatch`], [`Error::UnorderedParameter`] or [`Error::EmptyDomain`] unless
    ///   given parameters are one for each point and rise strictly.
    /// - [`Error::Conflict`] for end conditions on a loop, natural ends on other than a cubic, or a
    ///   derivative that is given twice; [`Error::InvalidArgument`] for an order of 0 or above the
    ///   degree.
    /// - [`Error::Undetermined`] if the spline would swing so far out that it missed a point by
    ///   more than √ε times the size of the data, as one of high degree through rough data does.
    /// - [`Error::InvalidNumber`], [`Error::KnotsTooClose`], [`Error::Overflow`] or
    ///   [`Error::LimitExceeded`] for numbers and sizes beyond the crate's limits.
    pub fn fit<Kind>(&self, points: impl Points<T, D, Kind>) -> Result<Fit<T, D>> {
        self.fit_points(&collect_points("point", points.into_points())?)
    }

    #[inline(never)]
    fn fit_points(&self, points: &[Point<T, D>]) -> Result<Fit<T, D>> {
        let (degree, closed) = (self.degree, self.closed);
        check_degree(degree)?;
        let conditions = [self.conditions(0)?, self.conditions(1)?];
        let counts = conditions.each_ref().map(Vec::len);
        if !closed {
            check_enough("points", 2, points.len())?;
            let what = "points for this degree (lower it, or give `natural` ends or derivatives)";
            check_enough(what, (degree + 1).saturating_sub(counts[0] + counts[1]), points.len())?;
        }
        let sites = self.parameters.distinct_sites(points, closed)?;
        let placement = Placement { degree, closed, round: rounded::<T> };
        let basis = placement.basis(&placement.interpolating(&sites, counts))?;

        let data: Vec<_> = points.iter().map(widen).collect();
        let (frame, solution) = solve(&basis, closed, &sites, data, &conditions)?;
        let mut controls: Vec<_> = solution.into_iter().map(|local| frame.global(&local)).collect();
        if !closed {
            // Exact copies keep the ends, and leave no false tangent at one that is at rest.
            let [at_start, at_end] = conditions.each_ref().map(|end| 1 + vanishing(end));
            controls[..at_start].fill(points[0]);
            controls[basis.count() - at_end..].fill(points[points.len() - 1]);
        }
        let fit = Fit::measure(assemble(&basis, controls)?, points, &sites);
        fit.check_meets(points, &frame, 0.0)?;
        Ok(fit)
    }

    /// The checked conditions at the start (0) or the end (1).
    fn conditions(&self, end: usize) -> Result<Conditions<D>> {
        let given = &self.derivatives[end];
        if self.closed && (self.natural || !given.is_empty()) {
            return Err(Error::Conflict { what: "a closed curve takes no end conditions" });
        }
        if self.natural && self.degree != 3 {
            return Err(Error::Conflict { what: "natural ends need degree 3" });
        }
        if self.natural && given.is_empty() {
            return Ok(vec![(2, Vector::zeros())]);
        }
        let mut conditions = Conditions::new();
        for &(order, value) in given {
            check_coordinates(["start derivative", "end derivative"][end], None, &value)?;
            if !(1..=self.degree).contains(&order) {
                let (what, expected) = ("order of a derivative", "from 1 to the degree");
                return Err(Error::argument(what, order as f64, expected));
            }
            let Err(place) = conditions.binary_search_by_key(&order, |known| known.0) else {
                return Err(Error::Conflict { what: "a derivative is given twice at one end" });
            };
            conditions.insert(place, (order, value.map(T::wide)));
        }
        Ok(conditions)
    }
}

/// How many derivatives are prescribed as zero, from the first up.
fn vanishing<const D: usize>(conditions: &Conditions<D>) -> usize {
    conditions.iter().zip(1..).take_while(|&(&given, k)| given == (k, Vector::zeros())).count()
}

/// The control points of the interpolant, and the frame that they are in.
fn solve<const D: usize>(
    basis: &Basis<f64>,
    closed: bool,
    sites: &[f64],
    points: Vec<Vector<D>>,
    conditions: &[Conditions<D>; 2],
) -> Result<(LocalFrame<D>, Vec<Vector<D>>)> {
    let mut bounds = Bounds::around(points.iter().map(|&point| point.into()));
    let mut at_ends = [Vec::new(), Vec::new()];
    for (end, index) in [0, points.len() - 1].into_iter().enumerate() {
        for &(order, value) in &conditions[end] {
            let equation = Equation::derivative(basis, sites[index], order, value);
            // Derivatives can carry a curve far beyond its points, which may even coincide.
            let reach = points[index] + equation.target;
            check_coordinates("", None, &reach)
                .map_err(|_| Error::Overflow { what: "fitted curve" })?;
            bounds = bounds.union(&Bounds::around([reach.into()]));
            at_ends[end].push(equation);
        }
    }
    let frame = LocalFrame::around(&bounds);
    at_ends.iter_mut().flatten().for_each(|equation| equation.target /= frame.unit);

    let mut equations = Equations::new(basis, closed)?;
    at_ends[0].iter().for_each(|equation| equations.add(equation));
    for (&site, point) in sites[..sites.len() - usize::from(closed)].iter().zip(points) {
        equations.add_point(site, frame.local(&point.into()), 1.0);
    }
    at_ends[1].iter().for_each(|equation| equations.add(equation));
    if closed && basis.degree().is_multiple_of(2) {
        // The knot at the first point is there only for the domain to start at.
        equations.add(&Equation::seamless(basis));
    }
    Ok((frame, equations.solve()?))
}
