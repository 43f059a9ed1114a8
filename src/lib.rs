//! B-spline, Bézier and NURBS curves and surfaces, and the plane regions that curves bound.
//!
//! One type, [`Curve`], holds every curve, in any dimension and in `f32` or `f64`. A [`Contour`] is
//! curves end to end, a [`Region`] an area of the plane, a [`Function`] a spline `y = f(x)`, and a
//! [`Surface`] a tensor product. Each is valid from the moment it is built, and no call panics.
//!
//! ```
//! use deboor::Curve;
//!
//! let curve = Curve::clamped(2, [[0.0, 0.0], [1.0, 2.0], [3.0, 2.0], [4.0, 0.0]])?;
//! assert_eq!(curve.eval(0.5)?, [2.0, 2.0].into());
//! # Ok::<(), deboor::Error>(())
//! ```
//!
//! Nearly everything is a method of these types. The modules hold the options and results, and
//! explain the methods:
//!
//! | module | for |
//! |---|---|
//! | [`knots`], [`basis`] | knot vectors and basis functions by themselves |
//! | [`edit`] | inserting, cutting, joining, changing the degree, transforming |
//! | [`measure`] | bounds, length, area, closest points, polylines, curvature, frames |
//! | [`fit`] | interpolation and least squares |
//! | [`intersect`] | crossings, tangencies, overlaps, winding numbers |
//! | [`function`] | splines of one variable, in plain numbers |
//! | [`arcs`] | curves as lines and circular arcs |
//! | [`contour`] | chaining loose pieces into outlines |
//! | [`region`] | Booleans, the faces of line drawings, point location, clipping, polygons, triangles |
//! | [`offset`] | growing, shrinking, strokes, fillets |
//! | [`surface`] | building, fitting, querying and meshing surfaces |
//! | [`io`] | STL and OBJ; DXF, SVG, plots, serde and kurbo, behind the features `dxf`, `svg`, `serde` and `kurbo013` |
//!
//! The feature `rayon` adds parallel forms, and `glam033` and `mint` conversions of points. For
//! `no_std`, turn the default feature `std` off and `libm` on.

#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs, clippy::missing_errors_doc)]

#[cfg(not(any(feature = "std", feature = "libm")))]
compile_error!("deboor needs the feature `std` or the feature `libm`");

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

pub mod arcs;
pub mod basis;
mod bounds;
pub mod contour;
pub mod curve;
pub mod edit;
mod error;
pub mod fit;
pub mod function;
pub mod intersect;
pub mod io;
pub mod knots;
mod limits;
pub mod measure;
mod numeric;
pub mod offset;
#[cfg(feature = "rayon")]
pub mod parallel;
mod planar;
mod points;
mod precompiled;
mod prelude;
mod real;
pub mod region;
pub mod surface;

pub use approx;
pub use nalgebra;

pub use bounds::Bounds;
pub use contour::Contour;
pub use curve::{Curve, Curve2, Curve2f, Curve3, Curve3f};
pub use error::{Error, Result};
pub use function::Function;
pub use knots::{Domain, KnotVector};
pub use points::Points;
pub use real::Real;
pub use region::Region;
pub use surface::{Surface, Surface3};

/// Runs the examples of the README and the manual as tests.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../README.md")]
    struct Readme;
    #[cfg(all(feature = "dxf", feature = "svg"))]
    #[doc = include_str!("../docs/guide.md")]
    struct Guide;
    #[doc = include_str!("../docs/curves.md")]
    struct Curves;
    #[doc = include_str!("../docs/scipy.md")]
    struct Scipy;
    #[doc = include_str!("../docs/accuracy.md")]
    struct Accuracy;
    #[doc = include_str!("../docs/intersections.md")]
    struct Intersections;
    #[doc = include_str!("../docs/contours.md")]
    struct Contours;
    #[doc = include_str!("../docs/regions.md")]
    struct Regions;
    #[doc = include_str!("../docs/surfaces.md")]
    struct Surfaces;
    #[doc = include_str!("../docs/sections.md")]
    struct Sections;
    #[doc = include_str!("../docs/offsets.md")]
    struct Offsets;
    #[cfg(all(feature = "dxf", feature = "svg"))]
    #[doc = include_str!("../docs/formats.md")]
    struct Formats;
}
