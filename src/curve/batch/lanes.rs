//! Moving numbers between slices and SIMD vectors.

use fearless_simd::{Simd, SimdBase, SimdFloatElement};

use crate::numeric::control::Control;
use crate::prelude::*;

/// The widest vector of `T` that the instruction set `S` has.
pub(crate) type Lanes<T, S> = <T as SimdFloatElement>::Native<S>;

/// No instruction set has more lanes than this.
pub(super) const MAX_LANES: usize = 16;

/// Whether kernels are compiled for each low degree. The vectors of x86 before AVX2 are too rare to
/// be worth every user's compile time.
#[inline(always)]
pub(super) const fn is_unrolled<S: Simd>() -> bool {
    size_of::<S::f64s>() > 16 || !cfg!(any(target_arch = "x86", target_arch = "x86_64"))
}

/// The first parameters of a non-empty slice, the last repeated if there are too few.
#[inline(always)]
pub(super) fn load<T: Real, S: Simd>(simd: S, us: &[T]) -> Lanes<T, S> {
    let width = Lanes::<T, S>::LEN;
    if us.len() >= width {
        return Lanes::<T, S>::from_slice(simd, &us[..width]);
    }
    let mut padded = [us[0]; MAX_LANES];
    for lane in 0..width {
        padded[lane] = us[lane.min(us.len() - 1)];
    }
    Lanes::<T, S>::from_slice(simd, &padded[..width])
}

/// Writes one point for each lane, or as many as fit.
#[inline(always)]
pub(crate) fn store<T: Real, S: Simd, const D: usize>(
    coords: [Lanes<T, S>; D],
    out: &mut [Point<T, D>],
) {
    let width = Lanes::<T, S>::LEN;
    if out.len() >= width {
        return store_all::<T, S, D>(coords, &mut out[..width]);
    }
    for (lane, out) in out.iter_mut().enumerate() {
        *out = coords.map(|lanes| lanes.as_slice()[lane]).into();
    }
}

/// With a known count, the compiler turns this into shuffles and whole-vector stores.
#[inline(always)]
pub(super) fn store_all<T: Real, S: Simd, const D: usize>(
    coords: [Lanes<T, S>; D],
    out: &mut [Point<T, D>],
) {
    for (lane, out) in out[..Lanes::<T, S>::LEN].iter_mut().enumerate() {
        for (coordinate, lanes) in out.coords.data.0[0].iter_mut().zip(&coords) {
            *coordinate = lanes.as_slice()[lane];
        }
    }
}

/// One control point in every lane.
#[inline(always)]
pub(super) fn splat<T: Real, S: Simd, const D: usize, const WEIGHTED: bool>(
    simd: S,
    control: &Control<T, D, WEIGHTED>,
) -> Control<Lanes<T, S>, D, WEIGHTED> {
    let mut lanes = Control::filled(Lanes::<T, S>::splat(simd, control.weight));
    for axis in 0..D {
        lanes.coords[axis] = Lanes::<T, S>::splat(simd, control.coords[axis]);
    }
    lanes
}
