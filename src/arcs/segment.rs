//! A line or a circular arc, as DXF polylines hold them.

use crate::curve::Curve;
use crate::limits::{check_coordinates, check_magnitude};
use crate::prelude::*;
use crate::real::{narrow, safe_norm, widen};

/// A line, or a circular arc of less than a full turn.
///
/// ```
/// use deboor::arcs::Segment;
///
/// let half = Segment { start: [3.0, 0.0].into(), end: [-1.0, 0.0].into(), bulge: 1.0 };
/// assert_eq!((half.center(), half.radius()), (Some([1.0, 0.0].into()), Some(2.0)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Segment<T: Real> {
    /// Where it starts.
    pub start: Point<T, 2>,
    /// Where it ends.
    pub end: Point<T, 2>,
    /// The tangent of a quarter of its sweep: 0 on a line, 1 on a counterclockwise half circle.
    pub bulge: T,
}

impl<T: Real> Segment<T> {
    /// The center of the arc. There is none for a line, or if it would not be finite.
    pub fn center(&self) -> Option<Point<T, 2>> {
        let (half_chord, bulge) = (self.half_chord(), self.bulge.wide());
        let offset = half_chord + left(&half_chord) * ((1.0 / bulge - bulge) / 2.0);
        Some(narrow(&(widen(&self.start) + offset)))
            .filter(|center| center.iter().all(T::is_finite))
    }

    /// The radius of the arc. There is none for a line, or if it would not be finite.
    pub fn radius(&self) -> Option<T> {
        let bulge = self.bulge.wide().abs();
        Some(T::of(safe_norm(&self.half_chord()) * ((1.0 / bulge + bulge) / 2.0)))
            .filter(T::is_finite)
    }

    /// The same line or arc as a curve on [0, 1], with the same ends bit for bit.
    ///
    /// # Errors
    /// [`Error::InvalidNumber`] for a field, or for a point of the arc.
    pub fn to_curve(&self) -> Result<Curve<T, 2>> {
        check_coordinates("the segment's start", None, &self.start.coords)?;
        check_coordinates("the segment's end", None, &self.end.coords)?;
        check_magnitude("the bulge", None, self.bulge)?;
        let bulge = self.bulge.wide();
        if bulge.abs() < f64::EPSILON * f64::EPSILON {
            return Curve::line(self.start, self.end);
        }
        let half_sweep =
            [1.0 - bulge * bulge, 2.0 * bulge.abs()].map(|x| x / (1.0 + bulge * bulge));
        let rise = left(&self.half_chord()) * -bulge.signum();
        Curve::arc_on_chord(widen(&self.start), widen(&self.end), rise, half_sweep)
    }

    fn half_chord(&self) -> Vector<2> {
        (widen(&self.end) - widen(&self.start)) / 2.0
    }

    pub(super) fn narrow(Segment { start, end, bulge }: Segment<f64>) -> Self {
        Self { start: narrow(&start.coords), end: narrow(&end.coords), bulge: T::of(bulge) }
    }
}

/// A vector turned counterclockwise by a right angle.
pub(super) fn left(vector: &Vector<2>) -> Vector<2> {
    Vector::<2>::new(-vector.y, vector.x)
}
