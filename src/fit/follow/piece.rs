//! One polynomial piece near a stretch of a shape, whatever its parameters.
//!
//! The ends of the piece lie on the shape, and its handles along the given tangents. What is left
//! free is found by Gauss–Newton steps on the distances of some samples, each measured across the
//! piece from its *foot* there, so that the parameters take care of themselves.
//!
//! The piece is then checked in a finer walk along the shape. If each point of that is near its
//! foot, and the feet run through the piece without a leap, each is near the other throughout.

use super::cover::{Effort, Pieces, cover};
use super::search::{Polynomial, Sample, Samples, Search, downhill};
use super::track::Track;
use crate::measure::Side;
use crate::numeric::bezier::{Bezier, Vectors, segment_distance_squared};
use crate::prelude::*;

/// The share of the tolerance that a checked error may take. The rest is for peaks between samples.
const MARGIN: f64 = 0.94;

/// A check takes at least this many pairs of steps for each inner control point: a quick one, whose
/// caller keeps part of the tolerance back, and a thorough one.
const PAIRS: [usize; 2] = [3, 5];

/// A step of the walk is halved if its foot leaps over more than this share of the piece, over its degree.
const MAX_LEAP: f64 = 0.5;

/// A step is halved at most this often.
const HALVINGS: u32 = 6;

/// A shape, and what is asked of its pieces.
pub(crate) struct Fitter<'a, const D: usize> {
    pub track: &'a Track<'a, D>,
    /// The point of the shape that belongs to a parameter of a span.
    pub point: &'a dyn Fn(&Bezier<D>, f64, Side) -> Vector<D>,
    /// The unit tangent on one side of a place, unless a piece is free to choose it.
    pub tangent: &'a dyn Fn(f64, Side) -> Option<Vector<D>>,
    pub degree: usize,
    pub tolerance: f64,
    pub effort: Effort,
}

/// The places between which a piece stands for the shape, and its control points.
pub(crate) type Piece<const D: usize> = ([f64; 2], Vectors<D>);

