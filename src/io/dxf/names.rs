//! Names of layers and blocks: their code pages and escapes.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;

use encoding_rs::Encoding;

use crate::prelude::*;

/// How a file encodes its names.
pub(super) struct Decoder {
    /// Whether to try UTF-8 first: from 2007 on, and in older files that hold nothing else.
    pub unicode: bool,
    pub code_page: &'static Encoding,
}

impl Decoder {
    pub fn decode(&self, bytes: &[u8]) -> String {
        let text = match str::from_utf8(bytes) {
            Ok(text) if self.unicode => Cow::Borrowed(text),
            _ => self.code_page.decode_without_bom_handling(bytes).0,
        };
        if text.contains('\\') { unescaped(&text) } else { text.into_owned() }
    }
}

/// The encoding that `$DWGCODEPAGE` names, as `ANSI_1251` or `DOS932` do. The default is Western.
pub(super) fn code_page(name: &[u8]) -> &'static Encoding {
    let label = String::from_utf8_lossy(name).to_ascii_lowercase();
    let number = label.trim_start_matches(|c: char| !c.is_ascii_digit());
    match number {
        "866" => encoding_rs::IBM866,
        "932" => encoding_rs::SHIFT_JIS,
        "936" => encoding_rs::GBK,
        "949" | "5601" => encoding_rs::EUC_KR,
        "950" => encoding_rs::BIG5,
        _ => Encoding::for_label(format!("windows-{number}").as_bytes())
            .or(Encoding::for_label_no_replacement(name))
            .filter(|encoding| encoding.is_ascii_compatible())
            .unwrap_or(encoding_rs::WINDOWS_1252),
    }
}

/// Resolves `\U+XXXX`, a unit of UTF-16, and `\M+nXXXX`, two bytes of an Asian code page.
fn unescaped(mut text: &str) -> String {
    let hex = |digits: Option<&str>| {
        let digits = digits.filter(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
        u16::from_str_radix(digits, 16).ok()
    };
    let mut units = Vec::new();
    while let Some(first) = text.chars().next() {
        let page = match text.as_bytes() {
            [b'\\', b'M' | b'm', b'+', b'1', ..] => Some(encoding_rs::SHIFT_JIS),
            [b'\\', b'M' | b'm', b'+', b'2', ..] => Some(encoding_rs::BIG5),
            [b'\\', b'M' | b'm', b'+', b'3', ..] => Some(encoding_rs::EUC_KR),
            [b'\\', b'M' | b'm', b'+', b'5', ..] => Some(encoding_rs::GBK),
            _ => None,
        };
        let length = if let [b'\\', b'U' | b'u', b'+', ..] = text.as_bytes()
            && let Some(unit) = hex(text.get(3..7))
        {
            units.push(unit);
            7
        } else if let Some((page, pair)) = page.zip(hex(text.get(4..8))) {
            units.extend(page.decode_without_bom_handling(&pair.to_be_bytes()).0.encode_utf16());
            8
        } else {
            units.extend_from_slice(first.encode_utf16(&mut [0; 2]));
            first.len_utf8()
        };
        text = &text[length..];
    }
    String::from_utf16_lossy(&units)
}

/// A name with `%XX` for each character that DXF forbids there. No escape of DXF's own would do,
/// since CAD programs judge a name after resolving those.
pub(super) fn permitted(name: &str) -> String {
    let mut permitted = String::new();
    for (index, c) in name.char_indices() {
        let at_an_end = index == 0 || index + 1 == name.len();
        if c.is_control() || "<>/\\\":;?*|,=`".contains(c) || c == ' ' && at_an_end {
            permitted += &format!("%{:02X}", u32::from(c));
        } else {
            permitted.push(c);
        }
    }
    permitted
}

/// A name in ASCII, with `\U+XXXX` for all else.
pub(super) fn escaped(name: &str) -> String {
    let escape = |unit: u16| match u8::try_from(unit) {
        Ok(byte) if byte.is_ascii() => char::from(byte).into(),
        _ => format!("\\U+{unit:04X}"),
    };
    name.encode_utf16().map(escape).collect()
}
