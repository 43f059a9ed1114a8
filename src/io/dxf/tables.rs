//! The header and the tables: what holds for the entities of a file.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use std::collections::HashMap;

use super::color::{numbered, unpacked};
use super::document::LayerState;
use super::names::{CodePage, Decoder, folded};
use super::notes::{self, Notes};
use super::pen::{Pen, Source};
use super::record::Record;
use crate::io::file::limits::MAX_DASHES;
use crate::io::file::text::is_mostly_utf8;
use crate::io::file::{Layer, Parsed, quoted, units};
use crate::io::{Drawing, Style};
use crate::prelude::*;

pub(super) const FROZEN: i64 = 1;

/// The version of 2007.
const FIRST_IN_UTF8: &[u8] = b"AC1021";

pub(super) struct Tables<'a> {
    pub decoder: Decoder,
    /// The file, for as long as it is a mere guess that it is in UTF-8.
    guessed_from: Option<&'a [u8]>,
    /// The factor for the lengths of all dashes.
    dash_scale: f64,
    /// The dashes and gaps of each line type, by name in capitals.
    patterns: HashMap<String, Vec<f64>>,
    /// By name in capitals.
    entries: HashMap<String, LayerEntry<'a>>,
    /// By name as it is stored in entities.
    layers: HashMap<&'a [u8], LayerState>,
}

/// Its line type may be defined after it.
#[derive(Clone, Default)]
struct LayerEntry<'a> {
    color: Style,
    line_type: &'a [u8],
    off: bool,
    frozen: bool,
}

impl<'a> Tables<'a> {
    /// A file `is_marked` if a byte-order mark or its wide characters say that it is in Unicode.
    pub fn new(text: Option<&'a [u8]>, is_marked: bool) -> Self {
        let unicode = text.is_some_and(is_mostly_utf8);
        let guessed_from = text.filter(|_| unicode && !is_marked);
        let decoder = Decoder { unicode, code_page: CodePage::WESTERN };
        let (patterns, entries, layers) = Default::default();
        Self { decoder, guessed_from, dash_scale: 1.0, patterns, entries, layers }
    }

    /// The variables of the header are all in the record that starts it.
    pub fn header(&mut self, record: &Record, drawing: &mut Drawing<3>) -> Parsed<()> {
        let variable = |name: &str| {
            let mut pairs = record.groups.windows(2);
            let named = pairs.find(|pair| pair[0].text().eq_ignore_ascii_case(name.as_bytes()));
            named.map(|pair| &pair[1])
        };
        if let Some(version) = variable("$ACADVER")
            && version.text().to_ascii_uppercase().as_slice() >= FIRST_IN_UTF8
        {
            self.decoder.unicode = true;
            self.guessed_from = None;
        }
        if let Some(name) = variable("$DWGCODEPAGE").map(|name| name.text()) {
            match CodePage::named(name) {
                Some(code_page) => {
                    self.decoder.code_page = code_page;
                    if let Some(file) = self.guessed_from.take() {
                        self.decoder.unicode = code_page.is_belied_by(file);
                        if !self.decoder.unicode && !file.is_ascii() {
                            let name = quoted(&String::from_utf8_lossy(name));
                            record.repair(format!(
                                "the text may be UTF-8; the code page {name} was taken"
                            ));
                        }
                    }
                }
                None if self.decoder.unicode => {}
                None => {
                    let name = quoted(&String::from_utf8_lossy(name));
                    record
                        .repair(format!("the code page {name} is not known; ANSI_1252 was taken"));
                }
            }
        }
        let number = |name| variable(name).map(|group| record.value(group)).transpose();
        if let Some(scale) = record.or_ignored(number("$LTSCALE")).filter(|&scale| scale > 0.0) {
            self.dash_scale = scale;
        }
        let measurement = record.or_ignored(number("$MEASUREMENT"));
        drawing.metric = measurement.map(|system| system != 0.0).or(drawing.metric);
        drawing.unit = number("$INSUNITS")?.map_or(drawing.unit, units::metres);
        Ok(())
    }

    fn key(&self, record: &Record) -> String {
        folded(&self.decoder.decode(record.text(2).unwrap_or_default()))
    }

