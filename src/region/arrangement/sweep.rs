//! The sweep from left to right, which orders the links and finds those on the boundary.

use core::cmp::Ordering;
use core::ops::Range;

use super::Windings;
use super::link::Link;
use crate::intersect::{Piece, Scales};
use crate::numeric::groups::Groups;
use crate::prelude::*;

/// A link that has the inside on just one side.
#[derive(Clone, Copy)]
pub(super) struct Border {
    pub link: Link,
    /// Whether the inside is above it, so that the boundary runs along it from left to right.
    pub rightwards: bool,
    /// The border that follows it around the same corner of the inside.
    pub next: usize,
    /// The connected part of the inside that it bounds. Faces are numbered as the sweep finds them.
    pub face: usize,
}

/// A link that the sweep is passing, and the strip above it.
#[derive(Clone, Copy)]
struct Active {
    link: u32,
    border: Option<u32>,
    above: Strip,
}

#[derive(Clone, Copy, Default)]
struct Strip {
    windings: Windings,
    face: u32,
}

struct Sweep<'a> {
    pieces: &'a [Piece<2>],
    scales: Scales,
    vertices: &'a [Vector<2>],
    links: Vec<Link>,
    /// From bottom to top.
    active: Vec<Active>,
    /// How many active links end at each vertex.
    arriving: Vec<u32>,
    faces: Groups,
    borders: Vec<Border>,
}

/// The borders, in the order of their left vertices, and at each of those from bottom to top.
pub(super) fn sweep(
    pieces: &[Piece<2>],
    scales: Scales,
    vertices: &[Vector<2>],
    links: Vec<Link>,
    inside: &dyn Fn(Windings) -> bool,
) -> Vec<Border> {
    let mut starts: Vec<_> = links
        .iter()
        .enumerate()
        .map(|(index, link)| (link.vertices[0] as u32, index as u32))
        .collect();
    starts.sort_unstable();
    let (active, arriving, borders) = (Vec::new(), vec![0; vertices.len()], Vec::new());
    let mut sweep =
        Sweep { pieces, scales, vertices, links, active, arriving, faces: Groups::new(1), borders };
    let (mut starts, mut leaving) = (starts.into_iter().peekable(), Vec::new());
    let (mut entries, mut ring) = (Vec::new(), Vec::new());
    for vertex in 0..vertices.len() {
        leaving.clear();
        while let Some((_, link)) = starts.next_if(|&(start, _)| start as usize == vertex) {
            sweep.insert(&mut leaving, link as usize);
        }
        if leaving.is_empty() && sweep.arriving[vertex] == 0 {
            continue;
        }
        let block = sweep.block(vertex);
        for at in block.clone() {
            sweep.end(sweep.active[at], vertex, &mut leaving);
        }
        sweep.enter(&block, &leaving, inside, &mut entries);
        sweep.connect(&block, &entries, &mut ring);
        if block.len() == entries.len() {
            sweep.active[block].copy_from_slice(&entries);
        } else {
            sweep.active.splice(block, entries.iter().copied());
        }
    }
    let Sweep { mut borders, mut faces, .. } = sweep;
    borders.iter_mut().for_each(|border| border.face = faces.find(border.face));
    borders
}

