//! Where curves meet: crossings, tangencies, overlaps and self-intersections.
//!
//! # What a result is
//!
//! Two curves meet at `(u, v)` if their points there are within the tolerance. Each connected set of
//! such pairs is one result: an [`Overlap`] if the curves coincide along a stretch, and otherwise a
//! [`Hit`], however flat the contact. So one contact is one result, also on a knot, a seam or an
//! end, and two close crossings stay two. An empty result means that there is nothing: if a limit on
//! work is reached, that is an error, never a partial answer.
//!
//! Running together is judged at the tolerance, by four laws:
//!
//! 1. A copy that stays within a third of the tolerance overlaps whole, be it moved, scaled,
//!    rounded, refitted or flattened, and however short its spans.
//! 2. So does a shared stretch, up to where one curve ends or turns away at a knot.
//! 3. A contact whose gap widens smoothly from one dip to beyond the tolerance on both sides is a
//!    point, however flat, and however many knots lie in it.
//! 4. Swapping the curves, reversing one or inserting knots does not change the result.
//!
//! Gaps between one and a few tolerances are a grey zone, in which two contacts may be joined.
//!
//! # Method
//!
//! 1. Each curve becomes a chain of Bézier pieces, cut also where it turns straight back. Trees of
//!    boxes give the pairs of pieces that come near.
//! 2. A pair is cut down by clipping each piece to a slab around the other, or else by halving.
//!    Only what is proved to be out of reach is dropped.
//! 3. If the pieces' cones of tangents do not meet, they cross at most once, and Newton's method,
//!    kept inside the pair, finds where.
//! 4. If one piece is straight, the other's distance from it is a function of one variable, whose
//!    roots and extrema say everything. If both run side by side, a change of parameter aligns them,
//!    and their difference is such a function too, with an error of the fourth order in their length.
//!    It is exact for coincident pieces and concentric arcs, so these need no subdivision.
//! 5. What is found is joined by connection in `(u, v)`, across knots and seams. The paths
//!    through a set are overlaps if they stop as the laws demand; a set that has none gives its
//!    closest pair, polished.

mod curves;
mod engine;
mod line;
mod plane;
mod results;
mod sets;
mod winding;

pub(crate) use engine::{MAX_PAIRS, Piece, Scales, Search};
pub use line::Line;
pub use plane::{Plane, Root, Section};
pub use results::{Contact, Hit, Intersections, Overlap};
#[cfg(feature = "rayon")]
pub(crate) use sets::CurveSet;
pub use sets::{Meeting, all_pairs, all_pairs_within, split_all};
pub(crate) use winding::Counter;

// These belong to `region`, and are found here as well.
#[doc(no_inline)]
pub use crate::region::{FillRule, Location, locate};
