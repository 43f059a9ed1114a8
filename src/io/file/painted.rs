//! What a viewer paints: fills and strokes as regions, by the painting model of SVG 2.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use nalgebra::{Affine2, Matrix2};

use super::affine::Affine;
use super::clip::{Clip, ClipKey, filled};
use super::{Color, Drawing, Labels, Shape};
use crate::bounds::Bounds;
use crate::limits::check_positive;
use crate::offset::{Cap, Stroke};
use crate::prelude::*;
use crate::region::Region;

/// A line without a width is as wide as the drawing divided by this: a pixel or two on a screen.
const HAIRLINES_ACROSS: f64 = 500.0;

/// A pen counts as round if it stretches nothing by more than this share. That is the rounding of
/// some thousand transforms.
const ROUNDNESS: f64 = 1e-12;

/// One fill or one stroke of a drawing; see [`Drawing::painted`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Paint<'a> {
    /// Its colour.
    pub color: Color,
    /// The area that it covers, which is not empty. Later paints may cover some of it again.
    pub region: Region,
    /// The subpaths of its element, which tell its layer and its id. There is at least one.
    pub shapes: &'a [Shape<2>],
    /// Whether it is the element's stroke, rather than its fill.
    pub is_stroke: bool,
    /// Whether a viewer may show less of it, by something that is not applied: a mask, a clip in
    /// the form of a CSS shape or of text, or the clipping boundary of a DXF block.
    pub is_masked: bool,
}

/// # Paint
impl Drawing<2> {
    /// What a viewer paints, in its order: the fill and the stroke of each visible
    /// [element](Self::elements), within its clip paths and viewports.
    ///
    /// A stroke has the caps, joins and dashes of its [`Style`](super::Style), and a pen that was
    /// transformed with it. One without a width is as [`svg::write`] draws it, 1/500 of the drawing
    /// wide. Nothing is cut off at the [`page`](Self::page). The regions are as accurate as those
    /// of [`Stroke::outline`] and [`Region::new_within`].
    ///
    /// ```
    /// use deboor::{Curve2, io::{Color, Drawing, Shape, Style}, offset::Cap};
    ///
    /// let mut style = Style::stroked(Color::RED);
    /// (style.width, style.cap) = (Some(2.0), Some(Cap::Square));
    /// let line = Shape::from(Curve2::line([0.0, 0.0], [10.0, 0.0])?).with_style(style);
    /// assert_eq!(Drawing::from_iter([line]).painted(1e-6)?[0].region.area(), 24.0);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for the tolerance or a number of a style, and those of
    /// [`Stroke::outline`], [`Region::new_within`] and [`Region::intersection`].
    ///
    #[cfg_attr(feature = "svg", doc = "[`svg::write`]: crate::io::svg::write")]
    #[cfg_attr(not(feature = "svg"), doc = "[`svg::write`]: crate::io")]
    #[doc(alias = "stroke_to_path", alias = "expand")]
    pub fn painted(&self, tolerance: f64) -> Result<Vec<Paint<'_>>> {
        check_positive("tolerance", tolerance)?;
        let hairline = hairline(&self.frame());
        let mut clips = Clips { regions: HashMap::new(), tolerance };
        let mut paints = Vec::new();
        for shapes in self.elements().filter(|shapes| shapes[0].is_visible()) {
            let (labels, style) = (Labels::of_element(shapes), shapes[0].style());
            style.check_numbers()?;
            for is_stroke in [style.stroke_first, !style.stroke_first] {
                let Some(color) = (if is_stroke { style.stroke } else { style.fill }) else {
                    continue;
                };
                let region = if is_stroke {
                    stroked(shapes, &labels, style.width.unwrap_or(hairline), tolerance)?
                } else {
                    filled(shapes.iter().map(|shape| &shape.curve), style.fill_rule, tolerance)?
                };
                let region = clips.confine(region, &labels.painting.clips)?;
                if !region.is_empty() {
                    let is_masked = labels.is_masked();
                    paints.push(Paint { color, region, shapes, is_stroke, is_masked });
                }
            }
        }
        Ok(paints)
    }

    /// The page, or else the box of the curves.
    pub(in crate::io) fn frame(&self) -> Bounds<f64, 2> {
        let boxes = self.shapes.iter().map(|shape| shape.curve.bounds());
        let bounds = self.page.or_else(|| boxes.reduce(|a, b| a.union(&b)));
        bounds.unwrap_or(Bounds::at(Point::origin()))
    }
}

