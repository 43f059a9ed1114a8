//! Surfaces: construction, edits, fits, queries, meshes and sections.

#![no_main]

#[allow(dead_code, reason = "each target makes its own share of the calls")]
#[path = "../../tests/hardening/absurd/mod.rs"]
mod absurd;

use std::sync::LazyLock;

use absurd::input::Input;
use absurd::{Calls, surface};

static CALLS: LazyLock<Calls> = LazyLock::new(|| [surface::all(), surface::sections()].concat());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut input = Input(bytes);
    let (_, call) = input.pick(&CALLS);
    call(&mut input);
});
