//! The kernel for consecutive parameters on one span, which is converted once for them all.

use fearless_simd::{Simd, SimdBase, SimdFloat, SimdMask};

use super::lanes::{Lanes, is_unrolled, splat, store_all};
use crate::curve::Curve;
use crate::numeric::bernstein::binomials;
use crate::numeric::blossom::to_bernstein;
use crate::numeric::control::Control;
use crate::numeric::order::{AnyDegree, Fixed, Order};
use crate::prelude::*;

/// Powers about the span's middle take half the work of the Bernstein form, but magnify rounding
/// by up to Σ √(p choose k), which is 5.5 at degree 3 and 13 at degree 5, times the spread of the
/// weights. The accuracy rule has room for this spread and no higher degree.
const fn max_weight_spread(degree: usize) -> f64 {
    if degree <= 3 { 3.0 } else { 1.5 }
}

/// Evaluates the leading parameters that lie strictly inside `span`, and returns their number.
///
/// The first must be one of them, and there must be a whole vector. Points after the last may be
/// overwritten with nonsense, which saves each run a ragged end.
#[inline(always)]
pub(super) fn points<T: Real, S: Simd, const D: usize, const WEIGHTED: bool>(
    simd: S,
    curve: &Curve<T, D>,
    span: usize,
    us: &[T],
    out: &mut [Point<T, D>],
) -> usize {
    let run = Run::<T, S, D, WEIGHTED> { simd, curve, span, us };
    let unrolled = is_unrolled::<S>();
    let by_powers = match curve.degree() {
        1 if unrolled => run.by_powers::<2>(out),
        2 if unrolled => run.by_powers::<3>(out),
        3 if unrolled => run.by_powers::<4>(out),
        4 if unrolled && !WEIGHTED => run.by_powers::<5>(out),
        5 if unrolled => run.by_powers::<6>(out),
        _ => None,
    };
    match by_powers {
        Some(count) => count,
        None => run.by_bernstein(out),
    }
}

#[derive(Clone, Copy)]
struct Run<'a, T: Real, S, const D: usize, const WEIGHTED: bool> {
    simd: S,
    curve: &'a Curve<T, D>,
    span: usize,
    us: &'a [T],
}

impl<T: Real, S: Simd, const D: usize, const WEIGHTED: bool> Run<'_, T, S, D, WEIGHTED> {
    /// Horner's scheme in `x`, which runs from -1 to 1; nothing if the weights are too uneven.
    #[inline(always)]
    fn by_powers<const ORDER: usize>(self, out: &mut [Point<T, D>]) -> Option<usize> {
        let mut differences = self.bernstein(Fixed::<ORDER>);
        if WEIGHTED {
            let (mut least, mut most) = (differences[0].weight, differences[0].weight);
            for control in &differences {
                least = if control.weight < least { control.weight } else { least };
                most = if control.weight > most { control.weight } else { most };
            }
            if most > least * T::of(max_weight_spread(ORDER - 1)) {
                return None;
            }
        }
        // The coefficient of xᵏ is (p choose k) / 2ᵖ times the k-th differences, summed pairwise.
        let mut powers = [splat(self.simd, &differences[0]); ORDER];
        let mut factor = 1.0 / f64::from(1 << (ORDER - 1));
        for (k, power) in powers.iter_mut().enumerate() {
            let mut sums = differences;
            for count in (1..ORDER - k).rev() {
                for j in 0..count {
                    sums[j] = sums[j] + sums[j + 1];
                }
            }
            *power = splat(self.simd, &(sums[0] * T::of(factor)));
            factor = factor * (ORDER - 1 - k) as f64 / (k + 1) as f64;
            for j in 0..ORDER - 1 - k {
                differences[j] = differences[j + 1] - differences[j];
            }
        }
        Some(self.sweep(
            out,
            #[inline(always)]
            |behind, ahead, scale| {
                let x = (behind - ahead) * scale;
                let mut sum = powers[ORDER - 1];
                for k in (0..ORDER - 1).rev() {
                    sum = sum.zip(
                        powers[k],
                        #[inline(always)]
                        |sum, power| sum.mul_add(x, power),
                    );
                }
                sum
            },
        ))
    }

    /// The sum of the Bernstein terms, all of whose factors are positive.
    #[inline(always)]
    fn by_bernstein(self, out: &mut [Point<T, D>]) -> usize {
        let (simd, order) = (self.simd, AnyDegree(self.curve.degree()));
        let mut coefficients = self.bernstein(order);
        for (coefficient, &binomial) in coefficients.iter_mut().zip(&*binomials(order.degree())) {
            *coefficient = *coefficient * T::of(binomial);
        }
        let (first, rest) = (splat(simd, &coefficients[0]), &coefficients[1..]);
        self.sweep(
            out,
            #[inline(always)]
            |behind, ahead, scale| {
                let (t, s) = (behind * scale, ahead * scale);
                let (mut sum, mut power) = (first, t);
                // Two terms a step share the multiplication of the sum.
                let (pairs, odd) = rest.as_chunks::<2>();
                for [low, high] in pairs {
                    let (of_low, of_high, s2) = (power * s, power * t, s * s);
                    let terms = (splat(simd, low) * of_low).zip(
                        splat(simd, high),
                        #[inline(always)]
                        |low, high| high.mul_add(of_high, low),
                    );
                    sum = sum.zip(
                        terms,
                        #[inline(always)]
                        |sum, terms| sum.mul_add(s2, terms),
                    );
                    power = of_high * t;
                }
                if let [last] = odd {
                    sum = sum.zip(
                        splat(simd, last) * power,
                        #[inline(always)]
                        |sum, term| sum.mul_add(s, term),
                    );
                }
                sum
            },
        )
    }

    #[inline(always)]
    fn bernstein<O: Order>(self, order: O) -> O::Buffer<Control<T, D, WEIGHTED>> {
        let mut controls = order.buffer(Control::filled(T::zero()));
        to_bernstein(self.curve.load_span(self.span, controls.as_mut()), controls.as_mut());
        controls
    }

    /// Stores `value(u - start, end - u, 1 / (end - start))` for each vector of the run.
    #[inline(always)]
    fn sweep(
        self,
        out: &mut [Point<T, D>],
        value: impl Fn(Lanes<T, S>, Lanes<T, S>, T) -> Control<Lanes<T, S>, D, WEIGHTED>,
    ) -> usize {
        let (simd, width) = (self.simd, Lanes::<T, S>::LEN);
        let (start, end) = (self.curve.knots()[self.span], self.curve.knots()[self.span + 1]);
        let scale = T::one() / (end - start);
        let (start, end) = (Lanes::<T, S>::splat(simd, start), Lanes::<T, S>::splat(simd, end));
        let mut done = 0;
        for (us, out) in self.us.chunks_exact(width).zip(out.chunks_exact_mut(width)) {
            let u = Lanes::<T, S>::from_slice(simd, us);
            let mut point = value(u - start, end - u, scale);
            if WEIGHTED {
                point = point * point.weight.recip();
            }
            store_all::<T, S, D>(point.coords, out);
            let inside = u.simd_gt(start) & u.simd_lt(end);
            if !inside.all_true() {
                return done + inside.to_bitmask().trailing_ones() as usize;
            }
            done += width;
        }
        done
    }
}
