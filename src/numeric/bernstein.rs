//! Polynomials on [0, 1] in Bernstein form.

use alloc::borrow::Cow;
use core::ops::{Add, Mul, Sub};

use smallvec::SmallVec;

use super::control::{Mix, Ratio};
use crate::prelude::*;

/// The rows of binomials that are tabulated, which cover every degree that is promised to be quick.
const ROWS: usize = 40;

/// Pascal's triangle, row after row.
const PASCAL: &[f64] = &{
    let mut triangle = [1.0; ROWS * (ROWS + 1) / 2];
    let mut n = 2;
    while n < ROWS {
        let (row, mut k) = (n * (n + 1) / 2, 1);
        while k < n {
            triangle[row + k] = triangle[row - n + k - 1] + triangle[row - n + k];
            k += 1;
        }
        n += 1;
    }
    triangle
};

/// The coefficients `n choose 0` to `n choose n`.
#[inline(always)]
pub(crate) fn binomials(n: usize) -> Cow<'static, [f64]> {
    if n < ROWS {
        Cow::Borrowed(&PASCAL[n * (n + 1) / 2..][..n + 1])
    } else {
        Cow::Owned(long_row(n))
    }
}

#[cold]
fn long_row(n: usize) -> Vec<f64> {
    let mut row = vec![1.0; n + 1];
    for k in 1..=n / 2 {
        row[k] = row[k - 1] * (n + 1 - k) as f64 / k as f64;
        row[n - k] = row[k];
    }
    row
}

/// The coefficients of a scalar polynomial.
pub(crate) type Coefficients = SmallVec<[f64; 14]>;

/// The value at `t`, by Horner's scheme in `t` and `1 - t`. On [0, 1] every factor is positive, so
/// it is as stable as de Casteljau's algorithm, in linear time.
#[inline(always)]
pub(crate) fn eval<C>(coefficients: &[C], t: f64) -> C
where
    C: Copy + Add<Output = C> + Mul<f64, Output = C>,
{
    let (mut sum, mut power) = (coefficients[0], 1.0);
    for (&coefficient, binomial) in
        coefficients[1..].iter().zip(&binomials(coefficients.len() - 1)[1..])
    {
        power *= t;
        sum = sum * (1.0 - t) + coefficient * (power * binomial);
    }
    sum
}

/// De Casteljau's algorithm: given the polynomial in `after`, leaves the two sides of `t`.
#[inline(always)]
pub(crate) fn split<C: Mix<f64>>(before: &mut [C], after: &mut [C], t: f64) {
    let (order, ratio) = (after.len(), Ratio { behind: t, ahead: 1.0 - t });
    for (level, first) in before[..order].iter_mut().enumerate() {
        *first = after[0];
        for j in 0..order - 1 - level {
            after[j] = after[j].mix(after[j + 1], ratio);
        }
    }
}

/// Keeps the part from `from` to `to`, both in [0, 1]; backwards if `to < from`.
#[inline(always)]
pub(crate) fn restrict<C: Mix<f64>>(coefficients: &mut [C], from: f64, to: f64) {
    let (order, low, high) = (coefficients.len(), from.min(to), from.max(to));
    if high < 1.0 {
        let ratio = Ratio { behind: high, ahead: 1.0 - high };
        for level in 1..order {
            for j in (level..order).rev() {
                coefficients[j] = coefficients[j - 1].mix(coefficients[j], ratio);
            }
        }
    }
    if low > 0.0 {
        let ratio = Ratio::new(0.0, low, high);
        for level in 1..order {
            for j in 0..order - level {
                coefficients[j] = coefficients[j].mix(coefficients[j + 1], ratio);
            }
        }
    }
    if to < from {
        coefficients.reverse();
    }
}

/// The product of two polynomials, whose coefficients `multiply` combines.
#[inline]
pub(crate) fn product<A: Copy, B: Copy, C>(
    a: &[A],
    b: &[B],
    multiply: impl Fn(A, B) -> C,
) -> SmallVec<[C; 14]>
where
    C: Copy + Add<Output = C> + Mul<f64, Output = C>,
{
    let mut product = SmallVec::from_elem(multiply(a[0], b[0]) * 0.0, a.len() + b.len() - 1);
    add_product(a, b, multiply, &mut product);
    product
}

/// As [`product`], into zeros of the right length.
#[inline(always)]
pub(crate) fn add_product<A: Copy, B: Copy, C>(
    a: &[A],
    b: &[B],
    multiply: impl Fn(A, B) -> C,
    product: &mut [C],
) where
    C: Copy + Add<Output = C> + Mul<f64, Output = C>,
{
    let (of_a, of_b) = (binomials(a.len() - 1), binomials(b.len() - 1));
    for i in 0..a.len() {
        for j in 0..b.len() {
            product[i + j] = product[i + j] + multiply(a[i], b[j]) * (of_a[i] * of_b[j]);
        }
    }
    for (coefficient, binomial) in product.iter_mut().zip(&*binomials(a.len() + b.len() - 2)) {
        *coefficient = *coefficient * (1.0 / binomial);
    }
}

/// The derivative; of a constant, the constant zero.
#[inline]
pub(crate) fn derivative<C, Out: FromIterator<C>>(coefficients: &[C]) -> Out
where
    C: Copy + Sub<Output = C> + Mul<f64, Output = C>,
{
    let degree = coefficients.len() - 1;
    (0..degree.max(1))
        .map(|i| (coefficients[degree.min(i + 1)] - coefficients[i]) * degree as f64)
        .collect()
}
