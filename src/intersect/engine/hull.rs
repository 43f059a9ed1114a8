//! What the control polygon of a piece proves about it.

use super::scales::Scales;
use crate::numeric::bezier::Bezier;
use crate::numeric::storage::Storage;
use crate::prelude::*;
use crate::real::{larger, smaller};

/// With a wider cone than this, about 76°, a piece might be a hairpin that retraces itself.
const MAX_ADVANCING_SPREAD: f64 = 4.0;

/// A piece seen along its chord.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hull<const D: usize> {
    /// The unit vector along the chord; any, if the chord has no length.
    pub axis: Vector<D>,
    /// The length of the box around the piece along the axis, plus its width.
    pub size: f64,
    /// The tangent of the largest angle between the axis and the curve; infinite from 90° on.
    pub spread: f64,
    /// Whether the curve keeps moving forward along the axis, but for the slack. If so it cannot meet itself.
    pub advances: bool,
    /// Whether it also keeps to its chord, but for the slack.
    pub straight: bool,
}

impl<const D: usize> Hull<D> {
    #[inline]
    pub fn new(bezier: &Bezier<D, impl Storage<D>>, scales: Scales) -> Self {
        let (start, slack) = (bezier.start(), scales.slack());
        let axis =
            (bezier.end() - start).try_normalize(f64::EPSILON * slack).unwrap_or_else(|| unit(0));
        let (mut spread, mut width, mut retreat, mut travel) = (0.0, 0.0, 0.0, 0.0);
        let (mut last_along, mut last_across) = (0.0, Vector::zeros());
        for point in bezier.points().skip(1) {
            let along = (point - start).dot(&axis);
            let across = point - start - axis * along;
            let (forward, sideways) = (along - last_along, (across - last_across).norm_squared());
            // A leg as short as rounding has no direction, and moves the curve by nothing.
            let counts = forward * forward + sideways > slack * slack / 64.0;
            let slope = if forward > 0.0 { sideways / (forward * forward) } else { f64::INFINITY };
            spread = larger(if counts { slope } else { 0.0 }, spread);
            retreat += larger(-forward, 0.0);
            travel += forward.abs();
            width = larger(across.norm_squared(), width);
            (last_along, last_across) = (along, across);
        }
        let (spread, width) = (ComplexField::sqrt(spread), ComplexField::sqrt(width));
        let straight = width <= slack && retreat <= slack;
        Self {
            axis,
            size: travel + width,
            spread,
            advances: straight || spread <= MAX_ADVANCING_SPREAD,
            straight,
        }
    }

    /// The sine of the least angle between any tangents of the two, if it is positive. They then
    /// cross at most once: a chord between two crossings would lie in both cones.
    #[inline]
    pub fn least_angle(&self, other: &Self) -> Option<f64> {
        let (a, b, cos) = (self.spread, other.spread, self.axis.dot(&other.axis));
        if !(a + b).is_finite() {
            return None;
        }
        let sin = (other.axis - self.axis * cos).norm();
        let excess = sin * (1.0 - a * b) - cos.abs() * (a + b);
        (excess > 0.0).then(|| excess / ((1.0 + a * a) * (1.0 + b * b)).sqrt())
    }
}

/// The unit vector along a coordinate axis.
#[inline]
pub(super) fn unit<const D: usize>(axis: usize) -> Vector<D> {
    Vector::from_fn(|row, _| if row == axis { 1.0 } else { 0.0 })
}

/// Vectors that span the directions at right angles to `axis`. In the plane, one unit vector.
#[inline]
pub(super) fn across<const D: usize>(axis: Vector<D>) -> impl Iterator<Item = Vector<D>> {
    (0..if D > 2 { D } else { D - 1 }).map(move |i| match D {
        2 => Vector::from_fn(|row, _| if row == 0 { -axis[1 % D] } else { axis[0] }),
        _ => unit(i) - axis * axis[i],
    })
}

/// The range of `bezier` outside which it is more than `margin` from `obstacle`, as seen along the
/// unit vector `direction`; nothing if all of it is.
#[inline(always)]
pub(super) fn clip<const D: usize>(
    bezier: &Bezier<D, impl Storage<D>>,
    obstacle: &Bezier<D, impl Storage<D>>,
    direction: &Vector<D>,
    margin: f64,
) -> Option<[f64; 2]> {
    let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
    for level in obstacle.points().map(|point| point.dot(direction)) {
        (low, high) = (smaller(level, low), larger(level, high));
    }
    let (mut from, mut to, degree) = (0.0, 1.0, bezier.degree());
    for (sign, level) in [(1.0, low - margin), (-1.0, high + margin)] {
        // This polynomial is negative where the curve is beyond that side of the slab.
        let inside = |index: usize| {
            let control = bezier.controls[index];
            let weight = if bezier.is_rational() { control.weight } else { 1.0 };
            sign * (direction.dot(&Vector::from(control.coords)) - level * weight)
        };
        // It stays below the steepest line from either end coefficient to another.
        let (first, last) = (inside(0), inside(degree));
        let (mut most, mut rise, mut fall) = (first, f64::MIN_POSITIVE, f64::MIN_POSITIVE);
        for steps in 1..degree + 1 {
            let per_step = degree as f64 / steps as f64;
            most = larger(inside(steps), most);
            rise = larger((inside(steps) - first) * per_step, rise);
            fall = larger((inside(degree - steps) - last) * per_step, fall);
        }
        from = larger(if most < 0.0 { f64::INFINITY } else { smaller(first, 0.0) / -rise }, from);
        to = smaller(1.0 + smaller(last, 0.0) / fall, to);
    }
    (from <= to + f64::EPSILON).then_some([smaller(from, to), larger(to, from)])
}
