//! The stored forms of styles and labels, which have gained fields since their first release.
//!
//! Where fields have names, as in JSON, the new ones are optional. A binary form may have no names
//! and no end, so nothing can be appended to it. There the fill rule, an enum of two variants in
//! the first form, has a third that holds the new fields. Where those are at their defaults, the
//! bytes are those of the first form.
//!
//! The readable form accepts that variant too: inside a tagged, untagged or flattened type, serde
//! reads binary data through a buffer that calls itself readable.

use alloc::sync::Arc;
use std::collections::HashMap;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::clip::{Clip, ClipPath, check_paths};
use super::painting::Painting;
use super::placement::Placement;
use super::shape::Kind;
use super::units::Units;
use super::{Color, Labels, Layer, Shape, Style, stored};
use crate::curve::Curve;
use crate::offset::{Cap, Join};
use crate::prelude::{Error, Vec, Vector};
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

/// The fields that labels have gained.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Painting")]
struct StoredPainting {
    pen_map: Option<Placement>,
    clips: Vec<StoredClip>,
    masked: bool,
    open: bool,
    /// Whether the pen and the clips belong to another curve.
    detached: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Clip")]
struct StoredClip {
    paths: Paths,
    placement: Placement,
}

/// The paths of a clip are stored once in a drawing, with the first shape that has them.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Paths {
    New(Arc<[ClipPath]>),
    /// An index into the new ones so far.
    Earlier(usize),
}

/// The index of each clip's paths that are stored so far, by their address.
type Written = HashMap<*const ClipPath, usize>;

/// The paths of each clip that is loaded so far.
type Loaded = Vec<Arc<[ClipPath]>>;

impl StoredPainting {
    fn of<const D: usize>(shape: &Shape<D>, written: &mut Written) -> Option<Self> {
        let painting = &shape.labels.painting;
        let clip = |Clip { paths, placement }: &Clip| {
            let next = written.len();
            let index = *written.entry(paths.as_ptr()).or_insert(next);
            let paths =
                if index == next { Paths::New(paths.clone()) } else { Paths::Earlier(index) };
            StoredClip { paths, placement: placement.clone() }
        };
        (*painting != Painting::default()).then(|| Self {
            pen_map: painting.pen_map.clone(),
            clips: painting.clips.iter().map(clip).collect(),
            masked: painting.masked,
            open: painting.open,
            detached: !shape.owns_painting(),
        })
    }

    fn load<const D: usize>(
        self,
        curve: &Curve<f64, D>,
        loaded: &mut Loaded,
    ) -> Result<Painting, Error> {
        let pen_map = self.pen_map.map(Placement::checked).transpose()?;
        if pen_map.as_ref().is_some_and(|map| map.in_plane().translation != Vector::<2>::zeros()) {
            return Err(Error::Degenerate { what: "the transform of a pen has a translation" });
        }
        let clip = |StoredClip { paths, placement }| {
            let index = match paths {
                Paths::New(paths) => {
                    check_paths(&paths)?;
                    loaded.push(paths);
                    loaded.len() - 1
                }
                Paths::Earlier(index) => index,
            };
            let what = "a clip refers to paths that are not stored before it";
            let paths = loaded.get(index).ok_or(Error::Degenerate { what })?.clone();
            Ok(Clip { paths, placement: placement.checked()? })
        };
        let clips = self.clips.into_iter().map(clip).collect::<Result<_, Error>>()?;
        let mut painting =
            Painting { pen_map, clips, masked: self.masked, open: self.open, owner: None };
        if !self.detached {
            painting.attach(curve);
        }
        Ok(painting)
    }
}

/// The place of a new field: an `Option` in the readable form, and `()` in the binary one, which
/// has no room for it.
trait Slot<T>: Default {
    /// Takes the `value`, if there is room.
    fn fill(value: &mut Option<T>) -> Self;
    fn is_vacant(&self) -> bool;
    fn value(self) -> Option<T>;
}

