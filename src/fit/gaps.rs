//! What a curve may do between unevenly spaced points.
//!
//! Three neighbours lie on a circle, whose curvature is that of the data at the middle one. Where
//! these curvatures change steadily across a gap, the gap is *round*: a blend of the circles at
//! its two ends. Where a long gap or a sharp turn breaks their run, it is *straight*. A fit that
//! strays from this shape gets guide points on it. Their spacing grows geometrically from each
//! end, more slowly than a spline's swings die down.

use core::f64::consts::PI;

use nalgebra::SMatrix;

use super::follow::angle;
use crate::curve::Curve;
use crate::numeric::bezier::segment_distance_squared;
use crate::numeric::frame::LocalFrame;
use crate::prelude::*;

/// Parameter steps that all lie within this factor are even, and a spline follows them unaided.
const EVEN: f64 = 1.5;

/// A loop of three or four points is taken for a circle only if its steps lie within this one.
const REGULAR: f64 = 1.01;

/// A gap is long if it is this many times as long as a neighbour.
const LONG: f64 = 2.0;

/// A turn is sharp above this angle, at which seven points go round a circle.
const SHARP: f64 = 2.0 * PI / 7.0;

/// A curvature this many times that of both neighbours is a corner.
const SPIKE: f64 = 3.0;

/// Curvatures change steadily if interpolation finds them to this share of their size.
const STEADY: f64 = 0.5;

/// Sharp turns are no corners only if their curvatures agree to this share.
const CIRCULAR: f64 = 0.1;

/// How far a curve may stray in any gap, in tolerances.
const LEEWAY: f64 = 2.0;

/// The number of steps in which a gap is looked at.
const STEPS: usize = 16;

/// The plane and the curvature of a circle, as a bivector, which does not turn with the tangent.
type Bend<const D: usize> = SMatrix<f64, D, D>;

/// Points with distinct sites, in a local frame. The last of a loop is its first again.
pub(super) struct Gaps<const D: usize> {
    points: Vec<Vector<D>>,
    sites: Vec<f64>,
    closed: bool,
    /// Whether the points make a triangle or a quadrilateral.
    small_loop: bool,
    frame: LocalFrame<D>,
    tolerance: f64,
    /// The gaps that have no guides yet.
    unguided: Vec<isize>,
}

impl<const D: usize> Gaps<D> {
    pub fn new<T: Real>(
        points: &[Point<T, D>],
        sites: &[f64],
        closed: bool,
        frame: LocalFrame<D>,
        tolerance: f64,
    ) -> Self {
        let mut data: Vec<_> = sites.iter().zip(points.iter().cycle()).collect();
        data.dedup_by_key(|(site, _)| **site);
        let (sites, mut points): (Vec<f64>, Vec<_>) =
            data.into_iter().map(|(site, point)| (site, frame.local(point))).unzip();
        if closed {
            points[sites.len() - 1] = points[0];
        }
        let steps = sites.windows(2).map(|pair| pair[1] - pair[0]);
        let small_loop = points.len() <= 5 && points[0] == points[points.len() - 1];
        let spread = if small_loop { REGULAR } else { EVEN };
        let even = steps.clone().fold(0.0, f64::max) <= spread * steps.fold(f64::MAX, f64::min);
        let count = if even || D < 2 || sites.len() < 4 { 0 } else { sites.len() as isize - 1 };
        let tolerance = frame.local_distance(tolerance);
        Self { points, sites, closed, small_loop, frame, tolerance, unguided: (0..count).collect() }
    }

    /// Sites and points to guide `curve` through the gaps in which it strays, once for each gap.
    pub fn guides<T: Real>(&mut self, curve: &Curve<T, D>) -> Vec<(f64, Point<T, D>)> {
        let (mut guides, mut unguided) = (Vec::new(), core::mem::take(&mut self.unguided));
        unguided.retain(|&gap| {
            let strays = self.strays(gap, curve);
            if strays {
                let circles = self.circles(gap);
                let guide = |s| (self.site(gap, s), self.frame.global(&self.at(gap, circles, s)));
                guides.extend(self.fractions(gap, curve.degree()).into_iter().map(guide));
            }
            !strays
        });
        self.unguided = unguided;
        guides
    }

    fn strays<T: Real>(&self, gap: isize, curve: &Curve<T, D>) -> bool {
        let fraction = |i: usize| i as f64 / STEPS as f64;
        let found = |i| self.frame.local(&curve.point_at(T::of(self.site(gap, fraction(i)))));
        let stays_within = |line: &[Vector<D>], reach: f64, step: usize| {
            (step..STEPS).step_by(step).map(found).all(|point| {
                line.windows(2).any(|ends| {
                    segment_distance_squared(&(point - ends[0]), &(ends[1] - ends[0]))
                        <= reach * reach
                })
            })
        };
        let [start, end] = [0, 1].map(|i| self.points[gap as usize + i]);
        if stays_within(&[start, end], LEEWAY * self.tolerance, STEPS / 4) {
            return false;
        }
        let circles = self.circles(gap);
        let shape: Vec<_> = (0..=STEPS).map(|i| self.at(gap, circles, fraction(i))).collect();
        let bulge = |circle| (self.at(gap, [circle; 2], 0.5) - (start + end) / 2.0).norm();
        // The shape is known only as well as the curvatures agree, and as its steps show it.
        let doubt = (4.0 * self.unsteadiness(gap)).min(1.0) + 2.0 / (STEPS * STEPS) as f64;
        let reach = LEEWAY * self.tolerance + doubt * bulge(circles[0]).max(bulge(circles[1]));
        !stays_within(&shape, reach, 1)
    }

    fn site(&self, gap: isize, fraction: f64) -> f64 {
        let [start, end] = [0, 1].map(|i| self.sites[gap as usize + i]);
        (start + (end - start) * fraction).min(end)
    }

