//! Two patches, and Newton's method for the points that they share.

use alloc::rc::Rc;

use super::foot::{Foot, LAST_STEP, MAX_STEPS, clamped, point_on};
use super::part::Part;
use super::pierce::longest_touch;
use crate::numeric::patch::Patch;
use crate::prelude::*;

/// Newton's method only halves the error at a contact of higher order, so it gets this many steps there.
const MAX_SLOW_STEPS: usize = 48;

/// A point of both patches: its three coordinates, and then its two parameters on each.
pub(super) type Place = SVector<f64, 7>;

pub(super) fn place(point: &Vector<3>, [first, second]: [Vector<2>; 2]) -> Place {
    [point.x, point.y, point.z, first.x, first.y, second.x, second.y].into()
}

/// The parameters of a place on one patch.
#[inline]
pub(super) fn on(place: &Place, side: usize) -> Vector<2> {
    place.fixed_rows::<2>(3 + 2 * side).into()
}

/// A place on a curve of the intersection, with its derivative by the length.
#[derive(Clone, Copy)]
pub(super) struct Heading {
    pub place: Place,
    pub rates: Place,
    /// The sine of the angle between the patches.
    pub sine: f64,
}

impl Heading {
    fn new(point: &Vector<3>, feet: &[Foot; 2], tangent: &Vector<3>, sine: f64) -> Self {
        let at = feet.each_ref().map(|foot| {
            foot.at + foot.rates(&(point - foot.point)).cap_magnitude(LAST_STEP.sqrt())
        });
        Self {
            place: place(point, at),
            rates: place(tangent, feet.each_ref().map(|foot| foot.rates(tangent))),
            sine,
        }
    }
}

pub(super) struct Pair<'a> {
    pub wholes: [&'a Rc<Part>; 2],
    pub tolerance: f64,
    /// What the rounding of the surfaces can account for.
    pub rounding: f64,
}

