//! A curve against another, and against itself.

use super::chain::Chain;
use super::merge::{Findings, Merger};
use super::pair::Pair;
use super::results::{Hit, Intersections, Overlap};
use super::scales::Setting;
use crate::curve::Curve;
use crate::numeric::tree::BoxTree;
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

    fn intersections(
        &self,
        other: Option<&Self>,
        tolerance: Option<T>,
    ) -> Result<Intersections<T, D>> {
        let setting = Setting::new([Some(self), other].into_iter().flatten(), tolerance)?;
        let first = Chain::new(self, &setting, other.is_none());
        let second = other.map(|other| Chain::new(other, &setting, false));
        let pair = Pair {
            chains: [&first, second.as_ref().unwrap_or(&first)],
            scales: setting.scales,
            alone: other.is_none(),
        };
        Ok(self.report(pair, pair.find()?, &setting))
    }

    /// The findings in the curves' own terms. The first chain is this curve's.
    pub(super) fn report(
        &self,
        pair: Pair<D>,
        mut findings: Findings,
        setting: &Setting<D>,
    ) -> Intersections<T, D> {
        let [a, b] = pair.chains;
        findings.points.sort_unstable_by(|x, y| x.0.order(&y.0));
        findings.overlaps.sort_unstable_by(|x, y| x.0[0].order(&y.0[0]));
        let points = findings.points.iter().map(|&(spot, contact)| {
            let (place, u) = (spot.place(0), a.parameter(spot.place(0)));
            let span = a.pieces[place.piece].span.index;
            let at_knot = (place.t == 0.0 && u == self.knots()[span])
                || (place.t == 1.0 && u == self.knots()[span + 1]);
            let point = if at_knot {
                self.point_on(span, u)
            } else {
                setting.frame.global(&a.point(place))
            };
            Hit { u, v: b.parameter(spot.place(1)), point, contact }
        });
        let overlaps = findings.overlaps.iter().map(|stretch| Overlap {
            u: stretch.0.map(|spot| a.parameter(spot.place(0))),
            v: stretch.0.map(|spot| b.parameter(spot.place(1))),
        });
        Intersections {
            points: points.collect(),
            overlaps: overlaps.collect(),
            tolerance: T::of(setting.tolerance),
        }
    }
}

/// With so few pieces on one side, trying every pair is quicker than building trees.
const FEW_PIECES: usize = 8;

impl<const D: usize> Pair<'_, D> {
    /// Searches every pair of pieces whose boxes come within reach.
    pub(super) fn find(self) -> Result<Findings> {
        let ([a, b], reach) = (self.chains.map(|chain| &chain.boxes[..]), self.scales.reach());
        let mut merger = Merger::new(self);
        if a.len().min(b.len()) <= FEW_PIECES {
            for (i, first) in a.iter().enumerate() {
                let others = b.iter().enumerate().skip(if self.alone { i + 1 } else { 0 });
                others
                    .filter(|(_, second)| first.is_near(second, reach))
                    .try_for_each(|(j, _)| merger.add([i, j]))?;
            }
        } else {
            let other = (!self.alone).then(|| BoxTree::new(b, 8));
            let ordered = |i: usize, j: usize| if self.alone && j < i { [j, i] } else { [i, j] };
            BoxTree::new(a, 8).pairs(other.as_ref(), reach, |i, j| merger.add(ordered(i, j)))?;
        }
        Ok(merger.finish())
    }
}
