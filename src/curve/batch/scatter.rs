//! The kernel for parameters on different spans: de Boor's algorithm with a span in each lane.

use fearless_simd::{Simd, SimdBase, SimdMask};

use super::lanes::{Lanes, MAX_LANES, load, store};
use crate::curve::Curve;
use crate::numeric::blossom::de_boor;
use crate::numeric::control::Control;
use crate::numeric::order::{AnyDegree, Order, SpanVec};
use crate::prelude::*;

/// How many spans are looked up together. On a long curve each lookup waits for memory, and in a
/// tight loop the waits overlap.
pub(super) const BLOCK: usize = 4 * MAX_LANES;

/// The knots and control points of one span in each lane.
pub(super) struct Gathered<T: Real, S: Simd, const D: usize, const WEIGHTED: bool> {
    pub knots: SpanVec<[Lanes<T, S>; 2]>,
    /// Cartesian, with the weights beside them.
    pub controls: SpanVec<Control<Lanes<T, S>, D, WEIGHTED>>,
}

impl<T: Real, S: Simd, const D: usize, const WEIGHTED: bool> Gathered<T, S, D, WEIGHTED> {
    #[inline(always)]
    pub fn new(simd: S, degree: usize) -> Self {
        let (zero, order) = (Lanes::<T, S>::splat(simd, T::zero()), AnyDegree(degree));
        Self { knots: order.buffer([zero; 2]), controls: order.buffer(Control::filled(zero)) }
    }

    /// Loads one span for each lane.
    #[inline(always)]
    pub fn gather(&mut self, curve: &Curve<T, D>, spans: &[usize]) {
        let (knots, controls) = (self.knots.as_flattened_mut(), &mut self.controls[..]);
        let degree = curve.degree();
        for (lane, &span) in spans.iter().enumerate().take(Lanes::<T, S>::LEN) {
            for (lanes, &knot) in knots.iter_mut().zip(curve.basis.knots_around(span)) {
                lanes.as_mut_slice()[lane] = knot;
            }
            for (control, point) in controls.iter_mut().zip(&curve.points[span - degree..]) {
                for axis in 0..D {
                    control.coords[axis].as_mut_slice()[lane] = point.coords.data.0[0][axis];
                }
            }
            if let Some(weights) = curve.weights().filter(|_| WEIGHTED) {
                for (control, &weight) in controls.iter_mut().zip(&weights[span - degree..]) {
                    control.weight.as_mut_slice()[lane] = weight;
                }
            }
        }
    }
}

/// The spans of up to [`BLOCK`] parameters.
#[inline(never)]
pub(super) fn find_spans<T: Real, const D: usize>(
    curve: &Curve<T, D>,
    us: &[T],
    spans: &mut [usize; BLOCK],
) {
    for (span, &u) in spans.iter_mut().zip(us) {
        *span = curve.basis.span(u);
    }
}

/// Evaluates every parameter.
#[inline(always)]
pub(super) fn points<T: Real, S: Simd, const D: usize, const WEIGHTED: bool>(
    simd: S,
    curve: &Curve<T, D>,
    us: &[T],
    out: &mut [Point<T, D>],
) {
    let (width, domain) = (Lanes::<T, S>::LEN, curve.domain());
    let mut gathered = Gathered::<T, S, D, WEIGHTED>::new(simd, curve.degree());
    let mut spans = [0; BLOCK];
    for (us, out) in us.chunks(BLOCK).zip(out.chunks_mut(BLOCK)) {
        find_spans(curve, us, &mut spans);
        for ((us, spans), out) in
            us.chunks(width).zip(spans.chunks(width)).zip(out.chunks_mut(width))
        {
            gathered.gather(curve, &spans[..us.len()]);
            let (u, controls) = (load(simd, us), &mut gathered.controls[..]);
            for control in controls.iter_mut().filter(|_| WEIGHTED) {
                *control = Control::new(control.coords, control.weight);
            }
            store::<T, S, D>(de_boor(gathered.knots.as_flattened(), controls, u).project(), out);
            if (u.simd_eq(domain.start()) | u.simd_eq(domain.end())).any_true() {
                exact_ends(curve, us, out);
            }
        }
    }
}

/// Overwrites the points at the domain's ends, which on a clamped curve are promised bit for bit.
#[cold]
fn exact_ends<T: Real, const D: usize>(curve: &Curve<T, D>, us: &[T], out: &mut [Point<T, D>]) {
    let domain = curve.domain();
    for (&u, out) in us.iter().zip(out) {
        if u == domain.start() || u == domain.end() {
            *out = curve.point_at(u);
        }
    }
}
