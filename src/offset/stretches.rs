//! The area that a pen covers, as the union of what it covers along short stretches of the paths.
//!
//! This is the way for raw offsets that cross far more often than their outline shows, since a union
//! in groups drops what is covered early.

use super::path::Path;
use super::pen::{Pen, Sides};
use super::style::Cap;
use crate::contour::Contour;
use crate::contour::weld::weld;
use crate::curve::Curve;
use crate::prelude::*;
use crate::region::Region;
use crate::region::crowds::finer;
use crate::region::overlay::Overlay;

/// The most lines, arcs and spans in a stretch.
const STRETCH: usize = 8;

impl Pen {
    /// What the pen covers beside the paths. Of an area that they bound, it may cover some or none.
    pub fn swept_in_stretches<T: Real>(&self, paths: &[Path], sides: Sides) -> Result<Region<T>> {
        // Round ends cover the corner between two stretches. Otherwise they overlap, and end square on.
        let (inner_cap, overlap) = if self.is_round { (Cap::Round, 0) } else { (Cap::Butt, 1) };
        let mut stretches = Vec::new();
        for path in paths {
            let own = path.stretches(STRETCH, overlap, &self.scale);
            let last = own.len() - 1;
            let has_ends = !path.closed || path.is_dot(&self.scale);
            let cap = |is_end: bool| if is_end && has_ends { self.cap } else { inner_cap };
            let capped = own.into_iter().enumerate();
            stretches
                .extend(capped.map(|(at, stretch)| (stretch, [cap(at == 0), cap(at == last)])));
        }
        let tolerance = finer(self.tolerance(), stretches.len());
        let mut regions = Vec::with_capacity(stretches.len());
        for (mut stretch, caps) in stretches {
            let contours = if self.is_round || matches!(sides, Sides::Both) {
                self.contours(self.without_pockets(vec![self.around(&mut stretch, caps)?], sides))?
            } else {
                vec![self.right_of(&mut stretch)?]
            };
            regions.push(Overlay::of(&contours, tolerance)?.region(&|[turns, _]| turns > 0)?);
        }
        Region::united_in_groups(&regions, self.tolerance())
    }

    /// The raw offset on the right of an open path, and the way back along the path itself.
    fn right_of<T: Real>(&self, path: &mut Path) -> Result<Contour<T, 2>> {
        let mut walk = self.walk();
        walk.along(path)?;
        let [start, end] = path.ends.map(|end| self.scale.frame.global::<T>(&end));
        let raw_end = walk.raw.edges.last().map_or(path.ends[1], |raw| raw.edge.ends[1]);
        let mut curves = walk.raw.into_open_curves::<T>(raw_end, &self.scale)?;
        let raw_start = curves.first().map_or(start, Curve::start);
        curves.push(Curve::line(curves.last().map_or(start, Curve::end), end)?);
        path.reverse();
        curves.extend(path.to_curves(&self.scale.frame)?);
        curves.push(Curve::line(start, raw_start)?);
        weld(curves, true, self.tolerance())
    }
}
