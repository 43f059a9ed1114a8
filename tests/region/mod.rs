//! Regions: construction, Booleans and queries.

mod laws;
mod lines;
mod polygons;
mod queries;
mod special;
mod stored;

use deboor::region::FillRule;
use deboor::{Contour, Curve2, Region};

type Operation = fn(&Region, &Region) -> deboor::Result<Region>;
type Rule = fn(bool, bool) -> bool;

/// Each Boolean, with its name and its rule.
const OPERATIONS: [(&str, Operation, Rule); 4] = [
    ("union", Region::union, |a, b| a || b),
    ("intersection", Region::intersection, |a, b| a && b),
    ("difference", Region::difference, |a, b| a && !b),
    ("xor", Region::xor, |a, b| a != b),
];

fn fill(outlines: &[Curve2]) -> Region {
    Region::new(outlines, FillRule::NonZero).unwrap()
}

fn rectangle([left, bottom]: [f64; 2], [right, top]: [f64; 2]) -> Curve2 {
    Curve2::closed(1, [[left, bottom], [right, bottom], [right, top], [left, top]]).unwrap()
}

fn circle(center: [f64; 2], radius: f64) -> Curve2 {
    Curve2::circle(center, radius).unwrap()
}

fn edges(region: &Region) -> impl Iterator<Item = &Curve2> {
    region.contours().iter().flat_map(Contour::edges)
}
