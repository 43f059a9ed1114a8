//! What is cut from a sheet along the lines of a drawing.

use super::Drawing;
use crate::contour::{Reason, Report, chain_with_report};
use crate::curve::Curve2;
use crate::prelude::*;
use crate::region::{self, Region};

/// What is cut from a sheet along the lines of a drawing; see [`Drawing::parts`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parts {
    /// All parts together. Each of its [`faces`](Region::faces) is one part with its holes, or
    /// several that share edges.
    pub region: Region,
    /// Each part by itself, with its holes, though it shares edges with others.
    pub pieces: Vec<Region>,
    /// The contours that the lines make end to end. An open one may still bound a part, as where it
    /// overruns or ends on another line. Its indices are those of the drawing's shapes.
    pub report: Report<f64, 2>,
    /// The indices of the shapes that are no lines of the sheet: hidden, without any paint, or in
    /// paper space.
    pub unseen: Vec<usize>,
}

/// # Parts
impl Drawing<2> {
    /// The parts that fall out of a sheet if it is cut along every line that can be seen.
    ///
    /// The lines count whatever their layers, and may be shared, doubled, overrun or crossed. What
    /// they enclose inside a part is a hole, and inside a hole a part again, so
    /// [`filter`](Self::filter) out a frame or an engraving first.
    ///
    /// Lines that hang together at two or more points make a block, and all areas of one block are
    /// alike: the middle of a grid is a part. Closed outlines that only touch stay apart, so a hole
    /// that touches its outline is a hole, and the middle of a ring of discs is no part.
    ///
    /// ```
    /// use deboor::{Curve2, io::Drawing};
    ///
    /// let sheet = Drawing::from_iter([
    ///     Curve2::polyline([[0.0, 0.0], [9.0, 0.0], [9.0, 4.0]])?,
    ///     Curve2::polyline([[0.0, 0.0], [0.0, 4.0], [9.0, 4.0]])?,
    ///     Curve2::circle([2.0, 2.0], 1.0)?,
    ///     Curve2::line([5.0, 1.0], [5.0, 3.0])?,
    /// ]);
    /// let parts = sheet.parts(1e-3)?;
    /// assert_eq!(Vec::from_iter(parts.region.faces().map(|part| part.holes.len())), [1]);
    /// assert_eq!(parts.report.open_ends[0].point, [5.0, 1.0].into());
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`chain`](crate::contour::chain()) and [`Arrangement::new`](region::Arrangement::new).
    pub fn parts(&self, tolerance: f64) -> Result<Parts> {
        let (seen, unseen): (Vec<usize>, _) = (0..self.shapes.len()).partition(|&index| {
            let shape = &self.shapes[index];
            let style = shape.style();
            shape.is_visible()
                && !shape.is_in_paper_space()
                && style.stroke.or(style.fill).is_some()
        });
        let curves: Vec<Curve2> =
            seen.iter().map(|&index| self.shapes[index].curve.clone()).collect();
        let mut report = chain_with_report(&curves, tolerance)?;
        report.sources.iter_mut().flatten().for_each(|source| source.index = seen[source.index]);
        for omission in &mut report.omitted {
            omission.source.index = seen[omission.source.index];
            if let Reason::Duplicate { of } = &mut omission.reason {
                *of = seen[*of];
            }
        }
        let (region, pieces) = region::parts::parts(&report.contours, tolerance)?;
        Ok(Parts { region, pieces, report, unseen })
    }
}
