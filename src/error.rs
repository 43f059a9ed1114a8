//! The error type.

use core::fmt;

/// The result of every fallible call in this crate.
pub type Result<X> = core::result::Result<X, Error>;

/// What was wrong with a call, and where. A call that fails changes nothing.
///
/// Match on the variant. The texts in `what`, `expected` and `remedy` are for people and may be reworded.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's text and message explain its fields")]
pub enum Error {
    /// A coordinate, knot or other number is NaN, infinite or larger in magnitude than `limit`.
    #[error(
        "{what}{} holds {value}; it must be finite and within ±{limit:.0e}",
        At(*.index),
        value = Number(*.value)
    )]
    #[non_exhaustive]
    InvalidNumber { what: &'static str, index: Option<usize>, value: f64, limit: f64 },

    /// A weight is not between `1 / limit` and `limit`.
    #[error(
        "weight {index} is {value}; it must be positive, from {:.0e} to {limit:.0e}",
        1.0 / .limit,
        value = Number(*.value)
    )]
    #[non_exhaustive]
    InvalidWeight { index: usize, value: f64, limit: f64 },

    /// A single argument, such as a tolerance or a radius, is not as `expected`. Where that names a
    /// bound which depends on the data, `limit` holds it.
    #[error(
        "the {what} is {value}; it must be {expected}{limit}",
        value = Argument(.what, *.value),
        limit = Limit(*.limit)
    )]
    #[non_exhaustive]
    InvalidArgument { what: &'static str, value: f64, expected: &'static str, limit: Option<f64> },

    /// A knot is smaller than the one before it.
    #[error(
        "knot {index} is {value}, less than the {previous} before it; knots must not decrease",
        value = Number(*.value),
        previous = Number(*.previous)
    )]
    #[non_exhaustive]
    DecreasingKnot { index: usize, value: f64, previous: f64 },

    /// A knot stands, or would stand, more than degree + 1 times.
    #[error(
        "knot {index} ({value}) stands {multiplicity} times; the degree allows {limit}",
        value = Number(*.value)
    )]
    #[non_exhaustive]
    KnotMultiplicity { index: usize, value: f64, multiplicity: usize, limit: usize },

    /// Two knots that should differ are too close for the scalar to keep apart.
    #[error(
        "knot {index} ({value}) is too close to the one before it for this precision",
        value = Number(*.value)
    )]
    #[non_exhaustive]
    KnotsTooClose { index: usize, value: f64 },

    /// A range of parameters has no length, or runs backwards.
    #[error(
        "the domain from {start} to {end} is empty; it must end after it starts",
        start = Number(*.start),
        end = Number(*.end)
    )]
    #[non_exhaustive]
    EmptyDomain { start: f64, end: f64 },

    /// A parameter is NaN or outside the domain. `index` is its place in a batch.
    #[error(
        "{what}{} is {value}, outside the domain [{start}, {end}]",
        At(*.index),
        value = Number(*.value),
        start = Number(*.start),
        end = Number(*.end)
    )]
    #[non_exhaustive]
    OutsideDomain { what: &'static str, index: Option<usize>, value: f64, start: f64, end: f64 },

    /// The parameter given for a point is below the one before it, or equal where it may not be.
    #[error(
        "parameter {index} is {value}, after {previous}; parameters must rise",
        value = Number(*.value),
        previous = Number(*.previous)
    )]
    #[non_exhaustive]
    UnorderedParameter { index: usize, value: f64, previous: f64 },

    /// A point is so close to the one before it that their distance gives it no parameter of its own.
    #[error("point {index} repeats the one before it, to this precision")]
    #[non_exhaustive]
    RepeatedPoint { index: usize },

    /// The data of a fit leave a control point free, or fix it too weakly for the precision.
    #[error(
        "the data do not determine control point {index}, to this precision; try fewer control points, a lower degree, or smoothing"
    )]
    #[non_exhaustive]
    Undetermined { index: usize },

    /// Options that were set together contradict each other.
    #[error("conflicting options: {what}")]
    #[non_exhaustive]
    Conflict { what: &'static str },

    /// Two counts that must agree do not.
    #[error("expected {expected} {what}, found {found}")]
    #[non_exhaustive]
    CountMismatch { what: &'static str, expected: usize, found: usize },

    /// A row of a grid is not as long as the others.
    #[error("row {index} has {found} {what}, where {expected} are expected")]
    #[non_exhaustive]
    RaggedRow { what: &'static str, index: usize, expected: usize, found: usize },

    /// There are too few points, knots or curves.
    #[error("too few {what}: found {found}, need at least {needed}")]
    #[non_exhaustive]
    TooFew { what: &'static str, needed: usize, found: usize },

    /// An index names nothing.
    #[error("there is no {what} {index}; there are {count}")]
    #[non_exhaustive]
    IndexOutOfRange { what: &'static str, index: usize, count: usize },

    /// The call needs a closed curve, but the ends are `gap` apart.
    #[error("the curve is not closed: its ends are {gap} apart", gap = Number(*.gap))]
    #[non_exhaustive]
    NotClosed { gap: f64 },

    /// The geometry does not define what was asked for, as collinear points define no arc.
    #[error("{what}")]
    #[non_exhaustive]
    Degenerate { what: &'static str },

    /// Ends that should meet are too far apart, or an edit would move a curve too far. The
    /// `remedy` may be empty.
    #[error(
        "the {what} {index} is {distance}, above the tolerance of {tolerance}{}",
        Remedy(.remedy),
        distance = Number(*.distance),
        tolerance = Number(*.tolerance)
    )]
    #[non_exhaustive]
    OutOfTolerance {
        what: &'static str,
        index: usize,
        distance: f64,
        tolerance: f64,
        remedy: &'static str,
    },

    /// The result is too large for the scalar.
    #[error("the {what} overflows")]
    #[non_exhaustive]
    Overflow { what: &'static str },

    /// The call would take more work or memory than the crate allows.
    #[error("the {what} would be {requested}, above the limit of {limit}")]
    #[non_exhaustive]
    LimitExceeded { what: &'static str, requested: usize, limit: usize },

    /// A result failed its own check near `place`, and trying again did not help. Another tolerance
    /// may.
    #[error("{what}, near {place:?}")]
    #[non_exhaustive]
    Unresolved { what: &'static str, place: alloc::vec::Vec<f64> },

    /// A file is cut short, of another format, or broken as a whole. Lines count from 1.
    #[cfg(any(feature = "dxf", feature = "svg"))]
    #[error("{}{cause}", .line.map(|line| alloc::format!("line {line}: ")).unwrap_or_default())]
    #[non_exhaustive]
    Malformed { line: Option<usize>, cause: alloc::string::String },
}

impl Error {
    pub(crate) fn argument(what: &'static str, value: f64, expected: &'static str) -> Self {
        Self::InvalidArgument { what, value, expected, limit: None }
    }

    pub(crate) fn unresolved<const D: usize>(
        what: &'static str,
        place: &nalgebra::Point<f64, D>,
    ) -> Self {
        Self::Unresolved { what, place: place.iter().copied().collect() }
    }

    /// Gives a parameter outside the domain the name by which the user knows it.
    #[cold]
    pub(crate) fn naming(mut self, parameter: &'static str) -> Self {
        if let Self::OutsideDomain { what, .. } = &mut self {
            *what = parameter;
        }
        self
    }
}

/// Prints advice after a message, if there is any.
struct Remedy<'a>(&'a str);

impl fmt::Display for Remedy<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() { Ok(()) } else { write!(f, "; {}", self.0) }
    }
}

/// Prints a bound after its name, if there is one.
struct Limit(Option<f64>);

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.map_or(Ok(()), |limit| write!(f, ", {}", Number(limit)))
    }
}

/// Prints an index after a noun, if there is one.
struct At(Option<usize>);

impl fmt::Display for At {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.map_or(Ok(()), |index| write!(f, " {index}"))
    }
}

/// Prints a number as short as it was written, in `f32` too: 1.1 and not 1.100000023841858.
struct Number(f64);

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let narrow = self.0 as f32;
        if f64::from(narrow) == self.0 {
            write!(f, "{narrow:?}")
        } else {
            write!(f, "{:?}", self.0)
        }
    }
}

/// Prints the value of a named argument, without a fraction if it counts something.
struct Argument<'a>(&'a str, f64);

impl fmt::Display for Argument<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_count =
            self.0.split(' ').any(|word| ["degree", "index", "order", "span"].contains(&word));
        if is_count { write!(f, "{}", self.1) } else { Number(self.1).fmt(f) }
    }
}
