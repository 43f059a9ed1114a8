//! The closest point.

mod descent;
mod project;
mod search;
mod valley;

use self::search::Search;
use super::{Index, Surface};
use crate::limits::check_coordinates;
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
    /// The time is linear in the size of the net. For many queries, build an [`index`](Self::index).
    ///
    /// The work on each patch is bounded, and there is always an answer. Should that work not prove
    /// the minimum, as along a whole curve of centers of curvature, the answer is the nearest of the
    /// local minima from starts all over the patch.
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

    fn outcome(&self, search: &Search<D>, to: &Point<T, D>) -> Closest<T, D> {
        let places = self.places_in(search.spans, search.at);
        let point = self.point_in(places);
        let distance = T::of(safe_norm(&(widen(&point) - widen(to))));
        Closest { uv: places.map(|place| T::of(place.at)), point, distance }
    }
}

impl<T: Real, const D: usize> Index<T, D> {
    /// As [`Surface::closest_point`].
    ///
    /// ```
    /// let index = deboor::Surface3::sphere([0.0, 0.0, 0.0], 2.0)?.index()?;
    /// assert!((index.closest_point(&[3.0, 4.0, 0.0].into())?.distance - 3.0).abs() < 1e-14);
    /// # Ok::<(), deboor::Error>(())
    /// ```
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
