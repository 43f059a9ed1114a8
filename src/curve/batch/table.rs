//! The kernel for many parameters, in no order, on a short curve: every span is converted once.

use fearless_simd::{Simd, SimdBase, SimdFloat};

use super::lanes::is_unrolled;
use super::quad::{AXES, LOOKUPS, Quad, find_firsts, mend_end, pack, unpack};
use crate::curve::Curve;
use crate::numeric::bernstein::binomials;
use crate::numeric::blossom::to_bernstein;
use crate::numeric::control::Control;
use crate::numeric::order::{AnyDegree, Order, with_order};
use crate::prelude::*;

/// Evaluates every parameter.
#[inline(always)]
pub(super) fn points<T: Real, S: Simd, const D: usize, const WEIGHTED: bool>(
    simd: S,
    curve: &Curve<T, D>,
    us: &[T],
    out: &mut [Point<T, D>],
) {
    let (degree, knots) = (curve.degree(), curve.knots());
    let (zero, of_degree) = (Quad::<T, S>::splat(simd, T::zero()), binomials(degree));
    let mut controls = AnyDegree(degree).buffer(Control::<T, D, WEIGHTED>::filled(T::zero()));
    // A span's row is its start, its end and its reciprocal length, and then its coefficients.
    let mut rows = vec![zero; (curve.points.len() - degree) * (degree + 2)];
    for first_axis in (0..D).step_by(AXES) {
        for span in curve.basis.spans() {
            let row = &mut rows[(span - degree) * (degree + 2)..][..degree + 2];
            let (start, end) = (knots[span], knots[span + 1]);
            row[0] = pack(simd, &[start, end, T::one() / (end - start)], 0, T::zero());
            to_bernstein(curve.load_span(span, &mut controls), &mut controls);
            for ((entry, control), &binomial) in row[1..].iter_mut().zip(&controls).zip(&*of_degree)
            {
                *entry = pack(simd, &control.coords, first_axis, control.weight) * T::of(binomial);
            }
        }
        if is_unrolled::<S>() {
            with_order!(degree, [1, 2, 3], order => look_up::<T, S, D, WEIGHTED>(order, curve, &rows, first_axis, us, out));
        } else {
            look_up::<T, S, D, WEIGHTED>(AnyDegree(degree), curve, &rows, first_axis, us, out);
        }
    }
}

#[inline(always)]
fn look_up<T: Real, S: Simd, const D: usize, const WEIGHTED: bool>(
    order: impl Order,
    curve: &Curve<T, D>,
    rows: &[Quad<T, S>],
    first_axis: usize,
    us: &[T],
    out: &mut [Point<T, D>],
) {
    let (degree, mut firsts) = (order.degree(), [0; LOOKUPS]);
    for (us, out) in us.chunks(LOOKUPS).zip(out.chunks_mut(LOOKUPS)) {
        find_firsts(curve, us, &mut firsts);
        for ((&u, &first), out) in us.iter().zip(&firsts).zip(out) {
            let row = &rows[first as usize * (degree + 2)..][..degree + 2];
            let span = row[0].as_slice();
            let (t, s) = ((u - span[0]) * span[2], (span[1] - u) * span[2]);
            let (mut sum, mut power) = (row[1], t);
            for &coefficient in &row[2..] {
                sum = sum.mul_add(s, coefficient * power);
                power *= t;
            }
            unpack::<T, S, D, WEIGHTED>(sum, first_axis, out);
            mend_end(curve, u, out);
        }
    }
}
