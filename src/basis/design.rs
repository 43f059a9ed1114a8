//! The values of a basis at many parameters, as a sparse matrix.

use super::Basis;
use crate::limits::{MAX_ENTRIES, check_limit};
use crate::prelude::*;

/// A sparse matrix with a row for each parameter and a column for each basis function, from
/// [`Basis::design_matrix`]. Its product with the control points is the curve's points.
///
/// It is in compressed sparse row (CSR) form, as sparse solvers take it. Each row stores exactly
/// `degree + 1` consecutive columns, zeros included, so `values` is also a row-major band.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DesignMatrix<T> {
    /// The number of parameters.
    pub row_count: usize,
    /// The number of basis functions.
    pub column_count: usize,
    /// Row `i` has the entries from `row_offsets[i]` up to `row_offsets[i + 1]`.
    pub row_offsets: Vec<usize>,
    /// The column of each entry. They rise within a row.
    pub column_indices: Vec<usize>,
    /// The value of each entry.
    pub values: Vec<T>,
}

/// # Many parameters
impl<T: Real> Basis<T> {
    /// The value of every function at each of `us`, which may come in any order.
    ///
    /// ```
    /// let basis = deboor::basis::Basis::new(1, [0.0, 0.0, 1.0, 2.0, 2.0])?;
    /// let matrix = basis.design_matrix(&[0.25, 1.5])?;
    /// assert_eq!(matrix.row_offsets, [0, 2, 4]);
    /// assert_eq!(matrix.column_indices, [0, 1, 1, 2]);
    /// assert_eq!(matrix.values, [0.75, 0.25, 0.5, 0.5]);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutsideDomain`], or [`Error::LimitExceeded`] for more than 2²⁷ entries.
    pub fn design_matrix(&self, us: &[T]) -> Result<DesignMatrix<T>> {
        let width = self.degree + 1;
        let entries = us.len().saturating_mul(width);
        check_limit("number of matrix entries", entries, MAX_ENTRIES)?;
        self.domain.check_all(us)?;
        let mut column_indices = Vec::with_capacity(entries);
        let mut values = vec![T::zero(); entries];
        for (&u, row) in us.iter().zip(values.chunks_exact_mut(width)) {
            let first = self.design_row(u, row);
            column_indices.extend(first..first + width);
        }
        let row_offsets = (0..=entries).step_by(width).collect();
        let (row_count, column_count) = (us.len(), self.count());
        Ok(DesignMatrix { row_count, column_count, row_offsets, column_indices, values })
    }

    /// Writes the `degree + 1` entries of the row of a `u` of the domain; returns its first column.
    #[inline]
    pub(crate) fn design_row(&self, u: T, row: &mut [T]) -> usize {
        let span = self.span(u);
        super::triangle::<T, T>(self.knots_around(span), [u, T::one()], 0, row);
        span - self.degree
    }
}
