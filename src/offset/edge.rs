//! Lines, arcs and cubics: what an offset is made of.

use core::f64::consts::FRAC_PI_2;

use crate::edit::polynomial;
use crate::numeric::bezier::Bezier;
use crate::numeric::control::Control;
use crate::prelude::*;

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

    /// The part between two parameters of its [`bezier`](Self::bezier).
    pub fn part(&self, [from, to]: [f64; 2]) -> Self {
        let part = self.bezier().part(from, to);
        let shape = match self.shape {
            Shape::Cubic(_) => Shape::Cubic([1, 2].map(|i| part.controls[i].point())),
            arc => arc,
        };
        let start = if from == 0.0 { self.ends[0] } else { part.start() };
        Self { ends: [start, if to == 1.0 { self.ends[1] } else { part.end() }], shape }
    }

    pub fn bezier(&self) -> Bezier<2> {
        let [start, end] = self.ends;
        match self.shape {
            Shape::Arc(0.0) => polynomial(self.ends),
            Shape::Cubic([first, second]) => polynomial([start, first, second, end]),
            Shape::Arc(curvature) => {
                let (sin, cos) = self.half_sweep(curvature);
                let apex = (start + end + right(&self.chord()) * (sin / cos)) / 2.0;
                let controls = [(start, 1.0), (apex, cos), (end, 1.0)];
                let controls = controls.map(|(point, weight)| Control::new(point.into(), weight));
                Bezier { controls: controls.into_iter().collect(), rational: true }
            }
        }
    }
}
