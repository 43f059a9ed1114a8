//! The lines of a mesh in one direction.

use super::TERMS;
use super::strips::Strips;
use crate::basis::Basis;
use crate::prelude::*;
use crate::surface::Surface;
use crate::surface::eval::Place;

/// Normals that differ by more than this across a knot make a crease: about half a degree.
const CREASE: f64 = 0.01;

/// Lines are placed for this share of the allowed load, so that few strips then just fail.
const AIM: f64 = 0.95;

/// The error of a long strip tells little of how it is spread, so it gets at most this many parts.
const MAX_GROWTH: f64 = 8.0;

pub(super) struct Division<'a, T: Real> {
    basis: &'a Basis<T>,
    /// In order. At a crease or a jump there is one for each side.
    pub lines: Vec<Place>,
    /// The parameters of those that never move.
    fixed: Vec<f64>,
}

/// Lines among which the error is spread evenly.
pub(super) struct Plan {
    pub lines: Vec<Place>,
    /// How many are needed in the end, and the largest load that a strip will then have.
    pub wanted: f64,
    pub load: f64,
}

impl<'a, T: Real> Division<'a, T> {
    /// The lines that any mesh needs: at borders, creases and jumps. Where pieces merely join, the
    /// curvature may leap, so a line stays there unless the two are straight together.
    pub fn first(
        surface: &'a Surface<T, 3>,
        side: usize,
        strips: &mut Strips,
        tolerance: f64,
    ) -> Self {
        let basis = &surface.bases[side];
        let (knots, spans) = (basis.knots(), basis.spans().collect::<Vec<_>>());
        let mut lines = vec![Place::new(basis, basis.domain().start())];
        for (index, pair) in spans.windows(2).enumerate() {
            let (at, multiplicity) = (knots[pair[1]].wide(), pair[1] - pair[0]);
            let sides = [pair[0], pair[1]].map(|span| Place { span, at });
            if multiplicity < basis.degree() {
                continue;
            }
            let jumps = multiplicity > basis.degree() && strips.parts_before(index + 1);
            if jumps || is_crease(surface, side, sides) {
                lines.extend(sides);
            } else if strips.sag(knots[pair[0]].wide(), knots[pair[1] + 1].wide()) > tolerance / 2.0
            {
                lines.push(sides[1]);
            }
        }
        lines.push(Place::left(basis, basis.domain().end()));
        Self { basis, fixed: lines.iter().map(|line| line.at).collect(), lines }
    }

    /// The sag of each strip. One that the parameters cannot part counts as straight.
    pub fn sags(&self, strips: &mut Strips) -> Vec<Option<f64>> {
        let sag = |pair: &[Place]| {
            let [from, to] = [pair[0].at, pair[1].at];
            let middle = T::of(from + (to - from) / 2.0).wide();
            (from < to)
                .then(|| if from < middle && middle < to { strips.sag(from, to) } else { 0.0 })
        };
        self.lines.windows(2).map(sag).collect()
    }

    /// New lines between the fixed ones, for strips with these loads. A load falls as the square
    /// of the strip's width.
    pub fn plan(&self, loads: &[f64], allowed: f64) -> Plan {
        let mut plan = Plan { lines: vec![self.lines[0]], wanted: 1.0, load: 0.0 };
        let is_fixed =
            |line: &Place| self.fixed.binary_search_by(|at| at.total_cmp(&line.at)).is_ok();
        let mut start = 0;
        for end in (1..self.lines.len()).filter(|&end| is_fixed(&self.lines[end])) {
            let (lines, loads) = (&self.lines[start..=end], &loads[start..end]);
            let needs = loads.iter().map(|load| (load / (AIM * allowed)).sqrt());
            let (wanted, largest) =
                (needs.clone().sum::<f64>(), loads.iter().copied().fold(0.0, f64::max));
            if largest <= allowed && wanted.ceil().max(1.0) >= 0.95 * loads.len() as f64 {
                plan.lines.extend(&lines[1..]);
                (plan.wanted, plan.load) =
                    (plan.wanted + loads.len() as f64, plan.load.max(largest));
            } else {
                let cap = needs.clone().fold(MAX_GROWTH, f64::max) / MAX_GROWTH;
                self.spread(
                    lines,
                    &needs.map(|need| need / cap).collect::<Vec<_>>(),
                    &mut plan.lines,
                );
                let count = wanted.ceil().max(1.0);
                plan.wanted += count;
                plan.load = plan.load.max(allowed * (wanted / count).powi(2));
            }
            start = end;
        }
        plan
    }

    /// Appends lines, up to the last of `old`, between which the needs of its strips sum to at most 1.
    fn spread(&self, old: &[Place], needs: &[f64], lines: &mut Vec<Place>) {
        let total: f64 = needs.iter().sum();
        let (count, mut made, mut before) = (total.ceil(), 1.0, 0.0);
        for (pair, need) in old.windows(2).zip(needs) {
            while made < count && total * made / count <= before + need {
                let fraction = (total * made / count - before) / need;
                self.add(
                    lines,
                    pair[0].at + (pair[1].at - pair[0].at) * fraction,
                    old[old.len() - 1].at,
                );
                made += 1.0;
            }
            before += need;
        }
        lines.push(old[old.len() - 1]);
    }

    /// Cuts each strip into its number of even parts, and tells whether any line is new.
    pub fn split(&mut self, parts: &[usize]) -> bool {
        let mut lines = vec![self.lines[0]];
        for (pair, &parts) in self.lines.windows(2).zip(parts) {
            for part in 1..parts {
                self.add(
                    &mut lines,
                    pair[0].at + (pair[1].at - pair[0].at) * part as f64 / parts as f64,
                    pair[1].at,
                );
            }
            lines.push(pair[1]);
        }
        core::mem::replace(&mut self.lines, lines).len() < self.lines.len()
    }

    /// Appends a line at the nearest parameter of the scalar, if that is after the last and before `end`.
    fn add(&self, lines: &mut Vec<Place>, at: f64, end: f64) {
        let at = T::of(at);
        if lines[lines.len() - 1].at < at.wide() && at.wide() < end {
            lines.push(Place::new(self.basis, at));
        }
    }
}

/// Whether the normals on the two sides of a knot differ anywhere, judged from samples.
fn is_crease<T: Real>(surface: &Surface<T, 3>, side: usize, sides: [Place; 2]) -> bool {
    let across = &surface.bases[1 - side];
    let count = across.degree() + 1;
    across.spans().flat_map(|span| (0..count).map(move |step| (span, step))).any(|(span, step)| {
        let [start, end] = [span, span + 1].map(|knot| across.knots()[knot].wide());
        let other = Place { span, at: start + (end - start) * (step as f64 + 0.5) / count as f64 };
        match sides.map(|own| {
            surface.normal_by_terms(
                if side == 0 { [own, other] } else { [other, own] },
                TERMS,
                &mut 0,
            )
        }) {
            [Ok(before), Ok(after)] => (before - after).norm() > CREASE,
            [before, after] => before.is_ok() != after.is_ok(),
        }
    })
}
