//! The outlines of paths and basic shapes.

use alloc::format;
use core::f64::consts::FRAC_1_SQRT_2;

use svgtypes::NumberListParser;

use super::element::Element;
use super::path;
use super::values::{Axis, Scope, comma_hint};
use crate::arcs::outline::{Leg, Outline};
use crate::io::file::Parsed;
use crate::prelude::*;

pub(super) const KINDS: [&str; 7] =
    ["path", "line", "rect", "circle", "ellipse", "polyline", "polygon"];

/// What an element of one of the [`KINDS`] draws, up to its first error, and that error.
pub(super) fn outlines(element: &Element, scope: &Scope) -> (Vec<Outline>, Parsed<()>) {
    let basic = match element.name {
        "path" => return path::parse(path_data(element)),
        "polyline" | "polygon" => return polygon(element),
        "line" => line(element, scope),
        "rect" => rectangle(element, scope),
        _ => ellipse(element, scope),
    };
    match basic {
        Ok(outline) => (Vec::from_iter(outline), Ok(())),
        Err(cause) => (Vec::new(), Err(cause)),
    }
}

/// CSS writes path data as `path("…")`.
fn path_data<'a>(element: &Element<'a>) -> &'a str {
    let styled =
        element.styled("d").and_then(|value| value.strip_prefix("path(")?.strip_suffix(')'));
    let data = styled.map(|data| data.trim().trim_matches(['"', '\''])).or(element.attribute("d"));
    data.filter(|&data| data != "none" && !element.is("d", "none")).unwrap_or_default()
}

fn polygon(element: &Element) -> (Vec<Outline>, Parsed<()>) {
    let text = element.attribute("points").unwrap_or_default();
    let (mut numbers, mut outcome) = (Vec::new(), Ok(()));
    for number in NumberListParser::from(text) {
        match number {
            Ok(number) => numbers.push(number),
            Err(error) => {
                outcome = Err(format!("its points fail: {error}{}", comma_hint(text)).into())
            }
        }
    }
    let (points, odd) = numbers.as_chunks::<2>();
    if outcome.is_ok() && !odd.is_empty() {
        outcome = Err(format!("its last point has no y{}", comma_hint(text)).into());
    }
    let Some((&first, rest)) = points.split_first() else { return (Vec::new(), outcome) };
    let mut outline = Outline::new(first.into());
    rest.iter().for_each(|&point| outline.push(Leg::Line, point.into()));
    if element.name == "polygon" {
        outline.close(Leg::Line);
    }
    (if outline.segments.is_empty() { Vec::new() } else { vec![outline] }, outcome)
}

fn line(element: &Element, scope: &Scope) -> Parsed<Option<Outline>> {
    let mut outline = Outline::new(element.point(["x1", "y1"], scope)?);
    outline.push(Leg::Line, element.point(["x2", "y2"], scope)?);
    Ok(Some(outline))
}

/// A radius that is not given is the same as the other.
fn radii(element: &Element, scope: &Scope) -> Parsed<Vector<2>> {
    let (x, y) = (element.length("rx", Axis::X, scope)?, element.length("ry", Axis::Y, scope)?);
    Ok([x.or(y), y.or(x)].map(Option::unwrap_or_default).into())
}

/// Appends a quarter of an ellipse whose tangents meet at `corner`.
fn round(outline: &mut Outline, corner: Vector<2>, end: Vector<2>) {
    let rise = corner - (outline.end() + end) / 2.0;
    outline.push(Leg::Arc { rise, half_sweep: [FRAC_1_SQRT_2; 2] }, end);
}

fn ellipse(element: &Element, scope: &Scope) -> Parsed<Option<Outline>> {
    let center = element.point(["cx", "cy"], scope)?;
    let radii = match element.name {
        "circle" => Vector::repeat(element.length("r", Axis::Diagonal, scope)?.unwrap_or_default()),
        _ => radii(element, scope)?,
    };
    let at = |x: f64, y: f64| center + radii.component_mul(&Vector::from([x, y]));
    let mut outline = Outline::new(at(1.0, 0.0));
    for [x, y] in [[0.0, 1.0], [-1.0, 0.0], [0.0, -1.0], [1.0, 0.0]] {
        round(&mut outline, at(x + y, y - x), at(x, y));
    }
    Ok((radii.min() > 0.0).then_some(outline))
}

fn rectangle(element: &Element, scope: &Scope) -> Parsed<Option<Outline>> {
    let min = element.point(["x", "y"], scope)?;
    let size = Vector::from(element.size(scope)?.map(Option::unwrap_or_default));
    let radii = radii(element, scope)?.inf(&(size / 2.0));
    let radii = if radii.min() > 0.0 { radii } else { Vector::zeros() };
    let (max, [along_x, along_y]) =
        (min + size, [[radii.x, 0.0], [0.0, radii.y]].map(Vector::from));
    let mut outline = Outline::new(min + along_x);
    // Each corner, the way back along the side before it, and the way on along the next.
    let corners = [
        ([max.x, min.y].into(), -along_x, along_y),
        (max, -along_y, -along_x),
        ([min.x, max.y].into(), along_x, -along_y),
        (min, along_y, along_x),
    ];
    for (side, (corner, back, on)) in corners.into_iter().enumerate() {
        if 2.0 * radii[side % 2] < size[side % 2] {
            outline.push(Leg::Line, corner + back);
        }
        if radii.x > 0.0 {
            round(&mut outline, corner, corner + on);
        }
    }
    Ok((size.min() > 0.0).then_some(outline))
}
