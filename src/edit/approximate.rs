//! Approximation by quadratic and cubic splines.
//!
//! Each span is cut into stretches, and each stretch into a few equal pieces that together take its
//! end points and end derivatives. Cubic pieces are Hermite's. Quadratic ones have too little freedom
//! for that, so they form a C¹ spline whose inner control points follow the curve. Every piece is
//! checked by [`separation`]; a stretch that needs too many is halved.

use core::iter;

use super::node::Node;
use super::separation::separation;
use super::spline::Spline;
use crate::Curve;
use crate::curve::{Span, resolution};
use crate::knots::Domain;
use crate::limits::{MAX_COUNT, check_count};
use crate::measure::{Side, Tangent, Tangents};
use crate::numeric::bezier::Bezier;
use crate::numeric::control::{Control, Ratio};
use crate::numeric::frame::LocalFrame;
use crate::numeric::order::SpanVec;
use crate::prelude::*;

/// The most pieces of one stretch. More would adapt badly, and fewer would waste up to half of them.
const MAX_PIECES: usize = 8;

/// The most pieces of a polynomial cubic. Its third derivative is constant, so equal ones are best.
const MAX_EVEN_PIECES: usize = 64;

/// A first estimate of the work looks at one span in this many, so that it adds little to it.
const SAMPLING: usize = 17;

/// No curve is wider along an axis, in its local frame.
const LOCAL_SIZE: f64 = 4.0;

/// What the approximation must do at one end of a stretch.
#[derive(Clone, Copy)]
enum End<const D: usize> {
    /// Take the derivative, which the neighbour shares.
    Smooth,
    /// Take the tangent; the speed is free.
    Corner,
    /// The derivative vanishes. Leave along this unit tangent all the same.
    Stalled(Vector<D>),
}

struct Stretch<const D: usize> {
    range: Domain<f64>,
    bezier: Bezier<D>,
    ends: [End<D>; 2],
}

/// Consecutive polynomial pieces, each with its range.
type Pieces<const D: usize> = Vec<(Domain<f64>, Bezier<D>)>;

/// The Bézier curve of some points without weights.
pub(crate) fn polynomial<const D: usize>(points: impl IntoIterator<Item = Vector<D>>) -> Bezier<D> {
    let controls = points.into_iter().map(|point| Control { coords: point.into(), weight: 1.0 });
    Bezier { controls: controls.collect(), rational: false }
}

/// The approximation of one curve, in its local frame.
struct Approximation<const D: usize> {
    spline: Spline<D>,
    /// Whether the spline so far ends with the curve's own derivative.
    ends_smoothly: bool,
    frame: LocalFrame<D>,
    tolerance: f64,
    /// The rounding of the curve's points.
    noise: f64,
    /// The nearest parameter of the curve's scalar.
    round: fn(f64) -> f64,
    /// The reciprocal of the least gap between knots.
    max_magnitude: f64,
}

impl<const D: usize> Approximation<D> {
    fn stretch(&self, span: Span<D>, smooth: [bool; 2]) -> Stretch<D> {
        let Span { range, bezier, .. } = span;
        let noise = resolution::<f64>(bezier.degree(), 1.0);
        let tangents = Tangents::new(&bezier, noise / 2.0);
        let end = |tangent: Option<Tangent<D>>, smooth: bool| match tangent {
            Some(Tangent { direction, stationary: true, .. }) => End::Stalled(direction),
            _ if smooth => End::Smooth,
            _ => End::Corner,
        };
        let first = end(tangents.at(0.0, Side::Right), smooth[0]);
        let last = end(tangents.at(1.0, Side::Left).map(Tangent::reversed), smooth[1]);
        Stretch { range, bezier, ends: [first, last] }
    }

