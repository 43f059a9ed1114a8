//! What decides a shape's painted area, besides its curve and its style.

use std::hash::{DefaultHasher, Hash, Hasher};

use nalgebra::SMatrix;

use super::affine::Affine;
use super::clip::Clip;
use super::placement::Placement;
use crate::curve::Curve;
use crate::prelude::*;

/// The geometry that goes with a curve when its drawing is transformed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Painting {
    /// The linear map from the plane in which the pen is round, and in which the style's width and
    /// dashes are measured. Without one, that is the drawing's own.
    pub pen_map: Option<Placement>,
    /// It is painted only where all of these let it through.
    pub clips: Vec<Clip>,
    /// Whether something else confines it too, such as a mask.
    pub masked: bool,
    /// Whether it has caps although its ends meet: a subpath that returns to its start without `Z`.
    pub open: bool,
    /// The fingerprint of the curve that the pen and the clips were placed for. The curve is a
    /// public field, so nothing else tells that it was replaced. It is never stored.
    pub owner: Option<u64>,
}

/// The owner means something only beside a curve, so it is left to shapes to compare.
impl PartialEq for Painting {
    fn eq(&self, other: &Self) -> bool {
        self.open == other.open && self.is_like(other)
    }
}

fn fingerprint<const D: usize>(curve: &Curve<f64, D>) -> u64 {
    let mut hasher = DefaultHasher::new();
    (D, curve.degree(), curve.control_points().len()).hash(&mut hasher);
    let coordinates = curve.control_points().iter().flat_map(|point| point.coords.as_slice());
    let numbers = coordinates.chain(curve.knots().as_slice()).chain(curve.weights().unwrap_or(&[]));
    // Adding 0 makes -0 the same as 0.
    numbers.for_each(|number| hasher.write_u64((number + 0.0).to_bits()));
    hasher.finish()
}

impl Painting {
    fn is_placed(&self) -> bool {
        self.pen_map.is_some() || !self.clips.is_empty()
    }

    /// Makes the pen and the clips those of `curve`.
    pub fn attach<const D: usize>(&mut self, curve: &Curve<f64, D>) {
        self.owner = self.is_placed().then(|| fingerprint(curve));
    }

    /// Whether it has no pen or clip that was placed for another curve.
    pub fn suits<const D: usize>(&self, curve: &Curve<f64, D>) -> bool {
        !self.is_placed() || self.owner == Some(fingerprint(curve))
    }

    /// Whether two subpaths can be painted as one.
    pub fn is_like(&self, other: &Self) -> bool {
        // The subpaths of one element share their clips, whose curves then need no comparing.
        let same = |(a, b): (&Clip, &Clip)| a.key() == b.key() || a == b;
        (&self.pen_map, self.masked, self.clips.len())
            == (&other.pen_map, other.masked, other.clips.len())
            && self.clips.iter().zip(&other.clips).all(same)
    }

    /// Follows a linear map, of which the style has taken the `magnification`.
    pub fn move_pen<const E: usize, const D: usize>(
        &mut self,
        linear: &SMatrix<f64, E, D>,
        magnification: f64,
    ) -> Result<()> {
        // A line in space that came from no plane has no plane for its pen either.
        if self.pen_map.is_none() && D != 2 || !magnification.is_normal() {
            return Ok(());
        }
        let unmoved = Placement::new(Affine::identity());
        let pen = self.pen_map.as_ref().unwrap_or(&unmoved);
        let moved = pen.then(&(linear / magnification), &Vector::zeros())?;
        self.pen_map = (moved != unmoved).then_some(moved);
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
}
