//! An entry of a heap.

use core::cmp::Ordering;

/// Something that is ordered by a number alone.
pub(crate) struct Ranked<X>(pub f64, pub X);

impl<X> Ord for Ranked<X> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.total_cmp(&other.0)
    }
}

impl<X> PartialOrd for Ranked<X> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<X> PartialEq for Ranked<X> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<X> Eq for Ranked<X> {}
