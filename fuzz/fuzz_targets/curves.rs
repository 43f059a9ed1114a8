//! Construction followed by an edit, a measurement, a fit, an intersection or chaining.

#![no_main]

#[allow(dead_code, reason = "each target makes its own share of the calls")]
#[path = "../../tests/hardening/absurd/mod.rs"]
mod absurd;

use std::sync::LazyLock;

use absurd::input::Input;
use absurd::{Calls, construct, contour, edit, everyday, fit, intersect, measure};

static LAYERS: LazyLock<[Calls; 7]> = LazyLock::new(|| {
    [
        construct::all(),
        edit::all(),
        measure::all(),
        fit::all(),
        intersect::all(),
        contour::all(),
        everyday::all(),
    ]
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut input = Input(bytes);
    let layer = &LAYERS[input.below(LAYERS.len())];
    let (_, call) = input.pick(layer);
    call(&mut input);
});
