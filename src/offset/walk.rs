//! A raw loop, made by walking along paths with the band on the right.

use super::edge::Edge;
use super::path::{Leg, Path};
use super::rim::{Folds, Piece, Post, Rim};
use super::scale::Scale;
use super::style::Join;
use crate::fit::follow::{Part, Track};
use crate::measure::Side;
use crate::numeric::bezier::Bezier;
use crate::prelude::*;

/// Spans that turn by more than this, about 20°, are fitted apart if time matters: the curvature
/// often jumps at a knot, and a piece seldom reaches far beyond that.
const OWN_FIT: f64 = 0.35;

pub(super) struct Walk<'a> {
    pub rim: Rim<'a>,
    pub join: Join,
    pub pieces: Vec<Piece>,
    /// Where the first stretch starts and the last one ends.
    pub posts: Option<[Post; 2]>,
    /// How far the path has been dealt with.
    reached: Vector<2>,
}

impl<'a> Walk<'a> {
    pub fn new(scale: &'a Scale, folds: Folds, join: Join) -> Self {
        Self {
            rim: Rim { scale, folds },
            join,
            pieces: Vec::new(),
            posts: None,
            reached: Vector::zeros(),
        }
    }

    /// Goes on along a path, which starts where the last one ended.
    pub fn along(&mut self, path: &Path) -> Result<()> {
        self.reached = path.ends[0];
        self.pieces.reserve(2 * path.legs.len());
        for leg in &path.legs {
            match leg {
                Leg::Circular(edge, _)
                    if edge.extent() <= 4.0 * self.rim.scale.precision.rounding =>
                {
                    self.skip_to(edge.ends[1]);
                }
                Leg::Circular(edge, curvature) => self.arc(edge, *curvature),
                Leg::Curved(spans) => self.spans(spans)?,
            }
        }
        Ok(())
    }

    /// Passes over a speck of the path. Where many add up, a line stands for them.
    fn skip_to(&mut self, point: Vector<2>) {
        if (point - self.reached).norm() > self.rim.scale.tolerance / 16.0 {
            self.arc(&Edge::line(self.reached, point), 0.0);
        }
    }

    fn arc(&mut self, edge: &Edge, curvature: f64) {
        let (tangents, first) = (edge.tangents(curvature), self.pieces.len());
        let posts = [0, 1].map(|end| [edge.ends[end], tangents[end]]);
        self.rim.of_arc(posts, curvature, &mut self.pieces);
        self.attach(first, posts, self.join);
    }

    fn spans(&mut self, spans: &[Bezier<2>]) -> Result<()> {
        let (scale, mut parts) = (self.rim.scale, Vec::with_capacity(4 * spans.len()));
        spans.iter().enumerate().for_each(|(i, span)| scale.precision.divide(i, span, &mut parts));
        let post = |part: &Part, end: usize| {
            scale.precision.heading(
                &spans[part.span],
                part.range[end],
                [Side::Right, Side::Left][end],
            )
        };
        let (mut turn, hurried) = (0.0, self.rim.folds != Folds::Keep);
        let runs_on = |before: &Part, after: &Part| {
            turn += before.turn;
            let apart = hurried && before.span != after.span && turn > OWN_FIT;
            let kink = || (post(before, 1)[1] - post(after, 0)[1]).norm() * scale.distance;
            let runs_on = before.tame && after.tame && !apart && kink() <= scale.welding();
            turn *= f64::from(runs_on);
            runs_on
        };
        let mut last_span = None;
        for run in parts.chunk_by(runs_on) {
            let (start, end) = (&run[0], &run[run.len() - 1]);
            if !start.tame {
                // A hook too small to follow still gives the parallel curve its end.
                for end in [0, 1] {
                    let outer = start.range[end] == end as f64 && start.range != [0.0, 1.0];
                    if outer && self.rim.folds == Folds::Keep {
                        let (first, posts) = (self.pieces.len(), [post(start, end); 2]);
                        self.rim.of_arc(posts, 0.0, &mut self.pieces);
                        self.attach(first, posts, self.join);
                    }
                }
                self.skip_to(spans[end.span].eval(end.range[1]));
                continue;
            }
            // A cusp inside a span is the limit of tight turns, which are round whatever the join.
            let join = if last_span.replace(end.span) == Some(start.span) {
                Join::Round
            } else {
                self.join
            };
            let first = self.pieces.len();
            self.rim.of_track(&Track::new(spans, run, scale.distance), &mut self.pieces)?;
            self.attach(first, [post(start, 0), post(end, 1)], join);
        }
        Ok(())
    }

    /// Joins the pieces from the index `first` on, the rim between two posts, to those before.
    pub fn attach(&mut self, first: usize, [start, end]: [Post; 2], join: Join) {
        if first == self.pieces.len() {
            return;
        }
        if let Some([_, last]) = self.posts {
            let between = self.joint([first - 1, first], [last, start], join);
            for piece in between.into_iter().rev() {
                self.pieces.insert(first, piece);
            }
        }
        self.posts = Some([self.posts.map_or(start, |[start, _]| start), end]);
        self.reached = end[0];
    }

    /// The pieces, with the joint from the end back to the start.
    pub fn close(mut self) -> Vec<Piece> {
        if let Some([start, end]) = self.posts {
            let between = self.joint([self.pieces.len() - 1, 0], [end, start], self.join);
            self.pieces.extend(between);
        }
        self.pieces
    }
}
