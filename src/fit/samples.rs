//! The best spline on a given basis for weighted points.

use super::equations::{Bending, Equations};
use super::outcome::{Fit, assemble};
use crate::basis::Basis;
use crate::bounds::Bounds;
use crate::curve::Curve;
use crate::numeric::frame::LocalFrame;
use crate::prelude::*;
use crate::real::{safe_norm, widen};

/// What is asked of a spline besides passing near the points.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub closed: bool,
    /// Whether the last point only repeats the first, and so does not count.
    pub repeats: bool,
    pub fixed_ends: bool,
    /// The wavelength of the [`Bending`] penalty.
    pub smoothing: Option<f64>,
}

/// Checked data, ready to be fitted on one basis after another.
pub(super) struct Samples<'a, T: Real, const D: usize> {
    points: &'a [Point<T, D>],
    sites: &'a [f64],
    /// The square root of each point's share of the total weight.
    scales: Vec<f64>,
    shape: Shape,
    pub frame: LocalFrame<D>,
}

impl<'a, T: Real, const D: usize> Samples<'a, T, D> {
    pub fn new(
        points: &'a [Point<T, D>],
        sites: &'a [f64],
        weights: Option<&[T]>,
        shape: Shape,
    ) -> Self {
        let counted = 0..points.len() - usize::from(shape.repeats);
        let weights = counted.map(|i| weights.map_or(1.0, |weights| weights[i].wide()));
        let total: f64 = weights.clone().sum();
        let scales = weights.map(|weight| ComplexField::sqrt(weight / total)).collect();
        let frame = LocalFrame::around(&Bounds::around(points.iter().copied()));
        Self { points, sites, scales, shape, frame }
    }

    pub fn fit(&self, basis: &Basis<f64>) -> Result<Fit<T, D>> {
        Ok(Fit::measure(self.curve(basis)?, self.points, self.sites))
    }

    pub fn curve(&self, basis: &Basis<f64>) -> Result<Curve<T, D>> {
        let ends = [self.points[0], self.points[self.points.len() - 1]];
        let mut equations = Equations::new(basis, self.shape.closed)?;
        if self.shape.fixed_ends {
            equations.fix_ends(ends.map(|end| self.frame.local(&end)));
        }
        let bending = self.shape.smoothing.map(|length| Bending::new(basis.degree(), length));
        let mut data = self.points.iter().zip(self.sites).zip(&self.scales).peekable();
        for span in basis.spans() {
            let end = basis.knots()[span + 1];
            let within = |site: f64| site < end || end == basis.domain().end();
            while let Some(((point, &site), &scale)) = data.next_if(|((_, site), _)| within(**site))
            {
                equations.add_point(site, self.frame.local(point), scale);
            }
            if let Some(bending) = &bending {
                equations.add_bending(span, bending);
            }
        }
        let solution = equations.solve()?.into_iter();
        let mut controls: Vec<_> = solution.map(|local| self.frame.global(&local)).collect();
        if self.shape.fixed_ends {
            [controls[0], controls[basis.count() - 1]] = ends;
        }
        assemble(basis, controls)
    }

    /// A bound on the distance between points that share a site, which no curve can tell apart.
    pub fn spread(&self) -> f64 {
        let (mut largest, mut run) = (0.0_f64, 0.0);
        for (pair, sites) in self.points.windows(2).zip(self.sites.windows(2)) {
            let chord = || safe_norm(&(widen(&pair[1]) - widen(&pair[0])));
            run = if sites[0] == sites[1] { run + chord() } else { 0.0 };
            largest = largest.max(run);
        }
        let [first, last] = [0, self.points.len() - 1].map(|i| widen(&self.points[i]));
        largest + if self.shape.repeats { safe_norm(&(last - first)) } else { 0.0 }
    }
}
