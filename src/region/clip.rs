//! The parts of a curve inside or outside a region.

use super::{Location, Region};
use crate::curve::Curve;
use crate::prelude::*;

impl<T: Real> Region<T> {
    /// The parts of `curve` that lie inside the region, outside it or along its boundary, in order.
    ///
    /// Each keeps the curve's parameters, so its domain tells where it came from. Touching the
    /// boundary does not cut a curve, and a closed curve stays cut at its seam; see
    /// [`clip_joined`](Self::clip_joined).
    ///
    /// ```
    /// use deboor::{Curve2, Region, region::{FillRule, Location}};
    ///
    /// let disc = Region::new(&[Curve2::circle([0.0, 0.0], 5.0)?], FillRule::NonZero)?;
    /// let chord = &disc.clip(&Curve2::line([-8.0, 3.0], [8.0, 3.0])?, Location::Inside)?[0];
    /// assert!((chord.domain().start() - 0.25).abs() < 1e-15 && (chord.end().x - 4.0).abs() < 1e-14);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::LimitExceeded`].
    pub fn clip(&self, curve: &Curve<T, 2>, keep: Location) -> Result<Vec<Curve<T, 2>>> {
        let (domain, tolerance) = (curve.domain(), self.tolerance);
        let (mut cuts, mut along) = (vec![domain.start(), domain.end()], Vec::new());
        cuts.extend(
            curve
                .basis()
                .spans()
                .filter(|&span| curve.jumps_before(span))
                .map(|span| curve.knots()[span]),
        );
        for edge in self.edges_near(&curve.control_bounds()) {
            let found =
                curve.intersect_within(edge, T::of((tolerance.wide() / 4.0).max(T::MIN_NORMAL)))?;
            cuts.extend(found.u_parameters());
            along.extend(found.overlaps.iter().map(|overlap| overlap.u));
        }
        cuts.sort_unstable_by(|a, b| a.wide().total_cmp(&b.wide()));
        cuts.dedup();
        // How many overlaps begin at each cut, less those that end there.
        let mut changes = vec![0; cuts.len()];
        for (u, change) in along.into_iter().flat_map(|[from, to]| [(from, 1), (to, -1)]) {
            changes[cuts.partition_point(|&cut| cut < u)] += change;
        }

        // Where each part starts, and its location. A stub within the tolerance goes with its neighbour.
        let (mut parts, mut overlaps) = (Vec::<(T, Location)>::new(), 0);
        for (ends, change) in cuts.windows(2).zip(changes) {
            overlaps += change;
            let is_only = parts.is_empty() && ends[1] == domain.end();
            let length = curve.length_between(ends[0], ends[1], tolerance)?;
            if length > tolerance || is_only {
                let location = if overlaps > 0 {
                    Location::Boundary
                } else {
                    self.side_of(&curve.piece(ends[0], ends[1])?, length)?
                };
                if parts.last().is_none_or(|&(_, last)| last != location) {
                    parts.push((if parts.is_empty() { domain.start() } else { ends[0] }, location));
                }
            }
        }
        let ends = parts.iter().skip(1).map(|&(start, _)| start).chain([domain.end()]);
        let kept = parts.iter().zip(ends).filter(|&(&(_, location), _)| location == keep);
        kept.map(|(&(start, _), end)| curve.piece(start, end)).collect()
    }

    /// As [`clip`](Self::clip), with the two parts that meet at a closed curve's seam as one.
    ///
    /// That one comes last, and its parameters go on rising past the end of the curve's domain.
    ///
    /// ```
    /// use deboor::{Curve2, Region, region::{FillRule, Location}};
    ///
    /// let disc = Region::new(&[Curve2::circle([1.0, 0.0], 1.0)?], FillRule::NonZero)?;
    /// let circle = Curve2::circle([0.0, 0.0], 1.0)?;
    /// assert_eq!(disc.clip(&circle, Location::Inside)?.len(), 2);
    /// assert_eq!(disc.clip_joined(&circle, Location::Inside)?.len(), 1);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`clip`](Self::clip) and [`Curve::piece`].
    pub fn clip_joined(&self, curve: &Curve<T, 2>, keep: Location) -> Result<Vec<Curve<T, 2>>> {
        let mut parts = self.clip(curve, keep)?;
        if let [first, .., last] = &mut parts[..]
            && first.domain().start() == curve.domain().start()
            && last.domain().end() == curve.domain().end()
            && curve.is_closed()
        {
            *last = curve.piece(last.domain().start(), first.domain().end())?;
            parts.remove(0);
        }
        Ok(parts)
    }

    /// Where a curve lies that meets the boundary at its ends at most. It may linger at them, so its
    /// middle is taken by length.
    fn side_of(&self, part: &Curve<T, 2>, length: T) -> Result<Location> {
        let middle = part
            .parameter_at_length(length * T::of(0.5), (length * T::of(0.125)).max(self.tolerance));
        self.locate(&part.eval(middle.unwrap_or(part.domain().at(T::of(0.5))))?)
    }
}
