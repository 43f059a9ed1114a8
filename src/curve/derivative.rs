//! Derivatives at one parameter.

use core::ops::Mul;

use super::Curve;
use crate::limits::{MAX_DERIVATIVE, check_limit};
use crate::numeric::blossom::{de_boor, differentiate, quotient_rule};
use crate::numeric::control::{Control, Number};
use crate::numeric::order::{Fixed, Order, with_order};
use crate::numeric::storage::scratch;
use crate::prelude::*;
use crate::real::{narrow, widen};

/// # Derivatives
impl<T: Real, const D: usize> Curve<T, D> {
    /// The derivative of the given order with respect to `u`. Order 0 is the position.
    ///
    /// Above the degree a polynomial curve's derivatives are zero; a rational curve's are not.
    ///
    /// ```
    /// let arch = deboor::Curve::bezier([[0.0, 0.0], [1.0, 2.0], [2.0, 0.0]])?;
    /// assert_eq!(arch.derivative(0.0, 1)?, deboor::nalgebra::Vector2::new(2.0, 4.0));
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutsideDomain`], [`Error::Overflow`], or on a rational curve
    /// [`Error::LimitExceeded`] for an order above 1,000.
    #[inline]
    pub fn derivative(&self, u: T, order: usize) -> Result<SVector<T, D>> {
        self.domain().check(None, u)?;
        self.derivative_on(self.basis.span(u), u, order)
    }

    /// As [`derivative`](Self::derivative), from the span on the left of a knot.
    ///
    /// # Errors
    /// As [`derivative`](Self::derivative).
    pub fn derivative_left(&self, u: T, order: usize) -> Result<SVector<T, D>> {
        self.domain().check(None, u)?;
        self.derivative_on(self.basis.span_left(u), u, order)
    }

    /// The point at `u` and its first `N` derivatives.
    ///
    /// ```
    /// let arch = deboor::Curve::bezier([[0.0, 0.0], [1.0, 2.0], [2.0, 0.0]])?;
    /// let (top, [velocity, acceleration]) = arch.eval_with_derivatives(0.5)?;
    /// assert_eq!((top.y, velocity.y, acceleration.y), (1.0, 0.0, -8.0));
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`derivative`](Self::derivative).
    pub fn eval_with_derivatives<const N: usize>(
        &self,
        u: T,
    ) -> Result<(Point<T, D>, [SVector<T, D>; N])> {
        self.domain().check(None, u)?;
        let (span, mut derivatives) = (self.basis.span(u), [SVector::zeros(); N]);
        self.derivatives_on(span, u, 1, &mut derivatives)?;
        Ok((self.point_on(span, u), derivatives))
    }

    #[inline(always)]
    pub(crate) fn derivative_on(&self, span: usize, u: T, order: usize) -> Result<SVector<T, D>> {
        if order != 1 || self.degree() == 0 {
            return self.any_derivative(span, u, order);
        }
        let first = self.first_derivative(span, u);
        check_finite(first.as_slice().iter()).map(|()| first)
    }

    /// As [`fill_derivatives`](Self::fill_derivatives), with every count known to the compiler.
    #[inline(always)]
    fn first_derivative(&self, span: usize, u: T) -> SVector<T, D> {
        match (self.is_rational(), self.degree()) {
            (false, 1) => self.first_of_order::<false>(Fixed::<2>, span, u),
            (false, 2) => self.first_of_order::<false>(Fixed::<3>, span, u),
            (false, 3) => self.first_of_order::<false>(Fixed::<4>, span, u),
            _ => self.first_of_rare_kind(span, u),
        }
    }

    #[inline(never)]
    fn first_of_rare_kind(&self, span: usize, u: T) -> SVector<T, D> {
        match self.weights {
            None => {
                with_order!(self.degree(), [4, 5, 6, 7], order => self.first_of_order::<false>(order, span, u))
            }
            Some(_) => {
                with_order!(self.degree(), [1, 2, 3, 4, 5], order => self.first_of_order::<true>(order, span, u))
            }
        }
    }

    #[inline(always)]
    fn first_of_order<const WEIGHTED: bool>(
        &self,
        order: impl Order,
        span: usize,
        u: T,
    ) -> SVector<T, D> {
        let mut derivatives = [Control::<T, D, WEIGHTED>::filled(T::zero()); 2];
        self.derivatives_of_order(order, span, u, 1, &mut derivatives);
        derivatives[1].coords.into()
    }

    #[inline(never)]
    fn any_derivative(&self, span: usize, u: T, order: usize) -> Result<SVector<T, D>> {
        let mut derivative = [SVector::zeros()];
        match order {
            0 => derivative[0] = self.point_on(span, u).coords,
            _ if self.derivative_vanishes(order)? => {}
            _ => self.derivatives_on(span, u, order, &mut derivative)?,
        }
        Ok(derivative[0])
    }

    /// Whether a derivative is zero everywhere; an error if it is too high to compute.
    pub(super) fn derivative_vanishes(&self, order: usize) -> Result<bool> {
        if self.is_rational() && self.degree() > 0 {
            check_limit("order of the derivative", order, MAX_DERIVATIVE).map(|()| false)
        } else {
            Ok(order > self.degree())
        }
    }

    /// The derivative of a polynomial curve, of an `order` up to its degree, as an unchecked curve.
    /// A control point without support is zero, and its knot stands once too often.
    pub(crate) fn hodograph(&self, order: usize) -> Result<Self> {
        let (knots, mut points) = (self.knots(), self.points.clone());
        for level in 1..=order {
            let degree = (self.degree() + 1 - level) as f64;
            for i in 0..points.len() - 1 {
                let width = knots[i + self.degree() + 1].wide() - knots[i + level].wide();
                let step = (widen(&points[i + 1]) - widen(&points[i])) * degree;
                points[i] = if width > 0.0 { narrow(&(step / width)) } else { Point::origin() };
            }
            points.pop();
        }
        Ok(Self { basis: self.basis.lowered(order)?, points, weights: None })
    }

    /// Fills `out` with the derivatives from the order `lowest` up, which is at least 1.
    fn derivatives_on(
        &self,
        span: usize,
        u: T,
        lowest: usize,
        out: &mut [SVector<T, D>],
    ) -> Result<()> {
        self.derivative_vanishes(lowest + out.len() - 1)?;
        with_order!(self.degree(), [1, 2, 3], order => match self.weights {
            None => self.fill_derivatives::<false>(order, span, u, lowest, out),
            Some(_) => self.fill_derivatives::<true>(order, span, u, lowest, out),
        });
        check_finite(out.iter().flatten())
    }

    /// Derivatives of an `order` from 1 up at checked parameters, one after another.
    pub(super) fn fill_derivatives_singly(&self, us: &[T], order: usize, out: &mut [Point<T, D>]) {
        if order == 1 {
            let first = |u: T| self.first_derivative(self.basis.span(u), u);
            return us.iter().zip(out).for_each(|(&u, out)| out.coords = first(u));
        }
        with_order!(self.degree(), [1, 2, 3], degree => {
            for (&u, out) in us.iter().zip(out) {
                let (span, out) = (self.basis.span(u), core::slice::from_mut(&mut out.coords));
                match self.weights {
                    None => self.fill_derivatives::<false>(degree, span, u, order, out),
                    Some(_) => self.fill_derivatives::<true>(degree, span, u, order, out),
                }
            }
        });
    }

    #[inline(always)]
    fn fill_derivatives<const WEIGHTED: bool>(
        &self,
        order: impl Order,
        span: usize,
        u: T,
        lowest: usize,
        out: &mut [SVector<T, D>],
    ) {
        scratch!(derivatives = [Control::<T, D, WEIGHTED>::filled(T::zero()); lowest + out.len()]);
        self.derivatives_of_order(order, span, u, lowest, derivatives);
        for (out, derivative) in out.iter_mut().zip(&derivatives[lowest..]) {
            *out = derivative.coords.into();
        }
    }

    /// [`span_derivatives`] on one of this curve's spans.
    #[inline(always)]
    fn derivatives_of_order<const WEIGHTED: bool>(
        &self,
        order: impl Order,
        span: usize,
        u: T,
        lowest: usize,
        derivatives: &mut [Control<T, D, WEIGHTED>],
    ) {
        let (degree, zero) = (order.degree(), Control::filled(T::zero()));
        let (mut controls, mut scratch) = (order.buffer(zero), order.buffer(zero));
        let (controls, scratch, first) = (controls.as_mut(), scratch.as_mut(), span - degree);
        if WEIGHTED {
            for (index, control) in (first..).zip(controls.iter_mut()) {
                *control = self.relative_control(index, first);
            }
        } else {
            self.load_span(span, controls);
        }
        let knots = &self.knots()[first + 1..][..2 * degree];
        span_derivatives::<T, T, D, WEIGHTED>(
            knots,
            controls,
            scratch,
            [u, T::one()],
            lowest,
            derivatives,
        );
    }

    /// A control point as seen from another. Derivatives do not depend on the origin, and the
    /// quotient rule would cancel a distant one's digits.
    #[inline(always)]
    pub(super) fn relative_control<const WEIGHTED: bool>(
        &self,
        index: usize,
        origin: usize,
    ) -> Control<T, D, WEIGHTED> {
        let point = self.points[index].coords;
        let coords = if WEIGHTED { point - self.points[origin].coords } else { point };
        Control::new(coords.data.0[0], if WEIGHTED { self.weight(index) } else { T::one() })
    }
}

