//! Growing, shrinking and stroking.
