//! A drawing in other coordinates: transformed, in another unit, or on the other format's axes.

use nalgebra::{Matrix2x3, Matrix3x2, SMatrix};

use super::style::magnification;
use super::units::{self, tidy};
use super::{Drawing, Labels, Shape};
use crate::bounds::Bounds;
use crate::curve::{Curve, Curve2, Curve3};
use crate::limits::check_positive;
use crate::prelude::*;

const MILLIMETRE: f64 = 1e-3;

/// # Other coordinates
impl<const D: usize> Drawing<D> {
    /// The drawing with [`Curve::transform_affine`](crate::Curve::transform_affine) applied to each
    /// curve. The page, the pens and the clips follow, so that what is
    /// [`painted`](Drawing::painted) is the image of what was. Lines without a width are the
    /// exception: they are painted with a round pen, 1/500 of the new drawing wide.
    ///
    /// The unit stays, so a scale makes the part itself larger; [`to_unit`](Self::to_unit) changes
    /// the unit. Shapes that were scaled no longer remember one.
    ///
    /// ```
    /// use deboor::{Curve3, io::Drawing, nalgebra::Matrix2x3};
    ///
    /// // The view from the front.
    /// let model = Drawing::from_iter([Curve3::line([0.0, 0.0, 0.0], [1.0, 2.0, 3.0])?]);
    /// let front = model.transform_affine(&Matrix2x3::new(1.0, 0.0, 0.0, 0.0, 0.0, 1.0), [0.0; 2])?;
    /// assert_eq!(front.shapes[0].curve.end(), [1.0, 3.0].into());
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Curve::transform_affine`](crate::Curve::transform_affine).
    pub fn transform_affine<const E: usize>(
        &self,
        linear: &SMatrix<f64, E, D>,
        translation: impl Into<SVector<f64, E>>,
    ) -> Result<Drawing<E>> {
        let (translation, scale) = (translation.into(), magnification(linear));
        let image = |(curve, mut labels): (&Curve<f64, D>, Labels)| {
            let curve = curve.transform_affine(linear, translation)?;
            labels.move_pen(linear)?;
            labels.painting.move_clips(linear, &translation)?;
            Ok(Shape::attached(curve, labels))
        };
        let mut drawing = self.with_shapes(self.settled().map(image).collect::<Result<_>>()?);
        for Shape { labels, .. } in drawing.shapes.iter_mut().filter(|_| scale != 1.0) {
            labels.units = None;
        }
        drawing.page = self.page.and_then(|Bounds { min, max }| {
            let corners = [[min.x, min.y], [max.x, min.y], [max.x, max.y], [min.x, max.y]];
            let frame = Curve2::polyline(corners).ok()?.with_dimension();
            let image = frame.transform_affine(linear, translation).ok()?.with_dimension::<2>();
            Some(image.control_bounds()).filter(|page| page.size().min() > 0.0)
        });
        Ok(drawing)
    }

    /// The same part, measured in a unit of so many `metres`.
    ///
    /// ```
    /// use deboor::{Curve2, io::Drawing};
    ///
    /// let mut inches = Drawing::from_iter([Curve2::line([0.0, 0.0], [2.0, 0.0])?]);
    /// inches.unit = Some(0.0254);
    /// let millimetres = inches.to_unit(0.001)?;
    /// assert_eq!((millimetres.shapes[0].curve.end().x, millimetres.unit), (50.8, Some(0.001)));
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Degenerate`] if the drawing has no unit, [`Error::InvalidArgument`] unless both
    /// units are positive, or [`Error::InvalidNumber`] for a coordinate that grows too large.
    pub fn to_unit(&self, metres: f64) -> Result<Self> {
        let what = "the drawing has no unit to convert from; set its field `unit` first";
        let own = check_positive("drawing's unit", self.unit.ok_or(Error::Degenerate { what })?)?;
        let factor = tidy(own / check_positive("unit", metres)?);
        let scale = SMatrix::identity() * check_positive("ratio of the units", factor)?;
        let scaled = self.transform_affine(&scale, Vector::<D>::zeros())?;
        // The hint was about the old unit.
        let metric = self.metric.filter(|_| factor == 1.0);
        Ok(Self { unit: Some(metres), metric, ..scaled }.stamped())
    }
}

impl Drawing<3> {
    /// The drawing without z, for what works in the plane. Curves may lie at any height, but each
    /// must be level within `tolerance`.
    ///
    /// # Errors
    /// [`Error::OutOfTolerance`] with the index of a shape that is not level, or
    /// [`Error::InvalidArgument`] for the tolerance.
    pub fn to_plane(&self, tolerance: f64) -> Result<Drawing<2>> {
        check_positive("tolerance", tolerance)?;
        let flat = |(index, (curve, labels)): (usize, (&Curve3, Labels))| {
            height(index, curve, tolerance)?;
            Ok(Shape::attached(curve.with_dimension(), labels))
        };
        Ok(self.with_shapes(self.settled().enumerate().map(flat).collect::<Result<_>>()?))
    }

    /// From DXF to SVG: the view from above, with y pointing down so that it looks the same.
    ///
    /// # Errors
    /// Those of [`transform_affine`](Self::transform_affine).
    pub fn to_page(&self) -> Result<Drawing<2>> {
        self.transform_affine(&Matrix2x3::new(1.0, 0.0, 0.0, 0.0, -1.0, 0.0), [0.0; 2])
    }
}

impl Drawing<2> {
    /// From SVG to DXF: in space, with y pointing up so that it looks the same. A unit that DXF has
    /// no code for, such as the pixel, is converted to millimetres.
    ///
    /// # Errors
    /// Those of [`to_unit`](Self::to_unit), if there is a unit.
    pub fn to_model(&self) -> Result<Drawing<3>> {
        let mirror = Matrix3x2::new(1.0, 0.0, 0.0, -1.0, 0.0, 0.0);
        let model = self.transform_affine(&mirror, [0.0; 3])?;
        let foreign = self.unit.is_some() && units::code(self.unit) == 0;
        if foreign { model.to_unit(MILLIMETRE) } else { Ok(model) }
    }
}

/// The z of the curve of the shape `index`, which must be level within `tolerance`.
pub(in crate::io) fn height(index: usize, curve: &Curve3, tolerance: f64) -> Result<f64> {
    let tolerance = curve.tolerance(tolerance)?;
    let hull = curve.control_bounds();
    let bounds = if hull.size().z <= tolerance { hull } else { curve.bounds() };
    match bounds.size().z {
        distance if distance <= tolerance => Ok(bounds.center().z),
        distance => {
            let what = "curve is out of the xy plane: the extent in z of shape";
            Err(Error::OutOfTolerance { what, index, distance, tolerance, remedy: "" })
        }
    }
}
