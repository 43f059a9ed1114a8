//! Parallel curves, grown and shrunk regions, strokes, fillets and chamfers.
//!
//! | to get | use |
//! |---|---|
//! | the parallel curve, with its loops | [`Curve::offset`](crate::Curve::offset) |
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
//! The *band* of a path is what its normals sweep, out to the distance on its right. A *raw loop*
//! runs along the band's rim and around each corner. It may cross itself, but it winds once more
//! around each point of the band than the path does, or oftener; so the arrangement that serves
//! Booleans finds the true outline in it. Loops that touch nothing are that outline already.
//!
//! Lines and arcs give lines and arcs, and the rest is fitted by cubics. Where the path bends more
//! tightly than the distance, the rim *folds* and runs backwards. With round joins and caps the
//! band is all within the distance, so folds and whatever else lies inside it are left out and
//! bridged. With others, the loop follows the evolute there.

mod apart;
mod area;
mod band;
mod bridge;
mod dashes;
mod edge;
mod fillet;
mod joints;
mod parallel;
mod path;
mod prune;
mod rim;
mod scale;
mod stroke;
mod style;
mod walk;

pub use fillet::Eased;
pub use stroke::Stroke;
pub use style::{Cap, Join};
