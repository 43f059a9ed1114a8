//! The areas that a drawing fills or cuts out, and regions as shapes.

use alloc::sync::Arc;

use super::{Drawing, Labels, Layer, Shape, Style};
use crate::contour::{Reason, Report, chain_with_report};
use crate::curve::{Curve, Curve2};
use crate::limits::check_positive;
use crate::prelude::*;
use crate::region::{FillRule, Region};

/// One filled element of a drawing; see [`Drawing::fills`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fill<'a> {
    /// Its subpaths, which tell its colour and its layer.
    pub shapes: &'a [Shape<2>],
    /// The area that it paints.
    pub region: Region,
}

/// What is cut from a sheet along the lines of a drawing; see [`Drawing::parts`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parts {
    /// The parts. Each of its [`faces`](Region::faces) is one, with its holes.
    pub region: Region,
    /// The contours of the lines, the open ones too, which bound no part. Its indices are those of
    /// the drawing's shapes.
    pub report: Report<f64, 2>,
    /// The indices of the shapes that are no lines of the sheet: hidden, without any paint, or in
    /// paper space.
    pub unseen: Vec<usize>,
}

/// # Regions
impl Drawing<2> {
    /// The area of each visible [element](Self::elements) that has a fill, under its own rule. An
    /// open subpath is closed by a line, as a viewer closes it. Strokes and clipping are not applied.
    ///
    /// ```
    /// use deboor::{Curve2, Region, io::{Color, Drawing, Style}, region::FillRule};
    ///
    /// let circles = [Curve2::circle([0.0, 0.0], 2.0)?, Curve2::circle([0.0, 0.0], 1.0)?];
    /// let (ring, mut drawing) = (Region::new(&circles, FillRule::EvenOdd)?, Drawing::default());
    /// drawing.push_region(&ring, Style::filled(Color::BLUE), None)?;
    /// assert!((drawing.fills(1e-6)?[0].region.area() - ring.area()).abs() < 1e-12);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Region::new_within`].
    pub fn fills(&self, tolerance: f64) -> Result<Vec<Fill<'_>>> {
        check_positive("tolerance", tolerance)?;
        let closed = |Shape { curve, .. }: &Shape<2>| match curve.is_closed() {
            true => Ok(curve.clone()),
            false => curve.join(&Curve::line(curve.end(), curve.start())?, tolerance),
        };
        let filled =
            |shapes: &&[Shape<2>]| shapes[0].is_visible() && shapes[0].style().fill.is_some();
        let mut fills = Vec::new();
        for shapes in self.elements().filter(filled) {
            let outlines = shapes.iter().map(closed).collect::<Result<Vec<_>>>()?;
            let region = Region::new_within(&outlines, shapes[0].style().fill_rule, tolerance)?;
            fills.push(Fill { shapes, region });
        }
        Ok(fills)
    }

    /// The parts that fall out of a sheet if it is cut along every line that can be seen.
    ///
    /// The lines are [chained](crate::contour::chain()) whatever their layers. A closed contour
    /// inside a part is a hole, and one inside a hole is a part again, so [`filter`](Self::filter)
    /// out a frame or an engraving first. Parts that share an edge are one.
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
    /// Those of [`chain`](crate::contour::chain()) and [`Region::from_contours`].
    pub fn parts(&self, tolerance: f64) -> Result<Parts> {
        let (seen, unseen): (Vec<usize>, _) = (0..self.shapes.len()).partition(|&index| {
            let (shape, style) = (&self.shapes[index], self.shapes[index].style());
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
        let loops: Vec<_> =
            report.contours.iter().filter(|contour| contour.is_closed()).cloned().collect();
        let region = Region::from_contours(&loops, FillRule::EvenOdd, tolerance)?;
        Ok(Parts { region, report, unseen })
    }
}

impl<const D: usize> Drawing<D> {
    /// Appends a region as one [element](Self::elements), with a shape for each contour. SVG gets one
    /// path for it, and DXF one closed entity for each contour.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`].
    pub fn push_region(
        &mut self,
        region: &Region,
        style: Style,
        layer: Option<&str>,
    ) -> Result<()> {
        const { assert!(D >= 2, "a region needs two coordinates") };
        let last = self.shapes.last().and_then(|shape| shape.labels.element);
        let labels = Labels {
            element: Some(last.map_or(0, |last| last.wrapping_add(1))),
            layer: layer.map(|name| Arc::new(Layer::named(name))),
            style: style.into(),
            ..Labels::default()
        };
        let curves =
            region.contours().iter().map(|contour| Ok(contour.to_curve()?.with_dimension()));
        let curves = curves.collect::<Result<Vec<_>>>()?;
        self.shapes.extend(curves.into_iter().map(|curve| Shape { curve, labels: labels.clone() }));
        Ok(())
    }
}
