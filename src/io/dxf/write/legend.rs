//! The layers and line types of a drawing, and the groups by which its shapes refer to them.

use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use std::collections::{BTreeMap, HashMap};

use super::text::{File, Version};
use crate::io::dxf::color::{FOREGROUND, nearest, numbered, packed};
use crate::io::dxf::names::{escaped, folded, permitted};
use crate::io::file::limits::MAX_LAYER_NAME;
use crate::io::file::units::{agree, tidy};
use crate::io::file::{Labels, Layer};
use crate::io::{Color, Style};
use crate::limits::check_limit;
use crate::prelude::*;

pub(super) const SOLID: &str = "Continuous";

pub(super) struct Legend {
    version: Version,
    /// By name in capitals, since names that differ only in case are one layer.
    pub layers: BTreeMap<String, LayerEntry>,
    /// Each name as it is written, with its dashes and gaps, by name in capitals.
    pub line_types: BTreeMap<String, (Arc<str>, Vec<f64>)>,
    /// The line type that was found for a name and the bits of a pattern.
    known: HashMap<(Option<Arc<str>>, Vec<u64>), LineType>,
    numbers: HashMap<Color, u8>,
    /// Whether any colour has no number that stands for it exactly.
    pub has_true_color: bool,
}

pub(super) struct LayerEntry {
    pub name: String,
    pub ink: Ink,
    pub line_type: Arc<str>,
    pub frozen: bool,
    /// Whether any shape on it is visible, and whether any has it off.
    uses: [bool; 2],
}

impl LayerEntry {
    pub fn is_off(&self) -> bool {
        self.uses == [false, true]
    }
}

/// A colour's number, and the colour itself unless the number stands for it exactly.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Ink {
    pub number: u8,
    pub exact: Option<u32>,
}

/// The name of a line type, and the scale of its dashes.
type LineType = (Arc<str>, f64);

/// How one shape is written.
pub(super) struct Look {
    layer: String,
    key: String,
    ink: Ink,
    line_type: LineType,
}

impl Legend {
    pub fn new(version: Version) -> Self {
        let (ink, line_type) = (Ink { number: FOREGROUND, exact: None }, SOLID.into());
        let zero = LayerEntry { name: "0".into(), ink, line_type, frozen: false, uses: [false; 2] };
        let (line_types, known, numbers) = Default::default();
        let layers = BTreeMap::from([("0".into(), zero)]);
        Self { version, layers, line_types, known, numbers, has_true_color: false }
    }

    /// Enters what a shape needs. A layer is as its first shape has it.
    pub fn enter(&mut self, labels: &Labels) -> Result<Look> {
        let layer = labels.layer.clone().unwrap_or_else(|| Layer::named("0").into());
        let name = permitted(if layer.name.is_empty() { "0" } else { &layer.name });
        check_limit("length of a layer name", name.chars().count(), MAX_LAYER_NAME)?;
        let (key, name) = (folded(&name), escaped(&name));
        if self.layers.get(&key).is_none_or(|entry| entry.uses == [false; 2] && key == "0") {
            let (ink, line_type) = (self.ink(&layer.style), self.line_type(&layer.style, false)?.0);
            let (name, frozen, uses) = (name.clone(), layer.frozen, [false; 2]);
            self.layers.insert(key.clone(), LayerEntry { name, ink, line_type, frozen, uses });
        }
        self.layers.entry(key.clone()).and_modify(|entry| {
            entry.uses[0] |= !(labels.invisible || labels.layer_off);
            entry.uses[1] |= labels.layer_off;
        });
        let line_type = self.line_type(&labels.style, self.version != Version::R12)?;
        Ok(Look { layer: name, key, ink: self.ink(&labels.style), line_type })
    }

    fn ink(&mut self, style: &Style) -> Ink {
        let color = style.stroke.or(style.fill).unwrap_or(Color::BLACK);
        let stated = style.color_number.filter(|&number| number > 0 && numbered(number) == color);
        let number =
            stated.unwrap_or_else(|| *self.numbers.entry(color).or_insert_with(|| nearest(color)));
        let exact = numbered(number) != color && self.version != Version::R12;
        self.has_true_color |= exact;
        Ink { number, exact: exact.then(|| packed(color)) }
    }

    /// A pattern goes under its own name if that is free or stands for it, `scaled` if need be, and
    /// otherwise under that name with a number.
    fn line_type(&mut self, style: &Style, scaled: bool) -> Result<LineType> {
        style.check()?;
        let dashes = &style.dashes.repeat(1 + style.dashes.len() % 2);
        let name = style.line_type.as_deref().filter(|name| !name.is_empty());
        if name.is_none() && dashes.is_empty() {
            return Ok((SOLID.into(), 1.0));
        }
        let key = (style.line_type.clone(), dashes.iter().map(|dash| dash.to_bits()).collect());
        if let Some(known) = self.known.get(&key).filter(|known| scaled || known.1 == 1.0) {
            return Ok(known.clone());
        }
        let stem = permitted(name.unwrap_or("DASHED"));
        check_limit("length of a line type's name", stem.chars().count(), MAX_LAYER_NAME)?;
        let (mut name, mut serial) = (stem.clone(), self.line_types.len());
        let found = loop {
            let capitals = folded(&name);
            if !["BYLAYER", "BYBLOCK", "CONTINUOUS"].contains(&&*capitals) {
                let fresh = || (escaped(&name).into(), dashes.clone());
                let (written, pattern) = self.line_types.entry(capitals).or_insert_with(fresh);
                if let Some(ratio) = ratio(dashes, pattern).filter(|&ratio| scaled || ratio == 1.0)
                {
                    break (written.clone(), ratio);
                }
            }
            serial += 1;
            name = format!("{stem:.200}_{serial}");
        };
        self.known.insert(key, found.clone());
        Ok(found)
    }

    /// The groups of an entity that say where it lies and how it differs from its layer.
    pub fn write(&self, file: &mut File, labels: &Labels, look: &Look) {
        let (layer, (line_type, scale)) = (&self.layers[&look.key], &look.line_type);
        if labels.paper_space {
            file.group(67, 1);
        }
        file.group(8, &look.layer);
        if *line_type != layer.line_type {
            file.group(6, line_type);
        }
        if look.ink != layer.ink {
            file.group(62, look.ink.number);
            look.ink.exact.iter().fold(&mut *file, |file, exact| file.group(420, exact));
        }
        if *scale != 1.0 {
            file.number(48, *scale);
        }
        if labels.invisible || labels.layer_off && !layer.is_off() {
            file.group(60, 1);
        }
    }
}

/// The factor that turns `pattern` into `dashes`, if there is one.
fn ratio(dashes: &[f64], pattern: &[f64]) -> Option<f64> {
    if dashes == pattern {
        return Some(1.0);
    }
    let ratio = tidy(dashes.iter().sum::<f64>() / pattern.iter().sum::<f64>());
    let fits = dashes.iter().zip(pattern).all(|(&dash, part)| agree(dash, part * ratio));
    (dashes.len() == pattern.len() && ratio.is_normal() && fits).then_some(ratio)
}
