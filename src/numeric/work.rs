//! A limit on the work of a search that subdivides patches.

use super::patch::Patch;
use crate::limits::check_limit;
use crate::prelude::*;

/// About a million halvings of bicubic patches.
const MAX_WORK: usize = 1 << 27;

pub(crate) struct Work {
    what: &'static str,
    spent: usize,
}

impl Work {
    pub fn new(what: &'static str) -> Self {
        Self { what, spent: 0 }
    }

    pub fn spend(&mut self, amount: usize) -> Result<()> {
        self.spent = self.spent.saturating_add(amount);
        check_limit(self.what, self.spent, MAX_WORK)
    }

    /// Counts the halving of a patch. A small one takes as much memory as a bicubic.
    pub fn spend_on<const D: usize>(&mut self, patch: &Patch<D>) -> Result<()> {
        self.spend((patch.controls.len() * (patch.orders[0] + patch.orders[1])).max(128))
    }
}
