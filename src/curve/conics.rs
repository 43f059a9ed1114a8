//! Circles, ellipses and other conics, as exact rational quadratics.
//!
//! An arc of angle 2δ is one span with the weights 1, cos δ, 1, whose middle point is where the end
//! tangents meet. Longer arcs are cut into equal spans of at most a quarter turn.

use core::f64::consts::{FRAC_PI_2, TAU};
use core::iter;

use super::Curve;
use crate::limits::{check_coordinates, check_magnitude, check_normal, check_positive};
use crate::prelude::*;
use crate::real::{direction, narrow, safe_norm, widen};

/// # Conics
///
/// Each lives on [0, 1]. Angles are in radians; the parameter is not proportional to the angle.
impl<T: Real, const D: usize> Curve<T, D> {
    /// The ellipse `center + x_axis cos θ + y_axis sin θ`, in any plane, starting at θ = 0.
    ///
    /// The two half-axes need not be perpendicular.
    ///
    /// # Errors
    /// [`Error::InvalidNumber`], or [`Error::Degenerate`] if the axes are zero or parallel.
    pub fn ellipse(
        center: impl Into<Point<T, D>>,
        x_axis: impl Into<SVector<T, D>>,
        y_axis: impl Into<SVector<T, D>>,
    ) -> Result<Self> {
        Self::elliptic_arc(center, x_axis, y_axis, T::zero(), T::two_pi())
    }

    /// The part of an [`ellipse`](Self::ellipse) from θ = `start` through a signed `sweep`.
    ///
    /// # Errors
    /// As [`ellipse`](Self::ellipse), and [`Error::InvalidArgument`] for a sweep of zero or of more
    /// than a full turn.
    pub fn elliptic_arc(
        center: impl Into<Point<T, D>>,
        x_axis: impl Into<SVector<T, D>>,
        y_axis: impl Into<SVector<T, D>>,
        start: T,
        sweep: T,
    ) -> Result<Self> {
        let center = checked("the center", center.into().coords)?;
        let (x, y) = (checked("the x axis", x_axis.into())?, checked("the y axis", y_axis.into())?);
        let degenerate = Error::Degenerate { what: "the axes of the ellipse are zero or parallel" };
        turn::<T, D>(&x, &y).ok_or(degenerate)?;
        check_magnitude("the start angle", None, start)?;
        // Counted in the scalar's own quarter turns, its multiples of π/2 are exact.
        let [start, quarters] = [start, sweep].map(|angle| angle.wide() / T::frac_pi_2().wide());
        let full = 4.0 * (1.0 + 4.0 * T::PRECISION);
        if !(quarters != 0.0 && quarters.abs() <= full) {
            let expected = "non-zero and at most a full turn, in radians";
            return Err(Error::argument("sweep", sweep.wide(), expected));
        }
        let quarters = quarters.clamp(-4.0, 4.0);

        let [cos, sin] = unit_circle(start);
        let (x, y) = (x * cos + y * sin, y * cos - x * sin);
        let spans = span_count::<T>(quarters);
        let step = quarters / spans as f64;
        let spoke = |span: usize| {
            let [cos, sin] = unit_circle(if span == spans { quarters } else { step * span as f64 });
            x * cos + y * sin
        };
        let point = |i: usize| match i % 2 {
            0 => center + spoke(i / 2),
            _ => center + (spoke(i / 2) + spoke(i / 2 + 1)) / (1.0 + unit_circle(step)[0]),
        };
        Self::from_arc_spans(spans, unit_circle(step / 2.0)[0], point)
    }

    /// The circular arc from `start` through `via` to `end`.
    ///
    /// ```
    /// let arc = deboor::Curve2::arc_through([5.0, 0.0], [3.0, 4.0], [-5.0, 0.0])?;
    /// assert!((arc.eval(0.3)?.coords.norm() - 5.0).abs() < 1e-14);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidNumber`], or [`Error::Degenerate`] if the points lie on one line.
    pub fn arc_through(
        start: impl Into<Point<T, D>>,
        via: impl Into<Point<T, D>>,
        end: impl Into<Point<T, D>>,
    ) -> Result<Self> {
        let start = checked("the arc's start", start.into().coords)?;
        let via = checked("the arc's middle point", via.into().coords)?;
        let end = checked("the arc's end", end.into().coords)?;
        let collinear = Error::Degenerate { what: "the three points of the arc lie on one line" };
        // By the inscribed angle theorem, the path turns at `via` by half the sweep.
        let (half_sweep, _) =
            turn::<T, D>(&(via - start), &(end - via)).ok_or(collinear.clone())?;
        let nearer = if safe_norm(&(via - start)) < safe_norm(&(via - end)) { start } else { end };
        let ([_, sin], side) =
            turn::<T, D>(&(end - start), &(via - nearer)).ok_or(collinear.clone())?;
        // Points that were rounded off a line are still on it.
        let magnitude = start.amax().max(via.amax()).max(end.amax());
        if sin * safe_norm(&(via - nearer)) <= 2.0 * T::PRECISION * magnitude {
            return Err(collinear);
        }
        Self::arc_on_chord(start, end, side * (safe_norm(&(end - start)) / 2.0), half_sweep)
    }

