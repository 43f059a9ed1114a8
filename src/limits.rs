//! The limits on size and magnitude, and the checks that arguments keep to them.

use crate::prelude::*;
use crate::real::direction;

/// The highest degree. Its binomial coefficients still fit `f32`.
pub(crate) const MAX_DEGREE: usize = 64;

/// The most knots, control points or output points of one value: about 1 GB in 3D.
pub(crate) const MAX_COUNT: usize = 1 << 25;

/// The most entries of a banded or sparse matrix: 1 GB of `f64`.
pub(crate) const MAX_ENTRIES: usize = 1 << 27;

/// The highest derivative of a rational curve, whose derivatives never vanish.
pub(crate) const MAX_DERIVATIVE: usize = 1000;

#[inline]
pub(crate) fn check_limit(what: &'static str, requested: usize, limit: usize) -> Result<()> {
    if requested <= limit { Ok(()) } else { Err(Error::LimitExceeded { what, requested, limit }) }
}

#[inline]
pub(crate) fn check_degree(degree: usize) -> Result<()> {
    check_limit("degree", degree, MAX_DEGREE)
}

#[inline]
pub(crate) fn check_count(what: &'static str, count: usize) -> Result<()> {
    check_limit(what, count, MAX_COUNT)
}

#[inline]
pub(crate) fn check_length(what: &'static str, expected: usize, found: usize) -> Result<()> {
    if expected == found { Ok(()) } else { Err(Error::CountMismatch { what, expected, found }) }
}

#[inline]
pub(crate) fn check_enough(what: &'static str, needed: usize, found: usize) -> Result<()> {
    if found >= needed { Ok(()) } else { Err(Error::TooFew { what, needed, found }) }
}

#[inline]
pub(crate) fn check_index(what: &'static str, index: usize, count: usize) -> Result<()> {
    if index < count { Ok(()) } else { Err(Error::IndexOutOfRange { what, index, count }) }
}

/// Checks that a coordinate or knot is finite and within the scalar's limit.
#[inline]
pub(crate) fn check_magnitude<T: Real>(
    what: &'static str,
    index: Option<usize>,
    value: T,
) -> Result<()> {
    let (value, limit) = (value.wide(), T::MAX_MAGNITUDE);
    if value.abs() <= limit {
        Ok(())
    } else {
        Err(Error::InvalidNumber { what, index, value, limit })
    }
}

#[inline]
pub(crate) fn check_coordinates<T: Real, const D: usize>(
    what: &'static str,
    index: Option<usize>,
    coords: &SVector<T, D>,
) -> Result<()> {
    coords.iter().try_for_each(|&value| check_magnitude(what, index, value))
}

/// Checks a user's normal, and scales it to unit length.
pub(crate) fn check_normal<T: Real, const D: usize>(normal: SVector<T, D>) -> Result<Vector<D>> {
    check_coordinates("the normal", None, &normal)?;
    direction(&normal.map(T::wide)).ok_or(Error::Degenerate { what: "the normal is zero" })
}

#[inline]
pub(crate) fn check_weight<T: Real>(index: usize, weight: T) -> Result<()> {
    let (value, limit) = (weight.wide(), T::MAX_WEIGHT);
    if value <= limit && value * limit >= 1.0 - T::PRECISION {
        Ok(())
    } else {
        Err(Error::InvalidWeight { index, value, limit })
    }
}

/// Checks that an argument such as a radius is finite and positive, and widens it.
#[inline]
pub(crate) fn check_positive<T: Real>(what: &'static str, value: T) -> Result<f64> {
    let value = value.wide();
    if value > 0.0 && value.is_finite() {
        Ok(value)
    } else {
        Err(Error::argument(what, value, "finite and positive"))
    }
}

/// Collects and checks a user's points. An endless iterator is refused.
pub(crate) fn collect_points<T: Real, const D: usize>(
    what: &'static str,
    points: impl IntoIterator<Item = impl Into<Point<T, D>>>,
) -> Result<Vec<Point<T, D>>> {
    let points = points.into_iter();
    check_count("number of points", points.size_hint().0)?;
    let points: Vec<_> = points.take(MAX_COUNT + 1).map(Into::into).collect();
    check_count("number of points", points.len())?;
    for (index, point) in points.iter().enumerate() {
        check_coordinates(what, Some(index), &point.coords)?;
    }
    Ok(points)
}
