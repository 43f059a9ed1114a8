//! A stretch of a curve of the intersection, as one polynomial in space and on both patches.

use super::conic::Conic;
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
const NEAREST_STEPS: usize = 12;

#[derive(Clone, Copy)]
pub(super) struct Span {
    pub controls: [Place; ORDER],
    /// Its exact form in space, at the same parameters, if it has one.
    pub conic: Option<Conic>,
}

impl Span {
    /// The span through places at Lobatto's nodes.
    pub fn new(places: &[Place; ORDER]) -> Self {
        Self { controls: interpolate(places).coefficients, conic: None }
    }

    /// The same, and by how much it misses the patches.
    pub fn through(places: &[Place; ORDER], pair: &Pair) -> (Self, f64) {
        let span = Self::new(places);
        (span, span.miss(pair))
    }

    pub fn miss(&self, pair: &Pair) -> f64 {
        let mut most = 0.0_f64;
        for t in CHECKS {
            let place = self.eval(t);
            let off_conic = self.conic.map_or(0.0, |conic| {
                (bernstein::eval(&conic.controls, t).point() - place.xyz()).norm()
            });
            let miss = pair.miss(&place) + off_conic;
            most = if miss.is_nan() { f64::INFINITY } else { most.max(miss) };
        }
        most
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
        self.conic.iter_mut().for_each(|conic| bernstein::restrict(&mut conic.controls, from, to));
        self
    }

    pub fn reversed(mut self) -> Self {
        self.controls.reverse();
        self.conic.iter_mut().for_each(|conic| conic.controls.reverse());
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
        let distance = |at: usize| (point - points[at]).norm_squared();
        let nearest = (0..ORDER).min_by(|&a, &b| distance(a).total_cmp(&distance(b))).unwrap_or(0);
        let mut t = nearest as f64 / (ORDER - 1) as f64;
        for _ in 0..NEAREST_STEPS {
            let (way, velocity) = (point - bernstein::eval(&points, t), bernstein::eval(&legs, t));
            let next = (t + way.dot(&velocity) / velocity.norm_squared().max(f64::MIN_POSITIVE))
                .clamp(0.0, 1.0);
            if way.norm_squared() <= reach * reach || (velocity * (next - t)).amax() <= reach / 64.0
            {
                return way.norm_squared() <= reach * reach;
            }
            t = next;
        }
        false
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
