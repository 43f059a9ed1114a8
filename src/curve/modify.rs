//! Changing a curve in place, locally.

use alloc::collections::BTreeMap;
use core::{iter::StepBy, ops::Range};

use super::Curve;
use crate::knots::Domain;
use crate::limits::{check_coordinates, check_index, check_weight};
use crate::prelude::*;
use crate::real::{narrow, widen};

/// # Changing in place
impl<T: Real, const D: usize> Curve<T, D> {
    /// Moves one control point. On a periodic curve its repeated twin moves too. The two ends of
    /// any other closed curve are separate points; [`move_point`](Self::move_point) drags both.
    ///
    /// ```
    /// let mut ring = deboor::Curve::closed(2, [[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0]])?;
    /// ring.set_control_point(0, [-1.0, -1.0])?;
    /// assert!(ring.is_periodic());
    /// assert_eq!(ring.influence(0)?.len(), 2); // one range on each side of the seam
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::IndexOutOfRange`] or [`Error::InvalidNumber`].
    pub fn set_control_point(&mut self, index: usize, point: impl Into<Point<T, D>>) -> Result<()> {
        let (twins, point) = (self.twins(index)?, point.into());
        check_coordinates("control point", Some(index), &point.coords)?;
        twins.for_each(|twin| self.points[twin] = point);
        Ok(())
    }

    /// Drags the point at `u` to `to`, by the least change of the control points in the sense of
    /// least squares. A closed curve stays closed.
    ///
    /// Where the curve is at a control point, as at a node of an outline, only that point moves. Its
    /// handles stay, also those of a straight side: move them by
    /// [`set_control_point`](Self::set_control_point) to carry them along.
    ///
    /// ```
    /// let mut triangle = deboor::Curve2::polyline([[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 0.0]])?;
    /// triangle.move_point(0.0, [-1.0, 0.0])?;
    /// assert_eq!(triangle.end(), [-1.0, 0.0].into());
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutsideDomain`], [`Error::InvalidNumber`], or [`Error::Overflow`] for a control point.
    pub fn move_point(&mut self, u: T, to: impl Into<Point<T, D>>) -> Result<()> {
        let (to, domain) = (to.into(), self.domain());
        check_coordinates("the point", None, &to.coords)?;
        domain.check(None, u)?;
        let period = self.period();
        // The share of each distinct control point in the point at a parameter, times a factor.
        let add_shares = |shares: &mut BTreeMap<usize, f64>, u: T, factor: f64| {
            let active = self.basis.eval(u)?;
            let terms = (active.first_index()..)
                .zip(active.values())
                .map(|(i, value)| (i % period, value.wide() * self.weight(i).wide()));
            let total: f64 = terms.clone().map(|(_, term)| term).sum();
            terms.for_each(|(index, term)| {
                *shares.entry(index).or_default() += factor * (term / total)
            });
            Ok(())
        };
        let dot = |a: &BTreeMap<usize, f64>, b: &BTreeMap<usize, f64>| -> f64 {
            a.iter().map(|(i, a)| a * b.get(i).unwrap_or(&0.0)).sum()
        };
        let (mut shares, mut gap) = (BTreeMap::new(), BTreeMap::new());
        add_shares(&mut shares, u, 1.0)?;
        if period == self.points.len() && self.is_closed() {
            // The change must have no part along that which would open a gap between the ends.
            add_shares(&mut gap, domain.start(), 1.0)?;
            add_shares(&mut gap, domain.end(), -1.0)?;
            let along = dot(&shares, &gap) / dot(&gap, &gap).max(f64::MIN_POSITIVE);
            gap.iter().for_each(|(&index, term)| *shares.entry(index).or_default() -= along * term);
        }
        let (from, square) = (self.point_at(u), dot(&shares, &shares));
        let mut moved = Vec::new();
        for (&index, share) in shares.iter().filter(|&(_, &share)| share != 0.0) {
            let (old, factor) = (self.points[index], share / square);
            let new = narrow(&(widen(&old) + (widen(&to) - widen(&from)) * factor));
            let new = if factor == 1.0 && old == from { to } else { new };
            check_coordinates("", None, &new.coords)
                .map_err(|_| Error::Overflow { what: "moved control point" })?;
            moved.extend((index..self.points.len()).step_by(period).map(|twin| (twin, new)));
        }
        moved.into_iter().for_each(|(index, point)| self.points[index] = point);
        Ok(())
    }

    /// Changes one weight, and that of its twin on a periodic curve.
    ///
    /// A polynomial curve becomes rational, with its other weights 1.
    ///
    /// # Errors
    /// [`Error::IndexOutOfRange`] or [`Error::InvalidWeight`].
    pub fn set_weight(&mut self, index: usize, weight: T) -> Result<()> {
        let twins = self.twins(index)?;
        check_weight(index, weight)?;
        let weights = self.weights.get_or_insert_with(|| vec![T::one(); self.points.len()]);
        twins.for_each(|twin| weights[twin] = weight);
        Ok(())
    }

    /// The ranges of parameters that change with one control point or its weight, in order.
    ///
    /// There is one as a rule, two across the seam of a periodic curve, and none for a point whose
    /// spans all lie outside the domain.
    ///
    /// # Errors
    /// [`Error::IndexOutOfRange`].
    pub fn influence(&self, index: usize) -> Result<Vec<Domain<T>>> {
        let mut ranges: Vec<Domain<T>> = Vec::new();
        for twin in self.twins(index)? {
            let support = self.basis.support(twin)?;
            let [start, end] = [support.start(), support.end()].map(|u| self.domain().clamp(u));
            match ranges.last_mut() {
                Some(last) if start <= last.end() => *last = Domain::between(last.start(), end),
                _ if start < end => ranges.push(Domain::between(start, end)),
                _ => {}
            }
        }
        Ok(ranges)
    }

    /// The indices at which the control point `index` is stored.
    fn twins(&self, index: usize) -> Result<StepBy<Range<usize>>> {
        let count = self.points.len();
        check_index("control point", index, count)?;
        let period = self.period();
        Ok((index % period..count).step_by(period))
    }

    /// The number of control points before they repeat.
    fn period(&self) -> usize {
        self.points.len() - if self.is_periodic() { self.degree() } else { 0 }
    }
}
