//! Builds a vase, a lofted wing and some named shapes, and writes them as STL, OBJ and pictures.
//!
//! `cargo run --release --example surfaces -- FOLDER`

mod picture;

use std::f64::consts::{PI, TAU};
use std::{env, error::Error, fs, path::PathBuf, process::ExitCode};

use deboor::io::mesh::{write_obj, write_stl};
use deboor::nalgebra::Similarity3;
use deboor::{Curve3, Result, Surface3};

const ORIGIN: [f64; 3] = [0.0; 3];
const UP: [f64; 3] = [0.0, 0.0, 1.0];

/// A profile that runs up the outside, over the rim and down the inside, turned about the axis.
fn vase() -> Result<Surface3> {
    let outside =
        [[0.0, 0.0], [0.5, 0.0], [0.5, 0.0], [1.3, 0.9], [0.8, 1.9], [0.2, 2.4], [0.7, 3.1]];
    let inside = [[0.6, 3.1], [0.1, 2.4], [0.7, 1.9], [1.2, 0.9], [0.4, 0.1], [0.0, 0.1]];
    let profile = outside.into_iter().chain(inside).map(|[radius, z]| [radius, 0.0, z]);
    Surface3::revolve(&Curve3::clamped(3, profile)?, ORIGIN, UP, TAU)
}

/// A cambered aerofoil of chord 1 with the NACA four-digit thickness, from its tail and back.
fn aerofoil(thickness: f64) -> Result<Curve3> {
    let point = |step: i32| {
        let root = (f64::from(step) * PI / 24.0).sin();
        let x = root * root;
        let half = 0.2969 * root.abs() - x * (0.126 + x * (0.3516 - x * (0.2843 - x * 0.1036)));
        [x, 0.0, 0.12 * x * (1.0 - x) + (5.0 * thickness * half).copysign(root)]
    };
    Curve3::interpolate(3, (-12..=12).map(point))
}

/// Aerofoils that grow smaller and thinner, sweep back, and curl up into a winglet.
fn wing() -> Result<Surface3> {
    // The nose, the chord, the thickness, and the roll in radians.
    let stations = [
        ([0.0, 0.0, 0.0], 2.0, 0.18, 0.0),
        ([0.5, 1.6, 0.05], 1.4, 0.14, 0.0),
        ([1.1, 3.4, 0.15], 0.95, 0.12, 0.1),
        ([1.45, 4.2, 0.35], 0.7, 0.1, 0.6),
        ([1.95, 4.55, 1.0], 0.35, 0.09, 1.2),
    ];
    let section = |(nose, chord, thickness, roll): ([f64; 3], f64, f64, f64)| {
        aerofoil(thickness)?.transform(&Similarity3::new(
            nose.into(),
            [roll, 0.0, 0.0].into(),
            chord,
        ))
    };
    Surface3::loft(&stations.into_iter().map(section).collect::<Result<Vec<_>>>()?, 3)
}

fn run(folder: PathBuf) -> std::result::Result<(), Box<dyn Error>> {
    let save = |name: &str, bytes: &[u8]| {
        let path = folder.join(name);
        fs::write(&path, bytes).map_err(|error| format!("{}: {error}", path.display()))
    };
    fs::create_dir_all(&folder).map_err(|error| format!("{}: {error}", folder.display()))?;
    let shapes = [
        ("vase", vase()?),
        ("wing", wing()?),
        ("sphere", Surface3::sphere(ORIGIN, 1.0)?),
        ("torus", Surface3::torus(ORIGIN, UP, 2.0, 0.75)?),
        ("cylinder", Surface3::cylinder(ORIGIN, [0.0, 0.0, 2.0], 1.0)?),
    ];
    let (mut fine, mut coarse) = (Vec::new(), Vec::new());
    for (name, surface) in shapes {
        let mesh = [surface.tessellate(1e-3)?];
        println!("{name}: area {:.4}, {} triangles", surface.area(1e-6)?, mesh[0].triangles.len());
        save(&format!("{name}.stl"), &write_stl(&mesh)?)?;
        save(&format!("{name}.obj"), write_obj(&mesh)?.as_bytes())?;
        fine.extend(mesh);
        coarse.push(surface.tessellate(0.04)?);
    }
    save("surfaces.png", &picture::draw(&fine[..2], 360, false)?)?;
    Ok(save("meshes.png", &picture::draw(&coarse[2..], 220, true)?)?)
}

fn main() -> ExitCode {
    let folder = env::args_os().nth(1).filter(|name| !name.to_string_lossy().starts_with('-'));
    let Some(folder) = folder else {
        println!("Usage: surfaces FOLDER, to write meshes and pictures there.");
        return ExitCode::SUCCESS;
    };
    run(folder.into()).map(|()| ExitCode::SUCCESS).unwrap_or_else(|error| {
        eprintln!("surfaces: {error}");
        ExitCode::FAILURE
    })
}
