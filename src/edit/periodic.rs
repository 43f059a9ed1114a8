//! Keeping a periodic curve periodic.
//!
//! A periodic curve is one turn of an endless spline. An edit unrolls some more of that spline,
//! treats every turn alike, and rolls one turn up again. A rolled spline is in *standard form*: its
//! domain starts at the last copy of the seam's knot, and the knots outside follow from those inside.

use super::node::Node;
use super::spline::Spline;
use crate::Curve;
use crate::prelude::*;

/// One turn of a periodic spline.
pub(super) struct Turn<'a, const D: usize> {
    pub degree: usize,
    pub rational: bool,
    pub start: f64,
    /// The knots after `start`, up to the last copy of the end.
    pub knots: &'a [f64],
    /// As many control points, from the first that acts after `start`.
    pub nodes: &'a [Node<D>],
}

impl<const D: usize> Turn<'_, D> {
    /// The standard form, with `margin` more control points on each side.
    pub fn unrolled(&self, margin: usize) -> Spline<D> {
        let (degree, period) = (self.degree, self.knots.len());
        let (start, end, count) =
            (self.start, self.knots[period - 1], period + degree + 2 * margin);
        let mut spline = Spline::with_capacity(degree, self.rational, count);
        let knots = &mut spline.knots;
        // Knots that differ within the turn must differ outside it too, whatever the rounding.
        let repeats = |i: usize| i > 0 && self.knots[i - 1] == self.knots[i];
        let mut knot = start;
        knots.push(knot);
        for step in 1..=degree + margin {
            let i = period - 1 - step % period;
            if !repeats((i + 1) % period) {
                knot = earlier(self.knots[i], start, end, step / period).min(knot.next_down());
            }
            knots.push(knot);
        }
        knots.reverse();
        knots.extend_from_slice(self.knots);
        knot = end;
        for step in 0..degree + margin {
            let i = step % period;
            if !repeats(i) {
                knot = later(self.knots[i], start, end, step / period).max(knot.next_up());
            }
            knots.push(knot);
        }
        spline.nodes.extend(self.nodes.iter().cycle().skip(period - margin % period).take(count));
        spline
    }
}

/// The twin of `u` before the start, with `skipped` whole turns in between.
fn earlier(u: f64, start: f64, end: f64, skipped: usize) -> f64 {
    start - ((end - u) + skipped as f64 * (end - start))
}

/// The twin of `u` after the end, with `skipped` whole turns in between.
fn later(u: f64, start: f64, end: f64, skipped: usize) -> f64 {
    end + ((u - start) + skipped as f64 * (end - start))
}

impl<const D: usize> Spline<D> {
    /// The number of control points in one turn.
    pub fn period(&self) -> usize {
        self.nodes.len() - self.degree
    }

    /// A margin that holds more than `degree` knots between the seam and its own end, even if that
    /// stands `degree + 1` times.
    pub fn margin(&self) -> usize {
        2 * (self.degree + 1)
    }

    /// The standard form of a periodic spline, with `margin` more control points on each side.
    pub fn unrolled(&self, margin: usize) -> Self {
        let (degree, start, period) = (self.degree, self.start(), self.period());
        let empty = self.count_up_to(start) - 1 - degree;
        let mut knots = self.knots[degree + 1 + empty..=self.nodes.len()].to_vec();
        knots.resize(period, self.end());
        let nodes = [&self.nodes[empty..period], &self.nodes[..empty]].concat();
        Turn { degree, rational: self.rational, start, knots: &knots, nodes: &nodes }
            .unrolled(margin)
    }

    /// The turn of `period` control points that starts at the knot `seam`, in standard form.
    pub fn rolled(mut self, seam: usize, period: usize) -> Self {
        let (degree, first) = (self.degree, seam - self.degree);
        // Where the seam's knot is full, its point stands twice, and the ends must still meet.
        if self.nodes[first + period - 1] == self.nodes[first + period] {
            self.nodes[first + period - 1] = self.nodes[first];
        }
        let (knots, nodes) = (&self.knots[seam + 1..][..period], &self.nodes[first..][..period]);
        Turn { degree, rational: self.rational, start: self.knots[seam], knots, nodes }.unrolled(0)
    }

    /// Inserts sorted knots into every turn of a periodic spline. The seam is named by its end.
    pub fn refined_around(&self, inserted: &[f64]) -> Self {
        let (start, end, margin) = (self.start(), self.end(), self.margin());
        let unrolled = self.unrolled(margin);
        let twins = |skipped| inserted.iter().map(move |&u| earlier(u, start, end, skipped));
        let all = (0..=margin / self.period()).flat_map(twins);
        let mut all: Vec<f64> = all.filter(|&u| u > unrolled.start()).collect();
        all.sort_unstable_by(f64::total_cmp);
        let seam = self.degree + margin + all.len();
        all.extend_from_slice(inserted);
        // The control points that are kept depend on no knot after the end, so that side needs none.
        unrolled.refined(&all).rolled(seam, self.period() + inserted.len())
    }
}

impl<T: Real, const D: usize> Curve<T, D> {
    /// How often the knot at the seam stands in each turn, if the curve is periodic.
    pub(super) fn seam_multiplicity(&self) -> Option<usize> {
        if !self.is_periodic() {
            return None;
        }
        let (knots, domain) = (self.knots(), self.domain());
        let inner = knots.count_below(domain.end()) - knots.count_up_to(domain.start());
        let multiplicity = self.control_points().len() - self.degree() - inner;
        // More is possible only where the whole domain is as short as the knots' rounding.
        (multiplicity <= self.degree() + 1).then_some(multiplicity)
    }

    /// Makes this copy of `source` periodic again if new rounding of its knots has undone that.
    pub(super) fn periodic_like<S: Real>(self, source: &Curve<S, D>) -> Result<Self> {
        // A clamped curve is periodic only if its end spans are as short as the knots' rounding.
        let was_periodic =
            source.seam_multiplicity().is_some() && (source.degree() == 0 || !source.is_clamped());
        if was_periodic && !self.is_periodic() {
            self.spline().unrolled(0).into_curve()
        } else {
            Ok(self)
        }
    }
}
