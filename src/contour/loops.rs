//! Parting the edges of a graph into loops and open paths, in linear time.
//!
//! The graph is peeled like an onion. The walk around the outer face of a plane graph passes the
//! edges of its outlines once, and those that lead nowhere twice. So a part with a line across it
//! gives its outline, and not one of its halves. Where edges cross there are no true faces, and a
//! last search among the edges left over finds what loops remain.

use core::f64::consts::PI;

use super::graph::Graph;
use crate::prelude::*;

const NONE: usize = usize::MAX;

/// A row of darts, each of which leaves the node that the last one reaches.
pub(super) struct Path {
    pub darts: Vec<usize>,
    pub closed: bool,
}

/// Paths that hold each edge once. The open ones contain no loop, even together.
pub(super) fn paths(graph: &Graph) -> Vec<Path> {
    let (mut faces, mut search) = (Faces::new(graph), LoopSearch::new(graph));
    let (mut starts, mut spare) = (faces.outermost_last(graph), Vec::new());
    let mut passes = vec![0_u8; graph.sectors.len()];
    while let Some(start) = starts.pop() {
        if passes[start / 2] > 0 {
            continue;
        }
        let mut edges: Vec<usize> = faces.walk(start).map(|dart| dart / 2).collect();
        edges.retain(|&edge| {
            passes[edge] += 1;
            passes[edge] == 1
        });
        for dart in edges.iter().flat_map(|edge| [2 * edge, 2 * edge + 1]) {
            starts.extend(faces.remove(dart));
        }
        spare.extend(edges.extract_if(.., |edge| passes[*edge] == 2));
        spare.extend(search.take_loops(&edges));
    }
    let forest = search.take_loops(&spare);
    let mut paths = search.loops;
    paths.extend(open_paths(graph, &forest));
    paths
}

/// The darts of each node as a ring, from which they can be removed.
struct Faces {
    next: Vec<usize>,
    previous: Vec<usize>,
}

impl Faces {
    fn new(graph: &Graph) -> Self {
        let (mut next, mut previous) = (vec![0; graph.nodes.len()], vec![0; graph.nodes.len()]);
        for ring in graph.rings() {
            for (&dart, &following) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                (next[dart], previous[following]) = (following, dart);
            }
        }
        Self { next, previous }
    }

    /// The darts around the face on the right of `start`: counterclockwise if it is an outer one.
    fn walk(&self, start: usize) -> impl Iterator<Item = usize> + '_ {
        let step = move |&dart: &usize| Some(self.next[dart ^ 1]).filter(|&next| next != start);
        core::iter::successors(Some(start), step)
    }

    /// A dart of each face, in the order of the areas that their walks enclose.
    fn outermost_last(&self, graph: &Graph) -> Vec<usize> {
        let (mut seen, mut faces) = (vec![false; self.next.len()], Vec::new());
        for start in 0..seen.len() {
            if !seen[start] {
                let sector = |dart: usize| {
                    seen[dart] = true;
                    graph.sectors[dart / 2] * [1.0, -1.0][dart % 2]
                };
                faces.push((self.walk(start).map(sector).sum::<f64>(), start));
            }
        }
        faces.sort_by(|a, b| a.0.total_cmp(&b.0));
        faces.into_iter().map(|(_, start)| start).collect()
    }

    /// Removes a dart, and returns the one that now has the gap on its right.
    fn remove(&mut self, dart: usize) -> Option<usize> {
        let (next, previous) = (self.next[dart], self.previous[dart]);
        (self.next[previous], self.previous[next]) = (next, previous);
        (next != dart).then_some(next)
    }
}

/// A depth-first search that cuts a loop off its path whenever that meets itself.
struct LoopSearch<'a> {
    nodes: &'a [usize],
    /// The untried darts of each node, as linked lists.
    first: Vec<usize>,
    next: Vec<usize>,
    untried: Vec<bool>,
    /// The place on the path of the dart that leaves each node.
    depths: Vec<usize>,
    loops: Vec<Path>,
}

impl<'a> LoopSearch<'a> {
    fn new(graph: &'a Graph) -> Self {
        Self {
            nodes: &graph.nodes,
            first: vec![NONE; graph.node_count],
            next: vec![NONE; graph.nodes.len()],
            untried: vec![false; graph.sectors.len()],
            depths: vec![NONE; graph.node_count],
            loops: Vec::new(),
        }
    }

    /// Takes loops from some edges, and returns the forest that is left.
    fn take_loops(&mut self, edges: &[usize]) -> Vec<usize> {
        let darts = edges.iter().flat_map(|edge| [2 * edge, 2 * edge + 1]);
        for dart in darts.clone() {
            self.next[dart] = core::mem::replace(&mut self.first[self.nodes[dart]], dart);
            self.untried[dart / 2] = true;
        }
        let (mut forest, mut path) = (Vec::new(), Vec::new());
        for mut node in darts.map(|dart| self.nodes[dart]) {
            loop {
                if let Some(dart) = self.leave(node) {
                    self.depths[node] = path.len();
                    path.push(dart);
                    node = self.nodes[dart ^ 1];
                    if self.depths[node] != NONE {
                        let darts = path.split_off(self.depths[node]);
                        darts.iter().for_each(|&dart| self.depths[self.nodes[dart]] = NONE);
                        self.loops.push(Path { darts, closed: true });
                    }
                } else if let Some(dart) = path.pop() {
                    forest.push(dart / 2);
                    node = self.nodes[dart];
                    self.depths[node] = NONE;
                } else {
                    break;
                }
            }
        }
        forest
    }

    fn leave(&mut self, node: usize) -> Option<usize> {
        while self.first[node] != NONE {
            let dart = self.first[node];
            self.first[node] = self.next[dart];
            if core::mem::take(&mut self.untried[dart / 2]) {
                return Some(dart);
            }
        }
        None
    }
}

/// The fewest paths that cover a forest. At a branch they go on across it.
fn open_paths(graph: &Graph, forest: &[usize]) -> Vec<Path> {
    let (mut free, mut onward) = (vec![false; graph.sectors.len()], vec![NONE; graph.nodes.len()]);
    forest.iter().for_each(|&edge| free[edge] = true);
    let (mut darts, mut loose) = (Vec::<usize>::new(), Vec::new());
    for ring in graph.rings() {
        darts.clear();
        darts.extend(ring.iter().filter(|&&dart| free[dart / 2]));
        let (count, half) = (darts.len(), darts.len() / 2);
        if count % 2 == 1 {
            let angle = |place: usize| graph.angles[darts[place % count]];
            let bend = |odd: usize| ((angle(odd + 1) - angle(odd + 1 + half)).abs() - PI).abs();
            let odd = (0..count).min_by(|&a, &b| bend(a).total_cmp(&bend(b))).unwrap_or(0);
            darts.rotate_left(odd + 1);
            loose.push(darts[count - 1]);
        }
        for (&a, &b) in darts[..half].iter().zip(&darts[half..]) {
            (onward[a], onward[b]) = (b, a);
        }
    }
    let step = |&dart: &usize| Some(onward[dart ^ 1]).filter(|&next| next != NONE);
    let mut paths = Vec::new();
    for start in loose {
        if free[start / 2] {
            let darts: Vec<usize> = core::iter::successors(Some(start), step).collect();
            free[darts[darts.len() - 1] / 2] = false;
            paths.push(Path { darts, closed: false });
        }
    }
    paths
}
