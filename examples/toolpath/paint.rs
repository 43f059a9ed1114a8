//! What a viewer shows of some colours, as outlines to cut.

use deboor::io::{Color, Drawing, Shape, Style};
use deboor::{Region, Result};

use crate::pick;

/// The share of the tolerance that the outlines of strokes may take.
const SHARE: f64 = 0.05;

pub struct Painted {
    /// The drawing with the outlines in place of its level shapes.
    pub model: Drawing<3>,
    /// How many fills and strokes a viewer may show less of, by a mask that is not applied.
    pub masked: usize,
    /// How many lines in the colours were left out because they have no width to cut around.
    pub thin: usize,
}

impl Painted {
    /// Where one of the `colors` is on top, or any paint if there are none.
    pub fn new(model: &Drawing<3>, colors: &[Color], tolerance: f64) -> Result<Self> {
        let sheet = pick::level(model, tolerance)?;
        let is_picked = |color| colors.is_empty() || colors.contains(&color);
        let has_width = |shape: &Shape<2>| shape.style().width.is_some();
        let lines = sheet.shapes.iter().filter(|shape| shape.is_visible() && !has_width(shape));
        let thin = lines.filter(|shape| shape.style().stroke.is_some_and(is_picked)).count();
        let sheet = sheet.filter(|shape| has_width(shape) || shape.style().fill.is_some());
        let mut paints = sheet.painted(SHARE * tolerance)?;
        paints.retain(|paint| !paint.is_stroke || has_width(&paint.shapes[0]));
        let mut region = Region::default();
        for run in paints.chunk_by(|a, b| is_picked(a.color) == is_picked(b.color)) {
            let regions: Vec<_> = run.iter().map(|paint| paint.region.clone()).collect();
            let area = Region::union_all(&regions)?;
            region = match is_picked(run[0].color) {
                true => region.union(&area)?,
                false => region.difference(&area)?,
            };
        }
        // Shapes out of the plane stay, to be reported as not cut.
        let mut model = model.filter(|shape| !pick::is_level(shape, tolerance));
        model.push_region(&region, Style::default(), None)?;
        Ok(Self { model, thin, masked: paints.iter().filter(|paint| paint.is_masked).count() })
    }
}
