//! Which ends count as one place.
//!
//! Being within the tolerance is not transitive: a row of tiny pieces would shrink to a point. So
//! ends are merged from near to far, and only while a node stays small enough for any two of its
//! ends to meet halfway. Loose ends have the first choice, which keeps such a row connected.

use crate::bounds::Bounds;
use crate::limits::check_count;
use crate::numeric::tree::BoxTree;
use crate::prelude::*;

/// Ends within this share of the tolerance are gathered first. That bounds the number of
/// neighbours of each, however crowded they are.
const CROWD: f64 = 0.125;

/// For each end, the index of the end that stands for its node. Piece `i` has `2i` and `2i + 1`.
pub(super) fn nodes<const D: usize>(ends: &[Vector<D>], tolerance: f64) -> Result<Vec<usize>> {
    if ends.is_empty() {
        return Ok(Vec::new());
    }
    let boxes: Vec<_> = ends.iter().map(|&end| Bounds::at(Point::from(end))).collect();
    let tree = BoxTree::new(&boxes, 1);
    let mut sets = Sets::new(&boxes);
    let (mut leaders, mut gathered) = (Vec::new(), vec![false; ends.len()]);
    // In the tree's order, each search finds in the cache what the last one left there.
    for leader in tree.items() {
        if core::mem::replace(&mut gathered[leader], true) {
            continue;
        }
        let mut alone = true;
        tree.near(&boxes[leader], 2.0 * tolerance, |end| {
            if !gathered[end] && (ends[end] - ends[leader]).norm() <= CROWD * tolerance {
                gathered[end] = true;
                sets.merge(leader, end);
            }
            alone &= sets.parents[end] == leader;
        });
        leaders.extend((!alone).then_some(leader));
    }

    let pairs = near_pairs(&leaders, &sets.boxes, tolerance)?;
    if pairs.is_empty() {
        return Ok(sets.parents);
    }
    let mut pieces: Vec<_> =
        sets.parents.chunks(2).map(|ends| [ends[0].min(ends[1]), ends[0].max(ends[1])]).collect();
    pieces.sort_unstable();
    for loose_only in [true, false] {
        for &(_, pair) in &pairs {
            let [a, b] = pair.map(|end| sets.root(end));
            let loose = sets.odd[a] && sets.odd[b] && pieces.binary_search(&pair).is_err();
            let small = sets.boxes[a].union(&sets.boxes[b]).size().norm() <= 2.0 * tolerance;
            if a != b && small && (loose || !loose_only) {
                sets.merge(a, b);
            }
        }
    }
    Ok((0..ends.len()).map(|end| sets.root(end)).collect())
}

/// The pairs of leaders whose boxes are within the tolerance, from near to far.
fn near_pairs<const D: usize>(
    leaders: &[usize],
    boxes: &[Bounds<f64, D>],
    tolerance: f64,
) -> Result<Vec<(f64, [usize; 2])>> {
    let mut pairs = Vec::new();
    if leaders.is_empty() {
        return Ok(pairs);
    }
    let boxes: Vec<_> = leaders.iter().map(|&leader| boxes[leader]).collect();
    BoxTree::new(&boxes, 1).pairs(None, tolerance, |a, b| {
        let gaps = (boxes[a].min - boxes[b].max).sup(&(boxes[b].min - boxes[a].max));
        let (distance, a, b) = (gaps.sup(&Vector::zeros()).norm(), leaders[a], leaders[b]);
        pairs.extend((distance <= tolerance).then_some((distance, [a.min(b), a.max(b)])));
        check_count("number of pairs of ends within the tolerance", pairs.len())
    })?;
    pairs.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    Ok(pairs)
}

/// Disjoint sets of ends. A root knows the box of its set, and whether its size is odd.
struct Sets<const D: usize> {
    parents: Vec<usize>,
    boxes: Vec<Bounds<f64, D>>,
    odd: Vec<bool>,
}

impl<const D: usize> Sets<D> {
    fn new(boxes: &[Bounds<f64, D>]) -> Self {
        let count = boxes.len();
        Self { parents: (0..count).collect(), boxes: boxes.to_vec(), odd: vec![true; count] }
    }

    fn root(&mut self, mut end: usize) -> usize {
        while self.parents[end] != end {
            self.parents[end] = self.parents[self.parents[end]];
            end = self.parents[end];
        }
        end
    }

    fn merge(&mut self, root: usize, other: usize) {
        self.parents[other] = root;
        self.boxes[root] = self.boxes[root].union(&self.boxes[other]);
        self.odd[root] ^= self.odd[other];
    }
}
