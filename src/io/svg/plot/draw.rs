//! Pictures of curves: the calls that draw.

use super::derived::{comb, flat, flat_point, graph, seen};
use super::{Anchor, Dot, Mark, Pen, Plot, render};
use crate::basis::Basis;
use crate::curve::Curve;
use crate::intersect::{Contact, Intersections};
use crate::io::Color;
use crate::limits::{check_coordinates, collect_points};
use crate::prelude::*;
use crate::region::Region;

/// # Drawing
impl Plot {
    /// Draws a curve. One of one dimension is drawn as its graph over the parameter; the picture
    /// then has axes, and separate scales for x and y.
    pub fn curve<T: Real, const D: usize>(&mut self, curve: &Curve<T, D>) -> &mut Self {
        self.axes |= D == 1;
        self.add(|| Ok(Mark::Stroke(vec![flat(curve)?], Pen::Plain)))
    }

    /// Draws a region as a tinted area with a thin edge.
    pub fn region<T: Real>(&mut self, region: &Region<T>) -> &mut Self {
        let outlines = region.contours().iter().map(|contour| flat(&contour.to_curve()?));
        self.add(|| Ok(Mark::Stroke(outlines.collect::<Result<_>>()?, Pen::Tint)))
    }

    /// Draws the control points as squares, joined by a dashed line.
    pub fn control_polygon<T: Real, const D: usize>(&mut self, curve: &Curve<T, D>) -> &mut Self {
        // A step has no Greville abscissa, and starts at its knot.
        let us = curve
            .knots()
            .greville(curve.degree())
            .unwrap_or_else(|_| curve.knots().as_slice().into());
        let mut points: Vec<_> =
            us.into_iter().zip(curve.control_points()).map(|(u, point)| seen(u, point)).collect();
        if curve.is_periodic() && D != 1 {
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
        let us = curve.segments().map(|segment| segment.start()).chain([curve.domain().end()]);
        let points = us.zip(curve.knot_points()).map(|(u, point)| seen(u, &point));
        self.add(|| Ok(Mark::Dots(points.collect(), Dot::Disc)))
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
                plot.explain(Mark::Dots(vec![seen(hit.u, &hit.point)], Dot::Ring), color, meaning);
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
