//! Intersections of curves with each other, themselves, lines and planes.

mod awkward;
#[cfg(feature = "dxf")]
mod drawn;
mod flat;
#[path = "../../examples/outlines/font.rs"]
mod font;
mod glyphs;
mod judge;
mod laws;
mod regions;
mod sets;
mod special;
mod stored;
mod together;
