//! What the file formats share.

mod affine;
mod chained;
mod color;
mod convert;
mod drawing;
pub(super) mod limits;
mod parts;
mod regions;
mod shape;
mod skipped;
#[cfg(feature = "serde")]
mod stored;
mod style;
pub(super) mod text;
pub(super) mod units;

pub(super) use affine::Affine;
#[cfg(feature = "svg")]
pub(super) use affine::cos_sin;
pub use color::Color;
#[cfg(feature = "dxf")]
pub(super) use convert::height;
pub use drawing::Drawing;
pub(super) use drawing::check_page;
pub use parts::Parts;
pub use regions::Fill;
pub use shape::Shape;
pub(super) use shape::{Labels, Layer};
pub(super) use skipped::{Cause, Parsed, count, malformed, quoted};
pub use skipped::{Fault, Skipped};
pub use style::Style;
#[cfg(feature = "dxf")]
pub(super) use style::is_length;
pub(super) use style::magnification;
