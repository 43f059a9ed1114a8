//! The scalar type.

use crate::prelude::*;

/// The scalar of a curve: `f32` or `f64`. No other type can implement it.
#[diagnostic::on_unimplemented(
    message = "a curve's numbers are `f32` or `f64`, not `{Self}`",
    note = "write `1.0` for `1`"
)]
pub trait Real: RealField + Copy + sealed::Scalar {}

impl Real for f32 {}
impl Real for f64 {}

pub(crate) use sealed::Scalar;

mod sealed {
    use fearless_simd::{Simd, SimdFloat, SimdFloatElement, f32x4, f64x4};

    /// What the crate needs of a scalar beyond arithmetic. None of it is public interface.
    pub trait Scalar: SimdFloatElement {
        /// The gap between 1 and the next number.
        #[doc(hidden)]
        const PRECISION: f64;
        /// The largest coordinate or knot, and the reciprocal of the smallest gap between knots.
        #[doc(hidden)]
        const MAX_MAGNITUDE: f64;
        /// The largest weight, and the reciprocal of the smallest.
        #[doc(hidden)]
        const MAX_WEIGHT: f64;
        /// The smallest number that has full precision.
        #[doc(hidden)]
        const MIN_NORMAL: f64;

        /// A vector of four of them.
        #[doc(hidden)]
        type Quad<S: Simd>: SimdFloat<S, Element = Self>;

        /// The nearest scalar.
        #[doc(hidden)]
        fn of(value: f64) -> Self;
        /// The same number in working precision.
        #[doc(hidden)]
        fn wide(self) -> f64;
    }

    // The limits keep weight × coordinate finite in the scalar itself, with 2³⁰ to spare for sums.
    macro_rules! scalar {
        ($type:ty, $quad:ident, $magnitude:expr, $weight:expr) => {
            impl Scalar for $type {
                type Quad<S: Simd> = $quad<S>;

                const PRECISION: f64 = <$type>::EPSILON as f64;
                const MAX_MAGNITUDE: f64 = $magnitude as f64;
                const MAX_WEIGHT: f64 = $weight as f64;
                const MIN_NORMAL: f64 = <$type>::MIN_POSITIVE as f64;

                #[inline(always)]
                fn of(value: f64) -> Self {
                    value as $type
                }

                #[inline(always)]
                fn wide(self) -> f64 {
                    self as f64
                }
            }
        };
    }
    scalar!(f32, f32x4, 1e20_f32, 1e9_f32);
    scalar!(f64, f64x4, 1e150_f64, 1e50_f64);
}

/// A point in working precision.
#[inline]
pub(crate) fn widen<T: Real, const D: usize>(point: &Point<T, D>) -> Vector<D> {
    point.coords.map(T::wide)
}

/// The nearest point of the curve's scalar.
#[inline]
pub(crate) fn narrow<T: Real, const D: usize>(vector: &Vector<D>) -> Point<T, D> {
    vector.map(T::of).into()
}

/// The larger of two numbers that are not NaN. Unlike `f64::max`, it is one instruction.
#[inline(always)]
pub(crate) fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// The smaller of two numbers that are not NaN.
#[inline(always)]
pub(crate) fn smaller(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// The power of two at or below a positive `value`. Scaling by it is exact.
#[inline]
pub(crate) fn power_of_two(value: f64) -> f64 {
    const EXPONENT_BITS: u64 = 0x7ff << 52;
    f64::from_bits(value.to_bits() & EXPONENT_BITS).max(f64::MIN_POSITIVE)
}

/// The length of a vector, also where its square would overflow or underflow.
#[inline]
pub(crate) fn safe_norm<const D: usize>(vector: &Vector<D>) -> f64 {
    let unit = power_of_two(vector.amax());
    ComplexField::sqrt((vector / unit).norm_squared()) * unit
}

/// The unit vector along a finite `vector` of any size, unless it is zero.
#[inline]
pub(crate) fn direction<const D: usize>(vector: &Vector<D>) -> Option<Vector<D>> {
    (vector / power_of_two(vector.amax())).try_normalize(0.0)
}
