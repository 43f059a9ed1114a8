//! From records to blocks of entities.

use alloc::format;
use alloc::string::String;
use std::collections::HashMap;

use super::Reader;
use super::document::{Block, Content, Document, Entity};
use super::entities::{self, Grid, HeavyPolyline};
use super::groups::Groups;
use super::names::folded;
use super::record::{Record, Records};
use super::tables::Tables;
use super::{hatch, notes, spline};
use crate::io::file::text::other_format;
use crate::io::file::{Cause, Fault, Parsed, count, malformed, quoted};
use crate::prelude::*;

pub(super) fn read(groups: Groups, is_marked: bool, options: Reader) -> Result<Document> {
    let (bytes, is_text) = (groups.rest, groups.is_text());
    let records = Records::new(groups).ok_or_else(|| match is_text {
        true => other_format(bytes, "DXF"),
        false => malformed(None, "the binary file is truncated or damaged at its start"),
    })?;
    let tables = Tables::new(is_text.then_some(bytes), is_marked);
    let (document, block_indices) = Default::default();
    let mut parser = Parser { records, options, tables, document, block_indices };
    parser.sections()?;
    Ok(parser.document)
}

struct Parser<'a> {
    records: Records<'a>,
    options: Reader,
    tables: Tables<'a>,
    document: Document,
    /// By name in capitals.
    block_indices: HashMap<String, usize>,
}

/// Where the entities that are being read belong.
#[derive(Clone, Copy, PartialEq)]
enum Space {
    Model,
    Paper,
    Block(usize),
    Nowhere,
}

impl<'a> Parser<'a> {
    fn sections(&mut self) -> Result<()> {
        let (mut record, mut section, mut space) = (Record::default(), Vec::new(), Space::Nowhere);
        // No curve comes after the entities, so a file that has them all may lack its EOF.
        let mut complete = false;
        while !(self.records.next_is("EOF") || complete && self.records.has_ended()) {
            self.records.read(&mut record)?;
            let mut outcome = record.check_intact();
            match (section.as_slice(), record.kind.as_str()) {
                (_, "SECTION") => {
                    section = record.text(2).unwrap_or_default().to_ascii_uppercase();
                    space = if section == b"ENTITIES" { Space::Model } else { Space::Nowhere };
                    outcome = self.tables.header(&record, &mut self.document.drawing).and(outcome);
                }
                (_, "ENDSEC") => {
                    complete |= section == b"ENTITIES";
                    (section, space) = (Vec::new(), Space::Nowhere);
                }
                (b"TABLES", "LAYER") => outcome = self.tables.define_layer(&record).and(outcome),
                (b"TABLES", "LTYPE") => self.tables.define_line_type(&record),
                (b"TABLES", "APPID") => notes::read_drawing(&record, &mut self.document.drawing),
                (b"OBJECTS", "DICTIONARY") => self.note_clipping(&record),
                (b"BLOCKS", "BLOCK") => (space, outcome) = self.define_block(&record),
                (b"BLOCKS", "ENDBLK") => space = Space::Nowhere,
                (b"BLOCKS" | b"ENTITIES" | b"", "SEQEND") => {}
                (b"BLOCKS" | b"ENTITIES" | b"", "ATTRIB") => self.exclude("ATTRIB"),
                (b"BLOCKS" | b"ENTITIES" | b"", _) => {
                    self.entity(&mut record, space)?;
                    continue;
                }
                // A lost line may have taken the start of the next section with it.
                _ => {}
            }
            self.note(&record, outcome);
        }
        let end = Record::at("EOF", self.records.groups.line);
        if self.records.has_ended() {
            end.repair("the record is missing; the sections before it are complete");
        } else if !section.is_empty() {
            end.repair("the last section has no ENDSEC; it was read up to here");
        }
        self.note(&end, Ok(()));
        let groups = &mut self.records.groups;
        if let Some(more) = groups.find(|group| group.text().eq_ignore_ascii_case(b"SECTION")) {
            let cause = "it comes after the EOF record, as does all that follows";
            self.note(&Record::at("SECTION", more.line), Err(cause.into()));
        }
        Ok(())
    }