impl<T> Slot<T> for Option<T> {
    fn fill(value: &mut Self) -> Self {
        value.take()
    }

    fn is_vacant(&self) -> bool {
        self.is_none()
    }

    fn value(self) -> Self {
        self
    }
}

impl<T> Slot<T> for () {
    fn fill(_: &mut Option<T>) {}

    fn is_vacant(&self) -> bool {
        true
    }

    fn value(self) -> Option<T> {
        None
    }
}

/// The fill rule, and the new fields that have no slot.
#[derive(Serialize, Deserialize)]
#[serde(rename = "FillRule", rename_all = "lowercase")]
enum Rule {
    NonZero,
    EvenOdd,
    Version2(#[serde(with = "stored::FillRule")] FillRule, Option<Pen>, Option<StoredPainting>),
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Style")]
struct StoredStyle<P: Slot<Pen>> {
    stroke: Option<Color>,
    fill: Option<Color>,
    fill_rule: Rule,
    width: Option<f64>,
    dashes: Vec<f64>,
    line_type: Option<Arc<str>>,
    color_number: Option<u8>,
    #[serde(default, skip_serializing_if = "P::is_vacant")]
    pen: P,
}

impl<P: Slot<Pen>> StoredStyle<P> {
    fn new(style: &Style, painting: Option<StoredPainting>) -> Self {
        let mut left = Some(Pen::of(style)).filter(|pen| *pen != Pen::default());
        let pen = P::fill(&mut left);
        let fill_rule = match style.fill_rule {
            rule if left.is_some() || painting.is_some() => Rule::Version2(rule, left, painting),
            FillRule::NonZero => Rule::NonZero,
            FillRule::EvenOdd => Rule::EvenOdd,
        };
        let Style { stroke, fill, width, dashes, line_type, color_number, .. } = style.clone();
        Self { stroke, fill, fill_rule, width, dashes, line_type, color_number, pen }
    }

    fn load(self) -> Result<(Style, Option<StoredPainting>), Error> {
        let Self { stroke, fill, fill_rule, width, dashes, line_type, color_number, pen } = self;
        let (fill_rule, packed, painting) = match fill_rule {
            Rule::NonZero => (FillRule::NonZero, None, None),
            Rule::EvenOdd => (FillRule::EvenOdd, None, None),
            Rule::Version2(rule, pen, painting) => (rule, pen, painting),
        };
        let plain = Style::default();
        let style =
            Style { stroke, fill, fill_rule, width, dashes, line_type, color_number, ..plain };
        Ok((pen.value().or(packed).unwrap_or_default().given_to(style)?, painting))
    }
}

impl Serialize for Style {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match serializer.is_human_readable() {
            true => StoredStyle::<Option<Pen>>::new(self, None).serialize(serializer),
            false => StoredStyle::<()>::new(self, None).serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for Style {
    fn deserialize<S: Deserializer<'de>>(source: S) -> Result<Self, S::Error> {
        let loaded = match source.is_human_readable() {
            true => StoredStyle::<Option<Pen>>::deserialize(source)?.load(),
            false => StoredStyle::<()>::deserialize(source)?.load(),
        };
        loaded.map(|(style, _)| style).map_err(de::Error::custom)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Labels")]
struct StoredLabels<P: Slot<Pen>, Q: Slot<StoredPainting>> {
    #[serde(deserialize_with = "stored::kind")]
    kind: Option<Kind>,
    layer: Option<Arc<Layer>>,
    id: Option<Arc<str>>,
    style: StoredStyle<P>,
    element: Option<usize>,
    units: Option<Units>,
    invisible: bool,
    layer_off: bool,
    clipped: bool,
    paper_space: bool,
    #[serde(default, skip_serializing_if = "Q::is_vacant")]
    painting: Q,
}

/// The curve `C` is borrowed for storing.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Shape")]
#[serde(bound(deserialize = "C: Deserialize<'de>, StoredLabels<P, Q>: Deserialize<'de>"))]
struct StoredShape<C, P: Slot<Pen>, Q: Slot<StoredPainting>> {
    curve: C,
    labels: StoredLabels<P, Q>,
}

type Named<C> = StoredShape<C, Option<Pen>, Option<StoredPainting>>;
type Packed<C> = StoredShape<C, (), ()>;

impl<'a, const D: usize, P: Slot<Pen>, Q: Slot<StoredPainting>>
    StoredShape<&'a Curve<f64, D>, P, Q>
{
    fn new(shape: &'a Shape<D>, written: &mut Written) -> Self {
        let mut left = StoredPainting::of(shape, written);
        let (painting, own) = (Q::fill(&mut left), &shape.labels);
        let labels = StoredLabels {
            kind: own.kind,
            layer: own.layer.clone(),
            id: own.id.clone(),
            style: StoredStyle::new(&own.style, left),
            element: own.element,
            units: own.units,
            invisible: own.invisible,
            layer_off: own.layer_off,
            clipped: own.clipped,
            paper_space: own.paper_space,
            painting,
        };
        Self { curve: &shape.curve, labels }
    }
}

impl<const D: usize, P: Slot<Pen>, Q: Slot<StoredPainting>> StoredShape<Curve<f64, D>, P, Q> {
    fn load(self, loaded: &mut Loaded) -> Result<Shape<D>, Error> {
        let Self { curve, labels: stored } = self;
        let (style, packed) = stored.style.load()?;
        let painting = stored.painting.value().or(packed).map(|it| it.load(&curve, loaded));
        let labels = Labels {
            kind: stored.kind,
            layer: stored.layer,
            id: stored.id,
            style: style.into(),
            element: stored.element,
            units: stored.units,
            invisible: stored.invisible,
            layer_off: stored.layer_off,
            clipped: stored.clipped,
            paper_space: stored.paper_space,
            painting: painting.transpose()?.unwrap_or_default(),
        };
        Ok(Shape { curve, labels })
    }

    fn load_all(shapes: Vec<Self>) -> Result<Vec<Shape<D>>, Error> {
        let mut loaded = Loaded::new();
        shapes.into_iter().map(|shape| shape.load(&mut loaded)).collect()
    }
}

impl<const D: usize> Serialize for Shape<D> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match serializer.is_human_readable() {
            true => Named::new(self, &mut Written::new()).serialize(serializer),
            false => Packed::new(self, &mut Written::new()).serialize(serializer),
        }
    }
}

impl<'de, const D: usize> Deserialize<'de> for Shape<D> {
    fn deserialize<S: Deserializer<'de>>(source: S) -> Result<Self, S::Error> {
        let shape = match source.is_human_readable() {
            true => Named::<Curve<f64, D>>::deserialize(source)?.load(&mut Loaded::new()),
            false => Packed::<Curve<f64, D>>::deserialize(source)?.load(&mut Loaded::new()),
        };
        shape.map_err(de::Error::custom)
    }
}

/// The shapes of a drawing, which share their clips.
pub(super) mod shapes {
    use super::*;

    pub fn serialize<S: Serializer, const D: usize>(
        shapes: &[Shape<D>],
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        let (shapes, mut written) = (shapes.iter(), Written::new());
        match serializer.is_human_readable() {
            true => serializer.collect_seq(shapes.map(|shape| Named::new(shape, &mut written))),
            false => serializer.collect_seq(shapes.map(|shape| Packed::new(shape, &mut written))),
        }
    }

    pub fn deserialize<'de, S: Deserializer<'de>, const D: usize>(
        source: S,
    ) -> Result<Vec<Shape<D>>, S::Error> {
        let shapes = match source.is_human_readable() {
            true => Named::<Curve<f64, D>>::load_all(Vec::deserialize(source)?),
            false => Packed::<Curve<f64, D>>::load_all(Vec::deserialize(source)?),
        };
        shapes.map_err(de::Error::custom)
    }
}
