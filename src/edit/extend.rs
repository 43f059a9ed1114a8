//! Continuing a curve beyond an end.

use super::node::Node;
use super::spline::Spline;
use crate::Curve;
use crate::limits::check_magnitude;
use crate::numeric::blossom::de_boor;
use crate::numeric::control::Control;
use crate::numeric::order::SpanVec;
use crate::prelude::*;

impl<const D: usize> Spline<D> {
    /// The Bézier curve that continues the last span of a clamped spline from its end to `u`.
    fn continuation(&self, u: f64) -> Self {
        let (degree, count) = (self.degree, self.nodes.len());
        let (nodes, last) = (&self.nodes[count - 1 - degree..], self.nodes[count - 1]);
        // Homogeneous points, since a weight may pass through zero on the way to a positive one.
        let relative = |node: &Node<D>| {
            Control::<f64, D>::new((node.point - last.point).into(), node.weight / last.weight)
        };
        let mut controls: SpanVec<_> = nodes.iter().map(relative).collect();
        de_boor(&self.knots[count - degree..count + degree], &mut controls, u);
        // Equal weights stay equal, which their rounded combinations need not.
        let even = nodes.iter().all(|node| node.weight == last.weight);
        let absolute = |control: &Control<f64, D>| {
            let weight = if even { 1.0 } else { control.weight };
            let point = Vector::from(control.coords) / weight + last.point;
            Node { point, weight: weight * last.weight }
        };
        let nodes: SpanVec<_> = controls.iter().rev().map(absolute).collect();
        Self::bezier(&nodes, self.rational, self.end(), u)
    }
}

/// # Extension
impl<T: Real, const D: usize> Curve<T, D> {
    /// The clamped curve whose domain reaches to `u`, before its start or after its end.
    ///
    /// The span at that end goes on by its own formula: a line straight, an arc along its circle.
    /// The old end stays a knot only as far as the old part would otherwise lose accuracy. If `u`
    /// is in the domain already, the curve is just clamped.
    ///
    /// ```
    /// let parabola = deboor::Curve::bezier([[0.0, 0.0], [0.5, 0.0], [1.0, 1.0]])?;
    /// assert_eq!(parabola.extend_to(3.0)?.end(), [3.0, 9.0].into());
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidNumber`] or [`Error::KnotsTooClose`] for `u`, and [`Error::InvalidArgument`]
    /// if it is so far that a point or a weight leaves its limits, as happens before a pole.
    pub fn extend_to(&self, u: T) -> Result<Self> {
        check_magnitude("the parameter", None, u)?;
        let mut spline = self.clamped_spline();
        if self.domain().contains(u) {
            return spline.into_curve();
        }
        let backwards = u < self.domain().start();
        if backwards {
            spline.mirror();
        }
        let continuation = spline.continuation(if backwards { -u.wide() } else { u.wide() });
        if self.capacity().rounding(&continuation.nodes).is_infinite() {
            let expected = "near enough for points to stay within limits and weights positive";
            return Err(Error::argument("parameter", u.wide(), expected));
        }
        let mut spline = self.spliced(spline, continuation)?;
        if backwards {
            spline.mirror();
        }
        spline.into_curve()
    }
}
