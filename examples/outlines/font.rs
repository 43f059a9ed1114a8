//! Glyph contours as closed B-splines.

use deboor::nalgebra::Point2;
use deboor::{Curve2, Result};
use ttf_parser::{Face, GlyphId, OutlineBuilder};

/// One closed curve for each contour of a glyph, moved `shift` font units to the right.
pub fn contours(face: &Face, glyph: GlyphId, shift: f64) -> Result<Vec<Curve2>> {
    let mut pen = Pen { shift, contours: Vec::new(), at: Point2::origin() };
    face.outline_glyph(glyph, &mut pen);
    let drawn = pen.contours.into_iter().filter(|segments| !segments.is_empty());
    drawn
        .map(|segments| join(segments.into_iter().map(Curve2::bezier).collect::<Result<_>>()?))
        .collect()
}

/// TrueType leaves out the points midway between two handles. Removing the knots there gives the
/// font's own B-spline back.
fn join(mut segments: Vec<Curve2>) -> Result<Curve2> {
    const EXACT: f64 = 1e-6;
    let (start, end) = (segments[0].start(), segments[segments.len() - 1].end());
    if start != end {
        segments.push(Curve2::line(end, start)?);
    }
    Ok(Curve2::from_beziers(&segments, EXACT)?.remove_knots(EXACT)?.curve)
}

/// Collects the control points of each segment of each contour.
struct Pen {
    shift: f64,
    contours: Vec<Vec<Vec<Point2<f64>>>>,
    at: Point2<f64>,
}

impl Pen {
    fn point(&self, [x, y]: [f32; 2]) -> Point2<f64> {
        Point2::new(f64::from(x) + self.shift, f64::from(y))
    }

    fn draw(&mut self, points: &[[f32; 2]]) {
        let segment: Vec<_> =
            [self.at].into_iter().chain(points.iter().map(|&point| self.point(point))).collect();
        self.at = segment[points.len()];
        if let Some(contour) = self.contours.last_mut() {
            contour.push(segment);
        }
    }
}

impl OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.at = self.point([x, y]);
        self.contours.push(Vec::new());
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.draw(&[[x, y]]);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.draw(&[[x1, y1], [x, y]]);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.draw(&[[x1, y1], [x2, y2], [x, y]]);
    }

    fn close(&mut self) {}
}
