//! Pieces as the edges of a graph, drawn in the plane that they most nearly lie in.
//!
//! Edge `e` has two *darts*: `2e` leaves its start, and `2e + 1` leaves its end.

use super::ends;
use crate::curve::Curve;
use crate::numeric::frame::LocalFrame;
use crate::prelude::*;
use crate::real::direction;

pub(super) struct Graph {
    /// The node that each dart leaves.
    pub nodes: Vec<usize>,
    pub node_count: usize,
    /// The angle at which each dart leaves, where three or more do.
    pub angles: Vec<f64>,
    /// All darts, by their node and then counterclockwise.
    pub around: Vec<usize>,
    /// Roughly twice the area that the line from the origin sweeps along each edge.
    pub sectors: Vec<f64>,
}

impl Graph {
    /// The graph of clamped curves, whose darts leave the `nodes` that lie at `places` in `frame`.
    pub fn new<T: Real, const D: usize>(
        curves: &[&Curve<T, D>],
        nodes: Vec<usize>,
        places: &[Vector<D>],
        frame: &LocalFrame<D>,
    ) -> Self {
        let view = View::of(curves, frame);
        let mut around: Vec<usize> = (0..nodes.len()).collect();
        around.sort_by_cached_key(|&dart| nodes[dart]);
        let mut angles = vec![0.0; nodes.len()];
        for darts in around.chunk_by_mut(|&a, &b| nodes[a] == nodes[b]).filter(|at| at.len() > 2) {
            let chord = |&dart: &usize| {
                let [start, end] = ends(curves[dart / 2]).map(|end| view.point(&end));
                (end - start).norm()
            };
            // Where they cross one circle, curves that leave at a tangent have parted.
            let radius = darts.iter().map(chord).fold(f64::INFINITY, f64::min) / 8.0;
            for &dart in darts.iter() {
                angles[dart] = view.angle(curves[dart / 2], dart % 2 == 1, radius);
            }
            darts.sort_by(|&a, &b| angles[a].total_cmp(&angles[b]));
        }
        let place = |dart: usize| view.flatten(&places[nodes[dart]]);
        let sector = |edge: usize| view.sector(curves[edge], place(2 * edge), place(2 * edge + 1));
        let sectors = (0..curves.len()).map(sector).collect();
        Self { nodes, node_count: places.len(), angles, around, sectors }
    }

    /// The darts of each node, counterclockwise.
    pub fn rings(&self) -> impl Iterator<Item = &[usize]> {
        self.around.chunk_by(|&a, &b| self.nodes[a] == self.nodes[b])
    }
}

/// A projection onto a plane.
struct View<'a, const D: usize> {
    frame: &'a LocalFrame<D>,
    axes: [Vector<D>; 2],
}

impl<'a, const D: usize> View<'a, D> {
    /// The plane through three control points that are far apart.
    fn of<T: Real>(curves: &[&Curve<T, D>], frame: &'a LocalFrame<D>) -> Self {
        let points = curves.iter().flat_map(|curve| curve.control_points());
        let points = points.map(|point| frame.local(point));
        let origin = points.clone().next().unwrap_or_else(Vector::zeros);
        let furthest_from = |axis: Vector<D>| {
            let offsets = points.clone().map(|point| point - origin);
            let across = offsets.map(|offset| offset - axis * axis.dot(&offset));
            let longest = across.max_by(|a, b| a.norm_squared().total_cmp(&b.norm_squared()));
            longest.and_then(|longest| direction(&longest)).unwrap_or_else(Vector::zeros)
        };
        let first = furthest_from(Vector::zeros());
        Self { frame, axes: [first, furthest_from(first)] }
    }

    fn flatten(&self, local: &Vector<D>) -> Vector<2> {
        self.axes.map(|axis| axis.dot(local)).into()
    }

    fn point<T: Real>(&self, point: &Point<T, D>) -> Vector<2> {
        self.flatten(&self.frame.local(point))
    }

    /// The direction from an end of a curve to where it leaves the circle of `radius` about it.
    fn angle<T: Real>(&self, curve: &Curve<T, D>, from_end: bool, radius: f64) -> f64 {
        let center = self.point(&ends(curve)[usize::from(from_end)]);
        let spoke = |share: f64| {
            let u = curve.domain().at(T::of(if from_end { 1.0 - share } else { share }));
            self.point(&curve.point_at(u)) - center
        };
        let (mut inside, mut outside) = (0.0, 1.0);
        let halvings = if curve.control_points().len() > 2 { 24 } else { 0 };
        for _ in 0..halvings {
            let middle = (inside + outside) / 2.0;
            *(if spoke(middle).norm() < radius { &mut inside } else { &mut outside }) = middle;
        }
        let spoke = spoke(outside);
        spoke.y.atan2(spoke.x)
    }

    fn sector<T: Real>(&self, curve: &Curve<T, D>, start: Vector<2>, end: Vector<2>) -> f64 {
        let count = 2 * curve.degree().max(1) - 1;
        let samples = curve.segments().flat_map(|span| {
            (0..count).map(move |step| span.at(T::of(step as f64 / count as f64)))
        });
        let points = samples.skip(1).map(|u| self.point(&curve.point_at(u))).chain([end]);
        points.fold((0.0, start), |(sum, last), next| (sum + last.perp(&next), next)).0
    }
}
