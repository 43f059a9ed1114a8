//! One curve among other crates' types: glam, mint, kurbo and serde.

use deboor::io::kurbo013::{from_path, to_path};
use deboor::{Curve, Curve2};
use glam::Vec3;
use kurbo013::{BezPath, Shape};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // The points of glam and mint go in as they are, and come out with `into`.
    let waypoints = [Vec3::ZERO, Vec3::X, Vec3::new(1.0, 2.0, 0.0), Vec3::new(0.0, 2.0, 3.0)];
    let flight: Curve<f32, 3> = Curve::interpolate(3, waypoints)?;
    let position: Vec3 = flight.eval(0.5)?.into();
    let heading: mint::Vector3<f32> = flight.unit_tangent(0.5)?.into();
    println!("half way: {position:.3}, heading {heading:.3?}");

    // A kurbo path becomes one curve for each subpath. Cut it, and hand a piece back.
    let outline = &from_path(&BezPath::from_svg("M0 0C0 8 10 8 10 0Z")?)?[0];
    let cuts = outline.intersect(&Curve2::line([-1.0, 3.0], [11.0, 3.0])?)?;
    let cap = to_path(&outline.piece(cuts.points[0].u, cuts.points[1].u)?, 1e-6)?;
    println!("the cap above y = 3 is {:.3} long", cap.perimeter(1e-6));

    // With serde_json's `float_roundtrip`, a stored curve comes back bit for bit.
    let quarter = Curve2::arc([0.0, 0.0], 2.0, 0.0, std::f64::consts::FRAC_PI_2)?;
    let json = serde_json::to_string(&quarter)?;
    assert_eq!(serde_json::from_str::<Curve2>(&json)?, quarter);
    println!("{json}");
    Ok(())
}
