//! Derivatives in batches.

use fearless_simd::{Level, Simd, SimdBase, dispatch};

use super::lanes::{Lanes, load, splat, store};
use super::{best_level, check_parameters};
use crate::curve::Curve;
use crate::curve::derivative::{check_finite, span_derivatives};
use crate::limits::check_length;
use crate::numeric::control::Control;
use crate::numeric::order::{AnyDegree, Order, SpanVec};
use crate::prelude::*;

/// # Derivatives in batches
impl<T: Real, const D: usize> Curve<T, D> {
    /// The [`derivative`](Self::derivative) at each parameter, using the processor's vector
    /// instructions. The parameters may come in any order.
    ///
    /// # Errors
    /// As [`derivative`](Self::derivative).
    pub fn derivative_many(&self, us: &[T], order: usize) -> Result<Vec<SVector<T, D>>> {
        let derivatives = self.batch_derivatives(best_level(), us, order)?;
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
        out.copy_from_slice(&self.derivative_many(us, order)?);
        Ok(())
    }

    pub(super) fn batch_derivatives(
        &self,
        level: Level,
        us: &[T],
        order: usize,
    ) -> Result<Vec<Point<T, D>>> {
        check_parameters(level, self.domain(), us)?;
        let mut out = vec![Point::origin(); us.len()];
        if self.derivative_vanishes(order)? {
            return Ok(out);
        }
        if order == 0 {
            self.fill_points(level, us, &mut out);
        } else if self.is_rational() {
            dispatch!(level, simd => self.derivatives_kernel::<_, true>(simd, us, order, &mut out));
        } else if us.len() >= self.points.len() {
            self.hodograph(order)?.fill_points(level, us, &mut out);
        } else {
            dispatch!(level, simd => self.derivatives_kernel::<_, false>(simd, us, order, &mut out));
        }
        check_finite(out.iter().flat_map(|point| point.coords.as_slice()))?;
        Ok(out)
    }

    /// The derivative of a polynomial curve, of an `order` up to its degree, as an unchecked curve.
    /// A control point without support is zero, and its knot stands once too often.
    pub(crate) fn hodograph(&self, order: usize) -> Result<Self> {
        let (knots, mut points) = (self.knots(), self.points.clone());
        for level in 1..=order {
            let degree = T::of((self.degree() + 1 - level) as f64);
            for i in 0..points.len() - 1 {
                let width = knots[i + self.degree() + 1] - knots[i + level];
                let rate = if width > T::zero() { degree / width } else { T::zero() };
                points[i] = ((points[i + 1] - points[i]) * rate).into();
            }
            points.pop();
        }
        Ok(Self { basis: self.basis.lowered(order)?, points, weights: None })
    }

    #[inline(always)]
    fn derivatives_kernel<S: Simd, const WEIGHTED: bool>(
        &self,
        simd: S,
        us: &[T],
        order: usize,
        out: &mut [Point<T, D>],
    ) {
        let (degree, width) = (self.degree(), Lanes::<T, S>::LEN);
        let zero = Control::filled(Lanes::<T, S>::splat(simd, T::zero()));
        let one = Lanes::<T, S>::splat(simd, T::one());
        let mut gathered = Gathered::<T, S, D, WEIGHTED>::new(simd, degree);
        let (mut scratch, mut derivatives) =
            (gathered.controls.clone(), SpanVec::from_elem(zero, order + 1));
        for (us, out) in us.chunks(width).zip(out.chunks_mut(width)) {
            gathered.gather(simd, self, us);
            let (knots, controls) = (gathered.knots.as_flattened(), &mut gathered.controls[..]);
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
                &mut scratch,
                [u, one],
                order,
                &mut derivatives,
            );
            store::<T, S, D>(derivatives[order].coords, out);
        }
    }
}

/// The knots and control points of one span in each lane.
struct Gathered<T: Real, S: Simd, const D: usize, const WEIGHTED: bool> {
    knots: SpanVec<[Lanes<T, S>; 2]>,
    /// Cartesian, with the weights beside them.
    controls: SpanVec<Control<Lanes<T, S>, D, WEIGHTED>>,
}

impl<T: Real, S: Simd, const D: usize, const WEIGHTED: bool> Gathered<T, S, D, WEIGHTED> {
    #[inline(always)]
    fn new(simd: S, degree: usize) -> Self {
        let (zero, order) = (Lanes::<T, S>::splat(simd, T::zero()), AnyDegree(degree));
        Self { knots: order.buffer([zero; 2]), controls: order.buffer(Control::filled(zero)) }
    }

    /// Loads the span of each parameter into its lane.
    #[inline(always)]
    fn gather(&mut self, simd: S, curve: &Curve<T, D>, us: &[T]) {
        let (knots, controls) = (self.knots.as_flattened_mut(), &mut self.controls[..]);
        let degree = curve.degree();
        let span = curve.basis.span(us[0]);
        if us.iter().all(|&u| curve.knots()[span] <= u && u < curve.knots()[span + 1]) {
            for (lanes, &knot) in knots.iter_mut().zip(curve.basis.knots_around(span)) {
                *lanes = Lanes::<T, S>::splat(simd, knot);
            }
            for (index, control) in (span - degree..).zip(controls) {
                *control = splat(
                    simd,
                    &Control {
                        coords: curve.points[index].coords.data.0[0],
                        weight: curve.weight(index),
                    },
                );
            }
            return;
        }
        for (lane, &u) in us.iter().enumerate().take(Lanes::<T, S>::LEN) {
            let span = curve.basis.span(u);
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
