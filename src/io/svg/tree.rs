//! A styled document: which elements each one draws, and what that adds up to.

use alloc::format;
use core::{cell::RefCell, iter::successors};
use std::collections::HashMap;

use roxmltree::{Node, NodeId};

use super::cascade::Styles;
use super::element::Element;
use super::inks::{self, Ink};
use super::layers::is_inkscape_layer;
use super::shapes;
use super::values::{Scope, percent_decoded, url};
use super::xml::{Source, attribute, svg_name};
use crate::arcs::outline::{Leg, Outline};
use crate::io::Color;
use crate::io::file::limits::{
    Contents, MAX_EXPANSION, PLACEMENT_BYTES, POINT_BYTES, SHAPE_BYTES, check_expansion,
};
use crate::io::file::{Parsed, malformed, quoted};
use crate::prelude::*;

pub(super) struct Tree<'a> {
    pub source: &'a Source<'a>,
    /// Whether the layers that Inkscape hides are read.
    pub hidden_layers: bool,
    pub by_illustrator: bool,
    pub styles: Styles<'a>,
    /// The first element of each id.
    pub ids: HashMap<&'a str, Node<'a, 'a>>,
    /// What has been found to stand for gradients and patterns.
    pub server_inks: RefCell<HashMap<NodeId, Ink>>,
}

impl<'a> Tree<'a> {
    /// There is none for text, or for an editor's own elements.
    pub fn element(&'a self, node: Node<'a, 'a>) -> Option<Element<'a>> {
        let name = svg_name(node)?;
        Some(Element { node, name, style: self.styles.get(&node.id()).map_or(&[], Vec::as_slice) })
    }

    pub fn is_container(name: &str) -> bool {
        matches!(name, "svg" | "g" | "a" | "switch" | "symbol")
    }

    /// Why an element is not drawn, if it is not.
    pub fn exclusion(&self, element: &Element) -> Option<&'static str> {
        let wanted = self.hidden_layers && is_inkscape_layer(element.node);
        if element.is("display", "none") && element.name != "symbol" && !wanted {
            Some("display: none")
        } else {
            (!element.passes_conditions()).then_some("not chosen")
        }
    }

