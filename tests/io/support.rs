//! What the tests of both file formats use.

use std::fmt::{Debug, Display};
use std::fs;

use deboor::{Curve, Result};
use serde_json::Value;

use crate::common::cases::external_drawings;
use crate::common::parameters;

/// The name, the bytes and the expected values of other people's drawings.
pub fn real_files(format: &str) -> Vec<(String, Vec<u8>, Value)> {
    let paths = fs::read_dir(external_drawings(format)).unwrap().map(|file| file.unwrap().path());
    let load = |path: std::path::PathBuf| {
        let expected =
            serde_json::from_slice(&fs::read(path.with_extension("expected.json")).unwrap());
        (path.display().to_string(), fs::read(&path).unwrap(), expected.unwrap())
    };
    let files: Vec<_> = paths
        .filter(|path| path.extension().is_some_and(|ending| ending == format))
        .map(load)
        .collect();
    assert!(!files.is_empty());
    files
}

/// One of our own small files. A comment in each says how it must be read.
pub fn own_file(name: &str) -> Vec<u8> {
    fs::read(format!("{}/tests/io/files/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

pub fn length<const D: usize>(curve: &Curve<f64, D>) -> f64 {
    curve.length((1e-12 * curve.control_bounds().size().max()).max(1e-300)).unwrap()
}

/// The farthest that samples of either curve lie from the other.
pub fn distance<const D: usize>(a: &Curve<f64, D>, b: &Curve<f64, D>) -> f64 {
    let reach = |from: &Curve<f64, D>, to: &Curve<f64, D>| {
        let index = to.closest_point_index();
        let gap = |u| index.closest_point(&from.eval(u).unwrap()).unwrap().distance;
        parameters(from, 5).into_iter().map(gap).fold(0.0, f64::max)
    };
    reach(a, b).max(reach(b, a))
}

#[track_caller]
pub fn assert_says(message: impl Display, part: &str) {
    assert!(message.to_string().contains(part), "{part:?} is not in: {message}");
}

#[track_caller]
pub fn assert_refused<X: Debug>(result: Result<X>, part: &str) {
    assert_says(result.unwrap_err(), part);
}

/// A text with other line ends, marks, encodings and padding.
pub fn as_people_save_it(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let mut forms: Vec<Vec<u8>> =
        ["\r\n", "\r", " \t\n"].map(|end| text.replace('\n', end).into()).into();
    forms
        .extend([format!("\n \n{text}\n\n"), format!("{text}\x1a"), marked.clone()].map(Vec::from));
    for text in [text, &marked] {
        forms.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        forms.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        forms.push(text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect());
    }
    forms
}

/// Copies of `text` in which a few of the parts between `separator`s are lost, doubled or replaced.
pub fn damaged(text: &str, separator: &str, count: usize) -> Vec<String> {
    let odd = [
        "",
        "0",
        "-0",
        "-1",
        "1e308",
        "-1e150",
        "5e-324",
        "1e-160",
        "nan",
        "2147483647",
        "é",
        "1e17",
    ];
    let mut rng = fastrand::Rng::with_seed(5);
    let copy = |_| {
        let mut parts: Vec<&str> = text.split(separator).collect();
        for _ in 0..rng.usize(1..4) {
            let (at, other) = (rng.usize(..parts.len()), parts[rng.usize(..parts.len())]);
            match rng.u8(..8) {
                0 => drop(parts.remove(at)),
                1 => parts.insert(at, other),
                _ => parts[at] = odd[rng.usize(..odd.len())],
            }
        }
        parts.join(separator)
    };
    (0..count).map(copy).collect()
}
