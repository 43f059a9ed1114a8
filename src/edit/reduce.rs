//! Degree reduction: of each span on its own, and then of the knots between them.

use core::iter;

use super::minimax::nearest_of_degree;
use super::node::{HALFWAY, Node, uncut};
use super::periodic::Turn;
use super::separation::separation;
use super::spline::Spline;
use super::thinning::{Capacity, Thinning};
use crate::Curve;
use crate::curve::Span;
use crate::limits::check_count;
use crate::numeric::bezier::Bezier;
use crate::numeric::control::{Control, Mix, Ratio};
use crate::numeric::frame::LocalFrame;
use crate::numeric::order::SpanVec;
use crate::prelude::*;

/// A Bézier curve one degree lower. It keeps both ends while it has two points.
fn reduced_once<const D: usize>(nodes: &[Node<D>]) -> SpanVec<Node<D>> {
    let degree = nodes.len() - 1;
    if degree == 1 {
        return SpanVec::from_elem(nodes[0].mix(nodes[1], HALFWAY), 1);
    }
    let ratios = (1..degree).map(|i| Ratio::new(degree as f64, i as f64, 0.0));
    uncut(nodes, &ratios.collect::<SpanVec<_>>())
}

/// # Degree reduction
impl<T: Real, const D: usize> Curve<T, D> {
    /// A curve on the same segments whose degree is lower `by` some steps, and which is proved to be
    /// within `tolerance` of this one at every parameter.
    ///
    /// It undoes [`elevate_degree`](Self::elevate_degree). Each knot keeps its continuity as far as
    /// the lower degree and the tolerance allow. A periodic curve stays periodic, down to degree 1;
    /// any other is clamped, unless `by` is 0. Where more segments are welcome, use
    /// [`approximate`](Self::approximate).
    ///
    /// The ends of the segments stay. A polynomial curve is reduced wherever any curve of the lower
    /// degree on those segments comes within half the tolerance; the weights of a rational one are
    /// searched for too, without that promise.
    ///
    /// Continuity is regained by removing knots, which magnifies rounding. From about degree 20 on,
    /// a tight tolerance leaves some knots standing more often than they need.
    ///
    /// ```
    /// let cubic = deboor::Curve::bezier([[0.0, 0.0], [2.0, 4.0], [4.0, 4.0], [6.0, 0.0]])?;
    /// assert_eq!(cubic.reduce_degree(1, 1e-9)?.control_points()[1], [3.0, 6.0].into());
    /// assert!(cubic.reduce_degree(2, 0.1).is_err()); // it is no line
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutOfTolerance`] with the first segment that would move too far,
    /// [`Error::InvalidArgument`] for the tolerance or if `by` exceeds the degree, or
    /// [`Error::LimitExceeded`].
    pub fn reduce_degree(&self, by: usize, tolerance: T) -> Result<Self> {
        let tolerance = self.tolerance(tolerance)?;
        let Some(degree) = self.degree().checked_sub(by) else {
            let (what, expected) = ("reduction of the degree", "at most the degree");
            return Err(Error::argument(what, by as f64, expected));
        };
        if by == 0 {
            return Ok(self.clone());
        }
        let (mut spline, moved) = self.reduced_spans(degree, tolerance)?;
        let seam = self.seam_multiplicity().filter(|_| degree > 0);
        if let Some(seam) = seam {
            let period = spline.nodes.len() - usize::from(seam <= self.degree());
            let (knots, nodes) = (&spline.knots[degree + 1..][..period], &spline.nodes[..period]);
            let (start, rational) = (spline.start(), spline.rational);
            spline = Turn { degree, rational, start, knots, nodes }.unrolled(0);
        }
        let end = spline.end();
        let keep = |u: f64| {
            let standing = seam.filter(|_| u == end);
            standing
                .unwrap_or_else(|| self.knots().multiplicity(T::of(u)))
                .saturating_sub(by)
                .max(1)
        };
        let mut thinning = Thinning::new(spline, moved, self.capacity(), seam.is_some());
        thinning.run(&keep, tolerance);
        thinning.spline.into_curve()
    }

    /// A clamped row of Bézier curves of the lower `degree`, and how far each span has moved.
    fn reduced_spans(&self, degree: usize, tolerance: f64) -> Result<(Spline<D>, Vec<f64>)> {
        let count = self.basis().spans().count().saturating_mul(degree.max(1));
        check_count("number of control points", count)?;
        let (frame, capacity) = (self.local_frame(), self.capacity());
        let mut spline = Spline::with_capacity(degree, self.is_rational(), count + 1);
        let mut moved = Vec::new();
        for (index, span) in self.spans(&frame).enumerate() {
            let (nodes, distance) = self.reduced_span(&span, degree, &frame, capacity, tolerance);
            if distance > tolerance {
                let what = "change to segment";
                return Err(Error::OutOfTolerance { what, index, distance, tolerance, remedy: "" });
            }
            let shared = usize::from(index > 0 && degree > 0 && !self.breaks_before(span.index));
            spline.knots.extend(iter::repeat_n(span.range.start(), degree + 1 - shared));
            spline.nodes.extend_from_slice(&nodes[shared..]);
            moved.resize(spline.knots.len() - 1, 0.0);
            moved.push(distance);
        }
        spline.knots.extend(iter::repeat_n(self.domain().end().wide(), degree + 1));
        Ok((spline, moved))
    }

    /// The control points of one span at the lower `degree`, and how far it has moved.
    fn reduced_span(
        &self,
        span: &Span<D>,
        degree: usize,
        frame: &LocalFrame<D>,
        capacity: Capacity,
        tolerance: f64,
    ) -> (SpanVec<Node<D>>, f64) {
        let goal = frame.local_distance(tolerance);
        let measured = |nodes: SpanVec<Node<D>>| {
            let local = |node: &Node<D>| {
                Control::new(frame.local(&Point::from(node.point)).into(), node.weight)
            };
            let reduced = Bezier { controls: nodes.iter().map(local).collect(), rational: true };
            let distance = separation(&span.bezier, &reduced, goal) * frame.unit;
            let rounding = capacity.rounding(&nodes);
            (nodes, distance + rounding)
        };
        // Undoing an elevation is exact where that is possible, but far from the best elsewhere.
        let given = self.bezier_nodes(span.index);
        let undone = measured((degree..self.degree()).fold(given.clone(), |n, _| reduced_once(&n)));
        if undone.1 <= tolerance {
            return undone;
        }
        // No other span shares the last weight of an open curve.
        let free_end = span.range.end() == self.domain().end().wide() && !self.is_periodic();
        let Some(nearest) = nearest_of_degree(&span.bezier, degree, free_end, goal) else {
            return undone;
        };
        let scale = given[0].weight / span.bezier.controls[0].weight;
        let node = |control: &Control<f64, D>| Node {
            point: frame.global::<f64>(&control.point()).coords,
            weight: if span.bezier.rational { control.weight * scale } else { given[0].weight },
        };
        let mut nodes: SpanVec<_> = nearest.controls.iter().map(node).collect();
        if degree > 0 {
            let last = given[self.degree()];
            let weight = if free_end { nodes[degree].weight } else { last.weight };
            (nodes[0], nodes[degree]) = (given[0], Node { weight, ..last });
        }
        core::cmp::min_by(undone, measured(nodes), |a, b| a.1.total_cmp(&b.1))
    }
}
