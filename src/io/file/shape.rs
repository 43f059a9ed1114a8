//! One curve of a drawing, and what the file says about it.

use alloc::borrow::Cow;
use alloc::sync::Arc;

use nalgebra::SMatrix;

use super::painting::Painting;
use super::style::{Style, magnification};
use super::units::Units;
use crate::curve::Curve;
use crate::prelude::*;

/// One curve of a [`Drawing`](super::Drawing), and what the file says about it.
#[derive(Clone, Debug)]
pub struct Shape<const D: usize> {
    /// The curve, in the coordinates of the whole drawing.
    ///
    /// Clips, and a pen that is not round, belong to the curve that they came with. While another
    /// takes its place, they do not apply to its [element](super::Drawing::elements).
    pub curve: Curve<f64, D>,
    pub(in crate::io) labels: Labels,
}

impl<const D: usize> PartialEq for Shape<D> {
    fn eq(&self, other: &Self) -> bool {
        (&self.curve, &self.labels) == (&other.curve, &other.labels)
            && self.owns_painting() == other.owns_painting()
    }
}

/// The name of a type of entity or element.
pub(super) type Kind = &'static str;

/// All of a shape but its curve.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Labels {
    pub kind: Option<Kind>,
    pub layer: Option<Arc<Layer>>,
    pub id: Option<Arc<str>>,
    pub style: Arc<Style>,
    /// A number that the subpaths of one element share.
    pub element: Option<usize>,
    /// Those of the drawing that it came from.
    pub units: Option<Units>,
    /// Whether it is hidden whatever the state of its layer.
    pub invisible: bool,
    pub layer_off: bool,
    pub clipped: bool,
    pub paper_space: bool,
    pub painting: Painting,
}

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Layer {
    pub name: Arc<str>,
    /// What a DXF entity takes that has no colour or line type of its own.
    pub style: Arc<Style>,
    pub frozen: bool,
}

impl Layer {
    pub fn named(name: &str) -> Self {
        Self { name: name.into(), style: Arc::default(), frozen: false }
    }
}

impl Labels {
    /// Those by which the subpaths of an element are painted.
    pub fn of_element<const D: usize>(shapes: &[Shape<D>]) -> Cow<'_, Self> {
        match shapes.iter().all(Shape::owns_painting) {
            true => Cow::Borrowed(&shapes[0].labels),
            false => Cow::Owned(shapes[0].labels.detached()),
        }
    }

    /// These without the clips, and with a round pen.
    pub fn detached(&self) -> Self {
        let Painting { masked, open, .. } = self.painting;
        Self { painting: Painting { masked, open, ..Painting::default() }, ..self.clone() }
    }

    /// Whether two shapes are drawn in the same way, on the same layer.
    pub fn look_alike(&self, other: &Self) -> bool {
        let flags = |of: &Self| [of.invisible, of.layer_off, of.clipped, of.paper_space];
        flags(self) == flags(other)
            && self.style == other.style
            && self.layer == other.layer
            && self.painting.is_like(&other.painting)
    }

    /// Whether it is confined by something whose area is not known.
    pub fn is_masked(&self) -> bool {
        self.painting.masked || self.clipped && self.painting.clips.is_empty()
    }

    /// Makes the width, the dashes and the shape of the pen follow a map of the curve.
    pub fn move_pen<const E: usize, const D: usize>(
        &mut self,
        linear: &SMatrix<f64, E, D>,
    ) -> Result<()> {
        if self.style.width.is_none() && self.style.dashes.is_empty() {
            return Ok(());
        }
        let scale = magnification(linear);
        self.style = self.style.scaled(scale);
        // A line without a width is as thin in every direction.
        if self.style.width.is_some() { self.painting.move_pen(linear, scale) } else { Ok(()) }
    }
}

impl<const D: usize> Shape<D> {
    /// A shape whose pen and clips, in `labels`, are placed for `curve`.
    pub(super) fn attached(curve: Curve<f64, D>, mut labels: Labels) -> Self {
        labels.painting.attach(&curve);
        Self { curve, labels }
    }

    pub(super) fn owns_painting(&self) -> bool {
        self.labels.painting.suits(&self.curve)
    }

    /// The entity or element that it was read from, such as `LWPOLYLINE` or `rect`.
    pub fn kind(&self) -> Option<&str> {
        self.labels.kind
    }

    /// The layer that it is shown on.
    ///
    /// In DXF, an entity of layer `0` in a block takes the layer of its `INSERT`. In SVG, it is the
    /// label of the nearest Inkscape layer, or else the name of the outermost group.
    pub fn layer(&self) -> Option<&str> {
        self.labels.layer.as_ref().map(|layer| &*layer.name)
    }

    /// The DXF handle or the SVG `id`. Subpaths and copies of one original share it.
    pub fn id(&self) -> Option<&str> {
        self.labels.id.as_deref()
    }

    /// Its colours, fill rule and line type.
    pub fn style(&self) -> &Style {
        &self.labels.style
    }

    /// Whether it is switched on. It is not for a DXF entity that is marked invisible, an SVG
    /// element with `visibility: hidden`, or any shape whose layer is off.
    ///
    /// A shape with neither stroke nor fill counts as visible; its [`style`](Self::style) tells it apart.
    pub fn is_visible(&self) -> bool {
        !(self.labels.invisible || self.labels.layer_off)
    }

    /// Whether its layer is off, frozen or hidden.
    pub fn is_layer_off(&self) -> bool {
        self.labels.layer_off
    }

    /// Whether a viewer may show less than the whole curve: an SVG element that has a clip path or
    /// a mask, or reaches out of a nested viewport, or a DXF block with a clipping boundary.
    pub fn is_clipped(&self) -> bool {
        self.labels.clipped
    }

    /// Whether it lies in DXF's paper space, whose coordinates are not those of the model.
    pub fn is_in_paper_space(&self) -> bool {
        self.labels.paper_space
    }

    /// This shape on the given layer. It looks as it did.
    #[must_use]
    pub fn with_layer(mut self, layer: &str) -> Self {
        (self.labels.invisible, self.labels.layer_off) = (!self.is_visible(), false);
        self.labels.layer = Some(Layer::named(layer).into());
        self
    }

    /// This shape in the given style, drawn with a round pen.
    #[must_use]
    pub fn with_style(mut self, style: Style) -> Self {
        self.labels.style = style.into();
        self.labels.painting.pen_map = None;
        self
    }

    /// A shape of another curve, with the layer, the style and all else of this one.
    ///
    /// Clips, and a pen that is not round, do not apply to a curve that differs from this one's.
    /// [`Drawing::transform_affine`](super::Drawing::transform_affine) takes them along.
    pub fn with_curve<const E: usize>(&self, curve: Curve<f64, E>) -> Shape<E> {
        Shape { curve, labels: self.labels.clone() }
    }
}

impl<const D: usize> From<Curve<f64, D>> for Shape<D> {
    fn from(curve: Curve<f64, D>) -> Self {
        Self { curve, labels: Labels::default() }
    }
}
