//! Vertices and triangles from the nodes of a grid.

use super::division::Division;
use super::{Mesh, TERMS};
use crate::numeric::work::Work;
use crate::prelude::*;
use crate::surface::batch::lattice::{Lattice, Node};

/// A triangle faces a vertex's way if the cosine between their normals is above this.
const FACING: f64 = 0.05;

/// The cells that have a triangle which faces away from a normal, or none at all.
pub(super) struct Astray {
    pub count: usize,
    /// For each strip of each direction, 2 if it should be halved for such a cell and 1 if not.
    pub parts: [Vec<usize>; 2],
}

pub(super) fn mesh<T: Real>(
    lattice: &Lattice<T>,
    divisions: &[Division<T>; 2],
    nodes: Vec<Node>,
    work: &mut Work,
) -> Result<(Mesh<T>, Astray)> {
    let lines = divisions.each_ref().map(|division| &division.lines[..]);
    let [rows, width] = lines.map(<[_]>::len);
    let mut points: Vec<Point<T, 3>> =
        nodes.into_iter().map(|node| lattice.frame.global(&node.point)).collect();
    for (i, j) in [(0, 0), (0, width - 1), (rows - 1, 0), (rows - 1, width - 1)] {
        points[i * width + j] = lattice.surface.point_on([lines[0][i], lines[1][j]]);
    }
    weld(&mut points, width, T::of(lattice.rounding * lattice.frame.unit / 2.0));
    let mut normals = vec![SVector::zeros(); points.len()];
    for index in lattice.normals(lines, &mut normals) {
        let (places, mut took) = ([lines[0][index / width], lines[1][index % width]], 0);
        let normal = lattice.surface.normal_by_terms(places, TERMS, &mut took);
        normals[index] = normal.unwrap_or_default().map(T::of);
        work.spend(took)?;
    }
    let mut parameters = Vec::with_capacity(points.len());
    lines[0]
        .iter()
        .for_each(|u| parameters.extend(lines[1].iter().map(|v| [T::of(u.at), T::of(v.at)])));
    let mut mesh =
        Mesh { triangles: Vec::with_capacity(2 * points.len()), points, normals, parameters };

    let mut astray = Astray { count: 0, parts: lines.map(|lines| vec![1; lines.len() - 1]) };
    let strips = |side: usize| {
        (0..lines[side].len() - 1).filter(move |&i| lines[side][i].at < lines[side][i + 1].at)
    };
    let mut complete = true;
    for (i, j) in strips(0).flat_map(|i| strips(1).map(move |j| (i, j))) {
        let before = mesh.triangles.len();
        let first = i * width + j;
        let corners = [first, first + width, first + width + 1, first + 1];
        if !fill(&mut mesh, lattice, corners) {
            let turns =
                if mesh.triangles.len() > before { turns(&mesh, corners) } else { [0.0; 2] };
            astray.count += 1;
            // Where the normals turn over in one direction alone, a cut in the other is no help.
            for (side, strip) in [(0, i), (1, j)] {
                if turns[1 - side] <= 4.0 * turns[side] + 0.5 {
                    astray.parts[side][strip] = 2;
                }
            }
        }
        complete &= mesh.triangles.len() == before + 2;
    }
    if !complete || mesh.normals.iter().any(|normal| *normal == SVector::<T, 3>::zeros()) {
        tidy(&mut mesh, lattice);
    }
    Ok((mesh, astray))
}

/// The most that the normal changes along a side of a cell, in each direction.
fn turns<T: Real>(mesh: &Mesh<T>, corners: [usize; 4]) -> [f64; 2] {
    let [a, b, c, d] = corners.map(|index| mesh.normals[index].map(T::wide));
    [(b - a).norm().max((c - d).norm()), (d - a).norm().max((c - b).norm())]
}

