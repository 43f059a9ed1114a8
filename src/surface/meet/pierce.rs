//! Where a Bézier curve comes within the tolerance of a patch.
//!
//! Both are halved until they are proved apart, or the patch is nearly flat. If the curve's tangents
//! then all stand out of its tangent planes, there is one crossing at most, for Newton's method.
//! Otherwise the curve's height above the patch and the parameters of its foot are smooth functions
//! of one variable. They are interpolated to within the tolerance, and their roots say everything.

use alloc::rc::Rc;

use nalgebra::Vector3;
use smallvec::SmallVec;

use super::foot::{Foot, LAST_STEP, MAX_STEPS, clamped, point_on};
use super::part::{Part, are_apart, shadow};
use crate::bounds::Bounds;
use crate::numeric::bernstein::{self, Coefficients};
use crate::numeric::bezier::{Bezier, component};
use crate::numeric::lobatto::{NODES, ORDER, interpolate};
use crate::numeric::patch::Patch;
use crate::numeric::roots::roots;
use crate::numeric::subdivision::subdivide;
use crate::numeric::work::Work;
use crate::prelude::*;

/// A part with no more tilt than this has one foot for each point near it.
const FLAT: f64 = 0.35;

/// A curve that is steeper than this against a flat part soon leaves it, and is halved on.
const GRAZING: f64 = 0.7;

/// A contact that is curved like a shape of size `L` stays within the tolerance for about
/// `√(8 tolerance L)`. One of this many times `√(tolerance L)` is no longer a mere touch.
const LONGEST_TOUCH: f64 = 32.0;

/// A contact of fewer tolerances than this is a point.
const SHORTEST: f64 = 16.0;

/// The length beyond which a contact between shapes of this size is no mere touch.
pub(super) fn longest_touch(tolerance: f64, size: f64) -> f64 {
    (LONGEST_TOUCH * (tolerance * size).sqrt()).min(size / 4.0).max(4.0 * tolerance)
}

/// A connected range of a curve that is within the tolerance of a patch.
#[derive(Clone, Copy, Debug)]
pub(super) struct Contact {
    pub range: [f64; 2],
    /// Whether it ends on each side because the gap widens, and not because the curve or the patch ends.
    pub ends_by_gap: [bool; 2],
    /// Its best point: on the curve, and on the patch.
    pub t: f64,
    pub at: Vector<2>,
    pub gap: f64,
    pub is_tangent: bool,
}

impl Contact {
    /// Takes in one that starts no earlier.
    pub fn absorb(&mut self, next: &Self) {
        let (start, end) = (*self, if next.range[1] > self.range[1] { *next } else { *self });
        if next.is_better_than(self) {
            *self = *next;
        }
        self.range = [start.range[0], end.range[1]];
        self.ends_by_gap = [start.ends_by_gap[0], end.ends_by_gap[1]];
    }

    pub fn is_better_than(&self, other: &Self) -> bool {
        (!self.is_tangent, self.gap) < (!other.is_tangent, other.gap)
    }

    /// Whether the curve lies in the patch here. Two analytic shapes that run together do so until
    /// one of them ends. Where that comes too soon to tell it from a touch, both are continued.
    pub fn is_lying(&self, curve: &Bezier<3>, patch: &Part, tolerance: f64) -> bool {
        let [from, to] = self.range;
        let length = curve.part(from, to).polygon_length();
        let longest = longest_touch(tolerance, patch.size().min(curve.polygon_length()));
        let stays_near = |share: f64| {
            let point = curve.eval(from.midpoint(to) + share * (to - from) * longest / length);
            Foot::of(&patch.patch, &point, self.at)
                .is_some_and(|foot| foot.height(&point).abs() <= tolerance)
        };
        self.ends_by_gap == [false; 2]
            && (length > longest
                || length > SHORTEST * tolerance && [-0.5, 0.5].into_iter().all(stays_near))
    }
}

/// The contacts, in order along the curve.
pub(super) fn contacts(
    curve: &Bezier<3>,
    patch: &Rc<Part>,
    tolerance: f64,
    work: &mut Work,
) -> Result<Vec<Contact>> {
    let mut search = Search { curve, patch: &patch.patch, tolerance, found: Vec::new() };
    let whole = (Arc::new(curve.clone(), [0.0, 1.0]), patch.clone());
    subdivide(whole, work, |item, work| search.settle(item, work))?;
    let mut found = search.found;
    found.sort_by(|a, b| a.range[0].total_cmp(&b.range[0]));
    found.dedup_by(|next, last| {
        let between = || curve.part(last.range[1], next.range[0]).polygon_length();
        let meets = next.range[0] <= last.range[1] || between() <= 4.0 * tolerance;
        if meets {
            last.absorb(next);
        }
        meets
    });
    Ok(found)
}

/// A part of the curve.
#[derive(Clone)]
struct Arc {
    bezier: Bezier<3>,
    range: [f64; 2],
    points: SmallVec<[Vector<3>; 8]>,
    bounds: Bounds<f64, 3>,
}

