//! Lines, arcs and cubics: what an offset is made of.

use core::f64::consts::FRAC_PI_2;

use crate::bounds::Bounds;
use crate::edit::polynomial;
use crate::numeric::bezier::Bezier;
use crate::numeric::control::Control;
use crate::numeric::roots::roots;
use crate::numeric::storage::Controls;
use crate::prelude::*;

/// Newton's method has this many steps to find where two edges cross.
const CROSSING_STEPS: usize = 8;

/// The chord of a quarter of the unit circle, rounded up.
const MAX_CHORD: f64 = 1.42;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Shape {
    /// At most about a quarter of a circle, by its curvature to the left; 0 is a line. With no
    /// center, it keeps its digits when nearly straight, and its radius when an end moves.
    Arc(f64),
    /// By its handles.
    Cubic([Vector<2>; 2]),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub ends: [Vector<2>; 2],
    pub shape: Shape,
}

/// A vector turned a quarter turn clockwise.
pub(super) fn right(vector: &Vector<2>) -> Vector<2> {
    Vector::<2>::new(vector.y, -vector.x)
}

/// A vector turned counterclockwise, by an angle's sine and cosine.
fn turned(vector: &Vector<2>, (sin, cos): (f64, f64)) -> Vector<2> {
    vector * cos - right(vector) * sin
}

impl Edge {
    pub fn line(start: Vector<2>, end: Vector<2>) -> Self {
        Self { ends: [start, end], shape: Shape::Arc(0.0) }
    }

    /// The equal parts of an arc of any signed `sweep` well short of a full turn.
    pub fn arcs(ends: [Vector<2>; 2], curvature: f64, sweep: f64) -> impl Iterator<Item = Self> {
        // A quarter turn that was rounded up stays one part.
        let count = (sweep.abs() / FRAC_PI_2 - 0.01).ceil().max(1.0) as usize;
        let point = move |i: usize| {
            if i.is_multiple_of(count) {
                return ends[i / count];
            }
            let half = sweep * i as f64 / (2 * count) as f64;
            let chord = turned(&(ends[1] - ends[0]), (half - sweep / 2.0).sin_cos());
            ends[0] + chord * (half.sin() / (sweep / 2.0).sin())
        };
        (0..count)
            .map(move |i| Self { ends: [point(i), point(i + 1)], shape: Shape::Arc(curvature) })
    }

    pub fn is_line(&self) -> bool {
        self.shape == Shape::Arc(0.0)
    }

    pub fn chord(&self) -> Vector<2> {
        self.ends[1] - self.ends[0]
    }

    pub fn degree(&self) -> usize {
        match self.shape {
            Shape::Arc(_) => 2 - usize::from(self.is_line()),
            Shape::Cubic(_) => 3,
        }
    }

    /// The furthest that a control point is from the start, along an axis.
    pub fn extent(&self) -> f64 {
        let handles = if let Shape::Cubic(handles) = self.shape { handles } else { self.ends };
        handles
            .iter()
            .fold(self.chord().amax(), |far, handle| far.max((handle - self.ends[0]).amax()))
    }

    /// The sine and cosine of half the sweep of an arc with this chord.
    fn half_sweep(&self, curvature: f64) -> (f64, f64) {
        let sin = (curvature * self.chord().norm() / 2.0).clamp(-0.9, 0.9);
        (sin, (1.0 - sin * sin).sqrt())
    }

    /// The unit tangents at the ends of a line or an arc that has some length.
    pub fn tangents(&self, curvature: f64) -> [Vector<2>; 2] {
        let (along, (sin, cos)) = (self.chord().normalize(), self.half_sweep(curvature));
        [-sin, sin].map(|sin| turned(&along, (sin, cos)))
    }

    pub fn reversed(self) -> Self {
        let shape = match self.shape {
            Shape::Arc(curvature) => Shape::Arc(-curvature),
            Shape::Cubic([first, second]) => Shape::Cubic([second, first]),
        };
        Self { ends: [self.ends[1], self.ends[0]], shape }
    }

    /// Moves one end, and its handle with it.
    pub fn move_end(&mut self, end: usize, to: Vector<2>) {
        if let Shape::Cubic(handles) = &mut self.shape {
            handles[end] += to - self.ends[end];
        }
        self.ends[end] = to;
    }

    /// The one line or arc that this edge and the `next` make, to within `slack`, if it is short enough.
    pub fn continued(&self, next: &Self, slack: f64) -> Option<Self> {
        let (Shape::Arc(curvature), Shape::Arc(other)) = (self.shape, next.shape) else {
            return None;
        };
        let whole = Self { ends: [self.ends[0], next.ends[1]], ..*self };
        let (first, second, length) = (self.chord(), next.chord(), whole.chord().norm());
        // The circle through three points has twice their cross product over the sides as its curvature.
        let sides = first.norm() * second.norm();
        let off = (first.perp(&second) / length - curvature * sides / 2.0).abs();
        let alike = off.max((curvature - other).abs() * length * length / 8.0) <= slack;
        (alike && first.dot(&second) > 0.0 && (curvature * length).abs() <= MAX_CHORD)
            .then_some(whole)
    }

    /// The apex of an arc, and its weight.
    fn apex(&self, curvature: f64) -> (Vector<2>, f64) {
        let (sin, cos) = self.half_sweep(curvature);
        ((self.ends[0] + self.ends[1] + right(&self.chord()) * (sin / cos)) / 2.0, cos)
    }

    /// Four points from the start to the end, whose hull holds it.
    pub fn hull(&self) -> [Vector<2>; 4] {
        let [first, second] = match self.shape {
            Shape::Arc(0.0) => self.ends,
            Shape::Arc(curvature) => [self.apex(curvature).0; 2],
            Shape::Cubic(handles) => handles,
        };
        [self.ends[0], first, second, self.ends[1]]
    }

