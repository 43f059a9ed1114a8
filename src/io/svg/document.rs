//! The walk through a document, from its root to each shape that is drawn.

use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use std::collections::{HashMap, HashSet};

use roxmltree::{Node, NodeId};

use super::cascade::{self, Cascade};
use super::element::Element;
use super::shapes::{self, KINDS};
use super::tree::Tree;
use super::values::{Axis, DEFAULT_FONT_SIZE, METRES_PER_PIXEL, Scope};
use super::xml::{INKSCAPE, Source, attribute, svg_name};
use crate::io::file::{Affine, Cause, Drawing, Fault, Parsed, Shape, count};
use crate::prelude::*;

/// Elements that draw nothing by themselves, and hide nothing that a user would miss.
const SILENT: [&str; 12] = [
    "defs",
    "symbol",
    "title",
    "desc",
    "metadata",
    "style",
    "script",
    "view",
    "filter",
    "font",
    "linearGradient",
    "radialGradient",
];

/// Elements whose shapes only paint or cut others.
const PAINT: [&str; 4] = ["clipPath", "mask", "marker", "pattern"];

pub(super) fn read<'a>(source: &'a Source<'a>) -> Result<Drawing<2>> {
    let (sheets, mut cascade) = (cascade::sheets(&source.tree), Cascade::default());
    let (mut drawing, mut ids) = (Drawing::default(), HashMap::new());
    for (node, sheet) in &sheets {
        let outcome = match attribute(*node, "media").map(str::trim) {
            None | Some("" | "all" | "screen") => cascade.add(sheet),
            Some(_) => Err("a style sheet for other media is not applied".into()),
        };
        drawing.skipped.faults.extend(outcome.err().map(|cause| fault(source, *node, cause)));
    }
    for node in source.tree.descendants() {
        if let Some(id) = attribute(node, "id") {
            ids.entry(id).or_insert(node);
        }
        if let Some(name) = svg_name(node).filter(|name| PAINT.contains(name)) {
            count(&mut drawing.skipped.excluded, name);
        } else if node.pi().is_some_and(|instruction| instruction.target == "xml-stylesheet") {
            let fault = fault(source, node, "a style sheet in another file is not applied".into());
            drawing.skipped.faults.push(Fault { kind: "xml-stylesheet".into(), ..fault });
        }
    }
    let tree = Tree { source, styles: cascade.apply(&source.tree)?, ids };
    tree.check_expansion()?;

    let mut walk = Walk { tree: &tree, drawing, faulty: HashSet::new() };
    let scope = Scope { size: [None; 2], font_size: Some(DEFAULT_FONT_SIZE) };
    let mut context = Context { map: Affine::identity(), scope, layer: None, visible: true };
    if let Some(root) = tree.element(source.tree.root_element()) {
        context.scope.size = walk.page(&root, &scope);
        walk.visit(&root, &context, None);
    }
    walk.drawing.skipped.faults.sort();
    Ok(walk.drawing)
}

fn fault(source: &Source, node: Node, Cause(cause): Cause) -> Fault {
    let (kind, id) = (node.tag_name().name().into(), attribute(node, "id").map(String::from));
    Fault { line: source.line(node), kind, id, cause }
}

/// What an element takes from those around it.
#[derive(Clone)]
struct Context {
    map: Affine<2>,
    scope: Scope,
    layer: Option<Arc<str>>,
    visible: bool,
}

impl Context {
    /// The context within `element`, but for its transform.
    fn enter(&self, element: &Element) -> Self {
        let mut inner = self.clone();
        if let Some(size) = element.property("font-size") {
            inner.scope = inner.scope.with_font_size(size);
        }
        if element.property("visibility").is_some() {
            inner.visible =
                !(element.is("visibility", "hidden") || element.is("visibility", "collapse"));
        }
        let node = element.node;
        let outermost = || node.parent_element().is_some_and(|up| up.parent_element().is_none());
        if node.attribute((INKSCAPE, "groupmode")) == Some("layer")
            || element.name == "g" && self.layer.is_none() && outermost()
        {
            let label = node.attribute((INKSCAPE, "label")).or(attribute(node, "data-name"));
            inner.layer = label.or(attribute(node, "id")).map(Arc::from).or(inner.layer);
        }
        inner
    }
}

