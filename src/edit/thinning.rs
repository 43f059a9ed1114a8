//! Removing knots while accounting for how far each span has moved.
//!
//! A knot is taken out by [`uncut`], and then put back exactly. That gives the old and the new curve
//! on the same knots, where the differences of their control points bound their distance. Each
//! span adds up the bounds of all removals that touch it.

use core::mem;

use super::node::{HALFWAY, Node, uncut};
use super::spline::Spline;
use crate::limits::MAX_COUNT;
use crate::numeric::control::{Mix, Ratio};
use crate::numeric::order::SpanVec;
use crate::prelude::*;
use crate::real::safe_norm;

/// Each pass can halve a row of removable knots. Twice the passes that the longest row needs
/// leaves room for refusals, and keeps the whole linear.
const HALVINGS: usize = 2 * MAX_COUNT.ilog2() as usize;

/// The tolerance, in units of a curve's resolution, at which a removal counts as exact. The bounds
/// of neighbouring removals add up, and each holds a few roundings.
pub(super) const EXACT: f64 = 8.0;

/// What the curve's scalar can hold.
#[derive(Clone, Copy)]
pub(super) struct Capacity {
    /// The largest coordinate before the edit. The tolerance's floor covers rounding up to here.
    magnitude: f64,
    precision: f64,
    max_magnitude: f64,
    max_weight: f64,
}

impl Capacity {
    pub fn new<T: Real>(magnitude: f64) -> Self {
        let (precision, max_magnitude, max_weight) =
            (T::PRECISION, T::MAX_MAGNITUDE, T::MAX_WEIGHT);
        Self { magnitude, precision, max_magnitude, max_weight }
    }

    /// The further rounding of control points that have grown; infinite if they are not valid.
    pub fn rounding<const D: usize>(&self, nodes: &[Node<D>]) -> f64 {
        let valid = |node: &Node<D>| {
            node.point.iter().all(|coordinate| coordinate.abs() <= self.max_magnitude)
                && node.weight <= self.max_weight
                && node.weight * self.max_weight >= 1.0 - self.precision
        };
        if !nodes.iter().all(valid) {
            return f64::INFINITY;
        }
        let largest = nodes.iter().fold(self.magnitude, |max, node| node.point.amax().max(max));
        (largest - self.magnitude) * self.precision * D as f64
    }
}

/// A spline that is losing knots.
pub(super) struct Thinning<const D: usize> {
    pub spline: Spline<D>,
    /// For each knot, a bound on how far the span that starts there has moved.
    moved: Vec<f64>,
    capacity: Capacity,
    /// If so, the spline is in standard form and stays so.
    periodic: bool,
}

impl<const D: usize> Thinning<D> {
    /// Spans past the end of `moved` have not moved yet.
    pub fn new(spline: Spline<D>, mut moved: Vec<f64>, capacity: Capacity, periodic: bool) -> Self {
        moved.resize(spline.knots.len(), 0.0);
        Self { spline, moved, capacity, periodic }
    }

    /// Removes what the tolerance allows, leaving each knot `u` at least `keep(u)` times, and
    /// returns how many went.
    pub fn run(&mut self, keep: &dyn Fn(f64) -> usize, tolerance: f64) -> usize {
        let count = self.spline.nodes.len();
        for _ in 0..=self.spline.degree + HALVINGS {
            let before = self.spline.nodes.len();
            self.sweep(keep, tolerance);
            if self.periodic {
                self.sweep_seam(keep, tolerance);
            }
            if self.spline.nodes.len() == before {
                break;
            }
        }
        count - self.spline.nodes.len()
    }