impl<const D: usize> Fitter<'_, D> {
    /// Pieces that are, by estimate, within the tolerance of a range of places and it of them.
    pub fn follow(&self, range: [f64; 2]) -> Result<Vec<Piece<D>>> {
        let mut run = Run { fitter: self, pieces: Vec::new() };
        cover(&mut run, range, (2 * self.degree).min(self.degree + 3) as f64, self.effort)?;
        Ok(run.pieces)
    }

    fn at(&self, place: f64, side: Side) -> Vector<D> {
        let (span, t) = self.track.locate(place, side);
        (self.point)(span, t, side)
    }

    /// The control points of the best piece that is found, and its error.
    fn fit(&self, from: f64, to: f64) -> (Vectors<D>, f64) {
        let (degree, start, end) =
            (self.degree, self.at(from, Side::Right), self.at(to, Side::Left));
        let chord = |i: usize| start.lerp(&end, i as f64 / degree as f64);
        let mut points: Vectors<D> = (0..=degree).map(chord).collect();
        if to - from <= self.shortest() {
            return (points, 0.0);
        }
        if degree == 1 {
            let error = self.check(&points, from, to);
            return (points, error);
        }
        let tangents =
            [(self.tangent)(from, Side::Right), (self.tangent)(to, Side::Left).map(|t| -t)];
        if let (2, [Some(forth), Some(back)]) = (degree, tangents) {
            let apex = apex([start, end], [forth, back]);
            points[1] = apex.unwrap_or(points[1]);
            // The chord would make a corner, so it stands in only where that is hardly seen.
            let error = self.check(&points, from, to) * if apex.is_some() { 1.0 } else { 16.0 };
            return (points, error);
        }
        let count = if self.effort == Effort::Quick { 2 * degree - 1 } else { 5 * degree };
        let place = |i: usize| from + (to - from) * i as f64 / (count + 1) as f64;
        let samples: Samples<D> = (1..=count)
            .map(|i| Sample { point: self.at(place(i), Side::Right), foot: 0.0 })
            .collect();
        let mut search = Search::new(points, tangents, samples, self.tolerance);
        let (points, error) = search.best(self.effort);
        let error = if error > self.tolerance { error } else { self.check(&points, from, to) };
        (points, error)
    }

    /// A stretch this short is within the tolerance of its chord, or has no place inside.
    fn shortest(&self) -> f64 {
        (self.tolerance / 4.0).max(64.0 * f64::EPSILON * self.track.length())
    }

    /// The largest distance between a piece and its stretch, or some distance that is too large.
    fn check(&self, points: &[Vector<D>], from: f64, to: f64) -> f64 {
        let (track, piece) = (self.track, Polynomial::new(points));
        let [point, velocity] = piece.jet(0.0);
        let mut last = Step { place: from, point, foot: 0.0, miss: Vector::zeros(), velocity };
        let pairs = PAIRS[usize::from(self.effort == Effort::Thorough)];
        let (mut worst, least) = (0.0_f64, (pairs * (self.degree - 1)).max(pairs) as f64);
        for part in track.part_at(from, Side::Right)..=track.part_at(to, Side::Left) {
            let (start, end) = (track.marks[part].max(from), track.marks[part + 1].min(to));
            let own = track.spans[track.parts[part].span].degree();
            let own =
                if self.effort == Effort::Quick { own.div_ceil(2) } else { (2 * own).max(2) - 1 }
                    as f64;
            let shares = (own * (end - start) / (track.marks[part + 1] - track.marks[part]))
                .max(least * (end - start) / (to - from));
            let pairs = shares.ceil() as usize;
            for pair in 0..pairs {
                let before = last;
                let [middle, after] = [1, 2].map(|half| {
                    let place =
                        start + (end - start) * (2 * pair + half) as f64 / (2 * pairs) as f64;
                    let (span, t) = track.on_part(part, place);
                    let next = self.step(&piece, &last, place, (self.point)(span, t, Side::Left));
                    worst = worst.max(self.leap(&piece, &last, &next, HALVINGS));
                    last = next;
                    next
                });
                worst = worst.max(self.peak(&piece, [&before, &middle, &after], HALVINGS));
            }
            if worst > 256.0 * self.tolerance * self.tolerance {
                return worst.sqrt();
            }
        }
        worst.max(stray(&piece, &last, &Step { foot: 1.0, ..last })).sqrt()
    }

    /// The largest squared miss over three evenly spaced steps.
    fn peak(&self, piece: &Polynomial<D>, steps: [&Step<D>; 3], halvings: u32) -> f64 {
        // The parabola through three misses gives two more between them.
        let [before, middle, after] = steps.map(|step| step.miss);
        let guesses = [(before, after), (after, before)]
            .map(|(near, far)| ((near * 3.0 + middle * 6.0 - far) / 8.0).norm_squared());
        let peak = guesses[0].max(guesses[1]).max(middle.norm_squared()).max(after.norm_squared());
        // The longest piece has no error to spare, so there the guesses that matter are put to the test.
        let matters = (0.25..1.0).contains(&(peak / (self.tolerance * self.tolerance)));
        if self.effort == Effort::Quick || !matters || halvings == 0 {
            return peak;
        }
        let half = |i: usize| {
            let between = self.halfway(piece, steps[i], steps[i + 1]);
            let surprise = (between.miss.norm() - guesses[i].sqrt()).abs() / self.tolerance;
            let left = if surprise > (1.0 - MARGIN) / 4.0 { halvings - 1 } else { 0 };
            self.peak(piece, [steps[i], &between, steps[i + 1]], left)
        };
        half(0).max(half(1))
    }

    fn halfway(&self, piece: &Polynomial<D>, from: &Step<D>, to: &Step<D>) -> Step<D> {
        let place = from.place.midpoint(to.place);
        self.step(piece, from, place, self.at(place, Side::Right))
    }

    #[inline(always)]
    fn step(&self, piece: &Polynomial<D>, last: &Step<D>, place: f64, point: Vector<D>) -> Step<D> {
        let foot = downhill(last.foot, &(point - last.point + last.miss), &last.velocity);
        let mut sample = Sample { point, foot };
        let [miss, velocity] = piece.project(&mut sample, self.tolerance);
        Step { place, point, foot: sample.foot, miss, velocity }
    }

    /// The squared distance from the shape of what the piece does between two feet far apart.
    fn leap(&self, piece: &Polynomial<D>, from: &Step<D>, to: &Step<D>, halvings: u32) -> f64 {
        // Around the outside of a sharp turn, the feet run ahead of their points.
        let (step, swing) = (to.point - from.point, to.miss - from.miss);
        let runs_ahead = (step - swing).norm_squared()
            > 1.5 * step.norm_squared() + self.tolerance * self.tolerance / 64.0;
        // Where the piece swerves or nearly stops, its misses follow no parabola.
        let speed = from.velocity.norm_squared().min(to.velocity.norm_squared());
        let swerves =
            halvings > HALVINGS / 2 && (to.velocity - from.velocity).norm_squared() > speed / 8.0;
        if !runs_ahead && !swerves && (to.foot - from.foot).abs() <= MAX_LEAP / self.degree as f64 {
            return 0.0;
        }
        if halvings == 0 {
            return stray(piece, from, to);
        }
        let middle = self.halfway(piece, from, to);
        let halves =
            [(from, &middle), (&middle, to)].map(|(a, b)| self.leap(piece, a, b, halvings - 1));
        middle.miss.norm_squared().max(halves[0]).max(halves[1])
    }
}

