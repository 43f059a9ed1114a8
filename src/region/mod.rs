//! Plane areas bounded by curves, and their Booleans.
//!
//! ```
//! use deboor::{Curve2, Region, region::FillRule};
//!
//! let disc = |x: f64| Region::new(&[Curve2::circle([x, 0.0], 1.0)?], FillRule::NonZero);
//! let moon = disc(0.0)?.difference(&disc(1.0)?)?;
//! assert_eq!(moon.contours()[0].edges().len(), 2); // two circular arcs
//! assert!((moon.area() - (std::f64::consts::PI / 3.0 + 0.75_f64.sqrt())).abs() < 1e-14);
//! # Ok::<(), deboor::Error>(())
//! ```
//!
//! # Method
//!
//! Every result is a choice among the faces of one *arrangement*: the graph into which the outlines
//! cut the plane, made by snap rounding. Places nearer than about a quarter of the tolerance become
//! one vertex, outlines that run together become one edge, and each face knows how often the
//! outlines wind around it. The edges of a result are then cut from the input curves.
//!
//! The graph is checked on every call. A place that fails is searched again by another method, and
//! if that does not help, the call returns [`Error::Unresolved`].
//!
//! [`Arrangement`] gives that graph for a drawing of open and closed lines.

mod arrangement;
mod assemble;
mod boolean;
mod centroid;
mod chains;
mod clip;
mod construct;
pub(crate) mod crowds;
pub(crate) mod extent;
mod flatten;
mod locate;
pub(crate) mod overlay;
#[cfg(any(feature = "dxf", feature = "svg"))]
pub(crate) mod parts;
mod trace;
mod triangulate;

pub use arrangement::{Arrangement, Edge};
pub use locate::{FillRule, Location, locate};
pub use triangulate::Triangles;

use self::locate::Index;
use crate::bounds::Bounds;
use crate::contour::Contour;
use crate::prelude::*;

/// An area of the plane, of any number of parts, with any holes.
///
/// Its contours are closed, may touch but do not cross, and have the inside on their left. All of
/// that holds at the region's [`tolerance`](Self::tolerance).
#[derive(Clone)]
pub struct Region<T: Real = f64> {
    /// Each outer contour is followed by its holes.
    contours: Vec<Contour<T, 2>>,
    /// Their areas: positive, and negative for holes.
    areas: Vec<f64>,
    tolerance: T,
    index: Index,
}

/// One connected part of a region.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Face<'a, T: Real> {
    /// The contour around it, counterclockwise.
    pub outer: &'a Contour<T, 2>,
    /// The contours of its holes, clockwise. An island in a hole is a face of its own.
    pub holes: &'a [Contour<T, 2>],
}

impl<T: Real> Region<T> {
    /// The region of contours with their areas, in which each outer one is followed by its holes.
    pub(crate) fn from_parts(parts: Vec<(Contour<T, 2>, f64)>, tolerance: T) -> Self {
        let (contours, areas): (Vec<_>, _) = parts.into_iter().unzip();
        Self { index: Index::new(&contours), contours, areas, tolerance }
    }

    /// All contours: each outer one, and then its holes.
    pub fn contours(&self) -> &[Contour<T, 2>] {
        &self.contours
    }

    /// Takes the contours without copying.
    pub fn into_contours(self) -> Vec<Contour<T, 2>> {
        self.contours
    }

    /// Each outer contour with its holes. Parts that only touch at points are different faces.
    pub fn faces(&self) -> impl Iterator<Item = Face<'_, T>> {
        let mut rest = &self.contours[..];
        self.areas.chunk_by(|_, &area| area < 0.0).map(move |areas| {
            let (face, later) = rest.split_at(areas.len());
            rest = later;
            Face { outer: &face[0], holes: &face[1..] }
        })
    }

    /// Whether it has no area at all.
    pub fn is_empty(&self) -> bool {
        self.contours.is_empty()
    }

    /// The area, to rounding.
    pub fn area(&self) -> T {
        T::of(self.areas.iter().fold(0.0, |sum, area| sum + area).max(0.0))
    }

    /// The smallest box that holds the region, to rounding, unless it is empty.
    pub fn bounds(&self) -> Option<Bounds<T, 2>> {
        self.faces().map(|face| face.outer.bounds()).reduce(|all, next| all.union(&next))
    }

    /// The distance below which outlines may have been taken to coincide, after any raising to
    /// the floor.
    pub fn tolerance(&self) -> T {
        self.tolerance
    }

    /// The same contours, known only to a tolerance that is no smaller.
    pub(crate) fn coarsened(self, tolerance: f64) -> Self {
        let tolerance = self.tolerance.wide().max(tolerance.min(4.0 * T::MAX_MAGNITUDE));
        Self { tolerance: T::of(tolerance), ..self }
    }

    pub(crate) fn fitting(self) -> Result<Self> {
        if self.area().is_finite() { Ok(self) } else { Err(Error::Overflow { what: "area" }) }
    }
}

/// The empty region.
impl<T: Real> Default for Region<T> {
    fn default() -> Self {
        Self::from_parts(Vec::new(), T::of(T::MIN_NORMAL))
    }
}

/// The same contours and tolerance, bit for bit.
impl<T: Real> PartialEq for Region<T> {
    fn eq(&self, other: &Self) -> bool {
        self.contours == other.contours && self.tolerance == other.tolerance
    }
}

impl<T: Real> core::fmt::Debug for Region<T> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Region")
            .field("contours", &self.contours)
            .field("tolerance", &self.tolerance)
            .finish_non_exhaustive()
    }
}
