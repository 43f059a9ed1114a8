//! The integral of a curve over its parameter.

use super::finite;
use crate::curve::Curve;
use crate::numeric::bezier::Bezier;
use crate::numeric::quadrature::gauss_legendre;
use crate::prelude::*;

/// # Integral
impl<T: Real, const D: usize> Curve<T, D> {
    /// The integral of the point over the parameter, from `from` to `to`, to rounding. It changes
    /// its sign if they are swapped.
    ///
    /// ```
    /// let velocity = deboor::Curve2::line([0.0, 2.0], [4.0, 2.0])?;
    /// assert_eq!(velocity.integral(0.0, 0.5)?, deboor::nalgebra::Vector2::new(0.5, 1.0));
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutsideDomain`] or [`Error::Overflow`].
    pub fn integral(&self, from: T, to: T) -> Result<SVector<T, D>> {
        [from, to].into_iter().try_for_each(|u| self.domain().check(None, u))?;
        let (low, high) = if from <= to { (from, to) } else { (to, from) };
        let rule = self.is_rational().then(|| Rule::new(self.degree()));
        let mut total = Vector::<D>::zeros();
        for index in self.basis().span(low)..=self.basis().span_left(high) {
            let [start, end] = [self.knots()[index].max(low), self.knots()[index + 1].min(high)];
            if start < end {
                let local = self.isolated(index);
                let part =
                    local.span.bezier.part(local.span.fraction(start), local.span.fraction(end));
                let mean = match &rule {
                    Some(rule) if part.rational => {
                        rule.integrate(&part, &|part, t, width| part.eval(t) * width)
                    }
                    // Each Bernstein polynomial has the same integral.
                    _ => part.points().sum::<Vector<D>>() / part.controls.len() as f64,
                };
                total += local.frame.global::<f64>(&mean).coords * (end.wide() - start.wide());
            }
        }
        finite::<T>("integral", total.abs().sum())?;
        Ok(if from <= to { total } else { -total }.map(T::of))
    }
}

/// Gauss's rule for a polynomial over a power of a Bézier curve's denominator.
pub(crate) struct Rule(Vec<(f64, f64)>);

/// With weights this even, the poles are so far off that a dozen more nodes than the numerator needs
/// leave an error below rounding.
const EVEN_WEIGHTS: f64 = 1.25;
const SPARE_NODES: usize = 12;

/// Enough halvings to even out the most uneven weights.
const MAX_DEPTH: u32 = 400;

impl Rule {
    /// The rule for a numerator of a degree.
    pub fn new(degree: usize) -> Self {
        Self(gauss_legendre(degree / 2 + SPARE_NODES))
    }

    /// The sum of the integrals over parts of `bezier`. The `integrand` is given a part, a parameter
    /// of it, and the part's share of the whole one's parameter.
    pub fn integrate<const D: usize, const E: usize>(
        &self,
        bezier: &Bezier<D>,
        integrand: &dyn Fn(&Bezier<D>, f64, f64) -> Vector<E>,
    ) -> Vector<E> {
        let (mut total, mut pending) = (Vector::zeros(), vec![(bezier.clone(), 1.0, MAX_DEPTH)]);
        while let Some((part, width, depth)) = pending.pop() {
            if part.rational && part.weight_spread() > EVEN_WEIGHTS && depth > 0 {
                let middle = part.middle();
                let [before, after] = part.split(middle);
                pending.extend([
                    (before, width * middle, depth - 1),
                    (after, width * (1.0 - middle), depth - 1),
                ]);
            } else {
                total += self
                    .0
                    .iter()
                    .map(|&(t, weight)| integrand(&part, t, width) * weight)
                    .sum::<Vector<E>>();
            }
        }
        total
    }
}
