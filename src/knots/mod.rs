//! Knot vectors, domains and span lookup.

mod buckets;
mod domain;
mod lookup;

use core::{fmt, iter, ops::Deref};

use approx::{AbsDiffEq, RelativeEq, UlpsEq};
pub(crate) use buckets::Buckets;
pub use domain::Domain;

use crate::limits::{check_count, check_degree, check_enough, check_magnitude};
use crate::prelude::*;

/// Finite parameters that never decrease, at least two of them distinct.
///
/// It stores no degree, and reads as a slice. Knots are always compared exactly.
///
/// ```
/// use deboor::KnotVector;
///
/// let knots = KnotVector::<f64>::clamped(2, 4)?;
/// assert_eq!(knots.as_slice(), [0.0, 0.0, 0.0, 0.5, 1.0, 1.0, 1.0]);
/// assert_eq!(knots, KnotVector::from_multiplicities([(0.0, 3), (0.5, 1), (1.0, 3)])?);
/// # Ok::<(), deboor::Error>(())
/// ```
#[derive(Clone)]
pub struct KnotVector<T> {
    values: Vec<T>,
    buckets: Buckets,
}

/// # Construction
impl<T: Real> KnotVector<T> {
    /// A vector of the given knots, each as often as it stands.
    ///
    /// # Errors
    /// [`Error::TooFew`], [`Error::InvalidNumber`], [`Error::DecreasingKnot`],
    /// [`Error::KnotsTooClose`], [`Error::EmptyDomain`] if all are equal, or [`Error::LimitExceeded`].
    pub fn new(knots: impl Into<Vec<T>>) -> Result<Self> {
        let mut values: Vec<T> = knots.into();
        check_enough("knots", 2, values.len())?;
        check_count("number of knots", values.len())?;
        let mut previous = values[0].wide();
        for (index, &knot) in values.iter().enumerate() {
            check_magnitude("knot", Some(index), knot)?;
            let value = knot.wide();
            if value < previous {
                return Err(Error::DecreasingKnot { index, value, previous });
            }
            if value > previous && (value - previous) * T::MAX_MAGNITUDE < 1.0 {
                return Err(Error::KnotsTooClose { index, value });
            }
            previous = value;
        }
        Domain::new(values[0], values[values.len() - 1])?;
        values.shrink_to_fit();
        Ok(Self { buckets: lookup::index(&values), values })
    }

    /// A vector from pairs of a knot and how often it stands.
    ///
    /// # Errors
    /// [`Error::TooFew`] for a multiplicity of 0, and those of [`new`](Self::new).
    pub fn from_multiplicities(pairs: impl IntoIterator<Item = (T, usize)>) -> Result<Self> {
        let mut values = Vec::new();
        for (knot, multiplicity) in pairs {
            check_enough("copies of a knot", 1, multiplicity)?;
            check_count("number of knots", values.len().saturating_add(multiplicity))?;
            values.extend(iter::repeat_n(knot, multiplicity));
        }
        Self::new(values)
    }

    /// The knots of a Bézier curve on [0, 1]: each end stands `degree + 1` times.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`] for a degree above 64.
    pub fn bezier(degree: usize) -> Result<Self> {
        Self::clamped(degree, degree.saturating_add(1))
    }

    /// Evenly spaced knots for `count` control points, with the domain [0, 1].
    ///
    /// The curve is *open*: it does not reach its first and last control points.
    ///
    /// # Errors
    /// [`Error::TooFew`] unless `count > degree`, or [`Error::LimitExceeded`].
    pub fn uniform(degree: usize, count: usize) -> Result<Self> {
        Self::new(even_knots(degree, count)?)
    }

    /// Evenly spaced knots for `count` control points, with 0 and 1 each `degree + 1` times.
    ///
    /// The curve starts and ends at its first and last control points.
    ///
    /// # Errors
    /// As [`uniform`](Self::uniform).
    pub fn clamped(degree: usize, count: usize) -> Result<Self> {
        let mut knots = even_knots(degree, count)?;
        knots[..degree].fill(T::zero());
        knots[count..].fill(T::one());
        Self::new(knots)
    }

    /// Evenly spaced knots for a loop of `count` distinct points, with the domain [0, 1].
    ///
    /// The curve has `count + degree` control points, since the first `degree` come again.
    ///
    /// # Errors
    /// [`Error::TooFew`] for fewer than two points, or [`Error::LimitExceeded`].
    pub fn closed(degree: usize, count: usize) -> Result<Self> {
        check_enough("control points", 2, count)?;
        Self::uniform(degree, count.saturating_add(degree))
    }

    /// These knots, moved and scaled so that the range `from` lands exactly on `to`.
    ///
    /// # Errors
    /// [`Error::KnotsTooClose`] if rounding would merge distinct knots, or
    /// [`Error::InvalidNumber`] if one would grow too large.
    pub fn remap(&self, from: Domain<T>, to: Domain<T>) -> Result<Self> {
        if from == to {
            return Ok(self.clone());
        }
        let target = Domain::between(to.start().wide(), to.end().wide());
        let (start, end) = (from.start().wide(), from.end().wide());
        self.map(|knot| T::of(target.at((knot.wide() - start) / (end - start))))
    }

