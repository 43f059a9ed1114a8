//! New curves from old ones.

#[path = "../common/mod.rs"]
mod common;

mod approximate;
mod bad_input;
mod drag;
mod exact;
mod join;
mod shape;
mod tolerance;
mod transform;
