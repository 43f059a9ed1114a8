//! Making edges of curves, and closing the gaps between them.

use alloc::borrow::Cow;

use super::{Contour, Source, ends, gap};
use crate::curve::Curve;
use crate::knots::Domain;
use crate::limits::check_positive;
use crate::numeric::bezier::segment_distance_squared;
use crate::prelude::*;
use crate::real::{direction, narrow, safe_norm, widen};

/// A clamped part of a curve, without a jump.
pub(crate) struct Piece<'a, T: Real, const D: usize> {
    /// Borrowed until its place is known, so that a contour's edges lie in order in memory.
    pub curve: Cow<'a, Curve<T, D>>,
    pub source: Source<T>,
}

/// Checks a user's tolerance, and raises it to the gap that rounding can leave between two ends.
pub(super) fn tolerance<T: Real, const D: usize>(
    curves: &[Curve<T, D>],
    tolerance: T,
) -> Result<f64> {
    let floors = curves.iter().map(|curve| 2.0 * curve.resolution());
    Ok(floors.fold(check_positive("tolerance", tolerance)?, f64::max))
}

/// The curves, clamped and cut at their jumps.
pub(crate) fn pieces<T: Real, const D: usize>(
    curves: &[Curve<T, D>],
) -> Result<Vec<Piece<'_, T, D>>> {
    let mut pieces = Vec::with_capacity(curves.len());
    for (index, whole) in curves.iter().enumerate() {
        let jumps = whole.basis().spans().filter(|&span| whole.jumps_before(span));
        let mut start = whole.domain().start();
        for end in jumps.map(|span| whole.knots()[span]).chain([whole.domain().end()]) {
            let range = Domain::between(core::mem::replace(&mut start, end), end);
            let curve = match (range == whole.domain(), whole.is_clamped()) {
                (true, true) => Cow::Borrowed(whole),
                (true, false) => Cow::Owned(whole.clamp()?),
                (false, _) => Cow::Owned(whole.piece(range.start(), end)?),
            };
            pieces.push(Piece { curve, source: Source { index, range, reversed: false } });
        }
    }
    Ok(pieces)
}

/// Whether nothing as long as the tolerance would be left of a curve if its ends were joined.
pub(super) fn is_speck<T: Real, const D: usize>(
    curve: &Curve<T, D>,
    tolerance: f64,
) -> Result<bool> {
    let accuracy = T::of((tolerance / 64.0).clamp(T::MIN_NORMAL, T::MAX_MAGNITUDE));
    Ok(curve.length(accuracy)?.wide() < tolerance + 2.0 * gap(curve, curve))
}

/// The contour of clamped edges whose ends are at most twice the tolerance apart.
pub(crate) fn weld<T: Real, const D: usize>(
    mut edges: Vec<Curve<T, D>>,
    closed: bool,
    tolerance: f64,
) -> Result<Contour<T, D>> {
    let count = edges.len();
    for before in 0..count - usize::from(!closed) {
        let after = (before + 1) % count;
        let (end, start) = (ends(&edges[before])[1], ends(&edges[after])[0]);
        let joint = match gap(&edges[before], &edges[after]) {
            0.0 => continue,
            gap if gap > tolerance => narrow(&((widen(&end) + widen(&start)) / 2.0)),
            _ if stiffness(&edges[before]) <= stiffness(&edges[after]) => start,
            _ => end,
        };
        move_end(&mut edges[before], End::Last, joint, tolerance)?;
        move_end(&mut edges[after], End::First, joint, tolerance)?;
    }
    Contour::checked(edges)
}

/// Moves the ends of a clamped edge to where they are `pinned`, by at most the tolerance.
pub(crate) fn pin<T: Real, const D: usize>(
    edge: &mut Curve<T, D>,
    pinned: [Option<Point<T, D>>; 2],
    tolerance: f64,
) -> Result<()> {
    for (end, point) in [End::First, End::Last].into_iter().zip(pinned) {
        if let Some(point) = point {
            move_end(edge, end, point, tolerance)?;
        }
    }
    Ok(())
}

/// Lines give way to curves, and those to conics. Among equals the longer does, as it turns less.
fn stiffness<T: Real, const D: usize>(edge: &Curve<T, D>) -> (bool, bool, f64) {
    (edge.degree() > 1, edge.is_rational(), -gap(edge, edge))
}

