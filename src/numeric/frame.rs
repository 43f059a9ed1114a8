//! Local coordinates in which a model has about unit size.

use crate::bounds::Bounds;
use crate::prelude::*;
use crate::real::{narrow, power_of_two, widen};

/// A local distance beside which the whole model vanishes in rounding.
const FAR: f64 = 1e30;

/// A shift to the middle of a model and a scaling by a power of two, which brings its coordinates
/// within ±2. There, differences keep their digits and products neither overflow nor underflow.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LocalFrame<const D: usize> {
    origin: Vector<D>,
    /// The world's length of one local unit.
    pub unit: f64,
    per_unit: f64,
}

impl<const D: usize> LocalFrame<D> {
    #[inline]
    pub fn around<T: Real>(bounds: &Bounds<T, D>) -> Self {
        let (min, max) = (widen(&bounds.min), widen(&bounds.max));
        let half = (max - min) / 2.0;
        // A model of no size takes its unit from its position, so that tolerances stay in range.
        let unit = power_of_two(half.amax().max(f64::EPSILON * bounds.magnitude()));
        Self { origin: min + half, unit, per_unit: 1.0 / unit }
    }

    /// No point of the model is further than this from the origin, in local units.
    pub fn radius() -> f64 {
        2.0 * ComplexField::sqrt(D as f64)
    }

    #[inline]
    pub fn local<T: Real>(&self, point: &Point<T, D>) -> Vector<D> {
        self.offset(point) * self.per_unit
    }

    /// A point as seen from the frame's origin, in the world's units.
    #[inline]
    pub fn offset<T: Real>(&self, point: &Point<T, D>) -> Vector<D> {
        widen(point) - self.origin
    }

    /// As [`local`](Self::local) for a point at any distance. One too far away for its square to be
    /// formed is drawn in along its direction, which is all that can be told of it from the model.
    #[inline]
    pub fn local_query<T: Real>(&self, point: &Point<T, D>) -> Vector<D> {
        let offset = self.offset(point);
        offset * self.per_unit.min(FAR / offset.amax())
    }

    /// A distance in local units. Anything beyond the whole model is as good as any other.
    #[inline]
    pub fn local_distance(&self, distance: f64) -> f64 {
        (distance * self.per_unit).min(FAR)
    }

    #[inline]
    pub fn global<T: Real>(&self, local: &Vector<D>) -> Point<T, D> {
        narrow(&(local * self.unit + self.origin))
    }
}
