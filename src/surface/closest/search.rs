//! The global minimum of the distance from a point, by branch and bound.
//!
//! With the target at the origin, a patch `A / w` is nearer than `r` exactly where the polynomial
//! `|A|² - r² w²` is negative. For `r` the best distance so far, its Bernstein coefficients settle
//! a cell in one of three ways: none is negative; they rise along one side, which leaves only a
//! border to solve; or they show that it is convex, so that a local minimum is the only one.
//! Where that takes long, the floor of a valley is tried too. Otherwise the cell is halved.

use smallvec::SmallVec;

use super::descent::descend;
use super::valley::floor;
use crate::numeric::bernstein::binomials;
use crate::numeric::control::Control;
use crate::numeric::patch::{Cell, Lines, Patch, with_orders};
use crate::numeric::subdivision::subdivide;
use crate::numeric::work::Work;
use crate::prelude::*;
use crate::real::{larger, smaller};

/// A point must be nearer by this, in local units, for a cell to be searched for it.
const RESOLUTION: f64 = 16.0 * f64::EPSILON;

/// An isolated minimum takes fewer cells than this. More on one patch are the sign of a valley.
const PLAIN_CELLS: u32 = 32;

/// After so many cells on one patch, the rest of it is halved only `COARSE_DEPTH` times, and each
/// part gives its local minimum. That bounds the time of a search that may not fail.
const MAX_CELLS: u32 = 1 << 14;
const COARSE_DEPTH: u32 = 10;

type Net = SmallVec<[f64; 49]>;

/// A part of a patch, and how many halvings made it.
struct Part<const D: usize> {
    patch: Patch<D>,
    cell: Cell,
    depth: u32,
}

pub(super) struct Search<const D: usize> {
    target: Vector<D>,
    /// The least local distance so far, and where it is.
    best: f64,
    pub spans: [usize; 2],
    pub at: [f64; 2],
    /// The spans that are being searched, and how many cells that has taken.
    current: [usize; 2],
    cells: u32,
}

impl<const D: usize> Search<D> {
    pub fn new(target: Vector<D>) -> Self {
        let (best, spans) = (f64::INFINITY, [0; 2]);
        Self { target, best, spans, at: [0.0; 2], current: spans, cells: 0 }
    }

    /// The squared distance below which a point would be worth finding.
    #[inline]
    pub fn bound(&self) -> f64 {
        let distance = larger(self.best * (1.0 - RESOLUTION) - RESOLUTION, 0.0);
        distance * distance
    }

    pub fn visit(&mut self, spans: [usize; 2], patch: &Patch<D>) {
        (self.current, self.cells) = (spans, 0);
        if !is_beyond(patch, &self.target, self.bound()) {
            let patch = patch.map(|coords, weight| coords - self.target * weight);
            let whole = Part { patch, cell: Cell::WHOLE, depth: 0 };
            // `MAX_CELLS` ends the search long before the work runs out.
            let mut work = Work::new("work to find the closest point");
            let ended = subdivide(whole, &mut work, |part, _| Ok(self.search(part)));
            debug_assert!(ended.is_ok());
        }
    }

    /// Keeps a point if it is the nearest so far, and tells whether it is by more than rounding.
    fn offer(&mut self, distance: f64, cell: &Cell, at: [f64; 2]) -> bool {
        let clearly = distance * distance < self.bound();
        if distance < self.best {
            (self.best, self.spans, self.at) = (distance, self.current, cell.at(at));
        }
        clearly
    }

    /// Searches a part, or else returns its halves, the nearer first.
    #[inline]
    fn search(&mut self, &Part { ref patch, ref cell, depth }: &Part<D>) -> Option<[Part<D>; 2]> {
        if depth > 0 && is_beyond(patch, &Vector::zeros(), self.bound()) {
            return None;
        }
        self.cells += 1;
        let side = with_orders!(patch.orders, orders => self.settle(patch, orders, cell))?;
        if self.cells > MAX_CELLS && depth >= COARSE_DEPTH {
            let found = descend(patch, [0.5; 2]);
            self.offer(found.distance, cell, found.at);
            return None;
        }
        let t = patch.middle(side);
        let ([before, after], cells) = (patch.split(side, t), cell.split(side, t));
        let in_order = middle(&before).norm_squared() <= middle(&after).norm_squared();
        let before = Part { patch: before, cell: cells[0], depth: depth + 1 };
        let after = Part { patch: after, cell: cells[1], depth: depth + 1 };
        Some(if in_order { [before, after] } else { [after, before] })
    }

