//! The search within one pair of pieces.

use smallvec::SmallVec;

use super::chain::Piece;
use super::gap::{MAX_SLOPE, Probes, past_straight, side_by_side};
use super::hull::{Hull, across, clip};
use super::newton::{crossing, meet_lines};
use super::scales::Scales;
use super::sieve::sift;
use crate::knots::Domain;
use crate::limits::check_limit;
use crate::numeric::bezier::Bezier;
use crate::numeric::storage::Storage;
use crate::prelude::*;
use crate::real::{larger, smaller};

/// The most steps for one pair of pieces: some seconds' work.
pub(super) const MAX_STEPS: usize = 1 << 22;

/// A clip that keeps more than this of a piece is stalling, as it does at several contacts or a flat one.
const STALLED: f64 = 0.7;

/// The parameters of transversal crossings, proved to be connected to nothing else, and the distance
/// at each.
pub(super) type Crossings = SmallVec<[([f64; 2], f64); 2]>;

/// What a pair of pieces was found to share.
pub(crate) struct Search {
    pub scales: Scales,
    pub steps: usize,
    pub crossings: Crossings,
    /// Other parameters in reach, with the number of their row. Those of a row are connected, and
    /// include where it leaves the part of the pair that was searched for it.
    pub probes: Vec<([f64; 2], usize)>,
    pub rows: usize,
}

/// A part of a piece.
struct Part<const D: usize, S> {
    bezier: Bezier<D, S>,
    hull: Hull<D>,
    range: Domain<f64>,
}

impl Search {
    pub fn new(scales: Scales) -> Self {
        Self { scales, steps: 0, crossings: SmallVec::new(), probes: Vec::new(), rows: 0 }
    }

    /// Replaces the findings with those of another pair.
    pub fn run<const D: usize>(&mut self, pieces: [&Piece<D>; 2]) -> Result<()> {
        (self.steps, self.rows) = (0, 0);
        self.crossings.clear();
        self.probes.clear();
        if sift(pieces.map(|piece| &piece.span.bezier), self.scales, &mut self.crossings) {
            return Ok(());
        }
        self.resume(pieces)
    }

    #[inline]
    pub fn resume<const D: usize>(&mut self, [a, b]: [&Piece<D>; 2]) -> Result<()> {
        match (a.span.bezier.as_cubic(), b.span.bezier.as_cubic()) {
            (Some(first), Some(second)) => {
                self.visit([&Part::whole(first, a), &Part::whole(second, b)])
            }
            _ => self.visit([
                &Part::whole(a.span.bezier.clone(), a),
                &Part::whole(b.span.bezier.clone(), b),
            ]),
        }
    }

    fn visit<const D: usize, S: Storage<D>>(
        &mut self,
        parts @ [a, b]: [&Part<D, S>; 2],
    ) -> Result<()> {
        self.steps += 1;
        check_limit("number of steps to intersect two spans", self.steps, MAX_STEPS)?;
        let Some(first) = self.clip(a, b) else { return Ok(()) };
        let Some(second) = self.clip(b, a) else { return Ok(()) };
        let (kept, scales) = ([first, second], self.scales);
        if self.single_crossing(parts, kept) {
            return Ok(());
        }
        let longer = usize::from(b.hull.size > a.hull.size);
        if let Some(side) = [longer, 1 - longer].into_iter().find(|&side| parts[side].hull.straight)
        {
            let (other, straight) = (parts[1 - side], parts[side]);
            let mut probes = past_straight(
                &other.bezier.to_general(),
                &straight.bezier.to_general(),
                &straight.hull,
                scales,
            );
            probes.iter_mut().flatten().filter(|_| side == 0).for_each(|t| t.reverse());
            self.record([a.range, b.range], probes);
            return Ok(());
        }
        if kept[longer][1] - kept[longer][0] <= STALLED {
            return self.visit([&a.clipped(first, scales), &b.clipped(second, scales)]);
        }
        if a.hull.spread.max(b.hull.spread) <= MAX_SLOPE
            && a.hull.least_angle(&b.hull).is_none()
            && let Some(probes) = side_by_side(
                [&a.bezier.to_general(), &b.bezier.to_general()],
                [&a.hull, &b.hull],
                scales,
            )
        {
            self.record([a.range, b.range], probes);
            return Ok(());
        }
        let (whole, middle) = (parts[longer], parts[longer].bezier.middle());
        let [before, after] = whole.bezier.split(middle);
        let other = parts[1 - longer].bezier.bounds();
        for (half, range) in [(&before, [0.0, middle]), (&after, [middle, 1.0])] {
            if half.bounds().is_near(&other, scales.reach()) {
                let half = whole.narrowed(half.clone(), range, scales);
                self.visit(if longer == 0 { [&half, b] } else { [a, &half] })?;
            }
        }
        Ok(())
    }

