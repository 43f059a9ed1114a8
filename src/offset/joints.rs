//! The rim at the corners and ends of a path.

use core::f64::consts::{PI, TAU};

use smallvec::SmallVec;

use super::edge::{Edge, right};
use super::rim::{Folds, Piece, Post};
use super::style::{Cap, Join};
use super::walk::Walk;
use crate::prelude::*;

/// A path that turns back to within this angle has a cusp, whose side rounding may have chosen.
/// The rim goes around its tip.
const CUSP: f64 = 1e-4;

/// The same for an area that is all within the distance. A sector more can do that no harm, and
/// specks that were passed over leave the angle less sure.
const CUSP_OF_AREA: f64 = 0.1;

type Pieces = SmallVec<[Piece; 2]>;

impl Walk<'_> {
    /// The pieces between two others, where the path arrives and leaves at `posts`. Those two may
    /// be trimmed, or have an end moved.
    pub(super) fn joint(&mut self, pair: [usize; 2], posts: [Post; 2], join: Join) -> Pieces {
        let ([[pivot, before], [_, after]], folds) = (posts, self.rim.folds);
        let ends = [self.pieces[pair[0]].edge.ends[1], self.pieces[pair[1]].edge.ends[0]];
        let mut turn = before.perp(&after).atan2(before.dot(&after));
        if turn < -PI + if folds == Folds::Hide { CUSP_OF_AREA } else { CUSP } {
            turn += TAU;
        }
        if self.weld(pair) || turn < 0.0 && folds != Folds::Keep && self.trim(pair, -turn) {
            return Pieces::new();
        }
        let (distance, cos) = (self.rim.scale.distance, (turn / 2.0).cos());
        match join {
            _ if turn < 0.0 && folds == Folds::Hide => Pieces::new(),
            _ if turn < 0.0 && folds == Folds::Sweep => lines(&[ends[0], pivot, ends[1]], pivot),
            Join::Round => arcs(ends, pivot, distance, turn),
            Join::Miter(limit) if limit * cos >= 1.0 => {
                let tip = ends[0] + before * (distance * (turn / 2.0).tan());
                // A line goes on to the tip as one piece.
                let mut points = SmallVec::<[_; 3]>::from([ends[0], tip, ends[1]]);
                for end in [1, 0] {
                    let piece = &mut self.pieces[pair[end]];
                    if piece.edge.is_line() && piece.source[0] != piece.source[1] {
                        piece.edge.move_end(1 - end, tip);
                        points.remove(2 * end);
                    }
                }
                lines(&points, pivot)
            }
            _ => lines(&ends, pivot),
        }
    }

    /// Ends the path so far, and turns round. With no length it stands at the post `alone`.
    pub(super) fn cap(&mut self, cap: Cap, alone: Post) {
        let [point, tangent] = self.posts.map_or(alone, |[_, end]| end);
        let (distance, first) = (self.rim.scale.distance, self.pieces.len());
        let (side, ahead) = (right(&tangent) * distance, tangent * distance);
        let [start, end] = [point + side, point - side];
        self.pieces.extend(match cap {
            Cap::Round => arcs([start, end], point, distance, PI),
            Cap::Butt => lines(&[start, end], point),
            Cap::Square => lines(&[start, start + ahead, end + ahead, end], point),
        });
        self.attach(first, [[point, tangent], [point, -tangent]], Join::Bevel);
    }

    /// Closes the gap between two pieces by moving an end, if it is small enough.
    fn weld(&mut self, pair: [usize; 2]) -> bool {
        let (scale, [before, after]) = (self.rim.scale, pair.map(|index| self.pieces[index]));
        let ends = [before.edge.ends[1], after.edge.ends[0]];
        let gap = (ends[1] - ends[0]).norm();
        if gap > scale.welding() {
            return false;
        }
        // The gap lies along the rim, so a line or an arc leaves its place by far less than it.
        let slides = gap * gap <= scale.distance * scale.exactness();
        let ease = |edge: Edge| match edge.degree() {
            _ if edge.extent() < 8.0 * gap && gap > scale.exactness() => 0,
            3 => 3,
            degree => usize::from(slides || gap <= scale.exactness()) * (3 - degree),
        };
        let eases = [before.edge, after.edge].map(ease);
        let moved = usize::from(eases[1] >= eases[0]);
        if eases[moved] > 0 {
            self.pieces[pair[moved]].edge.move_end(1 - moved, ends[1 - moved]);
            self.pieces[pair[1]].smooth = true;
        }
        eases[moved] > 0
    }

    /// Cuts two pieces back to where they cross on the inside of a corner, if that is near.
    fn trim(&mut self, pair: [usize; 2], turn: f64) -> bool {
        let (scale, pieces) = (self.rim.scale, pair.map(|index| self.pieces[index]));
        let cut = scale.distance * (turn / 2.0).tan();
        let lengths = pieces.map(|piece| piece.edge.chord().norm());
        // Without round ends, what is cut from one must lie beside the other.
        let overlap =
            if self.rim.folds == Folds::Sweep { cut.max(scale.distance * turn.sin()) } else { 0.0 };
        let short =
            |piece: &Piece| piece.hidden || (piece.source[1] - piece.source[0]).norm() < overlap;
        if pair[0] == pair[1] || cut >= lengths[0].min(lengths[1]) || pieces.iter().any(short) {
            return false;
        }
        let guess = lengths.map(|length| cut / length);
        let found = pieces[0].edge.crossing(
            &pieces[1].edge,
            [1.0 - guess[0], guess[1]],
            scale.exactness() / 64.0,
        );
        // A crossing far from the tangents' could have another before it.
        let near = |found: f64, guess: f64| guess / 2.0 < found && found < 2.0 * guess;
        let Some(found) = found.filter(|&[t, s]| near(1.0 - t, guess[0]) && near(s, guess[1]))
        else {
            return false;
        };
        [self.pieces[pair[0]], self.pieces[pair[1]]] =
            Piece::crossed(pieces, found, scale.distance);
        true
    }
}

fn lines(points: &[Vector<2>], pivot: Vector<2>) -> Pieces {
    points.windows(2).map(|ends| Piece::new(Edge::line(ends[0], ends[1]), [pivot; 2])).collect()
}

fn arcs(ends: [Vector<2>; 2], pivot: Vector<2>, radius: f64, sweep: f64) -> Pieces {
    let arcs = Edge::arcs(ends, sweep.signum() / radius, sweep).enumerate();
    arcs.map(|(i, arc)| Piece { smooth: i > 0, ..Piece::new(arc, [pivot; 2]) }).collect()
}
