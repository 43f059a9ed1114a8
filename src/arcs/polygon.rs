//! Lines in a row that were once an arc or a line, as that again.

use core::f64::consts::PI;

use super::circle::Circle;
use super::runs::{Precision, Run, Step};
use super::search::longest;
use crate::numeric::bezier::Bezier;
use crate::prelude::*;

/// Any two lines have their corners on a circle, so it takes three to suggest one.
const FEWEST: usize = 3;

/// Beyond about a half turn, an arc is fixed ever more weakly by its ends.
const MAX_SWEEP: f64 = 1.125 * PI;

/// Appends steps for `lines`: one for as many as follow an arc or a line through their corners.
pub(super) fn merge(
    spans: &[Bezier<2>],
    lines: &[Run],
    precision: &Precision,
    steps: &mut Vec<Step>,
) {
    let corners = lines.iter().map(|line| line.steps[0].end);
    let corners: Vec<_> =
        [spans[lines[0].spans.start].start()].into_iter().chain(corners).collect();
    let mut first = 0;
    while first < lines.len() {
        let bulge = |count: usize| {
            let spans = &spans[lines[first].spans.start..lines[first + count - 1].spans.end];
            common_bulge(spans, &corners[first..=first + count], precision)
        };
        let mut found = longest(FEWEST..lines.len() - first + 1, bulge);
        // A line that is longer than all the others together is meant as a line.
        while let Some(line) =
            found.and_then(|(count, _)| dominant(&corners[first..=first + count]))
        {
            found = longest(FEWEST..line + 1, bulge);
        }
        let (count, bulge) = found.unwrap_or((1, 0.0));
        first += count;
        steps.push(Step { bulge, ..lines[first - 1].steps[0] });
    }
}

fn common_bulge(spans: &[Bezier<2>], corners: &[Vector<2>], precision: &Precision) -> Option<f64> {
    let (start, end) = (corners[0], corners[corners.len() - 1]);
    let spread =
        |corner: &Vector<2>| (corner - start).norm_squared().min((corner - end).norm_squared());
    let middle = corners.iter().max_by(|a, b| spread(a).total_cmp(&spread(b)))?;
    let arc = || Circle::through(start, *middle, end)?.follow(spans, precision.band());
    let sweep = Circle::line(start, end).follow(spans, precision.band()).or_else(arc)?;
    (sweep.abs() <= MAX_SWEEP).then(|| (sweep / 4.0).tan())
}

/// The side of an open polygon that has more than half its length.
fn dominant(corners: &[Vector<2>]) -> Option<usize> {
    let mut sides = corners.windows(2).map(|side| (side[1] - side[0]).norm());
    let half = sides.clone().sum::<f64>() / 2.0;
    sides.position(|side| side > half)
}
