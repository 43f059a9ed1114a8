//! The options of a surface that passes near points.

use super::scattered;
use crate::basis::Basis;
use crate::fit::MAX_SMOOTHING;
use crate::knots::{Domain, KnotVector};
use crate::limits::{check_count, check_enough, check_length, check_magnitude, collect_points};
use crate::points::Points;
use crate::prelude::*;
use crate::real::{safe_norm, widen};
use crate::surface::Surface;
use crate::surface::construct::{Rows, check_net};

/// A surface that was made from points, and how well it meets them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fit<T: Real, const D: usize> {
    /// The surface.
    pub surface: Surface<T, D>,
    /// The largest distance from a point to the surface's point at its parameters.
    pub max_error: T,
}

/// The options of a surface that passes near points, each of which has its parameters. It minimises
/// the sum of the squared distances from each point to the surface's point there.
///
/// ```
/// use deboor::surface::LeastSquares;
///
/// let sites: Vec<[f64; 2]> = (0..500).map(|i| [0.618, 0.755].map(|step| f64::from(i) * step % 1.0)).collect();
/// let heights = sites.iter().map(|[x, y]| [(x * y).sin()]);
/// let fit = LeastSquares::new([3, 3], [6, 6]).fit_scattered(&sites, heights)?;
/// assert!((fit.surface.eval([0.5, 0.5])?.x - 0.25_f64.sin()).abs() < 1e-4);
/// # Ok::<(), deboor::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct LeastSquares<T: Real> {
    degrees: [usize; 2],
    size: Size<T>,
    smoothing: T,
}

#[derive(Clone, Debug, PartialEq)]
enum Size<T> {
    Counts([usize; 2]),
    Knots([Vec<T>; 2]),
}

impl<T: Real> LeastSquares<T> {
    /// A surface with so many control points in each direction, over the range of the parameters.
    /// Its knots share the lines of a grid evenly, and for scattered points are evenly spaced.
    pub fn new(degrees: [usize; 2], counts: [usize; 2]) -> Self {
        Self { degrees, size: Size::Counts(counts), smoothing: T::zero() }
    }

    /// A surface on two full knot vectors.
    pub fn on_knots(
        degrees: [usize; 2],
        u_knots: impl Into<Vec<T>>,
        v_knots: impl Into<Vec<T>>,
    ) -> Self {
        Self { degrees, size: Size::Knots([u_knots.into(), v_knots.into()]), smoothing: T::zero() }
    }

    /// Damps waves that are shorter than `wavelength`, a fraction of the domain from 0 (no
    /// smoothing) to 100. It needs degrees of at least 2, and bridges gaps in the data.
    ///
    /// A grid is [smoothed as curves are](crate::fit::LeastSquares::smoothing) along each direction.
    /// Scattered points get the thin-plate penalty `(wavelength / 2π)⁴ ∬ |Suu|² + 2 |Suv|² + |Svv|²`
    /// beside their mean squared distance, with the domain scaled to [0, 1]². Either halves a wave
    /// of that length along u or v.
    pub fn smoothing(self, wavelength: T) -> Self {
        Self { smoothing: wavelength, ..self }
    }

