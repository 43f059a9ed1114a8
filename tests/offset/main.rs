//! Parallel curves, grown and shrunk regions, strokes and fillets.

#[path = "../common/mod.rs"]
mod common;

mod fillets;
mod parallel;
mod regions;
mod rim;
mod stored;
mod strokes;
