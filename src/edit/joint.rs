//! How smoothly two curves, or two spans of one, meet.

use crate::Curve;
use crate::bounds::Bounds;
use crate::curve::resolution;
use crate::limits::check_positive;
use crate::measure::{Side, Tangent, Tangents, curvature_vector};
use crate::numeric::bernstein::binomials;
use crate::numeric::bezier::Bezier;
use crate::numeric::blossom::quotient_rule;
use crate::numeric::frame::LocalFrame;
use crate::numeric::order::SpanVec;
use crate::prelude::*;

/// The continuity of a joint, from [`Curve::joint`] or [`Curve::joint_at`].
///
/// A difference in a derivative, tangent or curvature counts as none if it would part the two sides
/// by at most the tolerance over the shorter of the two segments at the joint. That is an estimate,
/// from one term of Taylor's series; what rounding can explain is allowed besides.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Joint<T> {
    /// The distance between the two ends.
    pub gap: T,
    /// The `k` of Cᵏ: how many derivatives agree, counted up to the higher degree. −1 for a gap.
    pub parametric: isize,
    /// The `k` of Gᵏ: −1 for a gap, 0 for a corner, 1 if the unit tangents agree, and 2 if the
    /// curvature vectors do too. A segment that is a single point has no tangent.
    pub geometric: isize,
}

/// The segment on one side of a joint, running away from it, in local coordinates.
struct Arm<const D: usize> {
    bezier: Bezier<D>,
    /// The length of its range of parameters.
    duration: f64,
}

impl<const D: usize> Arm<D> {
    /// The terms of Taylor's series up to `order`, for a `step` of the curve's parameter.
    fn taylor(&self, step: f64, order: usize) -> SpanVec<Vector<D>> {
        let (degree, mut differences) = (self.bezier.degree(), self.bezier.controls.clone());
        let mut derivatives = SpanVec::from_elem(differences[0] * 0.0, order + 1);
        let mut factor = 1.0;
        for k in 0..=degree.min(order) {
            derivatives[k] = differences[0] * factor;
            (0..degree - k).for_each(|j| differences[j] = differences[j + 1] - differences[j]);
            factor *= (degree - k) as f64 * (step / self.duration);
        }
        quotient_rule::<f64, f64, D, true>(degree, &mut derivatives);
        let mut factorial = 1.0;
        let terms = derivatives.iter().enumerate().map(|(k, derivative)| {
            factorial *= k.max(1) as f64;
            Vector::from(derivative.coords) / factorial
        });
        terms.collect()
    }

    fn size(&self) -> f64 {
        self.bezier.points().map(|point| (point - self.bezier.start()).norm()).fold(0.0, f64::max)
    }

    /// The curvature vector at the joint. Where the derivative vanishes it is taken to exist only
    /// on a straight segment.
    fn curvature(&self, tangent: &Tangent<D>, noise: f64) -> Option<Vector<D>> {
        if tangent.stationary {
            let (along, slack) = (tangent.direction, noise + self.size() * tangent.uncertainty);
            let mut offsets = self.bezier.points().map(|point| point - self.bezier.start());
            let straight = offsets.all(|way| (way - along * way.dot(&along)).norm() <= slack);
            return straight.then(Vector::zeros);
        }
        let [_, first, second] = self.bezier.jet(0.0);
        Some(curvature_vector(&first, &second))
    }
}

fn parametric<const D: usize>([before, after]: &[Arm<D>; 2], noise: f64, tolerance: f64) -> isize {
    let order = before.bezier.degree().max(after.bezier.degree());
    let step = before.duration.min(after.duration);
    let (left, right) = (before.taylor(-step, order), after.taylor(step, order));
    // A term is a binomial coefficient times a k-th difference of 2ᵏ rounded points.
    let rounding = |k: usize| noise * binomials(order)[k] * 2.0.powi(k as i32);
    (1..=order).take_while(|&k| (left[k] - right[k]).norm() <= tolerance + rounding(k)).count()
        as isize
}

