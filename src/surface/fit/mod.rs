//! Surfaces from data. On a grid, the curve's fits are applied along v and then along u.

mod least_squares;
mod scattered;

pub use least_squares::{Fit, LeastSquares};

use super::construct::Rows;
use super::{Direction, Surface};
use crate::curve::Curve;
use crate::fit::Interpolation;
use crate::limits::{check_enough, check_length};
use crate::points::Points;
use crate::prelude::*;
use crate::real::{safe_norm, widen};

/// # Interpolation
impl<T: Real, const D: usize> Surface<T, D> {
    /// The surface on [0, 1]² through a grid of points, `rows[i][j]` with `i` along u. Its
    /// parameters follow the mean distances between the rows and between the columns.
    ///
    /// # Errors
    /// [`Error::RepeatedPoint`] for a row or column that repeats the one before it, and those of
    /// [`interpolate_at`](Self::interpolate_at).
    pub fn interpolate<Kind>(
        degrees: [usize; 2],
        rows: impl IntoIterator<Item = impl Points<T, D, Kind>>,
    ) -> Result<Self> {
        let rows = Rows::grid(rows)?;
        let [count, width] = rows.counts;
        let us = mean_chords([count, width], |i, j| rows.items[i * width + j])?;
        let vs = mean_chords([width, count], |j, i| rows.items[i * width + j])?;
        Self::interpolated(degrees, [&us, &vs], &rows)
    }

    /// The surface that is at `rows[i][j]` for `[us[i], vs[j]]`, with not-a-knot borders. For
    /// `z = f(x, y)`, see [`HeightField`](super::HeightField).
    ///
    /// # Errors
    /// [`Error::RaggedRow`], and in each direction those of [`Interpolation::fit`].
    pub fn interpolate_at<Kind>(
        degrees: [usize; 2],
        us: &[T],
        vs: &[T],
        rows: impl IntoIterator<Item = impl Points<T, D, Kind>>,
    ) -> Result<Self> {
        Self::interpolated(degrees, [us, vs], &Rows::grid(rows)?)
    }

    fn interpolated(degrees: [usize; 2], sites: [&[T]; 2], rows: &Rows<T, D>) -> Result<Self> {
        let options = [0, 1].map(|side| Interpolation::new(degrees[side]).parameters(sites[side]));
        rows.fit(sites, &|side, points| Ok(options[side].fit(points.iter().copied())?.curve))
    }
}

/// Fits a curve to the points of one line along a side.
type LineFit<'a, T, const D: usize> = &'a dyn Fn(usize, &[Point<T, D>]) -> Result<Curve<T, D>>;

impl<T: Real, const D: usize> Rows<T, D> {
    fn grid<Kind>(rows: impl IntoIterator<Item = impl Points<T, D, Kind>>) -> Result<Self> {
        let rows = Self::collect("points", rows)?;
        check_enough("rows", 2, rows.counts[0])?;
        check_enough("points in a row", 2, rows.counts[1])?;
        rows.check("point").map(|()| rows)
    }

    /// Fits each row, and then each column of their control points.
    fn fit(&self, sites: [&[T]; 2], fit: LineFit<T, D>) -> Result<Surface<T, D>> {
        check_length("parameters in u or x, one for each row", self.counts[0], sites[0].len())?;
        check_length(
            "parameters in v or y, one for each place in a row",
            self.counts[1],
            sites[1].len(),
        )?;
        let rows =
            self.items.chunks(self.counts[1]).map(|row| fit(1, row)).collect::<Result<Vec<_>>>()?;
        let column =
            |j: usize| fit(0, &rows.iter().map(|row| row.control_points()[j]).collect::<Vec<_>>());
        let columns =
            (0..rows[0].control_points().len()).map(column).collect::<Result<Vec<_>>>()?;
        Surface::from_lines(Direction::U, &columns, rows[0].basis().clone())
    }
}

/// A parameter on [0, 1] for each step along some lines, by the sum of their chords up to there.
pub(super) fn mean_chords<T: Real, const D: usize>(
    [steps, lines]: [usize; 2],
    point: impl Fn(usize, usize) -> Point<T, D>,
) -> Result<Vec<T>> {
    let mut sums = vec![0.0; steps];
    for step in 1..steps {
        let chord =
            |line: usize| safe_norm(&(widen(&point(step, line)) - widen(&point(step - 1, line))));
        sums[step] = sums[step - 1] + (0..lines).map(chord).sum::<f64>();
    }
    let sites: Vec<T> =
        sums.iter().map(|sum| T::of(sum / sums[steps - 1].max(f64::MIN_POSITIVE))).collect();
    match (1..steps).find(|&step| sites[step - 1] == sites[step]) {
        Some(index) => Err(Error::RepeatedPoint { index }),
        None => Ok(sites),
    }
}