impl Arc {
    fn new(bezier: Bezier<3>, range: [f64; 2]) -> Self {
        Self { points: bezier.points().collect(), bounds: bezier.bounds(), bezier, range }
    }

    fn at(&self, share: f64) -> f64 {
        self.range[0] * (1.0 - share) + self.range[1] * share
    }

    fn is_apart(&self, part: &Part, margin: f64) -> bool {
        let aside =
            (self.bezier.end() - self.bezier.start()).cross(&part.normal).try_normalize(0.0);
        !self.bounds.is_near(&part.bounds, margin)
            || part.keeps_off(&self.points, margin)
            || aside.is_some_and(|axis| {
                are_apart(shadow(&self.points, &axis), shadow(&part.points, &axis), margin)
            })
    }

    /// The range of the sines of its tangents' angles with a plane.
    fn slopes(&self, normal: &Vector<3>) -> [f64; 2] {
        let legs = self
            .points
            .windows(2)
            .filter_map(|pair| (pair[1] - pair[0]).try_normalize(f64::EPSILON));
        shadow(&SmallVec::<[_; 8]>::from_iter(legs), normal)
    }
}

type Item = (Arc, Rc<Part>);

struct Search<'a> {
    curve: &'a Bezier<3>,
    patch: &'a Patch<3>,
    tolerance: f64,
    found: Vec<Contact>,
}