/// The width and height that a `use` gives to the viewport that it refers to.
type Resize = Option<[Option<f64>; 2]>;

struct Walk<'a> {
    tree: &'a Tree<'a>,
    drawing: Drawing<2>,
    /// The elements whose faults are listed.
    faulty: HashSet<NodeId>,
}

impl<'a> Walk<'a> {
    fn note(&mut self, element: &Element, outcome: Parsed<()>) {
        if let Err(cause) = outcome
            && self.faulty.insert(element.node.id())
        {
            self.drawing.skipped.faults.push(fault(self.tree.source, element.node, cause));
        }
    }

    /// Sets the drawing's unit, and returns the size of the root in user units.
    fn page(&mut self, root: &Element, scope: &Scope) -> [Option<f64>; 2] {
        let size = [("width", Axis::X), ("height", Axis::Y)].map(|(name, axis)| {
            // A percentage is of a window that we do not have.
            let absolute = root.attribute(name).is_some_and(|text| !text.ends_with('%'));
            if absolute { root.extent(name, axis, scope) } else { Ok(None) }
        });
        let view_box = root.view_box();
        let causes =
            size.iter().filter_map(|size| size.as_ref().err()).chain(view_box.as_ref().err());
        if let Some(Cause(cause)) = causes.into_iter().next() {
            self.note(root, Err(format!("{cause}; the drawing was read without a unit").into()));
            return view_box
                .ok()
                .flatten()
                .map_or([None; 2], |[_, extent]| [Some(extent.x), Some(extent.y)]);
        }
        let size = size.map(|size| size.ok().flatten());
        let Ok(Some([corner, extent])) = view_box else {
            self.drawing.unit = Some(METRES_PER_PIXEL);
            return size;
        };
        let [x, y] = [0, 1].map(|axis| size[axis].map(|size| size / extent[axis]));
        let scale = match size {
            [Some(width), Some(height)] => {
                root.fit([corner, extent], [width, height].into()).ok().map(|fit| fit.linear[0])
            }
            _ => x.or(y),
        };
        self.drawing.unit =
            scale.map(|scale| scale * METRES_PER_PIXEL).filter(|unit| unit.is_normal());
        [Some(extent.x), Some(extent.y)]
    }

    /// The only call that recurses. It leaves the work to others, which keeps its frame small.
    fn visit(&mut self, element: &Element<'a>, context: &Context, resize: Resize) {
        if !self.admits(element, resize.is_some()) {
            return;
        }
        let (mut inner, first) = (context.enter(element), self.drawing.shapes.len());
        let scope = inner.scope;
        match self.open(element, &mut inner, resize) {
            Ok(parts) => parts.iter().for_each(|(part, resize)| self.visit(part, &inner, *resize)),
            Err(cause) => return self.note(element, Err(cause)),
        }
        if element.needs_own_box() {
            let outcome = self.place_by_box(element, &scope, context.map, first);
            self.note(element, outcome);
        }
    }

    /// Whether an element can draw curves here. If not, it is accounted for.
    fn admits(&mut self, element: &Element, by_use: bool) -> bool {
        let (name, skipped) = (element.name, &mut self.drawing.skipped);
        if (SILENT.contains(&name) || PAINT.contains(&name)) && !(name == "symbol" && by_use) {
            return false;
        }
        match Tree::exclusion(element) {
            Some(reason) => count(&mut skipped.excluded, reason),
            None if KINDS.contains(&name) || Tree::is_container(name) || name == "use" => {
                return true;
            }
            None => count(&mut skipped.kinds, name),
        }
        false
    }

