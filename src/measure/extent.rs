//! The tight box.

use crate::bounds::Bounds;
use crate::curve::Curve;
use crate::numeric::bezier::{Bezier, component};
use crate::numeric::roots::roots;
use crate::prelude::*;

/// How far a curve may move from one parameter to the next, in its local frame. Where it turns,
/// so long a step costs about its square.
const MAX_STRIDE: f64 = 1e-9;

/// # Extent
impl<T: Real, const D: usize> Curve<T, D> {
    /// The smallest box that holds the curve, to rounding.
    ///
    /// [`control_bounds`](Self::control_bounds) is the cheap one.
    ///
    /// ```
    /// let arch = deboor::Curve::bezier([[0.0, 0.0], [2.0, 4.0], [4.0, 4.0], [6.0, 0.0]])?;
    /// assert_eq!(arch.bounds().max, [6.0, 3.0].into());
    /// # Ok::<(), deboor::Error>(())
    /// ```
    pub fn bounds(&self) -> Bounds<T, D> {
        let (frame, knots) = (self.local_frame(), self.knots());
        let mut bounds = Bounds::at(self.start());
        for index in self.basis().spans() {
            let hull = self.span_control_bounds(index);
            if bounds.union(&hull) == bounds {
                continue;
            }
            // Rounding must not carry a point outside the hull.
            let mut include = |point: Point<T, D>| {
                bounds = bounds.union(&Bounds::at(point.sup(&hull.min).inf(&hull.max)))
            };
            include(self.point_on(index, knots[index]));
            include(self.point_on(index, knots[index + 1]));
            let bezier = self.span(index, &frame).bezier;
            inner_extremes(&bezier, &mut |point| include(frame.global(&point)));
        }
        bounds
    }
}

/// Hands out points of a curve, among which are all its extremes other than its ends.
fn inner_extremes<const D: usize>(bezier: &Bezier<D>, include: &mut impl FnMut(Vector<D>)) {
    if bezier.outruns(MAX_STRIDE) {
        let [before, after] = bezier.split(bezier.middle());
        include(before.end());
        inner_extremes(&before, include);
        return inner_extremes(&after, include);
    }
    let hodograph = bezier.hodograph();
    for t in (0..D).flat_map(|axis| roots(&component(&hodograph, axis))) {
        include(bezier.eval(t));
    }
}
