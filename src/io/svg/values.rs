//! Lengths, angles and transforms, in the syntax of attributes and of CSS.

use alloc::format;
use alloc::string::String;
use core::f64::consts::TAU;

use nalgebra::Matrix2;
use svgtypes::{Length, LengthUnit, Number, NumberListParser};

use crate::io::file::{Affine, Cause, Parsed, cos_sin, quoted};
use crate::prelude::*;

/// CSS has 96 pixels to the inch.
const INCH: f64 = 96.0;
pub(super) const METRES_PER_PIXEL: f64 = 0.0254 / INCH;
const DEFAULT_FONT_SIZE: f64 = 16.0;

/// What relative lengths are relative to.
#[derive(Clone, Copy)]
pub(super) struct Scope {
    /// The size that is 100%, along each axis where it is known.
    pub size: [Option<f64>; 2],
    /// The size that is 1em.
    pub font_size: f64,
    /// The size that is 1rem.
    pub root_font_size: f64,
}

#[derive(Clone, Copy)]
pub(super) enum Axis {
    X,
    Y,
    Diagonal,
}

impl Scope {
    pub fn new(size: [Option<f64>; 2]) -> Self {
        Self { size, font_size: DEFAULT_FONT_SIZE, root_font_size: DEFAULT_FONT_SIZE }
    }

    /// A length that has no direction, and must not be negative.
    pub fn extent(&self, text: &str) -> Parsed<f64> {
        match self.length(text, Axis::Diagonal)? {
            length if length < 0.0 => Err(format!("{} is negative", quoted(text)).into()),
            length => Ok(length.min(f64::MAX)),
        }
    }

    /// A length in user units.
    pub fn length(&self, text: &str, axis: Axis) -> Parsed<f64> {
        let text = text.trim().to_ascii_lowercase();
        for (unit, size) in [("rem", self.root_font_size), ("q", INCH / 101.6)] {
            if let Some(Ok(Number(number))) = text.strip_suffix(unit).map(str::parse) {
                return Ok(number * size);
            }
        }
        let Length { number, unit } = text.parse().map_err(|_| invalid(&text, "a length"))?;
        Ok(match unit {
            LengthUnit::None | LengthUnit::Px => number,
            LengthUnit::In => number * INCH,
            LengthUnit::Cm => number * INCH / 2.54,
            LengthUnit::Mm => number * INCH / 25.4,
            LengthUnit::Pt => number * INCH / 72.0,
            LengthUnit::Pc => number * INCH / 6.0,
            LengthUnit::Em => number * self.font_size,
            LengthUnit::Ex => number * self.font_size / 2.0,
            LengthUnit::Percent if number == 0.0 => 0.0,
            LengthUnit::Percent => {
                let [width, height] = self.size;
                let whole = match axis {
                    Axis::X => width,
                    Axis::Y => height,
                    Axis::Diagonal => width.zip(height).map(|(x, y)| x.hypot(y) / 2.0_f64.sqrt()),
                };
                number
                    * whole.ok_or("it is a percentage, but the document has no size or viewBox")?
                    / 100.0
            }
        })
    }

    /// The scope of an element with the given `font-size`.
    pub fn with_font_size(self, text: &str) -> Parsed<Self> {
        let keywords = [
            ("xx-small", 9.0),
            ("x-small", 10.0),
            ("small", 13.0),
            ("medium", DEFAULT_FONT_SIZE),
            ("large", 18.0),
            ("x-large", 24.0),
            ("xx-large", 32.0),
            ("xxx-large", 48.0),
            ("smaller", self.font_size / 1.2),
            ("larger", self.font_size * 1.2),
        ];
        let font = Self { size: [Some(self.font_size); 2], ..self };
        let font_size = match keywords.iter().find(|(word, _)| text.eq_ignore_ascii_case(word)) {
            Some(&(_, size)) => size,
            None => font.extent(text)?,
        };
        Ok(Self { font_size, ..self })
    }

    /// A list of transform functions.
    pub fn transform(&self, text: &str) -> Parsed<Affine<2>> {
        let (mut map, mut rest) = (Affine::identity(), text.trim());
        while !rest.is_empty() {
            let call =
                rest.split_once(')').and_then(|(call, rest)| Some((call.split_once('(')?, rest)));
            let ((name, arguments), after) = call.ok_or_else(|| invalid(rest, "a transform"))?;
            map = map * self.function(name.trim(), arguments.trim())?;
            rest = after.trim_start_matches(is_separator);
        }
        Ok(map)
    }

