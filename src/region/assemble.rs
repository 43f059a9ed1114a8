//! From the rings of an arrangement back to contours, cut from the curves that went in.
//!
//! Half-edges that continue each other on one curve are cut from it in one piece, so the vertices
//! between them leave no trace.

use super::extent::signed_area;
use crate::contour::Contour;
use crate::contour::weld::{pin, weld};
use crate::curve::Curve;
use crate::planar::{Frame, Graph, Ring, Stretch, VertexId};
use crate::prelude::*;

/// Ends that meet at a vertex lie in its hot pixel, so they are at most this many tolerances apart.
pub(super) const WIDEST_GAP: f64 = 0.6;

/// An edge of the input.
pub(super) struct InputEdge<'a, T: Real> {
    pub curve: &'a Curve<T, 2>,
    /// The index of the edge after it in its contour.
    pub next: usize,
}

pub(super) struct Assembly<'a, T: Real> {
    pub graph: &'a Graph,
    pub frame: &'a Frame,
    pub sources: &'a [InputEdge<'a, T>],
    pub tolerance: f64,
    /// A ring is dropped if it stays within half of this from one of its vertices.
    pub smallest: f64,
    pub rounding: f64,
}

/// A stretch of a ring along one curve, with the vertices to which its ends must be moved.
#[derive(Clone, Copy)]
struct Run {
    stretch: Stretch,
    pins: [Option<VertexId>; 2],
}

impl<T: Real> Assembly<'_, T> {
    /// The contours of some rings, with their areas. Where rings touch, they may be `pinned` together.
    pub fn contours(&self, rings: &[Ring], pinned: bool) -> Result<Vec<(Contour<T, 2>, f64)>> {
        let pinned = self.pinned(if pinned { rings } else { &[] });
        let mut contours = Vec::with_capacity(rings.len());
        let mut has_outer = false;
        for ring in rings {
            if ring.is_hole && !has_outer {
                continue;
            }
            let contour = self.contour(ring, &pinned)?;
            // Only a ring that is thinner than the tolerance can have come out inside out.
            let contour =
                contour.filter(|&(_, area)| if ring.is_hole { area < 0.0 } else { area > 0.0 });
            has_outer = ring.is_hole || contour.is_some();
            contours.extend(contour);
        }
        Ok(contours)
    }

    /// Whether any curve of these rings misses its vertex by more than rounding.
    pub fn moves_anything(&self, rings: &[Ring]) -> bool {
        let rounding = self.frame.local_distance(self.rounding);
        let half_edges = rings.iter().flat_map(|ring| &ring.half_edges);
        half_edges.flat_map(|&at| [at, at.twin()]).any(|at| self.graph.is_snapped_by(at, rounding))
    }

    /// The vertices at which rings touch without quite reaching them. Left as they are, those rings
    /// might cross there.
    fn pinned(&self, rings: &[Ring]) -> Vec<bool> {
        let half_edges = || rings.iter().flat_map(|ring| ring.half_edges.iter().copied());
        let mut passes = vec![0_u8; self.graph.vertex_count()];
        for half_edge in half_edges() {
            let passes = &mut passes[self.graph.origin(half_edge).index()];
            *passes = passes.saturating_add(1);
        }
        let rounding = self.frame.local_distance(self.rounding);
        let mut pinned = vec![false; passes.len()];
        for half_edge in half_edges().flat_map(|half_edge| [half_edge, half_edge.twin()]) {
            let vertex = self.graph.origin(half_edge).index();
            pinned[vertex] |= passes[vertex] > 1 && self.graph.is_snapped_by(half_edge, rounding);
        }
        pinned
    }

    /// The contour of a ring and its area, unless it is too small to have any.
    fn contour(&self, ring: &Ring, pinned: &[bool]) -> Result<Option<(Contour<T, 2>, f64)>> {
        let first = self.graph.position(self.graph.origin(ring.half_edges[0]));
        let reach = self.frame.local_distance(self.smallest) / 2.0;
        let mut places =
            ring.half_edges.iter().map(|&at| self.graph.position(self.graph.origin(at)));
        if places.all(|place| (place - first).norm() <= reach) {
            return Ok(None);
        }
        let edges = healed(self.edges(self.runs(ring, pinned))?, self.sources, self.tolerance);
        if edges.is_empty() {
            return Ok(None);
        }
        let contour = weld(edges, true, WIDEST_GAP * self.tolerance)?;
        let area = signed_area(&contour);
        Ok(Some((contour, area)))
    }

    fn runs(&self, ring: &Ring, pinned: &[bool]) -> Vec<Run> {
        let mut runs = Vec::<Run>::new();
        for &half_edge in &ring.half_edges {
            let ends = [half_edge, half_edge.twin()].map(|end| self.graph.origin(end));
            let pins = ends.map(|vertex| pinned[vertex.index()].then_some(vertex));
            let run = Run { stretch: self.graph.stretch(half_edge), pins };
            let is_empty = run.stretch.range[0] == run.stretch.range[1];
            if !is_empty && !runs.last_mut().is_some_and(|last| last.absorb(&run)) {
                runs.push(run);
            }
        }
        if let [first, .., last] = &mut runs[..]
            && last.absorb(first)
        {
            runs.swap_remove(0);
        }
        runs
    }

    /// The edges of a ring, each with its source twice.
    fn edges(&self, mut runs: Vec<Run>) -> Result<Vec<(Curve<T, 2>, [usize; 2])>> {
        // Two runs that meet at the seam of a closed curve are to follow each other.
        if let [first, .., last] = &runs[..]
            && self.meet_at_seam(last, first)
            && (runs.len() > 2 || !self.meet_at_seam(first, last))
        {
            runs.rotate_right(1);
        }
        let mut edges = Vec::with_capacity(runs.len());
        let mut runs = runs.into_iter().peekable();
        while let Some(Run { stretch, mut pins }) = runs.next() {
            let run = Run { stretch, pins };
            let curve = self.sources[stretch.source].curve;
            let over_seam =
                runs.peek().filter(|next| self.meet_at_seam(&run, next)).and_then(|next| {
                    let ends = [stretch.range[0], next.stretch.range[1]].map(T::of);
                    let [from, to] = if stretch.is_reversed() { [ends[1], ends[0]] } else { ends };
                    curve.piece(from, to).ok()
                });
            if over_seam.is_some() {
                pins[1] = runs.next().and_then(|next| next.pins[1]);
            }
            let Some(piece) = over_seam.or_else(|| cut(curve, &stretch)) else { continue };
            let mut edge = if stretch.is_reversed() { reversed(&piece)? } else { piece };
            let pins = pins.map(|pin| Some(self.frame.global(&self.graph.position(pin?))));
            pin(&mut edge, pins, self.tolerance)?;
            edges.push((edge, [stretch.source; 2]));
        }
        Ok(edges)
    }

    /// Whether one run leaves a closed curve at its seam, and the next goes on from there.
    fn meet_at_seam(&self, before: &Run, after: &Run) -> bool {
        let [first, second] = [before.stretch, after.stretch];
        let InputEdge { curve, next } = self.sources[first.source];
        let seam = [curve.domain().end(), curve.domain().start()];
        let meeting = [first.range[1], second.range[0]].map(T::of);
        (second.source, next) == (first.source, first.source)
            && first.is_reversed() == second.is_reversed()
            && before.pins[1].is_none()
            && meeting == if first.is_reversed() { [seam[1], seam[0]] } else { seam }
    }
}

