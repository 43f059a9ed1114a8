//! Gauss–Newton steps for the free control points of a piece.

use smallvec::SmallVec;

use super::cover::Effort;
use crate::numeric::bernstein::binomials;
use crate::numeric::bezier::Vectors;
use crate::numeric::storage::scratch;
use crate::prelude::*;

/// The highest degree of a piece. Up to it, the power form and the normal equations keep their digits.
pub(super) const MAX_DEGREE: usize = 7;

/// No step moves a control point by more than this share of the piece's length.
const MAX_STEP: f64 = 0.15;

/// A handle keeps at least this share of the piece's length, and so its direction.
const MIN_HANDLE: f64 = 1e-3;

/// The distances across a piece hardly depend on how its speed is spread. This share of the normal
/// equations' diagonal keeps rounding from deciding that.
const DAMPING: f64 = 1e-11;

/// The factors on the two handles from which searches start. A cubic can have three local minima:
/// one with like handles, and two lopsided ones.
const STARTS: [[f64; 2]; 3] = [[1.0, 1.0], [0.4, 1.6], [1.6, 0.4]];

/// A point of the shape, with the parameter of the piece's nearest point.
#[derive(Clone, Copy)]
pub(super) struct Sample<const D: usize> {
    pub point: Vector<D>,
    pub foot: f64,
}

pub(super) type Samples<const D: usize> = SmallVec<[Sample<D>; 16]>;

/// A piece in power form.
pub(super) struct Polynomial<const D: usize> {
    terms: [Vector<D>; MAX_DEGREE + 1],
    degree: usize,
}

impl<const D: usize> Polynomial<D> {
    #[inline(always)]
    pub fn new(points: &[Vector<D>]) -> Self {
        let (mut terms, degree) = ([Vector::zeros(); MAX_DEGREE + 1], points.len() - 1);
        terms[..=degree].copy_from_slice(points);
        for level in 1..=degree {
            (level..=degree).rev().for_each(|i| terms[i] -= terms[i - 1]);
        }
        terms.iter_mut().zip(&*binomials(degree)).for_each(|(term, factor)| *term *= *factor);
        Self { terms, degree }
    }

    /// The point and the derivative at `t`.
    #[inline(always)]
    pub fn jet(&self, t: f64) -> [Vector<D>; 2] {
        let horner = |degree: usize| {
            let highest = [self.terms[degree] * t + self.terms[degree - 1], self.terms[degree]];
            let lower = self.terms[..degree - 1].iter().rev();
            lower.fold(highest, |[point, velocity], term| [point * t + term, velocity * t + point])
        };
        // Higher terms are zero, and a known degree unrolls the loop.
        if self.degree <= 3 { horner(3) } else { horner(self.degree) }
    }

    /// Moves a sample's foot downhill until little of its miss lies along the piece, beside the rest
    /// or the `tolerance`. Returns the miss and the derivative.
    #[inline(always)]
    pub fn project(&self, sample: &mut Sample<D>, tolerance: f64) -> [Vector<D>; 2] {
        let mut steps = 8;
        loop {
            let [point, velocity] = self.jet(sample.foot);
            let (miss, speed) = (sample.point - point, velocity.norm_squared());
            let along = miss.dot(&velocity);
            let enough = (miss.norm_squared() + tolerance * tolerance) / 256.0;
            if steps == 0 || along * along <= enough * speed {
                return [miss, velocity];
            }
            let next = downhill(sample.foot, &miss, &velocity);
            if next == sample.foot {
                return [miss, velocity];
            }
            (sample.foot, steps) = (next, steps - 1);
        }
    }
}

/// A foot after one short step toward the point that it misses.
#[inline(always)]
pub(super) fn downhill<const D: usize>(foot: f64, miss: &Vector<D>, velocity: &Vector<D>) -> f64 {
    let step = miss.dot(velocity) / velocity.norm_squared();
    if step.is_nan() { foot } else { (foot + step.clamp(-0.125, 0.125)).clamp(0.0, 1.0) }
}

/// The search for one piece.
pub(super) struct Search<const D: usize> {
    points: Vectors<D>,
    samples: Samples<D>,
    /// The way in which each handle must lead from its end: its tangent, or else toward the nearest
    /// sample, lest the piece overshoot its end and hook back.
    leads: [Vector<D>; 2],
    /// Each unknown is a control point's index, and the unit vector along which it moves.
    unknowns: SmallVec<[(usize, Vector<D>); 4]>,
    length: f64,
    tolerance: f64,
}

impl<const D: usize> Search<D> {
    /// A search from evenly spaced `points` on the chord, for at least as many samples, in order.
    pub fn new(
        mut points: Vectors<D>,
        tangents: [Option<Vector<D>>; 2],
        mut samples: Samples<D>,
        tolerance: f64,
    ) -> Self {
        let (degree, mut last, mut length) = (points.len() - 1, points[0], 0.0);
        for sample in &mut samples {
            length += (sample.point - core::mem::replace(&mut last, sample.point)).norm();
            sample.foot = length;
        }
        length = (length + (points[degree] - last).norm()).max(f64::MIN_POSITIVE);
        samples.iter_mut().for_each(|sample| sample.foot /= length);
        let mut unknowns = SmallVec::new();
        for index in 1..degree {
            let [first, second] = [(0, 1, tangents[0]), (degree, degree - 1, tangents[1])].map(
                |(end, handle, tangent)| tangent.filter(|_| index == handle).map(|t| (end, t)),
            );
            if let Some((end, tangent)) = first.or(second) {
                points[index] = points[end] + tangent * (length / degree as f64);
                unknowns.push((index, tangent));
            } else {
                unknowns.extend(
                    (0..D).map(|axis| (index, Vector::from_fn(|k, _| f64::from(k == axis)))),
                );
            }
        }
        let toward =
            |end: usize, sample: usize| (samples[sample].point - points[end]).try_normalize(0.0);
        let leads =
            [tangents[0].or(toward(0, 0)), tangents[1].or(toward(degree, samples.len() - 1))];
        let leads = leads.map(|lead| lead.unwrap_or_else(Vector::zeros));
        let mut search = Self { points, samples, leads, unknowns, length, tolerance };
        search.step(false);
        search
    }

