//! A line of text as glyph contours.

use std::{error::Error, fs};

use deboor::Curve2;
use ttf_parser::Face;

use crate::font::contours;

type Outcome<X> = Result<X, Box<dyn Error>>;

/// The bytes of a font file, or of DejaVu Sans.
pub fn load(path: Option<&String>) -> Outcome<Vec<u8>> {
    let Some(path) = path else { return Ok(dejavu::sans::regular().to_vec()) };
    Ok(fs::read(path).map_err(|error| format!("cannot read {path}: {error}"))?)
}

pub fn parse(bytes: &[u8]) -> Outcome<Face<'_>> {
    Ok(Face::parse(bytes, 0).map_err(|error| format!("not a font file: {error}"))?)
}

/// The contours of each character of a line, in which a glyph gets a `share` of its usual advance.
pub fn set(face: &Face, text: &str, share: f64) -> Outcome<Vec<Vec<Curve2>>> {
    let (mut glyphs, mut pen) = (Vec::new(), 0.0);
    for character in text.chars() {
        let glyph = face.glyph_index(character).ok_or(format!("the font has no {character:?}"))?;
        glyphs.push(contours(face, glyph, pen)?);
        pen += share * f64::from(face.glyph_hor_advance(glyph).unwrap_or(0));
    }
    Ok(glyphs)
}
