//! The walk through a document, from its root to each shape that is drawn.

use alloc::format;
use alloc::string::String;
use std::collections::{HashMap, HashSet};

use roxmltree::{Node, NodeId};

use super::boxes::{self, Corners};
use super::cascade::{self, Cascade};
use super::clips::Clips;
use super::context::{Context, Resize};
use super::element::Element;
use super::layers;
use super::shapes::{self, KINDS};
use super::tree::Tree;
use super::values::Scope;
use super::viewport::Viewport;
use super::xml::{Source, attribute, svg_name};
use crate::bounds::Bounds;
use crate::io::file::{Affine, Cause, Drawing, Fault, Labels, Parsed, Shape, count};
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

pub(super) fn read<'a>(source: &'a Source<'a>, hidden_layers: bool) -> Result<Drawing<2>> {
    let (sheets, mut cascade) = (cascade::sheets(&source.tree), Cascade::default());
    let (mut drawing, mut ids) = (Drawing::default(), HashMap::new());
    for (node, sheet) in &sheets {
        let outcome = match attribute(*node, "media").is_none_or(cascade::is_for_screen) {
            true => cascade.add(sheet),
            false => Err("a style sheet for other media is not applied".into()),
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
    let by_illustrator = layers::is_by_illustrator(source.tree.root_element());
    let commented = cascade::commented_styles(&source.tree);
    let styles = cascade.apply(&source.tree, &commented)?;
    let tree = Tree {
        source,
        hidden_layers,
        by_illustrator,
        styles,
        ids,
        server_inks: Default::default(),
    };
    tree.check_expansion()?;

    let mut walk = Walk {
        tree: &tree,
        drawing,
        clips: Clips::new(&tree),
        faulty: HashSet::new(),
        elements: 0,
        unscaled: HashSet::new(),
    };
    if let Some(root) = tree.element(source.tree.root_element()) {
        let mut context = Context::initial();
        let outcome = context.enter_page(&root, &mut walk.drawing);
        walk.note(&root, Step::Page, outcome);
        walk.visit(&root, &context, None);
    }
    walk.drawing.skipped.faults.sort();
    for Shape { curve, labels } in &mut walk.drawing.shapes {
        labels.painting.attach(curve);
    }
    Ok(walk.drawing.stamped())
}

fn fault(source: &Source, node: Node, Cause(cause): Cause) -> Fault {
    let (kind, id) = (node.tag_name().name().into(), attribute(node, "id").map(String::from));
    Fault { line: source.line(node), kind, id, cause, repaired: false }
}

/// At which step a fault was found. An element is listed once for each.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Step {
    Values,
    Page,
    Clip,
    Geometry,
}

struct Walk<'a> {
    tree: &'a Tree<'a>,
    drawing: Drawing<2>,
    clips: Clips<'a>,
    faulty: HashSet<(NodeId, Step)>,
    /// How many have drawn shapes.
    elements: usize,
    /// The numbers of those whose stroke does not scale.
    unscaled: HashSet<usize>,
}

impl<'a> Walk<'a> {
    fn note(&mut self, element: &Element, step: Step, outcome: Parsed<()>) {
        if let Err(cause) = outcome
            && self.faulty.insert((element.node.id(), step))
        {
            let fault = fault(self.tree.source, element.node, cause);
            self.drawing.skipped.faults.push(Fault { repaired: step != Step::Geometry, ..fault });
        }
    }

    /// The only call that recurses. It leaves the work to others, which keeps its frame small.
    /// Returns the element's box, if a clip path may need it.
    fn visit(
        &mut self,
        element: &Element<'a>,
        context: &Context,
        resize: Resize,
    ) -> Option<Corners> {
        if !self.admits(element, resize.is_some()) {
            return None;
        }
        let (mut inner, first) = (context.enter(element, self.tree), self.drawing.shapes.len());
        let scope = inner.scope;
        let parts = self.open(element, &mut inner, resize);
        let parts = parts.map_err(|cause| self.note(element, Step::Geometry, Err(cause))).ok()?;
        let own_shapes = first..self.drawing.shapes.len();
        let mut children = Vec::new();
        for (part, resize) in &parts {
            children.extend(self.visit(part, &inner, *resize));
        }
        let own_shapes = if inner.needs_box { &self.drawing.shapes[own_shapes] } else { &[] };
        let own_box = boxes::around(own_shapes, &children, &inner.user_map);
        self.clip(element, &scope, &inner, own_box, first);
        let mut map = inner.user_map;
        if element.needs_own_box() {
            let placed = self.place_by_box(element, &scope, context.map, first);
            map =
                placed.map_err(|cause| self.note(element, Step::Geometry, Err(cause))).ok()? * map;
        }
        own_box.map(|own_box| boxes::corners(own_box, &map))
    }

