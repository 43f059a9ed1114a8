//! Moving an end to close a gap, so that the curve leaves it in the same direction.

use super::node::Node;
use crate::Curve;
use crate::prelude::*;
use crate::real::{safe_norm, widen};

/// A handle that is at least this many gaps long turns by under 4° if it stays behind.
const SHORT_HANDLE: f64 = 16.0;

/// Moves the first of the control points of a clamped curve to `target`, and with it those that
/// lie on it, to `rounding`, and the handles that are short beside the move. The other end stays.
/// Returns how many have moved.
pub(super) fn move_first<const D: usize>(
    nodes: &mut [Node<D>],
    degree: usize,
    target: Vector<D>,
    rounding: f64,
) -> usize {
    let (origin, span_end) = (nodes[0].point, nodes[degree].point);
    if origin == target {
        return 0;
    }
    let short = SHORT_HANDLE * safe_norm(&(target - origin));
    let follows = |&index: &usize| {
        let [length, rest] = [origin, span_end].map(|to| safe_norm(&(nodes[index].point - to)));
        length <= rounding || index < degree && length <= short && SHORT_HANDLE * length <= rest
    };
    let count = 1 + (1..nodes.len() - 1).take_while(follows).count();
    nodes[..count].iter_mut().for_each(|node| node.point = target + (node.point - origin));
    count
}

impl<T: Real, const D: usize> Curve<T, D> {
    /// The clamped curve that starts and ends at the given points, bit for bit. A handle that lies
    /// on an end moves with it, so no false corner appears. No point moves further than an end.
    pub(crate) fn with_ends(&self, start: Point<T, D>, end: Point<T, D>) -> Result<Self> {
        let (mut spline, rounding) = (self.clamped_spline(), self.resolution());
        for target in [start, end] {
            move_first(&mut spline.nodes, spline.degree, widen(&target), rounding);
            spline.nodes.reverse();
        }
        spline.into_curve()
    }
}
