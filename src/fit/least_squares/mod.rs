//! The options of splines near points.

mod masked;
mod within;

use super::coverage::check_coverage;
use super::outcome::Fit;
use super::parameters::{Parameters, returns_to_start, rounded};
use super::placement::Placement;
use super::samples::{Samples, Shape};
use crate::basis::Basis;
use crate::knots::Domain;
use crate::limits::{
    check_count, check_degree, check_enough, check_length, check_weight, collect_points,
};
use crate::points::Points;
use crate::prelude::*;

/// At this smoothing a curve is straight to about 1e-8; more would only drown the data in rounding.
pub(crate) const MAX_SMOOTHING: f64 = 100.0;

/// The options of a spline that passes near points.
///
/// It minimises the sum of the squared distances from each point to the curve's point at that
/// point's parameter. Its size is set by the last call: a number of control points
/// ([`fit`](Self::fit)), the knots ([`fit_on_knots`](Self::fit_on_knots)) or a tolerance
/// ([`fit_within`](Self::fit_within)). Points may repeat.
///
/// Noise lengthens chords. Where it rivals the distance between neighbours, give the parameters or
/// use [`Parameters::Uniform`].
///
/// ```
/// use deboor::fit::{LeastSquares, Parameters};
///
/// let points = (0..=40).map(|i| [f64::from(i), if i % 2 == 0 { 0.0 } else { 0.1 }]);
/// let fit = LeastSquares::new(3).parameters(Parameters::Uniform).fixed_ends().fit(points, 6)?;
/// assert_eq!(fit.curve.end(), [40.0, 0.0].into());
/// assert!(fit.max_error < 0.1);
/// # Ok::<(), deboor::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct LeastSquares<T: Real> {
    degree: usize,
    parameters: Parameters<T>,
    weights: Option<Vec<T>>,
    smoothing: T,
    fixed_ends: bool,
    closed: bool,
}

/// # Options
impl<T: Real> LeastSquares<T> {
    /// An open spline of the given degree, with chord-length parameters and free ends.
    pub fn new(degree: usize) -> Self {
        let (parameters, smoothing) = (Parameters::default(), T::zero());
        Self { degree, parameters, weights: None, smoothing, fixed_ends: false, closed: false }
    }

    /// Sets how the points get their parameters, or gives them.
    pub fn parameters(self, parameters: impl Into<Parameters<T>>) -> Self {
        Self { parameters: parameters.into(), ..self }
    }

    /// Gives each point a weight, which multiplies its squared distance. Only their ratios
    /// matter: a weight of 2 is as good as listing the point twice. A point of weight 0 gets a
    /// parameter, but counts neither in the fit nor in its error.
    pub fn weights(self, weights: impl Into<Vec<T>>) -> Self {
        Self { weights: Some(weights.into()), ..self }
    }

    /// Makes the curve start and end at the first and last points, bit for bit.
    pub fn fixed_ends(self) -> Self {
        Self { fixed_ends: true, ..self }
    }

    /// Makes the curve periodic. The first point may be listed again at the end; see [`Parameters`].
    pub fn closed(self) -> Self {
        Self { closed: true, ..self }
    }

    /// Damps waves that are shorter than `wavelength`, a fraction of the domain from 0 (no
    /// smoothing) to 100 (a straight line). It needs a degree of at least 2.
    ///
    /// The curve minimises the weighted mean of the squared distances plus
    /// `(wavelength / 2π)⁴ ∫ |C″|²`, with the domain scaled to [0, 1]. On evenly spread data a wave
    /// of that length keeps half its height, one twice as long 94% and one half as long 6%,
    /// whatever the units and the number of points. Smoothing also bridges gaps in the data, and
    /// allows more control points than points.
    pub fn smoothing(self, wavelength: T) -> Self {
        Self { smoothing: wavelength, ..self }
    }
}

