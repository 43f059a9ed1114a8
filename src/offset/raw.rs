//! The raw offset on the right of a smooth stretch of a path.
//!
//! With `κ` the path's curvature to the left, the raw offset moves `1 + distance κ` times as fast.
//! Where that is negative it runs backwards, in a swallowtail; at each change of sign it has a cusp.

use super::edge::{Edge, Shape, right};
use super::scale::Scale;
use crate::fit::follow::{Effort, Fitter, Track};
use crate::measure::Side;
use crate::numeric::bezier::Bezier;
use crate::prelude::*;

/// The fractions of each part at which swallowtails are looked for. One that lies wholly between two is
/// left to the fitter. The ends themselves may have no curvature.
const PROBES: [f64; 5] = [1e-4, 0.25, 0.5, 0.75, 1.0 - 1e-4];

/// The raw offset stands still at a cusp, so this many halvings find it to twice as many binary digits.
const CUSP_HALVINGS: usize = 26;

/// A stretch of the evolute is halved at most this often.
const EVOLUTE_HALVINGS: u32 = 12;

/// A notch is at least this many tolerances deep.
const LEAST_NOTCH: f64 = 4.0;

/// What becomes of the raw offset where it runs backwards.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Swallowtails {
    /// It stays, as a part of the parallel curve.
    Keep,
    /// Chords take its place, which is right for a round pen.
    Chords,
    /// It goes around what the normals sweep on both sides of the evolute.
    Evolute,
}

/// A part of a raw offset.
#[derive(Clone, Copy, Debug)]
pub(super) struct RawEdge {
    pub edge: Edge,
    pub source: PathPart,
    pub role: Role,
    /// Whether it goes on from the edge before it without a corner.
    pub smooth: bool,
    /// Whether it lies on the right of the path as that was given, and not on a cap or the way back.
    pub is_outbound: bool,
}

/// How a raw edge lies to its source.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    /// At the distance, running forwards.
    Offset,
    /// Nearer to the path, at an inner corner or in a swallowtail.
    Hidden,
    /// Further, on a miter or a square cap.
    Beyond,
    /// Nearer, on a bevel or a butt cap.
    Short,
}

/// The stretch of the path to which a raw edge belongs.
#[derive(Clone, Copy, Debug)]
pub(super) struct PathPart {
    pub ends: [Vector<2>; 2],
    course: Course,
}

#[derive(Clone, Copy, Debug)]
enum Course {
    /// An arc of this curvature, or a line.
    Circular(f64),
    /// A part of the spans from the first of these to the last.
    Spans([u32; 2]),
}

/// A point of a path, and its unit tangent there.
#[derive(Clone, Copy, Debug)]
pub(super) struct Foot {
    pub point: Vector<2>,
    pub tangent: Vector<2>,
}

impl PathPart {
    pub fn point(point: Vector<2>) -> Self {
        Self { ends: [point; 2], course: Course::Circular(0.0) }
    }

    pub fn chord(&self) -> f64 {
        (self.ends[1] - self.ends[0]).norm()
    }

    pub fn is_straight(&self) -> bool {
        matches!(self.course, Course::Circular(0.0))
    }

    /// Whether it comes within `radius` of `point`. A span that it is a part of counts in full.
    pub fn is_within(&self, point: &Vector<2>, radius: f64, spans: &[Bezier<2>]) -> bool {
        let squared = radius * radius;
        self.ends.iter().any(|end| (end - point).norm_squared() < squared)
            || match self.course {
                Course::Circular(curvature) => {
                    let arc = Edge { ends: self.ends, shape: Shape::Arc(curvature) };
                    arc.distance_abreast(curvature, point).is_some_and(|distance| distance < radius)
                }
                Course::Spans([first, last]) => {
                    spans[first as usize..=last as usize].iter().any(|span| {
                        span.bounds().distance_squared(point) < squared
                            && span.nearest(point).1 < squared
                    })
                }
            }
    }
}

impl RawEdge {
    pub fn new(edge: Edge, source: PathPart, role: Role) -> Self {
        Self { edge, source, role, smooth: false, is_outbound: false }
    }

    /// Two edges at `distance` from their sources, cut back to the parameters at which they cross.
    pub fn crossed(
        [mut before, mut after]: [Self; 2],
        [t, s]: [f64; 2],
        distance: f64,
    ) -> [Self; 2] {
        for (raw, end, at) in [(&mut before, 1, t), (&mut after, 0, s)] {
            let [point, velocity] = raw.edge.jet(at);
            if let Some(normal) =
                right(&velocity).try_normalize(0.0).filter(|_| raw.source.chord() > 0.0)
            {
                raw.source.ends[end] = point - normal * distance;
            }
            raw.edge = raw.edge.part(if end == 1 { [0.0, at] } else { [at, 1.0] });
        }
        after.edge.ends[0] = before.edge.ends[1];
        after.smooth = false;
        [before, after]
    }
}