    /// The point and the derivative at a parameter of its [`bezier`](Self::bezier).
    pub fn jet(&self, t: f64) -> [Vector<2>; 2] {
        let ([start, end], s) = (self.ends, 1.0 - t);
        match self.shape {
            Shape::Arc(0.0) => [start + self.chord() * t, self.chord()],
            Shape::Arc(curvature) => {
                let (apex, weight) = self.apex(curvature);
                let (handle, chord) = ((apex - start) * weight, end - start);
                let denominator = 1.0 + 2.0 * s * t * (weight - 1.0);
                let way = (handle * (2.0 * s) + chord * t) * (t / denominator);
                let velocity = handle * (s - t) + chord * t - way * ((s - t) * (weight - 1.0));
                [start + way, velocity * (2.0 / denominator)]
            }
            Shape::Cubic(_) => self.bezier().jet(t),
        }
    }

    /// The part between two of those parameters.
    pub fn part(&self, range: [f64; 2]) -> Self {
        let ends =
            [0, 1].map(|i| if range[i] == i as f64 { self.ends[i] } else { self.jet(range[i])[0] });
        let Shape::Cubic(_) = self.shape else { return Self { ends, ..*self } };
        let part = self.bezier().part(range[0], range[1]);
        Self { ends, shape: Shape::Cubic([1, 2].map(|i| part.controls[i].point())) }
    }

    pub fn bezier(&self) -> Bezier<2> {
        let [start, end] = self.ends;
        match self.shape {
            Shape::Arc(0.0) => polynomial(self.ends),
            Shape::Cubic(_) => polynomial(self.hull()),
            Shape::Arc(curvature) => {
                let controls = [(start, 1.0), self.apex(curvature), (end, 1.0)];
                let controls = controls.map(|(point, weight)| Control::new(point.into(), weight));
                Bezier { controls: Controls::from_slice(&controls), rational: true }
            }
        }
    }

    /// The distance of a point from an arc or a line, unless one of its ends is nearest.
    pub fn distance_abreast(&self, curvature: f64, point: &Vector<2>) -> Option<f64> {
        if self.chord() == Vector::<2>::zeros() {
            return None;
        }
        let [first, last] = self.tangents(curvature);
        let [arm, other] = self.ends.map(|end| point - end);
        // Half the curvature times the power of the point, which keeps its digits on a line.
        let side = first.perp(&arm) - curvature / 2.0 * arm.norm_squared();
        let distance = 2.0 * side.abs() / (1.0 + (1.0 - 2.0 * curvature * side).max(0.0).sqrt());
        (first.dot(&arm) >= 0.0 && last.dot(&other) <= 0.0).then_some(distance)
    }

    /// Its own curvature, or for a cubic that of the circle through its ends and its middle.
    fn mean_curvature(&self) -> f64 {
        let Shape::Arc(curvature) = self.shape else {
            let [first, second] = self.ends.map(|end| self.jet(0.5)[0] - end);
            return -2.0 * first.perp(&second)
                / (first.norm() * second.norm() * self.chord().norm());
        };
        curvature
    }

    /// The parameter at which it crosses the circle of another edge to that circle's left, or to its
    /// right. For lines and arcs that is the root of a quadratic, and for cubics near it.
    fn crossing_of_circle(&self, other: &Self, leftwards: bool) -> Option<f64> {
        let curvature = other.mean_curvature();
        let [tangent, _] = other.tangents(curvature);
        let side = |point: Vector<2>| {
            let arm = point - other.ends[0];
            tangent.perp(&arm) - curvature / 2.0 * arm.norm_squared()
        };
        let weight = if let Shape::Arc(own) = self.shape { self.half_sweep(own).1 } else { 1.0 };
        let [first, last] = self.ends.map(side);
        let middle = side(self.jet(0.5)[0]) * (1.0 + weight) - (first + last) / 2.0;
        let rises = |t: f64| (middle - first) * (1.0 - t) + (last - middle) * t > 0.0;
        roots(&[first, middle, last]).into_iter().find(|&t| rises(t) == leftwards)
    }

    /// As [`crossing`](Self::crossing), with no guess.
    pub fn wedge(&self, next: &Self, slack: f64) -> Option<[f64; 2]> {
        let [own, others] = [self, next].map(|edge| Bounds::around(edge.hull().map(Point::from)));
        if !own.is_near(&others, slack) || self.chord().amax().min(next.chord().amax()) <= slack {
            return None;
        }
        let or_middle = (self.degree().max(next.degree()) == 3).then_some(0.5);
        let t = self.crossing_of_circle(next, true).or(or_middle)?;
        let s = next.crossing_of_circle(self, false).or(or_middle)?;
        self.crossing(next, [t, s], slack)
    }

    /// The parameters at which the `next` edge leaves this one for its right, by Newton's method
    /// from a guess, and to within `slack`.
    pub fn crossing(&self, next: &Self, [mut t, mut s]: [f64; 2], slack: f64) -> Option<[f64; 2]> {
        for _ in 0..CROSSING_STEPS {
            let ([a, along_a], [b, along_b]) = (self.jet(t), next.jet(s));
            let (miss, cross) = (b - a, along_a.perp(&along_b));
            if miss.amax() <= slack {
                return (cross < 0.0 && 0.0 < t.min(s) && t.max(s) < 1.0).then_some([t, s]);
            }
            t += miss.perp(&along_b) / cross;
            s += miss.perp(&along_a) / cross;
        }
        None
    }
}
