//! B-spline basis functions.

mod definition;
mod design;

use core::ops::Mul;

pub use definition::cox_de_boor;
pub use design::DesignMatrix;

use crate::knots::{Domain, KnotVector};
use crate::limits::check_index;
use crate::numeric::bernstein::binomials;
use crate::numeric::blossom::to_bernstein;
use crate::numeric::control::Number;
use crate::numeric::order::SpanVec;
use crate::prelude::*;

/// The B-spline functions of one degree on one knot vector.
///
/// At most `degree + 1` of them are non-zero at any parameter of the domain, and they sum to 1.
///
/// ```
/// use deboor::basis::Basis;
///
/// let basis = Basis::new(2, [0.0, 0.0, 0.0, 1.0, 2.0, 3.0, 3.0, 3.0])?;
/// let active = basis.eval(1.5)?;
/// assert_eq!(active.first_index(), 1);
/// assert_eq!(active.values(), [0.125, 0.75, 0.125]);
/// # Ok::<(), deboor::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Basis<T> {
    degree: usize,
    knots: KnotVector<T>,
    domain: Domain<T>,
}

/// The `degree + 1` consecutive basis functions that can be non-zero at one parameter.
#[derive(Clone, Debug, PartialEq)]
pub struct Active<T> {
    first_index: usize,
    values: SpanVec<T>,
}

impl<T> Active<T> {
    /// The index of the first of these functions.
    pub fn first_index(&self) -> usize {
        self.first_index
    }

    /// The value of each, or of the derivative that was asked for.
    pub fn values(&self) -> &[T] {
        &self.values
    }
}

impl<T: Real> Basis<T> {
    /// The basis of the given degree on `knots`.
    ///
    /// # Errors
    /// Those of [`KnotVector::new`] and [`KnotVector::domain`], and [`Error::KnotMultiplicity`] for
    /// a knot that stands more than `degree + 1` times.
    pub fn new(degree: usize, knots: impl Into<Vec<T>>) -> Result<Self> {
        Self::from_knots(degree, KnotVector::new(knots)?)
    }

    pub(crate) fn from_knots(degree: usize, knots: KnotVector<T>) -> Result<Self> {
        let domain = knots.domain(degree)?;
        let limit = degree + 1;
        if let Some(index) = knots.windows(limit + 1).position(|run| run[0] == run[limit]) {
            let (value, multiplicity) = (knots[index].wide(), knots.multiplicity(knots[index]));
            return Err(Error::KnotMultiplicity { index, value, multiplicity, limit });
        }
        Ok(Self { degree, knots, domain })
    }

    /// The basis of the derivatives of an `order` up to the degree. Its knots may stand too often,
    /// which evaluation bears, so it must not reach a user.
    pub(crate) fn lowered(&self, order: usize) -> Result<Self> {
        let knots = KnotVector::new(&self.knots[order..self.knots.len() - order])?;
        Ok(Self { degree: self.degree - order, knots, domain: self.domain })
    }

    pub(crate) fn into_knots(self) -> KnotVector<T> {
        self.knots
    }

    /// The degree of each function's polynomial pieces.
    #[inline]
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The knots.
    #[inline]
    pub fn knots(&self) -> &KnotVector<T> {
        &self.knots
    }

    /// The number of functions, which is the number of control points of a curve.
    #[inline]
    pub fn count(&self) -> usize {
        self.knots.len() - self.degree - 1
    }

    /// The parameters at which the functions sum to 1.
    #[inline]
    pub fn domain(&self) -> Domain<T> {
        self.domain
    }

    /// The range outside which the function `index` is zero. It may reach beyond the domain.
    ///
    /// # Errors
    /// [`Error::IndexOutOfRange`].
    pub fn support(&self, index: usize) -> Result<Domain<T>> {
        check_index("basis function", index, self.count())?;
        Ok(Domain::between(self.knots[index], self.knots[index + self.degree + 1]))
    }

    /// The functions that can be non-zero at `u`, by the triangular scheme.
    ///
    /// At a knot they are those of the span on its right; at the domain's end, on its left.
    ///
    /// # Errors
    /// [`Error::OutsideDomain`].
    pub fn eval(&self, u: T) -> Result<Active<T>> {
        self.derivative(u, 0)
    }

    /// As [`eval`](Self::eval), for the derivatives of any order. Above the degree they are zero.
    ///
    /// # Errors
    /// [`Error::OutsideDomain`], or [`Error::Overflow`] where knots are too close for this order.
    pub fn derivative(&self, u: T, order: usize) -> Result<Active<T>> {
        self.domain.check(None, u)?;
        let span = self.span(u);
        let mut values = SpanVec::from_elem(T::zero(), self.degree + 1);
        if order <= self.degree {
            triangle::<T, T>(self.knots_around(span), [u, T::one()], order, &mut values);
        }
        if order == 0 {
            // The sum is 1 to rounding; dividing by it makes a lone value exactly 1.
            let sum: T = values.iter().sum();
            values.iter_mut().for_each(|value| *value /= sum);
        }
        if !values.iter().all(T::is_finite) {
            return Err(Error::Overflow { what: "derivative" });
        }
        Ok(Active { first_index: span - self.degree, values })
    }

