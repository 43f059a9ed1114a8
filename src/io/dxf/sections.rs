//! From records to blocks of entities.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use std::collections::HashMap;

use super::entities::{self, Grid, HeavyPolyline};
use super::groups::Groups;
use super::names::{Decoder, code_page};
use super::record::{Record, Records, number};
use super::{spline, units};
use crate::curve::Curve3;
use crate::io::file::text::other_format;
use crate::io::file::{Cause, Fault, Parsed, Skipped, count, malformed, quoted};
use crate::prelude::*;

/// A file before its blocks are placed.
#[derive(Default)]
pub(super) struct Document {
    pub model: Vec<Entity>,
    pub blocks: Vec<Block>,
    pub skipped: Skipped,
    pub unit: Option<f64>,
}

pub(super) struct Block {
    pub name: String,
    /// The line of its definition, if it has one.
    pub line: Option<usize>,
    /// The base point, or why the block cannot be placed.
    pub base: Parsed<Vector<3>>,
    pub entities: Vec<Entity>,
}

#[derive(Clone)]
pub(super) struct Layer {
    pub name: Arc<str>,
    pub off: bool,
    pub frozen: bool,
}

pub(super) struct Entity {
    pub line: usize,
    pub handle: Option<Arc<str>>,
    pub layer: Layer,
    pub visible: bool,
    pub content: Content,
}

pub(super) enum Content {
    Curve(&'static str, Curve3),
    /// The index of a block, and where it goes.
    Insert(usize, Box<Grid>),
    /// The type of something that is no curve.
    Other(String),
    /// The type and the fault.
    Malformed(String, Cause),
}

pub(super) fn read(groups: Groups) -> Result<Document> {
    let (bytes, is_text) = (groups.rest, groups.is_text());
    let records = Records::new(groups).ok_or_else(|| match is_text {
        true => other_format(bytes, "DXF"),
        false => malformed(None, "the binary file is truncated or damaged at its start"),
    })?;
    let unicode = is_text && str::from_utf8(bytes).is_ok();
    let mut reader = Reader {
        records,
        decoder: Decoder { unicode, code_page: encoding_rs::WINDOWS_1252 },
        document: Document::default(),
        block_indices: HashMap::new(),
        layer_table: HashMap::new(),
        layers: HashMap::new(),
    };
    reader.sections()?;
    Ok(reader.document)
}

struct Reader<'a> {
    records: Records<'a>,
    decoder: Decoder,
    document: Document,
    /// By name in capitals.
    block_indices: HashMap<String, usize>,
    /// Whether each layer is off and whether it is frozen, by name in capitals.
    layer_table: HashMap<String, [bool; 2]>,
    /// By name as it is stored.
    layers: HashMap<&'a [u8], Layer>,
}

/// Where the entities that are being read belong.
#[derive(Clone, Copy, PartialEq)]
enum Space {
    Model,
    Paper,
    Block(usize),
    Nowhere,
}

impl<'a> Reader<'a> {
    fn sections(&mut self) -> Result<()> {
        let (mut record, mut section, mut space) = (Record::default(), Vec::new(), Space::Nowhere);
        while !self.records.next_is("EOF") {
            self.records.read(&mut record)?;
            match (section.as_slice(), record.kind.as_str()) {
                (_, "SECTION") => {
                    section = record.text(2).unwrap_or_default().to_ascii_uppercase();
                    space = if section == b"ENTITIES" { Space::Model } else { Space::Nowhere };
                    let header = self.header(&record);
                    self.note(&record, header.and(record.check_intact()));
                }
                (_, "ENDSEC") => {
                    (section, space) = (Vec::new(), Space::Nowhere);
                    self.note(&record, record.check_intact());
                }
                (b"TABLES", "LAYER") => {
                    let layer = self.define_layer(&record);
                    self.note(&record, layer);
                }
                (b"BLOCKS", "BLOCK") => space = self.define_block(&record),
                (b"BLOCKS", "ENDBLK") => {
                    space = Space::Nowhere;
                    self.note(&record, record.check_intact());
                }
                (b"BLOCKS" | b"ENTITIES" | b"", _) => self.entity(&mut record, space)?,
                // A lost line may have taken the start of the next section with it.
                _ => self.note(&record, record.check_intact()),
            }
        }
        let groups = &mut self.records.groups;
        if let Some(more) = groups.find(|group| group.text().eq_ignore_ascii_case(b"SECTION")) {
            let record = Record::at("SECTION", more.line);
            self.note(
                &record,
                Err("it comes after the EOF record, as does all that follows".into()),
            );
        }
        Ok(())
    }

    fn note(&mut self, record: &Record, outcome: Parsed<()>) {
        if let Err(Cause(cause)) = outcome {
            let id = record.text(5).map(|handle| self.decoder.decode(handle));
            let fault = Fault { line: record.line, kind: record.kind.clone(), id, cause };
            self.document.skipped.faults.push(fault);
        }
    }

    /// The variables of the header are all in the record that starts it.
    fn header(&mut self, record: &Record) -> Parsed<()> {
        let variable = |name: &str| {
            let mut pairs = record.groups.windows(2);
            let named = pairs.find(|pair| pair[0].text().eq_ignore_ascii_case(name.as_bytes()));
            named.map(|pair| &pair[1])
        };
        if let Some(version) = variable("$ACADVER") {
            self.decoder.unicode |=
                version.text().to_ascii_uppercase().as_slice() >= b"AC1021".as_slice();
        }
        if let Some(name) = variable("$DWGCODEPAGE") {
            self.decoder.code_page = code_page(name.text());
        }
        if let Some(unit) = variable("$INSUNITS") {
            self.document.unit = units::metres(number(unit)?);
        }
        Ok(())
    }

