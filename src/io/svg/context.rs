//! What an element takes from those around it.

use alloc::sync::Arc;

use super::element::Element;
use super::paint::Paint;
use super::properties::is_any;
use super::tree::Tree;
use super::values::Scope;
use super::{layers, page};
use crate::bounds::Bounds;
use crate::io::file::{Affine, Labels, Layer, Parsed};
use crate::io::{Drawing, Shape};
use crate::prelude::*;

/// The attribute that marks a shape whose clipping was not written.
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
    paint: Paint,
    layer: Option<Arc<Layer>>,
    visibility: Visibility,
    /// Whether a layer around it is not displayed, which no child can undo.
    undisplayed: bool,
    clipped: bool,
    /// The map to the element's own viewport and the size of that, if it clips.
    viewport: Option<(Affine<2>, Vector<2>)>,
}

impl Context {
    pub fn initial() -> Self {
        let (layer, undisplayed, clipped, viewport) = Default::default();
        let (map, scope) = (Affine::identity(), Scope::new([None; 2]));
        let (paint, visibility) = (Paint::initial(), Visibility::Visible);
        Self { map, scope, paint, layer, visibility, undisplayed, clipped, viewport }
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
        outcome
    }

    /// The context within `element`, but for its transform.
    pub fn enter<'a>(&self, element: &Element, tree: &'a Tree<'a>) -> Self {
        let (mut inner, node) = (Self { viewport: None, ..self.clone() }, element.node);
        if !element.is_root() {
            inner.take_font_size(element);
        }
        inner.paint.enter(element, &inner.scope, tree);
        inner.clipped |= tree.is_clipped(element) || element.attribute(CLIPPED).is_some();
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
            self.viewport = self.map.inverse().zip(size);
        }
        if let Some([corner, extent]) = element.view_box() {
            let size = size.ok_or("it has a viewBox, but no size to fit that into")?;
            self.map = self.map * element.fit([corner, extent], size);
            self.scope.size = [Some(extent.x), Some(extent.y)];
        }
        Ok(!(sides.contains(&Some(0.0)) || self.scope.size.contains(&Some(0.0))))
    }

    /// The labels of the shapes that `element` draws here.
    pub fn labels(&self, element: &Element) -> Labels {
        Labels {
            layer: self.layer.clone(),
            id: element.attribute("id").map(Arc::from),
            style: self.paint.style(element, &self.map),
            invisible: self.visibility == Visibility::Hidden,
            layer_off: self.visibility == Visibility::HiddenByLayer || self.undisplayed,
            clipped: self.clipped,
            ..Labels::default()
        }
    }

    /// Marks the elements among `shapes` that reach out of this element's viewport.
    pub fn mark_clipped(&self, shapes: &mut [Shape<2>]) {
        /// What rounding in the transforms may add, as a share of the viewport.
        const SLACK: f64 = 1e-9;
        let Some((to_viewport, size)) = self.viewport else { return };
        let room = Bounds { min: (-SLACK * size).into(), max: ((1.0 + SLACK) * size).into() };
        let holds = |bounds: Bounds<f64, 2>| room.union(&bounds) == room;
        let fits = |shape: &Shape<2>| {
            let curve = to_viewport.apply(shape.curve.clone());
            curve.is_ok_and(|curve| holds(curve.control_bounds()) || holds(curve.bounds()))
        };
        for element in shapes.chunk_by_mut(|a, b| a.labels.element == b.labels.element) {
            if !(element[0].labels.clipped || element.iter().all(fits)) {
                element.iter_mut().for_each(|shape| shape.labels.clipped = true);
            }
        }
    }
}
