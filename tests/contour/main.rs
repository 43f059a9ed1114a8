//! Contours, chaining, and curves as lines and arcs.

#[path = "../common/mod.rs"]
mod common;

mod arcs;
mod chain;
mod contour;
#[cfg(feature = "dxf")]
mod drawings;
mod messes;
mod support;
