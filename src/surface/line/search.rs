//! Where patches come within a tolerance of the z axis, by subdivision.
//!
//! Seen along the axis, a patch is a plane map, and the line is the origin. A cell is dropped if a
//! straight line parts its control points from the origin. It is settled if the map is one to one
//! and Newton's method finds the root; if the whole cell is within the tolerance, as at a pole; or
//! if a curve on it is, as where the line touches the surface or lies in it. Otherwise it is halved.
//! Each find is a stretch of the axis, and stretches that meet are one contact.

use nalgebra::Matrix2;

use crate::numeric::bernstein::{Coefficients, derivative};
use crate::numeric::patch::{Cell, Lines, Patch};
use crate::numeric::roots::roots;
use crate::numeric::subdivision::subdivide;
use crate::numeric::work::Work;
use crate::prelude::*;
use crate::real::direction;

/// A curve is a sound graph over one parameter if the patch rises along the other by at least this
/// share of what it does along the first. A slighter rise may be mere rounding.
const LEAST_RISE: f64 = 1.0 / 16.0;

/// So many steps of a ternary search leave half the digits of a place, and all of an extreme value.
const TERNARY_STEPS: usize = 48;

/// A stretch of the line that is within the tolerance of the surface.
#[derive(Clone, Copy)]
pub(super) struct Contact {
    pub stretch: [f64; 2],
    /// How much further it may reach at each end.
    pub blur: f64,
    /// Its point that is nearest to the line: where on the surface, where on the line, and how near.
    pub spans: [usize; 2],
    pub at: [f64; 2],
    pub length: f64,
    miss: f64,
}

pub(super) struct Search {
    tolerance: f64,
    spans: [usize; 2],
    contacts: Vec<Contact>,
}

impl Search {
    #[inline]
    pub fn new(tolerance: f64) -> Self {
        Self { tolerance, spans: [0; 2], contacts: Vec::new() }
    }

    #[inline]
    pub fn visit(&mut self, spans: [usize; 2], patch: Patch<3>, work: &mut Work) -> Result<()> {
        self.spans = spans;
        subdivide((patch, Cell::WHOLE), work, |(patch, cell), work| {
            let Some(side) = self.settle(patch, cell) else { return Ok(None) };
            work.spend_on(patch)?;
            let t = patch.middle(side);
            let ([before, after], cells) = (patch.split(side, t), cell.split(side, t));
            Ok(Some([(before, cells[0]), (after, cells[1])]))
        })
    }

    /// The contacts in order, with those that meet made one.
    #[inline]
    pub fn merged(mut self) -> Vec<Contact> {
        self.contacts.sort_by(|a, b| (a.stretch[0] - a.blur).total_cmp(&(b.stretch[0] - b.blur)));
        let mut reach = f64::NEG_INFINITY;
        let mut merged: Vec<Contact> = Vec::new();
        for next in self.contacts {
            match merged.last_mut().filter(|_| next.stretch[0] - next.blur <= reach) {
                Some(last) => {
                    let stretch = [
                        last.stretch[0].min(next.stretch[0]),
                        last.stretch[1].max(next.stretch[1]),
                    ];
                    *last = Contact { stretch, ..if next.miss < last.miss { next } else { *last } };
                }
                None => merged.push(next),
            }
            reach = reach.max(next.stretch[1] + next.blur);
        }
        merged
    }

    /// Records the contact through some points of a cell.
    #[inline]
    fn record(
        &mut self,
        cell: &Cell,
        blur: f64,
        points: impl IntoIterator<Item = ([f64; 2], Vector<3>)>,
    ) {
        let contacts = points.into_iter().map(|(at, point)| {
            let (spans, at, length) = (self.spans, cell.at(at), point.z);
            Contact { stretch: [length; 2], blur, spans, at, length, miss: point.xy().norm() }
        });
        let joined = contacts.reduce(|a, b| Contact {
            stretch: [a.stretch[0].min(b.length), a.stretch[1].max(b.length)],
            ..if b.miss < a.miss { b } else { a }
        });
        self.contacts.extend(joined);
    }

