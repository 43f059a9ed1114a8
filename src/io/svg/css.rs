//! The syntax of style sheets, as far as drawing programs use it. Comments are gone by now.

use core::iter;

use super::properties::{APPEARANCE, GEOMETRY, check};
use crate::io::file::limits::MAX_COMPOUNDS;
use crate::prelude::*;

#[derive(Clone, Copy)]
pub(super) struct Declaration<'a> {
    pub property: &'static str,
    pub value: &'a str,
    pub important: bool,
    pub valid: bool,
}

/// The declarations of a rule or a `style` attribute for the properties that are read.
pub(super) fn declarations(block: &str) -> impl Iterator<Item = Declaration<'_>> {
    split(block, b";}").filter(|part| !is_rule(part)).filter_map(|declaration| {
        let (name, value) = declaration.split_once(':')?;
        let name = name.trim();
        let mut known = GEOMETRY.into_iter().chain(APPEARANCE);
        let property = known.find(|known| name.eq_ignore_ascii_case(known))?;
        let (value, important) = match value.rsplit_once('!') {
            Some((value, word)) if word.trim().eq_ignore_ascii_case("important") => (value, true),
            _ => (value, false),
        };
        let value = Some(value.trim()).filter(|value| !value.is_empty())?;
        Some(Declaration { property, value, important, valid: check(property, value).is_ok() })
    })
}

/// Whether a part of a block is a rule that is nested in it.
pub(super) fn is_rule(part: &str) -> bool {
    split(part, b"{").nth(1).is_some()
}

/// The rules of a sheet, each as what stands before its braces and what stands in them.
pub(super) fn rules(sheet: &str) -> impl Iterator<Item = (&str, &str)> {
    split(sheet, b";}").filter_map(|rule| {
        let head = split(rule, b"{").next()?;
        let block = rule.get(head.len() + 1..).unwrap_or_default();
        Some((head.trim(), block)).filter(|(head, _)| !head.is_empty())
    })
}

/// The parts between those `separators` that stand outside all strings and brackets.
/// A closing bracket separates if it closes the outermost.
pub(super) fn split<'a>(text: &'a str, separators: &'static [u8]) -> impl Iterator<Item = &'a str> {
    let mut rest = Some(text);
    iter::from_fn(move || {
        let text = rest.take()?;
        let (bytes, mut index, mut depth, mut quote) = (text.as_bytes(), 0, 0_usize, None);
        while let Some(&byte) = bytes.get(index) {
            match (byte, quote) {
                (b'\\', _) => index += 1,
                (_, Some(open)) => quote = quote.filter(|_| byte != open && byte != b'\n'),
                (b'"' | b'\'', _) => quote = Some(byte),
                _ => {
                    depth = depth.saturating_sub(usize::from(b")]}".contains(&byte)));
                    if depth == 0 && separators.contains(&byte) {
                        rest = Some(&text[index + 1..]);
                        return Some(&text[..index]);
                    }
                    depth += usize::from(b"([{".contains(&byte));
                }
            }
            index += 1;
        }
        Some(text)
    })
}

/// One condition on an element.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Test<'a> {
    Id(&'a str),
    Class(&'a str),
    Name(&'a str),
    Any,
}

/// The conditions on one element, as in `path.cut`.
pub(super) struct Compound<'a> {
    pub tests: Vec<Test<'a>>,
    /// Whether the compound before this must match the parent, rather than any ancestor.
    pub direct: bool,
}

/// A selector of names, classes and ids, joined by spaces and `>`. Any other is not understood.
pub(super) fn selector(text: &str) -> Option<Vec<Compound<'_>>> {
    let mut compounds = Vec::new();
    for (step, words) in text.split('>').enumerate() {
        words.split_whitespace().next()?;
        for (index, word) in words.split_whitespace().enumerate() {
            compounds.push(Compound { tests: tests(word)?, direct: step > 0 && index == 0 });
        }
    }
    (compounds.len() <= MAX_COMPOUNDS).then_some(compounds)
}

fn tests(mut word: &str) -> Option<Vec<Test<'_>>> {
    let mut tests = Vec::new();
    while let Some(first) = word.chars().next() {
        let end = word[first.len_utf8()..]
            .find(['.', '#'])
            .map_or(word.len(), |end| end + first.len_utf8());
        let (test, name): (fn(_) -> _, _) = match first {
            '#' => (Test::Id, &word[1..end]),
            '.' => (Test::Class, &word[1..end]),
            _ => (Test::Name, &word[..end]),
        };
        let plain = |c: char| c.is_ascii_alphanumeric() || !c.is_ascii() || c == '-' || c == '_';
        tests.push(match name {
            "*" if first == '*' => Test::Any,
            _ if !name.is_empty() && name.chars().all(plain) => test(name),
            _ => return None,
        });
        word = &word[end..];
    }
    Some(tests)
}
