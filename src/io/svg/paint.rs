//! The fill and the stroke of an element, as it inherits them.

use alloc::sync::Arc;

use super::element::Element;
use super::inks::{self, Ink, color, dashes, ink, is_transparent};
use super::tree::Tree;
use super::values::{Scope, is_any};
use crate::arcs::outline::Outline;
use crate::io::file::{MITER_LIMIT, Parsed};
use crate::io::{Color, Style};
use crate::offset::{Cap, Join};
use crate::region::FillRule;

/// The length of a path is measured to this share of its size, for `pathLength`.
const LENGTH_ACCURACY: f64 = 1e-12;

/// The attribute in which the name of a DXF line type is kept.
pub(super) const LINE_TYPE: &str = "data-line-type";

#[derive(Clone)]
pub(super) struct Presentation {
    /// The fill and the stroke.
    inks: [Ink; 2],
    /// Whether each of them has no opacity.
    transparent: [bool; 2],
    /// Whether the element, or a group around it, has none.
    faded: bool,
    color: Option<Color>,
    fill_rule: FillRule,
    width: f64,
    dashes: Arc<[f64]>,
    dash_offset: f64,
    cap: Option<Cap>,
    /// It is inherited apart from the limit of its mitre.
    join: Join<()>,
    miter_limit: f64,
    stroke_first: bool,
}

impl Presentation {
    pub fn initial() -> Self {
        Self {
            inks: [Some(Color::BLACK), None].map(Ink::Fixed),
            transparent: [false; 2],
            faded: false,
            color: Some(Color::BLACK),
            fill_rule: FillRule::NonZero,
            width: 1.0,
            dashes: Arc::default(),
            dash_offset: 0.0,
            cap: None,
            join: Join::Miter(()),
            miter_limit: MITER_LIMIT,
            stroke_first: false,
        }
    }

    /// Takes over what `element` sets.
    pub fn enter<'a>(&mut self, element: &Element, scope: &Scope, tree: &'a Tree<'a>) {
        fn set<X>(value: &mut X, text: Option<&str>, parse: impl Fn(&str) -> Parsed<X>) {
            if let Some(Ok(parsed)) = text.map(parse) {
                *value = parsed;
            }
        }
        let own = |name, initial| element.inherited(name, initial);
        let ink = |text: &str| ink(text, &|id| tree.server_ink(id));
        set(&mut self.inks[0], own("fill", "black"), ink);
        set(&mut self.inks[1], own("stroke", "none"), ink);
        set(&mut self.transparent[0], own("fill-opacity", "1"), is_transparent);
        set(&mut self.transparent[1], own("stroke-opacity", "1"), is_transparent);
        set(&mut self.color, own("color", "black"), color);
        set(&mut self.width, own("stroke-width", "1"), |text| scope.extent(text));
        set(&mut self.dashes, own("stroke-dasharray", "none"), |text| {
            Ok(dashes(text, scope)?.into())
        });
        set(&mut self.dash_offset, own("stroke-dashoffset", "0"), |text| {
            inks::dash_offset(text, scope)
        });
        set(&mut self.cap, own("stroke-linecap", "butt"), |text| inks::cap(text).map(Some));
        set(&mut self.join, own("stroke-linejoin", "miter"), inks::join);
        set(&mut self.miter_limit, own("stroke-miterlimit", "4"), |text| {
            inks::number_from(1.0, text)
        });
        set(&mut self.stroke_first, own("paint-order", "normal"), inks::is_stroke_first);
        set(&mut self.fill_rule, own("fill-rule", "nonzero"), |text| {
            Ok(if is_any(text, &["evenodd"]) { FillRule::EvenOdd } else { FillRule::NonZero })
        });
        self.faded |= matches!(element.property("opacity").map(is_transparent), Some(Ok(true)));
    }

    /// The style of a shape `element` with these `outlines`, in its own coordinates.
    pub fn style(&self, element: &Element, outlines: &[Outline]) -> Style {
        let [fill, stroke] = [0, 1].map(|index| match self.inks[index] {
            _ if self.faded || self.transparent[index] => None,
            Ink::Current => self.color,
            Ink::Fixed(color) => color,
        });
        // A line has no inside.
        let (fill, fill_rule) = (fill.filter(|_| element.name != "line"), self.fill_rule);
        let line_type = element.attribute(LINE_TYPE).map(Arc::from);
        let plain = Style { stroke: None, fill, fill_rule, line_type, ..Style::default() };
        if stroke.is_none() {
            return plain;
        }
        let unit = if self.dashes.is_empty() { 0.0 } else { dash_unit(element, outlines) };
        let measured = |length: f64| (length * unit).clamp(f64::MIN, f64::MAX);
        let mut style = Style {
            stroke,
            width: Some(self.width),
            dashes: self.dashes.iter().copied().map(measured).collect(),
            dash_offset: measured(self.dash_offset),
            cap: self.cap,
            join: match self.join {
                Join::Miter(()) => Join::Miter(self.miter_limit),
                Join::Round => Join::Round,
                Join::Bevel => Join::Bevel,
            },
            stroke_first: self.stroke_first,
            ..plain
        };
        // SVG's default is butt even for dots.
        if self.cap.is_none() && style.drawn_cap() != Cap::Butt {
            style.cap = Some(Cap::Butt);
        }
        style
    }
}

/// The length that is 1 in a pattern of dashes. `pathLength` says how many such the path has.
fn dash_unit(element: &Element, outlines: &[Outline]) -> f64 {
    let stated = element.attribute("pathLength").map(|text| inks::number_from(0.0, text));
    let Some(Ok(stated)) = stated else { return 1.0 };
    let length = |outline: &Outline| {
        let curve = outline.to_curve().ok()?;
        curve.length(LENGTH_ACCURACY * curve.control_bounds().size().max()).ok()
    };
    match outlines.iter().filter_map(length).sum::<f64>() {
        length if length > 0.0 => (length / stated.abs()).min(f64::MAX),
        _ => 1.0,
    }
}
