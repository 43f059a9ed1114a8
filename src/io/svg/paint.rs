//! The fill and the stroke of an element, as it inherits them.

use alloc::format;
use alloc::sync::Arc;

use super::element::Element;
use super::properties::is_any;
use super::tree::Tree;
use super::values::{Scope, invalid, is_separator, scaled, url};
use crate::io::file::limits::MAX_DASHES;
use crate::io::file::{Affine, Parsed, magnification};
use crate::io::{Color, Style};
use crate::prelude::*;
use crate::region::FillRule;

/// The attribute in which the name of a DXF line type is kept.
pub(super) const LINE_TYPE: &str = "data-line-type";

#[derive(Clone, Copy)]
pub(super) enum Ink {
    /// That of the property `color`, wherever it is used.
    Current,
    Fixed(Option<Color>),
}

#[derive(Clone)]
pub(super) struct Paint {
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
}

impl Paint {
    pub fn initial() -> Self {
        let (transparent, faded, fill_rule, dashes) = Default::default();
        let color = Some(Color::BLACK);
        let inks = [color, None].map(Ink::Fixed);
        Self { inks, transparent, faded, color, fill_rule, width: 1.0, dashes }
    }

    /// Takes over what `element` sets.
    pub fn enter<'a>(&mut self, element: &Element, scope: &Scope, tree: &'a Tree<'a>) {
        fn set<X>(value: &mut X, text: Option<&str>, parse: impl Fn(&str) -> Parsed<X>) {
            if let Some(Ok(parsed)) = text.map(parse) {
                *value = parsed;
            }
        }
        let own = |name, initial| element.inherited(name, initial);
        let ink = |text: &str| ink(text, &|id| tree.server_color(id));
        set(&mut self.inks[0], own("fill", "black"), ink);
        set(&mut self.inks[1], own("stroke", "none"), ink);
        set(&mut self.transparent[0], own("fill-opacity", "1"), is_transparent);
        set(&mut self.transparent[1], own("stroke-opacity", "1"), is_transparent);
        set(&mut self.color, own("color", "black"), color);
        set(&mut self.width, own("stroke-width", "1"), |text| scope.extent(text));
        set(&mut self.dashes, own("stroke-dasharray", "none"), |text| {
            Ok(dashes(text, scope)?.into())
        });
        set(&mut self.fill_rule, own("fill-rule", "nonzero"), |text| {
            Ok(if is_any(text, &["evenodd"]) { FillRule::EvenOdd } else { FillRule::NonZero })
        });
        self.faded |= matches!(element.property("opacity").map(is_transparent), Some(Ok(true)));
    }

    /// The style of a shape `element` that `map` places.
    pub fn style(&self, element: &Element, map: &Affine<2>) -> Arc<Style> {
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
            return plain.into();
        }
        let (width, dashes) = (Some(self.width), self.dashes.to_vec());
        Arc::new(Style { stroke, width, dashes, ..plain }).scaled(magnification(&map.linear))
    }
}

/// A colour, unless it is wholly transparent.
pub(super) fn color(text: &str) -> Parsed<Option<Color>> {
    let lower = text.to_ascii_lowercase();
    // What follows a colour is the same in another colour space.
    let plain = ["icc-color(", "device-"].iter().find_map(|other| lower.split_once(other));
    let plain = plain.map_or(&*lower, |(before, _)| before).trim();
    let svgtypes::Color { red, green, blue, alpha } =
        plain.parse().map_err(|_| invalid(text, "a colour"))?;
    Ok((alpha > 0).then_some(Color::rgb(red, green, blue)))
}

/// A paint. `server` gives the colour that stands for the gradient or pattern of an id.
pub(super) fn ink(text: &str, server: &dyn Fn(&str) -> Option<Color>) -> Parsed<Ink> {
    let (served, text) = url(text).map_or((None, text), |(target, rest)| {
        (target.strip_prefix('#').and_then(server), if rest.is_empty() { "none" } else { rest })
    });
    Ok(match text {
        _ if served.is_some() => Ink::Fixed(served),
        _ if is_any(text, &["none", "context-fill", "context-stroke"]) => Ink::Fixed(None),
        _ if is_any(text, &["currentColor"]) => Ink::Current,
        _ => Ink::Fixed(color(text)?),
    })
}

pub(super) fn is_transparent(opacity: &str) -> Parsed<bool> {
    Ok(scaled(opacity, &[("%", 0.01)], "an opacity")? <= 0.0)
}

/// An even number of dashes and gaps, or none for a solid line.
pub(super) fn dashes(text: &str, scope: &Scope) -> Parsed<Vec<f64>> {
    let words =
        text.split(is_separator).filter(|word| !(word.is_empty() || is_any(word, &["none"])));
    let lengths = words.take(MAX_DASHES + 1).map(|word| scope.extent(word));
    let lengths = lengths.collect::<Parsed<Vec<f64>>>()?;
    match lengths.repeat(1 + lengths.len() % 2) {
        dashes if dashes.len() > MAX_DASHES => {
            Err(format!("there are more than {MAX_DASHES} dashes and gaps").into())
        }
        dashes if dashes.iter().skip(1).step_by(2).all(|&gap| gap == 0.0) => Ok(Vec::new()),
        dashes => Ok(dashes),
    }
}