    /// The fractions of a gap at which it gets guides.
    fn fractions(&self, gap: isize, degree: usize) -> Vec<f64> {
        let (length, mut fractions) = (self.length(gap).unwrap_or(0.0), vec![0.5]);
        let growth = 1.0 + 1.5 / degree as f64;
        for (vertex, neighbour) in [(gap, gap - 1), (gap + 1, gap + 1)] {
            // A spline rounds a corner off by about the turn times the spacing there.
            let first = match self.length(neighbour) {
                Some(_) if self.is_break(vertex) => LEEWAY * self.tolerance / self.turn(vertex),
                beside => beside.unwrap_or(length),
            };
            let mut step = (first / length).min(0.125); // also for 0 / 0
            step = step.max(f64::EPSILON);
            let mut fraction = step;
            while fraction + step / 2.0 < 0.5 {
                fractions.push(if vertex == gap { fraction } else { 1.0 - fraction });
                step = (step * growth).min(0.125);
                fraction += step;
            }
        }
        fractions
    }

    /// The point at the fraction `s` of a gap whose circles pass through the given third points.
    fn at(&self, gap: isize, circles: [Option<Vector<D>>; 2], s: f64) -> Vector<D> {
        let [start, end] = [0, 1].map(|i| self.points[gap as usize + i]);
        let chord = end - start;
        let on_circle = |third: Vector<D>| {
            let (along, arm) = (chord.try_normalize(0.0)?, start - third);
            let outward = (arm - along * along.dot(&arm)).try_normalize(0.0)?;
            // The angle under which the third point sees the chord is half the arc's.
            let half = angle(&arm, &(end - third)).min(0.75 * PI);
            let (sin, cos) = ((1.0 - s) * half).sin_cos();
            let way = chord * cos + outward * (chord.norm() * sin);
            (half > 0.0).then(|| way * ((s * half).sin() / half.sin()))
        };
        let [first, second] = circles.map(|third| third.and_then(on_circle).unwrap_or(chord * s));
        start + first * (1.0 - s) + second * s
    }

    /// A third point of the circle at each end of a gap. One beyond a break tells nothing.
    fn circles(&self, gap: isize) -> [Option<Vector<D>>; 2] {
        let third = |vertex, beyond| self.point(beyond).filter(|_| !self.is_break(vertex));
        let (before, after) = (third(gap, gap - 1), third(gap + 1, gap + 2));
        [before.or(after), after.or(before)]
    }

    /// Whether the data change their kind at a vertex.
    fn is_break(&self, vertex: isize) -> bool {
        let size = |vertex| self.bend(vertex).map_or(0.0, |bend| bend.norm());
        self.is_straight(vertex - 1)
            || self.is_straight(vertex)
            || size(vertex) > SPIKE * size(vertex - 1).max(size(vertex + 1))
    }

    fn is_straight(&self, gap: isize) -> bool {
        let Some(length) = self.length(gap) else { return false };
        let beside = [gap - 1, gap + 1].map(|gap| self.length(gap));
        let dwarfed = beside.map(|beside| beside.map(|beside| length > LONG * beside));
        let sharp = self.turn(gap).max(self.turn(gap + 1)) > SHARP;
        // Lying on a circle proves nothing of a rectangle, or of an arc that its chord closes.
        let unproved = self.small_loop || !dwarfed.contains(&Some(false));
        if sharp {
            unproved || self.unsteadiness(gap) > CIRCULAR
        } else {
            dwarfed.contains(&Some(true)) && self.unsteadiness(gap) > STEADY
        }
    }

    /// How far the curvatures at a gap's ends are from what those beyond predict, as their share.
    fn unsteadiness(&self, gap: isize) -> f64 {
        // A curvature belongs to the centroid of its three points.
        let mut place = 0.0;
        let known = (gap - 1..=gap + 2).filter_map(|vertex| {
            place += (vertex - 2..=vertex).filter_map(|gap| self.length(gap)).sum::<f64>();
            Some((vertex, place, self.bend(vertex)?))
        });
        let known: Vec<_> = known.collect();
        let [(_, from, first), .., (_, to, last)] = known[..] else { return 0.0 };
        let (mut size, mut miss) = (f64::MIN_POSITIVE, 0.0_f64);
        for &(_, place, bend) in known.iter().filter(|known| (gap..=gap + 1).contains(&known.0)) {
            let share = if known.len() < 4 { 0.5 } else { (place - from) / (to - from) };
            size = size.max(bend.norm());
            miss = miss.max((first + (last - first) * share - bend).norm());
        }
        miss / size
    }

    fn point(&self, vertex: isize) -> Option<Vector<D>> {
        let period = self.points.len() as isize - 1;
        let index = if self.closed { vertex.rem_euclid(period) } else { vertex };
        self.points.get(usize::try_from(index).ok()?).copied()
    }

    fn chord(&self, gap: isize) -> Option<Vector<D>> {
        Some(self.point(gap + 1)? - self.point(gap)?)
    }

    fn length(&self, gap: isize) -> Option<f64> {
        self.chord(gap).map(|chord| chord.norm())
    }

    fn turn(&self, vertex: isize) -> f64 {
        self.chord(vertex - 1).zip(self.chord(vertex)).map_or(0.0, |(a, b)| angle(&a, &b))
    }

    fn bend(&self, vertex: isize) -> Option<Bend<D>> {
        let (before, after) = (self.chord(vertex - 1)?, self.chord(vertex)?);
        let sides = before.norm() * after.norm() * (before + after).norm();
        let area = before * after.transpose() - after * before.transpose();
        Some(area / sides.max(f64::MIN_POSITIVE))
    }
}
