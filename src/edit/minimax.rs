//! The Bézier curve of a lower degree whose largest distance from a given one is least.
//!
//! Lawson's algorithm solves weighted least-squares problems at fixed sites, and after each
//! multiplies a site's weight by its miss. The weighted mean miss then rises to the least largest
//! one, and the largest miss falls to it. A rational curve's equations are multiplied by its
//! denominator to make them linear, and divided by that of the round before.
//!
//! The ends stay, so that neighbouring spans still meet. That at most doubles the distance: taking
//! the chord of the difference away from the best free curve gives one with the right ends.

use core::f64::consts::PI;

use crate::numeric::banded::BandedSystem;
use crate::numeric::bernstein::binomials;
use crate::numeric::bezier::Bezier;
use crate::numeric::control::Control;
use crate::prelude::*;

/// The largest miss is within about `1 / ROUNDS` of the least after this many.
const ROUNDS: usize = 60;

/// With this many Chebyshev sites for each degree, a miss between them is at most 2% larger.
const SITES_PER_DEGREE: usize = 8;

/// The share of the goal at which the misses at the sites leave room for those between them.
const AIM: f64 = 0.95;

struct Site<const D: usize> {
    t: f64,
    point: Vector<D>,
    /// Its weight in the sum of squares. All add up to 1.
    share: f64,
}

/// A curve of `degree` near `source`, unless none comes within `goal`. It has the weights of
/// `source` at its ends, but for the last if `free_end`.
pub(super) fn nearest_of_degree<const D: usize>(
    source: &Bezier<D>,
    degree: usize,
    free_end: bool,
    goal: f64,
) -> Option<Bezier<D>> {
    let count = SITES_PER_DEGREE * source.degree() + 1;
    let site = |i: usize| {
        let t = (1.0 - (PI * i as f64 / (count - 1) as f64).cos()) / 2.0;
        Site { t, point: source.eval(t), share: 1.0 / count as f64 }
    };
    let mut sites: Vec<Site<D>> = (0..count).map(site).collect();
    let [first, last] = [0, source.degree()].map(|i| source.controls[i]);
    let along = |i: usize| first + (last - first) * (i as f64 / degree.max(1) as f64);
    let mut curve: Bezier<D> =
        Bezier { controls: (0..=degree).map(along).collect(), rational: true };
    curve.controls[degree] = last;
    let mut weighted = source.rational && degree > 0;
    let mut best = (f64::INFINITY, None);
    for round in 0..ROUNDS {
        match improved(&curve, &sites, weighted, free_end) {
            Some(next) => curve = next,
            None if core::mem::take(&mut weighted) => continue,
            None => break,
        }
        let (mut largest, mut sum, mut squares) = (0.0_f64, 0.0, 0.0);
        for site in &mut sites {
            let miss = (curve.eval(site.t) - site.point).norm();
            site.share *= miss;
            (largest, sum) = (largest.max(miss), sum + site.share);
            squares += site.share * miss;
        }
        if largest < best.0 {
            best = (largest, Some(curve.clone()));
        }
        // No curve has a largest miss below the least mean one, which a rational fit only nears.
        let slack = if weighted && round < ROUNDS / 4 { 16.0 } else { 1.0 };
        if largest <= AIM * goal || squares > slack * goal * goal {
            break;
        }
        sites.iter_mut().for_each(|site| site.share /= sum);
    }
    best.1.filter(|_| best.0 <= goal)
}

/// One step of least squares from `curve`, which changes its weights too if `weighted`. There is
/// none if the system is singular or a weight would not be positive.
fn improved<const D: usize>(
    curve: &Bezier<D>,
    sites: &[Site<D>],
    weighted: bool,
    free_end: bool,
) -> Option<Bezier<D>> {
    let degree = curve.degree();
    // Each unknown is a control point's index, and the direction in which it may move.
    let mut unknowns: Vec<(usize, Control<f64, D>)> = Vec::new();
    for index in usize::from(degree > 0)..degree.max(1) {
        let unit = |axis: usize| Control {
            coords: core::array::from_fn(|k| f64::from(k == axis)),
            weight: f64::from(axis == D),
        };
        unknowns.extend((0..D + usize::from(weighted)).map(|axis| (index, unit(axis))));
    }
    if weighted && free_end {
        unknowns.push((degree, curve.controls[degree]));
    }
    if unknowns.is_empty() {
        return None;
    }
    let mut system = BandedSystem::<1>::new(unknowns.len(), unknowns.len(), false).ok()?;
    let (mut row, factors) = (vec![0.0; unknowns.len()], binomials(degree));
    for Site { t, point, share } in sites {
        let (scale, miss) = (share.sqrt(), point - curve.eval(*t));
        let per_weight = scale / curve.weight_at(*t);
        let basis = |i: usize| factors[i] * t.powi(i as i32) * (1.0 - t).powi((degree - i) as i32);
        for axis in 0..D {
            for (entry, (index, way)) in row.iter_mut().zip(&unknowns) {
                *entry = basis(*index) * per_weight * (way.coords[axis] - way.weight * point[axis]);
            }
            system.add(0, &row, Vector::<1>::new(miss[axis] * scale));
        }
    }
    let mut next = curve.clone();
    for ((index, way), step) in unknowns.into_iter().zip(system.solve().ok()?) {
        next.controls[index] = next.controls[index] + way * step.x;
    }
    next.controls.iter().all(|control| control.weight > 0.0).then_some(next)
}
