//! Closed contours laid over each other, and the region that a rule chooses among their faces.

use super::Region;
use super::assemble::{Assembly, Source, reversed};
use super::extent::{Extent, signed_area};
use crate::contour::Contour;
use crate::planar::{Contacts, Operand, Pieces, Snapping, Windings, arrange};
use crate::prelude::*;

/// Which windings are inside. Those of the outside, `[0, 0]`, must not be.
pub(crate) type Rule<'a> = &'a dyn Fn(Windings) -> bool;

pub(crate) struct Overlay<'a, T: Real> {
    pieces: Pieces,
    sources: Vec<Source<'a, T>>,
    /// The last contour, which matters if it is the only one.
    last: Option<(&'a Contour<T, 2>, Operand)>,
    tolerance: f64,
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
        for (contour, operand) in contours.clone() {
            let first = sources.len();
            for (index, curve) in contour.edges().iter().enumerate() {
                pieces.push(curve, first + index, operand)?;
                sources.push(Source { curve, next: first + (index + 1) % contour.edges().len() });
            }
            pieces.end_path(true);
        }
        pieces.straighten();
        Ok(Self { pieces, sources, last: contours.last(), tolerance, rounding: extent.rounding() })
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

    fn choose(&self, contacts: Contacts, inside: Rule) -> Result<Region<T>> {
        let contours = match self.last {
            Some((contour, operand)) if contacts.is_simple(&self.pieces) => {
                Vec::from_iter(simple(contour, operand, inside)?)
            }
            _ => {
                let graph = arrange(&self.pieces, contacts)?;
                let assembly = Assembly {
                    graph: &graph,
                    frame: &self.pieces.frame,
                    sources: &self.sources,
                    tolerance: self.tolerance,
                    rounding: self.rounding,
                };
                assembly.contours(&graph.boundary(|face| inside(graph.windings(face))))?
            }
        };
        Region::from_parts(contours, T::of(self.tolerance)).fitting()
    }
}

/// A contour that keeps clear of itself has one face, by Jordan's theorem, and winds once around it.
fn simple<T: Real>(
    contour: &Contour<T, 2>,
    operand: Operand,
    inside: Rule,
) -> Result<Option<(Contour<T, 2>, f64)>> {
    let area = signed_area(contour);
    let turns = if area > 0.0 { 1 } else { -1 };
    if area == 0.0 || !inside(operand.step().map(|step| turns * step)) {
        return Ok(None);
    }
    if area > 0.0 {
        return Ok(Some((contour.clone(), area)));
    }
    let edges = contour.edges().iter().rev().map(reversed).collect::<Result<_>>()?;
    Ok(Some((Contour::from_edges(edges), -area)))
}
