//! The test suites, as one program, so that the generic code which they share is compiled once.
//!
//! `cargo test --test all region::` runs one of them.

mod common;

mod contour;
mod curve;
mod edit;
mod fit;
mod function;
mod hardening;
mod intersect;
mod io;
mod measure;
mod offset;
mod region;
mod released;
mod surface;
