//! Approximation by quadratic and cubic splines.
//!
//! Each span is cut into stretches, and each stretch into a few equal pieces that together take its
//! end points and end derivatives. Cubic pieces are Hermite's. Quadratic ones have too little freedom
//! for that, so they form a C¹ spline whose inner control points follow the curve. Every piece is
//! checked by [`separation`]; a stretch that needs too many is halved.

use core::iter;

use smallvec::SmallVec;

use super::node::Node;
use super::separation::separation;
use super::spline::Spline;
use crate::Curve;
use crate::bounds::Bounds;
use crate::curve::resolution;
use crate::knots::Domain;
use crate::limits::{MAX_COUNT, check_count, check_positive};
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

/// One value for each of the curves that are approximated together.
type Each<X> = SmallVec<[X; 1]>;

struct Stretch<const D: usize> {
    range: Domain<f64>,
    shapes: Each<Shape<D>>,
}

struct Shape<const D: usize> {
    bezier: Bezier<D>,
    ends: [End<D>; 2],
}

/// Consecutive ranges, with a polynomial piece of each curve.
type Pieces<const D: usize> = Vec<(Domain<f64>, Each<Bezier<D>>)>;

/// The Bézier curve of some points without weights.
pub(crate) fn polynomial<const D: usize>(points: impl IntoIterator<Item = Vector<D>>) -> Bezier<D> {
    let controls = points.into_iter().map(|point| Control { coords: point.into(), weight: 1.0 });
    Bezier { controls: controls.collect(), rational: false }
}

/// The approximation of curves on the same knots, in their local frame.
struct Approximation<const D: usize> {
    degree: usize,
    splines: Each<Spline<D>>,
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
    fn stretch<T: Real>(
        &self,
        curves: &[Curve<T, D>],
        span: usize,
        smooth: [bool; 2],
    ) -> Stretch<D> {
        let [start, end] = [span, span + 1].map(|index| curves[0].knots()[index].wide());
        let shapes =
            curves.iter().map(|curve| Self::shape(curve.span(span, &self.frame).bezier, smooth));
        Stretch { range: Domain::between(start, end), shapes: shapes.collect() }
    }

    fn shape(bezier: Bezier<D>, smooth: [bool; 2]) -> Shape<D> {
        let noise = resolution::<f64>(bezier.degree(), 1.0);
        let tangents = Tangents::new(&bezier, noise / 2.0);
        let end = |tangent: Option<Tangent<D>>, smooth: bool| match tangent {
            Some(Tangent { direction, stationary: true, .. }) => End::Stalled(direction),
            _ if smooth => End::Smooth,
            _ => End::Corner,
        };
        let first = end(tangents.at(0.0, Side::Right), smooth[0]);
        let last = end(tangents.at(1.0, Side::Left).map(Tangent::reversed), smooth[1]);
        Shape { bezier, ends: [first, last] }
    }

    /// Appends the approximation of a span.
    fn cover(&mut self, span: Stretch<D>) -> Result<()> {
        let mut pending = vec![span];
        while let Some(stretch) = pending.pop() {
            if let Some(pieces) = self.fit(&stretch) {
                let is_smooth = |end: usize| {
                    stretch.shapes.iter().all(|shape| matches!(shape.ends[end], End::Smooth))
                };
                self.append(&pieces, [0, 1].map(is_smooth));
            } else if let Some([first, second]) = self.halves(&stretch) {
                pending.extend([second, first]);
            } else {
                self.append(&self.chords(&stretch)?, [false; 2]);
            }
            check_count(
                "number of control points",
                self.splines[0].nodes.len() * self.splines.len(),
            )?;
        }
        Ok(())
    }

    /// No knot fits within this stretch. Its chords will do if no parameter does either.
    fn chords(&self, Stretch { range, shapes }: &Stretch<D>) -> Result<Pieces<D>> {
        let (degree, middle) = (self.degree, (self.round)(range.at(0.5)));
        let chord = |Shape { bezier, .. }: &Shape<D>| {
            let step = bezier.end() - bezier.start();
            let line = polynomial(
                (0..=degree).map(|i| bezier.start() + step * (i as f64 / degree as f64)),
            );
            if range.surrounds(middle) && separation(bezier, &line, self.tolerance) > self.tolerance
            {
                return Err(Error::KnotsTooClose {
                    index: self.splines[0].nodes.len() + degree,
                    value: middle,
                });
            }
            Ok(line)
        };
        Ok(vec![(*range, shapes.iter().map(chord).collect::<Result<_>>()?)])
    }

    fn halves(&self, Stretch { range, shapes }: &Stretch<D>) -> Option<[Stretch<D>; 2]> {
        let [before, after] = self.divide(*range, 2)?[..] else { return None };
        let mut halves = [before, after].map(|range| Stretch { range, shapes: Each::new() });
        for Shape { bezier, ends } in shapes {
            let [first, second] = bezier.split(before.length() / range.length());
            halves[0].shapes.push(Shape { bezier: first, ends: [ends[0], End::Smooth] });
            halves[1].shapes.push(Shape { bezier: second, ends: [End::Smooth, ends[1]] });
        }
        Some(halves)
    }

