//! The normal, also where `du × dv` vanishes.
//!
//! Along a ray of parameters into the span, `du × dv` is a power series. Its first coefficient
//! that stands out from the rounding of the control points is the direction of the limit.

use super::Surface;
use super::derivative::{Jet, Term};
use super::eval::Place;
use crate::numeric::bernstein::binomials;
use crate::prelude::*;
use crate::real::{direction, power_of_two};

/// Control points that were computed, or read from a file, are off by a few roundings.
pub(super) const ROUNDINGS: f64 = 8.0;

/// # Normals
impl<T: Real> Surface<T, 3> {
    /// The unit normal, along `du × dv`. Where that vanishes, as at a pole, it is the limit from
    /// inside the surface. At a crease it is that of the side with the higher parameter.
    ///
    /// ```
    /// let ball = deboor::Surface3::sphere([0.0, 0.0, 0.0], 2.0)?;
    /// assert_eq!(ball.normal([0.3, 1.0])?.z, 1.0);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutsideDomain`], or [`Error::Degenerate`] where a whole span has no area.
    pub fn normal(&self, uv: [T; 2]) -> Result<SVector<T, 3>> {
        Ok(self.normal_on(self.places(uv)?)?.map(T::of))
    }

    pub(super) fn normal_on(&self, places: [Place; 2]) -> Result<Vector<3>> {
        self.normal_by_terms(places, usize::MAX, &mut 0)
    }

    /// The normal, if it shows in this many `terms` of the series. It adds up the steps that it `took`.
    pub(super) fn normal_by_terms(
        &self,
        places: [Place; 2],
        terms: usize,
        took: &mut usize,
    ) -> Result<Vector<3>> {
        let inward = [0, 1].map(|side| {
            let Place { span, at } = places[side];
            let [start, end] = [span, span + 1].map(|knot| self.bases[side].knots()[knot].wide());
            if at - start <= end - at { 1.0 } else { -1.0 }
        });
        let [p, q] = self.degrees();
        // A span as small as the rounding of its position still has the normal it was given.
        let mut attempts = [ROUNDINGS * T::PRECISION, 0.0].into_iter().flat_map(|precision| {
            [1, 3, terms.min(2 * p.max(q))].map(|highest| (precision, highest))
        });
        let normal = attempts.find_map(|(precision, highest)| {
            *took = took.saturating_add((highest + 1) * (p + 1) * (q + 1) + (highest + 1).pow(4));
            leading_term(&self.jet(places, [highest; 2], precision), highest, inward)
        });
        normal
            .ok_or(Error::Degenerate { what: "the surface has no area there, so it has no normal" })
    }
}

/// The direction of the first of `count` derivatives of `du × dv` along `ray` that is not noise.
#[inline]
fn leading_term(jet: &Jet<3>, count: usize, ray: [f64; 2]) -> Option<Vector<3>> {
    let along_ray = |[i, j]: [usize; 2], order: usize| {
        let mut sum = Term { value: Vector::zeros(), noise: 0.0 };
        for (k, &binomial) in binomials(order).iter().enumerate() {
            let term = jet.at([i + k, j + order - k]);
            sum.value +=
                term.value * (binomial * ray[0].powi(k as i32) * ray[1].powi((order - k) as i32));
            sum.noise += term.noise * binomial;
        }
        if sum.value.amax() > sum.noise { sum } else { Term { value: Vector::zeros(), noise: 0.0 } }
    };
    (0..count).find_map(|order| {
        let (mut normal, mut noise) = (Vector::<3>::zeros(), 0.0);
        for (k, &binomial) in binomials(order).iter().enumerate() {
            let (du, dv) = (along_ray([1, 0], k), along_ray([0, 1], order - k));
            // A lone product may be rescaled, which keeps it from underflowing beside a pole.
            let [a, b] =
                [du, dv].map(|d| if order == 0 { 1.0 / power_of_two(d.value.amax()) } else { 1.0 });
            let ([u_size, v_size], rounding) =
                ([du.value.amax() * a, dv.value.amax() * b], 8.0 * f64::EPSILON);
            normal += (du.value * a).cross(&(dv.value * b)) * binomial;
            noise +=
                (u_size * (dv.noise * b + rounding * v_size) + v_size * du.noise * a) * binomial;
        }
        (normal.amax() > noise && normal.iter().all(|x| x.is_finite()))
            .then(|| direction(&normal))?
    })
}
