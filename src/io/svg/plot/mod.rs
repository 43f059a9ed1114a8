//! Pictures of curves: what is in one.

mod axes;
mod derived;
mod draw;
mod render;

use alloc::collections::BTreeMap;
use alloc::string::String;

use crate::bounds::Bounds;
use crate::curve::{Curve, Curve2};
use crate::io::Color;
use crate::limits::check_positive;
use crate::prelude::*;

/// A picture of curves as an SVG document, with y pointing up, that reads on light and dark pages.
///
/// Each call draws on top of the last, in the current [`color`](Self::color), and the view is fitted
/// to all of it. Curves in space are seen from above, and a `Curve<T, 1>` as its graph. If a call fails, [`to_svg`](Self::to_svg)
/// returns its error.
///
/// ```
/// use deboor::{Curve2, io::svg::{Color, Plot}};
///
/// let wave = Curve2::clamped(3, [[0.0, 0.0], [1.0, 3.0], [3.0, -2.0], [4.0, 2.0], [6.0, 0.0]])?;
/// let mut plot = Plot::new();
/// plot.color(Color::GRAY).control_polygon(&wave);
/// plot.color(Color::ORANGE).curvature_comb(&wave);
/// plot.color(Color::BLUE).curve(&wave).knot_points(&wave).label(wave.end(), "end");
/// assert!(plot.to_svg()?.contains(">end</text>"));
/// # Ok::<(), deboor::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Plot {
    marks: Vec<(Mark, Color)>,
    color: Color,
    title: Option<String>,
    /// The most pixels that the view may take.
    size: Vector<2>,
    /// Whether x and y have scales of their own.
    stretched: bool,
    /// Whether it shows the graph of a function, and so has axes.
    axes: bool,
    y_down: bool,
    /// What the colours of intersections mean.
    legend: BTreeMap<&'static str, Color>,
    error: Option<Error>,
}

#[derive(Clone, Debug)]
enum Mark {
    Stroke(Vec<Curve2>, Pen),
    Dots(Vec<Vector<2>>, Dot),
    Text(Vector<2>, String, Anchor),
}

#[derive(Clone, Copy, Debug)]
enum Pen {
    Plain,
    Thin,
    Dashed,
    Broad,
    /// A thin line, with the inside tinted.
    Tint,
}

#[derive(Clone, Copy, Debug)]
enum Dot {
    Disc,
    Square,
    Ring,
}

/// Where a text stands from its point.
#[derive(Clone, Copy, Debug)]
enum Anchor {
    Beside,
    Below,
}

impl Default for Plot {
    fn default() -> Self {
        Self::new()
    }
}

/// # The picture
impl Plot {
    /// An empty picture that draws in blue, with a view of at most 640 by 400 pixels.
    pub fn new() -> Self {
        let (marks, title, stretched, axes, y_down, legend, error) = Default::default();
        Self {
            marks,
            color: Color::BLUE,
            title,
            size: [640.0, 400.0].into(),
            stretched,
            axes,
            y_down,
            legend,
            error,
        }
    }

    /// Sets the colour of what is drawn next.
    pub fn color(&mut self, color: Color) -> &mut Self {
        self.color = color;
        self
    }

    /// Sets a line of text above the picture.
    pub fn title(&mut self, title: &str) -> &mut Self {
        self.title = Some(title.into());
        self
    }

    /// Sets the most pixels that the view may take, without its margins.
    pub fn size(&mut self, width: u32, height: u32) -> &mut Self {
        self.attempt(|plot| {
            plot.size.x = check_positive("width", f64::from(width))?;
            plot.size.y = check_positive("height", f64::from(height))?;
            Ok(())
        })
    }

    /// Makes y point down, which suits curves that were read from SVG.
    pub fn y_down(&mut self) -> &mut Self {
        self.y_down = true;
        self
    }

    /// The SVG document. Curves are within a tenth of a pixel.
    ///
    /// # Errors
    /// The first error of a call that drew something, such as [`Error::InvalidNumber`] for a point.
    pub fn to_svg(&self) -> Result<String> {
        Self::grid(core::slice::from_ref(self), 1)
    }

    /// One document with the pictures in rows of `columns`. They share one view and one scale, so
    /// that they can be compared.
    ///
    /// # Errors
    /// As [`to_svg`](Self::to_svg), and [`Error::TooFew`] for no pictures or no columns.
    pub fn grid(plots: &[Self], columns: usize) -> Result<String> {
        render::document(plots, columns)
    }

    fn attempt(&mut self, draw: impl FnOnce(&mut Self) -> Result<()>) -> &mut Self {
        if self.error.is_none() {
            self.error = draw(self).err();
        }
        self
    }

    fn add(&mut self, mark: impl FnOnce() -> Result<Mark>) -> &mut Self {
        self.attempt(|plot| mark().map(|mark| plot.marks.push((mark, plot.color))))
    }

    fn explain(&mut self, mark: Mark, color: Color, meaning: &'static str) {
        self.marks.push((mark, color));
        self.legend.insert(meaning, color);
    }

    fn bounds(&self) -> impl Iterator<Item = Bounds<f64, 2>> {
        self.marks.iter().flat_map(|(mark, _)| match mark {
            Mark::Stroke(curves, _) => curves.iter().map(Curve::bounds).collect(),
            Mark::Dots(points, _) => points.iter().map(|&point| Bounds::at(point.into())).collect(),
            Mark::Text(point, ..) => vec![Bounds::at((*point).into())],
        })
    }
}
