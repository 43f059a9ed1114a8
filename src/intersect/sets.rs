//! Many curves at once.

use super::engine::{Chain, Pair, Scales, Size};
use super::results::Intersections;
use crate::bounds::Bounds;
use crate::curve::Curve;
use crate::limits::{MAX_DEGREE, check_count, check_index, check_positive};
use crate::numeric::tree::BoxTree;
use crate::prelude::*;

/// Two curves of a set that meet.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Meeting<T: Real, const D: usize> {
    /// The index of the curve that `u` belongs to.
    pub first: usize,
    /// The index of the curve that `v` belongs to. It is the larger.
    pub second: usize,
    /// What they share. It is never empty.
    pub intersections: Intersections<T, D>,
}

/// Every pair of different curves that meet, sorted by their indices.
///
/// One tree of boxes over all the spans finds them, so the time grows with the number of spans and
/// of near pairs. Each pair has the tolerance of [`Curve::intersect`], and its result does not
/// depend on the other curves.
///
/// ```
/// use deboor::{Curve2, intersect};
///
/// let rings = [0.0, 1.5, 3.0].map(|x| Curve2::circle([x, 0.0], 1.0).unwrap());
/// let meetings = intersect::all_pairs(&rings)?;
/// assert_eq!(meetings.iter().map(|m| (m.first, m.second)).collect::<Vec<_>>(), [(0, 1), (1, 2)]);
/// assert_eq!(intersect::split_all(&rings, &meetings)?[1].len(), 5);
/// # Ok::<(), deboor::Error>(())
/// ```
///
/// # Errors
/// As [`Curve::intersect`].
pub fn all_pairs<T: Real, const D: usize>(curves: &[Curve<T, D>]) -> Result<Vec<Meeting<T, D>>> {
    meetings(curves, None)
}

/// As [`all_pairs`], counting whatever comes within `tolerance`.
///
/// # Errors
/// As [`Curve::intersect_within`].
pub fn all_pairs_within<T: Real, const D: usize>(
    curves: &[Curve<T, D>],
    tolerance: T,
) -> Result<Vec<Meeting<T, D>>> {
    meetings(curves, Some(tolerance))
}

/// The pieces of each curve between its `meetings`, in order.
///
/// Cuts within a few tolerances of each other or of an end, as where three curves pass through one
/// point, are made once, so that no sliver results.
///
/// # Errors
/// [`Error::IndexOutOfRange`] or [`Error::OutsideDomain`] if the meetings are those of other curves.
pub fn split_all<T: Real, const D: usize>(
    curves: &[Curve<T, D>],
    meetings: &[Meeting<T, D>],
) -> Result<Vec<Vec<Curve<T, D>>>> {
    let mut cuts = vec![(Vec::new(), T::zero()); curves.len()];
    for Meeting { first, second, intersections } in meetings {
        check_index("curve", *first.max(second), curves.len())?;
        for (curve, found) in
            [(first, intersections.u_parameters()), (second, intersections.v_parameters())]
        {
            let (cuts, tolerance) = &mut cuts[*curve];
            cuts.extend(found);
            *tolerance = tolerance.max(intersections.tolerance);
        }
    }
    let split = |(curve, (mut cuts, tolerance)): (&Curve<T, D>, (Vec<T>, T))| {
        cuts.sort_unstable_by(|a, b| a.wide().total_cmp(&b.wide()));
        let apart =
            |from, to| Ok(curve.length_between(from, to, tolerance)? > T::of(4.0) * tolerance);
        let mut kept = Vec::new();
        for u in cuts {
            if apart(kept.last().copied().unwrap_or(curve.domain().start()), u)? {
                kept.push(u);
            }
        }
        if let Some(&last) = kept.last()
            && !apart(last, curve.domain().end())?
        {
            kept.pop();
        }
        curve.split_many(&kept)
    };
    curves.iter().zip(cuts).map(split).collect()
}

fn meetings<T: Real, const D: usize>(
    curves: &[Curve<T, D>],
    tolerance: Option<T>,
) -> Result<Vec<Meeting<T, D>>> {
    let set = CurveSet::new(curves, tolerance)?;
    CurveSet::gather((0..curves.len()).map(|first| set.meetings_of(first)))
}

