//! A local minimum of a patch's distance from the origin, by Newton's method within its square.

use crate::numeric::patch::Patch;
use crate::prelude::*;

const MAX_STEPS: usize = 24;

/// Each step doubles the digits, so after one this small all are right.
const LAST_STEP: f64 = 1e-9;

pub(super) struct Descent {
    pub at: [f64; 2],
    pub distance: f64,
    /// Whether no direction within the square leads further down.
    pub settled: bool,
}

pub(super) fn descend<const D: usize>(patch: &Patch<D>, mut at: [f64; 2]) -> Descent {
    let mut jet = patch.jet(at);
    for _ in 0..MAX_STEPS {
        let (mut step, exact) = newton_step(&jet, at);
        let moved = |step: [f64; 2]| [0, 1].map(|side| (at[side] + step[side]).clamp(0.0, 1.0));
        if step[0].abs().max(step[1].abs()) <= LAST_STEP {
            let next = moved(step);
            let point = jet[0] + jet[1] * (next[0] - at[0]) + jet[2] * (next[1] - at[1]);
            return Descent { at: next, distance: point.norm(), settled: exact };
        }
        // Near the minimum the distance is too flat to show the gain.
        let level = jet[0].norm() * (1.0 + 8.0 * f64::EPSILON)
            + 4.0 * f64::EPSILON * (jet[1].amax() + jet[2].amax());
        let lower = (0..6).find_map(|_| {
            let (next, jet) = (moved(step), patch.jet(moved(step)));
            step = step.map(|step| step / 4.0);
            (jet[0].norm_squared() <= level * level).then_some((next, jet))
        });
        let Some(lower) = lower else { break };
        (at, jet) = lower;
    }
    Descent { at, distance: jet[0].norm(), settled: false }
}

/// The step of the parameters that the borders leave free, and whether the distance is convex in them.
#[inline]
fn newton_step<const D: usize>(jet: &[Vector<D>; 6], at: [f64; 2]) -> ([f64; 2], bool) {
    let [p, s, t, ss, st, tt] = jet;
    let slopes = [p.dot(s), p.dot(t)];
    let (speeds, skew) = ([s.norm_squared(), t.norm_squared()], s.dot(t));
    let (bends, twist) = ([speeds[0] + p.dot(ss), speeds[1] + p.dot(tt)], skew + p.dot(st));
    let leaves =
        |side: usize, step: f64| at[side] == 0.0 && step <= 0.0 || at[side] == 1.0 && step >= 0.0;
    let mut free = [0, 1].map(|side| !leaves(side, -slopes[side]));
    let mut convex = true;
    if free == [true; 2] {
        convex = bends[0] > 0.0 && bends[0] * bends[1] > twist * twist;
        // Where it is not, the tangent plane alone gives a way down.
        let ([a, c], b) = if convex { (bends, twist) } else { (speeds, 0.99 * skew) };
        let step = [b * slopes[1] - c * slopes[0], b * slopes[0] - a * slopes[1]]
            .map(|x| x / (a * c - b * b));
        let longest = step[0].abs().max(step[1].abs());
        match [0, 1].map(|side| leaves(side, step[side])) {
            [false, false] if longest.is_finite() && !step[0].is_nan() && !step[1].is_nan() => {
                return (step.map(|step| step / longest.max(1.0)), convex);
            }
            [true, false] => free[0] = false,
            [false, true] => free[1] = false,
            _ => (free[usize::from(slopes[1].abs() < slopes[0].abs())], convex) = (false, false),
        }
    }
    let mut step = [0.0; 2];
    for side in (0..2).filter(|&side| free[side]) {
        convex &= bends[side] > 0.0;
        step[side] = (-slopes[side] / bends[side].max(f64::MIN_POSITIVE)).clamp(-1.0, 1.0);
    }
    (step, convex)
}
