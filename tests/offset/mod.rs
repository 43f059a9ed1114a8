//! Parallel curves, grown and shrunk regions, strokes and fillets.

mod fillets;
mod parallel;
mod regions;
mod rim;
mod stored;
mod strokes;
