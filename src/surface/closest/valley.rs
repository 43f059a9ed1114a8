//! The floor of a valley of the distance, which may run askew to the parameters.
//!
//! Coefficients bound a polynomial only to the square of a cell's size, so a level valley would take
//! millions of cells. But if `f(s, t)` has `f_tt ≥ m > 0`, then for any path `τ(s)` in the cell
//! `f(s, t) ≥ f(s, τ) - f_t(s, τ)² / 2m`. With a cubic path along the floor, the last term shrinks
//! as the eighth power of the size, and what is left is the closest point of a curve.

use core::ops::{Add, Mul};

use crate::numeric::bernstein::{binomials, eval, restrict};
use crate::numeric::bezier::Bezier;
use crate::numeric::control::Mix;
use crate::numeric::patch::{Lines, Patch};
use crate::numeric::roots::roots;
use crate::prelude::*;

/// Beyond this order, the binomials of a path's degree come near to overflow.
const MAX_ORDER: usize = 64;

/// A curve on a cell that is a graph over one parameter.
pub(super) struct Path {
    /// That parameter, its range, and the coefficients of the other over it.
    side: usize,
    range: [f64; 2],
    course: [f64; 4],
    /// How far the polynomial may fall below its value on the path, straight across from it.
    pub dip: f64,
}

impl Path {
    /// The cell's parameters at a fraction of the path.
    pub fn at(&self, fraction: f64) -> [f64; 2] {
        let s = self.range[0] + (self.range[1] - self.range[0]) * fraction;
        let t = eval(&self.course, fraction);
        if self.side == 0 { [s, t] } else { [t, s] }.map(|x| x.clamp(0.0, 1.0))
    }

    pub fn on<const D: usize>(&self, patch: &Patch<D>) -> Bezier<D> {
        let controls = self.compose(rows(&patch.controls, Lines::new(patch.orders, self.side)));
        Bezier { controls: controls.into_iter().collect(), rational: patch.rational }
    }

    /// A polynomial along the path: de Casteljau's algorithm across its rows, with the course for
    /// the parameter.
    fn compose<C>(&self, mut rows: Vec<Vec<C>>) -> Vec<C>
    where
        C: Mix<f64> + Add<Output = C> + Mul<f64, Output = C>,
    {
        rows.iter_mut().for_each(|row| restrict(row, self.range[0], self.range[1]));
        let of_course = binomials(3);
        while rows.len() > 1 {
            let degree = rows[0].len() - 1;
            let (of_row, of_result) = (binomials(degree), binomials(degree + 3));
            let mix = |pair: &[Vec<C>]| {
                let mut mixed = vec![pair[0][0] * 0.0; degree + 4];
                for (i, (&a, &b)) in pair[0].iter().zip(&pair[1]).enumerate() {
                    for (k, &t) in self.course.iter().enumerate() {
                        let share = of_row[i] * of_course[k] / of_result[i + k];
                        mixed[i + k] = mixed[i + k] + (a * (1.0 - t) + b * t) * share;
                    }
                }
                mixed
            };
            rows = rows.windows(2).map(mix).collect();
        }
        rows.pop().unwrap_or_default()
    }
}

/// Paths such that a polynomial is nowhere below the least of its values on them, less their dips.
/// There are none unless it is convex along one side, by more than the `noise` of its coefficients.
pub(super) fn floor(net: &[f64], size: [usize; 2], noise: f64) -> Option<Vec<Path>> {
    let convexities = [0, 1].map(|side| {
        let (lines, mut least) = (Lines::new(size, side), f64::INFINITY);
        let step = lines.stride;
        lines.each(2, |i| least = least.min(net[i] - 2.0 * net[i + step] + net[i + 2 * step]));
        let degree = (lines.length - 1) as f64;
        if lines.length < 3 { 0.0 } else { (least - 4.0 * noise) * degree * (degree - 1.0) }
    });
    let across = usize::from(convexities[1] > convexities[0]);
    let (side, convexity) = (1 - across, convexities[across]);
    if convexity <= 0.0 || size[0].max(size[1]) >= 2 * MAX_ORDER {
        return None;
    }
    let degree = (size[across] - 1) as f64;
    let slopes: Vec<Vec<f64>> = rows(net, Lines::new(size, side))
        .windows(2)
        .map(|pair| pair[0].iter().zip(&pair[1]).map(|(a, b)| (b - a) * degree).collect())
        .collect();
    let (first, last) = (slopes.first()?, slopes.last()?);
    let lowest = |s: f64| {
        let section: Vec<f64> = slopes.iter().map(|row| eval(row, s)).collect();
        roots(&section).first().copied().unwrap_or(f64::from(section[0] < 0.0))
    };

    // Where the floor is outside the cell, a border is lowest.
    let border = |t| Path { side, range: [0.0, 1.0], course: [t; 4], dip: 0.0 };
    let mut paths = vec![border(0.0), border(1.0)];
    let mut cuts = [&[0.0, 1.0], &roots(first)[..], &roots(last)[..]].concat();
    cuts.sort_unstable_by(f64::total_cmp);
    for cut in cuts.windows(2) {
        let at = |fraction: f64| cut[0] + (cut[1] - cut[0]) * fraction;
        if cut[0] < cut[1] && eval(first, at(0.5)) < 0.0 && eval(last, at(0.5)) > 0.0 {
            let [a, b, c, d] = [0.0, 1.0 / 3.0, 2.0 / 3.0, 1.0].map(|share| lowest(at(share)));
            let inner = |a: f64, b: f64, c: f64, d: f64| {
                ((18.0 * b - 5.0 * a - 9.0 * c + 2.0 * d) / 6.0).clamp(0.0, 1.0)
            };
            let course = [a, inner(a, b, c, d), inner(d, c, b, a), d];
            let path = Path { side, range: [cut[0], cut[1]], course, dip: 0.0 };
            let steepest = path.compose(slopes.clone()).iter().fold(0.0, |max, x| x.abs().max(max));
            paths.push(Path { dip: steepest * steepest / (2.0 * convexity), ..path });
        }
    }
    Some(paths)
}

fn rows<C: Copy>(net: &[C], lines: Lines) -> Vec<Vec<C>> {
    let row = |line| (0..lines.length).map(|step| net[lines.at(line, step)]).collect();
    (0..lines.count).map(row).collect()
}
