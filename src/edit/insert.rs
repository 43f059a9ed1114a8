//! Knot insertion.

use super::spline::Spline;
use crate::Curve;
use crate::limits::check_count;
use crate::numeric::control::{Mix, Ratio};
use crate::prelude::*;

impl<const D: usize> Spline<D> {
    /// The spline with sorted knots of the domain inserted.
    pub fn refined(&self, inserted: &[f64]) -> Self {
        let count = self.nodes.len() + inserted.len();
        let mut fine = Self::with_capacity(self.degree, self.rational, count);
        self.refine_into(inserted, &mut fine);
        fine
    }

    /// Boehm's rule, overwriting `fine`, which has the same degree. The spline is copied only as far
    /// as the span of the next knot, so each insertion is at the copy's end and moves nothing else.
    pub fn refine_into(&self, inserted: &[f64], fine: &mut Self) {
        let (degree, count) = (self.degree, self.nodes.len());
        fine.nodes.clear();
        fine.knots.clear();
        fine.knots.extend_from_slice(&self.knots[..=degree]);
        let mut copied = 0;
        for &u in inserted {
            let passed = self.knots[copied..count].iter().take_while(|&&knot| knot <= u).count();
            fine.copy_from(self, copied, copied + passed);
            copied += passed;
            let span = fine.nodes.len() - 1;
            fine.nodes.push(fine.nodes[span]);
            for i in (span + 1 - degree..=span).rev() {
                let ratio = Ratio::new(fine.knots[i], u, fine.knots[i + degree]);
                fine.nodes[i] = fine.nodes[i - 1].mix(fine.nodes[i], ratio);
            }
            fine.knots.insert(span + 1, u);
        }
        fine.copy_from(self, copied, count);
    }
}

/// # Knot insertion
///
/// The curve keeps its shape and its parameters, and gains a control point for each knot. A
/// periodic curve stays periodic; its two ends are then one knot, which either of them names.
impl<T: Real, const D: usize> Curve<T, D> {
    /// The same curve with the knot `u` standing `times` more often. It may be an end of the domain.
    ///
    /// ```
    /// let arch = deboor::Curve::bezier([[0.0, 0.0], [2.0, 4.0], [4.0, 0.0]])?;
    /// let finer = arch.insert_knot(0.5, 1)?;
    /// assert_eq!(finer.control_points()[1..3], [[1.0, 2.0].into(), [3.0, 2.0].into()]);
    /// assert_eq!(finer.eval(0.25)?, arch.eval(0.25)?);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutsideDomain`], [`Error::KnotMultiplicity`] if the knot would stand more than
    /// `degree + 1` times, [`Error::KnotsTooClose`] or [`Error::LimitExceeded`].
    pub fn insert_knot(&self, u: T, times: usize) -> Result<Self> {
        self.domain().check(None, u)?;
        self.check_room(u, times, self.seam_multiplicity())?;
        self.insert_knots(&vec![u; times])
    }

    /// The same curve with all of `knots` inserted in one pass. They may repeat and come in any order.
    ///
    /// ```
    /// let line = deboor::Curve::line([0.0], [8.0])?.insert_knots(&[0.75, 0.25])?;
    /// assert_eq!(line.control_points(), [[0.0], [2.0], [6.0], [8.0]].map(Into::into));
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`insert_knot`](Self::insert_knot).
    pub fn insert_knots(&self, knots: &[T]) -> Result<Self> {
        let (domain, seam) = (self.domain(), self.seam_multiplicity());
        check_count("number of knots", self.knots().len().saturating_add(knots.len()))?;
        domain.check_all(knots)?;
        let named = |&u: &T| if seam.is_some() && u == domain.start() { domain.end() } else { u };
        let mut sorted: Vec<f64> = knots.iter().map(|u| named(u).wide()).collect();
        sorted.sort_unstable_by(f64::total_cmp);
        for run in sorted.chunk_by(|a, b| a == b) {
            self.check_room(T::of(run[0]), run.len(), seam)?;
        }
        let spline = self.spline();
        let unrepeated =
            |&u: &f64| spline.knots[2 * spline.degree] < u && u < spline.knots[spline.period()];
        if seam.is_none() || sorted.iter().all(unrepeated) {
            spline.refined(&sorted).into_curve()
        } else {
            spline.refined_around(&sorted).into_curve()
        }
    }

    /// Checks that the knot `u` can stand `times` more often.
    fn check_room(&self, u: T, times: usize, seam: Option<usize>) -> Result<()> {
        let (knots, domain, limit) = (self.knots(), self.domain(), self.degree() + 1);
        let seam = seam.filter(|_| u == domain.start() || u == domain.end());
        let standing = seam.unwrap_or_else(|| {
            knots[..knots.count_up_to(u)].iter().rev().take_while(|&&knot| knot == u).count()
        });
        let multiplicity = standing.saturating_add(times);
        if multiplicity <= limit {
            return Ok(());
        }
        let (index, value) = (knots.count_below(u), u.wide());
        Err(Error::KnotMultiplicity { index, value, multiplicity, limit })
    }
}
