//! Following a curve of the intersection from a place on it, until it leaves a patch or closes.
//!
//! Each step takes the curve as a graph over its tangent, solves for it at Lobatto's nodes, and is
//! shortened until the polynomial through those lies on both patches. A step that has jumped to another
//! branch shows itself: the cross product of the normals turns round at the saddle between the two.

use super::pair::{Heading, Pair, Place, on, place};
use super::span::{FIT, Span};
use crate::numeric::bernstein::Coefficients;
use crate::numeric::lobatto::{NODES, ORDER, extrapolate};
use crate::numeric::roots::roots;
use crate::numeric::work::Work;
use crate::prelude::*;

/// The share of the tolerance by which a curve may leave a patch and still be on it. It is above that
/// of the fit, so that a curve which only touches a border goes on.
pub(super) const SLACK: f64 = 0.4;

/// The cosine of the widest turn within a step, about 45°.
const WIDEST_TURN: f64 = 0.7;

/// A place at which curves end because they have no one direction there: a pole, or a tangency.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub point: Vector<3>,
    /// Within this of it, the patches are within the tolerance of each other.
    pub radius: f64,
}

pub(super) struct March<'a> {
    pub pair: &'a Pair<'a>,
    pub nodes: &'a [Node],
    /// Whether the patches touch along the curve, and do not cross.
    pub is_tangent: bool,
    pub work: &'a mut Work,
}

/// Where a step is to end.
#[derive(Clone, Copy)]
enum Goal {
    Free,
    Node(Node),
    /// A place that is known: the start of a loop, or the way out of a patch.
    Known(Place),
}

/// How a march in one direction has ended.
enum Ending {
    Open,
    Closed,
    /// No step from this point would fit.
    Stuck(Vector<3>),
}

