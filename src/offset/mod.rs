//! Parallel curves, grown and shrunk regions, strokes, fillets and chamfers.
//!
//! | to get | use |
//! |---|---|
//! | the parallel curve, with its loops | [`Curve::offset`](crate::Curve::offset) |
//! | one side of a path, without loops | [`Contour::offset`](crate::Contour::offset) |
//! | an area grown or shrunk | [`Region::offset`](crate::Region::offset), [`Region::offset_with`](crate::Region::offset_with) |
//! | the area that a pen covers | [`Stroke`] |
//! | corners rounded or cut | [`Contour::fillet`](crate::Contour::fillet), [`Contour::chamfer`](crate::Contour::chamfer) |
//!
//! ```
//! use deboor::{Curve2, offset::Stroke};
//!
//! let slot = Stroke::new(2.0).outline(&[Curve2::line([0.0, 0.0], [5.0, 0.0])?], 1e-6)?;
//! assert!((slot.area() - (10.0 + std::f64::consts::PI)).abs() < 1e-12);
//! assert!(slot.offset(-1.5, 1e-6)?.contours().is_empty());
//! # Ok::<(), deboor::Error>(())
//! ```
//!
//! # Method
//!
//! The *raw offset* of a path runs beside it at the distance, and around each corner and end. It
//! crosses itself, but it is built to wind at least once around each point of the result, and around
//! no other. So the result is the faces of its arrangement whose winding number is positive (Chen and
//! McMains, *Polygon offsetting by computing winding numbers*, 2005).
//!
//! - With round joins and caps, the raw offset is the convolution of the path with a circle (Guibas,
//!   Ramshaw and Stolfi, *A kinetic framework for computational geometry*, 1983). It winds around a
//!   point once for each separate stretch of the path within the distance of it. Where it runs
//!   backwards, at an inner corner or in a *swallowtail*, a chord takes its place, which only adds to that.
//! - With others, it is the sum of the outlines of all that the normals sweep. It goes through each
//!   inner corner, and along the evolute in a swallowtail.
//!
//! Lines and arcs give lines and arcs, and the rest is fitted by cubics. Two steps keep the time near
//! linear: `pockets` cuts out loops that are proved to be covered, and `stretches`
//! takes a path in short parts where the rest still crosses too often.

mod dashes;
mod edge;
mod grow;
mod joints;
mod loops;
mod one_sided;
mod parallel;
mod path;
mod pen;
mod pockets;
mod raw;
mod scale;
mod stretches;
mod stroke;
mod style;
mod walk;

pub use crate::contour::fillet::Eased;
pub use stroke::Stroke;
pub use style::{Cap, Join};
