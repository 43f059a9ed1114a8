//! A part of a piece from one hot pixel to the next, and the two questions asked of it.

use core::cmp::Ordering;

use super::pieces::{Monotone, Pieces, Windings, box_of};
use crate::prelude::*;

/// Everything in it runs from its left vertex to its right one, whichever way its curve does.
#[derive(Clone, Copy)]
pub(super) struct Fragment {
    /// Vertices are numbered from left to right.
    pub vertices: [u32; 2],
    pub piece: u32,
    pub source: u32,
    /// The piece's parameters, and its points there, which are near the vertices.
    pub t: [f64; 2],
    pub points: [Vector<2>; 2],
    /// The input curve's parameters.
    pub range: [f64; 2],
    /// Whether that curve runs from the left vertex to the right.
    pub rightwards: bool,
    /// The next fragment of the same edge.
    pub coincident: Option<u32>,
}

/// From left to right, and upwards where that does not tell: as if the plane were slightly sheared.
#[inline]
pub(super) fn is_before(a: &Vector<2>, b: &Vector<2>) -> bool {
    (a.x, a.y) < (b.x, b.y)
}

impl Fragment {
    /// The fragment of vertices and parameters that are given in the curve's direction.
    #[inline]
    pub fn new(
        pieces: &Pieces,
        piece: usize,
        vertices: [u32; 2],
        t: [f64; 2],
        range: [f64; 2],
    ) -> Self {
        let rightwards = vertices[0] < vertices[1];
        let (left, right) = if rightwards { (0, 1) } else { (1, 0) };
        let shape = pieces.shape(piece);
        Self {
            vertices: [vertices[left], vertices[right]],
            piece: piece as u32,
            source: pieces.all[piece].source,
            t: [t[left], t[right]],
            points: [shape.eval(t[left]), shape.eval(t[right])],
            range: [range[left], range[right]],
            rightwards,
            coincident: None,
        }
    }

    #[inline]
    pub fn shape<'a>(&self, pieces: &'a Pieces) -> Monotone<'a> {
        pieces.shape(self.piece as usize)
    }

    /// The windings above it, less those below.
    #[inline]
    pub fn step(&self, pieces: &Pieces) -> Windings {
        let sign = if self.rightwards { 1 } else { -1 };
        pieces.all[self.piece as usize].operand.step().map(|step| sign * step)
    }

    /// Makes its range go on to the curve's parameter `u`.
    pub fn extend(&mut self, u: f64) {
        self.range[usize::from(self.rightwards)] = u;
    }

    /// Ends this fragment at a vertex, which lies at `point`, and returns the rest.
    pub fn split(&mut self, pieces: &Pieces, vertex: u32, point: &Vector<2>) -> Self {
        let shape = self.shape(pieces);
        let t = self.t[0] + shape.part(self.t).nearest(point).0 * (self.t[1] - self.t[0]);
        let at = (vertex, t, shape.eval(t), pieces.all[self.piece as usize].range.at(t));
        let mut rest = Self { coincident: None, ..*self };
        (self.vertices[1], self.t[1], self.points[1], self.range[1]) = at;
        (rest.vertices[0], rest.t[0], rest.points[0], rest.range[0]) = at;
        rest
    }

    /// Whether it passes below `point`, which lies between its vertices and is clear of it.
    #[inline]
    pub fn is_below(&self, pieces: &Pieces, vertices: &[Vector<2>], point: &Vector<2>) -> bool {
        // Beyond its points it runs only within hot pixels.
        let bounds = box_of(self.points);
        let margin = pieces.snapping.tolerance;
        if point.y > bounds.max.y + margin || point.y < bounds.min.y - margin {
            return point.y > bounds.max.y;
        }
        self.crosses_ray_down(self.shape(pieces), vertices, point)
    }

    /// Whether the way from vertex to curve to vertex crosses the ray down from `point` an odd number
    /// of times. A part of the curve whose box does not hold the point counts as its chord does.
    fn crosses_ray_down(&self, shape: Monotone, vertices: &[Vector<2>], point: &Vector<2>) -> bool {
        let [left, right] = self.vertices.map(|vertex| vertices[vertex as usize]);
        let (mut ends, mut t) = (self.points, self.t);
        let crosses = |a: Vector<2>, b: Vector<2>| {
            let forwards = is_before(&a, point);
            forwards != is_before(&b, point) && ((b - a).perp(&(point - a)) > 0.0) == forwards
        };
        let mut odd = crosses(left, ends[0]) != crosses(ends[1], right);
        while shape.bezier.is_some() && box_of(ends).contains(&(*point).into()) {
            let middle = t[0].midpoint(t[1]);
            if t.contains(&middle) {
                break;
            }
            let place = shape.eval(middle);
            let dropped = usize::from(box_of([ends[0], place]).contains(&(*point).into()));
            odd ^= crosses(place, ends[dropped]);
            (t[dropped], ends[dropped]) = (middle, place);
        }
        odd != crosses(ends[0], ends[1])
    }

    /// Whether it runs below `other`, which has the same vertices, or above it; `Equal` if they
    /// coincide. They do not cross, so the place where they are furthest apart tells.
    pub fn compare(&self, other: &Self, pieces: &Pieces) -> Ordering {
        let (own, others) = (self.shape(pieces), other.shape(pieces));
        if own.bezier.is_none() && others.bezier.is_none() {
            return Ordering::Equal;
        }
        let (own, others) = (own.part(self.t), others.part(other.t));
        let distance = pieces.snapping.coincidence;
        let is_copy = own.degree() == others.degree()
            && !own.rational
            && !others.rational
            && own.points().zip(others.points()).all(|(a, b)| (a - b).norm() <= distance);
        if is_copy {
            return Ordering::Equal;
        }
        let count = own.degree().max(others.degree()) + 1;
        let skew = own.middle() / (1.0 - own.middle());
        let mut widest = Vector::<2>::zeros();
        for i in 1..=count {
            let odds = skew * i as f64 / (count + 1 - i) as f64;
            let point = own.eval(odds / (1.0 + odds));
            let gap = point - others.eval(others.nearest(&point).0);
            if gap.norm_squared() > widest.norm_squared() {
                widest = gap;
            }
        }
        // No tangent of a monotone curve is at more than a right angle to its chord.
        match (other.points[1] - other.points[0]).perp(&widest) {
            _ if widest.norm() <= distance => Ordering::Equal,
            side if side > 0.0 => Ordering::Greater,
            _ => Ordering::Less,
        }
    }
}
