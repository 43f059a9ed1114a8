//! A part of a monotone piece between two vertices, and the two questions asked of it.

use core::cmp::Ordering;

use super::{Windings, box_of};
use crate::curve::Span;
use crate::numeric::bezier::Bezier;
use crate::prelude::*;

/// Everything in it runs from its left vertex to its right one, whichever way its curve does.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub vertices: [usize; 2],
    pub piece: usize,
    /// The piece's parameters, and its points there, which are near the vertices.
    t: [f64; 2],
    points: [Vector<2>; 2],
    /// The input curve's parameters.
    pub range: [f64; 2],
    /// Whether that curve runs from the left vertex to the right.
    rightwards: bool,
    /// The windings above it, less those below.
    pub step: Windings,
}

/// From left to right, and upwards where that does not tell: as if the plane were slightly sheared.
#[inline]
fn is_before(a: &Vector<2>, b: &Vector<2>) -> bool {
    (a.x, a.y) < (b.x, b.y)
}

impl Link {
    /// The link of vertices and parameters that are given in the curve's direction.
    #[inline]
    pub fn new(
        bezier: &Bezier<2>,
        piece: usize,
        operand: usize,
        mut vertices: [usize; 2],
        mut t: [f64; 2],
        mut range: [f64; 2],
    ) -> Self {
        let (rightwards, mut step) = (vertices[0] < vertices[1], [0; 2]);
        step[operand] = if rightwards { 1 } else { -1 };
        if !rightwards {
            vertices.reverse();
            t.reverse();
            range.reverse();
        }
        let points = t.map(|t| match t {
            0.0 => bezier.start(),
            1.0 => bezier.end(),
            _ => bezier.eval(t),
        });
        Self { vertices, piece, t, points, range, rightwards, step }
    }

    /// Makes its range go on to the curve's parameter `u`.
    pub fn extend(&mut self, u: f64) {
        self.range[usize::from(self.rightwards)] = u;
    }

    /// Ends this link at a vertex, which lies at `point`, and returns the rest.
    pub fn split(&mut self, span: &Span<2>, vertex: usize, point: &Vector<2>) -> Self {
        let share = span.bezier.part(self.t[0], self.t[1]).nearest(point).0;
        let (t, mut rest) = (self.t[0] + share * (self.t[1] - self.t[0]), *self);
        let at = (vertex, t, span.bezier.eval(t), span.range.at(t));
        (self.vertices[1], self.t[1], self.points[1], self.range[1]) = at;
        (rest.vertices[0], rest.t[0], rest.points[0], rest.range[0]) = at;
        rest
    }

    /// Whether it passes below `point`, which lies between its vertices and is clear of it.
    ///
    /// The way from vertex to curve to vertex then crosses the ray down from the point an odd number
    /// of times. A part of the curve whose box does not hold the point counts as its chord does.
    #[inline]
    pub fn is_below(&self, bezier: &Bezier<2>, vertices: &[Vector<2>], point: &Vector<2>) -> bool {
        let ([left, right], mut ends, mut t) =
            (self.vertices.map(|vertex| vertices[vertex]), self.points, self.t);
        let bounds = box_of(ends).union(&box_of([left, right]));
        if point.y > bounds.max.y || point.y < bounds.min.y {
            return point.y > bounds.max.y;
        }
        let crosses = |a: Vector<2>, b: Vector<2>| {
            let forwards = is_before(&a, point);
            forwards != is_before(&b, point) && ((b - a).perp(&(point - a)) > 0.0) == forwards
        };
        let mut odd = crosses(left, ends[0]) != crosses(ends[1], right);
        while bezier.degree() > 1 && box_of(ends).contains(&(*point).into()) {
            let middle = (t[0] + t[1]) / 2.0;
            if t.contains(&middle) {
                break;
            }
            let place = bezier.eval(middle);
            let dropped = usize::from(box_of([ends[0], place]).contains(&(*point).into()));
            odd ^= crosses(place, ends[dropped]);
            (t[dropped], ends[dropped]) = (middle, place);
        }
        odd != crosses(ends[0], ends[1])
    }

    /// Whether it runs below `other`, which has the same vertices, or above it; `Equal` if it stays
    /// within `distance`. They do not cross, so the place where they are furthest apart tells.
    pub fn compare(&self, other: &Self, [own, others]: [&Bezier<2>; 2], distance: f64) -> Ordering {
        if own.degree().max(others.degree()) <= 1 {
            return Ordering::Equal;
        }
        let (own, others) = (own.part(self.t[0], self.t[1]), others.part(other.t[0], other.t[1]));
        let is_copy = own.degree() == others.degree()
            && !own.rational
            && !others.rational
            && own
                .points()
                .zip(others.points())
                .all(|(a, b)| (a - b).norm_squared() <= distance * distance);
        if is_copy {
            return Ordering::Equal;
        }
        let (count, skew) =
            (own.degree().max(others.degree()) + 1, own.middle() / (1.0 - own.middle()));
        let gaps = (1..=count).map(|i| {
            let odds = skew * i as f64 / (count + 1 - i) as f64;
            let point = own.eval(odds / (1.0 + odds));
            point - others.eval(others.nearest(&point).0)
        });
        let widest = gaps.fold(Vector::<2>::zeros(), |widest, gap| {
            if gap.norm_squared() > widest.norm_squared() { gap } else { widest }
        });
        // No tangent of a monotone curve is at more than a right angle to its chord.
        match (other.points[1] - other.points[0]).perp(&widest) {
            _ if widest.norm() <= distance => Ordering::Equal,
            side if side > 0.0 => Ordering::Greater,
            _ => Ordering::Less,
        }
    }
}
