//! From contours into the arrangement, and from its loops back to contours.

use super::Region;
use super::arrangement::{Arrangement, Loop, Run, Windings};
use crate::bounds::Bounds;
use crate::contour::Contour;
use crate::contour::weld::weld;
use crate::curve::{Curve, resolution};
use crate::numeric::frame::LocalFrame;
use crate::prelude::*;
use crate::real::safe_norm;

/// Ends that meet at a vertex lie in its cell, so they are at most this many tolerances apart.
const WIDEST_GAP: f64 = 0.6;

/// The box and the highest degree of some curves.
pub(crate) struct Extent<T: Real> {
    bounds: Bounds<T, 2>,
    degree: usize,
}

impl<T: Real> Extent<T> {
    pub fn of<'a>(curves: impl IntoIterator<Item = &'a Curve<T, 2>>) -> Self {
        let mut degree = 0;
        let points = curves.into_iter().flat_map(|curve| {
            degree = curve.degree().max(degree);
            curve.control_points().iter().copied()
        });
        Self { bounds: Bounds::around(points), degree }
    }

    pub fn size(&self) -> f64 {
        safe_norm(&self.bounds.size().map(T::wide))
    }

    pub fn frame(&self) -> LocalFrame<2> {
        LocalFrame::around(&self.bounds)
    }

    pub fn rounding(&self) -> f64 {
        resolution::<T>(self.degree, self.bounds.magnitude())
    }

    /// The tolerance, raised until a quarter of it is one at which the curves can be intersected.
    pub fn tolerance(&self, wanted: f64) -> f64 {
        let working = resolution::<f64>(self.degree, self.bounds.magnitude());
        wanted
            .max(8.0 * self.rounding())
            .max(128.0 * working)
            .clamp(T::MIN_NORMAL, 4.0 * T::MAX_MAGNITUDE)
    }
}

pub(crate) fn signed_area<T: Real>(contour: &Contour<T, 2>) -> f64 {
    let frame = Extent::of(contour.edges()).frame();
    let doubled: f64 = contour.edges().iter().map(|edge| edge.doubled_sweep(&frame)).sum();
    doubled / 2.0 * frame.unit * frame.unit
}

/// An edge of the input.
struct Source<'a, T: Real> {
    curve: &'a Curve<T, 2>,
    /// The index of the edge after it in its contour.
    next: usize,
}

impl<T: Real> Region<T> {
    /// The area around which closed contours, each of the operand 0 or 1, wind as `inside` accepts.
    pub(super) fn arranged<'a>(
        contours: impl Iterator<Item = (&'a Contour<T, 2>, usize)> + Clone,
        inside: &dyn Fn(Windings) -> bool,
        tolerance: f64,
    ) -> Result<Self> {
        let extent = Extent::of(contours.clone().flat_map(|(contour, _)| contour.edges()));
        let (frame, tolerance) = (extent.frame(), extent.tolerance(tolerance));
        let [local_tolerance, rounding] =
            [tolerance, extent.rounding()].map(|length| frame.local_distance(length));
        let spans = contours
            .clone()
            .flat_map(|(contour, _)| contour.edges())
            .map(|edge| edge.basis().spans().count());
        let (mut arrangement, mut sources) =
            (Arrangement::new(local_tolerance, rounding, spans.sum()), Vec::new());
        for (contour, operand) in contours {
            let (first, count) = (sources.len(), contour.edges().len());
            for (index, curve) in contour.edges().iter().enumerate() {
                curve
                    .spans(&frame)
                    .try_for_each(|span| arrangement.add(span, first + index, operand))?;
                sources.push(Source { curve, next: first + (index + 1) % count });
            }
            arrangement.close();
        }
        let (mut parts, mut has_outer) = (Vec::new(), false);
        for Loop { runs, is_hole } in arrangement.boundary(inside)? {
            let edges =
                if has_outer || !is_hole { edges(&runs, &sources, tolerance)? } else { Vec::new() };
            let contour = (!edges.is_empty())
                .then(|| weld(edges, true, WIDEST_GAP * tolerance))
                .transpose()?;
            // Only a loop that is thinner than the tolerance can have come out inside out.
            let part = contour.map(|contour| (signed_area(&contour), contour));
            let part = part.filter(|&(area, _)| if is_hole { area < 0.0 } else { area > 0.0 });
            has_outer = if is_hole { has_outer } else { part.is_some() };
            parts.extend(part.map(|(area, contour)| (contour, area)));
        }
        Self::from_parts(parts, T::of(tolerance)).fitting()
    }

    pub(crate) fn fitting(self) -> Result<Self> {
        if self.area().is_finite() { Ok(self) } else { Err(Error::Overflow { what: "area" }) }
    }
}

/// The edges of a loop, cut from the input.
fn edges<T: Real>(runs: &[Run], sources: &[Source<T>], tolerance: f64) -> Result<Vec<Curve<T, 2>>> {
    // The runs of one closed curve that meet at its seam are one edge.
    let over_seam = |before: &Run, after: &Run| {
        let [early, late] =
            if before.is_reversed() { [after, before] } else { [before, after] }.map(Run::rising);
        let Source { curve, next } = sources[before.source];
        let alike = (after.source, next, after.is_reversed())
            == (before.source, before.source, before.is_reversed());
        let at_seam =
            [early[1], late[0]].map(T::of) == [curve.domain().end(), curve.domain().start()];
        (alike && at_seam).then(|| curve.piece(T::of(early[0]), T::of(late[1])).ok()).flatten()
    };
    let count = runs.len();
    let wraps = count > 2 && over_seam(&runs[count - 1], &runs[0]).is_some();
    let mut runs = runs.iter().cycle().skip(usize::from(wraps)).take(count).peekable();
    let mut edges: Vec<(Curve<T, 2>, [usize; 2])> = Vec::with_capacity(count);
    while let Some(run) = runs.next() {
        let (curve, [from, to]) = (sources[run.source].curve, run.rising().map(T::of));
        let joined = runs.peek().and_then(|next| {
            over_seam(run, next).or_else(|| over_seam(next, run).filter(|_| count == 2))
        });
        let piece = match joined {
            Some(piece) => runs.next().map(|_| piece),
            None if [from, to] == [curve.domain().start(), curve.domain().end()] => {
                Some(curve.clone())
            }
            // What the parameter cannot tell apart is left to the welding.
            None => curve.piece(from, to).ok(),
        };
        if let Some(piece) = piece {
            edges
                .push((if run.is_reversed() { reversed(&piece)? } else { piece }, [run.source; 2]));
        }
    }
    Ok(healed(edges, sources, tolerance))
}

/// Knots that are too close to be mirrored within their domain can still be negated.
fn reversed<T: Real>(curve: &Curve<T, 2>) -> Result<Curve<T, 2>> {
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
    sources: &[Source<T>],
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
