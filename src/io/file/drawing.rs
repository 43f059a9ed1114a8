//! The curves of a file.

use alloc::sync::Arc;

use nalgebra::SMatrix;

use super::Skipped;
use crate::curve::Curve;
use crate::prelude::*;

/// The curves of a file, with an account of what else it held.
///
/// To write curves of your own, collect them, or their [`Shape`]s, into a drawing.
///
/// ```
/// use deboor::{Curve2, io::Drawing};
///
/// let mut drawing = Drawing::from_iter([Curve2::circle([0.0, 0.0], 5.0)?]);
/// drawing.unit = Some(0.001); // millimetres
/// assert_eq!(drawing.shapes.len(), 1);
/// # Ok::<(), deboor::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Drawing<const D: usize> {
    /// The curves in the order of the file, with every transform applied.
    pub shapes: Vec<Shape<D>>,
    /// Whatever did not become a curve.
    pub skipped: Skipped,
    /// The length of one unit in metres, if the file tells it.
    pub unit: Option<f64>,
}

impl<const D: usize> Drawing<D> {
    /// The drawing with [`Curve::transform_affine`] applied to each curve, and all else as it is.
    ///
    /// ```
    /// use deboor::{Curve3, io::Drawing, nalgebra::Matrix2x3};
    ///
    /// // From a CAD drawing to a page: z is dropped and y points down.
    /// let model = Drawing::from_iter([Curve3::line([0.0, 0.0, 0.0], [1.0, 2.0, 3.0])?]);
    /// let page = model.transform_affine(&Matrix2x3::new(1.0, 0.0, 0.0, 0.0, -1.0, 0.0), [0.0; 2])?;
    /// assert_eq!(page.shapes[0].curve.end(), [1.0, -2.0].into());
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Curve::transform_affine`].
    pub fn transform_affine<const E: usize>(
        &self,
        linear: &SMatrix<f64, E, D>,
        translation: impl Into<SVector<f64, E>>,
    ) -> Result<Drawing<E>> {
        let translation = translation.into();
        let image = |shape: &Shape<D>| {
            Ok(shape.with_curve(shape.curve.transform_affine(linear, translation)?))
        };
        let shapes = self.shapes.iter().map(image).collect::<Result<_>>()?;
        Ok(Drawing { shapes, skipped: self.skipped.clone(), unit: self.unit })
    }
}

impl<const D: usize, S: Into<Shape<D>>> FromIterator<S> for Drawing<D> {
    fn from_iter<I: IntoIterator<Item = S>>(shapes: I) -> Self {
        Self { shapes: shapes.into_iter().map(Into::into).collect(), ..Self::default() }
    }
}

/// One curve of a [`Drawing`], and what the file says about it.
#[derive(Clone, Debug, PartialEq)]
pub struct Shape<const D: usize> {
    /// The curve, in the coordinates of the whole drawing.
    pub curve: Curve<f64, D>,
    pub(in crate::io) kind: Option<&'static str>,
    pub(in crate::io) layer: Option<Arc<str>>,
    pub(in crate::io) id: Option<Arc<str>>,
    pub(in crate::io) visible: bool,
}

impl<const D: usize> Shape<D> {
    /// The entity or element that it was read from, such as `LWPOLYLINE` or `rect`.
    pub fn kind(&self) -> Option<&str> {
        self.kind
    }

    /// The layer that it is shown on.
    ///
    /// In DXF, an entity of layer `0` in a block takes the layer of its `INSERT`. In SVG, it is the
    /// label of the nearest Inkscape layer, or else the name of the outermost group.
    pub fn layer(&self) -> Option<&str> {
        self.layer.as_deref()
    }

    /// The DXF handle or the SVG `id`. Subpaths and copies of one original share it.
    pub fn id(&self) -> Option<&str> {
        self.id.as_deref()
    }

    /// Whether a viewer shows it. It does not for a DXF entity that is marked invisible or whose
    /// layer is off or frozen, nor for an SVG element with `visibility: hidden`.
    pub fn is_visible(&self) -> bool {
        self.visible
    }

    /// This shape on the given layer.
    #[must_use]
    pub fn with_layer(self, layer: &str) -> Self {
        Self { layer: Some(layer.into()), ..self }
    }

    pub(in crate::io) fn with_curve<const E: usize>(&self, curve: Curve<f64, E>) -> Shape<E> {
        let (layer, id) = (self.layer.clone(), self.id.clone());
        Shape { curve, kind: self.kind, layer, id, visible: self.visible }
    }
}

impl<const D: usize> From<Curve<f64, D>> for Shape<D> {
    fn from(curve: Curve<f64, D>) -> Self {
        Self { curve, kind: None, layer: None, id: None, visible: true }
    }
}
