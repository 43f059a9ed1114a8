//! Meshes as Wavefront OBJ and binary STL. Neither needs a feature, or `std`.
//!
//! ```
//! use deboor::{Surface3, io::mesh};
//!
//! let ball = [Surface3::sphere([0.0, 0.0, 0.0], 1.0)?.tessellate(0.01)?];
//! assert_eq!(mesh::write_stl(&ball)?.len(), 84 + 50 * ball[0].triangles.len());
//! assert!(mesh::write_obj(&ball)?.starts_with("o mesh1\nv 0 0 -1\n"));
//! # Ok::<(), deboor::Error>(())
//! ```

use alloc::string::String;
use core::fmt::Write;

use crate::limits::{check_coordinates, check_index, check_length, check_limit};
use crate::prelude::*;
use crate::real::{direction, widen};
use crate::surface::Mesh;

/// The meshes as one OBJ file, with an object for each. Every vertex has its normal, and its
/// parameters as texture coordinates. Numbers keep all their digits.
///
/// # Errors
/// [`Error::CountMismatch`], [`Error::IndexOutOfRange`] or [`Error::InvalidNumber`] if a mesh has
/// been changed so that it is no longer sound.
pub fn write_obj<T: Real>(meshes: &[Mesh<T>]) -> Result<String> {
    meshes.iter().try_for_each(check)?;
    let (mut text, mut first) = (String::new(), 1);
    for (index, mesh) in meshes.iter().enumerate() {
        // Writing to a string cannot fail.
        let _ = write_object(&mut text, mesh, index + 1, first);
        first += mesh.points.len();
    }
    Ok(text)
}

/// The meshes as one binary STL file. It holds `f32`, so a model far from the origin loses detail.
///
/// # Errors
/// Those of [`write_obj`], with the limits of `f32`, or [`Error::LimitExceeded`] for 2³² triangles.
pub fn write_stl<T: Real>(meshes: &[Mesh<T>]) -> Result<Vec<u8>> {
    let count: usize = meshes.iter().map(|mesh| mesh.triangles.len()).sum();
    check_limit("number of triangles", count, u32::MAX as usize)?;
    for mesh in meshes {
        check(mesh)?;
        let mut points = mesh.points.iter().map(|point| widen(point).map(|x| x as f32)).enumerate();
        points.try_for_each(|(index, point)| check_coordinates("vertex", Some(index), &point))?;
    }
    let mut bytes = b"binary STL".to_vec();
    bytes.reserve_exact(74 + 50 * count);
    bytes.resize(80, 0);
    bytes.extend((count as u32).to_le_bytes());
    for (mesh, triangle) in
        meshes.iter().flat_map(|mesh| mesh.triangles.iter().map(move |t| (mesh, t)))
    {
        let [a, b, c] = triangle.map(|index| widen(&mesh.points[index as usize]));
        let normal = direction(&(b - a).cross(&(c - a))).unwrap_or_default();
        // Adding zero turns -0 into 0, for readers that compare vertices by their bytes.
        bytes.extend(
            [normal, a, b, c].iter().flatten().flat_map(|&x| (x as f32 + 0.0).to_le_bytes()),
        );
        bytes.extend([0; 2]);
    }
    Ok(bytes)
}

fn write_object<T: Real>(
    text: &mut String,
    mesh: &Mesh<T>,
    number: usize,
    first: usize,
) -> core::fmt::Result {
    writeln!(text, "o mesh{number}")?;
    mesh.points.iter().try_for_each(|p| writeln!(text, "v {} {} {}", p.x, p.y, p.z))?;
    mesh.parameters.iter().try_for_each(|[u, v]| writeln!(text, "vt {u} {v}"))?;
    mesh.normals.iter().try_for_each(|n| writeln!(text, "vn {} {} {}", n.x, n.y, n.z))?;
    mesh.triangles.iter().try_for_each(|triangle| {
        let [a, b, c] = triangle.map(|index| first + index as usize);
        writeln!(text, "f {a}/{a}/{a} {b}/{b}/{b} {c}/{c}/{c}")
    })
}

fn check<T: Real>(mesh: &Mesh<T>) -> Result<()> {
    let count = mesh.points.len();
    check_length("normals", count, mesh.normals.len())?;
    check_length("pairs of parameters", count, mesh.parameters.len())?;
    for index in 0..count {
        check_coordinates("vertex", Some(index), &mesh.points[index].coords)?;
        check_coordinates("normal", Some(index), &mesh.normals[index])?;
        check_coordinates(
            "pair of parameters",
            Some(index),
            &SVector::<T, 2>::from(mesh.parameters[index]),
        )?;
    }
    mesh.triangles
        .iter()
        .flatten()
        .try_for_each(|&index| check_index("vertex", index as usize, count))
}
