//! Derivatives at one place.

use smallvec::SmallVec;

use super::Surface;
use super::eval::Place;
use crate::limits::{MAX_DEGREE, check_limit};
use crate::numeric::bernstein::binomials;
use crate::numeric::control::Control;
use crate::numeric::order::SpanVec;
use crate::prelude::*;
use crate::real::{power_of_two, widen};

/// A derivative, and how far the rounding of the control points may have moved it.
#[derive(Clone, Copy)]
pub(super) struct Term<const D: usize> {
    pub value: Vector<D>,
    pub noise: f64,
}

/// The derivatives at one place, up to an order in each direction.
///
/// They are by the parameters over their [`Place::unit`]s, and in lengths of `unit`.
pub(super) struct Jet<const D: usize> {
    terms: SmallVec<[Term<D>; 9]>,
    width: usize,
    pub unit: f64,
}

impl<const D: usize> Jet<D> {
    pub fn at(&self, [i, j]: [usize; 2]) -> Term<D> {
        self.terms[i * self.width + j]
    }
}

/// # Derivatives
impl<T: Real, const D: usize> Surface<T, D> {
    /// The partial derivative of the given orders in u and in v. At `[0, 0]` it is the point.
    ///
    /// ```
    /// let saddle = deboor::Surface::bilinear([[[0.0], [0.0]], [[0.0], [4.0]]])?;
    /// assert_eq!(saddle.derivative([0.25, 0.5], [1, 0])?.x, 2.0);
    /// assert_eq!(saddle.derivative([0.25, 0.5], [1, 1])?.x, 4.0);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutsideDomain`], [`Error::Overflow`], or on a rational surface
    /// [`Error::LimitExceeded`] for an order above 64.
    pub fn derivative(&self, uv: [T; 2], orders: [usize; 2]) -> Result<SVector<T, D>> {
        let (places, degrees) = (self.places(uv)?, self.degrees());
        if orders == [0, 0] {
            return Ok(self.eval(uv)?.coords);
        }
        if !self.is_rational() && (orders[0] > degrees[0] || orders[1] > degrees[1]) {
            return Ok(SVector::zeros());
        }
        check_limit("order of the derivative", orders[0].max(orders[1]), MAX_DEGREE)?;
        let jet = self.jet(places, orders, 0.0);
        // The units are powers of two, whose product may be out of range while the result is not.
        let exponent = |unit: f64| (unit.to_bits() >> 52) as i32 - 1023;
        let of_side =
            |side: usize| exponent(places[side].unit(&self.bases[side])) * orders[side] as i32;
        let exponent = (exponent(jet.unit) - of_side(0) - of_side(1)).clamp(-3000, 3000);
        let factors = [0, 1, 2].map(|part| 2.0.powi((exponent + part).div_euclid(3)));
        let derivative = factors.iter().fold(jet.at(orders).value, |value, &factor| value * factor);
        let derivative = derivative.map(T::of);
        let finite = derivative.iter().all(T::is_finite);
        finite.then_some(derivative).ok_or(Error::Overflow { what: "derivative" })
    }

    /// The derivatives up to `orders`, if each coordinate may be off by `precision` of the largest.
    pub(super) fn jet(&self, places: [Place; 2], orders: [usize; 2], precision: f64) -> Jet<D> {
        let [in_u, in_v]: [SmallVec<[SpanVec<f64>; 3]>; 2] = [0, 1].map(|side| {
            let highest = orders[side].min(self.bases[side].degree());
            (0..=highest).map(|order| places[side].shares(&self.bases[side], order)).collect()
        });
        let acting = self.acting(places.map(|place| place.span));
        let shares = in_u[0].iter().flat_map(|a| in_v[0].iter().map(move |b| a * b));
        // Measured from the heaviest point, a collapsed row is exactly zero.
        let masses =
            acting.clone().zip(shares).map(|(i, share)| (i, share * self.weight(i).wide()));
        let heaviest = masses.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |heaviest| heaviest.0);
        let origin = widen(&self.points[heaviest]);
        let size =
            acting.clone().map(|i| (widen(&self.points[i]) - origin).amax()).fold(0.0, f64::max);
        let unit = power_of_two(size);
        let rounding = precision * origin.amax() / unit + precision;
        let control = |index: usize| {
            let offset = (widen(&self.points[index]) - origin) / unit;
            let weight = self.weight(index).wide() / self.weight(heaviest).wide();
            let noise = if offset == Vector::<D>::zeros() { 0.0 } else { rounding * weight };
            (Control::<f64, D>::new(offset.into(), weight), noise)
        };
        let controls: SmallVec<[_; 16]> = acting.map(control).collect();

        let width = orders[1] + 1;
        let zero = (Control::filled(0.0), 0.0);
        let mut sums = SmallVec::<[_; 9]>::from_elem(zero, (orders[0] + 1) * width);
        for (j, in_v) in in_v.iter().enumerate() {
            let rows: SpanVec<_> =
                controls.chunks(in_v.len()).map(|row| combine(row, in_v)).collect();
            for (i, in_u) in in_u.iter().enumerate() {
                sums[i * width + j] = combine(&rows, in_u);
            }
        }
        let terms = sums.iter().map(|&(sum, noise)| Term { value: sum.coords.into(), noise });
        let mut jet = Jet { terms: terms.collect(), width, unit };
        if self.is_rational() {
            jet.divide(|[i, j]| sums[i * width + j].0.weight, self.degrees());
        }
        jet
    }
}

/// A linear combination of control points, with its noise.
fn combine<const D: usize>(
    row: &[(Control<f64, D>, f64)],
    shares: &[f64],
) -> (Control<f64, D>, f64) {
    row.iter().zip(shares).fold((Control::filled(0.0), 0.0), |sum, (&(control, noise), &share)| {
        (sum.0 + control * share, sum.1 + noise * share.abs())
    })
}

impl<const D: usize> Jet<D> {
    /// Turns the derivatives of a numerator into those of its quotient, by Leibniz's rule.
    fn divide(&mut self, denominator: impl Fn([usize; 2]) -> f64, degrees: [usize; 2]) {
        for index in 0..self.terms.len() {
            let (i, j, mut rest) = (index / self.width, index % self.width, self.terms[index]);
            let (of_i, of_j) = (binomials(i), binomials(j));
            for k in 0..=i.min(degrees[0]) {
                for l in usize::from(k == 0)..=j.min(degrees[1]) {
                    let (lower, factor) =
                        (self.at([i - k, j - l]), of_i[k] * of_j[l] * denominator([k, l]));
                    rest.value -= lower.value * factor;
                    rest.noise += lower.noise * factor.abs();
                }
            }
            let weight = denominator([0, 0]);
            self.terms[index] = Term { value: rest.value / weight, noise: rest.noise / weight };
        }
    }
}
