//! Control points as the algorithms see them: things to interpolate between.
//!
//! Everything here is generic over the number, so one routine serves a scalar and a SIMD vector.
//! Vector code keeps its instruction set only while it is inlined, hence `inline(always)` and
//! plain loops in place of iterator adapters.

use core::ops::{Add, Div, Mul, Sub};

use crate::prelude::*;

/// A scalar, or a vector of scalars that is worked on lane by lane.
pub(crate) trait Number:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
}

impl<N> Number for N where
    N: Copy + Add<Output = N> + Sub<Output = N> + Mul<Output = N> + Div<Output = N>
{
}

/// A place between two values: the fractions of the way that lie behind it and ahead of it.
///
/// Each is formed directly, never as one minus the other, so that a small fraction keeps its
/// digits when a large weight multiplies it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ratio<N> {
    pub behind: N,
    pub ahead: N,
}

impl<N: Number> Ratio<N> {
    /// The place of `at` on the way from `from` to `to`.
    #[inline(always)]
    pub fn new(from: N, at: N, to: N) -> Self {
        let width = to - from;
        Self { behind: (at - from) / width, ahead: (to - at) / width }
    }
}

/// A value that can be interpolated.
pub(crate) trait Mix<N>: Copy {
    /// The value at `ratio` on the way to `other`; exactly `self` where nothing lies behind.
    fn mix(self, other: Self, ratio: Ratio<N>) -> Self;
}

impl<N: Number> Mix<N> for N {
    #[inline(always)]
    fn mix(self, other: N, ratio: Ratio<N>) -> N {
        self * ratio.ahead + other * ratio.behind
    }
}

impl<const D: usize> Mix<f64> for Vector<D> {
    #[inline(always)]
    fn mix(self, other: Self, ratio: Ratio<f64>) -> Self {
        self * ratio.ahead + other * ratio.behind
    }
}

/// A control point. If `WEIGHTED`, it is homogeneous: `coords` are multiplied by `weight`.
/// Otherwise `weight` is never read, and costs nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub(crate) struct Control<N, const D: usize, const WEIGHTED: bool = true> {
    pub coords: [N; D],
    pub weight: N,
}

impl<N: Number, const D: usize, const WEIGHTED: bool> Control<N, D, WEIGHTED> {
    /// The control point at Cartesian `coords`.
    #[inline(always)]
    pub fn new(mut coords: [N; D], weight: N) -> Self {
        if WEIGHTED {
            for coordinate in &mut coords {
                *coordinate = *coordinate * weight;
            }
        }
        Self { coords, weight }
    }

    /// `value` in every component.
    #[inline(always)]
    pub fn filled(value: N) -> Self {
        Self { coords: [value; D], weight: value }
    }

    /// The Cartesian coordinates.
    #[inline(always)]
    pub fn project(mut self) -> [N; D] {
        if WEIGHTED {
            for coordinate in &mut self.coords {
                *coordinate = *coordinate / self.weight;
            }
        }
        self.coords
    }

    /// Combines each component with the same one of `other`.
    #[inline(always)]
    pub fn zip(mut self, other: Self, combine: impl Fn(N, N) -> N) -> Self {
        for axis in 0..D {
            self.coords[axis] = combine(self.coords[axis], other.coords[axis]);
        }
        if WEIGHTED {
            self.weight = combine(self.weight, other.weight);
        }
        self
    }
}

impl<N: Number, const D: usize, const WEIGHTED: bool> Mix<N> for Control<N, D, WEIGHTED> {
    #[inline(always)]
    fn mix(self, other: Self, ratio: Ratio<N>) -> Self {
        // Without weights one fraction is enough, and equal coordinates stay exactly equal.
        if WEIGHTED {
            self * ratio.ahead + other * ratio.behind
        } else {
            self + (other - self) * ratio.behind
        }
    }
}

impl<N: Number, const D: usize, const WEIGHTED: bool> Add for Control<N, D, WEIGHTED> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.zip(
            other,
            #[inline(always)]
            |a, b| a + b,
        )
    }
}

impl<N: Number, const D: usize, const WEIGHTED: bool> Sub for Control<N, D, WEIGHTED> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.zip(
            other,
            #[inline(always)]
            |a, b| a - b,
        )
    }
}

impl<N: Number, const D: usize, const WEIGHTED: bool> Mul<N> for Control<N, D, WEIGHTED> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: N) -> Self {
        self.zip(
            Self::filled(factor),
            #[inline(always)]
            |a, b| a * b,
        )
    }
}

impl<const D: usize> Control<f64, D> {
    /// The Cartesian point.
    #[inline]
    pub fn point(self) -> Vector<D> {
        self.project().into()
    }
}
