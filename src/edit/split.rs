//! Cutting a curve into pieces.

use super::node::Node;
use super::spline::Spline;
use crate::Curve;
use crate::knots::Domain;
use crate::limits::check_count;
use crate::prelude::*;

/// # Splitting
///
/// Pieces are clamped and keep this curve's parameters. Those that meet at a parameter share their
/// point bit for bit, unless the curve jumps there: then each has its own side.
impl<T: Real, const D: usize> Curve<T, D> {
    /// The parts before and after `u`.
    ///
    /// ```
    /// let arch = deboor::Curve::bezier([[0.0, 0.0], [1.0, 2.0], [2.0, 0.0]])?;
    /// let (rise, fall) = arch.split(0.5)?;
    /// assert_eq!(rise.end(), fall.start());
    /// assert_eq!(fall.eval(0.75)?, arch.eval(0.75)?);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutsideDomain`], [`Error::EmptyDomain`] at an end, or [`Error::KnotsTooClose`].
    pub fn split(&self, u: T) -> Result<(Self, Self)> {
        Ok((self.piece(self.domain().start(), u)?, self.piece(u, self.domain().end())?))
    }

    /// The pieces between the parameters `us`, in order along the curve.
    ///
    /// The parameters may come in any order. Repeats and the domain's ends are ignored.
    ///
    /// ```
    /// let pieces = deboor::Curve::line([0.0], [8.0])?.split_many(&[0.5, 1.0, 0.25, 0.5])?;
    /// let ends: Vec<f64> = pieces.iter().map(|piece| piece.end().x).collect();
    /// assert_eq!(ends, [2.0, 4.0, 8.0]);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutsideDomain`], [`Error::KnotsTooClose`] or [`Error::LimitExceeded`].
    pub fn split_many(&self, us: &[T]) -> Result<Vec<Self>> {
        let domain = self.domain();
        domain.check_all(us)?;
        let mut cuts = [&[domain.start()], us, &[domain.end()]].concat();
        cuts.sort_unstable_by(|a, b| a.wide().total_cmp(&b.wide()));
        cuts.dedup();
        check_count(
            "number of control points",
            (cuts.len() - 1).saturating_mul(self.degree() + 1),
        )?;
        cuts.windows(2).map(|cut| self.part(cut[0], cut[1]).into_curve()).collect()
    }

    /// One Bézier curve for each of the [`segments`](Self::segments), with that as its domain.
    ///
    /// ```
    /// let quarters = deboor::Curve2::circle([0.0, 0.0], 1.0)?.to_beziers()?;
    /// assert_eq!(quarters.len(), 4);
    /// assert_eq!(quarters[0].control_points()[1], [1.0, 1.0].into());
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::LimitExceeded`].
    pub fn to_beziers(&self) -> Result<Vec<Self>> {
        self.split_many(&self.segments().map(Domain::start).collect::<Vec<T>>())
    }

    /// The part from `from` to `to`, in time that depends on its own size.
    ///
    /// On a closed curve `from` may be greater than `to`. The piece then runs over the seam, and
    /// its parameters go on rising, to `to + domain().length()`.
    ///
    /// ```
    /// let circle = deboor::Curve2::circle([0.0, 0.0], 1.0)?;
    /// let right = circle.piece(0.75, 0.25)?;
    /// assert_eq!(right.domain().end(), 1.25);
    /// assert_eq!(right.eval(1.0)?, [1.0, 0.0].into());
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutsideDomain`], [`Error::EmptyDomain`] or [`Error::KnotsTooClose`]; over the seam,
    /// [`Error::InvalidNumber`] if a knot grows too large.
    pub fn piece(&self, from: T, to: T) -> Result<Self> {
        let domain = self.domain();
        domain.check(None, from)?;
        domain.check(None, to)?;
        let (leaves, arrives) = (from < domain.end(), domain.start() < to);
        if from < to {
            return self.part(from, to).into_curve();
        }
        if from == to || !(leaves || arrives) || !self.is_closed() {
            return Err(Error::EmptyDomain { start: from.wide(), end: to.wide() });
        }
        if !arrives {
            return self.part(from, domain.end()).into_curve();
        }
        let mut after = self.part(domain.start(), to);
        after.shift::<T>(domain.end().wide())?;
        if leaves {
            self.spliced(self.part(from, domain.end()), after)?.into_curve()
        } else {
            after.into_curve()
        }
    }

    /// The same curve with each end knot standing `degree + 1` times, so that it starts and ends at
    /// its end control points. A periodic curve stays closed, but is no longer periodic.
    ///
    /// ```
    /// let open = deboor::Curve::uniform(2, [[0.0, 0.0], [2.0, 4.0], [4.0, 0.0]])?;
    /// assert_eq!(open.clamp()?.control_points()[0], [1.0, 2.0].into());
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// None arises from a valid curve; the result is checked like any other.
    pub fn clamp(&self) -> Result<Self> {
        let (count, knots) = (self.control_points().len(), self.knots());
        // A polyline passes through its control points, and its outer knots shape nothing.
        if self.degree() == 1 && knots[1] < knots[2] && knots[count - 1] < knots[count] {
            let mut knots = knots.to_vec();
            knots[0] = knots[1];
            knots[count + 1] = knots[count];
            return Self::from_parts(
                1,
                knots,
                self.control_points().to_vec(),
                self.weights().map(<[T]>::to_vec),
            );
        }
        self.clamped_spline().into_curve()
    }

    pub(super) fn clamped_spline(&self) -> Spline<D> {
        let mut spline = self.part(self.domain().start(), self.domain().end());
        self.keep_closed(&mut spline);
        spline
    }

    /// Closes a clamped copy, whose ends the rounding of a periodic curve's knots may have parted.
    pub(super) fn keep_closed(&self, copy: &mut Spline<D>) {
        if self.seam_multiplicity().is_some_and(|seam| seam <= self.degree()) {
            let last = copy.nodes.len() - 1;
            copy.nodes[last] = copy.nodes[0];
        }
    }

    /// The clamped part between two increasing parameters of the domain.
    pub(super) fn part(&self, from: T, to: T) -> Spline<D> {
        let (first, last) = (self.basis().span(from), self.basis().span_left(to));
        let mut part = self.spline_of(first..=last).part(from.wide(), to.wide());
        // Formed from this curve alone, an end does not depend on where the other end is.
        let count = part.nodes.len();
        part.nodes[0] = self.node_on(first, from);
        part.nodes[count - 1] = self.node_ending(last, to);
        part
    }

    /// The last node of a piece that ends at a `u` of `span`: where the next starts, but for a jump.
    pub(super) fn node_ending(&self, span: usize, u: T) -> Node<D> {
        let next = self.basis().span(u);
        self.node_on(if self.breaks_before(next) { span } else { next }, u)
    }
}
