//! The stretches of some contours that lie on the boundary of what all of them cover.

use super::assemble::{WIDEST_GAP, cut};
use super::overlay::Overlay;
use crate::contour::Contour;
use crate::contour::weld::weld;
use crate::planar::{Contacts, Graph, Stretch, VertexId, arrange};
use crate::prelude::*;

/// A stretch of an input edge from one vertex to another, in that edge's direction.
#[derive(Clone, Copy)]
struct Step {
    stretch: Stretch,
    ends: [VertexId; 2],
}

impl<T: Real> Overlay<'_, T> {
    /// The parts of the `wanted` edges that have a positive winding on their left and none on their
    /// right, end to end and in their own order. Unlike a region's contours, they run through gaps that
    /// have no width.
    pub fn trace(&self, wanted: &[bool]) -> Result<Vec<Contour<T, 2>>> {
        let graph = arrange(&self.pieces, Contacts::find(&self.pieces)?)?;
        let mut contours = Vec::new();
        for path in paths(&steps(&graph, wanted), graph.vertex_count()) {
            let start = graph.position(path[0].ends[0]);
            let reach = self.pieces.frame.local_distance(self.tolerance) / 2.0;
            if path.iter().all(|step| (graph.position(step.ends[1]) - start).norm() <= reach) {
                continue;
            }
            let runs = path.chunk_by(|before, after| before.stretch.leads_to(&after.stretch));
            let edges = runs.filter_map(|run| {
                let Stretch { source, range } = run[0].stretch;
                let range = [range[0], run[run.len() - 1].stretch.range[1]];
                cut(self.sources[source].curve, &Stretch { source, range })
            });
            let edges: Vec<_> = edges.collect();
            let closed = path[0].ends[0] == path[path.len() - 1].ends[1];
            if !edges.is_empty() {
                contours.push(weld(edges, closed, WIDEST_GAP * self.tolerance)?);
            }
        }
        Ok(contours)
    }
}

/// The wanted steps on the boundary, in the order of the input.
fn steps(graph: &Graph, wanted: &[bool]) -> Vec<Step> {
    let mut steps = Vec::new();
    for half_edge in graph.half_edges() {
        // Just to the right of all that run along it this way, each has lowered the winding by one.
        let left = graph.windings(graph.face(half_edge))[0];
        if left <= 0 || left > graph.forward_stretches(half_edge).count() as i32 {
            continue;
        }
        let own = graph.forward_stretches(half_edge).filter(|stretch| wanted[stretch.source]);
        let ends = [half_edge, half_edge.twin()].map(|end| graph.origin(end));
        steps
            .extend(own.min_by_key(|stretch| stretch.source).map(|stretch| Step { stretch, ends }));
    }
    steps.sort_by(|a, b| a.stretch.order(&b.stretch));
    steps
}

/// Links steps into paths. At a branch, a path goes on with the step that comes next in the input.
fn paths(steps: &[Step], vertices: usize) -> Vec<Vec<Step>> {
    let mut leaving = vec![Vec::new(); vertices];
    // How many more steps leave each vertex than arrive there: so many open paths start at it.
    let mut surplus = vec![0; vertices];
    for (index, step) in steps.iter().enumerate() {
        leaving[step.ends[0].index()].push(index);
        surplus[step.ends[0].index()] += 1;
        surplus[step.ends[1].index()] -= 1;
    }
    let mut paths = Vec::new();
    for only_open in [true, false] {
        for (first, step) in steps.iter().enumerate() {
            let mut vertex = step.ends[0].index();
            if !leaving[vertex].contains(&first) || only_open && surplus[vertex] <= 0 {
                continue;
            }
            surplus[vertex] -= 1;
            let (mut path, mut from) = (Vec::new(), first);
            while !leaving[vertex].is_empty() {
                let onward = leaving[vertex].iter().position(|&index| index >= from).unwrap_or(0);
                from = leaving[vertex].remove(onward);
                path.push(steps[from]);
                vertex = steps[from].ends[1].index();
            }
            paths.push((first, path));
        }
    }
    paths.sort_by_key(|&(first, _)| first);
    paths.into_iter().map(|(_, path)| path).collect()
}
