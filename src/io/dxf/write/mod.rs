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
use crate::prelude::*;

/// A text DXF file (AutoCAD 2000) with one `SPLINE` for each shape. The curves read back bit for bit.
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

/// A file with the `entities` that stand for each curve, given with its index.
fn document<const D: usize>(
    drawing: &Drawing<D>,
    version: Version,
    entities: &dyn Fn(usize, Curve3) -> Result<Vec<Entity>>,
) -> Result<String> {
    drawing.page.iter().try_for_each(check_page)?;
    let mut legend = Legend::new(version);
    let looks = drawing.shapes.iter().map(|shape| legend.enter(&shape.labels));
    let looks = looks.collect::<Result<Vec<_>>>()?;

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
                file.notes(&notes::of_shape(&shape.labels, element));
            }
        }
        Result::Ok(())
    })?;

    let mut header = File::new(version, 0);
    header.section("HEADER", |file| file.header(drawing, body.handles));
    Ok(header.text + &body.text + &objects.text)
}