pub(super) struct Offsetter<'a> {
    pub scale: &'a Scale,
    pub swallowtails: Swallowtails,
}

impl Offsetter<'_> {
    pub fn beside(&self, foot: Foot) -> Vector<2> {
        foot.point + right(&foot.tangent) * self.scale.distance
    }

    /// Appends the raw offset of a line or an arc.
    pub fn of_arc(&self, feet: [Foot; 2], curvature: f64, edges: &mut Vec<RawEdge>) {
        let source =
            PathPart { ends: feet.map(|foot| foot.point), course: Course::Circular(curvature) };
        let pace = 1.0 + self.scale.distance * curvature;
        let has_length = pace.abs() > self.scale.exactness() * curvature.abs();
        let is_arc = has_length && (pace > 0.0 || self.swallowtails != Swallowtails::Chords);
        let shape = Shape::Arc(if is_arc { curvature / pace.abs() } else { 0.0 });
        let edge = Edge { ends: feet.map(|foot| self.beside(foot)), shape };
        if self.swallowtails == Swallowtails::Evolute && pace < 0.0 && has_length {
            let center = feet[0].point - right(&feet[0].tangent) / curvature;
            edges.extend(around_swallowtail(&[edge], &[center], &[source]));
        } else {
            let role = if pace > 0.0 && has_length { Role::Offset } else { Role::Hidden };
            edges.push(RawEdge::new(edge, source, role));
        }
    }

    /// Appends the raw offset of a track of tame parts. Its spans are numbered from `first_span`.
    pub fn of_track(
        &self,
        track: &Track<2>,
        first_span: usize,
        edges: &mut Vec<RawEdge>,
    ) -> Result<()> {
        let source = |[from, to]: [f64; 2]| {
            let sides = [(from, Side::Right), (to, Side::Left)];
            let spans = sides
                .map(|(at, side)| (first_span + track.parts[track.part_at(at, side)].span) as u32);
            let ends = sides.map(|(at, side)| track.locate(at, side)).map(|(span, t)| span.eval(t));
            PathPart { ends, course: Course::Spans(spans) }
        };
        let mut from = 0.0;
        for (to, backwards) in self.cusps(track) {
            let range = [core::mem::replace(&mut from, to), to];
            match self.swallowtails {
                _ if range[0] >= range[1] => {}
                Swallowtails::Chords if backwards => {
                    for [start, end] in self.steps(track, range) {
                        let feet = [
                            self.foot(track, start, Side::Right),
                            self.foot(track, end, Side::Left),
                        ];
                        edges.extend(
                            self.notch(feet.map(|foot| self.beside(foot)), source([start, end])),
                        );
                    }
                }
                Swallowtails::Evolute if backwards => {
                    let fitted: Vec<Edge> =
                        self.fit(track, range, true)?.map(|(_, edge)| edge).collect();
                    let mut centers = Vec::new();
                    for step in self.steps(track, range) {
                        self.evolute(track, step, EVOLUTE_HALVINGS, &mut centers);
                    }
                    let sources: Vec<PathPart> = self.steps(track, range).map(source).collect();
                    edges.extend(around_swallowtail(&fitted, &centers, &sources));
                }
                _ => edges.extend(self.fit(track, range, backwards)?.map(|(own, edge)| RawEdge {
                    smooth: own[0] > range[0],
                    ..RawEdge::new(edge, source(own), Role::Offset)
                })),
            }
        }
        Ok(())
    }

    /// A chord for a fitted raw offset, bent towards the path. A straight one would run so close to
    /// the cubics that their error could cross it, and leave a sliver that is wound around too seldom.
    pub fn notch(&self, [start, end]: [Vector<2>; 2], source: PathPart) -> [RawEdge; 2] {
        let depth = ((end - start).norm() / 2.0).max(LEAST_NOTCH * self.scale.tolerance);
        let tip = start.lerp(&end, 0.5).lerp(
            &source.ends[0].lerp(&source.ends[1], 0.5),
            (depth / self.scale.distance).min(0.5),
        );
        let sides = [
            (Edge::line(start, tip), source),
            (Edge::line(tip, end), PathPart::point(source.ends[1])),
        ];
        sides.map(|(edge, source)| RawEdge::new(edge, source, Role::Hidden))
    }

    fn foot(&self, track: &Track<2>, place: f64, side: Side) -> Foot {
        let (span, t) = track.locate(place, side);
        self.foot_on(span, t, side)
    }

    #[inline]
    pub fn foot_on(&self, span: &Bezier<2>, t: f64, side: Side) -> Foot {
        let [point, tangent] = self.scale.precision.heading(span, t, side);
        Foot { point, tangent }
    }

    fn runs_backwards(&self, (span, t): (&Bezier<2>, f64)) -> bool {
        let [_, velocity, acceleration] = span.quick_jet(t);
        self.scale.distance * acceleration.perp(&velocity) > velocity.norm().powi(3)
    }

    /// The place at which each stretch between cusps ends, and whether it runs backwards.
    fn cusps(&self, track: &Track<2>) -> Vec<(f64, bool)> {
        let (mut stretches, mut last) = (Vec::new(), None::<(f64, bool)>);
        for (part, marks) in track.marks.windows(2).enumerate() {
            for fraction in PROBES {
                let place = marks[0] + (marks[1] - marks[0]) * fraction;
                let backwards = self.runs_backwards(track.on_part(part, place));
                if let Some((before, was)) =
                    last.replace((place, backwards)).filter(|last| last.1 != backwards)
                {
                    let halve = |[low, high]: [f64; 2], _| match low.midpoint(high) {
                        middle if self.runs_backwards(track.locate(middle, Side::Right)) == was => {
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
        stretches.extend(last.map(|(_, backwards)| (track.length(), backwards)));
        stretches
    }

    /// The share of each part in a range of places.
    fn steps(&self, track: &Track<2>, [from, to]: [f64; 2]) -> impl Iterator<Item = [f64; 2]> {
        let parts = track.part_at(from, Side::Right)..=track.part_at(to, Side::Left);
        parts.map(move |part| [track.marks[part].max(from), track.marks[part + 1].min(to)])
    }

    /// The cubics of a range without a cusp, each with its own range.
    fn fit(
        &self,
        track: &Track<2>,
        range: [f64; 2],
        backwards: bool,
    ) -> Result<impl Iterator<Item = ([f64; 2], Edge)> + use<>> {
        let tangent = |place: f64, side: Side| {
            let back = match range.contains(&place) {
                true => backwards,
                false => self.runs_backwards(track.locate(place, side)),
            };
            Some(self.foot(track, place, side).tangent * if back { -1.0 } else { 1.0 })
        };
        let fitter = Fitter {
            track,
            point: &|span, t, side| self.beside(self.foot_on(span, t, side)),
            tangent: &tangent,
            degree: 3,
            tolerance: self.scale.fitting(),
            effort: if self.swallowtails == Swallowtails::Keep {
                Effort::Thorough
            } else {
                Effort::Quick
            },
        };
        Ok(fitter.follow(range)?.into_iter().map(|(range, points)| {
            (
                range,
                Edge { ends: [points[0], points[3]], shape: Shape::Cubic([points[1], points[2]]) },
            )
        }))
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
        let places = [(from, Side::Right), (middle, Side::Right), (to, Side::Left)];
        let [first, second, third] = places.map(|(place, side)| self.foot(track, place, side));
        let meeting = |own: &Foot, other: &Foot| {
            let normal = right(&own.tangent);
            let depth = (other.point - own.point).dot(&other.tangent) / normal.dot(&other.tangent);
            own.point + normal * depth.max(0.0).min(self.scale.distance)
        };
        let halves = [meeting(&first, &second), meeting(&second, &third)];
        let gap = (halves[1] - halves[0]).norm() * (third.tangent - first.tangent).norm() / 4.0;
        if halvings == 0 || gap <= self.scale.fitting() {
            return centers.extend(halves);
        }
        self.evolute(track, [from, middle], halvings - 1, centers);
        self.evolute(track, [middle, to], halvings - 1, centers);
    }
}

/// The way around a swallowtail: along the evolute, which closes what the normals sweep before they
/// cross, and then back along the `backward` edges and over the evolute again, around what they sweep
/// after. Edges of no length come first, to stand for the `sources`.
pub(super) fn around_swallowtail(
    backward: &[Edge],
    centers: &[Vector<2>],
    sources: &[PathPart],
) -> Vec<RawEdge> {
    let (start, end) = (backward[0].ends[0], backward[backward.len() - 1].ends[1]);
    let points = [&[start], centers, &[end]].concat();
    let across = points.windows(2).map(|ends| Edge::line(ends[0], ends[1]));
    let back = backward.iter().rev().map(|edge| edge.reversed());
    let last_foot = PathPart::point(sources[sources.len() - 1].ends[1]);
    let way = across.clone().chain(back).chain(across).map(|edge| (edge, last_foot));
    let stand_ins = sources.iter().map(|&source| (Edge::line(start, start), source));
    stand_ins.chain(way).map(|(edge, source)| RawEdge::new(edge, source, Role::Hidden)).collect()
}
