//! One polynomial or rational Bézier curve on [0, 1], in working precision.

use smallvec::SmallVec;

use super::bernstein::{self, Coefficients};
use super::control::Control;
use crate::bounds::Bounds;
use crate::prelude::*;

/// The homogeneous control points of a Bézier curve; on the stack up to degree 5.
pub(crate) type Controls<const D: usize> = SmallVec<[Control<f64, D>; 6]>;

/// The form in which spans are measured and intersected.
#[derive(Clone, Debug)]
pub(crate) struct Bezier<const D: usize> {
    pub controls: Controls<D>,
    /// If not, every weight is 1 to rounding, and nothing is divided by it.
    pub rational: bool,
}

impl<const D: usize> Bezier<D> {
    #[inline]
    pub fn degree(&self) -> usize {
        self.controls.len() - 1
    }

    #[inline(always)]
    fn cartesian(&self, control: Control<f64, D>) -> Vector<D> {
        if self.rational { control.point() } else { control.coords.into() }
    }

    /// The Cartesian control points, whose convex hull holds the curve.
    #[inline]
    pub fn points(&self) -> impl DoubleEndedIterator<Item = Vector<D>> + Clone + '_ {
        self.controls.iter().map(|&control| self.cartesian(control))
    }

    #[inline]
    pub fn start(&self) -> Vector<D> {
        self.cartesian(self.controls[0])
    }

    #[inline]
    pub fn end(&self) -> Vector<D> {
        self.cartesian(self.controls[self.degree()])
    }

    #[inline]
    pub fn bounds(&self) -> Bounds<f64, D> {
        Bounds::around(self.points().map(Point::from))
    }

    #[inline]
    pub fn eval(&self, t: f64) -> Vector<D> {
        self.cartesian(bernstein::eval(&self.controls, t))
    }

    /// The parts before and after `t`, each on [0, 1].
    #[inline]
    pub fn split(&self, t: f64) -> [Self; 2] {
        let [mut before, mut after] = [self.clone(), self.clone()];
        bernstein::split(&mut before.controls, &mut after.controls, t);
        [before, after]
    }

    /// The part from `from` to `to`, on [0, 1]; backwards if `to < from`.
    #[inline]
    pub fn part(&self, from: f64, to: f64) -> Self {
        let mut part = self.clone();
        bernstein::restrict(&mut part.controls, from, to);
        part
    }

    /// The numerator of one coordinate.
    pub fn coordinate(&self, axis: usize) -> Coefficients {
        self.controls.iter().map(|control| control.coords[axis]).collect()
    }

    /// The denominator.
    pub fn weights(&self) -> Coefficients {
        self.controls.iter().map(|control| control.weight).collect()
    }
}
