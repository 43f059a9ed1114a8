//! A stretch of a curve of the intersection, as one polynomial in space and on both patches.

use super::pair::{Pair, Place};
use crate::bounds::Bounds;
use crate::numeric::bernstein;
use crate::numeric::lobatto::{ORDER, interpolate};
use crate::prelude::*;

/// The share of the tolerance by which a span may miss a patch.
pub(super) const FIT: f64 = 1.0 / 8.0;

/// Between the nodes at each end and in the middle, where the error of an interpolant peaks.
const CHECKS: [f64; 4] = [0.5, 0.02, 0.98, 0.285];

/// Steps of Newton's method towards the nearest point of a span, which bends little.
const NEAREST_STEPS: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Span {
    pub controls: [Place; ORDER],
}

impl Span {
    /// The span through places at Lobatto's nodes, and by how much it misses the patches.
    pub fn through(places: &[Place; ORDER], pair: &Pair) -> (Self, f64) {
        let span = Self { controls: interpolate(places).coefficients };
        let misses = CHECKS.map(|t| pair.miss(&span.eval(t)));
        (
            span,
            misses.into_iter().fold(0.0, |most, miss| {
                if miss <= most {
                    most
                } else if miss.is_nan() {
                    f64::INFINITY
                } else {
                    miss
                }
            }),
        )
    }

    pub fn eval(&self, t: f64) -> Place {
        bernstein::eval(&self.controls, t)
    }

    pub fn start(&self) -> Place {
        self.controls[0]
    }

    pub fn end(&self) -> Place {
        self.controls[ORDER - 1]
    }

    pub fn part(mut self, from: f64, to: f64) -> Self {
        bernstein::restrict(&mut self.controls, from, to);
        self
    }

    pub fn reversed(mut self) -> Self {
        self.controls.reverse();
        self
    }

    /// That of its control polygon.
    pub fn length(&self) -> f64 {
        self.controls.windows(2).map(|pair| (pair[1].xyz() - pair[0].xyz()).norm()).sum()
    }

    pub fn bounds(&self) -> Bounds<f64, 3> {
        Bounds::around(self.controls.iter().map(|control| control.xyz().into()))
    }

    /// Whether it comes within `reach` of a point.
    pub fn passes(&self, point: &Vector<3>, reach: f64) -> bool {
        if self.bounds().distance_squared(point) > reach * reach {
            return false;
        }
        let points = self.controls.map(|control| control.xyz());
        let legs: [_; ORDER - 1] =
            core::array::from_fn(|at| (points[at + 1] - points[at]) * (ORDER - 1) as f64);
        let (mut t, mut way, mut velocity) =
            (0.0, point - points[0], points[ORDER - 1] - points[0]);
        for _ in 0..NEAREST_STEPS + 1 {
            t = (t + way.dot(&velocity) / velocity.norm_squared().max(f64::MIN_POSITIVE))
                .clamp(0.0, 1.0);
            way = point - bernstein::eval(&points, t);
            velocity = bernstein::eval(&legs, t);
        }
        way.norm_squared() <= reach * reach
    }
}

/// Spans end to end, within one pair of patches.
#[derive(Clone)]
pub(super) struct Track {
    pub spans: Vec<Span>,
    /// How far from it the patches may still be within the tolerance of each other.
    pub blur: f64,
    /// Whether it runs along a border, so that other pairs of patches may find it too.
    pub is_on_border: bool,
    pub is_tangent: bool,
}

impl Track {
    pub fn passes(&self, point: &Vector<3>, reach: f64) -> bool {
        self.spans.iter().any(|span| span.passes(point, reach))
    }

    pub fn length(&self) -> f64 {
        self.spans.iter().map(Span::length).sum()
    }

    /// A point well away from its ends.
    pub fn middle(&self) -> Place {
        let longest = self.spans.iter().max_by(|a, b| a.length().total_cmp(&b.length()));
        longest.map_or_else(Place::zeros, |span| span.eval(0.5))
    }
}
