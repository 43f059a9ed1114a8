//! How far an isolated contact extends, and whether the curves change sides there.

use super::chain::Place;
use super::cluster::Patch;
use super::pair::{Pair, Touch};
use crate::prelude::*;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    /// On each chain, where it comes within the tolerance of the other and where it leaves again.
    pub ranges: [[Place; 2]; 2],
    pub crosses: Option<bool>,
}

/// Where a chain gets further from the other than some level, or stops before that.
pub(super) struct Exit {
    pub touch: Touch,
    /// The length of the way there.
    pub length: f64,
    pub stopped: bool,
}

/// A step toward an exit is at most this many times the last.
const GROWTH: f64 = 3.0;

impl<const D: usize> Pair<'_, D> {
    /// Curves that cross at an angle θ are within a distance `d` for `d / sin θ` each way.
    #[inline]
    pub(super) fn extent_of_crossing(&self, touch: Touch) -> Extent {
        let [a, b] = [0, 1].map(|side| {
            let (Place { piece, t }, chain) = (touch.places[side], self.chains[side]);
            match chain.bezier(piece).as_cubic() {
                Some(cubic) => cubic.jet::<2>(t)[1],
                None => chain.bezier(piece).jet::<2>(t)[1],
            }
        });
        let squares = [a.norm_squared(), b.norm_squared()];
        let across = (b - a * (a.dot(&b) / squares[0])).norm_squared();
        let room = self.scales.tolerance * self.scales.tolerance - touch.distance * touch.distance;
        let second = (room / across).sqrt();
        let steps = [second * (squares[1] / squares[0]).sqrt(), second];
        let range = |side: usize| {
            let Place { piece, t } = touch.places[side];
            [(t - steps[side]).max(0.0), (t + steps[side]).min(1.0)].map(|t| Place { piece, t })
        };
        Extent { ranges: [range(0), range(1)], crosses: (D == 2).then_some(true) }
    }

    /// The extent of a cluster, whose contact is reported at `center`.
    pub(super) fn extent(&self, cluster: &[Patch], center: Touch) -> Extent {
        let close = cluster
            .iter()
            .flat_map(|patch| patch.touches)
            .filter(|touch| touch.distance <= self.scales.tolerance);
        let mut touches: Vec<_> = close
            .map(|&touch| self.oriented(self.refine(touch), &center))
            .chain([center])
            .collect();
        let exits = [0, 1].map(|side| {
            touches.sort_unstable_by(|a, b| a.places[side].order(&b.places[side]));
            let position = |touch: &Touch| touch.places[side].piece as f64 + touch.places[side].t;
            // Over a seam, the contact is all but the widest gap between its touches.
            let count = touches.len();
            let lap = if self.chains[side].pieces[0].linked {
                self.chains[side].pieces.len() as f64
            } else {
                f64::INFINITY
            };
            let gap = |index: usize| {
                position(&touches[index]) - position(&touches[(index + count - 1) % count])
                    + if index == 0 { lap } else { 0.0 }
            };
            let first = (0..count).max_by(|&a, &b| gap(a).total_cmp(&gap(b))).unwrap_or(0);
            [0, 1].map(|end| {
                self.leave(side, touches[(first + count - end) % count], end, self.scales.tolerance)
            })
        });
        let ranges = [0, 1].map(|side| exits[side].each_ref().map(|exit| exit.touch.places[side]));
        let decided = D == 2 && !exits.as_flattened().iter().any(|exit| exit.stopped);
        // A curve that turns straight back has no sides there, and only the other one can tell.
        let changes = |side: usize| {
            let [before, after] =
                exits[side].each_ref().map(|exit| self.is_left(side, &exit.touch));
            Some(before? != after?)
        };
        let crosses = decided.then(|| (0..2).filter_map(changes).reduce(|a, b| a && b)).flatten();
        Extent { ranges, crosses }
    }

    /// A chain alone has its earlier place first, which is the other branch beyond its seam.
    fn oriented(&self, touch: Touch, like: &Touch) -> Touch {
        let lap = self.chains[0].pieces.len() as f64;
        let apart = |a: Place, b: Place| {
            let way = (a.piece as f64 + a.t - b.piece as f64 - b.t).abs();
            way.min(lap - way)
        };
        let ([a, b], [c, d]) = (touch.places, like.places);
        let swap = self.alone
            && self.chains[0].pieces[0].linked
            && apart(a, d) + apart(b, c) < apart(a, c) + apart(b, d);
        Touch { places: if swap { [b, a] } else { [a, b] }, ..touch }
    }

    /// Whether one place of a touch is on the left of the other chain. The sum of the tangents on
    /// both sides of the foot tells it at a corner too.
    fn is_left(&self, side: usize, touch: &Touch) -> Option<bool> {
        let [own, other] = [side, 1 - side].map(|side| self.chains[side].point(touch.places[side]));
        let (heading, offset) =
            (self.headings(1 - side, touch.places[1 - side]).mean()?, own - other);
        Some(heading[0] * offset[1 % D] > heading[1 % D] * offset[0])
    }

    /// Follows the chain `side` from `start` toward one end, until it is `level` from the other.
    pub(super) fn leave(&self, side: usize, start: Touch, end: usize, level: f64) -> Exit {
        let (chain, other) = (self.chains[side], self.chains[1 - side]);
        let facing = |place: Place, from: &Touch| {
            let (point, foot) = (chain.point(place), from.places[1 - side]);
            let moved = (point - chain.point(from.places[side])).norm();
            let window = (2.0 * moved)
                .max(self.scales.radius().min(16.0 * other.pieces[foot.piece].hull.size));
            Touch::on(side, place, other.foot(&point, foot, window.max(self.scales.tie()), true))
        };
        let (mut inside, mut length, mut step) = (
            if start.distance > self.scales.tie() {
                facing(start.places[side], &start)
            } else {
                start
            },
            0.0,
            self.scales.tolerance,
        );
        let mut pieces_left = chain.pieces.len() + 1;
        while inside.distance <= level {
            let Place { piece, t } = inside.places[side];
            if t == end as f64 {
                pieces_left -= 1;
                let Some(next) = chain.neighbour(piece, end).filter(|_| pieces_left > 0) else {
                    return Exit { touch: inside, length, stopped: true };
                };
                inside.places[side] = Place::at_end(next, 1 - end);
                continue;
            }
            let share = (step / chain.pieces[piece].hull.size).max(f64::EPSILON);
            let to = if end == 1 { (t + share).min(1.0) } else { (t - share).max(0.0) };
            let mut next = facing(Place { piece, t: to }, &inside);
            let left = next.distance > level;
            if left {
                next = at_level(side, [inside, next], level, facing);
            }
            length += chain.length((piece, [t, next.places[side].t]));
            // Aim just past the level, lest a step land in the next contact.
            let steps_left = (level - next.distance) / (next.distance - inside.distance).max(0.0);
            step = (step * (1.25 * steps_left).min(GROWTH)).clamp(self.scales.tolerance, f64::MAX);
            inside = next;
            if left {
                break;
            }
        }
        Exit { touch: inside, length, stopped: false }
    }
}

/// The touch at a distance of `level`, to a thousandth, between two on one piece of the chain `side`.
/// This is the rule of false position, with the Illinois correction.
fn at_level(
    side: usize,
    mut bracket: [Touch; 2],
    level: f64,
    facing: impl Fn(Place, &Touch) -> Touch,
) -> Touch {
    let (mut excess, mut last) = (bracket.map(|touch| touch.distance - level), None);
    for _ in 0..64 {
        let [inside, outside] = bracket.map(|touch| touch.places[side]);
        let t = inside.t + (outside.t - inside.t) * (excess[0] / (excess[0] - excess[1]));
        let touch = facing(Place { t, ..inside }, &bracket[0]);
        if (touch.distance - level).abs() <= level / 1024.0 {
            return touch;
        }
        let replaced = usize::from(touch.distance > level);
        if last.replace(replaced) == Some(replaced) {
            excess[1 - replaced] /= 2.0;
        }
        (bracket[replaced], excess[replaced]) = (touch, touch.distance - level);
    }
    bracket[1]
}
