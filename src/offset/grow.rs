//! The offset of a region.

use super::path::Path;
use super::pen::{Pen, Sides};
use super::scale::Scale;
use super::style::{Cap, Join};
use crate::contour::Contour;
use crate::prelude::*;
use crate::region::Region;

/// # Offsets
impl<T: Real> Region<T> {
    /// All points within `distance` of the region. A negative one shrinks it, to the points that
    /// are as far inside. [`Curve::offset`](crate::Curve::offset) has the other sign: it moves an
    /// outline to its left, which is inwards.
    ///
    /// Necks part, holes close and islands merge or vanish as they must. Lines and arcs give exact
    /// lines and arcs. Other edges give cubics, and the outline is within `tolerance` of the true
    /// one by a close estimate; parts and gaps thinner than that may vanish. The result's
    /// [`tolerance`](Self::tolerance) is the larger of this region's and the one worked at.
    ///
    /// ```
    /// use deboor::{Curve2, Region, region::FillRule};
    ///
    /// let square = Curve2::polyline([[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0], [0.0, 0.0]])?;
    /// let square = Region::new(&[square], FillRule::NonZero)?;
    /// assert!((square.offset(1.0, 1e-6)?.area() - (32.0 + std::f64::consts::PI)).abs() < 1e-12);
    /// assert_eq!(square.offset(-1.0, 1e-6)?.area(), 4.0);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for the tolerance, [`Error::InvalidNumber`] for the distance or a
    /// result beyond the limits, and those of [`union`](Self::union).
    #[doc(alias = "buffer", alias = "inset", alias = "outset", alias = "dilate", alias = "erode")]
    pub fn offset(&self, distance: T, tolerance: T) -> Result<Self> {
        self.offset_with(distance, Join::Round, tolerance)
    }

    /// As [`offset`](Self::offset), with a choice of what becomes of corners. This adds to the
    /// region what a [`Stroke`](super::Stroke) of its contours covers on their outer side, or takes
    /// from it what that covers on their inner side.
    ///
    /// # Errors
    /// Those of [`offset`](Self::offset), and [`Error::InvalidArgument`] for a miter limit.
    pub fn offset_with(&self, distance: T, join: Join<T>, tolerance: T) -> Result<Self> {
        let edges = self.contours().iter().flat_map(Contour::edges);
        let scale = Scale::new(edges, distance, tolerance)?.for_area::<T>();
        let scale = scale.for_contours_within(self.tolerance().wide());
        let join = join.checked()?;
        if scale.distance <= scale.floor {
            return Ok(self.clone());
        }
        // To shrink a region is to grow the rest, whose contours run the other way.
        let shrinks = distance < T::zero();
        let mut paths = Vec::with_capacity(self.contours().len());
        let mut is_hollow = Vec::with_capacity(self.contours().len());
        for face in self.faces() {
            for (index, contour) in [face.outer].into_iter().chain(face.holes).enumerate() {
                let mut path = Path::new(contour.edges(), true, &scale.frame);
                if shrinks {
                    path.reverse();
                }
                paths.push(path);
                is_hollow.push((index > 0) != shrinks);
            }
        }
        let mut pen = Pen::new(scale, join, Cap::Round, &paths);
        let sides = Sides::Right { is_hollow: &is_hollow, negative: shrinks };
        let offset = match pen.region_unless_crowded(&mut paths, sides)? {
            Some(offset) => offset,
            None => {
                let inside = if shrinks {
                    |own, swept: bool| own && !swept
                } else {
                    |own, swept| own || swept
                };
                self.combined_within(
                    &pen.swept_in_stretches(&paths, sides)?,
                    inside,
                    pen.tolerance(),
                )?
            }
        };
        Ok(offset.coarsened(self.tolerance().wide().max(scale.tolerance * scale.frame.unit)))
    }
}
