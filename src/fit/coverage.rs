//! Whether sites determine every control point.

use core::ops::RangeInclusive;

use crate::basis::Basis;
use crate::limits::check_enough;
use crate::prelude::*;

/// Checks the Schoenberg–Whitney condition: each basis function needs a site of its own at which it
/// is not zero. It is exact, where a test of the rank would depend on rounding.
pub(super) fn check_coverage(basis: &Basis<f64>, sites: &[f64], closed: bool) -> Result<()> {
    let (degree, domain) = (basis.degree(), basis.domain());
    let mut sites = sites.to_vec();
    if closed {
        let at_end = sites.iter().rev().take_while(|&&site| site == domain.end()).count();
        sites.rotate_right(at_end);
        sites[..at_end].fill(domain.start());
    }
    sites.dedup();
    let count = basis.count() - if closed { degree } else { 0 };
    check_enough("distinct parameters", count, sites.len())?;

    // Each function takes the first site that is left, which succeeds if any choice does. A loop is
    // unrolled: every run of its functions lies within two laps.
    let mut waiting = if closed { degree..degree + 2 * count } else { 0..count };
    let laps = if closed { degree + 3 } else { 1 };
    for (offset, &site) in (0..laps).flat_map(|lap| sites.iter().map(move |s| (lap * count, s))) {
        let functions = non_zero(basis, site);
        if waiting.is_empty() || waiting.start < offset + functions.start() {
            break;
        }
        waiting.start += usize::from(waiting.start <= offset + functions.end());
    }
    waiting.next().map_or(Ok(()), |function| Err(Error::Undetermined { index: function % count }))
}

/// The functions that are not zero at `u`. One that starts or ends there is zero unless it jumps.
fn non_zero(basis: &Basis<f64>, u: f64) -> RangeInclusive<usize> {
    let (degree, knots, span) = (basis.degree(), basis.knots(), basis.span(u));
    let (mut first, mut last) = (span - degree, span);
    while knots[last] == u && u < knots[last + degree] {
        last -= 1;
    }
    while knots[first + degree + 1] == u && knots[first + 1] < u {
        first += 1;
    }
    first..=last
}
