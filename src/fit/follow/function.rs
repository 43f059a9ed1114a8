//! A cubic spline that follows a function at equal parameters.
//!
//! Each piece is Hermite's, on derivatives from differences of five values inside it. The next
//! piece takes over the derivative at its end, so the spline is C¹.

use super::cover::{Effort, Pieces, cover};
use super::search::Polynomial;
use crate::curve::{Curve, resolution};
use crate::knots::Domain;
use crate::limits::check_positive;
use crate::prelude::*;
use crate::real::{narrow, safe_norm, widen};

/// The function is first looked at in this many places, which every piece must then come near.
const SURVEY: usize = 256;

/// Each piece is checked in this many places of its own.
const CHECKS: usize = 11;

/// The steps in which the largest of those misses is followed to its peak.
const CLIMBS: usize = 5;

/// The share of the tolerance that a checked error may take. The rest is for peaks between checks.
const MARGIN: f64 = 0.9;

/// The `i`-th of `count` fractions, each shifted within its share by a multiple of the golden
/// ratio, so that no period of a function can hide between them.
fn uneven(i: usize, count: usize) -> f64 {
    (i as f64 + 0.25 + 0.5 * (i as f64 * 0.618_033_988_749_895).fract()) / count as f64
}

/// # Functions
impl<T: Real, const D: usize> Curve<T, D> {
    /// A C¹ cubic spline on `domain` that is within `tolerance` of `function` at every parameter.
    ///
    /// That is an estimate from samples, none outside the domain; a bump narrower than 1/200 of it
    /// can be missed. The ends are the function's, bit for bit. A tolerance below the rounding of
    /// the function's values and parameters is raised to that.
    ///
    /// ```
    /// use deboor::{Curve3, Domain};
    ///
    /// let helix = |u: f64| [u.cos(), u.sin(), 0.1 * u];
    /// let curve = Curve3::from_fn(Domain::new(0.0, 20.0)?, helix, 1e-6)?;
    /// assert!((curve.eval(7.0)? - deboor::nalgebra::Point3::from(helix(7.0))).norm() <= 1e-6);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for the tolerance, or with a parameter at which the function is
    /// not finite or jumps; [`Error::LimitExceeded`] if it would take too many spans, as one that
    /// swings ever faster does; [`Error::InvalidNumber`] for a control point beyond the limits.
    pub fn from_fn<P: Into<Point<T, D>>>(
        domain: Domain<T>,
        mut function: impl FnMut(T) -> P,
        tolerance: T,
    ) -> Result<Self> {
        follow(domain, &mut |u| function(u).into(), check_positive("tolerance", tolerance)?)
    }
}

fn follow<T: Real, const D: usize>(
    domain: Domain<T>,
    function: &mut dyn FnMut(T) -> Point<T, D>,
    tolerance: f64,
) -> Result<Curve<T, D>> {
    let (start, end) = (domain.start().wide(), domain.end().wide());
    let mut spline = Hermite {
        function,
        survey: Vec::new(),
        tolerance,
        velocity: None,
        knots: vec![domain.start(); 4],
        points: Vec::new(),
    };
    for i in 0..SURVEY {
        let sample = spline.sample(start + (end - start) * uneven(i, SURVEY))?;
        spline.survey.push(sample);
    }
    let magnitude = spline.survey.iter().map(|(_, point)| point.amax()).fold(0.0, f64::max);
    // The function's own arithmetic on the parameter is rounded too. The median speed ignores jumps.
    let speed =
        |pair: &[(f64, Vector<D>)]| safe_norm(&(pair[1].1 - pair[0].1)) / (pair[1].0 - pair[0].0);
    let mut speeds: Vec<f64> =
        spline.survey.windows(2).map(speed).filter(|s| s.is_finite()).collect();
    speeds.sort_by(f64::total_cmp);
    let swept = speeds.get(speeds.len() / 2).unwrap_or(&0.0) * start.abs().max(end.abs());
    spline.tolerance = tolerance.max(resolution::<T>(3, magnitude) + 8.0 * T::PRECISION * swept);

    let (_, first) = spline.sample(start)?;
    spline.points.push(narrow(&first));
    cover(&mut spline, [start, end], 4.0, Effort::Thorough)?;
    spline.knots.extend([domain.end(); 2]);
    Curve::from_parts(3, spline.knots, spline.points, None)
}

struct Hermite<'a, T: Real, const D: usize> {
    function: &'a mut dyn FnMut(T) -> Point<T, D>,
    survey: Vec<(f64, Vector<D>)>,
    tolerance: f64,
    /// The last handle of the spline so far, and the width of its span.
    velocity: Option<(Vector<D>, f64)>,
    knots: Vec<T>,
    points: Vec<Point<T, D>>,
}

