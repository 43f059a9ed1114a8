//! The areas that a drawing fills, and regions as shapes.

use alloc::sync::Arc;

use super::clip::filled;
use super::{Drawing, Labels, Layer, Shape, Style};
use crate::limits::check_positive;
use crate::prelude::*;
use crate::region::Region;

/// One filled element of a drawing; see [`Drawing::fills`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fill<'a> {
    /// Its subpaths, which tell its colour and its layer.
    pub shapes: &'a [Shape<2>],
    /// The area that it paints.
    pub region: Region,
}

/// # Regions
impl Drawing<2> {
    /// The area of each visible [element](Self::elements) that has a fill, under its own rule. An
    /// open subpath is closed by a line, as a viewer closes it. [`painted`](Self::painted) also has
    /// the strokes, and applies clipping.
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
        let has_fill =
            |shapes: &&[Shape<2>]| shapes[0].is_visible() && shapes[0].style().fill.is_some();
        let mut fills = Vec::new();
        for shapes in self.elements().filter(has_fill) {
            let subpaths = shapes.iter().map(|shape| &shape.curve);
            let region = filled(subpaths, shapes[0].style().fill_rule, tolerance)?;
            fills.push(Fill { shapes, region });
        }
        Ok(fills)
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
