//! The raw offset at the corners and ends of a path.

use core::f64::consts::{PI, TAU};

use smallvec::SmallVec;

use super::edge::{Edge, right};
use super::raw::{Foot, PathPart, RawEdge, Role, Swallowtails, around_swallowtail};
use super::style::{Cap, Join};
use super::walk::Walk;
use crate::prelude::*;

/// A path that turns back to within this angle has a cusp, whose side rounding may have chosen.
/// The raw offset goes around its tip.
const CUSP: f64 = 1e-4;

/// The same for a round pen beside a region, where no other side makes up for a wrong choice. A sector
/// more can do that no harm, and tiny parts that were passed over leave the angle less sure.
const CUSP_OF_REGION: f64 = 0.1;

/// A bevel between two lines is left out if the miter is within this share of the tolerance of it.
/// Otherwise each offset of an offset would double the edges.
const SLIGHT_BEVEL: f64 = 0.5;

type Edges = SmallVec<[RawEdge; 2]>;

impl Walk<'_> {
    /// The edges between two others, where the path arrives and leaves at `feet`. Those two may be
    /// trimmed, or have an end moved. What is no corner is a turn too tight to follow, and is round.
    pub(super) fn joint(
        &mut self,
        pair: [usize; 2],
        [arrival, departure]: [Foot; 2],
        is_corner: bool,
    ) -> Edges {
        if self.weld(pair) {
            return Edges::new();
        }
        let swallowtails = self.offsetter.swallowtails;
        let mut turn =
            arrival.tangent.perp(&departure.tangent).atan2(arrival.tangent.dot(&departure.tangent));
        let is_lenient = swallowtails == Swallowtails::Chords && self.bounds_a_region;
        if turn < -PI + if is_lenient { CUSP_OF_REGION } else { CUSP } {
            turn += TAU;
        }
        let (pivot, distance) = (arrival.point, self.offsetter.scale.distance);
        let ends = [self.raw.edges[pair[0]].edge.ends[1], self.raw.edges[pair[1]].edge.ends[0]];
        match swallowtails {
            Swallowtails::Keep => arcs(ends, pivot, distance, turn),
            Swallowtails::Evolute if !is_corner => tight_turn(ends, pivot, distance, turn),
            _ if turn >= 0.0 => self.outer_corner(pair, arrival, turn),
            _ if self.trim(pair, -turn) => Edges::new(),
            Swallowtails::Chords
                if pair.iter().any(|&at| self.raw.edges[at].edge.degree() == 3) =>
            {
                self.offsetter.notch(ends, PathPart::point(pivot)).into()
            }
            Swallowtails::Chords => lines(&ends, pivot, Role::Hidden),
            Swallowtails::Evolute => lines(&[ends[0], pivot, ends[1]], pivot, Role::Hidden),
        }
    }

    fn outer_corner(&mut self, pair: [usize; 2], arrival: Foot, turn: f64) -> Edges {
        let (pivot, scale) = (arrival.point, self.offsetter.scale);
        let [before, after] = pair.map(|index| self.raw.edges[index].edge);
        let ends = [before.ends[1], after.ends[0]];
        if self.join == Join::Round {
            return arcs(ends, pivot, scale.distance, turn);
        }
        let (sin, cos) = (turn / 2.0).sin_cos();
        let is_slight = before.is_line()
            && after.is_line()
            && scale.distance * sin * sin <= SLIGHT_BEVEL * scale.tolerance * cos;
        if !is_slight && !matches!(self.join, Join::Miter(limit) if limit * cos >= 1.0) {
            return lines(&ends, pivot, Role::Short);
        }
        let tip = ends[0] + arrival.tangent * (scale.distance * (turn / 2.0).tan());
        let mut miter = lines(&[ends[0], tip, ends[1]], pivot, Role::Beyond);
        miter[0].smooth = true;
        self.raw.edges[pair[1]].smooth = true;
        miter
    }

    /// Ends the path so far, and turns round. If it has no length it is at `point`, heading in `direction`.
    pub(super) fn cap(&mut self, cap: Cap, point: Vector<2>, direction: Vector<2>) {
        let foot = self.feet.map_or(Foot { point, tangent: direction }, |[_, end]| end);
        let (Foot { point, tangent }, distance) = (foot, self.offsetter.scale.distance);
        let (side, ahead) = (right(&tangent) * distance, tangent * distance);
        let [start, end] = [point + side, point - side];
        let first = self.raw.edges.len();
        self.raw.edges.extend(match cap {
            Cap::Round => arcs([start, end], point, distance, PI),
            Cap::Butt => lines(&[start, end], point, Role::Short),
            Cap::Square => lines(&[start, start + ahead, end + ahead, end], point, Role::Beyond),
        });
        self.attach(first, [foot, Foot { point, tangent: -tangent }]);
    }

    /// Closes the gap between two edges by moving an end, if it is small enough.
    fn weld(&mut self, pair: [usize; 2]) -> bool {
        let scale = self.offsetter.scale;
        let ends = [self.raw.edges[pair[0]].edge.ends[1], self.raw.edges[pair[1]].edge.ends[0]];
        let gap = (ends[1] - ends[0]).norm();
        if gap > scale.welding() {
            return false;
        }
        // The gap lies along the raw offset, so a line or an arc leaves its place by far less than it.
        let slides = gap * gap <= scale.distance * scale.exactness();
        let ease = |edge: &Edge| match edge.degree() {
            _ if edge.extent() < 8.0 * gap && gap > scale.exactness() => 0,
            3 => 3,
            degree => usize::from(slides || gap <= scale.exactness()) * (3 - degree),
        };
        let eases = pair.map(|index| ease(&self.raw.edges[index].edge));
        let moved = usize::from(eases[1] >= eases[0]);
        if eases[moved] > 0 {
            self.raw.edges[pair[moved]].edge.move_end(1 - moved, ends[1 - moved]);
            self.raw.edges[pair[1]].smooth = true;
        }
        eases[moved] > 0
    }

    /// Cuts two edges back to where they cross on the inside of a corner, if that is near. This is the
    /// simplest [pocket](super::pockets).
    fn trim(&mut self, pair: [usize; 2], turn: f64) -> bool {
        let scale = self.offsetter.scale;
        let edges = pair.map(|index| self.raw.edges[index]);
        let cut = scale.distance * (turn / 2.0).tan();
        let lengths = edges.map(|raw| raw.edge.chord().norm());
        // Without round ends, what is cut from one must lie beside the other.
        let is_round = self.offsetter.swallowtails == Swallowtails::Chords;
        let overlap = if is_round { 0.0 } else { cut.max(scale.distance * turn.sin()) };
        let is_unfit = |raw: &RawEdge| raw.role != Role::Offset || raw.source.chord() < overlap;
        if pair[0] == pair[1] || cut >= lengths[0].min(lengths[1]) || edges.iter().any(is_unfit) {
            return false;
        }
        let guess = lengths.map(|length| cut / length);
        let found = edges[0].edge.crossing(
            &edges[1].edge,
            [1.0 - guess[0], guess[1]],
            scale.exactness() / 64.0,
        );
        // A crossing far from the tangents' could have another before it.
        let near = |found: f64, guess: f64| guess / 2.0 < found && found < 2.0 * guess;
        let Some(found) = found.filter(|&[t, s]| near(1.0 - t, guess[0]) && near(s, guess[1]))
        else {
            return false;
        };
        [self.raw.edges[pair[0]], self.raw.edges[pair[1]]] =
            RawEdge::crossed(edges, found, scale.distance);
        true
    }
}

