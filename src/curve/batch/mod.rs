//! Many parameters at a time, across the lanes of SIMD vectors.
//!
//! Parameters that come in a run on one span share its Bernstein form, one in each lane ([`run`]).
//! Others go through the triangular scheme four at a time ([`scatter`]) or, if there are many for
//! each span, through a table of all the spans ([`table`]).
//!
//! The instruction set is chosen at run time, and holds only within the function that `dispatch!`
//! starts: all that the kernels call is `inline(always)`.

mod derivatives;
pub(crate) mod lanes;
pub(crate) mod quad;
mod quotient;
mod run;
mod scatter;
pub(super) mod schedule;
mod table;
#[cfg(test)]
mod tests;

use fearless_simd::{Level, Simd, SimdBase, SimdMask, dispatch};

use self::lanes::Lanes;
use super::Curve;
use crate::knots::Domain;
use crate::limits::{check_count, check_length};
use crate::prelude::*;

/// The name of the instruction set that batches use on this machine, such as `"AVX2"`.
pub fn instruction_set() -> &'static str {
    match dispatch!(best_level(), simd => simd.level()) {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Level::Avx512(_) => "AVX-512",
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Level::Avx2(_) => "AVX2",
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Level::Sse4_2(_) => "SSE4.2",
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Level::Sse2(_) => "SSE2",
        #[cfg(target_arch = "aarch64")]
        Level::Neon(_) => "NEON",
        #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
        Level::WasmSimd128(_) => "SIMD128",
        _ => "scalar",
    }
}

/// What the processor offers or, without `std` to ask it, what the build was compiled for.
#[inline]
pub(crate) fn best_level() -> Level {
    Level::try_detect().unwrap_or(Level::baseline())
}

/// # Evaluation in batches
impl<T: Real, const D: usize> Curve<T, D> {
    /// Writes the point at each parameter into `out`, using the processor's vector instructions.
    ///
    /// The parameters may come in any order; sorted ones are fastest. The points agree with those
    /// of [`eval`](Self::eval) to rounding. A short batch never pays for the whole curve.
    ///
    /// ```
    /// use deboor::{Curve, nalgebra::Point2};
    ///
    /// let arch = Curve::bezier([[0.0, 0.0], [1.0, 2.0], [2.0, 0.0]])?;
    /// let mut points = [Point2::origin(); 3];
    /// arch.eval_into(&[1.0, 0.0, 0.5], &mut points)?;
    /// assert_eq!(points[2], Point2::new(1.0, 1.0));
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::CountMismatch`] if the lengths differ, or [`Error::OutsideDomain`] for the first
    /// bad parameter. `out` is then untouched.
    #[inline]
    pub fn eval_into(&self, us: &[T], out: &mut [Point<T, D>]) -> Result<()> {
        check_length("places for the output", us.len(), out.len())?;
        let level = best_level();
        check_parameters(level, self.domain(), us)?;
        self.fill_points(level, us, out);
        Ok(())
    }

    /// As [`eval_into`](Self::eval_into), into a new vector.
    ///
    /// # Errors
    /// [`Error::OutsideDomain`].
    pub fn eval_many(&self, us: &[T]) -> Result<Vec<Point<T, D>>> {
        let mut points = vec![Point::origin(); us.len()];
        self.eval_into(us, &mut points)?;
        Ok(points)
    }

    /// `count` points evenly spaced in the parameter, both ends included. One point is the start.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`].
    pub fn sample(&self, count: usize) -> Result<Vec<Point<T, D>>> {
        check_count("number of points", count)?;
        let (domain, steps) = (self.domain(), (count.max(2) - 1) as f64);
        let us: Vec<T> = (0..count).map(|i| domain.at(T::of(i as f64 / steps))).collect();
        self.eval_many(&us)
    }
}

/// Checks every parameter, a vector at a time until one is found wanting.
#[inline]
pub(crate) fn check_parameters<T: Real>(level: Level, domain: Domain<T>, us: &[T]) -> Result<()> {
    #[inline(always)]
    fn all_inside<T: Real, S: Simd>(simd: S, domain: Domain<T>, us: &[T]) -> bool {
        let vectors = us.chunks_exact(Lanes::<T, S>::LEN);
        let rest_inside = vectors.remainder().iter().all(|&u| domain.contains(u));
        let mut inside = <Lanes<T, S> as SimdBase<S>>::Mask::splat(simd, rest_inside);
        for vector in vectors {
            let u = Lanes::<T, S>::from_slice(simd, vector);
            inside &= u.simd_ge(domain.start()) & u.simd_le(domain.end());
        }
        inside.all_true()
    }
    if us.len() >= lanes::MAX_LANES && dispatch!(level, simd => all_inside(simd, domain, us)) {
        Ok(())
    } else {
        domain.check_all(us)
    }
}
