//! The closest point.
//!
//! On a span, the nearest point is an end or a root of `(C - q) · C′`, and all roots are found. A
//! span is passed over only if its box is further away than the best point so far.

use smallvec::SmallVec;

use crate::bounds::Bounds;
use crate::curve::{Curve, Span};
use crate::limits::check_coordinates;
use crate::numeric::frame::LocalFrame;
use crate::numeric::storage::{Controls, Cubic, Storage};
use crate::numeric::tree::BoxTree;
use crate::prelude::*;
use crate::real::{safe_norm, smaller, widen};

/// The point of a curve that is nearest to a given one.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Closest<T: Real, const D: usize> {
    /// Its parameter.
    pub u: T,
    /// The point. At a jump it may be the limit from the left of `u`.
    pub point: Point<T, D>,
    /// Its distance from the given point.
    pub distance: T,
}

/// # Closest point
impl<T: Real, const D: usize> Curve<T, D> {
    /// The point nearest to `to`: the global minimum, also at ends, corners and cusps. Of several
    /// that are equally near, any one.
    ///
    /// The time is linear in the curve's size. For many queries on a long curve, build a
    /// [`closest_point_index`](Self::closest_point_index).
    ///
    /// ```
    /// let circle = deboor::Curve2::circle([0.0, 0.0], 5.0)?;
    /// let closest = circle.closest_point(&[6.0, 8.0].into())?;
    /// assert!((closest.distance - 5.0).abs() < 1e-14);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidNumber`] for a coordinate of `to`.
    pub fn closest_point(&self, to: &Point<T, D>) -> Result<Closest<T, D>> {
        if self.is_cubic() {
            self.search_spans::<Cubic<D>>(to)
        } else {
            self.search_spans::<Controls<D>>(to)
        }
    }

    fn search_spans<S: Storage<D>>(&self, to: &Point<T, D>) -> Result<Closest<T, D>> {
        let frame = self.local_frame();
        let mut search = Search::new(&frame, to)?;
        // A first pass finds the nearest knot point, which rules out most spans without solving.
        let (mut bound, mut candidates) = (f64::INFINITY, SmallVec::<[(f64, usize); 32]>::new());
        for index in self.basis().spans() {
            let points = &self.control_points()[index - self.degree()..=index];
            if search.all_beyond(points.iter().map(|point| frame.local(point)), bound) {
                continue;
            }
            let bezier = self.span_in::<S>(index, &frame).bezier;
            let (reach, to_start) = (
                bezier.bounds().distance_squared(&search.target),
                (bezier.start() - search.target).norm_squared(),
            );
            bound = smaller(to_start, bound);
            if reach <= bound {
                candidates.push((reach, index));
            }
        }
        candidates.retain(|candidate| candidate.0 <= bound);
        candidates.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        for &(reach, index) in &candidates {
            if reach < search.best {
                search.visit::<T, S>(&self.span_in(index, &frame));
            }
        }
        Ok(search.finish(self, to))
    }

    /// A search structure that answers a typical closest-point query in logarithmic time.
    pub fn closest_point_index(&self) -> ClosestPointIndex<T, D> {
        let frame = self.local_frame();
        let spans: Vec<_> = self.spans(&frame).collect();
        let boxes: Vec<_> = spans.iter().map(|span| span.bezier.bounds()).collect();
        ClosestPointIndex { curve: self.clone(), frame, spans, tree: BoxTree::new(&boxes, 4) }
    }
}

/// A copy of a curve with a hierarchy of boxes over it, from [`Curve::closest_point_index`].
///
/// ```
/// let wave = deboor::Curve::clamped(3, (0..1000).map(|i| [f64::from(i), f64::from(i % 2)]))?;
/// let index = wave.closest_point_index();
/// assert!((index.closest_point(&[501.0, 9.0].into())?.point.x - 501.0).abs() < 1e-9);
/// # Ok::<(), deboor::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ClosestPointIndex<T: Real, const D: usize> {
    curve: Curve<T, D>,
    frame: LocalFrame<D>,
    spans: Vec<Span<D>>,
    tree: BoxTree<D>,
}

impl<T: Real, const D: usize> ClosestPointIndex<T, D> {
    /// As [`Curve::closest_point`].
    ///
    /// # Errors
    /// [`Error::InvalidNumber`] for a coordinate of `to`.
    pub fn closest_point(&self, to: &Point<T, D>) -> Result<Closest<T, D>> {
        let mut search = Search::new(&self.frame, to)?;
        self.tree.nearest(&search.target.clone(), |span| {
            let Span { index, range, ref bezier } = self.spans[span];
            match bezier.as_cubic() {
                Some(bezier) => search.visit::<T, _>(&Span { index, range, bezier }),
                None => search.visit::<T, _>(&self.spans[span]),
            }
            search.best
        });
        Ok(search.finish(&self.curve, to))
    }
}

/// The best point so far.
struct Search<const D: usize> {
    target: Vector<D>,
    /// Its squared local distance.
    best: f64,
    span: usize,
    u: f64,
}

impl<const D: usize> Search<D> {
    fn new<T: Real>(frame: &LocalFrame<D>, to: &Point<T, D>) -> Result<Self> {
        check_coordinates("the point", None, &to.coords)?;
        Ok(Self { target: frame.local_query(to), best: f64::INFINITY, span: 0, u: 0.0 })
    }

    /// Whether the box of some points is further from the target than the root of `bound`.
    #[inline(always)]
    fn all_beyond(&self, points: impl Iterator<Item = Vector<D>>, bound: f64) -> bool {
        Bounds::around(points.map(Point::from)).distance_squared(&self.target) > bound
    }

    fn visit<T: Real, S: Storage<D>>(&mut self, span: &Span<D, S>) {
        if self.best.is_finite()
            && span.bezier.split(0.5).iter().all(|half| self.all_beyond(half.points(), self.best))
        {
            return;
        }
        // Minima are compared at the parameters that the scalar can name.
        let (t, distance) =
            span.bezier.nearest_among(&self.target, &|t| span.fraction(span.parameter::<T>(t)));
        if distance < self.best {
            (self.best, self.span, self.u) = (distance, span.index, span.parameter(t));
        }
    }

    fn finish<T: Real>(self, curve: &Curve<T, D>, to: &Point<T, D>) -> Closest<T, D> {
        let u = T::of(self.u);
        let point = curve.point_on(self.span, u);
        Closest { u, point, distance: T::of(safe_norm(&(widen(&point) - widen(to)))) }
    }
}
