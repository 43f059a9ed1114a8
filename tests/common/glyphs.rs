//! Outlines of DejaVu Sans.

use deboor::Curve2;
use ttf_parser::{Face, OutlineBuilder};

/// The closed contours of a letter, in font units, with one span for each segment.
pub fn outline(letter: char) -> Vec<Curve2> {
    let face = Face::parse(dejavu::sans::regular(), 0).unwrap();
    let mut pen = Pen::default();
    face.outline_glyph(face.glyph_index(letter).unwrap(), &mut pen);
    pen.contours.retain(|contour| contour.segments().count() > 1);
    pen.contours
}

#[derive(Default)]
struct Pen {
    at: [f32; 2],
    segments: Vec<Curve2>,
    contours: Vec<Curve2>,
}

impl Pen {
    fn draw(&mut self, points: &[[f32; 2]]) {
        let all = [self.at].into_iter().chain(points.iter().copied());
        self.segments.push(Curve2::bezier(all.map(|point| point.map(f64::from))).unwrap());
        self.at = points[points.len() - 1];
    }
}

impl OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.at = [x, y];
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

    fn close(&mut self) {
        let segments = std::mem::take(&mut self.segments);
        self.contours.push(Curve2::from_beziers(&segments, 1e-9).unwrap());
    }
}
