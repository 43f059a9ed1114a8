//! The area inside a closed plane curve, as half the integral of `C × C′`.

use fearless_simd::{Simd, dispatch};

use super::finite;
use crate::curve::{Curve, best_level};
use crate::numeric::bernstein::{derivative, product};
use crate::numeric::bezier::{Bezier, Vectors};
use crate::numeric::frame::LocalFrame;
use crate::numeric::quadrature::{integrate, sample};
use crate::prelude::*;

/// # Area
impl<T: Real> Curve<T, 2> {
    /// The area that a closed curve encloses, positive if it runs counterclockwise, to rounding.
    ///
    /// Each region counts as often as the curve winds around it. A jump counts as a straight edge.
    ///
    /// ```
    /// let circle = deboor::Curve2::circle([7.0, 1.0], 2.0)?;
    /// assert!((circle.signed_area()? - 4.0 * std::f64::consts::PI).abs() < 1e-14);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotClosed`] or [`Error::Overflow`].
    pub fn signed_area(&self) -> Result<T> {
        self.check_closed()?;
        let frame = self.local_frame();
        // Not `end`, whose rounding to the scalar would add a sliver that grows with the position.
        let last_span = self.span(self.basis().span(self.domain().end()), &frame);
        let (mut doubled, mut last) = (0.0, last_span.bezier.end());
        for span in self.spans(&frame) {
            doubled += last.perp(&span.bezier.start()) + doubled_sector(&span.bezier, MAX_DEPTH);
            last = span.bezier.end();
        }
        finite("area", doubled / 2.0 * frame.unit * frame.unit)
    }

    /// Twice the area that the line from the frame's origin sweeps, in local units. Jumps sweep none.
    pub(crate) fn doubled_sweep(&self, frame: &LocalFrame<2>) -> f64 {
        if self.degree() != 1 {
            return self.spans(frame).map(|span| doubled_sector(&span.bezier, MAX_DEPTH)).sum();
        }
        let triangle = |span: usize| {
            let [from, to] =
                [span - 1, span].map(|index| frame.local(&self.control_points()[index]));
            from.perp(&(to - from))
        };
        self.basis().spans().map(triangle).sum()
    }
}

/// Enough halvings to even out the most uneven weights.
const MAX_DEPTH: u32 = 400;

/// Legendre coefficients that have sunk to this, in local units, leave an error below rounding.
const NEGLIGIBLE_TAIL: f64 = 1e-11;

/// Twice the area that the line from the origin sweeps.
fn doubled_sector(bezier: &Bezier<2>, depth: u32) -> f64 {
    if let Some(segment) = doubled_segment(bezier) {
        return bezier.start().perp(&(bezier.end() - bezier.start())) + segment;
    }
    let numerator: Vectors<2> =
        bezier.controls.iter().map(|control| control.coords.into()).collect();
    let swept = product(&numerator, &derivative::<_, Vectors<2>>(&numerator), |a, b| a.perp(&b));
    if !bezier.rational {
        return swept.iter().sum::<f64>() / swept.len() as f64;
    }
    let [integral, tail] =
        dispatch!(best_level(), simd => over_square(simd, &swept, &bezier.weights()));
    if depth == 0 || bezier.weight_spread() <= 2.0 && tail <= NEGLIGIBLE_TAIL {
        return integral;
    }
    bezier.split(bezier.middle()).iter().map(|half| doubled_sector(half, depth - 1)).sum()
}

/// Twice the area between a line or a short conic and its chord.
///
/// With the middle weight `w = cos θ`, that is the share `w (θ − w sin θ) / sin³ θ` of the control
/// triangle. Its series in `tan² (θ / 2)` keeps its digits near a parabola, and holds beyond it.
fn doubled_segment(bezier: &Bezier<2>) -> Option<f64> {
    /// Up to this, a little over a quarter circle, the terms that are left out are below rounding.
    const REACH: f64 = 0.18;
    let [first, middle, last] = bezier.controls[..] else {
        return (bezier.degree() == 1).then_some(0.0);
    };
    let weight = middle.weight / (first.weight.sqrt() * last.weight.sqrt());
    let x = (1.0 - weight) / (1.0 + weight);
    let term = |k: i32| 1.0 / f64::from((2 * k + 3) * (2 * k + 1) * (1 - 2 * k));
    let series = (0..18).rev().fold(0.0, |sum, k| term(k) - x * sum);
    let triangle = (middle.point() - bezier.start()).perp(&(bezier.end() - bezier.start()));
    (x.abs() <= REACH).then_some(2.0 * weight * (1.0 + x) * series * triangle)
}

/// [`integrate`] for one polynomial over the square of another.
#[inline(always)]
fn over_square(simd: impl Simd, numerator: &[f64], root: &[f64]) -> [f64; 2] {
    let (above, below) =
        (sample(simd, numerator.iter().copied()), sample(simd, root.iter().copied()));
    integrate([above[0] / (below[0] * below[0]), above[1] / (below[1] * below[1])])
}
