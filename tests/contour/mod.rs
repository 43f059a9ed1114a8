//! Contours, chaining, and curves as lines and arcs.

mod arcs;
mod chain;
#[cfg(feature = "dxf")]
mod drawings;
mod messes;
mod methods;
mod support;
