//! Surfaces from control points.

use super::Surface;
use crate::basis::Basis;
use crate::knots::KnotVector;
use crate::limits::{
    check_coordinates, check_count, check_degree, check_enough, check_length, check_weight,
};
use crate::points::{Owned, Points};
use crate::prelude::*;

/// Points in rows of one length.
pub(super) struct Rows<T: Real, const D: usize> {
    pub items: Vec<Point<T, D>>,
    pub counts: [usize; 2],
}

impl<T: Real, const D: usize> Rows<T, D> {
    /// Collects a user's rows. Ragged and endless ones are refused.
    pub fn collect<Kind>(
        what: &'static str,
        rows: impl IntoIterator<Item = impl Points<T, D, Kind>>,
    ) -> Result<Self> {
        let (rows, mut items, mut counts) = (rows.into_iter(), Vec::new(), [0; 2]);
        check_count("number of rows", rows.size_hint().0)?;
        for (index, row) in rows.enumerate() {
            let (row, before) = (row.into_points(), items.len());
            check_count("number of points", before.saturating_add(row.size_hint().0))?;
            for item in row {
                check_count("number of points", items.len() + 1)?;
                items.push(item);
            }
            let (expected, found) = (counts[1], items.len() - before);
            if index > 0 && found != expected {
                return Err(Error::RaggedRow { what, index, expected, found });
            }
            check_enough(what, 1, found)?;
            counts = [index + 1, found];
        }
        Ok(Self { items, counts })
    }

    pub fn check(&self, what: &'static str) -> Result<()> {
        let mut points = self.items.iter().enumerate();
        points.try_for_each(|(index, point)| check_coordinates(what, Some(index), &point.coords))
    }
}

/// # Construction
///
/// `rows[i][j]` is a control point, with `i` along u. Each row is taken as a curve takes its
/// points, and an error's index counts them row after row.
impl<T: Real, const D: usize> Surface<T, D> {
    /// The B-spline surface with two full knot vectors.
    ///
    /// # Errors
    /// [`Error::RaggedRow`], and for each direction those of [`Curve::new`](crate::Curve::new).
    pub fn new<Kind>(
        degrees: [usize; 2],
        u_knots: impl Into<Vec<T>>,
        v_knots: impl Into<Vec<T>>,
        rows: impl IntoIterator<Item = impl Points<T, D, Kind>>,
    ) -> Result<Self> {
        let rows = Rows::collect("control points", rows)?;
        let basis = |side: usize, knots: Vec<T>| {
            check_degree(degrees[side])?;
            let (what, count) = (["rows", "control points in a row"][side], rows.counts[side]);
            check_enough(what, degrees[side] + 1, count)?;
            check_length(
                ["knots in u", "knots in v"][side],
                count + degrees[side] + 1,
                knots.len(),
            )?;
            Basis::new(degrees[side], knots)
        };
        Self::from_parts([basis(0, u_knots.into())?, basis(1, v_knots.into())?], rows.items, None)
    }

    /// The NURBS surface with one positive weight for each Cartesian point.
    ///
    /// # Errors
    /// Those of [`new`](Self::new) and [`with_weights`](Self::with_weights).
    pub fn rational<Kind>(
        degrees: [usize; 2],
        u_knots: impl Into<Vec<T>>,
        v_knots: impl Into<Vec<T>>,
        rows: impl IntoIterator<Item = impl Points<T, D, Kind>>,
        weight_rows: impl IntoIterator<Item = impl Into<Vec<T>>>,
    ) -> Result<Self> {
        Self::new(degrees, u_knots, v_knots, rows)?.with_weights(weight_rows)
    }

    /// The surface on [0, 1]² with even knots whose corners are those of the net.
    ///
    /// # Errors
    /// [`Error::RaggedRow`], [`Error::InvalidNumber`], and those of [`KnotVector::clamped`].
    pub fn clamped<Kind>(
        degrees: [usize; 2],
        rows: impl IntoIterator<Item = impl Points<T, D, Kind>>,
    ) -> Result<Self> {
        let Rows { items, counts } = Rows::collect("control points", rows)?;
        let basis =
            |i: usize| Basis::from_knots(degrees[i], KnotVector::clamped(degrees[i], counts[i])?);
        Self::from_parts([basis(0)?, basis(1)?], items, None)
    }

    /// The patch on [0, 1]² with four straight borders that is at `corners[i][j]` for `[i, j]`.
    ///
    /// # Errors
    /// [`Error::InvalidNumber`].
    pub fn bilinear(corners: [[impl Into<Point<T, D>>; 2]; 2]) -> Result<Self> {
        Self::clamped::<Owned>([1, 1], corners)
    }

    /// This surface with the given weights, in rows like its control points, in place of any it has.
    ///
    /// # Errors
    /// [`Error::CountMismatch`], [`Error::RaggedRow`] or [`Error::InvalidWeight`].
    pub fn with_weights(self, rows: impl IntoIterator<Item = impl Into<Vec<T>>>) -> Result<Self> {
        let ([count, expected], mut weights) =
            (self.counts(), Vec::with_capacity(self.points.len()));
        for (index, row) in rows.into_iter().take(count + 1).enumerate() {
            let row = row.into();
            if row.len() != expected {
                return Err(Error::RaggedRow {
                    what: "weights",
                    index,
                    expected,
                    found: row.len(),
                });
            }
            weights.extend(row);
        }
        check_length("rows of weights", count, weights.len() / expected)?;
        Self::from_parts(self.bases, self.points, Some(weights))
    }

    /// Checks and assembles bases and as many points and weights as they need.
    pub(super) fn from_parts(
        bases: [Basis<T>; 2],
        points: Vec<Point<T, D>>,
        weights: Option<Vec<T>>,
    ) -> Result<Self> {
        const { assert!(D >= 1, "a surface needs at least one dimension") };
        let mut rows = Rows { items: points, counts: bases.each_ref().map(Basis::count) };
        rows.check("control point")?;
        for (index, &weight) in weights.iter().flatten().enumerate() {
            check_weight(index, weight)?;
        }
        rows.items.shrink_to_fit();
        Ok(Self { bases, points: rows.items, weights })
    }
}

/// Checks the size of a net before it is made.
pub(super) fn check_net([rows, columns]: [usize; 2]) -> Result<()> {
    check_count("number of control points", rows.saturating_mul(columns))
}
