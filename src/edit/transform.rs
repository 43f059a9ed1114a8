//! Maps of space, and changes of dimension and scalar.

use core::array;

use nalgebra::allocator::Allocator;
use nalgebra::{
    AbstractRotation, Const, DefaultAllocator, DimNameAdd, DimNameSum, Isometry, Rotation, SMatrix,
    Scale, Similarity, TCategory, Transform, Translation, U1, UnitComplex, UnitQuaternion,
};
use sealed::{Homography, Sealed};

use crate::Curve;
use crate::limits::check_weight;
use crate::prelude::*;
use crate::real::{narrow, widen};

/// A map of nalgebra's that [`Curve::transform`] takes. No other type can implement it.
///
/// These are `Translation`, `Rotation`, `UnitComplex`, `UnitQuaternion`, `Isometry`, `Similarity`,
/// `Scale` and `Transform` (`Affine2`, `Projective3` and the like), in every dimension they have.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not one of nalgebra's maps in {D} dimensions of `{T}`",
    note = "wrap a homogeneous matrix, glam's too, as `Projective3::from_matrix_unchecked(matrix.into())`",
    note = "convert glam's `Quat` with `UnitQuaternion::from`, or pass a plain matrix to `transform_affine`"
)]
pub trait Transformation<T: Real, const D: usize>: Sealed<T, D> {}

#[diagnostic::do_not_recommend]
impl<T: Real, const D: usize, M: Sealed<T, D>> Transformation<T, D> for M {}

mod sealed {
    use super::{SMatrix, SVector};

    /// The map from `x` to `(linear x + translation) / (perspective · x + scale)`.
    #[derive(Debug)]
    pub struct Homography<const D: usize> {
        pub linear: SMatrix<f64, D, D>,
        pub translation: SVector<f64, D>,
        pub perspective: SVector<f64, D>,
        pub scale: f64,
    }

    pub trait Sealed<T, const D: usize> {
        #[doc(hidden)]
        fn homography(&self) -> Homography<D>;
    }
}

impl<const D: usize> Homography<D> {
    fn linear(linear: SMatrix<f64, D, D>) -> Self {
        Self { linear, translation: Vector::zeros(), perspective: Vector::zeros(), scale: 1.0 }
    }

    fn rotation<T: Real>(rotation: &impl AbstractRotation<T, D>) -> Self {
        let axes = SMatrix::<T, D, D>::identity();
        let image = |axis| rotation.transform_vector(&axes.column(axis).into()).map(T::wide).into();
        Self::linear(array::from_fn::<[f64; D], D, _>(image).into())
    }
}

impl<T: Real, const D: usize> Sealed<T, D> for Translation<T, D> {
    fn homography(&self) -> Homography<D> {
        let translation = self.vector.map(T::wide);
        Homography { translation, ..Homography::linear(SMatrix::identity()) }
    }
}

impl<T: Real, const D: usize> Sealed<T, D> for Scale<T, D> {
    fn homography(&self) -> Homography<D> {
        Homography::linear(SMatrix::from_diagonal(&self.vector.map(T::wide)))
    }
}

impl<T: Real, const D: usize> Sealed<T, D> for Rotation<T, D> {
    fn homography(&self) -> Homography<D> {
        Homography::linear(self.matrix().map(T::wide))
    }
}

impl<T: Real> Sealed<T, 2> for UnitComplex<T> {
    fn homography(&self) -> Homography<2> {
        Homography::rotation(self)
    }
}

impl<T: Real> Sealed<T, 3> for UnitQuaternion<T> {
    fn homography(&self) -> Homography<3> {
        Homography::rotation(self)
    }
}

impl<T: Real, R: AbstractRotation<T, D>, const D: usize> Sealed<T, D> for Isometry<T, R, D> {
    fn homography(&self) -> Homography<D> {
        let translation = self.translation.vector.map(T::wide);
        Homography { translation, ..Homography::rotation(&self.rotation) }
    }
}

impl<T: Real, R: AbstractRotation<T, D>, const D: usize> Sealed<T, D> for Similarity<T, R, D> {
    fn homography(&self) -> Homography<D> {
        let isometry = self.isometry.homography();
        Homography { linear: isometry.linear * self.scaling().wide(), ..isometry }
    }
}

impl<T: Real, C: TCategory, const D: usize> Sealed<T, D> for Transform<T, C, D>
where
    Const<D>: DimNameAdd<U1>,
    DefaultAllocator: Allocator<DimNameSum<Const<D>, U1>, DimNameSum<Const<D>, U1>>,
{
    fn homography(&self) -> Homography<D> {
        let entry = |row: usize, column: usize| self.matrix()[(row, column)].wide();
        let column = |index: usize| array::from_fn::<_, D, _>(|row| entry(row, index));
        Homography {
            linear: array::from_fn::<_, D, _>(column).into(),
            translation: column(D).into(),
            perspective: array::from_fn::<_, D, _>(|index| entry(D, index)).into(),
            scale: entry(D, D),
        }
    }
}

fn check_entries<'a>(entries: impl IntoIterator<Item = &'a f64>) -> Result<()> {
    entries
        .into_iter()
        .find(|entry| !entry.is_finite())
        .map_or(Ok(()), |&value| Err(Error::argument("entry of the map", value, "finite")))
}