    fn define_layer(&mut self, record: &Record) -> Parsed<()> {
        let name = self.decoder.decode(record.text(2).unwrap_or_default()).to_uppercase();
        self.layer_table.insert(name, [record.integer(62)? < 0, record.integer(70)? & 1 != 0]);
        record.check_intact()
    }

    fn layer(&mut self, record: &Record<'a>) -> Layer {
        let stored = record.text(8).filter(|name| !name.is_empty()).unwrap_or(b"0");
        let layer = self.layers.entry(stored).or_insert_with(|| {
            let name = self.decoder.decode(stored);
            let [off, frozen] =
                self.layer_table.get(&name.to_uppercase()).copied().unwrap_or_default();
            Layer { name: name.into(), off, frozen }
        });
        layer.clone()
    }

    /// The index of the block that a record names. It may be defined later, or never.
    fn block_index(&mut self, record: &Record) -> usize {
        let name = self.decoder.decode(record.text(2).or(record.text(3)).unwrap_or_default());
        let blocks = &mut self.document.blocks;
        *self.block_indices.entry(name.to_uppercase()).or_insert_with(|| {
            let base = Err(format!("its block {} is not defined", quoted(&name)).into());
            blocks.push(Block { name, line: None, base, entities: Vec::new() });
            blocks.len() - 1
        })
    }

    fn define_block(&mut self, record: &Record) -> Space {
        const EXTERNAL: i64 = 4 | 8;
        let index = self.block_index(record);
        let block = &mut self.document.blocks[index];
        let layout = block.name.to_ascii_uppercase().replace('$', "*");
        if layout == "*MODEL_SPACE" {
            return Space::Model;
        } else if layout.starts_with("*PAPER_SPACE") {
            return Space::Paper;
        }
        let base = || {
            record.check_intact()?;
            match record.integer(70)? & EXTERNAL {
                0 => record.point_or(10, Vector::zeros()),
                _ => Err("it is a reference to another file".into()),
            }
        };
        let name = quoted(&block.name);
        block.base = base().map_err(|Cause(cause)| format!("in its block {name}: {cause}").into());
        block.entities.clear();
        if let Some(line) = block.line.replace(record.line) {
            self.note(record, Err(format!("it replaces the block {name} of line {line}").into()));
        }
        Space::Block(index)
    }

    fn entity(&mut self, record: &mut Record<'a>, space: Space) -> Result<()> {
        let flag = |code| record.integer(code).is_ok_and(|flag| flag == 1);
        let space = if space == Space::Model && flag(67) { Space::Paper } else { space };
        let (line, visible, layer) = (record.line, !flag(60), self.layer(record));
        let handle = record.text(5).map(|handle| self.decoder.decode(handle).into());
        let content = match record.kind.as_str() {
            "SEQEND" => {
                self.note(record, record.check_intact());
                return Ok(());
            }
            "ATTRIB" => {
                count(&mut self.document.skipped.excluded, "ATTRIB");
                self.note(record, record.check_intact());
                return Ok(());
            }
            "POLYLINE" => self.polyline(record)?,
            _ => self
                .content(record)
                .unwrap_or_else(|cause| Content::Malformed(record.kind.clone(), cause)),
        };
        let (entity, document) =
            (Entity { line, handle, layer, visible, content }, &mut self.document);
        match space {
            Space::Model => document.model.push(entity),
            Space::Block(index) => document.blocks[index].entities.push(entity),
            Space::Paper => count(&mut document.skipped.excluded, "paper space"),
            Space::Nowhere => count(&mut document.skipped.excluded, "outside any section or block"),
        }
        Ok(())
    }

    fn content(&mut self, record: &Record) -> Parsed<Content> {
        record.check_intact()?;
        Ok(match record.kind.as_str() {
            "LINE" => Content::Curve("LINE", entities::line(record)?),
            "CIRCLE" => Content::Curve("CIRCLE", entities::circle(record)?),
            "ARC" => Content::Curve("ARC", entities::arc(record)?),
            "ELLIPSE" => Content::Curve("ELLIPSE", entities::ellipse(record)?),
            "SPLINE" => Content::Curve("SPLINE", spline::spline(record)?),
            "LWPOLYLINE" => {
                let curve = entities::light_polyline(record)?;
                // Unlike a spline, it is a curve with any number of points.
                let announced = record.check_announced(90, "vertices", record.all(10).count());
                let read = |Cause(cause)| format!("{cause}, which were read").into();
                self.note(record, announced.map_err(read));
                Content::Curve("LWPOLYLINE", curve)
            }
            "INSERT" | "MINSERT" => {
                Content::Insert(self.block_index(record), Grid::new(record)?.into())
            }
            other => Content::Other(other.into()),
        })
    }

    /// Reads on to the last vertex.
    fn polyline(&mut self, record: &mut Record<'a>) -> Result<Content> {
        let mut polyline = record.check_intact().and_then(|()| HeavyPolyline::new(record));
        while self.records.next_is("VERTEX") {
            self.records.read(record)?;
            polyline = polyline.and_then(|mut polyline| polyline.push(record).map(|()| polyline));
        }
        let content = polyline.and_then(|polyline| match polyline.is_mesh() {
            true => Ok(Content::Other("POLYLINE".into())),
            false => Ok(Content::Curve("POLYLINE", polyline.finish()?)),
        });
        Ok(content.unwrap_or_else(|cause| Content::Malformed("POLYLINE".into(), cause)))
    }
}
