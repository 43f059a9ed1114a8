//! The parallel curve.

use super::edge::Edge;
use super::path::{Path, between_jumps};
use super::raw::Swallowtails;
use super::scale::Scale;
use super::style::Join;
use super::walk::Walk;
use crate::curve::Curve;
use crate::fit::follow::Row;
use crate::prelude::*;

/// # Offsets
impl<T: Real> Curve<T, 2> {
    /// The parallel curve at `distance` on the left; on the right if that is negative. The left
    /// of a region's contour is its inside, so this sign is not that of [`Region::offset`](crate::Region::offset).
    ///
    /// Nothing is trimmed: where this curve bends more tightly than the distance, the result has
    /// cusps and runs backwards. It goes around each corner and cusp in an arc. For an outline
    /// without loops, use [`Region::offset`](crate::Region::offset) or a [`Stroke`](super::Stroke).
    ///
    /// Lines give lines and arcs give arcs, exactly. The rest becomes cubics, each within
    /// `tolerance` of the other by a close estimate. The span from `i` to `i + 1` is the `i`-th.
    ///
    /// ```
    /// let inner = deboor::Curve2::circle([0.0, 0.0], 5.0)?.offset(2.0, 1e-3)?;
    /// assert!((inner.eval(0.7)?.coords.norm() - 3.0).abs() < 1e-14);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for the tolerance, [`Error::InvalidNumber`] for the distance or a
    /// result beyond the limits, [`Error::LimitExceeded`], or [`Error::Degenerate`] if the curve,
    /// or a part between jumps, stands still.
    pub fn offset(&self, distance: T, tolerance: T) -> Result<Self> {
        let scale = Scale::new([self].into_iter(), distance, tolerance)?;
        if scale.distance <= scale.precision.rounding {
            return Ok(self.clone());
        }
        let mut parallels = Vec::new();
        for part in between_jumps(self)? {
            let closed = part.is_closed();
            let path = Path::new(&[part], closed, &scale.frame);
            parallels.push((parallel(path, distance > T::zero(), &scale)?, closed));
        }
        let degree =
            parallels.iter().flat_map(|(edges, _)| edges).map(Edge::degree).fold(1, usize::max);
        let mut row = Row::new(&scale.frame, degree, parallels[0].0.len());
        for (edges, closed) in parallels {
            let start = scale.frame.global(&edges[0].ends[0]);
            row.move_to(start);
            edges.iter().for_each(|edge| row.push(&edge.bezier()));
            if closed {
                row.pin(start);
            }
        }
        row.into_curve()
    }
}

/// The one or more edges beside a path, on its `left` or else its right.
fn parallel(mut path: Path, left: bool, scale: &Scale) -> Result<Vec<Edge>> {
    if left {
        path.reverse();
    }
    let mut walk = Walk::new(scale, Swallowtails::Keep, Join::Round);
    walk.along(&path)?;
    let count = walk.raw.edges.len();
    let raw = if path.closed { walk.close() } else { walk.raw };
    let mut edges: Vec<Edge> = raw.edges.iter().map(|raw| raw.edge).collect();
    if left {
        // The joint at the seam stays last.
        edges.iter_mut().for_each(|edge| *edge = edge.reversed());
        edges[..count].reverse();
        edges[count..].reverse();
    }
    let still = Error::Degenerate { what: "the curve stands still, so it has no normal" };
    let start = edges.first().ok_or(still)?.ends[0];
    // An arc about a center at the distance has shrunk to a point.
    edges.retain(|edge| edge.extent() > scale.floor / 8.0);
    edges.dedup_by(|next, last| {
        last.continued(next, scale.floor / 8.0).map(|whole| *last = whole).is_some()
    });
    Ok(if edges.is_empty() { vec![Edge::line(start, start)] } else { edges })
}
