//! The status of the sweep: a list that is read by index and changed anywhere.

use core::ops::{Index, Range};

use crate::prelude::*;

/// A block that grows past this is halved, so that no insertion moves more than some kilobytes.
const LONGEST_BLOCK: usize = 2048;

pub(super) struct Status<Item> {
    /// None is empty, unless it is the only one.
    blocks: Vec<Vec<Item>>,
    /// The index just after each block.
    ends: Vec<usize>,
}

impl<Item: Copy> Status<Item> {
    pub fn new() -> Self {
        Self { blocks: vec![Vec::new()], ends: vec![0] }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.ends[self.ends.len() - 1]
    }

    /// The first index whose item fails a test that only the items before some index pass.
    pub fn partition_point(&self, test: impl Fn(&Item) -> bool) -> usize {
        let block = self.blocks[1..].partition_point(|block| test(&block[0]));
        self.ends[block] - self.blocks[block].len() + self.blocks[block].partition_point(test)
    }

    /// Puts `items` in the place of a range.
    #[inline]
    pub fn splice(&mut self, mut range: Range<usize>, items: impl Iterator<Item = Item>) {
        for item in items {
            let (block, at) = self.locate(range.start);
            if range.is_empty() {
                self.insert(block, at, item);
                range.end += 1;
            } else {
                self.blocks[block][at] = item;
            }
            range.start += 1;
        }
        for _ in range.clone() {
            let (block, at) = self.locate(range.start);
            self.remove(block, at);
        }
    }

    /// The block of an index, which may be the length, and the place within it.
    #[inline]
    fn locate(&self, index: usize) -> (usize, usize) {
        let block = self.ends[..self.ends.len() - 1].partition_point(|&end| end <= index);
        (block, index + self.blocks[block].len() - self.ends[block])
    }

    fn insert(&mut self, block: usize, at: usize, item: Item) {
        self.blocks[block].insert(at, item);
        self.ends[block..].iter_mut().for_each(|end| *end += 1);
        if self.blocks[block].len() > LONGEST_BLOCK {
            let upper = self.blocks[block].split_off(LONGEST_BLOCK / 2);
            self.ends.insert(block, self.ends[block] - upper.len());
            self.blocks.insert(block + 1, upper);
        }
    }

    fn remove(&mut self, block: usize, at: usize) {
        self.blocks[block].remove(at);
        self.ends[block..].iter_mut().for_each(|end| *end -= 1);
        if self.blocks[block].is_empty() && self.blocks.len() > 1 {
            self.blocks.remove(block);
            self.ends.remove(block);
        }
    }
}

impl<Item: Copy> Index<usize> for Status<Item> {
    type Output = Item;

    #[inline]
    fn index(&self, index: usize) -> &Item {
        if let [only] = &self.blocks[..] {
            return &only[index];
        }
        let (block, at) = self.locate(index);
        &self.blocks[block][at]
    }
}
