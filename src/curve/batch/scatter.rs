//! The kernel for a few parameters on each of many spans: the basis functions of four parameters
//! side by side, and then the sum for each.

use fearless_simd::{Simd, SimdBase, SimdFloat, SimdMask};

use super::lanes::is_unrolled;
use super::quad::{AXES, LOOKUPS, Quad, pack, unpack};
use crate::basis::triangle;
use crate::curve::Curve;
use crate::numeric::order::{AnyDegree, Order, with_order};
use crate::prelude::*;

/// Above this degree, a call for each leftover parameter is lost in the gain on the others.
const MAX_INLINED_DEGREE: usize = 4;

/// Evaluates every parameter.
#[inline(always)]
pub(super) fn points<T: Real, S: Simd, const D: usize>(
    simd: S,
    curve: &Curve<T, D>,
    us: &[T],
    out: &mut [Point<T, D>],
) {
    if is_unrolled::<S>() {
        with_order!(curve.degree(), [0, 1, 2, 3, 4, 5, 6, 7], order => points_of_order(simd, order, curve, us, out));
    } else {
        points_of_order(simd, AnyDegree(curve.degree()), curve, us, out);
    }
}

#[inline(always)]
fn points_of_order<T: Real, S: Simd, const D: usize>(
    simd: S,
    order: impl Order,
    curve: &Curve<T, D>,
    us: &[T],
    out: &mut [Point<T, D>],
) {
    let (degree, one) = (order.degree(), Quad::<T, S>::splat(simd, T::one()));
    let (mut knots, mut shares) = (order.buffer([one; 2]), order.buffer(one));
    let (knots, shares) = (&mut knots.as_mut().as_flattened_mut()[..2 * degree], shares.as_mut());
    let (all_knots, domain) = (curve.knots(), curve.domain());
    let ((quads, rest), (out, out_rest)) =
        (us.as_chunks::<4>(), out[..us.len()].as_chunks_mut::<4>());
    for (us, out) in quads.iter().zip(out) {
        let u = Quad::<T, S>::from_slice(simd, us);
        let no_end = (u.simd_gt(domain.start()) & u.simd_lt(domain.end())).all_true();
        // An end of the domain gets any span, since its point is overwritten.
        let mut firsts = [0; 4];
        for (first, &u) in firsts.iter_mut().zip(us) {
            if no_end || domain.surrounds(u) {
                *first = all_knots.count_up_to_with(simd, u) - 1 - degree;
            }
        }
        let around = |lane: usize| &all_knots[firsts[lane] + 1..][..2 * degree];
        let (a, b, c, d) = (around(0), around(1), around(2), around(3));
        for (j, knot) in knots.iter_mut().enumerate() {
            *knot = Quad::<T, S>::from_slice(simd, &[a[j], b[j], c[j], d[j]]);
        }
        triangle::<T, _>(knots, [u, one], 0, shares);
        match curve.weights() {
            None => sums::<T, S, D, false>(simd, curve, firsts, shares, out),
            Some(_) => sums::<T, S, D, true>(simd, curve, firsts, shares, out),
        }
        if !no_end {
            us.iter().zip(out).for_each(|(&u, out)| curve.mend_end(u, out));
        }
    }
    for (&u, out) in rest.iter().zip(out_rest) {
        *out = if degree <= MAX_INLINED_DEGREE && domain.surrounds(u) {
            curve.point_of_order(order, all_knots.count_up_to_with(simd, u) - 1, u)
        } else {
            curve.point_at(u)
        };
    }
}

/// Reads the ends of the spans of up to [`LOOKUPS`] parameters, so that the waits for them overlap.
pub(super) fn prefetch<T: Real, const D: usize>(curve: &Curve<T, D>, us: &[T]) {
    let (mut spans, degree) = ([0; LOOKUPS], curve.degree());
    spans.iter_mut().zip(us).for_each(|(span, &u)| *span = curve.basis.span(u));
    let ends = |&span: &usize| {
        curve.points[span - degree][0] + curve.points[span][D - 1] + curve.weight(span)
    };
    core::hint::black_box(spans[..us.len()].iter().map(ends).fold(T::zero(), |sum, x| sum + x));
}

/// For each lane, the control points from its first on, times their shares.
#[inline(always)]
fn sums<T: Real, S: Simd, const D: usize, const WEIGHTED: bool>(
    simd: S,
    curve: &Curve<T, D>,
    firsts: [usize; 4],
    shares: &[Quad<T, S>],
    out: &mut [Point<T, D>; 4],
) {
    let (order, weights) = (shares.len(), curve.weights().unwrap_or(&[]));
    for (lane, (out, first)) in out.iter_mut().zip(firsts).enumerate() {
        let points = &curve.points[first..][..order];
        let weights = if WEIGHTED { &weights[first..][..order] } else { weights };
        for first_axis in (0..D).step_by(AXES) {
            let mut sum = Quad::<T, S>::splat(simd, -T::zero());
            for j in 0..order {
                let weight = if WEIGHTED { weights[j] } else { T::one() };
                let point = pack(simd, &points[j].coords.data.0[0], first_axis, T::one());
                sum = point.mul_add(shares[j].as_slice()[lane] * weight, sum);
            }
            unpack::<T, S, D, WEIGHTED>(sum, first_axis, out);
        }
    }
}