    /// Offers the lowest points of a valley, and tells whether the cell has none that is lower.
    #[inline(never)]
    fn follow(&mut self, patch: &Patch<D>, cell: &Cell, square: &Square, gap: &mut [f64]) -> bool {
        let bound = self.bound();
        square.gap(bound.sqrt(), gap);
        let (largest, lightest) = square.pairs().fold((0.0, f64::INFINITY), |so_far, pair| {
            (larger(*pair.0, so_far.0), smaller(*pair.1, so_far.1))
        });
        let Some(paths) = floor(gap, square.size, 4.0 * f64::EPSILON * largest) else {
            return false;
        };
        let mut settled = true;
        for path in paths {
            let (fraction, squared) = path.on(patch).nearest(&Vector::zeros());
            settled &= (squared - bound) * lightest >= path.dip;
            let (distance, at) = (squared.sqrt(), path.at(fraction));
            if distance < self.best {
                // A path may have the distance to rounding, yet only half the digits of the place.
                let found = descend(patch, at);
                let at = if found.distance <= distance + RESOLUTION / 4.0 { found.at } else { at };
                self.offer(distance.min(found.distance), cell, at);
            }
        }
        settled
    }

    /// Finds what a cell has to offer, or else the side along which to halve it.
    #[inline(always)]
    fn settle(&mut self, patch: &Patch<D>, orders: [usize; 2], cell: &Cell) -> Option<usize> {
        let square = Square::of(patch, orders);
        let (mut gap, mut descended) = (Net::from_elem(0.0, square.numerators.len()), false);
        let gap = &mut gap[..square.size[0] * square.size[1]];
        if square.is_above(self.bound()) {
            return None;
        }
        let corners =
            patch.corners().map(|(index, at)| self.offer(patch.point(index).norm(), cell, at));
        let mut promising = corners.contains(&true);
        loop {
            square.gap(self.best, gap);
            if let Some((side, end)) = lowest_border(gap, square.size) {
                let (t, distance) = patch.border(side, end).nearest(&Vector::zeros());
                let at = if side == 0 { [t, end as f64] } else { [end as f64, t] };
                // With weights, the polynomial changes with the best distance.
                if self.offer(distance.sqrt(), cell, at) && patch.rational {
                    promising = true;
                    continue;
                }
                return None;
            }
            if descended || !(promising || is_convex(gap, square.size)) {
                break;
            }
            let found = descend(patch, square.lowest());
            self.offer(found.distance, cell, found.at);
            square.gap(found.distance, gap);
            if found.settled && is_convex(gap, square.size) || square.is_above(self.bound()) {
                return None;
            }
            descended = true;
        }
        let bending = [0, 1].map(|side| {
            let lines = Lines::new(square.size, side);
            lines.bending(|index| gap[index]) * lines.length as f64
        });
        let settled = self.cells > PLAIN_CELLS && self.follow(patch, cell, &square, gap);
        (!settled).then_some(usize::from(bending[1] > bending[0]))
    }
}

/// The mean of a patch's corners.
#[inline]
fn middle<const D: usize>(patch: &Patch<D>) -> Vector<D> {
    patch.corners().iter().map(|corner| patch.point(corner.0)).sum::<Vector<D>>() / 4.0
}

/// Whether a plane that faces the target has the whole patch beyond the root of `bound`.
#[inline]
fn is_beyond<const D: usize>(patch: &Patch<D>, target: &Vector<D>, bound: f64) -> bool {
    let toward = middle(patch) - target;
    let level = (bound * toward.norm_squared()).sqrt() + toward.dot(target);
    let beyond = |all, control: &Control<f64, D>| {
        all & (toward.dot(&Vector::from(control.coords)) > level * control.weight)
    };
    bound == 0.0 || patch.controls.iter().fold(true, beyond)
}

/// The squared distance on a patch, as the coefficients of `|A|²` and of `w²`.
struct Square {
    size: [usize; 2],
    numerators: Net,
    denominators: Net,
}

