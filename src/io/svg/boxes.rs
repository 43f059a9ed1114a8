//! The bounding boxes that `objectBoundingBox` units refer to.
//!
//! Viewers take a group's box around the boxes of its children, each turned with its child. That
//! may be larger than the box of the curves.

use crate::bounds::Bounds;
use crate::io::Shape;
use crate::io::file::Affine;
use crate::prelude::*;

/// The corners of an element's box, in the drawing's coordinates.
pub(super) type Corners = [Point<f64, 2>; 4];

pub(super) fn corners(Bounds { min, max }: Bounds<f64, 2>, map: &Affine<2>) -> Corners {
    [[min.x, min.y], [max.x, min.y], [max.x, max.y], [min.x, max.y]]
        .map(|corner| moved(map, corner.into()))
}

/// The box of an element's own `shapes` and its `children`, in the user space that `map` places.
pub(super) fn around(
    shapes: &[Shape<2>],
    children: &[Corners],
    map: &Affine<2>,
) -> Option<Bounds<f64, 2>> {
    let inverse = map.inverse()?;
    let curves = shapes.iter().filter_map(|shape| inverse.apply(shape.curve.clone()).ok());
    let corners = children.iter().flatten().map(|&corner| Bounds::at(moved(&inverse, corner)));
    curves.map(|curve| curve.bounds()).chain(corners).reduce(|a, b| a.union(&b))
}

fn moved(map: &Affine<2>, point: Point<f64, 2>) -> Point<f64, 2> {
    map.linear * point + map.translation
}
