//! What decides a shape's painted area, besides its curve and its style.

use nalgebra::SMatrix;

use super::affine::Affine;
use super::clip::Clip;
use super::placement::Placement;
use crate::prelude::*;

/// The geometry that goes with a curve wherever that is moved.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Painting {
    /// The linear map from the plane in which the pen is round, and in which the style's width and
    /// dashes are measured. Without one, that is the drawing's own.
    pub pen: Option<Placement>,
    /// It is painted only where all of these let it through.
    pub clips: Vec<Clip>,
    /// Whether something else confines it too, such as a mask.
    pub masked: bool,
    /// Whether it has caps although its ends meet: a subpath that returns to its start without `Z`.
    pub open: bool,
}

impl Painting {
    /// Whether two subpaths can be painted as one.
    pub fn is_like(&self, other: &Self) -> bool {
        // The subpaths of one element share their clips, whose curves then need no comparing.
        let same = |(a, b): (&Clip, &Clip)| a.key() == b.key() || a == b;
        (&self.pen, self.masked, self.clips.len()) == (&other.pen, other.masked, other.clips.len())
            && self.clips.iter().zip(&other.clips).all(same)
    }

    /// Follows a linear map, of which the style has taken the `magnification`.
    pub fn move_pen<const E: usize, const D: usize>(
        &mut self,
        linear: &SMatrix<f64, E, D>,
        magnification: f64,
    ) -> Result<()> {
        // A line in space that came from no plane has no plane for its pen either.
        if self.pen.is_none() && D != 2 || !magnification.is_normal() {
            return Ok(());
        }
        let unmoved = Placement::new(Affine::identity());
        let pen = self.pen.as_ref().unwrap_or(&unmoved);
        let moved = pen.then(&(linear / magnification), &Vector::zeros())?;
        self.pen = (moved != unmoved).then_some(moved);
        Ok(())
    }

    pub fn move_clips<const E: usize, const D: usize>(
        &mut self,
        linear: &SMatrix<f64, E, D>,
        translation: &Vector<E>,
    ) -> Result<()> {
        for clip in &mut self.clips {
            clip.placement = clip.placement.then(linear, translation)?;
        }
        Ok(())
    }

    #[cfg(feature = "serde")]
    pub fn check(&self) -> Result<()> {
        let pen = self.pen.clone().map(Placement::checked).transpose()?;
        if pen.is_some_and(|pen| pen.in_plane().translation != Vector::<2>::zeros()) {
            return Err(Error::Degenerate { what: "the transform of a pen has a translation" });
        }
        self.clips.iter().try_for_each(Clip::check)
    }
}
