//! The offset of a contour to one side: that side's share of the outline of a round pen's stroke.

use super::loops::RawLoop;
use super::path::Path;
use super::pen::{Pen, Sides};
use super::scale::Scale;
use super::style::{Cap, Join};
use crate::contour::Contour;
use crate::contour::weld::weld;
use crate::prelude::*;
use crate::region::overlay::Overlay;

/// # Offsets
impl<T: Real> Contour<T, 2> {
    /// The path at `distance` on the left, or on the right if that is negative: where the center of a
    /// cutter of that radius runs.
    ///
    /// It goes around the outside of each corner in an arc, and leaves out all that is nearer than the
    /// distance to any part of the contour. So it may come in several pieces, or none. They run in the
    /// contour's direction, and down the middle of a slot that is just as wide as the cutter. Lines and
    /// arcs give lines and arcs, and the rest is as accurate as [`Region::offset`](crate::Region::offset).
    ///
    /// ```
    /// use deboor::{Contour, Curve2};
    ///
    /// let path = Contour::new(&[Curve2::polyline([[0.0, 0.0], [4.0, 0.0], [4.0, 3.0]])?], 1e-9)?;
    /// let inner = &path.offset(1.0, 1e-6)?[0];
    /// assert_eq!((inner.start(), inner.end()), ([0.0, 1.0].into(), [3.0, 3.0].into()));
    /// assert_eq!(path.offset(-1.0, 1e-6)?[0].edges().len(), 3); // a line, an arc and a line
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Region::offset`](crate::Region::offset).
    #[doc(alias = "cutter compensation", alias = "single sided")]
    pub fn offset(&self, distance: T, tolerance: T) -> Result<Vec<Self>> {
        let scale = Scale::new(self.edges().iter(), distance, tolerance)?.for_area::<T>();
        if scale.distance <= scale.floor {
            return Ok(vec![self.clone()]);
        }
        // A raw offset keeps to the right, so the left is walked backwards.
        let is_left = distance > T::zero();
        let mut paths = [Path::new(self.edges(), self.is_closed(), &scale.frame)];
        if is_left {
            paths[0].reverse();
        }
        let mut pen = Pen::new(scale, Join::Round, Cap::Round, &paths);
        let (mut contours, mut wanted) = (Vec::new(), Vec::new());
        for raw in pen.loops(&mut paths, Sides::Both)? {
            let mut edges = Vec::new();
            for (side, end) in sides(raw) {
                let is_wanted = side.edges[0].is_outbound;
                let curves = side.into_open_curves::<T>(end, &pen.scale)?;
                wanted.extend(core::iter::repeat_n(is_wanted, curves.len()));
                edges.extend(curves);
            }
            if !edges.is_empty() {
                contours.push(weld(edges, true, pen.tolerance())?);
            }
        }
        let traced = Overlay::of(&contours, pen.tolerance())?.trace(&wanted)?;
        if is_left { traced.iter().rev().map(Self::reverse).collect() } else { Ok(traced) }
    }
}

/// The rows of a loop that are all outbound or all not, each with the point at which it ends.
fn sides(mut raw: RawLoop) -> Vec<(RawLoop, Vector<2>)> {
    let outset = raw.edges.windows(2).position(|pair| !pair[0].is_outbound && pair[1].is_outbound);
    raw.edges.rotate_left(outset.map_or(0, |before| before + 1));
    let rows: Vec<_> = raw.edges.chunk_by(|a, b| a.is_outbound == b.is_outbound).collect();
    let side = |index: usize| {
        let end = rows[(index + 1) % rows.len()][0].edge.ends[0];
        (RawLoop { edges: rows[index].to_vec(), ..RawLoop::default() }, end)
    };
    (0..rows.len()).map(side).collect()
}