    /// Tries to remove one copy of each inner knot, from the end of a growing copy of the spline.
    fn sweep(&mut self, keep: &dyn Fn(f64) -> usize, tolerance: f64) {
        let (degree, count) = (self.spline.degree, self.spline.nodes.len());
        let empty = Spline::with_capacity(degree, self.spline.rational, count);
        let source = mem::replace(&mut self.spline, empty);
        let moved = mem::replace(&mut self.moved, Vec::with_capacity(source.knots.len()));
        self.spline.knots.extend_from_slice(&source.knots[..=degree]);
        self.moved.extend_from_slice(&moved[..=degree]);
        let copy = |this: &mut Self, from: usize, to: usize| {
            this.spline.copy_from(&source, from, to);
            this.moved.extend_from_slice(&moved[from + degree + 1..to + degree + 1]);
        };
        let (mut next, mut copied, mut removed) = (source.count_up_to(source.start()), 0, 0);
        // Sparing the knot after one that vanished makes spans grow evenly. Otherwise one span would
        // swallow all the others in turn, and collect the error of each.
        let mut spare = false;
        for run in source.knots[next..source.count_below(source.end())].chunk_by(|a, b| a == b) {
            next += run.len();
            let last = next - 1 - removed;
            let repeated = self.periodic && is_repeated(degree, count - removed, last, run.len());
            if mem::take(&mut spare) || repeated || run.len() <= keep(run[0]) {
                continue;
            }
            let needed = count.min(next + degree + 1);
            copy(self, mem::replace(&mut copied, needed), needed);
            if self.try_remove(last, run.len(), tolerance) {
                removed += 1;
                spare = run.len() == 1;
            }
        }
        copy(self, copied, count);
    }

    /// Removes the knot `last`, the last of `multiplicity` copies, if the tolerance allows.
    fn try_remove(&mut self, last: usize, multiplicity: usize, tolerance: f64) -> bool {
        let (first, polygon, ratios) = self.spline.without(last, multiplicity);
        let rounding = self.capacity.rounding(&polygon);
        if rounding > tolerance {
            return false;
        }
        let mut restored = SpanVec::from_elem(polygon[0], 1);
        restored.extend(polygon.windows(2).zip(ratios).map(|(q, ratio)| q[0].mix(q[1], ratio)));
        restored.push(polygon[polygon.len() - 1]);
        let accepted = self.charge(first, &restored, rounding, tolerance);
        if accepted {
            self.spline.replace(last, first, &polygon);
            self.merge_spans(last);
        }
        accepted
    }

    /// Tries to remove one copy of each knot that has a twin outside the domain, or is the seam.
    fn sweep_seam(&mut self, keep: &dyn Fn(f64) -> usize, tolerance: f64) {
        let (degree, count) = (self.spline.degree, self.spline.nodes.len());
        let (mut next, mut candidates) = (degree + 1, Vec::new());
        for run in self.spline.knots[next..=count].chunk_by(|a, b| a == b) {
            next += run.len();
            // The domain must go on ending at a knot.
            let least = usize::from(next > count);
            if is_repeated(degree, count, next - 1, run.len())
                && run.len() > keep(run[0]).max(least)
            {
                candidates.push((next - 1, run.len()));
            }
        }
        for (last, multiplicity) in candidates.into_iter().rev() {
            let coarse = self.spline.without_around(last, multiplicity);
            let rounding = self.capacity.rounding(&coarse.nodes);
            if rounding > tolerance {
                continue;
            }
            let restored = coarse.refined_around(&[self.spline.knots[last]]);
            if self.charge(0, &restored.nodes, rounding, tolerance) {
                self.spline = coarse;
                self.merge_spans(last);
            }
        }
    }

    /// Books the move that `nodes` would cause in place of those from `first` on, unless some span
    /// would then have moved too far.
    fn charge(&mut self, first: usize, nodes: &[Node<D>], rounding: f64, tolerance: f64) -> bool {
        let (spline, degree) = (&self.spline, self.spline.degree);
        let mut totals = SpanVec::new();
        for (index, node) in (first..).zip(nodes) {
            if *node == spline.nodes[index] {
                continue;
            }
            let shift = spline.shift_bound(index, node) + rounding;
            for span in index.max(degree)..spline.nodes.len().min(index + degree + 1) {
                if spline.knots[span] < spline.knots[span + 1] {
                    totals.push((span, self.moved[span] + shift));
                }
            }
            if shift > tolerance {
                return false;
            }
        }
        let affordable = totals.iter().all(|&(_, total)| total <= tolerance);
        if affordable {
            totals.iter().for_each(|&(span, total)| self.moved[span] = self.moved[span].max(total));
        }
        affordable
    }

