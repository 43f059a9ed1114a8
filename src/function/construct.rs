//! Functions from data.

use core::f64::consts::TAU;

use super::{Function, Outside, slopes};
use crate::curve::Curve;
use crate::fit::{Interpolation, LeastSquares, MAX_SMOOTHING, check_rising, returns_to_start};
use crate::limits::{check_enough, check_length, check_magnitude};
use crate::prelude::*;

/// # From data
///
/// Each takes the values `ys` at `xs`, which must rise strictly. Each can give
/// [`Error::CountMismatch`], [`Error::TooFew`], [`Error::UnorderedParameter`],
/// [`Error::InvalidNumber`], [`Error::KnotsTooClose`] and [`Error::Overflow`].
impl<T: Real> Function<T> {
    /// The spline of a degree through the data, with "not-a-knot" ends. Degree 1 joins the points
    /// by lines, and 3 is the usual choice.
    ///
    /// # Errors
    /// Also those of [`Interpolation::fit`].
    pub fn interpolate(degree: usize, xs: &[T], ys: &[T]) -> Result<Self> {
        Self::through(Interpolation::new(degree), xs, ys)
    }

    /// The natural cubic through the data: that which bends least.
    ///
    /// # Errors
    /// As [`interpolate`](Self::interpolate).
    pub fn natural(xs: &[T], ys: &[T]) -> Result<Self> {
        Self::through(Interpolation::new(3).natural(), xs, ys)
    }

    /// The spline through one period of data, whose last value is the first again. It repeats outside.
    ///
    /// # Errors
    /// As [`interpolate`](Self::interpolate), and [`Error::InvalidArgument`] for another last value.
    pub fn periodic(degree: usize, xs: &[T], ys: &[T]) -> Result<Self> {
        if !returns_to_start(&checked(xs, ys)?) {
            let (value, expected) =
                (ys[ys.len() - 1].wide(), "the first again, for the function to be periodic");
            return Err(Error::argument("last value", value, expected));
        }
        Ok(Self::through(Interpolation::new(degree).closed(), xs, ys)?
            .with_outside(Outside::Repeat))
    }

    /// The cubic through the data that is monotone wherever they are, and so never overshoots (PCHIP).
    /// Only its first derivative is continuous.
    ///
    /// # Errors
    /// Those above.
    pub fn pchip(xs: &[T], ys: &[T]) -> Result<Self> {
        Self::hermite(xs, ys, slopes::monotone)
    }

    /// Akima's cubic through the data, which an outlier or a corner disturbs only nearby. Only its
    /// first derivative is continuous.
    ///
    /// # Errors
    /// Those above.
    pub fn akima(xs: &[T], ys: &[T]) -> Result<Self> {
        Self::hermite(xs, ys, |_, chords| slopes::akima(chords))
    }

    /// The cubic that minimises `Σ (yᵢ - f(xᵢ))² + penalty ∫ f″²`: the smoothing spline.
    ///
    /// On data `h` apart it halves waves of the length `2π (penalty × h)^¼`, and damps shorter ones more.
    /// [`LeastSquares`] also takes weights, and fewer knots.
    ///
    /// # Errors
    /// Also [`Error::InvalidArgument`] for a penalty that is negative or not finite.
    pub fn smooth(xs: &[T], ys: &[T], penalty: T) -> Result<Self> {
        let (points, value) = (checked(xs, ys)?, penalty.wide());
        if !(0.0..f64::INFINITY).contains(&value) {
            return Err(Error::argument("penalty", value, "finite, and zero or more"));
        }
        let (first, last) = (xs[0], xs[xs.len() - 1]);
        let length = last.wide() - first.wide();
        let wavelength = TAU * (value / xs.len() as f64).powf(0.25) / length.powf(0.75);
        // Against the data, so little smoothing is below rounding, and could not fix the ends.
        if wavelength * (xs.len() as f64) < f64::EPSILON.powf(0.2) {
            return Self::natural(xs, ys);
        }
        let fit =
            LeastSquares::new(3).parameters(xs).smoothing(T::of(wavelength.min(MAX_SMOOTHING)));
        Self::new(fit.fit_on_knots(points, [&[first; 3], xs, &[last; 3]].concat())?.curve)
    }

    fn through(options: Interpolation<T, 1>, xs: &[T], ys: &[T]) -> Result<Self> {
        Self::new(options.parameters(xs).fit(checked(xs, ys)?)?.curve)
    }

    /// The cubic with the slopes that `rule` makes of the widths and the slopes of the chords.
    fn hermite(xs: &[T], ys: &[T], rule: fn(&[f64], &[f64]) -> Vec<f64>) -> Result<Self> {
        let (points, step) = (checked(xs, ys)?, |pair: &[T]| pair[1].wide() - pair[0].wide());
        let widths: Vec<_> = xs.windows(2).map(step).collect();
        let chords: Vec<_> =
            ys.windows(2).zip(&widths).map(|(pair, width)| step(pair) / width).collect();
        let slopes = if let [chord] = chords[..] { vec![chord; 2] } else { rule(&widths, &chords) };
        Self::new(Curve::hermite(xs, points, slopes.into_iter().map(|slope| [T::of(slope)]))?)
    }
}

/// The values as points.
fn checked<T: Real>(xs: &[T], ys: &[T]) -> Result<Vec<Point<T, 1>>> {
    check_length("values, one for each x", xs.len(), ys.len())?;
    check_enough("values", 2, ys.len())?;
    for (index, (&x, &y)) in xs.iter().zip(ys).enumerate() {
        check_magnitude("x", Some(index), x)?;
        check_magnitude("y", Some(index), y)?;
    }
    check_rising(xs)?;
    Ok(ys.iter().map(|&y| [y].into()).collect())
}
