//! Absurd numbers, points and curves, drawn from a string of bytes.

use deboor::nalgebra::{Point, SVector};
use deboor::{Curve, Domain, Real};

use super::sound::wide;

/// A source of choices. When the bytes run out, every choice is the first and plainest.
#[derive(Debug)]
pub struct Input<'a>(pub &'a [u8]);

pub fn of<T: Real>(value: f64) -> T {
    T::from_f64(value).unwrap()
}

/// The crate's limits on magnitudes and on weights, and the least positive number.
fn limits<T: Real>() -> [f64; 3] {
    if size_of::<T>() == 4 { [1e20, 1e9, 1.5e-45] } else { [1e150, 1e50, 5e-324] }
}

/// The scalar that is `steps` places above `value`.
fn above<T: Real>(value: T, steps: usize) -> T {
    (0..steps).fold(value, |value, _| match size_of::<T>() {
        4 => of((wide(value) as f32).next_up().into()),
        _ => of(wide(value).next_up()),
    })
}

/// # Numbers
impl Input<'_> {
    pub fn below(&mut self, end: usize) -> usize {
        self.0.split_off_first().map_or(0, |&byte| usize::from(byte) % end)
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == odds - 1
    }

    pub fn pick<X: Copy>(&mut self, choices: &[X]) -> X {
        choices[self.below(choices.len())]
    }

    pub fn list<X>(&mut self, count: usize, mut item: impl FnMut(&mut Self) -> X) -> Vec<X> {
        (0..count).map(|_| item(self)).collect()
    }

    /// Up to `most` items, or none.
    pub fn some<X>(&mut self, most: usize, item: impl FnMut(&mut Self) -> X) -> Vec<X> {
        let count = self.below(most + 1);
        self.list(count, item)
    }

    /// A count, index, degree or order: small, or far too large.
    pub fn count(&mut self) -> usize {
        match self.one_in(6) {
            false => self.below(6),
            true => self.pick(&[9, 63, 64, 65, 1001, 1 << 30, usize::MAX / 2 + 1, usize::MAX]),
        }
    }

    fn fraction(&mut self) -> f64 {
        self.below(256) as f64 / 255.0
    }

    /// A number from `1 / limit` to `limit`, even in its exponent.
    fn power(&mut self, limit: f64) -> f64 {
        limit.powf(2.0 * self.fraction() - 1.0)
    }

    fn grid(&mut self) -> f64 {
        self.pick(&[0.0, 1.0, -1.0, 2.0, -2.0, 3.0, 0.5, 4.0])
    }

    /// A positive size that a coordinate may have.
    fn magnitude<T: Real>(&mut self) -> f64 {
        let [limit, _, least] = limits::<T>();
        let (any, epsilon) = (self.power(limit), wide(T::default_epsilon()));
        self.pick(&[any, any, limit, limit / 4.0, 1.0 / limit, least, least / epsilon, epsilon])
    }

    /// Any scalar at all.
    pub fn number<T: Real>(&mut self) -> T {
        let largest = wide(T::max_value().unwrap());
        let size = match self.below(8) {
            0..3 => self.grid(),
            3 => self.pick(&[core::f64::consts::PI, core::f64::consts::TAU, 0.1, 1e-3]),
            4..7 => self.magnitude::<T>(),
            _ => self.pick(&[f64::NAN, f64::INFINITY, largest, largest / 2.0]),
        };
        of(size * self.pick(&[1.0, 1.0, -1.0]))
    }

    pub fn vector<T: Real, const D: usize>(&mut self) -> SVector<T, D> {
        match self.below(3) {
            0 => SVector::from_fn(|_, _| of(self.grid())),
            1 => SVector::from_fn(|_, _| of::<T>(self.grid())) * self.number::<T>(),
            _ => SVector::from_fn(|_, _| self.number()),
        }
    }

    pub fn point<T: Real, const D: usize>(&mut self) -> Point<T, D> {
        self.vector::<T, D>().into()
    }

    pub fn domain<T: Real>(&mut self) -> Domain<T> {
        let start = self.number();
        let end = if self.one_in(4) { above(start, 1) } else { self.number() };
        Domain::new(start, end).or(Domain::new(T::zero(), T::one())).unwrap()
    }
}

