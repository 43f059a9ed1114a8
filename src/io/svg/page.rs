//! What the root says of the page and the unit.

use alloc::format;

use super::element::Element;
use super::properties::{check, is_default};
use super::values::{Axis, METRES_PER_PIXEL, Scope};
use crate::bounds::Bounds;
use crate::io::Drawing;
use crate::io::file::units::{agree, tidy};
use crate::io::file::{Affine, Cause, Parsed, check_page};
use crate::prelude::*;

/// The attribute in which DXF's `$MEASUREMENT` is kept.
pub(super) const METRIC: &str = "data-metric";

/// The width or the height of the page.
#[derive(Clone, Copy)]
struct Side {
    pixels: f64,
    /// Whether it is given in a unit of the real world.
    stated: bool,
}

/// Sets the unit and the page of `drawing`, and the size in `scope`. Returns the map from the
/// root's user units to the drawing's, and a fault if the root has one.
pub(super) fn read(
    root: &Element,
    scope: &mut Scope,
    drawing: &mut Drawing<2>,
) -> (Affine<2>, Parsed<()>) {
    drawing.metric = root.attribute(METRIC).and_then(|text| text.parse().ok());
    let given = [side(root, "width", scope), side(root, "height", scope)];
    let sides = given.clone().map(|side| side.ok().flatten());
    let view_box = root.view_box().filter(|[_, extent]| extent.min() > 0.0);
    let size = match (sides.map(|side| side.map(|side| side.pixels)), view_box) {
        ([Some(width), None], Some([_, extent])) => [width, width * extent.y / extent.x].map(Some),
        ([None, Some(height)], Some([_, extent])) => {
            [height * extent.x / extent.y, height].map(Some)
        }
        (size, _) => size,
    };
    let size = size[0].zip(size[1]).map(|(width, height)| Vector::<2>::new(width, height));
    let Some([corner, extent]) = view_box.or(size.map(|size| [Vector::zeros(), size])) else {
        scope.size = sides.map(|side| side.map(|side| side.pixels));
        let outcome = set_unit(drawing, given, Some(1.0), false);
        return transformed(root, scope, Affine::identity(), Affine::identity(), outcome);
    };
    let stated = view_box.is_some() && sides.iter().flatten().any(|side| side.stated);
    let (has_size, size) = (size.is_some(), size.unwrap_or(extent));
    let fit = view_box.map_or(Affine::identity(), |view_box| root.fit(view_box, size));
    // No one unit tells of a page that is stretched, so the curves are stretched.
    let scale = fit.linear.diagonal().min();
    let stretch =
        fit.linear.diagonal().map(|own| if agree(own, scale) { 1.0 } else { tidy(own / scale) });
    let stretch = if scale.is_normal() { stretch } else { Vector::repeat(1.0) };
    let (corner, covered) = (corner.component_mul(&stretch), extent.component_mul(&stretch));
    let mut page = Bounds { min: corner.into(), max: (corner + covered).into() };
    for axis in (0..2).filter(|&axis| !agree(covered[axis], size[axis] / scale)) {
        page.min[axis] = tidy(-fit.translation[axis] / scale);
        page.max[axis] = tidy((size[axis] - fit.translation[axis]) / scale);
    }
    drawing.page = Some(page).filter(|page| check_page(page).is_ok());
    let outcome = set_unit(drawing, given, has_size.then_some(scale), stated);

    scope.size = [Some(extent.x), Some(extent.y)];
    let window = Scope { size: [Some(size.x), Some(size.y)], ..*scope };
    let to_pixels = Affine::translation(fit.translation) * Affine::scale([scale; 2]);
    transformed(root, &window, to_pixels, Affine::scale(stretch), outcome)
}

/// CSS outranks the attribute. A percentage is of a window that we do not have.
fn side(root: &Element, name: &str, scope: &Scope) -> Parsed<Option<Side>> {
    let absolute = |text: &&str| !text.ends_with('%') && !is_default(text);
    let other = if name == "width" { "height" } else { "width" };
    let text = match root.styled(name).filter(absolute) {
        // This side follows the other.
        None if root.styled(name).is_some() && root.styled(other).filter(absolute).is_some() => {
            None
        }
        styled => styled.or(root.attribute(name).filter(absolute)),
    };
    let side = |text: &str| {
        check(name, text)?;
        let lower = text.to_ascii_lowercase();
        let stated = ["in", "cm", "mm", "pt", "pc", "q"].iter().any(|unit| lower.ends_with(unit));
        Ok(Side { pixels: scope.length(text, Axis::X)?, stated })
    };
    text.map(side).transpose()
}

/// `scale` is in pixels for each unit.
fn set_unit(
    drawing: &mut Drawing<2>,
    sides: [Parsed<Option<Side>>; 2],
    scale: Option<f64>,
    stated: bool,
) -> Parsed<()> {
    if let Some(Cause(cause)) = sides.into_iter().find_map(|side| side.err()) {
        return Err(format!("{cause}; the drawing was read without a unit").into());
    }
    let metres =
        |scale| if agree(scale, 1.0) { METRES_PER_PIXEL } else { tidy(scale * METRES_PER_PIXEL) };
    drawing.unit = scale.map(metres).filter(|unit| unit.is_normal());
    drawing.unit_is_assumed = drawing.unit.is_some() && !stated;
    Ok(())
}

/// The root's own transform acts outside its `viewBox`, on the pixels of the `window`.
fn transformed(
    root: &Element,
    window: &Scope,
    to_pixels: Affine<2>,
    inner: Affine<2>,
    outcome: Parsed<()>,
) -> (Affine<2>, Parsed<()>) {
    match (root.transform(window, None), to_pixels.inverse()) {
        (Ok(own), Some(from_pixels)) if own != Affine::identity() => {
            (from_pixels * own * to_pixels * inner, outcome)
        }
        (Ok(_), _) => (inner, outcome),
        (Err(Cause(cause)), _) => (inner, Err(format!("{cause}; it was ignored").into())),
    }
}
