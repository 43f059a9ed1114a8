//! What a drawing from SVG means and DXF has no group for.
//!
//! It is written as extended data, which other programs keep or ignore: one text for each note,
//! such as `fill #0000ff`. Those on the whole drawing stand on the application's table entry.

use alloc::format;
use alloc::string::String;

use super::color::unpacked;
use super::record::Record;
use crate::bounds::Bounds;
use crate::io::file::{Labels, check_page, is_length};
use crate::io::{Color, Drawing};
use crate::prelude::*;
use crate::region::FillRule;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Notes {
    pub no_stroke: bool,
    pub fill: Option<Color>,
    pub fill_rule: FillRule,
    pub width: Option<f64>,
    pub element: Option<usize>,
    pub clipped: bool,
    /// Whether the curve runs against the entity, which matters to a fill.
    pub reversed: bool,
}

/// Each note of a record as its first word and the rest.
fn notes<'a>(record: &Record<'a>) -> impl Iterator<Item = (&'a str, &'a str)> {
    let texts = record.notes.iter().filter_map(|note| str::from_utf8(note).ok());
    texts.map(|text| text.split_once(' ').unwrap_or((text, "")))
}

pub(super) fn read_shape(record: &Record) -> Notes {
    let mut found = Notes::default();
    for note in notes(record) {
        match note {
            ("stroke", "none") => found.no_stroke = true,
            ("fill", color) => {
                found.fill = u32::from_str_radix(color.trim_matches('#'), 16).ok().map(unpacked)
            }
            ("fill-rule", "evenodd") => found.fill_rule = FillRule::EvenOdd,
            ("width", width) => found.width = width.parse().ok().filter(|&width| is_length(width)),
            ("element", number) => found.element = number.parse().ok(),
            ("clipped", _) => found.clipped = true,
            ("reversed", _) => found.reversed = true,
            _ => {}
        }
    }
    found
}

/// The notes on a shape. It has an `element` if it shares that with others.
pub(super) fn of_shape(labels: &Labels, element: Option<usize>, reversed: bool) -> Vec<String> {
    let style = &labels.style;
    let notes = [
        style.stroke.is_none().then(|| "stroke none".into()),
        style.fill.map(|color| format!("fill {color}")),
        (style.fill_rule == FillRule::EvenOdd).then(|| "fill-rule evenodd".into()),
        style.width.map(|width| format!("width {width:?}")),
        element.map(|number| format!("element {number}")),
        labels.clipped.then(|| "clipped".into()),
        (reversed && style.fill.is_some()).then(|| "reversed".into()),
    ];
    notes.into_iter().flatten().collect()
}

pub(super) fn read_drawing(record: &Record, drawing: &mut Drawing<3>) {
    for note in notes(record) {
        match note {
            ("unit", "assumed") => drawing.unit_is_assumed = drawing.unit.is_some(),
            ("page", corners) => {
                let numbers: Vec<f64> = corners.split(' ').flat_map(str::parse).collect();
                if let [left, bottom, right, top] = numbers[..] {
                    let page = Bounds { min: [left, bottom].into(), max: [right, top].into() };
                    drawing.page = Some(page).filter(|page| check_page(page).is_ok());
                }
            }
            _ => {}
        }
    }
}

pub(super) fn of_drawing<const D: usize>(drawing: &Drawing<D>) -> Vec<String> {
    let page = |Bounds { min, max }: Bounds<f64, 2>| {
        format!("page {:?} {:?} {:?} {:?}", min.x, min.y, max.x, max.y)
    };
    let notes = [drawing.unit_is_assumed.then(|| "unit assumed".into()), drawing.page.map(page)];
    notes.into_iter().flatten().collect()
}
