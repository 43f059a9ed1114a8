//! Writing documents.

use alloc::format;
use alloc::string::String;
use std::collections::HashSet;

use super::context::CLIPPED;
use super::data::{Accuracy, exact, list};
use super::page::METRIC;
use super::paint::LINE_TYPE;
use super::values::METRES_PER_PIXEL;
use super::write_clips::Definitions;
use super::xml::{INKSCAPE, SVG, escaped};
use crate::io::file::painted::{extent, hairline, pen_map};
use crate::io::file::units::tidy;
use crate::io::file::{Affine, Labels, MITER_LIMIT, check_page};
use crate::io::{Color, Drawing, Shape};
use crate::limits::check_positive;
use crate::offset::{Cap, Join};
use crate::prelude::*;
use crate::region::FillRule;

/// A document with one `path` for each [element](Drawing::elements), written as by
/// [`write_path`](super::write_path).
///
/// Coordinates stay as they are; [`Drawing::to_page`] makes them of a DXF drawing's. The page is the
/// drawing's, or else one that fits the shapes, and the unit sets its size in millimetres. Layers
/// become Inkscape's. Styles, ids and visibility are kept, and copies get a number after their id.
///
/// What is [`painted`](Drawing::painted) stays the same. For that, clips are written as clip paths,
/// and an element whose pen is not round has a `transform`. A shape that was masked is written
/// whole, with a mark that [`read`](super::read) takes back.
///
/// ```
/// use deboor::{Curve2, io::{Drawing, svg}};
///
/// let line = Curve2::line([0.0, 0.0], [3.0, 4.0])?;
/// let file = svg::write(&Drawing::from_iter([line.clone()]), 1e-6)?;
/// assert_eq!(svg::read(file.as_bytes())?.shapes[0].curve, line);
/// # Ok::<(), deboor::Error>(())
/// ```
///
/// # Errors
/// Those of [`write_path`](super::write_path).
/// [`Error::InvalidArgument`] for a unit, a width, a dash or a page that is
/// no length, [`Error::LimitExceeded`] for more than 32 dashes and gaps, or [`Error::Overflow`] for
/// the size of the page.
pub fn write(drawing: &Drawing<2>, tolerance: f64) -> Result<String> {
    Writer::new().write(drawing, tolerance)
}

/// Options to write less than [`write()`] does.
///
/// ```
/// use deboor::{Curve2, io::{Drawing, svg::Writer}};
///
/// let drawing = Drawing::from_iter([Curve2::line([0.0, 0.5], [1.0 / 3.0, 2.0])?]);
/// assert!(Writer::new().digits(3).write(&drawing, 1e-3)?.contains("M0 0.5L0.333 2"));
/// # Ok::<(), deboor::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Writer {
    digits: Option<usize>,
}

impl Writer {
    /// The options of [`write()`].
    pub fn new() -> Self {
        Self::default()
    }

    /// Rounds path data to `count` digits after the decimal point.
    ///
    /// Beyond the tolerance, that moves a line or a Bézier curve by less than one unit of the last
    /// digit, and a circular arc by an estimated two. Other ellipses become cubics. Widths, dashes
    /// and the page keep all their digits.
    #[doc(alias = "precision")]
    pub fn digits(self, count: usize) -> Self {
        Self { digits: Some(count) }
    }

