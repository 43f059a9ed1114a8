//! Moving frames on a space curve.

use nalgebra::{Isometry3, Matrix3, Rotation3};

use super::tangent::{Side, Tangent, Tangents};
use crate::curve::Curve;
use crate::limits::check_coordinates;
use crate::numeric::bernstein::{restrict, split};
use crate::numeric::bezier::Vectors;
use crate::prelude::*;
use crate::real::direction;

/// A point of a space curve with three right-handed orthonormal axes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Frame<T: Real> {
    /// The point.
    pub point: Point<T, 3>,
    /// The direction of travel.
    pub tangent: SVector<T, 3>,
    /// A direction at right angles to it.
    pub normal: SVector<T, 3>,
    /// `tangent × normal`.
    pub binormal: SVector<T, 3>,
}

impl<T: Real> Frame<T> {
    /// The motion that takes the origin to the point, and the x, y and z axes to the tangent, the
    /// normal and the binormal.
    pub fn isometry(&self) -> Isometry3<T> {
        let axes = Matrix3::from_columns(&[self.tangent, self.normal, self.binormal]);
        Isometry3::from_parts(self.point.into(), Rotation3::from_matrix_unchecked(axes).into())
    }
}

/// # Frames
impl<T: Real> Curve<T, 3> {
    /// The Frenet frame, whose normal is the [`principal_normal`](Self::principal_normal).
    ///
    /// # Errors
    /// As [`principal_normal`](Self::principal_normal).
    pub fn frenet_frame(&self, u: T) -> Result<Frame<T>> {
        let bend = self.bend(u)?;
        Ok(Carried { tangent: bend.tangent, normal: bend.principal_normal()? }
            .frame(self.point_at(u)))
    }

