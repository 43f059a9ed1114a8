//! Writing path data and documents.

use alloc::format;
use alloc::string::String;
use std::collections::HashSet;

use super::context::CLIPPED;
use super::page::METRIC;
use super::paint::LINE_TYPE;
use super::values::METRES_PER_PIXEL;
use super::xml::{INKSCAPE, SVG, escaped};
use crate::arcs::outline::{Leg, Outline};
use crate::arcs::trace::trace;
use crate::bounds::Bounds;
use crate::curve::Curve2;
use crate::io::file::check_page;
use crate::io::file::units::tidy;
use crate::io::{Color, Drawing, Shape};
use crate::limits::check_positive;
use crate::prelude::*;
use crate::region::FillRule;

/// Path data for a curve, with every digit of its numbers.
///
/// Lines, quadratics, cubics and arcs of ellipses are exact to rounding. Any other segment becomes
/// cubics that are proved to be within `tolerance`, and so does an arc of an ellipse so thin that
/// its radii might not fix it that well. A jump starts a new subpath, and a closed curve ends in `Z`.
///
/// ```
/// let arch = deboor::Curve2::bezier([[0.0, 0.0], [1.0, 2.5], [2.0, 0.0]])?;
/// assert_eq!(deboor::io::svg::write_path(&arch, 1e-6)?, "M0 0Q1 2.5 2 0");
/// # Ok::<(), deboor::Error>(())
/// ```
///
/// # Errors
/// Those of [`Curve::approximate`](crate::Curve::approximate).
pub fn write_path(curve: &Curve2, tolerance: f64) -> Result<String> {
    Ok(path_data(&trace(curve, true, tolerance)?, exact))
}

