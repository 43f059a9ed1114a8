//! The greatest speed, acceleration and curvature.
//!
//! With `H = C′ w²` each is a quotient of polynomials, so it peaks at an end or at a root of one.
//! Roots are lost in rounding where that polynomial is far smaller than elsewhere, as it is in a
//! sharp turn, so a span is first halved until `H` and `w` are each of about one size.

use super::finite;
use super::tangent::Isolated;
use crate::curve::Curve;
use crate::numeric::bernstein::{Coefficients, derivative, eval, product, split};
use crate::numeric::bezier::{Vectors, component};
use crate::numeric::roots::roots;
use crate::prelude::*;
use crate::real::{direction, power_of_two};

/// Where something is greatest along a curve.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Peak<T> {
    /// The parameter; of several, any one.
    pub u: T,
    /// The greatest value. At a knot it may be the limit from the left of `u`.
    pub value: T,
}

/// # Greatest values
///
/// These are true maxima, not sampled ones. At a knot both sides count, but a corner or a jump does not.
impl<T: Real, const D: usize> Curve<T, D> {
    /// The greatest length of the first derivative.
    ///
    /// # Errors
    /// [`Error::Overflow`].
    pub fn max_speed(&self) -> Result<Peak<T>> {
        self.peak("speed", |local, best| derivative_peak(local, 1, best))
    }

    /// The greatest length of the second derivative.
    ///
    /// # Errors
    /// [`Error::Overflow`].
    pub fn max_acceleration(&self) -> Result<Peak<T>> {
        self.peak("acceleration", |local, best| derivative_peak(local, 2, best))
    }

    /// The greatest [`curvature`](Self::curvature).
    ///
    /// ```
    /// let parabola = deboor::Curve2::bezier([[-1.0, 1.0], [1.0, -3.0], [3.0, 9.0]])?;
    /// let peak = parabola.max_curvature()?;
    /// assert!((peak.u - 0.25).abs() < 1e-14 && (peak.value - 2.0).abs() < 1e-14);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Overflow`], or [`Error::Degenerate`] if the derivative vanishes on a segment that is
    /// not straight, since the curvature is then unbounded as a rule.
    pub fn max_curvature(&self) -> Result<Peak<T>> {
        self.peak("curvature", curvature_peak)
    }

    fn peak(
        &self,
        what: &'static str,
        search: impl Fn(&Isolated<D>, &mut Best) -> Result<()>,
    ) -> Result<Peak<T>> {
        let mut best = Best { u: self.domain().start().wide(), value: 0.0 };
        self.basis().spans().try_for_each(|index| search(&self.isolated(index), &mut best))?;
        Ok(Peak { u: T::of(best.u), value: finite(what, best.value)? })
    }
}

type Best = Peak<f64>;

/// Enough halvings to even out the most uneven weights.
const MAX_DEPTH: i32 = 400;

/// How much `H` and `w` may vary on a part.
const MAX_SPREAD: f64 = 4.0;

/// A part of a span, from `start` on and `2^-depth` wide.
struct Part<const D: usize> {
    hodograph: Vectors<D>,
    weights: Coefficients,
    start: f64,
    depth: i32,
}

impl<const D: usize> Part<D> {
    /// Visits parts of a span with even weights that are `settled`, from first to last.
    fn each(
        local: &Isolated<D>,
        settled: impl Fn(&Self) -> Result<bool>,
        mut visit: impl FnMut(Self),
    ) -> Result<()> {
        let bezier = &local.span.bezier;
        let weights =
            if bezier.rational { bezier.weights() } else { Coefficients::from_slice(&[1.0]) };
        let mut pending =
            vec![Self { hodograph: bezier.hodograph(), weights, start: 0.0, depth: 0 }];
        while let Some(mut part) = pending.pop() {
            let is_even = part.weights.iter().all(|weight| MAX_SPREAD * weight >= part.heaviest());
            if part.depth == MAX_DEPTH || is_even && settled(&part)? {
                visit(part);
                continue;
            }
            part.depth += 1;
            let mut before =
                Self { hodograph: part.hodograph.clone(), weights: part.weights.clone(), ..part };
            split(&mut before.hodograph, &mut part.hodograph, 0.5);
            split(&mut before.weights, &mut part.weights, 0.5);
            part.start += part.width();
            pending.extend([part, before]);
        }
        Ok(())
    }

    fn width(&self) -> f64 {
        0.5_f64.powi(self.depth)
    }

    fn heaviest(&self) -> f64 {
        self.weights.iter().copied().fold(0.0, f64::max)
    }

    /// Brings `H` and `w` to about unit size, and gives the factor that `H / w²` lost.
    fn normalize(&mut self) -> f64 {
        let size = power_of_two(self.hodograph.iter().map(Vector::amax).fold(0.0, f64::max));
        let weight = power_of_two(self.heaviest());
        self.hodograph.iter_mut().for_each(|vector| *vector /= size);
        self.weights.iter_mut().for_each(|own| *own /= weight);
        size / weight / weight
    }