impl March<'_> {
    /// The spans of the whole curve through a place, or else the point at which it was lost.
    pub fn through(
        &mut self,
        seed: &Heading,
    ) -> Result<core::result::Result<Vec<Span>, Vector<3>>> {
        let (mut ahead, mut behind) = (Vec::new(), Vec::new());
        let ending = match self.run(seed, 1.0, &mut ahead)? {
            Ending::Open => self.run(seed, -1.0, &mut behind)?,
            other => other,
        };
        if let Ending::Stuck(point) = ending {
            return Ok(Err(point));
        }
        Ok(Ok(behind.into_iter().rev().map(Span::reversed).chain(ahead).collect()))
    }

    fn run(&mut self, seed: &Heading, sense: f64, spans: &mut Vec<Span>) -> Result<Ending> {
        let mut from = Heading { rates: seed.rates * sense, ..*seed };
        let mut length = self.pair.size() / 2.0;
        loop {
            self.work.spend(64 * ORDER * ORDER)?;
            length = length.min(self.way_out(&from));
            let (goal, reach) = self.goal(&from, seed, !spans.is_empty(), length);
            let (span, to, miss) = self.step(&from, sense, reach, goal);
            // The error of a step grows with the power of its order.
            let factor = (0.5 * FIT * self.pair.tolerance / miss).powf(1.0 / ORDER as f64);
            if miss > FIT * self.pair.tolerance {
                length = reach
                    * if miss.is_finite() && matches!(goal, Goal::Free) {
                        factor.clamp(0.2, 0.8)
                    } else {
                        0.5
                    };
                if let Some(ending) = self.gives_up(&from, length, spans) {
                    return Ok(ending);
                }
                continue;
            }
            if let Some(exit) = self.exit(&span) {
                spans.extend(self.up_to_exit(&from, sense, &span, exit));
                return Ok(Ending::Open);
            }
            spans.push(span);
            match goal {
                Goal::Free => (from, length) = (to, reach * factor.clamp(0.5, 3.0)),
                Goal::Node(_) => return Ok(Ending::Open),
                Goal::Known(_) => return Ok(Ending::Closed),
            }
        }
    }

    /// Somewhat more than the way along the tangent to the border, beyond which a step is wasted.
    fn way_out(&self, from: &Heading) -> f64 {
        let way = |at: usize| {
            let (t, rate) = (from.place[at], from.rates[at]);
            (1.25 * (if rate > 0.0 { 1.0 - t } else { t }).max(0.0) + 0.02) / rate.abs()
        };
        (3..7).map(way).fold(f64::INFINITY, f64::min)
    }

    /// What lies straight ahead within about a step, and how far along the tangent.
    fn goal(&self, from: &Heading, seed: &Heading, may_close: bool, length: f64) -> (Goal, f64) {
        let tangent = from.rates.xyz();
        let nodes = self.nodes.iter().map(|node| (Goal::Node(*node), node.point));
        let start = may_close.then_some((Goal::Known(seed.place), seed.place.xyz()));
        let mut best = (Goal::Free, 1.25 * length);
        for (goal, point) in nodes.chain(start) {
            let way = point - from.place.xyz();
            let ahead = way.dot(&tangent);
            if 0.0 < ahead && ahead < best.1 && (way - tangent * ahead).norm() < ahead / 2.0 {
                best = (goal, ahead);
            }
        }
        if let Goal::Free = best.0 { (Goal::Free, length) } else { best }
    }

    /// How the march ends if its steps have become too short to go on. Within the blur of a node, the
    /// rest of the way is straight.
    fn gives_up(&self, from: &Heading, length: f64, spans: &mut Vec<Span>) -> Option<Ending> {
        let point = from.place.xyz();
        let near = self
            .nodes
            .iter()
            .find(|node| (node.point - point).norm() <= node.radius && length < node.radius / 16.0);
        if let Some(node) = near {
            let end = self.pair.place_of(&node.point, &from.place);
            let line =
                end.map(|end| Span::through(&NODES.map(|t| from.place.lerp(&end, t)), self.pair));
            let line = line.filter(|&(_, miss)| miss <= self.pair.tolerance / 2.0);
            spans.extend(line.map(|(span, _)| span));
            return Some(if line.is_some() { Ending::Open } else { Ending::Stuck(point) });
        }
        let shortest = if self.is_tangent {
            self.pair.longest_touch() / 256.0
        } else {
            self.pair.tolerance / 16.0
        };
        (length < shortest).then_some(Ending::Stuck(point))
    }

    /// The place of the curve in the plane across `axis` through a guess, heading along `axis`.
    fn solve(&self, guess: &Place, axis: &Vector<3>, sense: f64) -> Option<Heading> {
        let mut found = if self.is_tangent {
            self.pair.touching(guess, axis)
        } else {
            self.pair.crossing(guess, axis)
        }?;
        found.rates *= if self.is_tangent { found.rates.xyz().dot(axis).signum() } else { sense };
        (found.rates.xyz().dot(axis) >= WIDEST_TURN).then_some(found)
    }

    /// The span over `reach` of the tangent, the place at its end, and how far it misses the patches.
    fn step(&self, from: &Heading, sense: f64, reach: f64, goal: Goal) -> (Span, Heading, f64) {
        let axis = from.rates.xyz();
        let mut places = [from.place; ORDER];
        let (mut last, mut slope, mut bend) = (*from, from.rates, Place::zeros());
        let solved = if let Goal::Free = goal { ORDER } else { ORDER - 1 };
        for node in 1..solved {
            let way = reach * (NODES[node] - NODES[node - 1]);
            let Some(next) =
                self.solve(&(last.place + (slope + bend * (way / 2.0)) * way), &axis, sense)
            else {
                return (Span { controls: places, conic: None }, last, f64::INFINITY);
            };
            let next_slope = next.rates / next.rates.xyz().dot(&axis);
            bend = (next_slope - slope) / way;
            (last, slope, places[node]) = (next, next_slope, next.place);
        }
        match goal {
            Goal::Free => {}
            Goal::Known(end) => places[ORDER - 1] = end,
            Goal::Node(node) => {
                // A node need not have parameters of its own, so it takes those that the curve tends
                // to. One of higher order is placed less sharply than the curve's own end.
                let end = extrapolate(&places);
                let off = (end.xyz() - node.point).norm();
                let is_blurred = FIT * self.pair.tolerance < off && off <= node.radius / 1024.0;
                places[ORDER - 1] =
                    if is_blurred { end } else { place(&node.point, [on(&end, 0), on(&end, 1)]) };
            }
        }
        let (span, miss) = Span::through(&places, self.pair);
        let end_miss = if let Goal::Node(_) = goal { self.pair.miss(&span.end()) } else { 0.0 };
        (span, last, miss.max(end_miss))
    }

    /// Where a span leaves a patch by more than the slack: the parameter of the span at which it last
    /// was on the border before that, and the index of the coordinate with its value there.
    fn exit(&self, span: &Span) -> Option<Exit> {
        let mut first = None::<Exit>;
        for coordinate in 3..7 {
            let speed = self.pair.wholes[(coordinate - 3) / 2].lengths[(coordinate - 3) % 2];
            for (border, sign) in [(0.0, -1.0), (1.0, 1.0)] {
                let beyond = |by: f64| {
                    Coefficients::from_iter(
                        span.controls
                            .iter()
                            .map(|control| sign * (control[coordinate] - border) - by),
                    )
                };
                let outside = beyond(SLACK * self.pair.tolerance / speed);
                if outside.iter().all(|&value| value <= 0.0) {
                    continue;
                }
                let Some(out) =
                    (outside[0] > 0.0).then_some(0.0).or_else(|| roots(&outside).first().copied())
                else {
                    continue;
                };
                let t = roots(&beyond(0.0)).into_iter().rfind(|&t| t <= out).unwrap_or(0.0);
                if first.is_none_or(|first| t < first.t) {
                    first = Some(Exit { t, coordinate, border });
                }
            }
        }
        first
    }

    /// The part of a span within the patches. Its end is solved for, so that the next pair of patches
    /// starts from the same point.
    fn up_to_exit(&self, from: &Heading, sense: f64, span: &Span, exit: Exit) -> Option<Span> {
        const STEPS: usize = 3;
        let mut part = span.part(0.0, exit.t);
        if part.length() <= self.pair.tolerance / 16.0 {
            return None;
        }
        let mut end = part.end();
        for _ in 0..STEPS {
            let Some(found) = self.solve(&end, &from.rates.xyz(), sense) else { return Some(part) };
            let way = (exit.border - found.place[exit.coordinate]) / found.rates[exit.coordinate];
            end = found.place + found.rates * way;
            if way.abs() <= self.pair.tolerance {
                end[exit.coordinate] = exit.border;
                let reach = (end.xyz() - from.place.xyz()).dot(&from.rates.xyz());
                if (end - part.end()).xyz().norm() <= FIT * self.pair.tolerance {
                    part.controls[ORDER - 1] = end;
                } else if let (exact, _, miss) = self.step(from, sense, reach, Goal::Known(end))
                    && miss <= 2.0 * FIT * self.pair.tolerance
                {
                    part = exact;
                }
                break;
            }
        }
        Some(part)
    }
}

#[derive(Clone, Copy)]
struct Exit {
    t: f64,
    coordinate: usize,
    border: f64,
}
