//! The private engine behind every intersection. It works in `f64`, in a local frame.
//!
//! # Words
//!
//! | word | meaning |
//! |---|---|
//! | *piece* | a Bézier curve that does not turn straight back: a span, or a part of one |
//! | *chain* | a curve as a row of pieces, with a *joint* between each two |
//! | *place* | a piece of one chain, and a parameter on it |
//! | *touch* | a place on each of two chains, within reach of each other |
//! | *patch* | a connected set of touches within one pair of pieces |
//! | *gate* | a connected set of touches at one joint, through which patches connect |
//! | *cluster* | all the patches that gates connect: one contact |
//! | *path* | a row of patches along which both chains keep their direction |
//! | *break* | a joint at which a chain stops being one polynomial, as it does not at an inserted knot |
//!
//! # Steps
//!
//! The modules stand in the order in which data flows through them.

// 1. The tolerance, and the frame.
mod scales;

// 2. Curves become chains. Where pieces are shorter than the tolerance, chords outline them.
mod chain;
mod outline;
mod walk;

// 3. Each near pair of pieces gives plain crossings, and patches.
mod gap;
mod hull;
mod meetings;
mod newton;
mod pair;
mod search;
mod sieve;

// 4. Patches make clusters.
mod cluster;

// 5. A cluster's paths are overlaps, if they end as the laws demand.
mod breaks;
mod overlap;
mod path;
mod stops;

// 6. Any other cluster is a point, with a kind and an extent.
mod classify;
mod extent;

#[cfg(test)]
mod tests;

pub(super) use chain::Chain;
pub(crate) use chain::Piece;
pub(super) use cluster::Findings;
pub(crate) use cluster::MAX_PAIRS;
pub(super) use pair::Pair;
pub(crate) use scales::Scales;
pub(super) use scales::Size;
pub(crate) use search::Search;
