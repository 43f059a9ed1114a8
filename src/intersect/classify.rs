//! The exact place and the kind of an isolated contact.

use super::chain::Place;
use super::newton::{Parting, Touch, crossing, tangency};
use super::pair::{Pair, Spot};
use super::results::Contact;
use crate::measure::{Side, Tangent, Tangents};
use crate::prelude::*;

/// The directions in which a curve arrives at a place and leaves it, where it does.
pub(super) struct Headings<const D: usize>([Option<Tangent<D>>; 2]);

impl<const D: usize> Headings<D> {
    /// Whether the curve carries on through the place without a corner.
    pub fn runs_through(&self) -> bool {
        matches!(&self.0, [Some(arriving), Some(leaving)] if arriving.agrees_with(leaving))
    }

    /// The tangent, if there is just one.
    pub fn single(&self) -> Option<Vector<D>> {
        match self.0 {
            [Some(arriving), Some(leaving)] if arriving.uncertainty < leaving.uncertainty => {
                self.runs_through().then_some(arriving.direction)
            }
            [Some(_), Some(leaving)] => self.runs_through().then_some(leaving.direction),
            [arriving, leaving] => arriving.or(leaving).map(|tangent| tangent.direction),
        }
    }
}

impl<const D: usize> Pair<'_, D> {
    /// Moves a spot to where the pieces are closest. One that names an end to rounding stays.
    pub fn sharpen(&self, spot: Spot) -> Spot {
        if spot.touch.distance
            <= if spot.touch.ends() > 0 { self.scales.tie() } else { f64::EPSILON }
        {
            return spot;
        }
        let pieces @ [a, b] = self.beziers(spot.pieces);
        // Where the crossing lies beyond an end, the foot of a perpendicular is closest.
        let [t, s] = spot.touch.t;
        let feet = [[t, b.nearest(&a.eval(t)).0], [a.nearest(&b.eval(s)).0, s]]
            .map(|t| Touch::new(pieces, t));
        // A shallow crossing can lie far along the pieces, but then they are in reach on the way.
        let connected = |touch: &Touch| {
            let halfway = a.eval((t + touch.t[0]) / 2.0);
            b.part(s, touch.t[1]).nearest(&halfway).1.sqrt() <= self.scales.reach()
        };
        let feet = feet.into_iter().filter(|&touch| self.is_near(&Spot { touch, ..spot }, &spot));
        let candidates = crossing(pieces, spot.touch.t).filter(connected).into_iter().chain(feet);
        self.best(spot, candidates.map(|touch| Spot { touch, ..spot }))
    }

    pub fn classify(&self, spot: Spot) -> (Spot, Contact) {
        let [Some(a), Some(b)] = [0, 1].map(|side| self.headings(side, spot.place(side)).single())
        else {
            return (spot, Contact::Singular);
        };
        let (pieces, reach) = (self.beziers(spot.pieces), self.scales.reach());
        let sin = (b - a * a.dot(&b)).norm();
        // Turning a whole piece by an angle θ moves it by θ times its size.
        let size = self.sizes(spot.pieces);
        let turned = sin * size[0].max(size[1]) <= reach;
        // Curves whose curvatures differ by κ are parallel a distance θ / κ away, with a gap of θ² / 2κ.
        let parting = Parting::new(pieces, spot.touch.t);
        let shifted = parting.is_some_and(|parting| {
            sin * sin <= 2.0 * reach * parting.bend.norm() && sin <= MAX_TANGENT_ANGLE
        });
        if !turned && !shifted {
            return (spot, Contact::Transversal);
        }
        let settled = spot.touch.ends() > 0 && spot.touch.distance <= self.scales.tie() && turned;
        let exact = (shifted && !settled).then(|| tangency(pieces, spot.touch)).flatten();
        let touch =
            exact.filter(|touch| touch.distance <= self.scales.tolerance).unwrap_or(spot.touch);
        (Spot { touch, ..spot }, Contact::Tangent)
    }

    /// The headings of one chain at a place, or at the joint that is within the tolerance of it.
    pub fn headings(&self, side: usize, place: Place) -> Headings<D> {
        let chain = self.chains[side];
        let tangent = |place: Place, side| {
            Tangents::new(&chain.pieces[place.piece].span.bezier, self.scales.slack())
                .at(place.t, side)
        };
        let mut headings = [None; 2];
        let mut at_joint = [false; 2];
        chain.ends_near(place, self.scales.tolerance).for_each(|end| at_joint[end] = true);
        for (end, side) in [Side::Left, Side::Right].into_iter().enumerate() {
            headings[end] = if at_joint[end] {
                // A piece on which the curve stands still has no tangent; the one beyond it has.
                let beyond = core::iter::successors(chain.neighbour(place.piece, end), |&piece| {
                    chain.neighbour(piece, end)
                });
                beyond
                    .take(MAX_STANDING)
                    .find_map(|piece| tangent(Place { piece, t: (1 - end) as f64 }, side))
            } else {
                tangent(
                    if at_joint[1 - end] { Place { t: (1 - end) as f64, ..place } } else { place },
                    side,
                )
            };
        }
        Headings(headings)
    }
}

/// Near a cusp the curvature is unbounded, and the parabola that models a contact holds only for
/// small angles.
const MAX_TANGENT_ANGLE: f64 = 0.25;

/// More pieces than this without a tangent, in a row, count as the end of the curve.
const MAX_STANDING: usize = 8;