    /// The best surface for `rows[i][j]` at `[us[i], vs[j]]`, in linear time.
    ///
    /// # Errors
    /// [`Error::RaggedRow`], and in each direction those of the curve's
    /// [`LeastSquares::fit`](crate::fit::LeastSquares::fit).
    pub fn fit_grid<const D: usize, Kind>(
        &self,
        us: &[T],
        vs: &[T],
        rows: impl IntoIterator<Item = impl Points<T, D, Kind>>,
    ) -> Result<Fit<T, D>> {
        let (rows, sites) = (Rows::grid(rows)?, [us, vs]);
        let counts = match &self.size {
            Size::Counts(counts) => *counts,
            Size::Knots(knots) => knots.each_ref().map(Vec::len),
        };
        check_net([counts[0].max(rows.counts[0]), counts[1]])?;
        let options = [0, 1].map(|side| {
            crate::fit::LeastSquares::new(self.degrees[side])
                .parameters(sites[side])
                .smoothing(self.smoothing)
        });
        let surface = rows.fit(sites, &|side, points| {
            let fit = match &self.size {
                Size::Counts(counts) => options[side].fit(points.iter().copied(), counts[side]),
                Size::Knots(knots) => {
                    options[side].fit_on_knots(points.iter().copied(), &knots[side][..])
                }
            };
            Ok(fit?.curve)
        })?;
        let mut found = rows.items.clone();
        surface.eval_grid_into(us, vs, &mut found)?;
        Ok(Fit { surface, max_error: largest_miss(&found, &rows.items) })
    }

    /// The best surface for `points[i]` at `uvs[i]`. The time is linear in the number of points,
    /// and grows as `m³ n` for `m × n` control points with `m ≤ n`.
    ///
    /// # Errors
    /// - [`Error::Undetermined`] if the points near a control point do not fix it, as beside a gap
    ///   without smoothing.
    /// - [`Error::CountMismatch`] if the lengths differ; [`Error::EmptyDomain`] if all share a
    ///   parameter; [`Error::OutsideDomain`] for one beyond given knots.
    /// - [`Error::Conflict`] for smoothing below degree 2, or [`Error::InvalidArgument`] for its amount.
    /// - [`Error::TooFew`], [`Error::InvalidNumber`] or [`Error::LimitExceeded`].
    pub fn fit_scattered<const D: usize, Kind>(
        &self,
        uvs: &[[T; 2]],
        points: impl Points<T, D, Kind>,
    ) -> Result<Fit<T, D>> {
        let points = collect_points("point", points.into_points())?;
        check_length("pairs of parameters", points.len(), uvs.len())?;
        check_enough("points", 1, points.len())?;
        let smoothing = self.smoothing.wide();
        if !(0.0..=MAX_SMOOTHING).contains(&smoothing) {
            return Err(Error::argument("smoothing", smoothing, "from 0 to 100"));
        }
        if smoothing > 0.0 && self.degrees[0].min(self.degrees[1]) < 2 {
            return Err(Error::Conflict { what: "smoothing needs degrees of at least 2" });
        }
        let surface =
            scattered::fit([self.basis(0, uvs)?, self.basis(1, uvs)?], uvs, &points, smoothing)?;
        let max_error = largest_miss(&surface.eval_many(uvs)?, &points);
        Ok(Fit { surface, max_error })
    }

    /// The basis of one direction, whose domain holds the parameters.
    fn basis(&self, side: usize, uvs: &[[T; 2]]) -> Result<Basis<T>> {
        let (degree, sites) =
            (self.degrees[side], uvs.iter().map(|uv| uv[side]).collect::<Vec<T>>());
        sites
            .iter()
            .enumerate()
            .try_for_each(|(i, &site)| check_magnitude("parameter", Some(i), site))?;
        let basis = match &self.size {
            Size::Knots(knots) => Basis::new(degree, &knots[side][..])?,
            Size::Counts(counts) => {
                check_count("number of control points", counts[0].saturating_mul(counts[1]))?;
                let [start, end] =
                    [T::min, T::max].map(|pick| sites.iter().copied().fold(sites[0], pick));
                let even = KnotVector::clamped(degree, counts[side])?;
                Basis::new(degree, even.remap(even.domain(degree)?, Domain::new(start, end)?)?)?
            }
        };
        basis.domain().check_all(&sites).map(|()| basis)
    }
}

fn largest_miss<T: Real, const D: usize>(found: &[Point<T, D>], given: &[Point<T, D>]) -> T {
    T::of(
        found.iter().zip(given).map(|(a, b)| safe_norm(&(widen(a) - widen(b)))).fold(0.0, f64::max),
    )
}
