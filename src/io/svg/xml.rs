//! From bytes to a tree of XML.

use alloc::format;
use alloc::string::String;
use std::collections::HashMap;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use roxmltree::{Document, Node, ParsingOptions};

use crate::io::file::limits::{Contents, MAX_ENTITY_TEXT, check_expansion};
use crate::io::file::text::{is_mostly_utf8, narrowed, other_format};
use crate::io::file::{malformed, quoted};
use crate::limits::check_limit;
use crate::prelude::*;

pub(super) const SVG: &str = "http://www.w3.org/2000/svg";
pub(super) const INKSCAPE: &str = "http://www.inkscape.org/namespaces/inkscape";
pub(super) const XLINK: &str = "http://www.w3.org/1999/xlink";

/// The text of a file, with LF at the end of each line.
///
/// Valid UTF-8 is taken as that, since editors convert a file without changing its declaration.
pub(super) fn decode(bytes: &[u8]) -> Result<String> {
    let bytes = narrowed(bytes);
    if !bytes.trim_ascii_start().starts_with(b"<") {
        return Err(other_format(&bytes, "SVG"));
    }
    let legacy = declared_encoding(&bytes).unwrap_or(WINDOWS_1252);
    let text: String = match str::from_utf8(&bytes) {
        Ok(text) => text.into(),
        Err(_) if is_mostly_utf8(&bytes) && legacy == WINDOWS_1252 => {
            let stray = |bytes| legacy.decode_without_bom_handling(bytes).0;
            bytes
                .utf8_chunks()
                .flat_map(|chunk| [chunk.valid().into(), stray(chunk.invalid())])
                .collect()
        }
        Err(_) => legacy.decode(&bytes).0.into_owned(),
    };
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text })
}

fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = String::from_utf8_lossy(bytes.split(|&byte| byte == b'>').next()?);
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes())
        .filter(|&found| found.is_ascii_compatible() && found != UTF_8)
}

/// A parsed document whose root is `svg`.
pub(super) struct Source<'a> {
    pub tree: Document<'a>,
    /// The blank lines before the XML. They would make its declaration invalid.
    blank_lines: usize,
    /// The position of each line feed.
    line_ends: Vec<u32>,
}

impl<'a> Source<'a> {
    pub fn parse(text: &'a str) -> Result<Self> {
        let (blank, text) = text.split_at(text.len() - text.trim_ascii_start().len());
        let blank_lines = blank.matches('\n').count();
        let line_ends: Vec<u32> = text.match_indices('\n').map(|(index, _)| index as u32).collect();
        check_entities(text)?;
        let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
        let tree = Document::parse_with_options(text, options)
            .map_err(|error| explained(&error, text, blank_lines))?;
        let source = Self { tree, blank_lines, line_ends };
        let root = source.tree.root_element();
        if svg_name(root) != Some("svg") {
            let tag = root.tag_name();
            let (name, namespace) =
                (quoted(tag.name()), quoted(tag.namespace().unwrap_or_default()));
            let cause =
                format!("the file is not SVG: its root is {name} of the namespace {namespace}");
            return Err(malformed(Some(source.line(root)), cause));
        }
        Ok(source)
    }

    pub fn line(&self, node: Node) -> usize {
        let start = node.range().start;
        self.blank_lines + 1 + self.line_ends.partition_point(|&end| (end as usize) < start)
    }
}

/// The error for a `text` that is not well-formed, and follows some blank lines.
fn explained(error: &roxmltree::Error, text: &str, blank_lines: usize) -> Error {
    use roxmltree::Error::{NoRootNode, UnclosedRootNode, UnexpectedEndOfStream};
    if text.get(..14).is_some_and(|start| start.eq_ignore_ascii_case("<!doctype html")) {
        return other_format(text.as_bytes(), "SVG");
    }
    let ends_early = matches!(error, NoRootNode | UnclosedRootNode | UnexpectedEndOfStream);
    let ends_in_tag = text.rfind('<') > text.rfind('>');
    if ends_early || ends_in_tag || !(text.ends_with('>') || text.contains("svg>")) {
        let cause = "the file is truncated: its root is not closed";
        return malformed(Some(blank_lines + text.lines().count()), cause);
    }
    let cause = format!("the XML is broken: {error}").replace(char::is_control, " ");
    malformed(Some(blank_lines + error.pos().row as usize), cause)
}

/// The name of an element of SVG. Fragments cut from HTML have no namespace.
pub(super) fn svg_name<'a>(node: Node<'a, 'a>) -> Option<&'a str> {
    let tag = node.tag_name();
    (node.is_element() && matches!(tag.namespace(), None | Some(SVG | ""))).then(|| tag.name())
}

/// An attribute without a prefix. Editors have their own of the same names, such as `serif:id`.
pub(super) fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    let mut plain = node.attributes().filter(|found| found.namespace().is_none());
    plain.find(|found| found.name() == name).map(|found| found.value())
}

/// The parser limits how deep entities nest, but not how often a long one is used.
fn check_entities(text: &str) -> Result<()> {
    // Text in a comment may look like a declaration, so every one of a name is counted.
    let mut values: HashMap<&str, Vec<&str>> = HashMap::new();
    let (mut declarations, mut scanned) = (0, 0_usize);
    for (start, keyword) in text.match_indices("<!ENTITY") {
        let rest = &text[start + keyword.len()..];
        let Some(open) = rest.find(['"', '\'']) else { break };
        let value = rest[open + 1..].split(&rest[open..=open]).next().unwrap_or_default();
        scanned += open + value.len();
        check_limit("size in bytes of the XML entities", scanned, MAX_ENTITY_TEXT)?;
        let name = rest[..open].split_ascii_whitespace().find(|&word| word != "%");
        values.entry(name.unwrap_or_default()).or_default().push(value);
        declarations += 1;
    }
    if declarations == 0 {
        return Ok(());
    }
    let contents = |entity: Option<&str>| {
        let texts = entity.map_or(core::slice::from_ref(&text), |name| &values[name]);
        let names = texts.iter().flat_map(|text| text.split('&').skip(1));
        let known = names.filter_map(|name| values.get_key_value(name.split_once(';')?.0));
        // The parser looks an entity up by going through the declarations, and a tag becomes a node.
        let cost = |text: &&str| text.len() + 16 * text.matches('<').count();
        let bytes = declarations / 16 + texts.iter().map(cost).sum::<usize>();
        Contents { bytes, references: known.map(|(&name, _)| (Some(name), 1)).collect() }
    };
    let circular = |name: Option<&str>| {
        malformed(None, format!("the entity {} contains itself", quoted(name.unwrap_or_default())))
    };
    let limit = ("size in bytes of the XML entities", MAX_ENTITY_TEXT);
    check_expansion(None, limit, &contents, &circular)
}

/// Text that is safe in an attribute or an element. What XML cannot hold becomes U+FFFD.
pub(super) fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        match c {
            '<' | '>' | '&' | '"' | '\'' | '\t' | '\n' | '\r' => {
                escaped += &format!("&#{};", u32::from(c))
            }
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(c),
        }
    }
    escaped
}
