//! The geometry of a `SPLINE`.

use alloc::format;
use core::mem::take;

use super::record::Record;
use crate::curve::{Curve, Curve3, resolution, wrapped};
use crate::fit::Interpolation;
use crate::io::file::Parsed;
use crate::knots::KnotVector;
use crate::limits::{check_degree, check_length};
use crate::prelude::*;
use crate::real::{direction, safe_norm};

pub(super) const CLOSED: i64 = 1;
const PERIODIC: i64 = 2;
pub(super) const RATIONAL: i64 = 4;
/// Fit points are a step of the square root of their distance apart.
const CENTRIPETAL: i64 = 64;
/// Fit points are equal steps apart.
const UNIFORM: i64 = 128;

/// The share of their range by which knots that should be equal may differ: they were computed in
/// single precision, or written to six digits.
const KNOT_NOISE: f64 = 2e-6;

/// Control points, where there are any, define the curve. The flags matter only where knots are missing.
pub(super) fn spline(record: &Record) -> Parsed<Curve3> {
    let points = record.points(10, 30)?;
    if points.is_empty() {
        return through_fit_points(record);
    }
    let (knots, weights) = (record.numbers(40)?, record.numbers(41)?);
    if !knots.is_empty() {
        record.check_announced(72, "knots", knots.len())?;
    }
    record.check_announced(73, "control points", points.len())?;
    if !weights.is_empty() {
        check_length("weights", points.len(), weights.len())?;
    }
    let flags = record.integer(70)?;
    let closed = flags & (CLOSED | PERIODIC) != 0;
    let degree = degree(record, points.len(), knots.len(), closed)?;
    let mut stored = Stored { degree, knots, points, weights };
    stored.even_out_knots(record);
    stored.complete_knots(record, closed)?;
    stored.remove_idle_points(record);

    let Stored { knots, points, weights, .. } = stored;
    let rational = weights.iter().any(|&weight| flags & RATIONAL != 0 || weight != 1.0);
    let points = points.into_iter().map(Point::from).collect();
    Ok(Curve::from_parts(degree, knots, points, rational.then_some(weights))?)
}

/// The stated degree, or the one that the numbers of points and knots allow.
fn degree(record: &Record, points: usize, knots: usize, closed: bool) -> Parsed<usize> {
    let stated = record.integer(71)?;
    let stated = usize::try_from(stated).map_err(|_| format!("its degree is {stated}"))?;
    check_degree(stated)?;
    let degree = match (stated, knots.checked_sub(points + 1)) {
        (0, Some(0)) if !closed && record.has(71) => return Ok(0),
        (0, Some(degree @ 1..)) => degree,
        (0, None) if knots > 0 => return Err("it has no degree (group 71)".into()),
        (0, Some(_)) if !closed => return Err("it has no degree (group 71)".into()),
        (0, _) => (points - 1).clamp(1, 3),
        _ if knots == 0 => stated.min(points - 1).max(1),
        _ => stated,
    };
    check_degree(degree)?;
    match stated {
        0 => record.repair(format!("it has no degree; {degree} was taken")),
        _ if stated == degree => {}
        _ => {
            record.repair(format!("it has too few points for degree {stated}; {degree} was taken"))
        }
    }
    Ok(degree)
}

/// A spline as the file has it. There is a weight for each point, or none at all.
struct Stored {
    degree: usize,
    knots: Vec<f64>,
    points: Vec<Vector<3>>,
    weights: Vec<f64>,
}

impl Stored {
    /// Makes knots equal that are close and out of order. Close ones in order are valid as they are.
    fn even_out_knots(&mut self, record: &Record) {
        let [Some(&first), Some(&last)] = [self.knots.first(), self.knots.last()] else { return };
        let noise = KNOT_NOISE * (last - first) + resolution::<f64>(0, first.abs().max(last.abs()));
        for run in self.knots.chunk_by_mut(|a, b| (b - a).abs() <= noise) {
            if !run.is_sorted() {
                run.sort_by(f64::total_cmp);
                run.fill(run[run.len() / 2]);
                record.repair("knots that differ only by rounding were made equal");
            }
        }
    }

