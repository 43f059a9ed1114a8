//! The loop of every search that halves patches.

use super::work::Work;
use crate::prelude::*;

/// Gives `root` to `settle`, which either is done with an item or returns its two parts. Those are
/// settled in turn, depth first, the first before the second.
///
/// `settle` spends what an item costs. A split counts for something even if it does not, so the
/// search always ends: with every part settled, or with an error.
#[inline]
pub(crate) fn subdivide<Item>(
    root: Item,
    work: &mut Work,
    mut settle: impl FnMut(&Item, &mut Work) -> Result<Option<[Item; 2]>>,
) -> Result<()> {
    // Most roots are settled at once, and then nothing is allocated.
    let (mut item, mut waiting) = (root, Vec::new());
    loop {
        item = if let Some([first, second]) = settle(&item, work)? {
            work.spend(1)?;
            waiting.push(second);
            first
        } else if let Some(next) = waiting.pop() {
            next
        } else {
            return Ok(());
        };
    }
}
