//! The properties that are read, and the values that each takes.
//!
//! A viewer ignores a value that is not valid, so that the next in rank holds. For that, values are
//! checked before the cascade chooses among them.

use alloc::format;

use super::inks::{self, color, dashes, ink, is_transparent};
use super::values::{Axis, Scope, invalid, is_any};
use crate::io::file::{Cause, Parsed};

/// The properties that decide whether and where something is drawn.
pub(super) const GEOMETRY: [&str; 30] = [
    "display",
    "visibility",
    "clip-path",
    "mask",
    "overflow",
    "transform",
    "transform-origin",
    "transform-box",
    "translate",
    "rotate",
    "scale",
    "d",
    "x",
    "y",
    "width",
    "height",
    "cx",
    "cy",
    "r",
    "rx",
    "ry",
    "fill-rule",
    "clip-rule",
    "stroke-width",
    "stroke-dasharray",
    "stroke-dashoffset",
    "stroke-linecap",
    "stroke-linejoin",
    "stroke-miterlimit",
    "vector-effect",
];

/// The others.
pub(super) const APPEARANCE: [&str; 9] = [
    "font-size",
    "color",
    "fill",
    "fill-opacity",
    "stroke",
    "stroke-opacity",
    "opacity",
    "stop-color",
    "paint-order",
];

const DISPLAYS: [&str; 13] = [
    "none",
    "inline",
    "block",
    "contents",
    "flex",
    "flow",
    "grid",
    "list-item",
    "table",
    "ruby",
    "run-in",
    "compact",
    "marker",
];

/// Whether a value leaves a property as it would be without one, or resets it.
pub(super) fn is_default(value: &str) -> bool {
    is_any(value, &["auto", "inherit", "initial", "unset", "revert"])
}

/// Checks the value of an attribute. Some have the name of a property and another meaning.
pub(super) fn check_attribute(name: &str, value: &str) -> Parsed<()> {
    if matches!(name, "d" | "translate" | "rotate" | "scale") { Ok(()) } else { check(name, value) }
}

pub(super) fn check(name: &str, value: &str) -> Parsed<()> {
    let (scope, none) = (Scope::new([Some(1.0); 2]), is_any(value, &["none"]));
    let require = |valid: bool, what| if valid { Ok(()) } else { Err(invalid(value, what)) };
    let outcome = match name {
        _ if is_default(value) => Ok(()),
        "x" | "y" | "cx" | "cy" | "x1" | "y1" | "x2" | "y2" => {
            scope.length(value, Axis::X).map(drop)
        }
        "width" | "height" | "r" | "rx" | "ry" | "stroke-width" => scope.extent(value).map(drop),
        "transform" | "translate" | "rotate" | "scale" | "d" if none => Ok(()),
        "transform" => scope.transform(value).map(drop),
        "translate" | "rotate" | "scale" => scope.function(name, value).map(drop),
        "transform-origin" => scope.origin(value).map(drop),
        "d" => require(value.starts_with("path("), "path data"),
        "font-size" => scope.with_font_size(value).map(drop),
        "display" => {
            let lower = value.to_ascii_lowercase();
            let known = |word: &&str| lower.starts_with(word) && (none || *word != "none");
            require(DISPLAYS.iter().any(known), "a way to display")
        }
        "visibility" => require(is_any(value, &["visible", "hidden", "collapse"]), "a visibility"),
        "fill-rule" | "clip-rule" => require(is_any(value, &["nonzero", "evenodd"]), "a fill rule"),
        "color" if is_any(value, &["currentColor"]) => Ok(()),
        "color" => color(value).map(drop),
        "fill" | "stroke" => ink(value, &|_| None).map(drop),
        "opacity" | "fill-opacity" | "stroke-opacity" => is_transparent(value).map(drop),
        "stroke-dasharray" => dashes(value, &scope).map(drop),
        "stroke-dashoffset" => inks::dash_offset(value, &scope).map(drop),
        "stroke-linecap" => inks::cap(value).map(drop),
        "stroke-linejoin" => inks::join(value).map(drop),
        "stroke-miterlimit" => inks::number_from(1.0, value).map(drop),
        "pathLength" => inks::number_from(0.0, value).map(drop),
        "paint-order" => inks::is_stroke_first(value).map(drop),
        "vector-effect" => {
            require(none || is_any(value, &["non-scaling-stroke"]), "none or non-scaling-stroke")
        }
        _ => Ok(()),
    };
    outcome.map_err(|Cause(cause)| format!("in {name}, {cause}").into())
}