/// Fills `derivatives`, which start as zeros, with a span's derivatives at `u`; those below the
/// order `lowest` may be left out. It uses up `controls`, and `scratch` of the same length.
#[inline(always)]
pub(super) fn span_derivatives<T: Real, N, const D: usize, const WEIGHTED: bool>(
    knots: &[N],
    controls: &mut [Control<N, D, WEIGHTED>],
    scratch: &mut [Control<N, D, WEIGHTED>],
    [u, one]: [N; 2],
    lowest: usize,
    derivatives: &mut [Control<N, D, WEIGHTED>],
) where
    N: Number + Mul<T, Output = N>,
{
    let degree = controls.len() - 1;
    let orders = derivatives.len().min(degree + 1);
    for order in 0..orders {
        let (knots, count) = (&knots[order..2 * degree - order], degree + 1 - order);
        if WEIGHTED || order >= lowest {
            for (copy, control) in scratch.iter_mut().zip(controls.iter()) {
                *copy = *control;
            }
            derivatives[order] = de_boor(knots, &mut scratch[..count], u);
        }
        if order + 1 == orders {
            break;
        }
        differentiate::<T, N, D, WEIGHTED>(knots, &mut controls[..count], one);
    }
    if WEIGHTED {
        quotient_rule::<T, N, D, WEIGHTED>(degree, derivatives);
    }
}

pub(super) fn check_finite<'a, T: Real>(coordinates: impl Iterator<Item = &'a T>) -> Result<()> {
    let finite = coordinates.fold(true, |finite, value| finite & value.is_finite());
    finite.then_some(()).ok_or(Error::Overflow { what: "derivative" })
}
