//! The kernel for a few parameters on each of many spans: the basis functions of four parameters
//! side by side, and then the sum for each.

use fearless_simd::{Simd, SimdBase, SimdFloat};

use super::lanes::is_unrolled;
use super::quad::{AXES, LOOKUPS, Quad, pack, unpack};
use crate::basis::triangle;
use crate::curve::Curve;
use crate::numeric::order::{AnyDegree, Order, with_order};
use crate::prelude::*;

/// More control points than this do not stay in the processor's nearer caches.
const CACHED_POINTS: usize = 1 << 13;

/// Evaluates every parameter. Their number is a multiple of four.
#[inline(always)]
pub(super) fn points<T: Real, S: Simd, const D: usize, const WEIGHTED: bool>(
    simd: S,
    curve: &Curve<T, D>,
    us: &[T],
    out: &mut [Point<T, D>],
) {
    if is_unrolled::<S>() {
        with_order!(curve.degree(), [3, 4, 5], order => points_of_order::<T, S, D, WEIGHTED>(simd, order, curve, us, out));
    } else {
        points_of_order::<T, S, D, WEIGHTED>(simd, AnyDegree(curve.degree()), curve, us, out);
    }
}

#[inline(always)]
fn points_of_order<T: Real, S: Simd, const D: usize, const WEIGHTED: bool>(
    simd: S,
    order: impl Order,
    curve: &Curve<T, D>,
    us: &[T],
    out: &mut [Point<T, D>],
) {
    let (degree, one) = (order.degree(), Quad::<T, S>::splat(simd, T::one()));
    let (mut knots, mut shares) = (order.buffer([one; 2]), order.buffer(one));
    let (knots, shares) = (&mut knots.as_mut().as_flattened_mut()[..2 * degree], shares.as_mut());
    let (all_knots, weights) = (curve.knots().as_slice(), curve.weights().unwrap_or(&[]));
    let mut firsts = [0; LOOKUPS];
    for (us, out) in us.chunks(LOOKUPS).zip(out.chunks_mut(LOOKUPS)) {
        find_firsts(curve, us, &mut firsts);
        if curve.points.len() > CACHED_POINTS {
            // Reading the ends of each span's points now lets the waits for them overlap as well.
            let ends = |&first: &u32| {
                curve.points[first as usize][0] + curve.points[first as usize + degree][D - 1]
            };
            core::hint::black_box(
                firsts[..us.len()].iter().map(ends).fold(T::zero(), |sum, x| sum + x),
            );
        }
        for ((us, firsts), out) in us
            .as_chunks::<4>()
            .0
            .iter()
            .zip(firsts.as_chunks::<4>().0)
            .zip(out.as_chunks_mut::<4>().0)
        {
            let u = Quad::<T, S>::from_slice(simd, us);
            let around = |lane: usize| &all_knots[firsts[lane] as usize + 1..][..2 * degree];
            let (a, b, c, d) = (around(0), around(1), around(2), around(3));
            for (j, knot) in knots.iter_mut().enumerate() {
                *knot = Quad::<T, S>::from_slice(simd, &[a[j], b[j], c[j], d[j]]);
            }
            triangle::<T, _>(knots, [u, one], 0, shares);
            for (lane, ((out, &first), &u)) in out.iter_mut().zip(firsts).zip(us).enumerate() {
                let points = &curve.points[first as usize..][..degree + 1];
                let weights =
                    if WEIGHTED { &weights[first as usize..][..degree + 1] } else { weights };
                for first_axis in (0..D).step_by(AXES) {
                    let mut sum = one * -T::zero();
                    for j in 0..degree + 1 {
                        let share = shares[j].as_slice()[lane]
                            * if WEIGHTED { weights[j] } else { T::one() };
                        sum = pack(simd, &points[j].coords.data.0[0], first_axis, T::one())
                            .mul_add(share, sum);
                    }
                    unpack::<T, S, D, WEIGHTED>(sum, first_axis, out);
                }
                curve.mend_end(u, out);
            }
        }
    }
}

/// The first control point of each parameter's span.
#[inline(always)]
fn find_firsts<T: Real, const D: usize>(
    curve: &Curve<T, D>,
    us: &[T],
    firsts: &mut [u32; LOOKUPS],
) {
    for (first, &u) in firsts.iter_mut().zip(us) {
        *first = (curve.basis.span(u) - curve.degree()) as u32;
    }
}
