//! Where pieces meet, and which are near nothing.
//!
//! A tree of boxes names the pairs to try. Where far more boxes overlap than pieces meet, copies and
//! pieces within one hot pixel are set aside, and [staircases](super::staircases) name the pairs.

use super::gather::gather;
use super::pieces::{Monotone, Pieces};
use super::staircases;
use crate::bounds::Bounds;
use crate::intersect::{MAX_PAIRS, Search};
use crate::limits::{check_count, check_limit};
use crate::numeric::tree::BoxTree;
use crate::prelude::*;
use crate::real::{larger, smaller};

/// Staircases cost about as much for each piece as trying this many pairs of lines.
const PAIRS_PER_PIECE: usize = 96;

/// A pair with a curve in it costs about as much as this many.
const PAIRS_PER_CURVED_PAIR: usize = 3;

/// A pair that is near would be tried by any method, and comes with about this many that are not.
const PAIRS_PER_CONTACT: usize = 32;

/// Pieces are crowded if they have more contacts than this each, and `FEW_CONTACTS` more in all.
/// Arranging them in halves then costs less than finding the rest.
const CROWD: usize = 4;
const FEW_CONTACTS: usize = 512;

/// A point at which two pieces cross or come nearest, with the parameter on each.
#[derive(Clone, Copy)]
pub(super) struct Meeting {
    pub point: Vector<2>,
    pub on: [(u32, f64); 2],
}

pub(crate) struct Contacts {
    pub(super) meetings: Vec<Meeting>,
    /// Whether each piece may come within a hot pixel's radius of anything, other than its two
    /// neighbours at its ends. One that does not needs no noding.
    pub(super) touched: Vec<bool>,
}

impl Contacts {
    pub fn find(pieces: &Pieces) -> Result<Self> {
        let mut finder = Finder::new(pieces, usize::MAX);
        finder.run()?;
        Ok(finder.found)
    }

    /// As [`find`](Self::find), but nothing as soon as the pieces prove to be crowded.
    pub fn unless_crowded(pieces: &Pieces) -> Result<Option<Self>> {
        let mut finder = Finder::new(pieces, CROWD * pieces.len() + FEW_CONTACTS);
        finder.run()?;
        Ok((!finder.is_crowded()).then_some(finder.found))
    }

    /// Whether the pieces are one path that is proved to keep clear of itself.
    pub fn is_simple(&self, pieces: &Pieces) -> bool {
        pieces.is_one_path() && pieces.len() > 1 && !self.touched.contains(&true)
    }
}

struct Finder<'a> {
    pieces: &'a Pieces,
    radius: f64,
    search: Search,
    found: Contacts,
    /// The numbers of pairs that were tried, and that were near.
    tried: usize,
    near: usize,
    most_near: usize,
}

impl<'a> Finder<'a> {
    fn new(pieces: &'a Pieces, most_near: usize) -> Self {
        Self {
            pieces,
            radius: pieces.snapping.radius,
            search: Search::new(pieces.snapping.scales()),
            found: Contacts { meetings: Vec::new(), touched: vec![false; pieces.len()] },
            tried: 0,
            near: 0,
            most_near,
        }
    }

    fn is_crowded(&self) -> bool {
        self.near > self.most_near
    }

    fn run(&mut self) -> Result<()> {
        let count = self.pieces.len();
        let mut short = 0;
        for (piece, touched) in self.pieces.all.iter().zip(&mut self.found.touched) {
            *touched = (piece.ends[1] - piece.ends[0]).amax() <= self.radius;
            short += usize::from(*touched);
        }
        // A piece in a row of short ones is near many, and would only make them look crowded.
        let tries_all = short <= count / 8;
        if tries_all && self.by_boxes(&Vec::from_iter(0..count as u32))? {
            return Ok(());
        }
        self.found.touched.fill(true);
        let distinct = self.distinct();
        if !tries_all || distinct.len() < count / 2 {
            self.start_over();
            if self.by_boxes(&distinct)? {
                return Ok(());
            }
        }
        self.start_over();
        let pieces = self.pieces;
        staircases::search(pieces, distinct, &mut |a, b| {
            Ok(!self.is_crowded() && self.try_pair(a, b)?)
        })
    }