impl Search<'_> {
    fn settle(&mut self, (arc, part): &Item, work: &mut Work) -> Result<Option<[Item; 2]>> {
        if arc.is_apart(part, self.tolerance) {
            return Ok(None);
        }
        work.spend_on(&part.patch)?;
        let (length, size) = (arc.bounds.size().norm(), part.size());
        if length.max(size) <= self.tolerance / 2.0 {
            let gap = (arc.bezier.eval(0.5) - part.middle()).norm();
            let contact = Contact {
                range: arc.range,
                ends_by_gap: [true; 2],
                t: arc.at(0.5),
                at: part.center(),
                gap,
                is_tangent: false,
            };
            self.found.extend((gap <= self.tolerance).then_some(contact));
            return Ok(None);
        }
        let mut halves_curve = length > 2.0 * size;
        if part.tilt <= FLAT && !halves_curve {
            let [least, most] = arc.slopes(&part.normal);
            let is_steep = least.max(-most) > 1.5 * part.tilt + self.tolerance.sqrt();
            let is_grazing = most.max(-least) <= GRAZING;
            if is_steep && self.cross(arc, part) || !is_steep && is_grazing && self.graze(arc, part)
            {
                return Ok(None);
            }
            halves_curve = length > size / 2.0 || !is_steep && most - least > part.tilt;
        }
        if halves_curve {
            let middle = arc.bezier.middle();
            let [first, second] = arc.bezier.split(middle);
            let arcs = [
                Arc::new(first, [arc.range[0], arc.at(middle)]),
                Arc::new(second, [arc.at(middle), arc.range[1]]),
            ];
            return Ok(Some(arcs.map(|arc| (arc, part.clone()))));
        }
        let halves = if part.tilt <= FLAT { part.shorter_halves() } else { part.halves() };
        Ok(Some(halves.map(|half| (arc.clone(), half))))
    }

    /// Finds the one crossing that a steep arc may have, and tells whether that has settled it.
    fn cross(&mut self, arc: &Arc, part: &Part) -> bool {
        let [from, to] = [arc.bezier.start(), arc.bezier.end()]
            .map(|end| (end - part.middle()).dot(&part.normal));
        let share = from / (from - to);
        let mut t = arc.at(if share.is_nan() { 0.5 } else { share.clamp(0.0, 1.0) });
        let mut at = part.center();
        for _ in 0..MAX_STEPS {
            let [point, velocity] = self.curve.quick_jet(t);
            let Some(foot) = Foot::of(self.patch, &point, at) else { return false };
            let (gap, slope) = (foot.height(&point), foot.normal.dot(&velocity));
            let next =
                if slope == 0.0 { t } else { (t - gap / slope).clamp(arc.range[0], arc.range[1]) };
            at = foot.at;
            if (velocity * (next - t)).amax() > LAST_STEP {
                t = next;
                continue;
            }
            let (point, at) = (self.curve.eval(next), clamped(&at));
            let at = clamped(
                &(at + foot.rates(&(velocity * (next - t))).cap_magnitude(LAST_STEP.sqrt())),
            );
            let gap = (point_on(self.patch, &at) - point).norm();
            if gap <= self.tolerance {
                let blur = (self.tolerance / slope.abs()).min(1.0);
                let range = [(next - blur).max(arc.range[0]), (next + blur).min(arc.range[1])];
                self.found.push(Contact {
                    range,
                    ends_by_gap: [true; 2],
                    t: next,
                    at,
                    gap,
                    is_tangent: false,
                });
            }
            return part.holds(&foot.at, 0.25)
                || gap <= self.tolerance && part.holds(&at, 1.0)
                || part.size() <= self.tolerance;
        }
        false
    }

    /// Finds the contacts of an arc that runs along a flat part, unless it is too long to interpolate.
    fn graze(&mut self, arc: &Arc, part: &Part) -> bool {
        // The height, and the two parameters of the foot.
        let mut values = [Vector::<3>::zeros(); ORDER];
        let mut at = part.center();
        for node in [3, 2, 1, 0, 4, 5, 6, 7] {
            let point = self.curve.eval(arc.at(NODES[node]));
            let guess = if node == 4 { values[3].yz() } else { at };
            let Some(foot) = Foot::of(self.patch, &point, guess) else { return false };
            at = foot.at;
            let facing = foot.normal.dot(&part.normal).signum();
            values[node] = Vector3::new(facing * foot.height(&point), at.x, at.y);
        }
        let interpolant = interpolate(&values);
        let errors = interpolant.tails[0].abs() + interpolant.tails[1].abs();
        let functions = [0, 1, 2].map(|axis| component(&interpolant.coefficients, axis));
        let slacks = part.speeds().map(|speed| self.tolerance / 2.0 / speed);
        let limits = [
            [-self.tolerance, self.tolerance],
            [-slacks.x, 1.0 + slacks.x],
            [-slacks.y, 1.0 + slacks.y],
        ];
        let mut is_sure = errors.x <= self.tolerance / 8.0;
        for axis in 0..3 {
            let range = shadow(&interpolant.coefficients, &Vector::ith(axis, 1.0));
            if are_apart(range, limits[axis], 8.0 * errors[axis]) {
                return true;
            }
            let room = (range[0] - limits[axis][0]).min(limits[axis][1] - range[1]);
            is_sure &= axis == 0 || errors[axis] <= slacks[axis - 1].max(room / 8.0);
        }
        if is_sure {
            self.read_off(arc, &functions, limits);
        }
        is_sure
    }

    /// Records the ranges in which the height and the two parameters are all within their limits.
    fn read_off(&mut self, arc: &Arc, functions: &[Coefficients; 3], limits: [[f64; 2]; 3]) {
        let passing = |axis: usize, level: f64| {
            roots(&Coefficients::from_iter(functions[axis].iter().map(|value| value - level)))
        };
        // Each cut, and whether the height makes it.
        let mut cuts = vec![(0.0, false), (1.0, false)];
        for (axis, limits) in limits.into_iter().enumerate() {
            cuts.extend(
                limits.into_iter().flat_map(|limit| passing(axis, limit)).map(|t| (t, axis == 0)),
            );
        }
        cuts.sort_by(|a, b| a.0.total_cmp(&b.0));
        let value = |axis: usize, t: f64| bernstein::eval(&functions[axis], t);
        let length = arc.bezier.polygon_length();
        for pair in cuts.windows(2) {
            let middle = pair[0].0.midpoint(pair[1].0);
            if !(0..3)
                .all(|axis| (limits[axis][0]..=limits[axis][1]).contains(&value(axis, middle)))
            {
                continue;
            }
            // A range that has left the patch by its slack ends on the border itself.
            let ends = [pair[0], pair[1]].map(|(t, is_gap)| {
                let borders = [(1, 0.0), (1, 1.0), (2, 0.0), (2, 1.0)]
                    .into_iter()
                    .filter(|_| !is_gap && 0.0 < t && t < 1.0);
                let mut crossings = borders.flat_map(|(axis, level)| passing(axis, level));
                let is_near = |&own: &f64| {
                    (pair[0].0..=pair[1].0).contains(&own)
                        && (own - t).abs() * length <= 64.0 * self.tolerance
                };
                crossings.find(is_near).unwrap_or(t)
            });
            let range = [ends[0].min(ends[1]), ends[0].max(ends[1])];
            let (t, is_tangent) = self.closest(&functions[0], range);
            let at = clamped(&[value(1, t), value(2, t)].into());
            let point = self.curve.eval(arc.at(t));
            let polished = Foot::of(self.patch, &point, at).map_or(at, |foot| clamped(&foot.at));
            let gap = (point_on(self.patch, &polished) - point).norm();
            let range = range.map(|t| arc.at(t));
            self.found.push(Contact {
                range,
                ends_by_gap: [pair[0].1, pair[1].1],
                t: arc.at(t),
                at: polished,
                gap,
                is_tangent,
            });
        }
    }

    /// The best point of a range in which the height is within the tolerance, and whether a move
    /// within that would make the curve tangent there.
    fn closest(&self, height: &[f64], [from, to]: [f64; 2]) -> (f64, bool) {
        let slope: Coefficients = bernstein::derivative(height);
        let bend: Coefficients = bernstein::derivative(&slope);
        let within =
            |function: &[f64]| roots(function).into_iter().find(|t| (from..=to).contains(t));
        let lower_end = if bernstein::eval(height, from).abs() <= bernstein::eval(height, to).abs()
        {
            from
        } else {
            to
        };
        let t = within(&slope).or_else(|| within(height)).unwrap_or(lower_end);
        let [slope, bend] = [&slope, &bend].map(|function| bernstein::eval(function, t).abs());
        (t, slope * slope <= 2.0 * self.tolerance * (bend + self.tolerance))
    }
}
