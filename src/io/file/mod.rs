//! What the file formats share.

mod affine;
mod chained;
pub(super) mod clip;
mod color;
mod convert;
mod drawing;
pub(super) mod limits;
pub(super) mod painted;
mod painting;
mod parts;
pub(super) mod placement;
mod regions;
mod shape;
mod skipped;
#[cfg(feature = "serde")]
mod stored;
mod style;
pub(super) mod text;
pub(super) mod units;
#[cfg(feature = "serde")]
mod versions;

pub(super) use affine::Affine;
#[cfg(feature = "svg")]
pub(super) use affine::cos_sin;
pub use color::Color;
#[cfg(feature = "dxf")]
pub(super) use convert::height;
pub use drawing::Drawing;
pub(super) use drawing::check_page;
pub use painted::Paint;
pub use parts::Parts;
pub use regions::Fill;
pub use shape::Shape;
pub(super) use shape::{Labels, Layer};
pub(super) use skipped::{Cause, Parsed, count, malformed, quoted};
pub use skipped::{Fault, Skipped};
#[cfg(feature = "svg")]
pub(super) use style::MITER_LIMIT;
pub use style::Style;
#[cfg(feature = "dxf")]
pub(super) use style::is_length;
