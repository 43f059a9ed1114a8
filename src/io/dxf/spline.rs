//! The geometry of a `SPLINE`.

use alloc::format;

use super::record::Record;
use crate::curve::{Curve, Curve3, resolution};
use crate::fit::Interpolation;
use crate::io::file::Parsed;
use crate::limits::{check_degree, check_length};
use crate::prelude::*;
use crate::real::{direction, safe_norm};

pub(super) const CLOSED: i64 = 1;
const PERIODIC: i64 = 2;
pub(super) const RATIONAL: i64 = 4;

/// Control points, where there are any, define the curve whatever the flags say.
pub(super) fn spline(record: &Record) -> Parsed<Curve3> {
    let points = record.points(10, 30)?;
    if points.is_empty() {
        return through_fit_points(record);
    }
    record.number(71, "degree")?;
    let degree = record.integer(71)?;
    let degree = usize::try_from(degree).map_err(|_| format!("its degree is {degree}"))?;
    let (mut knots, mut weights) = (record.numbers(40)?, record.numbers(41)?);
    check_degree(degree)?;
    record.check_announced(72, "knots", knots.len())?;
    record.check_announced(73, "control points", points.len())?;
    check_length("knots", points.len() + degree + 1, knots.len())?;
    if !weights.is_empty() {
        check_length("weights", points.len(), weights.len())?;
    }

    let mut points: Vec<_> = points.into_iter().map(Point::from).collect();
    // A point whose knots are all equal has no effect, and goes with one of them.
    let idle: Vec<bool> =
        knots.windows(degree + 2).map(|run| run.iter().all(|&u| u == run[0])).collect();
    if idle.contains(&true) && idle.contains(&false) {
        remove(&mut knots, &idle);
        remove(&mut points, &idle);
        remove(&mut weights, &idle);
    }
    let flagged = record.integer(70)? & RATIONAL != 0;
    let rational = weights.iter().any(|&weight| flagged || weight != 1.0);
    Ok(Curve::from_parts(degree, knots, points, rational.then_some(weights))?)
}

fn remove<X>(members: &mut Vec<X>, marks: &[bool]) {
    let mut marks = marks.iter();
    members.retain(|_| marks.next() != Some(&true));
}

/// The cubic that CAD programs draw: a knot at each point, at the running sum of the chords, and at
/// each end the given unit tangent or no curvature.
fn through_fit_points(record: &Record) -> Parsed<Curve3> {
    let mut points = record.points(11, 31)?;
    let first = *points.first().ok_or("it has neither control points nor fit points")?;
    record.check_announced(74, "fit points", points.len())?;
    let closed = record.integer(70)? & (CLOSED | PERIODIC) != 0;
    let rounding =
        resolution::<f64>(3, points.iter().map(|point| point.amax()).fold(0.0, f64::max));
    points.extend(closed.then_some(first));
    points.dedup_by(|a, b| (*a - *b).amax() <= rounding);
    if let Some(last) = points.last_mut().filter(|_| closed) {
        *last = first;
    }
    if points.len() == 1 {
        return Ok(Curve::line(first, first)?);
    }
    let mut parameters = vec![0.0];
    for (i, chord) in points.windows(2).enumerate() {
        parameters.push(parameters[i] + safe_norm(&(chord[1] - chord[0])));
    }
    let mut options = Interpolation::new(3).parameters(parameters);
    let start = direction(&record.point_or(12, Vector::zeros())?);
    let end = direction(&record.point_or(13, Vector::zeros())?);
    if let Some(tangent) = start {
        options = options.start_derivative(1, tangent);
    }
    if let Some(tangent) = end {
        options = options.end_derivative(1, tangent);
    }
    let periodic = closed && start.is_none() && end.is_none();
    Ok(if periodic { options.closed() } else { options.natural() }.fit(points)?.curve)
}