    /// The conic from `start` to `end` whose tangents there meet at `apex`, which has the `weight`.
    ///
    /// A weight below 1 gives an ellipse, 1 a parabola, and one above 1 a hyperbola.
    ///
    /// # Errors
    /// [`Error::InvalidNumber`] or [`Error::InvalidWeight`].
    pub fn conic(
        start: impl Into<Point<T, D>>,
        apex: impl Into<Point<T, D>>,
        end: impl Into<Point<T, D>>,
        weight: T,
    ) -> Result<Self> {
        Self::bezier([start.into(), apex.into(), end.into()])?.with_weights([
            T::one(),
            weight,
            T::one(),
        ])
    }

    /// The arc over a chord, from the cosine and the (positive) sine of half its sweep.
    ///
    /// `rise` points to the arc's side. On a circle it is half the chord turned by a right angle;
    /// on an ellipse, the affine image of that. No center is formed, so a nearly straight arc keeps
    /// its digits, and the ends are exact.
    pub(crate) fn arc_on_chord(
        start: Vector<D>,
        end: Vector<D>,
        rise: Vector<D>,
        [cos, sin]: [f64; 2],
    ) -> Result<Self> {
        let half_sweep = sin.atan2(cos);
        let spans = span_count::<T>(8.0 * half_sweep / TAU);
        let (middle, half_chord) = ((start + end) / 2.0, (end - start) / 2.0);
        let half_step = half_sweep / spans as f64;
        // cos a - cos b, without the cancellation.
        let cos_gap = |a: f64, b: f64| 2.0 * ((b + a) / 2.0).sin() * ((b - a) / 2.0).sin();
        let point = |i: usize| match i {
            0 => start,
            _ if i == 2 * spans => end,
            _ => {
                let angle = half_step * i as f64 - half_sweep;
                let outward = if i % 2 == 1 { half_step } else { 0.0 };
                let height = cos_gap(angle, half_sweep) + cos * cos_gap(0.0, outward);
                middle + (half_chord * angle.sin() + rise * height) / (sin * outward.cos())
            }
        };
        Self::from_arc_spans(spans, half_step.cos(), point)
    }

    /// Equal spans joined by double knots, with `weight` on each odd control point.
    fn from_arc_spans(
        spans: usize,
        weight: f64,
        point: impl Fn(usize) -> Vector<D>,
    ) -> Result<Self> {
        let joints = (0..=spans).flat_map(|span| [T::of(span as f64 / spans as f64); 2]);
        let knots = iter::once(T::zero()).chain(joints).chain([T::one()]).collect();
        let points = (0..=2 * spans).map(|i| narrow(&point(i))).collect();
        let weights = (0..=2 * spans).map(|i| T::of([1.0, weight][i % 2])).collect();
        Self::from_parts(2, knots, points, Some(weights))
    }
}

/// # Circles in the plane
impl<T: Real> Curve<T, 2> {
    /// The circle that starts on the positive x side and runs counterclockwise.
    ///
    /// # Errors
    /// [`Error::InvalidNumber`], or [`Error::InvalidArgument`] unless the radius is positive.
    pub fn circle(center: impl Into<Point<T, 2>>, radius: T) -> Result<Self> {
        Self::arc(center, radius, T::zero(), T::two_pi())
    }

