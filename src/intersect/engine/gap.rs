//! Pairs whose distance is a function of one variable: a piece beside a straight one, and two
//! pieces that run side by side.
//!
//! Between its roots and extrema each component of that function is monotone. So the pieces are in
//! reach of each other between two such probes if they are at both, and nowhere if at neither.

use smallvec::SmallVec;

use super::hull::{Hull, across};
use super::scales::Scales;
use crate::numeric::bernstein::{Coefficients, product};
use crate::numeric::bezier::Bezier;
use crate::numeric::control::Control;
use crate::numeric::roots::{roots, solve};
use crate::prelude::*;

/// The pieces' parameters at each probe, in order; nothing where they are out of reach.
pub(super) type Probes = SmallVec<[Option<[f64; 2]>; 8]>;

/// A piece that advances along an axis, and so has one point at each level.
struct Graph<'a, const D: usize> {
    bezier: &'a Bezier<D>,
    axis: Vector<D>,
    /// The levels of its ends.
    levels: [f64; 2],
}

impl<'a, const D: usize> Graph<'a, D> {
    fn new(bezier: &'a Bezier<D>, axis: Vector<D>) -> Self {
        Self { bezier, axis, levels: [bezier.start().dot(&axis), bezier.end().dot(&axis)] }
    }

    /// The parameter at a level; exactly an end if that is within `tie` or the level lies beyond.
    fn parameter(&self, level: f64, tie: f64) -> f64 {
        let [low, high] = self.levels;
        if level - low <= tie.min(high - level) {
            return 0.0;
        } else if high - level <= tie {
            return 1.0;
        }
        let excess = |t| {
            let [point, derivative] = self.bezier.jet(t);
            [point.dot(&self.axis) - level, derivative.dot(&self.axis)]
        };
        solve(excess, [0.0, 1.0], (level - low) / (high - low), f64::EPSILON)
    }
}

/// The parameters at which `direction · C` takes one of the `levels` or turns.
fn add_probes<const D: usize>(
    bezier: &Bezier<D>,
    hodograph: &[Vector<D>],
    direction: Vector<D>,
    levels: &[f64],
    probes: &mut Coefficients,
) {
    for &level in levels {
        probes.extend(roots(&bezier.height(&direction, level)));
    }
    probes.extend(roots(
        &hodograph.iter().map(|vector| vector.dot(&direction)).collect::<Coefficients>(),
    ));
}

/// Follows any `bezier` past a `straight` piece.
pub(super) fn past_straight<const D: usize>(
    bezier: &Bezier<D>,
    straight: &Bezier<D>,
    hull: &Hull<D>,
    scales: Scales,
) -> Probes {
    let (graph, origin, hodograph) =
        (Graph::new(straight, hull.axis), straight.start(), bezier.hodograph());
    let mut ts = Coefficients::from_slice(&[0.0, 1.0]);
    add_probes(bezier, &hodograph, hull.axis, &graph.levels, &mut ts);
    for direction in across(hull.axis) {
        add_probes(bezier, &hodograph, direction, &[origin.dot(&direction)], &mut ts);
    }
    ts.sort_unstable_by(f64::total_cmp);
    let probe = |t| {
        let point = bezier.eval(t);
        let level = point.dot(&hull.axis);
        let foot = origin
            + hull.axis * (level.max(graph.levels[0]).min(graph.levels[1]) - graph.levels[0]);
        ((point - foot).norm() <= scales.reach()).then(|| [t, graph.parameter(level, scales.tie())])
    };
    ts.into_iter().map(probe).collect()
}

/// The steepest slope, against a common axis, of pieces that run side by side. The gap across that
/// axis then exceeds their distance by at most 12%.
pub(super) const MAX_SLOPE: f64 = 0.5;

/// A bound on the slope of both pieces against the axis of the first. The second's cone is tilted
/// against it, and the tangent of a sum of angles is `(x + y) / (1 - x y)`.
pub(super) fn steepest_slope<const D: usize>(first: &Hull<D>, second: &Hull<D>) -> f64 {
    let cos = first.axis.dot(&second.axis);
    let tilt = (second.axis - first.axis * cos).norm() / cos.abs();
    let slope = (second.spread + tilt) / (1.0 - second.spread * tilt).max(0.0);
    if slope < first.spread { first.spread } else { slope }
}

