//! A surface as curves: those on it, and those that the lines of its net control.

use super::construct::check_net;
use super::eval::{Place, blend};
use super::{Direction, Surface};
use crate::basis::Basis;
use crate::curve::Curve;
use crate::prelude::*;
use crate::real::{narrow, safe_norm, widen};

impl Direction {
    /// The index of this parameter in a pair, and that of the other.
    pub(super) fn sides(self) -> [usize; 2] {
        [self as usize, 1 - self as usize]
    }

    /// The index of the point `step` of the `line` that runs this way through a net of `counts`.
    pub(super) fn index(self, counts: [usize; 2], line: usize, step: usize) -> usize {
        match self {
            Self::U => step * counts[1] + line,
            Self::V => line * counts[1] + step,
        }
    }
}

/// # Curves on the surface
impl<T: Real, const D: usize> Surface<T, D> {
    /// The curve that runs `along` one parameter while the other stays `at` a value.
    ///
    /// ```
    /// use deboor::surface::{Direction, Surface3};
    ///
    /// let equator = Surface3::sphere([0.0, 0.0, 0.0], 2.0)?.iso_curve(Direction::U, 0.5)?;
    /// assert_eq!(equator.eval(0.25)?, [0.0, 2.0, 0.0].into());
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutsideDomain`].
    pub fn iso_curve(&self, along: Direction, at: T) -> Result<Curve<T, D>> {
        let ([runs, stays], counts) = (along.sides().map(|side| &self.bases[side]), self.counts());
        stays.domain().check(None, at)?;
        let place = Place::new(stays, at);
        let (shares, first) = (place.shares(stays, 0), place.span - stays.degree());
        let total: f64 = shares.iter().sum();
        let node = |step: usize| {
            let acting = (first..place.span + 1).map(|line| along.index(counts, line, step));
            let masses = acting.zip(&shares).map(|(index, share)| {
                (widen(&self.points[index]), share / total * self.weight(index).wide())
            });
            let (point, weight) = blend(masses);
            (narrow(&point), T::of(weight.clamp(1.0 / T::MAX_WEIGHT, T::MAX_WEIGHT)))
        };
        let (points, weights): (Vec<_>, Vec<_>) = (0..runs.count()).map(node).unzip();
        let weights = self.is_rational().then_some(weights);
        Curve::from_parts(runs.degree(), runs.knots().to_vec(), points, weights)
    }

    /// The four borders: along u at the start and the end of v, then along v at those of u.
    ///
    /// # Errors
    /// None arises from a valid surface; the results are checked like any other.
    pub fn borders(&self) -> Result<[Curve<T, D>; 4]> {
        let ([u, v], border) = (self.domain(), |along, at| self.iso_curve(along, at));
        Ok([
            border(Direction::U, v.start())?,
            border(Direction::U, v.end())?,
            border(Direction::V, u.start())?,
            border(Direction::V, u.end())?,
        ])
    }

    /// Whether the surface closes up in a direction: its borders at the start and the end of that
    /// parameter have the same control points and proportional weights, to rounding.
    pub fn is_closed(&self, direction: Direction) -> bool {
        let Ok(borders) = self.borders() else { return false };
        let [first, last] = [0, 1].map(|end| &borders[2 * direction.sides()[1] + end]);
        let ratio = |i: usize| first.weight(i).wide() / last.weight(i).wide();
        let rounding = 2.0 * self.resolution();
        let size = safe_norm(&first.control_bounds().size().map(T::wide));
        let pairs = first.control_points().iter().zip(last.control_points());
        pairs.enumerate().all(|(i, (a, b))| {
            (widen(a) - widen(b)).amax().max((ratio(i) / ratio(0) - 1.0).abs() * size) <= rounding
        })
    }

    /// The curves of the lines of the net that run in a direction.
    pub(super) fn lines(&self, along: Direction) -> impl Iterator<Item = Result<Curve<T, D>>> {
        let ([runs, stays], counts) = (along.sides().map(|side| &self.bases[side]), self.counts());
        (0..stays.count()).map(move |line| {
            let indices = (0..runs.count()).map(|step| along.index(counts, line, step));
            let points = indices.clone().map(|index| self.points[index]).collect();
            let weights = self.weights().map(|all| indices.map(|index| all[index]).collect());
            Curve::from_parts(runs.degree(), runs.knots().to_vec(), points, weights)
        })
    }

    /// The surface whose net has these lines in a direction, one for each function of `across`.
    pub(super) fn from_lines(
        along: Direction,
        lines: &[Curve<T, D>],
        across: Basis<T>,
    ) -> Result<Self> {
        if lines.iter().any(|line| line.basis() != lines[0].basis()) {
            // Lines that happen to be periodic were edited as such, and differ outside the domain.
            let clamped = lines.iter().map(Curve::clamp).collect::<Result<Vec<_>>>()?;
            return match clamped.iter().all(|line| line.basis() == clamped[0].basis()) {
                true => Self::from_lines(along, &clamped, across),
                false => Err(Error::Conflict { what: "the lines of the net need different knots" }),
            };
        }
        let mut bases = [lines[0].basis().clone(), across];
        bases.rotate_left(along as usize);
        let counts = bases.each_ref().map(Basis::count);
        check_net(counts)?;
        let places = (0..counts[0]).flat_map(|i| (0..counts[1]).map(move |j| [i, j]));
        let [step, line] = along.sides();
        let points = places.clone().map(|at| lines[at[line]].control_points()[at[step]]).collect();
        let weights = places.map(|at| lines[at[line]].weight(at[step]));
        Self::from_parts(
            bases,
            points,
            lines.iter().any(Curve::is_rational).then(|| weights.collect()),
        )
    }
}
