//! The contours that the curves make.

use std::io::{self, Write};

use deboor::contour::{Contour, Reason, Report, chain_with_report};
use deboor::nalgebra::Matrix2x3;
use deboor::{Curve3, Result};

use crate::{number, point};

pub struct Contours {
    pub report: Report<f64, 3>,
    gap: f64,
    /// The length of each, and its area if it is closed.
    measures: Vec<(f64, Option<f64>)>,
}

impl Contours {
    pub fn find(curves: &[Curve3], gap: f64) -> Result<Self> {
        let report = chain_with_report(curves, gap)?;
        let measure = |contour: &Contour<f64, 3>| {
            let length =
                contour.length((1e-10 * contour.bounds().size().max()).max(f64::MIN_POSITIVE))?;
            Ok((length, contour.is_closed().then(|| area(contour)).transpose()?))
        };
        let measures = report.contours.iter().map(measure).collect::<Result<_>>()?;
        Ok(Self { report, gap, measures })
    }

    pub fn list(&self, out: &mut dyn Write) -> io::Result<()> {
        let Report { contours, sources, omitted, .. } = &self.report;
        let closed = contours.iter().filter(|contour| contour.is_closed());
        let loops = closed.clone().filter(|contour| contour.edges().len() > 1).count();
        let (all, closed, gap) = (contours.len(), closed.count(), number(self.gap));
        write!(
            out,
            "contours: {all}, with gaps up to {gap} closed. Loops of several curves: {loops}"
        )?;
        writeln!(out, ", closed curves: {}, open: {}", closed - loops, all - closed)?;
        for (index, (contour, &(length, area))) in contours.iter().zip(&self.measures).enumerate() {
            match area {
                Some(area) => write!(out, "  {index}: closed, area {}", number(area))?,
                None => {
                    let [start, end] = [contour.start(), contour.end()].map(|end| point(&end));
                    write!(out, "  {index}: open from {start} to {end}")?
                }
            }
            let pieces: Vec<_> =
                sources[index].iter().map(|piece| piece.index.to_string()).collect();
            writeln!(out, ", length {}, of {}", number(length), pieces.join(" "))?;
        }
        omitted.iter().try_for_each(|omission| match (omission.source.index, omission.reason) {
            (index, Reason::Duplicate { of, .. }) => writeln!(out, "  curve {index} repeats {of}"),
            (index, _) => writeln!(out, "  curve {index} is shorter than a gap"),
        })
    }
}

/// In a tilted plane, the areas of the three views are the parts of a vector of that length.
fn area(contour: &Contour<f64, 3>) -> Result<f64> {
    let curve = contour.to_curve()?;
    (0..3).try_fold(0.0, |area: f64, axis| {
        let view = Matrix2x3::from_fn(|row, column| f64::from(column == (axis + row) % 3));
        Ok(area.hypot(curve.transform_affine(&view, [0.0; 2])?.signed_area()?))
    })
}
