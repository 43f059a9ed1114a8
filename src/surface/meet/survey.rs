//! A place on every loop that two patches share, and on every contact between them.
//!
//! The patches are halved until their parts are proved apart, or their cones of normals are. The
//! parts then cross in one nearly straight arc, and hold no loop (Sederberg and Meyers; Hohmeyer).
//! Flat parts whose cones do not part are nearly parallel, and [`gap`](super::gap) looks at them.

use alloc::rc::Rc;

use super::gap::{Clues, examine};
use super::pair::{Pair, on, place};
use super::part::Part;
use crate::numeric::subdivision::subdivide;
use crate::numeric::work::Work;
use crate::prelude::*;

/// Parts with no more tilt than this may be settled.
const FLAT: f64 = 0.3;

/// Parts that are not yet seen to cross are nearly parallel once their tilts add up to less than this.
const PARALLEL: f64 = 0.2;

/// Parts cross plainly if the sine of the angle between them is this many times their tilts.
const PLAIN: f64 = 2.0;

/// Every loop turns back along this direction, in which no model is likely to be drawn.
const SKEW: [f64; 3] = [0.380_6, 0.565_7, 0.731_5];

pub(super) fn survey(pair: &Pair, work: &mut Work) -> Result<Clues> {
    let mut survey = Survey { pair, found: Clues::default() };
    subdivide(pair.wholes.map(Rc::clone), work, |parts, work| survey.settle(parts, work))?;
    Ok(survey.found)
}

type Parts = [Rc<Part>; 2];

struct Survey<'a> {
    pair: &'a Pair<'a>,
    found: Clues,
}

impl Survey<'_> {
    fn settle(&mut self, [a, b]: &Parts, work: &mut Work) -> Result<Option<[Parts; 2]>> {
        let parts = [&**a, &**b];
        let tolerance = self.pair.tolerance;
        // What is this small lies at a pole, which is a border, and is searched as such.
        if self.found.shares_area || a.is_apart(b, tolerance) || a.size().min(b.size()) <= tolerance
        {
            return Ok(None);
        }
        work.spend_on(&a.patch)?;
        let mut side = usize::from(b.coarseness() > a.coarseness());
        let mut shortens = false;
        if a.tilt.max(b.tilt) <= FLAT {
            let (tangent, tilt) = (a.normal.cross(&b.normal), a.tilt + b.tilt);
            let sine = tangent.norm();
            if sine > PLAIN * tilt + tolerance.sqrt() {
                // An arc that goes one way all through the parts is a loop's only if others hold its ends.
                let turns_back = tangent.dot(&Vector::from(SKEW)).abs() <= PLAIN * tilt;
                if self.seed(parts, &(tangent / sine)) || !turns_back {
                    return Ok(None);
                }
            } else if tilt <= PARALLEL {
                if examine(self.pair, parts, work, &mut self.found)? {
                    return Ok(None);
                }
                (side, shortens) = (usize::from(b.size() > a.size()), true);
            }
        }
        let halves = if shortens { parts[side].shorter_halves() } else { parts[side].halves() };
        Ok(Some(halves.map(|half| if side == 0 { [half, b.clone()] } else { [a.clone(), half] })))
    }

    /// Records a place on the arc in which two parts cross, if one is found within both patches.
    fn seed(&mut self, [a, b]: [&Part; 2], axis: &Vector<3>) -> bool {
        let smaller = if a.size() < b.size() { a } else { b };
        let found = self.pair.crossing(&place(&smaller.middle(), [a.center(), b.center()]), axis);
        let is_own = |side: usize, part: &Part| {
            found.is_some_and(|found| part.holds(&on(&found.place, side), 1.0))
        };
        let seed =
            found.and_then(|found| self.pair.inside(&found.place, self.pair.tolerance / 4.0));
        self.found.seeds.extend(seed);
        seed.is_some() && is_own(0, a) && is_own(1, b)
    }
}