impl Sweep<'_> {
    #[inline]
    fn is_below(&self, link: usize, vertex: usize) -> bool {
        let link = &self.links[link];
        link.is_below(&self.pieces[link.piece].span.bezier, self.vertices, &self.vertices[vertex])
    }

    /// The active links that end at `vertex`, with any that lie among them or on its wrong side.
    fn block(&self, vertex: usize) -> Range<usize> {
        let arrives = |active: &Active| self.links[active.link as usize].vertices[1] == vertex;
        let is_below =
            |active: &Active| !arrives(active) && self.is_below(active.link as usize, vertex);
        let mut start = self.active.partition_point(is_below);
        let mut end =
            start + self.active[start..].iter().take_while(|active| arrives(active)).count();
        if end - start != self.arriving[vertex] as usize {
            start = self.active.iter().position(arrives).unwrap_or(start);
            end = self.active.iter().rposition(arrives).map_or(start, |last| last + 1);
        }
        start -= self.active[..start].iter().rev().take_while(|active| !is_below(active)).count();
        end += self.active[end..].iter().take_while(|active| is_below(active)).count();
        start..end
    }

    /// Ends a link of the block at `vertex`. If it was to go further, its rest leaves from there.
    fn end(&mut self, active: Active, vertex: usize, leaving: &mut Vec<usize>) {
        let link = &mut self.links[active.link as usize];
        if link.vertices[1] != vertex {
            self.arriving[link.vertices[1]] -= 1;
            let rest = link.split(&self.pieces[link.piece].span, vertex, &self.vertices[vertex]);
            if let Some(border) = active.border {
                self.borders[border as usize].link = *link;
            }
            self.links.push(rest);
            self.insert(leaving, self.links.len() - 1);
        }
    }

    /// Puts a link among those that leave its left vertex, or adds it to one with which it coincides.
    ///
    /// Their directions at the vertex may be equal, or be rounding. But they do not cross, so they are
    /// in the order in which they are where the shorter one ends.
    fn insert(&mut self, leaving: &mut Vec<usize>, new: usize) {
        let order = |&old: &usize| {
            let (a, b) = (&self.links[old], &self.links[new]);
            match a.vertices[1].cmp(&b.vertices[1]) {
                Ordering::Less if self.is_below(new, a.vertices[1]) => Ordering::Greater,
                Ordering::Greater if !self.is_below(old, b.vertices[1]) => Ordering::Greater,
                Ordering::Less | Ordering::Greater => Ordering::Less,
                Ordering::Equal => a.compare(
                    b,
                    [a, b].map(|link| &self.pieces[link.piece].span.bezier),
                    self.scales.reach(),
                ),
            }
        };
        let (mut low, mut high) = (0, leaving.len());
        while low < high {
            let middle = (low + high) / 2;
            match order(&leaving[middle]) {
                Ordering::Less => low = middle + 1,
                Ordering::Greater => high = middle,
                Ordering::Equal => {
                    // The earlier piece stands for both, all along the stretch that they share.
                    let [a, b] = [leaving[middle], new].map(|link| self.links[link]);
                    let step = [a.step[0] + b.step[0], a.step[1] + b.step[1]];
                    let kept = &mut self.links[leaving[middle]];
                    *kept = if b.piece < a.piece { b } else { a };
                    return kept.step = step;
                }
            }
        }
        leaving.insert(low, new);
    }

    /// The entries of the links that leave a vertex, which take the place of `block`.
    fn enter(
        &mut self,
        block: &Range<usize>,
        leaving: &[usize],
        inside: &dyn Fn(Windings) -> bool,
        entries: &mut Vec<Active>,
    ) {
        let strip_before =
            |at: usize| at.checked_sub(1).map_or(Strip::default(), |at| self.active[at].above);
        let (mut below, top) = (strip_before(block.start), strip_before(block.end));
        entries.clear();
        for &index in leaving.iter().filter(|&&link| self.links[link].step != [0; 2]) {
            let link = self.links[index];
            let windings = [below.windings[0] + link.step[0], below.windings[1] + link.step[1]];
            let (mut above, mut border) = (Strip { windings, ..below }, None);
            if inside(windings) != inside(below.windings) {
                let rightwards = inside(windings);
                above.face = self.faces.add() as u32;
                border = Some(self.borders.len() as u32);
                let face = if rightwards { above.face } else { below.face } as usize;
                self.borders.push(Border { link, rightwards, next: 0, face });
            }
            self.arriving[link.vertices[1]] += 1;
            entries.push(Active { link: index as u32, border, above });
            below = above;
        }
        // The strip above the last of them goes on from that above the block.
        self.faces.join(below.face as usize, top.face as usize);
    }

    /// Around a vertex, borders arrive and leave in turn. Each goes on with its clockwise neighbour.
    fn connect(&mut self, block: &Range<usize>, entries: &[Active], ring: &mut Vec<(usize, bool)>) {
        let right = entries.iter().map(|active| (active, true));
        let left = self.active[block.clone()].iter().rev().map(|active| (active, false));
        ring.clear();
        ring.extend(right.chain(left).filter_map(|(active, on_right)| {
            let border = active.border? as usize;
            Some((border, self.borders[border].rightwards == on_right))
        }));
        for (at, &(border, leaves)) in ring.iter().enumerate() {
            if !leaves {
                self.borders[border].next = ring[(at + ring.len() - 1) % ring.len()].0;
            }
        }
    }
}
