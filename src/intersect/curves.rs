//! A curve against another, and against itself.

use super::engine::{Chain, Findings, Pair, Scales, Size};
use super::results::{Hit, Intersections, Overlap};
use crate::curve::Curve;
use crate::numeric::frame::LocalFrame;
use crate::prelude::*;

/// # Intersections
///
/// The [`intersect`](crate::intersect) module says what a result is and how it is found.
impl<T: Real, const D: usize> Curve<T, D> {
    /// Every crossing, tangency and overlap of this curve and `other`.
    ///
    /// The tolerance is ε^⅔ (4e-11 in `f64`) of the smaller curve's size, or the floor of
    /// [`intersect_within`](Self::intersect_within) if that is more. The result tells it.
    ///
    /// ```
    /// use deboor::{Curve2, intersect::Contact};
    ///
    /// let circle = Curve2::circle([0.0, 0.0], 5.0)?;
    /// let found = circle.intersect(&Curve2::circle([6.0, 8.0], 5.0)?)?;
    /// assert_eq!(found.points.len(), 1);
    /// assert_eq!(found.points[0].contact, Contact::Tangent);
    /// assert!((found.points[0].point.x - 3.0).abs() < 1e-13);
    ///
    /// let found = circle.intersect(&circle.piece(0.1, 0.4)?.reverse()?)?;
    /// assert!(found.points.is_empty() && found.overlaps[0].is_reversed());
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::LimitExceeded`], which takes many millions of contacts.
    pub fn intersect(&self, other: &Self) -> Result<Intersections<T, D>> {
        self.intersections(Some(other), None)
    }

    /// As [`intersect`](Self::intersect), counting as contact whatever comes within `tolerance`.
    ///
    /// With `M` the largest absolute control coordinate and `p` the larger degree, a tolerance below
    /// `256 (p + 1) ε M` in `f64`, or `16 (p + 1) ε M` in `f32`, is raised to that floor.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless the tolerance is finite and positive, or
    /// [`Error::LimitExceeded`].
    pub fn intersect_within(&self, other: &Self, tolerance: T) -> Result<Intersections<T, D>> {
        self.intersections(Some(other), Some(tolerance))
    }

    /// Where the curve crosses, touches or retraces itself, each once, with `u < v`.
    ///
    /// A seam, a knot, a corner and a cusp are none of these.
    ///
    /// ```
    /// let knot = deboor::Curve2::bezier([[0.0, 0.0], [9.0, 6.0], [-5.0, 6.0], [4.0, 0.0]])?;
    /// assert_eq!(knot.self_intersect()?.points.len(), 1);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`intersect`](Self::intersect).
    pub fn self_intersect(&self) -> Result<Intersections<T, D>> {
        self.intersections(None, None)
    }

    /// As [`self_intersect`](Self::self_intersect), counting whatever comes within `tolerance`.
    ///
    /// # Errors
    /// As [`intersect_within`](Self::intersect_within).
    pub fn self_intersect_within(&self, tolerance: T) -> Result<Intersections<T, D>> {
        self.intersections(None, Some(tolerance))
    }

    #[inline(never)]
    fn intersections(
        &self,
        other: Option<&Self>,
        tolerance: Option<T>,
    ) -> Result<Intersections<T, D>> {
        let sizes = [Size::of(self), Size::of(other.unwrap_or(self))];
        let (frame, scales) = Scales::choose(sizes, tolerance)?;
        // A chain holds its first piece in itself, so it is built where it stays.
        let mut chains = [Chain::default(), Chain::default()];
        for (chain, curve) in chains.iter_mut().zip([self].into_iter().chain(other)) {
            chain.build(curve, &frame, scales, other.is_none());
        }
        let chains = [&chains[0], &chains[usize::from(other.is_some())]];
        self.meet(Pair { chains, scales, alone: other.is_none() }, &frame)
    }

    /// What two chains share, in the curves' own terms. The first chain is this curve's.
    pub(super) fn meet(&self, pair: Pair<D>, frame: &LocalFrame<D>) -> Result<Intersections<T, D>> {
        let ([a, b], Findings { mut points, mut overlaps }) = (pair.chains, pair.find()?);
        points.sort_unstable_by(|x, y| x.0.order(&y.0));
        overlaps.sort_unstable_by(|x, y| x[0].order(&y[0]));
        let points = points.iter().map(|&(touch, contact, extent)| {
            let [place, other] = touch.places;
            let (span, u) = (a.pieces[place.piece].span.index, a.parameter(place));
            let at_knot = (place.t == 0.0 && u == self.knots()[span])
                || (place.t == 1.0 && u == self.knots()[span + 1]);
            Hit {
                u,
                v: b.parameter(other),
                point: if at_knot { self.point_on(span, u) } else { frame.global(&a.point(place)) },
                contact,
                u_range: extent.ranges[0].map(|place| a.parameter(place)),
                v_range: extent.ranges[1].map(|place| b.parameter(place)),
                crosses: extent.crosses,
            }
        });
        let overlaps = overlaps.iter().map(|ends| Overlap {
            u: ends.map(|touch| a.parameter(touch.places[0])),
            v: ends.map(|touch| b.parameter(touch.places[1])),
        });
        Ok(Intersections {
            points: points.collect(),
            overlaps: overlaps.collect(),
            tolerance: T::of(pair.scales.reported),
        })
    }
}
