//! The kernel for consecutive parameters on one span.

use fearless_simd::{Simd, SimdBase, SimdFloat, SimdMask};

use super::lanes::{Lanes, store_all};
use crate::curve::Curve;
use crate::numeric::bernstein::binomials;
use crate::numeric::blossom::to_bernstein;
use crate::numeric::control::Control;
use crate::numeric::order::Order;
use crate::prelude::*;

/// Horner's partial sums reach 2ᵖ times a coefficient, which the scalar's limits allow up to here.
pub(super) const MAX_DEGREE: usize = 30;

/// Room for the coefficients of one span.
pub(super) struct Run<T: Real, O: Order, const D: usize, const WEIGHTED: bool> {
    coefficients: O::Buffer<Control<T, D, WEIGHTED>>,
}

impl<T: Real, O: Order, const D: usize, const WEIGHTED: bool> Run<T, O, D, WEIGHTED> {
    #[inline(always)]
    pub fn new(order: O) -> Self {
        Self { coefficients: order.buffer(Control::filled(T::zero())) }
    }

    /// Evaluates the leading parameters that lie strictly inside `span`, and returns their number.
    ///
    /// The first must be one of them, and there must be a whole vector. Points after the last may
    /// be overwritten with nonsense, which saves each run a ragged end.
    #[inline(always)]
    pub fn points<S: Simd>(
        &mut self,
        simd: S,
        curve: &Curve<T, D>,
        span: usize,
        us: &[T],
        out: &mut [Point<T, D>],
    ) -> usize {
        let coefficients = self.coefficients.as_mut();
        let degree = coefficients.len() - 1;
        to_bernstein(curve.load_span(span, coefficients), coefficients);
        let (start, end) = (curve.knots()[span], curve.knots()[span + 1]);
        let scale = T::one() / (end - start);
        let (start, end) = (Lanes::<T, S>::splat(simd, start), Lanes::<T, S>::splat(simd, end));

        let width = Lanes::<T, S>::LEN;
        let mut done = 0;
        for (us, out) in us.chunks_exact(width).zip(out.chunks_exact_mut(width)) {
            let u = Lanes::<T, S>::from_slice(simd, us);
            let (behind, ahead) = ((u - start) * scale, (end - u) * scale);
            let mut sum = splat(simd, &coefficients[0]);
            let mut power = behind;
            for (coefficient, &binomial) in coefficients[1..].iter().zip(&binomials(degree)[1..]) {
                let basis = power * T::of(binomial);
                for axis in 0..D {
                    sum.coords[axis] =
                        sum.coords[axis].mul_add(ahead, basis * coefficient.coords[axis]);
                }
                if WEIGHTED {
                    sum.weight = sum.weight.mul_add(ahead, basis * coefficient.weight);
                }
                power *= behind;
            }
            store_all::<T, S, D>(sum.project(), out);
            let inside = u.simd_gt(start) & u.simd_lt(end);
            if !inside.all_true() {
                return done + inside.to_bitmask().trailing_ones() as usize;
            }
            done += width;
        }
        done
    }
}

#[inline(always)]
pub(super) fn splat<T: Real, S: Simd, const D: usize, const WEIGHTED: bool>(
    simd: S,
    control: &Control<T, D, WEIGHTED>,
) -> Control<Lanes<T, S>, D, WEIGHTED> {
    let mut lanes = Control::filled(Lanes::<T, S>::splat(simd, control.weight));
    for axis in 0..D {
        lanes.coords[axis] = Lanes::<T, S>::splat(simd, control.coords[axis]);
    }
    lanes
}
