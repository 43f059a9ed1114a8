//! Parallel curves, grown and shrunk regions, strokes and fillets.

mod fillets;
mod parallel;
#[cfg(feature = "svg")]
mod radii;
mod regions;
mod level_set;
mod stored;
mod strokes;
