//! Bounds, area, length, closest points, flattening and differential geometry.

mod closest;
mod extent;
mod flatten;
mod frames;
mod length;
mod local;
mod motion;

use deboor::Curve2;

/// A cubic with a loop, on which local methods go wrong.
fn looped() -> Curve2 {
    Curve2::bezier([[0.0, 0.0], [9.0, 6.0], [-5.0, 6.0], [4.0, 0.0]]).unwrap()
}

/// A cubic with a cusp at ½.
fn cusped() -> Curve2 {
    Curve2::bezier([[0.0, 0.0], [2.0, 2.0], [0.0, 2.0], [2.0, 0.0]]).unwrap()
}

/// Two unit segments on the x axis, with a jump from (1, 0) to (5, 0) between them at 1.
fn jumping() -> Curve2 {
    let points = [[0.0, 0.0], [1.0, 0.0], [5.0, 0.0], [6.0, 0.0]];
    Curve2::new(1, [0.0, 0.0, 1.0, 1.0, 2.0, 2.0], points).unwrap()
}

/// A quarter circle of radius 0.05 whose coordinates resolve only 7e-9.
fn distant() -> Curve2 {
    let corner = [[4e7 + 0.05, 6e7], [4e7 + 0.05, 6e7 + 0.05], [4e7, 6e7 + 0.05]];
    Curve2::bezier(corner).unwrap().with_weights([1.0, 1.0, 2.0]).unwrap()
}