    /// The image of the knots under an increasing function, which must keep distinct ones apart.
    pub(crate) fn map<U: Real>(&self, increasing: impl Fn(T) -> U) -> Result<KnotVector<U>> {
        let values: Vec<U> = self.iter().map(|&knot| increasing(knot)).collect();
        for (index, &value) in values.iter().enumerate() {
            check_magnitude("knot", Some(index), value)?;
            if index > 0 && self[index - 1] < self[index] && values[index - 1] >= value {
                return Err(Error::KnotsTooClose { index, value: value.wide() });
            }
        }
        KnotVector::new(values)
    }
}

fn even_knots<T: Real>(degree: usize, count: usize) -> Result<Vec<T>> {
    check_degree(degree)?;
    check_enough("control points", degree + 1, count)?;
    check_count("number of knots", count.saturating_add(degree + 1))?;
    let spans = (count - degree) as f64;
    let knot = |index: usize| T::of((index as f64 - degree as f64) / spans);
    let knots: Vec<T> = (0..=count + degree).map(knot).collect();
    match (1..knots.len()).find(|&index| knots[index - 1] == knots[index]) {
        Some(index) => Err(Error::KnotsTooClose { index, value: knots[index].wide() }),
        None => Ok(knots),
    }
}

/// # Queries
impl<T: Real> KnotVector<T> {
    /// All the knots, each as often as it stands.
    #[inline]
    pub fn as_slice(&self) -> &[T] {
        &self.values
    }

    /// Each distinct knot with its multiplicity, in order.
    pub fn multiplicities(&self) -> impl DoubleEndedIterator<Item = (T, usize)> + '_ {
        self.chunk_by(|a, b| a == b).map(|run| (run[0], run.len()))
    }

    /// How often `u` stands among the knots.
    pub fn multiplicity(&self, u: T) -> usize {
        self[self.count_below(u)..].iter().take_while(|&&knot| knot == u).count()
    }

    /// The domain of a curve of this degree: all but `degree` knots at each end.
    ///
    /// # Errors
    /// [`Error::TooFew`], [`Error::EmptyDomain`] or [`Error::LimitExceeded`] if there is no such curve.
    pub fn domain(&self, degree: usize) -> Result<Domain<T>> {
        check_degree(degree)?;
        check_enough("knots", 2 * degree + 2, self.len())?;
        Domain::new(self[degree], self[self.len() - 1 - degree])
    }

    /// The Greville abscissae: for each control point, the parameter that it stands for.
    ///
    /// Each is the mean of `degree` knots, or at degree 0 the middle of a span. A scalar spline
    /// with these as its control values is the identity.
    ///
    /// # Errors
    /// As [`domain`](Self::domain).
    pub fn greville(&self, degree: usize) -> Result<Vec<T>> {
        self.domain(degree)?;
        let mean = |knots: &[T]| {
            // Summing offsets makes the mean of equal knots exact.
            let first = knots[0].wide();
            let offsets: f64 = knots.iter().map(|knot| knot.wide() - first).sum();
            T::of(first + offsets / knots.len() as f64)
        };
        Ok(match degree {
            0 => self.windows(2).map(mean).collect(),
            _ => self[1..self.len() - 1].windows(degree).map(mean).collect(),
        })
    }
}

impl<T> Deref for KnotVector<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.values
    }
}

impl<T> AsRef<[T]> for KnotVector<T> {
    fn as_ref(&self) -> &[T] {
        self
    }
}

impl<'a, T> IntoIterator for &'a KnotVector<T> {
    type Item = &'a T;
    type IntoIter = core::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<T> From<KnotVector<T>> for Vec<T> {
    fn from(knots: KnotVector<T>) -> Self {
        knots.values
    }
}

impl<T: Clone> From<&KnotVector<T>> for Vec<T> {
    fn from(knots: &KnotVector<T>) -> Self {
        knots.values.clone()
    }
}

impl<T: fmt::Debug> fmt::Debug for KnotVector<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.values.fmt(f)
    }
}

impl<T: PartialEq> PartialEq for KnotVector<T> {
    fn eq(&self, other: &Self) -> bool {
        self.values == other.values
    }
}

impl<T: Real> AbsDiffEq for KnotVector<T> {
    type Epsilon = T;

    fn default_epsilon() -> T {
        T::default_epsilon()
    }

    fn abs_diff_eq(&self, other: &Self, epsilon: T) -> bool {
        self.as_slice().abs_diff_eq(other, epsilon)
    }
}

impl<T: Real> RelativeEq for KnotVector<T> {
    fn default_max_relative() -> T {
        T::default_max_relative()
    }

    fn relative_eq(&self, other: &Self, epsilon: T, max_relative: T) -> bool {
        self.as_slice().relative_eq(other, epsilon, max_relative)
    }
}

impl<T: Real> UlpsEq for KnotVector<T> {
    fn default_max_ulps() -> u32 {
        T::default_max_ulps()
    }

    fn ulps_eq(&self, other: &Self, epsilon: T, max_ulps: u32) -> bool {
        self.as_slice().ulps_eq(other, epsilon, max_ulps)
    }
}
