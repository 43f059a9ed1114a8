//! SVG documents and path data, and pictures of curves.
//!
//! Reading and writing keep SVG's coordinates, in which y points down. A [`Plot`] has y pointing up.
//!
//! ```
//! use deboor::io::svg;
//!
//! let drawing = svg::read(br#"<svg><circle r="2" transform="translate(5)"/><text>r</text></svg>"#)?;
//! assert_eq!(drawing.shapes[0].curve.start(), [7.0, 0.0].into());
//! assert_eq!(drawing.skipped.kinds["text"], 1);
//!
//! let quarter = drawing.shapes[0].curve.piece(0.0, 1.0)?;
//! assert!(svg::write_path(&quarter, 1e-6)?.starts_with("M7 0A"));
//! # Ok::<(), deboor::Error>(())
//! ```

mod boxes;
mod cascade;
mod clips;
mod comments;
mod context;
mod css;
mod data;
mod document;
mod element;
mod inks;
mod layers;
mod page;
mod paint;
mod path;
mod plot;
mod properties;
mod shapes;
mod tree;
mod values;
mod viewport;
mod write;
mod write_clips;
mod xml;

pub use super::Color;
pub use data::write_path;
pub use plot::Plot;
pub use write::{Writer, write};

use super::Drawing;
use super::file::text::check_size;
use super::file::{Cause, malformed};
use crate::arcs::outline::Outline;
use crate::curve::Curve2;
use crate::prelude::*;

/// The outlines of a document, in the user units of its root: every `transform` is applied, but not
/// the root's `viewBox`, which only gives [`Drawing::unit`] and [`Drawing::page`].
///
/// Each subpath and each basic shape becomes one exact curve, as in [`read_path`]. Paint and
/// clipping are noted on it, and do not change it; [`Drawing::painted`] applies them. All else, and any element that is malformed, is
/// accounted for in [`Drawing::skipped`]. As in a viewer, a value that is not valid is ignored, and
/// path data are read up to their first error.
///
/// # Errors
/// - [`Error::Malformed`] if the file is truncated, not XML or not SVG, or a `use` refers to itself.
/// - [`Error::LimitExceeded`] for more than 1 GiB of file, nesting more than 256 deep, copies by
///   `use` that would take more than 1 GiB, or entities or style sheets that multiply. This is found
///   before any copy is made.
pub fn read(bytes: &[u8]) -> Result<Drawing<2>> {
    Reader::new().read(bytes)
}

/// Options to read more than [`read`] does.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Reader {
    hidden_layers: bool,
}

impl Reader {
    /// The options of [`read`].
    pub fn new() -> Self {
        Self::default()
    }

    /// Also reads the layers that Inkscape hides with `display: none`, as layers that are
    /// [off](super::Shape::is_layer_off).
    pub fn hidden_layers(self) -> Self {
        Self { hidden_layers: true }
    }

    /// As [`read`], with these options.
    ///
    /// # Errors
    /// Those of [`read`].
    pub fn read(&self, bytes: &[u8]) -> Result<Drawing<2>> {
        check_size(bytes)?;
        let text = xml::decode(bytes)?;
        document::read(&xml::Source::parse(&text)?, self.hidden_layers)
    }
}

/// One exact curve for each subpath of path data, the value of a `d` attribute.
///
/// A curve has one unit of parameter for each segment, and for each quarter turn or less of an arc.
/// Its degree is the highest among them, and it is rational if it has an arc. A move that nothing
/// follows gives no curve.
///
/// ```
/// let curves = deboor::io::svg::read_path("M0 0h4v3z m10 0a5 5 0 0 1 10 0")?;
/// assert_eq!(curves[0].length(1e-9)?, 12.0);
/// assert_eq!((curves[1].domain().end(), curves[1].end()), (2.0, [20.0, 0.0].into()));
/// # Ok::<(), deboor::Error>(())
/// ```
///
/// # Errors
/// [`Error::Malformed`] with the position of the fault, [`Error::InvalidNumber`] or
/// [`Error::LimitExceeded`].
pub fn read_path(data: &str) -> Result<Vec<Curve2>> {
    check_size(data.as_bytes())?;
    let (outlines, outcome) = path::parse(data);
    outcome.map_err(|Cause(cause)| malformed(None, cause))?;
    outlines.iter().map(Outline::to_curve).collect()
}
