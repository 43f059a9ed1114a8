//! Approximate equality of curves. It compares their parts, not their shapes.

use approx::{AbsDiffEq, RelativeEq, UlpsEq};

use super::Curve;
use crate::prelude::*;

impl<T: Real, const D: usize> Curve<T, D> {
    /// Whether the two have the same layout, and each knot, coordinate and weight passes `equal`.
    fn parts_match(&self, other: &Self, equal: impl Fn(&T, &T) -> bool) -> bool {
        let all_equal = |a: &[T], b: &[T]| a.iter().zip(b).all(|(a, b)| equal(a, b));
        self.degree() == other.degree()
            && self.points.len() == other.points.len()
            && all_equal(self.knots(), other.knots())
            && self.points.iter().zip(&other.points).enumerate().all(|(index, (a, b))| {
                all_equal(a.coords.as_slice(), b.coords.as_slice())
                    && equal(&self.weight(index), &other.weight(index))
            })
    }
}

impl<T: Real, const D: usize> AbsDiffEq for Curve<T, D> {
    type Epsilon = T;

    fn default_epsilon() -> T {
        T::default_epsilon()
    }

    fn abs_diff_eq(&self, other: &Self, epsilon: T) -> bool {
        self.parts_match(other, |a, b| a.abs_diff_eq(b, epsilon))
    }
}

impl<T: Real, const D: usize> RelativeEq for Curve<T, D> {
    fn default_max_relative() -> T {
        T::default_max_relative()
    }

    fn relative_eq(&self, other: &Self, epsilon: T, max_relative: T) -> bool {
        self.parts_match(other, |a, b| a.relative_eq(b, epsilon, max_relative))
    }
}

impl<T: Real, const D: usize> UlpsEq for Curve<T, D> {
    fn default_max_ulps() -> u32 {
        T::default_max_ulps()
    }

    fn ulps_eq(&self, other: &Self, epsilon: T, max_ulps: u32) -> bool {
        self.parts_match(other, |a, b| a.ulps_eq(b, epsilon, max_ulps))
    }
}