/// # Fitting
impl<T: Real> LeastSquares<T> {
    /// The best spline with `count` control points, on knots that share the points evenly.
    ///
    /// A closed one stores its first `degree` control points again, beyond `count`.
    ///
    /// # Errors
    /// - [`Error::TooFew`] unless `count` is above the degree (for a loop, at least 2) and, without
    ///   smoothing, there are as many distinct parameters.
    /// - [`Error::RepeatedPoint`] if parameters come from distances and all points are equal.
    /// - [`Error::CountMismatch`], [`Error::UnorderedParameter`], [`Error::EmptyDomain`] or
    ///   [`Error::InvalidWeight`] for given parameters and weights. Parameters may repeat.
    /// - [`Error::Conflict`] for a loop with fixed ends or of degree 0, or smoothing below degree 2;
    ///   [`Error::InvalidArgument`] for the smoothing's amount.
    /// - [`Error::Undetermined`] if a control point is lost in rounding.
    /// - [`Error::InvalidNumber`], [`Error::KnotsTooClose`], [`Error::Overflow`] or
    ///   [`Error::LimitExceeded`] for numbers and sizes beyond the crate's limits.
    pub fn fit<const D: usize>(
        &self,
        points: impl Points<T, D>,
        count: usize,
    ) -> Result<Fit<T, D>> {
        self.of_counted(&collect_points("point", points.into_points())?, None, |options, points| {
            options.with_count(points, count)
        })
    }

    /// The best spline on the full knot vector `knots`.
    ///
    /// Parameters that are not given are spread over its domain. A loop needs knots whose gaps
    /// repeat, such as [`KnotVector::closed`](crate::KnotVector::closed); since they tell when it
    /// closes, one given parameter for each point is enough.
    ///
    /// ```
    /// let tent = [[0.0], [1.0], [2.0], [1.0], [0.0]];
    /// let fit = deboor::fit::LeastSquares::new(1).fit_on_knots(tent, [0.0, 0.0, 2.0, 4.0, 4.0])?;
    /// assert_eq!(fit.parameters, [0.0, 1.0, 2.0, 3.0, 4.0]);
    /// assert!(fit.max_error < 1e-14);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`fit`](Self::fit) and [`Basis::new`], and:
    /// - [`Error::Undetermined`] for a control point that is left without a parameter of its own
    ///   among those that it influences (the Schoenberg–Whitney condition), unless smoothing fixes it.
    /// - [`Error::OutsideDomain`] for a given parameter.
    /// - [`Error::Conflict`] for a loop on knots that are not periodic, or for fixed ends unless the
    ///   knots are clamped and the parameters reach both ends of the domain.
    pub fn fit_on_knots<const D: usize>(
        &self,
        points: impl Points<T, D>,
        knots: impl Into<Vec<T>>,
    ) -> Result<Fit<T, D>> {
        let (points, basis) =
            (collect_points("point", points.into_points())?, Basis::new(self.degree, knots)?);
        let basis = Basis::from_knots(self.degree, basis.knots().map(T::wide)?)?;
        self.of_counted(&points, Some(basis.domain()), |options, points| {
            options.on_basis(points, &basis)
        })
    }

    /// A spline with few control points whose [`max_error`](Fit::max_error) is within `tolerance`.
    ///
    /// That bound is checked at every point. Between unevenly spaced points the curve is kept from
    /// swinging out, by estimate: a gap is round where the curvature of the data changes steadily
    /// across it, and else straight to a few tolerances. So the corners and long edges of a
    /// [flattened](crate::Curve::flatten) outline stay. No more points than the degree give the polynomial
    /// through them, such as a line or a parabola, at that degree.
    ///
    /// The number of control points is found by some dozens of fits, and need not be the least.
    /// A tolerance below the noise of the data gives as many as there are points, or more. One
    /// below what coordinates and parameters can resolve is raised to that floor.
    ///
    /// ```
    /// let circle = (0..360).map(|i| f64::from(i).to_radians()).map(|a| [a.cos(), a.sin()]);
    /// let fit = deboor::fit::LeastSquares::new(3).closed().fit_within(circle, 1e-4)?;
    /// assert!(fit.max_error <= 1e-4 && fit.curve.segments().count() < 20);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`fit`](Self::fit), [`Error::InvalidArgument`] for the tolerance,
    /// [`Error::UnorderedParameter`] for given parameters that repeat, and [`Error::Conflict`] with
    /// smoothing.
    pub fn fit_within<const D: usize>(
        &self,
        points: impl Points<T, D>,
        tolerance: T,
    ) -> Result<Fit<T, D>> {
        self.of_counted(&collect_points("point", points.into_points())?, None, |options, points| {
            options.within(points, tolerance)
        })
    }