/// # Transforms and conversions
///
/// These keep the degree and the parameters, and a periodic curve stays periodic.
impl<T: Real, const D: usize> Curve<T, D> {
    /// The image of the curve under one of nalgebra's maps. A perspective makes it rational.
    ///
    /// ```
    /// use deboor::{Curve, nalgebra::Translation2};
    ///
    /// let moved = Curve::line([0.0, 0.0], [1.0, 0.0])?.transform(&Translation2::new(2.0, 3.0))?;
    /// assert_eq!(moved.end(), [3.0, 3.0].into());
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if the map is not finite, [`Error::InvalidNumber`] or
    /// [`Error::InvalidWeight`] for an image beyond the limits, and [`Error::Degenerate`] unless all
    /// control points lie on one side of the plane that the map sends to infinity. If the curve
    /// itself does, inserting knots cures that.
    pub fn transform(&self, map: &impl Transformation<T, D>) -> Result<Self> {
        self.projected(&map.homography())
    }

    /// The image under `x ↦ linear x + translation`, in as many dimensions as `linear` has rows.
    ///
    /// ```
    /// use deboor::{Curve, nalgebra::Matrix3x2};
    ///
    /// let upright = Matrix3x2::new(1.0, 0.0, 0.0, 0.0, 0.0, 1.0);
    /// let line = Curve::line([0.0, 0.0], [1.0, 2.0])?.transform_affine(&upright, [0.0, 5.0, 0.0])?;
    /// assert_eq!(line.end(), [1.0, 5.0, 2.0].into());
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if the map is not finite, or [`Error::InvalidNumber`] for an
    /// image beyond the limits.
    pub fn transform_affine<const E: usize>(
        &self,
        linear: &SMatrix<T, E, D>,
        translation: impl Into<SVector<T, E>>,
    ) -> Result<Curve<T, E>> {
        let (linear, translation) = (linear.map(T::wide), translation.into().map(T::wide));
        check_entries(linear.iter().chain(&translation))?;
        let image = |point| narrow(&(linear * widen(point) + translation));
        self.with_points(self.control_points().iter().map(image).collect())
    }

    /// The curve in `E` dimensions: further coordinates are zero, and those beyond `E` are dropped.
    ///
    /// ```
    /// let line = deboor::Curve::line([0.0, 0.0], [1.0, 2.0])?;
    /// assert_eq!(line.with_dimension::<3>().end(), [1.0, 2.0, 0.0].into());
    /// # Ok::<(), deboor::Error>(())
    /// ```
    #[must_use]
    pub fn with_dimension<const E: usize>(&self) -> Curve<T, E> {
        self.map_points(|point| {
            array::from_fn(|axis| if axis < D { point[axis] } else { T::zero() }).into()
        })
    }

    /// The nearest curve in the scalar `U`. Rounding the knots may move it by ε × knot × speed.
    ///
    /// ```
    /// let line = deboor::Curve2::line([0.0, 0.0], [0.1, 2.0])?;
    /// assert_eq!(line.cast::<f32>()?.end().x, 0.1_f32);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::KnotsTooClose`] if distinct knots would merge, and [`Error::InvalidNumber`] or
    /// [`Error::InvalidWeight`] beyond the limits of `U`.
    pub fn cast<U: Real>(&self) -> Result<Curve<U, D>> {
        let cast = |value: T| U::of(value.wide());
        // Only `map` tells knots that have merged from those that were equal.
        self.knots().map(cast)?;
        let points = self.control_points().iter().map(|point| point.map(cast)).collect();
        self.with_points(points)?.periodic_like(self)
    }

    /// The curve of other control points, with these knots and weights rounded to their scalar.
    pub(crate) fn with_points<U: Real, const E: usize>(
        &self,
        points: Vec<Point<U, E>>,
    ) -> Result<Curve<U, E>> {
        let cast = |values: &[T]| values.iter().map(|value| U::of(value.wide())).collect();
        Curve::from_parts(self.degree(), cast(self.knots()), points, self.weights().map(cast))
    }

    fn projected(&self, map: &Homography<D>) -> Result<Self> {
        let Homography { linear, translation, perspective, scale } = map;
        check_entries(linear.iter().chain(translation).chain(perspective).chain([scale]))?;
        let points = self.control_points().iter().map(widen);
        let depth = |point: &Vector<D>| perspective.dot(point) + scale;
        let side = depth(&widen(&self.control_points()[0])).signum();
        if !points.clone().all(|point| side * depth(&point) > 0.0) {
            let what = "the map sends a point of the control polygon to infinity";
            return Err(Error::Degenerate { what });
        }
        let image =
            |point: Vector<D>| narrow::<T, D>(&((linear * point + translation) / depth(&point)));
        let curve = self.with_points(points.clone().map(image).collect())?;
        if perspective.iter().all(|&entry| entry == 0.0) {
            return Ok(curve);
        }
        let weights = points.enumerate().map(|(i, p)| self.weight(i).wide() * side * depth(&p));
        // A common factor has no effect, and may bring the weights within their limits.
        let least = weights.clone().fold(f64::INFINITY, f64::min);
        let most = weights.clone().fold(0.0, f64::max);
        let valid = [least, most].iter().all(|&weight| check_weight(0, T::of(weight)).is_ok());
        let unit = if valid { 1.0 } else { least.sqrt() * most.sqrt() };
        curve.with_weights(weights.map(|weight| T::of(weight / unit)).collect::<Vec<T>>())
    }
}
