//! The search alone, for those who need to know where two pieces meet but not how.

use super::chain::Piece;
use super::newton::{crossing, tangency};
use super::search::Search;
use crate::prelude::*;

impl Search {
    /// Hands over the parameters of every crossing, and of a closest touch in every other contact.
    pub fn each_meeting<const D: usize>(
        &mut self,
        pieces: [&Piece<D>; 2],
        found: &mut dyn FnMut([f64; 2]),
    ) -> Result<()> {
        self.run(pieces)?;
        self.crossings.iter().for_each(|&(t, _)| found(t));
        let (scales, beziers @ [a, b]) = (self.scales, pieces.map(|piece| &piece.span.bezier));
        let distance = |t: [f64; 2]| (a.eval(t[0]) - b.eval(t[1])).norm();
        self.probes.sort_by(|x, y| x.0[0].total_cmp(&y.0[0]));
        for (index, &(t, row)) in self.probes.iter().enumerate() {
            let (own, point) = (distance(t), a.eval(t[0]));
            let is_lower = |&(s, _): &([f64; 2], usize)| distance(s) + scales.tie() < own;
            // Neighbouring parts of the pair each end a row at their common bound.
            let descends = |side: &mut dyn Iterator<Item = &([f64; 2], usize)>| {
                let (mut row, mut last) = (row, point);
                for probe @ &(s, other) in side {
                    let (place, next) = (a.eval(s[0]), distance(s));
                    if other != row && (place - last).norm() > scales.radius()
                        || next > own + scales.tie()
                    {
                        break;
                    } else if is_lower(probe) {
                        return true;
                    }
                    (row, last) = (other, place);
                }
                false
            };
            if own > scales.tolerance
                || descends(&mut self.probes[..index].iter().rev().take(LOOKAHEAD))
                || descends(&mut self.probes[index + 1..].iter().take(LOOKAHEAD))
            {
                continue;
            }
            // A probe is placed to within the slack, and a crossing near it to rounding.
            let exact =
                (own > scales.tie()).then(|| crossing(beziers, t)).flatten().map(|(s, _)| s);
            // So is a tangency, where Newton's method for a crossing stops anywhere within rounding.
            let touch = tangency(beziers, t).unwrap_or(t);
            let between = |s: [f64; 2]| a.eval(s[0].midpoint(touch[0]));
            let is_touch = |s: [f64; 2], gap: f64| b.nearest(&between(s)).1 <= gap * gap;
            if touch != t
                && distance(touch) <= own + scales.tie()
                && is_touch(t, own + scales.tie())
                && exact.is_none_or(|s| is_touch(s, scales.tie()))
            {
                found(touch);
                continue;
            }
            exact.into_iter().for_each(&mut *found);
            if exact.is_none_or(|s| (a.eval(s[0]) - point).norm() > NEAR * scales.tolerance) {
                found(t);
            }
        }
        Ok(())
    }
}

/// One place may be probed this often: from two parts, and for a level, a root and a turn.
const LOOKAHEAD: usize = 6;

/// An error of the slack shifts a crossing at a thousandth of a radian by this many tolerances.
const NEAR: f64 = 128.0;
