//! The parameters at which something happens: extrema, inflections, corners and cusps.

use super::tangent::{Side, Tangent, Tangents};
use crate::curve::Curve;
use crate::limits::check_index;
use crate::numeric::bernstein::{Coefficients, derivative, eval, product};
use crate::numeric::bezier::{Vectors, component};
use crate::numeric::roots::roots;
use crate::prelude::*;

/// # Special points
///
/// Each list is in order. The ends of an open curve are in none; the seam of a closed one is listed
/// as the domain's start. Where the curve lingers at such a point, one parameter stands for all.
impl<T: Real, const D: usize> Curve<T, D> {
    /// The parameters at which the coordinate `axis` turns from rising to falling, or back.
    ///
    /// ```
    /// let arch = deboor::Curve2::bezier([[0.0, 0.0], [1.0, 2.0], [2.0, 0.0]])?;
    /// assert_eq!((arch.extrema(0)?, arch.extrema(1)?), (vec![], vec![0.5]));
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::IndexOutOfRange`] unless `axis < D`.
    pub fn extrema(&self, axis: usize) -> Result<Vec<T>> {
        check_index("axis", axis, D)?;
        Ok(self.sign_changes(
            |tangents| component(&tangents.hodograph, axis),
            |tangents, t| tangents.noise(t),
        ))
    }

    /// The parameters at which the direction changes abruptly, by more than rounding, without
    /// turning straight back. A jump is none.
    pub fn corners(&self) -> Vec<T> {
        self.kinks().into_iter().filter_map(|(u, reverses)| (!reverses).then_some(u)).collect()
    }

    /// The parameters at which the curve turns straight back, to rounding.
    ///
    /// ```
    /// let curve = deboor::Curve2::bezier([[0.0, 0.0], [2.0, 2.0], [0.0, 2.0], [2.0, 0.0]])?;
    /// assert_eq!(curve.cusps(), [0.5]);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    pub fn cusps(&self) -> Vec<T> {
        self.kinks().into_iter().filter_map(|(u, reverses)| reverses.then_some(u)).collect()
    }

    /// Each break in the direction, and whether it is a reversal.
    fn kinks(&self) -> Vec<(T, bool)> {
        let mut kinks = Vec::new();
        let kink = |u: T, arriving: Tangent<D>, leaving: Tangent<D>| {
            (!arriving.agrees_with(&leaving))
                .then(|| (u, arriving.agrees_with(&leaving.reversed())))
        };
        let (mut first, mut arriving) = (None, None);
        for index in self.basis().spans() {
            let (local, start) = (self.isolated(index), self.knots()[index]);
            let tangents = local.tangents();
            if self.jumps_before(index) {
                (first, arriving) = (first.or(Some(None)), None);
            }
            let Some(leaving) = tangents.at(0.0, Side::Right) else { continue };
            first = first.or(Some(Some(leaving)));
            // A smooth knot can only bend the curve if it stops there.
            let smooth = self.continuity(start) > Some(0) && !leaving.stationary;
            kinks.extend(
                arriving.filter(|_| !smooth).and_then(|arriving| kink(start, arriving, leaving)),
            );
            kinks.extend(tangents.reversals().into_iter().map(|t| (local.span.parameter(t), true)));
            arriving = tangents.at(1.0, Side::Left);
        }
        if let (Some(arriving), Some(Some(leaving))) =
            (arriving.filter(|_| self.is_closed()), first)
        {
            let start = self.domain().start();
            let smooth =
                self.is_periodic() && self.continuity(start) > Some(0) && !leaving.stationary;
            kinks.splice(..0, kink(start, arriving, leaving).filter(|_| !smooth));
        }
        kinks
    }

    /// Where a piecewise polynomial changes its sign. Values within `noise` of zero have none.
    fn sign_changes(
        &self,
        polynomial: impl Fn(&Tangents<D>) -> Coefficients,
        noise: impl Fn(&Tangents<D>, f64) -> f64,
    ) -> Vec<T> {
        let mut changes = Vec::new();
        // The first sign, and the latest with the parameter up to which it held.
        let (mut first, mut last) = (None, None::<(bool, T)>);
        for index in self.basis().spans() {
            let local = self.isolated(index);
            let tangents = local.tangents();
            let (polynomial, mut start) = (polynomial(&tangents), 0.0);
            if self.jumps_before(index) {
                (first, last) = (first.or(Some(None)), None);
            }
            for end in roots(&polynomial).into_iter().chain([1.0]) {
                // Two probes, since the polynomial may touch zero at one.
                let probes = [0.382, 0.618].map(|fraction| start + fraction * (end - start));
                let values = probes.map(|t| (eval(&polynomial, t), noise(&tangents, t)));
                if let Some(positive) = values
                    .iter()
                    .find(|(value, noise)| value.abs() > *noise)
                    .map(|(value, _)| *value > 0.0)
                {
                    changes.extend(last.filter(|last| last.0 != positive).map(|last| last.1));
                    first = first.or(Some(Some(positive)));
                    last = Some((positive, local.span.parameter(end)));
                }
                start = end;
            }
        }
        match (first, last) {
            (Some(Some(first)), Some((last, u))) if first != last && self.is_closed() => {
                if u < self.domain().end() {
                    changes.push(u)
                } else {
                    changes.insert(0, self.domain().start())
                }
            }
            _ => {}
        }
        changes
    }
}

/// # Inflections
impl<T: Real> Curve<T, 2> {
    /// The parameters at which the curve changes from turning left to turning right, or back.
    ///
    /// A straight stretch between the two gives its start. The abrupt turn of a corner does not count.
    pub fn inflections(&self) -> Vec<T> {
        let turning = |tangents: &Tangents<2>| {
            product(
                &tangents.hodograph,
                &derivative::<_, Vectors<2>>(&tangents.hodograph),
                |a, b| a.perp(&b),
            )
        };
        self.sign_changes(turning, |tangents, t| {
            let sizes: Coefficients =
                tangents.hodograph.iter().map(|vector| vector.norm()).collect();
            4.0 * sizes.len() as f64 * eval(&sizes, t) * tangents.noise(t)
        })
    }
}
