//! The direction of travel, also where the derivative vanishes.

use crate::curve::{Curve, Span};
use crate::numeric::bernstein::{Coefficients, derivative, eval};
use crate::numeric::bezier::{Bezier, Vectors};
use crate::numeric::frame::LocalFrame;
use crate::numeric::roots::each_root;
use crate::numeric::storage::scratch;
use crate::prelude::*;
use crate::real::direction;

/// The side from which a parameter is approached.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Side {
    Left,
    Right,
}

/// A unit tangent.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tangent<const D: usize> {
    pub direction: Vector<D>,
    /// The angle by which rounding may have turned it.
    pub uncertainty: f64,
    /// Whether the first derivative is zero, to rounding.
    pub stationary: bool,
}

impl<const D: usize> Tangent<D> {
    /// Whether this is the direction `other`, to rounding.
    pub fn agrees_with(&self, other: &Self) -> bool {
        (self.direction - other.direction).norm() <= self.uncertainty + other.uncertainty
    }

    pub fn reversed(self) -> Self {
        Self { direction: -self.direction, ..self }
    }
}

/// The tangents of one span.
pub(crate) struct Tangents<'a, const D: usize> {
    bezier: &'a Bezier<D>,
    pub hodograph: Vectors<D>,
    /// How far rounding may have moved a control point.
    rounding: f64,
}

impl<'a, const D: usize> Tangents<'a, D> {
    pub fn new(bezier: &'a Bezier<D>, rounding: f64) -> Self {
        Self { bezier, hodograph: bezier.hodograph(), rounding }
    }

    /// How far rounding may have moved the hodograph at `t`.
    pub fn noise(&self, t: f64) -> f64 {
        let weight = self.bezier.weight_at(t);
        2.0 * self.bezier.degree() as f64 * self.rounding * weight * weight
    }

    #[inline]
    pub fn is_stationary(&self, t: f64) -> bool {
        let (value, noise) = (eval(&self.hodograph, t), self.noise(t));
        value.iter().all(|x| x.abs() <= noise) && value.norm() <= noise
    }

    /// The direction of the first derivative that stands out from rounding, if any does.
    pub fn at(&self, t: f64, side: Side) -> Option<Tangent<D>> {
        let (mut hodograph, mut noise, mut sign) = (self.hodograph.clone(), self.noise(t), 1.0);
        for order in 0..self.hodograph.len() {
            let value = eval(&hodograph, t);
            if let Some(unit) = direction(&value).filter(|unit| unit.dot(&value) > noise) {
                // Just beside a multiple zero a lower derivative stands out, with the wrong sign.
                let clear = (order > 0).then(|| self.beside(t, side)).flatten();
                let sign = clear.map_or(sign, |(_, onward)| onward.dot(&unit).signum());
                let uncertainty = noise / unit.dot(&value) + 4.0 * f64::EPSILON;
                return Some(Tangent {
                    direction: unit * sign,
                    uncertainty,
                    stationary: order > 0,
                });
            }
            // Near a zero of order k the hodograph is (t - t₀)ᵏ times its k-th derivative.
            noise *= 2.0 * (hodograph.len() - 1) as f64;
            sign *= if side == Side::Left { -1.0 } else { 1.0 };
            hodograph = derivative(&hodograph);
        }
        None
    }

    /// The parameter and the hodograph at the first step from `t` that gets clear of rounding.
    fn beside(&self, t: f64, side: Side) -> Option<(f64, Vector<D>)> {
        let first = if side == Side::Left { -f64::EPSILON } else { f64::EPSILON };
        let steps = core::iter::successors(Some(first), |step| Some(4.0 * step));
        let mut places = steps.map(|step| t + step).take_while(|t| (0.0..=1.0).contains(t));
        places.find(|&t| !self.is_stationary(t)).map(|t| (t, eval(&self.hodograph, t)))
    }

    /// The inner parameters at which the hodograph passes through zero.
    pub fn reversals(&self) -> Coefficients {
        let mut stops = Coefficients::new();
        for axis in 0..D {
            scratch!(component = [0.0; self.hodograph.len()]);
            component
                .iter_mut()
                .zip(&self.hodograph)
                .for_each(|(value, vector)| *value = vector[axis]);
            each_root(component, &mut |t| {
                if self.is_stationary(t) {
                    stops.push(t)
                }
            });
        }
        if stops.is_empty() {
            return stops;
        }
        stops.sort_unstable_by(f64::total_cmp);
        let mut clear = 0.0;
        stops.retain(|&mut t| match (self.beside(t, Side::Left), self.beside(t, Side::Right)) {
            (Some((_, before)), Some((end, after))) if t > clear => {
                clear = end;
                before.dot(&after) < 0.0
            }
            _ => false,
        });
        stops
    }
}

/// A span in a frame of its own, so that a local question costs nothing on a long curve.
pub(super) struct Isolated<const D: usize> {
    pub span: Span<D>,
    pub frame: LocalFrame<D>,
    /// How far rounding may have moved a control point, in that frame.
    pub rounding: f64,
}

impl<const D: usize> Isolated<D> {
    pub fn tangents(&self) -> Tangents<'_, D> {
        Tangents::new(&self.span.bezier, self.rounding)
    }
}

/// # Tangents
impl<T: Real, const D: usize> Curve<T, D> {
    /// The unit vector in the direction of travel: as the curve leaves `u`, or arrives at its end.
    ///
    /// Where the derivative vanishes, this is the limit of the tangents beside it.
    ///
    /// ```
    /// let curve = deboor::Curve2::bezier([[1.0, 1.0], [1.0, 1.0], [4.0, 5.0], [9.0, 1.0]])?;
    /// assert_eq!(curve.derivative(0.0, 1)?.norm(), 0.0);
    /// assert_eq!(curve.unit_tangent(0.0)?, deboor::nalgebra::Vector2::new(0.6, 0.8));
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutsideDomain`], or [`Error::Degenerate`] if the curve stands still everywhere.
    pub fn unit_tangent(&self, u: T) -> Result<SVector<T, D>> {
        Ok(self.heading(u)?.map(T::of))
    }

    /// [`unit_tangent`](Self::unit_tangent) in working precision.
    pub(super) fn heading(&self, u: T) -> Result<Vector<D>> {
        self.domain().check(None, u)?;
        let index = self.basis().span(u);
        let ahead = (index..self.control_points().len()).filter(|_| u < self.domain().end());
        let behind = (self.degree()..=index).rev();
        let sides =
            ahead.map(|index| (index, Side::Right)).chain(behind.map(|index| (index, Side::Left)));
        let mut sides = sides.filter(|&(index, _)| self.knots()[index] < self.knots()[index + 1]);
        let tangent = sides.find_map(|(index, side)| {
            let Isolated { span, rounding, .. } = self.isolated(index);
            // A span as small as the rounding of its position still has the direction it was given.
            [rounding, 4.0 * f64::EPSILON].iter().find_map(|&rounding| {
                Tangents::new(&span.bezier, rounding).at(span.fraction(u), side)
            })
        });
        let still =
            Error::Degenerate { what: "the curve stands still everywhere, so it has no tangent" };
        tangent.map(|tangent| tangent.direction).ok_or(still)
    }

    pub(super) fn isolated(&self, index: usize) -> Isolated<D> {
        let bounds = self.span_control_bounds(index);
        let frame = LocalFrame::around(&bounds);
        let given = frame.local_distance(T::PRECISION * bounds.magnitude());
        let rounding = given + 2.0 * f64::EPSILON * self.degree() as f64;
        Isolated { span: self.span(index, &frame), frame, rounding }
    }
}
