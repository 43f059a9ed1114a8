//! A raw offset, made by walking along paths and keeping to their right.

use super::edge::Edge;
use super::loops::RawLoop;
use super::path::{Leg, Path};
use super::raw::{Foot, Offsetter, Swallowtails};
use super::scale::Scale;
use super::style::Join;
use crate::fit::follow::{Part, Track};
use crate::measure::Side;
use crate::numeric::bezier::Bezier;
use crate::prelude::*;

/// Spans that turn by more than this, about 20°, are fitted apart if time matters: the curvature
/// often jumps at a knot, and a cubic seldom reaches far beyond that.
const OWN_FIT: f64 = 0.35;

pub(super) struct Walk<'a> {
    pub offsetter: Offsetter<'a>,
    pub join: Join,
    pub bounds_a_region: bool,
    pub raw: RawLoop,
    /// Where the first stretch starts and the last one ends.
    pub feet: Option<[Foot; 2]>,
    /// How far the path has been dealt with.
    reached: Vector<2>,
    kinks: Kinks,
}

/// The breaks in the path's own direction. Where a part is passed over, these tell a corner, which
/// gets the pen's join, from a smooth turn that is merely too tight to follow.
#[derive(Default)]
struct Kinks {
    /// The tangents at the start of the first span, and at the end of the one just passed.
    first: Option<Vector<2>>,
    last: Option<Vector<2>>,
    /// How far the unit tangent has jumped before the first stretch, and since the last one.
    opening: f64,
    pending: f64,
}

impl Kinks {
    fn start_span(&mut self, tangent: Vector<2>) {
        if tangent != Vector::<2>::zeros() {
            self.first.get_or_insert(tangent);
            self.pending += self.last.take().map_or(0.0, |last| (tangent - last).norm());
        }
    }

    fn end_span(&mut self, tangent: Vector<2>) {
        if tangent != Vector::<2>::zeros() {
            self.last = Some(tangent);
        }
    }

    /// Whether the jumps since the last stretch make up most of the turn between two feet.
    fn take_corner(&mut self, [from, to]: [Foot; 2]) -> bool {
        2.0 * core::mem::take(&mut self.pending) >= (to.tangent - from.tangent).norm()
    }
}

impl<'a> Walk<'a> {
    pub fn new(scale: &'a Scale, swallowtails: Swallowtails, join: Join) -> Self {
        Self {
            offsetter: Offsetter { scale, swallowtails },
            join,
            bounds_a_region: false,
            raw: RawLoop::default(),
            feet: None,
            reached: Vector::zeros(),
            kinks: Kinks::default(),
        }
    }

    /// Goes on along a path, which starts where the last one ended.
    pub fn along(&mut self, path: &Path) -> Result<()> {
        self.reached = path.ends[0];
        self.kinks.last = None;
        self.raw.edges.reserve(2 * path.legs.len());
        for leg in &path.legs {
            match leg {
                Leg::Circular(edge, _) if leg.stands_still(self.offsetter.scale) => {
                    self.skip_to(edge.ends[1])
                }
                Leg::Circular(edge, curvature) => {
                    let tangents = edge.tangents(*curvature);
                    self.kinks.start_span(tangents[0]);
                    self.arc(
                        [0, 1].map(|end| Foot { point: edge.ends[end], tangent: tangents[end] }),
                        *curvature,
                    );
                    self.kinks.end_span(tangents[1]);
                }
                Leg::Curved(spans) => self.spans(spans)?,
            }
        }
        Ok(())
    }

    /// Passes over a tiny part of the path. Where many add up, a line stands for them.
    fn skip_to(&mut self, point: Vector<2>) {
        if (point - self.reached).norm() > self.offsetter.scale.longest_skip() {
            let [tangent, _] = Edge::line(self.reached, point).tangents(0.0);
            self.arc([self.reached, point].map(|point| Foot { point, tangent }), 0.0);
        }
    }

    fn arc(&mut self, feet: [Foot; 2], curvature: f64) {
        let first = self.raw.edges.len();
        self.offsetter.of_arc(feet, curvature, &mut self.raw.edges);
        self.attach(first, feet);
    }

    fn spans(&mut self, spans: &[Bezier<2>]) -> Result<()> {
        let Offsetter { scale, swallowtails } = self.offsetter;
        let first_span = self.raw.spans.len();
        self.raw.spans.extend_from_slice(spans);
        let mut parts = Vec::with_capacity(4 * spans.len());
        spans.iter().enumerate().for_each(|(i, span)| scale.precision.divide(i, span, &mut parts));
        let foot = |part: &Part, end: usize| {
            let side = [Side::Right, Side::Left][end];
            Offsetter { scale, swallowtails }.foot_on(&spans[part.span], part.range[end], side)
        };
        let mut turn = 0.0;
        let runs_on = |before: &Part, after: &Part| {
            turn += before.turn;
            let apart =
                swallowtails != Swallowtails::Keep && before.span != after.span && turn > OWN_FIT;
            let gap = || (foot(before, 1).tangent - foot(after, 0).tangent).norm() * scale.distance;
            let runs_on = before.tame && after.tame && !apart && gap() <= scale.welding();
            turn *= f64::from(runs_on);
            runs_on
        };
        for run in parts.chunk_by(runs_on) {
            let (start, end) = (&run[0], &run[run.len() - 1]);
            let feet = [foot(start, 0), foot(end, 1)];
            if start.range[0] == 0.0 {
                self.kinks.start_span(feet[0].tangent);
            }
            let is_long = || run.iter().map(|part| part.length).sum::<f64>() > scale.shortest_leg;
            if start.tame && (swallowtails == Swallowtails::Keep || is_long()) {
                let first = self.raw.edges.len();
                let track = Track::new(spans, run, scale.distance);
                self.offsetter.of_track(&track, first_span, &mut self.raw.edges)?;
                self.attach(first, feet);
            } else {
                // A hook too small to follow still gives the parallel curve its end.
                for end in [0, 1] {
                    let is_outer = start.range[end] == end as f64 && start.range != [0.0, 1.0];
                    if is_outer && swallowtails == Swallowtails::Keep {
                        self.arc([feet[end]; 2], 0.0);
                    }
                }
                self.skip_to(feet[1].point);
            }
            if end.range[1] == 1.0 {
                self.kinks.end_span(feet[1].tangent);
            }
        }
        Ok(())
    }

    /// Joins the edges from the index `first` on, which lie between two feet, to those before.
    pub fn attach(&mut self, first: usize, [start, end]: [Foot; 2]) {
        if first == self.raw.edges.len() {
            return;
        }
        match self.feet {
            Some([_, last]) => {
                let is_corner = self.kinks.take_corner([last, start]);
                let between = self.joint([first - 1, first], [last, start], is_corner);
                for raw in between.into_iter().rev() {
                    self.raw.edges.insert(first, raw);
                }
            }
            None => self.kinks.opening = core::mem::take(&mut self.kinks.pending),
        }
        self.feet = Some([self.feet.map_or(start, |[start, _]| start), end]);
        self.reached = end.point;
    }

    /// The raw offset, with the joint from its end back to its start.
    pub fn close(mut self) -> RawLoop {
        if let Some([start, end]) = self.feet {
            self.kinks.start_span(self.kinks.first.unwrap_or(start.tangent));
            self.kinks.pending += self.kinks.opening;
            let is_corner = self.kinks.take_corner([end, start]);
            let between = self.joint([self.raw.edges.len() - 1, 0], [end, start], is_corner);
            self.raw.edges.extend(between);
        }
        self.raw
    }
}
