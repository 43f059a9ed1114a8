//! Changing one control point or weight in place.

use core::{iter::StepBy, ops::Range};

use super::Curve;
use crate::knots::Domain;
use crate::limits::{check_coordinates, check_index, check_weight};
use crate::prelude::*;

/// # Changing in place
impl<T: Real, const D: usize> Curve<T, D> {
    /// Moves one control point. On a periodic curve its repeated twin moves too.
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
        let period = if self.is_periodic() { count - self.degree() } else { count };
        Ok((index % period..count).step_by(period))
    }
}