/// Makes vertices the same that differ only by rounding: neighbours, as at a pole or across a
/// crease, and the two ends of a line, as on a seam.
fn weld<T: Real>(points: &mut [Point<T, 3>], width: usize, rounding: T) {
    let count = points.len();
    let mut join = |from: usize, to: usize| {
        if (0..3).all(|axis| (points[to][axis] - points[from][axis]).abs() <= rounding) {
            points[to] = points[from];
        }
    };
    for first in (0..count).step_by(width) {
        for index in first..first + width {
            if index >= width {
                join(index - width, index);
            }
            if index > first {
                join(index - 1, index);
            }
        }
        join(first, first + width - 1);
    }
    (0..width).for_each(|j| join(j, count - width + j));
}

/// Adds the triangles of a cell that have area, and tells whether there are any and all face right.
#[inline]
fn fill<T: Real>(mesh: &mut Mesh<T>, lattice: &Lattice<T>, corners: [usize; 4]) -> bool {
    let points = corners.map(|index| lattice.frame.local(&mesh.points[index]));
    let normals = corners.map(|index| mesh.normals[index].map(T::wide));
    // For the triangle without one corner: whether it has area, and whether it may stand.
    let judge = |without: usize| {
        let [a, b, c] = [1, 2, 3].map(|step| (without + step) % 4);
        let (first, second) = (points[b] - points[a], points[c] - points[b]);
        let (normal, longest) =
            (first.cross(&second), first.norm_squared().max(second.norm_squared()));
        let square = normal.norm_squared();
        if square <= (16.0 * f64::EPSILON * f64::EPSILON) * longest {
            // Leaving out any but a doubled vertex would open a crack.
            return (
                false,
                points[a] == points[b] || points[b] == points[c] || points[a] == points[c],
            );
        }
        let faces = |corner: usize| {
            let cos = normal.dot(&normals[corner]);
            cos * cos.abs() >= FACING * FACING * square * normals[corner].norm_squared()
        };
        (true, faces(a) & faces(b) & faces(c))
    };
    let shorter = usize::from(
        (points[2] - points[0]).norm_squared() <= (points[3] - points[1]).norm_squared(),
    );
    let (mut first, mut pair) = (shorter, [judge(shorter), judge(shorter + 2)]);
    if !(pair[0].1 & pair[1].1) {
        let other = [judge(1 - shorter), judge(3 - shorter)];
        let merit = |pair: &[(bool, bool); 2]| {
            pair.iter().map(|&(area, good)| u8::from(area | good) + u8::from(good)).sum::<u8>()
        };
        if merit(&other) > merit(&pair) {
            (first, pair) = (1 - shorter, other);
        }
    }
    for (without, _) in [first, first + 2].into_iter().zip(pair).filter(|(_, verdict)| verdict.0) {
        mesh.triangles.push([1, 2, 3].map(|step| corners[(without + step) % 4] as u32));
    }
    pair[0].1 & pair[1].1 & (pair[0].0 | pair[1].0)
}

/// Drops the vertices that no triangle has, and gives those without a normal that of a triangle.
fn tidy<T: Real>(mesh: &mut Mesh<T>, lattice: &Lattice<T>) {
    let mut places = vec![None; mesh.points.len()];
    for triangle in &mesh.triangles {
        for index in triangle.map(|index| index as usize) {
            places[index] = Some(0);
            if mesh.normals[index] == SVector::<T, 3>::zeros() {
                let [a, b, c] =
                    triangle.map(|index| lattice.frame.local(&mesh.points[index as usize]));
                mesh.normals[index] = (b - a).cross(&(c - b)).normalize().map(T::of);
            }
        }
    }
    let mut count = 0;
    for (index, place) in places.iter_mut().enumerate().filter(|(_, place)| place.is_some()) {
        (mesh.points[count], mesh.normals[count]) = (mesh.points[index], mesh.normals[index]);
        (mesh.parameters[count], *place) = (mesh.parameters[index], Some(count as u32));
        count += 1;
    }
    mesh.points.truncate(count);
    mesh.normals.truncate(count);
    mesh.parameters.truncate(count);
    for index in mesh.triangles.as_flattened_mut() {
        *index = places[*index as usize].unwrap_or(0);
    }
}
