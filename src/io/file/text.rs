//! What a file's first bytes tell: its format and its Unicode encoding.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use core::str::Utf8Chunk;

use encoding_rs::{UTF_16BE, UTF_16LE};

use super::limits::MAX_FILE;
use super::malformed;
use crate::limits::check_limit;
use crate::prelude::*;

pub(crate) const BINARY_DXF: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";

/// The first bytes of formats that people mistake for ours.
const SIGNATURES: &[(&[u8], &str)] = &[
    (b"\x1f\x8b", "compressed with gzip; unpack it first"),
    (b"PK\x03\x04", "a zip archive; unpack it first"),
    (b"AC10", "a DWG drawing; export it as DXF first"),
    (b"%PDF", "a PDF document"),
    (b"%!PS", "a PostScript document"),
    (b"\x89PNG", "a PNG image"),
    (b"\xff\xd8\xff", "a JPEG image"),
    (b"version https://git-lfs", "a Git LFS pointer; fetch the file first"),
    (b"<", "XML or HTML"),
    (BINARY_DXF, "a DXF drawing"),
    (b"AutoCAD Binary DXF\n", "binary DXF that a conversion of line ends has damaged"),
    (b"AutoCAD DXB", "a DXB plot file"),
    (b"0\n", "a DXF drawing"),
    (b"0\r", "a DXF drawing"),
    (b"999", "a DXF drawing"),
];

pub(crate) fn check_size(bytes: &[u8]) -> Result<()> {
    check_limit("size of the file in bytes", bytes.len(), MAX_FILE)
}

/// The error for a file that does not start as the `expected` format does.
pub(crate) fn other_format(bytes: &[u8], expected: &str) -> Error {
    let bytes = bytes.trim_ascii_start();
    let known = SIGNATURES.iter().find(|(signature, _)| bytes.starts_with(signature));
    let cause = match known {
        Some((_, name)) if *name != format!("a {expected} drawing") => {
            format!("the file is not {expected}: it is {name}")
        }
        _ if bytes.is_empty() => String::from("the file is empty"),
        _ => format!("the file is not {expected}, or is truncated at its start"),
    };
    malformed(None, cause)
}

/// The text without a byte-order mark or padding at its end, and in UTF-8 if it was in UTF-16 or
/// UTF-32. Both formats start with ASCII, whose zero bytes give those away even without a mark.
pub(crate) fn narrowed(bytes: &[u8]) -> Cow<'_, [u8]> {
    let utf32 = |unit: fn([u8; 4]) -> u32| -> String {
        let character = |&bytes| char::from_u32(unit(bytes)).unwrap_or(char::REPLACEMENT_CHARACTER);
        bytes.as_chunks().0.iter().map(character).collect()
    };
    let wide = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=0x7f, 0, 0, 0, ..] => utf32(u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0x7f, ..] => utf32(u32::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => UTF_16LE.decode(bytes).0.into_owned(),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => UTF_16BE.decode(bytes).0.into_owned(),
        _ => return Cow::Borrowed(trimmed(bytes)),
    };
    Cow::Owned(trimmed(wide.as_bytes()).into())
}

/// Whether a text has a byte-order mark, or the zero bytes of UTF-16 or UTF-32.
#[cfg(feature = "dxf")]
pub(crate) fn is_marked_unicode(bytes: &[u8]) -> bool {
    matches!(
        bytes,
        [0xef, 0xbb, 0xbf, ..] | [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0, ..] | [_, 0, ..]
    )
}

/// Whether a text is UTF-8 but for a few bytes. In a code page, few runs of bytes are valid UTF-8.
pub(crate) fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let balance = |chunk: Utf8Chunk| {
        let sequences = chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
        sequences as isize - chunk.invalid().len() as isize
    };
    str::from_utf8(bytes).is_ok() || bytes.utf8_chunks().map(balance).sum::<isize>() >= 0
}

fn trimmed(mut bytes: &[u8]) -> &[u8] {
    while let [0xef, 0xbb, 0xbf, rest @ ..] = bytes {
        bytes = rest;
    }
    // DOS ends a text with the byte 0x1a.
    while let [rest @ .., 0 | 0x1a | b'\t' | b'\n' | b'\r' | b' '] = bytes {
        bytes = rest;
    }
    bytes
}
