//! The same rule and tests on a polynomial cubic, for four pieces at once.
//!
//! With a piece in each lane, no sum or extreme runs across a vector, and four cost as much as one.

use fearless_simd::{Simd, SimdBase, SimdFloat, SimdMask, dispatch, f64x4};
use smallvec::SmallVec;

use super::{allowance, is_kinked, is_resolved, worst_error_squared};
use crate::curve::best_level;
use crate::numeric::bezier::Bezier;
use crate::numeric::quadrature::nodes;
use crate::numeric::storage::Cubic;
use crate::prelude::*;

/// A cubic's derivative, in powers of its parameter.
pub(super) type Powers<const D: usize> = [Vector<D>; 3];

#[inline(always)]
pub(super) fn powers<const D: usize>(cubic: &Bezier<D, Cubic<D>>) -> Powers<D> {
    let mut hodograph = [Vector::<D>::zeros(); 3];
    cubic.add_hodograph(&mut hodograph);
    let [a, b, c] = hodograph;
    [a, (b - a) * 2.0, (c - b) - (b - a)]
}

/// The length of one to four cubics, each within the `budget`.
#[inline(never)]
pub(super) fn cubics_length<const D: usize>(cubics: &[Powers<D>], budget: f64) -> f64 {
    dispatch!(best_level(), simd => by_fours(simd, cubics, budget))
}

/// Four cubics start with a lane each. Fewer, and pieces that fail, are cut into quarters.
#[inline(always)]
fn by_fours<S: Simd, const D: usize>(simd: S, cubics: &[Powers<D>], budget: f64) -> f64 {
    let (mut total, mut waiting) = (0.0, SmallVec::<[(usize, f64, f64); 16]>::new());
    let (mut cubic, mut start, mut width) = (0, 0.0, 1.0);
    let mut pieces = if let Ok(four) = cubics.try_into() {
        Pieces::whole(simd, four)
    } else {
        width = 0.25;
        (1..cubics.len()).for_each(|other| waiting.push((other, start, width)));
        Pieces::in_a_row(simd, &cubics[0], start, width)
    };
    loop {
        let Survey { squares, sharp, length, tail } = pieces.survey();
        let allowed = allowance(budget * width, 3);
        let mut sum = 0.0;
        for lane in 0..4 {
            let squares = [squares[0].as_slice()[lane], squares[1].as_slice()[lane]];
            let estimate = [length.as_slice()[lane], tail.as_slice()[lane]];
            let is_measured = if is_kinked(sharp >> lane & 1 == 1, squares) {
                worst_error_squared(&pieces.hodograph(lane)) <= allowed * allowed
            } else {
                is_resolved(estimate, Some(squares), allowed)
            };
            if is_measured {
                sum += estimate[0];
            } else if width == 1.0 {
                waiting.push((lane, 0.0, 0.25));
            } else {
                waiting.push((cubic, start + lane as f64 * width, width / 4.0));
            }
        }
        total += sum;
        let Some(next) = waiting.pop() else { return total };
        (cubic, start, width) = next;
        pieces = Pieces::in_a_row(simd, &cubics[cubic], start, width);
    }
}

/// For each axis, the derivative of four pieces in powers of `x`, which runs from -1 to 1.
struct Pieces<S: Simd, const D: usize>([[f64x4<S>; 3]; D]);

/// What the nodes show of each piece.
struct Survey<S: Simd> {
    /// The least and the greatest square of the speed.
    squares: [f64x4<S>; 2],
    /// A bit for each piece that turns by more than a right angle between two nodes.
    sharp: u64,
    length: f64x4<S>,
    /// The size of the last two Legendre coefficients.
    tail: f64x4<S>,
}

impl<S: Simd, const D: usize> Pieces<S, D> {
    #[inline(always)]
    fn whole(simd: S, [p, q, r, s]: &[Powers<D>; 4]) -> Self {
        let mut axes = [[f64x4::splat(simd, 0.0); 3]; D];
        for (axis, about) in axes.iter_mut().enumerate() {
            for (k, power) in about.iter_mut().enumerate() {
                *power = f64x4::load_array(simd, [p[k][axis], q[k][axis], r[k][axis], s[k][axis]]);
            }
            let [a, b, c] = *about;
            *about = [(c * 0.5 + b) * 0.5 + a, (b + c) * 0.5, c * 0.25];
        }
        Self(axes)
    }

    /// Four pieces of one `width` from `start` on.
    #[inline(always)]
    fn in_a_row(simd: S, powers: &Powers<D>, start: f64, width: f64) -> Self {
        let middles = f64x4::load_array(simd, [0.5, 1.5, 2.5, 3.5]) * width + start;
        let (mut axes, half) = ([[middles; 3]; D], width / 2.0);
        for (axis, about) in axes.iter_mut().enumerate() {
            let [a, b, c] =
                [powers[0][axis] * width, powers[1][axis] * width, powers[2][axis] * width];
            let slope = middles * c + b;
            *about = [
                middles * slope + a,
                (middles * c + slope) * half,
                f64x4::splat(simd, c * half * half),
            ];
        }
        Self(axes)
    }

    /// The derivative at `x` and at `-x`.
    #[inline(always)]
    fn at(&self, x: f64) -> [[f64x4<S>; D]; 2] {
        let mut sides = [[self.0[0][0]; D]; 2];
        for (axis, &[a, b, c]) in self.0.iter().enumerate() {
            let (even, odd) = (c.mul_add(x * x, a), b * x);
            (sides[0][axis], sides[1][axis]) = (even + odd, even - odd);
        }
        sides
    }

    #[inline(always)]
    fn survey(&self) -> Survey<S> {
        let ends = self.at(1.0);
        let (first, last) = (dot(ends[0], ends[0]), dot(ends[1], ends[1]));
        let (mut least, mut most) = (first.min(last), first.max(last));
        let zero = f64x4::splat(first.simd, 0.0);
        let (mut before, mut onward) = ([[zero; D]; 2], zero);
        let (mut length, mut even, mut odd) = (zero, zero, zero);
        for node in nodes() {
            let [low, high] = self.at(node.x);
            onward = onward.min(dot(low, before[0]).min(dot(high, before[1])));
            before = [low, high];
            let (low, high) = (dot(low, low), dot(high, high));
            (least, most) = (least.min(low.min(high)), most.max(low.max(high)));
            let (low, high) = (low.sqrt(), high.sqrt());
            length = (low + high).mul_add(node.weight, length);
            even = (low + high).mul_add(node.even, even);
            odd = (low - high).mul_add(node.odd, odd);
        }
        let sharp = onward.min(dot(before[0], before[1])).simd_lt(0.0).to_bitmask();
        Survey { squares: [least, most], sharp, length, tail: even.abs() + odd.abs() }
    }

    /// The derivative of one piece in Bernstein form.
    #[inline(always)]
    fn hodograph(&self, lane: usize) -> [Vector<D>; 3] {
        let power = |k: usize| Vector::<D>::from_fn(|axis, _| self.0[axis][k].as_slice()[lane]);
        let (a, b, c) = (power(0), power(1), power(2));
        [a - b + c, a - c, a + b + c]
    }
}

#[inline(always)]
fn dot<S: Simd, const D: usize>(a: [f64x4<S>; D], b: [f64x4<S>; D]) -> f64x4<S> {
    let mut sum = a[0] * b[0];
    for axis in 1..D {
        sum = a[axis].mul_add(b[axis], sum);
    }
    sum
}
