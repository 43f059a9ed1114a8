//! Which groups are layers, and what the programs that wrote them call them.

use alloc::string::String;

use roxmltree::Node;

use super::xml::{INKSCAPE, attribute, svg_name};

const AFFINITY: &str = "http://www.serif.com/";
const ILLUSTRATOR: &str = "http://ns.adobe.com/AdobeIllustrator/10.0/";

pub(super) fn is_inkscape_layer(node: Node) -> bool {
    node.attribute((INKSCAPE, "groupmode")) == Some("layer")
}

/// Whether a group stands directly in the root, or in Illustrator's wrapper there.
pub(super) fn is_outermost(group: Node) -> bool {
    let wraps = |node: &Node| {
        svg_name(*node) == Some("switch") || node.has_attribute((ILLUSTRATOR, "extraneous"))
    };
    let around = group.ancestors().skip(1).find(|node| !wraps(node));
    !wraps(&group) && around.is_some_and(|around| around.parent_element().is_none())
}

pub(super) fn is_by_illustrator(root: Node) -> bool {
    let says_so = |node: Node| {
        node.is_comment() && node.text().is_some_and(|text| text.contains("Adobe Illustrator"))
    };
    root.prev_siblings().chain(root.children()).any(says_so)
}

/// A layer's name as its author typed it.
pub(super) fn name(group: Node, by_illustrator: bool) -> Option<String> {
    let labels = [(INKSCAPE, "label"), (AFFINITY, "id")].map(|name| group.attribute(name));
    let label = labels[0].or(attribute(group, "data-name")).or(labels[1]);
    label.map(String::from).or_else(|| Some(unescaped(attribute(group, "id")?, by_illustrator)))
}

/// An id cannot hold every character. CorelDRAW writes one as `_x0020_`. Illustrator has `_x31_`
/// with two digits, and `_` for a space.
fn unescaped(id: &str, by_illustrator: bool) -> String {
    let escape = |text: &str| {
        let rest = text.strip_prefix("_x")?;
        let digits =
            rest.get(..[2, 4].into_iter().find(|&end| rest.as_bytes().get(end) == Some(&b'_'))?)?;
        let plain = digits.bytes().all(|b| b.is_ascii_hexdigit());
        let code = u32::from_str_radix(digits, 16).ok().filter(|_| plain)?;
        Some((char::from_u32(code)?, digits.len() + 3))
    };
    let short = |(at, _)| matches!(escape(&id[at..]), Some((_, 5)));
    let spaces = by_illustrator || id.match_indices('_').any(short);
    let (mut name, mut rest) = (String::new(), id);
    while let Some(first) = rest.chars().next() {
        let plain = if first == '_' && spaces { ' ' } else { first };
        let (c, length) = escape(rest).unwrap_or((plain, first.len_utf8()));
        name.push(c);
        rest = &rest[length..];
    }
    name
}
