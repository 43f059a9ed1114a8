//! The arrangement of plane curves: the one place that decides which curves meet, and what they enclose.
//!
//! A Boolean, an offset, a stroke and the parts of a sheet are each a choice of its faces.
//!
//! # Method
//!
//! It is snap rounding (Hobby, *Practical segment intersection with finite precision output*, 1999),
//! with hot pixels that are discs about the vertices and not squares of a grid, so that nothing is
//! rounded where nothing is near. The steps are those of JTS's overlay: node, build the graph, label
//! it, extract. No contact is classified, since rounding does not allow that near a tangency.
//!
//! | step | file | what it does |
//! |---|---|---|
//! | 1 | `pieces`, `strands` | cuts the curves into *pieces* that are monotone in x and in y |
//! | 2 | `contacts`, `staircases` | finds where two pieces meet, and which pieces are near nothing |
//! | 3 | `noding`, `hot_pixels` | gathers ends and meetings into vertices, and cuts each piece into *fragments* at the hot pixels that it passes |
//! | 4 | `sweep` | orders the fragments, merges those that coincide into edges, and links the half-edges of the `graph` |
//! | 5 | `check`, `repair` | verifies the graph; at a fault, nodes that place again by another method |
//! | 6 | `boundary` | follows the boundary of any set of faces |
//!
//! [`triangulate`] fills the polygons of such faces.
//!
//! Everything here is in `f64`, in a [`Frame`] in which the curves have about unit size.

mod boundary;
mod check;
mod contacts;
mod fragment;
mod frame;
mod gather;
mod graph;
mod hot_pixels;
mod noding;
mod pieces;
mod repair;
mod staircases;
mod status;
mod strands;
mod sweep;
#[cfg(test)]
mod tests;
mod triangulation;

pub(crate) use boundary::Ring;
pub(crate) use contacts::Contacts;
pub(crate) use frame::{Frame, Snapping};
pub(crate) use graph::{FaceId, Graph, HalfEdgeId, Stretch, VertexId};
pub(crate) use pieces::{Operand, Pieces, Windings};
pub(crate) use triangulation::triangulate;

use crate::prelude::*;

/// The checked arrangement of some pieces.
pub(crate) fn arrange(pieces: &Pieces, mut contacts: Contacts) -> Result<Graph> {
    let mut faults = Vec::new();
    // The second attempt adds the crossings that were missed. The third also changes which hot pixels
    // a piece only grazes.
    let Snapping { radius, least_radius, .. } = pieces.snapping;
    for radius in [radius, radius, least_radius] {
        repair::node_again(pieces, &faults, &mut contacts)?;
        let noded = noding::node(pieces, &contacts, radius)?;
        let graph = sweep::sweep(pieces, noded);
        faults = check::faults(&graph, pieces);
        if faults.is_empty() {
            return Ok(graph);
        }
    }
    let place: Point<f64, 2> = pieces.frame.global(&faults[0].place);
    Err(Error::unresolved(faults[0].kind.describe(), &place))
}
