//! Names of layers and blocks: their code pages and escapes.

use alloc::borrow::Cow;
use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::String;

use encoding_rs::Encoding;
use yore::CodePage as _;
use yore::code_pages::*;

use crate::prelude::*;

/// No text in a code page spells this many different characters of UTF-8 by chance.
const BEYOND_CHANCE: usize = 8;

/// How a file encodes its names.
pub(super) struct Decoder {
    /// Whether to try UTF-8 first: from 2007 on, and in older files that hold little else.
    pub unicode: bool,
    pub code_page: CodePage,
}

impl Decoder {
    pub fn decode(&self, bytes: &[u8]) -> String {
        let text = match str::from_utf8(bytes) {
            Ok(text) if self.unicode => Cow::Borrowed(text),
            _ => self.code_page.decode(bytes),
        };
        if text.contains('\\') { unescaped(&text) } else { text.into_owned() }
    }
}

#[derive(Clone, Copy)]
pub(super) enum CodePage {
    Web(&'static Encoding),
    Dos(fn(&[u8]) -> Cow<str>),
}

impl CodePage {
    pub const WESTERN: Self = Self::Web(encoding_rs::WINDOWS_1252);

    /// The one that `$DWGCODEPAGE` names, as `ANSI_1251`, `DOS850`, `iso8859-2` or `mac-roman` do.
    pub fn named(name: &[u8]) -> Option<Self> {
        let label = String::from_utf8_lossy(name).to_ascii_lowercase().replace(['_', ' '], "-");
        let number = label.trim_start_matches(|c: char| !c.is_ascii_digit());
        let web = |label: &str| {
            let encoding = Encoding::for_label_no_replacement(label.as_bytes());
            encoding.filter(|encoding| encoding.is_ascii_compatible()).map(Self::Web)
        };
        Some(match number {
            "437" => Self::Dos(|bytes| CP437.decode_lossy(bytes)),
            "737" => Self::Dos(|bytes| CP737.decode_lossy(bytes)),
            "850" => Self::Dos(|bytes| CP850.decode_lossy(bytes)),
            "852" => Self::Dos(|bytes| CP852.decode_lossy(bytes)),
            "855" => Self::Dos(|bytes| CP855.decode_lossy(bytes)),
            "857" => Self::Dos(|bytes| CP857.decode_lossy(bytes)),
            "860" => Self::Dos(|bytes| CP860.decode_lossy(bytes)),
            "861" => Self::Dos(|bytes| CP861.decode_lossy(bytes)),
            "862" => Self::Dos(|bytes| CP862.decode_lossy(bytes)),
            "863" => Self::Dos(|bytes| CP863.decode_lossy(bytes)),
            "864" => Self::Dos(|bytes| CP864.decode_lossy(bytes)),
            "865" => Self::Dos(|bytes| CP865.decode_lossy(bytes)),
            "869" => Self::Dos(|bytes| CP869.decode_lossy(bytes)),
            "866" => Self::Web(encoding_rs::IBM866),
            "932" => Self::Web(encoding_rs::SHIFT_JIS),
            "936" => Self::Web(encoding_rs::GBK),
            "949" | "5601" => Self::Web(encoding_rs::EUC_KR),
            "950" => Self::Web(encoding_rs::BIG5),
            "" if matches!(&*label, "" | "undefined") => Self::WESTERN,
            "" if matches!(&*label, "mac-roman" | "macroman") => Self::Web(encoding_rs::MACINTOSH),
            _ => {
                let mut labels =
                    [format!("windows-{number}"), format!("iso-{number}"), label].into_iter();
                return labels.find_map(|label| web(&label));
            }
        })
    }

    /// Whether a file that names this code page, and can be read as UTF-8, is in UTF-8 after all.
    ///
    /// Many programs write UTF-8 under any header. But a few short names may be valid UTF-8 by
    /// chance, and then they spell characters that are foreign to the code page.
    pub fn is_belied_by(self, file: &[u8]) -> bool {
        // This is the default, which programs write without meaning it.
        if matches!(self, Self::Web(encoding) if encoding == encoding_rs::WINDOWS_1252) {
            return true;
        }
        let characters = file.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
        let mut found = BTreeSet::new();
        for character in characters.filter(|c| !c.is_ascii()) {
            found.insert(character);
            if found.len() >= BEYOND_CHANCE {
                return true;
            }
        }
        2 * found.iter().filter(|&&c| self.is_native(c)).count() > found.len()
    }

    /// Whether a character belongs to the languages of this code page.
    fn is_native(self, character: char) -> bool {
        match self {
            // In UTF-8, Chinese, Japanese and Korean take three bytes or more.
            Self::Web(encoding) if !encoding.is_single_byte() => {
                encoding == encoding_rs::UTF_8 || character.len_utf8() >= 3
            }
            _ => (0x80..=u8::MAX).any(|byte| self.decode(&[byte]).contains(character)),
        }
    }

    fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        match self {
            Self::Web(encoding) => encoding.decode_without_bom_handling(bytes).0,
            Self::Dos(decode) => decode(bytes),
        }
    }
}

/// The key under which names that differ only in case are one. A letter changes only if it has a
/// capital of its own, so `Maße` is not `Masse`, and the dotless `ı` is not `i`. The final
/// `ς` shares the capital of `σ`.
pub(super) fn folded(name: &str) -> String {
    let capital = |letter: char| {
        let letter = if letter == 'ς' { 'σ' } else { letter };
        let capital = letter.to_uppercase().next();
        capital.filter(|capital| capital.to_lowercase().eq([letter])).unwrap_or(letter)
    };
    name.chars().map(capital).collect()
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
