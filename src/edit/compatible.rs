//! Several curves on one basis.

use core::iter;

use super::spline::Spline;
use crate::Curve;
use crate::limits::check_count;
use crate::prelude::*;

/// # Compatibility
impl<T: Real, const D: usize> Curve<T, D> {
    /// The same curves with one degree and one knot vector, as blending and lofting need.
    ///
    /// Each is moved to the domain of the first and raised to the highest degree, and gains the
    /// knots of the others, which are compared exactly. If all are periodic they stay so; otherwise
    /// all are clamped. Each keeps its own weights, or stays without.
    ///
    /// ```
    /// use deboor::Curve;
    ///
    /// let roof = Curve::polyline([[0.0, 0.0], [1.0, 1.0], [2.0, 0.0]])?;
    /// let arch = Curve::bezier([[0.0, 0.0], [1.0, 2.0], [2.0, 0.0]])?;
    /// let both = Curve::make_compatible(&[roof, arch])?;
    /// assert_eq!(both[0].basis(), both[1].basis());
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`with_domain`](Self::with_domain), or [`Error::LimitExceeded`] for too many
    /// control points in all.
    pub fn make_compatible(curves: &[Self]) -> Result<Vec<Self>> {
        let Some(degree) = curves.iter().map(Self::degree).max() else { return Ok(Vec::new()) };
        let counts = curves.iter().map(|curve| curve.count_at_degree(degree));
        check_count("number of control points", counts.fold(0, usize::saturating_add))?;
        let moved = curves.iter().map(|curve| curve.with_domain(curves[0].domain()));
        let moved = moved.collect::<Result<Vec<Self>>>()?;
        let periodic = moved.iter().all(|curve| curve.seam_multiplicity().is_some());
        let elevated = |curve: Self| match periodic {
            true => curve.spline().elevated_around(degree),
            false => curve.clamped_spline().elevated_to(degree),
        };
        let splines = share_knots(moved.into_iter().map(elevated).collect(), periodic)?;
        splines.into_iter().map(Spline::into_curve).collect()
    }
}

/// Gives each spline the knots of all. They have one degree and domain, and are all clamped or all
/// in standard form.
fn share_knots<const D: usize>(splines: Vec<Spline<D>>, periodic: bool) -> Result<Vec<Spline<D>>> {
    let mut union: Vec<(f64, usize)> = splines.iter().flat_map(multiplicities).collect();
    union.sort_by(|a, b| a.0.total_cmp(&b.0));
    union.dedup_by(|next, kept| {
        let same = next.0 == kept.0;
        kept.1 = kept.1.max(if same { next.1 } else { 0 });
        same
    });
    let count: usize = union.iter().map(|&(_, multiplicity)| multiplicity).sum();
    check_count("number of control points", count.saturating_mul(splines.len()))?;
    let refined = |spline: Spline<D>| {
        let (mut own, mut missing) = (multiplicities(&spline).peekable(), Vec::new());
        for &(knot, multiplicity) in &union {
            let standing = own.next_if(|own| own.0 == knot).map_or(0, |own| own.1);
            missing.extend(iter::repeat_n(knot, multiplicity - standing));
        }
        if periodic { spline.refined_around(&missing) } else { spline.refined(&missing) }
    };
    Ok(splines.into_iter().map(refined).collect())
}

/// The distinct knots after the start, up to the end, and how often each stands within the domain.
fn multiplicities<const D: usize>(spline: &Spline<D>) -> impl Iterator<Item = (f64, usize)> {
    let knots = &spline.knots[spline.degree + 1..=spline.nodes.len()];
    knots.chunk_by(|a, b| a == b).map(|run| (run[0], run.len()))
}
