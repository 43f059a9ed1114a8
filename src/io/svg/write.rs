//! Writing path data and documents.

use alloc::format;
use alloc::string::String;

use super::xml::{INKSCAPE, SVG, escaped};
use crate::bounds::Bounds;
use crate::curve::Curve2;
use crate::io::Drawing;
use crate::io::outline::{Outline, Segment};
use crate::io::trace::trace;
use crate::limits::check_positive;
use crate::prelude::*;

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

/// A document with one `path` for each shape, written as by [`write_path`], on a page that fits them.
///
/// Coordinates stay as they are. The unit sets the page's size in millimetres, layers become
/// Inkscape's, and visibility is kept.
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
/// Those of [`write_path`], [`Error::InvalidArgument`] unless the unit is positive, or
/// [`Error::Overflow`] for the size of the page.
pub fn write(drawing: &Drawing<2>, tolerance: f64) -> Result<String> {
    check_positive("tolerance", tolerance)?;
    let boxes = drawing.shapes.iter().map(|shape| shape.curve.bounds());
    let bounds = boxes.reduce(|a, b| a.union(&b)).unwrap_or(Bounds::at(Point::origin()));
    let extent = Some(bounds.size().max()).filter(|extent| extent.is_normal()).unwrap_or(1.0);
    let (stroke, margin) = (extent / 500.0, Vector::repeat(extent / 50.0));
    let (corner, size) = (bounds.min - margin, bounds.size() + 2.0 * margin);
    let mut text = format!(r#"<svg xmlns="{SVG}" xmlns:inkscape="{INKSCAPE}""#);
    if let Some(unit) = drawing.unit {
        let page = size * (check_positive("unit", unit)? * 1000.0);
        if !page.max().is_finite() {
            return Err(Error::Overflow { what: "size of the page" });
        }
        text += &format!(r#" width="{}mm" height="{}mm""#, exact(page.x), exact(page.y));
    }
    let (view_box, stroke) =
        ([corner.x, corner.y, size.x, size.y].map(exact).join(" "), exact(stroke));
    text +=
        &format!(r#" viewBox="{view_box}" fill="none" stroke="black" stroke-width="{stroke}">"#);
    for shapes in drawing.shapes.chunk_by(|a, b| a.layer() == b.layer()) {
        let layer = shapes[0].layer().map(escaped);
        if let Some(label) = &layer {
            text += &format!("\n<g inkscape:groupmode=\"layer\" inkscape:label=\"{label}\">");
        }
        for shape in shapes {
            let hidden = if shape.is_visible() { "" } else { r#" visibility="hidden""# };
            text += &format!("\n<path d=\"{}\"{hidden}/>", write_path(&shape.curve, tolerance)?);
        }
        text += layer.map_or("", |_| "\n</g>");
    }
    Ok(text + "\n</svg>\n")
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
                Segment::Line => command('L', &[to.x, to.y]),
                Segment::Quadratic(a) => command('Q', &[a.x, a.y, to.x, to.y]),
                Segment::Cubic(a, b) => command('C', &[a.x, a.y, b.x, b.y, to.x, to.y]),
                Segment::Arc { rise, half_sweep: [cos, sin] } => {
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
