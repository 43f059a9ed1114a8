//! The SVG readers, then the writer, whose file must read again.

#![no_main]

use deboor::io::svg;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let path = || Some(svg::read_path(str::from_utf8(bytes).ok()?).ok()?.into_iter().collect());
    let Some(drawing) = svg::read(bytes).ok().or_else(path) else { return };
    assert!(drawing.unit.is_none_or(|unit| unit.is_finite() && unit > 0.0));

    // A tolerance in proportion to the largest shape keeps the file small.
    let sizes = drawing.shapes.iter().map(|shape| shape.curve.control_bounds().size().amax());
    let tolerance = 1e-3 * sizes.fold(f64::MIN_POSITIVE, f64::max);
    let Ok(file) = svg::write(&drawing, tolerance) else { return };
    let again = svg::read(file.as_bytes()).expect("a written file is refused");
    assert!(again.skipped.faults.is_empty(), "{}", again.skipped);
});
