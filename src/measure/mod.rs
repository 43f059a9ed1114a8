//! Numbers from a curve: bounds, area, length, closest points, polylines, curvature and frames.
//!
//! These are methods of [`Curve`](crate::Curve); this module holds their results. At a jump, both
//! limits belong to the curve and the gap between them does not.

mod area;
mod closest;
mod curvature;
mod downhill;
mod extent;
mod flatten;
mod frame_table;
mod frames;
mod integral;
mod kinks;
mod length;
mod length_table;
mod peak;
mod polyline;
mod tangent;
mod turns;

pub use closest::{Closest, ClosestPointIndex};
pub(crate) use curvature::curvature_vector;
pub use frame_table::{FrameTable, Normal};
pub use frames::Frame;
pub(crate) use integral::Rule;
pub use length_table::LengthTable;
pub use peak::Peak;
pub use polyline::Polyline;
pub(crate) use tangent::{Side, Tangent, Tangents};

use crate::prelude::*;

/// A measurement in the curve's scalar, which it must fit.
pub(crate) fn finite<T: Real>(what: &'static str, value: f64) -> Result<T> {
    Some(T::of(value)).filter(T::is_finite).ok_or(Error::Overflow { what })
}
