//! The area inside raw loops.

use super::apart::nesting;
use super::edge::Shape;
use super::prune::Pruner;
use super::rim::Piece;
use crate::contour::Contour;
use crate::curve::Curve;
use crate::fit::follow::Row;
use crate::numeric::frame::LocalFrame;
use crate::prelude::*;
use crate::region::Region;
use crate::region::assemble::{Extent, signed_area};

/// A contour is true if this many of its edges are on the outline. Hardly any of a false one are.
const PROBES: usize = 16;

pub(super) struct Area<'a> {
    pub frame: &'a LocalFrame<2>,
    /// A piece no larger than this is left out.
    pub speck: f64,
    /// That of the arrangement, in the local frame.
    pub tolerance: f64,
}

impl Area<'_> {
    /// The area that closed loops wind around counterclockwise.
    pub fn within<T: Real>(&self, mut loops: Vec<Vec<Piece>>) -> Result<Region<T>> {
        loops.iter_mut().for_each(|pieces| self.tidy(pieces));
        loops.retain(|pieces| !pieces.is_empty());
        let curves = loops.iter().map(|pieces| self.curves(pieces)).collect::<Result<Vec<_>>>()?;
        let tolerance =
            Extent::of(curves.iter().flatten()).tolerance(self.tolerance * self.frame.unit);
        match nesting(&loops, self.frame.local_distance(tolerance)) {
            Some(around) => nested(curves, &around, tolerance),
            None => Region::from_loops(&curves, |winding| winding > 0, tolerance),
        }
    }

    /// Makes the pieces meet bit for bit, drops specks, and joins lines and arcs that make one.
    fn tidy(&self, pieces: &mut Vec<Piece>) {
        let Some(start) = pieces.first().map(|piece| piece.edge.ends[0]) else { return };
        let mut kept = 0;
        for index in 0..pieces.len() {
            let (mut piece, last) = (pieces[index], pieces[..kept].last_mut());
            piece.edge.move_end(0, last.as_ref().map_or(start, |last| last.edge.ends[1]));
            let whole = last
                .as_ref()
                .filter(|_| piece.smooth)
                .and_then(|last| last.edge.continued(&piece.edge, self.speck));
            match last.zip(whole) {
                _ if piece.edge.extent() <= self.speck => {}
                Some((last, whole)) => last.edge = whole,
                None => (pieces[kept], kept) = (piece, kept + 1),
            }
        }
        pieces.truncate(kept);
        if let Some(last) = pieces.last_mut() {
            last.edge.move_end(1, start);
        }
    }

    /// One curve for each line, arc and smooth row of cubics.
    fn curves<T: Real>(&self, pieces: &[Piece]) -> Result<Vec<Curve<T, 2>>> {
        let alike = |before: &Piece, after: &Piece| match (before.edge.shape, after.edge.shape) {
            (Shape::Cubic(_), Shape::Cubic(_)) => after.smooth,
            (Shape::Arc(a), Shape::Arc(b)) => after.smooth && (a - b).abs() < a * a * self.speck,
            _ => false,
        };
        let mut curves = Vec::with_capacity(pieces.len());
        for pieces in pieces.chunk_by(alike) {
            let mut row = Row::new(self.frame, pieces[0].edge.degree(), pieces.len());
            row.move_to(self.frame.global(&pieces[0].edge.ends[0]));
            pieces.iter().for_each(|piece| row.push(&piece.edge.bezier()));
            curves.push(row.into_curve()?);
        }
        Ok(curves)
    }

    pub fn without_false_contours<T: Real>(
        &self,
        mut region: Region<T>,
        pruner: &Pruner,
    ) -> Result<Region<T>> {
        let is_true = |contour: &Contour<T, 2>| {
            let probed = contour.edges().iter().step_by(contour.edges().len().div_ceil(PROBES));
            let mut middles = probed.map(|edge| edge.point_at(edge.domain().at(T::of(0.5))));
            !middles.any(|middle| pruner.is_deep(&self.frame.local(&middle)))
        };
        let verdicts: Vec<bool> = region.contours().iter().map(is_true).collect();
        if !verdicts.contains(&false) {
            return Ok(region);
        }
        // The holes of a false island would go with it, though a true one belongs further out.
        let mut rest = &verdicts[..];
        let orphans = region.faces().any(|face| {
            let own = rest.split_off(..=face.holes.len()).unwrap_or_default();
            own.first() == Some(&false) && own.len() > 1
        });
        if orphans {
            let kept = region.contours().iter().zip(verdicts).filter(|(_, verdict)| *verdict);
            let loops: Vec<_> = kept.map(|(contour, _)| contour.edges().to_vec()).collect();
            return Region::from_loops(&loops, |winding| winding > 0, region.tolerance().wide());
        }
        let mut verdicts = verdicts.into_iter();
        region.retain(|_| verdicts.next() == Some(true));
        Ok(region)
    }
}

/// The region of loops that touch nothing, given those `around` each with their windings.
fn nested<T: Real>(
    loops: Vec<Vec<Curve<T, 2>>>,
    around: &[Vec<(usize, isize)>],
    tolerance: f64,
) -> Result<Region<T>> {
    let outside = |index: usize| around[index].iter().map(|other| other.1).sum::<isize>();
    let mut parts = Vec::with_capacity(loops.len());
    for (index, edges) in loops.into_iter().enumerate() {
        let contour = Contour::from_edges(edges);
        let area = signed_area(&contour);
        // An outer contour leads from 0 to 1, and a hole back. That is in the innermost outer one.
        let outers = around[index].iter().filter(|&&(other, turn)| turn > 0 && outside(other) == 0);
        let face = match outside(index) {
            0 if area > 0.0 => Some(index),
            1 if area < 0.0 => outers.map(|other| other.0).max_by_key(|&other| around[other].len()),
            _ => None,
        };
        parts.extend(face.map(|face| ((face, area < 0.0), (contour, area))));
    }
    parts.sort_by_key(|part| part.0);
    Region::from_parts(parts.into_iter().map(|part| part.1).collect(), T::of(tolerance)).fitting()
}
