//! Triangles as half-edges, which keep their numbers when they are flipped.

use robust::{Coord, incircle, orient2d};

use crate::prelude::*;

/// The corners of a triangle that holds all points within ±2, well clear of its sides.
const CORNERS: [[f64; 2]; 3] = [[-32.0, -16.0], [32.0, -16.0], [0.0, 32.0]];

/// A determinant above this share of the magnitudes of its terms has its true sign (Shewchuk's bounds
/// are 1.5 and 5 epsilons). Only the others need exact arithmetic.
const SURE: f64 = 8.0 * f64::EPSILON;

/// The half-edges around the outside of that triangle.
pub(super) const OUTSIDE: [u32; 3] = [1, 3, 5];

#[inline]
pub(super) fn is_outer(half_edge: u32) -> bool {
    half_edge <= OUTSIDE[2]
}

/// The twin of the half-edge `e` is `e ^ 1`. Each has its triangle on its left.
#[derive(Clone, Copy)]
pub(super) struct HalfEdge {
    pub origin: u32,
    pub next: u32,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Edge {
    /// Whether it must stay: a side of the area, or of the large triangle.
    pub is_fixed: bool,
    /// How many sides run along its even half-edge, less those that run against that.
    pub step: i32,
}

pub(super) struct Mesh {
    /// The given points, and then the corners.
    pub points: Vec<Vector<2>>,
    pub half_edges: Vec<HalfEdge>,
    pub edges: Vec<Edge>,
    /// A half-edge that leaves each point that has gone in.
    pub leaving: Vec<u32>,
    /// Half-edges that may not be Delaunay.
    pub suspects: Vec<u32>,
}

impl Mesh {
    /// The large triangle, with none of the points in it yet.
    pub fn around(points: &[Vector<2>]) -> Self {
        let count = points.len() as u32;
        let mut mesh = Self {
            points: [points, &CORNERS.map(Vector::from)].concat(),
            half_edges: Vec::with_capacity(6 * (points.len() + 1)),
            edges: Vec::with_capacity(3 * (points.len() + 1)),
            leaving: vec![0; points.len() + 3],
            suspects: Vec::with_capacity(32),
        };
        for corner in 0..3 {
            let edge = mesh.add_edge(count + corner, count + (corner + 1) % 3);
            mesh.edges[edge as usize / 2].is_fixed = true;
            mesh.leaving[(count + corner) as usize] = edge;
        }
        mesh.link([0, 2, 4]);
        mesh.link([5, 3, 1]);
        mesh
    }

    #[inline]
    pub fn origin(&self, half_edge: u32) -> u32 {
        self.half_edges[half_edge as usize].origin
    }

    #[inline]
    pub fn next(&self, half_edge: u32) -> u32 {
        self.half_edges[half_edge as usize].next
    }

    #[inline]
    pub fn corners(&self, [a, b, c]: [u32; 3]) -> [u32; 3] {
        [self.origin(a), self.origin(b), self.origin(c)]
    }

    /// The corner of its triangle that is not on it.
    #[inline]
    pub fn apex(&self, half_edge: u32) -> u32 {
        self.origin(self.next(half_edge) ^ 1)
    }

    #[inline]
    pub fn is_fixed(&self, half_edge: u32) -> bool {
        self.edges[half_edge as usize / 2].is_fixed
    }

    /// A number with the exact sign of the area of a triangle: positive if it is counterclockwise.
    #[inline(always)]
    pub fn turn(&self, a: u32, b: u32, c: u32) -> f64 {
        let origin = &self.points[c as usize];
        let (p, q) = (self.points[a as usize] - origin, self.points[b as usize] - origin);
        let (left, right) = (p.x * q.y, p.y * q.x);
        if (left - right).abs() > SURE * (left.abs() + right.abs()) {
            return left - right;
        }
        orient2d(self.coord(a), self.coord(b), self.coord(c))
    }

    /// Whether a point lies within the circle through a counterclockwise triangle, exactly.
    #[inline(always)]
    pub fn circle_holds(&self, [a, b, c]: [u32; 3], point: u32) -> bool {
        let origin = &self.points[point as usize];
        let p = self.points[a as usize] - origin;
        let q = self.points[b as usize] - origin;
        let r = self.points[c as usize] - origin;
        let lifts = [p.x * p.x + p.y * p.y, q.x * q.x + q.y * q.y, r.x * r.x + r.y * r.y];
        let determinant = lifts[0] * (q.x * r.y - q.y * r.x)
            + lifts[1] * (r.x * p.y - r.y * p.x)
            + lifts[2] * (p.x * q.y - p.y * q.x);
        // This is at least the sum of the magnitudes of its terms.
        let size = lifts[0] * lifts[1] + lifts[1] * lifts[2] + lifts[2] * lifts[0];
        if determinant.abs() > SURE * size {
            return determinant > 0.0;
        }
        incircle(self.coord(a), self.coord(b), self.coord(c), self.coord(point)) > 0.0
    }

    #[inline]
    fn coord(&self, vertex: u32) -> Coord<f64> {
        let point = &self.points[vertex as usize];
        Coord { x: point.x, y: point.y }
    }

    /// A new edge, which is yet to be linked, by its half-edge from `from`.
    #[inline]
    pub fn add_edge(&mut self, from: u32, to: u32) -> u32 {
        self.edges.push(Edge::default());
        self.half_edges.push(HalfEdge { origin: from, next: 0 });
        self.half_edges.push(HalfEdge { origin: to, next: 0 });
        self.half_edges.len() as u32 - 2
    }

    /// Makes a triangle of three half-edges.
    #[inline]
    pub fn link(&mut self, [a, b, c]: [u32; 3]) {
        self.half_edges[a as usize].next = b;
        self.half_edges[b as usize].next = c;
        self.half_edges[c as usize].next = a;
    }

    /// The half-edges around the two triangles of an edge, counterclockwise from its end.
    #[inline]
    pub fn quadrilateral(&self, half_edge: u32) -> [u32; 4] {
        let (left, right) = (self.next(half_edge), self.next(half_edge ^ 1));
        [left, self.next(left), right, self.next(right)]
    }

    /// Makes an edge the other diagonal of its quadrilateral, which must be convex.
    #[inline(always)]
    pub fn flip(&mut self, half_edge: u32) {
        let [a, b, c, d] = self.quadrilateral(half_edge);
        for side in [a, c] {
            let vertex = self.origin(side);
            self.leaving[vertex as usize] = side;
        }
        self.half_edges[half_edge as usize].origin = self.origin(d);
        self.half_edges[half_edge as usize ^ 1].origin = self.origin(b);
        self.link([half_edge, b, c]);
        self.link([half_edge ^ 1, d, a]);
    }
}
