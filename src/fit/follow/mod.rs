//! The fitter that follows a shape with few polynomial pieces. It serves `simplify`, `from_fn` and
//! offsets.
//!
//! 1. [`track`] cuts spans into parts that turn little, and measures the way along them.
//! 2. [`cover`] walks that way, and takes each time about the longest piece that fits.
//! 3. [`piece`] finds the piece between two places by a [`search`], and how far it is from the shape.
//! 4. [`row`] puts the pieces together as a curve.

mod corners;
mod cover;
mod function;
mod piece;
mod row;
mod search;
mod simplify;
mod track;

pub(crate) use cover::Effort;
pub(crate) use piece::Fitter;
pub(crate) use row::Row;
pub(crate) use track::{Part, Precision, Track, angle};
