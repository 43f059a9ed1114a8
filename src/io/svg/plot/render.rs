//! Pictures of curves: their layout and their SVG.

use alloc::format;
use alloc::string::String;

use super::axes::ticks;
use super::{Anchor, Color, Dot, Mark, Pen, Plot};
use crate::arcs::trace::trace;
use crate::bounds::Bounds;
use crate::curve::Curve2;
use crate::io::svg::data::path_data;
use crate::io::svg::xml::{SVG, escaped};
use crate::limits::check_enough;
use crate::prelude::*;

// All in pixels.
const TOLERANCE: f64 = 0.05;
const MARGIN: f64 = 14.0;
const FONT_SIZE: f64 = 13.0;
const LINE_HEIGHT: f64 = 20.0;
/// From a point to its label.
const GAP: f64 = 7.0;
const TICK: f64 = 4.0;

pub(super) fn document(plots: &[Plot], columns: usize) -> Result<String> {
    check_enough("pictures", 1, plots.len())?;
    check_enough("columns", 1, columns)?;
    plots.iter().try_for_each(|plot| plot.error.clone().map_or(Ok(()), Err))?;
    let view = View::new(plots);
    let panels = plots.iter().map(|plot| view.panel(plot)).collect::<Result<Vec<_>>>()?;
    let frame = panels.iter().fold(view.frame(), |frame, panel| frame.union(&panel.frame));
    let cell = (frame.size() + Vector::repeat(2.0 * MARGIN)).map(f64::ceil);
    let columns = columns.min(plots.len());
    let (width, height) = (cell.x * columns as f64, cell.y * plots.len().div_ceil(columns) as f64);
    let mut text = format!(
        "<svg xmlns=\"{SVG}\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         fill=\"none\" stroke-linecap=\"round\" stroke-linejoin=\"round\" \
         font-family=\"sans-serif\" font-size=\"{FONT_SIZE}\">\n"
    );
    for (index, panel) in panels.iter().enumerate() {
        let x = digits((index % columns) as f64 * cell.x + MARGIN - frame.min.x);
        let y = digits((index / columns) as f64 * cell.y + MARGIN - frame.min.y);
        text += &format!("<g transform=\"translate({x} {y})\">\n{}</g>\n", panel.text);
    }
    Ok(text + "</svg>\n")
}

/// From the model to pixels, which start at the top left.
struct View {
    /// The model's point at the top left.
    corner: Vector<2>,
    bounds: Bounds<f64, 2>,
    scale: Vector<2>,
    size: Vector<2>,
}

impl View {
    fn new(plots: &[Plot]) -> Self {
        let bounds = plots.iter().flat_map(Plot::bounds).reduce(|a, b| a.union(&b));
        let bounds = bounds.unwrap_or(Bounds::at(Point::origin()));
        let room = plots.iter().fold(Vector::zeros(), |room, plot| plot.size.sup(&room));
        // An extent that is all rounding is not magnified. The least one keeps the scale finite.
        let rounding =
            bounds.min.coords.abs().sup(&bounds.max.coords.abs()) * (1024.0 * f64::EPSILON);
        let mut scale =
            room.component_div(&bounds.size().sup(&rounding).map(|extent| extent.max(1e-290)));
        if !plots.iter().any(|plot| plot.stretched || plot.axes) {
            scale.fill(scale.min());
        }
        let size = bounds.size().component_mul(&scale);
        let y_down = plots.iter().any(|plot| plot.y_down);
        let (top, down) = if y_down { (bounds.min.y, scale.y) } else { (bounds.max.y, -scale.y) };
        Self { corner: [bounds.min.x, top].into(), scale: [scale.x, down].into(), bounds, size }
    }

    fn frame(&self) -> Bounds<f64, 2> {
        Bounds { min: Point::origin(), max: self.size.into() }
    }

    fn pixel(&self, point: &Vector<2>) -> Vector<2> {
        (point - self.corner).component_mul(&self.scale)
    }

    fn path_data(&self, curve: &Curve2) -> Result<String> {
        let points = curve.control_points().iter().map(|point| self.pixel(&point.coords).into());
        Ok(path_data(&trace(&curve.with_points(points.collect())?, false, TOLERANCE)?, digits))
    }

    /// An axis along the bottom and one along the left, a little outside the view.
    fn axes(&self, panel: &mut Panel) {
        let (left, bottom, Bounds { min, max }) = (-GAP, self.size.y + GAP, self.bounds);
        let [x, y, right] = [left, bottom, self.size.x].map(digits);
        let mut data = format!("M{x} 0V{y}H{right}");
        for (value, label) in ticks(min.x, max.x, self.size.x / (5.0 * LINE_HEIGHT)) {
            let across = self.pixel(&[value, min.y].into()).x;
            data += &format!("M{} {y}v{TICK}", digits(across));
            panel.write([across, bottom + LINE_HEIGHT].into(), &label, true, Color::GRAY);
        }
        for (value, label) in ticks(min.y, max.y, self.size.y / (2.5 * LINE_HEIGHT)) {
            let down = self.pixel(&[min.x, value].into()).y;
            data += &format!("M{x} {}h-{TICK}", digits(down));
            let at = [left - TICK - GAP - text_width(&label), down + FONT_SIZE / 3.0];
            panel.write(at.into(), &label, false, Color::GRAY);
        }
        panel.stroke(&data, Pen::Thin, Color::GRAY);
    }

