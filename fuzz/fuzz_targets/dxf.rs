//! The DXF reader, then the writer, whose file must read again.

#![no_main]

use deboor::io::dxf;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let reader = dxf::Reader::new().hatches().helices().paper_space();
    let Ok(drawing) = reader.read(bytes) else { return };
    assert!(drawing.unit.is_none_or(|unit| unit.is_finite() && unit > 0.0));
    if let Ok(file) = dxf::write_native(&drawing) {
        reader.read(file.as_bytes()).expect("a native file is refused");
    }
    let Ok(file) = dxf::write(&drawing) else { return };
    let again = reader.read(file.as_bytes()).expect("a written file is refused");
    assert!(again.skipped.is_empty(), "{}", again.skipped);
    assert!(again.shapes.len() >= drawing.shapes.len());
});
