//! One point at a time.

use super::Curve;
use crate::basis::{triangle, triangle_from};
use crate::limits::MAX_DEGREE;
use crate::numeric::blossom::de_boor;
use crate::numeric::control::Control;
use crate::numeric::order::{Fixed, Order};
use crate::prelude::*;

/// # Evaluation
///
/// With `M` the largest absolute control coordinate, each coordinate of a point is within
/// `8 (degree + 1) ε M` of the exact one. A clamped curve's ends are its end control points, bit
/// for bit.
impl<T: Real, const D: usize> Curve<T, D> {
    /// The point at `u`, by de Boor's algorithm. It allocates nothing.
    ///
    /// For many parameters, [`eval_into`](Self::eval_into) is several times faster.
    ///
    /// ```
    /// let arch = deboor::Curve::bezier([[0.0, 0.0], [1.0, 2.0], [2.0, 0.0]])?;
    /// assert_eq!(arch.eval(0.5)?, [1.0, 1.0].into());
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutsideDomain`], also for NaN.
    #[inline]
    pub fn eval(&self, u: T) -> Result<Point<T, D>> {
        let domain = self.domain();
        if domain.surrounds(u) {
            Ok(self.point_inside(self.knots().count_up_to(u) - 1, u))
        } else {
            domain.check(None, u)?;
            Ok(self.point_at(u))
        }
    }

    /// The limit as the parameter rises to `u`. It differs from [`eval`](Self::eval) only at a jump.
    ///
    /// # Errors
    /// [`Error::OutsideDomain`].
    pub fn eval_left(&self, u: T) -> Result<Point<T, D>> {
        self.domain().check(None, u)?;
        Ok(self.point_on(self.basis.span_left(u), u))
    }

    /// The point at a `u` of the domain.
    #[inline(never)]
    pub(crate) fn point_at(&self, u: T) -> Point<T, D> {
        self.point_on(self.basis.span(u), u)
    }

    /// The point at a `u` of the given span, its ends included.
    pub(crate) fn point_on(&self, span: usize, u: T) -> Point<T, D> {
        // Where a knot stands `degree` times, the curve is at a control point.
        let (degree, knots) = (self.degree(), self.knots());
        if degree == 0 || knots[span + 1 - degree] == u && knots[span] == u {
            self.points[span - degree]
        } else if knots[span + degree] == u && knots[span + 1] == u {
            self.points[span]
        } else {
            self.point_inside(span, u)
        }
    }

    /// Overwrites the point at an end of the domain, which on a clamped curve is promised bit for bit.
    #[inline(always)]
    pub(super) fn mend_end(&self, u: T, out: &mut Point<T, D>) {
        if (u == self.domain().start()) | (u == self.domain().end()) {
            *out = self.point_at(u);
        }
    }

    #[inline(always)]
    fn point_inside(&self, span: usize, u: T) -> Point<T, D> {
        match self.degree() {
            1 => self.point_of_order(Fixed::<2>, span, u),
            2 => self.point_of_order(Fixed::<3>, span, u),
            3 => self.point_of_order(Fixed::<4>, span, u),
            _ => self.point_of_rare_degree(span, u),
        }
    }

    #[inline(never)]
    fn point_of_rare_degree(&self, span: usize, u: T) -> Point<T, D> {
        match self.degree() {
            4 => self.point_of_order(Fixed::<5>, span, u),
            5 => self.point_of_order(Fixed::<6>, span, u),
            6 => self.point_of_order(Fixed::<7>, span, u),
            7 => self.point_of_order(Fixed::<8>, span, u),
            0 => self.points[span],
            degree @ ..16 => self.point_by_basis(&mut [T::zero(); 16][..=degree], span, u),
            degree => self.point_by_basis(&mut [T::zero(); MAX_DEGREE + 1][..=degree], span, u),
        }
    }

    /// Above degree 7. A triangle of numbers is cheaper than one of points, and its first seven
    /// levels are the same at any degree, so they are unrolled.
    #[inline(never)]
    fn point_by_basis(&self, shares: &mut [T], span: usize, u: T) -> Point<T, D> {
        let (degree, knots, mut lowest) = (self.degree(), self.basis.knots_around(span), [u; 8]);
        triangle::<T, T>(&knots[degree - 7..][..14], [u, T::one()], 0, &mut lowest);
        shares[..8].copy_from_slice(&lowest);
        triangle_from::<T, T>(8, knots, [u, T::one()], 0, shares);
        if let Some(weights) = self.weights() {
            return self.weighted_mean(shares, weights, span);
        }
        // Summed as steps from one point, equal coordinates stay exactly equal.
        let (terms, middle) =
            (self.points[span - degree..].iter().zip(shares), self.points[span - degree / 2]);
        middle + terms.fold(SVector::zeros(), |sum, (point, share)| sum + (point - middle) * *share)
    }

    #[inline(always)]
    pub(super) fn point_of_order(&self, order: impl Order, span: usize, u: T) -> Point<T, D> {
        match self.weights() {
            None => self.polynomial_point(order, span, u),
            Some(weights) => self.rational_point(order, weights, span, u),
        }
    }

    #[inline(always)]
    fn polynomial_point(&self, order: impl Order, span: usize, u: T) -> Point<T, D> {
        let mut controls = order.buffer(Control::<T, D, false>::filled(u));
        let knots = self.load_span(span, controls.as_mut());
        de_boor(knots, controls.as_mut(), u).coords.into()
    }

    /// De Boor's triangle run on the basis instead of on homogeneous points, which halves the work.
    #[inline(always)]
    fn rational_point(&self, order: impl Order, weights: &[T], span: usize, u: T) -> Point<T, D> {
        let (degree, mut shares) = (order.degree(), order.buffer(T::zero()));
        let knots = &self.knots()[span + 1 - degree..][..2 * degree];
        triangle::<T, T>(knots, [u, T::one()], 0, shares.as_mut());
        self.weighted_mean(shares.as_mut(), weights, span)
    }

    #[inline(always)]
    fn weighted_mean(&self, shares: &[T], weights: &[T], span: usize) -> Point<T, D> {
        let (degree, first) = (shares.len() - 1, span + 1 - shares.len());
        let (points, weights) =
            (&self.points[first..][..degree + 1], &weights[first..][..degree + 1]);
        let mut sum = Control::<T, D>::filled(-T::zero());
        for j in 0..degree + 1 {
            sum = sum + Control::new(points[j].coords.data.0[0], shares[j] * weights[j]);
        }
        sum.project().into()
    }

    /// Fills `controls` with the `degree + 1` control points of a span, and returns its knots.
    #[inline(always)]
    pub(super) fn load_span<const WEIGHTED: bool>(
        &self,
        span: usize,
        controls: &mut [Control<T, D, WEIGHTED>],
    ) -> &[T] {
        let (order, first) = (controls.len(), span + 1 - controls.len());
        let points = &self.points[first..][..order];
        let weights = if WEIGHTED { &self.weights().unwrap_or(&[])[first..][..order] } else { &[] };
        for j in 0..order {
            controls[j] = Control::new(
                points[j].coords.data.0[0],
                if WEIGHTED { weights[j] } else { T::one() },
            );
        }
        &self.knots()[first + 1..][..2 * (order - 1)]
    }
}
