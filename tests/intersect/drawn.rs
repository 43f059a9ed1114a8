//! The laws of running together on other people's drawings, where those are at hand.

use deboor::Curve2;
use deboor::io::dxf;

use crate::common::cases;
use crate::intersect::together::rounded;

const TOLERANCE: f64 = 1e-3;

fn drawings() -> Vec<(String, Vec<Curve2>)> {
    let files = cases::external_drawings("dxf").read_dir().unwrap();
    let files =
        files.map(|file| file.unwrap().path()).filter(|path| path.extension().unwrap() == "dxf");
    let curves = |bytes: &[u8]| {
        dxf::read(bytes).unwrap().shapes.iter().map(|shape| shape.curve.with_dimension()).collect()
    };
    files.map(|path| (path.display().to_string(), curves(&std::fs::read(&path).unwrap()))).collect()
}

#[test]
#[ignore = "needs the drawings in DEBOOR_TEST_DATA"]
fn a_rounded_copy_overlaps_whole() {
    for (name, curves) in drawings() {
        for (index, curve) in curves.iter().enumerate() {
            for grid in [TOLERANCE, 0.4 * TOLERANCE] {
                let (copy, length) = (rounded(curve, grid), curve.length(1e-6).unwrap());
                for (a, b) in [(curve, &copy), (&copy, curve)] {
                    let found = a.intersect_within(b, TOLERANCE).unwrap();
                    let lengths = found
                        .overlaps
                        .iter()
                        .map(|o| a.length_between(o.u[0], o.u[1], 1e-6).unwrap());
                    let missing = a.length(1e-6).unwrap() - lengths.sum::<f64>();
                    assert!(
                        missing < 1e-5 || length < 4.0 * TOLERANCE,
                        "{name} {index}: {missing} of {length}, {found:?}"
                    );
                }
            }
        }
    }
}

#[test]
#[ignore = "needs the drawings in DEBOOR_TEST_DATA"]
fn swapping_changes_nothing() {
    for (name, curves) in drawings() {
        let copies: Vec<_> = curves.iter().map(|curve| rounded(curve, TOLERANCE)).collect();
        for (i, a) in curves.iter().enumerate().take(150) {
            for (j, b) in copies.iter().chain(&curves).enumerate() {
                let [there, back] =
                    [(a, b), (b, a)].map(|(a, b)| a.intersect_within(b, TOLERANCE).unwrap());
                let counts =
                    [&there, &back].map(|found| (found.points.len(), found.overlaps.len()));
                assert_eq!(counts[0], counts[1], "{name} {i} {j}: {there:?} {back:?}");
            }
        }
    }
}