    /// What a `use` refers to.
    pub fn target(&'a self, element: &Element) -> Parsed<Element<'a>> {
        let href = element.href().ok_or("it has no href")?;
        let id =
            href.strip_prefix('#').ok_or_else(|| format!("{} is in another file", quoted(href)))?;
        Ok(self.find(id).ok_or_else(|| format!("no element has the id {}", quoted(id)))?)
    }

    /// The element that the fragment of a URL names.
    pub fn find(&'a self, fragment: &str) -> Option<Element<'a>> {
        let node = self.ids.get(fragment).or_else(|| self.ids.get(&*percent_decoded(fragment)));
        self.element(*node?)
    }

    /// What stands for a gradient, its first stop, or for a pattern, grey.
    pub fn server_ink(&'a self, id: &str) -> Option<Ink> {
        /// How far to look along references, and among the children of each gradient.
        const REACH: usize = 64;
        let server = self.find(id)?;
        if !matches!(server.name, "linearGradient" | "radialGradient") {
            let paints = matches!(server.name, "pattern" | "hatch" | "meshgradient" | "solidColor");
            return paints.then_some(Ink::Fixed(Some(Color::GRAY)));
        }
        let first_stop = || {
            let templates = successors(Some(server), |server| self.target(server).ok());
            let children =
                templates.take(REACH).flat_map(|server| server.node.children().take(REACH));
            let stop =
                children.filter_map(|node| self.element(node)).find(|child| child.name == "stop");
            // A gradient without stops paints nothing.
            let text = stop.map(|stop| stop.property("stop-color").unwrap_or("black"));
            Ink::Fixed(text.map(|text| inks::color(text).ok().flatten().unwrap_or(Color::GRAY)))
        };
        Some(*self.server_inks.borrow_mut().entry(server.node.id()).or_insert_with(first_stop))
    }

    /// Whether an element has a `clip-path` or a `mask`, by that name. A reference to nothing is none.
    pub fn is_confined(&'a self, element: &Element, property: &str) -> bool {
        element.property(property).is_some_and(|value| match url(value) {
            Some((target, _)) => target.strip_prefix('#').is_none_or(|id| self.find(id).is_some()),
            None => value.contains('('),
        })
    }

    /// The children to visit, and how many others a `switch` passes over.
    pub fn children(&'a self, element: &Element<'a>) -> (Vec<Element<'a>>, usize) {
        let mut children: Vec<_> =
            element.node.children().filter_map(|node| self.element(node)).collect();
        if !Self::is_container(element.name) {
            // A shape draws none of its children, but they may move it.
            children.retain(|child| child.name.starts_with("animate") || child.name == "set");
        } else if element.name == "switch" {
            children.retain(|child| {
                !matches!(child.name, "title" | "desc" | "metadata" | "style" | "defs")
            });
            let others = ["a", "foreignObject", "g", "image", "svg", "switch", "text", "use"];
            let fits = |child: &Element| {
                (shapes::KINDS.contains(&child.name) || others.contains(&child.name))
                    && child.passes_conditions()
            };
            let chosen = Vec::from_iter(children.iter().copied().find(fits));
            let passed_over = children.len() - chosen.len();
            return (chosen, passed_over);
        }
        (children, 0)
    }

    pub fn check_expansion(&'a self) -> Result<()> {
        let (tree, limit) =
            (&self.source.tree, ("size in bytes of the copies by `use`", MAX_EXPANSION));
        let copies = tree.descendants().any(|node| svg_name(node) == Some("use"));
        let contents = |id| match tree.get_node(id).and_then(|node| self.element(node)) {
            Some(element) => self.contents(&element, copies),
            None => Contents { bytes: 0, references: Vec::new() },
        };
        let circular = |id| {
            let node = tree.get_node(id);
            let name = quoted(node.and_then(|node| attribute(node, "id")).unwrap_or_default());
            let cause = format!("the element {name} contains itself, by way of `use`");
            malformed(node.map(|node| self.source.line(node)), cause)
        };
        check_expansion(tree.root_element().id(), limit, &contents, &circular)
    }

    /// Shapes are worth weighing only in a document with `copies`.
    fn contents(&'a self, element: &Element<'a>, copies: bool) -> Contents<NodeId> {
        let attributes = element.node.attributes().map(|attribute| 8 + attribute.value().len());
        let styles = element.style.iter().map(|declaration| declaration.value.len());
        let text = element.name.len() + attributes.chain(styles).sum::<usize>();
        let mut bytes = PLACEMENT_BYTES + text + 8 * element.node.children().count();
        if self.exclusion(element).is_some() {
            return Contents { bytes, references: Vec::new() };
        }
        if copies && shapes::KINDS.contains(&element.name) {
            let scope = Scope::new([Some(1.0); 2]);
            bytes += shapes::outlines(element, &scope).0.iter().map(weight).sum::<usize>();
        }
        // A symbol is drawn only by reference.
        let children = self.children(element).0.into_iter().filter(|child| child.name != "symbol");
        let target = (element.name == "use").then(|| self.target(element).ok()).flatten();
        Contents {
            bytes,
            references: children.chain(target).map(|next| (next.node.id(), 1)).collect(),
        }
    }
}

/// At least the bytes of an outline's curve.
fn weight(outline: &Outline) -> usize {
    let straight = outline.segments.iter().all(|(segment, _)| *segment == Leg::Line);
    let spans = |(segment, _): &(Leg, _)| match segment {
        Leg::Arc { half_sweep: [cos, _], .. } => 2 + 2 * usize::from(*cos < 0.0),
        _ => 1,
    };
    SHAPE_BYTES
        + POINT_BYTES
            * if straight { 1 } else { 3 }
            * outline.segments.iter().map(spans).sum::<usize>()
}
