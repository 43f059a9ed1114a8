//! A whole raw offset, and its way back to curves.

use super::edge::{Edge, Shape, right};
use super::raw::{PathPart, RawEdge, Role};
use super::scale::Scale;
use crate::bounds::Bounds;
use crate::curve::Curve;
use crate::fit::follow::Row;
use crate::numeric::bezier::Bezier;
use crate::prelude::*;

/// Raw edges, each of which starts where the last one ends, to rounding.
#[derive(Default)]
pub(super) struct RawLoop {
    pub edges: Vec<RawEdge>,
    /// The curved spans of the path, which the edges' sources index.
    pub spans: Vec<Bezier<2>>,
    /// Whether the path may close around the side on which this lies.
    pub may_be_hollow: bool,
}

impl RawLoop {
    /// The circle at the distance about a point of a path.
    pub fn disc(center: Vector<2>, scale: &Scale) -> Self {
        let mut spoke = Vector::x() * scale.distance;
        let quarter = |index: usize| {
            let start = center + spoke;
            spoke = -right(&spoke);
            let edge =
                Edge { ends: [start, center + spoke], shape: Shape::Arc(1.0 / scale.distance) };
            RawEdge {
                smooth: index > 0,
                ..RawEdge::new(edge, PathPart::point(center), Role::Offset)
            }
        };
        Self { edges: (0..4).map(quarter).collect(), ..Self::default() }
    }

    /// The longer side of the box of the ends of the edges' sources.
    pub fn source_size(&self) -> f64 {
        let ends = self.edges.iter().flat_map(|edge| edge.source.ends);
        Bounds::around(ends.map(Point::from)).size().max()
    }

    pub fn reverse(&mut self) {
        self.edges.reverse();
        let mut smooth = self.edges.last().is_some_and(|raw| raw.smooth);
        for raw in &mut self.edges {
            raw.edge = raw.edge.reversed();
            core::mem::swap(&mut raw.smooth, &mut smooth);
        }
    }

    /// One curve for each line, arc and smooth row of cubics. They meet bit for bit, and close.
    pub fn into_curves<T: Real>(mut self, scale: &Scale) -> Result<Vec<Curve<T, 2>>> {
        // A line that goes on from a miter at the start is to become one edge with it.
        let corner = self.edges.iter().position(|raw| !raw.smooth).unwrap_or(0);
        if self.edges.first().is_some_and(|raw| raw.edge.is_line()) {
            self.edges.rotate_left(corner);
        }
        let end = self.edges.first().map_or(Vector::zeros(), |raw| raw.edge.ends[0]);
        self.into_open_curves(end, scale)
    }

    /// The same for edges that need not close, the last of which is made to stop at `end`.
    pub fn into_open_curves<T: Real>(
        mut self,
        end: Vector<2>,
        scale: &Scale,
    ) -> Result<Vec<Curve<T, 2>>> {
        let negligible = scale.exactness() / 4.0;
        self.tidy(end, negligible);
        let alike = |before: &RawEdge, after: &RawEdge| match (before.edge.shape, after.edge.shape)
        {
            (Shape::Cubic(_), Shape::Cubic(_)) => after.smooth,
            (Shape::Arc(a), Shape::Arc(b)) => after.smooth && (a - b).abs() < a * a * negligible,
            _ => false,
        };
        let mut curves = Vec::with_capacity(self.edges.len());
        for edges in self.edges.chunk_by(alike) {
            let mut row = Row::new(&scale.frame, edges[0].edge.degree(), edges.len());
            row.move_to(scale.frame.global(&edges[0].edge.ends[0]));
            edges.iter().for_each(|raw| row.push(&raw.edge.bezier()));
            curves.push(row.into_curve()?);
        }
        Ok(curves)
    }

    /// Makes the edges meet bit for bit, drops `negligible` ones, and joins lines and arcs that make one.
    fn tidy(&mut self, end: Vector<2>, negligible: f64) {
        let Some(start) = self.edges.first().map(|raw| raw.edge.ends[0]) else { return };
        let mut kept = 0;
        for index in 0..self.edges.len() {
            let mut raw = self.edges[index];
            let last = self.edges[..kept].last_mut();
            raw.edge.move_end(0, last.as_ref().map_or(start, |last| last.edge.ends[1]));
            let continued = last.as_ref().filter(|_| raw.smooth);
            let whole = continued.and_then(|last| last.edge.continued(&raw.edge, negligible));
            match last.zip(whole) {
                _ if raw.edge.extent() <= negligible => {}
                Some((last, whole)) => last.edge = whole,
                None => {
                    self.edges[kept] = raw;
                    kept += 1;
                }
            }
        }
        self.edges.truncate(kept);
        if let Some(last) = self.edges.last_mut() {
            last.edge.move_end(1, end);
        }
    }
}
