//! Derivatives in batches.

use fearless_simd::{Level, Simd, SimdBase, SimdMask, dispatch};

use super::lanes::{Lanes, MAX_LANES, is_unrolled, load, splat, store};
use super::quotient::Terms;
use super::{best_level, check_parameters};
use crate::curve::Curve;
use crate::curve::derivative::{check_finite, span_derivatives};
use crate::limits::check_length;
use crate::numeric::control::Control;
use crate::numeric::order::{AnyDegree, Order, SpanVec, with_order};
use crate::numeric::storage::scratch;
use crate::prelude::*;

/// # Derivatives in batches
impl<T: Real, const D: usize> Curve<T, D> {
    /// The [`derivative`](Self::derivative) at each parameter, using the processor's vector
    /// instructions. The parameters may come in any order.
    ///
    /// # Errors
    /// As [`derivative`](Self::derivative).
    pub fn derivative_many(&self, us: &[T], order: usize) -> Result<Vec<SVector<T, D>>> {
        let mut derivatives = vec![Point::origin(); us.len()];
        self.batch_derivatives(best_level(), us, order, &mut derivatives)?;
        Ok(derivatives.into_iter().map(|point| point.coords).collect())
    }

    /// As [`derivative_many`](Self::derivative_many), into `out`.
    ///
    /// # Errors
    /// As [`derivative`](Self::derivative), and [`Error::CountMismatch`] if the lengths differ.
    /// `out` is then untouched.
    pub fn derivative_into(&self, us: &[T], order: usize, out: &mut [SVector<T, D>]) -> Result<()> {
        check_length("places for the output", us.len(), out.len())?;
        // An overflow shows only in the results, so they cannot go straight into `out`.
        scratch!(derivatives = [Point::origin(); us.len()]);
        self.batch_derivatives(best_level(), us, order, derivatives)?;
        out.iter_mut().zip(derivatives).for_each(|(out, derivative)| *out = derivative.coords);
        Ok(())
    }

    /// Fills `out`, which starts as zeros.
    pub(super) fn batch_derivatives(
        &self,
        level: Level,
        us: &[T],
        order: usize,
        out: &mut [Point<T, D>],
    ) -> Result<()> {
        check_parameters(level, self.domain(), us)?;
        if self.derivative_vanishes(order)? {
            return Ok(());
        }
        if order == 0 {
            self.fill_points(level, us, out);
        } else if us.len() < MAX_LANES || self.degree() == 1 || order == 1 && self.singles_win(us) {
            self.fill_derivatives_singly(us, order, out);
        } else if self.is_rational() && order == 1 && self.repays_a_table(4 * us.len()) {
            let terms = Terms::new(self);
            dispatch!(level, simd => terms.fill(simd, us, out));
        } else if self.is_rational() {
            dispatch!(level, simd => self.derivatives_kernel::<_, true>(simd, us, order, out));
        } else if us.len() >= self.points.len() {
            self.hodograph(order)?.fill_points(level, us, out);
        } else {
            dispatch!(level, simd => self.derivatives_kernel::<_, false>(simd, us, order, out));
        }
        check_finite(out.iter().flat_map(|point| point.coords.as_slice()))
    }

    /// Whether unrolled first derivatives beat gathering into lanes, and converting the whole curve.
    fn singles_win(&self, us: &[T]) -> bool {
        self.degree() <= if self.is_rational() { 5 } else { 7 } && us.len() < 4 * self.points.len()
    }

    #[inline(always)]
    fn derivatives_kernel<S: Simd, const WEIGHTED: bool>(
        &self,
        simd: S,
        us: &[T],
        order: usize,
        out: &mut [Point<T, D>],
    ) {
        if is_unrolled::<S>() {
            with_order!(self.degree(), [2, 3], degree => self.derivatives_of_degree::<S, WEIGHTED>(simd, degree, us, order, out));
        } else {
            self.derivatives_of_degree::<S, WEIGHTED>(
                simd,
                AnyDegree(self.degree()),
                us,
                order,
                out,
            );
        }
    }

    #[inline(always)]
    fn derivatives_of_degree<S: Simd, const WEIGHTED: bool>(
        &self,
        simd: S,
        buffers: impl Order,
        us: &[T],
        order: usize,
        out: &mut [Point<T, D>],
    ) {
        let (degree, width) = (buffers.degree(), Lanes::<T, S>::LEN);
        let zero = Control::filled(Lanes::<T, S>::splat(simd, T::zero()));
        let one = Lanes::<T, S>::splat(simd, T::one());
        let (mut knots, mut controls) = (buffers.buffer([one; 2]), buffers.buffer(zero));
        let (knots, controls) =
            (&mut knots.as_mut().as_flattened_mut()[..2 * degree], controls.as_mut());
        let (mut scratch, mut derivatives) =
            (buffers.buffer(zero), SpanVec::from_elem(zero, order + 1));
        for (us, out) in us.chunks(width).zip(out.chunks_mut(width)) {
            gather::<T, S, D, WEIGHTED>(simd, self, us, knots, controls);
            if WEIGHTED {
                // As for one parameter, the span's first control point is the origin.
                let origin = controls[0];
                for control in controls.iter_mut() {
                    *control = Control::new((*control - origin).coords, control.weight);
                }
                derivatives[degree.min(order) + 1..].fill(zero);
            }
            let u = load(simd, us);
            span_derivatives::<T, _, D, WEIGHTED>(
                knots,
                controls,
                scratch.as_mut(),
                [u, one],
                order,
                &mut derivatives,
            );
            store::<T, S, D>(derivatives[order].coords, out);
        }
    }
}

/// Loads the span of each parameter into its lane. Points are Cartesian, with the weights beside them.
#[inline(always)]
fn gather<T: Real, S: Simd, const D: usize, const WEIGHTED: bool>(
    simd: S,
    curve: &Curve<T, D>,
    us: &[T],
    knots: &mut [Lanes<T, S>],
    controls: &mut [Control<Lanes<T, S>, D, WEIGHTED>],
) {
    let degree = controls.len() - 1;
    let around = |span: usize| &curve.knots()[span + 1 - degree..][..2 * degree];
    let control = |index: usize| Control::<T, D, WEIGHTED> {
        coords: curve.points[index].coords.data.0[0],
        weight: if WEIGHTED { curve.weight(index) } else { T::one() },
    };
    let span = curve.basis.span(us[0]);
    let u = load::<T, S>(simd, us);
    if (u.simd_ge(curve.knots()[span]) & u.simd_lt(curve.knots()[span + 1])).all_true() {
        for (lanes, &knot) in knots.iter_mut().zip(around(span)) {
            *lanes = Lanes::<T, S>::splat(simd, knot);
        }
        for (j, lanes) in controls.iter_mut().enumerate() {
            *lanes = splat(simd, &control(span - degree + j));
        }
        return;
    }
    for (lane, &u) in us.iter().enumerate().take(Lanes::<T, S>::LEN) {
        let span = curve.basis.span(u);
        for (lanes, &knot) in knots.iter_mut().zip(around(span)) {
            lanes.as_mut_slice()[lane] = knot;
        }
        for (j, lanes) in controls.iter_mut().enumerate() {
            let Control { coords, weight } = control(span - degree + j);
            for (lanes, &coordinate) in lanes.coords.iter_mut().zip(&coords) {
                lanes.as_mut_slice()[lane] = coordinate;
            }
            lanes.weight.as_mut_slice()[lane] = weight;
        }
    }
}
