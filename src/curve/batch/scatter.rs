//! The kernel for parameters on different spans.

use fearless_simd::{Simd, SimdBase, SimdMask};

use super::lanes::{Lanes, MAX_LANES, load, store};
use crate::curve::Curve;
use crate::numeric::blossom::de_boor;
use crate::numeric::control::Control;
use crate::numeric::order::Order;
use crate::prelude::*;

/// The knots and control points of one span in each lane.
pub(super) struct Scatter<T: Real, S: Simd, O: Order, const D: usize, const WEIGHTED: bool> {
    simd: S,
    knots: O::Buffer<[Lanes<T, S>; 2]>,
    controls: O::Buffer<Control<Lanes<T, S>, D, WEIGHTED>>,
}

impl<T: Real, S: Simd, O: Order, const D: usize, const WEIGHTED: bool>
    Scatter<T, S, O, D, WEIGHTED>
{
    #[inline(always)]
    pub fn new(simd: S, order: O) -> Self {
        let zero = Lanes::<T, S>::splat(simd, T::zero());
        Self { simd, knots: order.buffer([zero; 2]), controls: order.buffer(Control::filled(zero)) }
    }

    /// Evaluates one vector of parameters, or the few that are left, and returns their number.
    #[inline(always)]
    pub fn points(&mut self, curve: &Curve<T, D>, us: &[T], out: &mut [Point<T, D>]) -> usize {
        let u = load(self.simd, us);
        let (knots, controls) = self.gather(curve, u);
        for control in controls.iter_mut() {
            *control = Control::new(control.coords, control.weight);
        }
        let count = store::<T, S, D>(de_boor(knots, controls, u).project(), out);
        let domain = curve.domain();
        if (u.simd_eq(domain.start()) | u.simd_eq(domain.end())).any_true() {
            exact_ends(curve, &us[..count], out);
        }
        count
    }

    /// The knots and the Cartesian control points, with their weights, of each lane's span.
    #[inline(always)]
    pub fn gather(
        &mut self,
        curve: &Curve<T, D>,
        u: Lanes<T, S>,
    ) -> (&[Lanes<T, S>], &mut [Control<Lanes<T, S>, D, WEIGHTED>]) {
        let (simd, controls) = (self.simd, self.controls.as_mut());
        let (order, degree) = (controls.len(), controls.len() - 1);
        let knots = &mut self.knots.as_mut().as_flattened_mut()[..2 * degree];
        let width = Lanes::<T, S>::LEN;
        let mut firsts = [0; MAX_LANES];
        for lane in 0..width {
            firsts[lane] = curve.basis.span(u.as_slice()[lane]) - degree;
        }
        let mut knots_of = [&curve.knots()[..2 * degree]; MAX_LANES];
        let mut points_of = [&curve.points[..order]; MAX_LANES];
        let mut weights_of = [&curve.knots()[..order]; MAX_LANES];
        for lane in 0..width {
            let first = firsts[lane];
            knots_of[lane] = &curve.knots()[first + 1..][..2 * degree];
            points_of[lane] = &curve.points[first..][..order];
            if WEIGHTED {
                weights_of[lane] = &curve.weights().unwrap_or(&[])[first..][..order];
            }
        }
        for (j, knot) in knots.iter_mut().enumerate() {
            *knot = Lanes::<T, S>::from_fn(
                simd,
                #[inline(always)]
                |lane| knots_of[lane][j],
            );
        }
        for (j, control) in controls.iter_mut().enumerate() {
            for axis in 0..D {
                control.coords[axis] = Lanes::<T, S>::from_fn(
                    simd,
                    #[inline(always)]
                    |lane| points_of[lane][j].coords.data.0[0][axis],
                );
            }
            if WEIGHTED {
                control.weight = Lanes::<T, S>::from_fn(
                    simd,
                    #[inline(always)]
                    |lane| weights_of[lane][j],
                );
            }
        }
        (knots, controls)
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
