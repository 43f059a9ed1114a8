//! The form in which curves are edited.

use core::ops::RangeInclusive;

use super::node::Node;
use crate::Curve;
use crate::numeric::blossom::{de_boor, to_bernstein};
use crate::numeric::order::SpanVec;
use crate::prelude::*;
use crate::real::{narrow, widen};

/// A curve in working precision, unchecked. The algorithms on it are compiled once for both scalars.
#[derive(Clone, Debug)]
pub(super) struct Spline<const D: usize> {
    pub degree: usize,
    pub knots: Vec<f64>,
    pub nodes: Vec<Node<D>>,
    /// If not, every weight is exactly 1.
    pub rational: bool,
}

impl<const D: usize> Spline<D> {
    /// No knots yet, and room for `count` control points.
    pub fn with_capacity(degree: usize, rational: bool, count: usize) -> Self {
        let (knots, nodes) = (Vec::with_capacity(count + degree + 1), Vec::with_capacity(count));
        Self { degree, knots, nodes, rational }
    }

    /// The Bézier curve from `start` to `end`.
    pub fn bezier(nodes: &[Node<D>], rational: bool, start: f64, end: f64) -> Self {
        let mut knots = vec![start; 2 * nodes.len()];
        knots[nodes.len()..].fill(end);
        Self { degree: nodes.len() - 1, knots, nodes: nodes.to_vec(), rational }
    }

    pub fn start(&self) -> f64 {
        self.knots[self.degree]
    }

    pub fn end(&self) -> f64 {
        self.knots[self.nodes.len()]
    }

    /// The number of knots below `u`.
    pub fn count_below(&self, u: f64) -> usize {
        self.knots.partition_point(|&knot| knot < u)
    }

    /// The number of knots at or below `u`.
    pub fn count_up_to(&self, u: f64) -> usize {
        self.knots.partition_point(|&knot| knot <= u)
    }

    /// Copies control points of `source`, from the index `from` to before `to`, each with the last
    /// knot of its support.
    pub fn copy_from(&mut self, source: &Self, from: usize, to: usize) {
        let order = self.degree + 1;
        self.nodes.extend_from_slice(&source.nodes[from..to]);
        self.knots.extend_from_slice(&source.knots[from + order..to + order]);
    }

    /// Runs the other way, on the negated parameters, which is exact.
    pub fn mirror(&mut self) {
        self.nodes.reverse();
        self.knots.reverse();
        self.knots.iter_mut().for_each(|knot| *knot = -*knot);
    }

    /// The clamped part between two increasing parameters of the domain.
    pub fn part(mut self, from: f64, to: f64) -> Self {
        let degree = self.degree;
        for u in [from, -to] {
            let unused = self.count_up_to(u) - 1 - degree;
            self.knots.drain(..unused);
            self.nodes.drain(..unused);
            // De Boor's triangle leaves behind the control points of the side after `u`.
            de_boor(&self.knots[1..=2 * degree], &mut self.nodes[..=degree], u);
            self.knots[..=degree].fill(u);
            self.mirror();
        }
        self
    }

    /// Rounds to the scalar, and checks the result.
    pub fn into_curve<T: Real>(self) -> Result<Curve<T, D>> {
        let knots = self.knots.into_iter().map(T::of).collect();
        let points = self.nodes.iter().map(|node| narrow(&node.point)).collect();
        let weights = self.nodes.iter().map(|node| T::of(node.weight));
        Curve::from_parts(self.degree, knots, points, self.rational.then(|| weights.collect()))
    }
}

impl<T: Real, const D: usize> Curve<T, D> {
    pub(super) fn spline(&self) -> Spline<D> {
        self.spline_of(self.degree()..=self.control_points().len() - 1)
    }

    /// The knots and control points that shape some spans.
    pub(super) fn spline_of(&self, spans: RangeInclusive<usize>) -> Spline<D> {
        let (degree, first, last) = (self.degree(), *spans.start(), *spans.end());
        let knots = &self.knots()[first - degree..=last + degree + 1];
        Spline {
            degree,
            knots: knots.iter().map(|knot| knot.wide()).collect(),
            nodes: (first - degree..=last).map(|index| self.node(index)).collect(),
            rational: self.is_rational(),
        }
    }

    /// The point and weight at a `u` of a non-empty span.
    pub(super) fn node_on(&self, span: usize, u: T) -> Node<D> {
        let (knots, mut nodes) = self.span_nodes(span);
        de_boor(&knots, &mut nodes, u.wide())
    }

    /// The Bézier control points of a non-empty span.
    pub(super) fn bezier_nodes(&self, span: usize) -> SpanVec<Node<D>> {
        let (knots, mut nodes) = self.span_nodes(span);
        to_bernstein(&knots, &mut nodes);
        nodes
    }

    /// Whether the weights, if any, have no effect.
    pub(super) fn weights_cancel(&self) -> bool {
        self.degree() == 0 || self.weights().is_none_or(|all| all.iter().all(|&w| w == all[0]))
    }

    fn span_nodes(&self, span: usize) -> (SpanVec<f64>, SpanVec<Node<D>>) {
        let knots = self.basis().knots_around(span).iter().map(|knot| knot.wide());
        (knots.collect(), (span - self.degree()..=span).map(|index| self.node(index)).collect())
    }

    fn node(&self, index: usize) -> Node<D> {
        Node { point: widen(&self.control_points()[index]), weight: self.weight(index).wide() }
    }
}
