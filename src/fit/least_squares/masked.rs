//! Points of weight 0, which get a parameter but have no say.

use super::LeastSquares;
use crate::fit::outcome::Fit;
use crate::fit::parameters::Parameters;
use crate::knots::Domain;
use crate::limits::check_enough;
use crate::prelude::*;

impl<T: Real> LeastSquares<T> {
    /// Makes a `fit` of the points that count. It has the `domain` of its knots, if those are given.
    pub(super) fn of_counted<const D: usize>(
        &self,
        points: &[Point<T, D>],
        domain: Option<Domain<f64>>,
        fit: impl Fn(&Self, &[Point<T, D>]) -> Result<Fit<T, D>>,
    ) -> Result<Fit<T, D>> {
        self.check(points.len())?;
        let Some(weights) = self.weights.as_ref().filter(|weights| weights.contains(&T::zero()))
        else {
            return fit(self, points);
        };
        let sites = match domain {
            Some(domain) => self.sites_on_knots(domain, points)?,
            None => self.parameters.sites(points, self.closed)?,
        };
        let is_fixed = |index: usize| self.fixed_ends && [0, points.len() - 1].contains(&index);
        let counted: Vec<_> = (0..points.len())
            .filter(|&index| weights[index] > T::zero() || is_fixed(index))
            .collect();
        check_enough("points of a weight above 0", 2, counted.len())?;
        let (first, last) = (sites[0], sites[sites.len() - 1]);
        let mut given: Vec<_> = counted.iter().map(|&index| T::of(sites[index])).collect();
        if self.closed && domain.is_none() {
            // The loop returns one period after its first point that counts.
            let end = T::of(last + (sites[counted[0]] - first));
            given.extend(Some(end).filter(|&end| end > given[given.len() - 1]));
        }
        // A fixed end is met whatever it weighs.
        let weight =
            |&index: &usize| if weights[index] > T::zero() { weights[index] } else { T::one() };
        let options = Self {
            parameters: Parameters::Given(given),
            weights: Some(counted.iter().map(weight).collect()),
            ..self.clone()
        };
        let Fit { mut curve, max_error, .. } =
            fit(&options, &counted.iter().map(|&index| points[index]).collect::<Vec<_>>())?;
        if !self.closed && domain.is_none() {
            curve = curve.extend_to(T::of(first))?.extend_to(T::of(last))?;
        }
        let parameters =
            sites[..points.len()].iter().map(|&site| curve.domain().wrap(T::of(site))).collect();
        Ok(Fit { curve, parameters, max_error })
    }
}