    /// The matrix form of the span from `knots[span]` to `knots[span + 1]`, row by row.
    ///
    /// With `t` running from 0 to 1 over the span, `[tᵖ … t 1] · M` are its active functions.
    /// The power basis loses digits at high degree, so prefer [`eval`](Self::eval) there.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for a span that is empty or outside the domain, or
    /// [`Error::Overflow`].
    pub fn span_matrix(&self, span: usize) -> Result<Vec<Vec<T>>> {
        let degree = self.degree;
        if !(degree..self.count()).contains(&span) || self.knots[span] == self.knots[span + 1] {
            let expected = "the index of a non-empty span of the domain";
            return Err(Error::argument("span", span as f64, expected));
        }
        let knots: Vec<f64> = self.knots_around(span).iter().map(|knot| knot.wide()).collect();
        let mut rows = vec![vec![T::zero(); degree + 1]; degree + 1];
        for function in 0..=degree {
            let mut coefficients = vec![0.0; degree + 1];
            coefficients[function] = 1.0;
            to_bernstein(&knots, &mut coefficients);
            // The coefficient of tᵏ is (p choose k) times the k-th forward difference.
            for (row, binomial) in rows.iter_mut().rev().zip(&*binomials(degree)) {
                row[function] = T::of(binomial * coefficients[0]);
                coefficients = coefficients.windows(2).map(|pair| pair[1] - pair[0]).collect();
            }
        }
        let finite = rows.iter().flatten().all(T::is_finite);
        finite.then_some(rows).ok_or(Error::Overflow { what: "span matrix" })
    }

    /// The non-empty span on the right of a `u` in the domain, or on the left of its end.
    #[inline(always)]
    pub(crate) fn span(&self, u: T) -> usize {
        if u < self.domain.end() { self.knots.count_up_to(u) - 1 } else { self.span_left(u) }
    }

    /// The non-empty span on the left of a `u` in the domain, or on the right of its start.
    #[inline(never)]
    pub(crate) fn span_left(&self, u: T) -> usize {
        if u > self.domain.start() {
            self.knots.count_below(u) - 1
        } else {
            self.knots.count_up_to(u) - 1
        }
    }

    /// The indices of the non-empty spans of the domain.
    pub(crate) fn spans(&self) -> impl DoubleEndedIterator<Item = usize> + Clone + '_ {
        (self.degree..self.count()).filter(|&span| self.knots[span] < self.knots[span + 1])
    }

    /// The derivatives of a span's functions at a fraction of the span, and with respect to that
    /// fraction. They are free of the parameter's origin and units, and cannot overflow.
    pub(crate) fn span_derivatives(
        &self,
        span: usize,
        fraction: f64,
        order: usize,
    ) -> SpanVec<f64> {
        let [start, end] = [span, span + 1].map(|index| self.knots[index].wide());
        let local = |knot: &T| (knot.wide() - start) / (end - start);
        let knots: SpanVec<f64> = self.knots_around(span).iter().map(local).collect();
        let mut values = SpanVec::from_elem(0.0, self.degree + 1);
        triangle::<f64, f64>(&knots, [fraction, 1.0], order, &mut values);
        values
    }

    /// The `2 × degree` knots that shape a span.
    #[inline(always)]
    pub(crate) fn knots_around(&self, span: usize) -> &[T] {
        &self.knots[span + 1 - self.degree..][..2 * self.degree]
    }
}

/// The triangular scheme on the knots around a span. The last `order` levels differentiate
/// instead of interpolating, since N′ of degree p is a difference of two N of degree p - 1.
#[inline(always)]
pub(crate) fn triangle<T: Real, N>(knots: &[N], [u, one]: [N; 2], order: usize, values: &mut [N])
where
    N: Number + Mul<T, Output = N>,
{
    values[0] = one;
    triangle_from::<T, N>(1, knots, [u, one], order, values);
}

/// The same from the level `first` on, where `values` start with those of the degree below it.
#[inline(always)]
pub(crate) fn triangle_from<T: Real, N>(
    first: usize,
    knots: &[N],
    [u, one]: [N; 2],
    order: usize,
    values: &mut [N],
) where
    N: Number + Mul<T, Output = N>,
{
    let degree = values.len() - 1;
    for level in first..degree + 1 {
        let mut carried = one * -T::zero();
        for j in 0..level {
            let (low, high) = (knots[degree + j - level], knots[degree + j]);
            // A reciprocal does not wait for the level before, as a quotient would.
            let share = values[j] * (one / (high - low));
            let slope = T::of(level as f64);
            let (behind, ahead) = if level + order <= degree {
                (u - low, high - u)
            } else {
                (one * slope, one * -slope)
            };
            (values[j], carried) = (carried + ahead * share, behind * share);
        }
        values[level] = carried;
    }
}
