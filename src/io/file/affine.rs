//! The maps that place a shape in its drawing.

use core::ops::Mul;

use nalgebra::SMatrix;

use crate::curve::{Curve, unit_circle};
use crate::prelude::*;

/// The map `x ↦ linear x + translation`. A product applies its right factor first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Affine<const D: usize> {
    pub linear: SMatrix<f64, D, D>,
    pub translation: Vector<D>,
}

impl<const D: usize> Affine<D> {
    pub fn identity() -> Self {
        Self::linear(SMatrix::identity())
    }

    pub fn linear(linear: SMatrix<f64, D, D>) -> Self {
        Self { linear, translation: Vector::zeros() }
    }

    pub fn translation(translation: impl Into<Vector<D>>) -> Self {
        Self { linear: SMatrix::identity(), translation: translation.into() }
    }

    pub fn scale(factors: impl Into<Vector<D>>) -> Self {
        Self::linear(SMatrix::from_diagonal(&factors.into()))
    }

    /// The turn from the x axis toward the y axis.
    pub fn rotation(degrees: f64) -> Self {
        let ([cos, sin], mut linear) = (cos_sin(degrees), SMatrix::identity());
        [linear[(0, 0)], linear[(0, 1)], linear[(1, 0)], linear[(1, 1)]] = [cos, -sin, sin, cos];
        Self::linear(linear)
    }

    /// The image of a curve. The identity keeps every bit, the sign of a zero included.
    pub fn apply(&self, curve: Curve<f64, D>) -> Result<Curve<f64, D>> {
        if *self == Self::identity() {
            Ok(curve)
        } else {
            curve.transform_affine(&self.linear, self.translation)
        }
    }
}

impl Affine<2> {
    /// Whether it flattens the plane into a line or a point.
    #[cfg(feature = "svg")]
    pub fn is_singular(&self) -> bool {
        // Scaled first, or the determinant of a small map would underflow.
        let size = self.linear.amax();
        size == 0.0 || (self.linear / size).determinant() == 0.0
    }

    pub fn inverse(&self) -> Option<Self> {
        let linear = self.linear.try_inverse()?;
        Some(Self { linear, translation: -linear * self.translation })
    }
}

impl<const D: usize> Mul for Affine<D> {
    type Output = Self;

    fn mul(self, first: Self) -> Self {
        let translation = self.linear * first.translation + self.translation;
        Self { linear: self.linear * first.linear, translation }
    }
}

/// The cosine and sine of an angle, exact at right angles.
pub(crate) fn cos_sin(degrees: f64) -> [f64; 2] {
    unit_circle(degrees % 360.0 / 90.0)
}
