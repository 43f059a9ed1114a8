//! The kernel for many first derivatives of a rational curve: every span is converted once.
//!
//! With the homogeneous point `A` and its weight `w`, the derivative is `(A′ - w′ A / w) / w`.

use core::ops::{Add, Mul};

use fearless_simd::{Simd, SimdBase, SimdMask};

use super::lanes::{Lanes, MAX_LANES, is_unrolled, splat, store_all};
use super::quad::{AXES, pack, unpack};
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
        let (knots, domain) = (basis.knots(), basis.domain());
        let row = |span: usize| &self.rows[(span - degree) * (2 * degree + 1)..][..2 * degree + 1];
        while done < us.len() {
            // All the lookups come first, so that their waits overlap.
            let (singles, mut spans) = (&us[done..us.len().min(done + width)], [0; MAX_LANES]);
            for (span, &u) in spans.iter_mut().zip(singles) {
                *span = if domain.surrounds(u) {
                    knots.count_up_to_with(simd, u) - 1
                } else {
                    basis.span(u)
                };
            }
            for ((&span, &u), out) in spans.iter().zip(singles).zip(&mut out[done..]) {
                let (row, start, end) = (row(span), knots[span], knots[span + 1]);
                let scale = T::one() / (end - start);
                let (t, s) = ((u - start) * scale, (end - u) * scale);
                for first_axis in (0..D).step_by(AXES) {
                    let [value, slope] = sums(
                        degree,
                        #[inline(always)]
                        |j| pack::<T, S, D>(simd, &row[j].coords, first_axis, row[j].weight),
                        [t, s],
                    );
                    let per_weight = T::one() / value.as_slice()[AXES];
                    let ratio = slope.as_slice()[AXES] * per_weight;
                    unpack::<T, S, D, false>((slope - value * ratio) * per_weight, first_axis, out);
                }
            }
            done += singles.len();
            // The parameters that follow on the last span go a vector at a time.
            let span = spans[singles.len() - 1];
            let (row, start, end) = (row(span), knots[span], knots[span + 1]);
            while let Some(next) = us.get(done..done + width)
                && let u = Lanes::<T, S>::from_slice(simd, next)
                && (u.simd_ge(start) & u.simd_lt(end)).all_true()
            {
                let scale = T::one() / (end - start);
                let [value, slope] = sums(
                    degree,
                    #[inline(always)]
                    |j| splat(simd, &row[j]),
                    [(u - start) * scale, (ones * end - u) * scale],
                );
                let per_weight = ones / value.weight;
                let slopes = (slope - value * (slope.weight * per_weight)) * per_weight;
                store_all::<T, S, D>(slopes.coords, &mut out[done..]);
                done += width;
            }
        }
    }
}

/// The homogeneous point and its derivative from a span's terms, with `t` of it behind and `s` ahead.
#[inline(always)]
fn sums<N: Number, X: Add<Output = X> + Mul<N, Output = X>>(
    degree: usize,
    term: impl Fn(usize) -> X,
    [t, s]: [N; 2],
) -> [X; 2] {
    let (mut value, mut slope, mut power) = (term(0), term(degree + 1), t);
    for j in 1..degree {
        value = value * s + term(j) * power;
        slope = slope * s + term(degree + 1 + j) * power;
        power = power * t;
    }
    [value * s + term(degree) * power, slope]
}