    fn start_over(&mut self) {
        self.found.meetings.clear();
        self.near = 0;
    }

    /// Tries each pair of these pieces whose boxes are near, and tells whether that settled it.
    fn by_boxes(&mut self, indices: &[u32]) -> Result<bool> {
        if indices.len() < 2 {
            return Ok(true);
        }
        let shape = |item: usize| self.pieces.shape(indices[item] as usize);
        let boxes: Vec<_> = (0..indices.len()).map(|item| shape(item).bounds()).collect();
        let (radius, mut allowance) = (self.radius, PAIRS_PER_PIECE * indices.len());
        let mut failure = Ok(());
        let complete = BoxTree::along_paths(&boxes).pairs_while(None, radius, |i, j| {
            let is_curved = shape(i).bezier.or(shape(j).bezier).is_some();
            let mut cost = if is_curved { PAIRS_PER_CURVED_PAIR } else { 1 };
            match self.try_pair(indices[i], indices[j]) {
                Ok(true) if have_same_ends(shape(i), shape(j), radius) => cost = PAIRS_PER_CONTACT,
                Ok(true) => allowance += PAIRS_PER_CONTACT,
                Ok(false) => {}
                Err(error) => failure = Err(error),
            }
            allowance = allowance.saturating_sub(cost);
            allowance > 0 && failure.is_ok() && !self.is_crowded()
        });
        failure.map(|()| complete || self.is_crowded())
    }

    /// The pieces that reach from one hot pixel to another, without copies of earlier ones. What the
    /// others meet is near a vertex already.
    fn distinct(&self) -> Vec<u32> {
        let (points, ends) = self.pieces.joints();
        let leaders = gather(&points, self.radius, |_| self.radius);
        let mut long: Vec<_> = (0..ends.len())
            .map(|piece| (leaders[piece], leaders[ends[piece] as usize], piece))
            .filter(|(start, end, _)| start != end)
            .map(|(start, end, piece)| (start.min(end), start.max(end), piece))
            .collect();
        long.sort_unstable();
        long.dedup_by(|later, kept| {
            (later.0, later.1) == (kept.0, kept.1)
                && is_copy(self.pieces.shape(later.2), self.pieces.shape(kept.2), self.radius)
        });
        let mut distinct: Vec<_> = long.into_iter().map(|(_, _, piece)| piece as u32).collect();
        distinct.sort_unstable();
        distinct
    }

    /// Records what two pieces share, and tells whether they are near each other.
    #[inline]
    fn try_pair(&mut self, a: u32, b: u32) -> Result<bool> {
        self.tried += 1;
        check_limit("number of pairs of spans to intersect", self.tried, MAX_PAIRS)?;
        let pair = [a.min(b), a.max(b)];
        let [first, second] = pair.map(|index| self.pieces.shape(index as usize));
        let near = if first.bezier.is_none() && second.bezier.is_none() {
            let are_joined = self.pieces.leads_to(pair[0], pair[1]);
            if lie_apart(first.ends, second.ends, are_joined, self.radius) {
                return Ok(false);
            }
            self.cross_lines(pair) || self.has_end_near(pair)
        } else if only_abut(&first.bounds(), &second.bounds(), self.search.scales.slack()) {
            self.has_end_near(pair)
        } else {
            self.meet_curves(pair)?
        };
        if near {
            self.near += 1;
            pair.iter().for_each(|&index| self.found.touched[index as usize] = true);
            check_count("number of intersections", self.found.meetings.len())?;
        }
        Ok(near)
    }

    /// Whether one piece passes the hot pixel at an end of the other, which is not their joint.
    #[inline]
    fn has_end_near(&self, [a, b]: [u32; 2]) -> bool {
        let (first, second) = (self.pieces.shape(a as usize), self.pieces.shape(b as usize));
        let passes = |piece: &Monotone, end: &Vector<2>| piece.passing(end, self.radius).is_some();
        // Two pieces that make a loop by themselves may be one line there and back.
        let (forwards, backwards) = (self.pieces.leads_to(a, b), self.pieces.leads_to(b, a));
        forwards && backwards
            || !forwards && (passes(&second, &first.ends[1]) || passes(&first, &second.ends[0]))
            || !backwards && (passes(&second, &first.ends[0]) || passes(&first, &second.ends[1]))
    }

