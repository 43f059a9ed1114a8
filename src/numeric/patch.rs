//! One polynomial or rational Bézier patch on [0, 1]², in working precision.

use smallvec::SmallVec;

use super::bezier::Bezier;
use super::control::{Control, Mix, Ratio};
use super::storage::scratch;
use crate::bounds::Bounds;
use crate::prelude::*;
use crate::real::power_of_two;

/// Evaluates `$body` with `$name` bound to `$orders`, as a constant if they are a bicubic's.
macro_rules! with_orders {
    ($orders:expr, $name:ident => $body:expr) => {
        match $orders {
            [4, 4] => {
                let $name = [4, 4];
                $body
            }
            $name => $body,
        }
    };
}
pub(crate) use with_orders;

/// How the lines of a net that run along one `side` lie in its row-major storage.
#[derive(Clone, Copy)]
pub(crate) struct Lines {
    pub count: usize,
    pub length: usize,
    /// The step from one line to the next, and from one point of a line to the next.
    pub pitch: usize,
    pub stride: usize,
}

impl Lines {
    #[inline(always)]
    pub fn new([rows, width]: [usize; 2], side: usize) -> Self {
        match side {
            0 => Self { count: width, length: rows, pitch: 1, stride: width },
            _ => Self { count: rows, length: width, pitch: width, stride: 1 },
        }
    }

    #[inline(always)]
    pub fn at(&self, line: usize, step: usize) -> usize {
        line * self.pitch + step * self.stride
    }

    /// Calls `visit` with the index of each point that has `reach` more after it on its line.
    #[inline(always)]
    pub fn each(&self, reach: usize, mut visit: impl FnMut(usize)) {
        for line in 0..self.count {
            for step in 0..self.length.saturating_sub(reach) {
                visit(self.at(line, step));
            }
        }
    }

    /// The largest second difference along the lines.
    #[inline(always)]
    pub fn bending(&self, value: impl Fn(usize) -> f64) -> f64 {
        let (mut largest, s) = (0.0, self.stride);
        self.each(2, |i| {
            largest = (value(i) - 2.0 * value(i + s) + value(i + 2 * s)).abs().max(largest)
        });
        largest
    }
}

/// A rectangle of parameters: the range of the first, and that of the second.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cell(pub [[f64; 2]; 2]);

impl Cell {
    pub const WHOLE: Self = Self([[0.0, 1.0]; 2]);

    #[inline]
    pub fn at(&self, fractions: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|side| self.0[side][0] + (self.0[side][1] - self.0[side][0]) * fractions[side])
    }

    #[inline]
    pub fn split(&self, side: usize, t: f64) -> [Self; 2] {
        let (mut parts, cut) = ([*self; 2], self.at([t; 2])[side]);
        (parts[0].0[side][1], parts[1].0[side][0]) = (cut, cut);
        parts
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Patch<const D: usize> {
    /// The degrees plus 1.
    pub orders: [usize; 2],
    /// Row after row, with weights of at most about 1.
    pub controls: SmallVec<[Control<f64, D>; 16]>,
    /// If not, every weight is 1 to rounding, and nothing is divided by it.
    pub rational: bool,
}

impl<const D: usize> Patch<D> {
    #[inline(always)]
    pub fn point(&self, index: usize) -> Vector<D> {
        let control = self.controls[index];
        Vector::from(control.coords) * if self.rational { 1.0 / control.weight } else { 1.0 }
    }

    /// The Cartesian control points, whose convex hull holds the patch.
    #[inline(always)]
    pub fn points(&self) -> impl Iterator<Item = Vector<D>> + Clone + '_ {
        (0..self.controls.len()).map(|index| self.point(index))
    }

    #[inline]
    pub fn bounds(&self) -> Bounds<f64, D> {
        Bounds::around(self.points().map(Point::from))
    }

    /// The indices of the control points at the corners, with their parameters.
    #[inline(always)]
    pub fn corners(&self) -> [(usize, [f64; 2]); 4] {
        let (last, width) = (self.controls.len() - 1, self.orders[1]);
        [
            (0, [0.0, 0.0]),
            (width - 1, [0.0, 1.0]),
            (last + 1 - width, [1.0, 0.0]),
            (last, [1.0, 1.0]),
        ]
    }

    /// The same weights with other numerators, which must be linear in the control points.
    #[inline]
    pub fn map<const E: usize>(&self, image: impl Fn(Vector<D>, f64) -> Vector<E>) -> Patch<E> {
        let image = |&Control { coords, weight }: &Control<f64, D>| Control {
            coords: image(coords.into(), weight).into(),
            weight,
        };
        Patch {
            orders: self.orders,
            controls: self.controls.iter().map(image).collect(),
            rational: self.rational,
        }
    }

    /// The border that runs along `side`, at the start (0) or the end (1) of the other.
    pub fn border(&self, side: usize, end: usize) -> Bezier<D> {
        let lines = Lines::new(self.orders, side);
        let steps =
            (0..lines.length).map(|step| self.controls[lines.at(end * (lines.count - 1), step)]);
        Bezier { controls: steps.collect(), rational: self.rational }
    }

    /// The curve that runs along `side` where the other parameter is `t`.
    pub fn section(&self, side: usize, t: f64) -> Bezier<D> {
        self.split(1 - side, t)[0].border(side, 1)
    }

    /// The parts before and after `t` of one parameter, each on [0, 1]².
    pub fn split(&self, side: usize, t: f64) -> [Self; 2] {
        let mut parts = [self.clone(), self.clone()];
        let [before, after] = parts.each_mut().map(|part| &mut part.controls[..]);
        with_orders!(self.orders, orders => match side {
            0 => cut(Lines::new(orders, 0), before, after, t),
            _ => cut(Lines::new(orders, 1), before, after, t),
        });
        parts.iter_mut().for_each(Self::rescale);
        parts
    }

    /// Where to cut one parameter so that the weights become more even; see [`Bezier::middle`].
    #[inline]
    pub fn middle(&self, side: usize) -> f64 {
        let lines = Lines::new(self.orders, side);
        if !self.rational || lines.length < 2 {
            return 0.5;
        }
        let mass = |step: usize| {
            (0..lines.count).map(|line| self.controls[lines.at(line, step)].weight).sum::<f64>()
        };
        let growth = mass(lines.length - 1) / mass(0);
        if (1.0 / 16.0..16.0).contains(&growth) {
            return 0.5;
        }
        (1.0 / (1.0 + growth.powf(1.0 / (lines.length - 1) as f64)))
            .clamp(1.0 / 1024.0, 1023.0 / 1024.0)
    }

    /// The largest ratio between two weights of one line along `side`.
    pub fn weight_spread(&self, side: usize) -> f64 {
        let lines = Lines::new(self.orders, side);
        let spread = |line: usize| {
            let weights = (0..lines.length).map(|step| self.controls[lines.at(line, step)].weight);
            weights.clone().fold(0.0, f64::max) / weights.fold(f64::INFINITY, f64::min)
        };
        (0..lines.count).map(spread).fold(1.0, f64::max)
    }

    /// Brings weights that have all become tiny back to about 1, before their powers underflow.
    #[inline]
    fn rescale(&mut self) {
        if self.rational && self.controls[0].weight < f64::EPSILON {
            let unit = power_of_two(self.controls.iter().fold(0.0, |max, c| c.weight.max(max)));
            self.controls.iter_mut().for_each(|control| *control = *control * (1.0 / unit));
        }
    }

    /// The point and its derivatives by s, t, ss, st and tt.
    pub fn jet(&self, at: [f64; 2]) -> [Vector<D>; 6] {
        let sums = with_orders!(self.orders, orders => homogeneous_jet(&self.controls, orders, at));
        let [mut p, mut s, mut t, mut ss, mut st, mut tt] =
            sums.map(|sum| Vector::from(sum.coords));
        if self.rational {
            let [w, w_s, w_t, w_ss, w_st, w_tt] = sums.map(|sum| sum.weight);
            let per_weight = 1.0 / w;
            p *= per_weight;
            (s, t) = ((s - p * w_s) * per_weight, (t - p * w_t) * per_weight);
            ss = (ss - s * (2.0 * w_s) - p * w_ss) * per_weight;
            st = (st - s * w_t - t * w_s - p * w_st) * per_weight;
            tt = (tt - t * (2.0 * w_t) - p * w_tt) * per_weight;
        }
        [p, s, t, ss, st, tt]
    }
}

