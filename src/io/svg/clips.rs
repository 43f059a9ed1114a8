//! The clip paths that elements refer to, by CSS Masking 1.

use alloc::sync::Arc;
use std::collections::HashMap;

use roxmltree::NodeId;

use super::element::Element;
use super::shapes::{self, KINDS};
use super::tree::Tree;
use super::values::{Scope, is_any, url};
use crate::bounds::Bounds;
use crate::curve::Curve2;
use crate::io::Shape;
use crate::io::file::clip::{Clip, ClipPart, ClipPath};
use crate::io::file::limits::{MAX_CLIP_DEPTH, MAX_CLIPPING, POINT_BYTES, SHAPE_BYTES};
use crate::io::file::placement::Placement;
use crate::io::file::{Affine, Parsed};
use crate::prelude::*;

/// What a `clipPath` holds, in its own coordinates. There is none for one that holds text.
type Contents = Option<Arc<[ClipPath]>>;

/// The box of what an element draws, in its user space.
type OwnBox = Option<Bounds<f64, 2>>;

/// Clip paths, each with its map to an element's user space. There are none if one is not known.
type Chain = Option<Vec<(Arc<[ClipPath]>, Affine<2>)>>;

pub(super) struct Clips<'a> {
    tree: &'a Tree<'a>,
    /// By the `clipPath`, and the bits of the size that its percentages refer to.
    known: HashMap<(NodeId, [Option<u64>; 2]), Contents>,
    /// The `clipPath`s that are being read, outermost first.
    open: Vec<NodeId>,
    /// The bytes that clips have taken so far.
    spent: usize,
}

impl<'a> Clips<'a> {
    pub fn new(tree: &'a Tree<'a>) -> Self {
        Self { tree, known: HashMap::new(), open: Vec::new(), spent: 0 }
    }

    /// Confines the `shapes` that an element drew to its clip path. `map` places its user space.
    pub fn apply(
        &mut self,
        element: &Element<'a>,
        scope: &Scope,
        map: Affine<2>,
        own_box: OwnBox,
        shapes: &mut [Shape<2>],
    ) -> Parsed<()> {
        if shapes.is_empty() || element.property("clip-path").is_none() {
            return Ok(());
        }
        let chain = self.chain(element, scope, own_box);
        self.open.clear();
        let outcome = chain.and_then(|chain| {
            let Some(chain) = chain else { return Ok(false) };
            for (paths, inner) in chain {
                let clip = Clip { paths, placement: Placement::new(map * inner).checked()? };
                self.confine(shapes, &clip)?;
            }
            Ok(true)
        });
        if !matches!(outcome, Ok(true)) {
            shapes.iter_mut().for_each(|shape| shape.labels.painting.masked = true);
        }
        outcome.map(drop)
    }

    pub fn confine(&mut self, shapes: &mut [Shape<2>], clip: &Clip) -> Parsed<()> {
        self.spend(shapes.len() * size_of::<Clip>())?;
        shapes.iter_mut().for_each(|shape| shape.labels.painting.clips.push(clip.clone()));
        Ok(())
    }

    fn spend(&mut self, bytes: usize) -> Parsed<()> {
        self.spent = self.spent.saturating_add(bytes);
        if self.spent <= MAX_CLIPPING {
            Ok(())
        } else {
            Err("the clips take too much memory".into())
        }
    }

    /// The clip path of an element, the clip path of that, and so on.
    fn chain(&mut self, element: &Element<'a>, scope: &Scope, own_box: OwnBox) -> Parsed<Chain> {
        let (mut chain, mut referrer) = (Vec::new(), *element);
        let depth = self.open.len();
        let mut is_known = true;
        while let Some(value) = referrer.property("clip-path") {
            let Some(id) = url(value).and_then(|(target, _)| target.strip_prefix('#')) else {
                // A shape of CSS, or a clip path in another file.
                is_known &= !value.contains('(');
                break;
            };
            // As in a browser, a reference to anything else is as good as none.
            let Some(clip) = self.tree.find(id).filter(|found| found.name == "clipPath") else {
                break;
            };
            if self.open.contains(&clip.node.id()) {
                return Err("its clip path refers to itself".into());
            } else if self.open.len() >= MAX_CLIP_DEPTH {
                return Err("its clip paths nest too deeply".into());
            }
            self.open.push(clip.node.id());
            let mut map = clip.transform(scope, None)?;
            if clip.attribute("clipPathUnits") == Some("objectBoundingBox") {
                let own = own_box.unwrap_or(Bounds::at(Point::origin()));
                map = map * Affine::translation(own.min.coords) * Affine::scale(own.size());
            }
            match self.contents(&clip, scope)? {
                Some(paths) => chain.push((paths, map)),
                None => is_known = false,
            }
            referrer = clip;
        }
        self.open.truncate(depth);
        Ok(is_known.then_some(chain))
    }

