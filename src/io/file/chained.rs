//! A drawing with its loose pieces joined.

use std::collections::HashMap;

use super::clip::Clip;
use super::placement::Placement;
use super::{Drawing, Labels, Shape, count};
use crate::contour::{Reason, chain_with_report};
use crate::limits::check_positive;
use crate::prelude::*;

/// # Contours
impl<const D: usize> Drawing<D> {
    /// The drawing with one shape for each contour that [`chain`](crate::contour::chain()) finds.
    ///
    /// Only shapes of one layer, colour, line type, visibility, clip and shape of pen are joined, so
    /// a score line does not run on into a cut.
    /// Filled shapes stay as they are. A contour takes the place and the
    /// style of its first piece. Pieces that are left out are counted in `skipped.excluded`, as
    /// `duplicate` or `too short`.
    ///
    /// ```
    /// use deboor::{Curve2, io::Drawing};
    ///
    /// let [a, b, c] = [[0.0, 0.0], [4.0, 0.0], [0.0, 3.0]];
    /// let sides = [[a, b], [a, c], [b, c], [b, a]].map(|[from, to]| Curve2::line(from, to));
    /// let part = sides.into_iter().collect::<Result<Drawing<2>, _>>()?.chained(1e-6)?;
    /// assert_eq!(part.shapes[0].curve.signed_area()?, 6.0);
    /// assert_eq!(part.skipped.excluded["duplicate"], 1);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`chain`](crate::contour::chain()).
    pub fn chained(&self, tolerance: f64) -> Result<Self> {
        check_positive("tolerance", tolerance)?;
        let (mut placed, mut groups) = (Vec::new(), Vec::<Vec<usize>>::new());
        let (mut numbers, mut skipped) = (HashMap::new(), self.skipped.clone());
        let settled = self.settled().map(|(curve, labels)| Shape::attached(curve.clone(), labels));
        let shapes = Vec::from_iter(settled);
        let clips =
            |shape: &Shape<D>| Vec::from_iter(shape.labels.painting.clips.iter().map(Clip::key));
        for (index, shape) in shapes.iter().enumerate() {
            let (style, painting) = (shape.style(), &shape.labels.painting);
            if style.fill.is_some() {
                placed.push((index, shape.clone()));
                continue;
            }
            let states = [
                shape.is_visible(),
                shape.is_in_paper_space(),
                shape.is_clipped(),
                painting.masked,
            ];
            let pen = painting.pen_map.as_ref().map(Placement::pen_shape).unwrap_or_default();
            // A viewport that trims only the edge of a stroke does not part a contour.
            let paint = (pen, shape.is_clipped().then(|| clips(shape)));
            let dashes = (&style.line_type, style.dashes.is_empty());
            let look = (shape.layer(), style.stroke, dashes, states, paint);
            let number = *numbers.entry(look).or_insert(groups.len());
            groups.resize_with(numbers.len(), Vec::new);
            groups[number].push(index);
        }
        for group in groups {
            let curves: Vec<_> = group.iter().map(|&index| shapes[index].curve.clone()).collect();
            let report = chain_with_report(&curves, tolerance)?;
            for omission in report.omitted {
                let short = omission.reason == Reason::Short;
                count(&mut skipped.excluded, if short { "too short" } else { "duplicate" });
            }
            for (contour, sources) in report.contours.iter().zip(report.sources) {
                let first = group[sources.iter().map(|source| source.index).min().unwrap_or(0)];
                let mut labels = Labels { element: None, ..shapes[first].labels.clone() };
                if sources.len() > 1 {
                    (labels.kind, labels.id) = (None, None);
                    labels.painting.open = false;
                }
                let own = clips(&shapes[first]);
                if sources.iter().any(|source| clips(&shapes[group[source.index]]) != own) {
                    labels.painting.clips.clear();
                }
                placed.push((first, Shape::attached(contour.to_curve()?, labels)));
            }
        }
        placed.sort_by_key(|&(index, _)| index);
        let shapes = placed.into_iter().map(|(_, shape)| shape).collect();
        Ok(Self { skipped, ..self.with_shapes(shapes) })
    }
}