    fn with_count<const D: usize>(
        &self,
        points: &[Point<T, D>],
        count: usize,
    ) -> Result<Fit<T, D>> {
        check_count("number of control points", count)?;
        check_enough("control points", self.fewest_controls(), count)?;
        let sites = self.parameters.sites(points, self.closed)?;
        let distinct = self.distinct(&sites, if self.smooths() { 1 } else { count })?;
        let placement = self.placement();
        self.samples(points, &sites, sites.len() == points.len())
            .fit(&placement.basis(&placement.approximating(&distinct, count))?)
    }

    fn on_basis<const D: usize>(
        &self,
        points: &[Point<T, D>],
        basis: &Basis<f64>,
    ) -> Result<Fit<T, D>> {
        let (knots, domain) = (basis.knots(), basis.domain());
        let sites = self.sites_on_knots(domain, points)?;
        let sites = &sites[..points.len()];
        let laps = [sites[0], sites[sites.len() - 1]] == [domain.start(), domain.end()];
        if self.fixed_ends {
            check_enough("control points", 2, basis.count())?;
            if [sites[0], sites[sites.len() - 1]] != [knots[0], knots[knots.len() - 1]] {
                let what = "fixed ends need clamped knots and a point at each end of their domain";
                return Err(Error::Conflict { what });
            }
        }
        if !self.smooths() {
            check_coverage(basis, sites, self.closed)?;
        }
        let fit = self.samples(points, sites, laps).fit(basis)?;
        if self.closed && !fit.curve.is_periodic() {
            return Err(Error::Conflict { what: "a closed curve needs periodic knots" });
        }
        Ok(fit)
    }

    fn sites_on_knots<const D: usize>(
        &self,
        domain: Domain<f64>,
        points: &[Point<T, D>],
    ) -> Result<Vec<f64>> {
        let complete =
            matches!(&self.parameters, Parameters::Given(us) if us.len() == points.len());
        let sites = self.parameters.sites_on(domain, points, self.closed && !complete)?;
        domain.check_all(&sites).map(|()| sites)
    }

    /// Checks the options against each other and against the number of points.
    fn check(&self, count: usize) -> Result<()> {
        check_degree(self.degree)?;
        let value = self.smoothing.wide();
        if !(0.0..=MAX_SMOOTHING).contains(&value) {
            let (what, expected) = ("smoothing", "from 0 to 100");
            return Err(Error::argument(what, value, expected));
        }
        let conflicts = [
            (self.closed && self.fixed_ends, "a closed curve has no ends to fix"),
            (self.closed && self.degree == 0, "a closed fit needs a degree of at least 1"),
            (self.smooths() && self.degree < 2, "smoothing needs a degree of at least 2"),
        ];
        if let Some((_, what)) = conflicts.into_iter().find(|&(arises, _)| arises) {
            return Err(Error::Conflict { what });
        }
        let Some(weights) = &self.weights else { return Ok(()) };
        check_length("weights", count, weights.len())?;
        let mut counted = weights.iter().enumerate().filter(|&(_, &weight)| weight != T::zero());
        counted.try_for_each(|(index, &weight)| check_weight(index, weight))
    }

    /// Each site once. There must be `needed`, not counting a loop's return.
    fn distinct(&self, sites: &[f64], needed: usize) -> Result<Vec<f64>> {
        let mut distinct = sites.to_vec();
        distinct.dedup();
        check_enough("distinct parameters", needed, distinct.len() - usize::from(self.closed))?;
        Ok(distinct)
    }

    fn smooths(&self) -> bool {
        self.smoothing > T::zero()
    }

    fn fewest_controls(&self) -> usize {
        if self.closed { 2 } else { 1 + self.degree.max(usize::from(self.fixed_ends)) }
    }

    fn placement(&self) -> Placement {
        Placement { degree: self.degree, closed: self.closed, round: rounded::<T> }
    }

    /// If the sites make a whole lap (`laps`), a last point that repeats the first is left out.
    fn samples<'a, const D: usize>(
        &self,
        points: &'a [Point<T, D>],
        sites: &'a [f64],
        laps: bool,
    ) -> Samples<'a, T, D> {
        let Self { fixed_ends, closed, .. } = *self;
        let repeats = closed && laps && returns_to_start(points);
        let smoothing = self.smooths().then(|| self.smoothing.wide());
        Samples::new(
            points,
            sites,
            self.weights.as_deref(),
            Shape { closed, repeats, fixed_ends, smoothing },
        )
    }
}
