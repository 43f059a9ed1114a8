//! Where the plane of a pen or a clip lies in a drawing of any dimension.

use alloc::sync::Arc;

use nalgebra::{Matrix2, SMatrix};

use super::affine::Affine;
use crate::prelude::*;

/// The shapes of pens are told apart to one part in so many, which is well above their rounding.
const PEN_STEPS: f64 = 1e9;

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

    /// What is the same for two pens of one shape, however each is turned about its centre. It is
    /// empty for a round one.
    pub fn pen_shape(&self) -> Vec<i64> {
        let rounded = |number: f64| (number * PEN_STEPS).round() as i64;
        let columns = |i: usize, j: usize| self.0.iter().map(|row| row[i] * row[j]).sum::<f64>();
        if [columns(0, 0) - 1.0, columns(0, 1), columns(1, 1) - 1.0].map(rounded) == [0; 3] {
            return Vec::new();
        }
        let pairs = self.0.iter().flat_map(|a| self.0.iter().map(move |b| (a, b)));
        pairs.map(|(a, b)| rounded(a[0] * b[0] + a[1] * b[1])).collect()
    }

    /// The map into the plane of x and y.
    pub fn in_plane(&self) -> Affine<2> {
        let rows = self.matrix::<2>();
        let linear = Matrix2::from_fn(|row, column| rows[(row, column)]);
        Affine { linear, translation: rows.column(2).into() }
    }
}
