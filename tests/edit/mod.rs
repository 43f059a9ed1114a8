//! New curves from old ones.

mod approximate;
mod bad_input;
mod drag;
mod exact;
mod join;
mod shape;
mod tolerance;
mod transform;
