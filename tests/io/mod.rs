//! Files, pictures and other crates' types. Each part runs with its feature.

#[cfg(all(feature = "dxf", feature = "svg"))]
mod drawing;
#[cfg(feature = "dxf")]
mod dxf;
#[cfg(feature = "kurbo013")]
mod kurbo;
#[cfg(feature = "svg")]
mod parts;
#[cfg(all(feature = "dxf", feature = "svg"))]
mod regions;
#[cfg(feature = "serde")]
mod serde;
#[cfg(any(feature = "dxf", feature = "svg"))]
mod support;
#[cfg(feature = "svg")]
mod svg;
