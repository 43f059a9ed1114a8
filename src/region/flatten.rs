//! A region as polygons.
//!
//! Edges that are flattened one by one may cross where they were near. So the polylines are arranged,
//! and the polygons are drawn through the vertices of that graph.

use super::Region;
use super::extent::{Extent, signed_area};
use crate::contour::Contour;
use crate::curve::Curve;
use crate::limits::{check_count, check_positive};
use crate::planar::{Contacts, HalfEdgeId, Operand, Snapping, arrange};
use crate::prelude::*;

/// A side that was moved to its vertices may pass another vertex, so snapping is repeated until it
/// moves nothing (Halperin and Packer, *Iterated snap rounding*, 2002). That seldom takes a third round.
const MAX_ROUNDS: usize = 8;

impl<T: Real> Region<T> {
    /// The region as polygons within `tolerance` of it, each contour one edge of degree 1.
    ///
    /// They are valid as GIS software defines it: no ring crosses or touches itself, and rings meet
    /// only at vertices that they share bit for bit. Parts and gaps thinner than twice the tolerance may
    /// vanish, since each of their sides may move by it.
    ///
    /// ```
    /// use deboor::{Curve2, Region, region::FillRule};
    ///
    /// let disc = Region::new(&[Curve2::circle([0.0, 0.0], 1.0)?], FillRule::NonZero)?;
    /// let polygon = disc.flatten(0.01)?;
    /// let ring = polygon.contours()[0].edges()[0].control_points();
    /// assert!(ring.len() < 50 && disc.area() - polygon.area() < 0.05);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Curve::flatten`] and [`union`](Self::union).
    #[doc(alias = "polygon", alias = "linearize")]
    pub fn flatten(&self, tolerance: T) -> Result<Self> {
        self.polygons_of(self.polylines(tolerance)?)
    }

    /// The points of each contour, the first again at the end. Some tolerance is left for snapping.
    pub(super) fn polylines(&self, tolerance: T) -> Result<Vec<Vec<Point<T, 2>>>> {
        let tolerance = check_positive("tolerance", tolerance)?;
        let snapping =
            2.0 * Extent::of(self.contours.iter().flat_map(Contour::edges)).tolerance(0.0);
        let tolerance = T::of((tolerance - snapping).max(snapping));
        let mut count = 0;
        let mut polylines = Vec::with_capacity(self.contours.len());
        for contour in &self.contours {
            let mut points = vec![contour.start()];
            for edge in contour.edges() {
                match edge.degree() {
                    0 | 1 => points.extend_from_slice(&edge.control_points()[1..]),
                    _ => points.extend_from_slice(&edge.flatten(tolerance)?.points[1..]),
                }
                check_count("number of points", count + points.len())?;
            }
            count += points.len();
            points.dedup();
            // A triangle is the least that encloses anything.
            polylines.extend((points.len() > 3).then_some(points));
        }
        Ok(polylines)
    }

    /// The valid polygons of the area that closed polylines run around counterclockwise.
    pub(super) fn polygons_of(&self, polylines: Vec<Vec<Point<T, 2>>>) -> Result<Self> {
        let mut rings = polylines.into_iter().map(polygon).collect::<Result<Vec<_>>>()?;
        for _ in 0..MAX_ROUNDS {
            let (snapped, has_moved) = snap(&rings)?;
            if !has_moved {
                return Self::from_parts(snapped, self.tolerance).fitting();
            }
            rings = snapped.into_iter().flat_map(|(contour, _)| contour.into_edges()).collect();
        }
        let place = rings.first().map_or(Point::origin(), |ring| ring.start().map(T::wide));
        Err(Error::unresolved("the polygons do not settle on their vertices", &place))
    }
}

/// A polyline with a whole number for each knot, so that `f32` can tell them apart.
fn polygon<T: Real>(points: Vec<Point<T, 2>>) -> Result<Curve<T, 2>> {
    let last = points.len() - 1;
    let knots = (0..points.len() + 2).map(|index| T::of((index.max(1) - 1).min(last) as f64));
    Curve::from_parts(1, knots.collect(), points, None)
}

/// Contours with their areas.
type Polygons<T> = Vec<(Contour<T, 2>, f64)>;

/// One round of snap rounding at the floor of the tolerance, and whether it moved anything.
fn snap<T: Real>(polylines: &[Curve<T, 2>]) -> Result<(Polygons<T>, bool)> {
    let extent = Extent::of(polylines);
    let mut pieces = extent.pieces(Snapping::of_outlines, extent.tolerance(0.0));
    for (index, polyline) in polylines.iter().enumerate() {
        pieces.push(polyline, index, Operand::First)?;
        pieces.end_path(true);
    }
    let graph = arrange(&pieces, Contacts::find(&pieces)?)?;
    let rings = graph.boundary(|face| graph.windings(face)[0] > 0);
    let half_edges = || rings.iter().flat_map(|ring| ring.half_edges.iter().copied());

    // The frame has rounded the vertices, so a given point stands for each that has one.
    let mut points = vec![None; graph.vertex_count()];
    for half_edge in half_edges().filter(|&at| !graph.is_snapped_by(at, 0.0)) {
        let stretch = graph.stretch(half_edge);
        let given = polylines[stretch.source].control_points()[stretch.range[0].round() as usize];
        if pieces.frame.local(&given) == graph.position(graph.origin(half_edge)) {
            points[graph.origin(half_edge).index()].get_or_insert(given);
        }
    }
    let point = |&half_edge: &HalfEdgeId| {
        let vertex = graph.origin(half_edge);
        points[vertex.index()].unwrap_or_else(|| pieces.frame.global(&graph.position(vertex)))
    };
    let mut polygons = Vec::with_capacity(rings.len());
    for ring in &rings {
        let corners = ring.half_edges.iter().chain(&ring.half_edges[..1]).map(point);
        let contour = Contour::from_edges(vec![polygon(corners.collect())?]);
        let area = signed_area(&contour);
        polygons.push((contour, area));
    }
    let rounding = pieces.frame.local_distance(extent.rounding());
    let has_moved =
        half_edges().flat_map(|at| [at, at.twin()]).any(|at| graph.is_snapped_by(at, rounding));
    Ok((polygons, has_moved))
}