/// De Casteljau's algorithm on every line: given the net in `after`, leaves the two sides of `t`.
#[inline(always)]
fn cut<C: Mix<f64>>(lines: Lines, before: &mut [C], after: &mut [C], t: f64) {
    let (size, ratio) = (lines.count * lines.length, Ratio { behind: t, ahead: 1.0 - t });
    let (before, after) = (&mut before[..size], &mut after[..size]);
    for line in 0..lines.count {
        for level in 1..lines.length {
            for step in 0..lines.length - level {
                let index = lines.at(line, step);
                after[index] = after[index].mix(after[index + lines.stride], ratio);
            }
            before[lines.at(line, level)] = after[lines.at(line, 0)];
        }
    }
}

#[inline(always)]
fn homogeneous_jet<const D: usize>(
    controls: &[Control<f64, D>],
    orders: [usize; 2],
    at: [f64; 2],
) -> [Control<f64, D>; 6] {
    scratch!(in_s = [[0.0; 3]; orders[0]]);
    scratch!(in_t = [[0.0; 3]; orders[1]]);
    bernstein_jets(at[0], in_s);
    bernstein_jets(at[1], in_t);
    let mut sums = [Control::filled(0.0); 6];
    for (i, shares) in in_s.iter().enumerate() {
        let mut row = [Control::filled(0.0); 3];
        for (&control, shares) in controls[i * orders[1]..][..orders[1]].iter().zip(&*in_t) {
            for order in 0..3 {
                row[order] = row[order] + control * shares[order];
            }
        }
        for (sum, [i, j]) in sums.iter_mut().zip([[0, 0], [1, 0], [0, 1], [2, 0], [1, 1], [0, 2]]) {
            *sum = *sum + row[j] * shares[i];
        }
    }
    sums
}

/// The Bernstein polynomials with two derivatives each, into zeros.
#[inline(always)]
fn bernstein_jets(t: f64, jets: &mut [[f64; 3]]) {
    jets[0][0] = 1.0;
    for level in 1..jets.len() {
        let mut left = [0.0; 3];
        for jet in &mut jets[..level + 1] {
            let mixed = |order: usize| jet[order] * (1.0 - t) + left[order] * t;
            let next =
                [mixed(0), mixed(1) + (left[0] - jet[0]), mixed(2) + 2.0 * (left[1] - jet[1])];
            left = core::mem::replace(jet, next);
        }
    }
}
