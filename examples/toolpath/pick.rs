//! What of a drawing is to be cut.

use std::collections::BTreeSet;

use deboor::Result;
use deboor::io::{Color, Drawing, Shape, svg};

use crate::drawing::Outcome;

/// The shapes that are parallel to the sheet.
pub fn level(model: &Drawing<3>, tolerance: f64) -> Result<Drawing<2>> {
    model.filter(|shape| is_level(shape, tolerance)).to_plane(tolerance)
}

pub fn is_level(shape: &Shape<3>, tolerance: f64) -> bool {
    shape.curve.bounds().size().z <= tolerance
}

/// The shapes on the layers that are named in any letter case, or all if none is.
pub fn on_layers(model: &Drawing<3>, names: &[String]) -> Outcome<Drawing<3>> {
    let is_on = |shape: &Shape<3>, name: &String| {
        shape.layer().is_some_and(|layer| folded(layer).eq(folded(name)))
    };
    for name in names {
        if !visible(model).any(|shape| is_on(shape, name)) {
            let layers = visible(model).filter_map(Shape::layer).map(|layer| format!("{layer:?}"));
            let layers = list(layers);
            return Err(
                format!("nothing is visible on the layer {name:?}; layers: {layers}").into()
            );
        }
    }
    Ok(model.filter(|shape| names.is_empty() || names.iter().any(|name| is_on(shape, name))))
}

/// A name in capitals, as the DXF reader compares them: a letter changes only if it has a capital
/// of its own, which the final `ς` shares with `σ`.
fn folded(name: &str) -> impl Iterator<Item = char> {
    name.chars().map(|letter| {
        let letter = if letter == 'ς' { 'σ' } else { letter };
        let capital = letter.to_uppercase().next();
        capital.filter(|capital| capital.to_lowercase().eq([letter])).unwrap_or(letter)
    })
}

/// The shapes that are stroked or filled in one of the colours, or all if there are none.
pub fn in_colors(model: &Drawing<3>, colors: &[Color]) -> Drawing<3> {
    model.filter(|shape| colors.is_empty() || colors_of(shape).any(|color| colors.contains(&color)))
}

/// The colours that are named, each of which the drawing must have.
pub fn colors(model: &Drawing<3>, names: &[String]) -> Outcome<Vec<Color>> {
    let mut colors = Vec::new();
    for name in names {
        let wanted = numbered(model, name).or_else(|| css_color(name));
        match visible(model).flat_map(colors_of).find(|&color| Some(color) == wanted) {
            Some(color) => colors.push(color),
            None => {
                let known = list(visible(model).flat_map(labels));
                return Err(
                    format!("nothing is visible in the colour {name:?}; colours: {known}").into()
                );
            }
        }
    }
    Ok(colors)
}

fn visible(model: &Drawing<3>) -> impl Iterator<Item = &Shape<3>> {
    model.shapes.iter().filter(|shape| shape.is_visible())
}

fn colors_of(shape: &Shape<3>) -> impl Iterator<Item = Color> {
    shape.style().stroke.into_iter().chain(shape.style().fill)
}

/// The colours of a shape as a user may name them.
fn labels(shape: &Shape<3>) -> impl Iterator<Item = String> {
    colors_of(shape).map(|color| match shape.style().color_number {
        Some(number) => format!("{color} (number {number})"),
        None => color.to_string(),
    })
}

/// The colour that has this number of DXF. What states no colour is black, which is 7.
fn numbered(model: &Drawing<3>, name: &str) -> Option<Color> {
    // Six digits are hexadecimal, even with zeros in front.
    let number = name.parse::<u8>().ok().filter(|_| name.len() <= 3)?;
    let shape = model.shapes.iter().find(|shape| shape.style().color_number == Some(number));
    shape.and_then(|shape| colors_of(shape).next()).or((number == 7).then_some(Color::BLACK))
}

/// Any colour of CSS, as the SVG reader takes it. A shell would take a bare `#` for a comment, so
/// six digits need none.
fn css_color(name: &str) -> Option<Color> {
    let is_hex = name.len() == 6 && name.bytes().all(|byte| byte.is_ascii_hexdigit());
    let mark = if is_hex { "#" } else { "" };
    let page = format!(r#"<svg><path d="M0 0H1" stroke="{mark}{name}"/></svg>"#);
    svg::read(page.as_bytes()).ok()?.shapes.first()?.style().stroke
}

fn list(names: impl Iterator<Item = String>) -> String {
    let names = Vec::from_iter(BTreeSet::from_iter(names));
    if names.is_empty() { "none".into() } else { names.join(", ") }
}
