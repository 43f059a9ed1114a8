//! Slopes at data points, from those of two or more chords between them.

use crate::prelude::*;

/// Fritsch and Butland's weighted harmonic mean. It is at most three times the smaller chord's
/// slope, which keeps a cubic monotone.
pub(super) fn monotone(widths: &[f64], chords: &[f64]) -> Vec<f64> {
    let agree = |a: f64, b: f64| a != 0.0 && b != 0.0 && (a > 0.0) == (b > 0.0);
    let inner = |i: usize| {
        let weights = [2.0 * widths[i] + widths[i - 1], widths[i] + 2.0 * widths[i - 1]];
        let mean =
            (weights[0] + weights[1]) / (weights[0] / chords[i - 1] + weights[1] / chords[i]);
        if agree(chords[i - 1], chords[i]) { mean } else { 0.0 }
    };
    // An end takes the slope of the parabola through three points, within the same bounds.
    let at_end = |near: usize, far: usize| {
        let slope = chords[near]
            + (chords[near] - chords[far]) * (widths[near] / (widths[near] + widths[far]));
        if agree(slope, chords[near]) {
            slope.abs().min(3.0 * chords[near].abs()).copysign(slope)
        } else {
            0.0
        }
    };
    let last = chords.len() - 1;
    [at_end(0, 1)]
        .into_iter()
        .chain((1..=last).map(inner))
        .chain([at_end(last, last - 1)])
        .collect()
}

/// Each of the two chords counts by how much the slope changes on the other side.
pub(super) fn akima(chords: &[f64]) -> Vec<f64> {
    // Beyond the ends, the chords go on as those of a parabola.
    let beyond = |near: f64, far: f64| [2.0 * near - far, 3.0 * near - 2.0 * far];
    let ([first, zeroth], last) = (beyond(chords[0], chords[1]), chords.len() - 1);
    let all = [&[zeroth, first], chords, &beyond(chords[last], chords[last - 1])].concat();
    let slope = |four: &[f64]| {
        let [before, after] = [(four[1] - four[0]).abs(), (four[3] - four[2]).abs()];
        // Between two straight stretches both changes are rounding, and the chords count alike.
        let noise = f64::EPSILON.sqrt() / 16.0 * four[1].abs().max(four[2].abs());
        let share = if before + after > noise { before / (before + after) } else { 0.5 };
        four[1] + (four[2] - four[1]) * share
    };
    all.windows(4).map(slope).collect()
}
