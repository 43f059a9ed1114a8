//! The rim of the band beside a smooth stretch of a path.
//!
//! With `κ` the path's curvature to the left, the rim moves `1 + distance κ` times as fast. Where
//! that is negative it is folded; at each change of sign it has a cusp.

use super::edge::{Edge, Shape, right};
use super::scale::Scale;
use crate::fit::follow::{Effort, Fitter, Track};
use crate::measure::Side;
use crate::numeric::bezier::Bezier;
use crate::prelude::*;

/// The fractions of each part at which folds are looked for. One that lies wholly between two is
/// left to the fitter. The ends themselves may have no curvature.
const PROBES: [f64; 5] = [1e-4, 0.25, 0.5, 0.75, 1.0 - 1e-4];

/// The rim stands still at a cusp, so this many halvings find it to twice as many binary digits.
const CUSP_HALVINGS: usize = 26;

/// A stretch of the evolute is halved at most this often.
const EVOLUTE_HALVINGS: u32 = 12;

/// What becomes of folds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Folds {
    /// They stay, as parts of the parallel curve.
    Keep,
    /// They lie inside the band, and are hidden.
    Hide,
    /// The loop goes around what the normals sweep on both sides of the evolute.
    Sweep,
}

/// A part of a raw loop.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub edge: Edge,
    /// The points of the path to which its ends belong.
    pub feet: [Vector<2>; 2],
    /// Its feet before it was trimmed.
    pub source: [Vector<2>; 2],
    /// Whether the band holds all between the path and the chord of `source`, which may then
    /// stand for it.
    pub direct: bool,
    /// Whether it is known to lie inside the band, and so is left out.
    pub hidden: bool,
    /// Whether it goes on from the piece before it without a corner.
    pub smooth: bool,
}

impl Piece {
    pub fn new(edge: Edge, feet: [Vector<2>; 2]) -> Self {
        Self { edge, feet, source: feet, direct: true, hidden: false, smooth: false }
    }

    /// Keeps the part between two parameters, of a piece that is `distance` from the path.
    pub fn trim(&mut self, range: [f64; 2], distance: f64) {
        for end in (0..2).filter(|&end| range[end] != end as f64) {
            let [point, velocity] = self.edge.jet(range[end]);
            let normal = right(&velocity).try_normalize(0.0);
            self.feet[end] = normal.map_or(self.feet[end], |normal| point - normal * distance);
        }
        self.edge = self.edge.part(range);
    }

    /// Two pieces cut back to the parameters at which they cross.
    pub fn crossed(
        [mut before, mut after]: [Self; 2],
        [t, s]: [f64; 2],
        distance: f64,
    ) -> [Self; 2] {
        before.trim([0.0, t], distance);
        after.trim([s, 1.0], distance);
        (after.edge.ends[0], after.smooth) = (before.edge.ends[1], false);
        [before, after]
    }
}

/// A point of a path, and its unit tangent there.
pub(super) type Post = [Vector<2>; 2];

pub(super) struct Rim<'a> {
    pub scale: &'a Scale,
    pub folds: Folds,
}

