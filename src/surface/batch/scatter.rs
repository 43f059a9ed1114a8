//! The kernel for scattered parameters at any degree: the basis functions of four pairs side by
//! side, and then the sum for each.

use fearless_simd::{Simd, SimdBase, SimdFloat};

use crate::basis::{Basis, triangle};
use crate::curve::quad::{AXES, Quad, pack, unpack};
use crate::numeric::order::{AnyDegree, Fixed, Order};
use crate::prelude::*;
use crate::surface::Surface;

#[inline(always)]
pub(super) fn points<T: Real, S: Simd, const D: usize>(
    simd: S,
    surface: &Surface<T, D>,
    uvs: &[[T; 2]],
    out: &mut [Point<T, D>],
) {
    match surface.degrees() {
        [3, 3] => points_of_order(simd, [Fixed::<4>; 2], surface, uvs, out),
        degrees => points_of_order(simd, degrees.map(AnyDegree), surface, uvs, out),
    }
}

#[inline(always)]
fn points_of_order<T: Real, S: Simd, const D: usize, O: Order>(
    simd: S,
    orders: [O; 2],
    surface: &Surface<T, D>,
    uvs: &[[T; 2]],
    out: &mut [Point<T, D>],
) {
    let (zero, width) = (Quad::<T, S>::splat(simd, T::zero()), surface.bases[1].count());
    let (mut in_u, mut in_v) = (orders[0].buffer(zero), orders[1].buffer(zero));
    let (in_u, in_v) = (in_u.as_mut(), in_v.as_mut());
    for (uvs, out) in uvs.chunks(4).zip(out.chunks_mut(4)) {
        let lanes = |side: usize| [0, 1, 2, 3].map(|lane| uvs[lane.min(uvs.len() - 1)][side]);
        let rows = shares(simd, orders[0], &surface.bases[0], lanes(0), in_u);
        let columns = shares(simd, orders[1], &surface.bases[1], lanes(1), in_v);
        for (lane, out) in out.iter_mut().enumerate().take(4) {
            for first_axis in (0..D).step_by(AXES) {
                let mut sum = zero;
                for (i, share) in in_u.iter().enumerate() {
                    let (first, mut row) = ((rows[lane] + i) * width + columns[lane], zero);
                    let points = &surface.points[first..][..in_v.len()];
                    for j in 0..in_v.len() {
                        let point = pack(simd, &points[j].coords.data.0[0], first_axis, T::one());
                        row = point
                            .mul_add(in_v[j].as_slice()[lane] * surface.weight(first + j), row);
                    }
                    sum = row.mul_add(share.as_slice()[lane], sum);
                }
                unpack::<T, S, D, true>(sum, first_axis, out);
            }
        }
    }
}

/// Writes the basis functions at four parameters, and returns the index of the first at each.
#[inline(always)]
fn shares<T: Real, S: Simd>(
    simd: S,
    order: impl Order,
    basis: &Basis<T>,
    at: [T; 4],
    shares: &mut [Quad<T, S>],
) -> [usize; 4] {
    let (degree, one) = (order.degree(), Quad::<T, S>::splat(simd, T::one()));
    let spans = [basis.span(at[0]), basis.span(at[1]), basis.span(at[2]), basis.span(at[3])];
    let around = |lane: usize| &basis.knots_around(spans[lane])[..2 * degree];
    let ([a, b, c, d], mut knots) =
        ([around(0), around(1), around(2), around(3)], order.buffer([one; 2]));
    let knots = &mut knots.as_mut().as_flattened_mut()[..2 * degree];
    for (j, knot) in knots.iter_mut().enumerate() {
        *knot = Quad::<T, S>::from_slice(simd, &[a[j], b[j], c[j], d[j]]);
    }
    triangle::<T, _>(knots, [Quad::<T, S>::from_slice(simd, &at), one], 0, shares);
    spans.map(|span| span - degree)
}
