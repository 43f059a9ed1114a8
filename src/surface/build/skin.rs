//! Surfaces through curves that lie side by side.

use crate::basis::Basis;
use crate::curve::Curve;
use crate::fit::Interpolation;
use crate::limits::{check_coordinates, check_enough};
use crate::points::Points;
use crate::prelude::*;
use crate::real::{narrow, widen};
use crate::surface::fit::mean_chords;
use crate::surface::{Direction, Surface};

/// The most parts into which a loft cuts the step between two sections, to keep its weights positive.
const MAX_PARTS: usize = 64;

/// # Surfaces through curves
///
/// u runs along the curves, on the domain of the first, and v across them on [0, 1]. Curves of
/// different degrees and knots are made [compatible](Curve::make_compatible). They should run the
/// same way, and closed ones should start side by side.
impl<T: Real, const D: usize> Surface<T, D> {
    /// The surface that a curve traces as it moves by a vector.
    ///
    /// # Errors
    /// [`Error::InvalidNumber`] or [`Error::LimitExceeded`].
    pub fn extrude(curve: &Curve<T, D>, by: impl Into<SVector<T, D>>) -> Result<Self> {
        let by = by.into();
        check_coordinates("the vector", None, &by)?;
        let moved =
            curve.with_points(curve.control_points().iter().map(|point| point + by).collect())?;
        Self::between(&[curve.clone(), moved])
    }

    /// The surface of the straight lines that join the points of two curves at like parameters.
    ///
    /// # Errors
    /// Those of [`Curve::make_compatible`].
    pub fn ruled(first: &Curve<T, D>, second: &Curve<T, D>) -> Result<Self> {
        Self::between(&compatible(&[first.clone(), second.clone()])?)
    }

    /// The smooth surface through sections, of `degree` in v or of as much as they allow. Each
    /// section stands at a v that follows their mean distances; [`loft_at`](Self::loft_at) takes those.
    ///
    /// ```
    /// use deboor::{Curve3, Surface3};
    ///
    /// let ring = |z: f64, radius| Curve3::circle_about([0.0, 0.0, z], [0.0, 0.0, 1.0], radius);
    /// let barrel = Surface3::loft(&[ring(0.0, 1.0)?, ring(2.0, 1.5)?, ring(4.0, 1.0)?], 3)?;
    /// assert!((barrel.eval([0.0, 0.5])?.x - 1.5).abs() < 1e-14);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::RepeatedPoint`] for a section that repeats the one before it, and those of `loft_at`.
    pub fn loft(sections: &[Curve<T, D>], degree: usize) -> Result<Self> {
        check_enough("sections", 2, sections.len())?;
        let sections = compatible(sections)?;
        let counts = [sections.len(), sections[0].control_points().len()];
        let vs = mean_chords(counts, |step, line| sections[step].control_points()[line])?;
        Self::through(&sections, &vs, degree)
    }

    /// As [`loft`](Self::loft), with a rising v for each section.
    ///
    /// # Errors
    /// [`Error::TooFew`] for fewer than two sections, [`Error::InvalidWeight`] if their weights
    /// differ by very many orders of magnitude, and those of
    /// [`Curve::make_compatible`] and [`Interpolation::fit`].
    pub fn loft_at(sections: &[Curve<T, D>], vs: &[T], degree: usize) -> Result<Self> {
        check_enough("sections", 2, sections.len())?;
        Self::through(&compatible(sections)?, vs, degree)
    }

    fn between(curves: &[Curve<T, D>]) -> Result<Self> {
        Self::from_lines(Direction::U, curves, Basis::new(1, [0.0, 0.0, 1.0, 1.0].map(T::of))?)
    }

