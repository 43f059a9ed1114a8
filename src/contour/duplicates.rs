//! Curves that are drawn twice.

use crate::bounds::Bounds;
use crate::curve::Curve;
use crate::limits::check_limit;
use crate::numeric::tree::BoxTree;
use crate::prelude::*;
use crate::real::widen;

/// The most pairs that have the same ends and the same box, yet differ.
const MAX_COMPARISONS: usize = 1 << 20;

pub(super) struct Duplicates {
    tolerance: f64,
    comparisons: usize,
}

impl Duplicates {
    pub fn new(tolerance: f64) -> Self {
        Self { tolerance, comparisons: 0 }
    }

    /// For each of some shapes with these tight boxes, the earlier one that it repeats.
    pub fn find<T: Real, const D: usize>(
        &mut self,
        boxes: &[Bounds<T, D>],
        curve: impl Fn(usize) -> Result<Curve<T, D>>,
    ) -> Result<Vec<Option<usize>>> {
        let mut originals = vec![None; boxes.len()];
        if boxes.len() < 2 {
            return Ok(originals);
        }
        let corners = |index: usize| [widen(&boxes[index].min), widen(&boxes[index].max)];
        // Shapes often share a corner or a center, but seldom this point of their boxes.
        let key = |[min, max]: [Vector<D>; 2]| Bounds::at(Point::from(min.lerp(&max, 0.382)));
        let keys: Vec<_> = (0..boxes.len()).map(|index| key(corners(index))).collect();
        let (tree, mut alike) = (BoxTree::new(&keys, 1), Vec::new());
        for original in 0..boxes.len() {
            if originals[original].is_some() {
                continue;
            }
            tree.near(&keys[original], self.tolerance, |other| {
                let near = |i: usize| (corners(original)[i] - corners(other)[i]).amax();
                let unsettled = other > original && originals[other].is_none();
                alike
                    .extend((unsettled && near(0).max(near(1)) <= self.tolerance).then_some(other));
            });
            for other in alike.drain(..) {
                let (a, b) = (curve(original)?, curve(other)?);
                if a == b || self.lies_on(&a, &b)? && self.lies_on(&b, &a)? {
                    originals[other] = Some(original);
                } else {
                    self.comparisons += 1;
                    check_limit("number of near duplicates", self.comparisons, MAX_COMPARISONS)?;
                }
            }
        }
        Ok(originals)
    }

    /// Whether samples of `curve`, more on each span than two spans can cross at, are near `other`.
    fn lies_on<T: Real, const D: usize>(
        &self,
        curve: &Curve<T, D>,
        other: &Curve<T, D>,
    ) -> Result<bool> {
        let index = other.closest_point_index();
        let count = (curve.degree() * other.degree()).min(32) + 1;
        for span in curve.segments() {
            for step in 1..=count {
                let point = curve.point_at(span.at(T::of(step as f64 / count as f64)));
                if index.closest_point(&point)?.distance.wide() > self.tolerance {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}