impl Run {
    /// Takes in `next`, if that goes on from this run's end along the same curve.
    fn absorb(&mut self, next: &Self) -> bool {
        let goes_on = self.pins[1].is_none() && self.stretch.leads_to(&next.stretch);
        if goes_on {
            self.stretch.range[1] = next.stretch.range[1];
            self.pins[1] = next.pins[1];
        }
        goes_on
    }
}

/// A stretch of a clamped curve, in the curve's direction, unless its parameters cannot tell its
/// ends apart.
pub(super) fn cut<T: Real>(curve: &Curve<T, 2>, stretch: &Stretch) -> Option<Curve<T, 2>> {
    let [from, to] = stretch.rising().map(T::of);
    if [from, to] == [curve.domain().start(), curve.domain().end()] {
        return Some(curve.clone());
    }
    curve.piece(from, to).ok()
}

/// Knots that are too close to be mirrored within their domain can still be negated.
pub(super) fn reversed<T: Real>(curve: &Curve<T, 2>) -> Result<Curve<T, 2>> {
    curve.reverse().or_else(|_| {
        let knots: Vec<T> = curve.knots().iter().rev().map(|&knot| -knot).collect();
        let reversed =
            Curve::new(curve.degree(), knots, curve.control_points().iter().rev().copied())?;
        match curve.weights() {
            Some(weights) => {
                reversed.with_weights(weights.iter().rev().copied().collect::<Vec<_>>())
            }
            None => Ok(reversed),
        }
    })
}

/// Joins edges that an earlier operation cut from one curve, so that repeated ones add no edges.
/// Each comes with its first and last source. Those that were neighbours already stay apart.
fn healed<T: Real>(
    edges: Vec<(Curve<T, 2>, [usize; 2])>,
    sources: &[InputEdge<T>],
    tolerance: f64,
) -> Vec<Curve<T, 2>> {
    type Edge<T> = (Curve<T, 2>, [usize; 2]);
    let join = |(before, [first, a]): &Edge<T>, (after, [b, last]): &Edge<T>| {
        let were_neighbours = a != b && (sources[*a].next == *b || sources[*b].next == *a);
        let joined = (!were_neighbours).then(|| continued(before, after, tolerance))??;
        Some((joined, [*first, *last]))
    };
    let mut healed: Vec<Edge<T>> = Vec::with_capacity(edges.len());
    for edge in edges {
        let joined = healed.last().and_then(|last| join(last, &edge));
        healed.truncate(healed.len() - usize::from(joined.is_some()));
        healed.push(joined.unwrap_or(edge));
    }
    if let [first, .., last] = &healed[..]
        && let Some(joined) = join(last, first)
    {
        healed.pop();
        healed[0] = joined;
    }
    healed.into_iter().map(|(edge, _)| edge).collect()
}

/// Both curves as one, if the second is the same polynomial going on. Cutting keeps the speed of
/// the parameter, so the derivatives tell at a glance which might be.
fn continued<T: Real>(
    before: &Curve<T, 2>,
    after: &Curve<T, 2>,
    tolerance: f64,
) -> Option<Curve<T, 2>> {
    let (degree, joint) = (before.degree(), before.domain().end());
    if degree != after.degree() {
        return None;
    }
    let [arriving, leaving] =
        [before.derivative(joint, 1), after.derivative(after.domain().start(), 1)];
    let [arriving, leaving] =
        [arriving.ok()?, leaving.ok()?].map(|derivative| derivative.map(T::wide));
    if (arriving - leaving).amax() > T::PRECISION.sqrt() * arriving.amax() {
        return None;
    }
    let joined = before.join(after, T::of(tolerance)).ok()?;
    // At the floor of the tolerance, this is a few times the rounding.
    let removal = joined
        .remove_knot(joint, degree + 1, T::of((4.0 * joined.resolution()).max(T::MIN_NORMAL)))
        .ok()?;
    (removal.curve.knots().multiplicity(joint) == 0).then_some(removal.curve)
}