    /// Records the crossing of two lines, if each has its ends on both sides of the other.
    #[inline]
    fn cross_lines(&mut self, [a, b]: [u32; 2]) -> bool {
        let ([p, q], [r, s]) = (self.pieces.all[a as usize].ends, self.pieces.all[b as usize].ends);
        let (first, second) = (q - p, s - r);
        let sides = [second.perp(&(p - r)), second.perp(&(q - r))];
        let straddles =
            |[from, to]: [f64; 2]| (from < 0.0) & (to > 0.0) | (from > 0.0) & (to < 0.0);
        if !straddles(sides) || !straddles([first.perp(&(r - p)), first.perp(&(s - p))]) {
            return false;
        }
        // Lines that coincide to rounding cross where rounding has it, which is no vertex.
        if (sides[0] - sides[1]).abs() <= self.search.scales.tie() * second.amax() {
            return false;
        }
        let t = sides[0] / (sides[0] - sides[1]);
        let point = p + first * t;
        let along = ((point - r).dot(&second) / second.norm_squared()).clamp(0.0, 1.0);
        self.found.meetings.push(Meeting { point, on: [(a, t), (b, along)] });
        true
    }

    fn meet_curves(&mut self, [a, b]: [u32; 2]) -> Result<bool> {
        let (first, second) =
            (self.pieces.searchable(a as usize), self.pieces.searchable(b as usize));
        let meetings = &mut self.found.meetings;
        self.search.each_meeting([&first, &second], &mut |[t, s]| {
            meetings.push(Meeting { point: first.span.bezier.eval(t), on: [(a, t), (b, s)] });
        })?;
        Ok(!self.search.crossings.is_empty() || !self.search.probes.is_empty())
    }
}

/// Whether one box lies to one side of the other, but for `slack`. Monotone pieces in such boxes
/// meet only where one of them ends, as neighbours in a contour do.
#[inline]
fn only_abut(a: &Bounds<f64, 2>, b: &Bounds<f64, 2>, slack: f64) -> bool {
    (0..2).any(|axis| a.max[axis] <= b.min[axis] + slack || b.max[axis] <= a.min[axis] + slack)
}

/// A quick proof that two lines are not near: one lies well to a side of the other, or the second
/// starts where the first ends and goes well off its line or well ahead.
#[inline]
fn lie_apart(
    [p, q]: &[Vector<2>; 2],
    [r, s]: &[Vector<2>; 2],
    are_joined: bool,
    radius: f64,
) -> bool {
    let (first, second) = (q - p, s - r);
    let [own, others] = [first, second].map(|line| radius * (line.x.abs() + line.y.abs()));
    if are_joined {
        let turn = first.perp(&second).abs().max(first.dot(&second));
        return turn > larger(own, others);
    }
    let is_aside = |a: f64, b: f64, least: f64| (smaller(a, b) > least) | (larger(a, b) < -least);
    is_aside(first.perp(&(r - p)), first.perp(&(s - p)), own)
        | is_aside(second.perp(&(p - r)), second.perp(&(q - r)), others)
}

fn have_same_ends(a: Monotone, b: Monotone, radius: f64) -> bool {
    a.ends.iter().all(|end| b.ends.iter().any(|other| (end - other).amax() <= radius))
}

/// Whether two pieces between the same hot pixels have nearly the same control points and weights.
fn is_copy(a: Monotone, b: Monotone, radius: f64) -> bool {
    let is_reversed = (a.ends[0] - b.ends[1]).amax() < (a.ends[0] - b.ends[0]).amax();
    let (a, b) = (a.part([0.0, 1.0]), b.part(if is_reversed { [1.0, 0.0] } else { [0.0, 1.0] }));
    let size = a.bounds().size().amax();
    let mut weights = a.controls.iter().zip(&b.controls).map(|(a, b)| a.weight / b.weight);
    a.degree() == b.degree()
        && a.points().zip(b.points()).all(|(a, b)| (a - b).norm() <= radius / 2.0)
        && weights.all(|ratio| (ratio - 1.0).abs() * size <= radius / 4.0)
}