impl Pair<'_> {
    pub fn patch(&self, side: usize) -> &Patch<3> {
        &self.wholes[side].patch
    }

    /// That of the smaller patch.
    pub fn size(&self) -> f64 {
        self.wholes[0].size().min(self.wholes[1].size())
    }

    pub fn longest_touch(&self) -> f64 {
        longest_touch(self.tolerance, self.size())
    }

    /// How far the point of a place is from those of its parameters, which may lie beyond the squares.
    pub fn miss(&self, place: &Place) -> f64 {
        let miss =
            |side: usize| (point_on(self.patch(side), &on(place, side)) - place.xyz()).norm();
        let (first, second) = (miss(0), miss(1));
        if first > second || first.is_nan() { first } else { second }
    }

    /// The place with its parameters brought into the squares, if its point is then within `reach`.
    pub fn inside(&self, given: &Place, reach: f64) -> Option<Place> {
        let inside = place(&given.xyz(), [0, 1].map(|side| clamped(&on(given, side))));
        (inside == *given || self.miss(&inside) <= reach).then_some(inside)
    }

    /// The place of a point that is near both patches, and near `guess`.
    pub fn place_of(&self, point: &Vector<3>, guess: &Place) -> Option<Place> {
        let at =
            |side: usize| Foot::of(self.patch(side), point, on(guess, side)).map(|foot| foot.at);
        Some(place(point, [at(0)?, at(1)?]))
    }

    fn feet(&self, guess: &Place) -> Option<[Foot; 2]> {
        Some([
            Foot::beside(self.patch(0), on(guess, 0))?,
            Foot::beside(self.patch(1), on(guess, 1))?,
        ])
    }

    /// The place with its point halfway between those of its parameters.
    pub fn between(&self, given: &Place) -> Place {
        let at = [on(given, 0), on(given, 1)];
        place(&point_on(self.patch(0), &at[0]).lerp(&point_on(self.patch(1), &at[1]), 0.5), at)
    }

    /// The unit cross product of the normals.
    pub fn direction(&self, at: &Place) -> Option<Vector<3>> {
        self.feet(at).and_then(|[a, b]| a.normal.cross(&b.normal).try_normalize(0.0))
    }

    /// The sine of the angle between the patches, or 1 where one has no normal.
    pub fn sine(&self, at: &Place) -> f64 {
        self.feet(at).map_or(1.0, |[a, b]| a.normal.cross(&b.normal).norm())
    }

    /// Where the patches cross within the plane through the point of `guess` that is square to `axis`.
    /// It heads along the cross product of their normals.
    pub fn crossing(&self, guess: &Place, axis: &Vector<3>) -> Option<Heading> {
        let mut current = *guess;
        for _ in 0..MAX_STEPS {
            let feet @ [a, b] = self.feet(&current)?;
            let tangent = a.normal.cross(&b.normal);
            // Cramer's rule for the two tangent planes and the given one, as seen from the first foot.
            let way = (axis.cross(&a.normal) * -b.height(&a.point)
                + tangent * axis.dot(&(guess.xyz() - a.point)))
                / tangent.dot(axis);
            let point = a.point + way;
            let sine = tangent.norm();
            // At a shallow angle, rounding moves the point by more than the last step.
            let noise = 64.0 * f64::EPSILON / sine;
            let longest = way.amax().max((point - b.point).amax());
            let steps = feet.each_ref().map(|foot| foot.rates(&(point - foot.point)));
            if longest <= LAST_STEP.min(self.tolerance).max(noise.min(self.tolerance.sqrt() / 16.0))
            {
                return Some(Heading::new(&point, &feet, &(tangent / sine), sine));
            }
            current = place(&point, [a.at + steps[0], b.at + steps[1]]);
        }
        None
    }

    /// The feet on both patches of one point of the first.
    fn facing(&self, guess: &Place) -> Option<[Foot; 2]> {
        let first = Foot::beside(self.patch(0), on(guess, 0))?;
        Some([first, Foot::of(self.patch(1), &first.point, on(guess, 1))?])
    }

    /// As [`crossing`](Self::crossing), for patches that touch along a curve: where their gap is least
    /// within the plane, if that is within the tolerance.
    pub fn touching(&self, guess: &Place, axis: &Vector<3>) -> Option<Heading> {
        let mut current = *guess;
        for turn in 1..=MAX_SLOW_STEPS {
            let feet = self.facing(&current)?;
            let gap = Gap::new(&feet);
            let across = feet[0].normal.cross(axis).try_normalize(0.0)?;
            let along = across.cross(&feet[0].normal);
            let onward = along * (axis.dot(&(guess.xyz() - feet[0].point)) / axis.dot(&along));
            let slope = (gap.gradient + gap.hessian * onward).dot(&across);
            let bend = across.dot(&(gap.hessian * across));
            let is_level = slope.abs() <= 16.0 * f64::EPSILON;
            let way = onward - across * if is_level { 0.0 } else { slope / bend };
            if way.amax() <= LAST_STEP || turn == MAX_SLOW_STEPS {
                let tangent = gap
                    .valley(&feet[0].normal)
                    .filter(|tangent| tangent.dot(axis).abs() > 0.5)
                    .unwrap_or(along);
                let heading = Heading::new(&(gap.middle + way), &feet, &tangent, 0.0);
                return (gap.height.abs() <= self.tolerance && way.amax() <= self.tolerance.sqrt())
                    .then_some(heading);
            }
            current = moved(&feet, &way);
        }
        None
    }

    /// The direction along which the gap bends least.
    pub fn valley(&self, guess: &Place) -> Option<Vector<3>> {
        let feet = self.facing(guess)?;
        Gap::new(&feet).valley(&feet[0].normal)
    }

    /// The place near `guess` at which the normals are parallel, or else `guess`; and the gap there.
    pub fn tangency(&self, guess: &Place, reach: f64) -> Option<(Place, f64)> {
        let mut feet = self.facing(guess)?;
        let mut best = (feet, f64::INFINITY);
        for _ in 0..MAX_SLOW_STEPS {
            let gap = Gap::new(&feet);
            let slope = gap.gradient.norm();
            if slope >= best.1 || (feet[0].point - guess.xyz()).norm() > reach {
                break;
            }
            best = (feet, slope);
            // The normal's own direction makes the matrix regular, and takes no part in the step.
            let regular = gap.hessian + feet[0].normal * feet[0].normal.transpose();
            let way = regular.try_inverse().map(|inverse| -(inverse * gap.gradient));
            let Some(next) = way.and_then(|way| self.facing(&moved(&feet, &way))) else { break };
            feet = next;
        }
        let gap = Gap::new(&best.0);
        Some((place(&gap.middle, best.0.map(|foot| foot.at)), gap.height.abs()))
    }
}

fn moved(feet: &[Foot; 2], way: &Vector<3>) -> Place {
    place(&(feet[0].point + way), feet.each_ref().map(|foot| foot.at + foot.rates(way)))
}

/// The height of the first patch above the second, to second order.
struct Gap {
    middle: Vector<3>,
    height: f64,
    gradient: Vector<3>,
    hessian: nalgebra::Matrix3<f64>,
}

impl Gap {
    fn new([a, b]: &[Foot; 2]) -> Self {
        let facing = a.normal.dot(&b.normal);
        Self {
            middle: a.point.lerp(&b.point, 0.5),
            height: b.height(&a.point),
            gradient: b.normal - a.normal * facing,
            hessian: a.shape() * facing - b.shape(),
        }
    }

    /// The eigenvector of the smaller eigenvalue, within the tangent plane.
    fn valley(&self, normal: &Vector<3>) -> Option<Vector<3>> {
        let x = normal.cross(&Vector::ith(normal.iamin(), 1.0)).normalize();
        let y = normal.cross(&x);
        let [xx, xy, yy] = [(x, x), (x, y), (y, y)].map(|(a, b)| a.dot(&(self.hessian * b)));
        let sign = (xx + yy).signum();
        let (sin, cos) = ((2.0 * sign * xy).atan2(sign * (xx - yy)) / 2.0).sin_cos();
        (xx.abs() + xy.abs() + yy.abs() > 1024.0 * f64::EPSILON).then(|| y * cos - x * sin)
    }
}