    /// Tries the ends, and the roots of a polynomial with the sign of the value's derivative.
    fn offer(
        &self,
        local: &Isolated<D>,
        slope: &[f64],
        value: impl Fn(f64) -> f64,
        best: &mut Best,
    ) {
        for t in [0.0].into_iter().chain(roots(slope)).chain([1.0]) {
            let value = value(t);
            if value > best.value {
                *best = Best { u: local.span.range.at(self.start + t * self.width()), value };
            }
        }
    }
}

fn derivative_peak<const D: usize>(local: &Isolated<D>, order: i32, best: &mut Best) -> Result<()> {
    Part::each(
        local,
        |_| Ok(true),
        |mut part| {
            // The derivative of `N / wᵏ` is `(N′ w - k N w′) / wᵏ⁺¹`.
            let (mut scale, per_span) =
                (part.normalize() * local.frame.unit, 1.0 / local.span.range.length());
            let next = |numerator: &Vectors<D>, power: i32| {
                let scaled =
                    |a: &[Vector<D>], b: &[f64]| product(a, b, |vector, factor| vector * factor);
                let mut next = scaled(&derivative::<_, Vectors<D>>(numerator), &part.weights);
                if part.weights.len() > 1 {
                    let mut other =
                        scaled(numerator, &derivative::<_, Coefficients>(&part.weights));
                    // The derivative of a constant has no lower degree.
                    other =
                        if other.len() < next.len() { scaled(&other, &[1.0; 2]) } else { other };
                    next.iter_mut()
                        .zip(other)
                        .for_each(|(sum, term)| *sum -= term * f64::from(power));
                }
                next.into_iter().collect::<Vectors<D>>()
            };
            let mut numerator = part.hodograph.clone();
            for power in 2..=order {
                (numerator, scale) = (next(&numerator, power), scale * per_span / part.width());
            }
            let slope = product(&numerator, &next(&numerator, order + 1), |a, b| a.dot(&b));
            let value = |t| {
                eval(&numerator, t).norm() / eval(&part.weights, t).powi(order + 1)
                    * scale
                    * per_span
            };
            part.offer(local, &slope, value, best);
        },
    )
}

/// The curvature is `|H ∧ H′| w² / |H|³`.
fn curvature_peak<const D: usize>(local: &Isolated<D>, best: &mut Best) -> Result<()> {
    let bezier = &local.span.bezier;
    let offsets = bezier.points().map(|point| point - bezier.start());
    let longest =
        offsets.clone().fold(Vector::<D>::zeros(), |a, b| if b.norm() > a.norm() { b } else { a });
    let axis = direction(&longest).unwrap_or(longest);
    if offsets
        .into_iter()
        .all(|offset| (offset - axis * offset.dot(&axis)).amax() <= 4.0 * local.rounding)
    {
        return Ok(());
    }
    let is_steady = |part: &Part<D>| {
        let noise =
            2.0 * bezier.degree() as f64 * local.rounding * part.heaviest() * part.heaviest();
        let size = part.hodograph.iter().map(Vector::amax).fold(0.0, f64::max);
        let axis = direction(&part.hodograph.iter().sum()).unwrap_or_else(Vector::zeros);
        if size <= noise {
            return Err(Error::Degenerate {
                what: "the curve stops on a bend, so its curvature has no bound; measure a `piece` short of the stop",
            });
        }
        Ok(part.hodograph.iter().all(|vector| MAX_SPREAD * vector.dot(&axis) >= size))
    };
    Part::each(local, is_steady, |mut part| {
        let scale = part.normalize() * part.width() * local.frame.unit;
        let (hodograph, weights) = (&part.hodograph, &part.weights);
        let turning: Vectors<D> = derivative(hodograph);
        let times = |a: &[f64], b: &[f64]| product(a, b, |a, b| a * b);
        let rate = |a: &[f64]| derivative::<_, Coefficients>(a);
        let planes = (0..D).flat_map(|j| (0..j).map(move |i| (i, j)));
        let wedges: Vec<_> = planes
            .map(|(i, j)| product(hodograph, &turning, |a, b| a[i] * b[j] - a[j] * b[i]))
            .collect();
        let square = |components: &mut dyn Iterator<Item = Coefficients>| {
            let squares = components.map(|component| times(&component, &component));
            squares.reduce(|a, b| a.iter().zip(b).map(|(a, b)| a + b).collect()).unwrap_or_default()
        };
        let (bend, speed) = (
            square(&mut wedges.iter().cloned()),
            square(&mut (0..D).map(|axis| component(hodograph, axis))),
        );
        // The derivative of the logarithm of `bend w⁴ / speed³`, times their product.
        let mut slope = times(&times(&rate(&bend), &speed), weights);
        let mut add = |factor: f64, term: Coefficients| {
            slope.iter_mut().zip(term).for_each(|(sum, term)| *sum += factor * term)
        };
        add(-3.0, times(&times(&bend, &rate(&speed)), weights));
        if weights.len() > 1 {
            add(4.0, times(&times(&bend, &speed), &rate(weights)));
        }
        let value = |t| {
            let wedge: f64 = wedges.iter().map(|wedge| eval(wedge, t).powi(2)).sum();
            wedge.sqrt() * eval(weights, t).powi(2) / eval(hodograph, t).norm().powi(3) / scale
        };
        part.offer(local, &slope, value, best);
    })
}