impl Rim<'_> {
    pub fn beside(&self, [point, tangent]: Post) -> Vector<2> {
        point + right(&tangent) * self.scale.distance
    }

    /// Appends the rim beside a line or an arc.
    pub fn of_arc(&self, posts: [Post; 2], curvature: f64, pieces: &mut Vec<Piece>) {
        let (distance, feet) = (self.scale.distance, posts.map(|[point, _]| point));
        let pace = 1.0 + distance * curvature;
        let radius = pace / curvature.abs();
        let shrunk =
            if radius.abs() > self.scale.exactness() { curvature / pace.abs() } else { 0.0 };
        let edge = Edge { ends: posts.map(|post| self.beside(post)), shape: Shape::Arc(shrunk) };
        // A quarter circle is within a quarter of its chord from that.
        let direct = curvature == 0.0 || (feet[1] - feet[0]).norm() <= 2.0 * distance;
        let piece = Piece { direct, ..Piece::new(edge, feet) };
        match self.folds {
            Folds::Hide => pieces.push(Piece { hidden: radius <= self.scale.exactness(), ..piece }),
            Folds::Sweep if pace < 0.0 => {
                let center = feet[0] - right(&posts[0][1]) / curvature;
                sweep(&[piece], &[center], pieces);
            }
            _ => pieces.push(piece),
        }
    }

    /// Appends the rim beside a track of tame parts.
    pub fn of_track(&self, track: &Track<2>, pieces: &mut Vec<Piece>) -> Result<()> {
        let mut from = 0.0;
        for (to, folded) in self.cusps(track) {
            let range = [core::mem::replace(&mut from, to), to];
            match self.folds {
                _ if range[0] >= range[1] => {}
                Folds::Hide if folded => {
                    // A folded part is shorter than its turn times the distance.
                    for [start, end] in self.steps(track, range) {
                        let posts = [
                            self.post(track, start, Side::Right),
                            self.post(track, end, Side::Left),
                        ];
                        let edge = Edge::line(self.beside(posts[0]), self.beside(posts[1]));
                        pieces.push(Piece {
                            hidden: true,
                            ..Piece::new(edge, posts.map(|post| post[0]))
                        });
                    }
                }
                Folds::Sweep if folded => {
                    let (mut rim, mut centers) = (Vec::new(), Vec::new());
                    self.fit(track, range, true, &mut rim)?;
                    for step in self.steps(track, range) {
                        self.evolute(track, step, EVOLUTE_HALVINGS, &mut centers);
                    }
                    sweep(&rim, &centers, pieces);
                }
                _ => self.fit(track, range, folded, pieces)?,
            }
        }
        Ok(())
    }

    pub fn post(&self, track: &Track<2>, place: f64, side: Side) -> Post {
        let (span, t) = track.locate(place, side);
        self.scale.precision.heading(span, t, side)
    }

    fn is_folded(&self, (span, t): (&Bezier<2>, f64)) -> bool {
        let [_, velocity, acceleration] = span.quick_jet(t);
        self.scale.distance * acceleration.perp(&velocity) > velocity.norm().powi(3)
    }

    /// The place at which each stretch between cusps ends, and whether it is folded.
    fn cusps(&self, track: &Track<2>) -> Vec<(f64, bool)> {
        let (mut stretches, mut last) = (Vec::new(), None::<(f64, bool)>);
        for (part, marks) in track.marks.windows(2).enumerate() {
            for fraction in PROBES {
                let place = marks[0] + (marks[1] - marks[0]) * fraction;
                let folded = self.is_folded(track.on_part(part, place));
                if let Some((before, was)) =
                    last.replace((place, folded)).filter(|last| last.1 != folded)
                {
                    let halve = |[low, high]: [f64; 2], _| match low.midpoint(high) {
                        middle if self.is_folded(track.locate(middle, Side::Right)) == was => {
                            [middle, high]
                        }
                        middle => [low, middle],
                    };
                    let [low, high] = (0..CUSP_HALVINGS).fold([before, place], halve);
                    stretches.push((
                        if (low..=high).contains(&marks[0]) { marks[0] } else { high },
                        was,
                    ));
                }
            }
        }
        stretches.extend(last.map(|(_, folded)| (track.length(), folded)));
        stretches
    }

    /// The share of each part in a range of places.
    fn steps(&self, track: &Track<2>, [from, to]: [f64; 2]) -> impl Iterator<Item = [f64; 2]> {
        let parts = track.part_at(from, Side::Right)..=track.part_at(to, Side::Left);
        parts.map(move |part| [track.marks[part].max(from), track.marks[part + 1].min(to)])
    }

    fn fit(
        &self,
        track: &Track<2>,
        range: [f64; 2],
        folded: bool,
        pieces: &mut Vec<Piece>,
    ) -> Result<()> {
        let tangent = |place: f64, side: Side| {
            let back = if range.contains(&place) {
                folded
            } else {
                self.is_folded(track.locate(place, side))
            };
            Some(self.post(track, place, side)[1] * if back { -1.0 } else { 1.0 })
        };
        let fitter = Fitter {
            track,
            point: &|span, t, side| self.beside(self.scale.precision.heading(span, t, side)),
            tangent: &tangent,
            degree: 3,
            tolerance: self.scale.fitting(),
            effort: if self.folds == Folds::Keep { Effort::Thorough } else { Effort::Quick },
        };
        for ([from, to], points) in fitter.follow(range)? {
            let edge =
                Edge { ends: [points[0], points[3]], shape: Shape::Cubic([points[1], points[2]]) };
            let feet =
                [self.post(track, from, Side::Right)[0], self.post(track, to, Side::Left)[0]];
            let parts =
                &track.parts[track.part_at(from, Side::Right)..=track.part_at(to, Side::Left)];
            let length = parts.iter().map(|part| part.length).sum::<f64>().min(to - from);
            let (direct, smooth) = (length <= self.scale.distance, from > range[0]);
            pieces.push(Piece { direct, smooth, ..Piece::new(edge, feet) });
        }
        Ok(())
    }

    /// Appends points at which neighbouring normals meet. They make a polygon around the evolute.
    fn evolute(
        &self,
        track: &Track<2>,
        [from, to]: [f64; 2],
        halvings: u32,
        centers: &mut Vec<Vector<2>>,
    ) {
        let middle = from.midpoint(to);
        let posts = [(from, Side::Right), (middle, Side::Right), (to, Side::Left)];
        let [first, second, third] = posts.map(|(place, side)| self.post(track, place, side));
        let meeting = |[point, tangent]: Post, [other, onward]: Post| {
            let depth = (other - point).dot(&onward) / right(&tangent).dot(&onward);
            point + right(&tangent) * depth.max(0.0).min(self.scale.distance)
        };
        let halves = [meeting(first, second), meeting(second, third)];
        let gap = (halves[1] - halves[0]).norm() * (third[1] - first[1]).norm() / 4.0;
        if halvings == 0 || gap <= self.scale.fitting() {
            return centers.extend(halves);
        }
        self.evolute(track, [from, middle], halvings - 1, centers);
        self.evolute(track, [middle, to], halvings - 1, centers);
    }
}

/// Appends the way around a fold: along the evolute, which closes what the normals sweep before
/// they cross, and then back along the `rim` and over the evolute again, around what they sweep after.
fn sweep(rim: &[Piece], centers: &[Vector<2>], pieces: &mut Vec<Piece>) {
    let (first, last) = (rim[0], rim[rim.len() - 1]);
    let points = [&[first.edge.ends[0]], centers, &[last.edge.ends[1]]].concat();
    // With no length of path to its name, such a piece is never trimmed.
    let aside = |edge| Piece::new(edge, [first.feet[0]; 2]);
    let across = points.windows(2).map(|ends| aside(Edge::line(ends[0], ends[1])));
    pieces.extend(across.clone());
    pieces.extend(rim.iter().rev().map(|piece| aside(piece.edge.reversed())));
    pieces.extend(across);
}
