//! The faces and edges of a line drawing.

use super::Region;
use super::assemble::{cut, reversed};
use super::chains::{Chain, chains};
use super::extent::{Extent, signed_area};
use crate::contour::weld::{self, pin};
use crate::contour::{Contour, Source};
use crate::curve::Curve;
use crate::knots::Domain;
use crate::limits::check_positive;
use crate::numeric::groups::Groups;
use crate::planar::{
    Contacts, FaceId, Frame, Graph, HalfEdgeId, Operand, Ring, Snapping, Stretch, VertexId, arrange,
};
use crate::prelude::*;
use crate::real::{safe_norm, widen};

/// All faces and edges into which some curves cut the plane.
///
/// ```
/// use deboor::{Curve2, region::Arrangement};
///
/// let curves = [Curve2::circle([0.0, 0.0], 1.0)?, Curve2::line([-2.0, 0.0], [2.0, 0.0])?];
/// let drawing = Arrangement::new(&curves, 1e-6)?;
/// assert_eq!(drawing.faces().len(), 2);
/// assert!((drawing.faces()[0].area() - std::f64::consts::FRAC_PI_2).abs() < 1e-14);
///
/// let shared = drawing.edges().iter().filter(|edge| edge.left.is_some() && edge.right.is_some());
/// assert_eq!(Vec::from_iter(shared.map(|edge| edge.sources[0].index)), [1]);
/// # Ok::<(), deboor::Error>(())
/// ```
#[doc(alias = "polygonize", alias = "planar graph", alias = "node")]
#[derive(Clone, Debug, PartialEq)]
pub struct Arrangement<T: Real = f64> {
    faces: Vec<Region<T>>,
    edges: Vec<Edge<T>>,
}

/// A stretch of the plane along which one or more curves of an [`Arrangement`] run.
///
/// It ends where another edge meets it, and where one of its curves ends or has its seam.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Edge<T: Real = f64> {
    /// A piece of the first of its sources. Edges that meet share their end bit for bit.
    pub curve: Curve<T, 2>,
    /// Each part of a given curve that runs along it, in the order of the curves.
    pub sources: Vec<Source<T>>,
    /// The index of the face on its left, or `None` for the outside.
    pub left: Option<usize>,
    /// The same for its right. An edge that dangles has the same face on both sides.
    pub right: Option<usize>,
}

impl<T: Real> Arrangement<T> {
    /// The arrangement of any curves, open or closed, which may cross and overlap as they like.
    ///
    /// An end within `tolerance` of another curve is joined to it, and curves that run together
    /// within it make one edge. Nothing moves further, so a row of ends, each that near to the next,
    /// does not become one vertex. Faces and edges that are smaller may vanish, and edges may stray over
    /// each other by less than it. A jump is a gap. The tolerance has the floor of [`Region::new_within`].
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless the tolerance is finite and positive, and those of
    /// [`Region::union`].
    pub fn new(curves: &[Curve<T, 2>], tolerance: T) -> Result<Self> {
        let extent = Extent::of(curves);
        let tolerance = extent.tolerance(check_positive("tolerance", tolerance)?);
        let lines = weld::pieces(curves)?;
        let mut pieces = extent.pieces(Snapping::of_lines, tolerance);
        for (index, line) in lines.iter().enumerate() {
            pieces.push(&line.curve, index, Operand::Neither)?;
            pieces.end_path(line.curve.start() == line.curve.end());
        }
        pieces.straighten();
        let graph = arrange(&pieces, Contacts::find(&pieces)?)?;
        let drawing = LineGraph { graph: &graph, frame: &pieces.frame, lines: &lines, tolerance };
        drawing.arrangement(extent.rounding())
    }

    /// Every bounded face, from left to right. Each is connected and has its holes, and its contours
    /// are made of the edges' curves.
    pub fn faces(&self) -> &[Region<T>] {
        &self.faces
    }

    /// Every edge, in the order of the curves and along each.
    pub fn edges(&self) -> &[Edge<T>] {
        &self.edges
    }
}

/// The graph of some lines, on its way to an [`Arrangement`].
struct LineGraph<'a, T: Real> {
    graph: &'a Graph,
    frame: &'a Frame,
    lines: &'a [weld::Piece<'a, T, 2>],
    tolerance: f64,
}

