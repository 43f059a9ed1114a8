//! A small SVG writer. It draws the evaluated points themselves, and needs none of the crate's features.

use deboor::Bounds;
use deboor::nalgebra::Point2;

pub struct Picture {
    header: String,
    body: Vec<String>,
    /// The size of a pixel in font units.
    pixel: f64,
}

impl Picture {
    pub fn new(bounds: Bounds<f64, 2>) -> Self {
        let pixel = bounds.size().y.max(1.0) / 360.0;
        let (corner, size) =
            (bounds.min.coords.add_scalar(-12.0 * pixel), bounds.size().add_scalar(24.0 * pixel));
        let header = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{:.0}" height="{:.0}" viewBox="{} {} {} {}">"#,
            size.x / pixel,
            size.y / pixel,
            corner.x,
            -corner.y - size.y,
            size.x,
            size.y
        );
        Self { header, body: Vec::new(), pixel }
    }

    pub fn line(&mut self, points: &[Point2<f64>], color: &str, width: f64) {
        let points: Vec<String> =
            points.iter().map(|point| format!("{:.1},{:.1}", point.x, -point.y)).collect();
        let (points, width) = (points.join(" "), width * self.pixel);
        self.body.push(format!(r#"<polyline points="{points}" fill="none" stroke="{color}" stroke-width="{width:.2}"/>"#));
    }

    pub fn dots(
        &mut self,
        points: impl IntoIterator<Item = Point2<f64>>,
        color: &str,
        radius: f64,
    ) {
        let radius = radius * self.pixel;
        let dot = |point: Point2<f64>| {
            format!(
                r#"<circle cx="{:.1}" cy="{:.1}" r="{radius:.2}" fill="{color}"/>"#,
                point.x, -point.y
            )
        };
        self.body.extend(points.into_iter().map(dot));
    }

    pub fn to_svg(&self) -> String {
        format!("{}\n{}\n</svg>\n", self.header, self.body.join("\n"))
    }
}
