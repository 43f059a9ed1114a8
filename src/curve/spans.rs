//! A curve as a row of Bézier curves in working precision, for the layers above.

use super::Curve;
use crate::bounds::Bounds;
use crate::knots::Domain;
use crate::numeric::bezier::{Bezier, Controls};
use crate::numeric::blossom::to_bernstein;
use crate::numeric::control::Control;
use crate::numeric::frame::LocalFrame;
use crate::numeric::order::SpanVec;
use crate::prelude::*;
use crate::real::power_of_two;

/// One non-empty span of a curve, in Bernstein form.
#[derive(Clone, Debug)]
pub(crate) struct Span<const D: usize> {
    /// The index of the knot at which it starts.
    pub index: usize,
    /// The curve's parameters, onto which the Bézier's [0, 1] maps.
    pub range: Domain<f64>,
    pub bezier: Bezier<D>,
}

impl<const D: usize> Span<D> {
    /// The curve's parameter at the Bézier's `t`.
    #[inline]
    pub fn parameter<T: Real>(&self, t: f64) -> T {
        T::of(self.range.at(t))
    }

    /// The Bézier's parameter at the curve's `u`, or at the span's nearer end.
    #[inline]
    pub fn fraction<T: Real>(&self, u: T) -> f64 {
        (self.range.clamp(u.wide()) - self.range.start()) / self.range.length()
    }
}

impl<T: Real, const D: usize> Curve<T, D> {
    /// The box of the control points that shape the span `index`.
    #[inline]
    pub(crate) fn span_control_bounds(&self, index: usize) -> Bounds<T, D> {
        Bounds::around(self.points[index - self.degree()..=index].iter().copied())
    }

    /// The frame in which this curve has about unit size.
    #[inline]
    pub(crate) fn local_frame(&self) -> LocalFrame<D> {
        LocalFrame::around(&self.control_bounds())
    }

    /// The non-empty spans of the domain, in order, in the coordinates of `frame`.
    pub(crate) fn spans<'a>(
        &'a self,
        frame: &'a LocalFrame<D>,
    ) -> impl Iterator<Item = Span<D>> + 'a {
        self.basis.spans().map(move |index| self.span(index, frame))
    }

    /// The non-empty span that starts at the knot `index`. Its weights are scaled to about 1.
    #[inline]
    pub(crate) fn span(&self, index: usize, frame: &LocalFrame<D>) -> Span<D> {
        let (degree, knots) = (self.degree(), self.knots());
        let points =
            self.points[index - degree..=index].iter().map(|point| frame.local(point).into());
        let weights = self.weights().map(|weights| &weights[index - degree..=index]);
        let weights = weights.filter(|weights| weights.iter().any(|&weight| weight != weights[0]));
        let mut controls: Controls<D> = match weights {
            None => points.map(|coords| Control { coords, weight: 1.0 }).collect(),
            Some(weights) => {
                let unit = power_of_two(weights.iter().fold(0.0, |max, w| w.wide().max(max)));
                points
                    .zip(weights)
                    .map(|(coords, w)| Control::new(coords, w.wide() / unit))
                    .collect()
            }
        };
        let around = self.basis.knots_around(index);
        if degree > 1 && (around[0] < knots[index] || knots[index + 1] < around[2 * degree - 1]) {
            let around: SpanVec<f64> = around.iter().map(|knot| knot.wide()).collect();
            to_bernstein(&around, &mut controls);
        }
        let range = Domain::between(knots[index].wide(), knots[index + 1].wide());
        Span { index, range, bezier: Bezier { controls, rational: weights.is_some() } }
    }

    /// Whether the curve may jump where the span `index` starts, since that knot stands
    /// `degree + 1` times inside the domain.
    #[inline]
    pub(crate) fn breaks_before(&self, index: usize) -> bool {
        let knots = self.knots();
        knots[index - self.degree()] == knots[index] && knots[index] > self.domain().start()
    }

    /// Whether the curve does jump there: the knots allow it, and the two sides differ.
    #[inline]
    pub(crate) fn jumps_before(&self, index: usize) -> bool {
        let first = index - self.degree();
        self.breaks_before(index) && self.points[first - 1] != self.points[first]
    }
}
