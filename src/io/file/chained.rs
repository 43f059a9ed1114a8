//! A drawing with its loose pieces joined.

use std::collections::HashMap;

use super::{Drawing, Labels, Shape, count};
use crate::contour::{Reason, chain_with_report};
use crate::limits::check_positive;
use crate::prelude::*;

/// # Contours
impl<const D: usize> Drawing<D> {
    /// The drawing with one shape for each contour that [`chain`](crate::contour::chain()) finds.
    ///
    /// Only shapes of one layer, colour, line type and visibility are joined, so a score line does
    /// not run on into a cut. Filled shapes stay as they are. A contour takes the place and the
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
        for (index, shape) in self.shapes.iter().enumerate() {
            let style = shape.style();
            if style.fill.is_some() {
                placed.push((index, shape.clone()));
                continue;
            }
            let states = [shape.is_visible(), shape.is_in_paper_space(), shape.is_clipped()];
            let look =
                (shape.layer(), style.stroke, &style.line_type, style.dashes.is_empty(), states);
            let number = *numbers.entry(look).or_insert(groups.len());
            groups.resize_with(numbers.len(), Vec::new);
            groups[number].push(index);
        }
        for group in groups {
            let curves: Vec<_> =
                group.iter().map(|&index| self.shapes[index].curve.clone()).collect();
            let report = chain_with_report(&curves, tolerance)?;
            for omission in report.omitted {
                let short = omission.reason == Reason::Short;
                count(&mut skipped.excluded, if short { "too short" } else { "duplicate" });
            }
            for (contour, sources) in report.contours.iter().zip(report.sources) {
                let first = group[sources.iter().map(|source| source.index).min().unwrap_or(0)];
                let mut labels = Labels { element: None, ..self.shapes[first].labels.clone() };
                if sources.len() > 1 {
                    (labels.kind, labels.id) = (None, None);
                    labels.painting.open = false;
                }
                placed.push((first, Shape { curve: contour.to_curve()?, labels }));
            }
        }
        placed.sort_by_key(|&(index, _)| index);
        let shapes = placed.into_iter().map(|(_, shape)| shape).collect();
        Ok(Self { skipped, ..self.with_shapes(shapes) })
    }
}
