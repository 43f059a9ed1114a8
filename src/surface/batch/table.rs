//! The kernel for many scattered parameters on a surface of degrees up to 3.
//!
//! On each span the four basis functions are tabulated as one cubic with a function in each lane,
//! and the net is packed once. Lower degrees leave lanes at zero, so that one kernel serves all.

use fearless_simd::{Simd, SimdBase, SimdFloat};

use super::grid::dot;
use crate::basis::Basis;
use crate::curve::quad::{AXES, LOOKUPS, Quad, pack, unpack};
use crate::knots::Buckets;
use crate::numeric::bernstein::{binomials, product};
use crate::numeric::blossom::to_bernstein;
use crate::prelude::*;
use crate::surface::Surface;

const ORDER: usize = 4;

/// With this many buckets for each span, two knots seldom share one.
const BUCKETS_PER_SPAN: usize = 8;

/// Whether `count` points repay the tables.
pub(super) fn pays<T: Real, const D: usize>(surface: &Surface<T, D>, count: usize) -> bool {
    let ([p, q], [rows, width]) = (surface.degrees(), surface.counts());
    p.max(q) < ORDER && count > 12 * (rows + width) + rows * width / 8
}

#[derive(Clone, Copy)]
struct Span<T> {
    /// The Bernstein coefficients of its functions, times their binomials.
    coefficients: [[T; ORDER]; ORDER],
    start: T,
    end: T,
    per_length: T,
    /// The index of its first function, times the step between those in the packed net.
    offset: usize,
}

struct Table<T> {
    /// The start of each non-empty span, and then the domain's end.
    breaks: Vec<T>,
    buckets: Buckets,
    /// By the number of breaks up to a parameter, less one. The last serves the domain's end too.
    spans: Vec<Span<T>>,
}

impl<T: Real> Table<T> {
    #[inline(never)]
    fn new(basis: &Basis<T>, step: usize) -> Self {
        let (degree, knots) = (basis.degree(), basis.knots());
        let span = |span: usize| {
            let mut around = [0.0; 2 * ORDER];
            around
                .iter_mut()
                .zip(basis.knots_around(span))
                .for_each(|(to, knot)| *to = knot.wide());
            let mut functions = [0, 1, 2, 3].map(|function| Vector::<ORDER>::ith(function, 1.0));
            to_bernstein(&around, &mut functions[..=degree]);
            let cubic = product(&functions[..=degree], &[1.0; ORDER][degree..], |a, b| a * b);
            let coefficients = [0, 1, 2, 3].map(|k| (cubic[k] * binomials(3)[k]).map(T::of).into());
            let (start, end) = (knots[span], knots[span + 1]);
            Span {
                coefficients,
                start,
                end,
                per_length: T::one() / (end - start),
                offset: (span - degree) * step,
            }
        };
        let mut spans: Vec<_> = basis.spans().map(span).collect();
        let breaks: Vec<T> =
            spans.iter().map(|span| span.start).chain([basis.domain().end()]).collect();
        spans.extend_from_within(spans.len() - 1..);
        Self { buckets: Buckets::new(&breaks, BUCKETS_PER_SPAN * breaks.len()), breaks, spans }
    }

    /// The offset of the first function that acts at a parameter, and the values of four.
    #[inline(always)]
    fn look_up<S: Simd>(&self, simd: S, at: T) -> (usize, [T; ORDER]) {
        let span = &self.spans[self.buckets.count_up_to::<T, 2>(&self.breaks, at) - 1];
        let (t, s) = ((at - span.start) * span.per_length, (span.end - at) * span.per_length);
        let [a, b, c, d] = &span.coefficients;
        let (t, s) = (Quad::<T, S>::splat(simd, t), Quad::<T, S>::splat(simd, s));
        let low =
            s.mul_add(Quad::<T, S>::from_slice(simd, a), t * Quad::<T, S>::from_slice(simd, b));
        let high =
            s.mul_add(Quad::<T, S>::from_slice(simd, c), t * Quad::<T, S>::from_slice(simd, d));
        let mut shares = [at; ORDER];
        shares.copy_from_slice(low.mul_add(s * s, high * (t * t)).as_slice());
        (span.offset, shares)
    }
}

#[inline(always)]
pub(super) fn points<T: Real, S: Simd, const D: usize>(
    simd: S,
    surface: &Surface<T, D>,
    uvs: &[[T; 2]],
    out: &mut [Point<T, D>],
) {
    let [rows, width] = surface.counts();
    let tables = [Table::new(&surface.bases[0], width), Table::new(&surface.bases[1], 1)];
    // What the lanes at zero read beyond the net must be finite.
    let mut net = vec![Quad::<T, S>::splat(simd, T::zero()); (rows + ORDER) * width + ORDER];
    for first_axis in (0..D).step_by(AXES) {
        for (index, (quad, point)) in net.iter_mut().zip(&surface.points).enumerate() {
            *quad =
                pack(simd, &point.coords.data.0[0], first_axis, T::one()) * surface.weight(index);
        }
        let mut found = [(0, [[T::zero(); ORDER]; 2]); LOOKUPS];
        for (uvs, out) in uvs.chunks(LOOKUPS).zip(out.chunks_mut(LOOKUPS)) {
            for (found, uv) in found.iter_mut().zip(uvs) {
                let (row, in_u) = tables[0].look_up(simd, uv[0]);
                let (column, in_v) = tables[1].look_up(simd, uv[1]);
                *found = (row + column, [in_u, in_v]);
            }
            for ((first, [in_u, in_v]), out) in found.iter().zip(out) {
                let mut rows = [net[0]; ORDER];
                for (i, row) in rows.iter_mut().enumerate() {
                    *row = dot::<T, S>(&net[first + i * width..first + i * width + ORDER], in_v);
                }
                let (sum, first_axis) =
                    (dot::<T, S>(&rows, in_u), if D <= AXES { 0 } else { first_axis });
                match surface.is_rational() {
                    false => unpack::<T, S, D, false>(sum, first_axis, out),
                    true => unpack::<T, S, D, true>(sum, first_axis, out),
                }
            }
        }
    }
}
