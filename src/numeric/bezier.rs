//! One polynomial or rational Bézier curve on [0, 1], in working precision.

use smallvec::SmallVec;

use super::bernstein::{self, Coefficients, binomials};
use super::blossom::quotient_rule;
use super::control::Control;
use super::roots::each_root;
use super::storage::{Controls, Cubic, Storage, scratch};
use crate::bounds::Bounds;
use crate::prelude::*;
use crate::real::power_of_two;

/// The coefficients of a polynomial with vector values.
pub(crate) type Vectors<const D: usize> = SmallVec<[Vector<D>; 6]>;

/// The form in which spans are measured and intersected.
#[derive(Clone, Debug)]
pub(crate) struct Bezier<const D: usize, S = Controls<D>> {
    pub controls: S,
    /// If not, every weight is 1 to rounding, and nothing is divided by it.
    pub rational: bool,
}

impl<const D: usize> Bezier<D> {
    /// The same curve in its quicker form, if it is a polynomial cubic.
    #[inline(always)]
    pub fn as_cubic(&self) -> Option<Bezier<D, Cubic<D>>> {
        let controls = self.controls[..].try_into().ok().filter(|_| !self.rational)?;
        Some(Bezier { controls: Cubic(controls), rational: false })
    }

    /// As [`jet`](Self::jet), with the loops unrolled for quadratics and cubics.
    #[inline(always)]
    pub fn quick_jet<const N: usize>(&self, t: f64) -> [Vector<D>; N] {
        match self.controls[..] {
            ref controls @ [_, _, _] => jet(controls, self.rational, t),
            ref controls @ [_, _, _, _] => jet(controls, self.rational, t),
            _ => self.jet(t),
        }
    }
}

impl<const D: usize, S: Storage<D>> Bezier<D, S> {
    /// The same curve in the form that holds any.
    #[inline(always)]
    pub fn to_general(&self) -> Bezier<D> {
        let mut controls = Controls::filled(self.controls.len(), self.controls[0]);
        controls.copy_from_slice(&self.controls);
        Bezier { controls, rational: self.rational }
    }

    #[inline(always)]
    pub fn is_rational(&self) -> bool {
        S::WEIGHTED && self.rational
    }

    #[inline]
    pub fn degree(&self) -> usize {
        self.controls.len() - 1
    }

