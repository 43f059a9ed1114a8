//! The search within one pair of pieces.

use super::chain::Piece;
use super::gap::{MAX_SLOPE, Probes, past_straight, side_by_side};
use super::hull::{Hull, across, clip};
use super::newton::{Touch, crossing, meet_lines};
use super::scales::Scales;
use crate::knots::Domain;
use crate::limits::check_limit;
use crate::numeric::bezier::Bezier;
use crate::prelude::*;

/// The most steps for one pair of pieces. Curves of degree 64 that run side by side at the finest
/// tolerance take a hundredth of this.
const MAX_STEPS: usize = 1 << 22;

/// A clip that keeps more than this of a piece is stalling, as it does at several contacts or a flat one.
const STALLED: f64 = 0.7;

/// What a pair of pieces was found to share.
pub(super) struct Search {
    scales: Scales,
    steps: usize,
    /// Transversal crossings, proved to be connected to nothing else.
    pub crossings: Vec<Touch>,
    /// Other points in reach, with the number of their patch. The points of a patch are connected,
    /// and include those where it leaves the part of the pair that was searched for it.
    pub touches: Vec<(Touch, usize)>,
    pub patches: usize,
}

/// A part of a piece.
#[derive(Clone, Copy)]
struct Part<'a, const D: usize> {
    bezier: &'a Bezier<D>,
    hull: &'a Hull<D>,
    range: Domain<f64>,
}

impl Search {
    pub fn new(scales: Scales) -> Self {
        Self { scales, steps: 0, crossings: Vec::new(), touches: Vec::new(), patches: 0 }
    }

    /// Replaces the findings with those of another pair.
    pub fn run<const D: usize>(&mut self, pieces: [&Piece<D>; 2]) -> Result<()> {
        (self.steps, self.patches) = (0, 0);
        self.crossings.clear();
        self.touches.clear();
        let whole = Domain::between(0.0, 1.0);
        self.visit(pieces.map(|piece| Part {
            bezier: &piece.span.bezier,
            hull: &piece.hull,
            range: whole,
        }))
    }

    fn visit<const D: usize>(&mut self, parts: [Part<D>; 2]) -> Result<()> {
        self.steps += 1;
        check_limit("number of steps to intersect two spans", self.steps, MAX_STEPS)?;
        let Some(first) = self.clip(parts[0], parts[1]) else { return Ok(()) };
        let Some(second) = self.clip(parts[1], parts[0]) else { return Ok(()) };
        let kept = [first, second];
        if self.single_crossing(parts, kept) {
            return Ok(());
        }
        let (hulls, beziers) = (parts.map(|part| part.hull), parts.map(|part| part.bezier));
        let larger = usize::from(hulls[1].size > hulls[0].size);
        if let Some(side) = [larger, 1 - larger].into_iter().find(|&side| hulls[side].straight) {
            let mut probes =
                past_straight(beziers[1 - side], beziers[side], hulls[side], self.scales);
            probes.iter_mut().flatten().filter(|_| side == 0).for_each(|touch| touch.t.reverse());
            self.record(parts, probes);
            return Ok(());
        }
        if kept[larger][1] - kept[larger][0] <= STALLED {
            let clipped = [0, 1].map(|side| beziers[side].part(kept[side][0], kept[side][1]));
            let hulls = clipped.each_ref().map(|bezier| Hull::new(bezier, self.scales));
            return self.visit(
                [0, 1].map(|side| parts[side].narrowed(&clipped[side], &hulls[side], kept[side])),
            );
        }
        let narrow = hulls[0].spread.max(hulls[1].spread) <= MAX_SLOPE
            && hulls[0].least_angle(hulls[1]).is_none();
        if let Some(probes) = narrow.then(|| side_by_side(beziers, hulls, self.scales)).flatten() {
            self.record(parts, probes);
            return Ok(());
        }
        let middle = beziers[larger].middle();
        for (half, range) in
            beziers[larger].split(middle).iter().zip([[0.0, middle], [middle, 1.0]])
        {
            let (hull, mut pair) = (Hull::new(half, self.scales), parts);
            pair[larger] = parts[larger].narrowed(half, &hull, range);
            self.visit(pair)?;
        }
        Ok(())
    }