/// A document with one `path` for each [element](Drawing::elements), written as by [`write_path`].
///
/// Coordinates stay as they are; [`Drawing::to_page`] makes them of a DXF drawing's. The page is the
/// drawing's, or else one that fits the shapes, and the unit sets its size in millimetres. Layers
/// become Inkscape's. Styles, ids and visibility are kept, and copies get a number after their id.
/// A shape that was clipped is written whole, with a mark that [`read`](super::read) takes back.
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
/// Those of [`write_path`]. [`Error::InvalidArgument`] for a unit, a width, a dash or a page that is
/// no length, [`Error::LimitExceeded`] for more than 32 dashes and gaps, or [`Error::Overflow`] for
/// the size of the page.
pub fn write(drawing: &Drawing<2>, tolerance: f64) -> Result<String> {
    check_positive("tolerance", tolerance)?;
    let mut text = root(drawing)?;
    let (elements, mut ids) = (drawing.elements().collect::<Vec<_>>(), HashSet::new());
    let same_layer =
        |a: &Shape<2>, b: &Shape<2>| a.layer() == b.layer() && a.is_layer_off() == b.is_layer_off();
    for elements in elements.chunk_by(|a, b| same_layer(&a[0], &b[0])) {
        let first = &elements[0][0];
        if let Some(label) = first.layer().map(escaped) {
            let off = if first.is_layer_off() { r#" visibility="hidden""# } else { "" };
            text += &format!("\n<g inkscape:groupmode=\"layer\" inkscape:label=\"{label}\"{off}>");
        }
        for shapes in elements {
            let data = shapes.iter().map(|shape| write_path(&shape.curve, tolerance));
            let (data, rest) =
                (data.collect::<Result<String>>()?, attributes(&shapes[0], &mut ids)?);
            text += &format!("\n<path d=\"{data}\"{rest}/>");
        }
        text += first.layer().map_or("", |_| "\n</g>");
    }
    Ok(text + "\n</svg>\n")
}

/// The start tag of the root. It paints a thin black line.
fn root(drawing: &Drawing<2>) -> Result<String> {
    drawing.page.iter().try_for_each(check_page)?;
    let boxes = drawing.shapes.iter().map(|shape| shape.curve.bounds());
    let bounds = drawing.page.or_else(|| boxes.reduce(|a, b| a.union(&b)));
    let bounds = bounds.unwrap_or(Bounds::at(Point::origin()));
    let extent = Some(bounds.size().max()).filter(|extent| extent.is_normal()).unwrap_or(1.0);
    let margin = Vector::repeat(drawing.page.map_or(extent / 50.0, |_| 0.0));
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
    let (view_box, width) = (list(&[corner.x, corner.y, size.x, size.y]), exact(extent / 500.0));
    Ok(text
        + &format!(r#" viewBox="{view_box}" fill="none" stroke="black" stroke-width="{width}">"#))
}

/// The attributes in which a shape differs from the root, with an id that is not among `ids`.
fn attributes(shape: &Shape<2>, ids: &mut HashSet<String>) -> Result<String> {
    let style = shape.style();
    style.check()?;
    let unused = |id: &str| {
        let numbered = (ids.len()..).map(|number| format!("{id}-{number}"));
        [id.into()].into_iter().chain(numbered).find(|id: &String| ids.insert(id.clone()))
    };
    let paint = |color: Option<Color>| color.map_or("none".into(), |color| format!("{color}"));
    let hidden = shape.labels.invisible || shape.is_layer_off() && shape.layer().is_none();
    let attributes = [
        ("id", shape.id().map(escaped).as_deref().and_then(unused)),
        ("fill", style.fill.is_some().then(|| paint(style.fill))),
        ("fill-rule", (style.fill_rule == FillRule::EvenOdd).then(|| "evenodd".into())),
        ("stroke", (style.stroke != Some(Color::BLACK)).then(|| paint(style.stroke))),
        ("stroke-width", style.width.map(exact)),
        ("stroke-dasharray", (!style.dashes.is_empty()).then(|| list(&style.dashes))),
        // Without caps, a dash of no length would be no dot.
        (
            "stroke-linecap",
            style.dashes.iter().step_by(2).any(|&dash| dash == 0.0).then(|| "round".into()),
        ),
        (LINE_TYPE, style.line_type.as_deref().map(escaped)),
        (CLIPPED, shape.is_clipped().then(|| "true".into())),
        ("visibility", hidden.then(|| "hidden".into())),
    ];
    let present = attributes.into_iter().filter_map(|(name, value)| Some((name, value?)));
    Ok(present.map(|(name, value)| format!(r#" {name}="{value}""#)).collect())
}

fn list(numbers: &[f64]) -> String {
    numbers.iter().copied().map(exact).collect::<Vec<_>>().join(" ")
}

/// The shortest digits that give the same number again.
fn exact(value: f64) -> String {
    let digits = format!("{:?}", value + 0.0);
    digits.strip_suffix(".0").map_or_else(|| digits.clone(), String::from)
}

pub(super) fn path_data(outlines: &[Outline], digits: fn(f64) -> String) -> String {
    let mut data = String::new();
    let mut command = |letter: char, numbers: &[f64]| {
        data.push(letter);
        data += &numbers.iter().copied().map(digits).collect::<Vec<_>>().join(" ");
    };
    for outline in outlines {
        let mut from = outline.start;
        command('M', &[from.x, from.y]);
        for &(segment, to) in &outline.segments {
            match segment {
                Leg::Line => command('L', &[to.x, to.y]),
                Leg::Quadratic(a) => command('Q', &[a.x, a.y, to.x, to.y]),
                Leg::Cubic(a, b) => command('C', &[a.x, a.y, b.x, b.y, to.x, to.y]),
                Leg::Arc { rise, half_sweep: [cos, sin] } => {
                    let half_chord = (to - from) / 2.0;
                    let [major, minor, degrees] = principal_axes(half_chord, rise);
                    let [large, positive] = [cos < 0.0, minor < 0.0].map(f64::from);
                    command(
                        'A',
                        &[major / sin, minor.abs() / sin, degrees, large, positive, to.x, to.y],
                    );
                }
            }
            from = to;
        }
        if outline.closed {
            command('Z', &[]);
        }
    }
    data
}

/// The radii and the angle of the ellipse `a cos θ + b sin θ`. The minor radius has the sign of `a × b`.
fn principal_axes(a: Vector<2>, b: Vector<2>) -> [f64; 3] {
    // The matrix with the columns a and b is the sum of a scaled rotation and a scaled reflection.
    let (turn, mirror) =
        ([(a.x + b.y) / 2.0, (a.y - b.x) / 2.0], [(a.x - b.y) / 2.0, (a.y + b.x) / 2.0]);
    let [turned, mirrored] = [turn, mirror].map(|[x, y]| x.hypot(y));
    let major = turned + mirrored;
    if turned.min(mirrored) <= 2.0 * f64::EPSILON * major {
        return [major, major.copysign(turned - mirrored), 0.0];
    }
    let angle = (turn[1].atan2(turn[0]) + mirror[1].atan2(mirror[0])) / 2.0;
    [major, (a / major).perp(&b), angle.to_degrees()]
}
