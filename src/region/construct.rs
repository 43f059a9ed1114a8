//! Regions from outlines, and from other regions by a map.

use super::extent::{Extent, signed_area};
use super::{FillRule, Region};
use crate::contour::Contour;
use crate::contour::weld::{pieces, weld};
use crate::curve::Curve;
use crate::edit::Transformation;
use crate::limits::check_positive;
use crate::prelude::*;
use crate::real::{safe_norm, widen};

/// Half the digits of `f64` leave room for the rounding of a long row of earlier operations.
const DEFAULT_TOLERANCE: f64 = 1.0 / (1 << 26) as f64;

impl<T: Real> Region<T> {
    /// The area that closed `outlines` fill under `rule`. They may cross, touch and retrace
    /// themselves and each other. A jump counts as a straight edge.
    ///
    /// The tolerance is 1.5e-8 of the outlines' size, or the floor of
    /// [`new_within`](Self::new_within). Use that for outlines that were drawn or rounded.
    ///
    /// ```
    /// use deboor::{Curve2, Region, region::FillRule};
    ///
    /// let bow_tie = Curve2::closed(1, [[0.0, 0.0], [2.0, 2.0], [2.0, 0.0], [0.0, 2.0]])?;
    /// let region = Region::new(&[bow_tie], FillRule::NonZero)?;
    /// assert_eq!((region.faces().count(), region.area()), (2, 2.0));
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutOfTolerance`], which names an outline that is open, [`Error::Overflow`] for the
    /// area, or [`Error::LimitExceeded`].
    pub fn new(outlines: &[Curve<T, 2>], rule: FillRule) -> Result<Self> {
        let extent = Extent::of(outlines);
        Self::from_outlines(outlines, rule, extent.tolerance(DEFAULT_TOLERANCE * extent.size()))
    }

    /// As [`new`](Self::new), for outlines that are known to within `tolerance`.
    ///
    /// What is within a tenth of the tolerance coincides, and edges and gaps that are thinner than
    /// all of it may vanish. With `M` the largest absolute control coordinate and `p` the highest
    /// degree, a tolerance below `1024 (p + 1) ε M` in `f64`, or `64 (p + 1) ε M` in `f32`, is raised to that floor.
    ///
    /// # Errors
    /// As [`new`](Self::new), or [`Error::InvalidArgument`] unless the tolerance is finite and positive.
    pub fn new_within(outlines: &[Curve<T, 2>], rule: FillRule, tolerance: T) -> Result<Self> {
        let tolerance = Extent::of(outlines).tolerance(check_positive("tolerance", tolerance)?);
        Self::from_outlines(outlines, rule, tolerance)
    }

    /// As [`new_within`](Self::new_within) for closed contours, such as those of
    /// [`chain`](crate::contour::chain). Their edges keep their degrees.
    ///
    /// # Errors
    /// As [`new_within`](Self::new_within).
    pub fn from_contours(contours: &[Contour<T, 2>], rule: FillRule, tolerance: T) -> Result<Self> {
        let extent = Extent::of(contours.iter().flat_map(Contour::edges));
        let tolerance = extent.tolerance(check_positive("tolerance", tolerance)?);
        let close = |(index, contour): (usize, &Contour<T, 2>)| {
            check_gap(
                "gap between the ends of contour",
                index,
                [contour.start(), contour.end()],
                tolerance,
            )?;
            closed(contour.edges(), tolerance)
        };
        Self::filling(
            contours.iter().enumerate().map(close).collect::<Result<Vec<_>>>()?,
            rule,
            tolerance,
        )
    }

    fn from_outlines(outlines: &[Curve<T, 2>], rule: FillRule, tolerance: f64) -> Result<Self> {
        let close = |(index, outline): (usize, &Curve<T, 2>)| {
            check_gap(
                "gap between the ends of outline",
                index,
                [outline.start(), outline.end()],
                tolerance,
            )?;
            closed(core::slice::from_ref(outline), tolerance)
        };
        Self::filling(
            outlines.iter().enumerate().map(close).collect::<Result<Vec<_>>>()?,
            rule,
            tolerance,
        )
    }

    /// The image under one of nalgebra's maps, mirroring ones too. The tolerance is scaled with it.
    ///
    /// # Errors
    /// Those of [`Curve::transform`], [`Error::Overflow`] or [`Error::LimitExceeded`].
    pub fn transform(&self, map: &impl Transformation<T, 2>) -> Result<Self> {
        let contours = self.contours.iter().map(|contour| contour.transform(map));
        let contours = contours.collect::<Result<Vec<_>>>()?;
        // A map may squeeze gaps shut, so the contours are arranged anew.
        let (before, after) = (self.areas.first(), contours.first().map(signed_area));
        let scale =
            before.zip(after).map_or(1.0, |(before, after)| after.abs().sqrt() / before.sqrt());
        Self::filling(contours, FillRule::NonZero, self.tolerance.wide() * scale)
    }

    /// The nearest region in the scalar `U`, with the tolerance raised to its floor.
    ///
    /// # Errors
    /// Those of [`Curve::cast`], [`Error::Overflow`] or [`Error::LimitExceeded`].
    pub fn cast<U: Real>(&self) -> Result<Region<U>> {
        let contours = self.contours.iter().map(Contour::cast).collect::<Result<Vec<_>>>()?;
        Region::filling(contours, FillRule::NonZero, self.tolerance.wide())
    }

    /// The region that has just these contours, which must be those of one.
    #[cfg(feature = "serde")]
    pub(crate) fn checked(contours: Vec<Contour<T, 2>>, tolerance: T) -> Result<Self> {
        let wide = check_positive("tolerance", tolerance)?;
        contours.iter().try_for_each(Contour::check_closed)?;
        let areas: Vec<_> = contours.iter().map(signed_area).collect();
        let invalid = Error::Degenerate {
            what: "the contours cross, or are not each an outer one followed by its holes",
        };
        if areas.first().is_some_and(|&area| area < 0.0) || areas.contains(&0.0) {
            return Err(invalid);
        }
        let region =
            Self::from_parts(contours.into_iter().zip(areas).collect(), tolerance).fitting()?;
        // All contours together, and those of each face, wind 0 or 1 times around all but slivers.
        let mut groups = vec![region.contours.iter().collect::<Vec<_>>()];
        let with_holes = region.faces().filter(|face| !face.holes.is_empty());
        groups.extend(with_holes.map(|face| [face.outer].into_iter().chain(face.holes).collect()));
        for group in groups {
            let wrong = super::overlay::Overlay::of(group, wide)?
                .region(&|[turns, _]| !(0..=1).contains(&turns))?;
            let lengths =
                wrong.contours.iter().map(|contour| contour.length(wrong.tolerance).map(T::wide));
            if wrong.area().wide() > wrong.tolerance.wide() * lengths.sum::<Result<f64>>()? {
                return Err(invalid);
            }
        }
        Ok(region)
    }
}

fn check_gap<T: Real>(
    what: &'static str,
    index: usize,
    [a, b]: [Point<T, 2>; 2],
    tolerance: f64,
) -> Result<()> {
    match safe_norm(&(widen(&a) - widen(&b))) {
        distance if distance <= tolerance => Ok(()),
        distance => Err(Error::OutOfTolerance {
            what,
            index,
            distance,
            tolerance,
            remedy: "`close` it, or find the outlines among loose curves with `contour::chain`",
        }),
    }
}

/// The closed contour of one or more curves in a row. Lines bridge gaps wider than the tolerance.
fn closed<T: Real>(curves: &[Curve<T, 2>], tolerance: f64) -> Result<Contour<T, 2>> {
    let pieces = pieces(curves)?;
    let (mut edges, mut last) =
        (Vec::with_capacity(pieces.len()), pieces[pieces.len() - 1].curve.end());
    for piece in pieces {
        let (from, to) = (core::mem::replace(&mut last, piece.curve.end()), piece.curve.start());
        if safe_norm(&(widen(&to) - widen(&from))) > tolerance {
            edges.push(Curve::line(from, to)?);
        }
        edges.push(piece.curve.into_owned());
    }
    weld(edges, true, tolerance)
}
