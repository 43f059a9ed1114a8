//! A shortcut for long polylines, most of which is near nothing.
//!
//! A *strand* is a row of lines that all advance along its chord, so it keeps clear of itself. If
//! nothing else enters its box, it can be pulled straight without passing over anything. Its chord
//! then stands for it in the arrangement, and is cut from the polyline as the strand would be.

use core::ops::Range;

use super::pieces::{Piece, Pieces};
use crate::bounds::Bounds;
use crate::knots::Domain;
use crate::numeric::tree::BoxTree;
use crate::prelude::*;

/// The fewest and the most lines in a strand. Between those it is the cube root of the number of
/// pieces, which balances the strands against the lines of those that are near something.
const LENGTHS: [usize; 2] = [4, 32];

impl Pieces {
    /// Puts its chord in the place of each strand that is near nothing.
    pub fn straighten(&mut self) {
        let length = ((self.len() as f64).cbrt() as usize).clamp(LENGTHS[0], LENGTHS[1]);
        let rows = self.rows(length);
        if rows.len() * 2 > self.len() || rows.len() < LENGTHS[0] {
            return;
        }
        let margin = self.snapping.tolerance;
        let mut straight: Vec<bool> =
            rows.iter().map(|row| is_strand(&self.all[row.clone()], margin)).collect();
        if straight.iter().filter(|&&is_strand| is_strand).count() * 2 < rows.len() {
            return;
        }
        let bounds = |row: &Range<usize>| {
            let own = &self.all[row.clone()];
            Bounds::around(
                own.iter().map(|piece| piece.ends[1].into()).chain([own[0].ends[0].into()]),
            )
        };
        let boxes: Vec<_> = rows.iter().map(bounds).collect();
        // Where boxes overlap this often, few strands are free, and finding them is not worth it.
        let mut allowance = self.len();
        let complete = BoxTree::along_paths(&boxes).pairs_while(None, margin, |a, b| {
            if !self.only_join(&rows[a], &rows[b]) && !self.only_join(&rows[b], &rows[a]) {
                straight[a] = false;
                straight[b] = false;
            }
            allowance -= 1;
            allowance > 0
        });
        if complete {
            self.replace(&rows, &straight);
        }
    }

    /// All pieces in rows: up to `length` lines of one curve, or one curved piece.
    fn rows(&self, length: usize) -> Vec<Range<usize>> {
        let mut rows = Vec::new();
        let mut start = 0;
        for own in self.all.chunk_by(|a, b| a.source == b.source && a.is_line()) {
            let end = start + own.len();
            rows.extend((start..end).step_by(length).map(|first| first..end.min(first + length)));
            start = end;
        }
        rows
    }

    /// Whether one row of lines leads to another, and a line through their joint keeps them apart.
    fn only_join(&self, before: &Range<usize>, after: &Range<usize>) -> bool {
        if !self.leads_to(before.end as u32 - 1, after.start as u32) {
            return false;
        }
        let (before, after) = (&self.all[before.clone()], &self.all[after.clone()]);
        let joint = after[0].ends[0];
        let axis = after[after.len() - 1].ends[1] - before[0].ends[0];
        let least = self.snapping.tolerance * axis.abs().sum();
        before.iter().all(|piece| piece.is_line() && (joint - piece.ends[0]).dot(&axis) > least)
            && after
                .iter()
                .all(|piece| piece.is_line() && (piece.ends[1] - joint).dot(&axis) > least)
    }

    fn replace(&mut self, rows: &[Range<usize>], straight: &[bool]) {
        let (mut kept, mut path_start) = (0, 0);
        for (row, &is_straight) in rows.iter().zip(straight) {
            let last = self.all[row.end - 1];
            let mut row = row.clone();
            if is_straight {
                let chord = &mut self.all[row.start];
                chord.ends[1] = last.ends[1];
                chord.range = Domain::between(chord.range.start(), last.range.end());
            }
            let ends_path = last.next != Some(row.end as u32);
            row.end = if is_straight { row.start + 1 } else { row.end };
            for index in row {
                self.all[kept] = self.all[index];
                kept += 1;
                self.all[kept - 1].next = Some(kept as u32);
            }
            if ends_path {
                self.all[kept - 1].next = last.next.and(Some(path_start as u32));
                path_start = kept;
            }
        }
        self.all.truncate(kept);
        self.all.shrink_to_fit();
    }
}

fn is_strand(row: &[Piece], margin: f64) -> bool {
    let chord = row[row.len() - 1].ends[1] - row[0].ends[0];
    let least = margin * chord.abs().sum();
    row.iter().all(|piece| piece.is_line() && (piece.ends[1] - piece.ends[0]).dot(&chord) > least)
}
