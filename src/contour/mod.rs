//! Curves end to end.