    #[inline(always)]
    fn cartesian(&self, control: Control<f64, D>) -> Vector<D> {
        if self.is_rational() { control.point() } else { control.coords.into() }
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
    #[inline(always)]
    pub fn split(&self, t: f64) -> [Self; 2] {
        let (mut before, mut after) = (self.clone(), self.clone());
        bernstein::split(&mut before.controls, &mut after.controls, t);
        before.rescale();
        after.rescale();
        [before, after]
    }

    /// The part from `from` to `to`, on [0, 1]; backwards if `to < from`.
    #[inline]
    pub fn part(&self, from: f64, to: f64) -> Self {
        let mut part = self.clone();
        bernstein::restrict(&mut part.controls, from, to);
        part.rescale();
        part
    }

    /// Brings weights that have all become tiny back to about 1, before their powers underflow.
    #[inline]
    fn rescale(&mut self) {
        if self.is_rational() && self.controls[0].weight < f64::EPSILON {
            let unit = power_of_two(self.weights().into_iter().fold(0.0, f64::max));
            self.controls.iter_mut().for_each(|control| *control = *control * (1.0 / unit));
        }
    }

    /// The length of the control polygon, which is at least that of the curve.
    #[inline]
    pub fn polygon_length(&self) -> f64 {
        let leg = |pair: &[Control<f64, D>]| self.cartesian(pair[1]) - self.cartesian(pair[0]);
        self.controls.windows(2).map(|pair| leg(pair).norm()).sum()
    }

    /// The numerator of `direction · C - level`, which has the same sign.
    #[inline]
    pub fn height(&self, direction: &Vector<D>, level: f64) -> Coefficients {
        self.controls
            .iter()
            .map(|c| direction.dot(&Vector::from(c.coords)) - level * c.weight)
            .collect()
    }

    /// The denominator.
    pub fn weights(&self) -> Coefficients {
        self.controls.iter().map(|control| control.weight).collect()
    }

    /// The denominator at `t`.
    #[inline]
    pub fn weight_at(&self, t: f64) -> f64 {
        if self.is_rational() { bernstein::eval(&self.controls, t).weight } else { 1.0 }
    }

    /// The largest weight over the smallest.
    pub fn weight_spread(&self) -> f64 {
        let weights = self.controls.iter().map(|control| control.weight);
        weights.clone().fold(0.0, f64::max) / weights.fold(f64::INFINITY, f64::min)
    }

    /// The factor by which the weights grow from each point to the next, on average. A change of
    /// parameter could take it out of them without changing the shape.
    pub fn weight_drift(&self) -> f64 {
        let growth = self.controls[self.degree()].weight / self.controls[0].weight;
        match self.degree() {
            0 | 1 => growth,
            2 => growth.sqrt(),
            degree => growth.powf(1.0 / degree as f64),
        }
    }

    /// The parameter that would be ½ without that drift. It stays far enough from the ends that
    /// both parts keep their digits.
    #[inline]
    pub fn middle(&self) -> f64 {
        if self.is_rational() {
            (1.0 / (1.0 + self.weight_drift())).clamp(1.0 / 1024.0, 1023.0 / 1024.0)
        } else {
            0.5
        }
    }

    /// Whether the curve may move further than `distance` between two neighbouring values of `t`.
    /// Uneven weights can squeeze a whole leg in between 1 and the number before it.
    #[inline]
    pub fn outruns(&self, distance: f64) -> bool {
        self.is_rational() && {
            // The speed is at most the size times twice the degree times the spread of the weights.
            let share = 2.0 * self.degree() as f64 * self.weight_spread() * f64::EPSILON;
            share > distance / 4.0 && self.bounds().size().amax() * share.min(1.0) > distance
        }
    }

    /// The point at `t` and its first `N - 1` derivatives.
    #[inline(always)]
    pub fn jet<const N: usize>(&self, t: f64) -> [Vector<D>; N] {
        jet(&self.controls, self.is_rational(), t)
    }

    /// The derivative times the squared denominator, in Bernstein form. It has the tangent's
    /// direction, so the cone of these vectors holds every tangent.
    #[inline]
    pub fn hodograph(&self) -> Vectors<D> {
        let mut hodograph = Vectors::from_elem(Vector::zeros(), self.hodograph_len());
        self.add_hodograph(&mut hodograph);
        hodograph
    }

    /// The number of coefficients of the [`hodograph`](Self::hodograph).
    #[inline(always)]
    pub fn hodograph_len(&self) -> usize {
        let degree = self.degree().max(1);
        if self.is_rational() { 2 * degree - 1 } else { degree }
    }

    /// As [`hodograph`](Self::hodograph), into zeros of the right length.
    #[inline(always)]
    pub fn add_hodograph(&self, hodograph: &mut [Vector<D>]) {
        let (degree, controls) = (self.degree(), &self.controls[..]);
        if !self.is_rational() || degree == 0 {
            for i in 0..degree {
                hodograph[i] = ((controls[i + 1] - controls[i]) * degree as f64).coords.into();
            }
            return;
        }
        // A′w - Aw′ is a positive combination of the wᵢ wⱼ (Pⱼ - Pᵢ) with i < j.
        let (of_curve, of_result) = (binomials(degree), binomials(2 * degree - 2));
        for (j, later) in controls.iter().enumerate() {
            for (i, earlier) in controls[..j].iter().enumerate() {
                let leg = Vector::from((*later * earlier.weight - *earlier * later.weight).coords);
                hodograph[i + j - 1] +=
                    leg * ((j - i) as f64 * of_curve[i] * of_curve[j] / of_result[i + j - 1]);
            }
        }
    }

    /// The parameter of a point nearest to `target`, and its squared distance.
    pub fn nearest(&self, target: &Vector<D>) -> (f64, f64) {
        self.nearest_among(target, &|t| t)
    }

    /// As [`nearest`](Self::nearest), among the parameters to which `round` takes the local minima.
    pub fn nearest_among(&self, target: &Vector<D>, round: &dyn Fn(f64) -> f64) -> (f64, f64) {
        scratch!(offsets = [Vector::<D>::zeros(); self.controls.len()]);
        for (offset, control) in offsets.iter_mut().zip(self.controls.iter()) {
            *offset = Vector::from(control.coords) - target * control.weight;
        }
        scratch!(hodograph = [Vector::<D>::zeros(); self.hodograph_len()]);
        self.add_hodograph(hodograph);
        scratch!(slope = [0.0; offsets.len() + hodograph.len() - 1]);
        bernstein::add_product(offsets, hodograph, |a, b| a.dot(&b), slope);
        let mut best = (0.0, (self.start() - target).norm_squared());
        let end = (1.0, (self.end() - target).norm_squared());
        best = if end.1 < best.1 { end } else { best };
        each_root(slope, &mut |t| {
            let t = round(t);
            let distance = (self.eval(t) - target).norm_squared();
            if distance < best.1 {
                best = (t, distance);
            }
        });
        best
    }
}

/// One coordinate of each vector.
#[inline]
pub(crate) fn component<const D: usize>(vectors: &[Vector<D>], axis: usize) -> Coefficients {
    vectors.iter().map(|vector| vector[axis]).collect()
}

/// The vector to `point` from the nearest point of the segment from the origin to `chord`.
#[inline]
pub(crate) fn off_segment<const D: usize>(point: &Vector<D>, chord: &Vector<D>) -> Vector<D> {
    let along = point.dot(chord) / chord.norm_squared().max(f64::MIN_POSITIVE);
    point - chord * along.clamp(0.0, 1.0)
}

/// The square of its length.
#[inline]
pub(crate) fn segment_distance_squared<const D: usize>(
    point: &Vector<D>,
    chord: &Vector<D>,
) -> f64 {
    off_segment(point, chord).norm_squared()
}

/// The point at `t` of the curve with these controls, and its first `N - 1` derivatives.
#[inline(always)]
fn jet<const D: usize, const N: usize>(
    controls: &[Control<f64, D>],
    rational: bool,
    t: f64,
) -> [Vector<D>; N] {
    let degree = controls.len() - 1;
    let mut jet = [Control::<f64, D>::filled(0.0); N];
    // Level degree - k of de Casteljau's triangle has the k-th derivative as its k-th difference.
    let count = N.min(degree + 1);
    for (i, point) in jet[..count].iter_mut().enumerate() {
        *point = bernstein::eval(&controls[i..i + degree + 2 - count], t);
    }
    let mut level = jet;
    for order in (0..count).rev() {
        let mut differences = level;
        for k in 0..order {
            for j in 0..order - k {
                differences[j] = (differences[j + 1] - differences[j]) * (degree - k) as f64;
            }
        }
        jet[order] = differences[0];
        for j in 0..order {
            level[j] = level[j] * (1.0 - t) + level[j + 1] * t;
        }
    }
    if rational {
        quotient_rule::<f64, f64, D, true>(degree, &mut jet);
    }
    let mut vectors = [Vector::zeros(); N];
    for (vector, control) in vectors.iter_mut().zip(&jet) {
        *vector = control.coords.into();
    }
    vectors
}
