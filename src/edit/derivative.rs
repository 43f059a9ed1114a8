//! The derivative as a curve.

use crate::Curve;
use crate::prelude::*;

/// # The derivative as a curve
impl<T: Real, const D: usize> Curve<T, D> {
    /// The curve, one degree lower, whose point at `u` is this polynomial curve's derivative there.
    ///
    /// It jumps where this curve has a corner, and is periodic if this one is and has none at its
    /// seam. At degree 0 it is zero, of degree 0.
    ///
    /// ```
    /// let arch = deboor::Curve::bezier([[0.0, 0.0], [1.0, 2.0], [2.0, 0.0]])?;
    /// let velocity = arch.derivative_curve()?;
    /// assert_eq!(velocity.control_points(), [[2.0, 4.0].into(), [2.0, -4.0].into()]);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Degenerate`] if the weights differ, or [`Error::Overflow`].
    pub fn derivative_curve(&self) -> Result<Self> {
        if !self.weights_cancel() {
            let what = "the derivative of a rational curve is no polynomial curve";
            return Err(Error::Degenerate { what });
        }
        let (degree, count) = (self.degree(), self.control_points().len());
        if degree == 0 {
            return Self::new(0, self.knots(), vec![Point::origin(); count]);
        }
        let hodograph = self.hodograph(1)?;
        // Across a jump the basis function is zero. It goes, with one copy of the knot.
        let supported = hodograph.knots().windows(degree + 1).zip(hodograph.control_points());
        let (mut knots, mut points): (Vec<T>, Vec<Point<T, D>>) = supported
            .filter(|(support, _)| support[0] < support[degree])
            .map(|(support, &point)| (support[0], point))
            .unzip();
        knots.extend_from_slice(&hodograph.knots()[count - 1..]);
        if points.iter().any(|point| point.coords.amax().wide() > T::MAX_MAGNITUDE) {
            return Err(Error::Overflow { what: "derivative" });
        }
        if self.seam_multiplicity().is_some_and(|seam| seam < degree) {
            // Twins were divided by knot gaps that agree only to rounding.
            let period = points.len() + 1 - degree;
            (0..degree - 1).for_each(|i| points[i + period] = points[i]);
        }
        Self::from_parts(degree - 1, knots, points, None)
    }
}