    /// Appends the approximation of a span.
    fn cover(&mut self, span: Stretch<D>) -> Result<()> {
        let mut pending = vec![span];
        while let Some(stretch) = pending.pop() {
            let Stretch { range, bezier, ends } = &stretch;
            if let Some(pieces) = self.fit(&stretch) {
                self.append(&pieces, ends.map(|end| matches!(end, End::Smooth)));
            } else if let Some([first, second]) = self.halves(&stretch) {
                pending.extend([second, first]);
            } else {
                let (degree, chord) = (self.spline.degree, bezier.end() - bezier.start());
                let points =
                    (0..=degree).map(|i| bezier.start() + chord * (i as f64 / degree as f64));
                let (line, middle) = (polynomial(points), (self.round)(range.at(0.5)));
                // No knot fits in between. The chord will do if no parameter does either.
                let has_inside = range.surrounds(middle);
                if has_inside && separation(bezier, &line, self.tolerance) > self.tolerance {
                    let index = self.spline.nodes.len() + degree;
                    return Err(Error::KnotsTooClose { index, value: middle });
                }
                self.append(&vec![(*range, line)], [false; 2]);
            }
            check_count("number of control points", self.spline.nodes.len())?;
        }
        Ok(())
    }

    fn halves(&self, Stretch { range, bezier, ends }: &Stretch<D>) -> Option<[Stretch<D>; 2]> {
        let [before, after] = self.divide(*range, 2)?[..] else { return None };
        let [first, second] = bezier.split(before.length() / range.length());
        Some([
            Stretch { range: before, bezier: first, ends: [ends[0], End::Smooth] },
            Stretch { range: after, bezier: second, ends: [End::Smooth, ends[1]] },
        ])
    }

    /// Few pieces that keep the tolerance, if there are such.
    fn fit(&self, stretch: &Stretch<D>) -> Option<Pieces<D>> {
        let even = stretch.bezier.as_cubic().is_some();
        let whole = self.equal_pieces(stretch, even)?;
        // Halves take two quadratics each. If they were tried only once the whole fails, a finer
        // tolerance could give fewer.
        if even || self.spline.degree == 3 || whole.len() <= 4 {
            return Some(whole);
        }
        let halved = self
            .halves(stretch)
            .and_then(|[first, second]| Some([self.fit(&first)?, self.fit(&second)?].concat()));
        halved.filter(|halved| halved.len() < whole.len()).or(Some(whole))
    }

    /// The fewest equal pieces that keep the tolerance, unless they are too many.
    fn equal_pieces(&self, stretch: &Stretch<D>, even: bool) -> Option<Pieces<D>> {
        let mut count = 1;
        while count <= if even { MAX_EVEN_PIECES } else { MAX_PIECES } {
            count = match self.pieces(stretch, count) {
                Some((pieces, error)) if error <= self.tolerance => return Some(pieces),
                // One piece's error predicts nothing, and the others' only roughly unless `even`.
                Some((_, error)) if count == 2 => {
                    let needed = self.needed(count, error);
                    needed.saturating_sub(if even { 1 } else { needed / 4 }).max(3)
                }
                _ => count + 1,
            };
        }
        None
    }

    /// How many pieces should do if `count` leave an `error`, which falls with the power `degree + 1`.
    fn needed(&self, count: usize, error: f64) -> usize {
        let excess = error.min(LOCAL_SIZE) / self.tolerance;
        (count as f64 * excess.powf(1.0 / (self.spline.degree + 1) as f64)).round() as usize
    }

    /// `count` nearly equal ranges, if the scalar has knots for them.
    fn divide(&self, range: Domain<f64>, count: usize) -> Option<SpanVec<Domain<f64>>> {
        let knot = |i: usize| (self.round)(range.at(i as f64 / count as f64));
        let parts = (0..count).map(|i| Domain::between(knot(i), knot(i + 1)));
        parts.map(|part| (part.length() * self.max_magnitude >= 1.0).then_some(part)).collect()
    }

