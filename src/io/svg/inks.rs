//! The values of paints, colours, opacities and pens.

use alloc::format;

use super::values::{Axis, Scope, degrees, invalid, is_any, is_separator, scaled, url};
use crate::io::Color;
use crate::io::file::Parsed;
use crate::io::file::limits::MAX_DASHES;
use crate::offset::{Cap, Join};
use crate::prelude::*;

#[derive(Clone, Copy)]
pub(super) enum Ink {
    /// That of the property `color`, wherever it is used.
    Current,
    Fixed(Option<Color>),
}

/// A colour, unless it is wholly transparent.
pub(super) fn color(text: &str) -> Parsed<Option<Color>> {
    let lower = text.to_ascii_lowercase();
    // What follows a colour is the same in another colour space.
    let plain = ["icc-color(", "device-"].iter().find_map(|other| lower.split_once(other));
    let plain = plain.map_or(&*lower, |(before, _)| before).trim();
    let found = match plain.strip_suffix(')').and_then(|call| call.split_once('(')) {
        Some((name, arguments)) => color_function(name, arguments),
        // CSS added this name after SVG's list was closed.
        None if plain == "rebeccapurple" => Ok(Some(Color::rgb(0x66, 0x33, 0x99))),
        None => simple_color(plain),
    };
    found.or_else(|_| simple_color(plain)).map_err(|_| invalid(text, "a colour"))
}

/// A colour in the syntax of CSS Color 3.
fn simple_color(text: &str) -> Parsed<Option<Color>> {
    let svgtypes::Color { red, green, blue, alpha } = text.parse()?;
    Ok((alpha > 0).then_some(Color::rgb(red, green, blue)))
}

/// `rgb` or `hsl`, with commas or with the spaces and the slash of CSS Color 4.
fn color_function(name: &str, arguments: &str) -> Parsed<Option<Color>> {
    let words = arguments.split(|c| is_separator(c) || c == '/').filter(|word| !word.is_empty());
    let words = words.map(|word| if word == "none" { "0" } else { word });
    let (channels, opacity) = match Vec::from_iter(words.take(5))[..] {
        [a, b, c] => ([a, b, c], "1"),
        [a, b, c, opacity] => ([a, b, c], opacity),
        _ => return Err("it has not three channels".into()),
    };
    let color = match name {
        "rgb" | "rgba" => {
            let byte = |word: &str| {
                let value = scaled(word, &[("%", 1.0)], "a channel")?;
                let value = if word.ends_with('%') { value * 255.0 / 100.0 } else { value };
                Parsed::Ok(value.round() as u8)
            };
            Some(Color::rgb(byte(channels[0])?, byte(channels[1])?, byte(channels[2])?))
        }
        "hsl" | "hsla" => {
            let percent = |word| scaled(word, &[("%", 1.0)], "a percentage");
            let hue = degrees(channels[0])?;
            simple_color(&format!(
                "hsl({hue},{}%,{}%)",
                percent(channels[1])?,
                percent(channels[2])?
            ))?
        }
        _ => return Err("it is in another colour space".into()),
    };
    Ok(if is_transparent(opacity)? { None } else { color })
}

/// A paint. `server` gives what stands for the gradient or pattern of an id, if there is one.
pub(super) fn ink(text: &str, server: &dyn Fn(&str) -> Option<Ink>) -> Parsed<Ink> {
    let (served, text) = url(text).map_or((None, text), |(target, rest)| {
        (target.strip_prefix('#').and_then(server), if rest.is_empty() { "none" } else { rest })
    });
    Ok(match served {
        Some(ink) => ink,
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

pub(super) fn dash_offset(text: &str, scope: &Scope) -> Parsed<f64> {
    Ok(scope.length(text, Axis::Diagonal)?.clamp(f64::MIN, f64::MAX))
}

pub(super) fn cap(text: &str) -> Parsed<Cap> {
    keyword(text, [("butt", Cap::Butt), ("round", Cap::Round), ("square", Cap::Square)], "a cap")
}

/// Browsers do not know SVG 2's `miter-clip` and `arcs`, and so ignore them.
pub(super) fn join(text: &str) -> Parsed<Join<()>> {
    let joins = [("miter", Join::Miter(())), ("round", Join::Round), ("bevel", Join::Bevel)];
    keyword(text, joins, "miter, round or bevel")
}

fn keyword<X>(text: &str, meanings: [(&str, X); 3], expected: &str) -> Parsed<X> {
    let found = meanings.into_iter().find(|(word, _)| text.eq_ignore_ascii_case(word));
    found.map(|(_, meaning)| meaning).ok_or_else(|| invalid(text, expected))
}

/// A plain number that is no less than `least`.
pub(super) fn number_from(least: f64, text: &str) -> Parsed<f64> {
    let expected = format!("a number from {least}");
    let number = scaled(text, &[], &expected)?;
    if (least..=f64::MAX).contains(&number) { Ok(number) } else { Err(invalid(text, &expected)) }
}

/// Whether a `paint-order` has the stroke before the fill. What it omits follows, the fill first.
pub(super) fn is_stroke_first(text: &str) -> Parsed<bool> {
    let mut words = text.split_whitespace();
    if !is_any(text, &["normal"])
        && !words.clone().all(|word| is_any(word, &["fill", "stroke", "markers"]))
    {
        return Err(invalid(text, "an order of painting"));
    }
    let first = words.find(|word| !is_any(word, &["markers"]));
    Ok(first.is_some_and(|word| is_any(word, &["stroke"])))
}
