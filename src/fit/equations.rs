//! Conditions on a spline, as linear equations in its control points.

use core::f64::consts::TAU;

use crate::basis::Basis;
use crate::numeric::banded::BandedSystem;
use crate::numeric::order::SpanVec;
use crate::numeric::quadrature::gauss_legendre;
use crate::prelude::*;

/// `Σ values[k] control[first + k] = target`.
pub(super) struct Equation<const D: usize> {
    first: usize,
    values: SpanVec<f64>,
    pub target: Vector<D>,
}

impl<const D: usize> Equation<D> {
    /// The derivative of an `order` up to the degree is `value` at `u`. The target is a distance.
    pub fn derivative(basis: &Basis<f64>, u: f64, order: usize, value: Vector<D>) -> Self {
        let span = basis.span(u);
        let width = span_width(basis, span);
        let values = basis.span_derivatives(span, (u - basis.knots()[span]) / width, order);
        // One factor at a time, so that a zero stays zero where the power would overflow.
        let target = (0..order).fold(value, |value, _| value * width);
        Self { first: span - basis.degree(), values, target }.normalized()
    }

    /// The pieces on the two sides of a loop's seam are one polynomial: the highest derivative does
    /// not jump there.
    pub fn seamless(basis: &Basis<f64>) -> Self {
        let degree = basis.degree();
        let sides = [(basis.count() - 1, 1.0), (degree, -1.0)];
        let narrowest = span_width(basis, sides[0].0).min(span_width(basis, sides[1].0));
        let mut values = SpanVec::from_elem(0.0, degree + 2);
        for (offset, (span, sign)) in sides.into_iter().enumerate() {
            let scale = ComplexField::powi(narrowest / span_width(basis, span), degree as i32);
            let derivatives = basis.span_derivatives(span, 0.5, degree);
            for (value, derivative) in values[offset..].iter_mut().zip(derivatives) {
                *value += sign * scale * derivative;
            }
        }
        Self { first: sides[0].0 - degree, values, target: Vector::zeros() }.normalized()
    }

    /// The same condition with a largest coefficient of 1, as that of a point has at most.
    fn normalized(mut self) -> Self {
        let largest = self.values.iter().fold(f64::MIN_POSITIVE, |max, v| v.abs().max(max));
        self.values.iter_mut().for_each(|value| *value /= largest);
        Self { target: self.target / largest, ..self }
    }
}

/// The equations of one spline. They must be added in the order of their parameters.
pub(super) struct Equations<'a, const D: usize> {
    basis: &'a Basis<f64>,
    system: BandedSystem<D>,
    /// The first and the last control point, if they are not free.
    ends: Option<[Vector<D>; 2]>,
    row: Vec<f64>,
}

impl<'a, const D: usize> Equations<'a, D> {
    /// No equations yet. A `closed` spline has each control point of its loop once.
    pub fn new(basis: &'a Basis<f64>, closed: bool) -> Result<Self> {
        let order = basis.degree() + 1;
        let count = basis.count() - if closed { basis.degree() } else { 0 };
        // The equation of a seam takes in two spans.
        let system = BandedSystem::new(count, order + usize::from(closed), closed)?;
        Ok(Self { basis, system, ends: None, row: vec![0.0; order] })
    }

    /// Fixes the first and the last control point against all points and bending that follow.
    pub fn fix_ends(&mut self, ends: [Vector<D>; 2]) {
        self.system.add(0, &[1.0], ends[0]);
        self.ends = Some(ends);
    }

    pub fn add(&mut self, equation: &Equation<D>) {
        self.system.add(equation.first, &equation.values, equation.target);
    }

    /// Asks for `point` at `u`. The miss counts `scale` times.
    pub fn add_point(&mut self, u: f64, point: Vector<D>, scale: f64) {
        let first = self.basis.design_row(u, &mut self.row);
        self.add_row(first, point, scale);
    }

    /// Asks the non-empty `span` not to bend.
    pub fn add_bending(&mut self, span: usize, bending: &Bending) {
        // With `t` for the fraction of the domain and `s` for that of the span, `dt = share ds`
        // and `∫ |d²C/dt²|² dt = ∫ |d²C/ds²|² ds / share³`.
        let share = span_width(self.basis, span) / self.basis.domain().length();
        for &(fraction, weight) in &bending.rule {
            self.row.copy_from_slice(&self.basis.span_derivatives(span, fraction, 2));
            let scale = bending.scale / share * ComplexField::sqrt(weight / share);
            self.add_row(span - self.basis.degree(), Vector::zeros(), scale);
        }
    }

    fn add_row(&mut self, first: usize, mut target: Vector<D>, scale: f64) {
        if let Some([start, end]) = self.ends {
            if first == 0 {
                target -= start * core::mem::take(&mut self.row[0]);
            }
            if first + self.row.len() == self.basis.count() {
                target -= end * core::mem::take(&mut self.row[self.basis.degree()]);
            }
        }
        self.row.iter_mut().for_each(|value| *value *= scale);
        self.system.add(first, &self.row, target * scale);
    }

    /// The control points that satisfy the equations best.
    pub fn solve(mut self) -> Result<Vec<Vector<D>>> {
        if let Some([_, end]) = self.ends {
            self.system.add(self.basis.count() - 1, &[1.0], end);
        }
        self.system.solve()
    }
}

/// The penalty `(wavelength / 2π)⁴ ∫ |C″|²` over a domain of length 1, as a sum of squares.
///
/// Beside the mean squared miss, it scales a wave of length `λ` by `1 / (1 + (wavelength / λ)⁴)`.
pub(super) struct Bending {
    scale: f64,
    /// Nodes and weights on [0, 1], exact for the square of a second derivative.
    rule: Vec<(f64, f64)>,
}

impl Bending {
    /// The penalty for a degree of at least 2.
    pub fn new(degree: usize, wavelength: f64) -> Self {
        let radian = wavelength / TAU;
        Self { scale: radian * radian, rule: gauss_legendre(degree - 1) }
    }
}

fn span_width(basis: &Basis<f64>, span: usize) -> f64 {
    basis.knots()[span + 1] - basis.knots()[span]
}