    /// The approximation by `count` pieces, and a bound on its error.
    fn pieces(&self, stretch: &Stretch<D>, count: usize) -> Option<(Pieces<D>, f64)> {
        let ranges = self.divide(stretch.range, count)?;
        let fraction = |u: f64| (u - stretch.range.start()) / stretch.range.length();
        let part = |r: &Domain<f64>| stretch.bezier.part(fraction(r.start()), fraction(r.end()));
        let parts: Vec<Bezier<D>> = ranges.iter().map(part).collect();
        let handles = |i: usize| {
            let first = if i == 0 { stretch.ends[0] } else { End::Smooth };
            let last = if i == count - 1 { stretch.ends[1] } else { End::Smooth };
            let degree = parts[i].degree();
            [
                self.handle(&parts[i], [0, 1], first),
                self.handle(&parts[i], [degree, degree - 1], last),
            ]
        };
        let pieces: Vec<Bezier<D>> = if self.spline.degree == 3 {
            let hermite = |i: usize| {
                let [first, second] = handles(i);
                polynomial([parts[i].start(), first, second, parts[i].end()])
            };
            (0..count).map(hermite).collect()
        } else {
            let apex = |i: usize| match i {
                _ if count == 1 => self.apex(stretch, handles(0)),
                0 => Some(handles(i)[0]),
                _ if i == count - 1 => Some(handles(i)[1]),
                _ => Some(parts[i].eval(0.5) * 2.0 - (parts[i].start() + parts[i].end()) / 2.0),
            };
            let apexes: SpanVec<Vector<D>> = (0..count).map(apex).collect::<Option<_>>()?;
            let junction = |i: usize| match i {
                0 => stretch.bezier.start(),
                _ if i == count => stretch.bezier.end(),
                _ => {
                    let ratio =
                        Ratio::new(ranges[i - 1].start(), ranges[i].start(), ranges[i].end());
                    apexes[i - 1] * ratio.ahead + apexes[i] * ratio.behind
                }
            };
            (0..count).map(|i| polynomial([junction(i), apexes[i], junction(i + 1)])).collect()
        };
        let errors = parts.iter().zip(&pieces).map(|(a, b)| separation(a, b, self.tolerance));
        let error = errors.fold(0.0, f64::max);
        Some((ranges.into_iter().zip(pieces).collect(), error))
    }

    /// The control point that gives a piece the derivative of `part` at the control point `at`.
    fn handle(&self, part: &Bezier<D>, [at, next]: [usize; 2], end: End<D>) -> Vector<D> {
        let (at, next) = (part.controls[at], part.controls[next]);
        let offset = if let End::Stalled(tangent) = end {
            // A handle of no length would lose the tangent; this one costs next to nothing.
            let length = (self.tolerance / 256.0).max(16.0 * self.noise).min(self.tolerance / 2.0);
            tangent * length.min((part.end() - part.start()).norm() / 4.0)
        } else {
            let stretching = part.degree() as f64 / self.spline.degree as f64;
            (next.point() - at.point()) * (stretching * next.weight / at.weight)
        };
        at.point() + offset
    }

    /// The middle control point of a single quadratic piece, which must lie on both end tangents.
    fn apex(&self, stretch: &Stretch<D>, [first, second]: [Vector<D>; 2]) -> Option<Vector<D>> {
        if (first - second).amax() <= self.noise {
            return Some((first + second) / 2.0);
        }
        if stretch.ends.iter().any(|end| matches!(end, End::Smooth)) {
            return None;
        }
        let (start, end) = (stretch.bezier.start(), stretch.bezier.end());
        let (forth, back) = ((first - start).normalize(), (second - end).normalize());
        let across = |vector: Vector<D>| vector - back * vector.dot(&back);
        if across(forth).amax() <= self.noise && across(end - start).amax() <= self.noise {
            // On a straight piece, any point between the ends lies on both tangents.
            let apex = (first + second) / 2.0;
            return ((apex - start).dot(&forth).min((apex - end).dot(&back)) > 0.0).then_some(apex);
        }
        let advance = across(end - start).dot(&across(forth)) / across(forth).norm_squared();
        let apex = start + forth * advance;
        let meet = across(apex - end).amax() <= self.noise;
        (meet && advance > self.noise && (apex - end).dot(&back) > self.noise).then_some(apex)
    }

    /// Appends pieces whose joints are C¹. The knots at the spline's end are left to the caller.
    fn append(&mut self, pieces: &Pieces<D>, smooth: [bool; 2]) {
        let spline = &mut self.spline;
        self.ends_smoothly &= smooth[0];
        for (range, piece) in pieces {
            // At a C¹ joint the point follows from its neighbours.
            if self.ends_smoothly {
                spline.nodes.pop();
            }
            spline.knots.resize(spline.nodes.len() + spline.degree, range.start());
            let node = |point| Node { point: self.frame.global::<f64>(&point).coords, weight: 1.0 };
            spline.nodes.extend(piece.points().skip(1).map(node));
            self.ends_smoothly = true;
        }
        self.ends_smoothly = smooth[1];
    }
}

