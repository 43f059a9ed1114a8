//! Extrema and inflections: where a coordinate, or the tangent's angle, turns back.
//!
//! Rounding gives a level stretch a slope of any sign, so a slope counts only if it stands out from
//! that. On very short spans none does, and then the change over several of them tells.

use core::f64::consts::PI;

use super::tangent::{Isolated, Tangents};
use crate::curve::Curve;
use crate::limits::check_index;
use crate::numeric::bernstein::{Coefficients, derivative, eval, product};
use crate::numeric::bezier::{Vectors, component};
use crate::numeric::roots::roots;
use crate::prelude::*;

/// Something that varies along a curve.
trait Quantity<const D: usize> {
    /// A polynomial with the sign of its derivative.
    fn slope(&self, tangents: &Tangents<D>) -> Coefficients;

    /// How far rounding may have moved that polynomial at `t`.
    fn slope_noise(&self, tangents: &Tangents<D>, t: f64) -> f64;

    /// Its value at `t`, and how far rounding may have moved it.
    fn level(&self, local: &Isolated<D>, tangents: &Tangents<D>, t: f64) -> [f64; 2];

    fn rise(&self, from: f64, to: f64) -> f64 {
        to - from
    }
}

struct Coordinate(usize);

impl<const D: usize> Quantity<D> for Coordinate {
    fn slope(&self, tangents: &Tangents<D>) -> Coefficients {
        component(&tangents.hodograph, self.0)
    }

    fn slope_noise(&self, tangents: &Tangents<D>, t: f64) -> f64 {
        tangents.noise(t)
    }

    fn level(&self, local: &Isolated<D>, _: &Tangents<D>, t: f64) -> [f64; 2] {
        let Isolated { span, frame, rounding } = local;
        let noise = 2.0 * span.bezier.degree() as f64 * rounding;
        [frame.global::<f64>(&span.bezier.eval(t))[self.0], noise * frame.unit]
    }
}

/// The angle of the tangent's line, which a cusp does not change.
struct Angle;

impl Quantity<2> for Angle {
    fn slope(&self, Tangents { hodograph, .. }: &Tangents<2>) -> Coefficients {
        product(hodograph, &derivative::<_, Vectors<2>>(hodograph), |a, b| a.perp(&b))
    }

    fn slope_noise(&self, tangents: &Tangents<2>, t: f64) -> f64 {
        let sizes: Coefficients = tangents.hodograph.iter().map(|vector| vector.norm()).collect();
        4.0 * sizes.len() as f64 * eval(&sizes, t) * tangents.noise(t)
    }

    fn level(&self, _: &Isolated<2>, tangents: &Tangents<2>, t: f64) -> [f64; 2] {
        let heading = eval(&tangents.hodograph, t);
        [heading.y.atan2(heading.x), 2.0 * tangents.noise(t) / heading.norm()]
    }

    fn rise(&self, from: f64, to: f64) -> f64 {
        to - from - PI * ((to - from) / PI).round()
    }
}

/// # Extrema
///
/// These and the inflections are listed as [corners and cusps](Self#corners-and-cusps) are.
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
        Ok(self.turns(&Coordinate(axis)))
    }

    /// Where a quantity changes from rising to falling, or back.
    fn turns(&self, quantity: &impl Quantity<D>) -> Vec<T> {
        let mut changes = Vec::new();
        // The first sign, and the latest with the parameter up to which it held.
        let (mut first, mut last) = (None, None::<(bool, T)>);
        // The level since which no sign has been clear, and no corner been passed.
        let mut anchor = None;
        for index in self.basis().spans() {
            let local = self.isolated(index);
            let tangents = local.tangents();
            let (slope, mut start) = (quantity.slope(&tangents), 0.0);
            if self.jumps_before(index) {
                (first, last) = (first.or(Some(None)), None);
            }
            anchor = anchor.filter(|_| self.continuity(self.knots()[index]) > Some(0));
            for end in roots(&slope).into_iter().chain([1.0]) {
                // Two probes, since the polynomial may touch zero at one.
                let probes = [0.382, 0.618].map(|fraction| start + fraction * (end - start));
                let by_slope = probes.into_iter().find_map(|t| {
                    let value = eval(&slope, t);
                    (value.abs() > quantity.slope_noise(&tangents, t)).then_some(value > 0.0)
                });
                let rising = by_slope.or_else(|| {
                    let level = |t| {
                        Some(quantity.level(&local, &tangents, t))
                            .filter(|[_, noise]| noise.is_finite())
                    };
                    anchor = anchor.or_else(|| level(start));
                    let ([from, from_noise], [to, to_noise]) = anchor.zip(level(end))?;
                    let rise = quantity.rise(from, to);
                    (rise.abs() > from_noise + to_noise).then_some(rise > 0.0)
                });
                if let Some(rising) = rising {
                    changes.extend(last.filter(|last| last.0 != rising).map(|last| last.1));
                    first = first.or(Some(Some(rising)));
                    (last, anchor) = (Some((rising, local.span.parameter(end))), None);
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
    /// A stretch between the two that is straight, to rounding, gives its start. The abrupt turn of
    /// a corner does not count.
    pub fn inflections(&self) -> Vec<T> {
        self.turns(&Angle)
    }
}
