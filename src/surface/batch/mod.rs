//! Many parameters at a time, with the processor's vector instructions.
//!
//! As for curves, the instruction set is chosen at run time, and all that a kernel calls is
//! `inline(always)`.

mod grid;
pub(super) mod lattice;
mod scatter;
mod table;

use fearless_simd::dispatch;

use self::lattice::Lattice;
use super::Surface;
use super::eval::Place;
use crate::curve::best_level;
use crate::limits::check_length;
use crate::prelude::*;

/// # Evaluation in batches
///
/// The parameters may come in any order. The results agree with those of single calls to rounding.
impl<T: Real, const D: usize> Surface<T, D> {
    /// Writes the point at `[us[i], vs[j]]` into `out[i * vs.len() + j]`. Sorted parameters are fastest.
    ///
    /// ```
    /// use deboor::{Surface, nalgebra::Point1};
    ///
    /// let ramp = Surface::bilinear([[[0.0], [1.0]], [[10.0], [11.0]]])?;
    /// let mut heights = [Point1::origin(); 4];
    /// ramp.eval_grid_into(&[0.0, 0.5], &[0.25, 1.0], &mut heights)?;
    /// assert_eq!(heights.map(|height| height.x), [0.25, 1.0, 5.25, 6.0]);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::CountMismatch`] for the length of `out`, or [`Error::OutsideDomain`] for the first
    /// bad parameter. `out` is then untouched.
    pub fn eval_grid_into(&self, us: &[T], vs: &[T], out: &mut [Point<T, D>]) -> Result<()> {
        self.check_grid(us, vs, out.len())?;
        if out.is_empty() {
            return Ok(());
        }
        dispatch!(best_level(), simd => grid::points(simd, self, us, vs, out));
        let ends = |side: usize, all: &[T]| -> Vec<usize> {
            (0..all.len()).filter(|&i| !self.bases[side].domain().surrounds(all[i])).collect()
        };
        let columns = ends(1, vs);
        for (i, &j) in ends(0, us).into_iter().flat_map(|i| columns.iter().map(move |j| (i, j))) {
            out[i * vs.len() + j] = self.eval([us[i], vs[j]])?;
        }
        Ok(())
    }

    /// Writes the point at each pair of parameters into `out`.
    ///
    /// # Errors
    /// [`Error::CountMismatch`] if the lengths differ, or [`Error::OutsideDomain`] for the first
    /// bad pair. `out` is then untouched.
    pub fn eval_into(&self, uvs: &[[T; 2]], out: &mut [Point<T, D>]) -> Result<()> {
        check_length("places for the output", uvs.len(), out.len())?;
        let [u, v] = self.domain();
        let inner = |uv: &[T; 2]| u.surrounds(uv[0]) & v.surrounds(uv[1]);
        let all_inner = uvs.iter().fold(true, |all, uv| all & inner(uv));
        let outer =
            || uvs.iter().enumerate().take_while(|_| !all_inner).filter(|(_, uv)| !inner(uv));
        for (index, uv) in outer() {
            u.check(Some(index), uv[0]).and(v.check(Some(index), uv[1]))?;
        }
        if table::pays(self, uvs.len()) {
            dispatch!(best_level(), simd => table::points(simd, self, uvs, out));
        } else {
            dispatch!(best_level(), simd => scatter::points(simd, self, uvs, out));
        }
        outer().try_for_each(|(index, &uv)| self.eval(uv).map(|point| out[index] = point))
    }

    /// As [`eval_into`](Self::eval_into), into a new vector.
    ///
    /// # Errors
    /// [`Error::OutsideDomain`].
    pub fn eval_many(&self, uvs: &[[T; 2]]) -> Result<Vec<Point<T, D>>> {
        let mut points = vec![Point::origin(); uvs.len()];
        self.eval_into(uvs, &mut points)?;
        Ok(points)
    }

    fn check_grid(&self, us: &[T], vs: &[T], places: usize) -> Result<()> {
        check_length("places for the output", us.len().saturating_mul(vs.len()), places)?;
        self.bases[0].domain().check_all(us)?;
        self.bases[1].domain().check_all(vs)
    }
}

impl<T: Real> Surface<T, 3> {
    /// Writes the [`normal`](Self::normal) at `[us[i], vs[j]]` into `out[i * vs.len() + j]`. Where
    /// a whole span has no area, that is the zero vector.
    ///
    /// # Errors
    /// As [`eval_grid_into`](Self::eval_grid_into).
    pub fn normal_grid_into(&self, us: &[T], vs: &[T], out: &mut [SVector<T, 3>]) -> Result<()> {
        self.check_grid(us, vs, out.len())?;
        let places = |side: usize, all: &[T]| -> Vec<Place> {
            all.iter().map(|&at| Place::new(&self.bases[side], at)).collect()
        };
        let (us, vs) = (places(0, us), places(1, vs));
        // A single normal costs about as much as preparing this many control points.
        let singles = if 64 * out.len() < self.points.len() || out.is_empty() {
            (0..out.len()).collect()
        } else {
            Lattice::new(self).normals([&us, &vs], out)
        };
        for index in singles {
            let places = [us[index / vs.len()], vs[index % vs.len()]];
            out[index] = self.normal_on(places).unwrap_or_default().map(T::of);
        }
        Ok(())
    }
}
