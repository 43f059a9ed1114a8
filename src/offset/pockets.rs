//! Cutting out of a raw offset the loops that are proved to be covered.
//!
//! Roll a ball, whose radius is the distance, along the path: its center follows the raw offset.
//! Where it is wedged between two places of the path, the raw offset crosses itself, and the path
//! between them is a *pocket* that the ball cannot enter. Filling the pocket up to the ball changes no
//! offset, and takes from the raw one the whole loop beyond the crossing. A dense outline has most of
//! its crossings in such loops.
//!
//! Pockets are found as Graham's scan finds a convex hull. That search may miss some, which only
//! costs time, for nothing is cut out unless `is_pocket` proves it.

use core::f64::consts::PI;

use super::loops::RawLoop;
use super::raw::{PathPart, RawEdge, Role};
use super::scale::Scale;
use crate::bounds::Bounds;
use crate::numeric::bezier::Bezier;
use crate::numeric::tree::BoxTree;
use crate::prelude::*;

/// The ball is rolled back over this many edges for each edge of a loop, at most. More is needed only
/// where the same long pocket fails again and again, as inside a ring that closes.
const STEPS_PER_EDGE: usize = 32;

pub(super) struct Ball {
    radius: f64,
    /// How far a raw edge may be from its true place.
    error: f64,
    /// How nearly two edges must meet to cross.
    slack: f64,
    /// Whether the paths may cross themselves, as those of a stroke do.
    may_cross: bool,
    /// The corners and ends at which the pen covers less than a round one would, if there are any.
    shortfalls: Option<BoxTree<2>>,
}

impl Ball {
    pub fn new(scale: &Scale, error: f64, may_cross: bool, loops: &[RawLoop]) -> Self {
        let short = loops.iter().flat_map(|raw| &raw.edges).filter(|raw| raw.role == Role::Short);
        let places: Vec<_> = short.map(|raw| Bounds::at(raw.source.ends[0].into())).collect();
        let shortfalls = (!places.is_empty()).then(|| BoxTree::along_paths(&places));
        Self {
            radius: scale.distance,
            error,
            slack: scale.exactness() / 64.0,
            may_cross,
            shortfalls,
        }
    }

    pub fn roll_around(&self, raw: &mut RawLoop) {
        // A pocket may hold the start, so a second round starts opposite it, and then turns back.
        let is_hidden = |raw: &RawEdge| raw.role == Role::Hidden;
        for _ in 0..2 {
            if raw.edges.iter().any(is_hidden) {
                self.roll(&mut raw.edges, &raw.spans);
                let offsets = raw.edges.iter().enumerate().filter(|(_, raw)| !raw.smooth);
                let opposite =
                    offsets.map(|(index, _)| index).find(|&index| 2 * index >= raw.edges.len());
                if raw.edges.iter().any(is_hidden) {
                    raw.edges.rotate_left(opposite.unwrap_or(0));
                }
            }
        }
    }

    /// Rolls along a row of edges, which need not close.
    fn roll(&self, edges: &mut Vec<RawEdge>, spans: &[Bezier<2>]) {
        let mut kept = 0;
        // While the ball is in a pocket, the last edge that its center may still be on.
        let mut rest = None::<usize>;
        let mut steps = STEPS_PER_EDGE * edges.len();
        for index in 0..edges.len() {
            edges[kept] = edges[index];
            if edges[kept].role == Role::Hidden && rest.is_none() {
                rest = kept.checked_sub(1);
            }
            kept += 1;
            match rest.take().map(|rest| self.roll_back(&edges[..kept], rest, spans, &mut steps)) {
                Some(Outcome::Pushed(back)) => rest = Some(back),
                Some(Outcome::Wedged(back, pair)) => {
                    edges[back..back + 2].copy_from_slice(&pair);
                    kept = back + 2;
                }
                Some(Outcome::Lost) | None => {}
            }
        }
        edges.truncate(kept);
    }

    /// Lets the source of the last edge push the ball back from the edge `rest`.
    fn roll_back(
        &self,
        edges: &[RawEdge],
        rest: usize,
        spans: &[Bezier<2>],
        steps: &mut usize,
    ) -> Outcome {
        let new = &edges[edges.len() - 1];
        let reaches = |point: &Vector<2>, radius: f64| new.source.is_within(point, radius, spans);
        for back in (0..=rest).rev().take(*steps) {
            *steps -= 1;
            let old = &edges[back];
            if old.role == Role::Offset
                && new.role == Role::Offset
                && let Some(at) = old.edge.wedge(&new.edge, self.slack)
            {
                *steps = steps.saturating_sub(edges.len() - back);
                let pair = RawEdge::crossed([*old, *new], at, self.radius);
                let is_pocket = self.is_pocket(&edges[back..], &pair, spans);
                return if is_pocket { Outcome::Wedged(back, pair) } else { Outcome::Lost };
            }
            if old.role != Role::Hidden && !reaches(&old.edge.ends[0], self.radius - self.slack) {
                // A path that no longer touches the ball has passed the crossing.
                let touches = back < rest || reaches(&old.edge.ends[1], self.radius + self.error);
                return if touches { Outcome::Pushed(back) } else { Outcome::Lost };
            }
        }
        Outcome::Lost
    }

