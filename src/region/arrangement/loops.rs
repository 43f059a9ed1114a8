//! From borders to closed loops of runs along the input curves.

use super::Arrangement;
use super::sweep::Border;
use crate::bounds::Bounds;
use crate::prelude::*;

/// A boundary that passes no vertex twice, with the inside on its left.
pub(crate) struct Loop {
    pub runs: Vec<Run>,
    pub is_hole: bool,
}

/// A part of an input curve, between two of its parameters, which fall if it is run backwards.
#[derive(Clone, Copy)]
pub(crate) struct Run {
    pub source: usize,
    range: [f64; 2],
}

impl Run {
    pub fn is_reversed(&self) -> bool {
        self.range[1] < self.range[0]
    }

    pub fn rising(&self) -> [f64; 2] {
        [self.range[0].min(self.range[1]), self.range[0].max(self.range[1])]
    }

    /// Takes in `next`, if that goes on from this run's end along the same curve.
    fn absorb(&mut self, next: &Self) -> bool {
        let goes_on = (self.source, self.range[1], self.is_reversed())
            == (next.source, next.range[0], next.is_reversed());
        if goes_on {
            self.range[1] = next.range[1];
        }
        goes_on
    }
}

impl Arrangement {
    /// Each outer loop, followed by its holes.
    pub(super) fn loops(&self, vertices: &[Vector<2>], borders: &[Border]) -> Vec<Loop> {
        let start =
            |border: usize| borders[border].link.vertices[usize::from(!borders[border].rightwards)];
        let (mut taken, mut depths) = (vec![false; borders.len()], vec![None; vertices.len()]);
        let (mut path, mut loops) = (Vec::new(), Vec::new());
        for first in 0..borders.len() {
            let mut border = first;
            while !core::mem::replace(&mut taken[border], true) {
                depths[start(border)] = Some(path.len());
                path.push(border);
                border = borders[border].next;
                // Back at a vertex, the way since then is a loop: a hole, or what a hole touches.
                if let Some(depth) = depths[start(border)] {
                    let own = &path[depth..];
                    let size =
                        Bounds::around(own.iter().map(|&border| vertices[start(border)].into()))
                            .size();
                    let lowest = own.iter().copied().min().unwrap_or(first);
                    let runs = if size.norm() > self.scales.radius() {
                        self.runs(own.iter().map(|&border| &borders[border]))
                    } else {
                        Vec::new()
                    };
                    loops.push((borders[first].face, lowest, runs));
                    path.drain(depth..).for_each(|border| depths[start(border)] = None);
                }
            }
        }
        // The sweep meets a face's outer loop before any other.
        loops.sort_unstable_by_key(|&(face, lowest, _)| (face, lowest));
        let mut last = None;
        loops
            .into_iter()
            .map(|(face, _, runs)| Loop { runs, is_hole: last.replace(face) == Some(face) })
            .collect()
    }

    fn runs<'a>(&self, borders: impl Iterator<Item = &'a Border>) -> Vec<Run> {
        let mut runs = Vec::<Run>::new();
        for Border { link, rightwards, .. } in
            borders.filter(|border| border.link.range[0] != border.link.range[1])
        {
            let range = if *rightwards { link.range } else { [link.range[1], link.range[0]] };
            let run = Run { source: self.origins[link.piece].source, range };
            if !runs.last_mut().is_some_and(|last| last.absorb(&run)) {
                runs.push(run);
            }
        }
        if let [first, .., last] = &mut runs[..]
            && last.absorb(first)
        {
            runs.swap_remove(0);
        }
        runs
    }
}