    /// Where weights change quickly from section to section, the spline through them may dip
    /// below zero. More sections in between then hold it up.
    fn through(sections: &[Curve<T, D>], vs: &[T], degree: usize) -> Result<Self> {
        let degree = degree.min(sections.len() - 1);
        let (rational, mut parts) = (sections.iter().any(Curve::is_rational), 1);
        let lines = loop {
            let line = |index: usize| {
                let points =
                    sections.iter().map(|section| section.control_points()[index]).collect();
                let weights = sections.iter().map(|section| section.weight(index)).collect();
                let nodes = Nodes { vs: vs.to_vec(), points, weights };
                if parts > 1 { nodes.divided(degree, parts)? } else { nodes }
                    .curve(degree, rational)
            };
            match (0..sections[0].control_points().len()).map(line).collect::<Result<Vec<_>>>() {
                Err(Error::InvalidWeight { .. }) if parts < MAX_PARTS => parts *= 2,
                lines => break lines?,
            }
        };
        Self::from_lines(Direction::V, &lines, sections[0].basis().clone())
    }
}

/// The curves on one basis, each with its weights scaled to a geometric mean of 1 if they differ.
fn compatible<T: Real, const D: usize>(curves: &[Curve<T, D>]) -> Result<Vec<Curve<T, D>>> {
    let curves = Curve::make_compatible(curves)?;
    if curves.iter().all(|curve| curve.weights() == curves[0].weights()) {
        return Ok(curves);
    }
    let balanced = |curve: Curve<T, D>| {
        let Some(weights) = curve.weights() else { return Ok(curve) };
        let mean = (weights.iter().map(|weight| weight.wide().ln()).sum::<f64>()
            / weights.len() as f64)
            .exp();
        let weights: Vec<T> = weights.iter().map(|weight| T::of(weight.wide() / mean)).collect();
        curve.with_weights(weights)
    };
    curves.into_iter().map(balanced).collect()
}

/// The point and the denominator that a line of the net must have at each of `vs`.
struct Nodes<T: Real, const D: usize> {
    vs: Vec<T>,
    points: Vec<Point<T, D>>,
    weights: Vec<T>,
}

impl<T: Real, const D: usize> Nodes<T, D> {
    fn spline<const E: usize>(
        &self,
        degree: usize,
        values: impl Points<T, E>,
    ) -> Result<Curve<T, E>> {
        Ok(Interpolation::new(degree).parameters(&self.vs[..]).fit(values)?.curve)
    }

    /// With each step in so many parts, by splines through the points and the weights' logarithms.
    fn divided(&self, degree: usize, parts: usize) -> Result<Self> {
        let points = self.spline::<D>(degree, self.points.iter().copied())?;
        let logarithms =
            self.spline::<1>(degree, self.weights.iter().map(|weight| [weight.ln()]))?;
        let steps = self.vs.windows(2).flat_map(|ends| {
            (0..parts).map(|part| ends[0] + (ends[1] - ends[0]) * T::of(part as f64 / parts as f64))
        });
        let vs: Vec<T> = steps.chain(self.vs.last().copied()).collect();
        let weights =
            logarithms.eval_many(&vs)?.iter().map(|logarithm| logarithm.x.exp()).collect();
        Ok(Self { points: points.eval_many(&vs)?, weights, vs })
    }

    fn curve(&self, degree: usize, rational: bool) -> Result<Curve<T, D>> {
        let Self { points, weights, .. } = self;
        if weights.iter().all(|&weight| weight == weights[0]) {
            let curve = self.spline::<D>(degree, points.iter().copied())?;
            return if rational { curve.with_weights(&weights[..]) } else { Ok(curve) };
        }
        let weighted =
            points.iter().zip(weights).map(|(point, &weight)| (point - points[0]) * weight);
        let denominator = self.spline::<1>(degree, weights.iter().map(|&weight| [weight]))?;
        let weights: Vec<T> = denominator.control_points().iter().map(|weight| weight.x).collect();
        let numerator = self.spline::<D>(degree, weighted)?.with_weights(&weights[..])?;
        let controls = numerator.control_points().iter().zip(&weights);
        let mut controls: Vec<_> = controls
            .map(|(point, w)| narrow(&(widen(point) / w.wide() + widen(&points[0]))))
            .collect();
        controls[points.len() - 1] = points[points.len() - 1];
        numerator.with_points::<T, D>(controls)
    }
}