    /// Few pieces that keep the tolerance, if there are such.
    fn fit(&self, stretch: &Stretch<D>) -> Option<Pieces<D>> {
        let even = stretch.shapes.iter().all(|shape| shape.bezier.as_cubic().is_some());
        let whole = self.equal_pieces(stretch, even)?;
        // Halves take two quadratics each. If they were tried only once the whole fails, a finer
        // tolerance could give fewer.
        if even || self.degree == 3 || whole.len() <= 4 {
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
        (count as f64 * excess.powf(1.0 / (self.degree + 1) as f64)).round() as usize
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
        let (mut all, mut worst): (Pieces<D>, f64) =
            (ranges.iter().map(|&range| (range, Each::new())).collect(), 0.0);
        for shape in &stretch.shapes {
            let (pieces, error) = self.pieces_of(shape, stretch.range, &ranges)?;
            all.iter_mut().zip(pieces).for_each(|((_, each), piece)| each.push(piece));
            worst = worst.max(error);
        }
        Some((all, worst))
    }

    /// The same for one curve, on the `ranges` that make up the `whole`.
    fn pieces_of(
        &self,
        shape: &Shape<D>,
        whole: Domain<f64>,
        ranges: &[Domain<f64>],
    ) -> Option<(Vec<Bezier<D>>, f64)> {
        let (count, fraction) = (ranges.len(), |u: f64| (u - whole.start()) / whole.length());
        let part = |r: &Domain<f64>| shape.bezier.part(fraction(r.start()), fraction(r.end()));
        let parts: Vec<Bezier<D>> = ranges.iter().map(part).collect();
        let handles = |i: usize| {
            let first = if i == 0 { shape.ends[0] } else { End::Smooth };
            let last = if i == count - 1 { shape.ends[1] } else { End::Smooth };
            let degree = parts[i].degree();
            [
                self.handle(&parts[i], [0, 1], first),
                self.handle(&parts[i], [degree, degree - 1], last),
            ]
        };
        let pieces: Vec<Bezier<D>> = if self.degree == 3 {
            let hermite = |i: usize| {
                let [first, second] = handles(i);
                polynomial([parts[i].start(), first, second, parts[i].end()])
            };
            (0..count).map(hermite).collect()
        } else {
            let apex = |i: usize| match i {
                _ if count == 1 => self.apex(shape, handles(0)),
                0 => Some(handles(i)[0]),
                _ if i == count - 1 => Some(handles(i)[1]),
                _ => Some(parts[i].eval(0.5) * 2.0 - (parts[i].start() + parts[i].end()) / 2.0),
            };
            let apexes: SpanVec<Vector<D>> = (0..count).map(apex).collect::<Option<_>>()?;
            let junction = |i: usize| match i {
                0 => shape.bezier.start(),
                _ if i == count => shape.bezier.end(),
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
        Some((pieces, error))
    }

    /// The control point that gives a piece the derivative of `part` at the control point `at`.
    fn handle(&self, part: &Bezier<D>, [at, next]: [usize; 2], end: End<D>) -> Vector<D> {
        let (at, next) = (part.controls[at], part.controls[next]);
        let offset = if let End::Stalled(tangent) = end {
            // A handle of no length would lose the tangent; this one costs next to nothing.
            let length = (self.tolerance / 256.0).max(16.0 * self.noise).min(self.tolerance / 2.0);
            tangent * length.min((part.end() - part.start()).norm() / 4.0)
        } else {
            let stretching = part.degree() as f64 / self.degree as f64;
            (next.point() - at.point()) * (stretching * next.weight / at.weight)
        };
        at.point() + offset
    }

    /// The middle control point of a single quadratic piece, which must lie on both end tangents.
    fn apex(&self, shape: &Shape<D>, [first, second]: [Vector<D>; 2]) -> Option<Vector<D>> {
        if (first - second).amax() <= self.noise {
            return Some((first + second) / 2.0);
        }
        if shape.ends.iter().any(|end| matches!(end, End::Smooth)) {
            return None;
        }
        let (start, end) = (shape.bezier.start(), shape.bezier.end());
        let (forth, back) = ((first - start).normalize(), (second - end).normalize());
        let across = |vector: &Vector<D>| vector - back * vector.dot(&back);
        if across(&forth).amax() <= self.noise && across(&(end - start)).amax() <= self.noise {
            // On a straight piece, any point between the ends lies on both tangents.
            let apex = (first + second) / 2.0;
            return ((apex - start).dot(&forth).min((apex - end).dot(&back)) > 0.0).then_some(apex);
        }
        let advance = across(&(end - start)).dot(&across(&forth)) / across(&forth).norm_squared();
        let apex = start + forth * advance;
        let meet = across(&(apex - end)).amax() <= self.noise;
        (meet && advance > self.noise && (apex - end).dot(&back) > self.noise).then_some(apex)
    }

    /// Appends pieces whose joints are C¹. The knots at the spline's end are left to the caller.
    fn append(&mut self, pieces: &Pieces<D>, smooth: [bool; 2]) {
        self.ends_smoothly &= smooth[0];
        for (range, each) in pieces {
            for (spline, piece) in self.splines.iter_mut().zip(each) {
                // At a C¹ joint the point follows from its neighbours.
                if self.ends_smoothly {
                    spline.nodes.pop();
                }
                spline.knots.resize(spline.nodes.len() + spline.degree, range.start());
                let node =
                    |point| Node { point: self.frame.global::<f64>(&point).coords, weight: 1.0 };
                spline.nodes.extend(piece.points().skip(1).map(node));
            }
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
        Ok(Self::approximations(core::slice::from_ref(self), degree, tolerance)?.swap_remove(0))
    }

    /// Approximations of several curves that have the same knots, so that they can be blended point
    /// by point, as the masters of a variable font are.
    ///
    /// The curves are first made [compatible](Self::make_compatible). Each segment then gets as
    /// many equal pieces as the most demanding curve needs there. Curves are matched by their
    /// parameters, so masters need the same start, direction and number of segments. Take the
    /// results' control points: a file's writer may turn a straight piece into a line.
    ///
    /// ```
    /// use deboor::Curve2;
    ///
    /// let master = |k: f64| Curve2::bezier([[0.0, 0.0], [0.0, 55.0 * k], [45.0 * k, 100.0 * k], [100.0 * k; 2]]);
    /// let quadratics = Curve2::approximate_all(&[master(3.0)?, master(6.0)?], 2, 0.5)?;
    /// assert_eq!(quadratics[0].knots(), quadratics[1].knots());
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`approximate`](Self::approximate) and [`make_compatible`](Self::make_compatible).
    pub fn approximate_all(curves: &[Self], degree: usize, tolerance: T) -> Result<Vec<Self>> {
        Self::approximations(&Self::make_compatible(curves)?, degree, tolerance)
    }

    /// The curves have one degree and the same knots.
    fn approximations(curves: &[Self], degree: usize, tolerance: T) -> Result<Vec<Self>> {
        let rounding = curves.iter().map(Self::resolution).fold(0.0, f64::max);
        let tolerance = check_positive("tolerance", tolerance)?.max(rounding);
        if !(2..=3).contains(&degree) {
            let value = degree as f64;
            return Err(Error::argument("degree", value, "2 or 3"));
        }
        if curves.iter().all(|curve| curve.degree() <= degree && curve.weights_cancel()) {
            let exact = |curve: &Self| {
                check_count("number of control points", curve.count_at_degree(degree))?;
                let mut spline = Spline { rational: false, ..curve.clamped_spline() };
                spline.nodes.iter_mut().for_each(|node| node.weight = 1.0);
                spline.elevated_to(degree).into_curve()
            };
            return curves.iter().map(exact).collect();
        }
        let frame = LocalFrame::around(&Bounds::around(
            curves.iter().flat_map(Self::control_points).copied(),
        ));
        let mut work = Approximation {
            degree,
            splines: Each::from_elem(Spline::with_capacity(degree, false, 0), curves.len()),
            ends_smoothly: false,
            frame,
            // The search spends all that it is given, so the rounding of the result is set aside.
            tolerance: frame.local_distance(tolerance - rounding / 2.0),
            noise: frame.local_distance(rounding),
            round: |u| T::of(u).wide(),
            max_magnitude: T::MAX_MAGNITUDE,
        };
        Self::check_estimate(curves, &work)?;
        let (first, knots, domain) = (&curves[0], curves[0].knots(), curves[0].domain());
        for index in first.basis().spans() {
            let (start, end) = (knots[index], knots[index + 1]);
            if start == domain.start() || first.breaks_before(index) {
                for (spline, curve) in work.splines.iter_mut().zip(curves) {
                    spline.nodes.push(Node { weight: 1.0, ..curve.node_on(index, start) });
                }
            }
            let smooth = [
                start > domain.start() && knots[index + 1 - first.degree()] < start,
                end < domain.end() && end < knots[index + first.degree()],
            ];
            work.cover(work.stretch(curves, index, smooth))?;
            for (spline, curve) in work.splines.iter_mut().zip(curves) {
                spline.nodes.pop();
                spline.nodes.push(Node { weight: 1.0, ..curve.node_ending(index, end) });
            }
        }
        let finish = |(mut spline, curve): (Spline<D>, &Self)| {
            spline.knots.extend(iter::repeat_n(domain.end().wide(), degree + 1));
            curve.keep_closed(&mut spline);
            spline.into_curve()
        };
        work.splines.into_iter().zip(curves).map(finish).collect()
    }

    /// Refuses at once what would clearly take too many pieces.
    fn check_estimate(curves: &[Self], work: &Approximation<D>) -> Result<()> {
        let pieces = |span: usize| {
            let trial = work.pieces(&work.stretch(curves, span, [false; 2]), 2);
            trial.map_or(1, |(_, error)| work.needed(2, error))
        };
        let total = |step| {
            curves[0].basis().spans().step_by(step).map(pieces).fold(0, usize::saturating_add)
        };
        if total(SAMPLING) <= MAX_COUNT / SAMPLING {
            return Ok(());
        }
        check_count("number of control points", total(1))
    }
}
