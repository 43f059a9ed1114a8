//! The fit to a tolerance: few knots, and guides where the curve strays between the points.

use super::LeastSquares;
use crate::curve::Curve;
use crate::fit::gaps::Gaps;
use crate::fit::outcome::{Fit, misses, rounding_distance};
use crate::fit::parameters::{Parameters, rounded};
use crate::fit::refinement::select_breaks;
use crate::limits::{check_count, check_positive};
use crate::prelude::*;

/// Guiding a curve through one gap can make it stray in the next, but seldom twice in a row.
const GUIDING_ROUNDS: usize = 8;

impl<T: Real> LeastSquares<T> {
    pub(super) fn within<const D: usize>(
        &self,
        points: &[Point<T, D>],
        tolerance: T,
    ) -> Result<Fit<T, D>> {
        let tolerance = check_positive("tolerance", tolerance)?;
        if self.smooths() {
            return Err(Error::Conflict { what: "a fit to a tolerance takes no smoothing" });
        }
        let sites = match self.parameters {
            Parameters::Given(_) => self.parameters.distinct_sites(points, self.closed)?,
            _ => self.parameters.sites(points, self.closed)?,
        };
        let count = self.distinct(&sites, 2)?.len();
        if !self.closed && count <= self.degree {
            let lower =
                Self { degree: count - 1, ..self.clone() }.within(points, T::of(tolerance))?;
            let curve = lower.curve.elevate_degree(self.degree - (count - 1))?;
            return Ok(Fit::measure(curve, points, &sites));
        }
        let samples = self.samples(points, &sites, sites.len() == points.len());
        let tolerance = tolerance.max(rounding_distance(self.degree, points) + samples.spread());
        let mut curve = self.search(points, &sites, tolerance)?;
        let mut gaps = Gaps::new(points, &sites, self.closed, samples.frame, tolerance);
        let mut guides = Vec::new();
        for _ in 0..if self.degree < 2 { 0 } else { GUIDING_ROUNDS } {
            let known = guides.len();
            guides.extend(gaps.guides(&curve));
            if guides.len() == known {
                break;
            }
            // There is an answer already, so an attempt that fails is no error.
            let Ok(guided) = self.guided(points, &sites, &guides, tolerance) else { break };
            curve = guided;
        }
        Ok(Fit::measure(curve, points, &sites))
    }

    /// A spline with few control points that is within `tolerance` of each point at its site.
    fn search<const D: usize>(
        &self,
        points: &[Point<T, D>],
        sites: &[f64],
        tolerance: f64,
    ) -> Result<Curve<T, D>> {
        let distinct = self.distinct(sites, self.fewest_controls())?;
        let samples = self.samples(points, sites, sites.len() == points.len());
        let placement = self.placement();
        let grid = placement.approximating(&distinct, distinct.len() - usize::from(self.closed));
        let errors = |breaks: &[f64]| {
            let curve = samples.curve(&placement.basis(breaks)?)?;
            Ok(misses(&curve, points, sites).collect())
        };
        let fewest_spans = self.fewest_controls() - if self.closed { 0 } else { self.degree };
        let breaks = select_breaks(placement, &grid, fewest_spans, sites, &errors, tolerance)?;
        let fit = samples.fit(&placement.basis(&breaks)?)?;
        fit.check_meets(points, &samples.frame, tolerance)?;
        Ok(fit.curve)
    }

    /// As [`search`](Self::search), with further points that weigh as much as the one before them.
    fn guided<const D: usize>(
        &self,
        points: &[Point<T, D>],
        sites: &[f64],
        guides: &[(f64, Point<T, D>)],
        tolerance: f64,
    ) -> Result<Curve<T, D>> {
        check_count("number of points", points.len() + guides.len())?;
        let guides = guides.iter().filter_map(|&(site, point)| {
            let site = rounded::<T>(site);
            let after = sites.binary_search_by(|known| known.total_cmp(&site)).err()?;
            Some((site, point, after.checked_sub(1)?))
        });
        let mut data: Vec<_> = guides.collect();
        data.sort_by(|a, b| a.0.total_cmp(&b.0));
        data.dedup_by_key(|guide| guide.0);
        data.extend(points.iter().enumerate().map(|(index, &point)| (sites[index], point, index)));
        data.sort_by(|a, b| a.0.total_cmp(&b.0));
        let weights = self.weights.as_ref().map(|all| data.iter().map(|d| all[d.2]).collect());
        let all_sites = data.iter().map(|d| d.0).chain(sites[points.len()..].iter().copied());
        let (sites, points): (Vec<_>, Vec<_>) =
            (all_sites.collect(), data.iter().map(|d| d.1).collect());
        Self { weights, ..self.clone() }.search(&points, &sites, tolerance)
    }
}
