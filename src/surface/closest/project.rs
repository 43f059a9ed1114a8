//! The closest points to a curve, as curves in a surface's parameters.
//!
//! # Method
//!
//! Within one patch and one span of the curve, the foot of the perpendicular is analytic, and an
//! interpolant at Lobatto's nodes converges fast. So the foot is followed on the patch that is closest
//! to the middle of a range, and compared with the surface's closest point. Where they part, which
//! bisection finds, the range is cut; where only the interpolant misses, it is halved.

use super::descent::descend;
use crate::curve::{Curve, Span};
use crate::numeric::bernstein;
use crate::numeric::frame::LocalFrame;
use crate::numeric::lobatto::{NODES, ORDER, extrapolate, interpolate};
use crate::numeric::patch::{Cell, Patch};
use crate::numeric::work::Work;
use crate::prelude::*;
use crate::surface::meet::{FINEST, local_tolerance};
use crate::surface::{Index, Surface};

/// Where an interpolant is compared with the closest points: its ends, and between its nodes.
const CHECKS: [f64; 9] = [0.0, 0.02, 0.11, 0.285, 0.5, 0.715, 0.89, 0.98, 1.0];

/// The shares of the tolerance that go to leaving a patch late, to a fit, and to a fit with its joint.
const EXIT: f64 = 1.0 / 16.0;
const FIT: f64 = 1.0 / 4.0;
const JOINED: f64 = 3.0 / 4.0;

/// Distances that differ by less are equal. They change with the square of a step aside, so they
/// cannot tell points apart that are within the blur.
const TIE: f64 = FINEST / 16.0;
const BLUR: f64 = 3e-5;

/// A search for a closest point, in the units of [`Work`].
const SEARCH: usize = 1024;

/// # Projection
impl<T: Real> Surface<T, 3> {
    /// The parameters of the closest points to a curve, as curves over the curve's own parameters.
    ///
    /// They cover its domain in order. One ends where the parameters jump: at a seam, at a pole, or
    /// where another part of the surface becomes the closest. At each `u`, the surface's point at
    /// `piece.eval(u)` is within `tolerance` of the closest to `curve.eval(u)`, or as near to the curve
    /// as rounding can tell. That is checked at 15 places of each span, and not proved. At a border a
    /// piece may leave the surface's domain by a trace, so [`clamp`](crate::Domain::clamp) its points.
    ///
    /// ```
    /// use deboor::{Curve3, Surface3};
    ///
    /// let ball = Surface3::sphere([0.0, 0.0, 0.0], 1.0)?;
    /// let wire = Curve3::line([2.0, -1.0, 0.5], [2.0, 2.0, 0.5])?;
    /// let [before, after] = &ball.project(&wire, 1e-9)?[..] else { panic!("it crosses the seam") };
    /// assert!((before.domain().end() - 1.0 / 3.0).abs() < 1e-6);
    /// let end = ball.eval(after.end().into())?;
    /// assert!((end.coords - wire.end().coords.normalize()).norm() < 1e-9);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless the tolerance is finite and positive. [`Error::LimitExceeded`]
    /// or [`Error::Unresolved`] if the closest points form no curve, as may be along the axis of a
    /// cylinder. [`Error::Degenerate`] if the curve's domain is as short as its own rounding.
    pub fn project(&self, curve: &Curve<T, 3>, tolerance: T) -> Result<Vec<Curve<T, 2>>> {
        let frame = LocalFrame::around(&self.control_bounds().union(&curve.control_bounds()));
        let tolerance =
            local_tolerance(&frame, tolerance, self.resolution().max(curve.resolution()))?;
        let surface = self.cast::<f64>()?;
        let index = surface.index()?;
        let projector = Projector { surface, index, frame, tolerance };
        let mut pieces = Vec::new();
        for span in curve.spans(&frame) {
            projector.cover::<T>(&span, &mut pieces)?;
        }
        let Some(last) = pieces.last_mut() else {
            return Err(Error::Degenerate { what: "the curve's domain is too short to divide" });
        };
        last.end = curve.domain().end().wide();
        let mut start = curve.domain().start().wide();
        let runs = pieces.chunk_by(|_, next| next.is_joined);
        runs.map(|run| spline(core::mem::replace(&mut start, run[run.len() - 1].end), run))
            .collect()
    }
}

/// A Bézier curve in the surface's parameters. It starts where the one before it ends.
struct Piece {
    controls: [Vector<2>; ORDER],
    end: f64,
    /// Whether its first control point is the last of the one before.
    is_joined: bool,
}

