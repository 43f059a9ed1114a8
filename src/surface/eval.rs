//! One point at a time.

use super::Surface;
use crate::basis::{Basis, triangle};
use crate::numeric::control::Control;
use crate::numeric::order::{AnyDegree, Fixed, Order, SpanVec};
use crate::prelude::*;
use crate::real::{narrow, power_of_two, widen};

/// A parameter with the non-empty span from which its values come.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Place {
    pub span: usize,
    pub at: f64,
}

impl Place {
    /// The place of a parameter of the domain: on the span on its right, if there is one.
    #[inline]
    pub fn new<T: Real>(basis: &Basis<T>, at: T) -> Self {
        Self { span: basis.span(at), at: at.wide() }
    }

    /// The place on the span on its left, if there is one.
    pub fn left<T: Real>(basis: &Basis<T>, at: T) -> Self {
        Self { span: basis.span_left(at), at: at.wide() }
    }

    /// About the length of the span, as a power of two. Derivatives by the parameter over this
    /// unit are of the size of the control points' differences.
    #[inline]
    pub fn unit<T: Real>(self, basis: &Basis<T>) -> f64 {
        power_of_two(basis.knots()[self.span + 1].wide() - basis.knots()[self.span].wide())
    }

    /// A derivative of the functions that act here, by the parameter over its [`unit`](Self::unit).
    pub fn shares<T: Real>(self, basis: &Basis<T>, order: usize) -> SpanVec<f64> {
        let mut shares = SpanVec::from_elem(0.0, basis.degree() + 1);
        if order <= basis.degree() {
            let scale = if order > 0 { 1.0 / self.unit(basis) } else { 1.0 };
            let knots = basis.knots_around(self.span).iter().map(|knot| knot.wide() * scale);
            triangle::<f64, f64>(
                &knots.collect::<SpanVec<_>>(),
                [self.at * scale, 1.0],
                order,
                &mut shares,
            );
        }
        shares
    }
}

/// The weighted mean of some points, and the sum of their masses. Measured from the heaviest, it
/// is exact where only one counts or all are the same.
pub(super) fn blend<const D: usize>(
    masses: impl Iterator<Item = (Vector<D>, f64)> + Clone,
) -> (Vector<D>, f64) {
    let heaviest = masses.clone().max_by(|a, b| a.1.total_cmp(&b.1));
    let origin = heaviest.map_or_else(Vector::zeros, |heaviest| heaviest.0);
    let total: f64 = masses.clone().map(|(_, mass)| mass).sum();
    let offset: Vector<D> = masses.map(|(point, mass)| (point - origin) * (mass / total)).sum();
    (origin + offset, total)
}

/// # Evaluation
impl<T: Real, const D: usize> Surface<T, D> {
    /// The point at `[u, v]`. A clamped surface's corners and poles are its control points, bit for bit.
    ///
    /// # Errors
    /// [`Error::OutsideDomain`].
    #[inline]
    pub fn eval(&self, uv: [T; 2]) -> Result<Point<T, D>> {
        let [u, v] = self.domain();
        if !(u.surrounds(uv[0]) && v.surrounds(uv[1])) {
            return self.places(uv).map(|places| self.point_on(places));
        }
        Ok(match [self.bases[0].degree(), self.bases[1].degree()] {
            [3, 3] => self.point_inside([Fixed::<4>; 2], uv),
            [2, 2] => self.point_inside([Fixed::<3>; 2], uv),
            degrees => self.point_inside(degrees.map(AnyDegree), uv),
        })
    }

    /// Checks parameters, and finds their spans.
    pub(super) fn places(&self, uv: [T; 2]) -> Result<[Place; 2]> {
        self.bases[0].domain().check(None, uv[0]).map_err(|error| error.naming("u"))?;
        self.bases[1].domain().check(None, uv[1]).map_err(|error| error.naming("v"))?;
        Ok([0, 1].map(|side| Place::new(&self.bases[side], uv[side])))
    }

    /// The indices of the control points that shape a pair of spans, row after row.
    #[inline(always)]
    pub(super) fn acting(
        &self,
        spans: [usize; 2],
    ) -> impl Iterator<Item = usize> + Clone + use<T, D> {
        let ([p, q], width) =
            ([self.bases[0].degree(), self.bases[1].degree()], self.bases[1].count());
        (spans[0] - p..spans[0] + 1)
            .flat_map(move |i| i * width + spans[1] - q..i * width + spans[1] + 1)
    }

    /// The slow way, which takes either side of a knot and is exact at corners and poles.
    #[inline(never)]
    pub(super) fn point_on(&self, places: [Place; 2]) -> Point<T, D> {
        let [in_u, in_v] = [0, 1].map(|side| places[side].shares(&self.bases[side], 0));
        let shares = in_u.iter().flat_map(|a| in_v.iter().map(move |b| a * b));
        let mass =
            |(i, share): (usize, f64)| (widen(&self.points[i]), share * self.weight(i).wide());
        narrow(&blend(self.acting(places.map(|place| place.span)).zip(shares).map(mass)).0)
    }

    #[inline(always)]
    fn point_inside<O: Order>(&self, orders: [O; 2], uv: [T; 2]) -> Point<T, D> {
        let (mut in_u, mut in_v) = (orders[0].buffer(T::zero()), orders[1].buffer(T::zero()));
        let (shares, mut firsts) = ([in_u.as_mut(), in_v.as_mut()], [0; 2]);
        for side in 0..2 {
            let (knots, degree) = (self.bases[side].knots(), orders[side].degree());
            firsts[side] = knots.count_up_to(uv[side]) - 1 - degree;
            let around = &knots[firsts[side] + 1..][..2 * degree];
            triangle::<T, T>(around, [uv[side], T::one()], 0, &mut shares[side][..degree + 1]);
        }
        let shares = [&shares[0][..orders[0].degree() + 1], &shares[1][..orders[1].degree() + 1]];
        match self.weights() {
            None => self.sum::<false>(&[], firsts, shares),
            Some(weights) => self.sum::<true>(weights, firsts, shares),
        }
    }

    #[inline(always)]
    fn sum<const WEIGHTED: bool>(
        &self,
        weights: &[T],
        firsts: [usize; 2],
        [in_u, in_v]: [&[T]; 2],
    ) -> Point<T, D> {
        let (zero, width) = (Control::<T, D, WEIGHTED>::filled(-T::zero()), self.bases[1].count());
        let mut sum = zero;
        for (i, &share) in in_u.iter().enumerate() {
            let first = (firsts[0] + i) * width + firsts[1];
            let points = &self.points[first..][..in_v.len()];
            let weights = if WEIGHTED { &weights[first..][..in_v.len()] } else { weights };
            let mut row = zero;
            for j in 0..in_v.len() {
                let (coords, share) = (points[j].coords.data.0[0], in_v[j]);
                let point = Control { coords, weight: T::one() };
                row = row + point * if WEIGHTED { share * weights[j] } else { share };
            }
            sum = sum + row * share;
        }
        sum.project().into()
    }
}