    /// Draws the element's own shape, moves the context into it, and returns what it holds.
    fn open(
        &mut self,
        element: &Element<'a>,
        context: &mut Context,
        resize: Resize,
    ) -> Parsed<Vec<(Element<'a>, Resize)>> {
        context.map = match element.needs_own_box() {
            true => Affine::identity(),
            false => context.map * element.transform(&context.scope, None)?,
        };
        let mut parts = Vec::new();
        match element.name {
            "use" => {
                parts.push((self.tree.target(element)?, Some(element.size(&context.scope)?)));
                let offset = element.point(["x", "y"], &context.scope)?;
                context.map = context.map * Affine::translation(offset);
            }
            "svg" | "symbol" if element.node.parent_element().is_some() => {
                if !enter_viewport(element, context, resize)? {
                    count(&mut self.drawing.skipped.excluded, "empty");
                    return Ok(parts);
                }
            }
            _ => {
                let outcome = self.shape(element, context);
                self.note(element, outcome);
            }
        }
        let (children, passed_over) = self.tree.children(element);
        (0..passed_over).for_each(|_| count(&mut self.drawing.skipped.excluded, "not chosen"));
        parts.extend(children.into_iter().map(|child| (child, None)));
        Ok(parts)
    }

    /// Transforms the shapes from `first` on, which were left in the element's own coordinates.
    fn place_by_box(
        &mut self,
        element: &Element,
        scope: &Scope,
        outer: Affine<2>,
        first: usize,
    ) -> Parsed<()> {
        let shapes = self.drawing.shapes.split_off(first);
        let own = shapes.iter().map(|shape| shape.curve.bounds()).reduce(|a, b| a.union(&b));
        let map = outer * element.transform(scope, own)?;
        for shape in shapes {
            self.drawing.shapes.push(Shape { curve: map.apply(shape.curve)?, ..shape });
        }
        Ok(())
    }

    fn shape(&mut self, element: &Element, context: &Context) -> Parsed<()> {
        let Some(kind) = KINDS.into_iter().find(|&kind| kind == element.name) else {
            return Ok(());
        };
        let (outlines, mut outcome) = shapes::outlines(element, &context.scope);
        if outlines.is_empty() {
            return outcome.inspect(|()| count(&mut self.drawing.skipped.excluded, "empty"));
        }
        outcome =
            outcome.map_err(|Cause(cause)| format!("{cause}; it was read up to there").into());
        let id = element.attribute("id").map(Arc::<str>::from);
        for (index, outline) in outlines.iter().enumerate() {
            let (layer, id, visible) = (context.layer.clone(), id.clone(), context.visible);
            match outline.to_curve().and_then(|curve| context.map.apply(curve)) {
                Ok(curve) => {
                    self.drawing.shapes.push(Shape { curve, kind: Some(kind), layer, id, visible })
                }
                Err(error) => {
                    outcome = Err(format!("subpath {} was left out: {error}", index + 1).into())
                }
            }
        }
        outcome
    }
}

/// Moves the context into a nested `svg` or a `symbol`. Returns whether that has any area.
fn enter_viewport(element: &Element, context: &mut Context, resize: Resize) -> Parsed<bool> {
    let (scope, own, given) =
        (context.scope, element.size(&context.scope)?, resize.unwrap_or_default());
    let size = [0, 1].map(|axis| given[axis].or(own[axis]).or(scope.size[axis]));
    context.map = context.map * Affine::translation(element.point(["x", "y"], &scope)?);
    context.scope.size = size;
    if let Some([corner, extent]) = element.view_box()? {
        let (width, height) =
            size[0].zip(size[1]).ok_or("it has a viewBox, but no size to fit that into")?;
        context.map = context.map * element.fit([corner, extent], [width, height].into())?;
        context.scope.size = [Some(extent.x), Some(extent.y)];
    }
    Ok(!size.contains(&Some(0.0)))
}
