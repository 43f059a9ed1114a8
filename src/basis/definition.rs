//! The Cox–de Boor definition of one basis function.

use crate::knots::{Domain, KnotVector};
use crate::limits::{check_degree, check_index};
use crate::numeric::order::SpanVec;
use crate::prelude::*;

/// The basis function `index` of the given degree at `u`, by its definition with 0/0 = 0.
///
/// It exists from the first knot to the last, whether or not a curve has a domain there; at the
/// last knot it takes its value from the left. The time is quadratic in the degree.
///
/// ```
/// use deboor::{KnotVector, basis::cox_de_boor};
///
/// let knots = KnotVector::new([0.0, 0.25, 0.5, 0.75, 1.0])?;
/// assert_eq!(cox_de_boor(&knots, 2, 0, 0.375)?, 0.75);
/// # Ok::<(), deboor::Error>(())
/// ```
///
/// # Errors
/// [`Error::IndexOutOfRange`] if the knots do not reach that far, [`Error::OutsideDomain`] for a
/// `u` beyond them, or [`Error::LimitExceeded`] for a degree above 64.
pub fn cox_de_boor<T: Real>(knots: &KnotVector<T>, degree: usize, index: usize, u: T) -> Result<T> {
    check_degree(degree)?;
    check_index("basis function", index, knots.len().saturating_sub(degree + 1))?;
    Domain::between(knots[0], knots[knots.len() - 1]).check(None, u)?;
    let span = knots.span(u).unwrap_or_else(|| knots.count_below(u) - 1);

    let step = |j| if index + j == span { T::one() } else { T::zero() };
    let mut values: SpanVec<T> = (0..=degree).map(step).collect();
    // A function that is zero here contributes nothing, which covers every 0/0.
    let term = |value: T, from: T, to: T| {
        if value == T::zero() { value } else { (u - from) / (to - from) * value }
    };
    for level in 1..=degree {
        for j in 0..=degree - level {
            let support = &knots[index + j..=index + j + level + 1];
            values[j] = term(values[j], support[0], support[level])
                + term(values[j + 1], support[level + 1], support[1]);
        }
    }
    Ok(values[0])
}
