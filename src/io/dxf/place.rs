//! Replacing each `INSERT` by the entities of its block.

use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use std::collections::HashSet;

use super::document::{Block, Content, Document, Entity, LayerState};
use super::hatch;
use crate::curve::Curve3;
use crate::io::file::limits::{
    Contents, MAX_EXPANSION, PLACEMENT_BYTES, POINT_BYTES, SHAPE_BYTES, check_expansion,
};
use crate::io::file::{Affine, Cause, Labels, count, malformed, quoted};
use crate::io::{Drawing, Fault, Shape};
use crate::prelude::*;

pub(super) fn expand(document: Document) -> Result<Drawing<3>> {
    let Document { entities, blocks, clipped, mut drawing } = document;
    check_expansion(
        None,
        ("size in bytes of the copies of blocks", MAX_EXPANSION),
        &|block: Option<usize>| contents(block.map_or(&entities, |index| &blocks[index].entities)),
        &|block| {
            let Block { name, line, .. } = &blocks[block.unwrap_or_default()];
            malformed(*line, format!("the block {} contains itself", quoted(name)))
        },
    )?;
    drawing.shapes.reserve(entities.len());
    let mut placer =
        Placer { blocks: &blocks, clipped, drawing, faulty: HashSet::new(), element: (None, 0) };
    let world = Site { map: Affine::identity(), layer: None, labels: Labels::default() };
    for entity in entities {
        let labels = placer.labels(&entity, &world);
        match entity.content {
            // Most entities are placed once and as they are, so their curves need no copy.
            Content::Curve(kind, curve) if entity.repairs.is_none() => {
                let labels = Labels { kind: Some(kind), ..labels };
                placer.drawing.shapes.push(Shape { curve, labels });
            }
            _ => placer.place(&entity, &world),
        }
    }
    placer.drawing.skipped.faults.sort();
    Ok(placer.drawing.stamped())
}

fn contents(entities: &[Entity]) -> Contents<Option<usize>> {
    let mut contents = Contents { bytes: PLACEMENT_BYTES, references: Vec::new() };
    let weight = |curve: &Curve3| SHAPE_BYTES + POINT_BYTES * curve.control_points().len();
    for entity in entities {
        contents.bytes = contents.bytes.saturating_add(match &entity.content {
            Content::Curve(_, curve) => weight(curve),
            Content::Hatch(loops) => PLACEMENT_BYTES + loops.iter().map(weight).sum::<usize>(),
            Content::Insert(block, grid) => {
                contents.references.push((Some(*block), grid.copies()));
                PLACEMENT_BYTES + entity.handle.as_deref().map_or(0, str::len)
            }
            Content::Other(kind) | Content::Malformed(kind, _) => PLACEMENT_BYTES + kind.len(),
        });
    }
    contents
}

/// Where one copy of a block goes.
struct Site<'a> {
    map: Affine<3>,
    /// What stands in for the layer `0`.
    layer: Option<&'a LayerState>,
    /// Those of its `INSERT`.
    labels: Labels,
}

impl<'a> Site<'a> {
    /// The layer that an entity is shown on here.
    fn layer(&self, entity: &'a Entity) -> &'a LayerState {
        self.layer.filter(|_| &*entity.layer.layer.name == "0").unwrap_or(&entity.layer)
    }
}

struct Placer<'a> {
    blocks: &'a [Block],
    /// The handles of the `INSERT`s that are clipped.
    clipped: HashSet<String>,
    drawing: Drawing<3>,
    /// The lines of the entities whose faults are listed, and whether those are repairs.
    faulty: HashSet<(usize, bool)>,
    /// The number that the last element had in its block's notes, and the one that it was given.
    element: (Option<usize>, usize),
}

impl Placer<'_> {
    fn labels(&mut self, entity: &Entity, site: &Site) -> Labels {
        let (LayerState { layer, off }, outer) = (site.layer(entity), &site.labels);
        let (pen, layer_off) = (entity.pen.as_deref(), *off || layer.frozen);
        let noted = pen.and_then(|pen| pen.notes.element);
        if noted.is_none() || noted != self.element.0 {
            self.element = (noted, self.element.1 + 1);
        }
        // Freezing the layer of an INSERT hides all of its block; turning it off, only layer 0.
        let frozen_around =
            outer.layer.as_ref().is_some_and(|outer| outer.frozen && !Arc::ptr_eq(outer, layer));
        Labels {
            layer: Some(layer.clone()),
            id: entity.handle.clone(),
            style: pen
                .map_or_else(|| layer.style.clone(), |pen| pen.style(&layer.style, &outer.style)),
            element: noted.and(Some(self.element.1)),
            invisible: entity.invisible || outer.invisible || frozen_around,
            layer_off,
            clipped: outer.clipped || pen.is_some_and(|pen| pen.notes.clipped),
            paper_space: entity.paper_space || outer.paper_space,
            kind: None,
            units: None,
            painting: Default::default(),
        }
    }

    fn place(&mut self, entity: &Entity, site: &Site) {
        let mut labels = self.labels(entity, site);
        let kind = match &entity.content {
            Content::Other(kind) => return count(&mut self.drawing.skipped.kinds, kind),
            Content::Malformed(kind, cause) => return self.fault(entity, kind, cause, false),
            Content::Curve(kind, curve) => {
                self.curve(entity, kind, curve, labels, site);
                kind
            }
            Content::Hatch(loops) => {
                labels.element = Some(self.element.1);
                labels.style = Arc::new(hatch::style(&labels.style));
                for curve in loops {
                    self.curve(entity, "HATCH", curve, labels.clone(), site);
                }
                "HATCH"
            }
            Content::Insert(index, grid) => match &self.blocks[*index] {
                Block { base: Err(cause), .. } => {
                    return self.fault(entity, "INSERT", cause, false);
                }
                Block { base: Ok(base), entities, .. } => {
                    labels.clipped |=
                        labels.id.as_deref().is_some_and(|id| self.clipped.contains(id));
                    let mut inner = Site { map: site.map, layer: Some(site.layer(entity)), labels };
                    for map in grid.maps(*base) {
                        (inner.map, self.element.0) = (site.map * map, None);
                        entities.iter().for_each(|entity| self.place(entity, &inner));
                    }
                    self.element.0 = None;
                    "INSERT"
                }
            },
        };
        if let Some(cause) = &entity.repairs {
            self.fault(entity, kind, cause, true);
        }
    }

    fn curve(
        &mut self,
        entity: &Entity,
        kind: &'static str,
        curve: &Curve3,
        labels: Labels,
        site: &Site,
    ) {
        let labels = Labels { kind: Some(kind), ..labels };
        match site.map.apply(curve.clone()) {
            Ok(curve) => self.drawing.shapes.push(Shape { curve, labels }),
            Err(error) => {
                let cause = format!("where its block is placed, {error}").into();
                self.fault(entity, kind, &cause, false);
            }
        }
    }

    fn fault(&mut self, entity: &Entity, kind: &str, Cause(cause): &Cause, repaired: bool) {
        if self.faulty.insert((entity.line, repaired)) {
            let (line, id) = (entity.line, entity.handle.as_deref().map(Into::into));
            let fault = Fault { line, kind: kind.into(), id, cause: cause.clone(), repaired };
            self.drawing.skipped.faults.push(fault);
        }
    }
}