    /// Finds what a cell holds, or else the side along which to halve it.
    #[inline]
    fn settle(&mut self, patch: &Patch<3>, cell: &Cell) -> Option<usize> {
        let seen: Vec<Vector<2>> = patch.points().map(|point| point.xy()).collect();
        // For each side, the longest leg of the net as it is seen, and the sum of them all.
        let legs = [0, 1].map(|side| {
            let (lines, mut longest, mut sum) =
                (Lines::new(patch.orders, side), Vector::<2>::zeros(), Vector::zeros());
            lines.each(1, |index| {
                let leg = seen[index + lines.stride] - seen[index];
                longest = if leg.norm_squared() > longest.norm_squared() { leg } else { longest };
                sum += leg;
            });
            (longest * (lines.length - 1) as f64, sum)
        });
        let side = usize::from(legs[1].0.norm_squared() > legs[0].0.norm_squared());
        let along = direction(&legs[side].0).unwrap_or_else(Vector::x);
        let parts = |normal: Vector<2>| {
            let margin = self.tolerance * normal.norm();
            seen.iter().all(|point| point.dot(&normal) > margin)
                || seen.iter().all(|point| point.dot(&normal) < -margin)
        };
        let turned = [along, legs[0].1, legs[1].1].map(|leg| Vector::<2>::new(-leg.y, leg.x));
        if parts(along) || turned.into_iter().any(parts) {
            return None;
        }
        let bounds = patch.bounds();
        if legs[side].0.norm() <= self.tolerance / 2.0 {
            // The control points may pass the ends of the stretch, unless those are corners.
            let corners = patch.corners().map(|(index, at)| (at, patch.point(index)));
            let reaches =
                |z: f64| corners.iter().any(|corner| (corner.1.z - z).abs() <= self.tolerance);
            if reaches(bounds.min.z) && reaches(bounds.max.z) {
                // At the fringe of a touch, rounding drops some cells between those that it keeps.
                let fringe = bounds.size().z.min(self.tolerance.sqrt());
                self.record(cell, 4.0 * self.tolerance + fringe, corners);
                return None;
            }
            let bending =
                |side| Lines::new(patch.orders, side).bending(|index| patch.point(index).z);
            return Some(usize::from(bending(1) > bending(0)));
        }
        let settled = is_one_to_one(patch, self.tolerance) && self.solve(patch, cell)
            || self.follow(patch, cell, along);
        (!settled).then_some(side)
    }

    /// Records the root of a patch that has at most one, if Newton's method finds it.
    #[inline]
    fn solve(&mut self, patch: &Patch<3>, cell: &Cell) -> bool {
        let (mut at, mut last) = ([0.5; 2], f64::INFINITY);
        for _ in 0..12 {
            let [point, ds, dt, ..] = patch.jet(at);
            let (miss, area) = (point.xy().norm(), ds.xy().perp(&dt.xy()));
            let step = [point.xy().perp(&dt.xy()) / area, ds.xy().perp(&point.xy()) / area];
            if miss <= self.tolerance && (miss >= last / 2.0 || miss == 0.0) {
                // At a grazing angle the line stays within the tolerance for longer.
                let blur = 4.0 * self.tolerance * ds.cross(&dt).norm() / area.abs();
                self.record(
                    cell,
                    blur.min(4.0 * self.tolerance.sqrt().max(self.tolerance)),
                    [(at, point)],
                );
                return true;
            }
            if miss >= last || !step.iter().all(|step| step.is_finite()) {
                break;
            }
            (at, last) = ([0, 1].map(|side| (at[side] - step[side]).clamp(0.0, 1.0)), miss);
        }
        false
    }

