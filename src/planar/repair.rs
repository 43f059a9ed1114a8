//! Noding again where a check has failed, by a method that shares nothing with the first.
//!
//! A missed crossing shows as a change in which of two pieces is the higher. So that is sampled along
//! each suspect piece, and each change is bisected.

use super::check::Fault;
use super::contacts::{Contacts, Meeting};
use super::pieces::{Monotone, Pieces};
use crate::intersect::MAX_PAIRS;
use crate::limits::check_limit;
use crate::numeric::tree::BoxTree;
use crate::prelude::*;

/// The number of even steps along a piece. The first and the last are halved as often again.
const STEPS: i32 = 32;

/// Adds the crossings of the pieces at fault, and has all that is near them snapped.
pub(super) fn node_again(pieces: &Pieces, faults: &[Fault], contacts: &mut Contacts) -> Result<()> {
    if faults.is_empty() {
        return Ok(());
    }
    let mut suspects: Vec<u32> = faults.iter().map(|fault| fault.piece).collect();
    suspects.sort_unstable();
    suspects.dedup();
    let boxes: Vec<_> = (0..pieces.len()).map(|index| pieces.shape(index).bounds()).collect();
    let tree = BoxTree::along_paths(&boxes);
    let mut work = 0;
    for suspect in suspects {
        tree.near(&boxes[suspect as usize], pieces.snapping.radius, |other| {
            contacts.touched[other] = true;
            work += 6 * STEPS as usize;
            if other != suspect as usize {
                // A vertical piece has no height, so each is sampled in turn.
                add_crossings(pieces, [suspect, other as u32], &mut contacts.meetings);
                add_crossings(pieces, [other as u32, suspect], &mut contacts.meetings);
            }
        });
        check_limit("number of samples to node an arrangement again", work, MAX_PAIRS)?;
    }
    Ok(())
}

fn add_crossings(pieces: &Pieces, [a, b]: [u32; 2], meetings: &mut Vec<Meeting>) {
    let (own, other) = (pieces.shape(a as usize), pieces.shape(b as usize));
    let slack = pieces.snapping.scales().slack();
    let mut last = None::<(f64, bool)>;
    // Within the slack of the other, the side is rounding.
    for t in samples().filter(|&t| other.passing(&own.eval(t), slack).is_none()) {
        let side = is_above(own, t, other);
        let Some((before, _)) = last.replace((t, side)).filter(|&(_, was)| was != side) else {
            continue;
        };
        let (mut low, mut high) = (before, t);
        for _ in 0..f64::MANTISSA_DIGITS {
            let middle = low.midpoint(high);
            *(if is_above(own, middle, other) == side { &mut high } else { &mut low }) = middle;
        }
        let point = own.eval(high);
        let found = other.passing(&point, slack);
        meetings.extend(found.map(|s| Meeting { point, on: [(a, high), (b, s)] }));
    }
}

/// Rising parameters, which crowd towards the ends, where pieces that share a vertex part.
fn samples() -> impl Iterator<Item = f64> {
    let step = 1.0 / f64::from(STEPS);
    let closing_in = (1..STEPS).map(move |halvings| step * 0.5_f64.powi(halvings));
    let even = (1..STEPS).map(move |i| step * f64::from(i));
    let first_half = [0.0].into_iter().chain(closing_in.clone().rev());
    first_half.chain(even).chain(closing_in.map(|rest| 1.0 - rest)).chain([1.0])
}

fn is_above(own: Monotone, t: f64, other: Monotone) -> bool {
    let point = own.eval(t);
    point.y > other.height_at(point.x)
}
