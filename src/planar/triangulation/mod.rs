//! The constrained Delaunay triangulation of an area, with any points inside it.
//!
//! # Method
//!
//! 1. The points go one by one into a large triangle, and edges are flipped until each is Delaunay
//!    (Lawson, *Software for C¹ surface interpolation*, 1977). They go in rounds that each halve the
//!    step along the list, so a point's neighbour in the list is a near start for finding its triangle.
//! 2. Each side of the area is forced in by flipping the edges that cross it (Sloan, *A fast algorithm
//!    for generating constrained Delaunay triangulations*, 1993).
//! 3. The area spreads from the left of each side, as far as the others.
//!
//! Both tests are exact (Shewchuk's adaptive predicates), so no triangle is flat or turned over. The
//! crate spade does the same job, but is slower on outlines and brings more dependencies.

mod delaunay;
mod mesh;
mod sides;

use mesh::Mesh;

use crate::numeric::work::Work;
use crate::prelude::*;

/// The counterclockwise triangles of the area on the left of some closed rows of `sides`.
///
/// The points lie within ±2, and those that follow each other should be near each other. One that is
/// on no side is an inner point, or is left out if it lies outside. Of equal points, one is used.
/// There is nothing if sides cross or cancel, or wind around some place other than once or not at all.
pub(crate) fn triangulate(
    points: &[Vector<2>],
    sides: &[[u32; 2]],
) -> Result<Option<Vec<[u32; 3]>>> {
    let mut mesh = Mesh::around(points);
    let vertices = mesh.insert_all();
    let mut work = Work::new("work to force the sides into a triangulation");
    for side in sides {
        if !mesh.force_side([vertices[side[0] as usize], vertices[side[1] as usize]], &mut work)? {
            return Ok(None);
        }
    }
    Ok(mesh.inside())
}
