//! What the user is told about a job.

use std::io::{self, Write};

use deboor::nalgebra::Point2;

use crate::drawing;
use crate::job::Job;

impl Job {
    pub fn describe(&self, out: &mut dyn Write) -> io::Result<()> {
        let (report, plan) = (&self.parts.report, &self.plan);
        let at = |point: Point2<f64>| format!("({}, {})", point.x as f32, point.y as f32);
        let (kerf, tolerance) = (self.kerf as f32, self.tolerance as f32);
        let moves: usize = plan.cuts.iter().map(|cut| cut.segments.len()).sum();
        let parts = self.parts.pieces.len();
        let cuts = plan.cuts.len();
        writeln!(out, "kerf: {kerf}, tolerance: {tolerance}")?;
        writeln!(out, "parts: {parts}, cuts: {cuts}, lines and arcs: {moves}")?;
        for &index in &self.lines.loose {
            let contour = &report.contours[index];
            let [start, end] = [contour.start(), contour.end()].map(at);
            let first = &self.sheet.shapes[report.sources[index][0].index];
            let id = first.id().map(|id| format!(", at {id:?}")).unwrap_or_default();
            writeln!(out, "not cut: an open contour from {start} to {end}{id}")?;
        }
        for (part, hole) in &plan.closed_holes {
            let center = at(hole.bounds().center());
            writeln!(out, "not cut: the kerf closes the hole around {center} in part {part}")?;
        }
        let left_out = [
            (self.tilted, "out of the plane"),
            (self.thin, "without a width"),
            (self.parts.unseen.len(), "hidden or without paint"),
            (report.omitted.len(), "drawn twice or shorter than the tolerance"),
        ];
        for (count, reason) in left_out.into_iter().filter(|&(count, _)| count > 0) {
            writeln!(out, "not cut: curves that are {reason}: {count}")?;
        }
        let list =
            |centers: &[Point2<f64>]| Vec::from_iter(centers.iter().copied().map(at)).join(", ");
        for parts in self.lines.touching.iter().filter(|_| self.kerf > 0.0) {
            writeln!(
                out,
                "warning: the parts around {} touch, and are cut out as one; a kerf of 0 parts them",
                list(parts)
            )?;
        }
        for parts in &plan.crowded {
            writeln!(
                out,
                "warning: the parts around {} are less than a kerf apart, and will cut into each other",
                list(parts)
            )?;
        }
        if self.sheet.unit_is_assumed {
            writeln!(out, "warning: the file is in pixels; 96 to the inch were assumed")?;
        }
        if self.masked > 0 {
            writeln!(out, "warning: fills and strokes whose mask is not applied: {}", self.masked)?;
        }
        if !self.controller().fits_f32 {
            writeln!(
                out,
                "warning: Grbl computes in f32, and cannot hold the tolerance this far from the origin"
            )?;
        }
        drawing::list_skipped(out, &self.sheet)
    }
}