fn geometric<const D: usize>([before, after]: &[Arm<D>; 2], noise: f64, tolerance: f64) -> isize {
    let leaving = |arm: &Arm<D>| Tangents::new(&arm.bezier, noise / 2.0).at(0.0, Side::Right);
    let (Some(back), Some(forth)) = (leaving(before), leaving(after)) else { return 0 };
    let reach = before.size().min(after.size());
    // Rounding turns a short leg by more than a long one.
    let leverage = reach * back.uncertainty.max(forth.uncertainty) / noise;
    if (back.direction + forth.direction).norm() * reach > tolerance + noise * leverage {
        return 0;
    }
    let curvatures = before.curvature(&back, noise).zip(after.curvature(&forth, noise));
    let agree = |(a, b): (Vector<D>, Vector<D>)| {
        (a - b).norm() * reach * reach / 2.0 <= tolerance + noise * leverage * leverage
    };
    1 + isize::from(curvatures.is_some_and(agree))
}

/// # Joints
impl<T: Real, const D: usize> Curve<T, D> {
    /// How the end of this curve meets the start of `other`. With itself, that is a closed curve's seam.
    ///
    /// ```
    /// use deboor::Curve2;
    ///
    /// let line = Curve2::line([0.0, 0.0], [5.0, 0.0])?;
    /// let bend = Curve2::bezier([[5.0, 0.0], [6.0, 0.0], [6.0, 1.0]])?;
    /// let joint = line.joint(&bend, 1e-9)?;
    /// assert_eq!((joint.parametric, joint.geometric), (0, 1)); // one direction, two speeds
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for the tolerance.
    pub fn joint(&self, other: &Self, tolerance: T) -> Result<Joint<T>> {
        let before = self.basis().span_left(self.domain().end());
        let after = other.basis().span(other.domain().start());
        Self::joint_of([(self, before), (other, after)], tolerance)
    }

    /// How the two sides of the inner knot `u` meet. Unlike [`continuity`](Self::continuity), which
    /// counts knots, this looks at the shape.
    ///
    /// ```
    /// let joint = deboor::Curve2::circle([0.0, 0.0], 1.0)?.joint_at(0.25, 1e-9)?;
    /// assert_eq!((joint.parametric, joint.geometric), (1, 2));
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutsideDomain`], or [`Error::InvalidArgument`] for the tolerance or if `u` is no
    /// knot between two segments.
    pub fn joint_at(&self, u: T, tolerance: T) -> Result<Joint<T>> {
        self.domain().check(None, u)?;
        let (before, after) = (self.basis().span_left(u), self.basis().span(u));
        if before == after {
            let expected = "a knot between two segments";
            return Err(Error::argument("parameter", u.wide(), expected));
        }
        Self::joint_of([(self, before), (self, after)], tolerance)
    }

    fn joint_of(spans: [(&Self, usize); 2], tolerance: T) -> Result<Joint<T>> {
        let tolerance = check_positive("tolerance", tolerance)?;
        let points =
            spans.map(|(curve, span)| &curve.control_points()[span - curve.degree()..=span]);
        let bounds = Bounds::around(points.into_iter().flatten().copied());
        let frame = LocalFrame::around(&bounds);
        let degree = spans[0].0.degree().max(spans[1].0.degree());
        let noise = frame.local_distance(resolution::<T>(degree, bounds.magnitude()));
        let tolerance = frame.local_distance(tolerance).max(2.0 * noise);
        let mut sides = spans.map(|(curve, span)| {
            let span = curve.span(span, &frame);
            Arm { bezier: span.bezier, duration: span.range.length() }
        });
        sides[0].bezier.controls.reverse();
        let distance = (sides[0].bezier.start() - sides[1].bezier.start()).norm();
        let gap = T::of(distance * frame.unit);
        if distance > tolerance {
            return Ok(Joint { gap, parametric: -1, geometric: -1 });
        }
        let parametric = parametric(&sides, noise, tolerance);
        Ok(Joint { gap, parametric, geometric: geometric(&sides, noise, tolerance) })
    }
}