/// Curves with one tree over all their spans. It only says which spans are near: each pair of
/// curves is then searched in its own frame, at its own tolerance.
pub(crate) struct CurveSet<'a, T: Real, const D: usize> {
    curves: &'a [Curve<T, D>],
    tolerance: Option<T>,
    sizes: Vec<Size<T, D>>,
    /// The box of each span, widened by the most that its curve can add to any pair's reach.
    boxes: Vec<Bounds<f64, D>>,
    /// The curve and the span of each box.
    owners: Vec<[u32; 2]>,
    tree: BoxTree<D>,
}

impl<'a, T: Real, const D: usize> CurveSet<'a, T, D> {
    pub fn new(curves: &'a [Curve<T, D>], tolerance: Option<T>) -> Result<Self> {
        tolerance.map(|tolerance| check_positive("tolerance", tolerance)).transpose()?;
        let count = curves.iter().map(|curve| curve.control_points().len()).sum();
        check_count("number of control points", count)?;
        let sizes: Vec<_> = curves.iter().map(Size::of).collect();
        let (mut boxes, mut owners) = (Vec::new(), Vec::new());
        for (index, (curve, &size)) in curves.iter().zip(&sizes).enumerate() {
            let (frame, scales) =
                Scales::choose([size, Size { degree: MAX_DEGREE, ..size }], tolerance)?;
            let margin = Vector::repeat((2.0 * scales.reported).min(4.0 * T::MAX_MAGNITUDE));
            for span in curve.spans(&frame) {
                let Bounds { min, max } = span.bezier.bounds();
                let [min, max] = [min, max].map(|corner| frame.global::<f64>(&corner.coords));
                boxes.push(Bounds { min: min - margin, max: max + margin });
                owners.push([index as u32, span.index as u32]);
            }
        }
        Ok(Self { curves, tolerance, sizes, tree: BoxTree::new(&boxes, 1), boxes, owners })
    }

    /// The meetings of the curve `first` with later ones, in order.
    pub fn meetings_of(&self, first: usize) -> Result<Vec<Meeting<T, D>>> {
        let [start, end] = [first, first + 1]
            .map(|curve| self.owners.partition_point(|owner| (owner[0] as usize) < curve));
        let mut near = Vec::new();
        // Spans that follow each other are near the same others, so a few share one walk of the tree.
        for (boxes, owners) in
            self.boxes[start..end].chunks(8).zip(self.owners[start..end].chunks(8))
        {
            let all = boxes.iter().fold(boxes[0], |all, next| all.union(next));
            self.tree.near(&all, 0.0, |other| {
                let [second, span] = self.owners[other];
                for (own, owner) in boxes.iter().zip(owners).filter(|_| other >= end) {
                    if own.is_near(&self.boxes[other], 0.0) {
                        near.push((second, [owner[1], span]));
                    }
                }
            });
            check_count("number of pairs of spans to intersect", near.len())?;
        }
        near.sort_unstable();
        let (mut chains, mut spans, mut meetings) =
            ([Chain::default(), Chain::default()], Vec::new(), Vec::new());
        for near in near.chunk_by(|a, b| a.0 == b.0) {
            let both @ [_, second] = [first, near[0].0 as usize];
            let (frame, scales) =
                Scales::choose(both.map(|curve| self.sizes[curve]), self.tolerance)?;
            for (side, chain) in chains.iter_mut().enumerate() {
                spans.extend(near.iter().map(|(_, spans)| spans[side] as usize));
                spans.sort_unstable();
                spans.dedup();
                chain.rebuild(&self.curves[both[side]], spans.drain(..), &frame, scales, false);
            }
            let pair = Pair { chains: chains.each_ref(), scales, alone: false };
            let intersections = self.curves[first].meet(pair, &frame)?;
            meetings.extend((!intersections.is_empty()).then_some(Meeting {
                first,
                second,
                intersections,
            }));
        }
        Ok(meetings)
    }

    /// The meetings of all the curves in one list, or the first error.
    pub fn gather(
        each: impl IntoIterator<Item = Result<Vec<Meeting<T, D>>>>,
    ) -> Result<Vec<Meeting<T, D>>> {
        let mut all = Vec::new();
        for meetings in each {
            all.extend(meetings?);
            check_count("number of meetings", all.len())?;
        }
        Ok(all)
    }
}
