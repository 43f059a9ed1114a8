//! Parallel curves, grown and shrunk regions, strokes and fillets.

mod fillets;
mod level_set;
mod one_sided;
mod parallel;
#[cfg(feature = "svg")]
mod radii;
mod regions;
mod stored;
mod strokes;
