//! What an element takes from those around it.

use alloc::sync::Arc;

use super::element::Element;
use super::paint::Presentation;
use super::tree::Tree;
use super::values::{METRES_PER_PIXEL, Scope, is_any};
use super::viewport::Viewport;
use super::{layers, page};
use crate::arcs::outline::Outline;
use crate::io::Drawing;
use crate::io::file::units::tidy;
use crate::io::file::{Affine, Labels, Layer, Parsed};
use crate::prelude::*;

/// The attribute that marks a shape as clipped by something that was not written, or, if it is
/// `false`, as one whose clips cut only its stroke.
pub(super) const CLIPPED: &str = "data-clipped";

/// The width and height that a `use` gives to the viewport that it refers to.
pub(super) type Resize = Option<[Option<f64>; 2]>;

#[derive(Clone, Copy, PartialEq)]
enum Visibility {
    Visible,
    Hidden,
    HiddenByLayer,
}

#[derive(Clone)]
pub(super) struct Context {
    pub map: Affine<2>,
    pub scope: Scope,
    paint: Presentation,
    layer: Option<Arc<Layer>>,
    visibility: Visibility,
    /// Whether a layer around it is not displayed, which no child can undo.
    undisplayed: bool,
    clipped: bool,
    masked: bool,
    /// Whether it or an element around it has a clip path, which may need its box.
    pub needs_box: bool,
    /// The length of a pixel in the drawing's units.
    pixel: f64,
    /// The map of the element's user space. It differs from `map` if that has entered a viewport.
    pub user_map: Affine<2>,
    /// The element's own viewport, if it clips.
    pub viewport: Option<Viewport>,
}

impl Context {
    pub fn initial() -> Self {
        Self {
            map: Affine::identity(),
            scope: Scope::new([None; 2]),
            paint: Presentation::initial(),
            layer: None,
            visibility: Visibility::Visible,
            undisplayed: false,
            clipped: false,
            masked: false,
            needs_box: false,
            pixel: 1.0,
            user_map: Affine::identity(),
            viewport: None,
        }
    }

    fn take_font_size(&mut self, element: &Element) {
        if let Some(size) = element.inherited("font-size", "medium") {
            self.scope = self.scope.with_font_size(size).unwrap_or(self.scope);
        }
    }

    /// Moves onto the page, and tells `drawing` of it.
    pub fn enter_page(&mut self, root: &Element, drawing: &mut Drawing<2>) -> Parsed<()> {
        self.take_font_size(root);
        self.scope.root_font_size = self.scope.font_size;
        let outcome;
        (self.map, outcome) = page::read(root, &mut self.scope, drawing);
        self.pixel = drawing.unit.map_or(1.0, |unit| tidy(METRES_PER_PIXEL / unit));
        outcome
    }

    /// The context within `element`, but for its transform.
    pub fn enter<'a>(&self, element: &Element, tree: &'a Tree<'a>) -> Self {
        let (mut inner, node) = (Self { viewport: None, ..self.clone() }, element.node);
        if !element.is_root() {
            inner.take_font_size(element);
        }
        inner.paint.enter(element, &inner.scope, tree);
        let mark = element.attribute(CLIPPED);
        inner.masked |=
            tree.is_confined(element, "mask") || mark.is_some_and(|mark| mark != "false");
        inner.needs_box |= element.property("clip-path").is_some();
        inner.clipped |= tree.is_confined(element, "clip-path");
        inner.clipped = inner.masked || inner.clipped && mark != Some("false");
        let is_layer = layers::is_inkscape_layer(node)
            || element.name == "g" && self.layer.is_none() && layers::is_outermost(node);
        let name = is_layer.then(|| layers::name(node, tree.by_illustrator)).flatten();
        inner.visibility = match element.inherited("visibility", "visible") {
            None => self.visibility,
            Some(value) if is_any(value, &["visible"]) => Visibility::Visible,
            Some(_) if name.is_some() => Visibility::HiddenByLayer,
            Some(_) => Visibility::Hidden,
        };
        inner.undisplayed |= is_layer && element.is("display", "none");
        inner.layer = name.map(|name| Layer::named(&name).into()).or(inner.layer);
        inner
    }

    /// Moves into a nested `svg` or a `symbol`. Returns whether that has any area.
    pub fn enter_viewport(&mut self, element: &Element, resize: Resize) -> Parsed<bool> {
        let (scope, own, given) =
            (self.scope, element.size(&self.scope)?, resize.unwrap_or_default());
        let sides = [0, 1].map(|axis| given[axis].or(own[axis]).or(scope.size[axis]));
        let size = sides[0].zip(sides[1]).map(|(width, height)| Vector::<2>::new(width, height));
        self.map = self.map * Affine::translation(element.point(["x", "y"], &scope)?);
        self.scope.size = sides;
        if element.declared("overflow").is_none_or(|value| !is_any(value, &["visible", "auto"])) {
            self.viewport = self.map.inverse().zip(size).map(|(from_drawing, size)| Viewport {
                size,
                to_drawing: self.map,
                from_drawing,
            });
        }
        if let Some([corner, extent]) = element.view_box() {
            let size = size.ok_or("it has a viewBox, but no size to fit that into")?;
            self.map = self.map * element.fit([corner, extent], size);
            self.scope.size = [Some(extent.x), Some(extent.y)];
        }
        Ok(!(sides.contains(&Some(0.0)) || self.scope.size.contains(&Some(0.0))))
    }

    /// The labels of the `outlines` that `element` draws here.
    pub fn labels(&self, element: &Element, outlines: &[Outline]) -> Result<Labels> {
        let mut labels = Labels {
            layer: self.layer.clone(),
            id: element.attribute("id").map(Arc::from),
            style: self.paint.style(element, outlines).into(),
            invisible: self.visibility == Visibility::Hidden,
            layer_off: self.visibility == Visibility::HiddenByLayer || self.undisplayed,
            clipped: self.clipped,
            ..Labels::default()
        };
        labels.painting.masked = self.masked;
        let unscaled = element.has_unscaled_stroke();
        let pen = if unscaled { Affine::scale([self.pixel; 2]) } else { self.map };
        labels.move_pen(&pen.linear)?;
        Ok(labels)
    }
}