/// The squared distance of a piece between two feet from the chord of their points.
fn stray<const D: usize>(piece: &Polynomial<D>, from: &Step<D>, to: &Step<D>) -> f64 {
    let away = |share: f64| {
        let [point, _] = piece.jet(from.foot + (to.foot - from.foot) * share);
        segment_distance_squared(&(point - from.point), &(to.point - from.point))
    };
    [0.25, 0.5, 0.75].map(away).into_iter().fold(0.0, f64::max)
}

/// A point of the walk along the shape.
#[derive(Clone, Copy)]
struct Step<const D: usize> {
    place: f64,
    point: Vector<D>,
    foot: f64,
    miss: Vector<D>,
    /// The derivative of the piece at the foot.
    velocity: Vector<D>,
}

struct Run<'a, const D: usize> {
    fitter: &'a Fitter<'a, D>,
    pieces: Vec<Piece<D>>,
}

impl<const D: usize> Pieces for Run<'_, D> {
    type Piece = Piece<D>;

    fn attempt(&mut self, from: f64, to: f64) -> Result<(Piece<D>, f64)> {
        let (points, error) = self.fitter.fit(from, to);
        Ok((([from, to], points), error / (MARGIN * self.fitter.tolerance)))
    }

    fn stop(&self, from: f64, place: f64) -> Result<f64> {
        Ok(place.max(from + self.fitter.shortest() / 2.0))
    }

    fn take(&mut self, piece: Piece<D>) {
        self.pieces.push(piece);
    }
}

/// Where the tangents from two ends come nearest, if that is ahead of both.
fn apex<const D: usize>(
    [start, end]: [Vector<D>; 2],
    [forth, back]: [Vector<D>; 2],
) -> Option<Vector<D>> {
    let advance = |way: Vector<D>, other: Vector<D>, chord: Vector<D>| {
        let across = way - other * way.dot(&other);
        let share = across.dot(&chord) / across.norm_squared() / chord.norm();
        (0.0 < share && share < 16.0).then(|| way * (share * chord.norm()))
    };
    let [first, second] = [advance(forth, back, end - start)?, advance(back, forth, start - end)?];
    Some((start + first + end + second) / 2.0)
}