    /// Whether a row of edges may give way to its first and last, cut back to where they cross.
    ///
    /// 1. The path keeps out of the ball, and does not cross itself. The ball's radii to the two feet
    ///    then wall in all points on its right to which that stretch of the path is nearest.
    /// 2. It keeps to a strip that is narrower than the ball, so all within those walls is covered.
    /// 3. What is dropped is within the distance of the path, and near it the pen covers all that is.
    fn is_pocket(
        &self,
        edges: &[RawEdge],
        [before, after]: &[RawEdge; 2],
        spans: &[Bezier<2>],
    ) -> bool {
        let center = before.edge.ends[1];
        let feet = [before.source.ends[1], after.source.ends[0]];
        let inner = &edges[1..edges.len() - 1];
        let mut sources: Vec<PathPart> = edges.iter().map(|raw| raw.source).collect();
        sources[0].ends[0] = feet[0];
        sources[edges.len() - 1].ends[1] = feet[1];

        let enters = |source: &PathPart| source.is_within(&center, self.radius - self.error, spans);
        let is_covered = |tip: &[RawEdge]| {
            let corners = tip.iter().flat_map(|raw| raw.edge.ends);
            feet.iter()
                .any(|foot| corners.clone().all(|corner| (corner - foot).norm() <= self.radius))
        };
        let tips =
            inner.chunk_by(|a, b| a.role == b.role).filter(|all| all[0].role == Role::Beyond);
        let across = (feet[1] - feet[0]).try_normalize(0.0).unwrap_or_else(Vector::x);
        let [low, high] = shadow(&sources, &across);
        high - low < 2.0 * (self.radius - self.error)
            && !sources.iter().any(enters)
            && (!self.may_cross || never_turns_back(&[&[*before], inner, &[*after]].concat()))
            && tips.into_iter().all(is_covered)
            && !self.falls_short_near(&sources)
    }

    fn falls_short_near(&self, sources: &[PathPart]) -> bool {
        self.shortfalls.as_ref().is_some_and(|shortfalls| {
            let [x, y] = [Vector::x(), Vector::y()].map(|axis| shadow(sources, &axis));
            let bounds = Bounds { min: [x[0], y[0]].into(), max: [x[1], y[1]].into() };
            !shortfalls.near_while(&bounds, 2.0 * self.radius, |_| false)
        })
    }
}

#[expect(clippy::large_enum_variant, reason = "it is used at once, and never stored")]
enum Outcome {
    /// The ball now rests on the edge of this index, and the pocket goes on.
    Pushed(usize),
    /// It is wedged between that edge and the last, which become this pair.
    Wedged(usize, [RawEdge; 2]),
    /// No pocket could be proved, so all stays as it is.
    Lost,
}

/// Whether the directions of the path beside some edges lie within a half turn, so that it is simple.
fn never_turns_back(edges: &[RawEdge]) -> bool {
    /// A hidden edge's source turns by up to about twice this from its chord.
    const MARGIN: f64 = 0.25;
    let (mut angle, mut least, mut most) = (0.0_f64, 0.0_f64, 0.0_f64);
    let mut last = None::<Vector<2>>;
    for raw in edges {
        let [start, first, second, end] = raw.edge.hull();
        let directions = match raw.role {
            Role::Offset if !raw.edge.is_line() => [first - start, end - second],
            _ => [raw.source.ends[1] - raw.source.ends[0]; 2],
        };
        for direction in directions.into_iter().filter(|direction| direction.amax() > 0.0) {
            let before = last.replace(direction).unwrap_or(direction);
            angle += before.perp(&direction).atan2(before.dot(&direction));
            least = least.min(angle);
            most = most.max(angle);
        }
    }
    most - least < PI - MARGIN
}

/// The range along a unit `axis` of some sources, and of the arcs of the ball that fill the gaps
/// between them. A curve that turns by less than half a circle keeps to the disc on its chord.
fn shadow(sources: &[PathPart], axis: &Vector<2>) -> [f64; 2] {
    let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
    let mut last = sources[0].ends[0];
    for source in sources {
        for (end, is_straight) in [(source.ends[0], false), (source.ends[1], source.is_straight())]
        {
            let reach =
                if is_straight { (end - last).dot(axis).abs() } else { (end - last).norm() } / 2.0;
            let middle = (end + last).dot(axis) / 2.0;
            low = low.min(middle - reach);
            high = high.max(middle + reach);
            last = end;
        }
    }
    [low, high]
}
