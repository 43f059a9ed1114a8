//! A hierarchy of boxes, for searches that must not visit every item or every pair.

use smallvec::SmallVec;

use crate::bounds::Bounds;
use crate::prelude::*;

/// Under two nodes up to this level, trying every pair of items is quicker than descending.
const TWIG: usize = 3;

/// A balanced binary tree. Level 0 holds the items' boxes; each level above pairs up the one below.
#[derive(Clone, Debug)]
pub(crate) struct BoxTree<const D: usize> {
    items: Vec<u32>,
    levels: Vec<Vec<Bounds<f64, D>>>,
}

#[derive(Clone, Copy, PartialEq)]
struct Node {
    level: usize,
    index: usize,
}

impl<const D: usize> BoxTree<D> {
    /// The tree of some boxes; only one that has any can be searched. Runs of `together` boxes, a
    /// power of two, are known to be neighbours, and are not sorted apart.
    pub fn new(boxes: &[Bounds<f64, D>], together: usize) -> Self {
        let whole_runs = boxes.chunks_exact(together).enumerate();
        let mut runs: Vec<_> =
            whole_runs.map(|(run, boxes)| (boxes[together / 2].center(), run * together)).collect();
        arrange(&mut runs);
        let sorted = runs.iter().flat_map(|&(_, first)| first..first + together);
        let items: Vec<u32> =
            sorted.chain(runs.len() * together..boxes.len()).map(|item| item as u32).collect();
        Self::in_order(boxes, items)
    }

    /// The tree of boxes that mostly follow each other along paths. A twig of boxes that touch needs
    /// no sorting, so only the others are sorted into twigs, and then all twigs as wholes.
    pub fn along_paths(boxes: &[Bounds<f64, D>]) -> Self {
        const SIZE: usize = 1 << TWIG;
        let mut twigs = Vec::with_capacity(boxes.len());
        let mut loose = Vec::new();
        for (own, first) in boxes.chunks(SIZE).zip((0..).step_by(SIZE)) {
            let touch = |pair: &[Bounds<f64, D>]| pair[0].is_near(&pair[1], pair[0].size().sum());
            if own.len() == SIZE && own.windows(2).all(touch) {
                twigs.extend(first..first + SIZE);
            } else {
                loose.extend(own.iter().map(Bounds::center).zip(first..));
            }
        }
        if loose.len() > SIZE {
            arrange(&mut loose);
        }
        twigs.extend(loose.into_iter().map(|(_, item)| item));
        let whole_twigs = (0..twigs.len() / SIZE).map(|twig| twig * SIZE);
        let mut order: Vec<_> =
            whole_twigs.map(|at| (boxes[twigs[at + SIZE / 2]].center(), at)).collect();
        arrange(&mut order);
        let mut items = Vec::with_capacity(boxes.len());
        for own in
            order.iter().map(|&(_, at)| &twigs[at..at + SIZE]).chain([&twigs[order.len() * SIZE..]])
        {
            items.extend(own.iter().map(|&item| item as u32));
        }
        Self::in_order(boxes, items)
    }

    fn in_order(boxes: &[Bounds<f64, D>], items: Vec<u32>) -> Self {
        let mut levels = Vec::with_capacity(items.len().next_power_of_two().ilog2() as usize + 1);
        levels.push(items.iter().map(|&item| boxes[item as usize]).collect::<Vec<_>>());
        while let Some(below) = levels.last().filter(|level| level.len() > 1) {
            levels.push(below.chunks(2).map(|pair| pair[0].union(&pair[pair.len() - 1])).collect());
        }
        Self { items, levels }
    }