    /// The best piece that is found, and its largest miss at the samples.
    pub fn best(&mut self, effort: Effort) -> (Vectors<D>, f64) {
        let degree = self.points.len() - 1;
        let (starts, rounds, enough) = match effort {
            Effort::Quick => (1, 3, 0.7),
            Effort::Thorough => (if degree == 3 { STARTS.len() } else { 1 }, 12, 0.1),
        };
        let mut best = (self.points.clone(), f64::INFINITY);
        let first = (starts > 1).then(|| (self.points.clone(), self.samples.clone()));
        for (start, factors) in STARTS[..starts].iter().enumerate() {
            if let Some((points, samples)) = first.as_ref().filter(|_| start > 0) {
                (self.points, self.samples) = (points.clone(), samples.clone());
                self.points[1] = points[0].lerp(&points[1], factors[0]);
                self.points[2] = points[3].lerp(&points[2], factors[1]);
            }
            let mut last = f64::INFINITY;
            // The way down is a curved valley, which steps cross, so one that rises is kept too.
            for _ in 0..rounds {
                let before = self.points.clone();
                let error = self.step(true);
                if error < best.1 {
                    best = (before, error);
                }
                if error <= enough * self.tolerance {
                    return best;
                }
                if (error - core::mem::replace(&mut last, error)).abs() <= 0.01 * error {
                    break;
                }
            }
        }
        best
    }

    /// Takes one step, and returns the largest miss before it. Unless misses are measured `across`
    /// the piece, the feet stay, and the step solves a linear problem.
    fn step(&mut self, across: bool) -> f64 {
        match (self.points.len() - 1, self.unknowns.len()) {
            // Known sizes unroll the loops for a cubic between two tangents.
            (3, 2) => self.step_of(3, 2, across),
            (degree, count) => self.step_of(degree, count, across),
        }
    }

    #[inline(always)]
    fn step_of(&mut self, degree: usize, count: usize, across: bool) -> f64 {
        let (piece, factors) = (Polynomial::new(&self.points[..=degree]), binomials(degree));
        let unknowns = &self.unknowns[..count];
        scratch!(system = [0.0; count * (count + 1)]);
        scratch!(columns = [Vector::<D>::zeros(); count]);
        let mut worst = 0.0_f64;
        for sample in &mut self.samples {
            let [miss, velocity] = if across {
                piece.project(sample, self.tolerance)
            } else {
                [sample.point - piece.jet(sample.foot)[0], Vector::zeros()]
            };
            worst = worst.max(miss.norm_squared());
            let (t, speed) = (sample.foot, velocity.norm_squared().max(f64::MIN_POSITIVE));
            for (column, (index, way)) in columns.iter_mut().zip(unknowns) {
                let power = |product: f64, k: usize| product * if k < *index { t } else { 1.0 - t };
                let share = (0..degree).fold(factors[*index], power);
                *column = (way - velocity * (way.dot(&velocity) / speed)) * share;
            }
            for (row, column) in system.chunks_exact_mut(count + 1).zip(&*columns) {
                (0..count).for_each(|k| row[k] += column.dot(&columns[k]));
                row[count] += column.dot(&miss);
            }
        }
        solve(system, count);
        let steps = system.chunks_exact(count + 1).map(|row| row[count]);
        let longest =
            steps.clone().fold(f64::MIN_POSITIVE, |longest, step| step.abs().max(longest));
        let share = (if across { MAX_STEP } else { 2.0 } * self.length / longest).min(1.0);
        for ((index, way), step) in unknowns.iter().zip(steps).filter(|(_, s)| s.is_finite()) {
            self.points[*index] += way * (step * share);
        }
        for (lead, (end, handle)) in self.leads.iter().zip([(0, 1), (degree, degree - 1)]) {
            let reach = (self.points[handle] - self.points[end]).dot(lead);
            self.points[handle] += lead * (MIN_HANDLE * self.length - reach).max(0.0);
        }
        worst.sqrt()
    }
}

/// Solves damped normal equations, whose last column is their right side and then the solution.
#[inline(always)]
fn solve(system: &mut [f64], count: usize) {
    let width = count + 1;
    let trace: f64 = (0..count).map(|i| system[i * width + i]).sum();
    (0..count).for_each(|i| system[i * width + i] += DAMPING * trace + f64::EPSILON.powi(2));
    for pivot in 0..count {
        for row in (0..count).filter(|&row| row != pivot) {
            let factor = system[row * width + pivot] / system[pivot * width + pivot];
            (pivot..width)
                .for_each(|k| system[row * width + k] -= factor * system[pivot * width + k]);
        }
    }
    (0..count).for_each(|i| system[i * width + count] /= system[i * width + i]);
}
