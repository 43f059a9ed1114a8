//! Uniting outlines that cross far more often than their union shows.
//!
//! Nearly all such crossings lie deep inside. Neighbours are united first, and then their unions, so
//! that what is covered is gone before it meets the rest.

use super::overlay::Overlay;
use super::{FillRule, Region};
use crate::contour::Contour;
use crate::numeric::tree::BoxTree;
use crate::prelude::*;

/// So many regions are united at once.
const GROUP: usize = 4;

impl<T: Real> Region<T> {
    /// The area that closed contours fill.
    pub(super) fn filling(
        mut contours: Vec<Contour<T, 2>>,
        rule: FillRule,
        tolerance: f64,
    ) -> Result<Self> {
        let inside = |[turns, _]: [i32; 2]| rule.fills(turns as isize);
        let may_be_union = rule == FillRule::NonZero && contours.len() > GROUP;
        if let Some(region) = Overlay::fill(&mut contours, tolerance, &inside, may_be_union)? {
            return Ok(region);
        }
        match Self::of_one_sense(&contours, finer(tolerance, contours.len()))? {
            Some(regions) => Self::united_in_groups(&regions, tolerance),
            None => Overlay::of(&contours, tolerance)?.region(&inside),
        }
    }

    /// The area of each contour, if all wind the same way. None then cancels another.
    fn of_one_sense(contours: &[Contour<T, 2>], tolerance: f64) -> Result<Option<Vec<Self>>> {
        let (mut counterclockwise, mut clockwise) = (Vec::new(), Vec::new());
        for contour in contours {
            let overlay = Overlay::of([contour], tolerance)?;
            for (regions, sense) in [(&mut counterclockwise, 1), (&mut clockwise, -1)] {
                let region = overlay.region(&|[turns, _]| turns * sense > 0)?;
                regions.extend((!region.is_empty()).then_some(region));
            }
            if !counterclockwise.is_empty() && !clockwise.is_empty() {
                return Ok(None);
            }
        }
        counterclockwise.append(&mut clockwise);
        Ok(Some(counterclockwise))
    }

    pub(super) fn united(regions: &[Self], tolerance: f64) -> Result<Self> {
        if regions.len() > GROUP {
            let overlay = Overlay::of(regions.iter().flat_map(Self::contours), tolerance)?;
            if let Some(union) = overlay.region_unless_crowded(&|[turns, _]| turns > 0)? {
                return Ok(union);
            }
        }
        Self::united_in_groups(regions, tolerance)
    }

    pub(crate) fn united_in_groups(regions: &[Self], tolerance: f64) -> Result<Self> {
        if regions.len() <= GROUP {
            return Self::united_at_once(regions, tolerance);
        }
        let regions: Vec<&Self> = regions.iter().filter(|region| !region.is_empty()).collect();
        let boxes: Vec<_> = regions.iter().map(|region| region.index.bounds()).collect();
        let neighbours: Vec<&Self> =
            BoxTree::new(&boxes, 1).items().map(|at| regions[at]).collect();
        let fine = finer(tolerance, regions.len());
        let unite = |group: &[&Self]| Self::united_at_once(group.iter().copied(), fine);
        let mut unions = neighbours.chunks(GROUP).map(unite).collect::<Result<Vec<_>>>()?;
        while unions.len() > GROUP {
            let unite = |group: &[Self]| Self::united_at_once(group, fine);
            unions = unions.chunks(GROUP).map(unite).collect::<Result<_>>()?;
        }
        Self::united_at_once(&unions, tolerance)
    }

    fn united_at_once<'a>(
        regions: impl IntoIterator<Item = &'a Self, IntoIter: Clone>,
        tolerance: f64,
    ) -> Result<Self> {
        let contours = regions.into_iter().flat_map(Self::contours);
        Overlay::of(contours, tolerance)?.region(&|[turns, _]| turns > 0)
    }
}

/// The tolerance of each round but the last, in uniting `count` regions. A round moves nothing by
/// more than 0.6 of its own, so all together stay within `tolerance`.
pub(crate) fn finer(tolerance: f64, count: usize) -> f64 {
    let rounds = count.max(1).ilog(GROUP) + 1;
    tolerance / f64::from(2 * rounds)
}
