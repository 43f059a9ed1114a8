//! The edges of a line drawing, as rows of the half-edges of its graph.

use crate::contour::weld::Piece;
use crate::planar::{Graph, HalfEdgeId, Stretch, VertexId};
use crate::prelude::*;
use crate::real::{safe_norm, widen};

/// A row of half-edges that nothing else meets, and along which the same lines go on.
pub(super) struct Chain {
    /// The half-edges by which a ring enters it at its start, and at its end.
    pub leaving: [HalfEdgeId; 2],
    pub ends: [VertexId; 2],
    /// One for each line, in the chain's direction. The first stands for all, and runs forwards.
    pub stretches: Vec<Stretch>,
}

/// The chains of the graph of some lines, in the order of the lines and along each.
pub(super) fn chains<T: Real>(graph: &Graph, lines: &[Piece<T, 2>]) -> Vec<Chain> {
    let forwards = |half_edge: HalfEdgeId| match graph.stretch(half_edge).is_reversed() {
        true => half_edge.twin(),
        false => half_edge,
    };
    let mut half_edges: Vec<_> = graph.half_edges().step_by(2).map(forwards).collect();
    half_edges.sort_by(|&a, &b| graph.stretch(a).order(&graph.stretch(b)));

    let mut chains = Vec::<Chain>::new();
    for half_edge in half_edges {
        let leaving = [half_edge, half_edge.twin()];
        let mut stretches: Vec<_> = graph.stretches(half_edge).collect();
        stretches[1..].sort_by(Stretch::order);
        let next = Chain { leaving, ends: leaving.map(|end| graph.origin(end)), stretches };
        if !chains.last_mut().is_some_and(|chain| chain.absorb(&next, graph)) {
            chains.push(next);
        }
    }
    without_false_forks(chains, graph.vertex_count(), lines)
}

impl Chain {
    /// Takes in `next`, if the same lines go on along it from a vertex that has no other edge.
    fn absorb(&mut self, next: &Self, graph: &Graph) -> bool {
        let pair = [self.leaving[1], next.leaving[0]];
        let goes_on = pair.map(|half_edge| graph.clockwise(half_edge)) == [pair[1], pair[0]]
            && self.stretches.len() == next.stretches.len()
            && self.stretches.iter().zip(&next.stretches).all(|(own, next)| own.leads_to(next));
        if goes_on {
            self.leaving[1] = next.leaving[1];
            self.ends[1] = next.ends[1];
            for (own, next) in self.stretches.iter_mut().zip(&next.stretches) {
                own.range[1] = next.range[1];
            }
        }
        goes_on
    }

    /// How far apart its lines are at one end.
    fn spread<T: Real>(&self, end: usize, lines: &[Piece<T, 2>]) -> f64 {
        let point = |own: &Stretch| widen(&lines[own.source].curve.point_at(T::of(own.range[end])));
        let first = point(&self.stretches[0]);
        self.stretches[1..]
            .iter()
            .map(|other| safe_norm(&(point(other) - first)))
            .fold(0.0, f64::max)
    }
}

/// Curves that touch stay within the tolerance of each other for about its square root. A vertex in
/// that stretch, such as an extremum, makes them one edge as far as itself. But curves that truly run
/// together part only at a knot, so any other fork is moved back to where they touch.
fn without_false_forks<T: Real>(
    mut chains: Vec<Chain>,
    vertices: usize,
    lines: &[Piece<T, 2>],
) -> Vec<Chain> {
    let mut forks = Vec::new();
    for (index, chain) in chains.iter().enumerate().filter(|(_, chain)| chain.stretches.len() > 1) {
        let spreads = [0, 1].map(|end| chain.spread(end, lines));
        let end = usize::from(spreads[1] > spreads[0]);
        let is_plain = |stretch: &Stretch| {
            let curve = &lines[stretch.source].curve;
            curve.knots().multiplicity(T::of(stretch.range[end])) == 0
                && spreads[end] > curve.resolution()
        };
        let is_curved = |stretch: &Stretch| lines[stretch.source].curve.degree() > 1;
        if chain.stretches.iter().all(is_plain) && chain.stretches.iter().any(is_curved) {
            forks.push((spreads[end], index, end));
        }
    }
    if forks.is_empty() {
        return chains;
    }
    let mut incident = vec![Vec::new(); vertices];
    for (index, chain) in chains.iter().enumerate() {
        (0..2).for_each(|end| incident[chain.ends[end].index()].push((index, end)));
    }
    // From the widest on, so that where three curves touch, one fork can follow another.
    forks.sort_by(|a, b| b.0.total_cmp(&a.0));
    for (_, trunk, end) in forks {
        let [fork, root] = [end, 1 - end].map(|end| chains[trunk].ends[end]);
        let mut branches = incident[fork.index()].clone();
        branches.retain(|&(chain, _)| chain != trunk);
        let shared = chains[trunk].stretches.clone();
        let trunk_of = |own: &Stretch, at: usize| {
            shared
                .iter()
                .find(|shared| (shared.source, shared.range[end]) == (own.source, own.range[at]))
        };
        let goes_on = |&(chain, at): &(usize, usize)| {
            chains[chain].stretches.iter().all(|own| trunk_of(own, at).is_some())
        };
        if branches.len() < 2 || !branches.iter().all(goes_on) {
            continue;
        }
        for &(chain, at) in &branches {
            chains[chain].ends[at] = root;
            for own in &mut chains[chain].stretches {
                own.range[at] =
                    trunk_of(own, at).map_or(own.range[at], |shared| shared.range[1 - end]);
            }
        }
        incident[root.index()].retain(|&(chain, _)| chain != trunk);
        incident[root.index()].append(&mut branches);
        chains[trunk].stretches.clear();
    }
    chains.retain(|chain| !chain.stretches.is_empty());
    chains
}
