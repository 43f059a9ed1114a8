//! The account of what a reader did not take.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::{String, ToString};
use core::fmt;

use crate::prelude::*;

/// Whatever in a file did not become a curve. It prints as one line for each entry.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Skipped {
    /// What is drawn but is no curve, such as `TEXT`, `HATCH` or `image`, counted for each placement.
    pub kinds: BTreeMap<String, usize>,
    /// What is no part of the drawing itself, such as `paper space` or `display: none`, counted by
    /// that reason. A hidden group counts once.
    pub excluded: BTreeMap<String, usize>,
    /// What is malformed or was repaired, in the order of the file. Each is listed once, however
    /// often it is placed.
    pub faults: Vec<Fault>,
}

impl Skipped {
    /// Whether everything in the file became a curve.
    pub fn is_empty(&self) -> bool {
        self.kinds.is_empty() && self.excluded.is_empty() && self.faults.is_empty()
    }
}

impl fmt::Display for Skipped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (heading, counts) in [("not a curve", &self.kinds), ("excluded", &self.excluded)] {
            for (name, count) in counts {
                writeln!(f, "{heading}: {count} × {}", name.escape_debug())?;
            }
        }
        self.faults.iter().try_for_each(|fault| writeln!(f, "{fault}"))
    }
}

/// A malformed entity or element, or one whose meaning had to be guessed.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Fault {
    /// The line on which it starts, from 1. In binary DXF, each group counts as two lines.
    pub line: usize,
    /// Its type, such as `SPLINE` or `path`.
    pub kind: String,
    /// Its DXF handle or SVG `id`.
    pub id: Option<String>,
    /// What is wrong. The text is for people and may be reworded.
    pub cause: String,
    /// Whether it was read in spite of that, in the way that the cause tells. If not, some or all
    /// of it was left out.
    pub repaired: bool,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.kind.escape_debug())?;
        self.id.iter().try_for_each(|id| write!(f, " {}", quoted(id)))?;
        write!(f, ": {}", self.cause)
    }
}

/// Why one entity or element cannot be read. Unlike an [`Error`], it does not end the reading.
#[derive(Clone, Debug)]
pub(crate) struct Cause(pub String);

pub(crate) type Parsed<X> = core::result::Result<X, Cause>;

impl<X: fmt::Display> From<X> for Cause {
    fn from(cause: X) -> Self {
        Self(cause.to_string())
    }
}

pub(crate) fn count(counts: &mut BTreeMap<String, usize>, name: &str) {
    match counts.get_mut(name) {
        Some(count) => *count += 1,
        None => drop(counts.insert(name.into(), 1)),
    }
}

pub(crate) fn malformed(line: Option<usize>, cause: impl Into<String>) -> Error {
    Error::Malformed { line, cause: cause.into() }
}

/// Text from a file, made short and plain enough for a message.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((cut, _)) => format!("{:?}…", &text[..cut]),
        None => format!("{text:?}"),
    }
}
