//! A curve as a row of Bézier curves in working precision, for the layers above.

use super::Curve;
use crate::bounds::Bounds;
use crate::knots::Domain;
use crate::numeric::bezier::Bezier;
use crate::numeric::blossom::to_bernstein;
use crate::numeric::control::Control;
use crate::numeric::frame::LocalFrame;
use crate::numeric::storage::{Controls, Storage, scratch};
use crate::prelude::*;
use crate::real::power_of_two;

/// One non-empty span of a curve, in Bernstein form.
#[derive(Clone, Debug)]
pub(crate) struct Span<const D: usize, S = Controls<D>> {
    /// The index of the knot at which it starts.
    pub index: usize,
    /// The curve's parameters, onto which the Bézier's [0, 1] maps.
    pub range: Domain<f64>,
    pub bezier: Bezier<D, S>,
}

impl<const D: usize, S: Storage<D>> Span<D, S> {
    /// The same span in the storage that holds any.
    #[inline(always)]
    pub fn to_general(&self) -> Span<D> {
        Span { index: self.index, range: self.range, bezier: self.bezier.to_general() }
    }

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
        self.span_in(index, frame)
    }

    /// Whether the spans fit the quicker [`Cubic`](crate::numeric::storage::Cubic) storage.
    #[inline]
    pub(crate) fn is_cubic(&self) -> bool {
        self.degree() == 3 && !self.is_rational()
    }

    /// As [`span`](Self::span), in a storage that fits it.
    #[inline(always)]
    pub(crate) fn span_in<S: Storage<D>>(&self, index: usize, frame: &LocalFrame<D>) -> Span<D, S> {
        let mut controls = S::filled(self.degree() + 1, Control::filled(1.0));
        let (order, degree) = (controls.len(), controls.len() - 1);
        for (control, point) in controls.iter_mut().zip(&self.points[index - degree..][..order]) {
            control.coords = frame.local(point).into();
        }
        let weights =
            self.weights().filter(|_| S::WEIGHTED).map(|weights| &weights[index - degree..=index]);
        let weights = weights.filter(|weights| weights.iter().any(|&weight| weight != weights[0]));
        if let Some(weights) = weights {
            let scale = 1.0 / power_of_two(weights.iter().fold(0.0, |max, w| w.wide().max(max)));
            for (control, weight) in controls.iter_mut().zip(weights) {
                *control = *control * (weight.wide() * scale);
            }
        }
        let (start, end) = (self.knots()[index], self.knots()[index + 1]);
        let around = &self.knots()[index + 1 - degree..][..2 * degree];
        if degree > 1 && (around[0] < start || end < around[2 * degree - 1]) {
            scratch!(knots = [0.0; 2 * degree]);
            knots.iter_mut().zip(around).for_each(|(knot, given)| *knot = given.wide());
            to_bernstein(knots, &mut controls);
        }
        let range = Domain::between(start.wide(), end.wide());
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