/// The way around what the normals sweep in a turn on the spot. On its inside that is a swallowtail,
/// and a cusp, which is the limit of turns to either side, has both.
fn tight_turn(ends: [Vector<2>; 2], pivot: Vector<2>, radius: f64, turn: f64) -> Edges {
    let mut edges = arcs(ends, pivot, radius, turn);
    if turn < 0.0 {
        let backward: Vec<Edge> = edges.iter().map(|raw| raw.edge).collect();
        return around_swallowtail(&backward, &[pivot], &[PathPart::point(pivot)]).into();
    }
    if turn > PI - CUSP {
        let front = edges.clone();
        edges.extend(arcs([ends[1], ends[0]], pivot, radius, TAU - turn));
        edges.extend(front);
    }
    edges
}

fn lines(points: &[Vector<2>], pivot: Vector<2>, role: Role) -> Edges {
    let line = |ends: &[Vector<2>]| {
        RawEdge::new(Edge::line(ends[0], ends[1]), PathPart::point(pivot), role)
    };
    points.windows(2).map(line).collect()
}

fn arcs(ends: [Vector<2>; 2], pivot: Vector<2>, radius: f64, sweep: f64) -> Edges {
    let raw = |(index, arc)| RawEdge {
        smooth: index > 0,
        ..RawEdge::new(arc, PathPart::point(pivot), Role::Offset)
    };
    Edge::arcs(ends, sweep.signum() / radius, sweep).enumerate().map(raw).collect()
}
