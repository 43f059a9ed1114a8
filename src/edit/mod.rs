//! New curves from old ones. The operations are methods of [`Curve`](crate::Curve); this module
//! holds the types that they take and return.
//!
//! Each leaves its input alone, keeps the parameters unless it is about them, and takes time and
//! memory linear in the number of control points.
//!
//! # Accuracy
//!
//! With `M` the largest absolute control coordinate:
//!
//! | edits | how far the curve moves |
//! |---|---|
//! | insertion, splitting, clamping, elevation | at most `1e-12 M` in `f64`: only convex combinations are formed |
//! | removal, reduction, joining, approximation | at most `tolerance` at every parameter, proved apart from rounding |
//! | reversal, joining, a change of domain or scalar | by the rounding of the knots: ε × knot × speed |
//!
//! The knots of a periodic curve repeat only to their rounding, so the last row also holds near its
//! seam for any edit that keeps it periodic or closed.

mod approximate;
mod compatible;
mod derivative;
mod elevate;
mod ends;
mod extend;
mod insert;
mod join;
mod joint;
mod minimax;
mod node;
mod parameters;
mod periodic;
mod reduce;
mod remove;
mod seam;
mod separation;
mod spline;
mod split;
mod thinning;
mod transform;

pub(crate) use approximate::polynomial;
pub use joint::Joint;
pub use remove::Removal;
pub use transform::Transformation;