    /// Lists the fault of a record that is no entity, or else its repairs.
    fn note(&mut self, record: &Record, outcome: Parsed<()>) {
        let repaired = outcome.is_ok();
        if let Some(Cause(cause)) = outcome.err().or(record.take_repairs()) {
            let id = record.text(5).map(|handle| self.tables.decoder.decode(handle));
            let fault = Fault { line: record.line, kind: record.kind.clone(), id, cause, repaired };
            self.document.drawing.skipped.faults.push(fault);
        }
    }

    fn exclude(&mut self, reason: &str) {
        count(&mut self.document.drawing.skipped.excluded, reason);
    }

    /// An `INSERT` that is clipped owns a dictionary with this entry.
    fn note_clipping(&mut self, dictionary: &Record) {
        if dictionary.all(3).any(|key| key.text().eq_ignore_ascii_case(b"ACAD_FILTER")) {
            let owner = dictionary.text(330).map(|handle| self.tables.decoder.decode(handle));
            self.document.clipped.extend(owner);
        }
    }

    /// The index of the block that a record names. It may be defined later, or never.
    fn block_index(&mut self, record: &Record) -> usize {
        let name =
            self.tables.decoder.decode(record.text(2).or(record.text(3)).unwrap_or_default());
        let blocks = &mut self.document.blocks;
        *self.block_indices.entry(folded(&name)).or_insert_with(|| {
            let base = Err(format!("its block {} is not defined", quoted(&name)).into());
            blocks.push(Block { name, line: None, base, entities: Vec::new() });
            blocks.len() - 1
        })
    }

    fn define_block(&mut self, record: &Record) -> (Space, Parsed<()>) {
        const EXTERNAL: i64 = 4 | 8;
        let index = self.block_index(record);
        let block = &mut self.document.blocks[index];
        let layout = block.name.to_ascii_uppercase().replace('$', "*");
        if layout == "*MODEL_SPACE" {
            return (Space::Model, Ok(()));
        } else if layout.starts_with("*PAPER_SPACE") {
            return (Space::Paper, Ok(()));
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
        let replaces = |line| Err(format!("it replaces the block {name} of line {line}").into());
        (Space::Block(index), block.line.replace(record.line).map_or(Ok(()), replaces))
    }

    fn entity(&mut self, record: &mut Record<'a>, space: Space) -> Result<()> {
        let flag = |code| record.integer(code).is_ok_and(|flag| flag == 1);
        let space = if space == Space::Model && flag(67) { Space::Paper } else { space };
        let (line, invisible, paper_space) = (record.line, flag(60), space == Space::Paper);
        let (layer, pen) = (self.tables.layer(record), self.tables.pen(record));
        let handle = record.text(5).map(|handle| self.tables.decoder.decode(handle).into());
        let mut content = match record.kind.as_str() {
            "POLYLINE" => self.polyline(record)?,
            _ => self
                .content(record)
                .unwrap_or_else(|cause| Content::Malformed(record.kind.clone(), cause)),
        };
        if let Content::Curve(_, curve) = &mut content
            && pen.as_ref().is_some_and(|pen| pen.notes.reversed)
            && let Ok(reversed) = curve.reverse()
        {
            *curve = reversed;
        }
        let repairs = record.take_repairs();
        let entity = Entity { line, handle, layer, pen, invisible, paper_space, content, repairs };
        match space {
            Space::Paper if !self.options.paper_space => self.exclude("paper space"),
            Space::Model | Space::Paper => self.document.entities.push(entity),
            Space::Block(index) => self.document.blocks[index].entities.push(entity),
            Space::Nowhere => self.exclude("outside any section or block"),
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
                if let Err(Cause(cause)) = announced {
                    record.repair(format!("{cause}, which were read"));
                }
                Content::Curve("LWPOLYLINE", curve)
            }
            "HELIX" if self.options.helices => {
                let groups = record.groups.iter().copied();
                let own =
                    groups.take_while(|group| !group.text().eq_ignore_ascii_case(b"AcDbHelix"));
                Content::Curve("HELIX", record.part(own, spline::spline)?)
            }
            "HATCH" if self.options.hatches => Content::Hatch(hatch::loops(record)?),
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
