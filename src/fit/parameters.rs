//! The parameter at which a curve meets each point.

use crate::bounds::Bounds;
use crate::curve::resolution;
use crate::knots::Domain;
use crate::limits::{check_enough, check_length, check_magnitude};
use crate::prelude::*;
use crate::real::{safe_norm, widen};

/// How points get their parameters. Those that are not given run from 0 to 1.
///
/// A `Vec`, an array or a slice converts to [`Given`](Self::Given).
///
/// # Closed curves
/// A last point that repeats the first is taken as the loop's return to its start, so it makes no
/// difference whether it is listed. It is a repeat if it is off by no more than one of these:
/// - the rounding of a coordinate;
/// - a ten-thousandth of the steps beside the two points, as data with few digits are;
/// - four roundings for each point, which is what adding up an angle loses, and half those steps.
///
/// Given parameters must say when that return is: without the repeated point, there is one more of
/// them than there are points.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Parameters<T> {
    /// Equal steps. Best for points that were sampled at a steady rate.
    Uniform,
    /// Steps in proportion to the distances between the points, so that the speed is nearly even.
    #[default]
    ChordLength,
    /// Steps in proportion to the square roots of the distances. It overshoots less at sharp turns.
    Centripetal,
    /// One for each point, in rising order, such as time stamps.
    Given(Vec<T>),
}

impl<T> From<Vec<T>> for Parameters<T> {
    fn from(parameters: Vec<T>) -> Self {
        Self::Given(parameters)
    }
}

impl<T: Clone> From<&[T]> for Parameters<T> {
    fn from(parameters: &[T]) -> Self {
        Self::Given(parameters.into())
    }
}

impl<T: Clone> From<&Vec<T>> for Parameters<T> {
    fn from(parameters: &Vec<T>) -> Self {
        Self::Given(parameters.clone())
    }
}

impl<T, const N: usize> From<[T; N]> for Parameters<T> {
    fn from(parameters: [T; N]) -> Self {
        Self::Given(parameters.into())
    }
}

impl<T: Real> Parameters<T> {
    /// The *sites* on [0, 1], or as given; see [`sites_on`](Self::sites_on).
    pub(super) fn sites<const D: usize>(
        &self,
        points: &[Point<T, D>],
        closed: bool,
    ) -> Result<Vec<f64>> {
        self.sites_on(Domain::between(0.0, 1.0), points, closed)
    }

    /// The *sites*: the parameter of each point, and then that of a loop's return if it is not among
    /// the points. They are numbers of `T`, never decrease, and are not all equal.
    pub(super) fn sites_on<const D: usize>(
        &self,
        domain: Domain<f64>,
        points: &[Point<T, D>],
        closed: bool,
    ) -> Result<Vec<f64>> {
        check_enough("points", 2, points.len())?;
        let count = points.len() + usize::from(closed && !returns_to_start(points));
        let end = |i: usize| &points[if closed { i % (count - 1) } else { i }];
        let chord = |i: usize| safe_norm(&(widen(end(i)) - widen(&points[i - 1])));
        let step: &dyn Fn(usize) -> f64 = match self {
            Self::Uniform => &|_| 1.0,
            Self::ChordLength => &chord,
            Self::Centripetal => &|i| ComplexField::sqrt(chord(i)),
            Self::Given(given) => {
                // A loop may also rest at its start before it closes.
                if !(closed && given.len() == points.len() + 1) {
                    let what = if count > points.len() {
                        "parameters (the last point is not the first again, so the loop's return needs one more)"
                    } else {
                        "parameters"
                    };
                    check_length(what, count, given.len())?;
                }
                return checked(given);
            }
        };
        let mut sites = vec![0.0; count];
        for i in 1..count {
            sites[i] = sites[i - 1] + step(i);
        }
        let total = sites[count - 1];
        if total == 0.0 {
            return Err(Error::RepeatedPoint { index: 1 });
        }
        sites.iter_mut().for_each(|site| *site = rounded::<T>(domain.at(*site / total)));
        Ok(sites)
    }

    /// As [`sites`](Self::sites), for a curve that must meet each point: no two may be equal.
    pub(super) fn distinct_sites<const D: usize>(
        &self,
        points: &[Point<T, D>],
        closed: bool,
    ) -> Result<Vec<f64>> {
        let sites = self.sites(points, closed)?;
        if let Some(index) = (1..sites.len()).find(|&i| sites[i - 1] == sites[i]) {
            if let Self::Given(given) = self {
                check_rising(given)?;
            }
            return Err(Error::RepeatedPoint { index: index % points.len() });
        }
        if closed {
            check_enough("points of a loop", 2, sites.len() - 1)?;
        }
        Ok(sites)
    }
}

/// The nearest number of `T`. Parameters and knots are rounded before a system is solved, so that
/// the solution suits the curve as it is stored.
pub(super) fn rounded<T: Real>(value: f64) -> f64 {
    T::of(value).wide()
}

/// Whether the last point is the first again, to the precision of the data; see [`Parameters`].
pub(crate) fn returns_to_start<T: Real, const D: usize>(points: &[Point<T, D>]) -> bool {
    let (first, last) = (widen(&points[0]), widen(&points[points.len() - 1]));
    let magnitude = Bounds::around(points.iter().copied()).magnitude();
    let step = |from: Vector<D>, others: &mut dyn Iterator<Item = &Point<T, D>>| {
        others.map(|to| safe_norm(&(widen(to) - from))).find(|&step| step > 0.0).unwrap_or(0.0)
    };
    let step = step(first, &mut points.iter()).min(step(last, &mut points.iter().rev()));
    let drift = 4.0 * points.len() as f64 * T::PRECISION * magnitude;
    (last - first).amax() <= resolution::<T>(0, magnitude)
        || safe_norm(&(last - first)) <= drift.clamp(1e-4 * step, step / 2.0)
}

/// Checks that each parameter is above the one before it.
pub(crate) fn check_rising<T: Real>(parameters: &[T]) -> Result<()> {
    let Some(before) = parameters.windows(2).position(|pair| pair[1] <= pair[0]) else {
        return Ok(());
    };
    let [previous, value] = [before, before + 1].map(|index| parameters[index].wide());
    Err(Error::UnorderedParameter { index: before + 1, value, previous })
}

fn checked<T: Real>(given: &[T]) -> Result<Vec<f64>> {
    for (index, &value) in given.iter().enumerate() {
        check_magnitude("parameter", Some(index), value)?;
        let (value, previous) = (value.wide(), given[index.saturating_sub(1)].wide());
        if value < previous {
            return Err(Error::UnorderedParameter { index, value, previous });
        }
    }
    Domain::new(given[0], given[given.len() - 1])?;
    Ok(given.iter().map(|value| value.wide()).collect())
}