fn spline<T: Real>(start: f64, run: &[Piece]) -> Result<Curve<T, 2>> {
    let mut knots = vec![T::of(start); ORDER];
    let mut points = vec![run[0].controls[0].map(T::of).into()];
    for piece in run {
        knots.extend([T::of(piece.end); ORDER - 1]);
        points.extend(piece.controls[1..].iter().map(|uv| Point::from(uv.map(T::of))));
    }
    knots.push(knots[knots.len() - 1]);
    Curve::from_parts(ORDER - 1, knots, points, None)
}

struct Projector {
    surface: Surface<f64, 3>,
    index: Index<f64, 3>,
    frame: LocalFrame<3>,
    /// In local units.
    tolerance: f64,
}

/// The foot on one patch, followed along one span of the curve.
struct Follower<'a> {
    projector: &'a Projector,
    span: &'a Span<3>,
    patch: Patch<3>,
    cell: Cell,
}

enum Attempt {
    Fitted(Piece),
    CutAt(f64),
}

impl Projector {
    /// Adds the pieces of one span.
    fn cover<T: Real>(&self, span: &Span<3>, pieces: &mut Vec<Piece>) -> Result<()> {
        let whole = [span.range.start(), span.range.end()];
        let shortest = 8.0 * T::PRECISION * whole[0].abs().max(whole[1].abs());
        let (mut ranges, mut work) = (vec![whole], Work::new("work to project a span"));
        while let Some([from, to]) = ranges.pop() {
            // What rounding leaves between the two sides of a jump goes to the next piece.
            if to - from <= shortest {
                if to - pieces.last().map_or(whole[0], |last| last.end.max(whole[0]))
                    > 16.0 * shortest
                {
                    let place = self.frame.global::<f64>(&span.bezier.eval(span.fraction(to)));
                    return Err(Error::unresolved("the closest points cannot be followed", &place));
                }
                continue;
            }
            work.spend(SEARCH * (ORDER + CHECKS.len()))?;
            match self.attempt(span, [from, to], pieces.last())? {
                Attempt::Fitted(piece) => pieces.push(piece),
                Attempt::CutAt(cut) => {
                    let margin = shortest / 2.0;
                    let cut = T::of(cut.max(from + margin).min(to - margin)).wide();
                    ranges.extend([[cut, to], [from, cut]]);
                }
            }
        }
        Ok(())
    }

    fn attempt(&self, span: &Span<3>, range: [f64; 2], last: Option<&Piece>) -> Result<Attempt> {
        let at = |t: f64| range[0] * (1.0 - t) + range[1] * t;
        let (follower, middle) = self.follower(span, at(0.5), last)?;
        let places: Vec<_> = NODES.iter().chain(&CHECKS).copied().collect();
        let mut feet = vec![middle; places.len()];
        // Outwards from the middle, so that each foot is a good start for the next.
        let mut order = Vec::from_iter(0..places.len());
        order.sort_by(|&a, &b| (places[a] - 0.5).abs().total_cmp(&(places[b] - 0.5).abs()));
        let mut known = [(at(0.5), middle); 2];
        for index in order {
            let (u, before) = (at(places[index]), &mut known[usize::from(places[index] > 0.5)]);
            let Some(foot) = follower.closest(u, before.1)? else {
                return Ok(Attempt::CutAt(follower.exit(*before, u)?.unwrap_or(at(0.5))));
            };
            (feet[index], *before) = (foot, (u, foot));
        }

        // Rounding blurs the closest point where it leaves a patch, and near a centre of curvature.
        // So at the ends, and on a short range, any point that is as near will do.
        let is_short = (follower.target(range[1]) - follower.target(range[0])).norm() <= BLUR;
        let misses = |controls: &[Vector<2>; ORDER], share: f64| {
            !CHECKS.iter().zip(&feet[ORDER..]).all(|(&t, &foot)| {
                let Ok(own) = self.point(bernstein::eval(controls, t)) else { return false };
                let (target, foot) = (follower.target(at(t)), follower.patch.jet(foot)[0]);
                let is_tie = (own - target).norm() <= (foot - target).norm() + TIE;
                (own - foot).norm() <= share * self.tolerance
                    || is_tie && (is_short || t == 0.0 || t == 1.0)
            })
        };
        let values = core::array::from_fn(|node| follower.cell.at(feet[node]).into());
        let Some(controls) = interpolants(values).into_iter().find(|own| !misses(own, FIT)) else {
            return Ok(Attempt::CutAt(at(0.5)));
        };
        let joined = last.map(|last| {
            core::array::from_fn(|at| if at == 0 { last.controls[ORDER - 1] } else { controls[at] })
        });
        let joined = joined.filter(|joined| !misses(joined, JOINED));
        Ok(Attempt::Fitted(Piece {
            controls: joined.unwrap_or(controls),
            end: range[1],
            is_joined: joined.is_some(),
        }))
    }

