//! Lists and draws a crossing, a tangency, a corner and an overlap, each in its own colour.

use std::f64::consts::PI;

use deboor::io::svg::{Color, Plot};
use deboor::{Curve2, intersect};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let curves = [
        Curve2::circle([0.0, 0.0], 5.0)?,
        Curve2::circle([6.4, 4.8], 3.0)?,
        Curve2::bezier([[-9.0, -2.0], [-2.0, 7.0], [1.0, -12.0], [10.0, -1.0]])?,
        Curve2::polyline([[-8.0, 5.0], [-3.0, 4.0], [-4.0, 8.0]])?,
        Curve2::arc([0.0, 0.0], 5.0, 0.28 * PI, 0.3 * PI)?,
    ];
    let mut plot = Plot::new();
    for curve in &curves {
        plot.color(Color::GRAY).curve(curve);
    }
    for intersect::Meeting { first, second, intersections, .. } in intersect::all_pairs(&curves)? {
        for hit in &intersections.points {
            println!("{first} and {second}: {:?} at {:.4}", hit.contact, hit.point);
        }
        for overlap in &intersections.overlaps {
            println!("{first} and {second}: overlap for u in {:.4?}", overlap.u);
        }
        plot.intersections(&curves[first], &intersections);
    }
    std::fs::write("intersections.svg", plot.to_svg()?)?;
    println!("wrote intersections.svg");
    Ok(())
}