impl<T: Real> LineGraph<'_, T> {
    fn arrangement(&self, rounding: f64) -> Result<Arrangement<T>> {
        let chains = chains(self.graph, self.lines);
        let curves = self.curves(&chains, rounding)?;
        // The chain that each half-edge begins, in either direction, and whether that is backwards.
        let mut begins = vec![None; self.graph.half_edges().len()];
        for (index, chain) in chains.iter().enumerate() {
            begins[chain.leaving[0].index()] = Some((index, false));
            begins[chain.leaving[1].index()] = Some((index, true));
        }
        let contour = |ring: &Ring| {
            let passed = ring.half_edges.iter().filter_map(|half_edge| begins[half_edge.index()]);
            let edge = |(index, backwards): (usize, bool)| match backwards {
                true => reversed(&curves[index]),
                false => Ok(curves[index].clone()),
            };
            let contour = Contour::checked(passed.map(edge).collect::<Result<_>>()?)?;
            let area = signed_area(&contour);
            Ok((contour, area))
        };
        let (faces, indices) = self.faces(&contour)?;

        let edge = |(chain, curve): (Chain, Curve<T, 2>)| {
            let side = |half_edge: HalfEdgeId| indices[self.graph.face(half_edge).index()];
            let sources =
                chain.stretches.iter().filter_map(|stretch| self.source(stretch)).collect();
            let first = chain.leaving[0];
            Edge { curve, sources, left: side(first), right: side(first.twin()) }
        };
        Ok(Arrangement { faces, edges: chains.into_iter().zip(curves).map(edge).collect() })
    }

    /// The curve of each chain, with its ends on its vertices.
    fn curves(&self, chains: &[Chain], rounding: f64) -> Result<Vec<Curve<T, 2>>> {
        let center = |vertex: VertexId| self.frame.global::<T>(&self.graph.position(vertex));
        let mut points = vec![None; self.graph.vertex_count()];
        let mut curves = Vec::with_capacity(chains.len());
        for chain in chains {
            let [from, to] = chain.ends;
            let piece = cut(&self.lines[chain.stretches[0].source].curve, &chain.stretches[0]);
            let curve = piece.map_or_else(|| Curve::line(center(from), center(to)), Ok)?;
            // The frame has rounded the vertices, so an end that was there stands for each.
            for (vertex, end) in [(from, curve.start()), (to, curve.end())] {
                if safe_norm(&(widen(&end) - widen(&center(vertex)))) <= rounding {
                    points[vertex.index()].get_or_insert(end);
                }
            }
            curves.push(curve);
        }
        for (chain, curve) in chains.iter().zip(&mut curves) {
            let pins = chain.ends.map(|vertex| points[vertex.index()].or(Some(center(vertex))));
            pin(curve, pins, self.tolerance)?;
        }
        Ok(curves)
    }

    /// The regions, and the index among them of each face of the graph.
    ///
    /// Moving the ends of its edges can turn a face inside out that is about as thin as the tolerance.
    /// It then becomes a part of its neighbour.
    fn faces(&self, contour: &Outliner<T>) -> Result<(Vec<Region<T>>, FaceIndices)> {
        let mut areas = Groups::new(self.graph.faces().len());
        loop {
            let label = |face: FaceId| {
                Some(areas.find(face.index())).filter(|&area| area != FaceId::OUTSIDE.index())
            };
            let labels: Vec<_> = self.graph.faces().map(label).collect();
            let rings = self.graph.rings(&labels);
            let (mut regions, mut indices) = (Vec::new(), vec![None; labels.len()]);
            let mut is_sound = true;
            for rings in rings.chunk_by(|a, b| a.area == b.area) {
                let mut contours = rings.iter().map(contour).collect::<Result<Vec<_>>>()?;
                if contours[0].1 <= 0.0 {
                    let across = self.graph.face(rings[0].half_edges[0].twin());
                    areas.join(rings[0].area, across.index());
                    is_sound = false;
                }
                let mut is_outer = true;
                contours.retain(|&(_, area)| core::mem::take(&mut is_outer) || area < 0.0);
                indices[rings[0].area] = Some(regions.len());
                regions.push(Region::from_parts(contours, T::of(self.tolerance)).fitting()?);
            }
            if is_sound {
                return Ok((regions, labels.into_iter().map(|label| indices[label?]).collect()));
            }
        }
    }

    /// A stretch in the user's terms, unless the scalar cannot tell its ends apart.
    fn source(&self, stretch: &Stretch) -> Option<Source<T>> {
        let [from, to] = stretch.rising().map(T::of);
        let index = self.lines[stretch.source].source.index;
        (from < to).then(|| Source {
            index,
            range: Domain::between(from, to),
            reversed: stretch.is_reversed(),
        })
    }
}

type FaceIndices = Vec<Option<usize>>;

/// Makes the contour of a ring, and gives its area.
type Outliner<'a, T> = dyn Fn(&Ring) -> Result<(Contour<T, 2>, f64)> + 'a;