    /// The range of `part` that can be in reach of `other`.
    #[inline]
    fn clip<const D: usize, S: Storage<D>>(
        &self,
        part: &Part<D, S>,
        other: &Part<D, S>,
    ) -> Option<[f64; 2]> {
        let (axis, mut kept) = (other.hull.axis, [0.0, 1.0]);
        let (beziers, reach) = ([&part.bezier, &other.bezier], self.scales.reach());
        if D <= 2 {
            // A piece that crosses the slab is left with little for the other direction to cut.
            for direction in across(axis) {
                if narrow(&mut kept, beziers, direction, reach)? <= STALLED / 2.0 {
                    return Some(kept);
                }
            }
        } else {
            // Across the other's axis: the way in which this one heads, and then the way to it.
            let square = |vector: Vector<D>| vector - axis * vector.dot(&axis);
            let heading = square(part.hull.axis).try_normalize(f64::EPSILON);
            let offset =
                square(part.bezier.start() + part.bezier.end() - other.bezier.start() * 2.0);
            let aside = heading.map(|heading| offset - heading * offset.dot(&heading));
            let others = [aside, Some(offset)].map(|vector| vector?.try_normalize(f64::EPSILON));
            for direction in heading.into_iter().chain(others.into_iter().flatten()) {
                narrow(&mut kept, beziers, direction, reach)?;
            }
        }
        narrow(&mut kept, beziers, axis, reach)?;
        Some(kept)
    }

    /// Settles a pair that can cross only once, if it does so well inside both parts.
    #[inline]
    fn single_crossing<const D: usize, S: Storage<D>>(
        &mut self,
        [a, b]: [&Part<D, S>; 2],
        kept: [[f64; 2]; 2],
    ) -> bool {
        let Some(sin) = a.hull.least_angle(&b.hull) else { return false };
        let ends = [a.bezier.start(), a.bezier.end(), b.bezier.start(), b.bezier.end()];
        let chords =
            meet_lines(ends[0] - ends[2], ends[1] - ends[0], ends[3] - ends[2]).unwrap_or([0.5; 2]);
        let guess =
            [chords[0].clamp(kept[0][0], kept[0][1]), chords[1].clamp(kept[1][0], kept[1][1])];
        let Some((t, distance)) = crossing([&a.bezier, &b.bezier], guess) else { return false };
        // The pieces are out of reach of each other beyond this distance from the crossing.
        let (point, clearance) = (a.bezier.eval(t[0]), 2.0 * self.scales.radius() / sin);
        let settled = distance <= self.scales.tolerance
            && ends.iter().all(|end| (end - point).norm_squared() > clearance * clearance);
        if settled {
            self.crossings.push((on_pieces([a.range, b.range], t), distance));
        }
        settled
    }

    fn record(&mut self, ranges: [Domain<f64>; 2], probes: Probes) {
        for row in probes.split(Option::is_none).filter(|row| !row.is_empty()) {
            self.probes.extend(row.iter().flatten().map(|&t| (on_pieces(ranges, t), self.rows)));
            self.rows += 1;
        }
    }
}

impl<const D: usize, S: Storage<D>> Part<D, S> {
    #[inline(always)]
    fn whole(bezier: Bezier<D, S>, piece: &Piece<D>) -> Self {
        Self { bezier, hull: piece.hull, range: Domain::between(0.0, 1.0) }
    }

    #[inline(always)]
    fn clipped(&self, range: [f64; 2], scales: Scales) -> Self {
        self.narrowed(self.bezier.part(range[0], range[1]), range, scales)
    }

    /// The part of this one from `from` to `to`, which is `bezier`.
    #[inline(always)]
    fn narrowed(&self, bezier: Bezier<D, S>, [from, to]: [f64; 2], scales: Scales) -> Self {
        let range = Domain::between(self.range.at(from), self.range.at(to));
        Self { hull: Hull::new(&bezier, scales), bezier, range }
    }
}

/// Cuts `kept` down to where `part` can be in reach of `other` as seen along `direction`, and gives its width.
#[inline(always)]
fn narrow<const D: usize, S: Storage<D>>(
    kept: &mut [f64; 2],
    [part, other]: [&Bezier<D, S>; 2],
    direction: Vector<D>,
    reach: f64,
) -> Option<f64> {
    let [from, to] = clip(part, other, &direction, reach)?;
    *kept = [larger(from, kept[0]), smaller(to, kept[1])];
    (kept[0] <= kept[1]).then_some(kept[1] - kept[0])
}

/// From the parameters of two parts to those of their pieces.
#[inline]
fn on_pieces(ranges: [Domain<f64>; 2], t: [f64; 2]) -> [f64; 2] {
    [ranges[0].at(t[0]), ranges[1].at(t[1])]
}
