//! Where a surface meets another, a plane or a curve.
//!
//! # Method
//!
//! Everything is found for one pair of Bézier patches at a time, where both are analytic, and then
//! joined (Patrikalakis and Maekawa, *Shape Interrogation for Computer Aided Design and Manufacturing*,
//! chapter 5). A plane is one flat patch.
//!
//! | step | file | what it does |
//! |---|---|---|
//! | 1 | `sheet`, `part` | makes the patches that come near, and bounds their parts and normals |
//! | 2 | `pierce` | finds where a curve, such as a border, meets a patch or lies in it |
//! | 3 | `survey`, `gap` | finds a place on each loop and each tangent contact |
//! | 4 | `trace`, `march` | follows each curve from its place, by Newton's method of `pair`, into `span`s |
//! | 5 | `conic` | makes lines and conics exact |
//! | 6 | `stitch` | drops what neighbouring pairs both found, and joins the rest |

mod conic;
mod curves;
mod foot;
mod gap;
mod march;
mod pair;
mod part;
mod pierce;
mod result;
mod sheet;
mod span;
mod stitch;
mod surfaces;
mod survey;
mod trace;

use crate::curve::Curve;
use crate::intersect::Contact;
use crate::knots::Domain;
use crate::limits::check_positive;
use crate::numeric::frame::LocalFrame;
use crate::prelude::*;

/// What two surfaces, or a surface and a plane, have in common.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Intersection<T: Real> {
    /// The curves along which they cross or touch, each once.
    pub branches: Vec<Branch<T>>,
    /// The isolated points at which they touch. None lies on a branch.
    pub points: Vec<Touch<T>>,
    /// Whether they share an area. Its outline is not among the branches, but for parts along knot lines.
    pub shares_area: bool,
}

/// A curve that two surfaces share. It ends at a border, a seam or a pole, or where it meets another.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Branch<T: Real> {
    /// The curve in space.
    pub curve: Curve<T, 3>,
    /// The curve in the parameters of each surface, over the same domain. Along a border it may leave
    /// the surface's domain by less than the tolerance, so [`clamp`](Domain::clamp) its points.
    pub on: [Curve<T, 2>; 2],
}

/// An isolated point that two surfaces share.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Touch<T: Real> {
    /// The point.
    pub point: Point<T, 3>,
    /// Its parameters on each surface.
    pub uvs: [[T; 2]; 2],
}

/// What a surface and a curve have in common.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Piercings<T: Real> {
    /// The isolated points, sorted by `u`.
    pub points: Vec<Piercing<T>>,
    /// The ranges over which the curve lies in the surface, in order. They hold none of the points.
    pub overlaps: Vec<Domain<T>>,
}

/// A point at which a curve crosses or touches a surface.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Piercing<T: Real> {
    /// Its parameter on the curve.
    pub u: T,
    /// Its parameters on the surface. On a seam or a pole, any that name it.
    pub uv: [T; 2],
    /// The point of the curve.
    pub point: Point<T, 3>,
    /// Whether the curve is tangent to the surface there, or one of them has a corner or a crease.
    pub contact: Contact,
}

/// The Bernstein form of an interpolant of two variables magnifies rounding to about this, in local units.
pub(super) const FINEST: f64 = 4e-12;

/// A user's tolerance in a frame, raised above the `rounding` of the data.
pub(super) fn local_tolerance<T: Real>(
    frame: &LocalFrame<3>,
    tolerance: T,
    rounding: f64,
) -> Result<f64> {
    Ok(frame
        .local_distance(check_positive("tolerance", tolerance)?.max(4.0 * rounding))
        .max(FINEST))
}
