//! Dropping the comments of CSS.

use alloc::string::String;

/// The text without its comments. Strings and URLs have none, whatever they hold.
pub(super) fn without_comments(mut text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    while let Some(start) = text.find(['/', '"', '\'', '\\', '(']) {
        let (before, rest) = text.split_at(start);
        plain += before;
        if let Some(comment) = rest.strip_prefix("/*") {
            text = comment.split_once("*/").map_or("", |(_, after)| after);
            if would_merge(&plain, text) {
                plain.push(' ');
            }
            continue;
        }
        let token;
        (token, text) = rest.split_at(token_length(before, rest));
        plain += token;
    }
    plain + text
}

/// Whether two tokens would be read as one. Elsewhere a space would change a selector.
fn would_merge(before: &str, after: &str) -> bool {
    let in_word = |c: char| c.is_alphanumeric() || matches!(c, '-' | '_' | '%');
    let is_fraction = matches!(after.as_bytes(), [b'.', b'0'..=b'9', ..]);
    before.ends_with(in_word) && (after.starts_with(in_word) || is_fraction)
}

/// The length of the string, escape, unquoted URL or single sign at the start of `rest`.
fn token_length(before: &str, rest: &str) -> usize {
    let is_url = matches!(before.as_bytes(), [.., b'u' | b'U', b'r' | b'R', b'l' | b'L']);
    let mut chars = rest.char_indices();
    let close = match chars.next() {
        Some((_, quote @ ('"' | '\''))) => quote,
        Some((_, '(')) if is_url && !rest[1..].trim_start().starts_with(['"', '\'']) => ')',
        Some((_, '\\')) => return chars.nth(1).map_or(rest.len(), |(index, _)| index),
        _ => return 1,
    };
    while let Some((index, c)) = chars.next() {
        if c == close || c == '\n' {
            return index + 1;
        } else if c == '\\' {
            chars.next();
        }
    }
    rest.len()
}
