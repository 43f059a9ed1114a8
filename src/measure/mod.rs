//! Numbers from a curve: bounds, area, length, closest points, polylines, curvature and frames.
//!
//! These are methods of [`Curve`](crate::Curve); this module holds their results. At a jump, both
//! limits belong to the curve and the gap between them does not.

mod area;
mod closest;
mod curvature;
mod extent;
mod flatten;
mod frames;
mod kinks;
mod length;
mod length_table;
mod polyline;
mod tangent;
mod turns;

pub use closest::{Closest, ClosestPointIndex};
pub(crate) use curvature::curvature_vector;
pub use frames::Frame;
pub use length_table::LengthTable;
pub use polyline::Polyline;
pub(crate) use tangent::{Side, Tangent, Tangents};

use crate::prelude::*;

/// A measurement in the curve's scalar, which it must fit.
fn finite<T: Real>(what: &'static str, value: f64) -> Result<T> {
    Some(T::of(value)).filter(T::is_finite).ok_or(Error::Overflow { what })
}