    /// The range of `part` that can be in reach of `other`.
    #[inline]
    fn clip<const D: usize>(&self, part: Part<D>, other: Part<D>) -> Option<[f64; 2]> {
        let (axis, mut kept) = (other.hull.axis, [0.0, 1.0]);
        let mut along = |direction: Vector<D>| {
            let [from, to] = clip(part.bezier, other.bezier, &direction, self.scales.reach())?;
            kept = [from.max(kept[0]), to.min(kept[1])];
            (kept[0] <= kept[1]).then_some(())
        };
        if D <= 2 {
            across(axis).try_for_each(&mut along)?;
        } else {
            // Across the other's axis: the way in which this one heads, and then the way to it.
            let square = |vector: Vector<D>| vector - axis * vector.dot(&axis);
            let heading = square(part.hull.axis).try_normalize(f64::EPSILON);
            let offset =
                square(part.bezier.start() + part.bezier.end() - other.bezier.start() * 2.0);
            let aside = heading.map(|heading| offset - heading * offset.dot(&heading));
            let others = [aside, Some(offset)].map(|vector| vector?.try_normalize(f64::EPSILON));
            heading.into_iter().chain(others.into_iter().flatten()).try_for_each(&mut along)?;
        }
        along(axis)?;
        Some(kept)
    }

    /// Settles a pair that can cross only once, if it does so well inside both parts.
    #[inline]
    fn single_crossing<const D: usize>(
        &mut self,
        parts @ [a, b]: [Part<D>; 2],
        kept: [[f64; 2]; 2],
    ) -> bool {
        let Some(sin) = a.hull.least_angle(b.hull) else { return false };
        let ends = [a.bezier.start(), a.bezier.end(), b.bezier.start(), b.bezier.end()];
        let chords =
            meet_lines(ends[0] - ends[2], ends[1] - ends[0], ends[3] - ends[2]).unwrap_or([0.5; 2]);
        let guess = [0, 1].map(|side| chords[side].clamp(kept[side][0], kept[side][1]));
        let Some(touch) = crossing([a.bezier, b.bezier], guess) else { return false };
        // The pieces are out of reach of each other beyond this distance from the crossing.
        let (point, clearance) = (a.bezier.eval(touch.t[0]), 2.0 * self.scales.radius() / sin);
        let settled = touch.distance <= self.scales.tolerance
            && ends.iter().all(|end| (end - point).norm_squared() > clearance * clearance);
        if settled {
            self.crossings.push(on_pieces(parts, touch));
        }
        settled
    }

    /// Each run of probes in reach is a patch.
    fn record<const D: usize>(&mut self, parts: [Part<D>; 2], probes: Probes) {
        for run in probes.split(Option::is_none).filter(|run| !run.is_empty()) {
            self.touches
                .extend(run.iter().flatten().map(|&touch| (on_pieces(parts, touch), self.patches)));
            self.patches += 1;
        }
    }
}

impl<const D: usize> Part<'_, D> {
    #[inline]
    fn narrowed<'a>(
        self,
        bezier: &'a Bezier<D>,
        hull: &'a Hull<D>,
        [from, to]: [f64; 2],
    ) -> Part<'a, D> {
        Part { bezier, hull, range: Domain::between(self.range.at(from), self.range.at(to)) }
    }
}

/// From the parameters of two parts to those of their pieces.
fn on_pieces<const D: usize>(parts: [Part<D>; 2], touch: Touch) -> Touch {
    Touch { t: [0, 1].map(|side| parts[side].range.at(touch.t[side])), ..touch }
}
