//! The stored forms of styles and labels, which have gained fields since their first release.
//!
//! Where fields have names, as in JSON, the new ones are optional. A binary form may have no names
//! and no end, so nothing can be appended to it. There the fill rule, an enum of two variants in
//! the first form, has a third that holds the new fields. Where those are at their defaults, the
//! bytes are those of the first form.

use alloc::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::painting::Painting;
use super::shape::Kind;
use super::units::Units;
use super::{Color, Labels, Layer, Style, stored};
use crate::offset::{Cap, Join};
use crate::prelude::{Error, Vec};
use crate::region::FillRule;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum StoredCap {
    Butt,
    Round,
    Square,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Join", rename_all = "lowercase")]
enum StoredJoin {
    Round,
    Miter(f64),
    Bevel,
}

/// The fields that a style has gained.
#[derive(PartialEq, Serialize, Deserialize)]
struct Pen {
    cap: Option<StoredCap>,
    #[serde(with = "StoredJoin")]
    join: Join,
    dash_offset: f64,
    stroke_first: bool,
}

impl Pen {
    fn of(style: &Style) -> Self {
        let cap = style.cap.map(|cap| match cap {
            Cap::Butt => StoredCap::Butt,
            Cap::Round => StoredCap::Round,
            Cap::Square => StoredCap::Square,
        });
        let Style { join, dash_offset, stroke_first, .. } = *style;
        Self { cap, join, dash_offset, stroke_first }
    }

    fn is_default(&self) -> bool {
        *self == Self::default()
    }

    fn given_to(self, style: Style) -> Result<Style, Error> {
        let cap = self.cap.map(|cap| match cap {
            StoredCap::Butt => Cap::Butt,
            StoredCap::Round => Cap::Round,
            StoredCap::Square => Cap::Square,
        });
        let Self { join, dash_offset, stroke_first, .. } = self;
        let style = Style { cap, join, dash_offset, stroke_first, ..style };
        style.check_numbers().map(|()| style)
    }
}

impl Default for Pen {
    fn default() -> Self {
        Self::of(&Style::default())
    }
}

/// The readable form of a style.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Style")]
struct NamedStyle {
    stroke: Option<Color>,
    fill: Option<Color>,
    #[serde(with = "stored::FillRule")]
    fill_rule: FillRule,
    width: Option<f64>,
    dashes: Vec<f64>,
    line_type: Option<Arc<str>>,
    color_number: Option<u8>,
    #[serde(default, skip_serializing_if = "Pen::is_default")]
    pen: Pen,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "FillRule", rename_all = "lowercase")]
enum RuleAnd<X> {
    NonZero,
    EvenOdd,
    Version2(#[serde(with = "stored::FillRule")] FillRule, Pen, X),
}

/// The binary form of a style, and of the new fields `X` of whatever holds it.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Style")]
struct PackedStyle<X> {
    stroke: Option<Color>,
    fill: Option<Color>,
    fill_rule: RuleAnd<X>,
    width: Option<f64>,
    dashes: Vec<f64>,
    line_type: Option<Arc<str>>,
    color_number: Option<u8>,
}

impl<X: Default + PartialEq> PackedStyle<X> {
    fn new(style: &Style, more: X) -> Self {
        let pen = Pen::of(style);
        let fill_rule = match style.fill_rule {
            rule if !pen.is_default() || more != X::default() => RuleAnd::Version2(rule, pen, more),
            FillRule::NonZero => RuleAnd::NonZero,
            FillRule::EvenOdd => RuleAnd::EvenOdd,
        };
        let Style { stroke, fill, width, dashes, line_type, color_number, .. } = style.clone();
        Self { stroke, fill, fill_rule, width, dashes, line_type, color_number }
    }

