//! Replacing each `INSERT` by the entities of its block.

use alloc::format;
use std::collections::HashSet;

use super::sections::{Block, Content, Document, Entity, Layer};
use crate::curve::Curve3;
use crate::io::file::limits::{
    Contents, MAX_EXPANSION, PLACEMENT_BYTES, POINT_BYTES, SHAPE_BYTES, check_expansion,
};
use crate::io::file::{Affine, Cause, Drawing, Fault, Shape, count, malformed, quoted};
use crate::prelude::*;

pub(super) fn expand(document: Document) -> Result<Drawing<3>> {
    let Document { model, blocks, skipped, unit } = document;
    check_expansion(
        None,
        ("size in bytes of the copies of blocks", MAX_EXPANSION),
        &|block: Option<usize>| contents(block.map_or(&model, |index| &blocks[index].entities)),
        &|block| {
            let Block { name, line, .. } = &blocks[block.unwrap_or_default()];
            malformed(*line, format!("the block {} contains itself", quoted(name)))
        },
    )?;
    let drawing = Drawing { shapes: Vec::with_capacity(model.len()), skipped, unit };
    let mut placer = Placer { blocks: &blocks, drawing, faulty: HashSet::new() };
    let world = Site { map: Affine::identity(), layer: None, visible: true };
    for entity in model {
        let (layer, visible) = world.appearance(&entity);
        let layer = Some(layer.name.clone());
        match entity.content {
            Content::Curve(kind, curve) => {
                let shape = Shape { curve, kind: Some(kind), layer, id: entity.handle, visible };
                placer.drawing.shapes.push(shape);
            }
            _ => placer.place(&entity, &world),
        }
    }
    placer.drawing.skipped.faults.sort();
    Ok(placer.drawing)
}

fn contents(entities: &[Entity]) -> Contents<Option<usize>> {
    let mut contents = Contents { bytes: PLACEMENT_BYTES, references: Vec::new() };
    for entity in entities {
        contents.bytes = contents.bytes.saturating_add(match &entity.content {
            Content::Curve(_, curve) => SHAPE_BYTES + POINT_BYTES * curve.control_points().len(),
            Content::Insert(block, grid) => {
                contents.references.push((Some(*block), grid.copies()));
                PLACEMENT_BYTES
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
    layer: Option<&'a Layer>,
    visible: bool,
}

impl<'a> Site<'a> {
    /// The layer that an entity is shown on here, and whether it can be seen.
    fn appearance(&self, entity: &'a Entity) -> (&'a Layer, bool) {
        let layer = self.layer.filter(|_| &*entity.layer.name == "0").unwrap_or(&entity.layer);
        // Freezing the layer of an INSERT hides all of its block; turning it off, only layer 0.
        let off = layer.off && !matches!(entity.content, Content::Insert(..));
        (layer, self.visible && entity.visible && !layer.frozen && !off)
    }
}

struct Placer<'a> {
    blocks: &'a [Block],
    drawing: Drawing<3>,
    /// The lines of the entities whose faults are listed.
    faulty: HashSet<usize>,
}

impl Placer<'_> {
    fn place(&mut self, entity: &Entity, site: &Site) {
        match &entity.content {
            Content::Curve(kind, curve) => self.curve(entity, kind, curve, site),
            Content::Other(kind) => count(&mut self.drawing.skipped.kinds, kind),
            Content::Malformed(kind, cause) => self.fault(entity, kind, cause),
            Content::Insert(index, grid) => match &self.blocks[*index] {
                Block { base: Err(cause), .. } => self.fault(entity, "INSERT", cause),
                Block { base: Ok(base), entities, .. } => {
                    let (layer, visible) = site.appearance(entity);
                    for map in grid.maps(*base) {
                        let site = Site { map: site.map * map, layer: Some(layer), visible };
                        for entity in entities {
                            self.place(entity, &site);
                        }
                    }
                }
            },
        }
    }

    fn curve(&mut self, entity: &Entity, kind: &'static str, curve: &Curve3, site: &Site) {
        let (layer, visible) = site.appearance(entity);
        let (layer, id) = (Some(layer.name.clone()), entity.handle.clone());
        match site.map.apply(curve.clone()) {
            Ok(curve) => {
                self.drawing.shapes.push(Shape { curve, kind: Some(kind), layer, id, visible })
            }
            Err(error) => {
                self.fault(entity, kind, &format!("where its block is placed, {error}").into())
            }
        }
    }

    fn fault(&mut self, entity: &Entity, kind: &str, Cause(cause): &Cause) {
        if self.faulty.insert(entity.line) {
            let (line, id) = (entity.line, entity.handle.as_deref().map(Into::into));
            self.drawing.skipped.faults.push(Fault {
                line,
                kind: kind.into(),
                id,
                cause: cause.clone(),
            });
        }
    }
}