    /// Frames that never spin about the tangent, as a sweep or a camera wants them.
    ///
    /// The first has the normal nearest to `normal`, and it is carried along the curve from each
    /// parameter to the next. They exist on straight stretches and through corners, and do not
    /// depend on the spacing of `us`: the estimated error is below 1e-8 for each radian of turning.
    /// Where the curve turns straight back, as at a cusp, the normal stays as it is.
    /// Around a closed curve the last normal differs from the first, as a rule; those of a
    /// [`frame_table`](Self::frame_table) meet.
    ///
    /// ```
    /// use deboor::{Curve3, nalgebra::Vector3};
    ///
    /// let flat = Curve3::bezier([[0.0, 0.0, 0.0], [1.0, 2.0, 0.0], [2.0, -2.0, 0.0], [3.0, 0.0, 0.0]])?;
    /// let frames = flat.rotation_minimizing_frames(&[0.0, 0.5, 1.0], Vector3::z())?;
    /// assert!(frames.iter().all(|frame| frame.normal == Vector3::z()));
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutsideDomain`], [`Error::InvalidNumber`], or [`Error::Degenerate`] if `normal` is
    /// zero or along the first tangent, or the curve has no tangent.
    pub fn rotation_minimizing_frames(
        &self,
        us: &[T],
        normal: impl Into<SVector<T, 3>>,
    ) -> Result<Vec<Frame<T>>> {
        let normal = normal.into();
        check_coordinates("the normal", None, &normal)?;
        self.domain().check_all(us)?;
        let Some(&(mut last)) = us.first() else { return Ok(Vec::new()) };
        let normal = direction(&normal.map(T::wide)).unwrap_or_else(Vector::zeros);
        let mut carried = Carried::nearest::<T>(self.heading(last)?, normal)?;
        let frame_at = |&u: &T| {
            self.carry(&mut carried, core::mem::replace(&mut last, u), u);
            // Beside a cusp the tangent is mostly rounding, which must not reach the later frames.
            let (mut here, tangent) = (carried, self.heading(u)?);
            here.glide_to(tangent);
            Ok(here.frame(self.point_at(u)))
        };
        us.iter().map(frame_at).collect()
    }

    /// Carries a normal along the curve, forwards or backwards.
    pub(super) fn carry(&self, carried: &mut Carried, from: T, to: T) {
        let (first, last) = (self.basis().span(from), self.basis().span(to));
        let indices = (0..=first.abs_diff(last))
            .map(|step| if from < to { first + step } else { first - step });
        // The knot by which a span is entered, its place there, and the side that the span is on.
        let ends = [(0, 0.0, Side::Right), (1, 1.0, Side::Left)];
        let [entry, exit] = if from < to { ends } else { [ends[1], ends[0]] };
        let mut uncertainty = 0.0;
        for index in indices.filter(|&index| self.knots()[index] < self.knots()[index + 1]) {
            let local = self.isolated(index);
            let (t0, t1) = (local.span.fraction(from), local.span.fraction(to));
            let tangents: Tangents<3> = local.tangents();
            let at_corner = |(knot, t, side): (usize, f64, Side)| {
                let (u, tangent) = (self.knots()[index + knot], tangents.at(t, side)?);
                (tangent.stationary || self.continuity(u) < Some(1)).then_some(tangent)
            };
            if tangents.at(t0, Side::Right).is_none() {
                // The curve stands still, and has the tangent with which it will go on.
                if let Some(direction) = self.heading(to).ok().filter(|_| index == last) {
                    carried.turn_corner(Tangent { direction, uncertainty, stationary: true }, 0.0);
                }
                continue;
            }
            if let Some(tangent) = at_corner(entry).filter(|_| index != first) {
                carried.turn_corner(tangent, uncertainty);
            }
            if t0 != t1 {
                let mut hodograph = tangents.hodograph.clone();
                let noise = tangents.noise(t0).min(tangents.noise(t1));
                let fastest = hodograph.iter().map(Vector::amax).fold(0.0, f64::max);
                let slow = (noise / local.rounding.cbrt()).min(fastest / 64.0).max(noise);
                restrict(&mut hodograph, t0, t1);
                carried.follow(hodograph, [noise, slow], MAX_HALVINGS);
            }
            if let Some(tangent) = at_corner(exit).filter(|_| index != last) {
                carried.glide_to(tangent.direction);
                uncertainty = tangent.uncertainty;
            }
        }
    }
}

/// The most that the tangent may swing in one step, whose error is of the fifth order in it.
pub(super) const MAX_SWING: f64 = 0.005;

/// A turn sharper than this many halvings resolve is taken in one step.
const MAX_HALVINGS: u32 = 40;

/// A normal on its way along the curve.
#[derive(Clone, Copy, Debug)]
pub(super) struct Carried {
    pub tangent: Vector<3>,
    pub normal: Vector<3>,
}

/// The mean direction of a hodograph, and whether it keeps within the angle `swing` of that, but for `noise`.
pub(super) fn is_steady(hodograph: &Vectors<3>, swing: f64, noise: f64) -> (Vector<3>, bool) {
    let axis = direction(&hodograph.iter().sum()).unwrap_or_else(Vector::zeros);
    let steady = |vector: &Vector<3>| {
        (vector - axis * vector.dot(&axis)).norm() <= swing * vector.dot(&axis) + noise
    };
    (axis, hodograph.iter().all(steady))
}

impl Carried {
    /// The normal of `tangent` that is nearest to a unit vector, which is known to the precision of `T`.
    pub fn nearest<T: Real>(tangent: Vector<3>, toward: Vector<3>) -> Result<Self> {
        let normal = (toward - tangent * tangent.dot(&toward)).try_normalize(8.0 * T::PRECISION);
        let unusable = Error::Degenerate { what: "the given normal is zero or along the tangent" };
        Ok(Self { tangent, normal: normal.ok_or(unusable)? })
    }

    /// Follows the tangents of a hodograph. The frame depends on nothing but their directions.
    ///
    /// Vectors up to the length `slow` are passed over, since `noise` turns them, and the normal
    /// would twist by the area that they stray around.
    fn follow(&mut self, mut hodograph: Vectors<3>, [noise, slow]: [f64; 2], halvings: u32) {
        if hodograph.iter().all(|vector| vector.norm() <= slow) {
            return;
        }
        let (axis, steady) = is_steady(&hodograph, MAX_SWING, noise);
        if halvings > 0 && !steady {
            let mut before = hodograph.clone();
            split(&mut before, &mut hodograph, 0.5);
            self.follow(before, [noise, slow], halvings - 1);
            return self.follow(hodograph, [noise, slow], halvings - 1);
        }
        let mut moving =
            hodograph.iter().filter(|vector| vector.dot(&axis) > slow).filter_map(direction);
        if let Some(first) = moving.next() {
            self.glide_to(first);
            self.reflect_twice(axis, moving.next_back().unwrap_or(first));
        }
    }

    /// Goes on to a nearby tangent of a smooth curve. If that points back, a cusp lies between.
    pub fn glide_to(&mut self, tangent: Vector<3>) {
        if self.tangent.dot(&tangent) < 0.0 {
            self.tangent = -self.tangent;
        }
        self.reflect_twice((self.tangent + tangent).normalize(), tangent);
    }

    /// The least rotation onto the tangent after a corner, unless that points straight back, to
    /// its own uncertainty and that of the present one.
    pub fn turn_corner(&mut self, leaving: Tangent<3>, uncertainty: f64) {
        let least = (leaving.uncertainty + uncertainty).max(f64::EPSILON.sqrt());
        match (self.tangent + leaving.direction).try_normalize(least) {
            Some(between) => self.reflect_twice(between, leaving.direction),
            None => self.glide_to(leaving.direction),
        }
    }

    /// The double reflection of Wang, Jüttler, Zheng and Liu: first across the chord, then so that
    /// the reflected tangent lands on the new one.
    fn reflect_twice(&mut self, chord: Vector<3>, tangent: Vector<3>) {
        let reflect =
            |vector: Vector<3>, axis: Vector<3>| vector - axis * (2.0 * axis.dot(&vector));
        let mut normal = reflect(self.normal, chord);
        if let Some(axis) = (tangent - reflect(self.tangent, chord)).try_normalize(1e-7) {
            normal = reflect(normal, axis);
        }
        (self.tangent, self.normal) =
            (tangent, (normal - tangent * tangent.dot(&normal)).normalize());
    }

    pub fn frame<T: Real>(&self, point: Point<T, 3>) -> Frame<T> {
        let [tangent, normal, binormal] =
            [self.tangent, self.normal, self.tangent.cross(&self.normal)]
                .map(|axis| axis.map(T::of));
        Frame { point, tangent, normal, binormal }
    }
}