impl Square {
    #[inline(always)]
    fn of<const D: usize>(patch: &Patch<D>, [rows, width]: [usize; 2]) -> Self {
        let (size, count) = ([2 * rows - 1, 2 * width - 1], rows * width);
        let (mut numerators, mut denominators) =
            (Net::from_elem(0.0, size[0] * size[1]), Net::from_elem(0.0, size[0] * size[1]));
        let (mut component, of_rows, of_width) =
            (Net::from_elem(0.0, count), binomials(rows - 1), binomials(width - 1));
        let (component, controls) = (&mut component[..count], &patch.controls[..count]);
        for axis in 0..D + usize::from(patch.rational) {
            for (index, (value, control)) in component.iter_mut().zip(controls).enumerate() {
                let given = if axis < D { control.coords[axis] } else { control.weight };
                *value = given * (of_rows[index / width] * of_width[index % width]);
            }
            let sums = if axis < D { &mut numerators } else { &mut denominators };
            add_square(component, [rows, width], &mut sums[..size[0] * size[1]]);
        }
        let (of_rows, of_width) = (binomials(size[0] - 1), binomials(size[1] - 1));
        let count = size[0] * size[1];
        for (index, (above, below)) in
            numerators[..count].iter_mut().zip(&mut denominators[..count]).enumerate()
        {
            let scale = 1.0 / (of_rows[index / size[1]] * of_width[index % size[1]]);
            (*above, *below) = (*above * scale, if patch.rational { *below * scale } else { 1.0 });
        }
        Self { size, numerators, denominators }
    }

    #[inline(always)]
    fn pairs(&self) -> impl Iterator<Item = (&f64, &f64)> {
        let count = self.size[0] * self.size[1];
        self.numerators[..count].iter().zip(&self.denominators[..count])
    }

    /// The coefficients of the polynomial that is negative where the patch is within `distance`.
    #[inline(always)]
    fn gap(&self, distance: f64, gap: &mut [f64]) {
        for (gap, (above, below)) in gap.iter_mut().zip(self.pairs()) {
            *gap = above - distance * distance * below;
        }
    }

    /// Whether the squared distance is nowhere below `bound`, whatever rounding did to the sums.
    #[inline(always)]
    fn is_above(&self, bound: f64) -> bool {
        let ratios = self.pairs().map(|(above, below)| above / below);
        let (least, most) = ratios
            .fold((f64::INFINITY, 0.0), |(least, most), x| (smaller(x, least), larger(x, most)));
        bound == 0.0 || least - 4.0 * f64::EPSILON * most >= bound
    }

    /// The parameters of the least coefficient.
    #[inline(always)]
    fn lowest(&self) -> [f64; 2] {
        let ratios = self.pairs().map(|(above, below)| above / below).enumerate();
        let (index, _) =
            ratios.fold((0, f64::INFINITY), |least, x| if x.1 < least.1 { x } else { least });
        let steps = [index / self.size[1], index % self.size[1]];
        [0, 1].map(|side| steps[side] as f64 / (self.size[side].max(2) - 1) as f64)
    }
}

/// Adds the square of a polynomial in the power form of both odds.
#[inline(always)]
fn add_square(values: &[f64], [rows, width]: [usize; 2], sums: &mut [f64]) {
    for i in 0..rows {
        for k in i..rows {
            for j in 0..width {
                let factor = values[i * width + j] * if i == k { 1.0 } else { 2.0 };
                for l in 0..width {
                    sums[(i + k) * (2 * width - 1) + j + l] += factor * values[k * width + l];
                }
            }
        }
    }
}

/// The side that a border runs along and its end of the other, if the polynomial only rises from it.
#[inline(always)]
fn lowest_border(net: &[f64], size: [usize; 2]) -> Option<(usize, usize)> {
    for across in 0..2 {
        let (lines, mut rises, mut falls) = (Lines::new(size, across), true, true);
        lines.each(1, |index| {
            rises &= net[index + lines.stride] >= net[index];
            falls &= net[index + lines.stride] <= net[index];
        });
        if rises | falls {
            return Some((1 - across, usize::from(!rises)));
        }
    }
    None
}

/// Whether the Hessian is positive definite throughout, by the coefficients of its entries.
#[inline(always)]
fn is_convex(net: &[f64], size: [usize; 2]) -> bool {
    let (mut least, mut twist) = ([f64::INFINITY; 2], 0.0);
    for (side, least) in least.iter_mut().enumerate() {
        let lines = Lines::new(size, side);
        let step = lines.stride;
        lines.each(2, |i| {
            *least = smaller(net[i] - 2.0 * net[i + step] + net[i + 2 * step], *least)
        });
    }
    for i in 0..size[0] - 1 {
        for index in i * size[1]..(i + 1) * size[1] - 1 {
            let mixed =
                net[index] - net[index + 1] - net[index + size[1]] + net[index + size[1] + 1];
            twist = larger(mixed.abs(), twist);
        }
    }
    let [m, n] = size.map(|count| (count - 1) as f64);
    least[0] > 0.0 && least[0] * least[1] * (m - 1.0) * (n - 1.0) > twist * twist * m * n
}
