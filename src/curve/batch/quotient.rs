//! The kernel for many first derivatives of a rational curve: every span is converted once.

use fearless_simd::{Simd, SimdBase, SimdMask};

use super::lanes::{Lanes, is_unrolled, splat, store_all};
use crate::curve::Curve;
use crate::numeric::bernstein::binomials;
use crate::numeric::blossom::{differentiate, to_bernstein};
use crate::numeric::control::{Control, Number};
use crate::numeric::order::{AnyDegree, Order, with_order};
use crate::prelude::*;

/// For each span, the Bernstein terms of the homogeneous curve and then of its derivative. As for
/// one parameter, the span's first control point is the origin.
pub(super) struct Terms<'a, T: Real, const D: usize> {
    curve: &'a Curve<T, D>,
    rows: Vec<Control<T, D>>,
}

impl<'a, T: Real, const D: usize> Terms<'a, T, D> {
    pub fn new(curve: &'a Curve<T, D>) -> Self {
        let (degree, zero) = (curve.degree(), Control::filled(T::zero()));
        let mut rows = vec![zero; (curve.points.len() - degree) * (2 * degree + 1)];
        let mut spare = AnyDegree(degree).buffer(zero);
        for span in curve.basis.spans() {
            let (first, knots) = (span - degree, curve.basis.knots_around(span));
            let row = &mut rows[first * (2 * degree + 1)..][..2 * degree + 1];
            let (values, slopes) = row.split_at_mut(degree + 1);
            for (index, control) in (first..).zip(values.iter_mut()) {
                *control = curve.relative_control(index, first);
            }
            spare.copy_from_slice(values);
            differentiate::<T, T, D, true>(knots, &mut spare, T::one());
            slopes.copy_from_slice(&spare[..degree]);
            for (terms, knots) in [(values, knots), (slopes, &knots[1..])] {
                to_bernstein(knots, terms);
                let binomials = binomials(terms.len() - 1);
                terms.iter_mut().zip(&*binomials).for_each(|(term, &n)| *term = *term * T::of(n));
            }
        }
        Self { curve, rows }
    }

    #[inline(always)]
    pub fn fill<S: Simd>(&self, simd: S, us: &[T], out: &mut [Point<T, D>]) {
        if is_unrolled::<S>() {
            with_order!(self.curve.degree(), [2, 3], order => self.fill_of_order(simd, order, us, out));
        } else {
            self.fill_of_order(simd, AnyDegree(self.curve.degree()), us, out);
        }
    }

    #[inline(always)]
    fn fill_of_order<S: Simd>(
        &self,
        simd: S,
        order: impl Order,
        us: &[T],
        out: &mut [Point<T, D>],
    ) {
        let (degree, width, mut done) = (order.degree(), Lanes::<T, S>::LEN, 0);
        let (basis, ones) = (&self.curve.basis, Lanes::<T, S>::splat(simd, T::one()));
        while let Some(&u) = us.get(done) {
            let span = basis.span(u);
            let row = &self.rows[(span - degree) * (2 * degree + 1)..][..2 * degree + 1];
            let (start, end) = (basis.knots()[span], basis.knots()[span + 1]);
            let scale = T::one() / (end - start);
            let place = [(u - start) * scale, (end - u) * scale, T::one()];
            out[done] = slope(
                degree,
                #[inline(always)]
                |j| row[j],
                place,
            )
            .into();
            done += 1;
            // The parameters that follow on the same span go a vector at a time.
            while let Some(next) = us.get(done..done + width)
                && let u = Lanes::<T, S>::from_slice(simd, next)
                && (u.simd_ge(start) & u.simd_lt(end)).all_true()
            {
                let place = [(u - start) * scale, (ones * end - u) * scale, ones];
                let slopes = slope(
                    degree,
                    #[inline(always)]
                    |j| splat(simd, &row[j]),
                    place,
                );
                store_all::<T, S, D>(slopes, &mut out[done..]);
                done += width;
            }
        }
    }
}

/// The derivative `(A′ - w′ A / w) / w` from a span's terms, with `t` of it behind and `s` ahead.
#[inline(always)]
fn slope<N: Number, const D: usize>(
    degree: usize,
    term: impl Fn(usize) -> Control<N, D>,
    [t, s, one]: [N; 3],
) -> [N; D] {
    let (mut value, mut slope, mut power) = (term(0), term(degree + 1), t);
    for j in 1..degree {
        value = value * s + term(j) * power;
        slope = slope * s + term(degree + 1 + j) * power;
        power = power * t;
    }
    value = value * s + term(degree) * power;
    let per_weight = one / value.weight;
    ((slope - value * (slope.weight * per_weight)) * per_weight).coords
}
