//! Pictures of curves: what is in one.

mod derived;
mod render;

use alloc::collections::BTreeMap;
use alloc::string::String;

use derived::{comb, graph};

use crate::basis::Basis;
use crate::bounds::Bounds;
use crate::curve::{Curve, Curve2};
use crate::intersect::{Contact, Intersections};
use crate::io::Color;
use crate::limits::{check_coordinates, check_positive, collect_points};
use crate::prelude::*;
use crate::real::widen;
use crate::region::Region;

/// A picture of curves as an SVG document, with y pointing up, that reads on light and dark pages.
///
/// Each call draws on top of the last, in the current [`color`](Self::color), and the view is fitted
/// to all of it. Curves in space are seen from above. If a call fails, [`to_svg`](Self::to_svg)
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
        let (marks, title, stretched, y_down, legend, error) = Default::default();
        Self {
            marks,
            color: Color::BLUE,
            title,
            size: [640.0, 400.0].into(),
            stretched,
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

/// # Drawing
impl Plot {
    /// Draws a curve.
    pub fn curve<T: Real, const D: usize>(&mut self, curve: &Curve<T, D>) -> &mut Self {
        self.add(|| Ok(Mark::Stroke(vec![flat(curve)?], Pen::Plain)))
    }

    /// Draws a region as a tinted area with a thin edge.
    pub fn region<T: Real>(&mut self, region: &Region<T>) -> &mut Self {
        let outlines = region.contours().iter().map(|contour| flat(&contour.to_curve()?));
        self.add(|| Ok(Mark::Stroke(outlines.collect::<Result<_>>()?, Pen::Tint)))
    }

    /// Draws the control points as squares, joined by a dashed line.
    pub fn control_polygon<T: Real, const D: usize>(&mut self, curve: &Curve<T, D>) -> &mut Self {
        let mut points: Vec<_> = curve.control_points().iter().map(flat_point).collect();
        if curve.is_periodic() {
            // Dashes would blur on the legs that come again.
            points.truncate(points.len() - curve.degree() + 1);
        }
        if points.len() > 1 {
            self.add(|| {
                Ok(Mark::Stroke(vec![Curve::polyline(points.iter().copied())?], Pen::Dashed))
            });
        }
        self.add(|| Ok(Mark::Dots(points, Dot::Square)))
    }

    /// Draws a dot where each segment starts, and at the end.
    pub fn knot_points<T: Real, const D: usize>(&mut self, curve: &Curve<T, D>) -> &mut Self {
        self.points(curve.knot_points())
    }

    /// Draws a dot at each point.
    pub fn points<T: Real, const D: usize>(
        &mut self,
        points: impl IntoIterator<Item = impl Into<Point<T, D>>>,
    ) -> &mut Self {
        self.add(|| {
            Ok(Mark::Dots(
                collect_points("point", points)?.iter().map(flat_point).collect(),
                Dot::Disc,
            ))
        })
    }

    /// Writes a line of text beside a point.
    pub fn label<T: Real, const D: usize>(
        &mut self,
        at: impl Into<Point<T, D>>,
        text: &str,
    ) -> &mut Self {
        let at = at.into();
        let checked = check_coordinates("the label's position", None, &at.coords);
        self.add(|| checked.map(|()| Mark::Text(flat_point(&at), text.into(), Anchor::Beside)))
    }

    /// Draws teeth on the outer side of a curve, as long as its curvature, and a line through their tips.
    ///
    /// The scale suits the curve. Near a cusp, where the curvature is unbounded, teeth are cut short.
    pub fn curvature_comb<T: Real, const D: usize>(&mut self, curve: &Curve<T, D>) -> &mut Self {
        self.add(|| Ok(Mark::Stroke(comb(&flat(curve)?)?, Pen::Thin)))
    }

    /// Marks what `curve` shares with another, or with itself, and adds a legend. It must be the
    /// curve that `u` belongs to.
    ///
    /// Points get rings: red for a crossing, green for a tangency and purple for a singular point.
    /// Overlaps get a broad orange band.
    ///
    /// ```
    /// use deboor::{Curve2, io::svg::Plot};
    ///
    /// let (ring, line) = (Curve2::circle([0.0, 0.0], 1.0)?, Curve2::line([-2.0, 1.0], [2.0, 1.0])?);
    /// let found = ring.intersect(&line)?;
    /// let picture = Plot::new().curve(&ring).curve(&line).intersections(&ring, &found).to_svg()?;
    /// assert!(picture.contains("tangency"));
    /// # Ok::<(), deboor::Error>(())
    /// ```
    pub fn intersections<T: Real, const D: usize>(
        &mut self,
        curve: &Curve<T, D>,
        found: &Intersections<T, D>,
    ) -> &mut Self {
        self.attempt(|plot| {
            for overlap in &found.overlaps {
                let piece = flat(&curve.piece(overlap.u[0], overlap.u[1])?)?;
                plot.explain(Mark::Stroke(vec![piece], Pen::Broad), Color::ORANGE, "overlap");
            }
            for hit in &found.points {
                check_coordinates("an intersection", None, &hit.point.coords)?;
                let (color, meaning) = match hit.contact {
                    Contact::Transversal => (Color::RED, "crossing"),
                    Contact::Tangent => (Color::GREEN, "tangency"),
                    Contact::Singular => (Color::PURPLE, "singular"),
                };
                plot.explain(Mark::Dots(vec![flat_point(&hit.point)], Dot::Ring), color, meaning);
            }
            Ok(())
        })
    }

    /// Draws the graph of each basis function on the domain, in colours of their own, over an axis
    /// that shows the knots. From then on, x and y have separate scales.
    ///
    /// ```
    /// use deboor::{basis::Basis, io::svg::Plot};
    ///
    /// let basis = Basis::new(2, [0.0, 0.0, 0.0, 1.0, 1.0, 3.0, 3.0, 3.0])?;
    /// assert!(Plot::new().basis(&basis).to_svg()?.contains(">1 ×2</text>"));
    /// # Ok::<(), deboor::Error>(())
    /// ```
    pub fn basis<T: Real>(&mut self, basis: &Basis<T>) -> &mut Self {
        self.stretched = true;
        self.attempt(|plot| {
            let (degree, domain) = (basis.degree(), basis.domain());
            let knots: Vec<f64> = basis.knots().iter().map(|knot| knot.wide()).collect();
            let axis = Curve::line([domain.start().wide(), 0.0], [domain.end().wide(), 0.0])?;
            plot.marks.push((Mark::Stroke(vec![axis], Pen::Thin), Color::GRAY));
            for (index, color) in (0..basis.count()).zip(Color::SERIES.into_iter().cycle()) {
                let graph = Vec::from_iter(graph(degree, &knots, index)?);
                plot.marks.push((Mark::Stroke(graph, Pen::Plain), color));
            }
            for (knot, times) in
                basis.knots().multiplicities().filter(|knot| domain.contains(knot.0))
            {
                let at = Vector::<2>::new(knot.wide(), 0.0);
                let text = render::knot_label(at.x, domain.length().wide(), times);
                plot.marks.push((Mark::Dots(vec![at], Dot::Disc), Color::GRAY));
                plot.marks.push((Mark::Text(at, text, Anchor::Below), Color::GRAY));
            }
            Ok(())
        })
    }
}

fn flat<T: Real, const D: usize>(curve: &Curve<T, D>) -> Result<Curve2> {
    curve.with_dimension().cast()
}

fn flat_point<T: Real, const D: usize>(point: &Point<T, D>) -> Vector<2> {
    Vector::from_fn(|axis, _| widen(point).get(axis).copied().unwrap_or_default())
}