    fn unpacked(self) -> Result<(Style, X), Error> {
        let Self { stroke, fill, fill_rule, width, dashes, line_type, color_number } = self;
        let (fill_rule, pen, more) = match fill_rule {
            RuleAnd::NonZero => (FillRule::NonZero, Pen::default(), X::default()),
            RuleAnd::EvenOdd => (FillRule::EvenOdd, Pen::default(), X::default()),
            RuleAnd::Version2(rule, pen, more) => (rule, pen, more),
        };
        let plain = Style::default();
        let style =
            Style { stroke, fill, fill_rule, width, dashes, line_type, color_number, ..plain };
        Ok((pen.given_to(style)?, more))
    }
}

impl Serialize for Style {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if !serializer.is_human_readable() {
            return PackedStyle::new(self, ()).serialize(serializer);
        }
        let Self { stroke, fill, fill_rule, width, dashes, line_type, color_number, .. } =
            self.clone();
        let pen = Pen::of(self);
        NamedStyle { stroke, fill, fill_rule, width, dashes, line_type, color_number, pen }
            .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Style {
    fn deserialize<S: Deserializer<'de>>(source: S) -> Result<Self, S::Error> {
        if !source.is_human_readable() {
            let (style, ()) =
                PackedStyle::deserialize(source)?.unpacked().map_err(de::Error::custom)?;
            return Ok(style);
        }
        let NamedStyle { stroke, fill, fill_rule, width, dashes, line_type, color_number, pen } =
            NamedStyle::deserialize(source)?;
        let plain = Self::default();
        let style =
            Self { stroke, fill, fill_rule, width, dashes, line_type, color_number, ..plain };
        pen.given_to(style).map_err(de::Error::custom)
    }
}

/// The readable form of labels.
#[derive(Serialize, Deserialize)]
#[serde(remote = "Labels", rename = "Labels")]
struct NamedLabels {
    #[serde(deserialize_with = "stored::kind")]
    kind: Option<Kind>,
    layer: Option<Arc<Layer>>,
    id: Option<Arc<str>>,
    style: Arc<Style>,
    element: Option<usize>,
    units: Option<Units>,
    invisible: bool,
    layer_off: bool,
    clipped: bool,
    paper_space: bool,
    #[serde(default, skip_serializing_if = "is_plain")]
    painting: Painting,
}

fn is_plain(painting: &Painting) -> bool {
    *painting == Painting::default()
}

/// The binary form of labels.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Labels")]
struct PackedLabels {
    #[serde(deserialize_with = "stored::kind")]
    kind: Option<Kind>,
    layer: Option<Arc<Layer>>,
    id: Option<Arc<str>>,
    style: PackedStyle<Painting>,
    element: Option<usize>,
    units: Option<Units>,
    invisible: bool,
    layer_off: bool,
    clipped: bool,
    paper_space: bool,
}

impl PackedLabels {
    fn new(labels: &Labels) -> Self {
        let Labels { kind, element, units, invisible, layer_off, clipped, paper_space, .. } =
            *labels;
        let (layer, id) = (labels.layer.clone(), labels.id.clone());
        let style = PackedStyle::new(&labels.style, labels.painting.clone());
        Self { kind, layer, id, style, element, units, invisible, layer_off, clipped, paper_space }
    }

    fn unpacked(self) -> Result<Labels, Error> {
        let (style, painting) = self.style.unpacked()?;
        Ok(Labels {
            kind: self.kind,
            layer: self.layer,
            id: self.id,
            style: style.into(),
            element: self.element,
            units: self.units,
            invisible: self.invisible,
            layer_off: self.layer_off,
            clipped: self.clipped,
            paper_space: self.paper_space,
            painting,
        })
    }
}

impl Serialize for Labels {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match serializer.is_human_readable() {
            true => NamedLabels::serialize(self, serializer),
            false => PackedLabels::new(self).serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for Labels {
    fn deserialize<S: Deserializer<'de>>(source: S) -> Result<Self, S::Error> {
        let labels = match source.is_human_readable() {
            true => NamedLabels::deserialize(source)?,
            false => PackedLabels::deserialize(source)?.unpacked().map_err(de::Error::custom)?,
        };
        labels.painting.check().map_err(de::Error::custom)?;
        Ok(labels)
    }
}