/// # Valid data
impl Input<'_> {
    /// Points on a small grid or at random, some repeated, at any scale and distance from the origin.
    pub fn points<T: Real, const D: usize>(&mut self, count: usize) -> Vec<Point<T, D>> {
        let [limit, ..] = limits::<T>();
        let scale = if self.one_in(2) { self.magnitude::<T>() } else { 1.0 };
        let offset = match self.below(8) {
            6 => scale / wide(T::default_epsilon()) * self.pick(&[1.0, 1e-2, 1e-4]),
            7 => self.magnitude::<T>(),
            _ => 0.0,
        };
        let style = self.below(8);
        let mut points: Vec<Point<T, D>> = Vec::new();
        for index in 0..count {
            let repeated = index > 0 && (style == 7 || self.one_in(5));
            let fresh = SVector::<T, D>::from_fn(|axis, _| {
                let value = match style {
                    3 | 4 => scale * (2.0 * self.fraction() - 1.0),
                    5 if self.one_in(3) => self.magnitude::<T>() * self.grid(),
                    6 if axis > 0 => 0.0,
                    _ => scale * self.grid(),
                };
                of((value + if axis == 0 { offset } else { 0.0 }).clamp(-limit, limit))
            });
            points.push(if repeated { points[index - 1] } else { fresh.into() });
        }
        points
    }

    pub fn weights<T: Real>(&mut self, count: usize) -> Vec<T> {
        let [_, limit, _] = limits::<T>();
        let style = self.below(5);
        self.list(count, |input| {
            of(match style {
                0 => input.pick(&[1.0, 2.0, 0.5]),
                1 => input.power(1e3),
                2 => input.power(limit),
                3 => input.pick(&[1.0, 1.0, limit, 1.0 / limit]),
                _ => input.pick(&[limit, 1.0 / limit]),
            })
        })
    }

    /// Rising numbers, each at most `most` times, and the first and last `ends` times if possible.
    pub fn knots<T: Real>(&mut self, count: usize, most: usize, ends: usize) -> Vec<T> {
        let [limit, ..] = limits::<T>();
        let mut knot: T = match self.one_in(3) {
            true => of(self.magnitude::<T>() * self.pick(&[-1.0, 0.5])),
            false => T::zero(),
        };
        let unit = if self.one_in(3) { self.magnitude::<T>() / 16.0 } else { 1.0 };
        let uneven = self.one_in(2);
        let mut knots = Vec::new();
        while knots.len() < count {
            let left = count - knots.len();
            let times = match self.below(8) {
                _ if knots.is_empty() || left <= ends => ends,
                0..5 => 1,
                5 => most,
                _ => 1 + self.below(most),
            };
            knots.extend(vec![knot; times.min(left.saturating_sub(ends).max(ends.min(left)))]);
            let gap = match self.below(8) {
                6 if uneven => 0.0,
                7 if uneven => self.magnitude::<T>() / 16.0,
                choice => unit * [1.0, 0.3, 2.0][choice % 3],
            };
            knot =
                (knot + of::<T>(gap.max(2.0 / limit))).max(above(knot, self.pick(&[1, 1, 2, 9])));
        }
        knots
    }

    fn degree(&mut self) -> usize {
        if self.one_in(64) {
            self.pick(&[12, 20, 64])
        } else {
            self.pick(&[1, 2, 3, 3, 2, 0, 4, 5])
        }
    }

    /// A valid curve, sometimes the outcome of an edit.
    pub fn curve<T: Real, const D: usize>(&mut self) -> Curve<T, D> {
        let curve = self.constructed();
        let edited = match self.below(16) {
            12 => curve.piece(self.parameter(&curve), self.parameter(&curve)),
            13 => curve.insert_knot(self.parameter(&curve), 1 + self.below(3)),
            14 => curve.elevate_degree(1),
            15 => curve.with_domain(self.domain()),
            _ => return curve,
        };
        edited.unwrap_or(curve)
    }

    /// Clamped, open or periodic, with jumps, empty end spans and tiny spans.
    fn constructed<T: Real, const D: usize>(&mut self) -> Curve<T, D> {
        let degree = self.degree();
        let count = degree + 1 + self.below(if degree > 5 { 2 } else { 6 });
        let mut points = self.points(count);
        let weights = self.one_in(2).then(|| self.weights(count));
        let ends = self.below(6);
        if ends == 3 {
            points[count - 1] = points[0];
        }
        let clamping = if ends < 4 { degree + 1 } else { 1 };
        let knots = self.knots(count + degree + 1, degree + 1, clamping);
        let points = || points.iter().copied();
        let curve = match (ends, weights) {
            (5, Some(weights)) => Curve::closed_rational(degree, points(), weights),
            (5, None) => Curve::closed(degree, points()),
            (_, Some(weights)) => Curve::rational(degree, knots, points(), weights),
            (_, None) => Curve::new(degree, knots, points()),
        };
        curve.or_else(|_| Curve::clamped(degree, points())).unwrap()
    }
}