    /// A patch that holds the closest point at `u`, and its parameters there. Along a seam there are
    /// two, and the one that is nearer in its parameters to the last piece makes no cut.
    fn follower<'a>(
        &'a self,
        span: &'a Span<3>,
        u: f64,
        last: Option<&Piece>,
    ) -> Result<(Follower<'a>, [f64; 2])> {
        let target = self.frame.global(&span.bezier.eval(span.fraction(u)));
        let closest = self.index.closest_point(&target)?.uv;
        let on_patch = |uv: [f64; 2], spans: [usize; 2]| {
            let cell = Cell(
                [0, 1].map(|side| [0, 1].map(|end| self.surface.knots()[side][spans[side] + end])),
            );
            let start = [0, 1].map(|side| {
                let [from, to] = cell.0[side];
                ((uv[side] - from) / (to - from)).clamp(0.0, 1.0)
            });
            let patch = self.surface.patch(spans, &self.frame);
            (Follower { projector: self, span, patch, cell }, start)
        };
        let spans_at = |uv: [f64; 2]| [0, 1].map(|side| self.surface.bases[side].span(uv[side]));
        if let Some(last) = last {
            let end = last.controls[ORDER - 1];
            for uv in [[end.x, end.y], [end.x, closest[1]], [closest[0], end.y]] {
                let uv = self.clamp(uv.into());
                let (follower, start) = on_patch(uv, spans_at(uv));
                if let Some(foot) = follower.closest(u, start)? {
                    return Ok((follower, foot));
                }
            }
        }
        Ok(on_patch(closest, spans_at(closest)))
    }

    fn clamp(&self, uv: Vector<2>) -> [f64; 2] {
        [0, 1].map(|side| self.surface.bases[side].domain().clamp(uv[side]))
    }

    fn point(&self, uv: Vector<2>) -> Result<Vector<3>> {
        Ok(self.frame.local(&self.surface.eval(self.clamp(uv))?))
    }
}

impl Follower<'_> {
    fn target(&self, u: f64) -> Vector<3> {
        self.span.bezier.eval(self.span.fraction(u))
    }

    /// The foot at `u` that lies downhill from `start`, if no point of the surface is closer.
    fn closest(&self, u: f64, start: [f64; 2]) -> Result<Option<[f64; 2]>> {
        let Projector { index, frame, tolerance, .. } = self.projector;
        let target = self.target(u);
        let foot = descend(&self.patch.map(|point, weight| point - target * weight), start);
        let closest = frame.local(&index.closest_point(&frame.global(&target))?.point);
        let apart = (self.patch.jet(foot.at)[0] - closest).norm();
        let is_tie = foot.distance <= (target - closest).norm() + TIE;
        let is_own = foot.at.iter().all(|&t| 0.0 < t && t < 1.0) || apart > BLUR;
        Ok((apart <= EXIT * tolerance || is_tie && is_own).then_some(foot.at))
    }

    /// How far from a known foot towards `beyond` the patch stays the closest, unless that is all the way.
    fn exit(
        &self,
        (mut within, mut foot): (f64, [f64; 2]),
        mut beyond: f64,
    ) -> Result<Option<f64>> {
        let end = beyond;
        for _ in 0..f64::MANTISSA_DIGITS {
            let middle = within / 2.0 + beyond / 2.0;
            match self.closest(middle, foot)? {
                Some(next) => (within, foot) = (middle, next),
                None => beyond = middle,
            }
        }
        // From a nearer start the descent may arrive after all.
        Ok((beyond != end || self.closest(end, foot)?.is_none()).then_some(within))
    }
}

/// The interpolant, and two that leave out an end: at a pole one parameter is only a limit.
fn interpolants(values: [Vector<2>; ORDER]) -> [[Vector<2>; ORDER]; 3] {
    let (mut free_start, mut free_end, mut backwards) = (values, values, values);
    backwards.reverse();
    free_start[0] = extrapolate(&backwards);
    free_end[ORDER - 1] = extrapolate(&values);
    [values, free_start, free_end].map(|values| interpolate(&values).coefficients)
}
