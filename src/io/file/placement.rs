//! Where the plane of a pen or a clip lies in a drawing of any dimension.

use alloc::sync::Arc;

use nalgebra::{Matrix2, SMatrix};

use super::affine::Affine;
use crate::prelude::*;

/// An affine map from the plane, as a row `[a, b, c]` for each coordinate `a x + b y + c` of the
/// image. Further coordinates are 0, as in [`Curve::with_dimension`](crate::Curve::with_dimension).
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Placement(Arc<[[f64; 3]]>);

impl Placement {
    pub fn new(Affine { linear, translation }: Affine<2>) -> Self {
        Self([0, 1].map(|row| [linear[(row, 0)], linear[(row, 1)], translation[row]]).into())
    }

    fn matrix<const D: usize>(&self) -> SMatrix<f64, D, 3> {
        SMatrix::from_fn(|row, column| self.0.get(row).map_or(0.0, |row| row[column]))
    }

    /// This map, and then another.
    pub fn then<const E: usize, const D: usize>(
        &self,
        linear: &SMatrix<f64, E, D>,
        translation: &Vector<E>,
    ) -> Result<Self> {
        let product = linear * self.matrix::<D>();
        let row = |i: usize| [product[(i, 0)], product[(i, 1)], product[(i, 2)] + translation[i]];
        Self((0..E).map(row).collect()).checked()
    }

    pub fn checked(self) -> Result<Self> {
        match self.0.as_flattened().iter().all(|entry| entry.is_finite()) {
            true => Ok(self),
            false => Err(Error::Overflow { what: "transform of a pen or a clip" }),
        }
    }

    /// The map into the plane of x and y.
    pub fn in_plane(&self) -> Affine<2> {
        let rows = self.matrix::<2>();
        let linear = Matrix2::from_fn(|row, column| rows[(row, column)]);
        Affine { linear, translation: rows.column(2).into() }
    }
}
