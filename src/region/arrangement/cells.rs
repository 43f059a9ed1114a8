//! The cell of a vertex: the points within a radius of it, to which no other vertex is nearer.
//!
//! Cells are convex and do not overlap, and all crossings lie in them. Shrinking each to its vertex
//! deforms the plane without tearing it, so what is left of the pieces does not cross.

use core::cell::OnceCell;

use super::box_of;
use crate::bounds::Bounds;
use crate::numeric::bezier::Bezier;
use crate::numeric::tree::BoxTree;
use crate::prelude::*;

/// A piece is in the cell of a vertex at its parameter `t`.
#[derive(Clone, Copy)]
pub(super) struct Cut {
    pub t: f64,
    pub vertex: usize,
}

pub(super) struct Cells {
    /// From left to right.
    vertices: Vec<Vector<2>>,
    tree: OnceCell<BoxTree<2>>,
    radius: f64,
}

/// A parameter, and the cell in which the piece is there, if any.
type Sample = (f64, Option<usize>);

impl Cells {
    pub fn new(vertices: Vec<Vector<2>>, radius: f64) -> Self {
        Self { vertices, tree: OnceCell::new(), radius }
    }

    fn tree(&self) -> &BoxTree<2> {
        let boxes =
            || self.vertices.iter().map(|&vertex| Bounds::at(vertex.into())).collect::<Vec<_>>();
        self.tree.get_or_init(|| BoxTree::new(&boxes(), 1))
    }

    /// Visits the vertices whose discs may reach a box, as those of `ends` do.
    fn near(&self, bounds: &Bounds<f64, 2>, ends: [usize; 2], mut visit: impl FnMut(usize)) {
        /// Up to this many vertices, looking at each is quicker than the tree.
        const FEW: usize = 128;
        let (first, last) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
        let before = self.vertices[..first]
            .iter()
            .rev()
            .take_while(|vertex| vertex.x >= bounds.min.x - self.radius);
        let after = self.vertices[last + 1..]
            .iter()
            .take_while(|vertex| vertex.x <= bounds.max.x + self.radius);
        let column = first - before.take(FEW).count()..last + 1 + after.take(FEW).count();
        if column.len() > FEW {
            return self.tree().near(bounds, self.radius, visit);
        }
        let (low, high) = (bounds.min.y - self.radius, bounds.max.y + self.radius);
        column
            .filter(|&vertex| (low..=high).contains(&self.vertices[vertex].y))
            .for_each(&mut visit);
    }

    pub fn into_vertices(self) -> Vec<Vector<2>> {
        self.vertices
    }

    /// The vertex nearest to `point`, and its squared distance.
    pub fn nearest(&self, point: &Vector<2>) -> (usize, f64) {
        let mut best = (0, f64::INFINITY);
        self.tree().nearest(point, |vertex| {
            best = (vertex, (self.vertices[vertex] - point).norm_squared());
            best.1
        });
        best
    }

    /// Puts into `cuts` the cells through which a monotone curve passes between those of its `ends`.
    /// Its parameter at some vertices is `known`.
    pub fn follow(
        &self,
        bezier: &Bezier<2>,
        ends: [usize; 2],
        known: impl Fn(usize) -> Option<f64>,
        cuts: &mut Vec<Cut>,
    ) {
        cuts.clear();
        cuts.push(Cut { t: 0.0, vertex: ends[0] });
        self.near(&box_of([bezier.start(), bezier.end()]), ends, |vertex| {
            if !ends.contains(&vertex) {
                let t =
                    known(vertex).or_else(|| passing(bezier, &self.vertices[vertex], self.radius));
                cuts.extend(t.map(|t| Cut { t, vertex }));
            }
        });
        cuts[1..].sort_unstable_by(|a, b| a.t.total_cmp(&b.t));
        cuts.push(Cut { t: 1.0, vertex: ends[1] });
        let are_neighbours = |pair: &[Cut]| {
            (self.vertices[pair[0].vertex] - self.vertices[pair[1].vertex]).amax()
                <= 2.0 * self.radius
        };
        if cuts.len() > 2 && cuts.windows(2).any(are_neighbours) {
            self.disentangle(bezier, cuts);
        }
    }

    /// Where discs overlap, a curve's foot for one vertex may lie in the cell of another.
    #[cold]
    fn disentangle(&self, bezier: &Bezier<2>, cuts: &mut Vec<Cut>) {
        let last = cuts[cuts.len() - 1];
        let (mut behind, mut samples) = ((0.0, Some(cuts[0].vertex)), Vec::new());
        let inner = cuts[1..cuts.len() - 1].iter().map(|cut| self.sample(bezier, cut.t));
        for ahead in inner.chain([(1.0, Some(last.vertex))]) {
            self.bisect(bezier, core::mem::replace(&mut behind, ahead), ahead, &mut samples);
            samples.push(ahead);
        }
        cuts.truncate(1);
        for (t, vertex) in samples.into_iter().filter_map(|(t, cell)| Some((t, cell?))) {
            let distance = |t: f64| (bezier.eval(t) - self.vertices[vertex]).norm_squared();
            match &mut cuts[..] {
                [.., own] if own.vertex != vertex => cuts.push(Cut { t, vertex }),
                [_, .., own] if distance(t) < distance(own.t) => own.t = t,
                _ => {}
            }
        }
        cuts.pop();
        cuts.push(last);
    }

    fn sample(&self, bezier: &Bezier<2>, t: f64) -> Sample {
        let (vertex, squared) = self.nearest(&bezier.eval(t));
        (t, (squared <= self.radius * self.radius).then_some(vertex))
    }

    /// Adds samples between two, in order, until each change of cell is located to rounding.
    fn bisect(&self, bezier: &Bezier<2>, from: Sample, to: Sample, samples: &mut Vec<Sample>) {
        if from.1 != to.1 && to.0 - from.0 > f64::EPSILON {
            let middle = self.sample(bezier, (from.0 + to.0) / 2.0);
            self.bisect(bezier, from, middle, samples);
            samples.push(middle);
            self.bisect(bezier, middle, to, samples);
        }
    }
}

/// The parameter at which a monotone curve is nearest to `point`, if that is within `reach`.
fn passing(bezier: &Bezier<2>, point: &Vector<2>, reach: f64) -> Option<f64> {
    /// A few halvings rule out nearly every point more cheaply than the search for its foot.
    fn may_pass(
        bezier: &Bezier<2>,
        point: &Vector<2>,
        reach: f64,
        t: [f64; 2],
        ends: [Vector<2>; 2],
    ) -> bool {
        box_of(ends).distance_squared(point) <= reach * reach
            && (t[1] - t[0] < 0.01 || {
                let middle = (t[0] + t[1]) / 2.0;
                let place = bezier.eval(middle);
                may_pass(bezier, point, reach, [t[0], middle], [ends[0], place])
                    || may_pass(bezier, point, reach, [middle, t[1]], [place, ends[1]])
            })
    }
    let (t, squared) = may_pass(bezier, point, reach, [0.0, 1.0], [bezier.start(), bezier.end()])
        .then(|| bezier.nearest(point))?;
    (squared <= reach * reach).then_some(t)
}