/// The longer side of a frame, or 1 if it is a point.
pub(in crate::io) fn extent(frame: &Bounds<f64, 2>) -> f64 {
    Some(frame.size().max()).filter(|extent| extent.is_normal()).unwrap_or(1.0)
}

/// The width of a line that has none.
pub(in crate::io) fn hairline(frame: &Bounds<f64, 2>) -> f64 {
    extent(frame) / HAIRLINES_ACROSS
}

/// The map from the plane in which an element's pen is round, unless the drawing's own will do.
pub(in crate::io) fn pen_map(shapes: &[Shape<2>], labels: &Labels) -> Option<Affine<2>> {
    let style = shapes[0].style();
    style.stroke.and(style.width)?;
    let map = labels.painting.pen_map.as_ref()?.in_plane();
    let is_round = (map.linear.tr_mul(&map.linear) - Matrix2::identity()).amax() <= ROUNDNESS;
    // The square about a subpath of no length lies along the pen's axes.
    let shows_axes = style.cap == Some(Cap::Square) && shapes.iter().any(is_dot);
    (!is_round || shows_axes).then_some(map)
}

fn is_dot(Shape { curve, .. }: &Shape<2>) -> bool {
    curve.control_bounds().size().max() <= curve.resolution()
}

fn stroked(shapes: &[Shape<2>], labels: &Labels, width: f64, tolerance: f64) -> Result<Region> {
    let style = shapes[0].style();
    let map = pen_map(shapes, labels);
    let to_pen = map.unwrap_or(Affine::identity()).inverse();
    let Some(to_pen) = to_pen.filter(|_| width > 0.0) else { return Ok(Region::default()) };
    let dashes = Vec::from_iter(style.dashes.iter().copied().map(within_limits));
    let pen = Stroke::new(width).join(style.join).cap(style.drawn_cap());
    let pen = pen.dashes(dashes, style.dash_offset);
    // Viewers find no place for a dash on a subpath of no length.
    let is_solid = style.dashes.iter().all(|&length| length == 0.0);
    let shapes = Vec::from_iter(shapes.iter().filter(|shape| is_solid || !is_dot(shape)));
    let curves = shapes.iter().map(|shape| to_pen.apply(shape.curve.clone()));
    let curves = curves.collect::<Result<Vec<_>>>()?;
    let is_open = |index: usize| shapes[index].labels.painting.open;
    let Some(map) = map else { return pen.outline_with_open(&curves, &is_open, tolerance) };
    // No length grows by more than the Frobenius norm.
    let outline = pen.outline_with_open(&curves, &is_open, tolerance / map.linear.norm())?;
    outline.transform(&Affine2::from_matrix_unchecked(map.linear.to_homogeneous()))
}

/// No curve is longer than the limit of a coordinate, so no dash needs to be.
fn within_limits<T: Real>(dash: T) -> T {
    T::of(dash.wide().min(T::MAX_MAGNITUDE))
}

/// The regions of the clips that have been needed so far.
struct Clips {
    regions: HashMap<ClipKey, Region>,
    tolerance: f64,
}

impl Clips {
    fn confine(&mut self, mut region: Region, clips: &[Clip]) -> Result<Region> {
        for clip in clips {
            let open = match self.regions.entry(clip.key()) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => new.insert(clip.region(self.tolerance)?),
            };
            region = region.intersection(open)?;
        }
        Ok(region)
    }
}
