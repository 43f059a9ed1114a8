//! Every suite, with every test and every case.
//!
//! `cargo test --all-features --test thorough` runs it; `cargo test` alone does not.

/// A property test runs all of its cases.
const THINNING: u32 = 1;

/// Keeps a test that `all.rs` leaves out.
macro_rules! thorough {
    ($test:item) => {
        $test
    };
}

mod common;

mod contour;
mod curve;
mod edit;
mod findings;
mod fit;
mod function;
mod hardening;
mod intersect;
mod io;
mod measure;
mod offset;
mod region;
mod released;
mod section;
mod surface;
