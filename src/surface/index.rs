//! A hierarchy of boxes over the patches, for many queries on one surface.

use super::Surface;
use crate::numeric::frame::LocalFrame;
use crate::numeric::tree::BoxTree;
use crate::prelude::*;

/// A copy of a surface with a hierarchy of boxes over it, from [`Surface::index`].
#[derive(Clone, Debug)]
pub struct Index<T: Real, const D: usize> {
    pub(super) surface: Surface<T, D>,
    /// The surface's frame and resolution, each of which takes a pass over the net.
    pub(super) frame: LocalFrame<D>,
    pub(super) resolution: f64,
    /// A query visits few patches, so it makes them anew, and the index stays small.
    pub(super) spans: Vec<[usize; 2]>,
    pub(super) tree: BoxTree<D>,
}

/// Another name for [`Index`].
pub type ClosestPointIndex<T, const D: usize> = Index<T, D>;

/// # Many queries
impl<T: Real, const D: usize> Surface<T, D> {
    /// A search structure that finds a typical closest point, or the hits of a typical line, in
    /// logarithmic time.
    ///
    /// ```
    /// use deboor::{Surface3, intersect::Line};
    ///
    /// let index = Surface3::torus([0.0, 0.0, 0.0], [0.0, 0.0, 1.0], 3.0, 1.0)?.index()?;
    /// assert!((index.closest_point(&[6.0, 8.0, 0.0].into())?.distance - 6.0).abs() < 1e-14);
    /// assert_eq!(index.intersect_line(&Line::new([0.0; 3], [3.0, 4.0, 0.0])?)?.points.len(), 4);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// None at present: the index grows only as the net does.
    pub fn index(&self) -> Result<Index<T, D>> {
        let (frame, resolution) = (self.local_frame(), self.resolution());
        let spans: Vec<_> = self.span_pairs().collect();
        let boxes: Vec<_> = spans.iter().map(|&spans| self.patch(spans, &frame).bounds()).collect();
        Ok(Index { surface: self.clone(), frame, resolution, spans, tree: BoxTree::new(&boxes, 1) })
    }

    /// Another name for [`index`](Self::index).
    ///
    /// # Errors
    /// As [`index`](Self::index).
    pub fn closest_point_index(&self) -> Result<ClosestPointIndex<T, D>> {
        self.index()
    }
}