    /// Records the curves on which a patch cuts the plane through the line that faces `along`, if
    /// they are graphs over one parameter and lie on the line.
    #[inline]
    fn follow(&mut self, patch: &Patch<3>, cell: &Cell, along: Vector<2>) -> bool {
        let facing = along.push(0.0);
        let height = |index: usize| facing.dot(&Vector::from(patch.controls[index].coords));
        // For each side, the least step if all go one way, and the largest.
        let steps = [0, 1].map(|side| {
            let lines = Lines::new(patch.orders, side);
            let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
            lines.each(1, |index| {
                let step = height(index + lines.stride) - height(index);
                (low, high) = (low.min(step), high.max(step));
            });
            if lines.length < 2 { (0.0, 0.0) } else { (low.max(-high), high.max(-low)) }
        });
        let across = usize::from(steps[1].0 > steps[0].0);
        if steps[across].0 <= LEAST_RISE * steps[1 - across].1 {
            return false;
        }
        let borders = [0, 1].map(|end| patch.border(1 - across, end));
        let heights = borders.each_ref().map(|border| border.height(&facing, 0.0));
        let exits = heights.each_ref().map(|heights| roots(heights));
        let place = |s: f64, t: f64| if across == 0 { [t, s] } else { [s, t] };
        let mut cuts = [&[0.0, 1.0], &exits[0][..], &exits[1][..]].concat();
        cuts.sort_unstable_by(f64::total_cmp);
        let crossing = |s: f64| {
            let section = patch.section(across, s);
            let heights = section.height(&facing, 0.0);
            let nearer_end = f64::from(heights[0].abs() > heights[heights.len() - 1].abs());
            let t = roots(&heights).first().copied().unwrap_or(nearer_end);
            (place(s, t), section.eval(t))
        };
        // A line that meets a patch more than 2 p q times lies in it.
        let count = (2 * patch.controls.len()).min(64);
        let furthest = 2.0 * self.tolerance;
        let is_on_line = |point: &([f64; 2], Vector<3>)| point.1.xy().norm() <= furthest;
        let mut curves = Vec::new();
        for cut in cuts.windows(2) {
            let middle = (cut[0] + cut[1]) / 2.0;
            let sides = borders.each_ref().map(|border| facing.dot(&border.eval(middle)));
            // A border that follows the line is on either side of the plane, as rounding has it.
            if sides[0].min(sides[1]) <= self.tolerance && sides[0].max(sides[1]) >= -self.tolerance
            {
                let sample = |i: usize| cut[0] + (cut[1] - cut[0]) * i as f64 / count as f64;
                let on_line = (0..=count).map(|i| Some(crossing(sample(i))).filter(is_on_line));
                let Some(mut points) = on_line.collect::<Option<Vec<_>>>() else { return false };
                // On a patch that folds, the curve may turn back between two samples.
                for sign in [-1.0, 1.0] {
                    let reach = |i: usize| sign * points[i].1.z;
                    let best = (0..=count).fold(0, |a, b| if reach(b) > reach(a) { b } else { a });
                    let around = [sample(best.saturating_sub(1)), sample((best + 1).min(count))];
                    let turn = summit(|s| sign * crossing(s).1.z, around, sample(best));
                    points.extend(turn.map(crossing).filter(is_on_line));
                }
                curves.push(points);
            }
        }
        if curves.is_empty() {
            return false;
        }
        // Apart from the curves, a border may reach the plane without crossing it.
        for ((border, heights), t) in borders.iter().zip(&heights).zip([0.0, 1.0]) {
            let mut nearest = Coefficients::from_slice(&[0.0, 1.0]);
            if heights.len() > 2 {
                let slopes: Coefficients = derivative(heights);
                nearest.extend(roots(&slopes));
            }
            let touches = nearest.into_iter().map(|s| (place(s, t), border.eval(s)));
            curves.extend(touches.filter(is_on_line).map(|touch| vec![touch]));
        }
        curves.into_iter().for_each(|points| self.record(cell, self.tolerance.sqrt(), points));
        true
    }
}

/// Where a function with one maximum between `low` and `high` has it, unless that is at `best`, the
/// highest place known, and `best` is an end.
fn summit(value: impl Fn(f64) -> f64, [mut low, mut high]: [f64; 2], best: f64) -> Option<f64> {
    // A maximum nearer to the end than this step has the same value, to rounding.
    let inward = (low + high - 2.0 * best) * f64::EPSILON.sqrt();
    if (best == low || best == high) && value(best + inward) <= value(best) {
        return None;
    }
    for _ in 0..TERNARY_STEPS {
        let [a, b] = [(2.0 * low + high) / 3.0, (low + 2.0 * high) / 3.0];
        (low, high) = if value(a) < value(b) { (a, high) } else { (low, b) };
    }
    Some((low + high) / 2.0)
}

/// Whether the numerator of the plane map takes no value twice: in the frame of its mean
/// derivatives, each derivative stays within 45° of its own axis. That must hold however the control
/// points move within the tolerance, or rounding would pass off a patch that is seen edge on.
#[inline]
fn is_one_to_one(patch: &Patch<3>, tolerance: f64) -> bool {
    let numerator = |index: usize| Vector::from(patch.controls[index].coords).xy();
    let [a, b, c, d] = patch.corners().map(|corner| numerator(corner.0));
    let Some(inverse) = Matrix2::from_columns(&[c + d - a - b, b + d - a - c]).try_inverse() else {
        return false;
    };
    let play = tolerance * inverse.abs().sum();
    (0..2).all(|side| {
        let (lines, mut within) = (Lines::new(patch.orders, side), true);
        lines.each(1, |index| {
            let next = index + lines.stride;
            let leg = inverse * (numerator(next) - numerator(index));
            let weights = patch.controls[index].weight + patch.controls[next].weight;
            within &= leg[side] > leg[1 - side].abs() + play * weights;
        });
        within
    })
}