    /// Confines the shapes from `first` on to the element's viewport and its clip path.
    fn clip(
        &mut self,
        element: &Element<'a>,
        scope: &Scope,
        inner: &Context,
        own_box: Option<Bounds<f64, 2>>,
        first: usize,
    ) {
        let by_viewport = inner.viewport.map_or(Ok(()), |viewport| self.clip_to(&viewport, first));
        let shapes = &mut self.drawing.shapes[first..];
        if by_viewport.is_err() {
            shapes.iter_mut().for_each(|shape| shape.labels.painting.masked = true);
        }
        let by_path = self.clips.apply(element, scope, inner.user_map, own_box, shapes);
        let explained = |Cause(cause)| format!("{cause}; the clip was not applied").into();
        self.note(element, Step::Clip, by_viewport.and(by_path).map_err(explained));
    }

    fn clip_to(&mut self, viewport: &Viewport, first: usize) -> Parsed<()> {
        let (clip, shapes) = (viewport.clip()?, &mut self.drawing.shapes[first..]);
        for element in shapes.chunk_by_mut(|a, b| a.labels.element == b.labels.element) {
            if element.iter().all(|shape| viewport.holds_paint(shape)) {
                continue;
            }
            if !element.iter().all(|shape| viewport.holds_curve(shape)) {
                element.iter_mut().for_each(|shape| shape.labels.clipped = true);
            }
            self.clips.confine(element, &clip)?;
        }
        Ok(())
    }

    /// Whether an element can draw curves here. If not, it is accounted for.
    fn admits(&mut self, element: &Element, by_use: bool) -> bool {
        let (name, skipped) = (element.name, &mut self.drawing.skipped);
        if (SILENT.contains(&name) || PAINT.contains(&name)) && !(name == "symbol" && by_use) {
            return false;
        }
        match self.tree.exclusion(element) {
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
        self.note(element, Step::Values, element.check_values());
        let mut parts = Vec::new();
        let is_empty = if element.needs_own_box() {
            context.map = Affine::identity();
            false
        } else if element.is_root() {
            let has_no_area = element.view_box().is_some_and(|[_, extent]| extent.min() == 0.0);
            has_no_area || context.map.is_singular()
        } else {
            let own = element.transform(&context.scope, None)?;
            context.map = context.map * own;
            own.is_singular()
        };
        if is_empty {
            count(&mut self.drawing.skipped.excluded, "empty");
            return Ok(parts);
        }
        context.user_map = context.map;
        match element.name {
            "use" => {
                parts.push((self.tree.target(element)?, Some(element.size(&context.scope)?)));
                let offset = element.point(["x", "y"], &context.scope)?;
                context.map = context.map * Affine::translation(offset);
                context.user_map = context.map;
            }
            "svg" | "symbol" if !element.is_root() => {
                if !context.enter_viewport(element, resize)? {
                    count(&mut self.drawing.skipped.excluded, "empty");
                    return Ok(parts);
                }
            }
            _ => {
                let outcome = self.shape(element, context);
                self.note(element, Step::Geometry, outcome);
            }
        }
        let (children, passed_over) = self.tree.children(element);
        (0..passed_over).for_each(|_| count(&mut self.drawing.skipped.excluded, "not chosen"));
        parts.extend(children.into_iter().map(|child| (child, None)));
        Ok(parts)
    }

    /// Transforms the shapes from `first` on, which were left in the element's own coordinates.
    /// Returns the map.
    fn place_by_box(
        &mut self,
        element: &Element,
        scope: &Scope,
        outer: Affine<2>,
        first: usize,
    ) -> Parsed<Affine<2>> {
        let shapes = self.drawing.shapes.split_off(first);
        let own = shapes.iter().map(|shape| shape.curve.bounds()).reduce(|a, b| a.union(&b));
        let transform = element.transform(scope, own)?;
        let map = outer * transform;
        if transform.is_singular() && !shapes.is_empty() {
            count(&mut self.drawing.skipped.excluded, "empty");
            return Ok(map);
        }
        for Shape { curve, mut labels } in shapes {
            if !labels.element.is_some_and(|number| self.unscaled.contains(&number)) {
                labels.move_pen(&map.linear)?;
            }
            labels.painting.move_clips(&map.linear, &map.translation)?;
            self.drawing.shapes.push(Shape { curve: map.apply(curve)?, labels });
        }
        Ok(map)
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
        self.elements += 1;
        if element.has_unscaled_stroke() {
            self.unscaled.insert(self.elements);
        }
        let labels = context.labels(element, &outlines)?;
        let labels = Labels { kind: Some(kind), element: Some(self.elements), ..labels };
        let is_round_or_rectangle = matches!(kind, "rect" | "circle" | "ellipse");
        for (index, outline) in outlines.iter().enumerate() {
            match outline.to_curve().and_then(|curve| context.map.apply(curve)) {
                Ok(curve) => {
                    let mut labels = labels.clone();
                    labels.painting.open =
                        !(outline.closed || is_round_or_rectangle) && curve.is_closed();
                    self.drawing.shapes.push(Shape { curve, labels });
                }
                Err(error) => {
                    outcome = Err(format!("subpath {} was left out: {error}", index + 1).into())
                }
            }
        }
        outcome
    }
}
