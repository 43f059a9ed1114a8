//! Curves end to end, and [`chain`], which finds them among the loose pieces of a drawing.
//!
//! ```
//! use deboor::{Curve2, contour::chain};
//!
//! let pieces = [
//!     Curve2::line([0.0, 0.0], [4.0, 0.0])?,
//!     Curve2::line([0.0, 0.0], [0.0, 3.0])?,
//!     Curve2::line([4.0, 0.0], [0.0, 3.0])?,
//! ];
//! let contours = chain(&pieces, 1e-6)?;
//! assert_eq!(contours[0].signed_area()?, 6.0);
//! # Ok::<(), deboor::Error>(())
//! ```

mod chain;
mod duplicates;
pub(crate) mod fillet;
mod graph;
mod loops;
mod nodes;
mod report;
pub(crate) mod weld;

pub use chain::{chain, chain_with_report};
pub use report::{Omission, OpenEnd, Reason, Report, Source};

use crate::bounds::Bounds;
use crate::curve::Curve;
use crate::edit::Transformation;
use crate::limits::{check_enough, check_index, check_positive};
use crate::prelude::*;
use crate::real::{safe_norm, widen};

/// One or more curves, its *edges*, each of which starts where the last one ends, bit for bit.
///
/// Each edge keeps its own degree, weights and parameters. It is clamped, and has no jump.
#[derive(Clone, Debug, PartialEq)]
pub struct Contour<T: Real, const D: usize> {
    edges: Vec<Curve<T, D>>,
}

impl<T: Real, const D: usize> Contour<T, D> {
    /// The contour of curves that are already in order. [`chain`] takes them in any order.
    ///
    /// Gaps are closed as `chain` closes them, that from the last end to the first start too if it
    /// is within the tolerance. A curve is cut at its jumps, which count as gaps.
    ///
    /// # Errors
    /// [`Error::TooFew`] for no curves, [`Error::OutOfTolerance`] for a gap, or
    /// [`Error::InvalidArgument`] for the tolerance.
    pub fn new(curves: &[Curve<T, D>], tolerance: T) -> Result<Self> {
        let tolerance = weld::tolerance(curves, tolerance)?;
        check_enough("curves", 1, curves.len())?;
        let pieces = weld::pieces(curves)?;
        for pair in pieces.windows(2) {
            let index = pair[1].source.index;
            check_gap([&pair[0].curve, &pair[1].curve], index, tolerance)?;
        }
        let edges: Vec<_> = pieces.into_iter().map(|piece| piece.curve.into_owned()).collect();
        let returns = gap(&edges[edges.len() - 1], &edges[0]) <= tolerance;
        let closed = returns && (edges.len() > 1 || !weld::is_speck(&edges[0], tolerance)?);
        weld::weld(edges, closed, tolerance)
    }

    /// The contour of one or more clamped edges without jumps, which meet bit for bit.
    pub(crate) fn from_edges(edges: Vec<Curve<T, D>>) -> Self {
        debug_assert_eq!(check_edges(&edges), Ok(()));
        Self { edges }
    }

    /// As [`from_edges`](Self::from_edges), for edges that may not be so.
    pub(crate) fn checked(edges: Vec<Curve<T, D>>) -> Result<Self> {
        check_edges(&edges).map(|()| Self { edges })
    }

    /// The edges, in order. There is at least one.
    pub fn edges(&self) -> &[Curve<T, D>] {
        &self.edges
    }

    /// Takes the edges without copying.
    pub fn into_edges(self) -> Vec<Curve<T, D>> {
        self.edges
    }

    /// The start of the first edge.
    pub fn start(&self) -> Point<T, D> {
        ends(&self.edges[0])[0]
    }

    /// The end of the last edge.
    pub fn end(&self) -> Point<T, D> {
        ends(&self.edges[self.edges.len() - 1])[1]
    }

    /// Whether it ends where it starts, bit for bit.
    pub fn is_closed(&self) -> bool {
        self.start() == self.end()
    }

    /// The same shape as one curve of the highest degree among the edges.
    ///
    /// A lone edge comes back as it is. Otherwise each span of each edge takes one unit of
    /// parameter, as in [`Curve::from_beziers`].
    ///
    /// # Errors
    /// [`Error::LimitExceeded`].
    pub fn to_curve(&self) -> Result<Curve<T, D>> {
        match &self.edges[..] {
            [edge] => Ok(edge.clone()),
            edges => Curve::from_beziers(edges, T::of(T::MIN_NORMAL)),
        }
    }

