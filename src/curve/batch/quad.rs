//! One control point across the four lanes of a vector: up to three coordinates, and the weight.
//!
//! Where neighbouring parameters lie on different spans, this loads each point whole, which is
//! several times quicker than gathering one coordinate of many points. More dimensions than three
//! take a pass for each three.

use fearless_simd::{Simd, SimdBase};

use crate::prelude::*;
use crate::real::Scalar;

pub(crate) type Quad<T, S> = <T as Scalar>::Quad<S>;

/// How many coordinates a quad holds.
pub(crate) const AXES: usize = 3;

/// The coordinates from `first_axis` on, and `last` in the fourth lane.
#[inline(always)]
pub(crate) fn pack<T: Real, S: Simd, const D: usize>(
    simd: S,
    coords: &[T; D],
    first_axis: usize,
    last: T,
) -> Quad<T, S> {
    let mut lanes = [last; 4];
    for (lane, &coordinate) in lanes[..AXES].iter_mut().zip(&coords[first_axis..]) {
        *lane = coordinate;
    }
    Quad::<T, S>::from_slice(simd, &lanes)
}

/// Writes the Cartesian coordinates from `first_axis` on.
#[inline(always)]
pub(crate) fn unpack<T: Real, S: Simd, const D: usize, const WEIGHTED: bool>(
    mut quad: Quad<T, S>,
    first_axis: usize,
    out: &mut Point<T, D>,
) {
    if WEIGHTED {
        quad = quad / quad.as_slice()[AXES];
    }
    for (coordinate, &lane) in
        out.coords.data.0[0][first_axis..].iter_mut().zip(&quad.as_slice()[..AXES])
    {
        *coordinate = lane;
    }
}

/// How many spans are looked up together. A lookup is a chain of loads, each of which may wait for
/// memory; in a loop of their own the chains overlap.
pub(crate) const LOOKUPS: usize = 32;
