//! Symmetric positive definite band matrices.

use crate::limits::{MAX_ENTRIES, check_limit};
use crate::prelude::*;

/// A pivot that has shrunk to this share of its entry has four digits left.
const LEAST_PIVOT: f64 = 1e-12;

pub(crate) struct SymmetricBand {
    width: usize,
    /// For each row, the `width` entries from its diagonal onwards.
    entries: Vec<f64>,
}

impl SymmetricBand {
    pub fn new(count: usize, width: usize) -> Result<Self> {
        check_limit("number of matrix entries", count.saturating_mul(width), MAX_ENTRIES)?;
        Ok(Self { width, entries: vec![0.0; count * width] })
    }

    /// Adds the outer product of a sparse vector with itself.
    #[inline]
    pub fn add_square(&mut self, vector: &[(usize, f64)]) {
        for &(row, a) in vector {
            for &(column, b) in vector.iter().filter(|entry| entry.0 >= row) {
                self.entries[row * self.width + column - row] += a * b;
            }
        }
    }

    /// Replaces the matrix by `R`, with `RᵀR` the matrix, or tells the first unknown that it leaves free.
    pub fn factor(&mut self) -> core::result::Result<(), usize> {
        let width = self.width;
        let diagonal: Vec<f64> = self.entries.iter().copied().step_by(width).collect();
        for (index, given) in diagonal.into_iter().enumerate() {
            let (row, below) = self.entries[index * width..].split_at_mut(width);
            if !(row[0] > LEAST_PIVOT * given && row[0].is_normal()) {
                return Err(index);
            }
            let scale = 1.0 / ComplexField::sqrt(row[0]);
            row.iter_mut().for_each(|entry| *entry *= scale);
            for (offset, other) in (1..width).zip(below.chunks_exact_mut(width)) {
                let factor = row[offset];
                other
                    .iter_mut()
                    .zip(&row[offset..])
                    .for_each(|(entry, above)| *entry -= factor * above);
            }
        }
        Ok(())
    }

    /// Turns right-hand sides into the solution, once the matrix is factored.
    pub fn solve<const D: usize>(&self, values: &mut [Vector<D>]) {
        let rows = self.entries.chunks_exact(self.width).enumerate();
        for (index, row) in rows.clone() {
            values[index] /= row[0];
            let value = values[index];
            values[index + 1..]
                .iter_mut()
                .zip(&row[1..])
                .for_each(|(later, &entry)| *later -= value * entry);
        }
        for (index, row) in rows.rev() {
            let known: Vector<D> = values[index + 1..]
                .iter()
                .zip(&row[1..])
                .map(|(later, &entry)| later * entry)
                .sum();
            values[index] = (values[index] - known) / row[0];
        }
    }
}
