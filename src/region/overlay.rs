//! Closed contours laid over each other, and the region that a rule chooses among their faces.

use super::Region;
use super::assemble::{Assembly, InputEdge, reversed};
use super::extent::{Extent, signed_area};
use crate::contour::Contour;
use crate::planar::{Contacts, Graph, Operand, Pieces, Snapping, Windings, arrange};
use crate::prelude::*;

/// Which windings are inside. Those of the outside, `[0, 0]`, must not be.
pub(crate) type Rule<'a> = &'a dyn Fn(Windings) -> bool;

pub(crate) struct Overlay<'a, T: Real> {
    pub(super) pieces: Pieces,
    pub(super) sources: Vec<InputEdge<'a, T>>,
    pub(super) tolerance: f64,
    rounding: f64,
}

impl<'a, T: Real> Overlay<'a, T> {
    pub fn new(
        contours: impl Iterator<Item = (&'a Contour<T, 2>, Operand)> + Clone,
        tolerance: f64,
    ) -> Result<Self> {
        let extent = Extent::of(contours.clone().flat_map(|(contour, _)| contour.edges()));
        let tolerance = extent.tolerance(tolerance);
        let mut pieces = extent.pieces(Snapping::of_outlines, tolerance);
        let mut sources = Vec::new();
        for (contour, operand) in contours {
            let first = sources.len();
            for (index, curve) in contour.edges().iter().enumerate() {
                pieces.push(curve, first + index, operand)?;
                sources
                    .push(InputEdge { curve, next: first + (index + 1) % contour.edges().len() });
            }
            pieces.end_path(true);
        }
        pieces.straighten();
        Ok(Self { pieces, sources, tolerance, rounding: extent.rounding() })
    }

    /// The overlay of contours that all belong to the first operand.
    pub fn of(
        contours: impl IntoIterator<Item = &'a Contour<T, 2>, IntoIter: Clone>,
        tolerance: f64,
    ) -> Result<Self> {
        Self::new(contours.into_iter().map(|contour| (contour, Operand::First)), tolerance)
    }

    pub fn region(&self, inside: Rule) -> Result<Region<T>> {
        self.choose(Contacts::find(&self.pieces)?, inside)
    }

    /// As [`region`](Self::region), unless the contours cross too often for their size.
    pub fn region_unless_crowded(&self, inside: Rule) -> Result<Option<Region<T>>> {
        Contacts::unless_crowded(&self.pieces)?.map(|found| self.choose(found, inside)).transpose()
    }

    /// The same for contours of the first operand. A lone one that keeps clear of itself is taken from
    /// the list as it is: it has one face, by Jordan's theorem, and winds once around that.
    pub fn fill(
        contours: &mut Vec<Contour<T, 2>>,
        tolerance: f64,
        inside: Rule,
        may_give_up: bool,
    ) -> Result<Option<Region<T>>> {
        let overlay = Overlay::of(&*contours, tolerance)?;
        let contacts = match may_give_up {
            true => Contacts::unless_crowded(&overlay.pieces)?,
            false => Some(Contacts::find(&overlay.pieces)?),
        };
        if !contacts.as_ref().is_some_and(|contacts| contacts.is_simple(&overlay.pieces)) {
            return contacts.map(|contacts| overlay.choose(contacts, inside)).transpose();
        }
        let tolerance = T::of(overlay.tolerance);
        let contour = contours.remove(0);
        let parts = match signed_area(&contour) {
            area if area > 0.0 && inside([1, 0]) => vec![(contour, area)],
            area if area < 0.0 && inside([-1, 0]) => {
                let edges = contour.edges().iter().rev().map(reversed).collect::<Result<_>>()?;
                vec![(Contour::from_edges(edges), -area)]
            }
            _ => Vec::new(),
        };
        Region::from_parts(parts, tolerance).fitting().map(Some)
    }

    fn choose(&self, contacts: Contacts, inside: Rule) -> Result<Region<T>> {
        let graph = arrange(&self.pieces, contacts)?;
        let rings = graph.boundary(|face| inside(graph.windings(face)));
        let assembly = self.assembly(&graph);
        let mut contours = assembly.contours(&rings, false)?;
        // Pinning keeps apart what only touches, so it comes first. It bends edges, so it needs a cause.
        if assembly.moves_anything(&rings) && uncrossed(&contours, self.tolerance)?.is_some() {
            contours = assembly.contours(&rings, true)?;
            contours = uncrossed(&contours, self.tolerance)?.unwrap_or(contours);
        }
        Region::from_parts(contours, T::of(self.tolerance)).fitting()
    }

    fn assembly<'b>(&'b self, graph: &'b Graph) -> Assembly<'b, T> {
        Assembly {
            graph,
            frame: &self.pieces.frame,
            sources: &self.sources,
            tolerance: self.tolerance,
            smallest: self.tolerance,
            rounding: self.rounding,
        }
    }
}

/// Contours with their areas.
type Measured<T> = Vec<(Contour<T, 2>, f64)>;

/// Moving the ends of edges can make two of them cross, by a small part of the tolerance. If so, these
/// are the contours of the same area arranged to rounding, less any that the tolerance would not keep.
fn uncrossed<T: Real>(contours: &Measured<T>, tolerance: f64) -> Result<Option<Measured<T>>> {
    let overlay = Overlay::of(contours.iter().map(|(contour, _)| contour), 0.0)?;
    if 2.0 * overlay.tolerance > tolerance {
        return Ok(None);
    }
    let contacts = Contacts::find(&overlay.pieces)?;
    if contacts.is_simple(&overlay.pieces) {
        return Ok(None);
    }
    let graph = arrange(&overlay.pieces, contacts)?;
    let turns = |half_edge| graph.windings(graph.face(half_edge))[0];
    if graph.half_edges().all(|at| matches!([turns(at), turns(at.twin())], [0, 1] | [1, 0])) {
        return Ok(None);
    }
    let rings = graph.boundary(|face| graph.windings(face)[0] > 0);
    Assembly { smallest: tolerance, ..overlay.assembly(&graph) }.contours(&rings, false).map(Some)
}