    /// The items, in an order that keeps neighbours together.
    pub fn items(&self) -> impl Iterator<Item = usize> + '_ {
        self.items.iter().map(|&item| item as usize)
    }

    /// The box of all items.
    pub fn whole(&self) -> Bounds<f64, D> {
        *self.bounds(self.root())
    }

    fn root(&self) -> Node {
        Node { level: self.levels.len() - 1, index: 0 }
    }

    #[inline]
    fn bounds(&self, node: Node) -> &Bounds<f64, D> {
        &self.levels[node.level][node.index]
    }

    #[inline]
    fn children(&self, node: Node) -> impl Iterator<Item = Node> + use<D> {
        let level = node.level - 1;
        (2 * node.index..self.levels[level].len().min(2 * node.index + 2))
            .map(move |index| Node { level, index })
    }

    /// The boxes and the items under a node.
    #[inline]
    fn leaves(&self, node: Node) -> impl Iterator<Item = (&Bounds<f64, D>, &u32)> {
        let range = node.index << node.level..self.items.len().min((node.index + 1) << node.level);
        self.levels[0][range.clone()].iter().zip(&self.items[range])
    }

    /// Visits, roughly from near to far, each item whose box is nearer to `point` than the squared
    /// distance that the last visit returned.
    pub fn nearest(&self, point: &Vector<D>, mut visit: impl FnMut(usize) -> f64) {
        let mut best = f64::INFINITY;
        let mut stack = SmallVec::<[(f64, Node); 32]>::from_slice(&[(0.0, self.root())]);
        while let Some((distance, node)) = stack.pop() {
            if distance < best && node.level == 0 {
                best = visit(self.items[node.index] as usize);
            } else if distance < best {
                let first = stack.len();
                for child in self.children(node) {
                    stack.push((self.bounds(child).distance_squared(point), child));
                }
                if stack[first].0 < stack[stack.len() - 1].0 {
                    stack[first..].reverse();
                }
            }
        }
    }

    /// Visits each item whose box comes within `margin` of `bounds`.
    pub fn near(&self, bounds: &Bounds<f64, D>, margin: f64, mut visit: impl FnMut(usize)) {
        self.near_while(bounds, margin, |item| {
            visit(item);
            true
        });
    }

    /// As [`near`](Self::near), for as long as `visit` says to go on. It tells whether all were visited.
    pub fn near_while(
        &self,
        bounds: &Bounds<f64, D>,
        margin: f64,
        visit: impl FnMut(usize) -> bool,
    ) -> bool {
        self.meeting_while(|own| own.is_near(bounds, margin), visit)
    }

    /// As [`near_while`](Self::near_while) for any shape, given by whether it `meets` a box.
    #[inline]
    pub fn meeting_while(
        &self,
        meets: impl Fn(&Bounds<f64, D>) -> bool,
        mut visit: impl FnMut(usize) -> bool,
    ) -> bool {
        // A node's number tells its parent and its sibling, so the walk needs no stack.
        let (top, mut node) = (self.levels.len() - 1, self.root());
        loop {
            if self.levels[node.level].get(node.index).is_some_and(&meets) {
                if node.level > 0 {
                    node = Node { level: node.level - 1, index: 2 * node.index };
                    continue;
                }
                if !visit(self.items[node.index] as usize) {
                    return false;
                }
            }
            let climb = node.index.trailing_ones() as usize;
            if node.level + climb >= top {
                return true;
            }
            node = Node { level: node.level + climb, index: (node.index >> climb) + 1 };
        }
    }

    /// Visits each pair of an item of this tree and one of `other` whose boxes come within `margin`.
    /// Without `other`, each pair of two items of this tree, once.
    pub fn pairs(
        &self,
        other: Option<&Self>,
        margin: f64,
        mut visit: impl FnMut(usize, usize) -> Result<()>,
    ) -> Result<()> {
        let mut outcome = Ok(());
        self.pairs_while(other, margin, |i, j| match visit(i, j) {
            Ok(()) => true,
            failure => {
                outcome = failure;
                false
            }
        });
        outcome
    }

    /// As [`pairs`](Self::pairs), for as long as `visit` says to go on. It tells whether all were visited.
    pub fn pairs_while(
        &self,
        other: Option<&Self>,
        margin: f64,
        mut visit: impl FnMut(usize, usize) -> bool,
    ) -> bool {
        let (alone, other) = (other.is_none(), other.unwrap_or(self));
        let mut stack = SmallVec::<[(Node, Node); 64]>::from_slice(&[(self.root(), other.root())]);
        while let Some((a, b)) = stack.pop() {
            let mut push = |a, b| {
                if self.bounds(a).is_near(other.bounds(b), margin) {
                    stack.push((a, b));
                }
            };
            let is_one_node = alone && a == b;
            if a.level.max(b.level) <= TWIG {
                for (at, (first, &i)) in self.leaves(a).enumerate() {
                    if !first.is_near(other.bounds(b), margin) {
                        continue;
                    }
                    for (second, &j) in other.leaves(b).skip(if is_one_node { at + 1 } else { 0 }) {
                        if second.is_near(first, margin) && !visit(i as usize, j as usize) {
                            return false;
                        }
                    }
                }
            } else if is_one_node {
                for a in self.children(a) {
                    self.children(b).filter(|b| a.index <= b.index).for_each(|b| push(a, b));
                }
            } else if b.level <= TWIG
                || a.level > TWIG && self.bounds(a).size().sum() >= other.bounds(b).size().sum()
            {
                self.children(a).for_each(|a| push(a, b));
            } else {
                other.children(b).for_each(|b| push(a, b));
            }
        }
        true
    }
}

/// Orders the runs so that each subtree is one side of a cut across the longest axis.
fn arrange<const D: usize>(runs: &mut [(Point<f64, D>, usize)]) {
    if runs.len() > 2 {
        let axis = Bounds::around(runs.iter().map(|run| run.0)).size().imax();
        let cut = runs.len().next_power_of_two() / 2;
        runs.select_nth_unstable_by(cut, |a, b| a.0[axis].total_cmp(&b.0[axis]));
        let (low, high) = runs.split_at_mut(cut);
        arrange(low);
        arrange(high);
    }
}
