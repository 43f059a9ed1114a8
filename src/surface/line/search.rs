//! Where patches come within a tolerance of the z axis, by subdivision.
//!
//! Seen along the axis, a patch is a plane map, and the line is the origin. A cell is dropped if a
//! straight line parts its control points from the origin. It is settled if the map is one to one
//! and Newton's method finds the root; if the whole cell is within the tolerance, as at a pole; or
//! if a curve on it is, as where the line touches the surface or lies in it. Otherwise it is halved.
//! Each find is a stretch of the axis, and stretches that meet are one contact.

use nalgebra::Matrix2;

use crate::numeric::patch::{Cell, Lines, Patch};
use crate::numeric::roots::roots;
use crate::numeric::work::Work;
use crate::prelude::*;
use crate::real::direction;

/// A surface that is itself a curve can follow the line in a way that none of the tests settles.
/// After so many cells on one patch the tolerance doubles, and again after each eighth as many.
const PATIENCE: u32 = 4096;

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
    finest: f64,
    tolerance: f64,
    spans: [usize; 2],
    contacts: Vec<Contact>,
    work: Work,
}

impl Search {
    #[inline]
    pub fn new(tolerance: f64) -> Self {
        let work = Work::new("work to intersect the line");
        Self { finest: tolerance, tolerance, spans: [0; 2], contacts: Vec::new(), work }
    }

    #[inline]
    pub fn visit(&mut self, spans: [usize; 2], patch: &Patch<3>) -> Result<()> {
        (self.spans, self.tolerance) = (spans, self.finest);
        let (mut stack, mut cells) = (vec![(patch.clone(), Cell::WHOLE)], 0_u32);
        while let Some((patch, cell)) = stack.pop() {
            cells += 1;
            if cells >= PATIENCE && cells.is_multiple_of(PATIENCE / 8) {
                self.tolerance *= 2.0;
            }
            if let Some(side) = self.settle(&patch, &cell) {
                self.work.spend_on(&patch)?;
                let t = patch.middle(side);
                stack.extend(patch.split(side, t).into_iter().zip(cell.split(side, t)));
            }
        }
        Ok(())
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
                self.record(cell, 4.0 * self.tolerance, corners);
                return None;
            }
            let bending =
                |side| Lines::new(patch.orders, side).bending(|index| patch.point(index).z);
            return Some(usize::from(bending(1) > bending(0)));
        }
        let settled =
            is_one_to_one(patch) && self.solve(patch, cell) || self.follow(patch, cell, along);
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
        let is_monotone = |side: usize| {
            let (lines, mut rises, mut falls) = (Lines::new(patch.orders, side), true, true);
            lines.each(1, |index| {
                rises &= height(index + lines.stride) > height(index);
                falls &= height(index + lines.stride) < height(index);
            });
            rises != falls
        };
        let Some(across) = (0..2).find(|&side| is_monotone(side)) else { return false };
        let exits = [0, 1].map(|end| roots(&patch.border(1 - across, end).height(&facing, 0.0)));
        let mut cuts = [&[0.0, 1.0], &exits[0][..], &exits[1][..]].concat();
        cuts.sort_unstable_by(f64::total_cmp);
        let crossing = |s: f64| {
            let section = patch.section(across, s);
            let heights = section.height(&facing, 0.0);
            let nearer_end = f64::from(heights[0].abs() > heights[heights.len() - 1].abs());
            let t = roots(&heights).first().copied().unwrap_or(nearer_end);
            (if across == 0 { [t, s] } else { [s, t] }, section.eval(t))
        };
        // A line that meets a patch more than 2 p q times lies in it.
        let count = (2 * patch.controls.len()).min(64);
        let mut curves = Vec::new();
        for cut in cuts.windows(2) {
            let middle = (cut[0] + cut[1]) / 2.0;
            let sides = [0, 1].map(|end| facing.dot(&patch.border(1 - across, end).eval(middle)));
            // A border that follows the line is on either side of the plane, as rounding has it.
            if sides[0].min(sides[1]) <= self.tolerance && sides[0].max(sides[1]) >= -self.tolerance
            {
                let points = (0..=count)
                    .map(|i| crossing(cut[0] + (cut[1] - cut[0]) * i as f64 / count as f64));
                let on_line = points
                    .map(|point| (point.1.xy().norm() <= 2.0 * self.tolerance).then_some(point));
                let Some(points) = on_line.collect::<Option<Vec<_>>>() else { return false };
                curves.push(points);
            }
        }
        let found = !curves.is_empty();
        curves.into_iter().for_each(|points| self.record(cell, self.tolerance.sqrt(), points));
        found
    }
}

/// Whether the numerator of the plane map takes no value twice: in the frame of its mean
/// derivatives, each derivative stays within 45° of its own axis.
#[inline]
fn is_one_to_one(patch: &Patch<3>) -> bool {
    let numerator = |index: usize| Vector::from(patch.controls[index].coords).xy();
    let [a, b, c, d] = patch.corners().map(|corner| numerator(corner.0));
    let Some(inverse) = Matrix2::from_columns(&[c + d - a - b, b + d - a - c]).try_inverse() else {
        return false;
    };
    (0..2).all(|side| {
        let (lines, mut within) = (Lines::new(patch.orders, side), true);
        lines.each(1, |index| {
            let leg = inverse * (numerator(index + lines.stride) - numerator(index));
            within &= leg[side] > leg[1 - side].abs();
        });
        within
    })
}
