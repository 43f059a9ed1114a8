//! A range of parameters.

use crate::limits::check_magnitude;
use crate::prelude::*;

/// A range of parameters of non-zero length, both ends included.
///
/// Its small helpers pass a NaN through, as those of `f64` do.
///
/// ```
/// let domain = deboor::Domain::new(2.0, 6.0)?;
/// assert_eq!(domain.at(0.25), 3.0);
/// assert_eq!(domain.clamp(7.0), 6.0);
/// assert_eq!(domain.wrap(7.0), 3.0);
/// # Ok::<(), deboor::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Domain<T> {
    start: T,
    end: T,
}

impl<T: Real> Domain<T> {
    /// The range from `start` to `end`.
    ///
    /// # Errors
    /// [`Error::InvalidNumber`] for an end that is not finite or too large, and
    /// [`Error::EmptyDomain`] unless `start < end`.
    pub fn new(start: T, end: T) -> Result<Self> {
        check_magnitude("the domain's start", None, start)?;
        check_magnitude("the domain's end", None, end)?;
        if start < end {
            Ok(Self { start, end })
        } else {
            Err(Error::EmptyDomain { start: start.wide(), end: end.wide() })
        }
    }

    /// The range between two knots that are known to increase.
    #[inline]
    pub(crate) fn between(start: T, end: T) -> Self {
        Self { start, end }
    }

    /// The first parameter.
    #[inline]
    pub fn start(self) -> T {
        self.start
    }

    /// The last parameter.
    #[inline]
    pub fn end(self) -> T {
        self.end
    }

    /// `end() - start()`.
    #[inline]
    pub fn length(self) -> T {
        self.end - self.start
    }

    /// Whether `u` lies in the range or on an end of it.
    #[inline]
    pub fn contains(self, u: T) -> bool {
        self.start <= u && u <= self.end
    }

    /// Whether `u` lies in the range and on neither end.
    #[inline(always)]
    pub(crate) fn surrounds(self, u: T) -> bool {
        self.start < u && u < self.end
    }

    /// The parameter of the range that is nearest to `u`.
    #[inline]
    pub fn clamp(self, u: T) -> T {
        if u < self.start {
            self.start
        } else if u > self.end {
            self.end
        } else {
            u
        }
    }

    /// `u` moved into the range by whole lengths, as on a closed curve.
    ///
    /// A parameter of the range is left as it is; an infinite one gives NaN.
    pub fn wrap(self, u: T) -> T {
        if self.contains(u) {
            return u;
        }
        let length = self.length();
        let offset = (u % length - self.start % length) % length;
        self.clamp(offset + if offset < T::zero() { self.end } else { self.start })
    }

    /// The parameter at a fraction of the way: exactly `start()` at 0 and exactly `end()` at 1.
    ///
    /// Fractions from 0 to 1 stay in the range, in order; others continue beyond it.
    #[inline]
    pub fn at(self, fraction: T) -> T {
        if fraction >= T::one() {
            self.end + (fraction - T::one()) * self.length()
        } else {
            let u = self.start + fraction * self.length();
            if u > self.end { self.end } else { u }
        }
    }

    /// Checks a parameter, which stands at `index` if it comes from a batch.
    #[inline]
    pub(crate) fn check(self, index: Option<usize>, u: T) -> Result<()> {
        if self.contains(u) {
            return Ok(());
        }
        let (start, end) = (self.start.wide(), self.end.wide());
        Err(Error::OutsideDomain { what: "parameter", index, value: u.wide(), start, end })
    }

    /// Checks every parameter of a batch.
    pub(crate) fn check_all(self, us: &[T]) -> Result<()> {
        us.iter().enumerate().try_for_each(|(index, &u)| self.check(Some(index), u))
    }
}
