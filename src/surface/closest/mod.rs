//! The closest point.

mod descent;
mod project;
mod search;

use self::search::Search;
use super::Surface;
use crate::limits::check_coordinates;
use crate::numeric::frame::LocalFrame;
use crate::numeric::tree::BoxTree;
use crate::prelude::*;
use crate::real::{safe_norm, widen};

/// The point of a surface that is nearest to a given one.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Closest<T: Real, const D: usize> {
    /// Its parameters.
    pub uv: [T; 2],
    /// The point. At a jump it may be the limit from before `uv`.
    pub point: Point<T, D>,
    /// Its distance from the given point.
    pub distance: T,
}

/// # Closest point
impl<T: Real, const D: usize> Surface<T, D> {
    /// The point nearest to `to`: the global minimum, also on borders, creases and poles. Of several
    /// that are equally near, any one.
    ///
    /// The time is linear in the size of the net. For many queries, build a
    /// [`closest_point_index`](Self::closest_point_index).
    ///
    /// # Errors
    /// [`Error::InvalidNumber`] for a coordinate of `to`.
    pub fn closest_point(&self, to: &Point<T, D>) -> Result<Closest<T, D>> {
        check_coordinates("the point", None, &to.coords)?;
        let frame = self.local_frame();
        let (target, mut candidates) = (frame.local_query(to), Vec::new());
        self.each_hull(
            |point| frame.local(point),
            |spans, hull| {
                // Hulls overlap, so that many may hold the target. Their centers tell them apart.
                let rank = (hull.center().coords - target).norm_squared();
                candidates.push((rank, hull.distance_squared(&target), spans));
            },
        );
        let mut search = Search::new(target);
        candidates.select_nth_unstable_by(0, |a, b| a.0.total_cmp(&b.0));
        let (.., first) = candidates.swap_remove(0);
        search.visit(first, &self.patch(first, &frame));
        candidates.retain(|candidate| candidate.1 < search.bound());
        candidates.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        for (_, reach, spans) in candidates {
            if reach < search.bound() {
                search.visit(spans, &self.patch(spans, &frame));
            }
        }
        Ok(self.outcome(&search, to))
    }

    /// A search structure that answers a typical closest-point query in logarithmic time.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`] if its patches would have more than 2²⁵ control points.
    pub fn closest_point_index(&self) -> Result<ClosestPointIndex<T, D>> {
        self.check_patches()?;
        let frame = self.local_frame();
        let spans: Vec<_> = self.span_pairs().collect();
        let boxes: Vec<_> = spans.iter().map(|&spans| self.patch(spans, &frame).bounds()).collect();
        Ok(ClosestPointIndex { surface: self.clone(), frame, spans, tree: BoxTree::new(&boxes, 1) })
    }

    fn outcome(&self, search: &Search<D>, to: &Point<T, D>) -> Closest<T, D> {
        let places = self.places_in(search.spans, search.at);
        let point = self.point_in(places);
        let distance = T::of(safe_norm(&(widen(&point) - widen(to))));
        Closest { uv: places.map(|place| T::of(place.at)), point, distance }
    }
}

/// A copy of a surface with a hierarchy of boxes over it, from [`Surface::closest_point_index`].
#[derive(Clone, Debug)]
pub struct ClosestPointIndex<T: Real, const D: usize> {
    surface: Surface<T, D>,
    frame: LocalFrame<D>,
    /// A query visits few patches, so it makes them anew, and the index stays small.
    spans: Vec<[usize; 2]>,
    tree: BoxTree<D>,
}

impl<T: Real, const D: usize> ClosestPointIndex<T, D> {
    /// As [`Surface::closest_point`].
    ///
    /// # Errors
    /// [`Error::InvalidNumber`] for a coordinate of `to`.
    pub fn closest_point(&self, to: &Point<T, D>) -> Result<Closest<T, D>> {
        check_coordinates("the point", None, &to.coords)?;
        let target = self.frame.local_query(to);
        let mut search = Search::new(target);
        self.tree.nearest(&target, |index| {
            search.visit(self.spans[index], &self.surface.patch(self.spans[index], &self.frame));
            search.bound()
        });
        Ok(self.surface.outcome(&search, to))
    }
}
