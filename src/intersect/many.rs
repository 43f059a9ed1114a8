//! Many curves at once.

use super::chain::Chain;
use super::merge::Merger;
use super::pair::Pair;
use super::results::Intersections;
use super::scales::Setting;
use crate::curve::Curve;
use crate::limits::{check_count, check_index};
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
/// of near pairs. The tolerance is as in [`Curve::intersect`], for the whole set.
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
    let (mut cuts, mut tolerance) = (vec![Vec::new(); curves.len()], T::zero());
    for Meeting { first, second, intersections } in meetings {
        check_index("curve", *first.max(second), curves.len())?;
        cuts[*first].extend(intersections.u_parameters());
        cuts[*second].extend(intersections.v_parameters());
        tolerance = tolerance.max(intersections.tolerance);
    }
    let split = |(curve, mut cuts): (&Curve<T, D>, Vec<T>)| {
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
    let crowd = Crowd::new(curves, tolerance, |setting| {
        curves.iter().map(|curve| Crowd::chain(curve, setting)).collect()
    })?;
    Crowd::gather((0..curves.len()).map(|first| crowd.meetings_of(first)))
}

/// A set of curves prepared in one frame, with one tree over all their pieces.
pub(crate) struct Crowd<'a, T: Real, const D: usize> {
    curves: &'a [Curve<T, D>],
    setting: Setting<D>,
    chains: Vec<Chain<D>>,
    tree: BoxTree<D>,
    /// The curve and the piece of each of the tree's items.
    owners: Vec<[u32; 2]>,
}

impl<'a, T: Real, const D: usize> Crowd<'a, T, D> {
    /// `chains` gives the [`chain`](Self::chain) of each curve.
    pub fn new(
        curves: &'a [Curve<T, D>],
        tolerance: Option<T>,
        chains: impl FnOnce(&Setting<D>) -> Vec<Chain<D>>,
    ) -> Result<Self> {
        check_count(
            "number of control points",
            curves.iter().map(|curve| curve.control_points().len()).sum(),
        )?;
        let setting = Setting::new(curves, tolerance)?;
        let chains = chains(&setting);
        let boxes: Vec<_> = chains.iter().flat_map(|chain| chain.boxes.iter().copied()).collect();
        let pieces_of = |(curve, chain): (usize, &Chain<D>)| {
            (0..chain.pieces.len() as u32).map(move |piece| [curve as u32, piece])
        };
        let owners = chains.iter().enumerate().flat_map(pieces_of).collect();
        Ok(Self { curves, setting, tree: BoxTree::new(&boxes, 1), chains, owners })
    }

    pub fn chain(curve: &Curve<T, D>, setting: &Setting<D>) -> Chain<D> {
        Chain::new(curve, setting, false)
    }

    /// The meetings of the curve `first` with later ones, in order.
    pub fn meetings_of(&self, first: usize) -> Result<Vec<Meeting<T, D>>> {
        let (scales, mut candidates) = (self.setting.scales, Vec::new());
        for (piece, bounds) in self.chains[first].boxes.iter().enumerate() {
            self.tree.near(bounds, scales.reach(), |item| {
                let [second, its_piece] = self.owners[item];
                candidates.extend((second as usize > first).then_some([
                    second,
                    piece as u32,
                    its_piece,
                ]));
            });
            check_count("number of pairs of spans to intersect", candidates.len())?;
        }
        candidates.sort_unstable();
        let meeting = |candidates: &[[u32; 3]]| {
            let second = candidates[0][0] as usize;
            let pair =
                Pair { chains: [&self.chains[first], &self.chains[second]], scales, alone: false };
            let mut merger = Merger::new(pair);
            candidates.iter().try_for_each(|&[_, a, b]| merger.add([a as usize, b as usize]))?;
            let intersections = self.curves[first].report(pair, merger.finish(), &self.setting);
            Ok((!intersections.is_empty()).then_some(Meeting { first, second, intersections }))
        };
        candidates
            .chunk_by(|a, b| a[0] == b[0])
            .filter_map(|candidates| meeting(candidates).transpose())
            .collect()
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