    fn contents(&mut self, clip: &Element<'a>, scope: &Scope) -> Parsed<Contents> {
        let key = (clip.node.id(), scope.size.map(|side| side.map(f64::to_bits)));
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        // One that fails is not read again for each element that refers to it.
        self.known.insert(key, None);
        // It inherits from its own ancestors, and not from the element that refers to it.
        let scope = Scope { font_size: scope.root_font_size, ..*scope };
        let (mut paths, mut parts) = (Vec::new(), Vec::new());
        let tree = self.tree;
        for child in clip.node.children().filter_map(|node| tree.element(node)) {
            self.spend(SHAPE_BYTES)?;
            // From the shape outward.
            let nest = match child.name {
                "use" => Vec::from_iter(tree.target(&child).into_iter().chain([child])),
                _ => vec![child],
            };
            let visibility = self.inherited(&nest, "visibility", "visible");
            let is_hidden = visibility.is_some_and(|value| !is_any(value, &["visible"]));
            if is_hidden || nest.iter().any(|element| tree.exclusion(element).is_some()) {
                continue;
            }
            if nest[0].name == "text" {
                return Ok(None);
            } else if KINDS.contains(&nest[0].name) {
                let Some(part) = self.part(&nest, &scope, &mut paths)? else { return Ok(None) };
                parts.push(part);
            }
        }
        paths.push(ClipPath { parts, within: None });
        let contents = Some(Arc::from(paths));
        self.known.insert(key, contents.clone());
        Ok(contents)
    }

    /// A property of the first of a `nest`, which inherits from the rest and their ancestors.
    fn inherited(&self, nest: &[Element<'a>], name: &str, initial: &'a str) -> Option<&'a str> {
        let ancestors = nest.last()?.node.ancestors().filter_map(|node| self.tree.element(node));
        nest.iter().copied().chain(ancestors).find_map(|element| element.inherited(name, initial))
    }

    /// The part that a shape makes, perhaps by way of a `use`. Its own clips are added to `paths`.
    fn part(
        &mut self,
        nest: &[Element<'a>],
        scope: &Scope,
        paths: &mut Vec<ClipPath>,
    ) -> Parsed<Option<ClipPart>> {
        let outlines = shapes::outlines(&nest[0], scope).0;
        let curves = outlines.iter().map(|outline| outline.to_curve()).collect::<Result<_>>()?;
        let rule = self.inherited(nest, "clip-rule", "nonzero");
        let even_odd = rule.is_some_and(|rule| is_any(rule, &["evenodd"]));
        let mut part = ClipPart { curves, even_odd, within: None };
        let first = paths.len();
        for element in nest {
            let curves = &part.curves;
            let own_box = curves.iter().map(Curve2::bounds).reduce(|a, b| a.union(&b));
            let Some(chain) = self.chain(element, scope, own_box)? else { return Ok(None) };
            let mut map = element.transform(scope, own_box.filter(|_| element.needs_own_box()))?;
            if element.name == "use" {
                map = map * Affine::translation(element.point(["x", "y"], scope)?);
            }
            for (inner, to_element) in chain {
                let start = paths.len();
                paths.extend(inner.iter().map(|path| renumbered(path, start)));
                self.place(&mut paths[start..], &to_element)?;
                let last = paths.len() - 1;
                paths[last].within = part.within.replace(last);
            }
            self.place(&mut paths[first..], &map)?;
            self.place_part(&mut part, &map)?;
        }
        Ok(Some(part))
    }

    fn place(&mut self, paths: &mut [ClipPath], map: &Affine<2>) -> Parsed<()> {
        self.spend(paths.len() * SHAPE_BYTES)?;
        let mut parts = paths.iter_mut().flat_map(|path| &mut path.parts);
        parts.try_for_each(|part| self.place_part(part, map))
    }

    fn place_part(&mut self, part: &mut ClipPart, map: &Affine<2>) -> Parsed<()> {
        let bytes = |curve: &Curve2| SHAPE_BYTES + POINT_BYTES * curve.control_points().len();
        self.spend(SHAPE_BYTES + part.curves.iter().map(bytes).sum::<usize>())?;
        part.curves = part.placed(map)?;
        Ok(())
    }
}

/// A copy for a list in which the paths that it refers to stand `shift` places later.
fn renumbered(path: &ClipPath, shift: usize) -> ClipPath {
    let mut path = path.clone();
    let references = path.parts.iter_mut().map(|part| &mut part.within).chain([&mut path.within]);
    references.flatten().for_each(|index| *index += shift);
    path
}
