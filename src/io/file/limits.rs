//! The limits on the size of a file, on nesting, and on what references may expand to.

use core::hash::Hash;
use std::collections::HashMap;

use crate::limits::check_limit;
use crate::prelude::*;

/// The most bytes of a file.
pub(crate) const MAX_FILE: usize = 1 << 30;

/// The deepest nesting of blocks, or of elements and `use`. The readers recurse this far.
pub(crate) const MAX_DEPTH: usize = 256;

/// The most memory that copies may add to a drawing, in bytes: about two million lines.
pub(crate) const MAX_EXPANSION: usize = 1 << 30;

/// What a shape is reckoned to take, besides its control points.
pub(crate) const SHAPE_BYTES: usize = 400;

/// What a control point takes with its weight and knot.
pub(crate) const POINT_BYTES: usize = 40;

/// What a placement is charged even if it draws nothing, since it still takes time.
pub(crate) const PLACEMENT_BYTES: usize = 128;

/// The most dashes and gaps in a pattern. Each shape may have a copy of its own.
pub(crate) const MAX_DASHES: usize = 32;

/// The most bytes that XML entities may expand to.
#[cfg(feature = "svg")]
pub(crate) const MAX_ENTITY_TEXT: usize = 1 << 26;

/// The most compounds in a CSS selector. Matching recurses this far.
#[cfg(feature = "svg")]
pub(crate) const MAX_COMPOUNDS: usize = 32;

/// The most work of applying style sheets, in bytes compared or assigned.
#[cfg(feature = "svg")]
pub(crate) const MAX_STYLE_WORK: usize = 1 << 28;

/// The longest chain of clip paths that are clipped in turn. Reading them recurses this far.
#[cfg(feature = "svg")]
pub(crate) const MAX_CLIP_DEPTH: usize = 16;

/// The most memory that clips may add to a drawing, in bytes.
#[cfg(feature = "svg")]
pub(crate) const MAX_CLIPPING: usize = 1 << 28;

/// The deepest nesting of `@media` rules. Reading them recurses this far.
#[cfg(feature = "svg")]
pub(crate) const MAX_MEDIA_DEPTH: usize = 8;

/// The longest layer name that DXF allows.
#[cfg(feature = "dxf")]
pub(crate) const MAX_LAYER_NAME: usize = 255;

/// What one block, element or entity holds.
pub(crate) struct Contents<N> {
    /// The cost of one copy, without what it refers to.
    pub bytes: usize,
    /// What it refers to, each with a number of copies.
    pub references: Vec<(N, usize)>,
}

/// Checks what `root` would expand to without expanding it, in time linear in the file's size.
pub(crate) fn check_expansion<N: Copy + Eq + Hash>(
    root: N,
    (what, limit): (&'static str, usize),
    contents: &dyn Fn(N) -> Contents<N>,
    circular: &dyn Fn(N) -> Error,
) -> Result<()> {
    let mut survey =
        Survey { what, limit, contents, circular, extents: HashMap::new(), originals: 0 };
    survey.extent(root, 0).map(drop)
}

#[derive(Clone, Copy)]
struct Extent {
    bytes: usize,
    /// The length of the longest chain of references.
    height: usize,
}

struct Survey<'a, N> {
    what: &'static str,
    limit: usize,
    contents: &'a dyn Fn(N) -> Contents<N>,
    circular: &'a dyn Fn(N) -> Error,
    /// `None` for a node that has been entered and not yet left.
    extents: HashMap<N, Option<Extent>>,
    /// The cost of one copy of each node.
    originals: usize,
}

impl<N: Copy + Eq + Hash> Survey<'_, N> {
    fn extent(&mut self, node: N, depth: usize) -> Result<Extent> {
        let known = self.extents.get(&node).copied();
        let height = known.flatten().map_or(0, |extent| extent.height);
        check_limit("depth of nesting", depth + height, MAX_DEPTH)?;
        if let Some(known) = known {
            return known.ok_or_else(|| (self.circular)(node));
        }
        self.extents.insert(node, None);
        let Contents { bytes, references } = (self.contents)(node);
        self.originals = self.originals.saturating_add(bytes);
        let mut extent = Extent { bytes, height: 0 };
        for (target, copies) in references {
            let inner = self.extent(target, depth + 1)?;
            extent.bytes = extent.bytes.saturating_add(inner.bytes.saturating_mul(copies));
            extent.height = extent.height.max(inner.height + 1);
        }
        // Copies add at least this much, and exactly this much once the root is reached.
        check_limit(self.what, extent.bytes.saturating_sub(self.originals), self.limit)?;
        self.extents.insert(node, Some(extent));
        Ok(extent)
    }
}
