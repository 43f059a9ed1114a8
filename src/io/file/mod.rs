//! What the file formats share.

mod affine;
mod drawing;
pub(super) mod limits;
mod skipped;
pub(super) mod text;

pub(super) use affine::Affine;
#[cfg(feature = "svg")]
pub(super) use affine::cos_sin;
pub use drawing::{Drawing, Shape};
pub(super) use skipped::{Cause, Parsed, count, malformed, quoted};
pub use skipped::{Fault, Skipped};