    /// The circular arc from the angle `start` through a `sweep`, counterclockwise if positive.
    ///
    /// ```
    /// use std::f64::consts::PI;
    ///
    /// let upper_half = deboor::Curve::arc([0.0, 0.0], 2.0, PI, -PI)?;
    /// assert_eq!(upper_half.eval(0.5)?, [0.0, 2.0].into());
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`circle`](Self::circle), and [`Error::InvalidArgument`] for a sweep of zero or of more
    /// than a full turn.
    pub fn arc(center: impl Into<Point<T, 2>>, radius: T, start: T, sweep: T) -> Result<Self> {
        check_positive("radius", radius)?;
        check_magnitude("the radius", None, radius)?;
        Self::elliptic_arc(center, [radius, T::zero()], [T::zero(), radius], start, sweep)
    }
}

/// # Circles in space
impl<T: Real> Curve<T, 3> {
    /// The circle that runs counterclockwise about `normal`.
    ///
    /// It starts in the direction of the x axis as seen in its plane, or of the y axis if the normal
    /// is within 30° of x. [`arc_about`](Self::arc_about) lets you choose the start.
    ///
    /// # Errors
    /// [`Error::InvalidNumber`], [`Error::InvalidArgument`] unless the radius is positive, or
    /// [`Error::Degenerate`] for a zero normal.
    pub fn circle_about(
        center: impl Into<Point<T, 3>>,
        normal: impl Into<SVector<T, 3>>,
        radius: T,
    ) -> Result<Self> {
        let (normal, radius) = (check_normal(normal.into())?, check_positive("radius", radius)?);
        let axis = if normal.x * normal.x < 0.75 { Vector::x() } else { Vector::y() };
        let x = (axis - normal * normal.dot(&axis)).normalize() * radius;
        Self::ellipse(center, x.map(T::of), normal.cross(&x).map(T::of))
    }

    /// The arc that `start` traces as it turns by a signed `sweep` about the axis through `center`
    /// along `normal`.
    ///
    /// # Errors
    /// [`Error::InvalidNumber`], [`Error::InvalidArgument`] for the sweep, or [`Error::Degenerate`]
    /// for a zero normal or a start on the axis.
    pub fn arc_about(
        center: impl Into<Point<T, 3>>,
        normal: impl Into<SVector<T, 3>>,
        start: impl Into<Point<T, 3>>,
        sweep: T,
    ) -> Result<Self> {
        let (normal, start) =
            (check_normal(normal.into())?, checked("the arc's start", start.into().coords)?);
        let spoke = start - checked("the center", center.into().coords)?;
        let on_axis =
            Error::Degenerate { what: "the arc starts on its axis, so its radius is zero" };
        let ([_, sin], outward) = turn::<T, 3>(&normal, &spoke).ok_or(on_axis)?;
        let x = outward * (sin * safe_norm(&spoke));
        Self::elliptic_arc(
            narrow(&(start - x)),
            x.map(T::of),
            normal.cross(&x).map(T::of),
            T::zero(),
            sweep,
        )
    }
}

fn checked<T: Real, const D: usize>(
    what: &'static str,
    coords: SVector<T, D>,
) -> Result<Vector<D>> {
    check_coordinates(what, None, &coords)?;
    Ok(widen(&coords.into()))
}

/// The cosine and sine of the angle from `from` to `to`, and the unit vector at right angles to
/// `from` on the side of `to`. There is none if they are parallel to rounding.
fn turn<T: Real, const D: usize>(
    from: &Vector<D>,
    to: &Vector<D>,
) -> Option<([f64; 2], Vector<D>)> {
    let (from, to) = (direction(from)?, direction(to)?);
    let cos = from.dot(&to);
    let side = to - from * cos;
    // At a small angle the first pass leaves a relatively large part along `from`.
    let side = side - from * from.dot(&side);
    let sin = side.norm();
    (sin > 4.0 * T::PRECISION).then(|| ([cos, sin], side / sin))
}

/// The cosine and sine of an angle in quarter turns, exact at whole numbers.
pub(crate) fn unit_circle(quarters: f64) -> [f64; 2] {
    let whole = quarters.round();
    let (sin, cos) = ((quarters - whole) * FRAC_PI_2).sin_cos();
    match (whole % 4.0) as i32 & 3 {
        0 => [cos, sin],
        1 => [0.0 - sin, cos],
        2 => [-cos, 0.0 - sin],
        _ => [sin, -cos],
    }
}

/// The fewest spans of at most a quarter turn, to rounding.
fn span_count<T: Real>(quarters: f64) -> usize {
    ((quarters.abs() * (1.0 - 8.0 * T::PRECISION)).ceil() as usize).max(1)
}
