//! Writing files: AutoCAD 2000, an old and widely read version that has splines, or R12.

mod entity;
mod legend;
mod skeleton;
mod text;

use alloc::string::String;

use entity::Entity;
use legend::Legend;
use text::{File, Version};

use super::notes;
use crate::curve::Curve3;
use crate::io::Drawing;
use crate::io::file::check_page;
use crate::limits::check_positive;
use crate::prelude::*;

/// A text DXF file (AutoCAD 2000) with one `SPLINE` for each shape. The curves read back bit for bit.
///
/// If a colour is none of the 255 numbered ones, the version is 2004, the first with true colours.
///
/// Layers, colours, line types and visibility are kept, and so is the unit if DXF has a code for
/// it. Fills, widths, elements and the page go into extended data, which [`read`](super::read)
/// takes back. Handles are new. In a name, a character that DXF forbids (a control character, a
/// space at either end, or one of ``<>/\":;?*|,=` ``) is written as `%` and two hexadecimal digits.
///
/// # Errors
/// [`Error::InvalidArgument`] for a curve of degree 0, which DXF does not have, or for a width, a
/// dash or a page that is no length. [`Error::LimitExceeded`] for a name of more than 255
/// characters, or more than 32 dashes and gaps.
pub fn write(drawing: &Drawing<3>) -> Result<String> {
    document(drawing, Version::R2000, &|_, curve| Ok(vec![Entity::spline(curve)?]))
}

/// As [`write()`], with a `LINE`, `ARC`, `CIRCLE`, `ELLIPSE` or `LWPOLYLINE` for each curve that is one
/// to rounding, in whatever plane, and a `SPLINE` for any other. More programs take those.
///
/// A closed curve of lines and arcs is one closed polyline; [`Drawing::chained`] makes such curves
/// of loose pieces. Parameters are not kept. A lone arc, a circle or an ellipse runs counterclockwise,
/// as DXF has them, and a whole one starts on its axis.
///
/// The drawing may be plane or in space. Its coordinates stay as they are, so one from SVG needs
/// [`Drawing::to_model`] first.
///
/// ```
/// use deboor::{Curve2, io::{Drawing, dxf}};
///
/// let hole = Curve2::circle([3.0, 4.0], 2.0)?.elevate_degree(1)?;
/// let file = dxf::write_native(&Drawing::from_iter([hole]))?;
/// assert_eq!(dxf::read(file.as_bytes())?.shapes[0].kind(), Some("CIRCLE"));
/// # Ok::<(), deboor::Error>(())
/// ```
///
/// # Errors
/// Those of [`write()`].
pub fn write_native<const D: usize>(drawing: &Drawing<D>) -> Result<String> {
    document(drawing, Version::R2000, &|_, curve| Entity::native(curve))
}

/// An R12 file of nothing but `LINE`, `ARC`, `CIRCLE` and `POLYLINE`, which the oldest machines take.
///
/// Each curve becomes one entity, of the segments that [`Curve::to_arcs`](crate::Curve::to_arcs)
/// gives, and another after each jump. It keeps its height. The rest is as in [`write_native`],
/// except that R12 has only the 255 numbered colours, of which the nearest is taken, and that no
/// extended data is written.
///
/// # Errors
/// [`Error::OutOfTolerance`] with the index of a shape that is not level within the tolerance,
/// [`Error::InvalidArgument`] for the tolerance, and those of [`write()`] for names and lengths.
pub fn write_arcs<const D: usize>(drawing: &Drawing<D>, tolerance: f64) -> Result<String> {
    check_positive("tolerance", tolerance)?;
    document(drawing, Version::R12, &|index, curve| Entity::arcs(index, &curve, tolerance))
}

/// A file with the `entities` that stand for each curve, given with its index.
fn document<const D: usize>(
    drawing: &Drawing<D>,
    version: Version,
    entities: &dyn Fn(usize, Curve3) -> Result<Vec<Entity>>,
) -> Result<String> {
    const { assert!(D <= 3, "DXF has no more than three coordinates") };
    drawing.page.iter().try_for_each(check_page)?;
    let mut legend = Legend::new(version);
    let looks = drawing.shapes.iter().map(|shape| legend.enter(&shape.labels));
    let looks = looks.collect::<Result<Vec<_>>>()?;
    let version = if legend.has_true_color { Version::R2004 } else { version };

    let (mut objects, mut plot_style) = (File::new(version, 0), 0);
    if objects.is_modern() {
        plot_style = objects.section("OBJECTS", File::objects);
    }
    objects.group(0, "EOF");
    let mut body = File::new(version, objects.handles);
    if body.is_modern() {
        body.section("CLASSES", |_| ());
    }
    let spaces = body
        .section("TABLES", |file| file.tables(&legend, &notes::of_drawing(drawing), plot_style));
    if body.is_modern() {
        body.section("BLOCKS", |file| file.blocks(spaces));
    }
    let numbered = drawing.elements().zip(1..).flat_map(|(shapes, number)| {
        shapes.iter().map(move |shape| (shape, (shapes.len() > 1).then_some(number)))
    });
    body.section("ENTITIES", |file| {
        for (index, ((shape, element), look)) in numbered.zip(&looks).enumerate() {
            let start = |file: &mut File, kind: &str| {
                file.record(kind, spaces[usize::from(shape.is_in_paper_space())]).class("Entity");
                legend.write(file, &shape.labels, look);
            };
            for entity in entities(index, shape.curve.with_dimension())? {
                entity.write(file, &start);
                file.notes(&notes::of_shape(&shape.labels, element, entity.is_reversed()));
            }
        }
        Result::Ok(())
    })?;

    let mut header = File::new(version, 0);
    header.section("HEADER", |file| file.header(drawing, body.handles));
    Ok(header.text + &body.text + &objects.text)
}