    fn complete_knots(&mut self, record: &Record, closed: bool) -> Parsed<()> {
        let (degree, count, knots) = (self.degree, self.points.len(), &mut self.knots);
        let looped = closed && count > degree;
        if knots.is_empty() {
            let comes_again = |run: usize| self.points[..run] == self.points[count - run..];
            let (form, even) = if looped && degree > 1 && comes_again(degree) {
                ("uniform", KnotVector::uniform(degree, count)?)
            } else if looped && !comes_again(1) {
                ("periodic uniform", KnotVector::closed(degree, count)?)
            } else {
                ("clamped uniform", KnotVector::clamped(degree, count)?)
            };
            *knots = even.as_slice().into();
            record.repair(format!("it has no knots; {form} ones were taken"));
        } else if looped && degree > 0 && knots.len() == count + 1 && !clamped(knots, degree) {
            let period = knots[count] - knots[0];
            let before = knots[count - degree..count].iter().map(|knot| knot - period);
            let after = knots[1..=degree].iter().map(|knot| knot + period);
            *knots = before.chain(knots.iter().copied()).chain(after).collect();
            record.repair("it has the knots of one period; they and its points were wrapped");
        } else {
            // Some kernels leave out the first and the last knot, which have no effect.
            if degree > 0 && count > degree && knots.len() == count + degree - 1 {
                knots.insert(0, knots[0]);
                knots.push(knots[knots.len() - 1]);
                record.repair("it lacks the outermost knot at each end, which was added");
            }
            return Ok(check_length("knots", count + degree + 1, knots.len())?);
        }
        if knots.len() > count + degree + 1 {
            self.points = wrapped(take(&mut self.points), degree);
            if !self.weights.is_empty() {
                self.weights = wrapped(take(&mut self.weights), degree);
            }
        }
        Ok(())
    }

    /// A point whose knots are all equal has no effect, and goes with one of them.
    fn remove_idle_points(&mut self, record: &Record) {
        let runs = self.knots.windows(self.degree + 2);
        let idle: Vec<bool> = runs.map(|run| run.iter().all(|&u| u == run[0])).collect();
        if idle.contains(&true) && idle.contains(&false) {
            remove(&mut self.knots, &idle);
            remove(&mut self.points, &idle);
            remove(&mut self.weights, &idle);
            record.repair("a knot stands more than degree + 1 times; the surplus was dropped");
        }
    }
}

/// Whether knots without their outermost two start as those of a clamped spline do.
fn clamped(knots: &[f64], degree: usize) -> bool {
    degree == 2 && knots[0] == knots[1]
}

fn remove<X>(members: &mut Vec<X>, marks: &[bool]) {
    let mut marks = marks.iter();
    members.retain(|_| marks.next() != Some(&true));
}

/// The cubic that CAD programs draw: a knot at each point, at the running sum of the chords unless
/// the flags choose other steps, and at each end the given tangent or no curvature.
fn through_fit_points(record: &Record) -> Parsed<Curve3> {
    let mut points = record.points(11, 31)?;
    let first = *points.first().ok_or("it has neither control points nor fit points")?;
    record.check_announced(74, "fit points", points.len())?;
    let flags = record.integer(70)?;
    let closed = flags & (CLOSED | PERIODIC) != 0;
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
    let (mut parameters, mut length) = (vec![0.0], 0.0);
    for (i, pair) in points.windows(2).enumerate() {
        let chord = safe_norm(&(pair[1] - pair[0]));
        let step = match flags & (CENTRIPETAL | UNIFORM) {
            CENTRIPETAL => chord.sqrt(),
            UNIFORM => 1.0,
            _ => chord,
        };
        parameters.push(parameters[i] + step);
        length += chord;
    }
    // The mean speed along the chords, which is 1 unless the flags say otherwise.
    let speed = length / parameters[points.len() - 1];
    let tangent = |code| Parsed::Ok(direction(&record.point_or(code, Vector::zeros())?));
    let [start, end] = [tangent(12)?, tangent(13)?].map(|unit| unit.map(|unit| unit * speed));
    if speed != 1.0 && start.or(end).is_some() {
        record.repair("the lengths of its end tangents were guessed from its chords");
    }
    let mut options = Interpolation::new(3).parameters(parameters);
    if let Some(tangent) = start {
        options = options.start_derivative(1, tangent);
    }
    if let Some(tangent) = end {
        options = options.end_derivative(1, tangent);
    }
    let periodic = closed && start.is_none() && end.is_none();
    Ok(if periodic { options.closed() } else { options.natural() }.fit(points)?.curve)
}