impl<T: Real, const D: usize> Hermite<'_, T, D> {
    /// The scalar nearest to `u`, and the function's value there.
    fn sample(&mut self, u: f64) -> Result<(f64, Vector<D>)> {
        let (u, point) = (T::of(u).wide(), widen(&(self.function)(T::of(u))));
        if point.iter().all(|x| x.abs() <= T::MAX_MAGNITUDE) {
            return Ok((u, point));
        }
        let expected = "one at which the function is finite, and within the limit of a coordinate";
        Err(Error::argument("parameter", u, expected))
    }

    /// A third of the way that the tangent at `from` goes until `to`, from the polynomial through
    /// five values in the nearer half.
    fn handle(&mut self, (from, origin): (f64, Vector<D>), to: f64) -> Result<Vector<D>> {
        let mut nodes = [(0.0, Vector::zeros()); 4];
        for (i, node) in nodes.iter_mut().enumerate() {
            let (u, point) = self.sample(from + (to - from) * (i + 1) as f64 / 8.0)?;
            *node = ((u - from) / (to - from), point - origin);
        }
        if nodes[0].0 == 0.0 || nodes.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            // The scalar has too few parameters here for more than the chord.
            return Ok((self.sample(to)?.1 - origin) / 3.0);
        }
        let term = |&(t, rise): &(f64, Vector<D>)| {
            let others = nodes.iter().filter(|other| other.0 != t);
            rise * (others.map(|other| other.0 / (other.0 - t)).product::<f64>() / t)
        };
        Ok(nodes.iter().map(term).sum::<Vector<D>>() / 3.0)
    }
}

impl<T: Real, const D: usize> Pieces for Hermite<'_, T, D> {
    type Piece = ([f64; 2], [Vector<D>; 4]);

    fn attempt(&mut self, from: f64, to: f64) -> Result<(Self::Piece, f64)> {
        let (start, end) = (self.sample(from)?, self.sample(to)?);
        let forth = match self.velocity {
            Some((handle, width)) => handle * ((to - from) / width),
            None => self.handle(start, to)?,
        };
        let points = [start.1, start.1 + forth, end.1 + self.handle(end, from)?, end.1];
        let piece = Polynomial::new(&points);
        let miss = |&(u, point): &(f64, Vector<D>)| {
            safe_norm(&(piece.jet((u - from) / (to - from))[0] - point))
        };
        let inside = self.survey.iter().filter(|(u, _)| (from..to).contains(u));
        let mut worst = inside.map(miss).fold(0.0, f64::max);
        let (mut last, mut peak) = (from, (0.0, from));
        for i in 0..CHECKS {
            let sample = self.sample(from + (to - from) * uneven(i, CHECKS))?;
            if sample.0 == core::mem::replace(&mut last, sample.0) {
                // So few parameters lie here that a step of the function would pass for a slope.
                worst = worst.max(safe_norm(&(end.1 - start.1)) / (2 * CHECKS) as f64);
            }
            peak = if miss(&sample) > peak.0 { (miss(&sample), sample.0) } else { peak };
        }
        // At a kink of the function the miss has a sharp peak, which halving steps climb.
        for halvings in 1..=if worst.max(peak.0) <= self.tolerance { CLIMBS } else { 0 } {
            let step = (to - from) / (CHECKS << halvings) as f64;
            for u in [peak.1 - step, peak.1 + step] {
                let sample = self.sample(u.clamp(from, to))?;
                peak = if miss(&sample) > peak.0 { (miss(&sample), sample.0) } else { peak };
            }
        }
        worst = worst.max(peak.0);
        Ok((([from, to], points), worst / (MARGIN * self.tolerance)))
    }

    fn stop(&self, from: f64, place: f64) -> Result<f64> {
        let stop = T::of(place).wide();
        if (stop - from) * T::MAX_MAGNITUDE >= 1.0 {
            return Ok(stop);
        }
        let expected =
            "one at which the function settles, without a jump or noise above the tolerance";
        Err(Error::argument("parameter", from, expected))
    }

    fn take(&mut self, ([from, to], points): Self::Piece) {
        // At a double knot the point follows from the handles on its two sides.
        if self.velocity.replace((points[3] - points[2], to - from)).is_some() {
            self.points.pop();
        }
        self.points.extend(points[1..].iter().map(narrow));
        self.knots.extend([T::of(to); 2]);
    }
}
