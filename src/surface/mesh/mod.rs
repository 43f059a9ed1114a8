//! A mesh within a proved distance of the surface.
//!
//! The mesh is a grid of lines in u and in v, so it has no cracks. Three distances bound the error
//! of a cell. Along u, each curve of the surface is within one of its chord, and along v within
//! another ([`strips`]). What is left is a bilinear patch, which is within a part of the distance
//! between its diagonals of either pair of triangles ([`cells`]). None of them counts sliding
//! within the surface, so a straight direction takes one row. The lines are moved until the error
//! is spread evenly, and then added to until every cell passes ([`division`]).

mod assemble;
mod cells;
mod division;
mod flat;
mod strips;

use self::cells::Errors;
use self::division::Division;
use self::strips::Strips;
use super::Surface;
use super::batch::lattice::{Lattice, Node};
use crate::limits::check_limit;
use crate::numeric::work::Work;
use crate::prelude::*;

/// The most vertices of a mesh: about 1 GB while it is made.
const MAX_VERTICES: usize = 1 << 23;

/// A vertex whose normal shows in none of this many terms of its series takes that of a triangle.
/// They are all that a bicubic has.
const TERMS: usize = 6;

/// After this many rounds, lines are only added. Each round multiplies them by at most 8.
const MOVING_ROUNDS: usize = 10;

/// The most rounds that are spent on triangles that face away from their normals.
const FACING_ROUNDS: usize = 10;

/// Up to this many nodes, a sharp bend is not taken for a fold.
const FEW_NODES: usize = 1024;

/// Triangles that stand for a surface, from [`Surface::tessellate`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mesh<T: Real> {
    /// The vertices. Across a seam, a pole or a crease one is repeated, at the same place bit for bit.
    pub points: Vec<Point<T, 3>>,
    /// The surface's unit normal at each vertex, from the side of its triangles.
    pub normals: Vec<SVector<T, 3>>,
    /// The parameters of each vertex.
    pub parameters: Vec<[T; 2]>,
    /// The vertices of each triangle, counterclockwise as seen from the side of the normals.
    pub triangles: Vec<[u32; 3]>,
}

/// # Meshes
impl<T: Real> Surface<T, 3> {
    /// Triangles that are within `tolerance` of the surface, and it within that of them. This is
    /// proved apart from rounding. The mesh has no crack and no triangle without area. Its
    /// triangles face the way of their vertices' normals, except beside a fold or a pinch, where the
    /// normal itself turns over.
    ///
    /// ```
    /// let pipe = deboor::Surface3::cylinder([0.0, 0.0, 0.0], [0.0, 0.0, 100.0], 1.0)?;
    /// let mesh = pipe.tessellate(0.01)?;
    /// assert!(mesh.points.iter().all(|point| point.z.min(100.0 - point.z).abs() < 1e-12)); // one row
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for the tolerance, [`Error::LimitExceeded`] for more than 2²³
    /// vertices or too much work, or [`Error::Degenerate`] if the surface has no area.
    pub fn tessellate(&self, tolerance: T) -> Result<Mesh<T>> {
        let tolerance = self.tolerance(tolerance)?;
        self.check_patches()?;
        let lattice = Lattice::new(self);
        let tolerance = lattice.frame.local_distance(tolerance) - 2.0 * lattice.rounding;
        let mut strips = Strips::of(&lattice);
        let divisions =
            [0, 1].map(|side| Division::first(self, side, &mut strips[side], tolerance));
        let work = Work::new("work to mesh the surface");
        let mut mesher = Mesher { lattice, strips, divisions, tolerance, work };

        let mut nodes = mesher.settle(MOVING_ROUNDS)?;
        let (mut rounds, mut last) = (0, usize::MAX);
        loop {
            let few = nodes.len() <= FEW_NODES;
            let (mesh, astray) =
                assemble::mesh(&mesher.lattice, &mesher.divisions, nodes, &mut mesher.work)?;
            // Along a fold some triangles face away however fine they are, and they do not grow fewer.
            let hopeful = few || astray.count < last - last / 4;
            if !(rounds < FACING_ROUNDS && hopeful && mesher.split(&astray.parts)) {
                let empty =
                    Error::Degenerate { what: "the surface has no area, so it has no mesh" };
                return if mesh.triangles.is_empty() { Err(empty) } else { Ok(mesh) };
            }
            (nodes, rounds, last) = (mesher.settle(0)?, rounds + 1, astray.count);
        }
    }
}

struct Mesher<'a, T: Real> {
    lattice: Lattice<'a, T>,
    strips: [Strips; 2],
    divisions: [Division<'a, T>; 2],
    tolerance: f64,
    work: Work,
}

impl<T: Real> Mesher<'_, T> {
    /// Changes the lines until every cell is within the tolerance, and returns their nodes. For
    /// some rounds they may all move.
    fn settle(&mut self, mut moving: usize) -> Result<Vec<Node>> {
        loop {
            let counts = self.divisions.each_ref().map(|division| division.lines.len());
            check_vertices(counts.map(|count| count as f64))?;
            let nodes =
                self.lattice.nodes(self.divisions.each_ref().map(|division| &division.lines[..]));
            if counts == [2, 2] && flat::is_quadrilateral(&self.strips[0], &nodes, self.tolerance) {
                return Ok(nodes);
            }
            let effort = [0, 1].map(|side| counts[side] * self.strips[side].effort());
            self.work.spend(2 * nodes.len() + (effort[0] + effort[1]) / 2)?;
            let sags = [0, 1].map(|side| self.divisions[side].sags(&mut self.strips[side]));
            let errors = Errors::measure(&nodes, &sags, self.lattice.rational, self.tolerance);
            if moving > 0 && self.spread(&errors)? {
                moving -= 1;
            } else if self.split(&errors.parts) {
                moving = 0;
            } else {
                return Ok(nodes);
            }
        }
    }

    /// Moves the lines so that each strip gets its share of the tolerance, if that is worth a round.
    fn spread(&mut self, errors: &Errors) -> Result<bool> {
        // What one direction does not need, as where it is straight, goes to the other.
        let plan = |side: usize, taken: f64| {
            self.divisions[side]
                .plan(&errors.loads[side], (self.tolerance - taken).max(self.tolerance / 2.0))
        };
        let in_u = plan(0, plan(1, self.tolerance).load);
        let in_v = plan(1, in_u.load);
        let counts = self.divisions.each_ref().map(|division| division.lines.len());
        if counts[0].max(counts[1]) > 64 {
            check_vertices([in_u.wanted, in_v.wanted].map(|count| count * 0.7))?;
        }
        let failing = |side: usize| errors.parts[side].iter().map(|parts| parts - 1).sum::<usize>();
        let by_splitting = (counts[0] + failing(0)) * (counts[1] + failing(1));
        let few_fail = (0..2).all(|side| 16 * failing(side) <= counts[side]);
        let no_gain = 8 * in_u.lines.len() * in_v.lines.len() >= 7 * by_splitting;
        if few_fail && no_gain {
            return Ok(false);
        }
        [self.divisions[0].lines, self.divisions[1].lines] = [in_u.lines, in_v.lines];
        Ok(true)
    }

    /// Cuts each strip into its number of parts, and tells whether any line is new.
    fn split(&mut self, parts: &[Vec<usize>; 2]) -> bool {
        self.divisions[0].split(&parts[0]) | self.divisions[1].split(&parts[1])
    }
}

fn check_vertices([rows, columns]: [f64; 2]) -> Result<()> {
    check_limit("number of vertices", (rows * columns) as usize, MAX_VERTICES)
}
