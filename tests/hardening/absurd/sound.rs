//! What every result must satisfy, whatever the arguments were.

use deboor::nalgebra::{Point, SMatrix, SVector};
use deboor::{Bounds, Curve, Domain, KnotVector, Real, Result};

pub fn wide<T: Real>(value: T) -> f64 {
    value.to_subset().unwrap()
}

pub trait Sound {
    /// Panics on a number that is not finite, or on a value that its constructor would refuse.
    fn check(&self);
}

/// Checks a scalar. The trait cannot cover every `T: Real` beside its other implementations.
#[track_caller]
pub fn finite<T: Real>(value: T) {
    assert!(value.is_finite(), "{value} in a result");
}

#[track_caller]
pub fn all_finite<T: Real>(values: impl AsRef<[T]>) {
    for &value in values.as_ref() {
        finite(value);
    }
}

/// Checks that parameters lie in the domain of `curve`.
#[track_caller]
pub fn inside<T: Real, const D: usize>(curve: &Curve<T, D>, us: impl AsRef<[T]>) {
    for &u in us.as_ref() {
        assert!(curve.domain().contains(u), "{u:?} is outside {:?}", curve.domain());
    }
}

#[track_caller]
pub fn unit<T: Real, const D: usize>(vector: SVector<T, D>) {
    assert!((wide(vector.norm()) - 1.0).abs() < 1e-5, "{vector:?} is not a unit vector");
}

/// Checks that `point` is within `margin` of the box of the curve's control points, to rounding.
#[track_caller]
pub fn in_hull<T: Real, const D: usize>(curve: &Curve<T, D>, point: &Point<T, D>, margin: T) {
    let hull = curve.control_bounds();
    let outside = wide((point - point.sup(&hull.min).inf(&hull.max)).amax());
    point.check();
    assert!(outside <= wide(margin) + rounding(curve), "{point:?} is outside {hull:?}");
}

/// The promised bound on the error of a coordinate. It stops shrinking with the curve where the
/// product of a coordinate and a weight underflows.
pub fn rounding<T: Real, const D: usize>(curve: &Curve<T, D>) -> f64 {
    let normal = if size_of::<T>() == 4 { f32::MIN_POSITIVE.into() } else { f64::MIN_POSITIVE };
    let lightest = curve.weights().unwrap_or(&[]).iter().fold(1.0, |least, &w| wide(w).min(least));
    let sizes = curve.control_points().iter().map(|point| wide(point.coords.amax()));
    let magnitude = sizes.fold(normal / lightest, f64::max);
    8.0 * (curve.degree() + 1) as f64 * wide(T::default_epsilon()) * magnitude
}

/// The distance between two points, whose square may be out of range.
pub fn gap<T: Real, const D: usize>(a: &Point<T, D>, b: &Point<T, D>) -> f64 {
    (0..D).fold(0.0, |sum, axis| f64::hypot(sum, wide(a[axis]) - wide(b[axis])))
}

macro_rules! always_sound {
    ($($type:ty),*) => { $(impl Sound for $type { fn check(&self) {} })* };
}
always_sound!((), bool, usize, isize, deboor::intersect::Location);

impl<X: Sound> Sound for Result<X> {
    fn check(&self) {
        match self {
            Ok(value) => value.check(),
            Err(error) => assert!(!error.to_string().is_empty()),
        }
    }
}

impl<X: Sound> Sound for Option<X> {
    fn check(&self) {
        self.iter().for_each(X::check);
    }
}

impl<X: Sound> Sound for Vec<X> {
    fn check(&self) {
        self.iter().for_each(X::check);
    }
}

impl<X: Sound, const N: usize> Sound for [X; N] {
    fn check(&self) {
        self.iter().for_each(X::check);
    }
}

impl<X: Sound, Y: Sound> Sound for (X, Y) {
    fn check(&self) {
        self.0.check();
        self.1.check();
    }
}

impl<T: Real, const R: usize, const C: usize> Sound for SMatrix<T, R, C> {
    fn check(&self) {
        all_finite(self.as_slice());
    }
}

impl<T: Real, const D: usize> Sound for Point<T, D> {
    fn check(&self) {
        self.coords.check();
    }
}

impl<T: Real, const D: usize> Sound for Bounds<T, D> {
    fn check(&self) {
        [self.min, self.max].check();
        assert!(self.min <= self.max, "{self:?} is inside out");
    }
}

impl<T: Real> Sound for Domain<T> {
    fn check(&self) {
        Domain::new(self.start(), self.end()).expect("an invalid domain");
    }
}

impl<T: Real> Sound for KnotVector<T> {
    fn check(&self) {
        KnotVector::new(self).expect("invalid knots");
    }
}

impl<T: Real, const D: usize> Sound for Curve<T, D> {
    fn check(&self) {
        let points = self.control_points().iter().copied();
        let rebuilt = Curve::new(self.degree(), self.knots(), points).expect("an invalid curve");
        if let Some(weights) = self.weights() {
            rebuilt.with_weights(weights).expect("invalid weights");
        }
    }
}
