//! Where a point lies with respect to a region.

use super::Region;
use super::extent::Extent;
use crate::bounds::Bounds;
use crate::contour::Contour;
use crate::curve::Curve;
use crate::intersect::Counter;
use crate::limits::check_coordinates;
use crate::numeric::frame::LocalFrame;
use crate::numeric::tree::BoxTree;
use crate::prelude::*;
use crate::real::widen;

/// Which winding numbers count as inside.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FillRule {
    /// All but zero, as in fonts.
    #[default]
    NonZero,
    /// The odd ones.
    EvenOdd,
}

/// Where a point lies with respect to a region.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Location {
    /// In the region.
    Inside,
    /// Not in it.
    Outside,
    /// On one of its contours, to rounding.
    Boundary,
}

/// Where `point` lies with respect to the region that closed `contours` bound. For many
/// points, build a [`Region`].
///
/// ```
/// use deboor::Curve2;
/// use deboor::region::{FillRule, Location, locate};
///
/// let washer = [Curve2::circle([0.0, 0.0], 2.0)?, Curve2::circle([0.0, 0.0], 1.0)?];
/// assert_eq!(locate(&washer, &[1.5, 0.0].into(), FillRule::EvenOdd)?, Location::Inside);
/// assert_eq!(locate(&washer, &[0.5, 0.0].into(), FillRule::EvenOdd)?, Location::Outside);
/// # Ok::<(), deboor::Error>(())
/// ```
///
/// # Errors
/// As [`Curve::winding_number`].
pub fn locate<T: Real>(
    contours: &[Curve<T, 2>],
    point: &Point<T, 2>,
    rule: FillRule,
) -> Result<Location> {
    check_coordinates("the point", None, &point.coords)?;
    let mut total = Some(0);
    for contour in contours {
        total = total.zip(contour.winding_number(point)?).map(|(total, turns)| total + turns);
    }
    Ok(rule.location(total))
}

impl FillRule {
    pub(super) fn fills(self, turns: isize) -> bool {
        match self {
            Self::NonZero => turns != 0,
            Self::EvenOdd => turns % 2 != 0,
        }
    }

    /// The location of a point that is on the boundary if it has no winding number.
    fn location(self, turns: Option<isize>) -> Location {
        match turns.map(|turns| self.fills(turns)) {
            None => Location::Boundary,
            Some(true) => Location::Inside,
            Some(false) => Location::Outside,
        }
    }
}

/// A tree over the spans of a region's contours.
#[derive(Clone)]
pub(super) struct Index {
    /// The contour, the edge and the first knot of each span, and the item before it in its contour.
    spans: Vec<[u32; 4]>,
    tree: BoxTree<2>,
    frame: LocalFrame<2>,
    rounding: f64,
}

impl Index {
    pub fn new<T: Real>(contours: &[Contour<T, 2>]) -> Self {
        let (mut spans, mut boxes) = (Vec::new(), Vec::new());
        for (index, contour) in contours.iter().enumerate() {
            let first = spans.len();
            for (edge, curve) in contour.edges().iter().enumerate() {
                for span in curve.basis().spans() {
                    spans.push(
                        [index, edge, span, spans.len().wrapping_sub(1)].map(|index| index as u32),
                    );
                    boxes.push(wide_bounds(&curve.span_control_bounds(span)));
                }
            }
            spans[first][3] = spans.len() as u32 - 1;
        }
        let extent = Extent::of(contours.iter().flat_map(Contour::edges));
        Self {
            spans,
            tree: BoxTree::along_paths(&boxes),
            frame: extent.frame(),
            rounding: extent.rounding(),
        }
    }

    /// The box of the control points, of which there must be some.
    pub fn bounds(&self) -> Bounds<f64, 2> {
        self.tree.whole()
    }

    /// Visits each span whose control points' box comes within `margin` of `bounds`.
    fn near(&self, bounds: &Bounds<f64, 2>, margin: f64, mut visit: impl FnMut([usize; 4])) {
        if !self.spans.is_empty() {
            self.tree
                .near(bounds, margin, |item| visit(self.spans[item].map(|index| index as usize)));
        }
    }
}

fn wide_bounds<T: Real>(bounds: &Bounds<T, 2>) -> Bounds<f64, 2> {
    Bounds { min: widen(&bounds.min).into(), max: widen(&bounds.max).into() }
}

impl<T: Real> Region<T> {
    /// Where `point` lies. A region keeps a tree of its spans, so only those that a ray from the
    /// point passes are looked at.
    ///
    /// # Errors
    /// [`Error::InvalidNumber`] for a coordinate of `point`.
    pub fn locate(&self, point: &Point<T, 2>) -> Result<Location> {
        check_coordinates("the point", None, &point.coords)?;
        let Index { spans, frame, rounding, .. } = &self.index;
        let bezier = |[contour, edge, span, _]: [usize; 4]| {
            self.contours[contour].edges()[edge].span(span, frame).bezier
        };
        let (center, local_rounding) = (frame.local_query(point), frame.local_distance(*rounding));
        let ray = Bounds { min: widen(point).into(), max: [f64::MAX, point.y.wide()].into() };
        let mut turns = Some(0);
        self.index.near(&ray, *rounding, |span| {
            let own = bezier(span);
            // The ray may pass between one span's end and the next one's start, which differ by rounding.
            let is_level = (own.start().y - center.y).abs() <= 2.0 * local_rounding;
            let last = if is_level {
                bezier(spans[span[3]].map(|index| index as usize)).end()
            } else {
                own.start()
            };
            let mut counter = Counter { center, rounding: local_rounding, last, turns: 0 };
            turns = turns.zip(counter.follow_span(&own)).map(|(turns, ())| turns + counter.turns);
        });
        Ok(FillRule::NonZero.location(turns))
    }

    /// The edges that may come within the tolerance of a box.
    pub(super) fn edges_near(&self, bounds: &Bounds<T, 2>) -> impl Iterator<Item = &Curve<T, 2>> {
        let mut edges = Vec::new();
        self.index.near(&wide_bounds(bounds), self.tolerance.wide(), |[contour, edge, ..]| {
            edges.push([contour, edge])
        });
        edges.sort_unstable();
        edges.dedup();
        edges.into_iter().map(|[contour, edge]| &self.contours[contour].edges()[edge])
    }
}
