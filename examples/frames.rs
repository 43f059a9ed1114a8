//! Lofts a hull through five sections, and slices it into the frames that a builder would cut.

use std::error::Error;
use std::fs;
use std::process::ExitCode;

use deboor::intersect::Plane;
use deboor::io::svg::{Color, Plot};
use deboor::io::{Drawing, dxf};
use deboor::{Curve2, Curve3, Surface3};

/// In millimetres.
const TOLERANCE: f64 = 0.01;
const SPACING: f64 = 400.0;

/// From the stern to the bow: the distance along the boat, half the beam, and the heights of the keel
/// and of the sheer.
const SECTIONS: [[f64; 4]; 5] = [
    [0.0, 620.0, 220.0, 640.0],
    [1200.0, 800.0, 40.0, 620.0],
    [2400.0, 820.0, 0.0, 650.0],
    [3600.0, 560.0, 50.0, 730.0],
    [4600.0, 40.0, 330.0, 850.0],
];

fn main() -> ExitCode {
    run().map(|()| ExitCode::SUCCESS).unwrap_or_else(|error| {
        eprintln!("frames: {error}");
        ExitCode::FAILURE
    })
}

fn run() -> Result<(), Box<dyn Error>> {
    let hull = hull()?;
    let mut frames = Vec::new();
    for station in 1..=11 {
        frames.extend(frame(&hull, SPACING * f64::from(station))?);
    }

    let mut plot = Plot::new();
    plot.size(720, 420).title("The frames, seen from the bow").color(Color::BLUE);
    for frame in &frames {
        plot.curve(frame);
    }
    let mut drawing = Drawing::from_iter(frames);
    drawing.unit = Some(0.001);
    let files = [("frames.svg", plot.to_svg()?), ("frames.dxf", dxf::write_native(&drawing)?)];
    for (name, text) in files {
        fs::write(name, text).map_err(|error| format!("cannot write {name}: {error}"))?;
    }
    println!("wrote {} frames to frames.svg and frames.dxf", drawing.shapes.len());
    Ok(())
}

fn hull() -> deboor::Result<Surface3> {
    let section = |&[x, beam, keel, sheer]: &[f64; 4]| {
        let bilge = keel + 0.1 * (sheer - keel);
        let half = [[beam, sheer], [0.95 * beam, bilge], [0.4 * beam, keel]];
        let port = half.map(|[y, z]| [x, -y, z]);
        Curve3::clamped(3, port.into_iter().chain(half.into_iter().rev().map(|[y, z]| [x, y, z])))
    };
    Surface3::loft(&SECTIONS.iter().map(section).collect::<deboor::Result<Vec<_>>>()?, 3)
}

/// The second curve of a branch is in the plane's own coordinates: here across the boat, and up.
fn frame(hull: &Surface3, x: f64) -> deboor::Result<Vec<Curve2>> {
    let found = hull.intersect_plane(&Plane::new([x, 0.0, 0.0], [1.0, 0.0, 0.0])?, TOLERANCE)?;
    Ok(found.branches.into_iter().map(|branch| branch.on[1].clone()).collect())
}

#[test]
fn the_frame_at_a_section_has_its_beam_and_sheer() -> deboor::Result<()> {
    let [x, beam, _, sheer] = SECTIONS[2];
    let [frame] = &frame(&hull()?, x)?[..] else { panic!("a frame is one curve") };
    for end in [frame.start(), frame.end()] {
        assert!((end.x.abs() - beam).abs() < TOLERANCE && (end.y - sheer).abs() < TOLERANCE);
    }
    Ok(())
}
