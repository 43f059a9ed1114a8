//! The kernel for many parameters, in no order, on a short curve: every span is converted once.

use fearless_simd::{Simd, SimdBase, SimdFloat};

use super::lanes::is_unrolled;
use super::quad::{AXES, LOOKUPS, Quad, pack, unpack};
use crate::curve::Curve;
use crate::knots::Buckets;
use crate::numeric::bernstein::binomials;
use crate::numeric::blossom::to_bernstein;
use crate::numeric::control::Control;
use crate::numeric::order::{AnyDegree, Order, with_order};
use crate::prelude::*;

/// With this many buckets for each span, two knots seldom share one.
const BUCKETS_PER_SPAN: usize = 8;

/// The non-empty spans of a curve, for three of its coordinates.
struct Table<T: Real, S: Simd> {
    /// The start of each, and then the domain's end.
    breaks: Vec<T>,
    buckets: Buckets,
    /// For each, its ends and its reciprocal length, and then its coefficients.
    rows: Vec<Quad<T, S>>,
}

/// Evaluates every parameter.
#[inline(always)]
pub(super) fn points<T: Real, S: Simd, const D: usize, const WEIGHTED: bool>(
    simd: S,
    curve: &Curve<T, D>,
    us: &[T],
    out: &mut [Point<T, D>],
) {
    let (degree, knots) = (curve.degree(), curve.knots());
    let breaks: Vec<T> =
        curve.basis.spans().map(|span| knots[span]).chain([curve.domain().end()]).collect();
    let mut table = Table::<T, S> {
        buckets: Buckets::new(&breaks, BUCKETS_PER_SPAN * breaks.len()),
        rows: Vec::with_capacity(breaks.len() * (degree + 2)),
        breaks,
    };
    let of_degree = binomials(degree);
    let mut controls = AnyDegree(degree).buffer(Control::<T, D, WEIGHTED>::filled(T::zero()));
    for first_axis in (0..D).step_by(AXES) {
        table.rows.clear();
        for span in curve.basis.spans() {
            let (start, end) = (knots[span], knots[span + 1]);
            table.rows.push(pack(simd, &[start, end, T::one() / (end - start)], 0, T::zero()));
            to_bernstein(curve.load_span(span, &mut controls), &mut controls);
            for (control, &binomial) in controls.iter().zip(&*of_degree) {
                let coefficient = pack(simd, &control.coords, first_axis, control.weight);
                table.rows.push(coefficient * T::of(binomial));
            }
        }
        if is_unrolled::<S>() {
            with_order!(degree, [1, 2, 3], order => table.look_up::<D, WEIGHTED>(order, curve, first_axis, us, out));
        } else {
            table.look_up::<D, WEIGHTED>(AnyDegree(degree), curve, first_axis, us, out);
        }
    }
}

impl<T: Real, S: Simd> Table<T, S> {
    #[inline(always)]
    fn look_up<const D: usize, const WEIGHTED: bool>(
        &self,
        order: impl Order,
        curve: &Curve<T, D>,
        first_axis: usize,
        us: &[T],
        out: &mut [Point<T, D>],
    ) {
        let (width, mut counts) = (order.degree() + 2, [0; LOOKUPS]);
        for (us, out) in us.chunks(LOOKUPS).zip(out.chunks_mut(LOOKUPS)) {
            for (count, &u) in counts.iter_mut().zip(us) {
                *count = self.buckets.count_up_to::<T, 2>(&self.breaks, u) as u32;
            }
            for ((&u, &count), out) in us.iter().zip(&counts).zip(out) {
                let end = count as usize * width;
                // The domain's end has no row.
                if let Some(row) = self.rows.get(end - width..end) {
                    let span = row[0].as_slice();
                    let (t, s) = ((u - span[0]) * span[2], (span[1] - u) * span[2]);
                    let (mut sum, mut power) = (row[1], t);
                    for &coefficient in &row[2..] {
                        sum = sum.mul_add(s, coefficient * power);
                        power *= t;
                    }
                    unpack::<T, S, D, WEIGHTED>(sum, first_axis, out);
                }
                curve.mend_end(u, out);
            }
        }
    }
}
