//! The curves of a file.

use super::units::Units;
use super::{Labels, Shape, Skipped};
use crate::bounds::Bounds;
use crate::curve::Curve;
use crate::limits::check_positive;
use crate::prelude::*;

/// The curves of a file, with an account of what else it held.
///
/// To write curves of your own, collect them, or their [`Shape`]s, into a drawing.
///
/// ```
/// use deboor::{Curve2, io::Drawing};
///
/// let mut drawing = Drawing::from_iter([Curve2::circle([0.0, 0.0], 5.0)?]);
/// drawing.unit = Some(0.001); // millimetres
/// assert_eq!(drawing.shapes.len(), 1);
/// # Ok::<(), deboor::Error>(())
/// ```
///
/// A shape remembers the unit that it was read in or converted to, and a drawing that is collected
/// from shapes of one unit has that unit. [`filter`](Self::filter) also keeps the page, and a unit
/// that you have set.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Drawing<const D: usize> {
    /// The curves in the order of the file, with every transform applied.
    #[cfg_attr(feature = "serde", serde(with = "super::versions::shapes"))]
    pub shapes: Vec<Shape<D>>,
    /// Whatever did not become a curve, and whatever was repaired.
    pub skipped: Skipped,
    /// The length of one unit in metres, if the file tells it.
    #[cfg_attr(feature = "serde", serde(deserialize_with = "super::stored::unit"))]
    pub unit: Option<f64>,
    /// Whether the unit rests on SVG's 96 pixels to the inch, and on no length that the file
    /// states. Illustrator means 72, and Inkscape before 0.92 meant 90.
    pub unit_is_assumed: bool,
    /// Whether the drawing calls itself metric or imperial, by DXF's `$MEASUREMENT`. Many programs
    /// leave that at its default, so it is a hint and does not set the unit.
    pub metric: Option<bool>,
    /// The edges of the page in the drawing's coordinates, if it has one.
    #[cfg_attr(feature = "serde", serde(with = "super::stored::page"))]
    pub page: Option<Bounds<f64, 2>>,
}

impl<const D: usize> Drawing<D> {
    /// A copy of each shape's curve.
    pub fn curves(&self) -> Vec<Curve<f64, D>> {
        self.shapes.iter().map(|shape| shape.curve.clone()).collect()
    }

    /// The runs of shapes that are painted together under one fill rule: the subpaths of one SVG
    /// element, or the loops of one `HATCH`. Each copy is an element of its own, and so is any
    /// other shape.
    pub fn elements(&self) -> impl Iterator<Item = &[Shape<D>]> {
        self.shapes.chunk_by(|Shape { labels: a, .. }, Shape { labels: b, .. }| {
            a.element.is_some() && a.element == b.element && a.look_alike(b)
        })
    }

    /// Each curve with its labels, less the pens and clips that no longer apply.
    pub(super) fn settled(&self) -> impl Iterator<Item = (&Curve<f64, D>, Labels)> {
        self.elements().flat_map(|shapes| {
            let applies = shapes.iter().all(Shape::owns_painting);
            shapes.iter().map(move |Shape { curve, labels }| {
                (curve, if applies { labels.clone() } else { labels.detached() })
            })
        })
    }

    /// The drawing with only the shapes to `keep`, and all else as it is.
    #[must_use]
    pub fn filter(&self, mut keep: impl FnMut(&Shape<D>) -> bool) -> Self {
        self.with_shapes(self.shapes.iter().filter(|shape| keep(shape)).cloned().collect())
    }

    pub(in crate::io) fn with_shapes<const E: usize>(&self, shapes: Vec<Shape<E>>) -> Drawing<E> {
        let Self { unit, unit_is_assumed, metric, page, .. } = *self;
        Drawing { shapes, skipped: self.skipped.clone(), unit, unit_is_assumed, metric, page }
            .stamped()
    }

    /// The drawing with its units noted on each shape.
    pub(in crate::io) fn stamped(mut self) -> Self {
        let units = Units { metres: self.unit, assumed: self.unit_is_assumed, metric: self.metric };
        self.shapes.iter_mut().for_each(|shape| shape.labels.units = Some(units));
        self
    }
}

impl<const D: usize, S: Into<Shape<D>>> FromIterator<S> for Drawing<D> {
    fn from_iter<I: IntoIterator<Item = S>>(shapes: I) -> Self {
        let shapes: Vec<Shape<D>> = shapes.into_iter().map(Into::into).collect();
        let mut known = shapes.iter().filter_map(|shape| shape.labels.units);
        let common = known.next().and_then(|first| {
            known.try_fold(first, |all, next| {
                let metric = all.metric.filter(|_| all.metric == next.metric);
                let assumed = all.assumed || next.assumed;
                (all.metres == next.metres).then_some(Units { assumed, metric, ..all })
            })
        });
        let (unit, unit_is_assumed, metric) =
            common.map(|units| (units.metres, units.assumed, units.metric)).unwrap_or_default();
        Self { shapes, unit, unit_is_assumed, metric, ..Self::default() }
    }
}

pub(in crate::io) fn check_page(page: &Bounds<f64, 2>) -> Result<()> {
    page.size().iter().try_for_each(|&side| check_positive("side of the page", side).map(drop))
}
