//! Corners and cusps: where the direction breaks.

use super::tangent::{Side, Tangent};
use crate::curve::Curve;
use crate::prelude::*;

/// # Corners and cusps
///
/// Each list is in order. The ends of an open curve are in none; the seam of a closed one is listed
/// as the domain's start. Where the curve lingers at such a point, one parameter stands for all.
impl<T: Real, const D: usize> Curve<T, D> {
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
}