#[derive(Clone, Copy, PartialEq)]
enum End {
    First,
    Last,
}

/// Moves one end. Lines and conics are turned and scaled, which keeps them what they are.
fn move_end<T: Real, const D: usize>(
    edge: &mut Curve<T, D>,
    end: End,
    to: Point<T, D>,
    tolerance: f64,
) -> Result<()> {
    if ends(edge)[usize::from(end == End::Last)] == to {
        return Ok(());
    }
    if edge.degree() == 0 {
        // A point has one end. As a line of no length it has two.
        *edge = Curve::line(edge.start(), edge.end())?.with_domain(edge.domain())?;
    }
    // From here on, points are counted from the end that moves.
    let mut points: Vec<_> = edge.control_points().iter().map(widen).collect();
    if end == End::Last {
        points.reverse();
    }
    let (shift, rounding) = (widen(&to) - points[0], edge.resolution());
    let own = points_to_joint(edge, end);
    let turned = if safe_norm(&shift) <= rounding / 8.0 {
        false
    } else if edge.is_rational() && edge.degree() > 1 {
        // An arc of several spans stays one arc if it can.
        own < points.len() && edge.corners().is_empty() && turn(&mut points, shift, tolerance)
            || turn(&mut points[..own], shift, tolerance)
    } else {
        is_straight(&points[..own], rounding) && turn(&mut points[..own], shift, tolerance)
    };
    if !turned {
        let mut targets = ends(edge);
        targets[usize::from(end == End::Last)] = to;
        *edge = edge.with_ends(targets[0], targets[1])?;
        return Ok(());
    }
    points[0] = widen(&to);
    if end == End::Last {
        points.reverse();
    }
    *edge = edge.with_points(points.iter().map(narrow).collect())?;
    Ok(())
}

/// The number of control points from an end to the first other one that the curve passes through.
fn points_to_joint<T: Real, const D: usize>(edge: &Curve<T, D>, end: End) -> usize {
    let count = |multiplicities: &mut dyn Iterator<Item = (T, usize)>| {
        let inner = multiplicities.skip(1).map(|(_, times)| times);
        edge.degree() + 1 + inner.take_while(|&times| times < edge.degree()).sum::<usize>()
    };
    match end {
        End::First => count(&mut edge.knots().multiplicities()),
        End::Last => count(&mut edge.knots().multiplicities().rev()),
    }
}

fn is_straight<const D: usize>(points: &[Vector<D>], rounding: f64) -> bool {
    let chord = points[points.len() - 1] - points[0];
    let offset = |point: &Vector<D>| (point - points[0]) / rounding;
    points.iter().all(|point| segment_distance_squared(&offset(point), &(chord / rounding)) <= 1.0)
}

/// Applies the similarity that keeps the last point and moves the first by `shift`, unless that
/// would carry another much further than the tolerance.
fn turn<const D: usize>(points: &mut [Vector<D>], shift: Vector<D>, tolerance: f64) -> bool {
    /// The control points of a half circle reach √5 / 2 chords from its end.
    const REACH: f64 = 1.125;
    let pivot = points[points.len() - 1];
    let Some(along) = direction(&(points[0] - pivot)) else { return false };
    let chord = along.dot(&(points[0] - pivot));
    let reach = points.iter().map(|point| safe_norm(&(point - pivot))).fold(0.0, f64::max);
    if safe_norm(&shift) >= chord || reach / chord * safe_norm(&shift) > REACH * tolerance {
        return false;
    }
    // In the plane of the chord and the shift, this multiplies by 1 + stretch + i swing.
    let stretch = along.dot(&shift) / chord;
    let sideways = shift / chord - along * stretch;
    let across = direction(&sideways).unwrap_or_else(Vector::zeros);
    let swing = across.dot(&sideways);
    let outside = (1.0 + stretch).hypot(swing) - (1.0 + stretch);
    for point in points {
        let spoke = *point - pivot;
        let (x, y) = (along.dot(&spoke), across.dot(&spoke));
        *point += spoke * stretch
            + (across * x - along * y) * swing
            + (spoke - along * x - across * y) * outside;
    }
    true
}