/// # Approximation
impl<T: Real, const D: usize> Curve<T, D> {
    /// A clamped polynomial spline of `degree` 2 or 3, proved to be within `tolerance` of this curve
    /// at every parameter. It turns PostScript outlines into TrueType ones, and NURBS into SVG paths.
    ///
    /// It keeps the ends, and the corners and jumps at knots, with their tangents. So it is G¹
    /// wherever this curve is, and C¹ within the segments. A cusp inside a segment is followed
    /// within the tolerance like any other turn. A polynomial curve of no higher degree is
    /// converted exactly.
    ///
    /// ```
    /// let circle = deboor::Curve2::circle([0.0, 0.0], 100.0)?;
    /// let cubic = circle.approximate(3, 0.01)?;
    /// assert!(!cubic.is_rational());
    /// assert!((cubic.eval(0.1)? - circle.eval(0.1)?).norm() <= 0.01);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for the degree or the tolerance, [`Error::LimitExceeded`],
    /// [`Error::InvalidNumber`] if a control point would lie beyond the limits, or
    /// [`Error::KnotsTooClose`] if two knots would be closer than they allow.
    pub fn approximate(&self, degree: usize, tolerance: T) -> Result<Self> {
        let tolerance = self.tolerance(tolerance)?;
        if !(2..=3).contains(&degree) {
            let value = degree as f64;
            return Err(Error::InvalidArgument { what: "degree", value, expected: "2 or 3" });
        }
        if self.degree() <= degree && self.weights_cancel() {
            check_count("number of control points", self.count_at_degree(degree))?;
            let mut spline = Spline { rational: false, ..self.clamped_spline() };
            spline.nodes.iter_mut().for_each(|node| node.weight = 1.0);
            return spline.elevated_to(degree).into_curve();
        }
        let frame = self.local_frame();
        let mut work = Approximation {
            spline: Spline::with_capacity(degree, false, 0),
            ends_smoothly: false,
            frame,
            // The search spends all that it is given, so the rounding of the result is set aside.
            tolerance: frame.local_distance(tolerance - self.resolution() / 2.0),
            noise: frame.local_distance(self.resolution()),
            round: |u| T::of(u).wide(),
            max_magnitude: T::MAX_MAGNITUDE,
        };
        self.check_estimate(&work)?;
        let (knots, domain) = (self.knots(), self.domain());
        for span in self.spans(&frame) {
            let (index, start, end) = (span.index, knots[span.index], knots[span.index + 1]);
            if start == domain.start() || self.breaks_before(index) {
                work.spline.nodes.push(Node { weight: 1.0, ..self.node_on(index, start) });
            }
            let smooth = [
                start > domain.start() && knots[index + 1 - self.degree()] < start,
                end < domain.end() && end < knots[index + self.degree()],
            ];
            work.cover(work.stretch(span, smooth))?;
            work.spline.nodes.pop();
            work.spline.nodes.push(Node { weight: 1.0, ..self.node_ending(index, end) });
        }
        work.spline.knots.extend(iter::repeat_n(domain.end().wide(), degree + 1));
        self.keep_closed(&mut work.spline);
        work.spline.into_curve()
    }

    /// Refuses at once what would clearly take too many pieces.
    fn check_estimate(&self, work: &Approximation<D>) -> Result<()> {
        let pieces = |span: usize| {
            let trial = work.pieces(&work.stretch(self.span(span, &work.frame), [false; 2]), 2);
            trial.map_or(1, |(_, error)| work.needed(2, error))
        };
        let total =
            |step| self.basis().spans().step_by(step).map(pieces).fold(0, usize::saturating_add);
        if total(SAMPLING) <= MAX_COUNT / SAMPLING {
            return Ok(());
        }
        check_count("number of control points", total(1))
    }
}
