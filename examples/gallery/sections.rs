//! Surfaces that meet in hard ways.

use deboor::intersect::Plane;
use deboor::io::svg::{Color, Plot};
use deboor::nalgebra::Point3;
use deboor::surface::{Direction, Intersection};
use deboor::{Curve2, Curve3, Result, Surface3};

const TOLERANCE: f64 = 1e-7;

pub fn sections() -> Result<String> {
    let torus = Surface3::torus([0.0; 3], [0.0, 0.0, 1.0], 1.0, 0.5)?;
    let ball = Surface3::sphere([0.0; 3], 1.0)?;
    let pipe = |x: f64, radius: f64| Surface3::cylinder([x, 0.0, -1.3], [0.0, 0.0, 2.6], radius);
    let cut = |title: &str, point: [f64; 3], normal: [f64; 3]| {
        panel(title, &[&torus], &torus.intersect_plane(&Plane::new(point, normal)?, TOLERANCE)?)
    };
    let meet = |title: &str, a: &Surface3, b: &Surface3| {
        panel(title, &[a, b], &a.intersect(b, TOLERANCE)?)
    };
    let across = Surface3::cylinder([-1.3, 0.0, 0.0], [2.6, 0.0, 0.0], 0.6)?;
    let panels = [
        cut("A plane that touches twice", [0.0; 3], [0.0, -0.5, 0.75_f64.sqrt()])?,
        cut("A plane that touches the hole", [0.0, -0.5, 0.0], [0.0, 1.0, 0.0])?,
        meet("Pipes of one radius", &pipe(0.0, 0.6)?, &across)?,
        meet("Viviani's curve", &ball, &pipe(0.5, 0.5)?)?,
        meet("Contact along a circle", &ball, &pipe(0.0, 1.0)?)?,
        meet("Contact at a point", &ball, &Surface3::sphere([1.5, 0.0, 0.0], 0.5)?)?,
    ];
    Plot::grid(&panels, 3)
}

fn panel(title: &str, surfaces: &[&Surface3], found: &Intersection<f64>) -> Result<Plot> {
    let mut plot = Plot::new();
    plot.size(230, 210).title(title).color(Color::GRAY);
    for surface in surfaces {
        for (way, domain) in [Direction::U, Direction::V].into_iter().zip(surface.domain()) {
            for share in [0.0, 0.25, 0.5, 0.75, 1.0] {
                plot.curve(&seen(&surface.iso_curve(way, domain.at(share))?)?);
            }
        }
    }
    plot.color(Color::RED).points(found.points.iter().map(|touch| view(&touch.point)));
    for branch in &found.branches {
        plot.curve(&seen(&branch.curve)?);
    }
    Ok(plot)
}

/// A parallel projection, from the front, the right and above.
fn view(point: &Point3<f64>) -> [f64; 2] {
    [0.87 * point.x + 0.5 * point.y, -0.2 * point.x + 0.35 * point.y + 0.92 * point.z]
}

fn seen(curve: &Curve3) -> Result<Curve2> {
    let flat = Curve2::new(curve.degree(), curve.knots(), curve.control_points().iter().map(view))?;
    match curve.weights() {
        Some(weights) => flat.with_weights(weights.to_vec()),
        None => Ok(flat),
    }
}