    pub fn define_line_type(&mut self, record: &Record) {
        let dashes = record.numbers(49).and_then(|lengths| dashes(&lengths, self.dash_scale));
        self.patterns.insert(self.key(record), record.or_ignored(dashes));
    }

    pub fn define_layer(&mut self, record: &Record<'a>) -> Parsed<()> {
        let (off, frozen) = (record.integer(62)? < 0, record.integer(70)? & FROZEN != 0);
        let (color, line_type) = (color(record).0, record.text(6).unwrap_or_default());
        self.entries.insert(self.key(record), LayerEntry { color, line_type, off, frozen });
        Ok(())
    }

    /// A `style` with the line type of the `stored` name.
    fn dashed(&self, style: Style, stored: &[u8]) -> Style {
        let solid = [b"".as_slice(), b"CONTINUOUS", b"BYLAYER", b"BYBLOCK"];
        if solid.iter().any(|name| stored.eq_ignore_ascii_case(name)) {
            return style;
        }
        let name = self.decoder.decode(stored);
        let dashes = self.patterns.get(&folded(&name)).cloned().unwrap_or_default();
        Style { dashes, line_type: Some(name.into()), ..style }
    }

    pub fn layer(&mut self, entity: &Record<'a>) -> LayerState {
        let stored = entity.text(8).filter(|name| !name.is_empty()).unwrap_or(b"0");
        if let Some(known) = self.layers.get(stored) {
            return known.clone();
        }
        let name = self.decoder.decode(stored);
        let LayerEntry { color, line_type, off, frozen } =
            self.entries.get(&folded(&name)).cloned().unwrap_or_default();
        let layer =
            Layer { name: name.into(), style: self.dashed(color, line_type).into(), frozen };
        self.layers.entry(stored).or_insert(LayerState { layer: Arc::new(layer), off }).clone()
    }

    pub fn pen(&self, entity: &Record) -> Option<Box<Pen>> {
        let ((own, color), name) = (color(entity), entity.text(6).unwrap_or_default());
        let line_type = match name {
            _ if name.is_empty() || name.eq_ignore_ascii_case(b"BYLAYER") => Source::Layer,
            _ if name.eq_ignore_ascii_case(b"BYBLOCK") => Source::Block,
            _ => Source::Own,
        };
        let scale = entity.or_ignored(entity.number_or(48, 1.0));
        let (scale, notes) = (if scale > 0.0 { scale } else { 1.0 }, notes::read_shape(entity));
        let plain = [color, line_type] == [Source::Layer; 2] && scale == 1.0;
        (!plain || notes != Notes::default())
            .then(|| Box::new(Pen { own: self.dashed(own, name), color, line_type, scale, notes }))
    }
}

/// A solid line in the colour of an entity or a layer. A true colour outranks a number.
fn color(record: &Record) -> (Style, Source) {
    let integer =
        |code| record.or_ignored(record.has(code).then(|| record.integer(code)).transpose());
    // A layer that is off has a negative number.
    let number = integer(62).and_then(|number| u8::try_from(number.unsigned_abs()).ok());
    match (integer(420), number) {
        (Some(value), _) => (Style::stroked(unpacked(value as u32)), Source::Own),
        (_, Some(0)) => (Style::default(), Source::Block),
        (_, Some(number)) => {
            (Style { color_number: Some(number), ..Style::stroked(numbered(number)) }, Source::Own)
        }
        (_, None) => (Style::default(), Source::Layer),
    }
}

/// Dashes and gaps in turn, from a pattern in which gaps are negative and dots are 0.
fn dashes(pattern: &[f64], scale: f64) -> Parsed<Vec<f64>> {
    let mut dashes = Vec::new();
    for run in pattern.chunk_by(|a, b| (*a < 0.0) == (*b < 0.0)) {
        dashes.extend((dashes.is_empty() && run[0] < 0.0).then_some(0.0));
        dashes.push((run.iter().sum::<f64>().abs() * scale).min(f64::MAX));
    }
    match dashes.len() {
        0 | 1 => dashes.clear(),
        count if count > MAX_DASHES => return Err(format!("its pattern has {count} parts").into()),
        count => dashes.resize(count.next_multiple_of(2), 0.0),
    }
    Ok(dashes)
}