/// # Arguments that suit a curve, mostly
impl Input<'_> {
    pub fn parameter<T: Real, const D: usize>(&mut self, curve: &Curve<T, D>) -> T {
        let (domain, knot) = (curve.domain(), self.pick(curve.knots()));
        match self.below(12) {
            0..3 => domain.at(of(self.fraction())),
            3..6 => domain.clamp(knot),
            6 => domain.start(),
            7 => domain.end(),
            8 => above(knot, 1),
            9 => -above(-knot, 1),
            10 => domain.clamp(knot + self.number::<T>()),
            _ => self.number(),
        }
    }

    pub fn point_on<T: Real, const D: usize>(&mut self, curve: &Curve<T, D>) -> Point<T, D> {
        curve.eval(self.parameter(curve)).unwrap_or(curve.start())
    }

    pub fn parameters<T: Real, const D: usize>(&mut self, curve: &Curve<T, D>) -> Vec<T> {
        let mut us = self.some(5, |input| input.parameter(curve));
        if !self.one_in(4) {
            us.sort_by(|a, b| wide(*a).total_cmp(&wide(*b)));
        }
        us
    }

    pub fn tolerance<T: Real, const D: usize>(&mut self, curve: &Curve<T, D>) -> T {
        match self.below(4) {
            0 | 1 => extent(curve) * of::<T>(self.pick(&[1e-3, 0.1, 1e-6, 1e-12, 1.0, 10.0])),
            2 => of(self.magnitude::<T>()),
            _ => self.number(),
        }
    }

    /// As [`tolerance`](Self::tolerance), for calls whose output rightly grows to millions of points
    /// as the tolerance falls. It is never positive and far below the curve's extent.
    pub fn coarse_tolerance<T: Real, const D: usize>(&mut self, curve: &Curve<T, D>) -> T {
        let tolerance = self.tolerance(curve);
        if tolerance > T::zero() { tolerance.max(extent(curve) * of::<T>(1e-4)) } else { tolerance }
    }

    /// A point on the curve, on its control polygon, or anywhere.
    pub fn point_near<T: Real, const D: usize>(&mut self, curve: &Curve<T, D>) -> Point<T, D> {
        match self.below(4) {
            0 => self.pick(curve.control_points()),
            1 => self.point_on(curve),
            2 => curve.start() + self.vector::<T, D>() * extent(curve),
            _ => self.point(),
        }
    }

    /// A second curve: unrelated, or one that shares points or stretches with `curve`.
    pub fn partner<T: Real, const D: usize>(&mut self, curve: &Curve<T, D>) -> Curve<T, D> {
        let related = match self.below(8) {
            0..3 => Ok(self.curve()),
            3 => curve.reverse(),
            4 => curve.piece(self.parameter(curve), self.parameter(curve)),
            5 => curve.clone().with_weights(self.weights(curve.control_points().len())),
            6 => {
                let (mut moved, index) = (curve.clone(), self.below(curve.control_points().len()));
                moved.set_control_point(index, self.point_near(curve)).map(|()| moved)
            }
            _ => {
                let rest = self.some(3, |input| input.point_near(curve));
                Curve::bezier([curve.end()].into_iter().chain(rest))
            }
        };
        related.unwrap_or_else(|_| curve.clone())
    }

    /// `curve` and its partners, or no curve at all.
    pub fn set<T: Real, const D: usize>(&mut self, curve: &Curve<T, D>) -> Vec<Curve<T, D>> {
        let mut curves = vec![curve.clone()];
        curves.extend(self.list(2, |input| input.partner(curve)));
        curves.truncate(self.pick(&[2, 3, 1, 2, 3, 0]));
        curves
    }
}

fn extent<T: Real, const D: usize>(curve: &Curve<T, D>) -> T {
    curve.control_bounds().size().amax()
}