    fn merge_spans(&mut self, knot: usize) {
        let after = self.moved.remove(knot);
        self.moved[knot - 1] = self.moved[knot - 1].max(after);
    }
}

/// Whether removing a knot of a periodic spline would change what is stored twice.
fn is_repeated(degree: usize, count: usize, last: usize, multiplicity: usize) -> bool {
    last <= 2 * degree || last + 1 + degree >= count + multiplicity
}

impl<const D: usize> Spline<D> {
    /// The control points from the returned index on, one fewer than now, once the knot `last` is
    /// gone; and the ratios at which its insertion would cut them.
    fn without(
        &self,
        last: usize,
        multiplicity: usize,
    ) -> (usize, SpanVec<Node<D>>, SpanVec<Ratio<f64>>) {
        let (degree, knots, first) = (self.degree, &self.knots, last - self.degree - 1);
        let ratios = (first + 1..=last - multiplicity)
            .map(|i| Ratio::new(knots[i], knots[last], knots[i + degree + 1]));
        let ratios: SpanVec<_> = ratios.collect();
        let cut = &self.nodes[first..first + ratios.len() + 2];
        if !ratios.is_empty() {
            return (first, uncut(cut, &ratios), ratios);
        }
        // The sides of a jump meet halfway. At degree 0 one may be an end of the curve, which stays.
        let merged = match (first == 0, first + 2 == self.nodes.len()) {
            (true, _) => cut[0],
            (_, true) => cut[1],
            _ => cut[0].mix(cut[1], HALFWAY),
        };
        (first, SpanVec::from_elem(merged, 1), ratios)
    }

    /// Drops the knot `last`, and takes the control points that `without` gave.
    fn replace(&mut self, last: usize, first: usize, polygon: &[Node<D>]) {
        self.knots.remove(last);
        self.nodes.remove(first);
        self.nodes[first..][..polygon.len()].copy_from_slice(polygon);
    }

    /// A spline in standard form without the knot `last` in any turn, however far that moves it.
    fn without_around(&self, last: usize, multiplicity: usize) -> Self {
        let (period, margin) = (self.period(), self.margin());
        let (mut unrolled, mut seam) = (self.unrolled(margin), self.degree + margin);
        let twins = ((last + margin) % period..unrolled.nodes.len()).step_by(period);
        for twin in twins.rev().take_while(|&twin| twin > self.degree) {
            let (first, polygon, _) = unrolled.without(twin, multiplicity);
            unrolled.replace(twin, first, &polygon);
            seam -= usize::from(twin <= self.degree + margin);
        }
        unrolled.rolled(seam, period - 1)
    }

    /// The share of one control point in the distance between this curve `C` and another, `C′`.
    ///
    /// `C′ - C` is a convex combination of the `P′ - P + (1 - w / w′) (P - C)`, and `C` lies in the
    /// hull of the control points around `P`.
    fn shift_bound(&self, index: usize, new: &Node<D>) -> f64 {
        let old = &self.nodes[index];
        let distance = |node: &Node<D>| safe_norm(&(node.point - old.point));
        if old.weight == new.weight {
            return distance(new);
        }
        let around =
            index.saturating_sub(self.degree)..self.nodes.len().min(index + self.degree + 1);
        let reach = self.nodes[around].iter().map(distance).fold(0.0, f64::max);
        distance(new) + (new.weight - old.weight).abs() / new.weight * reach
    }
}
