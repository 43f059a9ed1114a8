//! Other people's formats and types, nearly all behind features.
//!
//! | feature | what it adds | needs `std` |
//! |---|---|---|
//! | `dxf` | `io::dxf`: reading and writing DXF drawings | yes |
//! | `svg` | `io::svg`: reading and writing SVG documents and path data, and pictures of curves | yes |
//! | `serde` | `Serialize` and `Deserialize` for the geometric types, and for drawings | no |
//! | `kurbo013` | `io::kurbo013`: conversions with the paths and segments of kurbo 0.13 | no |
//! | `glam033`, `mint` | nalgebra's conversions, so that their points can be passed as they are | no |
//! | none | `io::mesh`: writing meshes as OBJ and STL | no |
//!
//! Reading JSON needs serde_json's feature `float_roundtrip`. Without it, some numbers come back
//! changed in their last digit.

#[cfg(feature = "dxf")]
pub mod dxf;
#[cfg(feature = "kurbo013")]
pub mod kurbo013;
pub mod mesh;
#[cfg(feature = "serde")]
mod serde;
#[cfg(feature = "svg")]
pub mod svg;

#[cfg(any(feature = "dxf", feature = "svg"))]
mod file;

#[cfg(any(feature = "dxf", feature = "svg"))]
pub use file::{Color, Drawing, Fault, Fill, Paint, Parts, Shape, Skipped, Style};