    fn panel(&self, plot: &Plot) -> Result<Panel> {
        let mut panel = Panel { text: String::new(), frame: self.frame() };
        if plot.axes {
            self.axes(&mut panel);
        }
        for (mark, color) in &plot.marks {
            match mark {
                Mark::Stroke(curves, pen) => {
                    let data: Result<String> =
                        curves.iter().map(|curve| self.path_data(curve)).collect();
                    panel.stroke(&data?, *pen, *color);
                }
                Mark::Dots(points, dot) => {
                    panel.dots(points.iter().map(|point| self.pixel(point)), *dot, *color)
                }
                Mark::Text(point, text, Anchor::Beside) => {
                    panel.write(
                        self.pixel(point) + Vector::<2>::new(GAP, -GAP),
                        text,
                        false,
                        *color,
                    );
                }
                Mark::Text(point, text, Anchor::Below) => {
                    panel.write(self.pixel(point) + Vector::y() * LINE_HEIGHT, text, true, *color);
                }
            }
        }
        if let Some(title) = &plot.title {
            let at = [self.size.x / 2.0, panel.frame.min.y.min(-GAP) - GAP];
            panel.write(at.into(), title, true, Color::GRAY);
        }
        let mut at = Vector::<2>::new(0.0, panel.frame.max.y + 1.5 * LINE_HEIGHT);
        for (meaning, &color) in &plot.legend {
            let entry = format!("● {meaning}");
            panel.write(at, &entry, false, color);
            at.x += text_width(&entry) + MARGIN;
        }
        Ok(panel)
    }
}

/// The elements of one picture, and the pixels that they cover.
struct Panel {
    text: String,
    frame: Bounds<f64, 2>,
}

impl Panel {
    fn stroke(&mut self, data: &str, pen: Pen, color: Color) {
        let style = match pen {
            Pen::Plain => r#"stroke-width="2""#,
            Pen::Thin => r#"stroke-width="0.7""#,
            Pen::Dashed => r#"stroke-dasharray="4 4""#,
            Pen::Broad => r#"stroke-width="8" stroke-opacity="0.55""#,
            Pen::Tint => &format!(r#"fill="{color}" fill-opacity="0.3""#),
        };
        if !data.is_empty() {
            self.text += &format!("<path stroke=\"{color}\" {style} d=\"{data}\"/>\n");
        }
    }

    fn dots(&mut self, points: impl Iterator<Item = Vector<2>>, dot: Dot, color: Color) {
        self.text += &match dot {
            Dot::Disc | Dot::Square => format!("<g fill=\"{color}\">"),
            Dot::Ring => format!("<g stroke=\"{color}\" stroke-width=\"2\">"),
        };
        for point in points {
            let at = |offset: f64| (digits(point.x - offset), digits(point.y - offset));
            self.text += &match (dot, at(if matches!(dot, Dot::Square) { 3.0 } else { 0.0 })) {
                (Dot::Disc, (x, y)) => format!(r#"<circle cx="{x}" cy="{y}" r="3.5"/>"#),
                (Dot::Ring, (x, y)) => format!(r#"<circle cx="{x}" cy="{y}" r="5"/>"#),
                (Dot::Square, (x, y)) => format!(r#"<rect x="{x}" y="{y}" width="6" height="6"/>"#),
            };
        }
        self.text += "</g>\n";
    }

    /// Text on a baseline that starts at a point, or is `centered` on it.
    fn write(&mut self, at: Vector<2>, text: &str, centered: bool, color: Color) {
        let width = text_width(text);
        let left = if centered { at.x - width / 2.0 } else { at.x };
        let covered =
            Bounds { min: [left, at.y - FONT_SIZE].into(), max: [left + width, at.y].into() };
        self.frame = self.frame.union(&covered);
        let anchor = if centered { r#" text-anchor="middle""# } else { "" };
        let (x, y, text) = (digits(at.x), digits(at.y), escaped(text));
        self.text += &format!("<text x=\"{x}\" y=\"{y}\" fill=\"{color}\"{anchor}>{text}</text>\n");
    }
}

/// An estimate, since the viewer chooses the font.
fn text_width(text: &str) -> f64 {
    text.chars().map(|c| if c.is_ascii() { 0.56 } else { 1.0 }).sum::<f64>() * FONT_SIZE
}

fn digits(pixels: f64) -> String {
    format!("{}", (pixels * 20.0).round() / 20.0 + 0.0)
}

/// A knot to a thousandth of the domain's `length`, with its multiplicity.
pub(super) fn knot_label(knot: f64, length: f64, times: usize) -> String {
    let decimals = (3.0 - length.log10().floor()).max(0.0) as usize;
    let rounded = format!("{knot:.decimals$}").parse().unwrap_or(knot) + 0.0;
    let value = format!("{rounded:?}");
    let value = value.strip_suffix(".0").unwrap_or(&value);
    if times > 1 { format!("{value} ×{times}") } else { value.into() }
}
