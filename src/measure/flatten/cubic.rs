//! The steps along a polynomial cubic, each about as long as its own proof allows.

use super::Flattener;
use crate::numeric::bezier::{Bezier, off_segment};
use crate::numeric::storage::Cubic;
use crate::prelude::*;

/// A step aims at this share of its greatest length, so that few have to be tried twice.
const AIM: f64 = 0.96;

/// While the squared deviation is such a share of the squared tolerance, the step stays as it is.
/// The next then need not wait for this one's proof.
const STEADY: core::ops::Range<f64> = 0.7..0.97;

impl<T: Real, const D: usize> Flattener<'_, T, D> {
    /// Adds the points strictly between the ends of a span that `strays` too far from its chord.
    pub(super) fn march(&mut self, cubic: &Bezier<D, Cubic<D>>, [start, end]: [T; 2], strays: f64) {
        let (origin, width) = (start.wide(), end.wide() - start.wide());
        // A shorter step might round to none.
        let grain = T::PRECISION * origin.abs().max(end.wide().abs());
        let (per_width, per_allowed) = (1.0 / width, 1.0 / (self.tolerance * self.tolerance));
        let (mut last, mut from) = (origin, cubic.jet::<2>(0.0));
        let mut step = (width * (self.tolerance / strays).sqrt()).max(grain);
        loop {
            let u = T::of(last + step).min(end);
            let (to, taken) = (cubic.jet::<2>((u.wide() - origin) * per_width), u.wide() - last);
            let share = deviation_squared(from, to, taken * per_width) * per_allowed;
            if share <= 1.0 || step <= grain {
                if u == end {
                    return;
                }
                self.polyline.push(u, self.frame.global(&to[0]));
                (last, from) = (u.wide(), to);
            }
            if !STEADY.contains(&share) {
                // The share grows with the fourth power of the step. This is the Padé form of that
                // root, which also keeps the change between ⅗ and ⁵⁄₃.
                let factor = AIM * (3.0 * share + 5.0) / (5.0 * share + 3.0);
                step = (step.min(taken + grain) * factor).max(grain);
            }
        }
    }
}

/// The square of a bound on the distance to its chord from the piece of a given `width` between two
/// points with their derivatives.
///
/// If its handles are off the chord by `m ± d`, the piece is off by ¾ (1 - x²) |m + d x| at most,
/// for x from -1 to 1. By Cauchy and Schwarz, |m + d x|² ≤ (1 + 2x²) (m² + d² / 2), and
/// (1 - x²)² (1 + 2x²) ≤ 1. The bound is exact on an arch.
#[inline(always)]
fn deviation_squared<const D: usize>(from: [Vector<D>; 2], to: [Vector<D>; 2], width: f64) -> f64 {
    let (chord, third) = (to[0] - from[0], width * (1.0 / 3.0));
    let first = off_segment(&(from[1] * third), &chord);
    let second = off_segment(&(chord - to[1] * third), &chord);
    ((first + second).norm_squared() + (first - second).norm_squared() / 2.0) * (9.0 / 64.0)
}
