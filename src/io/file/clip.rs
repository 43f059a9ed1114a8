//! The areas to which paint is confined.

use alloc::sync::Arc;

use super::affine::Affine;
use super::placement::Placement;
use crate::curve::Curve2;
use crate::prelude::*;
use crate::region::{FillRule, Region};

/// A clip path or a viewport, as it lies in a drawing.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Clip {
    /// The last is the clip itself, and each may be confined to some before it. A list needs no
    /// recursion, however deep a stored clip nests.
    pub paths: Arc<[ClipPath]>,
    pub placement: Placement,
}

/// The union of some parts.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct ClipPath {
    pub parts: Vec<ClipPart>,
    /// The index of an earlier path that confines it.
    pub within: Option<usize>,
}

/// What the subpaths of one element fill.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct ClipPart {
    pub curves: Vec<Curve2>,
    pub even_odd: bool,
    /// The index of an earlier path that confines it.
    pub within: Option<usize>,
}

/// What the copies of one clip have in common, and no other has while they live.
pub(crate) type ClipKey = (*const ClipPath, [u64; 6]);

impl Clip {
    pub fn key(&self) -> ClipKey {
        let Affine { linear: m, translation: t } = self.placement.in_plane();
        (self.paths.as_ptr(), [m[0], m[1], m[2], m[3], t.x, t.y].map(f64::to_bits))
    }

    /// The area that it lets through.
    pub fn region(&self, tolerance: f64) -> Result<Region> {
        let map = self.placement.in_plane();
        let mut regions: Vec<Region> = Vec::new();
        for path in self.paths.iter() {
            let confined = |region: Region, within: Option<usize>| match within {
                Some(index) => region.intersection(&regions[index]),
                None => Ok(region),
            };
            let mut parts = Vec::new();
            for part in &path.parts {
                let curves = part.placed(&map)?;
                let rule = if part.even_odd { FillRule::EvenOdd } else { FillRule::NonZero };
                parts.push(confined(filled(curves.iter(), rule, tolerance)?, part.within)?);
            }
            let all = if parts.len() == 1 { parts.remove(0) } else { Region::union_all(&parts)? };
            regions.push(confined(all, path.within)?);
        }
        Ok(regions.pop().unwrap_or_default())
    }
}

#[cfg(feature = "serde")]
pub(super) fn check_paths(paths: &[ClipPath]) -> Result<()> {
    let looks_back = |(index, path): (usize, &ClipPath)| {
        let references = path.parts.iter().filter_map(|part| part.within);
        references.chain(path.within).all(|other| other < index)
    };
    if paths.is_empty() || !paths.iter().enumerate().all(looks_back) {
        let what = "a clip has no path, or one that is confined to no earlier one";
        return Err(Error::Degenerate { what });
    }
    Ok(())
}

impl ClipPart {
    pub fn placed(&self, map: &Affine<2>) -> Result<Vec<Curve2>> {
        self.curves.iter().map(|curve| map.apply(curve.clone())).collect()
    }
}

/// What some subpaths fill. An open one is closed by a line, as a viewer closes it.
pub(super) fn filled<'a>(
    subpaths: impl Iterator<Item = &'a Curve2>,
    rule: FillRule,
    tolerance: f64,
) -> Result<Region> {
    let closed = |curve: &Curve2| match curve.is_closed() {
        true => Ok(curve.clone()),
        false => curve.join(&Curve2::line(curve.end(), curve.start())?, tolerance),
    };
    Region::new_within(&subpaths.map(closed).collect::<Result<Vec<_>>>()?, rule, tolerance)
}