    /// As [`write()`], with these options.
    ///
    /// # Errors
    /// Those of [`write()`].
    pub fn write(&self, drawing: &Drawing<2>, tolerance: f64) -> Result<String> {
        let tolerance = check_positive("tolerance", tolerance)?;
        let accuracy = Accuracy { tolerance, digits: self.digits };
        let mut text = root(drawing)?;
        let mut definitions = Definitions::new(drawing, accuracy);
        let mut ids = HashSet::new();
        let same_layer = |a: &Shape<2>, b: &Shape<2>| {
            a.layer() == b.layer() && a.is_layer_off() == b.is_layer_off()
        };
        for elements in Vec::from_iter(drawing.elements()).chunk_by(|a, b| same_layer(&a[0], &b[0]))
        {
            let first = &elements[0][0];
            if let Some(label) = first.layer().map(escaped) {
                let off = if first.is_layer_off() { r#" visibility="hidden""# } else { "" };
                text +=
                    &format!("\n<g inkscape:groupmode=\"layer\" inkscape:label=\"{label}\"{off}>");
            }
            for shapes in elements {
                // On the path itself, a clip would follow the transform of the pen.
                let labels = Labels::of_element(shapes);
                let clips = &labels.painting.clips;
                text += "\n";
                for clip in clips.iter().rev() {
                    text += &format!("<g{}>", definitions.reference(clip)?);
                }
                text += &path(shapes, &labels, accuracy, &mut ids)?;
                text += &"</g>".repeat(clips.len());
            }
            text += first.layer().map_or("", |_| "\n</g>");
        }
        Ok(text + &definitions.text + "\n</svg>\n")
    }
}

/// The `path` of an element, in the coordinates in which its pen is round.
fn path(
    shapes: &[Shape<2>],
    labels: &Labels,
    mut accuracy: Accuracy,
    ids: &mut HashSet<String>,
) -> Result<String> {
    let (mut to_pen, mut transform) = (Affine::identity(), String::new());
    let mut width = shapes[0].style().width;
    match pen_map(shapes, labels).map(|map| (map.linear, map.inverse())) {
        Some((linear, Some(inverse))) => {
            to_pen = inverse;
            accuracy = accuracy.magnified(linear.norm());
            transform = format!(r#" transform="matrix({} 0 0)""#, list(linear.as_slice()));
        }
        // A pen that was flattened covers nothing.
        Some((_, None)) => width = Some(0.0),
        None => {}
    }
    let mut data = String::new();
    for Shape { curve, labels } in shapes {
        data += &accuracy.data(&to_pen.apply(curve.clone())?, labels.painting.open)?;
    }
    Ok(format!("<path d=\"{data}\"{transform}{}/>", attributes(&shapes[0], labels, width, ids)?))
}

/// The start tag of the root. It paints a thin black line.
fn root(drawing: &Drawing<2>) -> Result<String> {
    drawing.page.iter().try_for_each(check_page)?;
    let bounds = drawing.frame();
    let margin = Vector::repeat(drawing.page.map_or(extent(&bounds) / 50.0, |_| 0.0));
    let (corner, size) = (bounds.min - margin, bounds.size() + 2.0 * margin);
    let mut text = format!(r#"<svg xmlns="{SVG}" xmlns:inkscape="{INKSCAPE}""#);
    if let Some(unit) = drawing.unit {
        let (name, metres) =
            if drawing.unit_is_assumed { ("", METRES_PER_PIXEL) } else { ("mm", 1e-3) };
        let page = size * tidy(check_positive("unit", unit)? / metres);
        if !page.max().is_finite() {
            return Err(Error::Overflow { what: "size of the page" });
        }
        let [width, height] = [page.x, page.y].map(|side| exact(tidy(side)));
        text += &format!(r#" width="{width}{name}" height="{height}{name}""#);
    }
    if let Some(metric) = drawing.metric {
        text += &format!(r#" {METRIC}="{metric}""#);
    }
    let (view_box, width) = (list(&[corner.x, corner.y, size.x, size.y]), exact(hairline(&bounds)));
    Ok(text
        + &format!(r#" viewBox="{view_box}" fill="none" stroke="black" stroke-width="{width}">"#))
}

/// The attributes in which a shape differs from the root, with an id that is not among `ids`.
fn attributes(
    shape: &Shape<2>,
    labels: &Labels,
    width: Option<f64>,
    ids: &mut HashSet<String>,
) -> Result<String> {
    let style = shape.style();
    style.check()?;
    let unused = |id: &str| {
        let numbered = (ids.len()..).map(|number| format!("{id}-{number}"));
        [id.into()].into_iter().chain(numbered).find(|id: &String| ids.insert(id.clone()))
    };
    let paint = |color: Option<Color>| color.map_or("none".into(), |color| format!("{color}"));
    let hidden = labels.invisible || shape.is_layer_off() && shape.layer().is_none();
    let cap = match style.drawn_cap() {
        Cap::Butt => style.cap.map(|_| "butt"),
        Cap::Round => Some("round"),
        Cap::Square => Some("square"),
    };
    let (join, miter_limit) = match style.join {
        Join::Miter(limit) => (None, (limit != MITER_LIMIT).then_some(limit)),
        Join::Round => (Some("round"), None),
        Join::Bevel => (Some("bevel"), None),
    };
    let clipped = match labels.is_masked() {
        true => Some("true"),
        false => (!shape.is_clipped() && !labels.painting.clips.is_empty()).then_some("false"),
    };
    let attributes = [
        ("id", shape.id().map(escaped).as_deref().and_then(unused)),
        ("fill", style.fill.is_some().then(|| paint(style.fill))),
        ("fill-rule", (style.fill_rule == FillRule::EvenOdd).then(|| "evenodd".into())),
        ("stroke", (style.stroke != Some(Color::BLACK)).then(|| paint(style.stroke))),
        ("stroke-width", width.map(exact)),
        ("stroke-dasharray", (!style.dashes.is_empty()).then(|| list(&style.dashes))),
        ("stroke-dashoffset", (style.dash_offset != 0.0).then(|| exact(style.dash_offset))),
        ("stroke-linecap", cap.map(String::from)),
        ("stroke-linejoin", join.map(String::from)),
        ("stroke-miterlimit", miter_limit.map(exact)),
        ("paint-order", style.stroke_first.then(|| "stroke".into())),
        (LINE_TYPE, style.line_type.as_deref().map(escaped)),
        (CLIPPED, clipped.map(String::from)),
        ("visibility", hidden.then(|| "hidden".into())),
    ];
    let present = attributes.into_iter().filter_map(|(name, value)| Some((name, value?)));
    Ok(present.map(|(name, value)| format!(r#" {name}="{value}""#)).collect())
}
