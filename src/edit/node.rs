//! Control points that stay Cartesian while they are interpolated.

use crate::numeric::control::{Mix, Ratio};
use crate::numeric::order::SpanVec;
use crate::prelude::*;

/// A Cartesian control point and its weight.
///
/// It mixes as the homogeneous point would, but is never multiplied by its weight. So a point that
/// an edit does not touch keeps its bits, a coordinate that two points share is kept exactly, and
/// a convex combination never leaves the range of its inputs, nor therefore the crate's limits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Node<const D: usize> {
    pub point: Vector<D>,
    pub weight: f64,
}

pub(super) const HALFWAY: Ratio<f64> = Ratio { behind: 0.5, ahead: 0.5 };

/// Interpolates from the nearer end, so that rounding cannot carry the result past the farther.
#[inline]
fn between(from: f64, to: f64, ratio: Ratio<f64>) -> f64 {
    if ratio.behind <= ratio.ahead {
        from + (to - from) * ratio.behind
    } else {
        to + (from - to) * ratio.ahead
    }
}

impl<const D: usize> Mix<f64> for Node<D> {
    #[inline]
    fn mix(mut self, other: Self, mut ratio: Ratio<f64>) -> Self {
        if ratio.behind == 0.0 {
            return self;
        }
        if ratio.ahead == 0.0 {
            return other;
        }
        if self.weight != other.weight {
            let weight = between(self.weight, other.weight, ratio);
            ratio.behind *= other.weight / weight;
            ratio.ahead *= self.weight / weight;
            self.weight = weight;
        }
        for axis in 0..D {
            self.point[axis] = between(self.point[axis], other.point[axis], ratio);
        }
        self
    }
}

/// Undoes a round of corner cutting, as knot insertion and degree elevation both are.
///
/// Returns a polygon `Q`, with the ends of `cut` and one point fewer, for which
/// `Q[i].mix(Q[i + 1], ratios[i])` is nearest to `cut[i + 1]`. Its weights may be of any sign, and
/// its numbers need not be finite.
///
/// There is one equation too many. Leaving one out solves the rest from the two ends, and misses
/// that one in inverse proportion to its entry in the system's left null vector. The mean of those
/// solutions, weighted by the entries, misses all equally, which is the least largest miss. It also
/// gives each recurrence least say where it is least stable.
pub(super) fn uncut<const D: usize>(cut: &[Node<D>], ratios: &[Ratio<f64>]) -> SpanVec<Node<D>> {
    let count = ratios.len();
    let mut entries = SpanVec::from_elem(1.0, count);
    for i in 1..count {
        // A heavier point can bear a larger homogeneous miss.
        let growth = ratios[i - 1].behind / ratios[i].ahead * (cut[i + 1].weight / cut[i].weight);
        let entry = entries[i - 1] * growth;
        if entry > 1.0 {
            entries[..i].iter_mut().for_each(|earlier| *earlier /= entry);
        }
        entries[i] = entry.min(1.0);
    }
    let beyond = |near: f64, far: f64| Ratio { behind: 1.0 / near, ahead: -far / near };
    let mut polygon = SpanVec::from_elem(cut[0], count + 1);
    for i in 1..count {
        polygon[i] = polygon[i - 1].mix(cut[i], beyond(ratios[i - 1].behind, ratios[i - 1].ahead));
    }
    let mut from_right = cut[count + 1];
    polygon[count] = from_right;
    for i in (1..count).rev() {
        from_right = from_right.mix(cut[i + 1], beyond(ratios[i].ahead, ratios[i].behind));
        let [before, after] = [&entries[..i], &entries[i..]].map(|part| part.iter().sum::<f64>());
        let total = before + after;
        let share = Ratio { behind: before / total, ahead: after / total };
        polygon[i] = polygon[i].mix(from_right, share);
    }
    polygon
}
