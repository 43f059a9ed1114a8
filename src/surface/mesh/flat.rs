//! A flat piece with straight borders takes two triangles, however its parameters wander inside.
//!
//! If the net is within `d` of a plane convex quadrilateral, then so is the surface. If its borders
//! are within `d` of the sides, it covers all that is further than that from them.

use super::strips::Strips;
use crate::numeric::bezier::segment_distance_squared;
use crate::real::direction;
use crate::surface::batch::lattice::Node;

/// Whether a surface is within the tolerance of the two triangles of its four corner `nodes`.
#[inline]
pub(super) fn is_quadrilateral(strips: &Strips, nodes: &[Node], tolerance: f64) -> bool {
    let corners = [0, 2, 3, 1].map(|index| nodes[index].point);
    let sides = [0, 1, 2, 3].map(|i| corners[(i + 1) % 4] - corners[i]);
    let Some(normal) = direction(&(corners[2] - corners[0]).cross(&(corners[3] - corners[1])))
    else {
        return false;
    };
    // A quarter each for the corners' heights and the net's, and half for the borders.
    let (limit, rows) = (tolerance / 4.0, strips.net.len() / strips.width);
    let convex = (0..4).all(|i| sides[i].cross(&sides[(i + 1) % 4]).dot(&normal) >= 0.0);
    convex
        && strips.net.iter().enumerate().all(|(index, control)| {
            let (point, i, j) = (control.point(), index / strips.width, index % strips.width);
            let near = |side: usize| {
                segment_distance_squared(&(point - corners[side]), &sides[side]) <= limit * limit
            };
            let inside =
                (0..4).all(|side| sides[side].cross(&(point - corners[side])).dot(&normal) >= 0.0);
            let borders = [j == 0, i + 1 == rows, j + 1 == strips.width, i == 0];
            (point - corners[0]).dot(&normal).abs() <= limit / 2.0
                && (inside || (0..4).any(near))
                && (0..4).all(|side| !borders[side] || near(side))
        })
}
