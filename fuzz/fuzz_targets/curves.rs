//! Construction followed by an edit, a measurement, a fit or an intersection.

#![no_main]

#[path = "../../tests/hardening/absurd/mod.rs"]
mod absurd;

use std::sync::LazyLock;

use absurd::input::Input;
use absurd::{Calls, construct, edit, fit, intersect, measure};

static LAYERS: LazyLock<[Calls; 5]> =
    LazyLock::new(|| [construct::all(), edit::all(), measure::all(), fit::all(), intersect::all()]);

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut input = Input(bytes);
    let layer = &LAYERS[input.below(LAYERS.len())];
    let (_, call) = input.pick(layer);
    call(&mut input);
});
