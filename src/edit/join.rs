//! One curve from several that meet end to start.

use super::ends::move_first;
use super::spline::Spline;
use super::thinning::{Capacity, EXACT, Thinning};
use crate::Curve;
use crate::curve::resolution;
use crate::limits::{check_count, check_enough, check_positive, check_weight};
use crate::prelude::*;
use crate::real::safe_norm;

impl<const D: usize> Spline<D> {
    /// Moves the domain to begin at `start`, on knots that the scalar can hold.
    pub fn shift<T: Real>(&mut self, start: f64) -> Result<()> {
        let origin = self.start();
        if origin == start {
            return Ok(());
        }
        let mut previous = [origin, start];
        for (index, knot) in self.knots.iter_mut().enumerate() {
            let value = T::of(start + (*knot - origin)).wide();
            if *knot > previous[0] && value <= previous[1] {
                return Err(Error::KnotsTooClose { index, value });
            }
            (previous, *knot) = ([*knot, value], value);
        }
        Ok(())
    }

    /// Appends a clamped spline of the same degree, whose first point moves to the last of this one.
    /// Returns the index of its first span.
    fn append<T: Real>(&mut self, mut next: Self) -> Result<usize> {
        check_count("number of knots", self.knots.len() + next.nodes.len() - 1)?;
        next.shift::<T>(self.end())?;
        let last = self.nodes[self.nodes.len() - 1];
        next.nodes[0].point = last.point;
        // A common factor of the weights has no effect. If the one that matches them at the joint
        // breaks their limits, both sides keep a control point there, at one place.
        let factor = last.weight / next.nodes[0].weight;
        let shared = next.nodes.iter().all(|n| check_weight(0, T::of(n.weight * factor)).is_ok());
        if shared {
            next.nodes.iter_mut().for_each(|node| node.weight *= factor);
            self.knots.pop();
        }
        let span = self.knots.len() - 1;
        self.knots.extend_from_slice(&next.knots[self.degree + 1..]);
        self.nodes.extend_from_slice(&next.nodes[usize::from(shared)..]);
        self.rational |= next.rational;
        Ok(span)
    }
}

/// Pieces put end to end at one degree, with what their joints have cost.
struct Chain<const D: usize> {
    spline: Spline<D>,
    /// The knots at the joints, in order.
    joints: Vec<f64>,
    /// For each span up to the last that has moved, how far closing a gap has moved it.
    moved: Vec<f64>,
    magnitude: f64,
    tolerance: f64,
}

impl<const D: usize> Chain<D> {
    /// An empty chain, of at least the given degree, that can take the pieces of `curves`.
    fn new<T: Real>(curves: &[&Curve<T, D>], degree: usize, tolerance: T) -> Result<Self> {
        let tolerance = check_positive("tolerance", tolerance)?;
        check_enough("curves", 1, curves.len())?;
        let degree = curves.iter().map(|curve| curve.degree()).fold(degree, usize::max);
        let counts = curves.iter().map(|curve| curve.count_at_degree(degree) - 1);
        check_count("number of control points", counts.fold(1, usize::saturating_add))?;
        let magnitudes = curves.iter().map(|curve| curve.control_bounds().magnitude());
        let magnitude = magnitudes.fold(0.0, f64::max);
        // Both ends at a joint are rounded.
        let tolerance = tolerance.max(2.0 * resolution::<T>(degree, magnitude));
        let spline = Spline::with_capacity(degree, false, 0);
        Ok(Self { spline, joints: Vec::new(), moved: Vec::new(), magnitude, tolerance })
    }

    /// Appends a clamped piece of the curve `index`.
    fn push<T: Real>(&mut self, index: usize, piece: Spline<D>) -> Result<()> {
        let degree = self.spline.degree;
        let mut piece = piece.elevated_to(degree);
        let Some(last) = self.spline.nodes.last() else {
            self.spline = piece;
            return Ok(());
        };
        let (distance, tolerance) =
            (safe_norm(&(piece.nodes[0].point - last.point)), self.tolerance);
        if distance > tolerance {
            return Err(Error::OutOfTolerance {
                what: "gap before curve",
                index,
                distance,
                tolerance,
                remedy: "",
            });
        }
        let rounding = resolution::<T>(degree, self.magnitude);
        let count = move_first(&mut piece.nodes, degree, last.point, rounding);
        self.joints.push(self.spline.end());
        let span = self.spline.append::<T>(piece)?;
        self.moved.resize(span, 0.0);
        self.moved.resize(span + count, distance);
        Ok(())
    }
}

