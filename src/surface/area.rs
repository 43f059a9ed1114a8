//! The area, by adaptive Gauss quadrature of `|du ∧ dv|`.
//!
//! Each cell's error is estimated in each direction from the Legendre coefficients that its samples
//! resolve. The cell with the largest is halved in its worse direction.

use alloc::collections::BinaryHeap;

use fearless_simd::{Simd, SimdBase, SimdFloat, dispatch, f64x8};

use super::Surface;
use crate::bounds::Bounds;
use crate::curve::best_level;
use crate::numeric::bernstein::{Coefficients, derivative};
use crate::numeric::control::Control;
use crate::numeric::patch::Patch;
use crate::numeric::quadrature::{Samples, integrate, sample};
use crate::numeric::ranked::Ranked;
use crate::numeric::work::Work;
use crate::prelude::*;

/// Weights that vary by more than this along a line can hide area between the samples.
const EVEN_WEIGHTS: f64 = 8.0;

/// What rounding leaves in a Legendre coefficient, beside the product of a cell's sides.
const NOISE: f64 = 256.0 * f64::EPSILON;

/// # Area
impl<T: Real, const D: usize> Surface<T, D> {
    /// The area, within `tolerance` times the diagonal of the surface's box. That bound is a
    /// cautious estimate, not a proof. Where the surface folds over itself, each layer counts.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for the tolerance, [`Error::Overflow`], or
    /// [`Error::LimitExceeded`] if the tolerance is too fine for a long fold.
    pub fn area(&self, tolerance: T) -> Result<T> {
        let frame = self.local_frame();
        let tolerance = frame.local_distance(self.tolerance(tolerance)?);
        let samples = self.span_pairs().flat_map(|spans| {
            [[0.0, 0.0], [0.3, 0.7], [0.7, 0.4], [1.0, 1.0]].map(|at| self.places_in(spans, at))
        });
        let inside = Bounds::around(samples.map(|at| Point::from(frame.local(&self.point_in(at)))));
        let allowed = tolerance * inside.size().norm().max(tolerance.min(1.0));
        let share = allowed / self.span_pairs().count() as f64;
        let (mut area, mut work) = (0.0, Work::new("work to measure the area"));
        for spans in self.span_pairs() {
            area += patch_area(self.patch(spans, &frame), share, &mut work)?;
        }
        Some(T::of(area * frame.unit * frame.unit))
            .filter(T::is_finite)
            .ok_or(Error::Overflow { what: "area" })
    }
}

struct Measured<const D: usize> {
    patch: Patch<D>,
    area: f64,
    /// The direction in which the error is larger.
    side: usize,
}

fn patch_area<const D: usize>(patch: Patch<D>, allowed: f64, work: &mut Work) -> Result<f64> {
    let mut heap = BinaryHeap::from([measure(patch)]);
    loop {
        if heap.iter().map(|cell| cell.0).sum::<f64>() <= allowed {
            return Ok(heap.iter().map(|cell| cell.1.area).sum());
        }
        // A running sum would keep the rounding of the first, large errors.
        for _ in 0..heap.len().div_ceil(4) {
            let Some(Ranked(_, Measured { patch, side, .. })) = heap.pop() else { break };
            (0..8).try_for_each(|_| work.spend_on(&patch))?;
            heap.extend(patch.split(side, patch.middle(side)).map(measure));
        }
    }
}

/// A patch with its area, ranked by the error of that.
fn measure<const D: usize>(patch: Patch<D>) -> Ranked<Measured<D>> {
    // Measured from a corner, a small cell keeps its digits.
    let corner = patch.point(0);
    let patch = patch.map(|coords, weight| coords - corner * weight);
    let size = patch.bounds().size().norm_squared();
    let spreads = [0, 1].map(|side| if patch.rational { patch.weight_spread(side) } else { 1.0 });
    if spreads[0].max(spreads[1]) > EVEN_WEIGHTS {
        // No line meets the patch more than 2 p q times, which bounds its area by its box.
        let most = (2 * patch.controls.len()) as f64 * size;
        return Ranked(
            most,
            Measured { patch, area: 0.0, side: usize::from(spreads[1] > spreads[0]) },
        );
    }
    let (area, tails) = dispatch!(best_level(), simd => quadrature(simd, &patch));
    let error = (tails[0] + tails[1] - NOISE * size * patch.controls.len() as f64).max(0.0);
    Ranked(error, Measured { patch, area, side: usize::from(tails[1] > tails[0]) })
}

/// The area, and the size of the last Legendre coefficients in each direction.
#[inline(always)]
fn quadrature<S: Simd, const D: usize>(simd: S, patch: &Patch<D>) -> (f64, [f64; 2]) {
    let [rows, width] = patch.orders;
    let component = |control: &Control<f64, D>, axis: usize| {
        control.coords.get(axis).copied().unwrap_or(control.weight)
    };
    // For each component and column: its values and its derivatives at the nodes in u.
    let mut columns: Vec<[Samples<S>; 2]> = Vec::with_capacity((D + 1) * width);
    for index in 0..(D + 1) * width {
        let column =
            (0..rows).map(|i| component(&patch.controls[i * width + index % width], index / width));
        let column: Coefficients = column.collect();
        let slopes: Coefficients = derivative(&column);
        columns.push([sample(simd, column.iter().copied()), sample(simd, slopes.iter().copied())]);
    }
    let zero = f64x8::splat(simd, 0.0);
    let (mut integrals, mut tails) = ([zero; 2], [zero; 2]);
    for (half, lane) in (0..16).map(|node| (node / 8, node % 8)) {
        // The homogeneous point and its two derivatives, at the nodes in v.
        let (mut coords, mut weight) = ([[[zero; 2]; 3]; D], [[zero; 2]; 3]);
        for (axis, columns) in columns.chunks_exact(width).enumerate() {
            let row: Coefficients =
                columns.iter().map(|column| column[0][half].as_slice()[lane]).collect();
            let slopes: Coefficients = derivative(&row);
            *coords.get_mut(axis).unwrap_or(&mut weight) = [
                sample(simd, row.iter().copied()),
                sample(simd, columns.iter().map(|column| column[1][half].as_slice()[lane])),
                sample(simd, slopes.iter().copied()),
            ];
        }
        let mut elements = [zero; 2];
        for (k, element) in elements.iter_mut().enumerate() {
            let (per_weight, mut slopes) = (f64x8::splat(simd, 1.0) / weight[0][k], [[zero; 2]; D]);
            for (axis, [value, du, dv]) in coords.iter().enumerate() {
                let point = value[k] * per_weight;
                slopes[axis][0] = (du[k] - point * weight[1][k]) * per_weight;
                slopes[axis][1] = (dv[k] - point * weight[2][k]) * per_weight;
                for other in 0..axis {
                    let minor =
                        slopes[axis][0] * slopes[other][1] - slopes[axis][1] * slopes[other][0];
                    *element += minor * minor;
                }
            }
            *element = element.sqrt();
        }
        [integrals[half].as_mut_slice()[lane], tails[half].as_mut_slice()[lane]] =
            integrate(elements);
    }
    let [area, tail] = integrate(integrals);
    (area, [tail, integrate(tails)[0]])
}
