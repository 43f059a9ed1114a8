//! The exact place and the kind of an isolated contact.

use super::chain::Place;
use super::cluster::Patch;
use super::newton::{Parting, crossing, tangency};
use super::pair::{Pair, Touch, places};
use crate::intersect::Contact;
use crate::measure::{Side, Tangent, Tangents};
use crate::prelude::*;

/// The directions in which a curve arrives at a place and leaves it, where it does.
pub(super) struct Headings<const D: usize>([Option<Tangent<D>>; 2]);

impl<const D: usize> Headings<D> {
    /// Whether the curve carries on through the place without a corner.
    fn runs_through(&self) -> bool {
        matches!(&self.0, [Some(arriving), Some(leaving)] if arriving.agrees_with(leaving))
    }

    /// The sum of both directions, unless the curve turns straight back.
    pub fn mean(&self) -> Option<Vector<D>> {
        let turns_back = matches!(self.0, [Some(a), Some(b)] if a.reversed().agrees_with(&b) && !self.runs_through());
        let directions = self.0.iter().flatten().map(|tangent| tangent.direction);
        directions.reduce(|a, b| a + b).filter(|_| !turns_back)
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
    /// The closest touch of a cluster.
    pub(super) fn closest(&self, cluster: &[Patch]) -> Touch {
        let best_of = |patch: &Patch| self.best(patch.touches[0], patch.touches.iter().copied());
        let outlined = self.best(cluster[0].touches[0], cluster.iter().map(best_of));
        let under = |patch: &Patch, side: usize| self.chains[side].under(patch.pieces()[side]);
        let mut best = self.refine(outlined);
        if cluster.iter().all(|patch| under(patch, 0).len() + under(patch, 1).len() == 2) {
            return self.sharpen(best);
        }
        // Under chords, the closest touch is next to the joint that is closest to the other chain.
        for patch in cluster {
            let start = best_of(patch);
            if best.distance <= self.scales.tie()
                || start.distance > outlined.distance + 4.0 * self.scales.slack()
            {
                continue;
            }
            let start = self.refine(start);
            best = self.best(best, [start]);
            for side in (0..2).filter(|&side| under(patch, side).len() > 1) {
                let mut foot = (start.places[1 - side], 0.0);
                let touches = under(patch, side).map(|piece| {
                    let (chain, place) = (self.chains[side], Place::at_end(piece, 0));
                    let window = 2.0 * chain.pieces[piece].hull.size + self.scales.tie();
                    foot = self.chains[1 - side].foot(&chain.point(place), foot.0, window, false);
                    Touch::on(side, place, foot)
                });
                best = self.best(best, touches);
            }
        }
        let [firsts, seconds] = [0, 1].map(|side| {
            let (chain, place) = (self.chains[side], best.places[side]);
            let beside =
                |end: usize| Some(Place::at_end(chain.neighbour(place.piece, end)?, 1 - end));
            [Some(place), beside(0), beside(1)].into_iter().flatten()
        });
        let around = firsts.flat_map(|a| seconds.clone().map(move |b| self.touch([a, b])));
        let around = around.filter(|touch| touch.distance <= self.scales.radius());
        self.best(best, around.map(|touch| self.sharpen(touch)))
    }

    /// Moves a touch to where its pieces are closest. One that names an end to rounding stays.
    fn sharpen(&self, touch: Touch) -> Touch {
        if touch.distance <= if touch.ends() > 0 { self.scales.tie() } else { f64::EPSILON } {
            return touch;
        }
        let beziers @ [a, b] = self.beziers(touch.pieces());
        let at = |t: [f64; 2]| self.touch(places(touch.pieces(), t));
        // Where the crossing lies beyond an end, the foot of a perpendicular is closest.
        let [t, s] = touch.t();
        let feet = [[t, b.nearest(&a.eval(t)).0], [a.nearest(&b.eval(s)).0, s]].map(at);
        // A shallow crossing can lie far along the pieces, but then they are in reach on the way.
        let connected = |&(found, _): &([f64; 2], f64)| {
            let halfway = a.eval((t + found[0]) / 2.0);
            b.part(s, found[1]).nearest(&halfway).1.sqrt() <= self.scales.reach()
        };
        let crossing = crossing(beziers, [t, s]).filter(connected);
        let crossing = crossing.map(|(t, distance)| Touch { distance, ..at(t) });
        self.best(
            touch,
            crossing.into_iter().chain(feet.into_iter().filter(|foot| self.is_near(foot, &touch))),
        )
    }

    /// The kind of a contact, and its touch, which for a tangency is where the tangents are parallel.
    pub(super) fn classify(&self, touch: Touch) -> (Touch, Contact) {
        let [Some(a), Some(b)] =
            [0, 1].map(|side| self.headings(side, touch.places[side]).single())
        else {
            return (touch, Contact::Singular);
        };
        let (sin, reach) = ((b - a * a.dot(&b)).norm(), self.scales.reach());
        if sin > MAX_TANGENT_ANGLE {
            return (touch, Contact::Transversal);
        }
        // Turning the curve between two breaks by an angle θ moves it by θ times its size.
        let turned = touch.pieces().iter().zip(self.chains).all(|(&piece, chain)| {
            sin * chain.pieces[piece].hull.size <= reach
                && (sin * 4.0 * chain.pieces.len() as f64 <= reach
                    || !chain.is_unbroken_beyond(piece, reach / sin, self.scales))
        });
        // Curves whose curvatures differ by κ are parallel a distance θ / κ away, with a gap of θ² / 2κ.
        let parting = Parting::new(self.beziers(touch.pieces()), touch.t());
        let shifted = parting.is_some_and(|parting| sin * sin <= 2.0 * reach * parting.bend.norm());
        if !turned && !shifted {
            return (touch, Contact::Transversal);
        }
        let settled = touch.ends() > 0 && touch.distance <= self.scales.tie() && turned;
        let exact = (shifted && !settled)
            .then(|| tangency(self.beziers(touch.pieces()), touch.t()))
            .flatten();
        let exact = exact.map(|t| self.touch(places(touch.pieces(), t)));
        (
            exact.filter(|exact| exact.distance <= self.scales.tolerance).unwrap_or(touch),
            Contact::Tangent,
        )
    }

    /// The headings of one chain at a place, or at the joint that is within the tolerance of it.
    pub(super) fn headings(&self, side: usize, place: Place) -> Headings<D> {
        let chain = self.chains[side];
        let tangent = |place: Place, side| {
            // A piece that is shorter than the tolerance still shows where the curve is heading.
            let noise = (chain.pieces[place.piece].hull.size / 64.0)
                .clamp(self.scales.tie(), self.scales.slack());
            Tangents::new(chain.bezier(place.piece), noise).at(place.t, side)
        };
        let mut headings = [None; 2];
        if chain.is_near(
            Place::at_end(0, 0),
            Place::at_end(chain.pieces.len() - 1, 1),
            self.scales.slack(),
        ) {
            return Headings(headings);
        }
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

/// No wider angle is a tangency. Near a cusp the curvature is unbounded, and pieces as short as the
/// tolerance can be turned at will.
const MAX_TANGENT_ANGLE: f64 = 0.25;

/// More pieces than this without a tangent, in a row, count as the end of the curve.
const MAX_STANDING: usize = 8;