    /// The sum of the edges' [`length`](Curve::length)s, within the tolerance in all.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for the tolerance.
    pub fn length(&self, tolerance: T) -> Result<T> {
        let share = check_positive("tolerance", tolerance)? / self.edges.len() as f64;
        let share = T::of(share.max(T::MIN_NORMAL));
        let lengths = self.edges.iter().map(|edge| edge.length(share).map(T::wide));
        lengths.sum::<Result<f64>>().map(T::of)
    }

    /// The smallest box that holds the contour, to rounding.
    pub fn bounds(&self) -> Bounds<T, D> {
        self.edges.iter().fold(Bounds::at(self.start()), |all, edge| all.union(&edge.bounds()))
    }

    /// The same contour, run the other way.
    ///
    /// # Errors
    /// Those of [`Curve::reverse`].
    pub fn reverse(&self) -> Result<Self> {
        self.edges.iter().rev().map(Curve::reverse).collect::<Result<_>>().map(Self::from_edges)
    }

    /// The same closed contour, starting at the parameter `u` of one of its edges.
    ///
    /// Unless `u` is an end of that edge, its two parts become the first edge and the last.
    ///
    /// ```
    /// use deboor::{Curve2, contour::Contour};
    ///
    /// let ring = Contour::new(&[Curve2::circle([0.0, 0.0], 1.0)?], 1e-9)?;
    /// assert_eq!(ring.with_start(0, 0.25)?.start(), [0.0, 1.0].into());
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotClosed`], [`Error::IndexOutOfRange`], and those of [`Curve::split`].
    pub fn with_start(&self, edge: usize, u: T) -> Result<Self> {
        self.check_closed()?;
        check_index("edge", edge, self.edges.len())?;
        let (domain, mut edges) = (self.edges[edge].domain(), self.edges.clone());
        edges.rotate_left(edge);
        if u == domain.end() {
            edges.rotate_left(1);
        } else if u != domain.start() {
            let (before, after) = edges[0].split(u)?;
            edges[0] = after;
            edges.push(before);
        }
        Ok(Self::from_edges(edges))
    }

    /// The image under one of nalgebra's maps.
    ///
    /// # Errors
    /// Those of [`Curve::transform`].
    pub fn transform(&self, map: &impl Transformation<T, D>) -> Result<Self> {
        Self::checked(self.edges.iter().map(|edge| edge.transform(map)).collect::<Result<_>>()?)
    }

    /// The nearest contour in the scalar `U`.
    ///
    /// # Errors
    /// Those of [`Curve::cast`].
    pub fn cast<U: Real>(&self) -> Result<Contour<U, D>> {
        Contour::checked(self.edges.iter().map(Curve::cast).collect::<Result<_>>()?)
    }

    pub(crate) fn check_closed(&self) -> Result<()> {
        let gap = gap(&self.edges[self.edges.len() - 1], &self.edges[0]);
        if self.is_closed() { Ok(()) } else { Err(Error::NotClosed { gap }) }
    }
}

impl<T: Real> Contour<T, 2> {
    /// The area that a closed contour encloses, positive if it runs counterclockwise, to rounding.
    ///
    /// # Errors
    /// [`Error::NotClosed`], [`Error::Overflow`] or [`Error::LimitExceeded`].
    pub fn signed_area(&self) -> Result<T> {
        self.check_closed()?;
        self.to_curve()?.signed_area()
    }
}

/// The start and the end of a clamped curve.
fn ends<T: Real, const D: usize>(edge: &Curve<T, D>) -> [Point<T, D>; 2] {
    let points = edge.control_points();
    [points[0], points[points.len() - 1]]
}

/// The distance from the end of one clamped curve to the start of another.
fn gap<T: Real, const D: usize>(before: &Curve<T, D>, after: &Curve<T, D>) -> f64 {
    safe_norm(&(widen(&ends(after)[0]) - widen(&ends(before)[1])))
}

fn check_gap<T: Real, const D: usize>(
    [before, after]: [&Curve<T, D>; 2],
    index: usize,
    tolerance: f64,
) -> Result<()> {
    match gap(before, after) {
        distance if distance <= tolerance => Ok(()),
        distance => Err(Error::OutOfTolerance {
            what: "gap before curve",
            index,
            distance,
            tolerance,
            remedy: "`contour::chain` puts loose curves in order",
        }),
    }
}

fn check_edges<T: Real, const D: usize>(edges: &[Curve<T, D>]) -> Result<()> {
    check_enough("edges", 1, edges.len())?;
    for (index, edge) in edges.iter().enumerate() {
        if !edge.is_clamped() || edge.basis().spans().any(|span| edge.jumps_before(span)) {
            let expected = "that of a clamped curve without a jump";
            return Err(Error::argument("edge index", index as f64, expected));
        }
        if index > 0 {
            check_gap([&edges[index - 1], edge], index, 0.0)?;
        }
    }
    Ok(())
}
