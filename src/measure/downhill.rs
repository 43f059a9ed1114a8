//! The closest point that is reached by going downhill from a parameter.

use super::Closest;
use crate::curve::Curve;
use crate::limits::check_coordinates;
use crate::numeric::bernstein::{eval, product};
use crate::numeric::bezier::Vectors;
use crate::numeric::roots::roots;
use crate::prelude::*;
use crate::real::{safe_norm, widen};

impl<T: Real, const D: usize> Curve<T, D> {
    /// The point at which the distance from `to` stops falling, going along the curve from `u`.
    ///
    /// So it follows a moving point, where [`closest_point`](Self::closest_point) would leap to
    /// another branch. It goes over the seam of a closed curve, and stops at an end or a jump. From
    /// a hilltop it gives the nearer of the two valleys. Its time grows only with the way it goes.
    ///
    /// ```
    /// let circle = deboor::Curve2::circle([0.0, 0.0], 1.0)?;
    /// let closest = circle.closest_point_near(&[0.0, 2.0].into(), 0.95)?;
    /// assert!((closest.u - 0.25).abs() < 1e-15);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutsideDomain`], or [`Error::InvalidNumber`] for a coordinate of `to`.
    pub fn closest_point_near(&self, to: &Point<T, D>, u: T) -> Result<Closest<T, D>> {
        check_coordinates("the point", None, &to.coords)?;
        self.domain().check(None, u)?;
        let closest = |(span, u): (usize, T)| {
            let point = self.point_on(span, u);
            Closest { u, point, distance: T::of(safe_norm(&(widen(&point) - widen(to)))) }
        };
        let valleys = [true, false]
            .into_iter()
            .filter_map(|forwards| self.descend(to, u, forwards))
            .map(closest);
        let lowest = valleys.reduce(|a, b| if b.distance < a.distance { b } else { a });
        Ok(lowest.unwrap_or_else(|| closest((self.basis().span(u), u))))
    }

    /// The span and the parameter at which the descent in one direction ends, if there is any.
    fn descend(&self, to: &Point<T, D>, mut u: T, forwards: bool) -> Option<(usize, T)> {
        let (basis, domain, sign) =
            (self.basis(), self.domain(), if forwards { 1.0 } else { -1.0 });
        let (mut index, mut lowest) = (basis.span(u), None);
        for _ in 0..=self.control_points().len() {
            let local = self.isolated(index);
            let (span, target) = (&local.span, local.frame.local_query(to));
            let offsets: Vectors<D> = span
                .bezier
                .controls
                .iter()
                .map(|c| Vector::from(c.coords) - target * c.weight)
                .collect();
            let slope = product(&offsets, &span.bezier.hodograph(), |a, b| a.dot(&b));
            let (mut t, mut stops) = (span.fraction(u), roots(&slope));
            if !forwards {
                stops.reverse();
            }
            stops.push(if forwards { 1.0 } else { 0.0 });
            for stop in stops {
                // Two probes, since the slope may touch zero at one.
                let rise: f64 = [0.382, 0.618]
                    .iter()
                    .map(|share| sign * eval(&slope, t + share * (stop - t)))
                    .sum();
                // Just beside a root the slope is rounding.
                if sign * (stop - t) <= 4.0 * f64::EPSILON {
                    continue;
                } else if rise > 0.0 {
                    return lowest;
                } else if rise < 0.0 {
                    lowest = Some((index, span.parameter(stop)));
                }
                t = stop;
            }
            u = self.knots()[index + usize::from(forwards)];
            let [last, first] = if forwards {
                [domain.end(), domain.start()]
            } else {
                [domain.start(), domain.end()]
            };
            if if u == last { !self.is_closed() } else { self.jumps_before(basis.span(u)) } {
                break;
            }
            u = if u == last { first } else { u };
            index = if forwards { basis.span(u) } else { basis.span_left(u) };
        }
        lowest
    }
}