/// Follows two pieces that run side by side, unless they are too long for the bound to tell.
pub(super) fn side_by_side<const D: usize>(
    [a, b]: [&Bezier<D>; 2],
    hulls: [&Hull<D>; 2],
    scales: Scales,
) -> Option<Probes> {
    // The shorter piece may lie anywhere along the longer, so its chord is the better axis.
    let [short, long] = if hulls[0].size < hulls[1].size { hulls } else { [hulls[1], hulls[0]] };
    let axis = short.axis * short.axis.dot(&hulls[0].axis).signum();
    let slope = steepest_slope(short, long);
    if !(0.0..=MAX_SLOPE).contains(&slope) {
        return None;
    }
    let flipped = (short.axis.dot(&long.axis) < 0.0).then(|| b.part(1.0, 0.0));
    let forward = flipped.as_ref().unwrap_or(b);
    let in_reach = |[t, s]: [f64; 2]| {
        let s = if flipped.is_some() { 1.0 - s } else { s };
        ((a.eval(t) - b.eval(s)).norm() <= scales.reach()).then_some([t, s])
    };
    let graphs = [Graph::new(a, axis), Graph::new(forward, axis)];
    let (low, high) = (
        graphs[0].levels[0].max(graphs[1].levels[0]),
        graphs[0].levels[1].min(graphs[1].levels[1]),
    );
    let [from, middle, to] = [low, (low + high) / 2.0, high]
        .map(|level| graphs.each_ref().map(|graph| graph.parameter(level, scales.tie())));
    if high - low <= scales.tolerance {
        return Some([from, to].into_iter().map(in_reach).collect());
    }

    // Each piece takes the Möbius parameter that has the common ends and middle at 0, 1 and ½.
    // Two forms of one curve differ by such a map, and so do concentric arcs.
    let odds = [0, 1].map(|side| (middle[side] - from[side]) / (to[side] - middle[side]));
    let skew = odds[1] / odds[0];
    if !(1.0 / MAX_SKEW..=MAX_SKEW).contains(&skew) {
        return None;
    }
    let gap = difference(&a.part(from[0], to[0]), reweighted(forward.part(from[1], to[1]), skew));
    // What remains along the axis shifts the gap across it by at most that times the slope.
    let error = slope * gap.points().fold(0.0, |most, point| point.dot(&axis).abs().max(most));
    let across_at = |t| {
        let gap = gap.eval(t);
        gap - axis * gap.dot(&axis)
    };
    let apart = across_at(0.5)
        .try_normalize(0.0)
        .is_some_and(|side| gap.points().all(|point| point.dot(&side) > scales.reach() + error));
    if apart || error > scales.slack() {
        return apart.then(Probes::new);
    }
    let mut ts = Coefficients::from_slice(&[0.0, 1.0]);
    // Where the gap is all rounding, its roots say nothing.
    if gap.points().any(|point| (point - axis * point.dot(&axis)).norm() > scales.tie()) {
        let hodograph = gap.hodograph();
        across(axis).for_each(|direction| add_probes(&gap, &hodograph, direction, &[0.0], &mut ts));
        ts.sort_unstable_by(f64::total_cmp);
    }
    let probe = |fraction: f64| match fraction {
        0.0 => in_reach(from),
        1.0 => in_reach(to),
        _ if across_at(fraction).norm() > scales.reach() + error => None,
        _ => {
            let t = from[0] + fraction * (to[0] - from[0]);
            in_reach([t, graphs[1].parameter(a.eval(t).dot(&axis), scales.tie())])
        }
    };
    Some(ts.into_iter().map(probe).collect())
}

/// Parameters that differ more than this are not worth aligning, and would unbalance the weights.
const MAX_SKEW: f64 = 4.0;

/// The same curve with the odds `t / (1 - t)` of its parameter divided by `skew`.
fn reweighted<const D: usize>(mut bezier: Bezier<D>, skew: f64) -> Bezier<D> {
    let mut factor = 1.0;
    for control in &mut bezier.controls {
        *control = *control * factor;
        factor *= skew;
    }
    Bezier { rational: true, ..bezier }
}

/// `a(t) - b(t)`, over the product of their denominators.
fn difference<const D: usize>(a: &Bezier<D>, b: Bezier<D>) -> Bezier<D> {
    let cross = |a: Control<f64, D>, b: Control<f64, D>| Control {
        weight: a.weight * b.weight,
        ..a * b.weight - b * a.weight
    };
    Bezier {
        controls: product(&a.controls, &b.controls, cross).into_iter().collect(),
        rational: true,
    }
}
