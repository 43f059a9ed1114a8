//! Degree elevation, after Prautzsch.
//!
//! The blossom of degree `p + 1` is the mean of the `p + 1` blossoms of degree `p` that each leave
//! out one argument. Leaving every `(p + 1)`-th knot out of the elevated vector leaves one out for
//! every control point at once, and gives a refinement of the old vector. So the new control points
//! are means of those of `p + 1` refinements, and nothing is ever extrapolated.

use core::iter;

use super::spline::Spline;
use crate::Curve;
use crate::limits::{check_count, check_degree};
use crate::numeric::control::{Mix, Ratio};
use crate::prelude::*;

impl<const D: usize> Spline<D> {
    /// A clamped spline at a degree that is no lower.
    pub fn elevated_to(self, degree: usize) -> Self {
        (self.degree..degree).fold(self, |spline, _| spline.elevated_once())
    }

    /// A periodic spline at a degree that is no lower, in standard form.
    pub fn elevated_around(&self, degree: usize) -> Self {
        let unrolled = self.unrolled(self.margin());
        let (from, to) = (unrolled.start(), unrolled.end());
        let elevated = unrolled.part(from, to).elevated_to(degree);
        let [start, end] = [self.start(), self.end()].map(|u| elevated.count_up_to(u) - 1);
        elevated.rolled(start, end - start)
    }

    fn elevated_once(&self) -> Self {
        let (order, runs) = (self.degree + 1, || self.knots.chunk_by(|a, b| a == b));
        let mut knots = Vec::with_capacity(self.knots.len() + runs().count());
        runs().for_each(|run| knots.extend(iter::repeat_n(run[0], run.len() + 1)));
        let mut nodes = vec![self.nodes[0]; knots.len() - order - 1];
        let mut inserted = Vec::new();
        let mut refined = Self::with_capacity(self.degree, self.rational, nodes.len());
        for residue in 0..order {
            // The knots from the index `residue` on, at steps of `order`, are left out.
            let (mut omitted, mut passed) = (residue, 0);
            inserted.clear();
            for run in runs() {
                passed += run.len() + 1;
                if omitted >= passed {
                    inserted.push(run[0]);
                }
                while omitted < passed {
                    omitted += order;
                }
            }
            self.refine_into(&inserted, &mut refined);
            let share = Ratio::new(0.0, 1.0, residue as f64 + 1.0);
            let (mut omitted, mut source) = (if residue == 0 { order } else { residue }, 0);
            for (node, leaving) in nodes.iter_mut().zip(1..) {
                *node = node.mix(refined.nodes[source], share);
                // Trading one omitted knot for the next changes no argument, but may cross a jump.
                let traded = leaving == omitted;
                omitted += if traded { order } else { 0 };
                source += usize::from(!traded || knots[leaving] == knots[leaving + order]);
            }
        }
        Self { degree: order, knots, nodes, rational: self.rational }
    }
}

/// # Degree elevation
impl<T: Real, const D: usize> Curve<T, D> {
    /// The same curve with a degree higher `by` some steps, and each knot that much more often.
    ///
    /// A periodic curve stays periodic. Any other is clamped, unless `by` is 0.
    ///
    /// ```
    /// let cubic = deboor::Curve::bezier([[0.0, 0.0], [3.0, 6.0], [6.0, 0.0]])?.elevate_degree(1)?;
    /// assert_eq!(cubic.control_points()[1..3], [[2.0, 4.0].into(), [4.0, 4.0].into()]);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::LimitExceeded`] for a degree above 64, or for too many control points.
    pub fn elevate_degree(&self, by: usize) -> Result<Self> {
        let degree = self.degree().saturating_add(by);
        check_degree(degree)?;
        check_count("number of control points", self.count_at_degree(degree))?;
        match self.seam_multiplicity() {
            _ if by == 0 => Ok(self.clone()),
            Some(_) => self.spline().elevated_around(degree).into_curve(),
            None => self.clamped_spline().elevated_to(degree).into_curve(),
        }
    }

    /// The most control points that this curve has when elevated to a valid `degree`.
    pub(super) fn count_at_degree(&self, degree: usize) -> usize {
        self.control_points().len() + (degree - self.degree()) * self.basis().spans().count()
    }
}
