//! DXF drawings, in text and binary, from R12 to 2018.
//!
//! ```
//! use deboor::io::{Drawing, Shape, dxf};
//!
//! let circle = deboor::Curve3::circle_about([0.0, 0.0, 1.0], [0.0, 0.0, 1.0], 5.0)?;
//! let file = dxf::write(&Drawing::from_iter([Shape::from(circle.clone()).with_layer("holes")]))?;
//!
//! let drawing = dxf::read(file.as_bytes())?;
//! assert_eq!(drawing.shapes[0].curve, circle);
//! assert_eq!(drawing.shapes[0].layer(), Some("holes"));
//! assert!(drawing.skipped.is_empty());
//! # Ok::<(), deboor::Error>(())
//! ```
//!
//! The reader is our own because the `dxf` crate (0.6) drops control points that have no z, and
//! leaves blocks, extrusion directions and code pages to its caller.

mod entities;
mod groups;
mod names;
mod place;
mod record;
mod sections;
mod spline;
mod units;
mod write;

pub use write::write;

use super::Drawing;
use super::file::text::{BINARY_DXF, check_size, narrowed};
use crate::prelude::*;
use groups::Groups;

/// The curves of model space, in world coordinates and drawing units.
///
/// Each `SPLINE`, `LINE`, `ARC`, `CIRCLE`, `ELLIPSE`, `LWPOLYLINE` and `POLYLINE` becomes one exact
/// curve in its stored direction. An `INSERT` is replaced by its block, an array row by row. All
/// else, and any entity that is malformed, is accounted for in [`Drawing::skipped`].
///
/// # Errors
/// - [`Error::Malformed`] if the file is truncated or not DXF, or a block that is placed contains itself.
/// - [`Error::LimitExceeded`] for more than 1 GiB of file, blocks nested more than 256 deep, or
///   copies of blocks that would take more than 1 GiB. This is found before any copy is made.
pub fn read(bytes: &[u8]) -> Result<Drawing<3>> {
    check_size(bytes)?;
    let document = match bytes.strip_prefix(BINARY_DXF) {
        Some(binary) => sections::read(Groups::binary(binary)),
        None => sections::read(Groups::text(&narrowed(bytes))),
    };
    place::expand(document?)
}
