//! Contours, chaining, and curves as lines and arcs.

mod arcs;
mod chain;
mod contour;
#[cfg(feature = "dxf")]
mod drawings;
mod messes;
mod support;
