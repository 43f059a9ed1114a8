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

mod color;
mod document;
mod entities;
mod groups;
mod hatch;
mod names;
mod notes;
mod pen;
mod place;
mod record;
mod sections;
mod spline;
mod tables;
mod write;

pub use write::{write, write_arcs, write_native};

use super::Drawing;
use super::file::text::{BINARY_DXF, check_size, is_marked_unicode, narrowed};
use crate::prelude::*;
use groups::Groups;

/// The curves of model space, in world coordinates and drawing units.
///
/// Each `SPLINE`, `LINE`, `ARC`, `CIRCLE`, `ELLIPSE`, `LWPOLYLINE` and `POLYLINE` becomes one exact
/// curve in its stored direction. An `INSERT` is replaced by its block, an array row by row. All
/// else, and any entity that is malformed or was repaired, is accounted for in [`Drawing::skipped`].
/// A [`Reader`] can take more.
///
/// # Errors
/// - [`Error::Malformed`] if the file is truncated or not DXF, or a block that is placed contains itself.
/// - [`Error::LimitExceeded`] for more than 1 GiB of file, blocks nested more than 256 deep, or
///   copies of blocks that would take more than 1 GiB. This is found before any copy is made.
pub fn read(bytes: &[u8]) -> Result<Drawing<3>> {
    Reader::new().read(bytes)
}

/// Options to read more than [`read`] does.
///
/// ```
/// use deboor::io::dxf;
///
/// let file = "0 SECTION 2 ENTITIES 0 HATCH 91 1 92 2 73 1 93 3 10 0 20 0 10 4 20 0 10 0 20 3 \
///             0 ENDSEC 0 EOF".replace(' ', "\n");
/// assert_eq!(dxf::read(file.as_bytes())?.skipped.kinds["HATCH"], 1);
///
/// let drawing = dxf::Reader::new().hatches().read(file.as_bytes())?;
/// assert_eq!(drawing.to_plane(1e-9)?.shapes[0].curve.signed_area()?, 6.0);
/// # Ok::<(), deboor::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Reader {
    hatches: bool,
    helices: bool,
    paper_space: bool,
}

impl Reader {
    /// The options of [`read`].
    pub fn new() -> Self {
        Self::default()
    }

    /// Also reads each boundary loop of a `HATCH`. The loops of one hatch are one
    /// [element](Drawing::elements), filled by the even-odd rule whatever its pattern. Islands that
    /// the hatch's style ignores are left out.
    pub fn hatches(self) -> Self {
        Self { hatches: true, ..self }
    }

    /// Also reads each `HELIX`, as the spline that the file stores for it.
    pub fn helices(self) -> Self {
        Self { helices: true, ..self }
    }

    /// Also reads the entities of all layouts, which
    /// [`Shape::is_in_paper_space`](super::Shape::is_in_paper_space) tells apart. The model is not
    /// copied into their viewports.
    pub fn paper_space(self) -> Self {
        Self { paper_space: true, ..self }
    }

    /// As [`read`], with these options.
    ///
    /// # Errors
    /// Those of [`read`].
    pub fn read(&self, bytes: &[u8]) -> Result<Drawing<3>> {
        check_size(bytes)?;
        let document = match bytes.strip_prefix(BINARY_DXF) {
            Some(binary) => sections::read(Groups::binary(binary), false, *self),
            None => sections::read(Groups::text(&narrowed(bytes)), is_marked_unicode(bytes), *self),
        };
        place::expand(document?)
    }
}
