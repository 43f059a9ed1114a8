//! The quick suites, as one program, so that the generic code which they share is compiled once.
//!
//! `cargo test --test all region::` runs one of them. `thorough.rs` runs what this leaves out.

/// A property test runs one in this many of its cases.
const THINNING: u32 = 4;

/// Leaves a test to `thorough.rs`: one that runs long, or that compiles much of the library for
/// another scalar or dimension. Here it is checked, but no code is generated for it.
macro_rules! thorough {
    ($(#[doc = $doc:literal])* #[test] $test:item) => {
        #[allow(dead_code, reason = "it keeps its helpers and imports in use")]
        $test
    };
}

mod common;

mod contour;
mod curve;
mod findings;
mod function;
mod intersect;
mod measure;
mod offset;
mod region;
mod released;