/// # Joining
///
/// The result is clamped, has the highest degree among its parts, and is rational if any is. Where
/// two parts leave a gap within the tolerance, the start of the second moves to the end of the first.
/// A handle that lies on a moved end moves with it, so the direction there stays.
///
/// Each part's weights are scaled to match at its joint. If that would break their limits, they stay
/// as they are, and the joint's knot stands `degree + 1` times with the same point on both sides.
impl<T: Real, const D: usize> Curve<T, D> {
    /// This curve followed by `other`, whose parameters are shifted to go on from this one's.
    ///
    /// The knot at the joint is removed as often as `tolerance` allows. With the gap, that moves
    /// neither part by more than `tolerance`, which is proved.
    ///
    /// ```
    /// use deboor::Curve;
    ///
    /// let line = Curve::line([0.0, 0.0], [2.0, 0.0])?;
    /// let bend = Curve::bezier([[2.0, 0.0], [3.0, 0.0], [3.0, 1.0]])?;
    /// let path = line.join(&bend, 1e-9)?;
    /// assert_eq!(path.eval(1.5)?, bend.eval(0.5)?);
    /// assert_eq!(path.continuity(1.0), Some(1));
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutOfTolerance`] if the ends do not meet, [`Error::InvalidArgument`] for the
    /// tolerance, [`Error::KnotsTooClose`] or [`Error::InvalidNumber`] for a shifted knot, or
    /// [`Error::LimitExceeded`].
    pub fn join(&self, other: &Self, tolerance: T) -> Result<Self> {
        Self::joined(&[self, other], tolerance)
    }

    /// As [`join`](Self::join), for any number of curves in linear time.
    ///
    /// The last end stays where it is; [`close`](Self::close) shuts a loop.
    ///
    /// ```
    /// let curve = deboor::Curve::clamped(2, [[0.0, 0.0], [1.0, 2.0], [3.0, 2.0], [4.0, -1.0]])?;
    /// assert_eq!(deboor::Curve::join_many(&curve.to_beziers()?, 1e-9)?, curve);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::TooFew`] for no curves, and those of [`join`](Self::join).
    pub fn join_many(curves: &[Self], tolerance: T) -> Result<Self> {
        Self::joined(&curves.iter().collect::<Vec<_>>(), tolerance)
    }

    /// The curve whose span from `i` to `i + 1` is the `i`-th Bézier curve, as paths are drawn.
    ///
    /// The pieces may differ in degree and weights, and one of several segments counts as that
    /// many. No knot is removed, so pieces that meet keep their shapes exactly; `tolerance` only
    /// limits the gaps. The degree is at least 1.
    ///
    /// ```
    /// use deboor::Curve;
    ///
    /// let side = Curve::line([0.0, 0.0], [2.0, 0.0])?;
    /// let corner = Curve::conic([2.0, 0.0], [3.0, 0.0], [3.0, 1.0], 0.5)?;
    /// let path = Curve::from_beziers(&[side, corner], 1e-9)?;
    /// assert_eq!(path.knots().as_slice(), [0.0, 0.0, 0.0, 1.0, 1.0, 2.0, 2.0, 2.0]);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`join_many`](Self::join_many). A jump within a piece is a gap like any other.
    pub fn from_beziers(pieces: &[Self], tolerance: T) -> Result<Self> {
        let mut chain = Chain::new(&pieces.iter().collect::<Vec<_>>(), 1, tolerance)?;
        let spans: usize = pieces.iter().map(|piece| piece.basis().spans().count()).sum();
        check_count("number of control points", spans.saturating_mul(chain.spline.degree))?;
        for (index, piece) in pieces.iter().enumerate() {
            for span in piece.basis().spans() {
                let bezier =
                    Spline::bezier(&piece.bezier_nodes(span), piece.is_rational(), 0.0, 1.0);
                chain.push::<T>(index, bezier)?;
            }
        }
        chain.spline.into_curve()
    }

    /// The curve with its end moved onto its start, as a loop of pieces that only nearly meet needs
    /// before it has an area or an inside. No point moves by more than the gap, and a handle that
    /// lies on the end moves with it.
    ///
    /// A curve that is closed already is unchanged. Any other is clamped.
    ///
    /// ```
    /// let nearly = deboor::Curve2::polyline([[0.0, 0.0], [4.0, 0.0], [0.0, 3.0], [1e-6, 0.0]])?;
    /// assert!(nearly.signed_area().is_err());
    /// assert_eq!(nearly.close(1e-3)?.signed_area()?, 6.0);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotClosed`] if the ends are more than `tolerance` apart, or
    /// [`Error::InvalidArgument`] for the tolerance.
    pub fn close(&self, tolerance: T) -> Result<Self> {
        let tolerance = self.tolerance(tolerance)?;
        match self.check_closed() {
            Err(Error::NotClosed { gap }) if gap <= tolerance => {
                self.with_ends(self.start(), self.start())
            }
            outcome => outcome.map(|()| self.clone()),
        }
    }

    fn joined(curves: &[&Self], tolerance: T) -> Result<Self> {
        let mut chain = Chain::new(curves, 0, tolerance)?;
        for (index, curve) in curves.iter().enumerate() {
            chain.push::<T>(index, curve.clamped_spline())?;
        }
        let Chain { spline, joints, moved, magnitude, tolerance } = chain;
        let is_joint = |u: f64| joints.get(joints.partition_point(|&joint| joint < u)) == Some(&u);
        let mut thinning = Thinning::new(spline, moved, Capacity::new::<T>(magnitude), false);
        thinning.run(&|u| if is_joint(u) { 0 } else { usize::MAX }, tolerance);
        thinning.spline.into_curve()
    }

    /// Joins two clamped parts of this curve that are known to meet, as smoothly as is exact.
    pub(super) fn spliced(&self, mut first: Spline<D>, second: Spline<D>) -> Result<Spline<D>> {
        let joint = first.end();
        first.append::<T>(second)?;
        let mut thinning = Thinning::new(first, Vec::new(), self.capacity(), false);
        thinning.run(&|u| if u == joint { 0 } else { usize::MAX }, EXACT * self.resolution());
        Ok(thinning.spline)
    }
}
