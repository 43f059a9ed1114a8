//! A curve from Bézier pieces in a local frame.

use core::iter;

use crate::curve::Curve;
use crate::limits::check_count;
use crate::numeric::bernstein::product;
use crate::numeric::bezier::Bezier;
use crate::numeric::frame::LocalFrame;
use crate::prelude::*;

/// A growing curve whose span from `i` to `i + 1` is its `i`-th piece.
pub(crate) struct Row<'a, T: Real, const D: usize> {
    frame: &'a LocalFrame<D>,
    degree: usize,
    spans: usize,
    knots: Vec<T>,
    points: Vec<Point<T, D>>,
    /// Those up to the last that is not 1.
    weights: Vec<T>,
}

impl<'a, T: Real, const D: usize> Row<'a, T, D> {
    /// An empty row of a degree of at least 1, with room for `spans` pieces.
    pub fn new(frame: &'a LocalFrame<D>, degree: usize, spans: usize) -> Self {
        let [knots, points] = [degree + 2, 1].map(|more| spans * degree + more);
        let (knots, points) = (Vec::with_capacity(knots), Vec::with_capacity(points));
        Self { frame, degree, spans: 0, knots, points, weights: Vec::new() }
    }

    /// Starts the curve, or makes it jump. A piece must follow.
    pub fn move_to(&mut self, point: Point<T, D>) {
        self.knots.push(T::of(self.spans as f64));
        self.points.push(point);
    }

    /// Goes on with a piece of no higher degree, whose end weights are 1.
    pub fn push(&mut self, piece: &Bezier<D>) {
        self.knots.extend(iter::repeat_n(T::of(self.spans as f64), self.degree));
        self.spans += 1;
        let raised = (piece.degree() < self.degree).then(|| {
            product(&piece.controls, &vec![1.0; self.degree + 1 - piece.degree()], |a, b| a * b)
        });
        for control in &raised.as_deref().unwrap_or(&piece.controls)[1..] {
            if piece.rational {
                self.weights
                    .reserve_exact(self.points.capacity().saturating_sub(self.weights.len()));
                self.weights.resize(self.points.len(), T::one());
                self.weights.push(T::of(control.weight));
            }
            self.points.push(self.frame.global(&control.point()));
        }
    }

    /// Puts the end exactly on a point that the local frame has rounded.
    pub fn pin(&mut self, point: Point<T, D>) {
        self.points.pop();
        self.points.push(point);
    }

    pub fn into_curve(mut self) -> Result<Curve<T, D>> {
        check_count("number of control points", self.points.len())?;
        self.knots.extend(iter::repeat_n(T::of(self.spans as f64), self.degree + 1));
        let weights = (!self.weights.is_empty()).then(|| {
            self.weights.resize(self.points.len(), T::one());
            self.weights
        });
        Curve::from_parts(self.degree, self.knots, self.points, weights)
    }
}
