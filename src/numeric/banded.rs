//! Banded and cyclic banded linear systems, square or overdetermined.
//!
//! Each equation is rotated into an upper triangular band as it arrives (Givens QR). That is
//! backward stable without pivoting, does not square the condition number as the normal equations
//! do, and needs memory only for the unknowns. In a cyclic system the first few unknowns, which the
//! last equations reach again, form a *border*: dense columns that are eliminated after the band.

use crate::limits::{MAX_ENTRIES, check_limit};
use crate::prelude::*;

/// Entries below this are dropped. Fill-in decays geometrically along the band, and would otherwise
/// settle among the subnormal numbers, whose arithmetic is many times slower. It is far below the
/// rounding of equations of about unit size, and its square is still normal.
const NEGLIGIBLE: f64 = 1e-140;

/// The least-squares problem `A x ≈ b`, whose unknowns and targets are vectors of about unit size.
pub(crate) struct BandedSystem<const D: usize> {
    width: usize,
    border: usize,
    /// The triangular factor, the border's rows last. Each row has `width` entries from its
    /// diagonal onwards, and then `border` entries.
    factor: Vec<f64>,
    targets: Vec<Vector<D>>,
    /// The squared length of each column of `A`.
    column_squares: Vec<f64>,
    /// The equation that is being rotated in, laid out as a row of `factor`.
    row: Vec<f64>,
}

impl<const D: usize> BandedSystem<D> {
    /// A system of `count` unknowns, with at most `width` consecutive ones in each equation.
    /// If it is `cyclic`, the first unknown follows the last.
    pub fn new(count: usize, width: usize, cyclic: bool) -> Result<Self> {
        let border = if cyclic { count.min(width - 1) } else { 0 };
        let entries = count.saturating_mul(width + border);
        check_limit("number of matrix entries", entries, MAX_ENTRIES)?;
        Ok(Self {
            width,
            border,
            factor: vec![0.0; entries],
            targets: vec![Vector::zeros(); count],
            column_squares: vec![0.0; count],
            row: vec![0.0; width + border],
        })
    }

    /// Adds the equation `Σ values[k] x[first + k] = target`.
    ///
    /// `first` must not decrease from call to call: that keeps the fill-in inside the band.
    pub fn add(&mut self, first: usize, values: &[f64], mut target: Vector<D>) {
        let (width, border, count) = (self.width, self.border, self.targets.len());
        let (stride, inner) = (width + border, count - border);
        let start = first.saturating_sub(border);
        self.row.fill(0.0);
        for (index, &value) in (first..).zip(values) {
            let column = if index < count { index } else { index % count };
            let slot = if column < border { width + column } else { column - border - start };
            self.row[slot] += value;
            self.column_squares[column] += value * value;
        }

        let (band, edge) = self.row.split_at_mut(width);
        for (offset, position) in (start..inner).take(width).enumerate() {
            let (kept_band, kept_edge) =
                self.factor[position * stride..][..stride].split_at_mut(width);
            if let Some(rotation) = Rotation::eliminate(kept_band, &mut band[offset..]) {
                rotation.apply(kept_edge, edge);
                rotation.apply(self.targets[position].as_mut_slice(), target.as_mut_slice());
            }
        }
        for (offset, position) in (inner..count).enumerate() {
            let kept = &mut self.factor[position * stride..][width + offset..stride];
            if let Some(rotation) = Rotation::eliminate(kept, &mut edge[offset..]) {
                rotation.apply(self.targets[position].as_mut_slice(), target.as_mut_slice());
            }
        }
    }

    /// The unknowns that minimise the sum of the squared residuals.
    ///
    /// A column that is a combination of others, to rounding, gives [`Error::Undetermined`].
    pub fn solve(self) -> Result<Vec<Vector<D>>> {
        let Self { width, border, factor, targets: mut unknowns, column_squares, .. } = self;
        let count = unknowns.len();
        let inner = count - border;
        // What rounding leaves of a dependent column: an error from each rotation of an equation,
        // and a random walk of them along the band.
        let noise = 2.0 * f64::EPSILON * (width as f64 + ComplexField::sqrt(count as f64));
        for (position, row) in factor.chunks_exact(width + border).enumerate().rev() {
            let (band, edge) = row.split_at(width);
            let (index, row) = match position.checked_sub(inner) {
                Some(index) => (index, &edge[index..]),
                None => (position + border, &band[..width.min(inner - position)]),
            };
            let determined = row[0] > noise * ComplexField::sqrt(column_squares[index]);
            if !determined {
                return Err(Error::Undetermined { index });
            }
            let mut rest = unknowns[position] - dot(&row[1..], &unknowns[position + 1..]);
            if position < inner {
                rest -= dot(edge, &unknowns[inner..]);
            }
            unknowns[position] = rest.map(|value| flush(value / row[0]));
        }
        unknowns.rotate_right(border);
        Ok(unknowns)
    }
}

#[derive(Clone, Copy)]
struct Rotation {
    cos: f64,
    sin: f64,
}

impl Rotation {
    /// Rotates two rows so that the first entry of `new` moves into `kept`, unless there is none.
    #[inline]
    fn eliminate(kept: &mut [f64], new: &mut [f64]) -> Option<Self> {
        let (pivot, entry) = (kept[0], new[0]);
        if entry.abs() < NEGLIGIBLE {
            return None;
        }
        kept[0] = ComplexField::sqrt(pivot * pivot + entry * entry);
        let rotation = Self { cos: pivot / kept[0], sin: entry / kept[0] };
        rotation.apply(&mut kept[1..], &mut new[1..]);
        Some(rotation)
    }

    #[inline]
    fn apply(self, kept: &mut [f64], new: &mut [f64]) {
        let Self { cos, sin } = self;
        for (kept, new) in kept.iter_mut().zip(new) {
            (*kept, *new) = (cos * *kept + sin * *new, flush(cos * *new - sin * *kept));
        }
    }
}

#[inline]
fn flush(value: f64) -> f64 {
    if value.abs() < NEGLIGIBLE { 0.0 } else { value }
}

#[inline]
fn dot<const D: usize>(values: &[f64], unknowns: &[Vector<D>]) -> Vector<D> {
    values.iter().zip(unknowns).fold(Vector::zeros(), |sum, (&value, x)| sum + x * value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cyclic_fill_in_never_becomes_subnormal() {
        let count = 20_000;
        let mut system = BandedSystem::<1>::new(count, 3, true).unwrap();
        for first in 0..count {
            system.add(first, &[1.0, 2.1, 1.0], Vector::from([f64::from(first == 0)]));
        }
        assert!(!system.factor.iter().any(|entry| entry.is_subnormal()));
        let x = system.solve().unwrap();
        assert!(!x.iter().any(|unknown| unknown.x.is_subnormal()));
        assert!((x[0].x + 2.1 * x[1].x + x[2].x - 1.0).abs() < 1e-14);
        assert!((x[count - 1].x + 2.1 * x[0].x + x[1].x).abs() < 1e-14);
    }
}