    pub fn function(&self, name: &str, text: &str) -> Parsed<Affine<2>> {
        // Plain numbers need no separator, as in `10-5`. Those with units do.
        let plain: Option<Vec<f64>> =
            NumberListParser::from(text).map(|number| number.ok()).take(17).collect();
        let words: Vec<&str> =
            text.split(is_separator).filter(|word| !word.is_empty()).take(17).collect();
        let argument = |index: usize, parse: &dyn Fn(&str) -> Parsed<f64>| match &plain {
            Some(numbers) => Ok(numbers[index]),
            None => parse(words[index]),
        };
        let x = |index| argument(index, &|word| self.length(word, Axis::X));
        let y = |index| argument(index, &|word| self.length(word, Axis::Y));
        let factor = |index| argument(index, &|word| scaled(word, &[("%", 0.01)], "a number"));
        let angle = |index| argument(index, &degrees);
        let slope = |index| angle(index).map(cos_sin).map(|[cos, sin]| sin / cos);
        let skew = |x, y| Affine::linear(Matrix2::new(1.0, x, y, 1.0));
        let count = plain.as_ref().map_or(words.len(), Vec::len);
        Ok(match (name.to_ascii_lowercase().as_str(), count) {
            ("matrix", 6) => Affine {
                linear: Matrix2::new(factor(0)?, factor(2)?, factor(1)?, factor(3)?),
                translation: [factor(4)?, factor(5)?].into(),
            },
            ("translate" | "translatex", 1) => Affine::translation([x(0)?, 0.0]),
            ("translatey", 1) => Affine::translation([0.0, y(0)?]),
            ("translate", 2) | ("translate3d", 3) => Affine::translation([x(0)?, y(1)?]),
            ("translatez", 1) => Affine::identity(),
            ("scale", 1) => Affine::scale([factor(0)?; 2]),
            ("scalex", 1) => Affine::scale([factor(0)?, 1.0]),
            ("scaley", 1) => Affine::scale([1.0, factor(0)?]),
            ("scale", 2) | ("scale3d", 3) => Affine::scale([factor(0)?, factor(1)?]),
            ("rotate" | "rotatez", 1) => Affine::rotation(angle(0)?),
            ("rotate", 3) => about([x(1)?, y(2)?].into(), Affine::rotation(angle(0)?)),
            ("skew" | "skewx", 1) => skew(slope(0)?, 0.0),
            ("skewy", 1) => skew(0.0, slope(0)?),
            ("skew", 2) => skew(slope(0)?, slope(1)?),
            _ => return Err(invalid(&format!("{name}({text})"), "a transform of the plane")),
        })
    }

    /// A `transform-origin`.
    pub fn origin(&self, text: &str) -> Parsed<Vector<2>> {
        let text = text.to_ascii_lowercase();
        let mut words = text.split(is_separator).filter(|word| !word.is_empty());
        let [mut x, mut y] = [(); 2].map(|()| words.next().unwrap_or("center"));
        if matches!(x, "top" | "bottom") || matches!(y, "left" | "right") {
            (x, y) = (y, x);
        }
        let offset = |word, axis| match word {
            "left" | "top" => Ok(0.0),
            "center" => self.length("50%", axis),
            "right" | "bottom" => self.length("100%", axis),
            _ => self.length(word, axis),
        };
        Ok([offset(x, Axis::X)?, offset(y, Axis::Y)?].into())
    }
}

/// `map` with `center` in place of the origin.
pub(super) fn about(center: Vector<2>, map: Affine<2>) -> Affine<2> {
    Affine::translation(center) * map * Affine::translation(-center)
}

pub(super) fn degrees(angle: &str) -> Parsed<f64> {
    scaled(angle, &[("deg", 1.0), ("grad", 0.9), ("rad", 360.0 / TAU), ("turn", 360.0)], "an angle")
}

pub(super) fn is_any(value: &str, keywords: &[&str]) -> bool {
    keywords.iter().any(|keyword| value.eq_ignore_ascii_case(keyword))
}

pub(super) fn is_separator(c: char) -> bool {
    c == ',' || c.is_whitespace()
}

/// A number, times the factor of its unit if it has one.
pub(super) fn scaled(word: &str, units: &[(&str, f64)], expected: &str) -> Parsed<f64> {
    let word = &word.to_ascii_lowercase();
    let unit = units.iter().find_map(|&(unit, factor)| Some((word.strip_suffix(unit)?, factor)));
    let (digits, factor) = unit.unwrap_or((word, 1.0));
    digits.parse().map(|Number(number)| number * factor).map_err(|_| invalid(word, expected))
}

/// The target of a value that starts with `url(…)`, and what follows that.
pub(super) fn url(text: &str) -> Option<(&str, &str)> {
    let (head, rest) = text.split_at_checked(4)?;
    let (target, rest) = rest.split_once(')').filter(|_| head.eq_ignore_ascii_case("url("))?;
    Some((target.trim().trim_matches(['"', '\'']), rest.trim()))
}

/// A part of a URL with each `%XX` resolved.
pub(super) fn percent_decoded(text: &str) -> String {
    let mut parts = text.split('%');
    let mut bytes = Vec::from(parts.next().unwrap_or_default());
    for part in parts {
        match part.split_at_checked(2).map(|(hex, rest)| (u8::from_str_radix(hex, 16), rest)) {
            Some((Ok(byte), rest)) => bytes.extend([byte].into_iter().chain(rest.bytes())),
            _ => bytes.extend([b'%'].into_iter().chain(part.bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into()
}

pub(super) fn invalid(text: &str, expected: &str) -> Cause {
    format!("{} is not {expected}{}", quoted(text), comma_hint(text)).into()
}

/// A note for text that failed to parse, if it has a comma between digits and no decimal point.
pub(super) fn comma_hint(text: &str) -> &'static str {
    let comma = |run: &[u8]| matches!(run, [b'0'..=b'9', b',', b'0'..=b'9']);
    if text.as_bytes().windows(3).any(comma) && !text.contains('.') {
        " (a comma separates numbers in SVG; a decimal comma must be a point)"
    } else {
        ""
    }
}
