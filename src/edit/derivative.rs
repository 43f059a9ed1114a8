//! The derivative as a curve.

use super::node::Node;
use super::spline::Spline;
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
        let mut derivative = self.spline().derivative();
        let mut coordinates = derivative.nodes.iter().flat_map(|node| &node.point);
        if coordinates.any(|coordinate| coordinate.abs() > T::MAX_MAGNITUDE) {
            return Err(Error::Overflow { what: "derivative" });
        }
        if self.seam_multiplicity().is_some_and(|seam| seam < self.degree()) {
            // Twins were divided by knot gaps that agree only to rounding.
            let period = derivative.period();
            (0..derivative.degree).for_each(|i| derivative.nodes[i + period] = derivative.nodes[i]);
        }
        derivative.into_curve()
    }
}

impl<const D: usize> Spline<D> {
    fn derivative(self) -> Self {
        let (degree, count) = (self.degree, self.nodes.len());
        if degree == 0 {
            let nodes = vec![Node { point: Vector::zeros(), weight: 1.0 }; count];
            return Self { nodes, rational: false, ..self };
        }
        let mut derivative = Self::with_capacity(degree - 1, false, count - 1);
        for i in 1..count {
            // Across a jump the basis function is zero. It goes, with one copy of the knot.
            let width = self.knots[i + degree] - self.knots[i];
            if width > 0.0 {
                let point = (self.nodes[i].point - self.nodes[i - 1].point) * degree as f64 / width;
                derivative.nodes.push(Node { point, weight: 1.0 });
                derivative.knots.push(self.knots[i]);
            }
        }
        derivative.knots.extend_from_slice(&self.knots[count..count + degree]);
        derivative
    }
}
